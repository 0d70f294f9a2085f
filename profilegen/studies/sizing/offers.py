"""Why no machine meets a requirement, and what would be possible. Every offer is searched before it is made."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil

from profilegen.geometry.numerics import rounded_down
from profilegen.mechanics.materials import material_named
from profilegen.model.layouts.sizes.requirement import LEAST_USEFUL_FORCE, USUAL_STROKE, Requirement
from profilegen.model.layouts.sizes.roller_nuts import TIGHTER
from profilegen.records import Record
from profilegen.studies.sizing.search import SizeSearch, SketchSolver, families_for
from profilegen.studies.sizing.trying import OutOfEffortError

Change = dict[str, float | str | None]

_SURE_FORCE = 1e6
_MOST_OFFERS = 3
_MOST_EFFORT = 17.0
"""The effort of the search and its offers together. The first offer may take more."""

_LEAST_LEFT = 5.0
"""The effort that the offers get, however much the search took."""

_FAR_SHORT = 0.1
"""The share of the force under which an offer is the last resort."""


@dataclass(frozen=True, kw_only=True)
class Offer(Record):
    """A machine that `size` offers in place of one it cannot find, with the `change` of arguments that allows it.

    None in `change` leaves an argument out.
    """

    change: Change
    outer_diameter: float
    carries: float

    def demands(self, wanted: Requirement) -> list[str]:
        """The names of the arguments of `size` that this offer changes.

        A force that only stands in for a bought screw is none.
        """
        return [key for key in self.change if key != "force" or wanted.force or len(self.change) == 1]


def offers(failed: SizeSearch, solver: SketchSolver) -> list[Offer]:
    found = _mild_offers(failed, solver)
    if found:
        return found
    # With nothing left but a force, there is always a steel machine.
    wanted = failed.wanted
    plain = Requirement(force=min(wanted.least_force, _SURE_FORCE))
    solver.most_effort = float("inf")
    last = offer(
        wanted, {key: value for key, value in plain.to_dict().items() if value != getattr(wanted, key)}, solver
    )
    return [last] if last else []


def _mild_offers(failed: SizeSearch, solver: SketchSolver) -> list[Offer]:
    found: list[Offer] = []
    most_effort = max(_MOST_EFFORT, solver.effort + _LEAST_LEFT)
    for change in _changes(failed):
        # A change of several demands is of no use once one of them alone will do.
        if len(found) == _MOST_OFFERS or any(set(each.change) <= set(change) for each in found):
            continue
        solver.most_effort = most_effort if found else 1.2 * most_effort
        with suppress(OutOfEffortError):
            if possible := offer(failed.wanted, change, solver):
                found.append(possible)
    return found


def offer(wanted: Requirement, change: Change, solver: SketchSolver) -> Offer | None:
    search = SizeSearch(replace(wanted, **change), solver)  # type: ignore[arg-type]
    machine = search.first()
    if machine is None:
        return None
    diameter, carries = machine.tried.diameter, machine.tried.carries(search.wanted)
    if "max_diameter" in change and search.wanted.fits(ceil(diameter) + 1):
        # Say how much room it takes, if that much room still gives it.
        with suppress(OutOfEffortError):
            if sized := offer(wanted, change | {"max_diameter": ceil(diameter)}, solver):
                return sized
    return Offer(change=change, outer_diameter=diameter, carries=carries)


def _changes(failed: SizeSearch) -> Iterator[Change]:
    """The changes of a requirement that its failed search shows to be worth trying, the mildest first."""
    wanted, need, most = failed.wanted, failed.wanted.least_force, failed.most_carried
    if wanted.max_diameter:
        yield {"max_diameter": None}
    lighter: list[Change] = [
        each for share in (1, 0.7) if 1 <= most < need and (each := _lighter(wanted, share * most))
    ]
    if most >= _FAR_SHORT * need:
        yield from lighter
    if wanted.must_last and (share := max(_shares_of_life(failed), default=1.0)) < 1:
        lives = {name: life for name in ("life", "cycles") if (life := getattr(wanted, name))}
        if share * min(lives.values()) >= 1:
            yield {name: rounded_down(share * life, 2) for name, life in lives.items()}
    if (move := wanted.move) and wanted.time and (share := max(_shares_of_heat(failed), default=1.0)) < 1:
        yield {"dwell": ceil(1.1 * move.cycle_time / share / 2 - wanted.time)}
    singles = list(_other_changes(wanted))
    yield from singles
    yield from lighter
    if wanted.max_diameter:
        yield from (each | {"max_diameter": None} for each in singles)


def _lighter(wanted: Requirement, allowable: float) -> Change:
    """A requirement's force and mass, scaled down to what a machine of this `allowable` load carries.

    They are given as a change to the requirement, which is empty if its loads come from `[[duty]]` tables.
    """
    if wanted.duty:
        return {}
    given = {name: value for name in ("force", "mass") if (value := getattr(wanted, name))}
    share = allowable / wanted.least_force
    return {name: rounded_down(share * value, 2) for name, value in (given or {"force": LEAST_USEFUL_FORCE}).items()}


def _shares_of_life(failed: SizeSearch) -> Iterator[float]:
    """The life of each trial machine that is strong enough, as a fraction of the life that is wanted."""
    wanted = failed.wanted
    for each in failed.fitting:
        if each.endurance and each.allowable >= wanted.least_force:
            yield each.endurance.revolutions(wanted.wearing_share * wanted.least_force) / wanted.turns(each.lead)


def _shares_of_heat(failed: SizeSearch) -> Iterator[float]:
    """The heat that each printed trial machine that is strong enough sheds, as a fraction of what it makes."""
    wanted = failed.wanted
    for each in failed.fitting:
        if each.sketch.process != "machined" and each.allowable >= wanted.least_force:
            yield each.most_power / wanted.mean_power(each.lead)


def _other_changes(wanted: Requirement) -> Iterator[Change]:
    printed = wanted.process != "machined"
    if wanted.lead and not wanted.screw:
        least = min(family.least_lead(wanted) for family in families_for(wanted))
        yield {"lead": ceil(least)} if wanted.lead < least and printed else {"lead": None}
    elif wanted.lead:
        yield {"lead": None}
    if wanted.top_feed:
        for slower in (2, 10):
            yield {"time": slower * wanted.time} if wanted.time else {"speed": wanted.top_feed / slower}
    if wanted.layout and not wanted.screw:
        yield {"layout": None}
    if wanted.stroke > 2 * USUAL_STROKE:
        yield {"stroke": USUAL_STROKE}
    if wanted.screw:
        if not printed and not material_named(wanted.bought_material).hardened:
            for material in ("42CrMo4", "100Cr6"):
                if material != wanted.bought_material:
                    yield {"screw_material": material}
        for process in ("sla", "fdm"):
            if process != wanted.process:
                yield {"process": process}
        own: Change = {"screw": None, "screw_material": None}
        own |= {} if wanted.greatest_force else {"force": LEAST_USEFUL_FORCE}
        yield {key: value for key, value in own.items() if value != getattr(wanted, key)}
    elif printed:
        if wanted.printed_clearance > TIGHTER[-1]:
            yield {"clearance": TIGHTER[-1]}
        yield {"process": "machined"} | ({} if wanted.clearance is None else {"clearance": None})
