"""A thread's corners, rounded in the axial section.

Each rounding is a circle rolled into the corner. Where the flat between two corners is too narrow for
that, one circle touches both flanks, and the thread becomes shallower.
"""

from dataclasses import dataclass
from math import asin, pi

import numpy as np
from scipy.optimize import brentq

from profilegen.errors import DesignError
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array, minimum
from profilegen.geometry.segment import Segment, joined
from profilegen.geometry.thread import SIDES, Side, Thread
from profilegen.geometry.tolerances import ROUND_OFF, ROUNDING, SMALLEST_FEATURE
from profilegen.memo import memoized


@memoized(64)
def rounded(thread: Thread, root_radius: float, crest_radius: float) -> Thread:
    """The thread with its root and crest rounded to these radii. A corner that is already rounder is kept."""
    for radius, direction in ((root_radius, -1), (crest_radius, 1)):
        if radius:
            thread = _Corner(thread, radius, direction).rounded()
    return thread


@dataclass(frozen=True)
class _Corner:
    """The crest (`direction` +1) or the root (-1) of a thread, and the radius that is to round it.

    At the crest the circle lies in the tooth, and at the root in the groove. Heights rise towards the crest, as in
    `Flank`.
    """

    thread: Thread
    radius: float
    direction: int

    def rounded(self) -> Thread:
        thread = self.thread
        flat = thread.sense * (thread.crest_radius if self.direction > 0 else thread.root_radius)
        centre, middle = flat - self.direction * self.radius, thread.sense * thread.pitch_diameter / 2
        # The furthest that the circle may be pushed: its own tip then lies on the pitch line.
        limit = middle - self.direction * self.radius
        if self._flat_left(centre) < 0:
            if self.direction * (flat - middle) <= 0 or self._flat_left(limit) < 0:
                raise self._too_large()
            centre = brentq(self._flat_left, centre, limit, xtol=ROUND_OFF)
        return thread.with_flanks(lambda side: self._flank(side, centre, middle)).sharpened(SMALLEST_FEATURE)

    def _flat_left(self, centre: float) -> float:
        """The width of the crest or root flat left between two rounding circles centred at this radial height."""
        both = sum(_resting(self.thread.flank(side), self.radius, self.direction, centre)[1] for side in SIDES)
        return both if self.direction > 0 else self.thread.pitch - both

    def _flank(self, side: Side, centre: float, middle: float) -> Flank:
        flank, radius, direction = self.thread.flank(side), self.radius, self.direction
        touching, across = _resting(flank, radius, direction, centre)
        if direction * (touching - middle) <= 0:
            raise self._too_large()
        tip = centre + direction * radius
        if abs(tip - touching) < ROUNDING / 100:
            return flank
        # From the tip to the flank, in (height, half-thickness).
        at_flank = pi / 2 - asin(float(np.clip(direction * (touching - centre) / radius, -1, 1)))
        start = 0.0 if direction > 0 else -pi
        arc = Segment.arc((centre, across), radius, start, start + at_flank, "fillet")
        arc = arc.with_poles(arc.poles * (flank.sense, 1))
        joint = flank.sense * touching
        if direction > 0:
            return Flank(joined([*flank.cut(flank.root[0], joint).segments, arc.reversed()]), flank.sense)
        return Flank(joined([arc, *flank.cut(joint, flank.crest[0]).segments]), flank.sense)

    def _too_large(self) -> DesignError:
        return DesignError(
            "crest_radius" if self.direction > 0 else "root_radius",
            f"a radius of {self.radius:g} mm would round the flank off as far as the pitch diameter",
            f"Use a smaller one; {self.thread.pitch / 25:.2g} mm is usual at this pitch.",
        )


@memoized(32)
def _resting(flank: Flank, radius: float, direction: int, centre: float) -> tuple[float, float]:
    """Where a circle that rounds a crest or root touches a flank, and where the circle's centre then lies.

    The first is the radius of the touching point, negative in a nut. The second is the axial distance of the centre
    from the tooth's middle.
    """
    low, high = flank.sense * flank.root[0], flank.sense * flank.crest[0]
    first, last = (asin(float(np.clip((each - centre) / radius, -1, 1))) for each in (low, high))

    def room(angle: Array) -> Array:
        wall = flank.half_thickness(flank.sense * (centre + radius * np.sin(angle)))
        return direction * wall - radius * np.cos(angle)

    angle, least = minimum(room, first, last, rounds=5)
    return centre + radius * float(np.sin(angle)), direction * least
