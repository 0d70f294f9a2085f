"""What coarse faceting round the axis explains of a mesh's deviation.

Bending each facet round the axis, by blending its corners in (r, angle, z), takes out just that.
"""

import numpy as np

from profilegen.checks.compare.frame import Frame, Winding, sector, within_half_turn
from profilegen.checks.compare.groups import Index, highest
from profilegen.checks.compare.surface import FacetPoints, Mask, Surface, extent, least
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUND_OFF

WIDEST_STEP = np.radians(46)
"""The widest facet that still draws a circle. Fewer than eight to a turn are flats."""

_PARALLEL = 0.002
"""The sine of the angle within which a facet runs along the axis."""

_IN_PLANE = 0.02
"""The sine of the angle within which an edge lies in a plane through the axis."""

_EXTREMES = (0.002, 0.998)
_SHORT = 0.1
"""The most of a pitch that a facet may cover and still only stand for its corners."""

_BY_CHANCE = 0.1
"""The share of an irregular mesh's facets that may happen to have an edge along the helix."""

_SAME_PLACE = 1e-3
"""The distance in the profile, in pitches, within which two corners lie on one helix."""


def corners_of(surface: Surface, triangles: Index, frame: Frame) -> Array:
    """Some triangles' corners as (r, angle, z), with angles unwrapped so that none jumps by 2π within a triangle."""
    numbers = surface.triangles.take(triangles, axis=0)
    if numbers.size > len(surface.vertices):
        corners = frame.cylindrical(surface.vertices).take(numbers, axis=0)
    else:
        corners = frame.cylindrical(surface.vertices.take(numbers.ravel(), axis=0)).reshape(-1, 3, 3)
    for other in (1, 2):
        corners[:, other, 1] = corners[:, 0, 1] + within_half_turn(corners[:, other, 1] - corners[:, 0, 1])
    return corners


def middles_of(corners: Array) -> Array:
    return np.asarray((corners[:, 0] + corners[:, 1] + corners[:, 2]) / 3)


def angular_step(corners: Array) -> float:
    """The angle about the axis that a mesh's widest facets span, ignoring wide ones on only one side, as on a flat."""
    widest = highest(sector(middles_of(corners[..., 1])), extent(corners[..., 1]))
    return min(float(np.quantile(widest[widest > 0], 0.25)), WIDEST_STEP) if (widest > 0).any() else 0.0


def sag(radius: float, step: float) -> float:
    return float(radius * (1 - np.cos(step / 2)))


def circumscribed(corners: Array, radius: float) -> float:
    """How far a mesh's corners would stand outside a circle of `radius`, if its facets were tangent to that circle."""
    widths = extent(corners[..., 1])
    return float(radius * (1 / np.cos(min(np.quantile(widths, 0.75), WIDEST_STEP) / 2) - 1))


def bent(surface: Surface, spots: FacetPoints, frame: Frame, step: float) -> Array:
    """Points on facets as (r, angle, z), with each flat facet bent into an arc round the axis.

    A facet much wider than the usual angular `step` is bent only in part.
    """
    corners = corners_of(surface, spots.triangles, frame)
    points = np.einsum("ij,ijk->ik", spots.weights, corners)
    widths = np.maximum(extent(corners[..., 1]), ROUND_OFF)
    wide = widths > min(1.5 * step, WIDEST_STEP)
    flat = frame.cylindrical(surface.samples(spots[wide]).points) - points[wide]
    flat[:, 1] = within_half_turn(flat[:, 1])
    points[wide] += flat * (1 - (step / widths[wide, None]) ** 2)
    return np.asarray(points)


def crossing_helix(corners: Array, axial: Array, winding: Winding, step: float) -> Mask:
    """A mask of the short facets that run round the axis and not along the helix, as in a scan or level rings.

    These cut across the profile's corners wherever they meet them, so only their vertices tell the shape.
    """
    section = winding.section(corners.reshape(-1, 3)).reshape(-1, 3, 2)
    edges = section - np.roll(section, 1, axis=1)
    on_helix = least(edges[..., 0] ** 2 + edges[..., 1] ** 2) < (_SAME_PLACE * winding.pitch) ** 2
    widths = extent(corners[..., 1])
    climb = min(abs(winding.starts) * step / (2 * np.pi), _SHORT)
    short = extent(section[..., 1]) < (_SHORT + climb) * winding.pitch
    # On a swept thread, a narrow land that a union cut is short too, but it is all that shows the tip.
    if on_helix.mean() > _BY_CHANCE:
        short &= off_lands(axial)
    if (short & on_helix).sum() < _BY_CHANCE * short.sum():
        on_helix[:] = False
    return np.asarray(short & ~on_helix & (widths <= 1.5 * step))


def chord_depth(corners: Array, axial: Array, pitch: float, step: float) -> float:
    """The depth by which vertices may lie inside the true thread after a boolean union of two coarse meshes.

    The union leaves them on the meshes' chords.

    It shows in the facets that run along the axis, by the `axial` part of their normals: uncut, their corners are
    all at one radius. A fault may do the same in one place, but not all round and all along.
    """
    middles, spread = middles_of(corners), extent(corners[..., 0])
    radius = float(middles[:, 0].max())
    cut = ~off_lands(axial) & (spread < sag(radius, min(2 * step, WIDEST_STEP)))
    cells = _levels(middles[:, 2], pitch) * 4 + sector(middles[:, 1], 4)
    deepest = highest(cells, spread * cut)
    deepest = deepest[np.isfinite(deepest)]
    # A scan's facets run along the axis only by chance.
    if cut.mean() < _BY_CHANCE / 2 or np.quantile(deepest, 0.25) <= 0.05 * sag(radius, step):
        return 0.0
    return 1.1 * max(float(np.median(deepest)), sag(radius, step))


def off_lands(axial: Array) -> Mask:
    """A mask of the facets that lie on no flat crest or root, judged by the `axial` component of their normals."""
    return np.asarray(np.abs(axial) >= _PARALLEL)


def on_lands(points: Array, axial: Array, pitch: float, depth: float, outer: bool) -> Array:
    """Mesh points (r, angle, z), with those on chords across a flat crest or root moved out to its true radius.

    A land is a flat crest or root, and `axial` is that part of each point's normal. The circle is that of the land's
    own outermost points, so a land that is off all round stays off. Flanks reach down to the inner land's chords.
    """
    r, levels = points[:, 0], _levels(points[:, 2], pitch)
    land = ~off_lands(axial) & ((r > np.quantile(r, _EXTREMES).mean()) == outer)
    circle = highest(levels, np.where(land, r, -np.inf))[levels]
    sunk = (land | (not outer)) & (r < circle) & (r > circle - depth)
    return np.column_stack([np.where(sunk, circle, r), points[:, 1:]])


def off_chords(outward: Array, cells: Index, depth: float) -> Array:
    """A mesh's `outward` deviations from the profile, less the dips that its flat facets cause on a curve.

    A point that is sunk by less than `depth` is raised to the outermost of its cell, but not above 0.
    """
    best = np.minimum(highest(cells, outward)[cells], 0)
    return np.asarray(np.where((outward < best) & (outward > best - depth), best, outward))


def chord_cells(section: Array, along: Array, axial: Array, pitch: float) -> Index:
    """A group number for each point, shared by those at about one height and radius on one flank, crest or root."""
    low, high = np.quantile(section[:, 0], _EXTREMES)
    rings = np.clip((section[:, 0] - low) / (high - low) * 8, 0, 7).astype(np.intp)
    facing = np.where(off_lands(axial), 1 + (axial > 0), 0)
    return np.asarray((_levels(along, pitch) * 8 + rings) * 3 + facing)


def on_section_edges(surface: Surface, triangles: Index, frame: Frame, count: int) -> FacetPoints | None:
    """Points spread over a mesh's edges that lie in a plane through the axis, or None if there are too few.

    Those are the sections that a ridge was swept through. They have no chord's error, wherever they were cut.
    """
    corners = corners_of(surface, triangles, frame)
    lengths = _section_lengths(corners)
    if lengths.sum() <= _BY_CHANCE * extent(corners[..., 0]).sum():
        return None
    drawn = FacetPoints.drawn(lengths.ravel(), count).triangles
    share = np.random.default_rng(0).random((count, 1))
    return FacetPoints(triangles[drawn // 3], share * np.eye(3)[drawn % 3] + (1 - share) * np.eye(3)[(drawn + 1) % 3])


def section_middles(surface: Surface, triangles: Index, frame: Frame) -> FacetPoints:
    """The midpoints of those edges of a mesh's `triangles` that lie in a plane through the thread's axis."""
    corners = corners_of(surface, triangles, frame)
    # Two facets share each edge, and run along it opposite ways.
    rising = np.roll(corners[..., 2], -1, axis=1) > corners[..., 2]
    own, edge = np.nonzero(_section_lengths(corners) * rising)
    return FacetPoints(triangles[own], (np.eye(3)[edge] + np.eye(3)[(edge + 1) % 3]) / 2)


def _section_lengths(corners: Array) -> Array:
    """The length of each triangle's three edges, or 0 for one that is in no plane through the axis."""
    edges = np.roll(corners, -1, axis=1) - corners
    lengths = np.hypot(edges[..., 0], edges[..., 2])
    return np.asarray(lengths * (np.abs(edges[..., 1]) * corners[..., 0] < _IN_PLANE * lengths))


def _levels(z: Array, pitch: float) -> Index:
    count = int(np.clip(np.ptp(z) / pitch, 1, 12))
    return np.asarray((z - z.min()) / (np.ptp(z) + ROUND_OFF) * count, np.intp)
