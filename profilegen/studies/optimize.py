"""The search for the flank, the barrel and the root radii that carry the most load."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import count

from profilegen.errors import DesignError
from profilegen.geometry.numerics import to_digits
from profilegen.model.finding import Finding, faults
from profilegen.model.model import Model, resolve
from profilegen.progress import Progress
from profilegen.ratings.duty import working_force
from profilegen.ratings.loading import rate
from profilegen.rules.check import CheckedModel, check, checked_model
from profilegen.spec.schema import Design
from profilegen.studies.automatic import BARREL, settled_model, strongest
from profilegen.studies.barrel_search import best_barrel
from profilegen.studies.flank_families import textbook_design, uncrowned_design
from profilegen.studies.flank_search import FlankSearch, RatedFlanks, has_contact_line, rated_flanks
from profilegen.studies.preloaded import preloaded, strongest_preloaded
from profilegen.studies.root_search import best_roots

TIE = 0.02
"""The share of the crowned flank's load within which an arc is preferred, since it is easier to make."""

_USUAL_TRIALS = 12


@dataclass(frozen=True)
class Optimum:
    """The best design with each kind of flank, and the `best` of all.

    An arc is None where it would touch only on an edge, or was not sought. The `uncrowned` and the `textbook` roller
    are straight.
    """

    best: RatedFlanks
    crowned: RatedFlanks
    uncrowned: RatedFlanks
    textbook: RatedFlanks | None
    arc: RatedFlanks | None = None
    given: RatedFlanks | None = None


class NoContactLineError(DesignError):
    """The error for a design that is readable, but has no flank to crown."""


def best_flanks(design: Design, progress: Progress) -> tuple[Optimum, Optimum | None]:
    """The flanks that carry most at the allowable pressure, and those that carry most at a reference pressure.

    That is the textbook arc's peak pressure under the working load. With no such load or arc, the second is None.
    """
    given, done = settled_model(design), count()

    if given.engagements and given.roller.designation:
        raise DesignError(
            "roller.thread",
            "a roller with a designation has its standard's flank, so there is none to optimize",
            'Remove it for a generated roller. To keep the rod, give a nut generated from it crowning = "auto".',
        )

    def tick() -> None:
        progress("trying flanks", min(next(done), _USUAL_TRIALS - 1), _USUAL_TRIALS)

    plain = checked_model(uncrowned_design(given).with_keys({BARREL: None}))
    if (uncrowned := rated_flanks(plain)) is None or not has_contact_line(uncrowned):
        raise NoContactLineError(
            "roller",
            "a conjugate roller has no contact line here to crown",
            "Try a larger roller, fewer starts or the other hand.",
        )
    parts = [name for name in ("roller", "nut") if name in plain.zones and plain.zones[name].profile == "conjugate"]
    # What the conjugate flank cannot be without must not stop its search. The choice at the end is stricter.
    crowned = _best_crowned(uncrowned, parts, [*given.findings, *plain.findings], tick)
    search = FlankSearch(uncrowned, given.findings, tick)
    textbook = search.trial(textbook_design(given).with_keys({BARREL: None}))
    arc = search.arc(textbook_design(crowned.model), crowned) or textbook
    # Rated afresh, each has the very figures that `analyze` gives it.
    arc = rated_flanks(best_barrel(arc, search.is_sound).model) if arc else None
    crowned = rated_flanks(crowned.model) or crowned
    own = rated_flanks(given)
    optimum = Optimum(crowned, crowned, uncrowned, textbook, arc, own)
    if own and own.model.held and (preload := own.capacity.rating.preload.force):
        wanted = design.nut.preload if design.nut else 0.0
        optimum = _with_preload(optimum, parts, wanted or preload, search.is_sound)
    optimum = replace(optimum, best=_chosen(given, own, optimum.crowned, optimum.arc))
    if textbook is None or not (force := working_force(design)):
        return optimum, None
    pressure = max(patch.peak for patch in textbook.capacity.rating.worst_patches(force).values())
    uncrowned = rated_flanks(plain, pressure)
    assert uncrowned is not None
    # At a pressure that stands in for the allowable one, nothing is to be built.
    crowned = FlankSearch(uncrowned, None, tick).crowned(parts)
    return optimum, Optimum(crowned, crowned, uncrowned, rated_flanks(textbook.model, pressure))


def _best_crowned(
    plain: RatedFlanks, parts: Sequence[str], known: list[Finding], tick: Callable[[], None]
) -> RatedFlanks:
    """The rated design with the crowning and barrel that carry most, and larger root radii if roots limit it."""
    keys = [*(f"{part}.crowning" for part in parts), BARREL]
    best = strongest(plain.model, keys, known, tick) or plain
    if (rounded := best_roots(best, FlankSearch(plain, known, tick))) is best:
        return best
    again = strongest(resolve(rounded.model.design.with_keys(dict.fromkeys(keys))), keys, known, tick)
    return max(rounded, again or rounded, key=lambda each: each.score)


def _chosen(given: CheckedModel, own: RatedFlanks | None, crowned: RatedFlanks, arc: RatedFlanks | None) -> RatedFlanks:
    """The strongest design that has no error or warning that the given one lacks. An arc wins a tie."""

    def all_faults(model: Model) -> set[tuple[str, str | None]]:
        return faults([*check(model).findings, *rate(model).findings])

    def merit(each: RatedFlanks) -> tuple[float, float]:
        favour = 1 / (1 - TIE) if each is arc else 1.0
        # Where another part sets the load, the stronger threads still last longer.
        return to_digits(favour * each.capacity.allowable, 3), favour * each.turns.force

    known, candidates = all_faults(given), sorted(filter(None, (crowned, arc)), key=merit, reverse=True)
    least = own.capacity.allowable if own else 0.0
    sound = (each for each in candidates if each.capacity.allowable >= least and all_faults(each.model) <= known)
    return next(sound, own or candidates[0])


def _with_preload(found: Optimum, parts: Sequence[str], force: float, is_sound: Callable[[Model], bool]) -> Optimum:
    """The same flanks, each with the fit that preloads it by `force`, and with the crowning and barrel that suit that.

    Where the crowned flank cannot take that preload, the given design stands in for it.
    """
    keys, arc, textbook = [*(f"{part}.crowning" for part in parts), BARREL], found.arc, found.textbook
    return replace(
        found,
        crowned=strongest_preloaded(found.crowned.model, keys, force, is_sound) or found.given or found.crowned,
        arc=strongest_preloaded(arc.model, [BARREL], force, is_sound) if arc else None,
        uncrowned=preloaded(found.uncrowned.model, force) or found.uncrowned,
        textbook=preloaded(textbook.model, force) if textbook else None,
    )
