"""The conjugate profile: the largest thread of a given lead that fits a given mate.

Every point of the mate bounds the new tooth at one radius. The bound is tightest where the two
surfaces are tangent (closed form), or on an edge of the mate. Those curves are the candidates, and
their lower envelope is the flank. docs/understand/theory.md has the derivation.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from profilegen.geometry.envelope import Run, lower_envelope, runs_of
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import UNIT, Array, Curve, between, roots
from profilegen.geometry.segment import Segment
from profilegen.geometry.thread import Side, Thread


@dataclass(frozen=True)
class Pairing:
    """A known thread (the mate), with the axis and starts of a thread that is to be generated to mesh with it.

    The mate's axis is z; the two mesh on its +x side.
    """

    mate: Thread
    starts: int
    pitch_diameter: float
    internal: bool = False

    @staticmethod
    def of(mate: Thread, other: Thread) -> "Pairing":
        return Pairing(mate, other.starts, other.pitch_diameter, other.internal)

    @property
    def sense(self) -> int:
        return -1 if self.internal else 1

    @property
    def toward(self) -> int:
        """The sign of the x direction from the generated thread's axis to where it meshes with the known thread."""
        return 1 if self.internal or self.mate.internal else -1

    @property
    def centre(self) -> float:
        """The x coordinate of the generated thread's axis, with the known thread's axis at the origin."""
        return (self.mate.pitch_diameter - self.toward * self.pitch_diameter) / 2

    @property
    def rise(self) -> float:
        return self.starts * self.mate.pitch / (2 * np.pi)

    def radius_at(self, mate_radius: float) -> float:
        """The generated thread's radius that meets a given radius of the known thread on the line of centres."""
        return self.toward * (mate_radius - self.centre)

    def bound(self, radius: Array, half_thickness: Array, angle: Array) -> Array:
        """The limit that each point of the known flank sets on the generated tooth's half-thickness, a row each.

        The columns are height, half-thickness, r, θ and φ. (r, θ) is the point about the mate's axis, and φ its angle
        about the other.
        """
        x, y = radius * np.cos(angle) - self.centre, radius * np.sin(angle)
        own_angle = np.arctan2(self.toward * y, self.toward * x)
        allowed = self.mate.pitch / 2 - half_thickness + self.mate.rise * angle - self.rise * own_angle
        return np.array([self.sense * np.hypot(x, y), allowed, radius, angle, own_angle]).T

    def tangency(self, radius: Array | float, tangent: Array) -> tuple[Array, Array, Array]:
        """The terms (A, B, K) of A sin θ + B cos θ = K, which holds where two meshing thread surfaces are tangent.

        θ is the angle about the known thread's axis, of a point on its flank that has this `radius` and profile
        `tangent`.
        """
        dr, dt = tangent.T
        return -dt, dr * self.mate.rise / radius, dr * (self.mate.rise - self.rise) / self.centre

    def candidates(self, side: Side) -> list[Run]:
        """The curves that may form flank `side` of the generated thread, as the known thread's surface cuts it.

        They come from where the two surfaces are tangent, and from the paths of the known flank's corners.
        """
        flank = self.mate.facing(side)
        on_faces = [run for segment in flank.segments for run in self._tangent_runs(segment)]
        return on_faces + [run for corner in flank.corners() for run in self._edge_runs(*corner)]

    def _tangent_runs(self, segment: Segment) -> Iterator[Run]:
        def margin(u: Array) -> Array:
            a, b, k = self.tangency(segment(u)[:, 0], segment(u, 1))
            return a * a + b * b - k * k

        if segment.is_cylindrical:
            return
        samples = segment.samples()
        margins = margin(samples)
        folds = [] if margins.min() > 0 else roots(margin, samples)
        for u0, u1 in pairwise([0.0, *folds, 1.0]):
            if margins.min() > 0 or margin(np.array([(u0 + u1) / 2]))[0] > 0:
                for far in (False, True):
                    curve = self._tangent_curve(segment, u0, u1, (u0 in folds, u1 in folds), far)
                    yield from runs_of(curve, "flank", np.linspace(0, 1, 2 * len(samples) - 1))

    def _tangent_curve(self, segment: Segment, u0: float, u1: float, folds: tuple[bool, bool], far: bool) -> Curve:
        # At a fold the two solutions merge like a square root; easing the parameter keeps the curve smooth.
        first, last = (-np.pi / 2 if folds[0] else 0.0), (np.pi / 2 if folds[1] else 0.0)

        def curve(s: Array) -> Array:
            if any(folds):
                s = (np.sin(between(first, last, s)) - np.sin(first)) / (np.sin(last) - np.sin(first))
            u = u0 + (u1 - u0) * s
            radius, half_thickness = segment(u).T
            return self.bound(radius, half_thickness, _solve(*self.tangency(radius, segment(u, 1)), far))

        return curve

    def _edge_runs(self, corner: Array, arriving: Array, leaving: Array) -> Iterator[Run]:
        """The curves of the greatest half-thickness, by height, at which a generated tooth clears a sharp edge.

        The edge is the helix through this `corner` of the known, mating thread's profile.

        They are the stretches of the edge that stand out from both faces beside it.
        """
        a, b, k = self.tangency(corner[0], np.array([arriving, leaving]))
        solvable = a * a + b * b > k * k
        tangent_at = [_solve(a[solvable], b[solvable], k[solvable], far) for far in (False, True)]
        cuts = np.unique(np.concatenate([[-np.pi, 0.0, np.pi], *tangent_at]))
        middle = (cuts[1:] + cuts[:-1])[:, None] / 2
        slope = a + (b * np.cos(middle) - k) / np.sin(middle)

        def curve(angle: Array) -> Array:
            return self.bound(np.full_like(angle, corner[0]), corner[1], angle)

        for i in np.flatnonzero((slope[:, 0] <= 0) & (slope[:, 1] >= 0)):
            yield from runs_of(curve, "edge", between(cuts[i], cuts[i + 1], UNIT))


def _solve(a: Array, b: Array, k: Array, far: bool) -> Array:
    """One of the two θ in (-π, π] with a sin θ + b cos θ = k."""
    angle = np.arctan2(k, np.sqrt(np.maximum(a * a + b * b - k * k, 0.0)) * (-1 if far else 1))
    solution: Array = np.pi - (np.pi - angle + np.arctan2(b, a)) % (2 * np.pi)
    return solution


def conjugate(pairings: Sequence[Pairing], crest_radius: float) -> Thread:
    """The thickest thread that meshes with all the given mates without interference: their conjugate thread.

    It reaches out to `crest_radius`, or until its flanks meet. The mates are taken as they are: extend their crests
    first for root clearance.
    """
    first = pairings[0]
    root_height = min(first.sense * each.radius_at(each.mate.crest_radius) for each in pairings)

    def flank(side: Side) -> Flank:
        runs = [run for pairing in pairings for run in pairing.candidates(side)]
        return Flank.from_pieces(lower_envelope(runs, root_height, first.sense * crest_radius), first.sense)

    upper = flank("upper")
    lower = upper if all(pairing.mate.symmetric for pairing in pairings) else flank("lower")
    return Thread(first.mate.pitch, first.starts, first.pitch_diameter, upper, lower).closed().centred()
