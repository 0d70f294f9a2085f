"""The sizes that a design leaves to the rating: a crowning or a barrel that is "auto", and the fit for a preload."""

from collections.abc import Callable, Collection
from contextlib import suppress
from inspect import unwrap

from profilegen.errors import DesignError, Keys
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.memo import memoized
from profilegen.model.finding import Finding
from profilegen.model.model import Model
from profilegen.ratings.preload import fit_key
from profilegen.ratings.rating import LOAD_KEYS
from profilegen.rules.check import CheckedModel, checked_model
from profilegen.spec.design_file import point_tables
from profilegen.spec.schema import Design, design_value
from profilegen.spec.table import AUTO
from profilegen.studies.barrel_search import best_barrel, rebarrelled, usual_barrel
from profilegen.studies.flank_search import FlankSearch, RatedFlanks, has_contact_line, is_sound, rated_flanks
from profilegen.studies.preloaded import strongest_preloaded

BARREL = "roller.barrel"
_AUTOMATIC = ("roller.crowning", "nut.crowning", BARREL)

_IDLE = ("name", "chord_tolerance", "duty", *LOAD_KEYS)
"""The keys on which no settled size depends."""


def settled_model(design: Design) -> CheckedModel:
    """The checked model of a design, with each "auto" crowning or barrel, and any preload, worked out as a size."""
    return checked_model(settled(design))


def settled(design: Design) -> Design:
    """The design with each "auto" replaced by a number, and `nut.preload` by the oversize or spacer that gives it."""
    if not (_automatic_keys(design) or design_value(design, "nut.preload")):
        return design
    bare = design.with_keys({key: None for key in _IDLE if design_value(design, key) is not None})
    if design.motion:
        # Only the distance may set a length.
        bare = bare.with_keys({"motion": {"distance": design.motion.distance, "time": 1}})
    # A point table may have changed on disk since it was last read.
    find = unwrap(_settled_keys) if point_tables(design) else _settled_keys
    return design.with_keys(find(bare, bare.model_dump_json(exclude_unset=True)))


def _automatic_keys(design: Design) -> list[str]:
    return [key for key in _AUTOMATIC if design_value(design, key) == AUTO]


@memoized(64)
def _settled_keys(design: Design, spelt_out: str) -> Keys:
    """The values, by dotted key, for a design's "auto" keys and for the oversize or spacer that preloads it.

    Equal designs may differ in the defaults that are `spelt_out`.
    """
    plain, automatic = checked_model(design), _automatic_keys(design)
    best: Model = plain
    force = _wanted_preload(plain)
    with suppress(NotConvergedError):
        if automatic and (found := strongest(plain, automatic, plain.findings)):
            best = found.model
    if force:
        best = _preloaded(best, automatic, force, plain)
    # Where there is nothing to gain, the size is 0.
    keys = {key: getattr(best.zones.get(key.split(".")[0]), key.split(".")[1], 0.0) for key in automatic}
    fit = {key: design_value(best.design, key) for key in ("nut.preload", fit_key(best))} if force else {}
    return {**keys, **fit}


def strongest(
    plain: Model, keys: Collection[str], known: Collection[Finding], tick: Callable[[], None] = lambda: None
) -> RatedFlanks | None:
    """The rated design with the values of these crowning and barrel `keys` at which it carries the most load.

    The keys are 0 in `plain`. The result has no error or warning but the `known` ones. It is None if `plain` cannot be
    rated.
    """
    # With a barrel the core carries more, and so the roots may call for another crowning.
    start = rebarrelled(plain, usual_barrel(plain)) if BARREL in keys else None
    if start is None or not is_sound(start.model, plain, known):
        start = rated_flanks(plain)
    if start is None:
        return None
    search = FlankSearch(start, known, tick)

    def barrelled(rated: RatedFlanks) -> RatedFlanks:
        return best_barrel(rated, search.is_sound, tick) if BARREL in keys else rated

    crowned = [key.partition(".")[0] for key in keys if key != BARREL]
    if not (crowned and has_contact_line(start)):
        return barrelled(start)
    best = barrelled(search.crowned(crowned))
    return best if (other := search.recrowned(best, crowned[0])) is best else barrelled(other)


def _wanted_preload(model: Model) -> float:
    """The force in `nut.preload`, or 0. It is refused if the design cannot take one, or is preloaded by a size too."""
    if not (force := model.design.nut.preload if model.design.nut else 0.0):
        return 0.0
    if model.held is None:
        raise DesignError("nut.preload", "only rollers between a screw and a nut are preloaded", "Give a layout.")
    if design_value(model.design, key := fit_key(model)):
        raise DesignError("nut.preload", f"{key} sets the preload already", "Keep one of the two.")
    return force


def _preloaded(model: Model, automatic: list[str], force: float, plain: CheckedModel) -> Model:
    """The model with the fit that preloads it by `force`, and with its `automatic` sizes made the best for that."""
    keys = [key for key in automatic if key.split(".")[0] in model.zones]
    if found := strongest_preloaded(model, keys, force, lambda each: is_sound(each, plain, plain.findings)):
        return found.model
    cause = f"no fit of these threads gives {force:,.6g} N"
    raise DesignError("nut.preload", cause, "Leave it out, and see that the design is rated. Then give far less.")
