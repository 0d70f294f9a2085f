"""The choice of a lead that is long enough for the job's speed."""

from math import inf, pi

from profilegen.model.layouts.sizes.family import Sketch
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.ratings.shafts import MOST_ACCELERATION, SAFE_SPEED, SPEED_TIMES_DIAMETER

MOTOR_SPEED = 3000
"""The speed in rpm up to which usual motors turn."""

_UNSURE = 1.08
"""The factor by which a screw may whirl later than is guessed."""


def is_fast_enough(sketch: Sketch, wanted: Requirement, motor_speed: float = inf) -> bool:
    """Whether a trial machine can move as required within its limits of speed, whirling and acceleration.

    It must also need no more than `motor_speed`, in rpm.
    """
    acceleration = 2 * pi * move.acceleration / sketch.travel if (move := wanted.move) else 0.0
    if not (speed := wanted.top_speed(sketch.travel)):
        return True
    critical = sketch.family.shaft(sketch, wanted).critical_speed() if sketch.family.screw_turns else None
    return (
        speed <= min(SPEED_TIMES_DIAMETER / sketch.screw_diameter, _UNSURE * SAFE_SPEED * (critical or inf))
        and 60 * wanted.top_feed / sketch.travel <= motor_speed
        and acceleration <= MOST_ACCELERATION
    )


def with_lead_for(sketch: Sketch, wanted: Requirement, motor_speed: float) -> Sketch | None:
    """The trial machine if it is fast enough, or else with the next longer lead that is. None if there is none."""
    if is_fast_enough(sketch, wanted, motor_speed):
        return sketch
    others = [] if wanted.lead or not wanted.top_feed else sketch.family.other_leads(sketch, wanted)
    return next((each for each in others if is_fast_enough(each, wanted, motor_speed)), None)
