"""The sizes of keyways, flats and marks, and of the keys and gaps in a plate's outline."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import atan2, cos, hypot, sin

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import Arc, polar
from profilegen.geometry.segment import Segment
from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart, with_fit
from profilegen.manufacture.drawing.features import Feature, Pattern
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.measures import (
    Across,
    Azimuth,
    Count,
    Distance,
    Face,
    Figure,
    Statement,
    Vector,
    angle_figure,
    face,
    for_each,
    joined,
)
from profilegen.manufacture.drawing.section import cross_section
from profilegen.manufacture.drawing.turned import Cylinder
from profilegen.model.parts.features import Hole, MilledKeyway, Point, Slot
from profilegen.model.parts.standard.keys import key_of_width

_SHARES = (0.5, 0.1, 0.3, 0.7, 0.9, 0.02, 0.98)
"""Where a face is looked for, along each of its sides."""

_MARK_ANGLE = 2.0
"""The ± tolerance in degrees of a timing mark. It only tells one gear tooth from the next."""


@dataclass(frozen=True)
class _Ray:
    """The local coordinates in which a slot or a key is measured.

    One axis runs along the ray from `centre` at `angle`, and one across it. The feature lies between the two `heights`.
    """

    centre: Point
    angle: float
    heights: tuple[float, float]

    def way(self, along: float, across: float) -> Vector:
        x, y = polar(1.0, self.angle)
        return along * x - across * y, along * y + across * x, 0.0

    def point(self, along: float, across: float, z: float) -> Array:
        return np.add((*self.centre, z), self.way(along, across))

    def patch(self, along: tuple[float, float], across: tuple[float, float], normal: Vector, *shares: float) -> Face:
        """A flat wall of a slot or a key, as a face that is given by sample points and its `normal`.

        `along` and `across` hold the coordinates of the wall's two ends. The points lie at these `shares` of its
        height.
        """
        heights = [np.interp(each, (0, 1), self.heights) for each in shares or _SHARES[:3]]
        spots = [(np.interp(each, (0, 1), along), np.interp(each, (0, 1), across)) for each in _SHARES]
        return face((self.point(*spot, float(z)) for spot in spots for z in heights), normal)

    def walls(self, along: tuple[float, float], width: float, hollow: bool = True) -> tuple[Face, Face]:
        first, second = (
            self.patch(along, (side * width / 2,) * 2, self.way(0, -side if hollow else side)) for side in (-1, 1)
        )
        return first, second


@dataclass(frozen=True)
class _Cut:
    """A slot in a part, with the local coordinate frame (`ray`) in which it is measured.

    `floor` is the end of it that lies in material, and `mouth` the other.
    """

    slot: Slot
    ray: _Ray
    floor: float | None
    mouth: float

    def bottom(self, *shares: float, heights: tuple[float, float] | None = None) -> Face:
        assert self.floor is not None
        ray = _Ray(self.ray.centre, self.ray.angle, heights or self.ray.heights)
        half, normal = self.slot.width / 2, ray.way(np.sign(self.mouth - self.floor), 0)
        return ray.patch((self.floor, self.floor), (-half, half), normal, *shares)

    @property
    def walls(self) -> tuple[Face, Face]:
        return self.ray.walls((self.slot.inner, self.slot.outer), self.slot.width)

    @property
    def has_walls(self) -> bool:
        return self.slot.name not in ("flat", "hexagon")


def _cut(drawn: DrawnPart, feature: Feature) -> _Cut:
    slot = feature.shape
    assert isinstance(slot, Slot)
    ray, z = _Ray(slot.centre, slot.angle, (feature.low, feature.high)), (feature.low + feature.high) / 2
    stock = cross_section(drawn, z, ROUNDING)
    for floor, mouth in ((slot.inner, slot.outer), (slot.outer, slot.inner)):
        beyond = ray.point(floor + np.sign(floor - mouth) * 10 * ROUNDING, 0.0, z)
        if stock.contains(shapely.Point(beyond[:2])):
            return _Cut(slot, ray, floor, mouth)
    return _Cut(slot, ray, None, slot.outer)


def _host(drawn: DrawnPart, feature: Feature, cut: _Cut) -> Cylinder | None:
    """The cylinder in which most of a slot's length is cut."""
    low, high = sorted((cut.slot.inner, cut.slot.outer))
    found = [each for each in drawn.turned.cylinders if low < each.radius < high]
    overlaps = [min(each.high, feature.high) - max(each.low, feature.low) for each in found]
    return found[int(np.argmax(overlaps))] if found and max(overlaps) > 0 and not feature.offset else None


def _ends(drawn: DrawnPart, feature: Feature, cut: _Cut) -> list[tuple[float, Face]]:
    """The height z and the face to measure from at each of a slot's two ends, the lower first.

    Where the slot runs out into a cone, the part's end face is taken.
    """
    ends = []
    for z, closed, way in zip((feature.low, feature.high), feature.closed, LETTERS, strict=True):
        if closed:
            along = np.interp(_SHARES, (0, 1), (cut.slot.inner, cut.slot.outer))
            points = (cut.ray.point(each, 0.0, z) for each in along)
            ends.append((z, face(points, (0, 0, -way), curved=isinstance(cut.slot, MilledKeyway))))
        else:
            shoulder = drawn.turned.shoulder_at(z, way) or drawn.turned.shoulder_at(drawn.tip(way), way)
            assert shoulder is not None
            ends.append((shoulder.z, shoulder.face))
    return ends


def slot_length(drawn: DrawnPart, feature: Feature) -> tuple[Figure, tuple[float, float], float] | None:
    """A slot's axial length as a drawing's figure, the z of its two ends, and the radius at which it is taken.

    The result is None if the slot is open at both ends.
    """
    if not any(feature.closed):
        return None
    cut = _cut(drawn, feature)
    (low, start), (high, end) = _ends(drawn, feature, cut)
    within = (
        () if cut.floor is None else tuple(cut.bottom(each) for each in (0.3, 0.8)[:: 1 if feature.closed[0] else -1])
    )
    measure = Distance((start,), (end,), between=within)
    return Figure(number(high - low), measure), (low, high), cut.mouth if cut.floor is None else cut.floor


def slot_width(drawn: DrawnPart, feature: Feature, limits: bool = False) -> Figure | None:
    cut = _cut(drawn, feature)
    fit, (first, second) = drawn.finishing.fit(cut.slot.name, cut.slot.fit, outside=False), cut.walls
    measure = Distance((first,), (second,), cut.ray.way(0, 1))
    return Figure(with_fit(cut.slot.width, fit, limits), measure) if cut.has_walls else None


def slot_across(drawn: DrawnPart, pattern: Pattern) -> tuple[Figure, float, float] | None:
    """The calliper dimension from a slot's floor to the part's far side, and where its two ends lie; or None.

    It comes with the signed distances from the axis of the far side and of the floor.
    """
    cut = _cut(drawn, pattern[0])
    if cut.floor is None or cut.slot.name == "mark" or not (host := _host(drawn, pattern[0], cut)):
        return None
    if cut.slot.name == "hexagon":
        opposite = _cut(drawn, pattern[len(pattern) // 2]).bottom()
        text = with_fit(2 * cut.floor, "h11" if drawn.finishing.machined else "")
        return Figure(text, Distance((opposite,), (cut.bottom(),), cut.ray.way(1, 0))), -cut.floor, cut.floor
    if _cuts_far_side(pattern, cut.slot.width, host.radius):
        return None
    key = key_of_width(cut.slot.width)
    deeper = (key.depth_tolerance if key else 0.1) if drawn.finishing.machined else None
    tolerance = "" if deeper is None else f" (0/-{deeper:g})" if host.outside else f" (+{deeper:g}/0)"
    return (
        Figure(number(cut.floor + host.radius) + tolerance, Across(cut.bottom(), host.round)),
        -host.radius,
        cut.floor,
    )


def _cuts_far_side(pattern: Pattern, width: float, radius: float) -> bool:
    """Whether one slot of a pattern cuts away the cylinder's surface directly opposite another slot."""
    turns = (first.azimuth - second.azimuth for first, second in combinations(pattern, 2))
    return any(cos(turn) < 0 and radius * abs(sin(turn)) < width / 2 + ROUNDING for turn in turns)


def slot_statement(drawn: DrawnPart, pattern: Pattern) -> Statement:
    """The text in the drawing's table that gives the sizes and the positions of a pattern of identical slots."""
    cuts = [_cut(drawn, each) for each in pattern]
    sizes = [_sizes(drawn, pattern[index:] + pattern[:index], cut) for index, cut in enumerate(cuts)]
    count = Figure(str(len(cuts)), Count(tuple(each.walls[0] for each in cuts)))
    counted = (count, " × ") if cuts[0].has_walls and len(cuts) > 1 else ()
    where = "as listed below" if pattern[0].offset else _directions(drawn, pattern, cuts)
    return Statement(*counted, for_each(sizes), ", ", where)


def _sizes(drawn: DrawnPart, pattern: Pattern, cut: _Cut) -> Statement:
    """The sizes of the first slot of a pattern."""
    first, said = pattern[0], []
    if width := slot_width(drawn, first, limits=True):
        said.append(Statement(width, " wide"))
    if across := slot_across(drawn, pattern):
        said.append(Statement(across[0], " across", " flats" if cut.slot.name == "hexagon" else " to the far side"))
    elif cut.floor is not None:
        measure = Distance(((*cut.slot.centre, 0.0),), (cut.bottom(),), cut.ray.way(1, 0))
        axis = "the hole's axis" if first.offset else "the axis"
        said.append(Statement("ending ", Figure(number(cut.floor), measure), f" from {axis}"))
    else:
        said.append(Statement("through the rim"))
    said += _along_the_axis(drawn, first, cut)
    if isinstance(cut.slot, MilledKeyway):
        said.append(Statement("round at its inner end"))
    return joined(", ", said)


def _along_the_axis(drawn: DrawnPart, feature: Feature, cut: _Cut) -> Iterator[Statement]:
    if not (length := slot_length(drawn, feature)):
        yield Statement("the whole length")
        return
    ends = dict(zip(LETTERS, _ends(drawn, feature, cut), strict=True))
    way = min(ends, key=lambda way: abs(ends[way][0] - drawn.tip(way)))
    size = Statement(length[0], " deep" if cut.slot.name == "mark" else " long")
    if (gap := abs(ends[way][0] - drawn.tip(way))) < ROUNDING:
        yield Statement(size, f" from end {LETTERS[way]}")
    elif tip := drawn.turned.shoulder_at(drawn.tip(way), way):
        yield Statement(
            size,
            ", starting ",
            Figure(number(gap), Distance((tip.face,), (ends[way][1],))),
            f" from end {LETTERS[way]}",
        )


def _direction(drawn: DrawnPart, cut: _Cut, tolerance: str = "") -> Figure:
    if cut.slot.name == "mark" and drawn.finishing.machined:
        tolerance = f" ±{_MARK_ANGLE:g}°"
    places = cut.walls if cut.has_walls else (cut.bottom(),)
    return angle_figure(cut.slot.angle, Azimuth(places, cut.slot.centre), tolerance)


def _directions(drawn: DrawnPart, pattern: Pattern, cuts: list[_Cut]) -> Statement:
    """The text in a drawing's table that gives the angle of each slot of a pattern.

    For a hexagon it gives the angle of one flat only.
    """
    cut = cuts[0]
    host = _host(drawn, pattern[0], cut)
    times = host and cut.slot.name == "keyway" and host.name in ("seat", "lip")
    tolerance = f" ±{number(drawn.finishing.timing(host.radius))}°" if host and times else ""
    if cut.slot.name == "hexagon":
        return Statement("one at ", _direction(drawn, cut))
    return Statement("at ", joined(", ", [Statement(_direction(drawn, each, tolerance)) for each in cuts]))


def hole_mark_entries(drawn: DrawnPart, pattern: Pattern) -> Iterator[tuple[str, Statement]]:
    """A drawing's table row for each slot that starts from a hole: the hole's angle and the slot's direction."""
    holes = {hole.shape.centre: hole.round for like in drawn.patterns for hole in like if isinstance(hole.shape, Hole)}
    for each in pattern:
        if isinstance(each.shape, Slot) and each.offset:
            place = angle_figure(each.azimuth, Azimuth((holes[each.shape.centre],)))
            yield "", Statement("Hole at ", place, ": towards ", _direction(drawn, _cut(drawn, each)))


def outline_entries(drawn: DrawnPart) -> Iterator[tuple[str, Statement, Point]]:
    """The name, the sizes and a point for a leader, of each key on a plate's rim or bore and of a split ring's gap."""
    if (plate := drawn.part.plate) is None:
        return
    for loop in plate.loops:
        lines = [each for each in loop if isinstance(each, Segment)]
        if len(lines) not in (2, 3) or not isinstance(loop[0], Arc):
            continue
        corners = np.array([[each.start, each.end] for each in lines])
        x, y = corners.reshape(-1, 2).mean(axis=0)
        ray = _Ray((0.0, 0.0), atan2(y, x), (0.0, plate.thickness))
        along, across = (corners @ np.array(ray.way(*each)[:2]) for each in ((1, 0), (0, 1)))
        is_key, width = len(lines) == 3, float(np.ptp(across))
        walls = ray.walls((along.min(), along.max()), width, hollow=not is_key)
        fit = drawn.finishing.fit("key" if is_key else "gap", "", outside=True)
        said = [Statement(Figure(with_fit(width, fit, True), Distance(walls[:1], walls[1:], ray.way(0, 1))), " wide")]
        if is_key:
            reach = float(along[1, 0])
            normal = ray.way(np.sign(reach - hypot(*corners[0, 0])), 0)
            measure = Distance(
                ((0.0, 0.0, 0.0),), (ray.patch((reach, reach), (-width / 2, width / 2), normal),), ray.way(1, 0)
            )
            said.append(Statement("its top ", Figure(drawn.length(reach, close=True), measure), " from the axis"))
        said.append(Statement("at ", angle_figure(ray.angle, Azimuth(walls))))
        yield "Key" if is_key else "Gap", joined(", ", said), tuple(corners[0].mean(axis=0))
