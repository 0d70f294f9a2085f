"""The crowning and the barrel that carry most at a given preload. Each change of them calls for another fit."""

from collections.abc import Callable, Collection
from contextlib import suppress
from math import exp, log

from profilegen.errors import DesignError, Keys
from profilegen.geometry.numerics import to_digits
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.model import Model, resolve
from profilegen.ratings.preload import NO_FIT, fit_for
from profilegen.ratings.rating import Rating
from profilegen.studies.barrel_search import SAG, WORTH_A_BARREL, usual_barrel
from profilegen.studies.flank_search import CONTACT_WEIGHT, GAIN_LEFT, HOPELESS, RatedFlanks, rated_flanks
from profilegen.studies.peak import peak

_STEP, _REACH = 0.3, 2.0
"""The first step, and the greatest change, in the logarithm of a crowning or a barrel."""


def preloaded(model: Model, force: float, keys: Keys | None = None) -> RatedFlanks | None:
    """The rated design with these `keys` set and with the oversize or spacer that preloads it by `force`, or None."""
    with suppress(DesignError, NotConvergedError):
        loose = resolve(model.design.with_keys({**NO_FIT, **(keys or {})}))
        if (ratings := Rating.each_way(loose)) and (fit := fit_for(ratings[0], force)):
            return rated_flanks(resolve(loose.design.with_keys(fit)))
    return None


def strongest_preloaded(
    model: Model, keys: Collection[str], force: float, is_sound: Callable[[Model], bool]
) -> RatedFlanks | None:
    """The rated design, preloaded by `force`, with the sizes of these crowning and barrel `keys` that carry most.

    The search rates whole designs, and starts from the sizes in `model`. It is None if none takes that preload.
    """
    sizes = {key: getattr(model.zones[key.split(".")[0]], key.split(".")[1]) for key in keys}
    tried: dict[tuple[float, ...], RatedFlanks | None] = {}

    def score(changed: dict[str, float]) -> float:
        trial = sizes | changed
        if (name := tuple(trial.values())) not in tried:
            found = preloaded(model, force, dict(trial))
            tried[name] = found if found and (not tried or is_sound(found.model)) else None
        rated = tried[name]
        # Where another part sets the load, the stronger threads still last longer.
        return log(rated.capacity.allowable) + CONTACT_WEIGHT * log(rated.turns.force) if rated else HOPELESS

    def tune(key: str) -> None:
        if size := sizes[key] or (usual_barrel(model) if key.endswith("barrel") else 0.0):
            start = log(size)
            known, bounds = (start, start - 2 * _STEP), (start - _REACH, start + _REACH)
            best, most = peak(lambda x: score({key: to_digits(exp(x), 3)}), known, _STEP, bounds, 2 * GAIN_LEFT, SAG)
            is_useless = key.endswith("barrel") and score({key: 0.0}) + log(WORTH_A_BARREL) > most
            sizes[key] = 0.0 if is_useless else to_digits(exp(best), 3)

    score({})
    barrels, crownings = ([key for key in keys if key.endswith(kind)] for kind in ("barrel", "crowning"))
    for key in (*barrels, *crownings, *(barrels if crownings else ())):
        tune(key)
    return tried.get(tuple(sizes.values()))
