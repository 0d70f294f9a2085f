"""The answer to a requirement: its candidates, or its refusal."""

from dataclasses import dataclass, replace
from math import inf

from profilegen.mechanics.materials import material_named
from profilegen.model.finding import Outcome
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.progress import Progress
from profilegen.studies.sizing import findings
from profilegen.studies.sizing.candidate import SizedMachine, candidate_of
from profilegen.studies.sizing.offers import Change, Offer, offers
from profilegen.studies.sizing.search import SizeSearch, SketchSolver
from profilegen.studies.sizing.trying import Proven


@dataclass(frozen=True, kw_only=True)
class SizingFigures(Outcome):
    """The result of `size`: the `candidates`, which are the machines found that meet the `requirement`.

    If there is none, `binding` names the demands that stand in the way.
    """

    requirement: Requirement
    candidates: list[SizedMachine]
    binding: tuple[str, ...] = ()
    offers: tuple[Offer, ...] = ()


def sizing_figures(wanted: Requirement, progress: Progress) -> SizingFigures:
    solver, hardened = SketchSolver(progress), not wanted.screw or material_named(wanted.bought_material).hardened
    if wanted.must_last and not (wanted.process == "machined" and hardened):
        return _without_life(wanted, solver)
    search = SizeSearch(wanted, solver)
    if machines := search.machines():
        made = sorted(((candidate_of(each), each) for each in _well_matched(machines)), key=lambda each: each[0].bulk)
        candidates = [each for each, _ in made]
        notes = (
            *findings.notes(candidates[0], wanted),
            *findings.rating_notes(made[0][1], candidates[0]),
            *findings.clearance_notes(candidates[0], wanted, solver),
        )
        return SizingFigures(passed=True, findings=notes, requirement=wanted, candidates=candidates)
    found = offers(search, solver)
    return _refusal(wanted, findings.reason_for(search, found), found)


def _well_matched(machines: list[Proven]) -> list[Proven]:
    """The machines whose allowable load is nearly that of their threads alone, plus any smaller in diameter.

    Another machine is kept only if it is smaller than all of the first kind.
    """
    smallest = min((each.tried.diameter for each in machines if each.is_well_matched), default=inf)
    return [each for each in machines if each.is_well_matched or each.tried.diameter < smallest]


def _without_life(wanted: Requirement, solver: SketchSolver) -> SizingFigures:
    left_out: Change = {name: None for name in ("life", "cycles") if getattr(wanted, name)}
    search = SizeSearch(replace(wanted, life=None, cycles=None), solver)
    if machine := search.first():
        carries = machine.tried.carries(search.wanted)
        found = [Offer(change=left_out, outer_diameter=machine.tried.diameter, carries=carries)]
    else:
        found = [replace(each, change=left_out | each.change) for each in offers(search, solver)]
    return _refusal(wanted, "A life is estimated only where every thread is of hardened steel.", found)


def _refusal(wanted: Requirement, reason: str, found: list[Offer]) -> SizingFigures:
    return SizingFigures(
        passed=False,
        findings=(findings.refusal(wanted, reason, found),),
        requirement=wanted,
        candidates=[],
        binding=tuple(dict.fromkeys(key for each in found for key in each.demands(wanted))),
        offers=tuple(found),
    )
