"""The load limits of the parts that take the load to and from the threads: screw, nut, flange, shaft and bolts."""

from collections.abc import Iterator
from dataclasses import replace

from profilegen.mechanics.preload import Preload
from profilegen.mechanics.shaft import Shaft
from profilegen.model.model import Model
from profilegen.model.mounting import mounting
from profilegen.model.parts.part import Threaded
from profilegen.model.stock import part_material
from profilegen.model.threads.zone import ThreadZone
from profilegen.ratings.bolts import flange_joint, own_joint
from profilegen.ratings.drive import torque_per_newton
from profilegen.ratings.ends import end_limits
from profilegen.ratings.limit import Limit
from profilegen.ratings.rating import Rating
from profilegen.ratings.sections import (
    ACROSS_LAYERS,
    RoundSection,
    core_strength,
    core_stress,
    end_strength,
    flange_stress,
    least_section,
    root_section,
)
from profilegen.spec.load_tables import Load

SAFE_SPEED = 0.8
"""The share of its critical speed at which a shaft may run."""

SPEED_TIMES_DIAMETER = 140_000
"""The lowest of the makers' limits for roller screws, in rpm · mm."""

_IN_BEARING = 3
"""The diameters at the tip of a plain end that its bearings and its coupling are taken to hold."""

MOST_ACCELERATION = 12_000
"""A maker's limit for roller screws, in rad/s²."""


def shaft_limits(model: Model, rating: Rating | None) -> list[Limit]:
    """The axial load limits of the screw's and nut's cores, the flange, the bolts and the drive shaft.

    Buckling is among them. With no `rating`, they are for the thrust alone, without torque.
    """
    torque = torque_per_newton(rating) if rating else 0.0
    found = []
    for name, zone in model.zones.items():
        if zone.role != "roller" and (allowed := core_strength(model, zone)):
            swelling = rating.rows[name].slope / rating.length_in_mesh(name) if rating else 0.0
            places = [(allowed / core_stress(model, name, torque, swelling), allowed)]
            if beyond := _least_strength(model, zone):
                places.append((beyond / least_section(model, name).stress(torque), beyond))
            force, weakest = min(places)
            found.append(Limit(float(force), "core", name, weakest))
            if stress := flange_stress(model.body(name)):
                found.append(Limit(allowed / stress, "core", name, allowed, "flange"))
    if shaft := screw_shaft(model):
        found.append(Limit(float(shaft.buckling_load()), "buckling", "screw", None))
    if joint := flange_joint(model):
        found.append(joint.limit)
    found += end_limits(model, torque)
    return [*found, *_carrier_limits(model, torque, rating.preload if rating else Preload())]


def torsion_limits(model: Model) -> Iterator[Limit]:
    """The torques in N·mm that twist off the screw at its least section, and a drive shaft."""
    if (screw := model.first("screw")) and (allowed := _least_strength(model, screw)):
        yield Limit(allowed * least_section(model, screw.name).twisting, "core", screw.part, allowed, "least section")
    if (shaft := _drive_shaft(model)) and shaft.strength:
        twisting = RoundSection(shaft.radius, 0.0).twisting
        yield Limit(shaft.strength * twisting, "core", "drive_shaft", shaft.strength, "least section")


def _least_strength(model: Model, zone: ThreadZone) -> float | None:
    """The axial yield strength in MPa of the material at a part's smallest cross-section, or None if unknown.

    If that section lies in a screw's end, it is the strength of the end, which may be left soft.
    """
    if zone.role != "screw" or least_section(model, zone.name) == root_section(model, zone.name):
        return core_strength(model, zone)
    soft = end_strength(model, zone.part)
    return soft * ACROSS_LAYERS[zone.table.process] if soft else None


def _carrier_limits(model: Model, torque: float, preload: Preload) -> Iterator[Limit]:
    """The axial load limits of the machine's own bolts and of its drive shaft. `torque` is in N·mm per newton."""
    if joint := own_joint(model):
        # A split nut's bolts carry what its upper half does.
        yield replace(joint.limit, force=preload.outer_for(joint.limit.force)) if model.split else joint.limit
    if (shaft := _drive_shaft(model)) is None:
        return
    if shaft.strength:
        yield Limit(
            shaft.strength / RoundSection(shaft.radius, 0.0).stress(torque), "core", "drive_shaft", shaft.strength
        )
    yield Limit(shaft.buckling_load(), "buckling", "drive_shaft", None)


def long_shaft(model: Model) -> Shaft | None:
    """The shaft that is checked for buckling and whirling: the screw, or else a cage's drive shaft.

    `load.span` and `load.mounting` are for it.
    """
    return screw_shaft(model) or _drive_shaft(model)


def whirling_limit(model: Model) -> float | None:
    """The speed in rpm that keeps the long shaft clear of whirling, or None if that does not turn or is not known."""
    shaft, role = long_shaft(model), "screw" if model.first("screw") else "carrier"
    turns = model.roller_set is None or model.roller_set.driver == role
    return SAFE_SPEED * critical if shaft and turns and (critical := shaft.critical_speed()) else None


def speed_limit(model: Model) -> float | None:
    """The speed in rpm that makers allow a roller screw of this diameter, or None if the design has no rollers."""
    return SPEED_TIMES_DIAMETER / model.first_engagement.mate.built.pitch_diameter if model.engagements else None


def screw_shaft(model: Model) -> Shaft | None:
    if (screw := model.first("screw")) is None:
        return None
    load, length = model.design.load or Load(), model.parts[screw.part].overall_length
    # A screw is thinner than its thread only at its bearings, unless it is mostly a rod.
    tube = (least_section if model.screw_is_rod else root_section)(model, screw.name)
    if model.screw_is_rod and (nut := model.first_body("nut")):
        # Whatever is drawn, the rod must reach out of the nut.
        length = max(length, nut.length)
    allowed = (_least_strength if model.screw_is_rod else core_strength)(model, screw)
    span = load.span or length
    thinner = () if model.screw_is_rod else _long_ends(model.body(screw.name), span)
    return Shaft(tube.radius, tube.back_radius, span, mounting(model.design), screw.material, allowed, thinner)


def _long_ends(screw: Threaded, span: float) -> tuple[tuple[float, float, float], ...]:
    """The (start, end, radius) of each length of a screw's plain ends that lies free between its bearings.

    A `span` that is shorter than the screw is taken off its plain ends first, in proportion to their lengths.
    """
    plain = [(stub, end) for end, stub in enumerate(screw.stubs) if stub and not stub.support]
    total = sum(stub.length for stub, _ in plain)
    found = []
    for stub, end in plain:
        length = stub.length * (1 - max(screw.overall_length - span, 0.0) / total)
        if length > (held := 2 * _IN_BEARING * stub.radius):
            found.append((span - length, span - held, stub.radius) if end else (held, length, stub.radius))
    return tuple(found)


def _drive_shaft(model: Model) -> Shaft | None:
    if (stub := model.assembly.drive_shaft) is None:
        return None
    part, load = model.parts["drive_shaft"], (None if model.first("screw") else model.design.load) or Load()
    allowed = soft * ACROSS_LAYERS[part.process] if (soft := end_strength(model, part.name)) else None
    return Shaft(stub.radius, 0.0, load.span or stub.length, load.mounting or "supported", part_material(part), allowed)
