"""The view on an end, for what is not round: keyways, flats, holes and gear teeth. 0° points up."""

from collections.abc import Iterator
from itertools import pairwise
from math import degrees

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import polar
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.callouts import Board, Spot, datum_label, text_label
from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart
from profilegen.manufacture.drawing.features import Pattern
from profilegen.manufacture.drawing.grease_data import mouth_radius
from profilegen.manufacture.drawing.hole_data import hole_size
from profilegen.manufacture.drawing.lettering import width_of
from profilegen.manufacture.drawing.locating import angle_datum
from profilegen.manufacture.drawing.marks import ARROW, CAPTION, CHORD, FIGURES, SCALES, TIER, LinearDimension, Mark
from profilegen.manufacture.drawing.measures import Figure, Statement
from profilegen.manufacture.drawing.section import cross_section
from profilegen.manufacture.drawing.section_view import stations
from profilegen.manufacture.drawing.slot_data import outline_entries, slot_across, slot_width
from profilegen.model.parts.features import Point, Slot

_AROUND = 18.0
"""The room that an end view leaves round the part for its figures, in mm on the paper, on both sides together."""


def _seen_from(drawn: DrawnPart, pattern: Pattern) -> int:
    """The end, A (-1) or B (1), whose view shows a pattern of holes or slots: the one it opens to, or B if through."""
    first = pattern[0]
    if all(first.closed):
        return drawn.nearer_end((first.low + first.high) / 2)
    return -1 if first.closed[1] else 1


def viewed_ends(drawn: DrawnPart) -> list[int]:
    """The ends of a part that get an end view on its drawing: -1 for the lower (A), 1 for the upper (B).

    An end gets one if it shows holes or slots. B always does on a plate, or on a part with gear teeth or a grease hole.
    """
    ends = {_seen_from(drawn, each) for each in drawn.patterns}
    return sorted(ends | {1} if drawn.part.plate or drawn.toothing or drawn.part.grease_holes else ends)


def end_view(drawn: DrawnPart, way: int, room: Array) -> list[Mark]:
    room = room - (0.0, CAPTION)
    scale = next((each for each in SCALES if 2 * each * drawn.largest_radius + _AROUND <= room.min()), SCALES[-1])
    edge = scale * drawn.largest_radius
    centre_lines = [marks.line(-(edge + 2) * each, (edge + 2) * each, pen="CENTRE") for each in np.eye(2)]
    zero = marks.words("0°", (0, edge + 3.5), FIGURES, along=0.5)
    board = Board([*_edges(drawn, way, scale), *centre_lines, zero], room)
    board.keep_clear(shapely.Point(0, 0).buffer(edge))
    shown = [each for each in drawn.patterns if _seen_from(drawn, each) == way]
    circles = {round(each[0].offset, 6) for each in shown if each[0].offset}
    board.add([marks.ring((0, 0), scale * each, "CENTRE") for each in sorted(circles)])
    if (datum := angle_datum(drawn)) and datum.way == way:
        point = polar(datum.radius, datum.angle)
        spots = [_spot(point, polar(1.0, datum.angle + turn), way, scale) for turn in (0.0, 0.5, -0.5, 1.0, -1.0)]
        board.point_at(spots, datum_label("F", "At A" * datum.is_tooth), datum=True)
    # The table of features has all these sizes, so one with no room is left off.
    for pattern in sorted(shown, key=lambda each: each[0].offset):
        _add_sizes(drawn, pattern, way, scale, board)
    points = [(name, point) for name, _, point in outline_entries(drawn)]
    for hole in drawn.part.grease_holes if way > 0 else ():
        ends = [polar(radius, hole.angle) for radius in (hole.inner, mouth_radius(drawn, hole))]
        board.add([marks.line(*_on_paper(np.array(ends), way, scale), pen="CENTRE")])
        points.append(("Grease hole", ends[1]))
    for name, point in points:
        board.point_at([_spot(point, point, way, scale)], text_label(name))
    # The lines of a slanted dimension reach beyond its points, and the title must clear them.
    lines = [line for each in board.marks if isinstance(each, LinearDimension) for line in each.lines()]
    reach = [marks.line(*each.coords) for each in lines]
    return [*board.marks, marks.captioned([*board.marks, *reach], f"View on end {LETTERS[way]}", scale)[-1]]


def _on_paper(points: Array, way: int, scale: float) -> Array:
    return np.column_stack([-way * scale * points[:, 1], scale * points[:, 0]])


def _spot(point: Point, outward: Point, way: int, scale: float) -> Spot:
    tip, direction = _on_paper(np.array([point, outward]), way, scale)
    return tip, direction / np.hypot(*direction)


def _edges(drawn: DrawnPart, way: int, scale: float) -> Iterator[Mark]:
    """The visible edges: each slice of the part, less what the slices before it hide."""
    nearer: shapely.Geometry = shapely.Polygon()
    for low, high in list(pairwise(stations(drawn)))[::-way]:
        # A cone shows at whichever of its ends stands out further.
        for share in (0.001, 0.999)[::-way] if drawn.turned.cones else (0.5,):
            shape = cross_section(drawn, low + share * (high - low), CHORD / scale)
            shape = shapely.transform(shape, lambda points: _on_paper(points, way, scale))
            if (shown := shape.difference(nearer)).area > CHORD * shown.length:
                yield from marks.outlines(shape.boundary.difference(nearer))
                nearer = nearer.union(shape.buffer(2 * CHORD, quad_segs=1))


def _add_sizes(drawn: DrawnPart, pattern: Pattern, way: int, scale: float, board: Board) -> None:
    shape, edge = pattern[0].shape, scale * drawn.largest_radius
    if not isinstance(shape, Slot):
        ways = [
            (each.shape.centre, polar(shape.radius, each.azimuth + turn)) for each in pattern for turn in (0.6, -0.6)
        ]
        spots = [_spot((x + dx, y + dy), (dx, dy), way, scale) for (x, y), (dx, dy) in ways[:16]]
        board.point_at(spots, text_label(hole_size(drawn, pattern)))
        return
    if pattern[0].offset:
        return

    def dimensions(figure: Figure, angle: float, corners: list[Point]) -> Iterator[list[Mark]]:
        """The alternative placements of a dimension between two `corners`, each as a list of drawing marks.

        The dimension is square to the radial ray at `angle`.

        The corners are along that ray and across it.
        """
        (_, first), (_, second) = corners
        width = width_of(figure.text, FIGURES)
        beyond = (2 * ARROW + width / 2) / scale
        inside = [(first + second) / 2] * (width + 2 < scale * abs(first - second))
        for out in (edge + TIER * tier for tier in (1, 1.6, 2.2, 3)):
            for middle in (*inside, max(first, second) + beyond, min(first, second) - beyond):
                points = np.array([*corners, (out / scale, middle)]) @ marks.axes(angle)
                turn = 90 - (90 - way * angle) % 180
                yield [LinearDimension(_on_paper(points, way, scale), Statement(figure), turn)]

    angle = degrees(shape.angle)
    if width := slot_width(drawn, pattern[0]):
        floor, half = min(shape.inner, shape.outer), shape.width / 2
        board.add_first_free(dimensions(width, angle, [(floor, -half), (floor, half)]))
    if across := slot_across(drawn, pattern):
        figure, far, floor = across
        board.add_first_free(
            each
            for side in (1, -1)
            for each in dimensions(figure, angle + 90 * side, [(0, -side * floor), (0, -side * far)])
        )
