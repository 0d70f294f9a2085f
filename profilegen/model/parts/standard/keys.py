"""Parallel keys of DIN 6885-1, form A, with their keyways in the shaft.

The sections are from public transcriptions of the standard. The ranges of length and the tolerances are from memory.
"""

from dataclasses import dataclass

from profilegen.geometry.tolerances import ROUND_OFF

KEYWAY_FIT = "P9"
"""The class of a keyway's width. It is the tight one, since a screw's torque reverses."""

THINNEST_SHAFT = 6

# fmt: off
KEY_LENGTHS = (
    6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140, 160, 180,
    200, 220, 250, 280, 320, 360, 400,
)
# fmt: on


@dataclass(frozen=True)
class KeySize:
    """A standard size of parallel key, for shafts up to the diameter `shaft`.

    All sizes are in mm. `depth` is that of the keyway in the shaft.
    """

    shaft: float
    width: float
    height: float
    depth: float
    shortest: float
    longest: float

    @property
    def depth_tolerance(self) -> float:
        """The tolerance in mm by which the keyway may be deeper than nominal."""
        return 0.1 if self.width <= 6 else 0.2 if self.width <= 32 else 0.3

    def longest_within(self, room: float) -> float | None:
        """The longest standard length that is no more than `room`, or None if there is none."""
        fitting = (each for each in KEY_LENGTHS if self.shortest <= each <= min(room + ROUND_OFF, self.longest))
        return max(fitting, default=None)


KEY_SIZES = (
    KeySize(8, 2, 2, 1.2, 6, 20),
    KeySize(10, 3, 3, 1.8, 6, 36),
    KeySize(12, 4, 4, 2.5, 8, 45),
    KeySize(17, 5, 5, 3, 10, 56),
    KeySize(22, 6, 6, 3.5, 14, 70),
    KeySize(30, 8, 7, 4, 18, 90),
    KeySize(38, 10, 8, 5, 22, 110),
    KeySize(44, 12, 8, 5, 28, 140),
    KeySize(50, 14, 9, 5.5, 36, 160),
    KeySize(58, 16, 10, 6, 45, 180),
    KeySize(65, 18, 11, 7, 50, 200),
    KeySize(75, 20, 12, 7.5, 56, 220),
    KeySize(85, 22, 14, 9, 63, 250),
    KeySize(95, 25, 14, 9, 70, 280),
    KeySize(110, 28, 16, 10, 80, 320),
    KeySize(130, 32, 18, 11, 90, 360),
    KeySize(150, 36, 20, 12, 100, 400),
    KeySize(170, 40, 22, 13, 110, 400),
    KeySize(200, 45, 25, 15, 125, 400),
    KeySize(230, 50, 28, 17, 140, 400),
    KeySize(260, 56, 32, 20, 160, 400),
    KeySize(290, 63, 32, 20, 180, 400),
    KeySize(330, 70, 36, 22, 200, 400),
    KeySize(380, 80, 40, 25, 220, 400),
    KeySize(440, 90, 45, 28, 250, 400),
    KeySize(500, 100, 50, 31, 280, 400),
)


@dataclass(frozen=True)
class ParallelKey:
    """A parallel key for a shaft, with two round ends, or one if it is sawn shorter than any standard length."""

    size: KeySize
    length: float

    @property
    def is_cut_down(self) -> bool:
        return self.length < self.size.shortest

    @property
    def straight_length(self) -> float:
        """The length of the key's flat sides, without its round ends, which carry no load."""
        return self.length - self.size.width * (0.5 if self.is_cut_down else 1.0)

    @property
    def name(self) -> str:
        size = self.size
        bought = f"Parallel key DIN 6885-1 A, {size.width:g} x {size.height:g} x {max(self.length, size.shortest):g} mm"
        return f"{bought}, cut down to {self.length:.4g} mm" if self.is_cut_down else bought


def key_for_shaft(diameter: float) -> KeySize | None:
    """The standard's key for a shaft of this diameter, or None if it has none."""
    return next((each for each in KEY_SIZES if THINNEST_SHAFT <= diameter <= each.shaft), None)


def key_of_width(width: float) -> KeySize | None:
    """The standard's key of this width, or None if it has none."""
    return next((each for each in KEY_SIZES if each.width == width), None)
