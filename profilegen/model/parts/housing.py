"""One half of the housing on a screw, or of the cage in a nut.

It is a plate with a seat for each roller, and pillars that meet those of the other half. Both halves
are the same part, and every hole opens upward as it is printed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, pi, sin

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.outline import polar
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.model.assembly import Instance
from profilegen.model.making import Make
from profilegen.model.parts import fits
from profilegen.model.parts.bought import Bolt, bolts_up_to
from profilegen.model.parts.drive_shaft import room_for_shaft
from profilegen.model.parts.features import BoltCircle, Boss, Cut, Hole
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.parts.roller_seat import RollerSeat

_MARGIN = 0.05
"""mm by which a boss stays inside the plate's edge, so that two circles never just touch."""

_THINNEST_SHAFT = 3.0


@dataclass(frozen=True, kw_only=True)
class Housing:
    """A housing or cage of two like halves, with outer faces at z = `bottom` and `top`.

    The upper one is flipped, and turned by `turn`.
    """

    half: Part
    plate: Plate
    bottom: float
    top: float
    turn: float
    bolt: Bolt
    bolts: BoltCircle


@dataclass(frozen=True)
class _Pillars:
    bolt: Bolt
    circle: BoltCircle
    radius: float


@dataclass(frozen=True)
class _Room:
    """The space between the rollers for the pillars that join a housing's halves.

    `edge` is the plate's radius beside the mate, and `taken` that round each roller.
    """

    rollers: Sequence[Instance]
    taken: float
    edge: float
    in_nut: bool

    def is_clear(self, circle: BoltCircle, radius: float) -> bool:
        axes = np.array([polar(each.offset, each.azimuth) for each in self.rollers])
        nearest = np.linalg.norm(np.array(circle.centres)[:, None] - axes, axis=2).min()
        return bool(nearest >= self.taken + radius and circle.radius * sin(pi / circle.holes) > radius + _MARGIN)


def housing(
    mate: Thread,
    roller: Threaded,
    rollers: Sequence[Instance],
    seat: RollerSeat,
    make: Make,
    wall: float,
    play: float,
    is_standard: bool,
) -> Housing | None:
    """The housing or cage that holds the rollers, or None if they leave no room for the pillars between them.

    `play` is the gap between the housing and the parts that turn.

    A roller that `is_standard` is sized by its designation.
    """
    offset, edge = rollers[0].offset, mate.crest_radius + mate.sense * play
    if make.is_machined:
        # A pocket breaks through this edge anyway.
        spare = 0.1 if seat.name == "pocket" else 0.15 * max(abs(offset - edge) - seat.radius, 0.0)
        edge = fits.rounded_radius(edge, mate.sense, spare)
    seat_wall = min(wall, abs(offset - edge) - seat.radius - _MARGIN)
    if seat.name != "pocket" and seat_wall < _MARGIN:
        raise _no_wall(seat, roller, make.limits.wall - seat_wall, is_standard)
    if make.is_machined and seat_wall > 2 * _MARGIN:
        seat_wall = fits.rounded_radius(seat.radius + seat_wall, -1, 0.15 * seat_wall) - seat.radius
    room = _Room(
        rollers, max(roller.thread.crest_radius + play, seat.radius + seat_wall + _MARGIN), edge, mate.internal
    )
    low, high = min(each.z for each in rollers), max(each.z for each in rollers)
    # Turned over, the half must again have its lowest seat under the highest roller.
    turn = next(each.azimuth for each in rollers if abs(each.z + rollers[0].z - low - high) < NEGLIGIBLE)
    pillars = _best_pillars(room, turn / 2, make, max(0.2 * roller.thread.pitch_diameter, 3.0))
    if pillars is None:
        return None

    thickness = seat.depth + seat.floor + (high - low if seat.name == "pocket" else 0.0)
    thickness = fits.rounded_up(thickness, 0.1) if make.is_machined else thickness
    bottom = low - seat.beyond - seat.depth - seat.floor
    top = low + high + roller.length - bottom
    thickness = min(thickness, (top - bottom) / 2 - 2 * _MARGIN)
    plate = _plate(room, seat, pillars, wall, thickness, make)
    bosses = [
        Boss("pillar", pillars.radius, each, thickness / 2, (top - bottom) / 2) for each in pillars.circle.centres
    ]
    cuts: list[Cut] = [*pillars.circle.cuts("bolt hole", 0.0, (top - bottom) / 2)]
    for each in rollers:
        centre, floor = polar(offset, each.azimuth), seat.floor + each.z - low
        mouth = max(floor + seat.depth, thickness)
        if mouth > thickness + ROUNDING:
            bosses.append(Boss("boss", seat.radius + seat_wall, centre, thickness / 2, mouth))
        cuts.append(Hole(seat.name, seat.radius, centre, floor if seat.floor else -1.0, mouth + 1, seat.fit))
        if seat.relief:
            cuts.append(Hole("journal hole", seat.relief, centre, -1.0, floor + 1))
    return Housing(
        half=make.part("carrier", plate, cuts, bosses),
        plate=plate,
        bottom=bottom,
        top=top,
        turn=turn,
        bolt=pillars.bolt,
        bolts=pillars.circle,
    )


def _no_wall(seat: RollerSeat, roller: Threaded, lacking: float, is_standard: bool) -> DesignError:
    key = {"bearing seat": "bearing", "pin hole": "pin"}.get(seat.name, "journal_diameter")
    larger = ceil(roller.thread.pitch_diameter + 2 * lacking)
    size = "a roller.thread with a pitch diameter" if is_standard else "a roller.pitch_diameter"
    return DesignError(
        f"roller.{key}",
        f"a seat {2 * seat.radius:.4g} mm across would reach into the thread that the rollers run on",
        f"Try {size} of {larger} mm, or choose a smaller roller.{key}.",
        proposal=None if is_standard else {"roller.pitch_diameter": larger},
    )


def _plate(room: _Room, seat: RollerSeat, pillars: _Pillars, wall: float, thickness: float, make: Make) -> Plate:
    offset, reach, machined = room.rollers[0].offset, seat.radius + wall + _MARGIN, make.is_machined
    if not room.in_nut:
        outer = ceil(2 * max(offset + reach, pillars.circle.radius + pillars.radius + 0.5)) / 2
        return Plate.ring(room.edge, outer, thickness, inner_fit=fits.CLEAR_HOLE if machined else "")
    inner = min(offset - reach, pillars.circle.radius - pillars.radius - 0.5)
    inner = fits.rounded_radius(inner, -1, 0.5) if machined else inner
    return Plate.ring(
        inner if inner > wall else 0.0, room.edge, thickness, outer_fit=fits.CLEAR_SHAFT if machined else ""
    )


def _best_pillars(room: _Room, mirror: float, make: Make, usual_bolt: float) -> _Pillars | None:
    """The pillars with the largest bolt that fits, symmetric about the azimuth `mirror` so that the halves match."""
    for bolt in bolts_up_to(usual_bolt):
        hole = bolt.hole / 2 + make.clearance / 2
        radius = max(hole + max(0.75 * make.limits.wall, 0.3 * bolt.diameter), bolt.reach)
        radius = fits.rounded_radius(radius, 1, 0.05 * radius) if make.is_machined else radius
        patterns = [
            BoltCircle(0.0, holes, hole, mirror + half * pi / holes)
            for holes in dict.fromkeys((3, 4, 5, 6, max(len(room.rollers), 2 if room.in_nut else 3)))
            for half in (0, 1)
        ]
        search = _in_cage if room.in_nut else _in_housing
        found = [first for pattern in patterns if (first := next(search(room, pattern, bolt, radius), None))]
        if found:
            # A cage wants them far out, to leave room for its shaft; a housing near in, to stay small.
            return min(found, key=lambda each: -each.circle.radius if room.in_nut else each.circle.radius)
    return None


def _in_cage(room: _Room, pattern: BoltCircle, bolt: Bolt, radius: float) -> Iterator[_Pillars]:
    for ring in np.arange(np.floor(4 * (room.edge - radius - 0.2)) / 4, radius, -max(0.25, room.edge // 40)).tolist():
        circle = BoltCircle(ring, pattern.holes, pattern.hole_radius, pattern.phase)
        if room_for_shaft(circle, bolt) >= _THINNEST_SHAFT and room.is_clear(circle, radius):
            yield _Pillars(bolt, circle, radius)


def _in_housing(room: _Room, pattern: BoltCircle, bolt: Bolt, radius: float) -> Iterator[_Pillars]:
    start = ceil(max(room.rollers[0].offset, room.edge + radius + 0.5))
    for ring in np.arange(start, start + 2 * (room.taken + 2 * radius), max(0.5, room.taken // 20)).tolist():
        circle = BoltCircle(ring, pattern.holes, pattern.hole_radius, pattern.phase)
        if room.is_clear(circle, radius):
            yield _Pillars(bolt, circle, radius)
