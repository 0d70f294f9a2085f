"""The search for the crowning or the arc that carries most, by the same rating as any design gets."""

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from math import dist, log

from scipy.optimize import minimize

from profilegen.errors import DesignError
from profilegen.geometry.tolerances import NEGLIGIBLE
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.finding import Finding, faults
from profilegen.model.model import Model, resolve
from profilegen.model.parts.gear_relief import LEAST_CONTACT_RATIO
from profilegen.ratings.capacity import Capacity, capacities, contact_limits, root_limits
from profilegen.ratings.limit import Limit
from profilegen.ratings.rating import Rating
from profilegen.ratings.shafts import shaft_limits
from profilegen.rules.check import check
from profilegen.spec.schema import Design
from profilegen.studies.flank_families import ArcFamily, crowned_design
from profilegen.studies.forecast import Forecast, Relief
from profilegen.studies.peak import peak

CONTACT_WEIGHT = 0.05
"""The weight of the contacts' own limit, which decides where a tooth root sets the load."""

_RELIEF_STEP = 0.015
"""How finely the logarithm of an arc's relief is searched. The load changes by about as much."""

_FIRST_STEP = 0.2
"""The step in the logarithm of a crowning or a barrel with which a search sets out."""

GAIN_LEFT = 0.004
"""The share of gain that a search must foresee to go on."""

_REACH = 1.2
"""How far from the contacts' best the logarithm of a relief is searched, where a tooth root sets the load."""

_LOST = 0.06
"""The loss of score that shows that a deeper crowning only weakens the tooth."""

_FORECASTS = 6
_HALVINGS = 7
HOPELESS = -1e3
"""The score of a design that cannot be made or rated. The searches need a finite one."""


@dataclass(frozen=True)
class RatedFlanks:
    """A design with the load limit of its flank contacts in each direction, as a candidate in a flank search.

    With a trial `pressure` as the limit, only contacts count.
    """

    model: Model
    contacts: dict[Rating, Limit]
    pressure: float | None = None

    @cached_property
    def capacity(self) -> Capacity:
        """The load that each mode of failure allows, in the design's weaker direction."""
        return capacities(self.contacts, contacts_only=bool(self.pressure))[0]

    @property
    def contact(self) -> Limit:
        return min(self.contacts.values(), key=lambda limit: limit.force)

    @cached_property
    def turns(self) -> Limit:
        """The lower of the load limits of the flank contacts and of the tooth roots.

        These are the limits that the thread's shape decides.
        """
        rated = () if self.pressure else self.contacts.items()
        roots = (each for rating, limit in rated for each in root_limits(rating, limit.force))
        return min([self.contact, *roots], key=lambda limit: limit.force)

    @property
    def score(self) -> float:
        return log(self.turns.force) + CONTACT_WEIGHT * log(self.contact.force)


def rated_flanks(model: Model, pressure: float | None = None) -> RatedFlanks | None:
    """A model together with the axial load that its flank contacts allow, or None if none can be rated."""
    contacts = contact_limits(model, pressure)
    return RatedFlanks(model, contacts, pressure) if contacts else None


def is_sound(model: Model, plain: Model, known: Iterable[Finding]) -> bool:
    """Whether a model has no error or warning but the `known` ones, and its gears still mesh well enough.

    Their contact ratio must be at least `LEAST_CONTACT_RATIO`, or no less than in `plain`.
    """
    was, now = (each.slack.contact_ratio if each.slack else None for each in (plain, model))
    if was and now and now < min(was, LEAST_CONTACT_RATIO) - NEGLIGIBLE:
        return False
    return faults(check(model).findings) <= faults(known)


class FlankSearch:
    """The search for the crowning, or the arc-shaped flank, that gives a design its greatest allowable load.

    It goes by forecasts, and then by whole designs if a tooth's root governs. It starts from an `uncrowned` design that
    has a line of contact. No result has an error or a warning that is not among the `known` findings, unless they are
    None.
    """

    def __init__(
        self, uncrowned: RatedFlanks, known: Iterable[Finding] | None, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.uncrowned, self._tick = uncrowned, tick
        self._known = None if known is None else tuple(known)
        self._trials: dict[Design, RatedFlanks | None] = {}
        # The best relief is about what the flanks give at their limit, and what the tilt closes at the line's end.
        rating, limit = next(iter(uncrowned.contacts.items()))
        name, flank = max(rating.flanks.items(), key=lambda each: each[1].touches[0].is_line)
        closed = rating.under(limit.force).tilts[name] * flank.track.length / 2
        self._usual = log(0.85 * (flank.aligned.approach * flank.touches[0].axial_share + closed) + 2 * flank.form)

    def trial(self, design: Design) -> RatedFlanks | None:
        """A design with its rating, or None if it cannot be made or rated."""
        if design not in self._trials:
            self._tick()
            try:
                self._trials[design] = rated_flanks(resolve(design), self.uncrowned.pressure)
            except (DesignError, NotConvergedError):
                self._trials[design] = None
        return self._trials[design]

    def crowned(self, parts: Collection[str]) -> RatedFlanks:
        """The rated design with the flanks of these `parts` crowned so that the thread's turns carry most load.

        The roller's crowning serves both its sides, and a weaker nut then gets its own.
        """
        best = self.uncrowned
        steps = ["roller", "nut", "roller", "nut", "roller"] if len(parts) > 1 else list(parts)
        for index, part in enumerate(steps):
            if index % 2 and best.contact.part != "nut":
                break
            now = best.model.zones[part].crowning
            start = log(now) if now else self._usual - (index == 1)
            make = partial(crowned_design, best.model.design, part)
            tried = self._climbed(make, part, (start, 0.0), shifts=False)
            if tried and not self.is_sound(tried[most := max(tried, key=lambda each: tried[each].score)].model):
                tried = {most: found} if (found := self._deepest_sound(make, most[0])) else {}
            best = self._best([best, *tried.values()]) or best
        return best

    def recrowned(self, best: RatedFlanks, part: str) -> RatedFlanks:
        """The rated design with another crowning on this part if the whole then carries more, or else `best`."""
        make = partial(crowned_design, best.model.design, part)
        size = best.model.zones[part].crowning
        return resized_for_the_rest(best, size, lambda depth: self.trial(make((depth, 0.0))), self.is_sound)

    def arc(self, textbook: Design, crowned: RatedFlanks) -> RatedFlanks | None:
        """The rated design with the best arc flank, sought from the arc that is most like the best crowned flank."""
        family = ArcFamily.about(self.uncrowned.model, textbook)
        assert family is not None
        start = next((log(each.crowning) for each in crowned.model.zones.values() if each.crowning), self._usual)
        tried = self._climbed(family.design, "roller", (start, 0.0), shifts=True)
        return self._best([self.trial(textbook), *tried.values()])

    def is_sound(self, model: Model) -> bool:
        """Whether a model has no error or warning beyond those that the search was told to accept."""
        return self._known is None or is_sound(model, self.uncrowned.model, self._known)

    def _climbed(
        self, make: Callable[[Relief], Design], part: str, relief: Relief, shifts: bool
    ) -> dict[Relief, RatedFlanks]:
        """Search for the flank relief that carries most, from `relief`, and return every rated trial by relief."""
        tried: dict[Relief, RatedFlanks] = {}

        def trial(relief: Relief) -> RatedFlanks | None:
            with suppress(DesignError):
                if found := self.trial(make(relief)):
                    return tried.setdefault(relief, found)
            return None

        def strongest() -> Relief:
            return max(tried, key=lambda each: tried[each].contact.force)

        stride, carried, is_at_peak = 1.0, 0.0, False
        for _ in range(_FORECASTS):
            trial(relief)
            if not tried:
                # Too flat an arc touches on an edge, and too much crowning leaves no tooth.
                relief = relief[0] + (0.7 if shifts else -0.7), relief[1]
                continue
            best = strongest()
            if best != relief:
                stride = dist(best, relief) / 2
            elif is_at_peak and abs(log(tried[best].contact.force) - carried) < 3 * GAIN_LEFT:
                # The forecast has come true, so another would find the same.
                break
            forecast = Forecast(tried[best].contacts, self.uncrowned.model, part, best)
            relief, carried = _highest(partial(_log_carried, forecast, best), best, shifts, stride)
            is_at_peak = not shifts and dist(best, relief) < 0.9 * stride
            if carried < log(tried[best].contact.force) + GAIN_LEFT:
                break
        # A forecast sees no root, nor what a derived nut gains by taking the arc's angle.
        by_nut = shifts and self.uncrowned.model.held and any(each.contact.part == "nut" for each in tried.values())
        if by_nut or (tried and tried[strongest()].turns.mode != "contact"):
            _try_whole_designs(trial, strongest(), shifts)
        return tried

    def _deepest_sound(self, make: Callable[[Relief], Design], depth: float) -> RatedFlanks | None:
        """The rated design with the deepest crowning that brings no fault, such as too narrow a crest, or None.

        `depth` is the logarithm of the deepest crowning to try.
        """
        most = largest_where(lambda depth: self.is_sound(resolve(make((depth, 0.0)))), depth)
        return None if most is None else self.trial(make((most, 0.0)))

    def _best(self, trials: list[RatedFlanks | None]) -> RatedFlanks | None:
        """The rated trial design that carries most, among those that bring no new error or warning."""
        rated = sorted(filter(None, trials), key=lambda each: -each.contact.force)
        if rated and rated[0].turns.mode != "contact":
            rated.sort(key=lambda each: -each.score)
        return next((each for each in rated if self.is_sound(each.model)), None)


def resized_for_the_rest(
    best: RatedFlanks, size: float, rated: Callable[[float], RatedFlanks | None], is_sound: Callable[[Model], bool]
) -> RatedFlanks:
    """The rated design `best`, with its crowning or barrel resized if that lets its other parts carry more.

    This is tried only if something other than the threads, such as the gears, limits the load. `size` is the present
    size of the crowning or barrel.

    A crowning narrows the gears' teeth, and a barrel tips the roller onto them. But more crowning also keeps the
    contact near the gears' pitch circle, which unloads them. `rated` takes a size's logarithm.
    """
    governing = best.capacity.governing
    if not size or governing.force >= best.turns.force or _is_off_the_rollers(best.capacity):
        return best
    now = log(size)
    tried = {now: best}

    def carried(logarithm: float) -> float:
        if logarithm not in tried:
            found = rated(logarithm)
            tried[logarithm] = found if found and (logarithm < now or is_sound(found.model)) else best
        return log(tried[logarithm].capacity.allowable)

    for step, bounds in ((-log(2), (now - 3, now)), (_FIRST_STEP, (now, now + _REACH))):
        carried(now + step)
        limits = (each.force for each in tried[now + step].capacity.limits if each.mode == governing.mode)
        if min(limits, default=0.0) > (1 + GAIN_LEFT) * governing.force:
            peak(carried, (now, now + step), _FIRST_STEP, bounds, GAIN_LEFT)
    return max(tried.values(), key=lambda each: each.capacity.allowable * (1 + GAIN_LEFT * (each is best)))


def _is_off_the_rollers(capacity: Capacity) -> bool:
    """Whether the load is limited by a shaft, its bolts or its key, which no shape of a roller weakens."""
    limit, rating = capacity.governing, capacity.rating
    return (limit.mode == "keys" and "gear" not in limit.place) or limit in shaft_limits(rating.model, rating)


def largest_where(holds: Callable[[float], bool], high: float) -> float | None:
    """The largest x from `high` - 3 to `high` at which `holds` is true, by bisection, or None if none is found.

    x is the logarithm of a size, and a refused design counts as false.
    """
    found, low = None, high - 3
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        with suppress(DesignError):
            if holds(middle):
                found = low = middle
        high = high if low == middle else middle
    return found


def has_contact_line(rated: RatedFlanks) -> bool:
    return any(flank.touches[0].is_line for flank in next(iter(rated.contacts)).flanks.values())


def _log_carried(forecast: Forecast, start: Relief, relief: Relief) -> float:
    """A crowning's score: the logarithm of the load it is estimated to allow, less a small penalty.

    The crowning, `relief`, is a parabola along the contact line. It is penalised for the distance of its vertex from
    that of `start`.

    The penalty keeps the vertex from wandering.
    """
    try:
        return log(forecast.carried(relief)) - 10 * GAIN_LEFT * abs(relief[1] - start[1])
    except NotConvergedError:
        return HOPELESS


def _try_whole_designs(trial: Callable[[Relief], RatedFlanks | None], start: Relief, shifts: bool) -> None:
    """Search for the flank relief that carries most by rating whole designs with `trial`, beginning at `start`."""

    def score(relief: Relief) -> float:
        return found.score if (found := trial(relief)) else HOPELESS

    if shifts:
        _highest(score, start, shifts, _REACH, 4 * _RELIEF_STEP)
        return
    # A root gains little until the patch has drawn back from the crest, so go on until the contacts limit the load.
    depths = [start[0]]
    while depths[-1] < start[0] + _REACH:
        depths.append(depths[-1] + _REACH / 2.5)
        found = trial((depths[-1], 0.0))
        if not found or found.turns.mode == "contact" or found.score < score(start) - _LOST:
            break
    peak(lambda x: score((x, 0.0)), depths, _FIRST_STEP, (start[0] - _REACH, depths[-1] + _FIRST_STEP), GAIN_LEFT)


def _highest(
    score: Callable[[Relief], float], start: Relief, shifts: bool, stride: float, fineness: float = _RELIEF_STEP
) -> tuple[Relief, float]:
    """The flank relief with the highest `score` within `stride` of the starting depth, and that score.

    Only with `shifts` does the relief's vertex move. Both are then found within `fineness`.
    """
    depth, vertex = start
    bounds = depth - stride, depth + stride
    if not shifts:
        depth, highest = peak(lambda x: score((x, vertex)), [depth], min(_FIRST_STEP, stride), bounds, GAIN_LEFT)
        return (depth, vertex), highest
    simplex = [start, (depth + 0.2 * stride, vertex), (depth + 0.1 * stride, vertex + 0.07 * stride)]
    options = {"initial_simplex": simplex, "xatol": fineness, "fatol": GAIN_LEFT, "maxfev": 60}
    found = minimize(
        lambda x: -score((x[0], x[1])), start, method="Nelder-Mead", bounds=[bounds, (-1, 1)], options=options
    )
    return (float(found.x[0]), float(found.x[1])), -float(found.fun)
