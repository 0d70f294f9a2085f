"""What a motor must give to make a design's move: torque, speed, power and the inertia that it drives."""

from dataclasses import dataclass, field
from math import copysign, pi, sqrt

from profilegen.mechanics.move import MoveCycle, Phase
from profilegen.model.mass import machine_mass
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.drive import Drive, worst_drive
from profilegen.ratings.duty import move_of
from profilegen.records import Record

_IDLE = 1e-4
"""The share of the allowable load that stands in for no load, since the friction is solved per newton."""


@dataclass(frozen=True, kw_only=True)
class MotorPhase(Record):
    """One phase of the motor's cycle of movement, such as speeding up, which lasts `time` seconds.

    The speed in rpm goes evenly from `start` to `end`.

    The `force` on the load in N, the speeds and the `torque` in N·mm are positive outwards.
    """

    name: str
    time: float
    force: float
    start: float
    end: float
    torque: float

    @property
    def work(self) -> float:
        """The work that the motor does in this phase, in J. It is negative while the motor brakes."""
        return self.torque / 1000 * (self.start + self.end) * pi / 60 * self.time


@dataclass(frozen=True, kw_only=True)
class Motor(Record):
    """The figures by which a motor is chosen, at the part that is turned: N·mm, rpm, W, kg·mm² and seconds.

    `inertia` is `own_inertia`, that of the machine's turning parts, with that of the moved mass. `acceleration` is in
    rad/s². `energy` is what one cycle takes in J, less what braking gives back. If the weight would drive the machine
    back, it `needs_brake`, and `holding_torque` holds it.
    """

    peak_torque: float
    rms_torque: float
    speed: float
    power: float
    inertia: float
    own_inertia: float
    acceleration: float
    holding_torque: float
    needs_brake: bool
    feed_rate: float
    cycle_time: float
    turns_per_cycle: float
    energy: float
    phases: tuple[MotorPhase, ...] = field(repr=False)


def motor(capacity: Capacity) -> Motor | None:
    """The motor's figures, or None if the design has no move, or cannot make it because the load slips."""
    rating = capacity.rating
    if (move := move_of(rating.model.design)) is None:
        return None
    least = rating.preload.idle_force or _IDLE * capacity.allowable
    drives = {each.force: worst_drive(capacity.directions, max(abs(each.force), least)) for each in move.phases}
    nominal = rating.roller_set.travel
    if any(min(_travels(drive, nominal)) <= 0 for drive in drives.values()):
        return None
    own = machine_mass(rating.model).inertia
    # Without a preload, nothing drags under no load.
    dragged = {force: 1.0 if rating.preload.force else abs(force) / max(abs(force), least) for force in drives}
    phases = [_phase(each, drives[each.force], dragged[each.force], nominal, own) for each in move.phases]
    if rating.preload.force:
        # A preload may be lost, so its drag is not trusted to hold the weight.
        holding = move.weight * max(0.0, *(-each.motion.runs[1].torque for each in capacity.directions))
    else:
        holding = worst_drive(capacity.directions, move.weight).back_torque if move.weight else 0.0
    return _summed(move, phases, own + move.mass * (nominal / (2 * pi)) ** 2, own, holding)


def _travels(drive: Drive, nominal: float) -> tuple[float, float]:
    """The axial travel in one turn of the driver while the load is raised, and while it is lowered.

    Each is positive if the load goes the way that it should.
    """
    sign = copysign(1.0, nominal) if nominal else 0.0
    return sign * (drive.travel_raising or 0.0), sign * (drive.travel_lowering or 0.0)


def _phase(phase: Phase, drive: Drive, dragged: float, nominal: float, inertia: float) -> MotorPhase:
    """The motor's speeds and torque in one phase of a move, with the drive's steady torque scaled by `dragged`."""
    is_raised, forward = phase.force * phase.mean_feed >= 0, copysign(1.0, phase.mean_feed)
    start, end = (60 * feed / _travels(drive, nominal)[not is_raised] for feed in (phase.start, phase.end))
    if phase.mean_feed:
        steady = forward * (drive.torque if is_raised else drive.lowering_torque)
    else:
        steady = copysign(drive.back_torque, phase.force)
    # kg·mm² times rad/s² is a thousandth of a N·mm.
    turning = inertia * (end - start) * pi / 30 / phase.time / 1000
    return MotorPhase(
        name=phase.name, time=phase.time, force=phase.force, start=start, end=end, torque=dragged * steady + turning
    )


def _summed(move: MoveCycle, phases: list[MotorPhase], inertia: float, own: float, holding: float) -> Motor:
    return Motor(
        peak_torque=max(abs(each.torque) for each in phases),
        rms_torque=sqrt(sum(each.torque**2 * each.time for each in phases) / move.cycle_time),
        speed=max(abs(each.end) for each in phases),
        power=max(each.torque * speed for each in phases for speed in (each.start, each.end)) * pi / 30_000,
        inertia=inertia,
        own_inertia=own,
        acceleration=max(abs(each.end - each.start) / each.time for each in phases) * pi / 30,
        holding_torque=holding,
        needs_brake=holding > 0,
        feed_rate=move.top_feed,
        cycle_time=move.cycle_time,
        turns_per_cycle=sum(abs(each.start + each.end) / 120 * each.time for each in phases),
        energy=sum(each.work for each in phases),
        phases=tuple(phases),
    )
