"""The loads at which what passes a torque gives way: the keyways, flats and hexagons of ends, and the gears' keys."""

from collections.abc import Iterator
from math import sqrt

from profilegen.mechanics.materials import material_named
from profilegen.model.model import Model
from profilegen.model.parts.dowelled_seat import TIMING_DOWEL
from profilegen.model.parts.features import DriveFace, Slot, Stub
from profilegen.model.parts.part import Part
from profilegen.ratings.gear_teeth import timing_gear_part
from profilegen.ratings.limit import Limit
from profilegen.ratings.sections import ACROSS_LAYERS, BEARING_SHARE, RoundSection, end_strength

KEY_STEEL = "C45"
"""What a bought parallel key is taken to be made of."""

DOWEL_STEEL = "100Cr6"
"""What a hardened dowel is taken to be made of."""

_DOWEL_PEAK = 4.0
"""The pressure at the mouth of a hole over the mean, for a stiff pin that is pushed sideways there."""

_SHARED = 0.75
"""The share of their number that several dowels count for, as two keys do in DIN 6892."""

_LONGEST = 1.3
"""The length over the diameter beyond which a key carries no more, since the shaft twists (DIN 6892)."""

_Stress = tuple[str, str, float, float | None]
"""A part, a place on it, the stress there per newton of axial load, and the stress that is allowed if it is known."""


def key_limits(model: Model, torque: float, tooth_force: float) -> list[Limit]:
    """The axial loads at which each key, keyway, flat and hexagon gives way. The user's hub is not rated.

    Per newton of axial load, each end that has a drive passes all of `torque` in N·mm, and each timing gear's key
    or dowel holds the `tooth_force` of every roller.
    """
    ends = [
        (part, stub, body.back_radius)
        for part in model.parts.values()
        for body in part.threaded
        for stub in body.stubs
        if stub
    ]
    if model.assembly.drive_shaft:
        ends.append((model.parts["drive_shaft"], model.assembly.drive_shaft, 0.0))
    stresses = [each for end in ends for each in _end_stresses(model, *end, abs(torque))]
    stresses += (_dowel_stresses if TIMING_DOWEL in model.parts else _gear_key_stresses)(model, abs(tooth_force))
    return [
        Limit(allowed / stress, "keys", part, allowed, place)
        for part, place, stress, allowed in stresses
        if stress and allowed
    ]


def _end_stresses(model: Model, part: Part, stub: Stub, bore: float, torque: float) -> Iterator[_Stress]:
    if (drive := stub.drive) is None:
        return
    radius, bearing = drive.radius, _strength(model, part, BEARING_SHARE)
    length = min(_bearing_length(drive), _LONGEST * 2 * radius)
    if drive.kind == "keyway":
        height = drive.key.size.height if drive.key else drive.size
        force, key = torque / radius, material_named(KEY_STEEL).in_bar(height).yield_strength
        wall = drive.depth - _sagitta(radius, drive.size)
        assert key is not None
        yield part.name, "keyway", force / (wall * length), bearing
        yield part.name, "key", force / (min(height - drive.depth, wall) * length), BEARING_SHARE * key
        yield part.name, "key in shear", sqrt(3) * force / (drive.size * length), key
    else:
        place = "flat" if drive.kind == "flat" else "hexagon"
        yield part.name, place, torque / (_face_modulus(radius, drive) * length), bearing
    # The largest round bar inside what the cut leaves. A solid one may lie off the axis.
    core = RoundSection(radius - drive.depth / (1 if bore or drive.kind == "hex" else 2), bore)
    yield part.name, "end in torsion", torque / core.twisting, _strength(model, part, ACROSS_LAYERS[part.process])


def _bearing_length(drive: DriveFace) -> float:
    """The length of a key, flat or hexagon that carries torque, which leaves out any round ends."""
    if drive.key:
        return drive.key.straight_length
    return drive.length - drive.size / 2 if drive.milled else drive.length


def _face_modulus(radius: float, drive: DriveFace) -> float:
    """The torque that a shaft's flat or hexagon carries, per MPa of peak pressure and per mm of length.

    The pressure rises evenly from each face's middle to one edge.
    """
    chord = 2 * sqrt(radius**2 - (radius - drive.depth) ** 2)
    return chord**2 / 12 if drive.kind == "flat" else 6 * min(chord, drive.size / sqrt(3)) ** 2 / 12


def _dowel_stresses(model: Model, tooth_force: float) -> Iterator[_Stress]:
    """The stresses at the dowels that time a machined gear, which are sheared where the gear lies on its shoulder."""
    gear, dowel = timing_gear_part(model), model.parts[TIMING_DOWEL]
    assert gear is not None
    assert model.held is not None
    assert model.assembly.gears is not None
    assert dowel.plate is not None
    holder, (pin, *_) = model.parts_with(model.held.name)[0], model.assembly.instances_of(TIMING_DOWEL)
    sharing = _SHARED * len(gear.cuts)
    shoulder = model.assembly.instances_of(gear.name)[0].z + gear.overall_length
    in_gear, radius = shoulder - pin.z, dowel.plate.outer_radius
    force = len(model.assembly.rollers) * tooth_force * model.assembly.gears[1].pitch_radius / pin.offset / sharing
    for part, length in ((gear, in_gear), (holder, dowel.overall_length - in_gear)):
        pressure = _DOWEL_PEAK * force / (2 * radius * length)
        yield part.name, "gear's dowel hole", pressure, _strength(model, part, BEARING_SHARE)
    shear = sqrt(3) * force / RoundSection(radius, 0.0).area
    yield gear.name, "dowel in shear", shear, material_named(DOWEL_STEEL).yield_strength


def _gear_key_stresses(model: Model, tooth_force: float) -> Iterator[_Stress]:
    """The stresses at the key that is in one piece with a timing gear."""
    if (gear := timing_gear_part(model)) is None:
        return
    assert model.held is not None
    assert model.assembly.gears is not None
    assert gear.plate is not None
    mate, holder, fit = model.assembly.gears[1], model.parts_with(model.held.name)[0], model.assembly.gear_play
    # The holder's own keyways come before any in its ends.
    keyway = next(cut for cut in holder.cuts if isinstance(cut, Slot) and cut.name == "keyway")
    seat, outward = model.body(model.held.name).step("seat"), 1 if mate.internal else -1
    assert seat is not None
    width, tip = keyway.width - 2 * fit, keyway.outer - outward * fit
    height = outward * (tip - seat.radius + _sagitta(seat.radius, keyway.width))
    force = len(model.assembly.rollers) * tooth_force * mate.pitch_radius / min(seat.radius, tip)
    pressure = force / (height * gear.plate.thickness)
    yield holder.name, "gear's keyway", pressure, _strength(model, holder, BEARING_SHARE)
    yield gear.name, "key", pressure, _strength(model, gear, BEARING_SHARE)
    yield gear.name, "key in shear", sqrt(3) * force / (width * gear.plate.thickness), _strength(model, gear, 1.0)


def _sagitta(radius: float, chord: float) -> float:
    return radius - sqrt(radius**2 - chord**2 / 4)


def _strength(model: Model, part: Part, share: float) -> float | None:
    given = end_strength(model, part.name)
    return share * given if given else None
