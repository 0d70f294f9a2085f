"""Hertz's solutions: an elliptical patch, and a strip between two cones.

Both take smooth, frictionless, elastic bodies that are large beside the patch.
`compliance` is η = (1 - ν1²)/E1 + (1 - ν2²)/E2.
"""

from dataclasses import dataclass
from math import exp, log, pi

import numpy as np
from scipy.optimize import brentq
from scipy.special import elliprd, elliprf

from profilegen.geometry.numerics import Array

STATIC_WIDTH = 0.02
"""The patch's half-width over the smallest radius of curvature at the static rating.

That flattens the body by 1/10,000 of its diameter of curvature.
"""

_LOG_RATIOS = -25, 1e-9
"""The range of the logarithm of an ellipse's axis ratio, from a needle to just past a circle."""

_AS_A_LINE = 1e-3
"""The axis ratio below which the stresses under an ellipse are those under a line."""

_AT_SURFACE = 1e-4
"""The least depth, in half-widths. Carlson's integrals have no value at a depth of exactly 0."""


@dataclass(frozen=True)
class Ellipse:
    """Hertz's solution for a point contact under a normal force: the ellipse, peak pressure and approach.

    The major axis lies where the gap opens least.
    """

    force: float
    semi_major: float
    semi_minor: float
    peak_pressure: float
    approach: float

    @staticmethod
    def of(curvatures: tuple[float, float], compliance: float, force: float) -> "Ellipse":
        """Hertz's contact ellipse under a force. `curvatures` are the gap's principal ones, the smaller first."""
        low, high = curvatures

        def excess(log_ratio: float) -> float:
            squared = exp(2 * log_ratio)
            return log(elliprd(0, 1, squared) / elliprd(0, squared, 1) * low / high)

        ratio = exp(brentq(excess, *_LOG_RATIOS))
        major = (force * compliance * elliprd(0, ratio**2, 1) / (pi * low)) ** (1 / 3)
        pressure = 1.5 * force / (pi * major**2 * ratio)
        return Ellipse(
            force, major, major * ratio, pressure, pressure * major * ratio * compliance * elliprf(0, ratio**2, 1)
        )

    def at(self, force: float) -> "Ellipse":
        scale = (force / self.force) ** (1 / 3)
        return Ellipse(
            force,
            self.semi_major * scale,
            self.semi_minor * scale,
            self.peak_pressure * scale,
            self.approach * scale**2,
        )

    def force_at_width(self, half_width: float) -> float:
        return self.force * (half_width / self.semi_minor) ** 3


@dataclass(frozen=True)
class Rectangle:
    """Hertz's solution for a line contact, with a normal force spread evenly over its length.

    The arrays run along the line.
    """

    force: float
    length: float
    half_width: Array
    pressure: Array
    approach: float

    @staticmethod
    def of(curvature: Array, length: float, compliance: float, force: float) -> "Rectangle":
        """Hertz's line contact under a normal force. `curvature` is the gap's, across the line: 1/r1 + 1/r2."""
        load = force / length
        half_width = np.sqrt(4 * load * compliance / (pi * curvature))
        # The sinking of two half-spaces at the middle of such a strip.
        approach = 2 * load * compliance / pi * (log(1 + 2 * length / float(half_width.mean())) + 0.5)
        return Rectangle(force, length, half_width, np.sqrt(load * curvature / (pi * compliance)), approach)

    @property
    def peak_pressure(self) -> float:
        return float(self.pressure.max())

    def force_at_width(self, half_width: Array) -> float:
        return self.force * float((half_width / self.half_width).min()) ** 2


def stress_ratio(axis_ratio: float, poisson_ratio: float) -> float:
    """The largest von Mises stress under a patch's centre, over the peak pressure. `axis_ratio` is b/a."""
    b, nu = min(max(axis_ratio, _AS_A_LINE), 1.0), poisson_ratio
    z = b * np.linspace(_AT_SURFACE, 1.2, 121)
    # On the axis, with a = 1, in Carlson's integrals, which stay regular as the ellipse becomes a circle.
    long, short = 1 + z**2, b**2 + z**2
    axial = -b / np.sqrt(long * short)
    along, across = elliprd(z**2, short, long) / 3, elliprd(z**2, long, short) / 3

    def sideways(own: Array, other: Array, own_integral: Array, other_integral: Array) -> Array:
        # The integrals of w / (own(w) sqrt(own(w) other(w))) from z down, for both axes.
        first, second = (1 / (np.sqrt(each) * (np.sqrt(own) + np.sqrt(other))) for each in (own, other))
        stress: Array = -b * (first + 2 * nu * second - 2 * z * (own_integral + nu * other_integral))
        return stress

    stresses = np.array([sideways(long, short, along, across), sideways(short, long, across, along), axial])
    return float(np.sqrt(((stresses - np.roll(stresses, 1, axis=0)) ** 2).sum(axis=0) / 2).max())
