"""Tests of which surfaces a radial probe can reach, to leave out bores, sockets, outsides and buried faces."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from profilegen.checks.compare.facets import corners_of
from profilegen.checks.compare.frame import Band, Frame, cartesian, within_half_turn
from profilegen.checks.compare.groups import Index
from profilegen.checks.compare.surface import Mask, Samples, Surface, extent, least, most
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import NOT_ZERO, ROUND_OFF

_SECTORS = 96
_RAYS_AT_ONCE = 10_000
_COVER = 0.02
"""How many thread depths in front of a point a face must be to hide it, and not be its own face."""

_ASIDE = (0.003, 0.0001)
"""How many pitches beside a point its two rays pass, round the axis and along it, to miss seams between bodies."""


def area_within(surface: Surface, frame: Frame, band: Band, span: Band = (-np.inf, np.inf)) -> Array:
    """About how much of each triangle's area lies within a band of radii, and 0 where none does."""
    vertices = frame.cylindrical(surface.vertices)
    corners = vertices.take(surface.triangles, axis=0)
    turns = most(np.abs(within_half_turn(corners[..., 1] - np.roll(corners[..., 1], 1, axis=1))))
    inner = least(corners[..., 0]) * np.where(turns < 2 * np.pi / 3, np.cos(turns / 2), 0)
    outer, z = most(corners[..., 0]), corners[..., 2]
    near = (outer >= band[0]) & (inner <= band[1]) & (most(z) >= span[0]) & (least(z) <= span[1])
    share = np.minimum(1, (band[1] - band[0]) / np.maximum(outer - inner, ROUND_OFF))
    return np.asarray(near * share * (np.maximum(surface.areas, ROUND_OFF) if surface.cloud else surface.areas))


def pierced(across: Array, up: Array, ahead: Array) -> tuple[Mask, Array, Array]:
    """A mask of the triangles that a line passes through, the distance to each hit, and which way each faces.

    The last is 1 if the triangle's corners run counter-clockwise in the plane (`across`, `up`), and otherwise -1.

    Each argument has a row for each corner. The line is at `across` = `up` = 0.
    """
    weights = across[[1, 2, 0]] * up[[2, 0, 1]] - across[[2, 0, 1]] * up[[1, 2, 0]]
    total = weights.sum(axis=0)
    through = (weights * total >= 0).all(axis=0) & (np.abs(total) > NOT_ZERO)
    return through, (weights * ahead).sum(axis=0)[through] / total[through], np.sign(total[through])


class RadialRays:
    """A ray caster that tells which points of a thread are hidden behind other faces, looking square to the axis.

    Nothing beyond the radius `start` is in the way.
    """

    def __init__(
        self, surface: Surface, triangles: Index, frame: Frame, sense: int, start: float, pitch: float
    ) -> None:
        self._frame, self._sense, self._start, self._pitch = frame, sense, start, pitch
        corners = corners_of(surface, triangles, frame)
        self._corners = cartesian(frame.cylindrical(surface.vertices)).T.take(surface.triangles[triangles].T, axis=1)
        self._shells = surface.shells[triangles]
        angles, z = corners[..., 1], corners[..., 2]
        self._bottom = float(z.min())
        self._height = max(float(np.quantile(extent(z), 0.5)), pitch / 32, float(np.ptp(z)) / 20_000)
        first, last = self._sector(least(angles)), self._sector(most(angles))
        sectors = np.where(extent(angles) > np.pi, _SECTORS, last - first + 1)
        self._heights = least(z), most(z)
        lowest, highest = map(self._level, self._heights)
        owner, nth = _expanded(sectors * (highest - lowest + 1))
        cells = (lowest[owner] + nth // sectors[owner]) * _SECTORS + (first[owner] + nth % sectors[owner]) % _SECTORS
        order = np.argsort(cells)
        self._cells, self._owners = cells[order], owner[order]

    def hidden(self, samples: Samples, shells: Index, depth: float, margins: Array | float) -> Mask:
        """A mask of the sample points that a radial ray cannot see, since another face covers them.

        A point also counts as hidden if it lies within its margin of another body.
        """
        local = self._frame.local(samples)
        # A wall between two bodies runs along the ray, and is buried right up to its edge.
        points, cover = local.points, _COVER * depth * np.abs(local.normals[:, 0])
        height, hidden = self._sense * points[:, 0], np.ones(len(points), bool)
        aside = self._pitch * np.array([0, _ASIDE[0] / self._start, _ASIDE[1]])
        for direction in (1, -1):
            left = np.flatnonzero(hidden)
            hidden[left] = self._front(points[left] + direction * aside, None) > height[left] + cover[left]
        margins = np.broadcast_to(margins, height.shape)
        for direction in (0, 1, -1) if self._shells.min() < self._shells.max() else ():
            left = np.flatnonzero(~hidden & (margins > 0))
            beside = points[left] + margins[left, None] * (0, 0, direction)
            hidden[left] = self._front(beside, shells[left]) > height[left] - margins[left]
        return hidden

    def _front(self, points: Array, ignored: Index | None) -> Array:
        """The radius at which a radial ray towards each point first meets the mesh, negated for a nut.

        It is -inf if the ray meets nothing. `ignored` gives, for each point, a shell of the mesh that does not count.
        """
        front, cosines, sines = np.full(len(points), -np.inf), np.cos(points[:, 1]), np.sin(points[:, 1])
        for rays, triangles in self._pairs(points):
            if ignored is not None:
                other = self._shells[triangles] != ignored[rays]
                rays, triangles = rays[other], triangles[other]
            x, y, z = self._corners.take(triangles, axis=2)
            cos, sin = cosines[rays], sines[rays]
            through, radius, _ = pierced(y * cos - x * sin, z - points[rays, 2], x * cos + y * sin)
            met = (radius > 0) & (self._sense * (self._start - radius) > 0)
            np.maximum.at(front, rays[through][met], self._sense * radius[met])
        return front

    def _pairs(self, points: Array) -> Iterator[tuple[Index, Index]]:
        for first in range(0, len(points), _RAYS_AT_ONCE):
            some = points[first : first + _RAYS_AT_ONCE]
            cells = self._level(some[:, 2]) * _SECTORS + self._sector(some[:, 1]) % _SECTORS
            start, end = np.searchsorted(self._cells, cells), np.searchsorted(self._cells, cells, "right")
            ray, nth = _expanded(end - start)
            triangles, z = self._owners[start[ray] + nth], some[:, 2][ray]
            level = (self._heights[0][triangles] <= z) & (z <= self._heights[1][triangles])
            yield first + ray[level], triangles[level]

    def _sector(self, angle: Array) -> Index:
        return np.floor(angle / (2 * np.pi) * _SECTORS).astype(np.intp)

    def _level(self, z: Array) -> Index:
        return np.floor((z - self._bottom) / self._height).astype(np.intp)


class CloudCover:
    """A filter that finds the points of a scan that lie under the thread's surface, such as on a bore.

    The thread's own points are those on the crest's side of the radius `floor`.
    """

    def __init__(self, cloud: Array, frame: Frame, sense: int, floor: float) -> None:
        self._frame, self._sense, self._floor = frame, sense, floor
        points = frame.cylindrical(cloud)
        over = self._on_floor(points[sense * (points[:, 0] - floor) > 0])
        self._tree = cKDTree(over)
        # Wide enough for the thinnest patch of the scan.
        self._reach = float(np.quantile(self._tree.query(over[:2000], [12])[0], 0.99))

    def hidden(self, samples: Samples) -> Mask:
        points = self._frame.cylindrical(samples.points)
        hidden = self._sense * (points[:, 0] - self._floor) < 0
        hidden[hidden] = np.isfinite(
            self._tree.query(self._on_floor(points[hidden]), distance_upper_bound=self._reach)[0]
        )
        return hidden

    def _on_floor(self, points: Array) -> Array:
        return cartesian(points * (0, 1, 1) + (self._floor, 0, 0))


def _expanded(counts: Index) -> tuple[Index, Index]:
    """Each index i repeated `counts[i]` times, and a second array that numbers those repeats from 0."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
