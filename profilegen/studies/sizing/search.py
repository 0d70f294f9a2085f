"""The search for the smallest machine that meets a requirement."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from math import inf

from profilegen.model.layouts.sizes.family import Series, SizeFamily, Sketch
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.layouts.table import size_families
from profilegen.progress import Progress
from profilegen.studies.sizing.effort import Step, effort_of, effort_to_finish, likely_to_tune, trials_within
from profilegen.studies.sizing.leads import MOTOR_SPEED, is_fast_enough, with_lead_for
from profilegen.studies.sizing.narrowing import LIKELY, Prospects, Relief, variants
from profilegen.studies.sizing.screw_ends import needs_mounted_end
from profilegen.studies.sizing.trying import (
    Conditions,
    OutOfEffortError,
    Proven,
    Tried,
    has_good_relief,
    proven,
    rated,
    shaped,
    tuned,
)

MOST_CANDIDATES = 5

Work = Callable[[], Tried]
Wish = Callable[[Sketch], bool]

_TO_FIND, _BY_TIER, _TO_SHRINK = 10, 3, 14
"""The effort to find a first machine, that for each further tier, and that to step down before the first tuning."""

_WITH_OTHERS, _ALL = 17, 20
"""The effort by which the alternatives must be finished, and that by which the smallest machine must."""

_FOR_ANOTHER = 1.5
"""The effort to find a machine of another layout, or of another kind."""

_TO_BEGIN_TUNING = 4
"""The effort that must be left to begin a tuning that can be given up, on the chance that it is quicker than usual."""

_NEAR_BEST = 0.98
"""The share of what it would carry if it were tuned, with which a further machine is offered as it is."""

_WORTH_A_TRY = 0.03
"""The chance to hold at which a machine is tried in the search for the smallest."""

_WORTH_SHRINKING = 0.98
"""The share of a machine's diameter under which another counts as smaller."""

_FAR_SMALLER, _FAR_LARGER = 0.5, 2.5
"""The factors on the most promising diameter, between which machines are looked at."""

_WORTH_COPYING = 1.05
"""The gain by tuning from which other machines of the layout are tried with the same crowning and barrel."""


def families_for(wanted: Requirement) -> list[SizeFamily]:
    families = size_families()
    if wanted.layout:
        return [families[wanted.layout]]
    return [each for each in families.values() if not each.only_if_asked]


def is_last_resort(sketch: Sketch, wanted: Requirement) -> bool:
    """Whether a machine is offered only if no other serves: it is slender, or too thin to be mounted for its load."""
    unmounted = (
        needs_mounted_end(sketch, wanted) and sketch.family.screw_turns and not sketch.family.has_fixed_end(sketch)
    )
    return unmounted or bool(sketch.family.awkwardness(sketch))


def tiers(wanted: Requirement) -> Iterator[list[Series]]:
    """The trial machines for a requirement, in groups that the `size` command searches one after another.

    Each group is a list of series. A series is one construction in sizes from small to large.

    A later group is searched only if those before it give nothing.
    """
    if wanted.screw:
        yield from (tier for family in families_for(wanted) for tier in family.bought_tiers(wanted))
        return
    every = [series for family in families_for(wanted) for series in family.series(wanted)]
    for motor_speed in (MOTOR_SPEED, inf) if wanted.top_feed and not wanted.lead else (inf,):
        fast = [list(filter(None, (with_lead_for(each, wanted, motor_speed) for each in series))) for series in every]
        for awkward in (False, True):
            kept = ([each for each in series if is_last_resort(each, wanted) == awkward] for series in fast)
            yield list(filter(None, kept))


def _pool(tier: list[Series], wanted: Requirement) -> dict[Sketch, float]:
    """The trial machines in `tier` of about the right size, each with a penalty factor on its diameter.

    Their variants with nearby leads and longer rollers are included. The factor, 1 or a little more, makes the search
    prefer a usual machine to a variant that is hardly smaller.
    """
    near = [each for each in chain(*tier) if wanted.fits(0.95 * each.family.slimmest * each.guessed_diameter)]
    if wanted.screw or not near:
        return dict(chain.from_iterable(variants(each, wanted) for each in near))
    forces = {each: min(each.family.loads(each, wanted)) for each in near}
    enough = min(wanted.least_force, 0.97 * max(forces.values()))
    likely = min(each.guessed_diameter for each, force in forces.items() if force >= enough)
    # No variant may be worse than its tier.
    any_will_do = is_last_resort(near[0], wanted)
    speed = MOTOR_SPEED if all(is_fast_enough(each, wanted, MOTOR_SPEED) for each in near) else inf
    return {
        each: handicap
        for sketch in near
        if _FAR_SMALLER <= sketch.guessed_diameter / likely <= _FAR_LARGER
        for each, handicap in variants(sketch, wanted)
        if is_fast_enough(each, wanted, speed) and (any_will_do or not is_last_resort(each, wanted))
    }


class SketchSolver:
    """The memory of the trial machines that have been shaped, rated or tuned, which several searches may share.

    `effort` counts the work, so that a search ends alike on any computer.
    """

    def __init__(self, progress: Progress) -> None:
        self._known: dict[tuple[Sketch, Conditions, Step], Tried] = {}
        self._progress = progress
        self.effort, self.most_effort = 0.0, float("inf")

    def once(self, sketch: Sketch, conditions: Conditions, step: Step, work: Work) -> Tried:
        """The result of the `work` of one step on a trial machine, which is done only if it is not remembered."""
        if (key := (sketch, conditions, step)) not in self._known:
            if self.effort >= self.most_effort:
                raise OutOfEffortError
            self._progress("trying designs", min(round(self.effort), _ALL - 1), _ALL)
            self._known[key] = work()
            self.effort += effort_of(self._known[key], step)
        return self._known[key]


class SizeSearch:
    """The search for the smallest machines that meet one requirement.

    `seen` holds every sketch that it has asked for, in order. It counts its own effort whatever the solver remembers,
    so that an offer is found again by whoever takes it.
    """

    def __init__(self, wanted: Requirement, solver: SketchSolver) -> None:
        self.wanted, self._solver, self._effort = wanted, solver, 0.0
        self.seen: dict[Sketch, Tried] = {}
        self._proofs: dict[Sketch, Proven | None] = {}
        self._reliefs: dict[SizeFamily, Relief] = {}
        self._widest = wanted.max_diameter or inf
        self._prospects: Prospects

    def first(self) -> Proven | None:
        """The first machine that is found to meet the requirement, or None. It need not be the smallest."""
        searched: list[Prospects] = []
        pooled: set[Sketch] = set()
        for tier in tiers(self.wanted):
            if pool := {each: factor for each, factor in _pool(tier, self.wanted).items() if each not in pooled}:
                pooled.update(pool)
                self._prospects = Prospects(pool, self.wanted, self._reliefs)
                if found := self._find(self._widest, max(_TO_FIND, self._a_little_more())):
                    return found
                searched.append(self._prospects)
        return self._strongest(searched)

    def shrunk(self, machine: Proven, most_effort: float = _TO_SHRINK) -> Proven:
        """The smallest machine that meets the requirement, found by trying ever smaller ones from `machine` down."""
        while True:
            now, last = machine.tried.diameter, _ALL - effort_to_finish(machine)
            smaller = self._find(_WORTH_SHRINKING * now, min(most_effort, last), last, to_beat=now)
            if smaller is None:
                return machine
            machine = smaller

    def machines(self) -> list[Proven]:
        """The machines that meet the requirement: the smallest found, then some that differ in more than size.

        Each has its crowning and barrel optimised.

        There may be none.
        """
        if (first := self.first()) is None:
            return []
        best = self._at_its_best(self.shrunk(first))
        # Tuning may have shown a relief with which a smaller one holds, or have left effort over.
        if (smaller := self.shrunk(best, _WITH_OTHERS)) is not best:
            best = self._finished_by(_ALL, smaller) or best
        found, kinds = [best], {best.tried.sketch.kind}
        while len(found) < MOST_CANDIDATES and (other := self._another(found, kinds)):
            kinds.add(other.tried.sketch.kind)
            is_worse = (other.has_weak_part, not other.is_well_matched) > (best.has_weak_part, not best.is_well_matched)
            if not is_worse and (finished := self._finished_by(_WITH_OTHERS, other)):
                found.append(finished)
        return found

    @property
    def fitting(self) -> list[Tried]:
        """All the trial machines that were rated without a fault, and are within the required diameter."""
        return [
            each for each in self.seen.values() if each.allowable and not each.fault and self.wanted.fits(each.diameter)
        ]

    @property
    def most_carried(self) -> float:
        return max((each.carries(self.wanted) for each in self.fitting), default=0.0)

    def _a_little_more(self) -> float:
        """The total computing effort at which to stop searching the next group of trial machines.

        It is always more than has been spent so far, so that each group gets some, however late it comes.
        """
        return self._effort + (_BY_TIER if self._effort < _TO_SHRINK else 1)

    def _find(
        self,
        widest: float,
        until: float,
        last: float = _WITH_OTHERS,
        among: Wish | None = None,
        to_beat: float | None = None,
    ) -> Proven | None:
        """Rate trial machines, likeliest first, and return one that meets the requirement and fits in `widest`.

        `widest` is a diameter. The result is None once no promising machine is left, or the allowed computing effort is
        spent.

        Trials are begun `until` one effort, and a tuning must end by the `last`. It is given up then if there is a
        diameter `to_beat` already. A machine that must be `among` certain ones is an alternative, and no long shot.
        """

        def is_allowed(sketch: Sketch) -> bool:
            if sketch.tuned and sketch not in self.seen:
                effort = likely_to_tune(self.seen[replace(sketch, tuned=False)])
                return among is None and self._effort + (min(effort, _TO_BEGIN_TUNING) if to_beat else effort) <= last
            return among is None or among(sketch)

        need, chance = self.wanted.least_force, LIKELY if among else _WORTH_A_TRY
        while self._effort < until:
            ranked = self._prospects.ranked(need, widest, chance, to_beat, self._effort + 1 + _TO_BEGIN_TUNING <= last)
            if (sketch := next(filter(is_allowed, ranked), None)) is None:
                break
            self._try(sketch, widest, last - self._effort if to_beat else inf)
            if whole := self._proven(sketch, widest):
                return whole
        return None

    def _strongest(self, searched: list[Prospects]) -> Proven | None:
        """A machine that meets the requirement among the strongest sizes that fit, or None.

        This is the last try, so they are rated whatever their chance. A refusal quotes them.
        """
        most_effort = self._a_little_more()
        for self._prospects in searched:
            while self._effort < most_effort:
                sketch = self._prospects.strongest(1.02 * self.most_carried, self._widest)
                if sketch is None:
                    break
                if whole := self._proven(sketch, self._widest):
                    return whole
        return None

    def _another(self, found: list[Proven], kinds: set[tuple[object, ...]]) -> Proven | None:
        """A further machine for the job that differs from those `found` in more than size, or None.

        It is of none of these `kinds`, and if possible of a new layout. The search gives up when its computing budget
        is spent.
        """
        families, best = {each.tried.sketch.family for each in found}, found[0].tried
        widest, most_effort = min(self._widest, _FAR_LARGER * best.diameter), _WITH_OTHERS - _FOR_ANOTHER
        wishes: list[Wish] = [
            lambda each: each.family not in families and each.kind not in kinds,
            lambda each: each.kind not in kinds,
        ]
        found_by_wish = (
            self._find(widest, min(self._effort + _FOR_ANOTHER, most_effort), among=each) for each in wishes
        )
        return next(filter(None, found_by_wish), None)

    def _at_its_best(self, machine: Proven) -> Proven:
        """The machine with the crowning and the barrel that carry most, unless it does its job better as it is."""
        if not effort_to_finish(machine):
            return machine
        best = self._proven(replace(machine.tried.sketch, tuned=True), self._widest)
        return best if best and best.limit.force >= machine.limit.force else machine

    def _finished_by(self, last: float, machine: Proven) -> Proven | None:
        """The machine with its crowning and barrel optimised, before the search's total work reaches `last`.

        None if too little of that budget is left, or if the optimised machine fails or cannot be used.
        """
        if not (effort := effort_to_finish(machine)):
            return machine
        if (left := last - self._effort) < min(effort, _TO_BEGIN_TUNING):
            return None
        best = self._try(replace(machine.tried.sketch, tuned=True), self._widest, left)
        machine = self._at_its_best(machine)
        return machine if best.allowable and machine.limit.force >= _NEAR_BEST * best.allowable else None

    def _proven(self, sketch: Sketch, widest: float) -> Proven | None:
        """A trial machine as a whole design, or None if it is wider than `widest` or does not meet the requirement."""
        found = self._try(sketch, widest)
        if found.fault or found.diameter > widest or found.carries(self.wanted) < self.wanted.least_force:
            return None
        if sketch not in self._proofs:
            self._effort += (effort := effort_of(found, "prove"))
            self._solver.effort += effort
            self._proofs[sketch] = proven(found, self.wanted)
        if self._proofs[sketch] is None:
            self._note(replace(found, fault="Mounted within the diameter and given its job, it falls short."))
        return self._proofs[sketch]

    def _try(self, sketch: Sketch, widest: float, effort_left: float = inf) -> Tried:
        """A trial machine, which is rated unless it has a fault or is wider than `widest`.

        Its tuning is given up once it has taken the `effort_left`.
        """
        if (known := self.seen.get(sketch)) and not known.unrated:
            return known
        if sketch.tuned:
            plain = self.seen[replace(sketch, tuned=False)]
            found = self._step(sketch, "tune", lambda: tuned(plain, trials_within(plain, effort_left)))
            if not has_good_relief(sketch) and (gain := found.threads / plain.threads) > _WORTH_COPYING:
                self._reliefs.setdefault(sketch.family, Relief(found.relief, gain))
        else:
            shape = known or self._step(sketch, "shape", lambda: shaped(sketch, self.wanted.conditions))
            found = shape = self._with_fault(shape)
            if not shape.fault and shape.diameter <= widest:
                found = self._step(sketch, "rate", lambda: rated(shape))
        self._note(found := self._with_fault(found))
        return found

    def _step(self, sketch: Sketch, step: Step, work: Work) -> Tried:
        found = self._solver.once(sketch, self.wanted.conditions, step, work)
        self._effort += effort_of(found, step)
        return found

    def _note(self, found: Tried) -> None:
        self.seen[found.sketch] = found
        self._prospects.note(found)

    def _with_fault(self, found: Tried) -> Tried:
        """The trial machine, marked as faulty if its screw whirls at the job's speed or cannot be mounted.

        It cannot be mounted if the job needs a lock nut or a rod end for which the screw has no room.
        """
        sketch, wanted = found.sketch, self.wanted
        if found.allowable and wanted.top_speed(found.lead) > found.top_speed:
            return replace(found, fault="Its screw whirls at this speed.")
        if not (found.fault or found.mountable or is_last_resort(sketch, wanted)) and needs_mounted_end(sketch, wanted):
            return replace(found, fault="Its screw has no room for a lock nut or a rod end.")
        return found
