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
    """The turns of each part about its own axis, and the rollers' axial travel in mm, per turn of the driver."""

    screw: float
    nut: float
    carrier: float
    roller: float
    roller_against_screw: float
    roller_against_nut: float

    def turns(self, role: str) -> float:
        """The turns of the screw, the nut, the carrier or a roller in one turn of the driver."""
        return float(getattr(self, role))

    def advance(self, role: str | None) -> float:
        """The rollers' axial travel along the screw or the nut in one turn of the driver; 0 for any other `role`."""
        return {"screw": self.roller_against_screw, "nut": self.roller_against_nut}.get(role or "", 0.0)


def rolling(on_screw: tuple[Thread, Thread] | None, in_nut: tuple[Thread, Thread] | None, driver: Driver) -> Motion:
    """The motion of screw, nut, carrier and rollers in one turn of `driver`, with the other of screw and nut held.

    `on_screw` and `in_nut` are each a mate's thread and the rollers' thread that runs on it. In a pair the carrier
    counts as the other main part, so the rollers' axes stand still unless it drives.
    """
    screw_turns, nut_turns, carrier = (float(driver == name) for name in ("screw", "nut", "carrier"))
    if on_screw and in_nut:
        screw_ratio, nut_ratio = (mate.pitch_diameter / roller.pitch_diameter for mate, roller in (on_screw, in_nut))
        carrier = (screw_turns * screw_ratio + nut_turns * nut_ratio) / (screw_ratio + nut_ratio)

    def meshing(threads: tuple[Thread, Thread] | None, turns: float) -> tuple[float, float]:
        """The roller's turns relative to the carrier, and its axial travel along a screw or nut making `turns`."""
        if threads is None:
            return 0.0, 0.0
        mate, roller = threads
        spin = -mate.sense * (turns - carrier) * mate.pitch_diameter / roller.pitch_diameter
        return spin, mate.pitch * (mate.starts * (carrier - turns) + roller.starts * spin)

    (screw_spin, along_screw), (nut_spin, along_nut) = meshing(on_screw, screw_turns), meshing(in_nut, nut_turns)
    spin = screw_spin if on_screw else nut_spin
    return Motion(screw_turns, nut_turns, carrier, carrier + spin, along_screw, along_nut)


def centre_distance(mate: Thread, roller: Thread) -> float:
    return (mate.pitch_diameter + mate.sense * roller.pitch_diameter) / 2


def stationary_roller_diameter(screw_diameter: float, roller_starts: int, starts: int, in_nut: bool) -> float | None:
    """The pitch diameter at which a roller does not travel axially in its nut (`in_nut`) or on its screw.

    `starts` is the number of starts of that nut or screw.

    None if there is no such diameter.
    """
    divisor = starts - 2 * roller_starts if in_nut else -starts
    return screw_diameter * roller_starts / divisor if roller_starts * divisor > 0 else None


def most_that_fit(centre_distance: float, spacing: float) -> int:
    """How many rollers fit on a circle of radius `centre_distance`, with their axes at least `spacing` apart."""
    return 1 if spacing > 2 * centre_distance else floor(pi / asin(spacing / (2 * centre_distance)))


def largest_count(room_for: int, places: int) -> int:
    """The most rollers, up to `room_for`, that can be evenly spaced over `places` allowed positions.

    If `places` is 0, a roller may stand anywhere.
    """
    return max(count for count in range(1, room_for + 1) if places % count == 0)
