"""One thread of a part, prepared for its page of the drawing: its limits, its gauge, and where to measure it."""

from dataclasses import dataclass
from functools import cached_property
from math import pi

from profilegen.geometry.outline import polar
from profilegen.manufacture.drawing.measures import Face, Vector, face
from profilegen.model.gauging import BallGauge, Gauging, with_stations
from profilegen.model.part_tolerances import PartTolerances, part_tolerances
from profilegen.model.parts.part import Threaded
from profilegen.model.thread_limits import ThreadLimits, thread_limits
from profilegen.model.threads.zone import ThreadZone
from profilegen.rules.check import CheckedModel

_ANGLE_SHARE = 0.25
"""The share of its tolerance by which a clearance may turn a flank, for the sheet to keep the given angle."""


@dataclass(frozen=True)
class Subject:
    """The thread that a page of a part's drawing describes, with its tolerances and its size over balls."""

    model: CheckedModel
    body: Threaded

    @property
    def zone(self) -> ThreadZone:
        return self.model.zone(self.body.zone)

    @cached_property
    def tolerances(self) -> PartTolerances:
        return part_tolerances(self.model.design, self.zone)

    @cached_property
    def limits(self) -> ThreadLimits:
        return thread_limits(self.model.design, self.zone)

    @cached_property
    def gauge(self) -> BallGauge:
        return BallGauge(self.model.design, self.zone)

    @cached_property
    def gauging(self) -> Gauging | None:
        """The thread's size over gauge balls: the design's own if they suit the thread, or else the usual ones."""
        ball = self.zone.table.gauge_ball
        given = self.gauge.reading(ball) if ball else None
        return with_stations(given if given and not given.fault else self.gauge.usual(), self.body)

    @property
    def angle_tolerance(self) -> float:
        """The ± tolerance of one flank's angle on the drawing.

        The design's tolerance is for two flanks in contact, so each gets half. A thread with no mate gets all of it.
        """
        return self.tolerances.flank_angle / (2 if self.model.engagements else 1)

    @cached_property
    def flank_angles(self) -> tuple[float, float]:
        """The drawn angles of the upper and the lower flank, without the slight change that a clearance makes."""
        given, built = self.zone.nominal.flank_angles, self.zone.built.flank_angles
        turned = max(abs(a - b) for a, b in zip(given, built, strict=True))
        return given if turned < _ANGLE_SHARE * self.angle_tolerance else built

    def along(self, z: float) -> float:
        """The axial distance, called L on a roller's drawing, from its reference face to the thread's height `z`.

        It is from the thread's start, or from the roller's tip if the thread starts in a groove and has no face there.
        """
        return z + self.body.z - self.model.roller_part.extent[0] if self.body.has_whole_rings else z

    def tooth_near(self, z: float) -> tuple[float, float]:
        """The z and the angle of a point on a tooth's middle: at this `z` on a helix, or on the nearest ring."""
        thread = self.body.thread
        return (z, z / thread.rise % (2 * pi)) if thread.starts else (thread.pitch * round(z / thread.pitch), 0.0)

    def point(self, radius: float, z: float, angle: float) -> Vector:
        return *polar(radius, angle), self.body.z + z

    def flank(self, tooth: tuple[float, float], way: int, radius: float | None = None) -> Face:
        """The upper (1) or lower (-1) flank of the tooth at this height and angle, at a radius or on the pitch line."""
        thread, (z, angle) = self.body.thread, tooth
        radius = radius or thread.pitch_diameter / 2
        z += way * float((thread.upper if way > 0 else thread.lower).half_thickness(radius))
        return face([self.point(radius - float(self.body.drop(z)), z, angle)], (0, 0, way), curved=True)
