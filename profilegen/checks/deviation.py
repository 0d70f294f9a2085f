"""How far points lie from a profile, measured square to it."""

from dataclasses import dataclass

import numpy as np

from profilegen.checks.distance import Polyline
from profilegen.geometry.numerics import Array, repeated
from profilegen.geometry.thread import Thread


@dataclass(frozen=True, kw_only=True)
class Readings:
    """Points measured on a thread, each with its signed distance from the thread's profile (`deviation`).

    `section` is each point's place (r, z) in the profile's plane, and `along` its place along the axis.
    """

    section: Array
    along: Array
    deviation: Array

    @property
    def signed(self) -> float:
        return largest(self.deviation)


def largest(deviation: Array) -> float:
    """The deviation of the greatest size, with its sign."""
    return float(deviation[np.argmax(np.abs(deviation))]) if len(deviation) else 0.0


class Gauge:
    """A gauge that measures how far points lie from a thread's analytic profile.

    Deviations are positive where there is too much material.
    """

    def __init__(self, thread: Thread) -> None:
        self.thread = thread
        self.outline = thread.outline(2e-6 * thread.pitch)
        self._line = Polyline(repeated(self.outline, thread.pitch))

    def section(self, points: Array) -> Array:
        """Points (x, y, z) in the part's own frame, moved along the helix into its axial section, as (r, z)."""
        x, y, z = points.T
        return self.wrapped(np.column_stack([np.hypot(x, y), z - self.thread.rise * np.arctan2(y, x)]))

    def wrapped(self, section: Array) -> Array:
        pitch = self.thread.pitch
        return np.column_stack([section[:, 0], (section[:, 1] + pitch / 2) % pitch - pitch / 2])

    def deviation(self, section: Array) -> Array:
        return self.thread.sense * self._line.offsets(self.wrapped(section))[0]

    def magnified(self, section: Array, factor: float) -> Array:
        """Measured points (r, z), moved to exaggerate their deviation from the design's profile `factor` times."""
        section = self.wrapped(section)
        distance, normal = self._line.offsets(section)
        return section + (factor - 1) * distance[:, None] * normal
