"""The seat of a machined gear: standard dowels time it, and a standard circlip keeps its carrier in.

A dowel stands parallel to the axis in the shoulder on which the gear lies, and reaches into a hole through the gear's
rim. So each hole is made from an open face, in whole metal, and the carrier covers the dowels.
The seat alone centres the gear: its holes are wide enough to clear the dowels wherever the tolerances put them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, pi, radians, remainder

from profilegen.geometry.gears import Gear
from profilegen.geometry.iso_fits import deviations, standard_tolerance
from profilegen.geometry.outline import Loop, circle, polar
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.assembly import Instance, Role
from profilegen.model.making import Make
from profilegen.model.parts import bodies, fits
from profilegen.model.parts.bought import circlip_part, dowel_part
from profilegen.model.parts.features import Cut, Hole, Step
from profilegen.model.parts.gear_seat import EndStack, GearSeat
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.parts.standard.circlips import BORE_CIRCLIPS, GROOVE_WIDTH_FIT, SHAFT_CIRCLIPS, Circlip
from profilegen.model.parts.standard.dowels import DOWEL_DIAMETERS, DOWEL_FIT, HOLE_FIT, Dowel, dowel_of
from profilegen.model.threads.zone import ThreadZone

TIMING_DOWEL = "timing_dowel"

_DOWEL_OVER_WALL = 1.5
"""The usual dowel's diameter over the wall from which the seats are sized. It is about a fifth of a roller."""

_BESIDE_A_DOWEL = 0.3
"""The metal that is left on each side of a dowel's hole, over its diameter."""

_IN_THE_GEAR, _IN_THE_HOLDER = 2.0, 1.5
"""The most that a dowel reaches into its gear, and the least that it reaches into the holder, over its diameter."""

_IN_A_SCREW = 2.5
"""How far a dowel reaches into a screw that is long enough, over its diameter. A screw's core is soft."""

_BELOW_FLUSH = 0.2
"""The least that a dowel lies below the face of its gear, over which the carrier sweeps, in mm."""

_POSITION_GRADE, _POSITION_STEP = 5, 0.005
"""The ISO 286 grade of a hole's true position, on its pitch circle, and the step in mm to which that is rounded up."""

_IN_A_RING, _IN_A_SUN = (0, 150, 210), (0, 90, 150, 210, 270)
"""The angles of a gear's dowels in degrees. They fit only one way. A sun gear's have a short arm and a soft holder."""

_DEEPEST_HOLE = 0.3
"""The share of the holder's thread behind which a dowel's hole may reach. It then stays within half a split nut."""


@dataclass(frozen=True, kw_only=True)
class DowelledSeat(GearSeat):
    """A seat in which a gear is located by dowels and retained by a `circlip`.

    Each `dowel` stands `offset` from the axis, and is `sunk` deep in the part that holds the gear.

    Its hole in the holder is `hole_depth` deep, so that the longest dowel does not bottom.
    """

    circlip: Circlip
    dowel: Dowel
    offset: float
    sunk: float
    hole_depth: float
    angles: tuple[float, ...]

    @property
    def below_face(self) -> float:
        """The distance from the gear's outer face down to a dowel."""
        return self.gear_thickness + self.sunk - self.dowel.length

    @property
    def position(self) -> float:
        """The position tolerance of the dowel holes: the diameter of the zone in which each hole's axis must lie.

        Its datum is the gear's seat. It is the same in the gear and in the part that holds the gear.
        """
        steps = ceil(standard_tolerance(2 * self.offset, _POSITION_GRADE) / _POSITION_STEP - ROUND_OFF)
        return round(max(steps, 2) * _POSITION_STEP, 3)

    @property
    def gear_hole(self) -> float:
        """The diameter of a gear's holes, which clear the thickest dowel with both parts' positions at their worst."""
        thickest = self.dowel.diameter + deviations(self.dowel.diameter, DOWEL_FIT)[1]
        return fits.rounded_up(thickest + 2 * self.position, 0.0)

    @property
    def timing_mark(self) -> str:
        return "lone dowel hole"

    def dowels_at(self, end: int) -> list[str]:
        """The names of the dowels at the lower (1) or the upper (2) end."""
        count = len(self.angles)
        return [f"{TIMING_DOWEL}_{(end - 1) * count + number}" for number in range(1, count + 1)]

    @property
    def widest_end(self) -> float:
        return self.seat - bodies.THINNEST_WALL

    def timing_cuts(self, body: Threaded, angle: float) -> tuple[Cut, ...]:
        floor, (bottom, top) = self.hole_depth - self.shoulder, body.extent
        radius = self.dowel.diameter / 2
        return tuple(
            Hole("timing hole", radius, polar(self.offset, angle + each), low, high, HOLE_FIT, self.position)
            for low, high in ((bottom - 1, floor), (body.length - floor, top + 1))
            for each in self.angles
        )

    def gear(self, name: str, gear: Gear, teeth: Loop, make: Make) -> Part:
        thickness, fitted = self.gear_thickness, circle(self.seat)
        if gear.internal:
            plate = Plate((fitted, teeth), thickness, gear.tip_radius, self.seat, outer_fit=fits.LOCATING_SHAFT)
        else:
            plate = Plate((teeth, fitted), thickness, self.seat, gear.tip_radius, inner_fit=fits.LOCATING_HOLE)
        radius = self.gear_hole / 2
        holes = (
            Hole("timing hole", radius, polar(self.offset, each), -1.0, thickness + 1, HOLE_FIT, self.position)
            for each in self.angles
        )
        return make.part(name, plate, holes)

    def retainer(self, make: Make) -> Part:
        return circlip_part("retainer", self.circlip)

    def gear_turn(self, gear: Gear, phase: float) -> float:
        """The angle from the first roller to a gear's lone dowel, which lies under the nearest tooth.

        So placed, it leaves the gear the same with either face up.
        """
        return remainder(phase + gear.internal * pi / gear.teeth, 2 * pi / gear.teeth)

    def loose_timing_parts(self, turn: float) -> list[tuple[Part, list[Instance]]]:
        role: Role = "nut" if self.out > 0 else "screw"
        floor = self.width + self.sunk
        places = [
            Instance(name, TIMING_DOWEL, role, z, offset=self.offset, azimuth=turn + angle)
            for end, z in enumerate((floor - self.dowel.length, self.length - floor), 1)
            for name, angle in zip(self.dowels_at(end), self.angles, strict=True)
        ]
        return [(dowel_part(TIMING_DOWEL, self.dowel), places)]

    def steps(self, rings: int = 1, run_on: float = 0.0) -> tuple[Step, ...]:
        """The turned steps at one end of the screw or nut that holds the gears, with their ISO fits.

        The last is lengthened to a round distance from the thread.
        """
        on_seat = fits.LOCATING_HOLE if self.out > 0 else fits.LOCATING_SHAFT
        classes = {"seat": (on_seat, ""), "lip": (on_seat, ""), "groove": (self.circlip.groove_fit, GROOVE_WIDTH_FIT)}
        *steps, last = (
            replace(step, fit=classes[step.name][0], length_fit=classes[step.name][1]) if step.name in classes else step
            for step in super().steps(rings, run_on)
        )
        return *steps, replace(last, end=fits.rounded_up(last.end, max(0.5, self.lip / 3)))


def dowelled_seats(stack: EndStack, holder: ThreadZone, gear: Gear, other: ThreadZone) -> Iterator[DowelledSeat]:
    """The possible seats for a gear with a standard dowel and circlip: the usual dowel first, then thinner ones.

    `other` is the thread that the circlip's lugs must clear.
    """
    out, thread = stack.out, holder.built
    relief = fits.rounded_radius(thread.root_radius + out * 0.1 * stack.wall, out, 0.2 * stack.wall)
    shoulder_from = (
        (relief,) if stack.shoulder else (thread.root_radius, thread.crest_radius + out * holder.table.chamfer)
    )
    # From here on, the gear and the shoulder are both solid.
    solid = out * max(out * each for each in (gear.root_radius, *shoulder_from))
    usual = max(_DOWEL_OVER_WALL * stack.wall, DOWEL_DIAMETERS[0])
    diameters = [each for each in reversed(DOWEL_DIAMETERS) if each <= usual]
    for diameter, in_holder in product(diameters, (_IN_THE_HOLDER,) if out > 0 else (_IN_A_SCREW, _IN_THE_HOLDER)):
        rim = (1 + 2 * _BESIDE_A_DOWEL) * diameter
        circlip = _nearest_circlip(solid + out * rim, other.built.crest_radius + out * stack.rim_play, out)
        in_gear = min(max(stack.gear_thickness - _BELOW_FLUSH, stack.gear_thickness / 2), _IN_THE_GEAR * diameter)
        dowel = dowel_of(diameter, in_gear + in_holder * diameter)
        assert dowel is not None
        sunk = dowel.length - in_gear
        hole_depth = fits.rounded_up(sunk + 2 * dowel.length_tolerance, 0.1)
        if circlip is None or hole_depth > stack.shoulder + _DEEPEST_HOLE * stack.holder_length:
            continue
        seat, groove = circlip.diameter / 2, circlip.groove_diameter / 2
        spare = abs(seat - solid) - rim
        yield DowelledSeat(
            **vars(stack),
            relief=relief,
            seat=seat,
            groove=groove,
            groove_width=circlip.groove_width,
            lip=circlip.edge_distance,
            deepest=groove,
            gear_play=fits.largest_gap(seat, fits.LOCATING_HOLE, seat, fits.LOCATING_SHAFT),
            circlip=circlip,
            dowel=dowel,
            offset=fits.rounded_up(min(seat, solid) + rim / 2, max(spare, 0.1 * diameter)),
            sunk=sunk,
            hole_depth=hole_depth,
            angles=tuple(map(radians, _IN_A_RING if out > 0 else _IN_A_SUN)),
        )


def free_turn(hole: Hole, dowel: float) -> float:
    """The most that a gear with this `hole` can turn either way from its true place, on dowels of this diameter.

    It is an arc in mm on the dowels' circle.
    """
    return fits.largest_gap(hole.radius, hole.fit, dowel / 2, DOWEL_FIT) + hole.position


def _nearest_circlip(seat: float, clear_of: float, out: int) -> Circlip | None:
    """The standard circlip whose seat is nearest to the radius `seat`, or None if none suits.

    It is for a bore at least that large if `out` is 1, or for a shaft at most that large if it is -1. Its lugs must
    clear the radius `clear_of`.
    """
    for each in BORE_CIRCLIPS if out > 0 else reversed(SHAFT_CIRCLIPS):
        if out * (each.diameter / 2 - seat) >= 0 and out * (each.sprung_lugs / 2 - clear_of) >= 0:
            # The largest ring for shafts would do for any thicker screw, but leave it a needlessly thin rod.
            return None if each is SHAFT_CIRCLIPS[-1] and seat > 1.1 * each.diameter / 2 else each
    return None
