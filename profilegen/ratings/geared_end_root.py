"""The stress in the thread that is left on a roller's gear teeth, where its relief is too small to keep it unloaded."""

from dataclasses import dataclass

import numpy as np

from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.numerics import Array, between
from profilegen.geometry.tolerances import SMALLEST_FEATURE
from profilegen.mechanics.roller_beam import overlap_beyond
from profilegen.memo import memoized
from profilegen.model.threads.zone import ThreadZone
from profilegen.ratings.gear_teeth import ROOT_NOTCH
from profilegen.ratings.rating import Loaded, Rating


@dataclass(frozen=True)
class GearedEndRoot:
    """The root stress in the short piece of thread (block) that is left on one of a roller's gear teeth.

    The block is of the roller's `zone`, and bears on the engagement `mate`.

    `per_newton` is its stress for each newton of axial force on the block.
    """

    rating: Rating
    mate: str
    zone: ThreadZone
    per_newton: float

    def stress(self, loaded: Loaded) -> float:
        return self.per_newton * geared_end_force(self.rating, loaded, self.mate)


def geared_end_force(rating: Rating, loaded: Loaded, mate: str) -> float:
    """The greatest axial force on one thread turn in a roller's geared ends, against the screw or nut `mate`.

    The thread is relieved there, so the force is 0 until deflection has closed that gap.

    The roller lies as the plain thread alone holds it, and runs on straight. Whatever the ends then take they take
    from the plain turns, so none carries more than the worst of those did.
    """
    model, row, flank = rating.model, rating.rows[mate], rating.flanks[mate]
    body, ends = model.body(model.roller.name), model.gear_ends
    assert ends is not None
    assert row.gaps is not None
    heights, index = body.z + np.ravel(ends.spans(body.length)), list(rating.rows).index(mate)
    overlaps = overlap_beyond(rating.roller.beam, row, index, loaded.sharings, heights)
    closed = float((overlaps - row.gaps(heights)[0]).max()) - ends.relief + rating.errors.proud[mate]
    force = loaded.roller_factor * flank.aligned.force * (max(closed, 0.0) / flank.aligned.approach) ** 1.5
    return float(min(force, loaded.worst[mate]))


@memoized(32)
def block_stress(ends: GearEnds, load_radius: float, slope: float) -> float:
    """The greatest tension in a block of thread on a gear tooth, per newton of axial force at `load_radius`.

    The block is a cantilever as wide as the gear's tooth. The force's radial part, `slope` times it, bends it back.
    """
    thread = ends.thread
    top = min(max(load_radius, thread.root_radius), thread.crest_radius)
    # The sections next to the load are part of its contact, whose pressure is rated by itself.
    radii: Array = between(thread.root_radius, (thread.root_radius + top) / 2)
    depths, widths = thread.thickness(radii), np.array([ends.gear.thickness_at(radius) for radius in radii])
    moments = np.abs(top - radii - slope * float(thread.thickness(top)) / 2)
    areas = depths * np.maximum(widths, SMALLEST_FEATURE)
    tension, shear = (6 * moments / depths - slope) / areas, 1 / areas
    return float(ROOT_NOTCH * (tension / 2 + np.hypot(tension / 2, shear)).max())
