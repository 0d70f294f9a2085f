"""Basic profiles of the standard threads, at any diameter and pitch."""

from dataclasses import dataclass
from math import sqrt
from typing import Literal

from profilegen.geometry.shapes import Dimensions
from profilegen.geometry.tolerances import ROUND_OFF, WHOLE_NUMBER

Family = Literal["trapezoidal", "metric", "unified", "acme", "stub acme", "buttress", "round"]

INCH = 25.4
_METRIC_HEIGHT = sqrt(3) / 2
_LETTERS = {"trapezoidal": "Tr", "metric": "M", "buttress": "S", "round": "Rd"}


@dataclass(frozen=True)
class Standard:
    """A standard thread, as its designation gives it. `starts` is negative for a left-hand thread.

    It is `interpreted` if the designation was not in a standard's own form, so that the reading should be stated.
    """

    family: Family
    diameter: float
    pitch: float
    starts: int
    tolerance_class: str = ""
    states_hand: bool = False
    states_lead: bool = False
    interpreted: bool = False

    @property
    def lead(self) -> float:
        return abs(self.starts) * self.pitch

    @property
    def designation(self) -> str:
        """The thread's designation, in a form that has only one reading."""
        hand = " LH" if self.starts < 0 else ""
        if self.family in _LETTERS:
            return f"{_LETTERS[self.family]}{self.diameter:g}x{self.lead:g}(P{self.pitch:g}){hand}"
        diameter, pitch, lead = (f"{size / INCH:.6g}" for size in (self.diameter, self.pitch, self.lead))
        return f"{diameter}-{pitch}P-{lead}L-{'UN' if self.family == 'unified' else self.family.upper()}{hand}"

    @property
    def is_din_20400(self) -> bool:
        """Whether this is a DIN 20400 round thread, told by a pitch that gives no whole number of turns per inch."""
        per_inch = INCH / self.pitch
        return self.family == "round" and abs(per_inch / max(round(per_inch), 1) - 1) > WHOLE_NUMBER

    @property
    def is_centralizing(self) -> bool:
        return self.family in ("acme", "stub acme") and self.tolerance_class.endswith("c")

    @property
    def crest_clearance(self) -> float:
        """The radial room between the screw's root and the nut's crest."""
        pitch = self.pitch
        match self.family:
            case "trapezoidal":
                return 0.15 if pitch < 2 else 0.25 if pitch < 6 else 0.5 if pitch < 14 else 1.0
            case "metric" | "unified":
                return _METRIC_HEIGHT / 12 * pitch
            case "acme" | "stub acme":
                return INCH * (0.010 if pitch > INCH / 10 - ROUND_OFF else 0.005)
            case "buttress":
                return 0.11777 * pitch
            case "round":
                return 0.05 * pitch

    def dimensions(self, internal: bool) -> Dimensions:
        # In pitches: the screw's addendum, and the depth at which the nut's crest lies.
        addendum, engaged, angles = {
            "trapezoidal": (0.25, 0.5, (15.0, 15.0)),
            "metric": (3 / 8 * _METRIC_HEIGHT, 5 / 8 * _METRIC_HEIGHT, (30.0, 30.0)),
            "acme": (0.25, 0.5, (14.5, 14.5)),
            "stub acme": (0.15, 0.3, (14.5, 14.5)),
            "buttress": (0.375, 0.75, (3.0, 30.0)),
            "round": (0.25, 0.45, (15.0, 15.0)),
        }["metric" if self.family == "unified" else self.family]
        major, minor = self.diameter, self.diameter - 2 * engaged * self.pitch
        if not internal:
            minor -= 2 * self.crest_clearance
        elif self.family not in ("metric", "unified", "buttress"):
            major += 2 * self.crest_clearance
        # DIN 513 leaves its axial play on the nut.
        play = 0.1 * sqrt(self.pitch) if internal and self.family == "buttress" else 0.0
        return Dimensions(
            pitch=self.pitch,
            starts=self.starts,
            internal=internal,
            pitch_diameter=self.diameter - 2 * addendum * self.pitch,
            major_diameter=major,
            minor_diameter=minor,
            flank_angles=(angles[1], angles[0]) if internal else angles,
            tooth_thickness=self.pitch / 2 - play,
            round_crest=self.family == "round",
            round_root=self.family == "round" or (self.family == "buttress" and not internal),
        )


# fmt: off
COARSE_METRIC_PITCH = {
    1: 0.25, 1.1: 0.25, 1.2: 0.25, 1.4: 0.3, 1.6: 0.35, 1.8: 0.35, 2: 0.4, 2.2: 0.45, 2.5: 0.45, 3: 0.5,
    3.5: 0.6, 4: 0.7, 4.5: 0.75, 5: 0.8, 6: 1, 7: 1, 8: 1.25, 9: 1.25, 10: 1.5, 11: 1.5, 12: 1.75, 14: 2,
    16: 2, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5, 33: 3.5, 36: 4, 39: 4, 42: 4.5, 45: 4.5,
    48: 5, 52: 5, 56: 5.5, 60: 5.5, 64: 6, 68: 6,
}
"""The coarse pitches of ISO 261, by nominal diameter."""
# fmt: on
