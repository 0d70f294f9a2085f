"""The one model of every thread: an axial profile carried by a screw motion."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import radians, tan
from typing import Literal

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array, between, repeated, root
from profilegen.geometry.segment import Segment, chord_starts
from profilegen.geometry.tolerances import FIT_TOLERANCE, ROUND_OFF, SMALLEST_FEATURE
from profilegen.memo import memoized

Side = Literal["upper", "lower"]
SIDES: tuple[Side, Side] = ("upper", "lower")


@dataclass(frozen=True, eq=False)
class Thread:
    """A thread, as one tooth centred on z = 0 in the half-plane y = 0, x > 0, and repeated every `pitch`.

    `starts` is signed: right hand +, left hand -, ring grooves 0. `upper` is the flank that faces +z. A symmetric
    thread holds the same object as both flanks, so work on it is done once.
    """

    pitch: float
    starts: int
    pitch_diameter: float
    upper: Flank
    lower: Flank

    @property
    def sense(self) -> int:
        return self.upper.sense

    @property
    def internal(self) -> bool:
        return self.sense < 0

    @property
    def lead(self) -> float:
        return abs(self.starts) * self.pitch

    @property
    def rise(self) -> float:
        """The axial advance per radian, which is negative on a left hand."""
        return self.starts * self.pitch / (2 * np.pi)

    @property
    def hand(self) -> Literal["right", "left"]:
        return "left" if self.starts < 0 else "right"

    @property
    def root_radius(self) -> float:
        return float(self.upper.root[0])

    @property
    def crest_radius(self) -> float:
        return float(self.upper.crest[0])

    @property
    def major_diameter(self) -> float:
        return 2 * max(self.root_radius, self.crest_radius)

    @property
    def minor_diameter(self) -> float:
        return 2 * min(self.root_radius, self.crest_radius)

    @property
    def depth(self) -> float:
        return abs(self.crest_radius - self.root_radius)

    @property
    def crest_width(self) -> float:
        return float(self.upper.crest[1] + self.lower.crest[1])

    @property
    def root_width(self) -> float:
        return float(self.pitch - self.upper.root[1] - self.lower.root[1])

    @cached_property
    def tooth_thickness(self) -> float:
        """The axial thickness at the pitch diameter, or at the crest if the tooth does not reach that far."""
        return float(self.thickness(self.pitch_diameter / 2))

    @cached_property
    def flank_angles(self) -> tuple[float, float]:
        """The angles of the upper and the lower flank at the pitch diameter, in degrees."""

        def angle(flank: Flank) -> float:
            return round(float(np.degrees(np.arctan(abs(flank.slope(self.pitch_diameter / 2))))), 6)

        upper = angle(self.upper)
        return upper, upper if self.symmetric else angle(self.lower)

    @property
    def mean_flank_slope(self) -> float:
        """The mean tangent of the two flank angles, which is the tooth's gain in thickness for each mm of diameter."""
        return sum(tan(radians(angle)) for angle in self.flank_angles) / 2

    @property
    def symmetric(self) -> bool:
        return self.upper is self.lower

    def flank(self, side: Side) -> Flank:
        return self.upper if side == "upper" else self.lower

    def facing(self, side: Side) -> Flank:
        """The flank that bears on a mating thread's flank `side`: the lower for "upper", and the reverse."""
        return self.lower if side == "upper" else self.upper

    def thickness(self, radius: Array | float) -> Array:
        upper = self.upper.half_thickness(radius)
        return 2 * upper if self.symmetric else upper + self.lower.half_thickness(radius)

    def along_normal(self, points: Array, angle: Array, distance: float) -> Array:
        """Points (radius, half-thickness) of a flank, moved out along the helical surface's normal.

        `angle` is the flank angle at each, in radians. The result is (height, half-thickness) in the axial section.
        """
        radius, half_thickness = points.T
        normal = np.array([self.sense * np.sin(angle), -self.rise / radius * np.cos(angle), np.cos(angle)])
        radial, around, axial = distance * normal / np.linalg.norm(normal, axis=0)
        height, turned = self.sense * np.hypot(radius + radial, around), np.arctan2(around, radius + radial)
        return np.column_stack([height, half_thickness + axial - self.rise * turned])

    def with_flanks(self, make: Callable[[Side], Flank]) -> "Thread":
        upper = make("upper")
        return replace(self, upper=upper, lower=upper if self.symmetric else make("lower"))

    def thickened(self, amount: float) -> "Thread":
        return self.with_flanks(lambda side: self.flank(side).thickened(amount / 2)).closed()

    @memoized(32)
    def lowered(self, amount: float) -> "Thread":
        """A copy of the thread moved radially towards its axis by `amount`, its pitch diameter less by twice that."""
        if not amount:
            return self

        def flank(side: Side) -> Flank:
            return Flank(tuple(each.moved(-amount, 0.0) for each in self.flank(side).segments), self.sense)

        return replace(self.with_flanks(flank), pitch_diameter=self.pitch_diameter - 2 * amount)

    def extended(self, amount: float) -> "Thread":
        """A copy of the thread with its teeth made taller by `amount`, as on a cutting tool.

        The flanks are continued at the crest, but no further than where they meet.
        """
        if amount <= 0:
            return self
        return self.with_flanks(lambda side: self.flank(side).extended(amount)).closed()

    def centred(self) -> "Thread":
        """The thread shifted so that the tooth's middle at the pitch diameter lies on z = 0."""
        if self.symmetric:
            return self
        radius = self.pitch_diameter / 2
        shift = float(self.upper.half_thickness(radius) - self.lower.half_thickness(radius)) / 2
        return replace(self, upper=self.upper.thickened(-shift), lower=self.lower.thickened(shift))

    def closed(self) -> "Thread":
        """The thread cut back to where its flanks meet, at the crest (a pointed tooth) or at the root."""
        upper, lower = (np.concatenate([s.poles[:, 1] for s in self.flank(k).segments]) for k in SIDES)
        thinnest, thickest = upper.min() + lower.min(), upper.max() + lower.max()
        if thinnest > SMALLEST_FEATURE and thickest < self.pitch - SMALLEST_FEATURE:
            return self
        radii = between(self.root_radius, self.crest_radius, np.linspace(0.0, 1.0, 129))
        width = self.thickness(radii)
        solid, open_groove = width > -ROUND_OFF, width < self.pitch + ROUND_OFF
        if width[0] <= SMALLEST_FEATURE or not open_groove[-1]:
            raise DesignError(
                "",
                "no tooth is left" if open_groove[-1] else "the teeth leave no groove",
                "Check the tooth thickness and clearance; on a roller, try a larger diameter, "
                "fewer starts or the other hand.",
            )
        bottom, top = self.root_radius, self.crest_radius
        if not solid.all():
            i = int(np.argmin(solid))
            top = root(self.thickness, radii[i - 1], radii[i])
        if not open_groove.all():
            i = int(np.flatnonzero(~open_groove)[-1])
            bottom = root(lambda r: self.thickness(r) - self.pitch, radii[i], radii[i + 1])
        return self.with_flanks(lambda side: self.flank(side).cut(bottom, top))._deepened().sharpened(SMALLEST_FEATURE)

    def _deepened(self) -> "Thread":
        """The thread with a negligibly narrow root flat closed to a sharp V by extending its flanks.

        That adds no material.
        """
        if not ROUND_OFF < self.root_width < SMALLEST_FEATURE:
            return self
        slopes = {side: -self.sense * self.flank(side).slope(self.root_radius) for side in SIDES}
        if not 0.2 < sum(slopes.values()) < 20:
            return self
        deeper = self.root_width / sum(slopes.values())
        return self.with_flanks(
            lambda side: self.flank(side).pinned(self.flank(side).root + deeper * np.array([-self.sense, slopes[side]]))
        )

    def sharpened(self, width: float) -> "Thread":
        """The thread with each flat at its crest or root that is narrower than `width` made a sharp edge."""

        def pinned(side: Side) -> Flank:
            flank = self.flank(side)
            crest_move = -self.crest_width / 2 if abs(self.crest_width) < width else 0.0
            root_move = self.root_width / 2 if abs(self.root_width) < width else 0.0
            return flank.pinned(
                np.array([self.root_radius, flank.root[1] + root_move]),
                np.array([self.crest_radius, flank.crest[1] + crest_move]),
            )

        return self.with_flanks(pinned)

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        """The profile of one pitch as curves in (r, z), from the foot of a lower flank over the crest to the next."""
        lower = [segment.mirrored() for segment in self.lower.segments]
        upper = [segment.reversed() for segment in self.upper.segments[::-1]]
        crest = Segment.line(lower[-1].end, (self.crest_radius, upper[0].start[1]), "crest")
        foot = Segment.line((self.root_radius, upper[-1].end[1]), lower[0].start + (0, self.pitch), "root")
        if self.crest_width > FIT_TOLERANCE:
            lower.append(crest)
        if self.root_width > FIT_TOLERANCE:
            upper.append(foot)
        return (*lower, *upper)

    def outline(self, tolerance: float) -> Array:
        """Points (r, z) of one pitch from z = -pitch/2 to pitch/2, their chords within `tolerance`."""
        one = chord_starts(self.segments, tolerance)
        points = repeated(one, self.pitch, range(-2, 3))
        half = self.pitch / 2
        last = int(np.argmax(points[:, 1] >= half - ROUND_OFF))
        a, b = points[last - 1], points[last]
        end = np.array([a[0] + (b[0] - a[0]) * (half - a[1]) / (b[1] - a[1]), half])
        first = last - len(one) + int(b[1] <= half + ROUND_OFF)
        return np.vstack([end - (0, self.pitch), points[first:last], end])
