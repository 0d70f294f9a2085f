"""The solving and rating of one sketch, which is a trial size of a machine."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import floor, inf

from profilegen.errors import DesignError
from profilegen.geometry.numerics import rounded_down, to_digits
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.finding import Finding
from profilegen.model.layouts.sizes.family import Loads, Sketch, SketchKeys
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.model import Model
from profilegen.ratings.bearing_life import RollerBearings
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.drive import worst_drive
from profilegen.ratings.heat import heat
from profilegen.ratings.life import Endurance
from profilegen.ratings.limit import Limit
from profilegen.ratings.loading import Loading, rate
from profilegen.ratings.shafts import whirling_limit
from profilegen.ratings.verdict import Margin, margins, verdict
from profilegen.rules.check import CheckedModel, checked_model
from profilegen.studies.automatic import BARREL, strongest
from profilegen.studies.sizing.fitting import design_of, fitted
from profilegen.studies.sizing.reinforcing import MANY_BOLTS, Reinforced, reinforced
from profilegen.studies.sizing.screw_ends import has_mounted_end

Conditions = tuple[tuple[str, object], ...]

_NARROWEST_FLANGE = 7.0
"""The width in mm that a flange needs round the nut, for its bolts."""

_GAIN_OF_TUNING = 1.6
"""What the best crowning and barrel usually carry, over a guessed crowning on a straight roller."""

WELL_MATCHED = 0.85
"""The share of its threads' load that a well matched machine carries."""

_OF_THREADS = ("contact", "tooth_root")
_CROWNING = "roller.crowning"

_SLIGHT = 0.1
"""The share of a guessed crowning that is left where none at all would carry most."""


class OutOfEffortError(Exception):
    """The signal that a search has rated as many trial machines as it may."""


@dataclass(frozen=True, kw_only=True)
class Tried:
    """A trial machine that was solved with no load on it, with its size and its allowable load.

    It is rated only if it has no `fault`: an error or a warning. Until then, it has its model as `unrated`.
    `threads`, `screw` and `rest` are as in `Loads`, and leave out a flange's bolts, which are chosen last.
    Above `top_speed` it whirls, and above `most_power` it overheats. `relief` is its crowning and barrel, in pitches.
    `trials` is the number of ratings that it took to tune them.
    """

    sketch: Sketch
    keys: SketchKeys
    fault: str | None = None
    diameter: float = inf
    flange_diameter: float = 0.0
    lead: float = 0.0
    top_speed: float = inf
    mountable: bool = False
    unrated: Model | None = None
    relief: tuple[float, float] = (0.0, 0.0)
    threads: float = 0.0
    screw: float = inf
    rest: float = inf
    endurance: Endurance | None = None
    most_power: float = inf
    trials: int = 0

    @property
    def allowable(self) -> float:
        return min(self.threads, self.screw, self.rest)

    def loads(self, wanted: Requirement) -> Loads:
        lasting = wanted.force_at_power(self.most_power, self.lead) if self.lead else inf
        if wanted.must_last and self.endurance:
            lasting = self.endurance.force_for(wanted.turns(self.lead)) / wanted.wearing_share
        return Loads(self.threads, lasting, self.screw, self.rest)

    def carries(self, wanted: Requirement) -> float:
        """The greatest force that is within this machine's allowable load and under which it lasts as is wanted.

        It compares with the requirement's `least_force`, and so includes the safety factor.
        """
        return min(self.loads(wanted))


@dataclass(frozen=True, kw_only=True)
class Proven:
    """A trial machine that was rated as a whole design under its load, and has no error and no warning."""

    tried: Tried
    keys: SketchKeys
    model: Model
    loading: Loading
    margins: dict[str, Margin]

    @property
    def capacity(self) -> Capacity:
        assert self.loading.capacity is not None
        return self.loading.capacity

    @property
    def limits(self) -> Sequence[Limit]:
        """The machine's load limit in each mode of failure, the lowest first."""
        return self.capacity.limits

    @property
    def limit(self) -> Limit:
        """The machine's lowest load limit, which sets its allowable load."""
        return self.limits[0]

    @property
    def threads_force(self) -> float:
        """The axial load that the machine's threads alone can carry."""
        return min(each.force for each in self.limits if each.mode in _OF_THREADS)

    @property
    def is_well_matched(self) -> bool:
        """Whether the machine's other parts are about as strong as its threads.

        Its allowable load must be at least `WELL_MATCHED` times what the threads alone carry.
        """
        return self.limit.force >= WELL_MATCHED * self.threads_force

    @property
    def has_weak_part(self) -> bool:
        """Whether a part other than the screw limits the machine's load to far less than its threads can carry."""
        return not (self.is_well_matched or is_of_screw(self.limit))


def is_of_screw(limit: Limit) -> bool:
    """Whether a load limit is set by the screw's buckling, or by the strength of its core or its ends.

    Only a larger machine raises such a limit.
    """
    return limit.mode in ("buckling", "ends") or (limit.mode, limit.part, limit.place) == ("core", "screw", "")


def outer_diameter(model: Model) -> float:
    """The diameter of the nut's body, or of the housing."""
    if nut := model.first_body("nut"):
        return 2 * nut.back_radius
    plate = model.parts["carrier"].plate
    assert plate is not None
    return 2 * max(plate.outer_radius, model.assembly.rollers[0].offset + model.roller.built.crest_radius)


def flange_diameter(model: Model) -> float:
    return 2 * model.flange.radius if model.flange else 0.0


def _fault(findings: Iterable[Finding]) -> str | None:
    return next((each.message for each in findings if each.severity != "info"), None)


def shaped(sketch: Sketch, conditions: Conditions = ()) -> Tried:
    """The trial machine for a `sketch`, with its geometry worked out and checked but its load not yet rated.

    It has its outer diameter, or else the fault that rules it out.
    """
    try:
        return _shape(sketch, *fitted(sketch, dict(conditions)))
    except DesignError as error:
        return _refused(sketch, error)


def tuned(found: Tried, most_trials: float = inf) -> Tried:
    """A trial machine, rated again with the crowning and the barrel shape that carry the most load.

    They are those that "auto" gives in a design file. Parts other than the threads may first be strengthened to match.

    It has a fault if finding them takes more than `most_trials` ratings.
    """
    sketch, keys, trials = replace(found.sketch, tuned=True), found.keys, 0

    def tick() -> None:
        nonlocal trials
        if (trials := trials + 1) > most_trials:
            raise OutOfEffortError

    try:
        # A barrel is left off where a lesser part would take its gain, so those come first.
        if not has_good_relief(found.sketch) and (capacity := rate(checked_model(design_of(keys))).capacity):
            keys = reinforced(keys, capacity, _GAIN_OF_TUNING).keys
        best = _with_best_relief(keys, tick)
        # A flank with no crowning gets a warning. Where none is best, it keeps a slight one.
        if _CROWNING not in best and isinstance(guessed := keys.get(_CROWNING), float):
            best[_CROWNING] = to_digits(_SLIGHT * guessed)
        result = rated(_shape(sketch, best, checked_model(design_of(best))))
    except DesignError as error:
        result = _refused(sketch, error)
    except (OutOfEffortError, NotConvergedError):
        result = Tried(sketch=sketch, keys={}, fault="Its best crowning and barrel were not found.")
    return replace(result, trials=trials)


def _with_best_relief(keys: SketchKeys, tick: Callable[[], None]) -> SketchKeys:
    """Design keys with the crowning and the barrel that carry most, in place of those that were guessed."""
    names = _CROWNING, BARREL
    keys = {key: value for key, value in keys.items() if key not in names}
    plain = checked_model(design_of(keys))
    roller = best.model.roller if (best := strongest(plain, names, plain.findings, tick)) else plain.roller
    return keys | {key: size for key, size in ((_CROWNING, roller.crowning), (BARREL, roller.barrel)) if size}


def has_good_relief(sketch: Sketch) -> bool:
    """Whether a trial machine's crowning and barrel are near enough the best that optimizing adds little load.

    They are if they come from a rule of thumb or from a similar machine.
    """
    return bool(sketch.relief or sketch.family.usual_relief(sketch))


def _refused(sketch: Sketch, error: DesignError) -> Tried:
    return Tried(sketch=sketch, keys={}, fault=f"{error.key}: {error.cause}.")


def _shape(sketch: Sketch, keys: SketchKeys, model: CheckedModel) -> Tried:
    if fault := _fault(model.findings):
        return Tried(sketch=sketch, keys=keys, fault=fault)
    return Tried(
        sketch=sketch, keys=keys, diameter=outer_diameter(model), mountable=has_mounted_end(model), unrated=model
    )


def rated(shape: Tried) -> Tried:
    """The trial machine `shape` with its load rating added, or with the fault that rules it out.

    Its shafts, bolts, keys and gears are first sized to suit what its threads can carry.
    """
    sketch, keys = shape.sketch, shape.keys
    if shape.unrated is None:
        return shape
    try:
        loading = rate(shape.unrated)
    except DesignError as error:
        return _refused(sketch, error)
    if (fault := _fault(loading.findings)) or (capacity := loading.capacity) is None:
        return Tried(sketch=sketch, keys=keys, fault=fault or "No load can be rated.")
    if any(each.code == "holds_no_load" for each in loading.findings):
        return Tried(sketch=sketch, keys=keys, fault="The load spins the rollers back.")
    keys, matched, limits = _matched(keys, capacity)
    limits = [each for each in limits if (each.mode, each.part) != ("bolts", "nut")]
    least = {_group(each): each.force for each in reversed(limits)}
    # Bearings share worst under a light load, which is what a long life asks for.
    bearings, roller = RollerBearings.of(capacity.rating, 0.1 * limits[0].force), matched.roller
    return Tried(
        sketch=sketch,
        keys=keys,
        diameter=outer_diameter(matched),
        flange_diameter=flange_diameter(matched),
        mountable=shape.mountable,
        top_speed=whirling_limit(matched) or inf,
        lead=_lead(capacity),
        relief=(roller.crowning / roller.built.pitch, roller.barrel / roller.built.pitch),
        threads=least["threads"],
        screw=least.get("screw", inf),
        rest=least.get("rest", inf),
        endurance=Endurance(loading.life.dynamic_rating, bearings) if loading.life else None,
        most_power=inf if sketch.process == "machined" else _most_power(matched, capacity),
    )


def _matched(keys: SketchKeys, capacity: Capacity) -> Reinforced:
    """A rated machine with its shafts, ends, bolts, keys and gears strengthened to match its threads.

    It is left as it was if it is not machined and its gears would change width without raising its allowable load.
    """
    plain, found = capacity.rating.model, reinforced(keys, capacity)
    if keys["process"] == "machined" or found.keys.get("gears.width") == keys.get("gears.width"):
        return found
    # The thread that is left on a printed roller's wider gears takes more of the load.
    if (wider := rate(found.model).capacity) and wider.allowable > capacity.allowable:
        return found._replace(limits=wider.limits)
    return Reinforced(keys, plain, capacity.limits)


def _group(limit: Limit) -> str:
    """The field of `Loads` that a load limit falls under: "threads", "screw", or "rest" for all other parts."""
    if limit.mode in _OF_THREADS:
        return "threads"
    return "screw" if limit.part == "screw" and "gear" not in limit.place and limit.mode != "gears" else "rest"


def _most_power(model: Model, capacity: Capacity) -> float:
    """The output power (axial force × speed, in N·mm/s) at which a machine makes as much heat as it sheds."""
    force, speed = capacity.allowable, 60.0
    running = replace(model, design=model.design.with_keys({"load.axial_force": force, "load.speed": speed}))
    found = heat(running, worst_drive(capacity.directions, force), force)
    return force * _lead(capacity) * speed / 60 * found.shed / found.made if found else inf


def _lead(capacity: Capacity) -> float:
    """A rated machine's axial travel in mm for one turn of the driver.

    That of threaded rollers with no gears is taken under load, since they slip much.
    """
    model, nominal = capacity.rating.model, abs(capacity.rating.roller_set.travel)
    if model.assembly.gears or not model.roller.built.starts:
        return nominal
    return abs(worst_drive(capacity.directions, capacity.allowable).travel_raising or nominal)


def proven(found: Tried, wanted: Requirement) -> Proven | None:
    """A trial machine completed with its load and mounting and rated again, or None if it then misses `wanted`.

    It misses if `analyze` would find a fault, or if its flange is beyond the diameter.
    """
    if not wanted.greatest_force:
        wanted = replace(wanted, force=rounded_down(found.carries(wanted) / wanted.safety_factor, 2))
    loads = wanted.job_keys(found.lead)
    return next(filter(None, (_whole(found, keys | loads, wanted) for keys in _mountings(found, wanted))), None)


def _whole(found: Tried, keys: SketchKeys, wanted: Requirement) -> Proven | None:
    """The complete machine that these design keys describe, checked and rated, or None if it is unfit.

    It is unfit if it has an error or a warning, is wider than is wanted, or does not carry its load.
    """
    try:
        model = checked_model(design_of(keys))
        if _fault(model.findings) or not wanted.fits(max(outer_diameter(model), flange_diameter(model))):
            return None
        loading = rate(model)
    except DesignError:
        return None
    if not loading.capacity or _fault(loading.findings):
        return None
    machine = Proven(tried=found, keys=keys, model=model, loading=loading, margins=margins(model, loading, ()))
    return machine if verdict(model, machine.margins) == "holds" else None


def _mountings(found: Tried, wanted: Requirement) -> Iterator[SketchKeys]:
    """The design keys for each way to mount a machine, in the order to try.

    The usual flange comes first, or else the widest that fits; then that with more bolts, and at last none.
    """
    if wanted.fits(found.flange_diameter):
        yield found.keys
        return
    widest = floor(wanted.max_diameter or 0.0)
    if widest - found.diameter >= 2 * _NARROWEST_FLANGE:
        yield found.keys | {"nut.flange": {"diameter": widest}}
        yield found.keys | {"nut.flange": {"diameter": widest, "holes": MANY_BOLTS}}
    yield {key: value for key, value in found.keys.items() if key not in ("nut.flange", "drive_shaft")}
