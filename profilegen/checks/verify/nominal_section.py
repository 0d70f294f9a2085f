"""Sections drawn without the builder, from a thread's nominal sizes or from a curve."""

from dataclasses import dataclass
from math import ceil, cos, pi, radians, sin, sqrt, tan

import numpy as np
from scipy.optimize import brentq

from profilegen.checks.verify.section import DRAWN_WITHIN, NoToothError, Section, ThreadAxis, Wall, half_at
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import ROUND_OFF

_ON_A_CIRCLE = 8001
_CREST_ROUNDING = cos(radians(75))
"""The radial share of a flank's direction below which it has run into its crest."""


@dataclass(frozen=True, kw_only=True)
class ToothSizes:
    """The nominal sizes of a thread's tooth, from which its axial section is drawn.

    `root` and `crest` are radii, negative in a nut. `angles` are the upper and the lower flank's, in degrees.
    """

    root: float
    crest: float
    thickness: float
    angles: tuple[float, float]
    arc_radius: float | None = None
    round_root: bool = False
    round_crest: bool = False


def drawn(axis: ThreadAxis, tooth: ToothSizes) -> Section:
    middle = axis.sense * axis.pitch_radius
    slopes = sum(tan(radians(angle)) for angle in tooth.angles)
    # A circle in a flat's two corners covers this much of it for each mm of its radius.
    corners = sum(tan(pi / 4 - radians(angle) / 2) for angle in tooth.angles)

    def wall(angle: float) -> Wall:
        if radius := tooth.arc_radius:
            centre = middle - radius * sin(angle), tooth.thickness / 2 - radius * cos(angle)
            ends = np.arcsin((np.array([tooth.root, tooth.crest]) - centre[0]) / radius)
            return _arc(centre, radius, *ends)
        foot, top = (
            np.array([[height, tooth.thickness / 2 - (height - middle) * tan(angle)]])
            for height in (tooth.root, tooth.crest)
        )
        if tooth.round_root:
            radius = (axis.pitch - tooth.thickness - (middle - tooth.root) * slopes) / corners
            centre = tooth.root + radius, foot[0, 1] + radius * tan(pi / 4 - angle / 2)
            foot = _arc(centre, -radius, pi / 2, angle)
        if tooth.round_crest:
            radius = (tooth.thickness - (tooth.crest - middle) * slopes) / corners
            centre = tooth.crest - radius, top[0, 1] - radius * tan(pi / 4 - angle / 2)
            top = _arc(centre, radius, angle, pi / 2)
        return np.vstack([foot, top])

    upper = wall(radians(tooth.angles[0]))
    lower = upper if tooth.angles[0] == tooth.angles[1] else wall(radians(tooth.angles[1]))
    return Section(axis, upper, lower).trimmed()


def _arc(centre: tuple[float, float], radius: float, start: float, end: float) -> Wall:
    """Points along a circular flank, from the flank angle `start` to `end` in radians. A negative radius is concave."""
    angles = np.linspace(start, end, ceil(abs(end - start) * sqrt(abs(radius) / (4 * DRAWN_WITHIN))) + 2)
    return np.column_stack([centre[0] + radius * np.sin(angles), centre[1] + radius * np.cos(angles)])


def with_radii(section: Section, at_root: float, at_crest: float) -> Section:
    """The thread's section with the corners of its root and of its crest rounded to these radii.

    A circle is rolled into each corner. The root is rounded as if it were the crest of the groove.
    """

    def groove(of: Section) -> Section:
        return of.with_walls(lambda wall: (0, of.axis.pitch / 2) - wall[::-1])

    if at_root:
        section = groove(_with_crest_radius(groove(section), at_root))
    return _with_crest_radius(section, at_crest) if at_crest else section


def _with_crest_radius(section: Section, radius: float) -> Section:
    def resting(wall: Wall, height: float) -> tuple[float, float]:
        """Where the crest's rounding circle, centred at `height`, touches the flank `wall` from inside the tooth.

        The result is the axial offset of its centre from the tooth's middle, and the angle of the point of contact.
        """
        first, last = np.arcsin(np.clip((wall[[0, -1], 0] - height) / radius, -1, 1))
        angles = np.linspace(first, last, _ON_A_CIRCLE)
        angles = np.r_[angles, np.arcsin((wall[np.abs(wall[:, 0] - height) < radius, 0] - height) / radius)]
        room = half_at(wall, height + radius * np.sin(angles)) - radius * np.cos(angles)
        return float(room.min()), float(angles[np.argmin(room)])

    def flat(height: float) -> float:
        return resting(section.upper, height)[0] + resting(section.lower, height)[0]

    # Where the crest is too narrow for two circles, one sinks until it fits.
    height = section.crest - radius
    if flat(height) < 0:
        lowest = (section.root + section.crest) / 2 - radius
        lowest = lowest if flat(lowest) > 0 else section.root - radius + ROUND_OFF
        if flat(lowest) <= 0:
            raise NoToothError
        height = brentq(flat, lowest, height)

    def rounded(wall: Wall) -> Wall:
        across, angle = resting(wall, height)
        arc = _arc((height, across), radius, angle, pi / 2)
        return np.vstack([wall[np.maximum.accumulate(wall[:, 0]) < arc[0, 0]], arc])

    return section.with_walls(rounded)


def along_curve(axis: ThreadAxis, thread: Thread) -> Section:
    """A thread's axial section as plain points, sampled from the splines of its flanks."""

    def wall(flank: Flank) -> Wall:
        return np.vstack([each(each.polyline(DRAWN_WITHIN)) for each in flank.segments]) * (axis.sense, 1)

    upper = wall(thread.upper)
    return Section(axis, upper, upper if thread.symmetric else wall(thread.lower))


def as_tool(section: Section, solved: Thread, amount: float) -> Section:
    """A thread's axial section as a cutting tool, with each flank extended at its tip by `amount` radially.

    `solved` says only where a flank gives way to its crest.
    """
    if amount <= 0:
        return section

    def longer(wall: Wall, flank: Flank) -> Wall:
        height, slope = _end_of_working_flank(flank)
        joint = np.array([[min(height, section.crest), half_at(wall, height)]])
        below = np.maximum.accumulate(wall[:, 0]) < joint[0, 0]
        return np.vstack([wall[below], joint, np.vstack([joint, wall[~below]]) + (amount, amount * slope)])

    upper = longer(section.upper, solved.upper)
    lower = upper if section.lower is section.upper else longer(section.lower, solved.lower)
    return Section(section.axis, upper, lower).trimmed()


def _end_of_working_flank(flank: Flank) -> tuple[float, float]:
    """The radius (negated in a nut) at which a flank ends at its crest, and its slope dz/dr there.

    The slope is the change of the tooth's half-thickness per mm towards the crest. A flank that curves smoothly into
    its crest ends where it is steepest.
    """

    def sampled(index: int, u: Array) -> Array:
        segment = flank.segments[index]
        height, (rising, thinning) = flank.sense * segment(u)[:, 0], (segment(u, 1) * (flank.sense, 1)).T
        size = np.maximum(np.hypot(rising, thinning), ROUND_OFF)
        return np.column_stack([height, thinning / np.maximum(rising, ROUND_OFF), rising / size])

    working = [i for i, segment in enumerate(flank.segments) if segment.kind == "flank"]
    end = sampled(max(working, default=-1), np.ones(1))[0]
    if end[2] < _CREST_ROUNDING:
        places = [sampled(i, np.linspace(1, 0, 4097)) for i in reversed(range(len(flank.segments)))]
        end = max((each[np.argmax(each[:, 2].round(12))] for each in places), key=lambda row: round(row[2], 6))
    return float(end[0]), float(end[1])
