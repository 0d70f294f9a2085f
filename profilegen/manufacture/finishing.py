"""The tolerances and the finish of all but a part's thread, where its model names none."""

from dataclasses import dataclass
from math import ceil, degrees

from profilegen.geometry.iso_fits import standard_tolerance
from profilegen.geometry.tolerances import NEGLIGIBLE

_USUAL_GRADES = {
    "journal": 6,
    "end": 6,
    "stub": 6,
    "seat": 7,
    "bearing seat": 7,
    "pin hole": 7,
    "pin bore": 7,
    "lip": 8,
    "journal hole": 8,
    "dowel hole": 9,
    "pocket": 9,
    "tips": 9,
    "keyway": 9,
    "key": 9,
    "groove": 11,
    "relief": 11,
    "neck": 11,
    "rim": 11,
    "bore": 11,
}
"""The grades of the features on which another part sits, or past which it runs closely."""

_LOCATING = 7
"""The coarsest grade of a diameter that centres something, and so must run true."""

GENERAL_ROUGHNESS = 3.2
BEARING_FLOAT = 0.1
"""How much further from its shoulder than drawn the circlip of a bearing may lie."""

LOOSE_POSITION = 0.05
"""The zone of a pattern of fitted holes about a rim that runs clear."""

_LEAST_PLAY = 0.02
_CLEARANCE_HOLE = 0.2

_CENTRE_HOLES = ((0.5, 1.06), (1, 2.12), (1.6, 3.35), (2, 4.25), (2.5, 5.3), (3.15, 6.7), (4, 8.5), (6.3, 13.2))
"""The diameters of the pilot and of the cone's mouth in ISO 6411's centre holes of type A."""


def centre_hole(diameter: float, free: float) -> tuple[float, float] | None:
    """The pilot and countersink diameters of the centre hole for a shaft's end of this diameter, if one fits.

    It stays within the diameter that slots leave `free`.
    """
    widest = min(max(0.28 * diameter, min(0.45 * diameter, _CENTRE_HOLES[1][1])), 0.9 * free)
    return max((each for each in _CENTRE_HOLES if each[1] <= widest), default=None)


def corner_radius(thinnest: float) -> float:
    """The largest radius allowed in an inside corner, which is also the least chamfer on a mating edge.

    All parts of a machine have the same, which goes by the diameter of its `thinnest` thread.
    """
    return 0.2 if thinnest >= 8 else 0.1


def straightness(diameter: float, length: float) -> float:
    """The run-out allowed at a shaft's middle, in mm: one IT7 tolerance for each ten diameters of its length.

    A shorter shaft is still allowed one IT7.
    """
    return _rounded_up(standard_tolerance(diameter, 7) * max(length / diameter / 10, 1.0), 0.005)


def _rounded_up(value: float, step: float) -> float:
    return round(step * ceil(value / step - NEGLIGIBLE), 6)


def grade_of(fit: str) -> int | None:
    return int(digits) if (digits := "".join(filter(str.isdigit, fit))) else None


@dataclass(frozen=True)
class Finishing:
    """The default tolerances and surface finish for the unthreaded features of one part.

    `diameter` is the ± tolerance of its process: on a printed part, of every size.
    """

    machined: bool
    hardened: bool
    diameter: float

    def fit(self, name: str, given: str, outside: bool) -> str:
        """The ISO 286 class of a feature: the `given` one, or else the usual one for its name; "" if it has none.

        The usual one is h or H, which adds nothing to the solid, so parts assemble.
        """
        if not self.machined:
            return ""
        return given or (f"{'h' if outside else 'H'}{_USUAL_GRADES[name]}" if name in _USUAL_GRADES else "")

    @property
    def placing(self) -> float | None:
        """The ± tolerance in mm of a length that locates another part, or None if this part is not machined."""
        return max(_rounded_up(2 * self.diameter, 0.01), _LEAST_PLAY) if self.machined else None

    def timing(self, radius: float) -> float:
        """The ± tolerance in degrees on the angular position of a timing gear's tooth or key at this radius.

        Along its circle, that is the tolerance `diameter`.
        """
        return _rounded_up(degrees(self.diameter / radius), 0.01)

    def locates(self, fit: str) -> bool:
        return (grade_of(fit) or _LOCATING + 1) <= _LOCATING

    def run_out(self, diameter: float) -> float:
        """The run-out tolerance in mm of a locating diameter, or of a face at its rim.

        It is IT6, but no less than the process can hold.
        """
        return _rounded_up(max(standard_tolerance(diameter, 6), self.diameter), 0.001)

    def position(self, circle: float, fit: str) -> float | None:
        """The diameter of the zone in which a hole's axis must lie, on a pitch circle of this diameter."""
        if not self.machined:
            return None
        grade = grade_of(fit) or 99
        if grade > 9:
            return _CLEARANCE_HOLE
        return _rounded_up(standard_tolerance(circle, 6 if grade < 9 else 9), 0.005)

    def roughness(self, fit: str = "") -> float:
        """The most Ra in µm of a fitted surface or, with no fit, of a locating face."""
        return 0.4 if self.hardened and (grade_of(fit) or 99) <= 6 else 0.8 if self.hardened else 1.6
