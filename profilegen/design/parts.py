"""What a part is, described once for the B-rep builder and the mesh builder."""

from dataclasses import dataclass

import numpy as np

from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import Loop
from profilegen.geometry.segment import SMALLEST_FEATURE
from profilegen.geometry.thread import Thread

Point = tuple[float, float]


@dataclass(frozen=True)
class Threaded:
    """A thread from z = `inset` to `length - inset`, closed by turned surfaces.

    `back` is the rest of the axial section, in steps of constant r or z: from a point on the
    thread's top face round to one on its bottom face. Bores, journals, seats and a nut's outside
    are all part of it. `chamfer` is 45°, measured radially from the crest.

    With `gears`, `back` starts and ends with a neck out to z = `length` and z = 0, which carries them.
    """

    thread: Thread
    length: float
    back: tuple[Point, ...]
    chamfer: float = 0.0
    inset: float = 0.0
    gears: GearEnds | None = None

    @property
    def span(self) -> tuple[float, float]:
        return self.inset, self.length - self.inset

    @property
    def back_radius(self) -> float:
        """Of a nut's outside, or of a bore; 0 on a solid part."""
        radii = [r for r, _ in self.back]
        return max(radii) if self.thread.internal else min(radii)

    @property
    def chamfer_radius(self) -> float:
        """Where the chamfer meets the end face. Moved onto an edge of the thread that it all but meets."""
        radius = self.thread.crest_radius - self.thread.sense * self.chamfer
        nearest = min((float(s.start[0]) for s in self.thread.segments), key=lambda r: abs(r - radius))
        return nearest if abs(nearest - radius) < SMALLEST_FEATURE else radius

    def blank(self) -> Array:
        """The closed (r, z) outline of the part before its thread is cut, with stock over the crest."""
        sense, start, (low, high) = self.thread.sense, self.chamfer_radius, self.span
        stock = min(0.2 * self.thread.depth, 0.5 * self.thread.crest_radius)
        if self.chamfer < SMALLEST_FEATURE:
            return np.array([*self.back, (start + sense * stock, low), (start + sense * stock, high)])
        cone = self.chamfer + min(stock, ((high - low) / 2 - self.chamfer) / 2)
        beyond = start + sense * cone
        return np.array([*self.back, (start, low), (beyond, low + cone), (beyond, high - cone), (start, high)])


@dataclass(frozen=True)
class Prism:
    """An outline with holes, from z = `bottom` to `top`."""

    loops: tuple[Loop, ...]
    bottom: float
    top: float


@dataclass(frozen=True)
class Part:
    """One thing to be made: a body less its keyways, pockets and marks."""

    name: str
    body: Threaded | Prism
    cuts: tuple[Prism, ...] = ()


def colour_of(part: str) -> str:
    """One colour for a part in every plot, page and file."""
    colours = {"screw": "#4f7cac", "roller": "#d9913b", "nut": "#5d9c6f", "carrier": "#8d8d99", "retainer": "#4a4f57"}
    return colours.get(part, "#b5567a")
