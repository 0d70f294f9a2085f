"""The lengths and diameters of the main view: every face and every cylinder of the turned outline gets one.

Shorter dimensions lie nearer to the part, and a figure stands where no longer one's line will cross it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from math import inf

import numpy as np

from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart, with_fit
from profilegen.manufacture.drawing.grease_data import grease_height, mouth_radius
from profilegen.manufacture.drawing.lettering import number, width_of
from profilegen.manufacture.drawing.marks import ARROW, FIGURES, TIER, LinearDimension, Mark
from profilegen.manufacture.drawing.measures import Distance, Face, Figure, Rim, Statement
from profilegen.manufacture.drawing.section import Stretch
from profilegen.manufacture.drawing.slot_data import slot_length
from profilegen.manufacture.drawing.turned import TOOTHED, Cylinder
from profilegen.manufacture.finishing import BEARING_FLOAT
from profilegen.model.parts.features import Slot

BREAK = 3.0
"""The gap between the two sides of a break, in mm on the paper."""

BAND = (3.6, 0.8)
"""How far to the left and the right of a diameter that stands across a shaft the hatching gives way to it."""

_FIRST_TIER = 8.0
_PLACING = ("shoulder", "relief", "seat", "groove", "journal")
"""The steps at whose outer end another part stops."""

_GROOVES = ("groove", "circlip groove", "undercut")
"""The steps that are dimensioned by their width, as the tool that plunges them is."""


@dataclass(frozen=True)
class Ruler:
    """The mapping from the part's z to the paper's x. Only the `kept` stretches are drawn."""

    scale: float
    kept: tuple[Stretch, ...]

    def x(self, z: float) -> float:
        before = [(start, end) for start, end in self.kept if start <= z + ROUNDING]
        return self.scale * sum(min(z, end) - start for start, end in before) + BREAK * (len(before) - 1)

    def at(self, z: float, radius: float) -> tuple[float, float]:
        return self.x(z), self.scale * radius


@dataclass(frozen=True)
class Length:
    """A dimension along the axis between two corners (z, r), drawn over the part (`side` 1) or under it (-1)."""

    text: Statement
    start: tuple[float, float]
    end: tuple[float, float]
    side: int = -1


@dataclass(frozen=True)
class _Station:
    """A place (`z`, `radius`) at which a part's outline changes, and which a length dimension must locate.

    One `behind` is on the side of a nut's wall that has no thread.
    """

    z: float
    radius: float
    place: Face | Rim
    behind: bool = False


def _stations(drawn: DrawnPart) -> list[_Station]:
    turned = drawn.turned
    back = min((body.back_radius for body in drawn.part.threaded if body.thread.internal), default=inf)
    faces = sorted(turned.shoulders, key=lambda each: each.inner)
    found = [_Station(each.z, each.outer, each.face, each.inner > back - ROUNDING) for each in faces]
    corners = [corner for cone in turned.cones for corner in (cone.low, cone.high)]
    # Two steps of one diameter leave no edge. Where they meet matters only if one of them alone is closely fitted.
    for first, second in permutations(turned.cylinders, 2):
        flush = abs(first.high - second.low) + abs(first.radius - second.radius) < ROUNDING
        if flush and first.fit != second.fit and any(drawn.finishing.locates(each.fit) for each in (first, second)):
            corners.append((first.high, first.radius))
    found += [_Station(z, radius, Rim(z, radius)) for z, radius in corners]
    distinct: list[_Station] = []
    for station in found:
        if all(abs(station.z - each.z) > ROUNDING / 2 for each in distinct):
            distinct.append(station)
    return distinct


def lengths(drawn: DrawnPart) -> list[Length]:
    """The length dimensions of a part's section, which locate each change of its outline once.

    The overall length follows from them, and is only for reference.
    """
    stations, anchors = _stations(drawn), drawn.anchors

    def at(z: float) -> _Station:
        return min(stations, key=lambda each: abs(each.z - z))

    def between(start: _Station, end: _Station, text: str, side: int = -1) -> Length:
        start, end = sorted((start, end), key=lambda each: each.z)
        figure = Figure(text, Distance((start.place,), (end.place,)))
        return Length(Statement(figure), (start.z, start.radius), (end.z, end.radius), side)

    (a, b), tips = map(at, anchors), [at(z) for z in drawn.part.extent]
    steps = [each for each in drawn.turned.cylinders if each.step]
    close = any(each.name in ("journal", "seat", "carrier bore") for each in steps) or _is_stacked_up(drawn)
    main = f"{number(b.z - a.z, 4)}, to fit" if drawn.name == "spacer" else drawn.length(b.z - a.z, close)
    found, located = [between(a, b, main)], [a, b]
    for groove in (each for each in steps if each.name in _GROOVES):
        walls = at(groove.low), at(groove.high)
        # The wall that is located is the one that is leant on: the taller, or else the outer.
        free = min(walls, key=lambda each: (round(abs(each.radius - groove.radius), 6), abs(2 * each.z - a.z - b.z)))
        if all(isinstance(each.place, Face) for each in walls) and free not in (*located, *tips):
            found.append(between(*walls, with_fit(groove.high - groove.low, width_fit(drawn, groove))))
            located.append(free)
    collars = [at(each.high if each.low > a.z else each.low) for each in steps if each.name == "collar"]
    for station in (each for each in stations if each not in located):
        inward = station.behind or a.z < station.z < b.z
        # What lies beyond a bearing's shoulder is measured from that.
        passed = [each for each in collars if (station.z - each.z) * (each.z - a.z) > 0]
        start = min(tips if station.behind else (a, b, *passed), key=lambda each: abs(each.z - station.z))
        size, ending = abs(station.z - start.z), [each.name for each in steps if _ends_at(each, station.z, start.z)]
        text = drawn.length(size, close and not inward and any(each in _PLACING for each in ending))
        if "circlip groove" in ending and drawn.finishing.machined:
            text = f"{number(size)} (+{BEARING_FLOAT:g}/0)"
        found.append(between(start, station, text, 1 if inward else -1))
    for body in (each for each in drawn.part.threaded if not each.gears and len(drawn.part.threaded) == 1):
        if (ends := [at(body.z + z) for z in body.span]) != [a, b]:
            found.append(between(ends[0], ends[1], f"({number(ends[1].z - ends[0].z)})", 1))
    if tips != [a, b]:
        found.append(between(tips[0], tips[1], f"({number(drawn.part.overall_length)})"))
    for hole in drawn.part.grease_holes:
        mouth = hole.z, mouth_radius(drawn, hole)
        found.append(Length(Statement(grease_height(drawn, hole)), (tips[0].z, tips[0].radius), mouth, 1))
    return [*found, *_slot_lengths(drawn)]


def _is_stacked_up(drawn: DrawnPart) -> bool:
    """Whether a plate's thickness adds to a stack between two retaining rings, or to the rollers' end play."""
    return drawn.name in ("carrier", "wiper") or bool(drawn.part.plate and drawn.toothing)


def _ends_at(step: Cylinder, z: float, anchor: float) -> bool:
    return abs((step.high if z > anchor else step.low) - z) < ROUNDING


def width_fit(drawn: DrawnPart, groove: Cylinder) -> str:
    """The ISO 286 class of a ring groove's width. Where the model names none, it is that of DIN 471 and 472."""
    if not (drawn.finishing.machined and groove.step and groove.name in ("groove", "circlip groove")):
        return ""
    return groove.step.length_fit or "H13"


def _slot_lengths(drawn: DrawnPart) -> Iterator[Length]:
    for first, *_ in drawn.patterns:
        if isinstance(first.shape, Slot) and not first.offset and (found := slot_length(drawn, first)):
            figure, (low, high), radius = found
            yield Length(Statement(f"{first.shape.name.capitalize()} ", figure), (low, radius), (high, radius), 1)


def section_dimensions(drawn: DrawnPart, along: Sequence[Length], ruler: Ruler) -> list[Mark]:
    edge = ruler.scale * drawn.largest_radius
    across = _diameters_across(drawn, ruler)
    others = [each for each in drawn.turned.cylinders if each not in across]
    diameters = [*across.values(), *(mark for way in LETTERS for mark in _diameters_beyond(drawn, others, way, ruler))]
    above = max(edge, marks.bounds(diameters)[1, 1])
    made = [*diameters, *_tiers(along, 1, above, ruler), *_tiers(along, -1, edge, ruler)]
    y = marks.bounds(made)[0, 1] - TIER
    for way, name in ((-1, "End A, lower"), (1, "End B, upper")):
        made.append(marks.words(name, (ruler.x(drawn.tip(way)) + way, y), 2.5, (1 - way) / 2))
    return made


def _end_of(drawn: DrawnPart, cylinder: Cylinder) -> int:
    """The end of the part, A (-1) or B (1), at which a cylinder's diameter is dimensioned.

    One in the middle goes to A if it is a bore or a thread.
    """
    if abs(2 * cylinder.middle - sum(drawn.part.extent)) < ROUNDING:
        return 1 if cylinder.outside and cylinder.name not in TOOTHED else -1
    return drawn.nearer_end(cylinder.middle)


def diameter_text(drawn: DrawnPart, *alike: Cylinder, limits: bool = False) -> Statement:
    first, figure = alike[0], drawn.diameter(*alike, limits=limits)
    if first.name == "thread" and first.step and first.step.callout:
        return Statement(Figure(first.step.callout, figure.measure))
    if first.name == "lobes":
        return Statement("(", figure, " in the lobes)")
    if first.name == "crest" and (body := drawn.body_at(first.middle)).barrel:
        return Statement(figure, " in the middle" if body.thread.starts else " on the largest ring")
    return Statement(figure)


def _diameters_across(drawn: DrawnPart, ruler: Ruler) -> dict[Cylinder, LinearDimension]:
    """The diameter dimensions that fit inside a solid shaft's outline, by the cylinder that each measures.

    Each is drawn across its own cylinder. A part with a bore has none.
    """
    if not all(each.outside for each in drawn.turned.cylinders):
        return {}
    taken = [(ruler.x(each.low), ruler.x(each.high)) for pattern in drawn.patterns for each in pattern]
    taken += [(ruler.x(end), ruler.x(end) + BREAK) for _, end in ruler.kept]
    taken.append((-inf, 0.0))
    found = {}
    for each in sorted(drawn.turned.cylinders, key=lambda each: each.high - each.low):
        text, (left, right) = diameter_text(drawn, each), (ruler.x(each.low), ruler.x(each.high))
        places = (left + share * (right - left) for share in (0.5, 0.3, 0.7, 0.15, 0.85, 0.95))
        x = next((x for x in places if all(high < x - BAND[0] or low > x + BAND[1] for low, high in taken)), None)
        if x is None or each.name in TOOTHED:
            continue
        beside = [
            other for other in drawn.turned.cylinders if ruler.x(other.high) > x - BAND[0] and ruler.x(other.low) < x
        ]
        if width_of(text, FIGURES) + 2 < 2 * ruler.scale * min(other.radius for other in beside) - 2 * ARROW:
            y = ruler.scale * each.radius
            found[each] = LinearDimension(np.array([(x, -y), (x, y), (x, 0.0)]), text, 90.0)
            taken.append((x - BAND[0], x + BAND[1]))
    return found


def _diameters_beyond(drawn: DrawnPart, cylinders: Sequence[Cylinder], way: int, ruler: Ruler) -> Iterator[Mark]:
    groups: dict[str, list[Cylinder]] = {}
    for each in sorted(cylinders, key=lambda each: (each.radius, -way * each.middle)):
        if _end_of(drawn, each) == way:
            groups.setdefault(diameter_text(drawn, each), []).append(each)
    highest = ruler.scale * max((alike[0].radius for alike in groups.values()), default=0.0)
    for tier, alike in enumerate(groups.values()):
        text, (radius, z) = diameter_text(drawn, *alike), (alike[0].radius, alike[0].high if way > 0 else alike[0].low)
        x, width = ruler.x(drawn.tip(way)) + way * (_FIRST_TIER + tier * TIER), width_of(text, FIGURES)
        y = 0.0 if width + 2 < 2 * ruler.scale * radius else highest + 2 * ARROW + width / 2
        yield LinearDimension(np.array([ruler.at(z, -radius), ruler.at(z, radius), (x, y)]), text, 90.0)


def _tiers(along: Sequence[Length], side: int, edge: float, ruler: Ruler) -> Iterator[Mark]:
    """The marks of the length dimensions on one side of a part, stacked in tiers beyond its edge."""
    ordered = sorted((each for each in along if each.side == side), key=lambda each: each.end[0] - each.start[0])
    taken: list[tuple[float, float, int]] = []
    for index, each in enumerate(ordered):
        left, right, width = ruler.x(each.start[0]), ruler.x(each.end[0]), width_of(each.text, FIGURES)
        lines = sorted({ruler.x(z) for later in ordered[index:] for z, _ in (later.start, later.end)})
        x = _free_place(left, right, width, lines)
        reach = min(left - 2 * ARROW, x - width / 2 - 1), max(right + 2 * ARROW, x + width / 2 + 1)
        tier = 1 + max((tier for low, high, tier in taken if low < reach[1] and high > reach[0]), default=-1)
        taken.append((*reach, tier))
        corners = [ruler.at(z, side * radius) for z, radius in (each.start, each.end)]
        yield LinearDimension(np.array([*corners, (x, side * (edge + _FIRST_TIER + tier * TIER))]), each.text)


def _free_place(left: float, right: float, width: float, lines: Sequence[float]) -> float:
    """The x at which to centre a dimension's text, so that it clears the extension lines at `lines`.

    It is as near as possible to the middle of the dimension, which runs from `left` to `right`.
    """
    middle, places = (left + right) / 2, []
    for low, high in pairwise([-inf, *lines, inf]):
        # Outside its own lines, it also clears the arrows.
        least = low + width / 2 + (2 * ARROW if low == right else 1)
        most = high - width / 2 - (2 * ARROW if high == left else 1)
        if least <= most:
            places.append(min(max(middle, least), most))
    return min(
        places, key=lambda x: (not left < x < right, round(abs(x - middle), 3), -abs(2 * x - lines[0] - lines[-1]))
    )
