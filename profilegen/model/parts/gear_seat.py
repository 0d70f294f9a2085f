"""The ends of the screw or nut that holds the timing gears, as far as keyed and dowelled gears share them.

Outward from its thread, each end has a gear, a carrier and a retaining ring in a groove.
The two geared layouts mirror each other in the radius: `out` leads from the thread into the holder's material.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import atan2, pi

from profilegen.geometry.gears import Gear
from profilegen.geometry.outline import Loop
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.assembly import Instance
from profilegen.model.finding import Finding
from profilegen.model.making import Make
from profilegen.model.parts.bodies import check_journal_reach
from profilegen.model.parts.features import Cut, Slot, Step
from profilegen.model.parts.fits import rounded_up
from profilegen.model.parts.geared_roller import RollerSizes, roller_sizes
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.processes import running_gap
from profilegen.spec.schema import Gears, Roller


@dataclass(frozen=True, kw_only=True)
class EndStack(RollerSizes):
    """The sizes in mm of the timing gear, the carrier and the roller at each end of a geared machine.

    `fit` is the gap in a seat.

    At a part that turns, `play` is the gap along the axis and `rim_play` that across it.
    """

    out: int
    wall: float
    fit: float
    play: float
    rim_play: float
    carrier: float

    @property
    def to_carrier(self) -> float:
        """The distance from the end of a roller's gear to the carrier."""
        return self.cone + self.play

    @property
    def gear_thickness(self) -> float:
        """The thickness of a timing gear, which reaches past the rollers' cones to the carrier that keeps it in."""
        return self.width + self.cone

    @property
    def to_retainer(self) -> float:
        return self.to_carrier + self.carrier + self.play

    @property
    def shoulder(self) -> float:
        """The axial distance from the face that a timing gear sits on to the thread of the part that holds it."""
        distance = (self.length - self.holder_length) / 2 - self.width - self.fit
        return distance if distance > ROUNDING else 0.0


@dataclass(frozen=True, kw_only=True)
class GearSeat(EndStack, ABC):
    """The seat of a timing gear in the screw or nut that holds it, with the groove for a retaining ring.

    `relief`, `seat` and `groove` are radii.
    `gear_play` is the gear's radial gap in its seat, and `deepest` the radius to which the holder is cut away.
    `lip` is the least length behind a groove.
    """

    relief: float
    seat: float
    groove: float
    groove_width: float
    lip: float
    deepest: float
    gear_play: float

    @property
    @abstractmethod
    def timing_mark(self) -> str:
        """The word by which the assembly instructions call the feature that sets the gears' angle."""

    @property
    @abstractmethod
    def widest_end(self) -> float:
        """The largest radius of a screw's plain end over which its gear still slides."""

    @abstractmethod
    def timing_cuts(self, body: Threaded, angle: float) -> tuple[Cut, ...]:
        """The cuts in the screw or nut, such as keyways or dowel holes, that fix both its gears at this `angle`."""

    @abstractmethod
    def gear(self, name: str, gear: Gear, teeth: Loop, make: Make) -> Part:
        """The part for a ring or sun gear with the outline `teeth`. The key or dowel that locates it lies on +x."""

    @abstractmethod
    def retainer(self, make: Make) -> Part: ...

    def gear_turn(self, gear: Gear, phase: float) -> float:
        """The angle from the first roller to the key or dowel of a gear whose outline has this `phase`."""
        return 0.0

    def loose_timing_parts(self, turn: float) -> list[tuple[Part, list[Instance]]]:
        """The separate parts, such as dowels, that fix the gears' angle, each with its placed copies.

        `turn` is the angle at which the gears stand. By default there are no such parts.
        """
        return []

    def steps(self, rings: int = 1, run_on: float = 0.0) -> tuple[Step, ...]:
        """The turned steps at one end of the screw or nut: the gear's seat, and a groove and lip for each of `rings`.

        The last lip is longer by `run_on`.
        """
        steps = [Step("relief", self.relief, 0.0, self.shoulder)] if self.shoulder else []
        steps.append(
            Step("seat", self.seat, self.shoulder, self.shoulder + self.fit / 2 + self.width + self.to_retainer)
        )
        for ring in range(1, rings + 1):
            lip = steps[-1].end + self.groove_width
            steps.append(Step("groove", self.groove, steps[-1].end, lip))
            steps.append(Step("lip", self.seat, lip, lip + self.lip + (run_on if ring == rings else 0.0)))
        return tuple(steps)


def timing_gear(
    name: str, gears: tuple[Gear, Gear], roller_phase: float, seat: GearSeat, make: Make
) -> tuple[Part, float]:
    """A ring gear or a sun gear as a part, and the angle from the first roller to the gear's key or dowel.

    In the part's own frame, the key or the dowel lies on +x.
    """
    on_roller, gear = gears
    ratio = on_roller.teeth / gear.teeth
    # A ring meets the roller's tooth at `roller_phase` with a space; a sun meets the far side with one.
    phase = roller_phase * ratio if gear.internal else (pi - roller_phase) * ratio + pi / gear.teeth
    turn = seat.gear_turn(gear, phase)
    return seat.gear(name, gear, gear.outline(phase - turn), make), turn


def timing_angle(holder: Part) -> float:
    """The angle on a nut of the keyway or the dowel hole that times its gears, or 0 if it has none."""
    for cut in holder.cuts:
        if cut.name in ("timing hole", "keyway"):
            return cut.angle if isinstance(cut, Slot) else atan2(cut.centre[1], cut.centre[0])
    return 0.0


def end_stack(
    table: Gears,
    threads: Threads,
    holder: ThreadZone,
    gear: Gear,
    wall: float,
    make: Make,
    drawn_in: float,
    round_sizes: bool,
) -> tuple[EndStack, list[Finding]]:
    """The sizes of the gear and the carrier at each end of the screw or nut (`holder`), and any findings on them.

    A split holder's seats move inward by up to `drawn_in`.
    With `round_sizes` the timing gear lies on its shoulder, and every length is one to turn a part to.
    """
    roller, engagement = threads.roller, threads.engagements[holder.name]
    assert isinstance(roller.table, Roller)
    fit = 0.0 if round_sizes else running_gap(holder.clearance, make.clearance)
    # The rollers must bear on the thread before they can touch a carrier.
    running = running_gap(max(roller.clearance, holder.clearance), make.clearance) + 0.05 * wall
    rim_play = running + max(engagement.built.axial_gap if engagement.built else 0, 0)
    play = max(rim_play, running + drawn_in)
    usual = round(play + 2 * wall, 1) - play
    if round_sizes:
        play, usual = rounded_up(play, 0.1), rounded_up(2 * wall, 0.4 * wall)
    carrier = roller.table.journal_length - play if roller.table.journal_length else usual
    check_journal_reach(carrier + play, play + 0.2 * wall)
    on_roller, findings = roller_sizes(table, threads, holder, gear, make, fit, play)
    out = -holder.built.sense
    return EndStack(
        **vars(on_roller), out=out, wall=wall, fit=fit, play=play, rim_play=rim_play, carrier=carrier
    ), findings
