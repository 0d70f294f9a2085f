"""A part's mesh cut down to what can come near another part. Gaps are the same on it, and far quicker to find."""

from dataclasses import dataclass
from functools import cache
from math import ceil, floor

import numpy as np
from manifold3d import Manifold
from shapely import Point, Polygon

from profilegen.geometry.numerics import Array

_HEIGHT_STEP = 0.25
"""The step, in mm, to which heights are rounded outward, so that like cuts are made once."""


@dataclass(frozen=True)
class Tube:
    """A hollow cylinder that bounds a part: its least and greatest radius and z."""

    inner: float
    outer: float
    bottom: float
    top: float

    @staticmethod
    def around(solid: Manifold) -> "Tube":
        x, y, z = np.asarray(solid.to_mesh64().vert_properties).T[:3]
        rims = [Polygon(loop) for loop in solid.project().to_polygons()]
        hollow = sum(rim.contains(Point(0, 0)) for rim in rims) % 2 == 0
        inner = min(rim.exterior.distance(Point(0, 0)) for rim in rims) if hollow else 0.0
        return Tube(inner, float(np.hypot(x, y).max()), float(z.min()), float(z.max()))

    def heights(self, matrix: Array) -> tuple[float, float]:
        low, high = sorted(float(matrix[2, 2] * z + matrix[2, 3]) for z in (self.bottom, self.top))
        return low, high

    def apart(self, other: "Tube", matrix: Array) -> float:
        """A lower bound on the gap to another part, which `matrix` places in this one's frame."""
        distance, (low, high) = float(np.hypot(*matrix[:2, 3])), other.heights(matrix)
        inside = max(self.inner - other.outer, other.inner - self.outer) - distance
        return max(distance - self.outer - other.outer, inside, self.bottom - high, low - self.top)


class Croppable:
    def __init__(self, solid: Manifold) -> None:
        self._solid, self.tube = solid, Tube.around(solid)
        self._slab = cache(self._make_slab)

    def near(self, other: Tube, places: list[Array], reach: float) -> Manifold:
        """This part's mesh, cropped to the heights within `reach` of the `other` part in any of its `places`."""
        heights = np.array([other.heights(place) for place in places])
        low = floor((max(heights.min() - reach, self.tube.bottom)) / _HEIGHT_STEP) - 1
        high = ceil((min(heights.max() + reach, self.tube.top)) / _HEIGHT_STEP) + 1
        return self._slab(low * _HEIGHT_STEP, high * _HEIGHT_STEP)

    def _make_slab(self, low: float, high: float) -> Manifold:
        if low < self.tube.bottom and high > self.tube.top:
            return self._solid
        size = 3 * self.tube.outer
        return self._solid ^ Manifold.cube((size, size, high - low)).translate((-size / 2, -size / 2, low))
