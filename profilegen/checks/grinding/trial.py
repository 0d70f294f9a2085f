"""One part to be ground, and the trial of a wheel on it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from profilegen.checks.grinding.cut import GroundGroove, SetUp, Turn, Workpiece
from profilegen.geometry.conjugate import Pairing
from profilegen.geometry.thread import Thread
from profilegen.manufacture.wheel.profile import Wheel, wheel_for
from profilegen.manufacture.wheel.setting import lead_angle
from profilegen.model.model import Model
from profilegen.model.quill import NutBore
from profilegen.model.threads.zone import ThreadZone


@dataclass(frozen=True, eq=False)
class GrindingJob:
    """A thread that is to be ground, with the tolerance and any fixed tilt or quill for the wheel.

    `tilt` and `quill` are None if they are chosen for each wheel. Only a nut has a `bore`.
    """

    workpiece: Workpiece
    bore: NutBore | None
    tilt: float | None
    quill: float | None
    tolerance: float

    @staticmethod
    def of(model: Model, zone: ThreadZone, tilt: float | None, quill: float | None, tolerance: float) -> "GrindingJob":
        thread = zone.built
        room = min(max(_root_room(model, zone), 0.0), thread.depth / 2)
        bore = NutBore.of(model.overall_body(zone.name)) if thread.internal else None
        return GrindingJob(Workpiece(thread, thread.root_radius + thread.sense * room), bore, tilt, quill, tolerance)

    @property
    def thread(self) -> Thread:
        return self.workpiece.thread

    @property
    def turn(self) -> Turn:
        """Whether the grinding wheel is tilted clockwise or anticlockwise, seen from its centre towards the cut.

        For a nut it is the opposite of that for a screw of the same hand.
        """
        return "clockwise" if (self.thread.hand == "right") == self.thread.internal else "anticlockwise"

    def admits(self, diameter: float) -> bool:
        return self.bore is None or diameter < self.bore.diameter

    def quill_for(self, diameter: float) -> float:
        return (self.quill or self.bore.usual_quill(self.thread, diameter)) if self.bore else 0.0

    def largest_tilt(self, diameter: float) -> float:
        if self.bore is None:
            return np.inf
        return self.bore.largest_tilt(self.thread.root_radius - diameter / 2, self.quill_for(diameter))

    def tilt_for(self, diameter: float) -> float:
        return min(lead_angle(self.thread), self.largest_tilt(diameter)) if self.tilt is None else self.tilt

    def tried(self, diameter: float) -> "WheelTrial | None":
        """The trial of a wheel of this diameter, or None if it does not get into the bore or into the groove."""
        wheel = wheel_for(self.thread, diameter, self.tilt_for(diameter)) if self.admits(diameter) else None
        return WheelTrial(self, wheel, self.quill_for(diameter)) if wheel else None


@dataclass(frozen=True, eq=False)
class WheelTrial:
    """The simulated cut of a thread by one grinding wheel. Each measurement is made when it is first asked for."""

    job: GrindingJob
    wheel: Wheel
    quill: float

    @cached_property
    def set_up(self) -> SetUp:
        wheel, job = self.wheel, self.job
        return SetUp(wheel.outline, wheel.tilt, job.turn, wheel.centre_distance, wheel.position, job.thread.internal)

    @cached_property
    def groove(self) -> GroundGroove:
        return self.job.workpiece.ground(self.set_up)

    @cached_property
    def overcut(self) -> float:
        return max(self.groove.overcut, self.job.workpiece.gouge(self.set_up))

    @property
    def deviation(self) -> float:
        return max(self.groove.flank_left, self.overcut)

    @cached_property
    def clearance(self) -> float:
        return self.quill_clearance(self.set_up)

    def quill_clearance(self, set_up: SetUp) -> float:
        """The least room between the quill's surface and a nut's bore, measured round the rim of each opening."""
        if self.job.bore is None:
            return np.inf
        to_cut, across, axis = set_up.frame
        angle = np.linspace(0.0, 2 * np.pi, 1441)[:, None]
        ring = self.quill / 2 * (to_cut * np.cos(angle) + across * np.sin(angle))

        def room(along: float, radius: float) -> float:
            x, y, _ = (set_up.centre + ring + axis * (along - ring[:, 2:]) / axis[2]).T
            return float(radius - np.hypot(x, y).max())

        return min(room(*opening) for opening in self.job.bore.openings)

    @property
    def passed(self) -> bool:
        tolerance = self.job.tolerance
        return self.clearance > 0 and self.groove.deviation <= tolerance and self.overcut <= tolerance


def last_passing(
    passes: Callable[[float], bool], good: float, bad: float, halfway: Callable[[float, float], float], halvings: int
) -> float:
    """The size nearest to `bad` for which `passes` is true, found by bisection from `good`.

    `halfway` gives a round size between two others.
    """
    for _ in range(halvings):
        if (middle := halfway(good, bad)) == good:
            break
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good


def _root_room(model: Model, zone: ThreadZone) -> float:
    """The radial room between a thread's root and the nearest of its mates' crests.

    With no mate in the design, a standard one is taken.
    """
    own = zone.nominal
    mates = [each.other(zone).nominal for each in model.engagements_of(zone)]
    reached = [Pairing.of(mate, own).radius_at(mate.crest_radius) for mate in mates]
    if not reached and (standard := zone.standard):
        mate = standard.dimensions(not own.internal)
        reached = [(mate.major_diameter if own.internal else mate.minor_diameter) / 2]
    return min((own.sense * (radius - own.root_radius) for radius in reached), default=zone.crest_clearance)
