"""What a standard hob or shaper cutter makes of a gear: its root, where its involute ends, and any interference.

A cutter has no profile shift, and teeth of 1.25 modules each way with tips rounded to 0.2 modules. A *roll* is the
distance along the line of action from a gear's base circle, which is also its involute's radius of curvature.
"""

from dataclasses import dataclass
from math import acos, asin, cos, sin, sqrt, tan

from profilegen.geometry.gears import Gear, angle_of_involute, involute, lowest_roll
from profilegen.geometry.tolerances import ROUND_OFF

MODULES = (0.1, 0.12, 0.16, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
"""DIN 780, series 1."""

ADDENDUM, TIP_ROUNDING = 1.25, 0.2
SHAPER_TEETH = range(12, 151)

DEEPER_ROOT = 0.1
"""How far, in modules, a cutter may go under the root that is drawn."""

_FEWER_TEETH = 10
"""By how many teeth a cutter must be smaller than a ring, to back away from it on the return stroke."""

_LEAST_CLEARANCE = 0.2
"""The gap in modules that must be left between a root and the other gear's tips."""


@dataclass(frozen=True)
class ToothSpace:
    """The tooth space that a gear cutter leaves: its root's radius, and where the involute meets the fillet.

    That place is given as a `roll`: the distance along the line of action from the base circle.
    """

    root_radius: float
    roll: float


def is_standard(module: float) -> bool:
    return any(abs(module / each - 1) < 1e-5 for each in MODULES)


def least_shift(teeth: int, pressure_angle: float) -> float:
    """The least profile shift, in modules, at which a hob does not undercut a gear of this many teeth.

    A shaper cutter undercuts less.
    """
    return ADDENDUM - TIP_ROUNDING * (1 - sin(pressure_angle)) - teeth / 2 * sin(pressure_angle) ** 2


def suits_a_cutter(gear: Gear) -> bool:
    """Whether an external gear has a standard module, and enough profile shift to be cut with no undercut."""
    return is_standard(gear.module) and gear.shift > least_shift(gear.teeth, gear.pressure_angle) - ROUND_OFF


def hobbed(gear: Gear) -> ToothSpace:
    """The tooth space that a standard hob cuts in an external gear. A negative `roll` means an undercut."""
    spare = gear.shift - least_shift(gear.teeth, gear.pressure_angle)
    root = gear.reference_radius + (gear.shift - ADDENDUM) * gear.module
    return ToothSpace(root, spare * gear.module / sin(gear.pressure_angle))


def shaped(gear: Gear, cutter_teeth: int) -> ToothSpace | None:
    """The tooth space that a shaper cutter cuts, or None if it would not mesh with the gear or would trim its tips."""
    module, angle, sense = gear.module, gear.pressure_angle, gear.sense
    # An internal gear's teeth count as negative, and so does the centre distance.
    teeth = sense * gear.teeth + cutter_teeth
    if sense * teeth < _FEWER_TEETH or (rolled := involute(angle) + 2 * gear.shift * tan(angle) / teeth) <= 0:
        return None
    working = angle_of_involute(rolled)
    distance = module * teeth / 2 * cos(angle) / cos(working)
    radius, between_bases = module * cutter_teeth / 2, distance * sin(working)
    base, tip, rounding = radius * cos(angle), radius + ADDENDUM * module, TIP_ROUNDING * module
    if sense * gear.tip_roll > between_bases or sense * gear.tip_radius > distance - radius + ADDENDUM * module:
        return None
    if gear.internal and trims(gear, cutter_teeth, tip, working):
        return None
    reach = sqrt((tip - rounding) ** 2 - base**2) + rounding
    return ToothSpace(abs(distance - tip), sense * (between_bases - reach))


def trims(ring: Gear, teeth: int, tip_radius: float, working_angle: float) -> bool:
    """Whether a pinion or a cutter with these teeth and tips strikes a ring's tips as it is fed radially into mesh.

    One that does not also runs clear of them. The condition is that of SDP/SI's Elements of Metric Gear Technology.
    """
    ratio = teeth / ring.teeth
    own, rings = acos(ratio * ring.base_radius / tip_radius), acos(min(ring.base_radius / ring.tip_radius, 1.0))
    cosines = cos(own) / cos(rings)
    if cosines >= 1:
        return False
    if cosines <= ratio:
        return True
    on_pinion = asin(sqrt((1 - cosines**2) / (1 - ratio**2))) + involute(own) - involute(working_angle)
    on_ring = asin(sqrt((cosines**-2 - 1) / (ratio**-2 - 1))) + involute(rings) - involute(working_angle)
    return ratio * on_pinion < on_ring


def serves(cut: ToothSpace | None, gear: Gear, other: Gear) -> bool:
    """Whether the tooth space that a cutter leaves in `gear` meshes properly with the `other` gear.

    It must have no undercut, an involute wherever the other gear touches, and room for that gear's tips.
    """
    if cut is None or cut.roll < -ROUND_OFF:
        return False
    clearance = gear.sense * (tips_reach(gear, other) - cut.root_radius)
    on_involute = gear.sense * (lowest_roll(gear, other) - cut.roll) > -ROUND_OFF
    return on_involute and clearance >= _LEAST_CLEARANCE * gear.module


def tips_reach(gear: Gear, other: Gear) -> float:
    """The radius on a gear to which the tips of the `other` one reach."""
    return gear.pitch_radius - gear.sense * abs(other.tip_radius - other.pitch_radius)


def shaper_cuts(gear: Gear, other: Gear) -> dict[int, ToothSpace]:
    """The tooth space left by each standard shaper cutter that can make the gear as drawn, by the cutter's teeth."""
    cuts = {teeth: shaped(gear, teeth) for teeth in SHAPER_TEETH}
    return {teeth: cut for teeth, cut in cuts.items() if cut and cuts_as_drawn(cut, gear, other)}


def cuts_as_drawn(cut: ToothSpace, gear: Gear, other: Gear) -> bool:
    """Whether a cutter's tooth space meshes with the `other` gear and is not too far below the drawn root."""
    return serves(cut, gear, other) and gear.sense * (gear.root_radius - cut.root_radius) <= DEEPER_ROOT * gear.module
