"""How screw, rollers, carrier and nut move when they roll on their pitch circles without slip.

Angles are in turns, counter-clockwise seen from +z. Starts are signed.
"""

from dataclasses import dataclass
from math import asin, floor, pi
from typing import Literal

from profilegen.geometry.thread import Thread

Driver = Literal["screw", "nut", "carrier"]


@dataclass(frozen=True)
class Motion:
    """Turns about each part's own axis, and moves along z in mm."""

    screw: float
    nut: float
    carrier: float
    roller: float
    roller_against_screw: float
    roller_against_nut: float


def rolling(screw: Thread | None, roller: Thread, nut: Thread | None, driver: Driver) -> Motion:
    """One turn of the driver, with the other main part held.

    In a pair the carrier counts as the other main part, so the rollers' axes stand still
    unless it drives.
    """
    screw_turns, nut_turns, carrier = (float(driver == name) for name in ("screw", "nut", "carrier"))
    if screw and nut:
        rolled = screw_turns * screw.pitch_diameter + nut_turns * nut.pitch_diameter
        carrier = rolled / (screw.pitch_diameter + nut.pitch_diameter)

    def meshing(mate: Thread | None, turns: float) -> tuple[float, float]:
        """The roller's spin in the carrier, and its advance along this mate."""
        if mate is None:
            return 0.0, 0.0
        spin = -mate.sense * (turns - carrier) * mate.pitch_diameter / roller.pitch_diameter
        return spin, mate.pitch * (mate.starts * (carrier - turns) + roller.starts * spin)

    (screw_spin, on_screw), (nut_spin, on_nut) = meshing(screw, screw_turns), meshing(nut, nut_turns)
    return Motion(screw_turns, nut_turns, carrier, carrier + (screw_spin if screw else nut_spin), on_screw, on_nut)


def centre_distance(mate: Thread, roller: Thread) -> float:
    return (mate.pitch_diameter + mate.sense * roller.pitch_diameter) / 2


def stationary_roller_diameter(screw_diameter: float, roller_starts: int, starts: int, in_nut: bool) -> float | None:
    """The roller that keeps its place in a nut, or on a screw, of `starts`; None if there is none."""
    divisor = starts - 2 * roller_starts if in_nut else -starts
    return screw_diameter * roller_starts / divisor if roller_starts * divisor > 0 else None


def most_that_fit(centre_distance: float, spacing: float) -> int:
    """How many axes fit on a circle at least `spacing` apart."""
    return 1 if spacing > 2 * centre_distance else floor(pi / asin(spacing / (2 * centre_distance)))


def largest_count(room_for: int, places: int) -> int:
    """The most rollers that can be evenly spaced over `places` allowed positions (0: anywhere)."""
    return max(count for count in range(1, room_for + 1) if places % count == 0)
