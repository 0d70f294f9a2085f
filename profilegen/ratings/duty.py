"""The load cases of a design, from its `[load]`, its `[[duty]]` or its `[motion]`."""

from dataclasses import dataclass

from profilegen.errors import DesignError
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.mechanics.move import MoveCycle
from profilegen.model.model import Model
from profilegen.model.travel import NO_TRAVEL
from profilegen.spec.load_tables import Load
from profilegen.spec.schema import Design


@dataclass(frozen=True)
class LoadCase:
    """One case of a duty cycle: an axial `force`, its `speed`, and its `share` of the time.

    The shares of all cases add up to 1. Either all cases have a speed, or none has.
    """

    force: float
    speed: float | None
    share: float


def load_of(design: Design) -> Load:
    """The design's `[load]` table, or its defaults."""
    return design.load or Load()


def move_of(design: Design) -> MoveCycle | None:
    """The design's `[motion]` with its working force, or None if it has none."""
    if (table := design.motion) is None:
        return None
    working = load_of(design).axial_force or 0.0
    forces = working, working if table.return_force is None else table.return_force
    return MoveCycle(**table.model_dump(exclude={"cycles", "return_force"}), forces=forces)


def load_cases(model: Model) -> list[LoadCase]:
    """The loads that the design must bear: its move's phases, or else its `[[duty]]` tables, or else `[load]` alone."""
    design, load = model.design, load_of(model.design)
    if move := move_of(design):
        return [LoadCase(each.force, _rpm(model, each.mean_feed), each.time / move.cycle_time) for each in move.phases]
    if not design.duty:
        return [LoadCase(load.axial_force, load.speed, 1.0)] if load.axial_force else []
    speeds = [load.speed if case.speed is None else case.speed for case in design.duty]
    if None in speeds and any(speed is not None for speed in speeds):
        key = f"duty.{speeds.index(None)}.speed"
        raise DesignError(key, "other cases have a speed, and this one has none", "Give it one, or give load.speed.")
    given = [case.share for case in design.duty]
    taken = sum(filter(None, given))
    if None in given and taken > 1 - ROUND_OFF:
        key = f"duty.{given.index(None)}.share"
        raise DesignError(key, "the other cases leave no time for this one", "Give every case a share.")
    shares = [share or (1 - taken) / given.count(None) for share in given]
    return [
        LoadCase(case.axial_force, speed, share / sum(shares))
        for case, speed, share in zip(design.duty, speeds, shares, strict=True)
    ]


def _rpm(model: Model, feed: float) -> float:
    """The driver's speed for a feed in mm/s, if nothing slips. It is 0 if turning moves nothing."""
    travel = abs(model.roller_set.travel) if model.roller_set else 0.0
    return 60 * abs(feed) / travel if travel > NO_TRAVEL else 0.0


def greatest_force(design: Design) -> tuple[float, str]:
    """The greatest axial force in the design's loads or move, and the design key that contributes most to it."""
    if move := move_of(design):
        force, working = max(abs(each.force) for each in move.phases), move.forces[0]
        return force, "load.axial_force" if working > force / 2 else "motion.mass"
    return _greatest(design, "axial_force")


def greatest_speed(model: Model) -> tuple[float, str]:
    """The driver's greatest speed in rpm, as given or as the move needs it, and the design key that sets it."""
    named, move = _greatest(model.design, "speed"), move_of(model.design)
    return max(named, (_rpm(model, move.top_feed), "motion.time")) if move else named


def _greatest(design: Design, name: str) -> tuple[float, str]:
    tables = {"load": load_of(design)} | {f"duty.{index}": case for index, case in enumerate(design.duty or ())}
    values = ((abs(getattr(table, name) or 0.0), f"{key}.{name}") for key, table in tables.items())
    return max(values, key=lambda each: each[0])


def working_force(design: Design) -> float:
    """The load at which pressures, stiffness and torque are given. 0 if there is none."""
    return (0.0 if design.motion else load_of(design).axial_force) or greatest_force(design)[0]


def working_speed(model: Model) -> float | None:
    """The speed in rpm for which the drive power is reported, or None if the design gives no speed.

    It is `load.speed`, or else the move's top speed, or else that of the fastest duty case with the working force.
    """
    design = model.design
    if (speed := load_of(design).speed) is not None:
        return speed
    if design.motion:
        return greatest_speed(model)[0]
    speeds = (case.speed for case in design.duty or () if abs(case.axial_force) == working_force(design))
    return max(filter(None, speeds), default=None)


def wanted_life(model: Model, turns_per_cycle: float | None) -> tuple[float, str]:
    """The required life in turns of the driver, and the design key that sets it.

    The life is 0 if the design asks for none.

    `turns_per_cycle` are the true ones of its move, if those are known.
    """
    named, move = (load_of(model.design).life or 0.0, "load.life"), model.design.motion
    if move is None or move.cycles is None:
        return named
    return max(named, (move.cycles * (turns_per_cycle or 2 * _rpm(model, move.distance) / 60), "motion.cycles"))
