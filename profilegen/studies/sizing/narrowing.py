"""The choice of the next trial machine among all leads, lengths and sizes, by estimates that the ratings correct."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import ceil, inf, log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from profilegen.geometry.numerics import Array
from profilegen.model.layouts.sizes.family import SizeFamily, Sketch
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.studies.sizing.reinforcing import SPARE
from profilegen.studies.sizing.trying import Tried, has_good_relief

_LONGER = 1.7
"""The length of a long nut over that of the usual one."""

_LEADS = 0.45, 1.7
"""The least and the most that another lead may be, over the usual one."""

_NEAR = 0.1
"""The distance in the logarithms of their sizes, within which trial machines say equally much of each other."""

_ITSELF = 1e6
"""The weight of what a machine's own rating says of it."""

_SMALLNESS = 4
"""The power of a machine's diameter by which its chance to hold is divided, to rank it."""

_REST_OVER_THREADS = 0.2
"""The logarithm of what lesser parts that have no estimate are taken to carry, over the threads."""

LIKELY = 0.25
"""The chance at which a machine is tried as an alternative, or as the strongest that fits."""

_WORTH_TUNING = {True: 0.3, False: 0.2}
"""The factor on a chance that depends on tuning, by whether the machine is of steel. A printed one takes far longer."""


class _Trust(NamedTuple):
    """How far to trust an estimate of a trial machine's allowable load, diameter or chance of a fault.

    `weight` is what the estimate counts for, where the result of a similar machine that was tried counts for up to 100.
    `spread` is the standard deviation of the estimate's error.

    The spread is of the logarithm. However near the neighbours are, `least_spread` is left.
    """

    weight: float
    spread: float
    least_spread: float = 0.05


_FITTED, _ROUGH, _OF_DIAMETER = _Trust(8, 0.18), _Trust(1, 0.6), _Trust(2, 0.07, 0.01)
_OF_FIXED_END = _Trust(4, 0.18, 0.02)

_IRREGULAR = _Trust(25, 0.25)
"""Gears and dowels come in steps, so that a weak or faulty machine says little of the next size."""

_ON_BOUGHT_SCREW = {False: _Trust(0.5, 1.5), True: _Trust(25, 1.5)}
"""The trust in the threads' estimate, by whether the rollers are threaded. One of those says little of the next."""

_TUNING_ADDS = {True: (0.06, 0.07), False: (0.22, 0.2)}
"""The mean and the spread of the logarithm of what tuning gains, by whether a machine has a good relief already."""


_SHARES_OF_GAIN = np.array([[1.0], [0.0], [0.0], [0.5]])
"""The share of that by which each of the `Loads` gains."""


class Relief(NamedTuple):
    """A machine's best crowning and barrel in pitches, and the factor by which they raise its threads' load.

    That `gain` is relative to the load that the threads carry with the crowning and barrel that were guessed.
    """

    sizes: tuple[float, float]
    gain: float


def longer(sketch: Sketch) -> Sketch:
    return replace(sketch, length=ceil(_LONGER * sketch.length))


def variants(sketch: Sketch, wanted: Requirement) -> Iterator[tuple[Sketch, float]]:
    """Pairs of a variant of a trial machine and a penalty factor, 1 or a little more, for ranking it by size.

    The variants have the machine's own and the nearest other leads, each with usual and with longer rollers.

    Each comes with a factor on its diameter, by which the usual is preferred where another is hardly smaller.
    """
    others = [] if wanted.lead else sketch.family.other_leads(sketch, wanted)
    for each in (sketch, *(each for each in others if _LEADS[0] <= each.lead / sketch.lead <= _LEADS[1])):
        odd_pitch = round(each.pitch, 2) != round(each.pitch, 6)
        handicap = 1.0 + 0.02 * (each is not sketch) + 0.02 * odd_pitch
        yield from ((each, handicap), (longer(each), handicap + 0.03))


class Prospects:
    """The trial machines that are still to be rated, with estimates of their load, for choosing the next one.

    A chance follows from the estimates, and from how wrong they were for the machines nearby that have been rated.
    Each of the `Loads` is corrected on its own, so that one machine's weak gear casts no doubt on another's threads.
    """

    def __init__(self, pool: Mapping[Sketch, float], wanted: Requirement, reliefs: Mapping[SizeFamily, Relief]) -> None:
        """Estimate the load limits of the trial machines in `pool`, none of which has been rated yet.

        `pool` maps each machine to a penalty factor of 1 or more, which ranks it as if it were that much wider.
        `reliefs`, to which the caller may add later, gives the crowning and barrel with which to try a family's
        machines.
        """
        self._wanted, self._reliefs, self._sketches = wanted, reliefs, list(pool)
        self._index = {each: index for index, each in enumerate(pool)}
        self._tried: dict[int, Tried] = {}
        self._families = list(dict.fromkeys(each.family for each in pool))
        self._family = np.array([self._families.index(each.family) for each in pool])
        self._places = np.array([_place(each) for each in pool])
        self._handicaps = np.array(list(pool.values()))
        self._diameters = np.log([each.guessed_diameter for each in pool])
        self._loads = np.log(np.maximum([each.family.loads(each, wanted) for each in pool], 1e-9))

    def note(self, found: Tried) -> None:
        """Record the result of trying a machine, to correct the load estimates of those not yet rated."""
        index = self._index[replace(found.sketch, tuned=False, relief=None)]
        if found.sketch.tuned and (found.fault or found.threads < self._tried[index].threads):
            found = replace(self._tried[index], sketch=found.sketch)
        self._tried[index] = found

    def ranked(
        self, need: float, widest: float, least_chance: float, to_beat: float | None = None, may_tune: bool = True
    ) -> Iterator[Sketch]:
        """The trial machines that may carry the force `need` within the diameter `widest`, the best first.

        Those whose probability of doing so is below `least_chance` are left out.

        The best is small and likely, or is likely to save most of a diameter `to_beat`. One that has been rated comes
        again if it holds, or with a relief or a tuning that may make it hold. With `may_tune`, an unrated one
        counts on a tuning too.
        """
        merits = np.zeros(len(self._sketches))
        for number in range(len(self._families)):
            members = np.flatnonzero(self._family == number)
            chances, diameters = self._chances(members, need, widest, may_tune)
            worth = np.maximum(np.log(to_beat / diameters), 0.01) if to_beat else diameters**-_SMALLNESS
            merits[members] = chances * (chances >= least_chance) * worth / self._handicaps[members] ** _SMALLNESS
        return (self._next_trial(int(index), need) for index in np.argsort(-merits, kind="stable") if merits[index])

    def strongest(self, least: float, widest: float) -> Sketch | None:
        """The trial machine within the diameter `widest` that is likely to carry the greatest axial load.

        It is meant to be rated next. Loads above the required one are not sought. None if no machine is likely to carry
        `least` newtons.
        """
        need = self._wanted.least_force
        while True:
            ranked = self.ranked(max(need, least), widest, LIKELY, may_tune=False)
            if (sketch := next((each for each in ranked if not each.tuned), None)) or need <= max(least, 1.0):
                return sketch
            need /= 1.2

    def _next_trial(self, index: int, need: float) -> Sketch:
        sketch, found = self._sketches[index], self._tried.get(index)
        if found and found.threads and found.carries(self._wanted) >= need:
            return found.sketch
        if found and found.threads and self._known_gain(found) == 1:
            return replace(found.sketch, tuned=True)
        relief = self._reliefs.get(sketch.family)
        return replace(sketch, relief=relief.sizes) if relief else sketch

    def _known_gain(self, found: Tried) -> float:
        """The factor by which a better crowning and barrel should raise the load a tried machine's threads carry.

        They are those found for another machine of its layout. It is 1 if none are known, or if it already has such
        values.
        """
        relief = self._reliefs.get(found.sketch.family)
        return relief.gain if relief and not (found.sketch.relief or found.sketch.tuned) else 1.0

    def _chances(self, members: NDArray[np.intp], need: float, widest: float, may_tune: bool) -> tuple[Array, Array]:
        """Each trial machine's probability of fitting and carrying the load, and its estimated outer diameter.

        `members` are the indices of one family's machines. To count, one must have no fault, be no wider than `widest`,
        and carry the axial load `need`.
        """
        tried = {index: each for index, each in self._tried.items() if self._family[index] == self._family[members[0]]}
        sound = {index: each for index, each in tried.items() if not each.fault}
        weights = self._weights(members, tried, by_length=False, itself=0.0)
        faults = _corrected(weights, [float(index not in sound) for index in tried], _IRREGULAR)[0]
        errors = [log(each.diameter) - self._diameters[index] for index, each in sound.items()]
        weights = self._weights(members, sound, by_length=False)
        error, spread = _corrected(weights, errors, _OF_DIAMETER)
        diameters = self._diameters[members] + error
        fits = ndtr((log(widest) - diameters) / spread) * (1 - faults) ** 2
        holds, if_tuned = self._holding(members, {index: each for index, each in sound.items() if each.threads}, need)
        may_be_tuned = np.full(len(members), may_tune)
        for index, found in tried.items():
            at = np.searchsorted(members, index)
            fits[at] = not found.fault and found.diameter <= widest
            enough, gain = found.carries(self._wanted) >= need, self._known_gain(found)
            if found.threads and (enough or gain == 1):
                holds[at] = enough
                may_be_tuned[at] = self._may_gain(found, need)
        worth = _WORTH_TUNING[self._wanted.process == "machined"]
        return fits * np.maximum(holds, may_be_tuned * worth * if_tuned), np.exp(diameters)

    def _may_gain(self, found: Tried, need: float) -> bool:
        """Whether optimising a rated trial machine's crowning and barrel may let it carry the force `need`.

        Screw ends that were sized for the threads' load do not rule this out, since they may be sized for more.

        It adds no life, and nothing to the bearings of steel rollers, which share the load evenly already.
        """
        loads = found.loads(self._wanted)
        if found.sketch.bearing and found.sketch.process == "machined" and loads.rest < need:
            return False
        return not found.sketch.tuned and loads.lasting >= need and loads.screw >= min(need, SPARE * loads.threads)

    def _holding(self, members: NDArray[np.intp], rated: Mapping[int, Tried], need: float) -> tuple[Array, Array]:
        """Each trial machine's probability of carrying the axial load `need`, before and after tuning.

        `members` are the indices of one family's machines. Tuning is the search for a roller shape that carries more.
        """
        sketch, weights = self._sketches[members[0]], self._weights(members, rated)
        errors = np.reshape([self._errors(index, each) for index, each in rated.items()], (-1, 4)).T
        trusts = _trusts(sketch)
        found = [_corrected(weights, *each) for each in zip(errors, trusts, strict=True)]
        corrections, spreads = np.swapaxes(found, 0, 1)
        guesses = self._loads[members].T
        by_threads = guesses[3] == inf
        guesses[3, by_threads] = (guesses[0] + corrections[0] + _REST_OVER_THREADS)[by_threads]
        spreads[3, by_threads] = np.hypot(spreads[0], spreads[3])[by_threads]
        margins = guesses + corrections - log(need)
        gain, unsure = _TUNING_ADDS[has_good_relief(sketch) or sketch.family in self._reliefs]
        if_tuned = (margins + gain * _SHARES_OF_GAIN) / np.hypot(spreads, unsure * _SHARES_OF_GAIN)
        return ndtr((margins / spreads).min(axis=0)), ndtr(if_tuned.min(axis=0))

    def _errors(self, index: int, found: Tried) -> Array:
        """The log of rated over estimated force for each of a trial machine's four load limits (`Loads`).

        It is NaN where either force is infinite.
        """
        loads, guesses = np.log(found.loads(self._wanted)), self._loads[index].copy()
        loads[0] += log(self._known_gain(found))
        if guesses[3] == inf:
            guesses[3] = loads[0] + _REST_OVER_THREADS
            loads[3] = min(loads[3], guesses[3] + _REST_OVER_THREADS)
        known = np.isfinite(loads) & np.isfinite(guesses)
        return np.asarray(np.subtract(loads, guesses, out=np.full(4, np.nan), where=known))

    def _weights(
        self, members: NDArray[np.intp], tried: Iterable[int], by_length: bool = True, itself: float = _ITSELF
    ) -> Array:
        """The weight of each `tried` machine (column) in correcting the load estimates of `members` (rows).

        The closer two machines are in their sizes, the greater the weight.
        """
        places = self._places[:, : None if by_length else -1]
        squares = ((places[members, None] - places[list(tried)]) ** 2).sum(axis=2)
        return np.asarray(1 / (squares + _NEAR**2) + itself * (squares == 0))


def _trusts(sketch: Sketch) -> tuple[_Trust, _Trust, _Trust, _Trust]:
    """How far to trust the estimate of each of a trial machine's four limits on axial force.

    They are in the order of `Loads`: the limits set by its threads, its life, its screw and its other parts.
    """
    usual = _FITTED if sketch.family.usual_relief(sketch) else _ROUGH
    of_threads = _ON_BOUGHT_SCREW[bool(sketch.roller_starts)] if sketch.thread else usual
    is_fitted = sketch.process == "machined" and sketch.family.screw_turns and not sketch.thread
    return of_threads, usual, _OF_FIXED_END if is_fitted else _ROUGH, _IRREGULAR


def _place(sketch: Sketch) -> tuple[float, ...]:
    """The weighted logarithms of a trial machine's sizes, as a point for finding machines of similar strength.

    They are of the screw's and the roller's diameter, the pitch, the starts, the number of rollers and, last, the
    length.
    """
    sizes = sketch.screw_diameter, sketch.roller_diameter, sketch.pitch, sketch.starts, sketch.count or 1, sketch.length
    return tuple(weight * log(size) for weight, size in zip((1, 1, 0.55, 0.2, 0.4, 0.55), sizes, strict=True))


def _corrected(weights: Array, errors: Iterable[float], trust: _Trust) -> tuple[Array, Array]:
    """The likely error in each machine's estimated load limit or diameter, and its standard deviation.

    The error is a weighted mean of the `errors` at the machines already tried, each the logarithm of found over
    estimated. Given 1 for each faulty machine and 0 for each sound one, the mean is the chance of a fault.
    """
    known = np.fromiter(errors, float)
    weights, known = weights[:, ~np.isnan(known)], known[~np.isnan(known)]
    total = trust.weight + weights.sum(axis=1)
    mean = weights @ known / total
    square = (trust.weight * trust.spread**2 + weights @ known**2) / total
    return mean, np.sqrt(np.maximum(square - mean**2, 0.0) + trust.least_spread**2)
