"""Outside metric threads that fasten a part, with their undercuts of DIN 76-1, form A."""

from dataclasses import dataclass

from profilegen.geometry.standards import Standard

UNDERCUTS = {
    0.5: (0.8, 1.75),
    0.7: (1.1, 2.45),
    0.75: (1.2, 2.6),
    0.8: (1.3, 2.8),
    1: (1.6, 3.5),
    1.25: (2, 4.4),
    1.5: (2.3, 5.2),
    1.75: (2.6, 6.1),
    2: (3, 7),
    2.5: (3.6, 8.7),
    3: (4.4, 10.5),
    3.5: (5, 12),
}
"""The depth on the diameter and the width, by pitch, from public transcriptions. That for 0.75 is from memory."""


@dataclass(frozen=True)
class FasteningThread:
    """A single-start metric fastening thread, with a pitch for which `UNDERCUTS` lists a relief groove."""

    diameter: float
    pitch: float
    left_hand: bool = False
    tolerance_class: str = "6g"

    @property
    def designation(self) -> str:
        return f"M{self.diameter:g}x{self.pitch:g}-{self.tolerance_class}{'-LH' if self.left_hand else ''}"

    @property
    def minor_diameter(self) -> float:
        """The minor diameter of the nut that fits this thread."""
        return Standard("metric", self.diameter, self.pitch, 1).dimensions(internal=True).minor_diameter

    @property
    def undercut_diameter(self) -> float:
        return self.diameter - UNDERCUTS[self.pitch][0]

    @property
    def undercut_width(self) -> float:
        return UNDERCUTS[self.pitch][1]
