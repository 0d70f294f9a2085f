"""The distance from the design to the part, at the tips of its teeth and grooves.

Elsewhere it is the same as that from the part to the design. But the flat that cuts a tip off lies near the design's
flanks, however far it is from the tip. A tip is convex, so its distance from the part is the most by which it reaches
further than the part in any one direction.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from profilegen.checks.compare.frame import sector, within
from profilegen.checks.compare.groups import Index, highest
from profilegen.checks.deviation import Gauge, Readings
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import FIT_TOLERANCE

CREST, ROOT = 1, -1

_TO_CORNERS = 0.65
"""The angle, in radians, from the radial direction to those that point at the corners of a flat crest or root."""

_NEAR_TIP = 0.1
"""How far below the part's tip, in thread depths, a point still belongs to it."""

_SHARPEST = 5.0
"""The least half angle that a tip is taken to have, in degrees."""

_POINTS_TO_A_SLICE = 2000


def tip_readings(
    gauge: Gauge, part: Readings, sectors: dict[int, Index], corners: bool = True
) -> tuple[Readings, Index]:
    """The distances by which a measured part falls short of the design's crests and roots, at each such place.

    They come with the index in `part` of the measured point that is nearest to each such place.

    Slices of a pitch or more are always measured. `sectors` has the cells of each tip that has a point in every cell,
    and `corners` says whether its corners are points too.
    """
    z = part.along
    count = int(np.clip(np.ptp(z) / gauge.thread.pitch + 0.01, 1, len(z) // _POINTS_TO_A_SLICE + 1))
    slices = np.minimum((z - z.min()) / np.ptp(z) * count, count - 1).astype(np.intp)
    angles = (0.0, _TO_CORNERS, -_TO_CORNERS) if corners else (0.0,)
    views = {
        tip: [(slices, angles[:1])] + ([(sectors[tip], angles)] if tip in sectors else []) for tip in (CREST, ROOT)
    }
    found = [each for tip in (CREST, ROOT) for each in _unreached(gauge, part, tip, views[tip])]
    nearest, section, deviation = map(np.concatenate, zip(*found, strict=True))
    return Readings(section=section, along=z[nearest], deviation=deviation), nearest


def tooth_cells(gauge: Gauge, points: Array, step: float, tip: int) -> Index:
    """A group number for each point (r, angle, z), shared by those in one angular sector of one tooth or groove.

    It is -1 where an end of the part cuts that sector.

    `step` is the angle between the part's vertices.
    """
    thread, count = gauge.thread, int(2 * np.pi / max(1.5 * step, np.pi / 12))
    angle, z, width = points[:, 1] % (2 * np.pi), points[:, 2], 2 * np.pi / count
    sectors, middle = sector(angle, count), _middle(gauge.thread, tip)
    tooth = np.round((z - middle - thread.rise * angle) / thread.pitch)
    height = tooth * thread.pitch + middle + thread.rise * (sectors + 0.5) * width
    spare = (thread.pitch + abs(thread.rise) * width) / 2
    whole = within(height, (z.min() + spare, z.max() - spare))
    return np.where(whole, (tooth - tooth.min()) * count + sectors, -1).astype(np.intp)


def _unreached(
    gauge: Gauge, part: Readings, tip: int, views: Sequence[tuple[Index, tuple[float, ...]]]
) -> Iterator[tuple[Index, Array, Array]]:
    """The places where a measured part falls short of the design's crests or roots, by direction of view.

    Each comes as the part's nearest points, the design's tips, and the deviations.
    """
    thread = gauge.thread
    centre = (thread.root_radius + thread.crest_radius) / 2, _middle(thread, tip)
    own, design = (gauge.wrapped(each - centre) * (tip * thread.sense, 1) for each in (part.section, gauge.outline))
    flank = np.radians(max(min(thread.flank_angles), _SHARPEST))
    for cells, angles in views:
        near = (cells >= 0) & (own[:, 0] > highest(cells + 1, own[:, 0])[cells + 1] - _NEAR_TIP * thread.depth)
        # A tip that is really gone leaves points off the flanks. One that merely fell between the points does not.
        off_flanks = highest(cells[near], -tip * part.deviation[near], cells.max() + 1)
        numbers = np.flatnonzero(np.r_[off_flanks, 0][cells] > FIT_TOLERANCE)
        cells = cells[numbers]
        for angle in angles:
            direction = np.array([np.cos(angle), np.sin(angle)])
            furthest, reach = int(np.argmax(design @ direction)), own[numbers] @ direction
            most = off_flanks[cells] / np.sin(np.pi / 4 + flank / 2 if angle else flank)
            gap = np.minimum(design[furthest] @ direction - reach, most)
            short = (reach == highest(cells, reach)[cells]) & (gap > 0) & (design[furthest, 0] > 0)
            yield numbers[short], np.tile(gauge.outline[furthest], (short.sum(), 1)), -tip * gap[short]


def _middle(thread: Thread, tip: int) -> float:
    """The axial position z of the middle of a thread's crest or root, as `tip` is `CREST` or `ROOT`."""
    upper, lower = (flank.crest[1] if tip == CREST else flank.root[1] for flank in (thread.upper, thread.lower))
    return float(upper - lower + thread.pitch * (tip == ROOT)) / 2
