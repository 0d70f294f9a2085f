"""The findings on a job that is too fast, too long or too far for a design."""

from collections.abc import Iterator
from math import ceil, floor

from profilegen.geometry.numerics import rounded_down
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.finding import Finding, finding
from profilegen.model.model import Model
from profilegen.model.travel import stroke
from profilegen.ratings.duty import greatest_force, greatest_speed, wanted_life
from profilegen.ratings.life import Life, has_life
from profilegen.ratings.motor import Motor
from profilegen.ratings.shafts import (
    MOST_ACCELERATION,
    SAFE_SPEED,
    SPEED_TIMES_DIAMETER,
    speed_limit,
    whirling_limit,
)


def job_findings(model: Model, life: Life | None, motor: Motor | None) -> Iterator[Finding]:
    yield from _speed_findings(model, motor)
    yield from _life_findings(model, life, motor)
    yield from _distance_findings(model)


def top_speed(model: Model, motor: Motor | None) -> tuple[float, str]:
    """The driver's greatest speed in rpm, and the design key that sets it.

    The speed for a move includes what the motor adds to make up for any slip.
    """
    return max(greatest_speed(model), (motor.speed if motor else -1.0, "motion.time"))


def _speed_findings(model: Model, motor: Motor | None) -> Iterator[Finding]:
    (speed, key), part = top_speed(model, motor), "screw" if model.first("screw") else "drive_shaft"
    if (limit := whirling_limit(model)) and speed > limit:
        what = part.replace("_", " ")
        message = (
            f"{speed:g} rpm is over {SAFE_SPEED:.0%} of the {what}'s critical speed, {limit / SAFE_SPEED:,.0f} rpm."
        )
        advice = f"Use a thicker {what}, a shorter load.span or a stiffer load.mounting."
        yield finding("critical_speed", message, advice, key, part)
    if (limit := speed_limit(model)) and speed > limit:
        mate = model.first_engagement.mate
        message = (
            f"{speed:g} rpm times the {mate.name}'s diameter is {speed * mate.built.pitch_diameter:,.0f} rpm mm. "
            f"Makers of roller screws allow {SPEED_TIMES_DIAMETER:,}."
        )
        keep = f"Raise {key} until it is" if key == "motion.time" else f"Keep {key}"
        advice = f"{keep} within {floor(limit):,} rpm. A longer lead gives the same feed at a lower speed."
        yield finding("overspeed", message, advice, key, mate.part)
    if motor and motor.acceleration > MOST_ACCELERATION:
        message = (
            f"The move speeds up at {motor.acceleration:,.0f} rad/s². "
            f"Makers of roller screws allow {MOST_ACCELERATION:,}, since the rollers may skid."
        )
        advice = "Raise motion.time or motion.ramp, or use a longer lead."
        yield finding("overspeed", message, advice, "motion.time", model.roller.part)


def _life_findings(model: Model, life: Life | None, motor: Motor | None) -> Iterator[Finding]:
    wanted, key = wanted_life(model, motor.turns_per_cycle if motor else None)
    if not wanted or not greatest_force(model.design)[0]:
        return
    per, unit = (wanted / cycles, "cycles") if (cycles := _cycles(model, key)) else (1.0, "turns")
    if life is None and has_life(model):
        message = f"A life of {wanted / per:,.0f} {unit} is asked for, but none is estimated while no load is rated."
        yield finding("short_life", message, "Mend the other findings first.", key)
    elif life is None:
        message = f"A life of {wanted / per:,.0f} {unit} is asked for, but one is estimated only for hardened steel."
        advice = f"Make every thread of hardened steel, or leave {key} out and find the life by a test."
        yield finding("short_life", message, advice, key)
    elif life.revolutions and life.revolutions < wanted:
        lasts = rounded_down(life.revolutions / per, 2)
        message = f"The estimated life is {lasts:,.0f} {unit}, and {wanted / per:,.0f} are asked for."
        advice = "Use a larger machine or a lighter load: a fifth less load doubles the life."
        yield finding("short_life", message, advice, key)


def _cycles(model: Model, key: str) -> float | None:
    return model.design.motion.cycles if model.design.motion and key == "motion.cycles" else None


def _distance_findings(model: Model) -> Iterator[Finding]:
    move, found = model.design.motion, stroke(model)
    if move and model.travelled and found and found < move.distance - ROUNDING:
        mate = model.travelled.mate
        yield finding(
            "short_stroke",
            f"The move is {move.distance:g} mm long, and the stroke only {found:.4g} mm.",
            f"Lengthen the {mate.name}, or give the stroke in place of its length.",
            "stroke" if model.design.stroke else mate.key("length"),
            mate.part,
            {mate.key("length"): None, "stroke": ceil(move.distance)},
        )
