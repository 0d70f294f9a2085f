"""The motor's figures in words, the same for the terminal, the report and the datasheet."""

from collections.abc import Iterator

from profilegen.geometry.numerics import to_digits
from profilegen.ratings.motor import Motor


def motor_rows(motor: Motor) -> list[tuple[str, str]]:
    """Each figure by which a motor is chosen, as its label and its value with the unit that catalogues use."""
    brake = f"needed, to hold {amount(motor.holding_torque / 1000)} N m" if motor.needs_brake else "not needed"
    return [
        ("Peak torque", f"{amount(motor.peak_torque / 1000)} N m"),
        ("RMS torque", f"{amount(motor.rms_torque / 1000)} N m"),
        ("Top speed", f"{amount(motor.speed)} rpm, for {amount(motor.feed_rate)} mm/s"),
        ("Peak power", f"{amount(motor.power)} W"),
        ("Inertia to drive", f"{amount(motor.inertia)} kg mm²"),
        ("Brake", brake),
    ]


def motor_lines(motor: Motor) -> Iterator[str]:
    cycle = amount(motor.cycle_time)
    yield f"Motor, for a cycle of {cycle} s, without its rotor's inertia or the drag of bearings and guides"
    yield from (f"  {label}: {value}" for label, value in motor_rows(motor))


def amount(value: float) -> str:
    """A number as text, rounded to three significant digits."""
    return f"{to_digits(value, 3):,.12g}"
