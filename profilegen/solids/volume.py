"""The exact volume of a part, to hold its solid against."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from shapely import Polygon, get_parts, union_all

from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.numerics import Array, between, cosine_steps, repeated
from profilegen.geometry.outline import polygon
from profilegen.geometry.segment import chord_starts
from profilegen.memo import memoized
from profilegen.model.parts.features import GreaseHole, MilledKeyway, Prism
from profilegen.model.parts.part import Part, Plate, Threaded

_ARC_ERROR = 1e-8
"""The distance between an arc and its chords, over the size of the part."""


def exact_volume(part: Part) -> float:
    """A part's volume in mm³, to about a millionth."""
    volume = sum((_corners_left(cut) for cut in part.cuts if isinstance(cut, MilledKeyway)), 0.0)
    if part.plate:
        return volume + _stacked_volume(tuple(part.stock), tuple(cut.prism for cut in part.cuts))
    for body in part.threaded:
        volume += _helical_volume(body) if body.thread.starts else _ring_volume(body)
        volume += _teeth_volume(body, body.gears) if body.gears else 0.0
        volume -= _cut_from_turned(body, [cut.prism for cut in part.cuts_in(body)])
        volume -= _drilled_volume(body, body.grease_hole) if body.grease_hole else 0.0
    return volume


def _drilled_volume(body: Threaded, hole: GreaseHole) -> float:
    """The volume that a grease hole takes from a nut's wall and from its teeth."""
    thread, turns = body.thread, (np.arange(400) + 0.5) / 400 * np.pi - np.pi / 2

    def inside(cylinder: float, radius: float) -> float:
        """The volume of a radial hole of this `radius`, from the part's axis out to the radius `cylinder`."""
        lengths = np.sqrt(cylinder**2 - (radius * np.sin(turns)) ** 2)
        return float(2 * np.pi * radius**2 * np.mean(lengths * np.cos(turns) ** 2))

    in_well = hole.z > body.length
    bore = body.upper[-1].radius if in_well else thread.root_radius
    volume = inside(body.back_radius, hole.radius) - inside(bore, hole.radius)
    if hole.thread:
        volume += inside(body.back_radius, hole.port_radius) - inside(body.back_radius, hole.radius)
        volume -= np.pi * (hole.port_radius**2 - hole.radius**2) * hole.port_floor
    if in_well:
        return volume
    edges = between(thread.crest_radius, thread.root_radius, cosine_steps(200))
    r, aside, half = (
        (edges[1:] + edges[:-1]) / 2,
        hole.radius * np.sin(turns)[:, None],
        hole.radius * np.cos(turns)[:, None],
    )
    start, thick = (
        thread.rise * (hole.angle + np.arcsin(aside / r)) - thread.lower.half_thickness(r),
        thread.thickness(r),
    )
    below, above = (_tooth_below(hole.z + way * half - start, thick, thread.pitch) for way in (-1, 1))
    arcs = np.pi * half / np.sqrt(1 - (aside / r) ** 2)
    return volume + float(((above - below) * arcs).mean(axis=0) @ np.diff(edges))


def _tooth_below(z: Array, thick: Array, pitch: float) -> Array:
    """The axial length that lies within teeth, between the start of one tooth and the height `z` above it.

    The teeth have the thickness `thick`, and repeat at every `pitch`.
    """
    return np.asarray(z // pitch * thick + np.minimum(z % pitch, thick))


def _corners_left(keyway: MilledKeyway) -> float:
    """The volume of material that a keyway's round end leaves uncut, compared with a square end."""
    nodes, weights = np.polynomial.legendre.leggauss(16)
    angles, half = np.pi / 2 * nodes, keyway.width / 2
    heights = np.sqrt(keyway.shaft_radius**2 - (half * np.sin(angles)) ** 2) - keyway.inner
    return float(np.pi / 2 * weights @ (heights * half**2 * (1 - np.cos(angles)) * np.cos(angles)))


def _sections(prisms: Sequence[Prism], size: float) -> Callable[[float], Polygon]:
    """A function that gives the prisms' joint cross-section at a height. `size` scales the fineness of their arcs."""
    outlines = [[polygon(loop, _ARC_ERROR * size) for loop in prism.loops] for prism in prisms]
    sections = [Polygon(outer, holes) for outer, *holes in outlines]
    return lambda z: union_all(
        [area for area, each in zip(sections, prisms, strict=True) if each.bottom < z < each.top]
    )


@memoized(32)
def _stacked_volume(stock: tuple[Prism, ...], cuts: tuple[Prism, ...]) -> float:
    """The volume of some prisms less others, layer by layer."""
    size = min(np.ptp(polygon(loop, 1.0)[:, 0]) for prism in stock for loop in prism.loops)
    filled, emptied = _sections(stock, size), _sections(cuts, size)
    levels = sorted({z for prism in (*stock, *cuts) for z in (prism.bottom, prism.top)})
    return float(sum((b - a) * filled((a + b) / 2).difference(emptied((a + b) / 2)).area for a, b in pairwise(levels)))


def _cut_from_turned(body: Threaded, cuts: Sequence[Prism]) -> float:
    """The volume that keyways, flats, holes and marks take. They lie in the turned stretches, never in the thread."""
    if not cuts:
        return 0.0
    size, (bottom, top), outline = body.thread.minor_diameter, body.extent, body.back()
    emptied = _sections(cuts, size)
    # The root stands in for the thread.
    root, (low, high) = body.thread.root_radius, body.span
    walls = [*pairwise(outline), ((root, low), (root, high))]

    def area(z: float) -> float:
        crossing = [(a, b) for a, b in walls if min(a[1], b[1]) < z < max(a[1], b[1])]
        inner, outer = sorted(a[0] + (b[0] - a[0]) * (z - a[1]) / (b[1] - a[1]) for a, b in crossing)
        taken = emptied(z)
        if taken.is_empty:
            return 0.0
        return float(taken.intersection(_sections([Plate.ring(inner, outer, 1.0).prism], size)(0.5)).area)

    levels = {z for _, z in outline} | {z for cut in cuts for z in (cut.bottom, cut.top) if bottom < z < top}
    cones = [sorted((a[1], b[1])) for a, b in walls if a[0] != b[0] and a[1] != b[1]]
    volume = 0.0
    for a, b in pairwise(sorted(levels)):
        on_cone = any(start < (a + b) / 2 < end for start, end in cones)
        nodes, weights = np.polynomial.legendre.leggauss(6 if on_cone else 1)
        volume += (b - a) / 2 * sum(w * area((a + b + (b - a) * x) / 2) for x, w in zip(nodes, weights, strict=True))
    return volume


def _teeth_volume(body: Threaded, ends: GearEnds) -> float:
    """The volume of a roller's two gears outside its neck's radius, less the thread groove cut through them."""
    gear, thread = ends.gear, ends.thread
    volume = 2 * ends.width * np.pi * (gear.root_radius**2 - body.neck_radius**2)
    x, y = gear.flank(np.linspace(0, 1, 2001)).T
    across = 2 * np.pi / gear.teeth * np.arange(gear.teeth)[:, None, None] + ends.phase
    for inner, outer in ((gear.root_radius, thread.root_radius), (thread.root_radius, thread.crest_radius)):
        edges = between(inner, outer, cosine_steps(600))
        r = (edges[1:] + edges[:-1]) / 2
        half = np.interp(r, np.hypot(x, y), np.arctan2(y, x))
        lower = thread.lower.half_thickness(r)
        thick = thread.thickness(r) if outer > thread.root_radius else np.full_like(r, thread.pitch)
        start = thread.rise * (across + half * (np.arange(-23, 24, 2) / 24)[:, None]) - lower
        bevel = np.maximum(r - body.bevel, 0.0) if body.bevel else 0.0
        for bottom, top in ends.spans(body.length):
            span = np.minimum(bottom + bevel, top), top
            below = [_tooth_below(z - start, thick, thread.pitch) for z in span]
            volume += float(((below[1] - below[0]).mean(axis=1) * 2 * half * r * np.diff(edges)).sum())
    return volume


def _helical_volume(body: Threaded) -> float:
    """The volume of a helical body, in which each radius is filled for its share of the pitch."""
    thread, rims = body.thread, np.array([[body.rim(top=False)], [body.rim(top=True)]])
    nodes, weights = np.polynomial.legendre.leggauss(4)

    def within(radius: Array) -> Array:
        """The volume inside the cylinder of each radius, trimmed by the end faces, the chamfers and the barrel."""
        reach = body.chamfer_reach(np.maximum(thread.sense * (radius - body.barrel - rims), 0.0))
        cones = (rims**2 * reach + thread.sense * rims * reach**2 + reach**3 / 3).sum(axis=0)
        low, high = body.span[0] + reach[0], body.span[1] - reach[1]
        lowered = radius - body.drop(low + (high - low) * (nodes[:, None] + 1) / 2)
        volume: Array = np.pi * (cones + (high - low) / 2 * (weights @ lowered**2))
        return volume

    u = ((np.arange(256)[:, None] + (nodes + 1) / 2) / 256).ravel()
    weight = np.tile(weights, 256) / 512
    swept = sum(float(within(s(u)[:, 0]) * s(u, 1)[:, 1] @ weight) for s in thread.segments) / thread.pitch
    turned = sum(np.pi * (a[0] ** 2 + a[0] * b[0] + b[0] ** 2) / 3 * (b[1] - a[1]) for a, b in pairwise(body.back()))
    return float(thread.sense * (swept + turned))


def _ring_volume(body: Threaded) -> float:
    thread, blank = body.thread, body.blank()
    one = chord_starts(thread.segments, 10 * _ARC_ERROR * thread.root_radius)
    wall = repeated(one, thread.pitch, range(-2, int(body.length / thread.pitch) + 3))
    if barrel := body.barrel_shape:
        wall = barrel.lowered_outline(wall, 10 * _ARC_ERROR * thread.root_radius)
    far = blank[:, 0].max() + 1 if thread.internal else -1.0
    low, high = min(blank[:, 1].min(), wall[0, 1]) - 1, max(blank[:, 1].max(), wall[-1, 1]) + 1
    material = Polygon([(far, low), (wall[0, 0], low), *wall, (wall[-1, 0], high), (far, high)])
    section = max(get_parts(material.intersection(Polygon(blank))), key=lambda piece: piece.area)
    return float(2 * np.pi * section.centroid.x * section.area)
