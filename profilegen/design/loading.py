"""The rating of a design as results and findings."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from profilegen.design.finding import Finding
from profilegen.design.model import Model
from profilegen.design.rating import Drive, Rating, screw_shaft
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.pressure_map import PressureMap, pressure_map
from profilegen.mechanics.sharing import Sharing

_SAFE_SPEED = 0.8


@dataclass(frozen=True)
class Capacity:
    """`hertz_holds` is whether the patch stays on the flanks at the allowable load."""

    static: float
    allowable: float
    limited_by: str
    sharing_factor: float
    hertz_holds: bool


@dataclass(frozen=True)
class Running:
    """Under the design's axial force. `turn_loads` is on the most loaded turn, by mate."""

    force: float
    turn_loads: dict[str, float]
    sharing: Sharing
    drive: Drive
    maps: dict[str, PressureMap]


@dataclass(frozen=True)
class Loading:
    rating: Rating | None = None
    capacity: Capacity | None = None
    running: Running | None = None
    findings: list[Finding] = field(default_factory=list)


def rate(model: Model, with_maps: bool = False) -> Loading:
    """`with_maps` adds the half-space solver's pressure maps, which take some tenths of a second."""
    findings = list(_shaft_findings(model))
    rating = Rating.of(model)
    if rating is None:
        # The thread findings have the reason, unless it is the clearance.
        if model.meshes and all(
            mesh.built and mesh.nominal and mesh.nominal.working.carries_load for mesh in model.meshes.values()
        ):
            message = "The flanks as built do not touch where their gap opens evenly, so no load is rated."
            findings.append(
                Finding("warning", "not_rated", message, "Use less clearance, or an arc or a conjugate roller.")
            )
        return Loading(findings=findings)
    try:
        capacity = _capacity(rating)
        running = _running(rating, rating.load.axial_force, with_maps) if rating.load.axial_force else None
    except NotConvergedError as error:
        remedy = "Change the load slightly, or give load.sharing_factor."
        return Loading(findings=[*findings, Finding("warning", "not_converged", f"No load is rated: {error}.", remedy)])
    return Loading(
        rating, capacity, running, findings + (list(_load_findings(rating, capacity, running)) if running else [])
    )


def _capacity(rating: Rating) -> Capacity:
    bearings = rating.bearings
    static, _ = rating.capacity({name: bearing.static() for name, bearing in bearings.items()})
    allowable, mate = rating.capacity({name: bearing.allowable() for name, bearing in bearings.items()})
    per_turn = bearings[mate].allowable()
    return Capacity(
        static,
        allowable,
        mate,
        per_turn * rating.contacts / allowable,
        bearings[mate].seats[0].stays_on_flanks(per_turn),
    )


def _running(rating: Rating, force: float, with_maps: bool) -> Running:
    loads = rating.turn_loads(force)
    maps = {
        name: pressure_map(rating.bearings[name].seats[0], load, rating.load.misalignment)
        for name, load in loads.items()
        if with_maps
    }
    return Running(force, loads, rating.sharing(force), rating.drive(force), maps)


def _load_findings(rating: Rating, capacity: Capacity, running: Running) -> Iterator[Finding]:
    for name, load in running.turn_loads.items():
        bearing = rating.bearings[name]
        peak, limit = bearing.seat_at(load).patch(load).peak_pressure, bearing.allowable_pressure
        if not bearing.seats[0].stays_on_flanks(load):
            yield Finding(
                "warning",
                "hertz_off_flank",
                f"On the {name} the Hertz patch is too large for the flank, so the true "
                f"pressure is above {peak:.4g} MPa.",
                "See the pressure map (build, or analyze --pressure-map), or lower the load.",
            )
        found = running.maps.get(name)
        if peak > limit:
            yield Finding(
                "warning",
                "pressure_exceeded",
                f"The pressure on the {name} reaches {peak:.4g} MPa; the weaker material allows {limit:.4g} MPa.",
                f"Keep the load under {capacity.allowable:.4g} N, or use more or longer "
                "rollers or a stronger material.",
            )
        elif found and found.rated_peak > limit:
            at_edge = found.rated_peak > found.peak
            where = (
                f"{found.edge_peak:.4g} MPa at a crest's edge, and more on a finer grid"
                if at_edge
                else f"{found.peak:.4g} MPa"
            )
            yield Finding(
                "warning",
                "edge_pressure" if at_edge else "pressure_exceeded",
                f"The pressure map for the {name} shows {where}; {limit:.4g} MPa is allowed.",
                "Crown a conjugate flank (profilegen optimize finds how much), or lower the load.",
            )


def _shaft_findings(model: Model) -> Iterator[Finding]:
    load, shaft = model.design.load, screw_shaft(model)
    if load is None or shaft is None:
        return
    remedy = "Use a thicker screw, a shorter load.span or a stiffer load.mounting."
    if load.axial_force and load.axial_force > shaft.buckling_load():
        yield Finding(
            "warning", "buckling", f"In compression the screw buckles at {shaft.buckling_load():.4g} N.", remedy
        )
    turning = model.layout is None or model.layout.driver == "screw"
    if turning and load.speed and (critical := shaft.critical_speed()) and load.speed > _SAFE_SPEED * critical:
        message = f"{load.speed:g} rpm is over {_SAFE_SPEED:.0%} of the screw's critical speed, {critical:.4g} rpm."
        yield Finding("warning", "critical_speed", message, remedy)
