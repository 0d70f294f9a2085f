"""The widest wheel of a given diameter and tilt that stays inside a thread's groove."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from profilegen.geometry.envelope import Piece, lower_envelope
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array
from profilegen.geometry.segment import Segment, chord_starts, joined
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import NOT_ZERO, SMALLEST_FEATURE
from profilegen.manufacture.wheel.wall import GrooveWall

OUTLINE_TOLERANCE = 2e-5
"""The most mm between the wheel's profile and the chords of its point table."""

RUN_ON = 0.2
"""How far the flanks go on past the part's crest, as a share of the thread's depth."""

_CURL = 0.05
"""The share of the depth in which the envelope may be curling round the crest's edge, too tightly to be dressed."""

_FLATTEST_RUN_ON = np.tan(np.radians(60))
_SETTLED = 2e-5
"""How near, in mm, the rim's middle comes to the line of centres and to the diameter that was asked for."""

_MOST_PASSES, _MOST_GAIN = 10, 4.0


@dataclass(frozen=True, eq=False)
class Wheel:
    """A grinding wheel's axial profile as (r, z), with z rising from face to face, and its position against the part.

    `tilt` is in degrees, towards the thread's helix. `position` is along the part's axis, from the middle of
    a tooth to the wheel's centre. The wheel's +z side faces the part's +z end.
    """

    segments: tuple[Segment, ...]
    diameter: float
    tilt: float
    centre_distance: float
    position: float

    @cached_property
    def outline(self) -> Array:
        return np.vstack([chord_starts(self.segments, OUTLINE_TOLERANCE), self.segments[-1].end])

    @property
    def width(self) -> float:
        return float(self.segments[-1].end[1] - self.segments[0].start[1])

    @property
    def rim_width(self) -> float:
        return sum(float(each.end[1] - each.start[1]) for each in self.segments if each.kind == "crest")


def wheel_for(thread: Thread, diameter: float, tilt: float) -> Wheel | None:
    """The grinding wheel for a thread, or None if it is tilted so far across the groove that it does not get in.

    The rim touches the root, unless the flanks meet first. Then the wheel is pointed, and stands further off.
    """
    reach, gain, before = diameter / 2, 1.0, None
    position = float(thread.upper.root[1] + thread.pitch - thread.lower.root[1]) / 2
    for passes_left in reversed(range(_MOST_PASSES)):
        tooth, wall = _tooth(thread, reach, np.radians(tilt), position)
        if tooth.thickness(tooth.root_radius) <= SMALLEST_FEATURE:
            return None
        tooth = tooth.closed()
        short = diameter / 2 - tooth.crest_radius
        aside = float(tooth.upper.crest[1] - tooth.lower.crest[1]) / 2
        if max(abs(short), abs(aside)) < _SETTLED or not passes_left:
            break
        if before and before != short:
            # The secant: a wheel that stands further off is also cut back further.
            gain = float(np.clip(gain * before / (before - short), 1.0, _MOST_GAIN))
        reach, position, before = reach + gain * short, position + aside / np.cos(np.radians(tilt)), short
    segments = tuple(_bowed(each, wall) for each in tooth.segments if each.kind != "root")
    actual = diameter if abs(short) < SMALLEST_FEATURE else 2 * tooth.crest_radius
    return Wheel(segments, actual, tilt, wall.centre, position)


def _tooth(thread: Thread, reach: float, tilt: float, position: float) -> tuple[Thread, GrooveWall]:
    """The grinding wheel's profile, and one of the groove's walls from which it was worked out.

    The profile is stored as one tooth of a ring-grooved `Thread`.

    Its radii are the heights of `GrooveWall.bound`.
    """
    upper = GrooveWall(thread.lower, thread.pitch - position, abs(thread.rise), tilt, reach, thread.root_width)
    walls = [upper] if thread.symmetric else [upper, replace(upper, flank=thread.upper, tooth=position)]
    top = min(wall.top for wall in walls)
    flanks = [_flank(wall, top, thread.depth) for wall in walls]
    hub = min(
        reach - (1 + RUN_ON) * thread.depth, *(float(flank.root[0]) - _CURL * thread.depth for flank, _ in flanks)
    )
    whole = [_run_on(flank, slope, hub) for flank, slope in flanks]
    # Any pitch serves that keeps the next ring well away.
    return Thread(100 * (thread.pitch + thread.depth), 0, 2 * reach, whole[0], whole[-1]), upper


def _flank(wall: GrooveWall, top: float, depth: float) -> tuple[Flank, float]:
    """The grinding wheel's flank that cuts one groove wall, and the slope for extending it towards the hub.

    The slope is the width that this side of the wheel gains per mm towards the wheel's axis.
    """
    runs = wall.candidates()
    bottom = min(run.x[0] for run in runs)
    pieces = lower_envelope(runs, bottom, top)
    slope = _slope(pieces[0], 0.0)
    if pieces[0].kind == "edge":
        curl_end = float(pieces[0](np.ones(1))[0, 0])
        if curl_end < bottom + _CURL * depth + SMALLEST_FEATURE and len(pieces) > 1:
            slope, pieces = _slope(pieces[0], 1.0), pieces[1:]
        else:
            pieces = lower_envelope(runs, bottom + _CURL * depth, top)
            slope = _slope(pieces[0], 0.0)
    return Flank.from_pieces([replace(each, kind="flank") for each in pieces], 1), slope


def _slope(piece: Piece, end: float) -> float:
    """The rate at which a grinding wheel widens towards its axis, at one end of a piece of its profile."""
    step = 1e-4
    (first, wide), (last, narrow) = piece(np.array([0.0, step] if end == 0 else [1 - step, 1.0]))
    return float(np.clip((wide - narrow) / max(last - first, NOT_ZERO), 0.0, _FLATTEST_RUN_ON))


def _run_on(flank: Flank, slope: float, hub: float) -> Flank:
    """A grinding wheel's flank, extended in a straight line to the hub.

    The extension clears the thread's crest, or takes off stock that stands over it.
    """
    start = (hub, flank.root[1] + slope * (flank.root[0] - hub))
    return Flank(joined([Segment.line(start, flank.root, "flank"), *flank.segments]), 1)


def _bowed(segment: Segment, wall: GrooveWall) -> Segment:
    """A segment of a grinding wheel's profile, with the extra radius that a tilted wheel needs at each width.

    The extra radius makes up for the curve of the tilted rim, so that the wheel grinds a cylindrical root.
    """

    def curve(u: Array) -> Array:
        height, width = segment(u).T
        return np.column_stack([height + wall.bow(width), width])

    return Segment.fit(curve, segment.kind) if wall.is_bowed else segment
