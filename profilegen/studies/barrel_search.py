"""The search for the barrel that carries most. It goes by forecasts, and rates only the barrel that it finds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import exp, floor, log

from profilegen.errors import DesignError
from profilegen.geometry.numerics import to_digits
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.model import Model
from profilegen.model.parts.barrel_limit import largest_barrel
from profilegen.ratings.barrel import with_barrel
from profilegen.ratings.capacity import turns_share
from profilegen.ratings.flanks import flanks_each_way
from profilegen.ratings.rating import Rating
from profilegen.studies.flank_search import GAIN_LEFT, RatedFlanks, largest_where, rated_flanks, resized_for_the_rest
from profilegen.studies.peak import peak

WORTH_A_BARREL = 1.005
"""The gain under which a straight roller is kept, since it is stiffer and easier to make."""

_SETTLED = 0.04
"""The share by which the load may change in one round of the search, for another round to find nothing more."""

_FIRST_TRIED = (0.4, 1.0, 2.5, 6.0)
"""The multiples of the first guess that are tried. A short roller may gain only once it tips onto its journals."""

_STRIDES = (0.6, 0.6, 0.4, 0.3, 0.3)
_STEP = 0.12

SAG = 0.3
"""The contacts' limit grows in step with a small barrel, so its logarithm steepens against the barrel's."""

_TILT_STEP = 1.25
"""The ratio between the tilts at which a forecast solves the flanks."""


def usual_barrel(model: Model) -> float:
    """A first guess at a roller's best barrel, on the radius: about the weakest turn's deflection at its load limit.

    It is 0 if the flanks cannot be rated.
    """
    flanks = [flank for each in flanks_each_way(model) for flank in each.values()]
    if not flanks:
        return 0.0
    flank = min(flanks, key=lambda each: each.aligned.force)
    return to_digits(min(0.7 * flank.aligned.approach / max(flank.slope, 0.2), 0.02 * model.roller.built.pitch))


def rebarrelled(model: Model, barrel: float) -> RatedFlanks | None:
    """The rated design with another barrel, or None if that cannot be made or rated."""
    try:
        return rated_flanks(with_barrel(model, barrel))
    except (DesignError, NotConvergedError):
        return None


def best_barrel(
    start: RatedFlanks, is_sound: Callable[[Model], bool], tick: Callable[[], None] = lambda: None
) -> RatedFlanks:
    """The rated design with the size of barrel, perhaps 0, that carries most and passes `is_sound`."""
    model, forecast = start.model, _BarrelForecast(start)

    def trial(logarithm: float) -> RatedFlanks | None:
        tick()
        return rebarrelled(model, _barrel(logarithm))

    found = trial(forecast.best()) or start
    best: RatedFlanks | None = max(start, found, key=lambda each: each.turns.force)
    if best and best.model.roller.barrel and not is_sound(best.model):
        most = largest_where(lambda x: is_sound(with_barrel(model, _barrel(x))), log(best.model.roller.barrel))
        best = trial(most) if most is not None else None
    if best:
        best = resized_for_the_rest(best, best.model.roller.barrel, trial, is_sound)
        if forecast.spare(0.0, best.capacity.allowable / WORTH_A_BARREL) < -_SETTLED:
            return best
    straight = (rebarrelled(model, 0.0) if model.roller.barrel else None) or start
    return best if best and best.capacity.allowable > WORTH_A_BARREL * straight.capacity.allowable else straight


def _barrel(logarithm: float) -> float:
    return to_digits(exp(logarithm), 3)


class _BarrelForecast:
    """An estimator of the load that a `rated` design's threads would carry with another size of roller barrel.

    The load is shared anew for each barrel. The flanks stay as they are, and are solved at only a few tilts.
    """

    def __init__(self, rated: RatedFlanks) -> None:
        self._rated = rated
        self._tilts = [rating.under(limit.force).tilts for rating, limit in rated.contacts.items()]
        self._ratings = {rated.model.roller.barrel: [each.for_model(rated.model) for each in rated.contacts]}

    def best(self) -> float:
        """The natural logarithm of the barrel's size in mm at which the roller's thread carries the most load."""
        model, force = self._rated.model, self._rated.turns.force
        usual = log(model.roller.barrel or usual_barrel(model))
        known = [usual + log(each) for each in _FIRST_TRIED]
        for stride in _STRIDES:
            bounds = known[0] - stride, known[-1] + stride
            near, spare = peak(partial(self._score, force), known, _STEP, bounds, GAIN_LEFT, SAG)
            if (abs(spare) < _SETTLED and bounds[0] < near < bounds[1]) or spare < -1:
                break
            # The best barrel grows with the load, as the turns' deflection does.
            force, known = force * exp(spare), [near + spare / 2]
        return near

    def spare(self, barrel: float, force: float) -> float:
        """The margin, log(limit / load), of the worst thread turn at an axial `force`, with this size of barrel."""
        try:
            return min(map(partial(_spare, force), self._with(barrel), self._tilts))
        except (DesignError, NotConvergedError):
            # The search needs a finite value, and one that leads it back to less.
            return -10 - barrel

    def _score(self, force: float, logarithm: float) -> float:
        return self.spare(_barrel(logarithm), force)

    def _with(self, barrel: float) -> list[Rating]:
        if barrel not in self._ratings:
            model = _roughly_barrelled(self._rated.model, barrel)
            nearest = self._ratings[min(self._ratings, key=lambda known: abs(known - barrel))]
            self._ratings[barrel] = [each.with_barrel_of(model) for each in nearest]
        return self._ratings[barrel]


def _roughly_barrelled(model: Model, barrel: float) -> Model:
    """The model with another size of barrel on the roller, for a quick trial.

    Where it can, it keeps a machined roller's gears and all else as they are, without solving the design again.

    On a printed one the barrel is large enough to matter to them.
    """
    part = model.parts[model.roller.part]
    largest = min(largest_barrel(body.thread, body.span[1] - body.span[0]) for body in part.threaded)
    if part.process != "machined" or barrel > largest:
        return with_barrel(model, barrel)
    part = replace(part, threaded=tuple(replace(body, barrel=barrel) for body in part.threaded))
    return replace(model, assembly=replace(model.assembly, parts=model.parts | {part.name: part}))


def _spare(force: float, rating: Rating, tilts: dict[str, float]) -> float:
    """The margin of the worst loaded thread turn under an axial `force`, as log(limit / load).

    It is interpolated between the margins at two multiples of the flanks' `tilts`.
    """
    loaded, usual = rating.under(force), sum(tilts.values())
    steps = log(sum(loaded.tilts.values()) / usual, _TILT_STEP) if usual else 0.0

    def at(step: int) -> float:
        tilted = {name: tilt * _TILT_STEP**step for name, tilt in tilts.items()}
        return -log(turns_share(rating, replace(loaded, tilts=tilted)))

    below = at(lower := floor(steps))
    return below + (steps - lower) * (at(lower + 1) - below) if steps > lower else below
