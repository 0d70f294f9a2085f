"""A part cut through its axis, as polygons in (z, r), and cut across it, in (x, y)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil, cos, floor

import numpy as np
import shapely

from profilegen.geometry.barrel import Barrel
from profilegen.geometry.numerics import repeated
from profilegen.geometry.outline import polygon
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import NEGLIGIBLE
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.features import Feature
from profilegen.manufacture.drawing.grease_data import grease_section
from profilegen.model.parts.features import Boss, Prism, Slot
from profilegen.model.parts.part import Threaded

Stretch = tuple[float, float]
"""A range of z, with the lesser end first."""


def beside_profile(
    thread: Thread, stretch: Stretch, radius: float, chord: float, shift: float = 0.0, barrel: Barrel | None = None
) -> shapely.Geometry:
    """The area of an axial section between a thread's profile and a line at `radius`, which is clear of it.

    A tooth is centred on z = `shift`.
    """
    (start, end), pitch = stretch, thread.pitch
    turns = range(floor((start - shift) / pitch) - 1, ceil((end - shift) / pitch) + 2)
    profile = repeated(thread.outline(chord)[:-1], pitch, turns) + (0.0, shift)
    wall = (barrel.lowered_outline(profile, chord) if barrel else profile)[:, ::-1]
    whole = shapely.Polygon(np.vstack([wall, (wall[-1, 0], radius), (wall[0, 0], radius)]))
    return within(shapely.make_valid(whole), stretch)


def within(shape: shapely.Geometry, stretch: Stretch) -> shapely.Geometry:
    _, low, _, high = shape.bounds
    return areas(shape.intersection(shapely.box(stretch[0], low - 1, stretch[1], high + 1))) if shape.area else shape


def areas(shape: shapely.Geometry) -> shapely.Geometry:
    """A shape's areas, without the lines and points that are left where two shapes only touch."""
    return shapely.MultiPolygon([each for each in shapely.get_parts(shapely.get_parts(shape)) if each.area])


def hatch_angle(bodies: Sequence[Threaded]) -> float:
    """An angle for the hatching that does not run along a flank of these threads."""
    return 60.0 if any(38 < angle < 52 for body in bodies for angle in body.thread.flank_angles) else 45.0


def turned_in(drawn: DrawnPart) -> dict[int, list[Feature]]:
    """The holes, slots and bosses that are drawn rotated into the section, over the axis (1) and under it (-1).

    One of each pattern is shown, if it has room.

    Features on one centre go together. A pattern that has a member straight opposite is shown on both sides.
    A grease hole has its place over the axis.
    """
    stacks: dict[object, list[Feature]] = defaultdict(list)
    for each in (each for pattern in drawn.patterns for each in pattern):
        on_axis = each.offset < NEGLIGIBLE
        if not isinstance(each.shape, Slot) or cos(each.shape.angle - each.azimuth) > 1 - NEGLIGIBLE:
            stacks[(each.shape.name, each.low, each.azimuth) if on_axis else each.shape.centre].append(each)
    kinds: dict[object, list[list[Feature]]] = defaultdict(list)
    for stack in sorted(stacks.values(), key=lambda stack: (-len(stack), stack[0].azimuth)):
        kinds[stack[0].shape.name, round(stack[0].offset, 6), stack[0].closed].append(stack)
    sides: dict[int, list[Feature]] = {1: [], -1: []}
    grease = [grease_section(each) for each in drawn.part.grease_holes]

    def show(stack: list[Feature], choices: Sequence[int]) -> None:
        for side in choices:
            taken = [each.box for each in sides[side]] + (grease if side > 0 else [])
            if not any(new.box.intersects(old) for new in stack for old in taken):
                sides[side] += stack
                return

    for alike in kinds.values():
        show(alike[0], (1, -1))
    for first, *others in kinds.values():
        for stack in others:
            if cos(stack[0].azimuth - first[0].azimuth) < NEGLIGIBLE - 1:
                show(stack, (-1,))
    return sides


def half_section(drawn: DrawnPart, stretch: Stretch, far_side: bool, chord: float) -> tuple[shapely.Geometry, ...]:
    """The shapes (z, r) of a part's axial section on one side of its axis: at 0°, or at 180° if `far_side`.

    Holes, slots, bosses and gear teeth are drawn as if rotated into that plane.

    The first shape is the cut material. The others are only seen: gear teeth, and the far walls of cuts.
    """
    solid, seen = drawn.outline, shapely.Polygon()
    if drawn.part.threaded:
        pieces = [_body_section(body, stretch, far_side, chord) for body in drawn.part.threaded]
        solid, seen = (shapely.union_all(each, grid_size=1e-8) for each in zip(*pieces, strict=True))
    elif teeth := drawn.toothing:
        inner, outer = sorted((teeth.tip_radius, teeth.gear.root_radius))
        seen = shapely.box(teeth.heights[0][0], inner, teeth.heights[0][1], outer)
        solid = solid.difference(seen)
    features = turned_in(drawn)[-1 if far_side else 1]
    solid = shapely.union_all([solid, *(each.box for each in features if isinstance(each.shape, Boss))])
    walls = [seen]
    for each in features:
        if not isinstance(each.shape, Boss):
            if each.shape.name not in ("flat", "hexagon"):
                walls.append(solid.intersection(each.box))
            solid = solid.difference(each.box)
    for hole in map(grease_section, () if far_side else drawn.part.grease_holes):
        walls.append(solid.intersection(hole))
        solid = solid.difference(hole)
    return within(solid, stretch), *(within(areas(each), stretch) for each in walls)


def _body_section(body: Threaded, stretch: Stretch, far_side: bool, chord: float) -> tuple[shapely.Geometry, ...]:
    thread = body.thread
    shift = thread.lead / 2 if far_side else 0.0
    solid = shapely.make_valid(shapely.Polygon(body.blank()[:, ::-1]))
    threaded = max(stretch[0] - body.z, body.span[0]), min(stretch[1] - body.z, body.span[1])
    if threaded[0] < threaded[1]:
        beyond = thread.crest_radius + thread.sense * thread.depth
        solid = solid.difference(beside_profile(thread, threaded, beyond, chord, shift, body.barrel_shape))
    seen: shapely.Geometry = shapely.Polygon()
    if body.gears:
        root = body.gears.gear.root_radius
        for span in body.gears.spans(body.length):
            solid = solid.union(shapely.box(span[0], body.back_radius, span[1], root))
            seen = seen.union(beside_profile(body.gears.thread, span, root, chord, shift))
        for bevel in (shapely.Polygon(each[:, ::-1]) for each in body.bevels()):
            solid, seen = solid.difference(bevel), seen.difference(bevel)
    return tuple(shapely.transform(areas(each), lambda points: points + (body.z, 0.0)) for each in (solid, seen))


def cross_section(drawn: DrawnPart, z: float, chord: float) -> shapely.Geometry:
    """The section across the axis at `z`, with a thread as a plain cylinder at its crest."""
    part = drawn.part
    pieces = [footprint(prism, chord) for prism in part.stock if prism.bottom < z < prism.top]
    shape = shapely.union_all([*pieces, *_turned_rings(drawn, z, chord)] if part.threaded else pieces)
    cuts = [footprint(cut.prism, chord) for cut in part.cuts if cut.bottom < z < cut.top]
    return shape.difference(shapely.union_all(cuts)) if cuts else shape


def _turned_rings(drawn: DrawnPart, z: float, chord: float) -> Iterator[shapely.Geometry]:
    teeth, ray = drawn.toothing, shapely.LineString([(z, -1), (z, 2 * drawn.largest_radius)])
    for stretch in shapely.get_parts(drawn.outline.intersection(ray)):
        _, inner, _, outer = stretch.bounds
        ring = _disc(outer).difference(_disc(inner))
        if teeth and any(low < z < high for low, high in teeth.heights):
            ring = ring.intersection(shapely.Polygon(polygon(teeth.gear.outline(teeth.phase), chord)))
        yield ring


def footprint(prism: Prism, chord: float) -> shapely.Geometry:
    outside, *holes = (polygon(loop, chord) for loop in prism.loops)
    return shapely.make_valid(shapely.Polygon(outside, holes))


def _disc(radius: float) -> shapely.Geometry:
    return shapely.Point(0, 0).buffer(radius, quad_segs=32)
