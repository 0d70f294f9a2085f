"""Distances in a plane, from many points to one chain of chords."""

import numpy as np
from scipy.spatial import cKDTree

from profilegen.geometry.numerics import Array, interpolated
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUND_OFF

_FEW_CHORDS = 24
_PIECES = 3000
_NEIGHBOURS = 3, 12, 48, 384
_FAR_OFF = 8
"""The distance, in chord lengths, from which the wrong chord gives the right answer to two parts in a thousand."""

_FACING = 1e-6
"""The bias towards the chord that faces a point, which tells its side where two are equally near at a corner."""


class Polyline:
    """A chain of straight lines in a plane to measure distances from, which are positive on its right."""

    def __init__(self, points: Array) -> None:
        points = points[np.r_[True, np.hypot(*np.diff(points, axis=0).T) > ROUND_OFF]]
        self._tree = None
        if len(points) > _FEW_CHORDS:
            length = np.hypot(*np.diff(points, axis=0).T)
            pieces = np.ceil(_PIECES * length / length.sum()).astype(int)
            stops = np.r_[0.0, np.cumsum(np.repeat(1 / pieces, pieces))]
            points = interpolated(stops, np.arange(len(points), dtype=float), points)
            self._tree = cKDTree((points[1:] + points[:-1]) / 2)
        self._starts, self._chords = points[:-1].T.copy(), np.diff(points, axis=0).T.copy()
        self._lengths = np.hypot(*self._chords)

    def offsets(self, points: Array) -> tuple[Array, Array]:
        """Each point's signed distance from the polyline, and the unit normal of the chord nearest to it."""
        if self._tree is None:
            return self._among(points, np.arange(len(self._lengths))[None])
        distance, normal = np.empty(len(points)), np.empty((len(points), 2))
        unsure = np.arange(len(points))
        for count in _NEIGHBOURS:
            middles, near = self._tree.query(points[unsure], k=count)
            distance[unsure], normal[unsure] = self._among(points[unsure], near)
            # A long chord may be nearer, though its middle is further off than those of many short ones.
            found, longest = np.abs(distance[unsure]), self._lengths.max()
            in_doubt = (found > NEGLIGIBLE) & (found < _FAR_OFF * longest)
            unsure = unsure[in_doubt & (middles[:, -1] < np.hypot(found, longest / 2))]
        return distance, normal

    def _among(self, points: Array, near: np.ndarray) -> tuple[Array, Array]:
        (dx, dy), length = self._chords[:, near], self._lengths[near]
        x, y = points.T[:, :, None] - self._starts[:, near]
        along = np.clip((x * dx + y * dy) / length**2, 0, 1)
        distance, side = np.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2), (x * dy - y * dx) / length
        best = np.arange(len(points)), np.argmin(distance - _FACING * np.abs(side), axis=1)
        chord = np.broadcast_to(near, distance.shape)[best]
        normal = self._chords[::-1, chord].T * (1, -1) / self._lengths[chord, None]
        return np.copysign(distance[best], side[best]), normal


def square_to_helix(distance: Array, normal: Array, radius: Array, rise: float) -> Array:
    """The distance normal to the helical surface that corresponds to a distance in the axial section (r, z)."""
    return distance / np.sqrt(1 + (normal[:, 1] * rise / np.maximum(radius, ROUND_OFF)) ** 2)
