"""The stress at the roots of a design's teeth, from their own loads and the tension in the core behind them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import SIDES
from profilegen.mechanics.root_stress import RootStress, root_stress
from profilegen.model.threads.zone import ThreadZone
from profilegen.ratings.geared_end_root import GearedEndRoot, block_stress
from profilegen.ratings.rating import Loaded, Rating
from profilegen.ratings.sections import root_section


@dataclass(frozen=True)
class ToothRoot:
    """The tooth root of one `zone` in the engagement `mate`, for working out its stress.

    It has a stress for each way in which the flanks may misfit.
    """

    rating: Rating
    mate: str
    zone: ThreadZone
    stresses: list[RootStress]

    def stress(self, loaded: Loaded) -> float:
        """The greatest root stress at any turn, if that turn takes the extra load that the tolerances allow."""
        rows, turns = self.rating.rows, list(self.rating.rows[self.mate].stations)
        forces = loaded.all_cases.forces[:, list(rows).index(self.mate), turns]
        forces *= loaded.worst[self.mate] / forces.max()
        tension = self._tension(loaded)[:, turns]
        return max(each.highest(forces, tension) for each in self.stresses)

    def _tension(self, loaded: Loaded) -> Array:
        """The nominal tensile stress in the thread's root section, by load case and by turn along the roller."""
        rating, side, sharings = self.rating, self.rating.rows[self.mate].side, loaded.sharings
        cases = loaded.all_cases
        if self.zone.role == "roller":
            areas, moduli = np.array([(each.area, each.modulus) for each in rating.roller.core]).T
            bent: Array = loaded.roller_factor * (cases.thrust / areas + cases.moments / moduli)
            return bent
        beside = [index for index, each in enumerate(rating.rows.values()) if each.side == side]
        pushed = rating.roller_set.count * (cases.forces - cases.back_forces)[:, beside].sum(axis=1)
        # The first mate is pulled if the load enters at its last turn, and the second if it leaves at its first.
        if side == 0:
            pull = np.cumsum(pushed, axis=1) * [[each.case.enters == -1] for each in sharings]
        else:
            pull = np.cumsum(pushed[:, ::-1], axis=1)[:, ::-1] * [[each.case.leaves == 0] for each in sharings]
        tension: Array = pull / root_section(rating.model, self.zone.name).area
        return tension


def tooth_roots(rating: Rating, mate: str, tilt: float) -> Iterator[ToothRoot | GearedEndRoot]:
    """The root stress models of both threads in one contact, and of any thread on the roller's geared ends.

    `tilt` is the angle between the flanks.

    A load near the tip bends a tooth most, but on a squat one a load near the root strains it more. Friction that takes
    from the radial force takes from the pressure that holds the root shut.
    """
    flank, model = rating.flanks[mate], rating.model
    sides = SIDES[flank.side == "upper"], flank.side
    patches, track = flank.limits(tilt), flank.track
    centres = track.at(np.array([each.centre for each in patches]), track.places)
    for zone, side, radii in zip(
        model.engagements[mate].zones, sides, flank.touches[0].pair.radii(centres), strict=True
    ):
        back_radius = model.body(zone.name).back_radius
        stresses = [
            root_stress(zone.built, side, radius, back_radius, patch.even_length, rating.radial_shares[mate])
            for radius, patch in zip(radii.tolist(), patches, strict=True)
        ]
        yield ToothRoot(rating, mate, zone, stresses)
    if model.gear_ends and model.travelled and model.travelled.name == mate:
        radius = float(flank.touches[0].pair.radii(flank.centre(flank.aligned))[1][0])
        slope = rating.rows[mate].slope * rating.radial_shares[mate]
        yield GearedEndRoot(rating, mate, model.roller, block_stress(model.gear_ends, radius, slope))
