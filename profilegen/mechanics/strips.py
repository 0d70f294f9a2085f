"""The contact model behind every rating: a flank's contact area cut into strips, on elastic half-spaces.

Each strip has Hertz's half-ellipse of pressure across it. The loads close the gap at every strip's middle.
The widths go as the root of the loads, and together flatten the gap's curvature across. That is exact for
Hertz's ellipses and for a long line, and it also follows a crowned line, a tilted one, and a cut-off patch.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import exp, log, pi, sqrt

import numpy as np
from scipy.interpolate import Akima1DInterpolator
from scipy.linalg.lapack import dgesv
from scipy.special import ellipe, ellipkm1

from profilegen.geometry.numerics import Array, between, cosine_steps
from profilegen.geometry.track import Track
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.memo import memoized

STRIPS = 32
ITERATIONS = 400

EDGE_SHARE = 0.1
"""The largest share of the flank over which the pressure at an edge is averaged.

At a sharp edge the elastic pressure has no limit, so it is rated by its mean over one width of the contact. A short,
wide patch would hide its edge in such a mean.
"""

_SETTLED = 1e-3
"""The change of the strips' widths in one pass at which the pressure is good to four digits or so."""

_PATIENCE = 200
"""The passes after which three digits must do. A hollow flank bears on both edges, and its peak hops between them."""

_SECANT_PASSES = 12
"""The passes that take secant steps. Smooth flanks settle in these; on a wavy one, secants chase a hopping peak."""

_SLOWEST = 0.01
"""The least share of a step that is taken."""

_LOADS = 0.015, 1.15
"""The least and the most load, over the median, that a strip's width follows.

A strip that barely touches needs some width to be tried with. One at an edge is held in by its neighbours, and
Hertz's ellipse needs no more than 1.14.
"""


@dataclass(frozen=True, eq=False)
class ContactPatch:
    """The loaded contact area of one thread turn, as a row of strips that each have a width and a pressure.

    The strips lie between `bounds`, which are distances along the track. `force` and `approach` are axial. `pressure`
    is on each strip's middle, and evened out over `edge_length` at either crest. `tilt` and `form` are the errors with
    which it was solved.
    """

    force: float
    tilt: float
    approach: float
    bounds: Array
    half_width: Array
    normal_forces: Array
    pressure: Array
    edge_length: float
    form: float = 0.0

    @property
    def peak(self) -> float:
        return float(self.pressure.max())

    @property
    def middles(self) -> Array:
        return (self.bounds[1:] + self.bounds[:-1]) / 2

    @cached_property
    def centre(self) -> float:
        """The position of a contact patch's resultant force, measured along the flanks' line of closest approach."""
        return float(self.middles @ self.normal_forces / self.normal_forces.sum())

    @cached_property
    def even_length(self) -> float:
        """The patch's effective length: that of a uniform load with the same centre and standard deviation.

        It is shortened where that load would reach beyond an end of the patch.
        """
        spread = sqrt(12 * (self.middles - self.centre) ** 2 @ self.normal_forces / self.normal_forces.sum())
        return min(spread, 2 * float(np.abs(self.bounds[[0, -1]] - self.centre).min()))

    def scaled(self, force: float) -> "ContactPatch":
        """An estimate of this contact patch under another force, scaled by Hertz's laws for a point contact."""
        scale = (force / self.force) ** (1 / 3)
        return replace(
            self,
            force=force,
            approach=self.approach * scale**2,
            half_width=self.half_width * scale,
            normal_forces=self.normal_forces * scale**3,
            pressure=self.pressure * scale,
        )


class StripModel:
    """The solver of one turn's contact pressure, which cuts the contact into strips.

    `tilt` is in radians, and opens the gap towards the roller's crest. With an error of `form`, the middle of the flank
    stands out by so much and its ends fall back as far. A flank that has bedded in has yielded in proportion to its
    overlap, which leaves the share `unyielded` of its gap.
    """

    def __init__(
        self, track: Track, compliance: float, strips: int = STRIPS, form: float = 0.0, unyielded: float = 1.0
    ) -> None:
        self.track, self.compliance, self.form, self.unyielded = track, compliance, form, unyielded
        self._lean = track.normal[:, 2]
        lean = float(self._lean.mean())
        self._rise = unyielded * (track.height - track.height[0]) / lean
        gap = track.gap + 2 * form / lean * (2 * track.along / track.length - 1) ** 2
        self._gap = Akima1DInterpolator(track.along, unyielded * gap, extrapolate=True)
        self._bounds, self._sites = _bounds_and_sites(strips)
        self._fine = np.linspace(track.start, track.length, 1025)
        self._fine_gap, self._fine_rise = self._gap(self._fine), np.interp(self._fine, track.along, self._rise)

    def added_gap(self, height: Array, tilt: float) -> Array:
        """The extra axial gap between two flanks from tilt, form error and bedding-in, at points up the profile."""
        track, order = self.track, np.argsort(self.track.height)
        added: Array = np.interp(height, track.height[order], (self._gap(track.along) - track.gap)[order])
        return added + tilt * self.unyielded * height / float(self._lean.mean())

    @memoized(1024)
    def under(self, force: float, tilt: float, like: ContactPatch) -> ContactPatch:
        """The contact patch under an axial force. `like` is any other solution, to start from."""
        return self._solved(like.scaled(force), tilt, None)

    @memoized(4096)
    def at_pressure(self, pressure: float, tilt: float, like: ContactPatch | None = None) -> ContactPatch:
        """The contact patch under the axial force at which its peak pressure equals `pressure`."""
        return self._solved(like or self._even_line(pressure), tilt, pressure)

    def _even_line(self, pressure: float) -> ContactPatch:
        track, count = self.track, len(self._sites)
        width = min(2 * self.compliance * pressure / float(np.median(track.curvature)), track.reach)
        forces = pi / 2 * pressure * width * track.length * np.diff(self._bounds)
        lean = float(self._lean.mean())
        approach = 3 * self.compliance * pressure * width / lean
        widths, pressures = np.full(count, width), np.full(count, pressure)
        force, bounds = 0.7 * lean * forces.sum(), track.length * self._bounds
        return ContactPatch(force, 0.0, approach, bounds, widths, forces, pressures, 0.0)

    def _solved(self, start: ContactPatch, tilt: float, pressure: float | None) -> ContactPatch:
        """The contact patch found by iterating the strips' loads and widths until they converge.

        If a `pressure` is sought, the force is iterated too.
        """
        track = self.track
        tilted = self._fine_gap + tilt * self._fine_rise
        least = float(tilted.min())
        force, approach, width, touching = start.force, start.approach, start.half_width, start.normal_forces > 0
        pace, power, was_short, was_widening = 1.0, 2.5, 0.0, np.zeros_like(width)
        deepest, ends = approach, None
        for attempt in range(ITERATIONS):
            # Strips that went on moving over a wavy flank would never settle.
            deepest = approach if attempt < _SECANT_PASSES else max(deepest, approach)
            low, high = _overlap(self._fine, tilted - least - deepest)
            if (low, high) != ends:
                ends, bounds, sites = (low, high), between(low, high, self._bounds), between(low, high, self._sites)
                lean, bend, rise = (np.interp(sites, track.along, v) for v in (self._lean, track.curvature, self._rise))
                lengths, gap = bounds[1:] - bounds[:-1], self._gap(sites) + tilt * rise - least
            sinking, flattening = self._influence(high - low, width)
            load, found = _line_loads(sinking, gap, lean, lengths, force, touching)
            touching, shares = load > 0, load * lengths / (load @ lengths)
            edge_length = min(2 * float(width @ shares), EDGE_SHARE * track.length)
            pressures = evened(2 * load / (pi * width), bounds, (track.start, track.length), edge_length)
            widening = self._widening(width, load, bend, float((flattening @ load / bend) @ shares), shares)
            short = log(pressure / float(pressures.max())) if pressure else 0.0
            settled = _SETTLED if attempt < _PATIENCE else 10 * _SETTLED
            if max(float(np.abs(widening) @ shares), 3 * abs(short), abs(found / approach - 1) / 10) < settled:
                forces = load * lengths
                return ContactPatch(force, tilt, found, bounds, width, forces, pressures, edge_length, self.form)

            # Shorter steps while they swing to and fro.
            swinging = (widening * was_widening) @ shares < -(_SETTLED**2)
            pace = max(pace / 2, _SLOWEST) if swinging else min(_recovery(attempt) * pace, 1.0)
            if pressure:
                # The peak will yet change with the widths.
                short += pace * float(widening[np.argmax(pressures)])
                power = _next_power(power, short / was_short, attempt) if was_short else power
            was_short, was_widening = short, widening
            grown = exp(min(max(power * short, -1), 1))
            force, width = force * grown, np.minimum(width * np.exp(pace * widening) * grown**0.36, track.reach)
            approach *= (found / approach) ** pace * grown**0.7
        raise NotConvergedError(f"the contact's strips did not settle in {ITERATIONS} iterations")

    def _widening(self, width: Array, load: Array, bend: Array, flattened: float, shares: Array) -> Array:
        """One iteration's change in the logarithm of each contact strip's width.

        `flattened` is the share of the gap's curvature that is now closed.
        """
        # Ranks that change smoothly, so that the median does not jump as two strips swap places.
        rising = np.sort(load)
        ranks = np.tanh((rising[:, None] - load) * (20 / float(load @ shares))) @ shares
        median = float(np.interp(0.0, ranks, rising))
        shape = np.sqrt(np.minimum(np.maximum(load, median * _LOADS[0]), median * _LOADS[1]) / bend)
        # A strip flattens the gap as 1 / width².
        wanted = shape * sqrt(flattened) * exp(np.log(width / shape) @ shares)
        widening: Array = np.log(np.minimum(wanted, self.track.reach) / width)
        return widening

    def _influence(self, length: float, width: Array) -> tuple[Array, Array]:
        """Two influence matrices: the deflection, and the change in cross-curvature, per line load on each strip."""
        distances, sides = _to_bounds(len(width))
        place = (distances + np.log(length / width) / _LOG_STEP).clip(0, len(_LOGS) - 2)
        index = place.astype(np.intp)
        place -= index

        def across_strips(values: Array, steps: Array) -> Array:
            from_bounds = (values.take(index) + place * steps.take(index)) * sides
            summed: Array = (from_bounds[0] - from_bounds[1]) * (self.compliance / pi)
            return summed

        sinking, flattening = (across_strips(*each) for each in _kernels())
        return sinking, flattening / width**2


@memoized(256)
def strip_model(track: Track, compliance: float, form: float, unyielded: float) -> StripModel:
    """The solver of a flank's contact pressure, cached so that identical flanks share it and its solutions."""
    return StripModel(track, compliance, form=form, unyielded=unyielded)


def evened(pressure: Array, bounds: Array, ends: tuple[float, float], edge_length: float) -> Array:
    """The contact pressures along a flank, with those within `edge_length` of its two `ends` replaced by their mean."""
    lengths = bounds[1:] - bounds[:-1]
    total = np.concatenate([[0.0], (pressure * lengths).cumsum()])
    low, high = ends[0] + edge_length, ends[1] - edge_length
    first, last = np.interp([low, high], bounds, total)
    below, above = (np.minimum(np.maximum(part / lengths, 0), 1) for part in (low - bounds[:-1], bounds[1:] - high))
    result: Array = (1 - below - above) * pressure + (below * first + above * (total[-1] - last)) / edge_length
    return result


def _next_power(power: float, left: float, attempt: int) -> float:
    """The contact solver's next estimate of the exponent n in force ∝ pressureⁿ.

    `left` is the share of the last miss that remains.
    """
    if attempt < _SECANT_PASSES:
        return min(max(power / (1 - left), 0.7), 3.2) if left < 0 or (attempt > 1 and left < 1) else power
    return power / 2 if left < 0 else min(_recovery(attempt) * power, 6.0)


def _recovery(attempt: int) -> float:
    """The factor by which the solver enlarges its step size again on this iteration, after having halved it.

    Late on it is slow, so that even a long swing dies away.
    """
    return 1.15 if attempt < 3 * _SECANT_PASSES else 1.03


def _solve(matrix: Array, sides: Array) -> Array:
    """The solution of a linear system, straight from LAPACK: at this size, numpy's checks cost more than solving."""
    solution: Array
    _, _, solution, failed = dgesv(matrix, sides)
    if failed:
        raise NotConvergedError("the contact's strips have no solution")
    return solution


def _overlap(along: Array, apart: Array) -> tuple[float, float]:
    """The interval along their line of closest approach in which two flanks would interpenetrate if rigid.

    The patch lies within that.
    """
    first, last = (apart < 0).nonzero()[0][[0, -1]].tolist()

    def end(inside: int, outside: int) -> float:
        if not 0 <= outside < len(along):
            return float(along[inside])
        share = apart[inside] / (apart[inside] - apart[outside])
        return float(along[inside] + share * (along[outside] - along[inside]))

    return end(first, first - 1), end(last, last + 1)


def _line_loads(
    sinking: Array, gap: Array, lean: Array, lengths: Array, force: float, touching: np.ndarray
) -> tuple[Array, float]:
    """The normal load per length on each contact strip, none of it tensile, and the flanks' axial approach."""
    closings, areas = np.array([lean, lean * gap]).T, lean * lengths
    for _ in range(4 * len(gap)):
        (chosen,) = touching.nonzero()
        per_approach, by_gap = _solve(sinking.take(chosen, 0).take(chosen, 1), closings.take(chosen, 0)).T
        axial = areas[chosen]
        approach = float((force + axial @ by_gap) / (axial @ per_approach))
        load = np.zeros(len(gap))
        load[chosen] = approach * per_approach - by_gap
        if load.min() < 0:
            touching = load > 0
            continue
        entering = ~touching & (sinking @ load < lean * (approach - gap))
        if not entering.any():
            return load, approach
        touching = touching | entering
    raise NotConvergedError("the strips that touch were not found")


_LOGS = np.linspace(-18.0, 12.0, 6001)
"""The logarithms of distance over half-width at which the kernels are tabled."""

_LOG_STEP = _LOGS[1] - _LOGS[0]


@cache
def _bounds_and_sites(strips: int) -> tuple[Array, Array]:
    """The edges of a contact patch's strips, and the point (site) in each, as fractions of the patch's length."""
    # Narrow towards the ends, where an edge raises the pressure.
    fractions = cosine_steps(2 * strips)
    return fractions[::2], fractions[1::2]


@cache
def _to_bounds(strips: int) -> tuple[Array, Array]:
    """The distances from each contact strip's sample point to all strip edges, as look-up positions and signs.

    A position is a fractional index into the kernels' tables, which go by the logarithm of the distance. A sample point
    is called a site, and an edge a bound.

    Both are by bound, site and strip, for a patch that is as long as its half-width.
    """
    bounds, sites = _bounds_and_sites(strips)
    beyond = sites[:, None] - np.array([bounds[:-1], bounds[1:]])[:, None]
    return (np.log(np.abs(beyond)) - _LOGS[0]) / _LOG_STEP, np.sign(beyond)


@cache
def _kernels() -> list[tuple[Array, Array]]:
    """Two look-up tables for an elastic half-space under a loaded strip: deflection, and curvature across it.

    The pressure across the strip is elliptical.

    They are Boussinesq's, for a strip that runs from the site to some distance. Both follow from complete elliptic
    integrals. Each comes with its steps from entry to entry.
    """
    distance = np.exp(_LOGS)
    diagonal = np.hypot(1, distance)
    first, second = ellipkm1((distance / diagonal) ** 2), ellipe(1 / diagonal**2)
    # Far off the difference is lost in rounding, and the strip acts as a line.
    rate = np.where(distance < 100, 4 / pi * distance * diagonal * (first - second), 1 - 1 / (8 * distance**2))
    sinking = rate[0] + np.r_[0.0, np.cumsum(rate[1:] + rate[:-1])] * _LOG_STEP / 2
    return [(table, np.diff(table)) for table in (sinking, 4 / pi * distance / diagonal * first)]
