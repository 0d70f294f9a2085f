"""The sizes and places of holes and bosses."""

from math import tau

import numpy as np

from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart, with_fit
from profilegen.manufacture.drawing.features import Feature, Pattern
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.locating import axis_datum
from profilegen.manufacture.drawing.measures import (
    Azimuth,
    Clear,
    Count,
    Diameter,
    Distance,
    Face,
    Figure,
    PitchCircle,
    Statement,
    angle_figure,
    for_each,
    joined,
    ring_face,
)
from profilegen.manufacture.finishing import LOOSE_POSITION
from profilegen.model.parts.features import Boss, Hole

_SEATS = ("bearing seat", "pocket", "pillar", "boss")
"""The features whose depth, or height, places another part."""


def _round(feature: Feature) -> Hole | Boss:
    assert isinstance(feature.shape, Hole | Boss)
    return feature.shape


def hole_fit(drawn: DrawnPart, pattern: Pattern) -> str:
    shape = _round(pattern[0])
    is_relief = shape.name == "journal hole" and any(first.shape.name == "bearing seat" for first, *_ in drawn.patterns)
    return drawn.finishing.fit(
        "" if is_relief else shape.name, getattr(shape, "fit", ""), outside=isinstance(shape, Boss)
    )


def hole_size(drawn: DrawnPart, pattern: Pattern, limits: bool = False) -> Statement:
    """The drawing's text for the number and the diameter of a pattern's holes or bosses, such as "4 × Ø5"."""
    rounds = tuple(each.round for each in pattern)
    size = Figure("Ø" + with_fit(2 * rounds[0].radius, hole_fit(drawn, pattern), limits), Diameter(rounds))
    count = Figure(str(len(rounds)), Count(rounds, even=_is_even(pattern)))
    return Statement(count, " × ", size) if len(rounds) > 1 else Statement(size)


def _is_even(pattern: Pattern) -> bool:
    steps = np.diff([each.azimuth for each in pattern])
    return len(pattern) > 1 and bool(np.abs(steps - tau / len(pattern)).max() < NEGLIGIBLE)


def hole_statement(drawn: DrawnPart, pattern: Pattern) -> Statement:
    """The text in a drawing's table that gives the size and the places of a pattern of equal holes or bosses."""
    first, rounds = pattern[0], tuple(each.round for each in pattern)
    angles = [angle_figure(each.azimuth, Azimuth((each.round,))) for each in pattern]
    depths = [_depth(drawn, each) for each in pattern]
    circle = Statement("on ", Figure(f"Ø{number(2 * first.offset)}", PitchCircle(rounds)))
    if len(set(depths)) > 1:
        each = joined("; ", (Statement("at ", angle, " ", depth) for angle, depth in zip(angles, depths, strict=True)))
        said = [Statement(circle, ": ", each)]
    else:
        where = (
            Statement("evenly from ", angles[0])
            if _is_even(pattern)
            else Statement("at ", joined(" and ", (joined(", ", angles[:-1]), angles[-1])))
        )
        said = [for_each(depths), circle, where]
    if isinstance(first.shape, Hole) and (zone := first.shape.position):
        # A dowel that leans must still clear the gear's hole.
        holds_dowel = first.shape.name == "timing hole" and drawn.part.threaded
        to = "the gear seat, projected over the gear's width" if holds_dowel else "D"
        said.append(Statement(f"true position within Ø{number(zone)} to {to}"))
    elif isinstance(first.shape, Hole) and (zone := _usual_position(drawn, pattern)):
        # A rim that centres nothing need not be so true to the holes as they are to each other.
        datum = axis_datum(drawn)
        loose = zone < LOOSE_POSITION and datum.name != "crest" and not drawn.finishing.locates(datum.fit)
        to = f"each other, and Ø{LOOSE_POSITION:g} to D" if loose else "D"
        said.append(Statement(f"true position within Ø{number(zone)} to {to}"))
    return joined(", ", [hole_size(drawn, pattern, limits=True), *said])


def _usual_position(drawn: DrawnPart, pattern: Pattern) -> float:
    return drawn.finishing.position(2 * pattern[0].offset, hole_fit(drawn, pattern)) or 0.0


def _end(feature: Feature, way: int, inside: bool, facing: int) -> Face:
    """The flat face at the upper (`way` 1) or the lower (-1) end of a hole or a boss, to measure from.

    It lies within the feature's circle if `inside`, and else just outside it. It looks towards end B if `facing` is 1,
    and towards end A if that is -1.
    """
    shape = _round(feature)
    radii = shape.radius * np.array([0.5, 0.9, 0.98]) if inside else shape.radius + np.array([0.02, 0.2])
    return ring_face(feature.high if way > 0 else feature.low, radii, facing, shape.centre)


def _depth(drawn: DrawnPart, feature: Feature) -> Statement:
    shape, close = _round(feature), feature.shape.name in _SEATS
    if isinstance(shape, Boss):
        base = drawn.turned.shoulder_at(drawn.anchors[0], -1)
        assert base is not None
        measure = Distance((base.face,), (_end(feature, 1, True, 1),))
        return Statement("top ", Figure(drawn.length(feature.high - base.z, close), measure), " from end A")
    if not any(feature.closed):
        axis = (*shape.centre, feature.low - 10 * ROUNDING), (*shape.centre, feature.high + 10 * ROUNDING)
        return Statement(Figure("through", Clear((axis,))))
    way = 1 if feature.closed[0] else -1
    measure = Distance((_end(feature, way, False, way),), (_end(feature, -way, True, way),))
    depth = Figure(drawn.length(feature.high - feature.low, close), measure)
    at_tip = abs((feature.high if way > 0 else feature.low) - drawn.tip(way)) < ROUNDING
    return Statement(depth, " deep in ", "" if at_tip else "the face towards ", f"end {LETTERS[way]}")
