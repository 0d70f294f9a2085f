"""The rotational speed of each part."""

from dataclasses import dataclass
from math import pi

from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.model import Model
from profilegen.ratings.duty import greatest_speed
from profilegen.records import Record


@dataclass(frozen=True, kw_only=True)
class Speed(Record):
    """A part's speed about its own axis in a fixed frame, positive if it turns the same way as the driver.

    `surface` is in mm/s at its pitch circle. The carrier's is that of the rollers' axes.
    """

    rpm: float
    surface: float


def speeds(model: Model, rollers: RollerSet) -> dict[str, Speed] | None:
    """The speed of the screw, nut, rollers and carrier at `load.speed`, or else at the fastest duty."""
    driven = (model.design.load and model.design.load.speed) or greatest_speed(model)[0]
    if not driven:
        return None

    def speed(role: str, diameter: float) -> Speed:
        rpm = driven * rollers.motion.turns(role)
        return Speed(rpm=rpm, surface=pi * diameter * rpm / 60)

    of_zones = {name: speed(zone.role, zone.built.pitch_diameter) for name, zone in model.zones.items()}
    return of_zones | {"carrier": speed("carrier", 2 * model.first_engagement.centre_distance)}
