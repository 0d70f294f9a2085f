"""The sampling of one stretch of thread: on its outer surface, between its ends, and about its own axis."""

from dataclasses import dataclass

import numpy as np

from profilegen.checks.compare import facets
from profilegen.checks.compare.alignment import own_axis
from profilegen.checks.compare.ends import full_thread
from profilegen.checks.compare.frame import Frame, within
from profilegen.checks.compare.groups import Index
from profilegen.checks.compare.own_profile import OwnProfile
from profilegen.checks.compare.radial_rays import CloudCover, RadialRays, area_within
from profilegen.checks.compare.surface import FacetPoints, Mask, Surface
from profilegen.checks.compare.thread_search import FoundThread
from profilegen.geometry.numerics import Array

_FIT = 9_000
_SPREAD = 30_000
_MOST_TRUE_POINTS = 60_000

_REACH = 2
"""How many thread depths below the root and above the crest a surface is still measured."""

_ON_PROFILE = 0.02
"""The share of the least departure that marks an end, within which even a buried point is harmless."""

_NO_THREAD = 0.2
"""The usual distance from the traced profile, in thread depths, at which a surface is not a thread after all."""


@dataclass(frozen=True)
class Probed:
    """Points (r, angle, z) on a measured mesh, with how far each lies outside the part's measured profile."""

    spots: FacetPoints
    points: Array
    offsets: Array

    def __getitem__(self, which: Mask | Index) -> "Probed":
        return Probed(self.spots[which], self.points[which], self.offsets[which])

    def __add__(self, other: "Probed") -> "Probed":
        return Probed(self.spots + other.spots, np.r_[self.points, other.points], np.r_[self.offsets, other.offsets])


def _cloud_floor(cloud: Array, found: FoundThread, sense: int) -> float:
    """The radius just under the thread's root in a point cloud, beyond which the cloud has hardly any points.

    A cloud's normals are too blurred to show it.
    """
    r, _, z = found.frame.cylindrical(cloud).T
    middle = np.abs(z - sum(found.span) / 2) < 0.3 * (found.span[1] - found.span[0])
    step = found.depth / 20
    counts = np.histogram(sense * (found.radius - r[middle]) / step, np.arange(23))[0]
    empty = np.flatnonzero(counts < 0.1 * np.median(counts[:5]))
    return float(found.radius - sense * step * (empty[0] + 1 if len(empty) else len(counts)))


class Probe:
    """A sampler of surface points on one stretch of a measured thread.

    `frame`, `winding` and `span` start as the search found them, and `full_thread` makes them exact.
    `step` is a mesh's angle between facets. `whole` is false if the ends left no full thread, and the middle was taken.
    """

    def __init__(self, surface: Surface, found: FoundThread, sense: int, tolerance: float) -> None:
        self.surface, self.frame, self.winding, self.span = surface, found.frame, found.winding, found.span
        self._sense, self._tolerance, self._depth, pitch = sense, tolerance, found.depth, found.winding.pitch
        self._band = (
            max(found.radii[0] - _REACH * found.depth, 0.3 * found.radius),
            found.radii[1] + _REACH * found.depth,
        )
        self._near = (found.radii[0] - 0.6 * found.depth, found.radii[1] + 0.6 * found.depth)
        around = (self.span[0] - pitch, self.span[1] + pitch)
        self._triangles = np.flatnonzero(area_within(surface, self.frame, self._band, around))
        self._share = area_within(surface, self.frame, self._near, self.span)
        self._cover: RadialRays | CloudCover
        if surface.cloud:
            cloud = surface.vertices[self._triangles]
            self._cover = CloudCover(cloud, self.frame, sense, _cloud_floor(cloud, found, sense))
        else:
            self._cover = RadialRays(surface, self._triangles, self.frame, sense, self._band[sense > 0], pitch)
        self._drilled = np.zeros(len(surface.triangles), bool) if found.drilled is None else found.drilled
        self._profile: OwnProfile | None = None
        self._vertices_only = np.zeros(len(surface.triangles), bool)
        self.step = self._margin = 0.0
        self.whole = True

    def full_thread(self, geared: float) -> tuple[Probed, Probed] | None:
        """The measured points on the fully formed thread and those on its ends, or None if the surface is no thread."""
        stretch, spare = self.span, min(geared + 0.5 * self.winding.pitch, 0.3 * (self.span[1] - self.span[0]))
        self.span = (stretch[0] + spare, stretch[1] - spare)
        self._classify_facets()
        # Whole facets at first: vertices alone may stand at so few radii that any pitch near by fits them.
        spots = FacetPoints.drawn(self._share, _FIT)
        placed = self._true_points(spots)
        found = np.isfinite(placed[:, 0])
        if not self._fit(spots, placed, found & ~self._hidden(spots)):
            return None
        self._classify_facets()
        self._margin = self._facet_error(spots[found], placed[found])
        if self._vertices_only.any():
            spots = self._spread(_FIT)
            self._fit(spots, self._true_points(spots), ~self._hidden(spots))
        spots = self._everywhere()
        placed = self._true_points(spots)
        probed, kept = self._probed(spots, placed)
        assert self._profile
        depth, z = self._profile.depth, probed.points[:, 2]
        if not kept.any() or np.median(np.abs(probed.offsets[kept])) > 2 * _NO_THREAD * depth:
            return None
        inner = self.span
        self.span = full_thread(
            z[kept], np.abs(probed.offsets[kept]), stretch, self.winding, depth, self._floor, geared
        )
        if self.span[1] - self.span[0] < self.winding.pitch / 8:
            self.span = inner
            self.whole = False
        if not self._fit(spots, placed, kept):
            return None
        probed = self._offsets(spots[kept], placed[kept])
        full = self._between_ends(probed.points)
        if not full.any() or np.median(np.abs(probed.offsets[full])) >= _NO_THREAD * depth:
            return None
        return probed[full], probed[~full]

    def closer(self, triangles: Index) -> Probed:
        """More measured points on some triangles of a thread, taken to find the peak of a deviation."""
        triangles = triangles[~self._vertices_only[triangles]]
        spots = FacetPoints.within(np.repeat(triangles, 0 if self.surface.cloud else 60))
        return self._on_full_thread(spots)

    def sections(self) -> tuple[Probed, Probed] | None:
        """Two sets of points on those edges of a thread's mesh that lie in planes through the axis.

        The first is spread along such edges of the flanks. The second holds the edges' midpoints.

        Those edges are the axial sections through which the thread was swept.

        None if it has no such sections.
        """
        triangles = self._triangles[self._share[self._triangles] > 0]
        flanks = triangles[facets.off_lands(self.surface.normals[triangles] @ self.frame.axes[2])]
        if not (spread := facets.on_section_edges(self.surface, flanks, self.frame, _FIT)):
            return None
        middles = facets.section_middles(self.surface, triangles, self.frame)
        return self._on_full_thread(spread), self._on_full_thread(middles)

    def flat_facets(self) -> Array:
        """Sample points (r, angle, z) on the visible triangles of a thread's mesh.

        They lie on the flat triangles themselves, and are not moved onto the curved surface that the mesh stands for.
        """
        spots = FacetPoints.drawn(self._share, _FIT)
        points = self.frame.cylindrical(self.surface.samples(spots).points)
        return np.asarray(
            points[self._between_ends(points) & within(points[:, 0], self._near) & ~self._hidden(spots, self._margin)]
        )

    def chord_depth(self) -> float:
        if not self.surface.faceted:
            return 0.0
        corners = facets.corners_of(self.surface, self._triangles, self.frame)
        middles = facets.middles_of(corners)
        own = self._between_ends(middles) & within(middles[:, 0], self._near) & ~self._drilled[self._triangles]
        # Level rings cut the profile's corners with facets that may look like chords.
        if not own.any() or self._vertices_only[self._triangles[own]].mean() > 0.5:
            return 0.0
        axial = self.surface.normals[self._triangles[own]] @ self.frame.axes[2]
        return facets.chord_depth(corners[own], axial, self.winding.pitch, self.step)

    def circumscribed(self, radius: float) -> float:
        corners = facets.corners_of(self.surface, np.unique(self._spread(1000).triangles), self.frame)
        return facets.circumscribed(corners, radius)

    def axial_normals(self, probed: Probed) -> Array:
        return np.asarray(self.surface.normals[probed.spots.triangles] @ self.frame.axes[2])

    def only_samples(self, probed: Probed) -> bool:
        """Whether the points merely sample the surface, as a scan's do, and so may miss its corners."""
        return self.surface.cloud or bool(self._vertices_only[probed.spots.triangles].mean() > 0.1)

    def without_chords(self, probed: Probed, chords: float) -> Array:
        """Sampled points (r, angle, z) of a thread's mesh, corrected for its flat facets to lie on the true shape.

        This is for a mesh that was made by a boolean union.
        """
        flank = facets.off_lands(self.axial_normals(probed))
        triangles = np.unique(probed.spots.triangles[flank])
        if spots := facets.on_section_edges(self.surface, triangles, self.frame, int(flank.sum())):
            probed = probed[~flank] + self._offsets(spots, self._true_points(spots))
        points, axial = probed.points, self.axial_normals(probed)
        for outer in (False, True):
            points = facets.on_lands(points, axial, self.winding.pitch, chords, outer)
        return points

    def misses_faces(self) -> bool:
        if self.surface.unread is None:
            return False
        points = self.frame.cylindrical(self.surface.unread)
        return bool((self._between_ends(points) & within(points[:, 0], self._near)).any())

    @property
    def _floor(self) -> float:
        return min(0.3 * self._tolerance, 0.02 * self._depth)

    def _classify_facets(self) -> None:
        if self.surface.cloud:
            return
        corners = facets.corners_of(self.surface, self._triangles, self.frame)
        middles = facets.middles_of(corners)
        typical = self._between_ends(middles) & within(corners[:, 0, 0], self._near)
        self.step = facets.angular_step(corners[typical if typical.any() else slice(None)])
        if self.surface.faceted:
            axial = self.surface.normals[self._triangles] @ self.frame.axes[2]
            self._vertices_only[self._triangles] = facets.crossing_helix(corners, axial, self.winding, self.step)

    def _facet_error(self, spots: FacetPoints, placed: Array) -> float:
        """How far the triangles may lie from the surface that they stand for."""
        if self.surface.faceted:
            return min(1.5 * facets.sag(self._near[1], self.step), 0.3 * self._depth)
        flat = self.surface.samples(spots)
        gaps = np.abs(((placed - flat.points) * flat.normals).sum(axis=1)) * self.frame.scale
        return 1.5 * float(np.quantile(gaps, 0.99))

    def _spread(self, count: int) -> FacetPoints:
        """Sample points, `count` in all, spread evenly over a meshed thread.

        A point on a facet that cuts across the helix is moved to a vertex of that facet.
        """
        spots = FacetPoints.drawn(self._share, count)
        crossing_helix = self._vertices_only[spots.triangles]
        spots.weights[crossing_helix] = np.eye(3)[spots.weights[crossing_helix].argmax(axis=1)]
        return spots

    def _everywhere(self) -> FacetPoints:
        """Points spread evenly over the thread, followed by one at every vertex and on every facet, however small."""
        if self.surface.cloud:
            return self.surface.corners(self._triangles)
        counted = self._triangles[~self._vertices_only[self._triangles]]
        spots = self.surface.corners(self._triangles) + FacetPoints(counted, np.full((len(counted), 3), 1 / 3))
        if self.surface.true_points and len(spots) > _MOST_TRUE_POINTS:
            spots = self.surface.corners(self._triangles)
        return self._spread(_SPREAD) + spots

    def _true_points(self, spots: FacetPoints) -> Array:
        return self.surface.true_points(spots) if self.surface.true_points else self.surface.samples(spots).points

    def _points(self, spots: FacetPoints, placed: Array, frame: Frame) -> Array:
        return facets.bent(self.surface, spots, frame, self.step) if self.surface.faceted else frame.cylindrical(placed)

    def _hidden(self, spots: FacetPoints, margins: Array | float = 0.0) -> Mask:
        samples, drilled = self.surface.samples(spots), self._drilled[spots.triangles]
        if isinstance(self._cover, CloudCover):
            return drilled | self._cover.hidden(samples)
        return drilled | self._cover.hidden(samples, self.surface.shells[spots.triangles], self._depth, margins)

    def _fit(self, spots: FacetPoints, placed: Array, kept: Mask) -> bool:
        points = self.frame.cylindrical(placed)
        chosen = np.flatnonzero(kept & self._between_ends(points) & within(points[:, 0], self._near))
        if len(chosen) < 100:
            return False
        spots, placed = spots[chosen[:_FIT]], placed[chosen[:_FIT]]
        fitted = own_axis(lambda frame: self._points(spots, placed, frame), self.frame, self.winding)
        if fitted:
            self.frame, self.winding, self._profile = fitted
        return bool(fitted)

    def _offsets(self, spots: FacetPoints, placed: Array) -> Probed:
        assert self._profile
        points = self._points(spots, placed, self.frame)
        return Probed(spots, points, self._profile.offsets(self.winding.section(points))[0])

    def _probed(self, spots: FacetPoints, placed: Array) -> tuple[Probed, Mask]:
        """Sample points with their distances from the measured profile, and a mask of those that are not hidden.

        Only those that stray need a ray to tell.
        """
        kept = np.isfinite(placed[:, 0])
        probed = self._offsets(spots, np.where(kept[:, None], placed, self.frame.origin))
        kept &= within(probed.points[:, 0], self._band)
        strays = np.flatnonzero(kept & (np.abs(probed.offsets) > _ON_PROFILE * self._floor))
        # What stands proud of the profile cannot be buried, however near it is to another body.
        sunk = self._sense * probed.offsets[strays] < 0
        kept[strays] = ~self._hidden(spots[strays], np.where(sunk, self._margin, 0.0))
        return probed, kept

    def _on_full_thread(self, spots: FacetPoints) -> Probed:
        probed, kept = self._probed(spots, self._true_points(spots))
        return probed[kept & self._between_ends(probed.points)]

    def _between_ends(self, points: Array) -> Mask:
        return within(points[:, 2], self.span)
