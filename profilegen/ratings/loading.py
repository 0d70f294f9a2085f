"""The rating of a design: its limits, its life, how it runs under its load, and the findings on them."""

from collections.abc import Iterable
from dataclasses import dataclass

from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.pressure_map import PressureMap
from profilegen.mechanics.strips import ContactPatch
from profilegen.model.finding import Finding
from profilegen.model.model import Model
from profilegen.ratings import findings as found
from profilegen.ratings.adviser import Adviser
from profilegen.ratings.capacity import Capacity, capacities, contact_limits, for_other_load
from profilegen.ratings.drive import Drive, worst_drive
from profilegen.ratings.drive_limits import drive_findings, torque_margin
from profilegen.ratings.duty import load_cases, working_force
from profilegen.ratings.heat import Heat, heat, heat_findings
from profilegen.ratings.job_findings import job_findings
from profilegen.ratings.life import Life, life
from profilegen.ratings.limit import Limit
from profilegen.ratings.motor import Motor, motor
from profilegen.ratings.rating import Loaded, Rating
from profilegen.ratings.shafts import shaft_limits


@dataclass(frozen=True)
class Running:
    """The turns' loads, the contact patches and the drive torque of a design under its working force.

    The patches and maps are of the worst turn, by mate. The `drive` is for the direction that takes more torque.
    """

    loaded: Loaded
    patches: dict[str, ContactPatch]
    drive: Drive
    maps: dict[str, PressureMap]


@dataclass(frozen=True)
class Loading:
    """The whole result of rating a design: its load capacity, its state under load, its life and the findings.

    `capacity` is for the weaker direction. `reverse` is the capacity the other way, if it differs.
    `torque` is the greatest drive torque beside its weakest limit, where the axial load alone does not set it.
    """

    capacity: Capacity | None = None
    running: Running | None = None
    reverse: Capacity | None = None
    life: Life | None = None
    findings: tuple[Finding, ...] = ()
    adviser: Adviser | None = None
    motor: Motor | None = None
    torque: tuple[float, Limit] | None = None
    heat: Heat | None = None

    @property
    def rating(self) -> Rating | None:
        return self.capacity.rating if self.capacity else None


def rate(model: Model, with_maps: bool = False, advised: bool = False, known: list[Capacity] | None = None) -> Loading:
    """A design's load capacity, its state under load and its life, with the findings on them.

    `with_maps` adds the pressure maps, and `advised` the ways to carry more. Both take long.
    `known` are the `capacities` of the same design with other `LOAD_KEYS`, which then need not be found again.
    """
    cases, force = load_cases(model), working_force(model.design)
    adviser = Adviser(model) if advised else None
    try:
        directions = for_other_load(known, model) if known else capacities(contact_limits(model))
        if not directions:
            return _unrated(model, adviser, found.unrated_findings(model))
        capacity, reverse = directions[0], directions[1] if directions[1:] else None
        running = _running(capacity, force, with_maps) if force else None
        drives = motor(capacity)
        lasts = life(directions, cases, drives)
        torque = torque_margin(model, running.drive if running else None, drives)
        warmth = heat(model, running.drive, force) if running else None
        findings = (
            *found.capacity_findings(capacity, reverse, adviser),
            *job_findings(model, lasts, drives),
            *drive_findings(model, torque, drives),
            *heat_findings(model, warmth),
            *(found.hertz_findings(capacity.rating, running.loaded) if running else ()),
        )
        return Loading(capacity, running, reverse, lasts, findings, adviser, drives, torque, warmth)
    except NotConvergedError as error:
        return _unrated(model, adviser, [found.not_converged(model, error)])


def _unrated(model: Model, adviser: Adviser | None, reasons: Iterable[Finding]) -> Loading:
    overloads = found.overload_findings(model, shaft_limits(model, None), None, adviser)
    return Loading(findings=(*overloads, *job_findings(model, None, None), *found.material_findings(model), *reasons))


def _running(capacity: Capacity, force: float, with_maps: bool) -> Running:
    rating = capacity.rating
    patches = rating.worst_patches(force)
    maps = rating.maps(patches) if with_maps else {}
    return Running(rating.under(force), patches, worst_drive(capacity.directions, force), maps)
