"""The lower envelope of plane curves: for each x, the least y that any of them reaches.

Conjugate flanks, normal offsets and the tooth left between two mates are all such envelopes.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.numerics import UNIT, Array, Curve, between, cosine_steps, invert, minimum, root
from profilegen.geometry.segment import Kind
from profilegen.geometry.tolerances import ROUND_OFF, SMALLEST_FEATURE

_CLOSER_AT_ENDS = cosine_steps(len(UNIT) - 1)
_SAME_Y = 10 * ROUND_OFF
"""The distance within which two curves count as level, so that the envelope does not flicker between them."""


@dataclass(frozen=True, eq=False)
class Run:
    """A stretch of a plane curve on which x rises. The curve gives x, y and any further columns."""

    curve: Curve
    kind: Kind
    u: Array
    x: Array

    def parameter(self, x: Array) -> Array:
        return invert(lambda u: self.curve(u)[:, 0], self.u, self.x, x)

    def y(self, x: Array) -> Array:
        return self.curve(self.parameter(x))[:, 1]


@dataclass(frozen=True, eq=False)
class Piece:
    """A stretch of one plane curve that is the lowest of a set of curves, and so part of their lower envelope.

    It is called as a curve on [0, 1], with x rising.
    """

    curve: Curve
    kind: Kind
    u0: float
    u1: float

    def __call__(self, u: Array) -> Array:
        return self.curve(between(self.u0, self.u1, u))


def runs_of(curve: Curve, kind: Kind, samples: Array = UNIT) -> list[Run]:
    """A plane curve split where x turns back, into stretches of rising x. Those of constant x are left out."""
    x = curve(samples)[:, 0]
    rising = x[1:] > x[:-1]
    if x.max() - x.min() < ROUND_OFF:
        return []
    turns = np.flatnonzero(rising[1:] != rising[:-1]) + 1
    if not len(turns):
        return [Run(curve, kind, samples, x) if rising[0] else Run(curve, kind, samples[::-1], x[::-1])]
    cuts = [float(samples[0]), float(samples[-1])]
    for i in turns:
        sign = -1.0 if rising[i - 1] else 1.0
        cuts.append(_extreme(curve, sign, samples[i - 1], samples[i + 1]))
    runs = []
    for a, b in pairwise(sorted(cuts)):
        u = between(a, b, np.linspace(0.0, 1.0, len(samples)))
        x = curve(u)[:, 0]
        if x[0] > x[-1]:
            u, x = u[::-1], x[::-1]
        if x[-1] - x[0] >= ROUND_OFF:
            runs.append(Run(curve, kind, u, np.maximum.accumulate(x)))
    return runs


def _extreme(curve: Curve, sign: float, a: float, b: float) -> float:
    return minimum(lambda u: sign * curve(u)[:, 0], a, b, rounds=4)[0]


def lower_envelope(runs: Iterable[Run], x0: float, x1: float) -> list[Piece]:
    """The lower envelope of some plane curves over x0 <= x <= x1, as pieces in order with exact crossings."""
    inside = [run for run in runs if run.x[-1] > x0 and run.x[0] < x1]
    ends = {float(x) for run in inside for x in (run.x[0], run.x[-1]) if x0 < x < x1}
    spans: list[tuple[Run, float, float]] = []
    for a, b in pairwise([x0, *sorted(ends), x1]):
        if b - a < ROUND_OFF:
            continue
        present = [run for run in inside if run.x[0] <= a and run.x[-1] >= b]
        if not present and b - a > SMALLEST_FEATURE:
            raise DesignError(
                "profile",
                f"no flank can be found between radii {abs(a):.4f} and {abs(b):.4f} mm",
                "Smooth the profile, or change a diameter slightly.",
            )
        for run, start, end in _lowest(present, a, b, spans[-1][0] if spans else None):
            if spans and spans[-1][0] is run:
                start = spans.pop()[1]
            spans.append((run, start, end))
    return _without_spikes([_piece(*span) for span in spans])


def _piece(run: Run, start: float, end: float) -> Piece:
    if start - run.x[0] < ROUND_OFF and run.x[-1] - end < ROUND_OFF:
        return Piece(run.curve, run.kind, run.u[0], run.u[-1])
    # An end within rounding is taken as it is: where x stalls, y is ill-determined by x.
    start = run.x[0] if start - run.x[0] < ROUND_OFF else start
    end = run.x[-1] if run.x[-1] - end < ROUND_OFF else end
    u0, u1 = run.parameter(np.array([start, end]))
    return Piece(run.curve, run.kind, u0, u1)


def _lowest(runs: list[Run], a: float, b: float, current: Run | None) -> list[tuple[Run, float, float]]:
    """The intervals of [a, b], each with the curve that is lowest on it. All the curves cover that range."""
    if len(runs) <= 1:
        return [(run, a, b) for run in runs]
    x = between(a, b, _CLOSER_AT_ENDS)
    y = np.array([run.y(x) for run in runs])
    low = y <= y.min(axis=0) + _SAME_Y
    if current in runs and low[runs.index(current), 0]:
        k = runs.index(current)
    else:
        # Of curves that start together, the one that then runs lower.
        k = int(np.argmin(y[:, 0] + 1e-6 * y[:, 1]))
    spans = []
    for i in range(1, len(x)):
        if not low[k, i]:
            following = int(np.argmin(y[:, i]))
            crossing = _crossing(runs[k], runs[following], x[i - 1], x[i])
            spans.append((runs[k], a, crossing))
            k, a = following, crossing
    return [span for span in (*spans, (runs[k], a, b)) if span[2] > span[1]]


def _crossing(first: Run, second: Run, a: float, b: float) -> float:
    return root(lambda x: first.y(x) - second.y(x), a, b)


def _without_spikes(pieces: list[Piece]) -> list[Piece]:
    """The pieces of a lower envelope, less the narrow spikes that round-off leaves between two neighbours."""
    if len(pieces) < 3:
        return pieces
    ends = np.array([piece(np.array([0.0, 1.0]))[:, :2] for piece in pieces])
    narrow = ends[:, 1, 0] - ends[:, 0, 0] < SMALLEST_FEATURE / 2
    raised = np.r_[False, ends[1:, 0, 1] > ends[:-1, 1, 1] + SMALLEST_FEATURE]
    return [piece for piece, spike in zip(pieces, narrow & raised, strict=True) if not spike]
