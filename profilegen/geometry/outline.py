"""Closed outlines in a plane across the axis: gears, discs, keys and rings."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, cos, pi, sin, sqrt

import numpy as np

from profilegen.geometry.numerics import Array, polar_points
from profilegen.geometry.segment import Segment, chord_starts
from profilegen.memo import memoized


@dataclass(frozen=True)
class Arc:
    """A circular arc from the angle `start` to `end`, in radians, either way round."""

    radius: float
    start: float
    end: float
    centre: tuple[float, float] = (0.0, 0.0)

    def at(self, angle: float) -> tuple[float, float]:
        return self.centre[0] + self.radius * cos(angle), self.centre[1] + self.radius * sin(angle)

    def reversed(self) -> "Arc":
        return Arc(self.radius, self.end, self.start, self.centre)


Loop = tuple[Arc | Segment, ...]
"""A closed chain of curves. A Segment here is a curve in (x, y)."""


def polar(radius: float, angle: float) -> tuple[float, float]:
    return radius * cos(angle), radius * sin(angle)


def rotation(angle: float) -> Array:
    """The matrix that turns rows (x, y) counter-clockwise by `angle` radians. Its rows are the turned x and y axes."""
    return np.array([(cos(angle), sin(angle)), (-sin(angle), cos(angle))])


def circle(radius: float, centre: tuple[float, float] = (0.0, 0.0)) -> Loop:
    # Its seam stays clear of the keys and notches on +x.
    return (Arc(radius, 2.3, 2.3 + 2 * pi, centre),)


def lines(points: Sequence[tuple[float, float]]) -> tuple[Segment, ...]:
    return tuple(_line(*a, *b) for a, b in pairwise(points))


@memoized(1024)
def _line(x0: float, y0: float, x1: float, y1: float) -> Segment:
    """A straight segment from (x0, y0) to (x1, y1).

    It is cached, so that the same ends give the same object and identical outlines compare equal.
    """
    return Segment.line((x0, y0), (x1, y1), "flank")


def radial_slot(
    inner: float, outer: float, width: float, angle: float, centre: tuple[float, float] = (0.0, 0.0)
) -> Loop:
    """The outline of a rectangle from the radius `inner` to `outer`, pointing away from `centre` at `angle`."""
    along, across = np.array(polar(1.0, angle)), np.array(polar(width / 2, angle + pi / 2))
    corners = [inner * along - across, outer * along - across, outer * along + across, inner * along + across]
    return lines([(centre[0] + x, centre[1] + y) for x, y in [*corners, corners[0]]])


def keyed_circle(radius: float, key_radius: float, width: float) -> Loop:
    """The outline of a circle with a rectangular key or keyway on its +x side, which reaches to `key_radius`."""
    arc = Arc(radius, np.arcsin(width / 2 / radius), 2 * pi - np.arcsin(width / 2 / radius))
    return arc, *lines([arc.at(arc.end), (key_radius, -width / 2), (key_radius, width / 2), arc.at(arc.start)])


def split_ring(inner: float, outer: float, opening: float) -> Loop:
    """The outline of a ring that is cut open on its -x side by a parallel gap of the width `opening`."""
    outside, inside = (pi - np.arcsin(opening / 2 / radius) for radius in (outer, inner))
    out, back = Arc(outer, -outside, outside), Arc(inner, inside, -inside)
    return out, *lines([out.at(outside), back.at(inside)]), back, *lines([back.at(-inside), out.at(-outside)])


def polygon(loop: Loop, tolerance: float) -> Array:
    """Points along a loop, their chords within `tolerance` of it."""

    def points(curve: Arc | Segment) -> Array:
        if isinstance(curve, Segment):
            return chord_starts([curve], tolerance)
        step = min(pi / 6, sqrt(8 * tolerance / curve.radius))
        angles = np.linspace(curve.start, curve.end, ceil(abs(curve.end - curve.start) / step), endpoint=False)
        return polar_points(curve.radius, angles) + curve.centre

    return np.concatenate([points(curve) for curve in loop])
