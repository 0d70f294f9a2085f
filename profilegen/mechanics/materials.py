"""Materials, with where each figure comes from."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

from profilegen.errors import DesignError

FIRST_YIELD = 1.6
"""The peak contact pressure at which yield starts below the surface, over the yield strength."""

SHAKEDOWN_OF_LINE, SHAKEDOWN_OF_CIRCLE = 2.3, 2.7
"""The peak pressure over the yield strength up to which a rolled metal stops yielding, from "Contact Mechanics"."""

HARDENED_ON_LINE, HARDENED_ON_POINT = 4000, 4200
"""The pressures that dent hardened steel by `DENT`, from ISO 76. No softer metal is allowed more."""

DENT = 1e-4
"""The permanent dent that is allowed, over the rolling element's diameter."""

_SOFTEST_METAL = 40_000
"""The least elastic modulus of a metal, in MPa. Magnesium is stiffer than this, and filled polymers are less so."""

LEAST_HARDENED = 1200
"""The least yield strength, in MPa, of a steel that has a rolling bearing's hardness, whatever it is called."""


@dataclass(frozen=True)
class Material:
    """A material's properties, in MPa and with its density in kg/m³.

    `allowable_on_line` is for line contact, where that differs. Only `hardened` rolling-bearing steel is given a
    fatigue life. A ductile metal `beds_in`. `soft_strength` is a hardened steel's yield strength where it is left soft.
    `by_bar` has the soft steel's strength up to each diameter of bar, and `condition` the state in which that holds.
    A polymer is taken to lose its stiffness at `softens_at` °C.
    """

    name: str
    elastic_modulus: float
    poisson_ratio: float
    allowable_pressure: float
    yield_strength: float | None
    density: float | None
    source: str
    allowable_on_line: float | None = None
    hardened: bool = False
    beds_in: bool = False
    soft_strength: float | None = None
    by_bar: tuple[tuple[float, float], ...] = ()
    condition: str = ""
    softens_at: float = 100.0

    @property
    def compliance(self) -> float:
        return (1 - self.poisson_ratio**2) / self.elastic_modulus

    @property
    def shear_modulus(self) -> float:
        return self.elastic_modulus / (2 * (1 + self.poisson_ratio))

    @property
    def is_metal(self) -> bool:
        return self.elastic_modulus >= _SOFTEST_METAL

    @property
    def is_bearing_steel(self) -> bool:
        return self.hardened and (self.yield_strength or LEAST_HARDENED) >= LEAST_HARDENED

    def allowable(self, roundness: float) -> float:
        """The allowable pressure on a patch whose width over its length is `roundness`, which is 0 for a line."""
        on_line = self.allowable_on_line or self.allowable_pressure
        return on_line + (self.allowable_pressure - on_line) * (roundness if self.beds_in else roundness > 0)

    def in_bar(self, diameter: float) -> "Material":
        """The material with the strength that it has in a bar of this diameter, or in the thickest known."""
        if not self.by_bar:
            return self
        strength = next((each for largest, each in self.by_bar if diameter <= largest), self.by_bar[-1][1])
        if self.hardened:
            return replace(self, soft_strength=strength)
        return replace(self, yield_strength=strength).bedding_in()

    def bedding_in(self) -> "Material":
        """The material with its allowable pressures set to the shakedown limit, at which first yielding stops.

        Anything but a ductile metal is returned as it is.
        """
        if self.hardened or not self.is_metal or self.yield_strength is None:
            return self
        return replace(
            self,
            allowable_pressure=min(SHAKEDOWN_OF_CIRCLE * self.yield_strength, HARDENED_ON_POINT),
            allowable_on_line=min(SHAKEDOWN_OF_LINE * self.yield_strength, HARDENED_ON_LINE),
            beds_in=True,
        )


def usual_friction(first: Material, second: Material) -> float:
    """The usual friction coefficient between two greased materials.

    Hardened steel's meets catalogues' efficiencies; the rest are usual values.
    """
    if first.hardened and second.hardened:
        return 0.05
    return (0.2, 0.15, 0.1)[first.is_metal + second.is_metal]


def _soft(name: str, modulus: float, poisson_ratio: float, strength: float, density: float, source: str) -> Material:
    return Material(name, modulus, poisson_ratio, FIRST_YIELD * strength, strength, density, source).bedding_in()


def _softening(material: Material, temperature: float) -> Material:
    return replace(material, softens_at=temperature)


def _bar_steel(name: str, condition: str, *strengths: float) -> Material:
    """A steel of EN 10083 in its thinnest bar. `strengths` are for bars of up to 16, 40, 100, 160 and 250 mm."""
    steel = _soft(name, 210_000, 0.30, strengths[0], 7850, f"{condition}; EN 10083, from Saarstahl's data sheet")
    return replace(steel, by_bar=tuple(zip((16, 40, 100, 160, 250), strengths, strict=False)), condition=condition)


_POLYMER_PAPER = "Load capacity test for a roller screw mechanism in a steel - polymer friction couple"

_TEMPERED = _bar_steel("42CrMo4", "quenched and tempered", 900, 750, 650, 550, 500)

_BEARING_STEEL = Material(
    name="100Cr6",
    elastic_modulus=210_000,
    poisson_ratio=0.30,
    allowable_pressure=HARDENED_ON_POINT,
    allowable_on_line=HARDENED_ON_LINE,
    yield_strength=1700,
    density=7850,
    source="hardened; ISO 76 contact stresses; yield strength from memory",
    hardened=True,
    soft_strength=410,
    condition="soft annealed",
)

SCREW_STEEL = "50CrMo4"
"""A steel whose thread hardens as bearing steel does, on a core that is far stronger."""

# Densities are usual handbook values, and the temperatures are those of heat deflection, from memory.
MATERIALS = {
    ("100Cr6", "steel", "bearing steel", "hardened steel", "52100"): _BEARING_STEEL,
    (SCREW_STEEL, "4150"): replace(
        _BEARING_STEEL,
        name=SCREW_STEEL,
        source="hardened as 100Cr6 is; where it stays soft, the strength of 42CrMo4, which has less carbon",
        soft_strength=_TEMPERED.yield_strength,
        by_bar=_TEMPERED.by_bar,
        condition=_TEMPERED.condition,
    ),
    ("42CrMo4", "42CrMo4 +QT", "4140"): _TEMPERED,
    ("C45", "C45 +N", "1045", "1.0503"): _bar_steel("C45", "normalized", 340, 305, 305, 275, 275),
    ("C45 +QT",): _bar_steel("C45 +QT", "quenched and tempered", 490, 430, 370),
    ("C15", "mild steel", "1015", "1.0401"): _soft("C15", 210_000, 0.30, 240, 7850, "not hardened; from memory"),
    ("1.4305", "stainless", "stainless steel", "303"): _soft("1.4305", 200_000, 0.30, 190, 7900, "from memory"),
    ("CuSn12Ni2", "bronze"): _soft("CuSn12Ni2", 110_000, 0.34, 200, 8700, "makeitfrom.com"),
    ("PLA",): _softening(
        _soft("PLA", 2300, 0.35, 51, 1240, "Prusament data sheet, printed; Poisson's ratio assumed"), 55
    ),
    ("PETG",): _softening(
        _soft("PETG", 1124, 0.38, 51.7, 1270, f"{_POLYMER_PAPER}; compressive strength, printed"), 68
    ),
    ("PA6", "nylon 6"): _soft("PA6", 2350, 0.49, 65, 1140, f"{_POLYMER_PAPER}; tensile strength"),
    ("Rimamid", "Rimamid 200"): _soft("Rimamid", 2800, 0.49, 80, 1150, f"{_POLYMER_PAPER}; tensile strength"),
    ("ABS",): _soft("ABS", 2300, 0.37, 44, 1060, "FreeCAD material card"),
    ("POM-C", "POM", "acetal"): _soft("POM-C", 2660, 0.36, 60, 1410, "FreeCAD material card"),
    ("PA12", "nylon 12"): _soft(
        "PA12", 1800, 0.40, 48, 1000, "vendors' range, SLS; tensile strength; Poisson's ratio assumed"
    ),
    ("resin", "SLA resin"): _softening(
        _soft("resin", 2800, 0.35, 65, 1180, "Formlabs data sheet; tensile strength; Poisson's ratio assumed"), 73
    ),
}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


_SPELLINGS = {_plain(spelling): (spelling, material) for names, material in MATERIALS.items() for spelling in names}


def material_named(name: str) -> Material:
    if _plain(name) not in _SPELLINGS:
        nearest = ", ".join(_SPELLINGS[near][0] for near in get_close_matches(_plain(name), _SPELLINGS, 3, 0.0))
        raise DesignError(
            "material",
            f"{name!r} is not in the table; the nearest names are {nearest}",
            "Use one of them, or give { elastic_modulus = ..., poisson_ratio = ..., yield_strength = ... }.",
        )
    return _SPELLINGS[_plain(name)][1]
