"""The main view: the part in section, at a scale that fits, and broken if it is long."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.callouts import Board, Spot, datum_label, run_out_label, text_label
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.feature_data import chamfers
from profilegen.manufacture.drawing.grease_data import grease_section
from profilegen.manufacture.drawing.locating import axis_datum, face_datum, run_outs
from profilegen.manufacture.drawing.marks import CAPTION, CHORD, SCALES, LinearDimension, Mark
from profilegen.manufacture.drawing.section import half_section, hatch_angle, turned_in
from profilegen.manufacture.drawing.section_dimensions import BAND, BREAK, Ruler, lengths, section_dimensions
from profilegen.manufacture.drawing.turned import Cylinder, Shoulder
from profilegen.model.heat_treatment import heat_treatment
from profilegen.model.parts.features import Slot

_SHORTEST_BROKEN = 30.0
_SLENDER = 30.0
_STOUT = 70.0
"""Diameters on the paper, in mm: a part that would be thinner than `_SLENDER` is broken, and drawn up to `_STOUT`."""


def section_view(drawn: DrawnPart, room: Array) -> list[Mark]:
    """The section with its dimensions, at the largest scale that fits the width and the height `room`."""
    diameter, (bottom, top), along = 2 * drawn.largest_radius, drawn.part.extent, lengths(drawn)
    room = room - (0.0, CAPTION)

    def size(ruler: Ruler) -> Array:
        return marks.size_of(section_dimensions(drawn, along, ruler))

    def fitted(scale: float, may_break: bool) -> Ruler | None:
        if scale * diameter > room[1] or (not may_break and scale * (top - bottom) > room[0]):
            return None
        whole = Ruler(scale, ((bottom, top),))
        width, height = size(whole)
        if width <= room[0] and height <= room[1]:
            return whole
        # Figures that no longer fit between their arrows move outside, and may need a little more room.
        broken = _broken(drawn, scale, room[0] - (width - whole.x(top)) - 6) if may_break else None
        return broken if broken and (size(broken) <= room).all() else None

    ruler = next(filter(None, (fitted(scale, False) for scale in SCALES)), Ruler(SCALES[-1], ((bottom, top),)))
    if ruler.scale * diameter < _SLENDER:
        larger = (scale for scale in SCALES if scale > ruler.scale and scale * diameter <= _STOUT)
        ruler = next(filter(None, (fitted(scale, True) for scale in larger)), ruler)
    dimensions = section_dimensions(drawn, along, ruler)
    xs = [each.points[2, 0] for each in dimensions if isinstance(each, LinearDimension) and each.angle]
    bands = shapely.union_all([shapely.box(x - BAND[0], -room[1], x + BAND[1], room[1]) for x in xs])
    axis = shapely.LineString([(-2, 0), (ruler.x(top) + 2, 0)]).difference(bands)
    centre_line = [marks.line(*each.coords, pen="CENTRE") for each in shapely.get_parts(axis)]
    board = Board([*_cut(drawn, ruler, bands), *centre_line, *dimensions], room)
    _add_callouts(drawn, ruler, board)
    return marks.captioned(board.marks, "Section", ruler.scale)


def stations(drawn: DrawnPart) -> list[float]:
    """Every z at which the part's form changes."""
    found = shapely.get_coordinates(drawn.outline)[:, 0].tolist()
    found += [z for pattern in drawn.patterns for each in pattern for z in (each.low, each.high)]
    found += [z for hole in drawn.part.grease_holes for z in grease_section(hole).bounds[::2]]
    return sorted({round(z, 6) for z in found})


def _broken(drawn: DrawnPart, scale: float, width: float) -> Ruler | None:
    """The mapping from a part's z to the paper that fits `width` by breaking the view, or None if none does.

    The breaks take the middle out of the longest plain stretches.
    """
    places = stations(drawn)
    lengths = scale * np.diff(places)
    caps = (cap for cap in np.arange(width, _SHORTEST_BROKEN, -1.0) if np.minimum(lengths, cap + BREAK).sum() <= width)
    if (cap := next(caps, None)) is None:
        return None
    half = float(cap) / scale / 2
    cuts = [z for a, b in pairwise(places) if scale * (b - a) > cap + BREAK for z in (a + half, b - half)]
    edges = [drawn.tip(-1), *cuts, drawn.tip(1)]
    return Ruler(scale, tuple(zip(edges[::2], edges[1::2], strict=True)))


def _cut(drawn: DrawnPart, ruler: Ruler, bands: shapely.Geometry) -> Iterator[Mark]:
    """The outlines and the hatching of a part's section, with no hatching within the `bands`."""
    scale = ruler.scale
    for stretch in ruler.kept:
        solids, seen = [], []
        for side in (1, -1):
            origin, factors = np.array([ruler.x(stretch[0]) - scale * stretch[0], 0.0]), np.array([scale, side * scale])
            halves = half_section(drawn, stretch, side < 0, CHORD / scale)
            solid, *behind = (shapely.transform(each, lambda at: origin + at * factors) for each in halves)  # noqa: B023
            solids.append(solid)
            seen += behind
        whole = shapely.union_all(solids)
        yield from marks.hatchings(whole.difference(bands), hatch_angle(drawn.part.threaded))
        breaks = [ruler.x(z) for z in stretch if z not in drawn.part.extent]
        reach = scale * drawn.largest_radius + 1
        torn = shapely.union_all([shapely.box(x - ROUNDING, -reach, x + ROUNDING, reach) for x in breaks])
        yield from marks.outlines(whole.boundary.difference(torn))
        # Gear teeth are not hatched, nor is a keyway's far wall.
        yield from (stroke for each in seen if each.area for stroke in marks.outlines(each.boundary.difference(torn)))
        for x in breaks:
            _, low, _, high = whole.intersection(shapely.box(x - BREAK, -reach, x + BREAK, reach)).bounds
            yield marks.line((x, low - 1), (x, -2), (x - 1.2, -1), (x + 1.2, 1), (x, 2), (x, high + 1))
    yield from _edges_behind(drawn, ruler)
    yield from _thin_lines(drawn, ruler)


def _edges_behind(drawn: DrawnPart, ruler: Ruler) -> Iterator[Mark]:
    """The lines for the circles behind the cut, which are seen edge on in a bore."""
    seen: dict[float, float] = {}
    for each in drawn.turned.cylinders:
        for z in () if each.outside else (each.low, each.high):
            radius = drawn.body_at(each.middle).thread.root_radius if each.name == "crest" else each.radius
            seen[round(z, 6)] = max(radius, seen.get(round(z, 6), 0.0))
    for z, radius in seen.items():
        mouths = [each.inner for each in drawn.turned.shoulders if abs(each.z - z) < ROUNDING]
        reach = max(radius, min(mouths, default=0.0))
        yield marks.line(ruler.at(z, -reach), ruler.at(z, reach), pen="OUTLINE")


def _thin_lines(drawn: DrawnPart, ruler: Ruler) -> Iterator[Mark]:
    """The thin lines of a part's section: centre lines, roots of fastening threads and the mark of hardening.

    The centre lines are those of holes and gears. The mark is ISO 15787's line along an induction-hardened length.
    """
    treatment = heat_treatment(drawn.model, drawn.name)
    if treatment and treatment.method == "induction" and treatment.hardened:
        y = ruler.scale * drawn.body_at(treatment.hardened[0]).thread.crest_radius + 1.5
        yield marks.line(*((ruler.x(z), -y) for z in treatment.hardened), pen="CENTRE")
    for hole in drawn.part.grease_holes:
        yield marks.line(ruler.at(hole.z, hole.inner), ruler.at(hole.z, hole.outer), pen="CENTRE")
    for side, features in turned_in(drawn).items():
        for each in (each for each in features if not isinstance(each.shape, Slot)):
            (left, y), (right, _) = (ruler.at(z, side * each.offset) for z in (each.low, each.high))
            yield marks.line((left - 1.5, y), (right + 1.5, y), pen="CENTRE")
    for side in (1, -1):
        for heights in drawn.toothing.heights if drawn.toothing else ():
            assert drawn.toothing is not None
            yield marks.line(*(ruler.at(z, side * drawn.toothing.gear.pitch_radius) for z in heights), pen="CENTRE")
        for end in (each for each in drawn.turned.cylinders if each.name == "thread"):
            stub = drawn.body_at(end.middle).stubs[end.middle > drawn.anchors[0]]
            if stub and stub.thread:
                yield marks.line(*(ruler.at(z, side * stub.thread.minor_diameter / 2) for z in (end.low, end.high)))


def _spots(drawn: DrawnPart, surface: Cylinder | Shoulder, ruler: Ruler) -> list[Spot]:
    """The places at which a leader may meet a surface from outside the material, on either side of the axis."""
    if isinstance(surface, Shoulder):
        radii = [surface.inner + share * (surface.outer - surface.inner) for share in (0.5, 0.9, 0.15)]
        places = [(surface.z, radius) for radius in radii]
    else:
        heights = [surface.low + share * (surface.high - surface.low) for share in (0.45, 0.2, 0.8, 0.05, 0.95)]
        places = [(z, surface.radius) for z in heights if any(start < z < end for start, end in ruler.kept)]
    spots: list[Spot] = []
    for side, features in turned_in(drawn).items():
        way = (surface.way, 0) if isinstance(surface, Shoulder) else (0, side if surface.outside else -side)
        whole = (each for each in places if not any(cut.box.intersects(shapely.Point(each)) for cut in features))
        spots += [(ruler.at(z, side * radius), way) for z, radius in whole]
    return spots


def _add_callouts(drawn: DrawnPart, ruler: Ruler, board: Board) -> None:
    """Add the datums, the run-outs and the chamfers. The tables also give them, so one with no room is left off."""
    finishing, axis = drawn.finishing, axis_datum(drawn)
    if finishing.machined:
        roughness = finishing.roughness(axis.fit) if finishing.locates(axis.fit) else None
        label = datum_label("D", "PD" if axis.name == "crest" else "", roughness)
        board.point_at(_spots(drawn, axis, ruler), label, datum=True)
    if face := face_datum(drawn):
        board.point_at(_spots(drawn, face, ruler), datum_label("E"), datum=True)
    for each in run_outs(drawn):
        board.point_at(_spots(drawn, each.surface, ruler), run_out_label(each.tolerance, "D", each.roughness))
    for way, text, (z, radius), sense in chamfers(drawn):
        spots = [(ruler.at(z, side * radius), np.array([way, side * sense]) / np.sqrt(2)) for side in (1, -1)]
        board.point_at(spots, text_label(text))
