"""A screw or a shaft as a plain tube: buckling, sag and whirling."""

from dataclasses import dataclass
from functools import cached_property
from math import pi, sqrt

import numpy as np
from scipy.linalg import eigh

from profilegen.geometry.numerics import Array
from profilegen.mechanics.materials import Material

# Euler's effective length, the first root of the beam's frequency equation, and F l³ / E I over the greatest sag.
MOUNTINGS = {
    "fixed-free": (2.0, 1.875104, 3.0),
    "supported": (1.0, pi, 48.0),
    "fixed-supported": (0.699156, 3.926602, 101.9),
    "fixed-fixed": (0.5, 4.730041, 192.0),
}


@dataclass(frozen=True)
class Shaft:
    """A solid or hollow shaft between supports, whose buckling load, sag and whirling speed can be worked out.

    `strength` is the stress along the axis at which it yields, if that is known.

    Each `thinner` stretch has its start and its end along the span, and its outer radius.
    """

    radius: float
    bore_radius: float
    span: float
    mounting: str
    material: Material
    strength: float | None
    thinner: tuple[tuple[float, float, float], ...] = ()

    @property
    def _gyration(self) -> float:
        return sqrt(self.radius**2 + self.bore_radius**2) / 2

    @cached_property
    def _weakened(self) -> tuple[float, float]:
        """The factors by which the shaft's thinner stretches reduce its buckling load and its whirling speed.

        Both are 1 for a uniform shaft.
        """
        if not self.thinner:
            return 1.0, 1.0
        nodes = np.unique([*np.linspace(0, 1, 13), *(z / self.span for each in self.thinner for z in each[:2])])
        nodes = nodes[np.diff(nodes, prepend=-1) > 1e-3]
        middles, radii = self.span * (nodes[1:] + nodes[:-1]) / 2, np.full(len(nodes) - 1, self.radius)
        for start, end, radius in self.thinner:
            radii[(start < middles) & (middles < end)] = radius
        stiff, heavy = ((radii**n - self.bore_radius**n) / (self.radius**n - self.bore_radius**n) for n in (4, 2))
        # Either end may be the clamped one.
        lengths, (effective, root, _) = np.diff(nodes), MOUNTINGS[self.mounting]
        found = [_least_eigenvalues(lengths[::way], stiff[::way], heavy[::way], self.mounting) for way in (1, -1)]
        load, squared = np.min(found, axis=0)
        return float(load / (pi / effective) ** 2), float(sqrt(squared) / root**2)

    def buckling_load(self) -> float:
        """The buckling load in N: Euler's, or by Johnson's parabola where a short column would yield first."""
        euler = self.material.elastic_modulus * (pi * self._gyration / (MOUNTINGS[self.mounting][0] * self.span)) ** 2
        euler *= self._weakened[0]
        strength = self.strength
        stress = euler if strength is None or euler <= strength / 2 else strength - strength**2 / (4 * euler)
        return stress * pi * (self.radius**2 - self.bore_radius**2)

    def sag(self) -> float:
        """The shaft's deflection in mm per newton of a side force, placed where it bends the shaft most."""
        inertia = pi / 4 * (self.radius**4 - self.bore_radius**4)
        return self.span**3 / (MOUNTINGS[self.mounting][2] * self.material.elastic_modulus * inertia)

    def critical_speed(self) -> float | None:
        """The whirling speed in turns per minute with no nut on the screw, or None if the density is not known."""
        if self.material.density is None:
            return None
        sound = sqrt(self.material.elastic_modulus / (self.material.density * 1e-12))
        return (MOUNTINGS[self.mounting][1] / self.span) ** 2 * self._gyration * sound * 30 / pi * self._weakened[1]


_HELD = {"fixed-free": [0, 1], "supported": [0, -2], "fixed-supported": [0, 1, -2], "fixed-fixed": [0, 1, -2, -1]}
"""The deflections and slopes that each mounting holds, of those at a beam's nodes in turn."""

# The matrices of bending, of thrust and of mass of a cubic beam element of unit length.
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_THRUST = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_MASS = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420


def _least_eigenvalues(lengths: Array, stiff: Array, heavy: Array, mounting: str) -> tuple[float, float]:
    """The buckling load and the squared natural frequency of a stepped beam of unit length, by finite elements."""
    matrices = np.zeros((3, 2 * len(lengths) + 2, 2 * len(lengths) + 2))
    for index, (length, rigidity, mass) in enumerate(zip(lengths, stiff, heavy, strict=True)):
        arms, own = np.array([1, length, 1, length]), slice(2 * index, 2 * index + 4)
        scale = np.outer(arms, arms)
        matrices[:, own, own] += scale * [rigidity * _BENDING / length**3, _THRUST / length, mass * length * _MASS]
    bending, *others = np.delete(np.delete(matrices, _HELD[mounting], axis=1), _HELD[mounting], axis=2)
    load, squared = (1 / eigh(each, bending, eigvals_only=True)[-1] for each in others)
    return load, squared
