"""The smallest machine of each ladder that meets a requirement."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, log

from profilegen.progress import Progress
from profilegen.studies.sizing.guesses import guessed_diameter, guessed_force
from profilegen.studies.sizing.ladders import Ladder, tiers
from profilegen.studies.sizing.requirement import Requirement
from profilegen.studies.sizing.sketch import Sketch
from profilegen.studies.sizing.trying import Proven, Tried, proven, tried

MOST_CANDIDATES = 5
_LADDERS = {"planetary": 2, "inverted": 1, "pair": 2}
"""How many of each layout are climbed, where there is a choice of layouts."""

_STEPS = 5
_WORTH_A_TRY = 0.93
"""Of the force. A smaller size is tried if it promises this much."""

_PROMISING = 0.9
"""Of the force. Ladders that are guessed to reach this are ranked by their size alone."""

_FAR_LARGER = 2.5
"""Times the most promising diameter. A larger machine is no alternative."""

_LONGER = 1.7
"""How much longer a nut is made, where no usual one both fits and carries the load."""

_HOPELESS = 0.4
"""Of the force. If a bought screw's threads carry less, other rollers will not make up for it."""

_LAST_TRIES = 7
_UNTRIED = 1.25
"""How much more than its guess a kind of machine may carry that has not been tried."""

_ENOUGH = 14
"""Rated sketches after which no further ladder is begun, once there is an answer."""


class OutOfEffortError(Exception):
    """The bench has solved all the sketches that it may."""


class Bench:
    """Solves each sketch once. `effort` counts them, so that a search ends alike on any computer."""

    def __init__(self, progress: Progress) -> None:
        self._known: dict[Sketch, Tried] = {}
        self._progress = progress
        self.effort, self.most_effort = 0.0, float("inf")

    def __call__(self, sketch: Sketch) -> Tried:
        if sketch not in self._known:
            if self.effort >= self.most_effort:
                raise OutOfEffortError
            self._progress("trying designs", min(round(self.effort), 2 * _ENOUGH - 1), 2 * _ENOUGH)
            found = self._known[sketch] = tried(sketch)
            self.effort += _effort(found)
        return self._known[sketch]


def _effort(found: Tried) -> float:
    return (0.6 if found.sketch.layout == "pair" else 1.0) * (0.45 if found.fault else 1.0)


class LadderSearch:
    """`seen` holds every sketch that it has asked for, in order."""

    def __init__(self, wanted: Requirement, bench: Bench) -> None:
        self.wanted, self._bench = wanted, bench
        self.seen: dict[Sketch, Tried] = {}

    def machines(self) -> Iterator[Proven]:
        """The likeliest first, so that a caller who needs only one can stop there."""
        every = list(tiers(self.wanted))
        for ladders in every:
            count = 0
            for ladder in self._chosen(ladders):
                if count and (count >= MOST_CANDIDATES or sum(map(_effort, self.seen.values())) >= _ENOUGH):
                    return
                if not self._is_hopeless() and (
                    whole := self._proven(self._smallest(ladder) or self._lengthened(ladder))
                ):
                    count += 1
                    yield whole
            if count:
                return
        if whole := self._strongest([each for ladders in every for ladder in ladders for each in ladder]):
            yield whole

    @property
    def fitting(self) -> list[Tried]:
        """All that were rated, and are within the diameter."""
        return [each for each in self.seen.values() if not each.fault and self.wanted.fits(each.diameter)]

    @property
    def most_carried(self) -> float:
        return max((each.carries(self.wanted) for each in self.fitting), default=0.0)

    def _is_hopeless(self) -> bool:
        """On a screw so steep that threaded rollers are tried, one roller says little of the next."""
        rated = [each for each in self.fitting if each.by_threads and each.sketch.thread]
        steep = any(each.roller_starts for each in self.seen)
        return len(rated) > 1 and not steep and self.most_carried < _HOPELESS * self.wanted.least_force

    def _proven(self, found: Tried | None) -> Proven | None:
        if found is None:
            return None
        self._bench.effort += _effort(found)
        if (whole := proven(found, self.wanted)) is None and self.wanted.fits(found.diameter):
            self.seen[found.sketch] = replace(found, fault="Mounted within the diameter, it falls short.")
        return whole

    def _strongest(self, sketches: list[Sketch]) -> Proven | None:
        """Before a refusal: of all sizes and lengths, those that promise most by what has been rated so far."""
        need = self.wanted.least_force
        pool = [each for sketch in sketches for each in (sketch, _longer(sketch)) if self.wanted.fits(_slimmest(each))]
        for _ in range(_LAST_TRIES):
            promised = {each: self._promise(each) for each in pool if each not in self.seen}
            enough = [each for each, force in promised.items() if force >= 1.1 * need]
            chosen = (
                min(enough, key=guessed_diameter) if enough else max(promised, key=promised.__getitem__, default=None)
            )
            if chosen is None or promised[chosen] <= 1.02 * min(self.most_carried, need):
                break
            found = self._try(chosen)
            if found.carries(self.wanted) >= need and (whole := self._proven(found)):
                return whole
        return None

    def _promise(self, sketch: Sketch) -> float:
        def distance(other: Tried) -> float:
            ratios = guessed_diameter(other.sketch) / guessed_diameter(sketch), other.sketch.length / sketch.length
            return abs(log(ratios[0])) + 0.2 * abs(log(ratios[1]))

        kin = [each for each in self.seen.values() if each.sketch.kind == sketch.kind]
        like = min(kin, key=distance, default=None)
        if like and like.fault:
            # A size that cannot be made is nearly always too small.
            larger = sketch.screw_diameter > like.sketch.screw_diameter
            return 0.5 * guessed_force(sketch, self.wanted) if larger else 0.0
        if like and not self.wanted.fits(like.diameter * guessed_diameter(sketch) / guessed_diameter(like.sketch)):
            return 0.0
        if sketch.thread and not (like and like.by_threads):
            like = min((each for each in self.fitting if each.by_threads), key=distance, default=None)
        if like is None:
            return _UNTRIED * guessed_force(sketch, self.wanted)
        return guessed_force(sketch, self.wanted, (like.sketch, like.carries(self.wanted)))

    def _try(self, sketch: Sketch) -> Tried:
        self.seen[sketch] = self._bench(sketch)
        return self.seen[sketch]

    def _first_rung(self, ladder: Ladder) -> int:
        """The first that is guessed to carry the load, or else about as much as any."""
        forces = [guessed_force(each, self.wanted) for each in ladder]
        return next(i for i, force in enumerate(forces) if force >= min(self.wanted.least_force, 0.97 * max(forces)))

    def _chosen(self, ladders: list[Ladder]) -> list[Ladder]:
        """Cut off at the diameter; those that promise the smallest machines, with some of each layout."""

        def promise(ladder: Ladder) -> tuple[float, float]:
            sketch = ladder[self._first_rung(ladder)]
            share = min(guessed_force(sketch, self.wanted) / self.wanted.least_force, _PROMISING)
            odd_pitch = round(sketch.pitch, 2) != round(sketch.pitch, 6)
            return -share, guessed_diameter(sketch) * (1.05 if odd_pitch else 1.0)

        cut = ([each for each in ladder if self.wanted.fits(_slimmest(each))] for ladder in ladders)
        ranked = sorted(filter(None, cut), key=promise)
        if self.wanted.screw or not ranked:
            return ranked
        ranked = [each for each in ranked if promise(each)[0] <= 0.5 * promise(ranked[0])[0]]
        ranked = [each for each in ranked if promise(each)[1] <= _FAR_LARGER * promise(ranked[0])[1]]
        layouts = [each[0].layout for each in ranked]
        varied = [each for i, each in enumerate(ranked) if layouts[:i].count(layouts[i]) < _LADDERS[layouts[i]]]
        return (varied + [each for each in ranked if each not in varied])[:MOST_CANDIDATES]

    def _smallest(self, ladder: Ladder) -> Tried | None:
        """Each rating corrects the guesses, which then choose the next rung."""
        need, low, high, best = self.wanted.least_force, 0, len(ladder), None
        guesses, rung, stride = [guessed_force(each, self.wanted) for each in ladder], self._first_rung(ladder), 1
        for _ in range(_STEPS):
            found = self._try(ladder[rung])
            if found.fault and self.wanted.screw:
                break
            if found.fault:
                # A size that cannot be made is nearly always too small.
                low, rung, stride = rung + 1, min(rung + stride, high - 1), 2 * stride
            elif not self.wanted.fits(found.diameter):
                high, rung = rung, rung - 1
            else:
                carries = found.carries(self.wanted)
                low, high, best = (low, rung, found) if carries >= need else (rung + 1, high, best)
                promised = [carries * each / (guesses[rung] or 1.0) for each in guesses]
                # Where no rung promises enough, the strongest is still worth a try if it promises more.
                enough = _WORTH_A_TRY * need if best else max(min(need, 0.97 * max(promised[:high])), 1.02 * carries)
                rung = next((i for i in range(low, high) if promised[i] >= enough), high)
            if not low <= rung < high:
                break
        return best

    def _lengthened(self, ladder: Ladder) -> Tried | None:
        """The strongest rung that fits, with longer rollers."""
        need, fitting = self.wanted.least_force, (each for each in self.fitting if each.sketch in ladder)
        strongest = max(fitting, key=lambda each: each.carries(self.wanted), default=None)
        if strongest is None or self._promise(_longer(strongest.sketch)) < need / _UNTRIED:
            return None
        found = self._try(_longer(strongest.sketch))
        return found if found.carries(self.wanted) >= need else None


def _longer(sketch: Sketch) -> Sketch:
    return replace(sketch, length=ceil(_LONGER * sketch.length))


def _slimmest(sketch: Sketch) -> float:
    """The least that its diameter may come to."""
    return guessed_diameter(sketch) * (0.86 if sketch.layout == "pair" else 0.97)
