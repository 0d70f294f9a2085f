"""The loads at which the timing gears' teeth break, and at which their flanks dent. Both are static limits."""

from math import cos, pi

import numpy as np

from profilegen.geometry.gears import Gear, between_bases, lowest_roll
from profilegen.geometry.numerics import Array, between
from profilegen.geometry.tolerances import SMALLEST_FEATURE
from profilegen.model.model import Model
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.stock import part_material
from profilegen.ratings.limit import Limit

ROOT_NOTCH = 1.6
"""The peak stress in a tooth's root over Lewis's nominal one. It is usual for a cut gear that is loaded at its tip."""

_SHARPEST = 0.1
"""The least radius of a flank, in modules. An involute's falls to 0 at the base circle, a real flank's does not."""


def gear_limits(model: Model, tooth_force: float) -> list[Limit]:
    """The axial loads at which each gear's teeth break ("teeth") and at which the softer flank dents ("flanks").

    `tooth_force` is the tangential force at one mesh, per newton of axial load. One pair of teeth carries it.
    """
    if (mate_part := timing_gear_part(model)) is None or not tooth_force:
        return []
    assert model.assembly.gears is not None
    (gear, mate), body = model.assembly.gears, model.body(model.roller.name)
    materials = {
        model.roller.part: model.roller.material,
        mate_part.name: part_material(mate_part),
    }
    assert body.gears is not None
    # The mate's tooth is whole. The load spreads into it from where the roller's touches it, at 45° to one side.
    spread = np.minimum(face_width(body, gear.pitch_radius) + abs(_sections(mate) - mate.tip_radius), body.gears.width)
    stresses = lewis_stress(gear, face_width(body, _sections(gear))), lewis_stress(mate, spread)
    # Teeth bend along the layers of a part that is printed upright, so they have the material's full strength.
    limits = [
        Limit(allowed / (ROOT_NOTCH * stress * abs(tooth_force)), "gears", part, allowed, "teeth")
        for (part, material), stress in zip(materials.items(), stresses, strict=True)
        if (allowed := material.yield_strength)
    ]
    pressure, softer = min(
        (each.allowable_on_line or each.allowable_pressure, part) for part, each in materials.items()
    )
    radii, curvatures = single_contact(gear, mate)
    compliance = sum(material.compliance for material in materials.values())
    normal = pi * pressure**2 * compliance * float((face_width(body, radii) / curvatures).min())
    return [*limits, Limit(normal * cos(gear.working_angle) / abs(tooth_force), "gears", softer, pressure, "flanks")]


def timing_gear_part(model: Model) -> Part | None:
    """The ring gear or the sun gear, or None if the rollers have no gears."""
    return next((part for name, part in model.parts.items() if name.endswith("_gear")), None)


def face_width(roller: Threaded, radius: Array | float) -> Array:
    """The least face width of a roller's gear teeth at a radius, after the thread's groove has cut through them.

    A gear that is narrower than the pitch has teeth missing, and is given the mean.
    """
    assert roller.gears is not None
    thread, radius = roller.gears.thread, np.asarray(radius)
    ridge = thread.thickness(np.clip(radius, thread.root_radius, thread.crest_radius))
    ridge = np.where(radius < thread.root_radius, thread.pitch, ridge)
    bevelled = np.maximum(radius - roller.bevel, 0.0) if roller.bevel else 0.0
    turns, rest = np.divmod(np.maximum(roller.gears.width - bevelled, SMALLEST_FEATURE), thread.pitch)
    return np.where(turns, turns * ridge + np.maximum(rest - (thread.pitch - ridge), 0.0), rest / thread.pitch * ridge)


def lewis_stress(gear: Gear, widths: Array | float) -> float:
    """The greatest bending stress in a tooth that is loaded at its tip, per newton at the pitch circle.

    `widths` is the tooth's length along the axis: one for all, or one for each of its sections from root to tip.
    """
    radii, outward = _sections(gear), gear.sense
    halves = np.array([gear.thickness_at(radius) for radius in radii]) / (2 * radii)
    # The force is tangent to the base circle. This is its angle to the normal of the tooth's centre line.
    angle = np.arccos(min(gear.base_radius / gear.tip_radius, 1.0)) - outward * halves[-1]
    arms = outward * (gear.base_radius / cos(angle) - radii * np.cos(halves))
    across = cos(angle) / cos(gear.working_angle)
    moduli = widths * (2 * radii * np.sin(halves)) ** 2 / 6
    return float((across * arms[arms > 0] / moduli[arms > 0]).max())


def single_contact(gear: Gear, mate: Gear) -> tuple[Array, Array]:
    """Radii on the roller's `gear` where one tooth pair carries alone, and the relative curvature at each."""
    sense, line = mate.sense, between_bases(gear, mate)
    # Places on the line of action, from where it touches the roller's base circle.
    first, last = lowest_roll(gear, mate), gear.tip_roll
    base_pitch = 2 * pi * gear.base_radius / gear.teeth
    # The very tip is left out: where the thread comes to a point, it has no length.
    rolls = between(max(last - base_pitch, first), min(first + base_pitch, last))[:-1]
    own, other = (np.maximum(each, _SHARPEST * gear.module) for each in (rolls, line - sense * rolls))
    return np.hypot(gear.base_radius, rolls), 1 / own + sense / other


def _sections(gear: Gear) -> Array:
    return np.linspace(gear.root_radius, gear.tip_radius, 41)
