"""The position of a gauge ball that rests in a thread's groove, on the true helical surface.

A ball that touches a flank has its centre on that flank's parallel surface, which is again a helicoid.
In the axial section each flank so gives one curve, and the ball rests where the two cross.
Heights rise towards the crest, as in `Flank`.
"""

from dataclasses import dataclass
from math import pi

import numpy as np
from scipy.optimize import brentq

from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array, between, interpolated
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import NOT_ZERO, ROUND_OFF
from profilegen.memo import ByContent, memoized

_CHORD = 2e-6
"""The most mm between a curved flank and the polyline that stands for it."""

_KINK = 0.01
"""The least angle, in radians, that a flank must turn by at a joint to have an edge there."""

_ALONG = np.linspace(0.0, 1.0, 65)
_LEVELS = np.linspace(1.0, 0.0, 9)


@dataclass(frozen=True)
class Touch:
    """The place where a gauge ball touches a flank.

    `angle` is the flank's there, in radians, and 90° on the root's flat.
    """

    radius: float
    angle: float
    on_edge: bool
    on_fillet: bool


@dataclass(frozen=True)
class SeatedBall:
    """A gauge ball at rest in a thread's groove, with its centre at `radius` from the thread's axis.

    `z` is the axial distance from the tooth below to that centre.

    If it rests on the root, it `touches` no flank.
    """

    diameter: float
    radius: float
    z: float
    touches: tuple[Touch, ...]


@memoized(32)
def _surface_points(flank: Flank) -> Array:
    """Sample points of a flank, as rows of radius, half-thickness, flank angle, is-on-edge and is-on-fillet.

    An edge is one point with a fan of angles.
    """
    rows: list[Array] = []

    def add(points: Array, angle: Array, edge: bool, fillet: bool) -> None:
        rows.append(np.column_stack([*np.broadcast_arrays(*points.T, angle, edge, fillet)]))

    for segment in flank.segments:
        u = _ALONG if segment.is_line else np.union1d(_ALONG, segment.polyline(_CHORD))
        angle = flank.angles(segment, u)
        if rows and angle[0] > rows[-1][-1, 2] + _KINK:
            add(segment.start, between(rows[-1][-1, 2], angle[0], _ALONG), True, False)
        add(segment(u), angle, False, segment.kind == "fillet")
    add(flank.crest, between(rows[-1][-1, 2], pi / 2, _ALONG), True, False)
    return np.concatenate(rows)


def _touch(rows: Array, place: float) -> Touch:
    (row,) = interpolated(np.array([place]), np.arange(len(rows), dtype=float), rows)
    radius, _, angle, edge, fillet = row.tolist()
    return Touch(radius, angle, edge > 0.5, fillet > 0.5)


def _nearest(centres: Array, height: float) -> tuple[float, float]:
    """The axial distance from a tooth's middle to a gauge ball that touches its flank, and where it touches.

    The distance is to the ball's centre, which is at this `height`.

    The place is a fractional index into `centres`, which tells where on the flank the ball touches.
    """
    heights, across = centres.T
    above = heights >= min(max(height, heights.min() + ROUND_OFF), heights.max())
    spans = np.flatnonzero(above[1:] != above[:-1])
    share = ((height - heights[spans]) / (heights[spans + 1] - heights[spans] + NOT_ZERO)).clip(0.0, 1.0)
    found = across[spans] + share * (across[spans + 1] - across[spans])
    best = int(np.argmax(found))
    return float(found[best]), float(spans[best] + share[best])


class GaugedGroove(ByContent):
    def __init__(self, thread: Thread) -> None:
        self._thread = thread
        flanks = [thread.upper] if thread.symmetric else [thread.upper, thread.lower]
        self._walls = [_surface_points(flank) for flank in flanks]

    def content(self) -> object:
        thread = self._thread
        return self._walls, thread.pitch, thread.rise, thread.sense, thread.root_radius, thread.crest_radius

    @memoized(256)
    def seat(self, diameter: float, thicker: float = 0.0) -> SeatedBall:
        """The position at which a gauge ball of this diameter rests in the thread's groove.

        The teeth may be `thicker` along the axis, between the same root and crest.
        """
        thread, radius = self._thread, diameter / 2
        curves = [thread.along_normal(wall[:, :2], wall[:, 2], radius) for wall in self._walls]

        def room(height: float) -> float:
            return thread.pitch - thicker - sum(_nearest(each, height)[0] for each in curves) * 2 / len(curves)

        levels = between(thread.sense * thread.root_radius, thread.sense * thread.crest_radius, _LEVELS) + radius
        stopped = next((index for index, level in enumerate(levels) if room(level) < 0), None)
        if stopped is None:
            return SeatedBall(diameter, float(thread.sense * levels[-1]), thread.pitch / 2, ())
        height = brentq(room, levels[stopped], levels[stopped - 1], xtol=ROUND_OFF) if stopped else levels[0]
        found = [_nearest(each, height) for each in curves]
        touches = tuple(_touch(wall, place) for wall, (_, place) in zip(self._walls, found, strict=True))
        return SeatedBall(diameter, float(thread.sense * height), found[0][0] + thicker / 2, touches)


def best_ball(thread: Thread) -> float:
    """The ball diameter that touches at the pitch diameter, or about evenly around it between unlike flanks."""
    slopes = np.tan(np.radians(thread.flank_angles))
    lead_slope = 2 * thread.rise / thread.pitch_diameter
    length = np.sqrt(1 + slopes**2 + lead_slope**2)
    # Per unit of the ball's radius: how high its centre stands, and what it takes of the groove's width.
    height = (slopes / length).mean()
    return float(2 * (thread.pitch - thread.tooth_thickness) / (length - height * slopes).sum())
