"""Pairs of gears that standard cutters make, with the profile shift that lets them roll on given circles."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, cos, floor, hypot, pi, radians, tan

import numpy as np

from profilegen.geometry.gear_cutters import SHAPER_TEETH, hobbed, least_shift, serves, shaped, tips_reach, trims
from profilegen.geometry.gears import Gear, between_bases
from profilegen.geometry.numerics import Array, root
from profilegen.geometry.tolerances import ROUND_OFF

_WORKING_ANGLES = radians(-3), radians(8)
"""How far the working pressure angle may lie under and over the cutter's."""

_SHIFTS = -0.6, 1.25
"""The least and the greatest outward shift of a cutter, in modules."""

_CLEARANCE, _LAND = 0.25, 0.3
"""The gap under a tip, and the least width of a tip, in modules."""

_SMALLEST_CUTTER = 40
"""Every shaper cutter with at least these teeth can make the roller's gear."""


@dataclass(frozen=True, kw_only=True)
class GearDemands:
    """The sizes, clearances and pressure angle for which a pair of timing gears is to be designed.

    `radius` is the roller's pitch radius, and `thread` holds the root and the crest radius of its thread.

    `clearances` are taken off the roller's gear and off its mate. A `backlash` of None is the usual one.
    """

    radius: float
    thread: tuple[float, float]
    internal: bool
    clearances: tuple[float, float]
    backlash: float | None
    pressure_angle: float

    def backlash_at(self, module: float) -> float:
        return 0.04 * module if self.backlash is None else self.backlash


def teeth_within_reach(demands: GearDemands, module: float) -> range:
    """The numbers of teeth of this module that a profile shift can bring onto the roller's pitch circle."""
    angle = demands.pressure_angle
    most, fewest = (2 * demands.radius / module * cos(angle + each) / cos(angle) for each in _WORKING_ANGLES)
    return range(ceil(fewest), floor(most) + 1)


def shifted_pair(demands: GearDemands, teeth: tuple[int, int], module: float) -> tuple[Gear, Gear] | None:
    """A pair of profile-shifted gears, the roller's and its ring or sun, or None if no sound teeth result.

    The teeth are equally thick on the working circles, unless the roller's need more to be free of undercut.
    Each tip stops short of the other gear's fillet, and the roller's stop at the crest of its thread.
    """
    roller, mate = _uncut(demands, teeth, module)
    if not all(_SHIFTS[0] <= gear.sense * gear.shift <= _SHIFTS[1] for gear in (roller, mate)):
        return None
    if (on_roller := shaped(replace(roller, tip_radius=roller.pitch_radius), _SMALLEST_CUTTER)) is None:
        return None
    gap, between, sense = _CLEARANCE * module + sum(demands.clearances), between_bases(roller, mate), mate.sense
    cutters_root = hobbed(roller).root_radius
    mate = _topped(
        mate,
        hypot(mate.base_radius, between - sense * on_roller.roll),
        mate.pitch_radius + sense * (roller.pitch_radius - cutters_root - gap),
    )
    tips = [demands.thread[1]]
    if not mate.internal:
        if (on_sun := hobbed(mate)).roll < 0:
            return None
        mate = replace(mate, root_radius=on_sun.root_radius)
        tips += [hypot(roller.base_radius, between - on_sun.roll)]
        tips += [roller.pitch_radius + mate.pitch_radius - mate.root_radius - gap]
    # The spaces are drawn right through the thread, though a cutter may stop short of a deep thread's root.
    roller = replace(_topped(roller, *tips), root_radius=min(cutters_root, demands.thread[0] - 0.05 * module))
    if any(gear.sense * (gear.tip_radius - gear.pitch_radius) <= 0 for gear in (roller, mate)):
        return None
    if mate.internal:
        if trims(mate, roller.teeth, roller.tip_radius, mate.working_angle):
            return None
        mate = replace(mate, root_radius=next(_ring_roots(mate, roller, gap)))
    return (roller, mate) if roller.has_lands() and mate.has_lands() else None


def _uncut(demands: GearDemands, teeth: tuple[int, int], module: float) -> tuple[Gear, Gear]:
    """The roller's gear and its mate with their final tooth thicknesses, but provisional tip and root radii."""
    angle, spread = demands.pressure_angle, 2 * demands.radius / (module * teeth[0])
    half = (pi * module * spread - demands.backlash_at(module)) / 2

    def gear(index: int, sense: int, thicker: float) -> Gear:
        radius = demands.radius * teeth[index] / teeth[0]
        thickness = half + thicker - 2 * demands.clearances[index] / (cos(angle) / spread)
        return Gear(teeth[index], radius, radius + sense * module, radius - sense * module, thickness, angle, spread)

    lacking = max(least_shift(teeth[0], angle) - gear(0, 1, 0.0).shift, 0.0)
    thicker = 2 * lacking * module * spread * tan(angle)
    return gear(0, 1, thicker), gear(1, -1 if demands.internal else 1, -thicker)


def _topped(gear: Gear, *limits: float) -> Gear:
    """The gear with its tip radius set as far out as `limits`, the standard addendum and a least tip land allow."""
    sense, land = gear.sense, _LAND * gear.module
    standard = gear.reference_radius + sense * (1 + gear.shift) * gear.module
    tip = sense * min(sense * each for each in (standard, *limits))
    if gear.thickness_at(tip) < land - ROUND_OFF:

        def spare(radii: Array) -> Array:
            return np.reshape([gear.thickness_at(each) - land for each in np.ravel(radii)], np.shape(radii))

        tip = root(spare, *sorted((gear.pitch_radius, tip)))
    return replace(gear, tip_radius=tip)


def _ring_roots(ring: Gear, roller: Gear, gap: float) -> Iterator[float]:
    """The root radii that a ring gear can be given: by each shaper cutter, largest first, and then by wire erosion."""
    for teeth in reversed(SHAPER_TEETH):
        if (cut := shaped(ring, teeth)) and serves(cut, ring, roller):
            yield cut.root_radius
    yield tips_reach(ring, roller) + gap
