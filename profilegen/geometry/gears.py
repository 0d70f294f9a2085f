"""Involute spur gears whose pitch circles are the threads' rolling circles."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import acos, cos, hypot, pi, radians, sin, sqrt, tan

import numpy as np

from profilegen.geometry.numerics import Array, between, fit_spline, polar_points
from profilegen.geometry.outline import Arc, Loop, rotation
from profilegen.geometry.segment import Segment
from profilegen.memo import memoized

PRESSURE_ANGLE = radians(20)


def involute(angle: float) -> float:
    return tan(angle) - angle


def angle_of_involute(value: float) -> float:
    """The angle whose involute function is this positive value."""
    angle = min(float((3 * value) ** (1 / 3)), pi / 2 - 1 / (value + pi / 2))
    # Newton's steps from above, where they cannot overshoot.
    while (step := (involute(angle) - value) / tan(angle) ** 2) > 1e-10:
        angle -= step
    return angle - step


@dataclass(frozen=True)
class Gear:
    """A spur gear that rolls on its pitch circle, along which a tooth has this `thickness`.

    `pressure_angle` is the cutter's, on the reference circle. In a pair with profile shift, the pitch circle is
    `spread` times as large as that. An internal gear's tip is inside its root.
    """

    teeth: int
    pitch_radius: float
    tip_radius: float
    root_radius: float
    thickness: float
    pressure_angle: float = PRESSURE_ANGLE
    spread: float = 1.0

    @property
    def internal(self) -> bool:
        return self.tip_radius < self.root_radius

    @property
    def sense(self) -> int:
        """1 if the teeth point outward, and -1 on an internal gear."""
        return -1 if self.internal else 1

    @property
    def reference_radius(self) -> float:
        return self.pitch_radius / self.spread

    @property
    def module(self) -> float:
        return round(2 * self.reference_radius / self.teeth, 12)

    @property
    def circular_pitch(self) -> float:
        """The distance from tooth to tooth along the pitch circle."""
        return 2 * pi * self.pitch_radius / self.teeth

    @property
    def base_radius(self) -> float:
        return self.reference_radius * cos(self.pressure_angle)

    @property
    def working_angle(self) -> float:
        """The pressure angle on the pitch circle, at which the teeth push on each other."""
        return acos(cos(self.pressure_angle) / self.spread)

    @property
    def tip_roll(self) -> float:
        """The radius of curvature of the involute at the tip."""
        return sqrt(max(self.tip_radius**2 - self.base_radius**2, 0.0))

    @cached_property
    def shift(self) -> float:
        """The profile shift, in modules, that gives this gear's tooth thickness.

        A positive shift thickens the teeth, also in a ring gear.
        """
        return (self.thickness_at(self.reference_radius) / self.module - pi / 2) / (2 * tan(self.pressure_angle))

    def lobe_angle(self, radius: Array | float) -> Array:
        """Half the angle that a gear's tooth, or an internal gear's tooth space, spans at this radius.

        The flank is radial below the base circle.
        """
        width = self.circular_pitch - self.thickness if self.internal else self.thickness
        roll = np.sqrt(np.maximum((np.asarray(radius) / self.base_radius) ** 2 - 1, 0.0))
        angle: Array = width / (2 * self.pitch_radius) + involute(self.working_angle) - roll + np.arctan(roll)
        return angle

    def thickness_at(self, radius: float) -> float:
        """A tooth's thickness along the circle of this radius."""
        lobe = float(self.lobe_angle(radius))
        return 2 * radius * (pi / self.teeth - lobe if self.internal else lobe)

    def has_lands(self) -> bool:
        """Whether the gear's teeth keep a land at the tip and at the root, so that neither comes to a point."""
        inner, outer = sorted((self.tip_radius, self.root_radius))
        least = 0.01 * self.module / self.pitch_radius
        return bool(inner > 0 and self.lobe_angle(outer) > least and self.lobe_angle(inner) < pi / self.teeth - least)

    @cached_property
    def flank(self) -> Segment:
        """The curve (x, y) of one flank of a gear's tooth, or of an internal gear's tooth space, running outwards.

        It is the side y > 0 of the tooth or space on +x. It is one spline, so that it makes one face. That rounds the
        involute's start on the base circle by about a thousandth of the module.
        """
        inner, outer = sorted((self.tip_radius, self.root_radius))

        def side(u: Array) -> Array:
            radius = between(inner, outer, u)
            return polar_points(radius, self.lobe_angle(radius))

        return Segment(fit_spline(side, self.module / 1000, spans=6)[0], "flank")

    @memoized(32)
    def outline(self, phase: float = 0.0) -> Loop:
        """The counter-clockwise outline, with a tooth (on an internal gear, a space) centred on the angle `phase`."""
        inner, outer = sorted((self.tip_radius, self.root_radius))
        at_root, at_tip = float(self.lobe_angle(inner)), float(self.lobe_angle(outer))
        rising, falling = self.flank.mirrored(), self.flank.reversed()
        loop: list[Arc | Segment] = []
        step = 2 * pi / self.teeth
        for centre in (phase + step * i for i in range(self.teeth)):
            turn = rotation(centre)
            loop += [rising.with_poles(rising.poles @ turn), Arc(outer, centre - at_tip, centre + at_tip)]
            loop += [falling.with_poles(falling.poles @ turn), Arc(inner, centre + at_root, centre + step - at_root)]
        return tuple(loop)


def gear_pair(
    teeth: tuple[int, int],
    roller_radius: float,
    roller_thread: tuple[float, float],
    internal: bool,
    clearances: tuple[float, float],
    backlash: float,
    pressure_angle: float = PRESSURE_ANGLE,
) -> tuple[Gear, Gear]:
    """The roller's gear and its mate, with no profile shift.

    `roller_thread` is the root and crest radius of the roller's thread.
    The roller's teeth end at that crest if it is lower, and their spaces go through that root.
    Each tip is kept short of the other's base circle, so that neither gear needs an undercut.
    """
    module, sense = 2 * roller_radius / teeth[0], -1 if internal else 1
    mate_radius = module * teeth[1] / 2
    reach = (mate_radius + sense * roller_radius) * sin(pressure_angle)
    roller_addendum = min(module, roller_thread[1] + clearances[0] - roller_radius)
    if not internal:
        roller_addendum = min(roller_addendum, hypot(roller_radius * cos(pressure_angle), reach) - roller_radius)
    mate_addendum = min(module, sense * (hypot(mate_radius * cos(pressure_angle), reach) - mate_radius))

    def gear(index: int, radius: float, sign: int, addendum: float, other: float) -> Gear:
        clearance = clearances[index]
        thickness = pi * module / 2 - backlash / 2 - 2 * clearance / cos(pressure_angle)
        tip, root = addendum - clearance, other + 0.25 * module + clearance
        return Gear(teeth[index], radius, radius + sign * tip, radius - sign * root, thickness, pressure_angle)

    on_roller = gear(0, roller_radius, 1, roller_addendum, mate_addendum)
    on_roller = replace(on_roller, root_radius=min(on_roller.root_radius, roller_thread[0] - 0.05 * module))
    return on_roller, gear(1, mate_radius, sense, mate_addendum, roller_addendum)


def between_bases(gear: Gear, other: Gear) -> float:
    """The length of the line of action between the places where it touches the two base circles."""
    return abs(gear.sense * gear.pitch_radius + other.sense * other.pitch_radius) * sin(gear.working_angle)


def lowest_roll(gear: Gear, other: Gear) -> float:
    """The roll length of the point nearest the root of a gear's flank that the `other` gear's tips touch.

    It is measured along the line of action, from where that line touches the gear's base circle.
    """
    return other.sense * (between_bases(gear, other) - gear.sense * other.tip_roll)


def contact_ratio(roller: Gear, mate: Gear, apart: float = 0.0) -> float:
    """The mean number of pairs of teeth in mesh, with the gears moved `apart` mm out of their nominal mesh."""
    sense = mate.sense
    distance = mate.pitch_radius + sense * (roller.pitch_radius + apart)
    if sense * (mate.tip_radius - distance) + roller.tip_radius <= 0:
        return 0.0
    line = sqrt(max(distance**2 - (mate.base_radius + sense * roller.base_radius) ** 2, 0.0))
    path = roller.tip_roll + sense * (mate.tip_roll - line)
    return max(path, 0.0) / (2 * pi * roller.base_radius / roller.teeth)
