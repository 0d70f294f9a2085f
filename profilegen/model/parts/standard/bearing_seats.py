"""The seats of the bearings that hold a screw, by the bearing's bore."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SupportBearing:
    """The `width` of a ball bearing of series 02, such as a 6202, and the radius of its bore's `corner`, in mm."""

    width: float
    corner: float


# fmt: off
SUPPORT_BEARINGS: dict[float, SupportBearing] = {
    bore: SupportBearing(width, corner)
    for bore, width, corner in (
        (4, 5, 0.2), (5, 5, 0.3), (6, 6, 0.3), (8, 8, 0.3), (10, 9, 0.6), (12, 10, 0.6), (15, 11, 0.6), (17, 12, 0.6),
        (20, 14, 1), (25, 15, 1), (30, 16, 1), (35, 17, 1.1), (40, 18, 1.1), (45, 19, 1.1), (50, 20, 1.1),
        (55, 21, 1.5), (60, 22, 1.5), (65, 23, 1.5), (70, 24, 1.5), (75, 25, 1.5), (80, 26, 2), (85, 28, 2),
        (90, 30, 2), (95, 32, 2.1), (100, 34, 2.1), (105, 36, 2.1), (110, 38, 2.1), (120, 40, 2.1),
    )
}
"""The sizes of ISO 15, from memory."""
# fmt: on


@dataclass(frozen=True)
class FixedEnd:
    """The sizes of a screw's end for a fixed bearing.

    They are the lengths of its seat, of its thread with the undercut and of its drive end, and that end's diameter.
    """

    seat: float
    thread: float
    drive: float
    drive_diameter: float


_FOR_BK_UNITS = {
    10: FixedEnd(23, 16, 15, 8),
    12: FixedEnd(25, 14, 15, 10),
    15: FixedEnd(28, 12, 20, 12),
    17: FixedEnd(36, 17, 23, 15),
    20: FixedEnd(38, 15, 25, 17),
    25: FixedEnd(47, 18, 30, 20),
    30: FixedEnd(47, 25, 38, 25),
    35: FixedEnd(55, 28, 45, 30),
    40: FixedEnd(63, 35, 50, 35),
}


def usual_fixed_end(bore: float) -> FixedEnd:
    """The usual sizes of the screw end that is held in a fixed bearing unit of this `bore`.

    Up to 40 mm they are those for THK's BK units.

    No unit is larger, so beyond that they are our own, in the proportions of the largest.
    """
    return _FOR_BK_UNITS.get(round(bore)) or FixedEnd(round(1.6 * bore), 35, round(1.25 * bore), bore - 5)
