"""The table of a part's features: its named diameters with their limits, its chamfers, holes and slots."""

from collections.abc import Iterator

import numpy as np

from profilegen.geometry.tolerances import ROUNDING, SMALLEST_FEATURE
from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart, with_fit
from profilegen.manufacture.drawing.features import Pattern
from profilegen.manufacture.drawing.frame import Entry
from profilegen.manufacture.drawing.grease_data import grease_statement
from profilegen.manufacture.drawing.hole_data import hole_statement
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.measures import Chamfer, Corner, Distance, Each, Figure, Statement, Teeth, joined
from profilegen.manufacture.drawing.section_dimensions import diameter_text, width_fit
from profilegen.manufacture.drawing.slot_data import hole_mark_entries, outline_entries, slot_statement
from profilegen.manufacture.drawing.turned import TOOTHED, Cylinder, lobed_bore
from profilegen.model.parts.features import Slot

_NAMES = {"groove": "ring groove", "seat": "gear seat", "end": "shaft end", "stub": "shaft", "mark": "timing mark"}


def name_of(name: str) -> str:
    return _NAMES.get(name, name)


def end_of(drawn: DrawnPart, cylinder: Cylinder) -> str:
    """The letter, A or B, of the part's end at which a turned step lies, or "" if the cylinder is no step."""
    return LETTERS[1 if cylinder.middle > sum(drawn.anchors) / 2 else -1] if cylinder.step else ""


def feature_entries(drawn: DrawnPart) -> Iterator[Entry]:
    groups: dict[tuple[str, str], list[Cylinder]] = {}
    for each in drawn.turned.cylinders:
        if each.name not in TOOTHED:
            groups.setdefault((each.name, _turned_statement(drawn, [each])), []).append(each)
    for (name, _), alike in groups.items():
        ends = " and ".join(dict.fromkeys(end_of(drawn, each) for each in alike))
        yield joined(", ", (name_of(name).capitalize(), ends)), _turned_statement(drawn, alike)
    for way, text, _, _ in chamfers(drawn):
        yield f"Chamfer, {LETTERS[way]}", Statement(text, ", from the thread's crest")
    yield from ((name, text) for name, text, _ in outline_entries(drawn))
    yield from _lobes(drawn)
    yield from (("Grease hole", grease_statement(drawn, each)) for each in drawn.part.grease_holes)
    for pattern in drawn.patterns:
        describe = slot_statement if isinstance(pattern[0].shape, Slot) else hole_statement
        yield _pattern_name(pattern), describe(drawn, pattern)
        yield from hole_mark_entries(drawn, pattern)


def _lobes(drawn: DrawnPart) -> Iterator[Entry]:
    """The row that defines a wiper's lobed bore, by the radii of one lobe's corners."""
    if (corners := lobed_bore(drawn.part)) is None:
        return
    radii, lip = np.hypot(*corners.T), next(each for each in drawn.turned.cylinders if each.name == "lobes")
    period = next(step for step in range(1, len(radii) + 1) if np.allclose(np.roll(radii, step), radii, 0, ROUNDING))
    count = Figure(str(len(radii) // period), Teeth((lip.low, lip.high), float(radii.min() + radii.max()) / 2))
    sizes = (
        Figure(f"{radii[index]:.3f}", Each(tuple(Corner((x, y, lip.low)) for x, y in corners[index::period].tolist())))
        for index in range(period)
    )
    every = f"every {number(360 / len(radii), 4)}° from 0°"
    every += ", each (+0.05/0)" * drawn.finishing.machined
    yield (
        "Lobes in the bore",
        Statement(count, f", each of straight lines through these radii, {every}: ", joined(", ", sizes)),
    )


def _pattern_name(pattern: Pattern) -> str:
    name = name_of(pattern[0].shape.name).capitalize()
    return name if len(pattern) == 1 or name == "Hexagon" else name + ("es" if name.endswith(("s", "ch")) else "s")


def _turned_statement(drawn: DrawnPart, alike: list[Cylinder]) -> Statement:
    first = alike[0]
    said = [diameter_text(drawn, *alike, limits=True)]
    walls = drawn.turned.shoulder_at(first.low), drawn.turned.shoulder_at(first.high)
    if (fit := width_fit(drawn, first)) and walls[0] and walls[1]:
        width = Figure(with_fit(first.high - first.low, fit, True), Distance((walls[0].face,), (walls[1].face,)))
        said.append(Statement(width, " wide"))
    if first.step and first.step.callout and first.name != "thread":
        said.append(Statement(f"to {first.step.callout}"))
    return joined(", ", said)


def chamfers(drawn: DrawnPart) -> Iterator[tuple[int, Statement, tuple[float, float], int]]:
    """Each chamfer of a part's threads, as (which end, text of its size, point (z, r) on it, outer or inner).

    The end is -1 for A and 1 for B. The sense is 1 on an external thread and -1 on an internal one.
    """
    for body in drawn.part.threaded:
        sense, crest = body.thread.sense, body.thread.crest_radius - body.barrel
        for way, size, z in zip(LETTERS, body.chamfers, body.span, strict=True):
            if size >= SMALLEST_FEATURE and (end := drawn.turned.shoulder_at(body.z + z, way)):
                cone = end.z - way * size / 2, crest - sense * size / 2
                yield way, Statement(Figure(number(size), Chamfer(end.face, crest, cone)), " × 45°"), cone, sense
