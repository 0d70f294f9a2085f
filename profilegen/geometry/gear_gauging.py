"""The sizes by which a spur gear's tooth thickness is measured: the span over some teeth, and the size at two pins."""

from math import cos, hypot, pi, tan

from profilegen.geometry.gears import Gear, angle_of_involute


def span(gear: Gear, teeth: int) -> float:
    """The base tangent length of an external gear: what a disc micrometer reads over this number of `teeth`."""
    return 2 * gear.base_radius * ((teeth - 1) * pi / gear.teeth + float(gear.lobe_angle(gear.base_radius)))


def span_contact(gear: Gear, teeth: int) -> float:
    """The radius at which a disc micrometer touches a gear's flanks when it measures the span over `teeth`."""
    return hypot(gear.base_radius, span(gear, teeth) / 2)


def pin_centre(gear: Gear, pin: float) -> float | None:
    """The distance from a gear's axis to the centre of a gauge pin of this diameter in a tooth space.

    It is None if the pin cannot rest on the involute flanks.
    """
    angle = _pin_angle(gear, pin)
    return None if angle is None else gear.base_radius / cos(angle)


def pin_contact(gear: Gear, pin: float) -> float | None:
    """The radius at which a gauge pin of diameter `pin` touches a gear's flanks, or None if off their involutes."""
    if (angle := _pin_angle(gear, pin)) is None or (roll := gear.base_radius * tan(angle) - gear.sense * pin / 2) < 0:
        return None
    return hypot(gear.base_radius, roll)


def size_at_pins(gear: Gear, pin: float) -> float | None:
    """A gear's measurement over two gauge pins of this diameter or, for a ring gear, between them.

    The pins lie in the tooth spaces that are most nearly opposite. It is None if they cannot rest there.
    """
    if (centre := pin_centre(gear, pin)) is None:
        return None
    return 2 * centre * cos(gear.teeth % 2 * pi / (2 * gear.teeth)) + gear.sense * pin


def _pin_angle(gear: Gear, pin: float) -> float | None:
    """The pressure angle in radians at the centre of a measuring pin that rests between two gear teeth.

    `pin` is its diameter. The result is None if its centre would not lie outside the base circle.
    """
    lobe, half_pin = float(gear.lobe_angle(gear.base_radius)), pin / (2 * gear.base_radius)
    rolled = lobe - half_pin if gear.internal else lobe + half_pin - pi / gear.teeth
    return angle_of_involute(rolled) if rolled > 0 else None
