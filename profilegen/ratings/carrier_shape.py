"""A carrier's shape, simplified for its rating to a ring with a seat for each roller, and perhaps bolts."""

from dataclasses import dataclass
from itertools import pairwise
from math import acos, cos, dist, pi, sin, sqrt

from profilegen.geometry.outline import polar
from profilegen.geometry.tolerances import ROUNDING
from profilegen.memo import memoized
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.parts.features import Boss, Hole, Slot
from profilegen.model.parts.part import Plate

Block = tuple[float, float, float, float]
"""A rectangle in a plane through the main axis: its inner and outer radius, its bottom and its top."""


@dataclass(frozen=True)
class Bending:
    """A section's bending properties about one axis: its neutral axis, its second moment and its section modulus."""

    centre: float
    inertia: float
    modulus: float

    @staticmethod
    def of(strips: list[tuple[float, float, float]]) -> "Bending":
        """The bending properties of a section made of rectangles, each given as (low, high, breadth)."""
        area, first, second = (sum(b * (high**n - low**n) / n for low, high, b in strips) for n in (1, 2, 3))
        centre = first / area
        inertia = second - area * centre**2
        return Bending(centre, inertia, inertia / max(max(high - centre, centre - low) for low, high, _ in strips))


@dataclass(frozen=True)
class RingSection:
    """The area and bending properties of a radial cross-section of the carrier's ring.

    It is bent in the ring's plane (`radial`) or out of it (`axial`).
    """

    area: float
    radial: Bending
    axial: Bending

    @staticmethod
    @memoized(64)
    def of(blocks: tuple[Block, ...], notch: float = 0.0) -> "RingSection":
        return RingSection(
            sum((outer - inner) * (top - bottom) for inner, outer, bottom, top in blocks) - notch,
            Bending.of([(inner, outer, top - bottom) for inner, outer, bottom, top in blocks]),
            Bending.of([(bottom, top, outer - inner) for inner, outer, bottom, top in blocks]),
        )


@dataclass(frozen=True)
class CarrierSeat:
    """The geometry of the hole in a carrier plate that holds one end of a roller.

    The `hole` is `offset` from the main axis, and runs from the height `bottom` to `mouth`. The roller's thrust bears
    on a ring between the radii `face`, at the height `face_height`. `relief` is the radius of a hole through the floor,
    and `notch` the area that a mark takes from the section through the seat.
    """

    plate: Plate
    hole: Hole
    offset: float
    azimuth: float
    bottom: float
    mouth: float
    boss: float
    relief: float
    notch: float
    face: tuple[float, float]
    face_height: float

    @property
    def length(self) -> float:
        return self.mouth - self.bottom

    @property
    def height(self) -> float:
        """The height z at which a roller's radial force acts on its hole in the carrier."""
        return (self.bottom + self.mouth) / 2

    @property
    def length_in_boss(self) -> float:
        return min(self.mouth - self.plate.thickness, self.length)

    def section(self) -> RingSection:
        plate, blocks = self.plate, []
        for bottom, top in pairwise(sorted({0.0, max(self.hole.bottom, 0.0), plate.thickness, self.mouth})):
            hole = self.hole.radius if top > self.hole.bottom else self.relief
            inner, outer = plate.inner_radius, plate.outer_radius
            if top > plate.thickness:
                inner, outer = self.offset - self.boss, self.offset + self.boss
            blocks += [(inner, self.offset - hole, bottom, top), (self.offset + hole, outer, bottom, top)]
        return RingSection.of(tuple(each for each in blocks if each[1] > each[0]), self.notch)

    def opening(self, way: int) -> float:
        """Half the angle over which a roller's hole breaks through the carrier's outer (1) or inner (-1) edge, or 0."""
        radius = self.hole.radius
        cosine = way * (self._edge(way) ** 2 - self.offset**2 - radius**2) / (2 * self.offset * radius)
        return acos(min(max(cosine, 0.0), 1.0))

    def shear_area(self, way: int) -> float:
        """The shear area that resists a roller tearing out of its hole in the carrier, outward (1) or inward (-1).

        It is that of two planes. They start halfway between the hole's sides and the front of its wall: at 45°, if the
        wall is whole.
        """
        angle, in_boss = pi / 4 + self.opening(way) / 2, self.length_in_boss
        ahead, aside = self.hole.radius * cos(angle), self.hole.radius * sin(angle)
        in_plate = way * (_leg(self._edge(way), aside) - self.offset) - ahead
        return 2 * (max(in_plate, 0.0) * (self.length - in_boss) + max(_leg(self.boss, aside) - ahead, 0.0) * in_boss)

    def _edge(self, way: int) -> float:
        return self.plate.outer_radius if way > 0 else self.plate.inner_radius


@dataclass(frozen=True)
class CarrierShape:
    """The geometry of one of the two identical roller carriers, in its own frame, for rating its strength.

    Each of the `pillars` has a bolt in a hole of `bolt_hole`.
    """

    plate: Plate
    seats: list[CarrierSeat]
    pillars: list[Boss]
    bolt_hole: float
    bolt_head: float

    def section(self) -> RingSection:
        """The cross-section of the carrier's ring between two rollers' holes.

        It also serves at a bolt, where the pillar makes up for the hole.
        """
        return RingSection.of(((self.plate.inner_radius, self.plate.outer_radius, 0.0, self.plate.thickness),))


def carrier_shape(model: Model) -> CarrierShape | None:
    """The carrier's shape, or None if there is none or no roller reaches it."""
    part = model.parts.get("carrier")
    if part is None or part.plate is None:
        return None
    seats = [_seat(model, part.plate, roller) for roller in model.assembly.rollers]
    if not (seats := [seat for seat in seats if seat.length > ROUNDING]):
        return None
    pillars, bolt = [boss for boss in part.bosses if boss.name == "pillar"], model.assembly.bolt
    hole = next((cut.radius for cut in part.cuts if cut.name == "bolt hole"), 0.0)
    return CarrierShape(part.plate, seats, pillars, hole, bolt.head / 2 if bolt else 0.0)


def _seat(model: Model, plate: Plate, roller: Instance) -> CarrierSeat:
    part, at = model.parts["carrier"], polar(roller.offset, roller.azimuth)
    # A split nut may wedge the roller off the middle of its seat.
    centre = min((each.centre for each in part.cuts if isinstance(each, Hole)), key=lambda each: dist(each, at))
    offset = dist(centre, (0, 0))
    here = [each for each in (*part.cuts, *part.bosses) if dist(each.centre, centre) < ROUNDING]
    hole, *reliefs = sorted((each for each in here if isinstance(each, Hole)), key=lambda each: -each.radius)
    boss = next((each for each in here if isinstance(each, Boss)), None)
    mouth, relief = boss.top if boss else plate.thickness, reliefs[0].radius if reliefs else 0.0
    body, bottom = model.parts[roller.part].threaded[0], max(hole.bottom, 0.0)
    if hole.name in ("journal hole", "pocket"):
        # The roller itself goes in, and may stop short of the bottom.
        bottom = max(bottom, roller.z + body.extent[0] - model.assembly.instances_of("carrier")[0].z)
    shoulder = body.step("shoulder")
    end = shoulder.radius if shoulder else body.thread.root_radius
    if hole.name == "bearing seat":
        face, face_height = (relief, hole.radius), hole.bottom
    elif hole.name == "pocket":
        face, face_height = (body.back_radius, end), hole.bottom
    else:
        face, face_height = (hole.radius, min(end, boss.radius) if boss else end), mouth
    rim = plate.outer_radius - offset
    marks = [each for each in here if isinstance(each, Slot) and each.outer > rim and not each.angle]
    return CarrierSeat(
        plate=plate,
        hole=hole,
        offset=offset,
        azimuth=roller.azimuth,
        bottom=bottom,
        mouth=mouth,
        boss=boss.radius if boss else 0.0,
        relief=relief,
        notch=sum((rim - hole.radius) * (plate.thickness - mark.bottom) for mark in marks),
        face=face,
        face_height=face_height,
    )


def _leg(hypotenuse: float, other: float) -> float:
    return sqrt(max(hypotenuse**2 - other**2, 0.0))
