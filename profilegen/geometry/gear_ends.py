"""A roller's ends, where gear teeth are cut through the thread: there the part is thread ∩ gear."""

from dataclasses import dataclass, replace
from math import pi

import numpy as np

from profilegen.geometry.envelope import lower_envelope, runs_of
from profilegen.geometry.flank import Flank
from profilegen.geometry.gears import Gear
from profilegen.geometry.numerics import UNIT, Array, between
from profilegen.geometry.segment import Segment
from profilegen.geometry.thread import SIDES, Thread
from profilegen.geometry.tolerances import ROUND_OFF, ROUNDING
from profilegen.memo import memoized


@dataclass(frozen=True)
class GearEnds:
    """The gear teeth at a roller's two ends, where a `gear` is cut through the `thread` over a length of `width`.

    One tooth is centred on the angle `phase`. `thread` is turned down to the teeth's tips, and `gear` reaches a little
    beyond them. Each flank of `thread` stands back from the plain thread's by the axial `relief`, and by more where it
    is `drafted`.
    """

    gear: Gear
    thread: Thread
    width: float
    phase: float
    relief: float
    drafted: bool

    def spans(self, length: float) -> tuple[tuple[float, float], tuple[float, float]]:
        return (0.0, self.width), (length - self.width, length)


@memoized(32)
def gear_ends(thread: Thread, gear: Gear, width: float, length: float, relief: float) -> GearEnds:
    # How fast the thread climbs along a tooth's side, per mm of radius.
    radii = between(gear.root_radius, gear.tip_radius)
    climb = abs(thread.rise) * float(np.abs(np.diff(gear.lobe_angle(radii)) / np.diff(radii)).max())
    thinned = thread.thickened(-2 * relief) if relief else thread
    tip = gear.tip_radius if gear.tip_radius < thinned.crest_radius - ROUNDING else thinned.crest_radius
    drafts = {side: _drafts(thinned.flank(side), tip, 1.2 * climb + 0.01) for side in SIDES}
    turned = thinned.with_flanks(lambda side: _cut_back(thinned.flank(side), tip, drafts[side])).closed()
    beyond = replace(gear, tip_radius=tip + 0.01 * gear.module)
    ends = GearEnds(beyond, turned, width, 0.0, relief, any(drafts.values()))
    return replace(ends, phase=_clear_phase(ends, length))


def _drafts(flank: Flank, tip: float, slope: float) -> list[Segment]:
    """The draft lines that thin a steep thread flank on a roller's geared end, so that no loose chip is left."""

    def ceiling(segment: Segment) -> Segment | None:
        r, t = segment(UNIT).T
        dr, dt = segment(UNIT, 1).T
        steep = np.flatnonzero((dt > -slope * dr + ROUND_OFF) & (r < tip - ROUNDING))
        if not len(steep):
            return None
        start = max(steep[0] - 1, 0)
        return Segment.line((r[start], t[start]), (tip, t[start] - slope * (tip - r[start])), "edge")

    return [line for segment in flank.segments if (line := ceiling(segment))]


def _cut_back(flank: Flank, tip: float, lines: list[Segment]) -> Flank:
    """A thread's flank trimmed to the gear's tip radius, and thinned to the straight draft `lines` if there are any."""
    if not lines:
        return flank.cut(float(flank.root[0]), tip)
    runs = [run for segment in (*flank.segments, *lines) for run in runs_of(segment, segment.kind)]
    return Flank.from_pieces(lower_envelope(runs, float(flank.root[0]), tip), 1)


def _clear_phase(ends: GearEnds, length: float) -> float:
    """The angle about a roller's axis at which to set its gear teeth, chosen to avoid slivers in the solid.

    It keeps the gears' end faces furthest from the corners that the thread makes on the teeth.
    """
    gear, thread = ends.gear, ends.thread
    r, z = np.array([segment.start for segment in thread.segments]).T
    sides = 2 * pi / gear.teeth * np.arange(gear.teeth)[:, None, None] + gear.lobe_angle(r) * np.array([[-1], [1]])
    corners: Array = (z + thread.rise * sides).ravel() - np.array(ends.spans(length)).reshape(4, 1)

    # Turning the gear by one tooth raises its corners by this much, and leaves it as it was.
    period = thread.lead / gear.teeth
    taken = np.sort(-corners.ravel() % thread.pitch % period)
    free = np.diff(taken, append=taken[0] + period)
    widest = int(np.argmax(free.round(9)))
    return float((taken[widest] + free[widest] / 2) / thread.rise)
