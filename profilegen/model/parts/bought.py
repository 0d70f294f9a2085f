"""Bearings, pins, circlips, bolts and nuts: their sizes, and their envelopes as parts."""

import re
from dataclasses import dataclass
from math import ceil, pi, sqrt

from profilegen.errors import DesignError
from profilegen.geometry.outline import Arc, Loop, circle, lines, polar
from profilegen.model.parts.features import Boss
from profilegen.model.parts.part import Part, Plate
from profilegen.model.parts.standard.circlips import Circlip
from profilegen.model.parts.standard.dowels import Dowel
from profilegen.spec.feature_tables import OwnBearing

_SHY = 0.02
"""The gap in mm by which a bearing's envelope stays off its journal and its seat, so that their facets do not cross."""

BOLT_CLASS, _PROOF_STRESS = "10.9", 830.0

THRUST_SHARE = 0.25
"""The share of its static rating that catalogues allow as thrust on a small deep-groove ball bearing."""


@dataclass(frozen=True)
class BallBearing:
    """A deep-groove ball bearing. The ratings are its radial C0 and C in N, if known."""

    name: str
    bore: float
    outer_diameter: float
    width: float
    static_rating: float | None
    dynamic_rating: float | None

    @property
    def shoulder(self) -> float:
        """How far out from the bore a shoulder may reach and still touch only the inner ring."""
        return 0.12 * (self.outer_diameter - self.bore)

    @property
    def part(self) -> Part:
        sizes = f"{self.bore:g} x {self.outer_diameter:g} x {self.width:g} mm"
        body = Plate.ring(self.bore / 2 + _SHY, self.outer_diameter / 2 - _SHY, self.width)
        return Part(
            "bearing", body, bought=f"Ball bearing {self.name}, {sizes}" if self.name else f"Ball bearing, {sizes}"
        )


# The ratings are usual catalogue figures, on the low side.
BEARINGS = {
    each.name: each
    for each in (
        BallBearing("623", 3, 10, 4, 180, 540),
        BallBearing("MR105", 5, 10, 4, 170, 430),
        BallBearing("624", 4, 13, 5, 290, 930),
        BallBearing("625", 5, 16, 5, 380, 1140),
        BallBearing("688", 8, 16, 5, 570, 1250),
        BallBearing("626", 6, 19, 6, 880, 2300),
        BallBearing("608", 8, 22, 7, 1370, 3300),
        BallBearing("6000", 10, 26, 8, 1960, 4550),
        BallBearing("6001", 12, 28, 8, 2360, 5100),
    )
}


def bearing_of(choice: str | OwnBearing) -> BallBearing:
    if isinstance(choice, OwnBearing):
        return BallBearing(
            "", choice.bore, choice.outer_diameter, choice.width, choice.static_rating, choice.dynamic_rating
        )
    # Shields and seals do not change the size.
    name = re.sub(r"[ -]*(2?RS\w?|2Z|ZZ?)$", "", choice.strip().upper())
    if name not in BEARINGS:
        remedy = f"Choose from {', '.join(BEARINGS)}, or give {{ bore = 8, outer_diameter = 22, width = 7 }}."
        raise DesignError("roller.bearing", f"{choice!r} is not in the table of bearings", remedy)
    return BEARINGS[name]


def pin_part(diameter: float, length: float) -> Part:
    body = Plate.ring(0.0, diameter / 2, length)
    return Part("pin", body, bought=f"Steel pin, {diameter:g} x {length:g} mm")


def dowel_part(name: str, dowel: Dowel) -> Part:
    return Part(name, Plate.ring(0.0, dowel.diameter / 2, dowel.length), bought=dowel.name)


def circlip_part(name: str, circlip: Circlip) -> Part:
    """A circlip as it lies in its groove: a ring of its greatest width, with a lug on each side of its gap on -x."""
    out, seated = 1 if circlip.in_bore else -1, circlip.groove_diameter / 2
    edge, lugs = seated - out * circlip.width, seated - out * circlip.lug
    # A ring for a bore must close by what its groove is longer than its seat.
    gap = max(1.3 * pi * (1 - circlip.diameter / circlip.groove_diameter), 0.1)
    end, lug = pi - gap, pi - gap - min(circlip.lug / max(seated, lugs), 0.6)
    arcs = [Arc(seated, -end, end), Arc(lugs, end, lug), Arc(edge, lug, -lug), Arc(lugs, -lug, -end)]
    loop: Loop = ()
    for arc, following in zip(arcs, [*arcs[1:], arcs[0]], strict=True):
        loop += (arc, *lines([arc.at(arc.end), following.at(following.start)]))
    return Part(name, Plate((loop,), circlip.thickness, min(seated, lugs), max(seated, lugs)), bought=circlip.name)


@dataclass(frozen=True)
class Bolt:
    """A socket screw of ISO 4762 with its ISO 4032 nut and its ISO 273 hole."""

    diameter: float
    pitch: float
    hole: float
    head: float
    across_flats: float
    nut_height: float

    @property
    def reach(self) -> float:
        """The radius of the clear space that a bolt's head or its nut needs."""
        return max(self.head / 2, self.across_flats / sqrt(3))

    @property
    def proof_load(self) -> float:
        """The bolt's proof load in N: the tension it takes without lasting stretch, on ISO 898-1's stress area."""
        return _PROOF_STRESS * pi / 4 * (self.diameter - 0.9382 * self.pitch) ** 2

    def parts(self, grip: float, sunk: bool = False) -> tuple[Part, Part]:
        """A bolt that is long enough to clamp the thickness `grip`, and its nut, as parts. It stands on its head.

        A head that is `sunk` in a counterbore leaves no room for a spanner, so threaded rod cannot stand in for it.
        """
        needed = grip + self.nut_height + 0.2 * self.diameter
        step = 2 if needed <= 12 else 4 if needed <= 20 else 5 if needed <= 70 else 10 if needed <= 160 else 20
        length, size = step * ceil(needed / step), f"M{self.diameter:g}"
        shank = Boss("shank", self.diameter / 2, (0.0, 0.0), self.diameter / 2, self.diameter + length)
        head = Plate.ring(0.0, self.head / 2, self.diameter)
        corner = self.across_flats / sqrt(3)
        hexagon = lines([polar(corner, side % 6 * pi / 3) for side in range(7)])
        nut = Plate((hexagon, circle(0.52 * self.diameter)), self.nut_height, self.diameter / 2, corner)
        # The standard's lengths end at about ten diameters.
        name = f"Socket screw ISO 4762, {size} x {length:g} mm, class {BOLT_CLASS}"
        if length > 10 * self.diameter and sunk:
            name += ", which is longer than that standard's usual range"
        elif length > 10 * self.diameter:
            rod = (
                f"Threaded rod DIN 976-1, {size} x {length + self.diameter:g} mm, class {BOLT_CLASS}, with a second nut"
            )
            name = f"{rod}; or a socket screw {length:g} mm long, which ISO 4762 does not list"
        return (
            Part("bolt", head, bosses=(shank,), bought=name),
            Part("hex_nut", nut, bought=f"Hexagon nut ISO 4032, {size}, class 10"),
        )


BOLTS = (
    Bolt(2, 0.4, 2.4, 3.8, 4, 1.6),
    Bolt(2.5, 0.45, 2.9, 4.5, 5, 2),
    Bolt(3, 0.5, 3.4, 5.5, 5.5, 2.4),
    Bolt(4, 0.7, 4.5, 7, 7, 3.2),
    Bolt(5, 0.8, 5.5, 8.5, 8, 4.7),
    Bolt(6, 1, 6.6, 10, 10, 5.2),
    Bolt(8, 1.25, 9, 13, 13, 6.8),
    Bolt(10, 1.5, 11, 16, 16, 8.4),
    Bolt(12, 1.75, 13.5, 18, 18, 10.8),
    Bolt(16, 2, 17.5, 24, 24, 14.8),
    Bolt(20, 2.5, 22, 30, 30, 18),
    Bolt(24, 3, 26, 36, 36, 21.5),
    Bolt(30, 3.5, 33, 45, 46, 25.6),
    Bolt(36, 4, 39, 54, 55, 31),
)


def bolt_for(hole: float) -> Bolt:
    """The largest bolt that passes freely through a hole of this diameter."""
    return next(iter(bolts_up_to(0.95 * hole)), BOLTS[0])


def bolts_up_to(diameter: float) -> list[Bolt]:
    """The bolts of this diameter or less, the largest first."""
    return [bolt for bolt in reversed(BOLTS) if bolt.diameter <= diameter]
