"""One side of a thread tooth."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from profilegen.geometry.envelope import Piece, Run, runs_of
from profilegen.geometry.numerics import Array, minimum
from profilegen.geometry.segment import Kind, Segment, joined
from profilegen.geometry.tolerances import NOT_ZERO, ROUND_OFF, STANDSTILL

_STEEPEST_CREST = np.cos(np.radians(75))
"""The radial share of a flank's direction below which it has run into its crest rounding."""


@dataclass(frozen=True, eq=False)
class Flank:
    """One side of a tooth: segments from root to crest, as (radius, half-thickness) from the tooth's centre.

    `sense` is +1 on a screw or roller and -1 in a nut, so that the *height* sense * r always rises towards the crest.
    """

    segments: tuple[Segment, ...]
    sense: int

    @staticmethod
    def from_pieces(pieces: Iterable[Piece], sense: int) -> "Flank":
        """The flank made by fitting a spline to each curve in `pieces`, and joining them.

        The curves are the parts of an envelope, in (height, half-thickness). A height is a radius times `sense`.
        """
        scale = np.array([sense, 1.0])

        def fitted(piece: Piece) -> Segment:
            return Segment.fit(lambda u: piece(u)[:, :2] * scale, piece.kind)

        return Flank(joined([fitted(piece) for piece in pieces]), sense)

    def __reduce__(self) -> tuple[object, ...]:
        # What is cached holds functions, which cannot be sent to another process.
        return Flank, (self.segments, self.sense)

    @property
    def root(self) -> Array:
        return self.segments[0].start

    @property
    def crest(self) -> Array:
        return self.segments[-1].end

    @cached_property
    def _runs(self) -> list[tuple[Segment, Run]]:
        scale = np.array([self.sense, 1.0])

        def runs(segment: Segment) -> list[Run]:
            return runs_of(lambda u: segment(u) * scale, segment.kind, segment.samples())

        return [(segment, run) for segment in self.segments for run in runs(segment)]

    @property
    def fall(self) -> float:
        """The radial distance that a flank runs backwards on its way from root to crest; 0 on an ordinary thread."""
        return float(sum(run.x[-1] - run.x[0] for _, run in self._runs if run.u[0] > run.u[-1]))

    def half_thickness(self, radius: Array | float) -> Array:
        """The axial distance from the tooth's middle to this flank, at each radius.

        Beyond the root and the crest it keeps its end values.
        """
        height = self._height(radius)
        result = np.full(height.shape, -np.inf)
        for segment, on_run, u in self._parameters(height):
            result[on_run] = np.maximum(result[on_run], segment(u)[:, 1])
        return result.reshape(np.shape(radius))

    def derivatives(self, radius: Array) -> tuple[Array, Array]:
        """The first and second derivatives of the half-thickness by the radius."""
        height = self._height(radius)
        first, second = np.zeros_like(height), np.zeros_like(height)
        for segment, on_run, u in self._parameters(height):
            (dr, dt), (ddr, ddt) = segment(u, 1).T, segment(u, 2).T
            dr = np.where(np.abs(dr) < STANDSTILL, STANDSTILL * self.sense, dr)
            first[on_run], second[on_run] = dt / dr, (ddt * dr - dt * ddr) / dr**3
        return first, second

    def slope(self, radius: float) -> float:
        return float(self.derivatives(np.array([radius]))[0][0])

    def _parameters(self, height: Array) -> Iterator[tuple[Segment, np.ndarray, Array]]:
        """Each segment that spans some of these heights, with a mask of those heights and its parameters at them."""
        for segment, run in self._runs:
            on_run = (height >= run.x[0] - ROUND_OFF) & (height <= run.x[-1] + ROUND_OFF)
            if on_run.any():
                own = height[on_run]
                yield segment, on_run, np.interp(own, run.x, run.u) if segment.is_line else run.parameter(own)

    def _height(self, radius: Array | float) -> Array:
        low, high = self.sense * self.root[0], self.sense * self.crest[0]
        height: Array = np.minimum(np.maximum(self.sense * np.atleast_1d(radius), low), high)
        return height

    def corners(self) -> list[tuple[Array, Array, Array]]:
        """For each segment of the flank: its end point, its tangent there, and the tangent of what follows.

        The last leaves along the crest.
        """
        leaving = [*(segment(0.0, 1) for segment in self.segments[1:]), np.array([0.0, -1.0])]
        return [(each.end, each(1.0, 1), tangent) for each, tangent in zip(self.segments, leaving, strict=True)]

    def regimes(self) -> list[tuple[Kind, float, float]]:
        """The stretches of the flank from root to crest, each as its kind of segment and its first and last radius."""
        found: list[tuple[Kind, float, float]] = []
        for segment in self.segments:
            start = found.pop()[1] if found and found[-1][0] == segment.kind else float(segment.start[0])
            found.append((segment.kind, start, float(segment.end[0])))
        return found

    def thickened(self, amount: float) -> "Flank":
        return Flank(tuple(segment.moved(0.0, amount) for segment in self.segments), self.sense)

    def pinned(self, root: Array | None = None, crest: Array | None = None) -> "Flank":
        segments = list(self.segments)
        segments[0] = segments[0].pinned(start=root)
        segments[-1] = segments[-1].pinned(end=crest)
        return Flank(tuple(segments), self.sense)

    def cut(self, root_radius: float, crest_radius: float) -> "Flank":
        """The part of the flank between two radii."""
        first, u0 = (0, 0.0) if root_radius == self.root[0] else self._locate(root_radius)
        last = len(self.segments) - 1
        last, u1 = (last, 1.0) if crest_radius == self.crest[0] else self._locate(crest_radius)
        kept = [
            self.segments[i].trimmed(u0 if i == first else 0.0, u1 if i == last else 1.0)
            for i in range(first, last + 1)
        ]
        return Flank(joined(kept), self.sense)

    def _locate(self, radius: float) -> tuple[int, float]:
        height = self._height(radius)
        segment, run = next((s, run) for s, run in self._runs if run.x[-1] + ROUND_OFF >= height[0])
        return self.segments.index(segment), float(run.parameter(height)[0])

    def extended(self, amount: float) -> "Flank":
        """The flank lengthened at its crest by `amount` radially, as on a cutting tool. Any rounding moves with it."""
        last = max((i for i, s in enumerate(self.segments) if s.kind == "flank"), default=-1)
        working = self.segments[last]
        u = 1.0
        if self._steepness(working, np.ones(1))[0] < _STEEPEST_CREST:
            # A free-form crest rounding: leave it where the flank is steepest.
            places = [minimum(lambda u, s=s: -self._steepness(s, u), 1.0, 0.0, 3) for s in self.segments]  # type: ignore[misc]
            last = min(range(len(places)), key=lambda i: (round(places[i][1], 6), -i))
            working, u = self.segments[last], places[last][0]
        tangent = working(u, 1)
        step = tangent * (amount / abs(tangent[0]))
        if working.is_line and u == 1.0:
            longer = [Segment.line(working.start, working.end + step, working.kind)]
        else:
            longer = [working.trimmed(0.0, u), Segment.line(working(u), working(u) + step, "flank")]
        rest = [working.trimmed(u, 1.0)] if u < 1.0 else []
        rest += self.segments[last % len(self.segments) + 1 :]
        return Flank(joined([*self.segments[:last], *longer, *(s.moved(*step) for s in rest)]), self.sense)

    def angles(self, segment: Segment, u: Array | float) -> Array:
        """The flank angle along one of the segments, in radians: 0 where it runs radially, and π/2 along the axis."""
        dr, dt = segment(u, 1).T
        return np.asarray(np.arctan2(-dt, self.sense * dr))

    def _steepness(self, segment: Segment, u: Array) -> Array:
        dr, dt = segment(u, 1).T
        steepness: Array = self.sense * dr / np.maximum(np.hypot(dr, dt), NOT_ZERO)
        return steepness
