"""The barrel of a roller: its whole thread drops radially towards both ends, on a parabola."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
import shapely

from profilegen.geometry.numerics import Array


@dataclass(frozen=True)
class Barrel:
    """The barrel shape of a roller: a parabolic loss of radius, from 0 at mid-length to `size` at both ends.

    The ends are at the heights `low` and `high`.
    """

    size: float
    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def bend(self) -> float:
        """The coefficient of the barrel's parabola: its loss of radius over the squared distance from mid-length."""
        return self.size / (self.high - self.middle) ** 2

    @property
    def end_slope(self) -> float:
        return 2 * self.size / (self.high - self.middle)

    def parabola(self, z: Array | float) -> Array:
        """The barrel's loss of radius at each height z, with its parabola continued past the two ends.

        It is for surfaces that are then trimmed there.
        """
        return np.asarray(self.bend * (z - self.middle) ** 2)

    def drop(self, z: Array | float) -> Array:
        """The barrel's loss of radius at each height z, held at `size` beyond the two ends."""
        return self.parabola(np.clip(z, self.low, self.high))

    def lowered(self, points: Array) -> Array:
        """Points (r, z) of an unbarrelled thread, moved towards the axis to give the barrel shape."""
        return np.column_stack([points[:, 0] - self.parabola(points[:, 1]), points[:, 1]])

    def lowered_outline(self, outline: Array, tolerance: float) -> Array:
        """A thread's outline (r, z) bent to the barrel shape, with points added so that it keeps `tolerance`."""
        divided = shapely.segmentize(shapely.LineString(outline), 2 * sqrt(tolerance / self.bend))
        return self.lowered(shapely.get_coordinates(divided))

    def chamfer_reach(self, height: Array) -> Array:
        """The axial distance from the end face at which a 45° chamfer meets a barrelled thread's profile.

        It is for the level of the profile that is `height` over the chamfer's rim at the end face.

        That level is `height` over the chamfer's rim at the end face.
        """
        gain = 1 - self.end_slope
        reach: Array = 2 * height / (gain + np.sqrt(gain**2 + 4 * self.bend * height))
        return reach
