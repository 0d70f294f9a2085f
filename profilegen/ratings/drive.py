"""Friction: the torque that drives a load, and the grip that holds one."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import hypot, inf, pi

from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.materials import usual_friction
from profilegen.mechanics.sharing import Sharing
from profilegen.mechanics.strips import ContactPatch
from profilegen.model.model import Model
from profilegen.ratings.rating import Rating
from profilegen.ratings.seats import seat_arm, seat_sliding


@dataclass(frozen=True)
class Drive:
    """Torques in N·mm. `back_torque` is what the load gives back; none if it is self-locking."""

    torque: float
    back_torque: float
    efficiency: float
    back_efficiency: float


def friction(model: Model, mate: str) -> float:
    load = model.design.load
    if load and load.friction is not None:
        return load.friction
    return usual_friction(model.members[mate].material, model.members["roller"].material)


def worst_drive(ways: Iterable[Rating], force: float) -> Drive:
    return max((_drive(each, force) for each in ways), key=lambda each: each.torque)


def _drive(rating: Rating, force: float) -> Drive:
    """From the work of Coulomb friction over the sliding in every patch, in one turn of the driver."""
    sharing, lost = rating.under(force).sharing, 0.0
    for (name, flank), working, back in zip(rating.flanks.items(), sharing.forces, sharing.back_forces, strict=True):
        # Back flanks that hold a tipped roller add their force twice: the working flanks carry it too.
        pressing = force * float((working + back).sum()) / sharing.force
        lost += pressing * _lost(rating, name, flank.patch(force / rating.contacts, 0.0))
    lost += force * _lost_in_seats(rating, _radial_share(sharing))
    work = force * abs(rating.roller_set.travel)
    returned = max(work - lost, 0.0)
    return Drive(
        torque=(work + lost) / (2 * pi),
        back_torque=returned / (2 * pi),
        efficiency=work / (work + lost) if work else 0.0,
        back_efficiency=returned / work if work else 0.0,
    )


def torque_per_newton(rating: Rating) -> float:
    """With every patch at its largest, where the most is lost."""
    lost = sum(_lost(rating, name, flank.aligned) for name, flank in rating.flanks.items())
    lost += _lost_in_seats(rating, max(row.slope for row in rating.rows.values()))
    return (abs(rating.roller_set.travel) + lost) / (2 * pi)


def grip_over_drag(rating: Rating, force: float) -> float:
    """The torque with which the thread can turn a roller, over that of its plain seats. Both have the same friction."""
    flank = next(iter(rating.flanks.values()))
    arm = max(seat_arm(rating.model, _radial_share(each)) for each in rating.under(force).sharings)
    return _contact_radius(flank) * _pressing(flank.aligned) / arm if arm else inf


def _radial_share(sharing: Sharing) -> float:
    return float(abs(sharing.journal_forces).sum()) / sharing.force


def _contact_radius(flank: LoadedFlank) -> float:
    """About the roller's axis."""
    return float(flank.touches[0].pair.radii(flank.centre(flank.aligned))[1][0])


def _pressing(patch: ContactPatch) -> float:
    """The normal force over the axial force."""
    return float(patch.normal_forces.sum()) / patch.force


def _lost_in_seats(rating: Rating, radial_share: float) -> float:
    return friction(rating.model, next(iter(rating.flanks))) * seat_sliding(rating.model, radial_share)


def _lost(rating: Rating, mate: str, patch: ContactPatch) -> float:
    """N·mm in one turn of the driver, per newton of axial force."""
    motion, flank = rating.roller_set.motion, rating.flanks[mate]
    places, normals, forces = flank.spread(patch)
    turns = getattr(motion, mate) - motion.carrier, motion.roller - motion.carrier
    slip = flank.touches[0].pair.slip(places, normals, *turns, getattr(motion, f"roller_against_{mate}"))
    return friction(rating.model, mate) * float(slip @ forces) / patch.force


def friction_needed(rating: Rating) -> float:
    """The least that keeps the load from slipping through with the driver locked.

    In a pair a threaded roller is itself a screw, and spins back in its bearings. Between a screw and a nut that
    cancels, but if their leads differ the rollers can roll round in the one while they slide on the other.
    """
    members, (mate, flank) = rating.model.members, next(iter(rating.flanks.items()))
    if len(rating.flanks) == 1:
        rise, arm = members["roller"].built.rise, _contact_radius(flank)
    else:
        rise = members["nut"].built.rise - members[mate].built.rise
        arm = (members["nut"].built.pitch_diameter + members[mate].built.pitch_diameter) / 2
    # Per radian of slip the load does `rise` of work, and friction acts over the length of the helix.
    return abs(rise) / hypot(arm, rise) / _pressing(flank.aligned)
