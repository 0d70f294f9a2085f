"""The torque that drives a load, and the efficiency."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import pi

import numpy as np

from profilegen.mechanics.sharing import Sharing
from profilegen.ratings.motion import TrueMotion
from profilegen.ratings.rating import Rating
from profilegen.ratings.seats import seat_arm


@dataclass(frozen=True)
class Drive:
    """The torques in N·mm and the efficiencies with which a machine raises its load and is driven back by it.

    `back_torque` is what the load gives back: 0 if it is self-locking. `lowering_torque` is the driver's as it lowers
    the load, and is negative if the load drives. `motion` is the one that raises the load. The
    two travels are None if the load runs away.
    """

    torque: float
    back_torque: float
    lowering_torque: float
    efficiency: float
    back_efficiency: float
    travel_raising: float | None
    travel_lowering: float | None
    motion: TrueMotion

    @property
    def runs_away(self) -> bool:
        return self.travel_raising is None


def worst_drive(directions: Iterable[Rating], force: float) -> Drive:
    """The torques and efficiencies for the direction of load that is hardest to raise.

    That is one in which the load runs away, or else the least efficient, or else the one with the most torque.
    """
    drives = [_drive(each, force) for each in directions]
    return min(drives, key=lambda each: (not each.runs_away, each.efficiency, -each.torque))


def _drive(rating: Rating, force: float) -> Drive:
    sharings = rating.under(force).by_sense
    is_backed = any(each.back_forces.any() for each in sharings) and not rating.preload.force
    if is_backed and rating.motion.friction_to_hold:
        # Back flanks add to the grip only while the parts have no play, so they are not trusted to raise a load.
        loose = [replace(each, forces=each.forces - each.back_forces, back_forces=0 * each.forces) for each in sharings]
        if not (found := _drive_in(rating, force, loose)).efficiency:
            return found
    return _drive_in(rating, force, sharings)


def _drive_in(rating: Rating, force: float, sharings: Sequence[Sharing]) -> Drive:
    """The torques, efficiencies and travels of a machine that raises and lowers the axial load `force`.

    `sharings` says how the thread's turns share the load: first while it is raised, and then while it is lowered.
    """
    up, down = (_motion(rating, force, each, run) for run, each in enumerate(sharings))
    raising, lowering = up.runs[0], down.runs[1]
    moves = not (raising.runs_away or lowering.runs_away)
    returned = max(-lowering.torque, 0.0) if moves else 0.0
    return Drive(
        torque=force * max(raising.torque, 0.0),
        back_torque=force * returned,
        lowering_torque=force * lowering.torque,
        efficiency=raising.lift / (2 * pi * raising.torque) if moves and raising.lift > 0 else 0.0,
        back_efficiency=2 * pi * returned / -lowering.lift if returned and lowering.lift < 0 else 0.0,
        travel_raising=up.travels[0] if moves else None,
        travel_lowering=down.travels[1] if moves else None,
        motion=up,
    )


def _motion(rating: Rating, force: float, sharing: Sharing, run: int) -> TrueMotion:
    """The machine's motion with friction while it raises (`run` 0) or lowers (1) a load, shared as in `sharing`."""
    carried = rating.preload.loads(force)[0]
    patches = {name: flank.exact_patch(rating.mean(name, carried)) for name, flank in rating.flanks.items()}
    # Back flanks that hold a tipped roller add their force twice: the working flanks carry it too.
    loads = dict(zip(patches, (sharing.forces + sharing.back_forces).sum(axis=1) / sharing.force, strict=True))
    radial = sharing.journal_forces / sharing.force

    def motion(sideways: float) -> TrueMotion:
        arm = seat_arm(rating.model, float(np.hypot(radial, sideways / 2).sum()))
        return TrueMotion(rating.model, rating.flanks, patches, loads, arm)

    # A pair's journals also hold what its thread pushes sideways.
    return motion(first.runs[run].sideways) if (first := motion(0.0)).has_thrust_seats else first


def torque_per_newton(rating: Rating) -> float:
    """The drive torque per newton of thrust at the allowable contact pressure, where friction loses most."""
    return max(abs(each.torque) for each in rating.motion.runs)


def gear_force_per_newton(rating: Rating, tilts: dict[str, float]) -> float:
    """The force on one roller's gears per newton of thrust, or 0 if it has none.

    It is what friction leaves unbalanced where the thread of the gears' holder does not bear on their pitch circle.
    """
    model = rating.model
    if model.assembly.gears is None or model.held is None:
        return 0.0
    name, torques = model.held.name, []
    for patch in rating.flanks[name].limits(tilts[name]):
        patches = {other: flank.aligned for other, flank in rating.flanks.items()} | {name: patch}
        geared, free = (TrueMotion(model, rating.flanks, patches, rating.loads, 0.0, each) for each in (True, False))
        torques.append(geared.gear_torque(free))
    return max(torques) / model.assembly.gears[0].pitch_radius / rating.roller_set.count
