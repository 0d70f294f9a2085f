"""What a part is, described once for the B-rep builder and the mesh builder."""

from dataclasses import dataclass

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.geometry.segment import SMALLEST_FEATURE
from profilegen.geometry.thread import Thread

Point = tuple[float, float]


@dataclass(frozen=True)
class Threaded:
    """A thread from z = 0 to `length`, closed by turned surfaces.

    `back` is the rest of the axial section, in steps of constant r or z: from a point (r, length)
    on the top face round to a point (r, 0) on the bottom face. Bores, journals, seats and a nut's
    outside are all part of it. `chamfer` is 45°, measured radially from the crest.
    """

    thread: Thread
    length: float
    back: tuple[Point, ...]
    chamfer: float = 0.0

    @property
    def chamfer_radius(self) -> float:
        """Where the chamfer meets the end face. Moved onto an edge of the thread that it all but meets."""
        radius = self.thread.crest_radius - self.thread.sense * self.chamfer
        nearest = min((float(s.start[0]) for s in self.thread.segments), key=lambda r: abs(r - radius))
        return nearest if abs(nearest - radius) < SMALLEST_FEATURE else radius

    def blank(self) -> Array:
        """The closed (r, z) outline of the part before its thread is cut, with stock over the crest."""
        sense, start = self.thread.sense, self.chamfer_radius
        stock = min(0.2 * self.thread.depth, 0.5 * self.thread.crest_radius)
        if self.chamfer < SMALLEST_FEATURE:
            return np.array([*self.back, (start + sense * stock, 0.0), (start + sense * stock, self.length)])
        cone = self.chamfer + min(stock, (self.length / 2 - self.chamfer) / 2)
        beyond = start + sense * cone
        return np.array([*self.back, (start, 0.0), (beyond, cone), (beyond, self.length - cone), (start, self.length)])


@dataclass(frozen=True)
class Part:
    """One thing to be made."""

    name: str
    body: Threaded


def colour_of(part: str) -> str:
    """One colour for a part in every plot, page and file."""
    return {"screw": "#4f7cac", "roller": "#d9913b", "nut": "#5d9c6f"}.get(part, "#8d8d99")
