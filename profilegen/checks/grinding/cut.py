"""Sweep a wheel along a thread's helix, and measure what it leaves and what it takes too much of.

This knows a wheel only by its point table and its stated setting. It has no tangency condition and no envelope:
it searches for the closest approach of points, in both directions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from profilegen.checks.distance import Polyline, square_to_helix
from profilegen.geometry.numerics import Array, cosine_steps, distances_along, interpolated, repeated
from profilegen.geometry.thread import Side, Thread
from profilegen.geometry.tolerances import ROUND_OFF

Turn = Literal["clockwise", "anticlockwise"]

_POINTS_TO_A_GROOVE = 100
_CHORDS = 2e-5
"""The most mm between the part's profile and the chords that the wheel's points are measured from."""

_STEPS, _HALVINGS = 32, 12
"""The search's first steps through the cut, and how often it halves one."""

_ALL_ROUND = np.pi * np.linspace(-1.0, 1.0, 601) ** 3
"""Angles all round the axis, closest near the line of centres, since a large wheel cuts over a small angle."""


@dataclass(frozen=True, eq=False)
class SetUp:
    """A grinding wheel's `outline` (r, z), and its place and tilt on the machine.

    It cuts on the +x side of the part's axis, z. Seen from its centre towards the cut, its axis is turned `tilt`
    degrees from the part's, the way that `turn` says.
    """

    outline: Array
    tilt: float
    turn: Turn
    centre_distance: float
    position: float
    internal: bool

    @cached_property
    def centre(self) -> Array:
        return np.array([self.centre_distance, 0.0, self.position])

    @cached_property
    def frame(self) -> Array:
        """The wheel's frame, in rows: the direction to the cut, the one across it, and the wheel's axis."""
        to_cut = np.array([1.0 if self.internal else -1.0, 0.0, 0.0])
        up = np.array([0.0, 0.0, 1.0])
        right = np.cross(to_cut, up)
        angle = np.radians(self.tilt if self.turn == "clockwise" else -self.tilt)
        axis = up * np.cos(angle) + right * np.sin(angle)
        return np.array([to_cut, np.cross(axis, to_cut), axis])


@dataclass(frozen=True, eq=False)
class GroundGroove:
    """The material that a grinding wheel leaves in one groove, at `points` (r, z) from crest to crest.

    `left` is how much material stands over each, negative where the wheel cuts too deep. `working` marks those that a
    mate can reach.
    """

    points: Array
    left: Array
    working: np.ndarray

    @property
    def flank_left(self) -> float:
        return float(self.left[self.working].max(initial=0.0))

    @property
    def root_left(self) -> float:
        return float(self.left[~self.working].max(initial=0.0))

    @property
    def overcut(self) -> float:
        return abs(float(self.left.min(initial=0.0)))

    @property
    def deviation(self) -> float:
        return max(self.flank_left, self.overcut)


class Workpiece:
    """A thread to be ground, whose flanks must be true from the crest to `working_radius`."""

    def __init__(self, thread: Thread, working_radius: float) -> None:
        self.thread, self.working_radius = thread, working_radius
        self.points = self._across_groove()
        self.working = thread.sense * (self.points[:, 0] - working_radius) >= -ROUND_OFF

    def _across_groove(self) -> Array:
        thread = self.thread
        length = sum(each.size for each in thread.segments)

        def wall(side: Side) -> Array:
            """A flank's points from root to crest, with every corner and the end of the working flank."""
            flank, rows = thread.flank(side), []
            for each in flank.segments:
                count = max(_POINTS_TO_A_GROOVE * each.size / length, len(each.poles) / 2, 4 if each.is_line else 10)
                # Closer together at the ends: what a wheel leaves lies in corners.
                rows.append(each(cosine_steps(int(count)))[:-1])
            points = np.vstack([*rows, flank.crest])
            first = int(np.argmax(thread.sense * (points[:, 0] - self.working_radius) >= 0))
            end = (self.working_radius, float(flank.half_thickness(self.working_radius)))
            return np.insert(points, first, end, axis=0)

        below, above = wall("upper")[::-1], wall("lower") * (1, -1) + (0, thread.pitch)
        root = below[-1] + (above[0] - below[-1]) * cosine_steps(20)[1:-1, None]
        return np.vstack([below, root, above] if thread.root_width > ROUND_OFF else [below, above])

    def ground(self, wheel: SetUp) -> GroundGroove:
        """The groove as a wheel leaves it, found by carrying each of its points along its helix past the wheel."""
        faces = wheel.outline[[0, -1]] - (self.thread.depth, 0.0)
        section = Polyline(np.vstack([faces[0], wheel.outline, faces[1]]))

        def in_wheel(points: Array, angle: Array) -> Array:
            r, z = points[:, :1], points[:, 1:]
            moved = np.stack([r * np.cos(angle), r * np.sin(angle), z + self.thread.rise * angle], axis=-1)
            out, across, along = np.moveaxis((moved - wheel.centre) @ wheel.frame.T, -1, 0)
            return np.stack([np.hypot(out, across), along], axis=-1)

        def distance(points: Array, angle: Array) -> Array:
            return section.offsets(in_wheel(points, angle).reshape(-1, 2))[0].reshape(angle.shape)

        crests = in_wheel(self.points[[0, -1]], np.tile(_ALL_ROUND, (2, 1)))[..., 0].min(axis=0)
        angles = _window(crests - wheel.outline[:, 0].max(), self.thread.depth)
        # The blank is already at the crest's diameter, so no more than that can be left.
        under_crest = self.thread.sense * (self.thread.crest_radius - self.points[:, 0])
        return GroundGroove(self.points, np.minimum(_least(distance, self.points, angles), under_crest), self.working)

    def gouge(self, wheel: SetUp) -> float:
        """How deep any point of the wheel gets into the part: in this groove, in another, or across a nut's bore."""
        return abs(float(self.gaps(wheel, _probes(wheel.outline)).min(initial=0.0)))

    def gaps(self, wheel: SetUp, circles: Array) -> Array:
        """The least distance from each of these circles (r, z) on a grinding wheel to the part, negative inside it."""
        thread = self.thread
        profile = Polyline(repeated(thread.outline(_CHORDS), thread.pitch))

        def in_part(points: Array, angle: Array) -> tuple[Array, Array]:
            r, z = points[:, :1], points[:, 1:]
            own = np.stack([r * np.cos(angle), r * np.sin(angle), np.broadcast_to(z, angle.shape)], axis=-1)
            x, y, height = np.moveaxis(wheel.centre + own @ wheel.frame, -1, 0)
            axial = height - thread.rise * np.arctan2(y, x)
            return np.hypot(x, y), (axial + thread.pitch / 2) % thread.pitch - thread.pitch / 2

        def distance(points: Array, angle: Array) -> Array:
            radius, axial = in_part(points, angle)
            clear: Array = thread.sense * (radius - thread.crest_radius)
            near = clear < thread.depth
            if near.any():
                offset, normal = profile.offsets(np.column_stack([radius[near], axial[near]]))
                clear[near] = thread.sense * square_to_helix(offset, normal, radius[near], thread.rise)
            return clear

        rim = wheel.outline[[np.argmax(wheel.outline[:, 0])]]
        over_crest = thread.sense * (in_part(rim, _ALL_ROUND[None])[0][0] - thread.crest_radius)
        cutting, whole = _window(over_crest, thread.depth), np.linspace(-np.pi, np.pi, 25)
        return _least(distance, circles, np.union1d(cutting, whole[np.abs(whole) > cutting[-1]]))


def _window(apart: Array, depth: float) -> Array:
    """Evenly spaced angles over the arc in which the grinding wheel's rim dips into the thread.

    They are in radians from the middle of the cut, about the part's axis or the wheel's, whichever the caller used.

    `apart` is the distance between the two, all round.
    """
    near = np.abs(_ALL_ROUND[apart < max(apart.min(), 0.0) + 0.1 * depth])
    return np.linspace(-1.0, 1.0, _STEPS + 1) * 1.05 * float(near.max())


def _probes(outline: Array) -> Array:
    """The points at which an outline is checked: evenly spaced ones, and its 12 sharpest corners."""
    along = distances_along(outline)
    even = interpolated(np.linspace(0.0, along[-1], _POINTS_TO_A_GROOVE), along, outline)
    bend = np.abs(np.diff(np.unwrap(np.arctan2(*np.diff(outline, axis=0).T))))
    return np.vstack([even, outline[1:-1][np.argsort(-bend)[:12]]])


def _least(distance: Callable[[Array, Array], Array], points: Array, angles: Array) -> Array:
    """Each point's least `distance` over all angles about the part's axis, sampled at `angles` and refined.

    `distance(points, angles)` is how far the grinding wheel and the part are apart at those points and angles.

    A wheel may pass a point twice, so two dips are followed.
    """
    coarse = distance(points, np.tile(angles, (len(points), 1)))
    padded = np.pad(coarse, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = np.where((coarse <= padded[:, :-2]) & (coarse < padded[:, 2:]), coarse, np.inf)
    lowest = np.argsort(dips, axis=1)[:, :2]
    row, rank = np.nonzero(np.isfinite(np.take_along_axis(dips, lowest, axis=1)))
    column = lowest[row, rank]
    gaps = np.pad(np.diff(angles), 1, mode="edge")
    angle, value, step = angles[column], coarse[row, column], np.maximum(gaps[:-1], gaps[1:])[column]
    for _ in range(_HALVINGS):
        step = step / 2
        tried = np.column_stack([angle, angle - step, angle + step])
        values = np.column_stack([value, distance(points[row], tried[:, 1:])])
        best = np.arange(len(row)), values.argmin(axis=1)
        angle, value = tried[best], values[best]
    least = np.full(len(points), np.inf)
    np.minimum.at(least, row, value)
    return least
