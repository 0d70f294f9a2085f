"""Material taken off a finished thread: an even clearance, or crowning."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.envelope import Run, lower_envelope, runs_of
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array, between
from profilegen.geometry.segment import Segment, joined
from profilegen.geometry.thread import Side, Thread
from profilegen.geometry.tolerances import ROUNDING
from profilegen.memo import memoized


@memoized(64)
def offset(thread: Thread, clearance: float) -> Thread:
    """The thread with `clearance` removed along the normal of its helical surface."""
    if clearance == 0:
        return thread
    if max(thread.upper.fall, thread.lower.fall) > 2 * ROUNDING:
        raise DesignError(
            "clearance",
            "a clearance needs flanks that rise steadily from root to crest, and this profile dips",
            "Set clearance = 0 and put the allowance into the point table.",
        )
    if not thread.internal and clearance >= 0.9 * thread.root_radius:
        raise DesignError(
            "clearance",
            f"{clearance:g} mm leaves no core",
            "Set a smaller clearance than the process gives. Sizes are in mm.",
        )
    bottom = thread.sense * thread.root_radius - clearance

    def flank(side: Side) -> Flank:
        runs = _offset_runs(thread, thread.flank(side), clearance)
        return Flank.from_pieces(lower_envelope(runs, bottom, bottom + thread.depth), thread.sense)

    try:
        return thread.with_flanks(flank).closed().centred()
    except DesignError as error:
        raise DesignError(
            "clearance", f"after {clearance:g} mm, {error.cause}", "Use a smaller clearance or a coarser pitch."
        ) from None


def _offset_runs(thread: Thread, flank: Flank, clearance: float) -> Iterator[Run]:
    def along(segment: Segment) -> list[Run]:
        def curve(u: Array) -> Array:
            return thread.along_normal(segment(u), flank.angles(segment, u), -clearance)

        return runs_of(curve, segment.kind, segment.samples())

    def round_corner(corner: Array, start: float, end: float) -> list[Run]:
        return runs_of(lambda u: thread.along_normal(corner, between(start, end, u), -clearance), "fillet")

    # The root's flat runs along the axis.
    arriving = np.pi / 2
    for segment in flank.segments:
        leaving = float(flank.angles(segment, 0.0))
        if leaving < arriving:
            yield from round_corner(segment.start, arriving, leaving)
        yield from along(segment)
        arriving = float(flank.angles(segment, 1.0))


def crowned(thread: Thread, relief: float, contact_radii: Mapping[Side, tuple[float, float]]) -> Thread:
    """The thread with its flanks crowned, by taking a parabolic layer of material off them.

    The layer is `relief` thick at a flank's two `contact_radii`, and falls to nothing midway between them.

    The relief is measured along the surface normal at mid-flank, and stays constant beyond the ends.
    """

    def flank(side: Side) -> Flank:
        plain = thread.flank(side)
        if side not in contact_radii:
            return plain
        a, b = contact_radii[side]
        middle = (a + b) / 2
        axial = relief * np.sqrt(1 + plain.slope(middle) ** 2 + (thread.rise / middle) ** 2)

        def relieved(segment: Segment) -> Segment:
            def curve(u: Array) -> Array:
                radius, half_thickness = segment(u).T
                share = np.minimum((2 * (radius - middle) / (b - a)) ** 2, 1.0)
                return np.column_stack([radius, half_thickness - axial * share])

            return Segment.fit(curve, segment.kind)

        ends = [float(plain.root[0]), float(plain.crest[0])]
        inner = [r for r in (a, b) if min(ends) + ROUNDING < r < max(ends) - ROUNDING]
        cuts = sorted(ends + inner, reverse=thread.internal)
        return Flank(joined([relieved(s) for r in pairwise(cuts) for s in plain.cut(*r).segments]), thread.sense)

    return thread.with_flanks(flank).closed().centred()
