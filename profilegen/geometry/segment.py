"""One smooth piece of an axial profile."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.interpolate import BSpline

from profilegen.errors import DesignError
from profilegen.geometry.numerics import UNIT, Array, Curve, between, fit_spline, polar_points
from profilegen.geometry.tolerances import FIT_TOLERANCE, ROUND_OFF, SMALLEST_FEATURE, STANDSTILL

Kind = Literal["flank", "edge", "fillet", "crest", "root"]
"""What a segment is. An `edge` is cut by the mate's crest; a `fillet` is a rounding not meant to carry load."""

_LINE_KNOTS = np.array([0.0, 0.0, 1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Segment:
    """A non-rational B-spline (r(u), z(u)) on 0 <= u <= 1."""

    spline: BSpline
    kind: Kind

    @staticmethod
    def line(start: Array | Sequence[float], end: Array | Sequence[float], kind: Kind) -> "Segment":
        return Segment(BSpline.construct_fast(_LINE_KNOTS, np.array([start, end], float), 1), kind)

    @staticmethod
    def fit(curve: Curve, kind: Kind) -> "Segment":
        spline, error = fit_spline(curve, FIT_TOLERANCE, spans=6, across=True)
        if not error < SMALLEST_FEATURE:
            raise DesignError(
                "profile",
                f"the flank is too rough to follow within {SMALLEST_FEATURE} mm",
                "Smooth the point table, or give it fewer points.",
            )
        fitted = Segment(spline, kind)
        return Segment.line(fitted.start, fitted.end, kind) if is_straight(fitted.poles, ROUND_OFF) else fitted

    @staticmethod
    def arc(centre: Sequence[float], radius: float, start: float, end: float, kind: Kind) -> "Segment":
        """A circular arc between two angles, in radians from +r towards +z."""
        return Segment.fit(lambda u: polar_points(radius, between(start, end, u)) + centre, kind)

    def __call__(self, u: Array | float, derivative: int = 0) -> Array:
        points: Array = self.spline(u, derivative)
        return points

    @cached_property
    def poles(self) -> Array:
        poles: Array = self.spline.c
        return poles

    @property
    def start(self) -> Array:
        return self.poles[0, :]

    @property
    def end(self) -> Array:
        return self.poles[-1, :]

    @property
    def is_line(self) -> bool:
        return len(self.poles) == 2

    @property
    def is_cylindrical(self) -> bool:
        return self.is_line and bool(abs(self.start[0] - self.end[0]) < ROUND_OFF)

    @property
    def size(self) -> float:
        """The length of the control polygon: the arc length or a little more."""
        return float(np.hypot(*(self.poles[1:] - self.poles[:-1]).T).sum())

    def samples(self) -> Array:
        """Evenly spaced values of the spline's parameter, from 0 to 1, close enough to show every bend."""
        return UNIT if len(self.poles) <= 24 else np.linspace(0.0, 1.0, 2 * len(self.poles) + 1)

    def with_poles(self, poles: Array) -> "Segment":
        return Segment(BSpline.construct_fast(self.spline.t, poles, self.spline.k), self.kind)

    def moved(self, dr: float, dz: float) -> "Segment":
        return self.with_poles(self.poles + np.array([dr, dz]))

    def mirrored(self) -> "Segment":
        """The segment reflected in z = 0."""
        return self.with_poles(self.poles * np.array([1.0, -1.0]))

    def reversed(self) -> "Segment":
        spline = BSpline.construct_fast(1 - self.spline.t[::-1], self.poles[::-1].copy(), self.spline.k)
        return Segment(spline, self.kind)

    def pinned(self, start: Array | None = None, end: Array | None = None) -> "Segment":
        """The segment with an end moved slightly to the given point, so that it meets its neighbour exactly."""
        poles = self.poles.copy()
        poles[0] = self.start if start is None else start
        poles[-1] = self.end if end is None else end
        return self.with_poles(poles)

    def trimmed(self, u0: float, u1: float) -> "Segment":
        if (u0, u1) == (0.0, 1.0):
            return self
        if self.is_line:
            return Segment.line(self(u0), self(u1), self.kind)
        return Segment.fit(lambda u: self(between(u0, u1, u)), self.kind)

    def polyline(self, tolerance: float) -> Array:
        """Parameters of a polyline that stays within `tolerance` of the segment."""
        if self.is_line:
            return np.array([0.0, 1.0])
        u = np.linspace(0.0, 1.0, 8 * len(self.poles) + 1)
        d1, d2 = self(u, 1), self(u, 2)
        bend = np.abs(d1[:, 0] * d2[:, 1] - d1[:, 1] * d2[:, 0]) / np.maximum(np.hypot(*d1.T), STANDSTILL)
        # A chord over du sags by bend * du^2 / 8. The mean is added so that no chord skips an inflection.
        density = np.sqrt((bend + 0.3 * bend.mean() + STANDSTILL) / (7 * tolerance))
        chords = np.r_[0.0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(u))]
        return np.interp(np.linspace(0.0, chords[-1], int(chords[-1]) + 2), chords, u)


def chord_starts(segments: Sequence[Segment], tolerance: float) -> Array:
    """The points of a polyline within `tolerance` of a chain of segments, without the chain's last point."""
    return np.concatenate([each(each.polyline(tolerance))[:-1] for each in segments])


def is_straight(points: Array, tolerance: float) -> bool:
    """Whether all of these plane points lie within `tolerance` of the line through the first and the last."""
    chord = points[-1] - points[0]
    return bool(np.abs((points - points[0]) @ (-chord[1], chord[0])).max() <= tolerance * np.hypot(*chord))


def joined(segments: Sequence[Segment]) -> tuple[Segment, ...]:
    """The segments as an unbroken chain between the same end radii, with jumps bridged and tiny ones absorbed."""
    kept = [segment for segment in segments if segment.size >= SMALLEST_FEATURE]
    if not kept:
        return (Segment.line(segments[0].start, segments[-1].end, segments[-1].kind),)
    if kept[0] is not segments[0]:
        kept[0] = kept[0].pinned(start=_run_on(kept[0], 0.0, segments[0].start))
    if (kept[-1].end != segments[-1].end).any():
        kept[-1] = kept[-1].pinned(end=_run_on(kept[-1], 1.0, segments[-1].end))
    chain = [kept[0]]
    for segment in kept[1:]:
        at = chain[-1].end
        gap = float(np.hypot(*(segment.start - at)))
        if gap >= SMALLEST_FEATURE:
            chain.append(Segment.line(at, segment.start, "edge"))
        elif gap > ROUND_OFF / 100:
            at = _meeting(chain[-1], segment)
            chain[-1], segment = chain[-1].pinned(end=at), segment.pinned(start=at)
        chain.append(segment)
    return tuple(chain)


def _meeting(before: Segment, after: Segment) -> Array:
    """The point at which to join two profile segments across a tiny gap, without adding material.

    Material is at lower z. Across a hollow that is where their tangents cross; across a bulge, either end.
    """
    (a, b), (c, d), (dr, dz) = before(1.0, 1), after(0.0, 1), after.start - before.end
    if abs(turn := a * d - b * c) > 0:
        step = np.array([a, b]) * (dr * d - dz * c) / turn
        if np.hypot(*step) <= np.hypot(dr, dz) and (step[1] * dr - step[0] * dz) * dr < 0:
            corner: Array = before.end + step
            return corner
    return before.end


def _run_on(segment: Segment, u: float, towards: Array) -> Array:
    """The point (r, z) at which a segment, extended along its end tangent, reaches the radius of `towards`."""
    end, (dr, dz) = segment(u), segment(u, 1)
    if abs(dr) < 0.05 * abs(dz):
        return towards
    return np.array([towards[0], end[1] + dz / dr * (towards[0] - end[0])])
