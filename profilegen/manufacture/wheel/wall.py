"""The limit that one wall of a helical groove sets on the profile of a tilted grinding wheel.

Every point of the wall bounds the wheel's half-width at one radius. The bound is tightest where the wall's normal
meets the wheel's axis, on a face or on an edge. Those curves are the candidates, and their lower envelope is the
wheel's flank. docs/do/grinding.md has the derivation.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from contourpy import contour_generator
from scipy.interpolate import make_interp_spline

from profilegen.geometry.envelope import Run, runs_of
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import UNIT, Array, Curve, between, distances_along, minimum, roots
from profilegen.geometry.segment import Kind, Segment
from profilegen.geometry.tolerances import NOT_ZERO, SMALLEST_FEATURE

_ANGLES = 64
"""Samples round the part's axis. An even number keeps the line of centres, where contact often lies, off the grid."""

_CROWDED = 0.3
"""The least distance between a contact line's points, in grid cells. Closer ones would make its spline ring."""


@dataclass(frozen=True, eq=False)
class GrooveWall:
    """One wall of a thread's helical groove, used to find the widest tilted wheel that does not cut into it.

    It is the wall on the wheel's +z side, taken as right-handed. The wheel cuts on the +x side of the part's axis, z.
    The wall is `flank` of a tooth whose centre is `tooth` above the wheel's. `reach` is from the wheel's centre to the
    root, and `tilt` is in radians. Half a turn about x makes the other wall this one.
    """

    flank: Flank
    tooth: float
    rise: float
    tilt: float
    reach: float
    root_width: float

    @cached_property
    def centre(self) -> float:
        """The x coordinate of the grinding wheel's centre, measured from the axis of the part."""
        return float(self.flank.root[0]) + self.flank.sense * self.reach

    def bow(self, width: Array) -> Array:
        """The extra radius that a tilted wheel needs at each distance from its middle, to grind a cylindrical root."""
        if not self.is_bowed:
            return np.zeros_like(width)
        return self._full_bow(width)

    @cached_property
    def is_bowed(self) -> bool:
        return bool(abs(self._full_bow(np.array(self.root_width / 2))) > SMALLEST_FEATURE / 2)

    def _full_bow(self, width: Array) -> Array:
        # Seen along the part's axis, the rim is an ellipse, whose centre of curvature lies this far from that axis.
        apart = self.flank.root[0] + self.flank.sense * self.reach * np.cos(self.tilt) ** 2
        bow: Array = self.flank.sense * (np.hypot(apart, width * np.sin(self.tilt)) - apart)
        return bow

    def bound(self, points: Array, angle: Array) -> Array:
        """Points of a thread's flank, converted to (height, half-width) in the grinding wheel's axial profile.

        The points are first moved by `angle` along the helix.

        The wheel must stay inside them. The height is the wheel's radius less its `bow`, so that the rim lies at one
        height.
        """
        out, along, width = self._from_wheel(points, angle)
        return np.column_stack([np.hypot(out, along) - self.bow(width), width])

    def _from_wheel(self, points: Array, angle: Array) -> tuple[Array, Array, Array]:
        """Points in the wheel's frame: along the line of centres, across it, and along the wheel's axis."""
        radius, sin, cos = points[..., 0], np.sin(self.tilt), np.cos(self.tilt)
        y, z = radius * np.sin(angle), self.tooth - points[..., 1] + self.rise * angle
        return radius * np.cos(angle) - self.centre, y * cos + z * sin, z * cos - y * sin

    def tangency(self, points: Array, tangents: Array, angle: Array) -> Array:
        """The moment of the groove wall's normal about the grinding wheel's axis, at each of the `points`.

        It is zero where the wheel can touch the wall.
        """
        out, along, _ = self._from_wheel(points, angle)
        dr, dt = tangents[..., 0], tangents[..., 1]
        twist = dr * self.rise / points[..., 0]
        normal_x, normal_y = dt * np.cos(angle) + twist * np.sin(angle), dt * np.sin(angle) - twist * np.cos(angle)
        moment: Array = along * normal_x - out * (normal_y * np.cos(self.tilt) + dr * np.sin(self.tilt))
        return moment

    @cached_property
    def _angles(self) -> Array:
        """Angles round the part's axis that cover all of the wall within the wheel's radius."""
        turn = np.pi * np.linspace(-1.0, 1.0, 129) ** 3
        near = turn[self.bound(self.flank.crest, turn)[:, 0] < self.reach]
        most = min(np.pi, 1.3 * np.abs(near).max()) if len(near) else np.pi
        return np.linspace(-most, most, _ANGLES)

    @property
    def top(self) -> float:
        """The grinding wheel's radius, less its `bow`, at the corner where its flank meets its rim."""
        corner = minimum(lambda angle: self.bound(self.flank.root, angle)[:, 0], self._angles[0], self._angles[-1])
        return min(self.reach, corner[1])

    def candidates(self) -> list[Run]:
        """The curves in a grinding wheel's axial profile that bound its half-width, so that it clears this wall.

        Those on the crest's edge are of kind `edge`.
        """
        segments = self.flank.segments
        if self.rise == self.tilt == 0:
            return [run for segment in segments for run in self._ring_runs(segment)]
        runs = [run for segment in segments for run in self._tangent_runs(segment)]
        *joints, crest = self.flank.corners()
        runs += [run for joint in joints for run in self._edge_runs(*joint, "flank")]
        return [*runs, *self._edge_runs(*crest, "edge")]

    def _ring_runs(self, segment: Segment) -> Iterator[Run]:
        """The curves of the greatest half-width, by height, at which a grinding wheel clears a ring groove's wall.

        They lie in the wheel's axial profile, and come from this `segment` of the wall's section and from the circles
        where it overhangs.
        """
        yield from runs_of(lambda u: self.bound(segment(u), np.zeros_like(u)), "flank", segment.samples())
        for u in (*roots(lambda u: segment(u, 1)[:, 1], segment.samples()), 1.0):
            yield from runs_of(partial(self.bound, segment(u)), "flank", between(0.0, self._angles[-1]))

    def _tangent_runs(self, segment: Segment) -> Iterator[Run]:
        def moment(u: Array, angle: Array) -> Array:
            return self.tangency(segment(u), segment(u, 1), angle)

        def image(path: Curve, s: Array) -> Array:
            # A point a little off the contact line is off the envelope only by the square of that.
            u, angle = path(s).T
            return self.bound(segment(np.clip(u, 0.0, 1.0)), angle)

        for path, samples in _zero_lines(moment, segment.samples(), self._angles):
            yield from runs_of(partial(image, path), "flank", samples)

    def _edge_runs(self, corner: Array, arriving: Array, leaving: Array, kind: Kind) -> Iterator[Run]:
        """The curves of the greatest half-width, by height, at which a grinding wheel clears a thread's edge.

        They lie in the wheel's axial profile. The edge is the helix through this `corner` of the thread's profile.

        It can touch with any normal between those of the edge's two faces.
        """
        before, after = (partial(self.tangency, corner, tangent) for tangent in (arriving, leaving))
        cuts = np.unique([*self._angles[[0, -1]], *roots(before, self._angles), *roots(after, self._angles)])
        middles = (cuts[1:] + cuts[:-1]) / 2
        for i in np.flatnonzero(before(middles) * after(middles) <= 0):
            yield from runs_of(partial(self.bound, corner), kind, between(cuts[i], cuts[i + 1], UNIT))


def _zero_lines(function: Callable[[Array, Array], Array], xs: Array, ys: Array) -> Iterator[tuple[Curve, Array]]:
    """Each curve (x, y) on which a function is zero over an even grid, with samples of its parameter.

    A contact line may turn back along either coordinate, so it cannot be solved for one in terms of the other.
    """
    origin, cell = np.array([xs[0], ys[0]]), np.array([xs[1] - xs[0], ys[1] - ys[0]])
    values = function(xs[None, :], ys[:, None])
    for line in contour_generator(z=values, line_type="Separate").lines(0.0):
        nodes = _spaced(_on_zero(lambda at: function(*(origin + at * cell).T), np.asarray(line)))
        along = distances_along(nodes)
        if along[-1] > 0:
            path = make_interp_spline(along / along[-1], origin + nodes * cell, k=min(3, len(nodes) - 1))
            yield path, np.linspace(0.0, 1.0, max(2 * len(nodes) - 1, len(UNIT)))


def _on_zero(function: Callable[[Array], Array], nodes: Array) -> Array:
    """Points on the edges of a unit grid, each moved along its edge to the function's zero."""
    nodes = np.where(np.abs(nodes - nodes.round()) < 1e3 * np.finfo(float).eps, nodes.round(), nodes)
    low, high = np.floor(nodes), np.ceil(nodes)
    at_low, at_high = function(low), function(high)
    for _ in range(12):
        middle = (low + high) / 2
        value = function(middle)
        beyond = value * at_low > 0
        low, at_low = np.where(beyond[:, None], middle, low), np.where(beyond, value, at_low)
        high, at_high = np.where(beyond[:, None], high, middle), np.where(beyond, at_high, value)
    share = np.clip(at_low / (at_low - at_high + NOT_ZERO), 0.0, 1.0)
    solved: Array = low + (high - low) * share[:, None]
    return solved


def _spaced(nodes: Array) -> Array:
    """The nodes of a curve without those that lie too close together. The first and the last always stay."""
    kept = [nodes[0]]
    for node in nodes[1:-1]:
        if min(np.hypot(*(node - kept[-1])), np.hypot(*(node - nodes[-1]))) > _CROWDED:
            kept.append(node)
    return np.array([*kept, nodes[-1]])
