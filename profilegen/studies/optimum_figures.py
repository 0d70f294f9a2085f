"""The figures and the verdict of `optimize`."""

from dataclasses import dataclass
from math import radians, sin

from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.finding import Outcome, finding, ranked
from profilegen.progress import Progress
from profilegen.ratings.adviser import Adviser
from profilegen.ratings.drive import worst_drive
from profilegen.ratings.duty import working_force
from profilegen.ratings.findings import capacity_findings
from profilegen.ratings.limit import Mode
from profilegen.records import Record
from profilegen.rules.check import check
from profilegen.spec.schema import Design
from profilegen.studies.fixes import with_fixes, with_load_fixes
from profilegen.studies.flank_search import RatedFlanks
from profilegen.studies.optimize import NoContactLineError, Optimum, best_flanks


@dataclass(frozen=True, kw_only=True)
class FlankRating(Record):
    """The allowable load and efficiency of one flank shape. `contact` is what the contacts alone would allow."""

    allowable: float
    governing: Mode
    contact: float
    efficiency: float


@dataclass(frozen=True, kw_only=True)
class BestCrowned(FlankRating):
    crowning: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class BestArc(FlankRating):
    arc_radius: float
    thread_angle: float


@dataclass(frozen=True, kw_only=True)
class Gain(Record):
    """The best flank beside the textbook circular `arc`. `gain` is its allowable load divided by the arc's.

    Both, and the uncrowned flank, are rated at one contact pressure.
    """

    gain: float | None = None
    pressure: float | None = None
    crowning: dict[str, float] | None = None
    optimized: FlankRating | None = None
    uncrowned: FlankRating | None = None
    arc: FlankRating | None = None
    efficiency_cost: float | None = None


@dataclass(frozen=True, kw_only=True)
class OptimumFigures(Gain, Outcome):
    given: FlankRating | None = None
    gain_over_given: float | None = None
    profile: str | None = None
    barrel: float | None = None
    root_radii: dict[str, float] | None = None
    best_crowned: BestCrowned | None = None
    best_arc: BestArc | None = None
    gain_over_best_arc: float | None = None
    misalignment: float | None = None
    at_working_load: Gain | None = None


def optimum_figures(design: Design, progress: Progress) -> tuple[OptimumFigures, RatedFlanks | None]:
    """The figures of `optimize` for a design, and the best flanks if it finds any."""
    try:
        optimum, working = best_flanks(design, progress)
        return _figures(optimum, working), optimum.best
    except NoContactLineError as error:
        return _failure("no_flank_contact", f"{error.cause.capitalize()}.", error.remedy, "roller.pitch_diameter"), None
    except NotConvergedError as error:
        key = "load.misalignment"
        return _failure("not_converged", f"There is no result: {error}.", f"Change {key} slightly.", key), None


def _figures(optimum: Optimum, working: Optimum | None) -> OptimumFigures:
    best, arc, force = optimum.best, optimum.arc, _common_force(optimum)
    model = with_fixes(check(best.model))
    of_load = list(capacity_findings(best.capacity, None, Adviser(model)))
    findings = [*model.findings, *with_load_fixes(model, of_load, best.capacity)]
    if optimum.textbook is None:
        message = "The textbook arc would touch only on an edge, so there is no gain to give."
        findings.append(finding("no_arc_rating", message, "The flank found still holds."))
    return OptimumFigures(
        **vars(_gain(optimum)),
        passed=model.passed,
        findings=ranked(findings),
        given=_rating(optimum.given, force) if optimum.given else None,
        gain_over_given=best.capacity.allowable / optimum.given.capacity.allowable if optimum.given else None,
        profile=best.model.roller.profile
        if best is optimum.given or best.model.roller.profile == "arc"
        else "conjugate",
        barrel=best.model.roller.barrel,
        root_radii={name: zone.table.root_radius for name, zone in best.model.tabled_zones.items()},
        best_crowned=BestCrowned(**vars(_rating(optimum.crowned, force)), crowning=_crowning(optimum.crowned)),
        best_arc=_best_arc(arc, force) if arc else None,
        gain_over_best_arc=best.capacity.allowable / arc.capacity.allowable if arc else None,
        misalignment=best.capacity.rating.load.misalignment,
        at_working_load=_gain(working) if working else None,
    )


def _failure(code: str, message: str, advice: str, key: str) -> OptimumFigures:
    return OptimumFigures(passed=False, findings=(finding(code, message, advice, key, "roller", severity="error"),))


def _common_force(optimum: Optimum) -> float:
    """The one load at which all efficiencies are given, so that they can be compared."""
    return working_force(optimum.crowned.model.design) or (optimum.textbook or optimum.crowned).capacity.allowable


def _rating(trial: RatedFlanks, force: float) -> FlankRating:
    capacity = trial.capacity
    return FlankRating(
        allowable=capacity.allowable,
        governing=capacity.governing.mode,
        contact=capacity.contact.force,
        efficiency=worst_drive(capacity.directions, force).efficiency,
    )


def _crowning(trial: RatedFlanks) -> dict[str, float]:
    return {name: zone.crowning for name, zone in trial.model.tabled_zones.items() if zone.role != "screw"}


def _best_arc(trial: RatedFlanks, force: float) -> BestArc:
    roller = trial.model.roller
    angle = sum(roller.plain.flank_angles)
    radius = roller.table.arc_radius or roller.plain.pitch_diameter / (2 * sin(radians(angle / 2)))
    return BestArc(**vars(_rating(trial, force)), arc_radius=radius, thread_angle=round(angle, 4))


def _gain(optimum: Optimum) -> Gain:
    force = _common_force(optimum)
    best, arc = _rating(optimum.best, force), _rating(optimum.textbook, force) if optimum.textbook else None
    return Gain(
        gain=best.allowable / arc.allowable if arc else None,
        pressure=optimum.best.contact.strength,
        crowning=_crowning(optimum.best),
        optimized=best,
        uncrowned=_rating(optimum.uncrowned, force),
        arc=arc,
        efficiency_cost=arc.efficiency - best.efficiency if arc else None,
    )
