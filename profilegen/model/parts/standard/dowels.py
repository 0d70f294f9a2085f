"""Hardened dowel pins of ISO 8734."""

from dataclasses import dataclass

from profilegen.geometry.tolerances import ROUND_OFF

DOWEL_FIT, HOLE_FIT = "m6", "H7"
"""The class of a dowel, and that of a reamed hole that holds it."""

_LENGTHS = (3, 4, 5, *range(6, 33, 2), *range(35, 101, 5))

_RANGES = {
    1: (3, 10),
    1.5: (4, 16),
    2: (5, 20),
    2.5: (6, 24),
    3: (8, 30),
    4: (10, 40),
    5: (12, 50),
    6: (14, 60),
    8: (18, 80),
    10: (22, 100),
}
"""The least and the greatest length of each diameter."""


@dataclass(frozen=True)
class Dowel:
    """A dowel pin, in mm."""

    diameter: float
    length: float

    @property
    def length_tolerance(self) -> float:
        """The ± tolerance in mm on the dowel's length."""
        return 0.25 if self.length <= 10 else 0.5 if self.length <= 50 else 0.75

    @property
    def name(self) -> str:
        return f"Dowel pin ISO 8734, {self.diameter:g} x {self.length:g} mm"


DOWELS = tuple(
    Dowel(diameter, length)
    for diameter, (shortest, longest) in _RANGES.items()
    for length in _LENGTHS
    if shortest <= length <= longest
)
"""Every size, by diameter and then by length."""

DOWEL_DIAMETERS = tuple(_RANGES)


def dowel_of(diameter: float, least_length: float) -> Dowel | None:
    """The shortest standard dowel of this diameter and at least `least_length`, or None if there is none."""
    fitting = (each for each in DOWELS if each.diameter == diameter and each.length >= least_length - ROUND_OFF)
    return next(fitting, None)
