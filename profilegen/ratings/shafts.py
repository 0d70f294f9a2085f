"""The limits of what takes the load to and from the threads: screw, nut, flange, drive shaft and bolts."""

from collections.abc import Iterator

from profilegen.mechanics.materials import material_named
from profilegen.mechanics.shaft import Shaft
from profilegen.model.model import Model
from profilegen.ratings.bolts import flange_joint, own_joint
from profilegen.ratings.drive import torque_per_newton
from profilegen.ratings.limit import Limit
from profilegen.ratings.rating import Rating
from profilegen.ratings.sections import (
    ACROSS_LAYERS,
    RoundSection,
    core_stress,
    flange_stress,
    least_section,
    root_section,
    strength,
)
from profilegen.spec.load_tables import Load
from profilegen.spec.processes import PROCESSES


def shaft_limits(model: Model, rating: Rating | None) -> list[Limit]:
    """With no rating, under the thrust alone."""
    torque = torque_per_newton(rating) if rating else 0.0
    found = []
    for name, member in model.members.items():
        if name != "roller" and (allowed := strength(member)):
            swelling = rating.rows[name].slope / (rating.turns * member.built.pitch) if rating else 0.0
            found.append(Limit(float(allowed / core_stress(model, name, torque, swelling)), "core", name, allowed))
            if name == "nut" and (stress := flange_stress(model)):
                found.append(Limit(allowed / stress, "core", name, allowed, "flange"))
    if shaft := screw_shaft(model):
        found.append(Limit(float(shaft.buckling_load()), "buckling", "screw", None))
    if joint := flange_joint(model):
        found.append(joint.limit)
    return found + (list(carrier_limits(model, torque)) if has_own_carrier(model) else [])


def has_own_carrier(model: Model) -> bool:
    """Whether the design asks for its housing, cage or shaft. A bare `count` gets one only as a suggestion."""
    roller = model.design.roller
    return bool(model.design.drive_shaft or (roller and (roller.bearing or roller.pin)))


def carrier_limits(model: Model, torque: float) -> Iterator[Limit]:
    """Of the bolts among the parts, and of the drive shaft. `torque` is in N·mm per newton."""
    if joint := own_joint(model):
        yield joint.limit
    if (shaft := _drive_shaft(model)) is None:
        return
    if shaft.strength:
        yield Limit(
            shaft.strength / RoundSection(shaft.radius, 0.0).stress(torque), "core", "drive_shaft", shaft.strength
        )
    yield Limit(shaft.buckling_load(), "buckling", "drive_shaft", None)


def long_shaft(model: Model) -> Shaft | None:
    """The screw, or else a cage's drive shaft. `load.span` and `load.mounting` are for it."""
    return screw_shaft(model) or (_drive_shaft(model) if has_own_carrier(model) else None)


def screw_shaft(model: Model) -> Shaft | None:
    if "screw" not in model.members:
        return None
    screw, body, load = model.members["screw"], model.body("screw"), model.design.load or Load()
    # An inverted screw is mostly a shaft that is thinner than its thread. Any other is thinner only at its bearings.
    inverted = model.roller_set is not None and model.roller_set.holder == "screw"
    tube = (least_section if inverted else root_section)(model, "screw")
    # Whatever is drawn, an inverted screw's rod must reach out of the nut.
    span = load.span or max(body.overall_length, model.body("nut").length if inverted else 0.0)
    return Shaft(tube.radius, tube.back_radius, span, load.mounting, screw.material, strength(screw))


def _drive_shaft(model: Model) -> Shaft | None:
    """Of the material of the nut or the rollers that it drives, if it is made as they are."""
    if (stub := model.assembly.drive_shaft) is None:
        return None
    in_cage, process = "screw" not in model.members, model.parts["drive_shaft"].process
    like, load = model.members["roller" if in_cage else "nut"], (model.design.load if in_cage else None) or Load()
    material = like.material if like.table.process == process else material_named(PROCESSES[process].material)
    allowed = material.yield_strength * ACROSS_LAYERS[process] if material.yield_strength else None
    return Shaft(stub.radius, 0.0, load.span or stub.length, load.mounting, material, allowed)
