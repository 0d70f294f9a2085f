"""The rating of a design: its limits, its life, how it runs under its load, and the findings on them."""

from dataclasses import dataclass, field

from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.pressure_map import PressureMap
from profilegen.mechanics.strips import ContactPatch
from profilegen.model.finding import Finding
from profilegen.model.model import Model
from profilegen.ratings import findings as found
from profilegen.ratings.capacity import Capacity, capacities
from profilegen.ratings.drive import Drive, worst_drive
from profilegen.ratings.duty import load_cases, working_force
from profilegen.ratings.life import Life, life
from profilegen.ratings.rating import Loaded, Rating
from profilegen.ratings.shafts import shaft_limits


@dataclass(frozen=True)
class Running:
    """Under the design's working force. The patches and maps are of the worst turn, by mate.

    The `drive` is for the direction that takes more torque.
    """

    loaded: Loaded
    patches: dict[str, ContactPatch]
    drive: Drive
    maps: dict[str, PressureMap]


@dataclass(frozen=True)
class Loading:
    """For a load in the weaker direction. `reverse` is the capacity the other way, if the flanks differ."""

    capacity: Capacity | None = None
    running: Running | None = None
    reverse: Capacity | None = None
    life: Life | None = None
    findings: list[Finding] = field(default_factory=list)

    @property
    def rating(self) -> Rating | None:
        return self.capacity.rating if self.capacity else None


def rate(model: Model, with_maps: bool = False) -> Loading:
    """`with_maps` adds the half-space solver's pressure maps, which take some tenths of a second."""
    cases, force = load_cases(model.design), working_force(model.design)
    try:
        ways = capacities(model)
        if not ways:
            return _unrated(model, list(found.unrated_findings(model)))
        capacity, reverse = ways[0], ways[1] if ways[1:] else None
        running = _running(capacity, force, with_maps) if force else None
        findings = capacity_findings(capacity, reverse)
        findings += found.hertz_findings(capacity.rating, running.loaded) if running else ()
        return Loading(capacity, running, reverse, life(ways, cases), findings)
    except NotConvergedError as error:
        return _unrated(model, [found.not_converged(error)])


def capacity_findings(capacity: Capacity, reverse: Capacity | None) -> list[Finding]:
    model = capacity.rating.model
    return [
        *found.overload_findings(model, capacity.limits, capacity),
        *found.rating_findings(capacity, reverse),
        *found.shaft_and_material_findings(model),
    ]


def _unrated(model: Model, reasons: list[Finding]) -> Loading:
    overloads = found.overload_findings(model, shaft_limits(model, None), None)
    return Loading(findings=[*overloads, *found.shaft_and_material_findings(model), *reasons])


def _running(capacity: Capacity, force: float, with_maps: bool) -> Running:
    rating = capacity.rating
    patches = rating.worst_patches(force)
    maps = rating.maps(patches) if with_maps else {}
    return Running(rating.under(force), patches, worst_drive(capacity.ways, force), maps)
