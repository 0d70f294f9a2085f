"""How a design really moves under load: its rollers, and its carriers, turn at whatever speeds put them in balance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

import numpy as np
from scipy.optimize import brentq

from profilegen.geometry.numerics import Array
from profilegen.mechanics.friction import FRICTION_FOUND, MOST_FRICTION, FrictionDrive, SlidingPatch
from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.materials import usual_friction
from profilegen.mechanics.strips import ContactPatch
from profilegen.model.model import Model
from profilegen.model.threads.zone import Engagement
from profilegen.model.travel import NO_TRAVEL
from profilegen.ratings.flanks import side_of

_NO_FRICTION = 1e-9
"""What stands in for a friction of 0, at which nothing would set the rollers' speed."""

_LEAST_LIFT = 1e-6
"""The least lift in mm a turn that counts. Just above the friction that holds a load, the lift is rounding noise."""


def friction(model: Model, mate: str) -> float:
    """The coefficient of friction between the rollers and the screw or nut named `mate`.

    It is the design's, or else the usual one for their materials.
    """
    load = model.design.load
    if load and load.friction is not None:
        return load.friction
    return usual_friction(*(zone.material for zone in model.engagements[mate].zones))


@dataclass(frozen=True)
class DriverTurn:
    """The machine's motion and torque during one turn of its driven part under load.

    Its `speeds` are in balance unless the load `runs_away`. `sense` is that of the driver.
    """

    drive: FrictionDrive
    speeds: Array
    sense: int
    runs_away: bool

    @property
    def lift(self) -> float:
        """The axial distance by which the load is raised in one turn of the driver."""
        return float(self.drive.lift @ self.speeds)

    @property
    def sideways(self) -> float:
        """The size of the force on a roller square to both its axis and the line of centres, per newton of thrust."""
        return abs(sum(patch.sideways(self.speeds) for patch in self.drive.patches))

    @cached_property
    def torque(self) -> float:
        """The torque on the driver in its own sense, per newton of thrust. It is negative if the load drives."""
        return self.sense * float(self.drive.work(self.speeds)[0]) / (2 * pi)


class TrueMotion:
    """The speeds, slip and torque of a machine that raises and lowers its load, with friction at the contacts.

    `loads` is the axial force on each engagement's flanks over the thrust, and `seat_arm` the drag of a roller's
    seats over its thrust and their friction. With `geared` false, any gears are taken away.
    """

    def __init__(
        self,
        model: Model,
        flanks: Mapping[str, LoadedFlank],
        patches: Mapping[str, ContactPatch],
        loads: Mapping[str, float],
        seat_arm: float = 0.0,
        geared: bool = True,
    ) -> None:
        assert model.roller_set is not None
        self._model, self._nominal = model, model.roller_set.travel
        self._turns = turns = _turns_at_each_speed(model, geared and model.assembly.gears is not None)
        sliding, advances = [], {}
        upward = 1 if next(iter(flanks.values())).side == "upper" else -1
        for name, flank in flanks.items():
            # The flanks' own frame is turned over where the roller's lower flank bears.
            own = turns * (-upward if side_of(model, model.engagements[name]) else upward)
            advances[name] = _advance(model.engagements[name], own)
            places, normals, forces = flank.spread(patches[name])
            mate_turns = own[0 if model.zones[name].role == "screw" else 1]
            slips = flank.touches[0].pair.slips(places, normals, mate_turns, own[2], advances[name])
            forces = forces / (forces @ normals[:, 2])
            sliding.append(SlidingPatch(normals, forces, slips, friction(model, name) or _NO_FRICTION, loads[name]))
        lift = -sum((advances[each.name] for each in model.sides), np.zeros(turns.shape[1]))
        lift = np.where(np.abs(lift) > NO_TRAVEL, lift, 0.0)
        self._drive = FrictionDrive(tuple(sliding), lift, turns[2], sliding[0].friction * seat_arm)
        self._raising = -1 if upward * self._nominal < -NO_TRAVEL else 1

    @cached_property
    def runs(self) -> tuple[DriverTurn, DriverTurn]:
        """The motion and torque in one turn of the driver each way: to raise the load, and to lower it."""
        runaway = self._drive.runaway()
        return self._run(self._drive, self._raising, runaway), self._run(self._drive, -self._raising, runaway)

    @property
    def travels(self) -> tuple[float, float] | tuple[None, None]:
        """The axial travel per turn of the driver while the load is raised, and while it is lowered.

        Both have the sign of the nominal travel. Both are None if the load runs away.
        """
        raising, lowering = self.runs
        if raising.runs_away:
            return None, None
        sign = -1 if self._nominal < -NO_TRAVEL else 1
        return sign * raising.lift, -sign * lowering.lift

    @property
    def friction_to_hold(self) -> float:
        """The least coefficient of friction at which the rollers hold the load with the driver locked."""
        return self._drive.friction_to_hold()

    @cached_property
    def friction_to_raise(self) -> float:
        """The least coefficient of friction at which the drive can raise the load.

        With less, the load sinks even while it is driven up.
        """

        def lift(friction: float) -> float:
            return self._run(self._drive.with_friction(friction), self._raising, None).lift - _LEAST_LIFT

        if not (least := self.friction_to_hold) or lift(least) > 0:
            return least
        most = next((each for each in (2 * least, MOST_FRICTION) if lift(each) > 0), None)
        return float(brentq(lift, least, most, xtol=FRICTION_FOUND)) if most else MOST_FRICTION

    @property
    def has_thrust_seats(self) -> bool:
        """Whether the rollers take their thrust on plain seats, whose drag may stall them."""
        return self._model.held is None and self._drive.drag > 0

    def grip_and_drag(self) -> tuple[float, float]:
        """The friction torque that tries to spin a stalled roller, and the torque that holds that roller back.

        Both are per newton of thrust, in the worse sense. The roller is held back by its seats and by its own helix.
        """

        def torques(sense: int) -> tuple[float, float]:
            forward, standing = self._forward(sense), np.array([sense, 0.0])
            grip = -forward * sum(float(patch.work(standing)[1]) for patch in self._drive.patches)
            return grip / (2 * pi), self._drive.drag + forward * float(self._drive.lift[1]) / (2 * pi)

        return max(map(torques, (1, -1)), key=lambda each: each[1] - each[0])

    def gear_torque(self, ungeared: "TrueMotion") -> float:
        """The torque that the gears put on a roller per newton of thrust. `ungeared` is this motion without them."""
        unbalanced = (ungeared._drive.work(np.append(each.speeds, 0.0))[-1] for each in self.runs)
        return float(max(map(abs, unbalanced))) / (2 * pi)

    def _forward(self, sense: int) -> float:
        """The sign of a roller's spin relative to the carrier in ideal rolling, with the driver turning in `sense`."""
        assert self._model.roller_set is not None
        motion = self._model.roller_set.motion
        return sense * float(np.sign(motion.roller - motion.carrier))

    def _run(self, drive: FrictionDrive, sense: int, runaway: Array | None) -> DriverTurn:
        drive = replace(drive, dragged=self._forward(sense))
        return DriverTurn(drive, drive.speeds(sense) if runaway is None else runaway, sense, runaway is not None)


def _turns_at_each_speed(model: Model, geared: bool) -> Array:
    """The matrix of turns of screw, nut and roller relative to the carrier (rows), per independent motion (columns).

    The speeds are the driver's; the carrier's, if it is free; and the roller's own, unless gears set it. At the first
    two, the rollers roll on the part that holds them.
    """
    assert model.roller_set is not None
    driver, spin = model.roller_set.driver, (0.0, 0.0, 1.0)
    screw, nut = (float(driver == role) - (driver == "carrier") for role in ("screw", "nut"))
    if model.held is None:
        return np.array([(screw, nut, 0.0), spin]).T
    holder, roller = (zone.built for zone in model.held.zones)
    ratio = -holder.sense * holder.pitch_diameter / roller.pitch_diameter
    rolled = [(screw, nut, ratio * (nut if holder.internal else screw)), (-1.0, -1.0, -ratio)]
    return np.array(rolled if geared else [*rolled, spin]).T


def _advance(engagement: Engagement, turns: Array) -> Array:
    """The axial distance that a roller moves along the screw or nut when the parts make these `turns`.

    `turns` has rows for the screw, the nut and the roller, and a column for each independent motion. The result has one
    distance for each column, such that the flanks stay in touch.
    """
    mate, roller = (zone.built for zone in engagement.zones)
    advance: Array = 2 * pi * (roller.rise * turns[2] - mate.rise * turns[int(mate.internal)])
    return advance
