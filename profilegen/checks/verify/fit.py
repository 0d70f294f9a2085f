"""How a roller's section sits in its mate's: the axial play, and the gap between the flanks."""

from dataclasses import dataclass

import numpy as np

from profilegen.checks.distance import Polyline, square_to_helix
from profilegen.checks.verify.section import DRAWN_WITHIN, Meshing, Section, Wall, half_at, traced
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUND_OFF, ROUNDING

_POINTS = 500
_SETTLING_STEPS = 4
_FLATTEST = 0.02
"""The least axial share of a flank's normal that is divided by."""


@dataclass(frozen=True)
class Fit:
    """The axial play and the gaps between a roller's flanks and those of the screw or nut that it meshes with.

    `play` is axial and in all. `gap` is square to the flanks, with the roller set so that both have the same.
    `axial_share` is that of the flanks' normal where they come closest. `gaps` has rows of (radius, gap) along the
    roller's upper and lower flank.
    """

    play: float
    gap: float
    axial_share: float
    gaps: tuple[Array, Array]


class _Flank:
    """Points along one flank of a roller, for measuring their gaps to the facing flank of the screw or nut."""

    def __init__(self, meshing: Meshing, wall: Wall, facing: Wall, blur: float) -> None:
        low, high = meshing.facing(meshing.mate.crest), meshing.facing(meshing.mate.root)
        room = traced(lambda heights: meshing.room(facing, heights), low, high, blur)
        # The mate's crest closes the room from below.
        self._room, self._rise = Polyline(np.vstack([room[0] + (0, ROUNDING), room])[::-1]), meshing.own.rise
        # Either may bend sharply where they come closest, so the points of both are tried.
        hair = blur + 2 * DRAWN_WITHIN
        heights = np.r_[np.linspace(wall[0, 0], wall[-1, 0], _POINTS), room[:: len(room) // _POINTS + 1, 0] + hair]
        heights = heights[(heights >= wall[0, 0]) & (heights <= wall[-1, 0])]
        points = np.vstack([wall[:: len(wall) // _POINTS + 1], np.column_stack([heights, half_at(wall, heights)])])
        self.points = points[np.argsort(points[:, 0])]
        # Read a hair further in: where a flank runs along the axis, a radial error would show as a large axial one.
        inward = self.points[:, 0] - hair
        self._reached = inward >= low - ROUND_OFF
        play = half_at(room, inward) - self.points[:, 1]
        self.play = float(play[self._reached].min(initial=np.inf))

    def gaps(self, lift: float) -> tuple[Array, float]:
        """The gap from each point of a roller's flank to the screw or nut, and the gap's change per mm of `lift`.

        The flank is first moved axially by `lift`.

        The second value is the axial component of the normal at the least gap.
        """
        distance, normal = self._room.offsets(self.points + (0, lift))
        radius = self.points[:, 0] - distance * normal[:, 0] / 2
        gaps = square_to_helix(np.where(self._reached, -distance, np.abs(distance)), normal, radius, self._rise)
        nearest = int(np.argmin(np.where(self._reached, gaps, np.inf)))
        share = square_to_helix(np.abs(normal[:, 1]), normal, radius, self._rise)[nearest]
        return gaps, max(float(share), _FLATTEST)


def fit_of(mate: Section, roller: Section, blur: float = DRAWN_WITHIN) -> Fit | None:
    """The play and the flank gaps between a roller and its mate, or None if their threads do not overlap.

    `blur` is the sections' error in mm.
    """
    meshing = Meshing(mate, roller.axis)
    if roller.crest - meshing.facing(mate.crest) < ROUNDING + blur + 2 * DRAWN_WITHIN:
        return None
    upper = _Flank(meshing, roller.upper, mate.lower, blur)
    symmetric = roller.lower is roller.upper and mate.lower is mate.upper
    lower = upper if symmetric else _Flank(meshing, roller.lower, mate.upper, blur)
    lift = (upper.play - lower.play) / 2
    for _ in range(1 if symmetric else _SETTLING_STEPS):
        (above, share_above), (below, share_below) = upper.gaps(lift), lower.gaps(-lift)
        lift += float(above.min() - below.min()) / (share_above + share_below)
    return Fit(
        play=upper.play + lower.play,
        gap=float(above.min() + below.min()) / 2,
        axial_share=min(share_above, share_below),
        gaps=(np.column_stack([upper.points[:, 0], above]), np.column_stack([lower.points[:, 0], below])),
    )
