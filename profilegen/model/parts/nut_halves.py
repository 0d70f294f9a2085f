"""The parts of a split nut: its halves, its spacer, and the bolts and dowels that pass through all three."""

from dataclasses import dataclass, replace
from math import ceil, cos, pi, sin

from profilegen.errors import DesignError
from profilegen.geometry.outline import polar
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.making import Make
from profilegen.model.parts.bought import BOLTS, Bolt, bolts_up_to
from profilegen.model.parts.features import BoltCircle, Cut, Hole, Point
from profilegen.model.parts.fits import rounded_radius
from profilegen.model.parts.part import Part, Plate
from profilegen.model.parts.standard.dowels import DOWEL_DIAMETERS, DOWELS, HOLE_FIT, Dowel
from profilegen.model.split import HALVES
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Nut

_BOLTS = 6
_DOWEL_ANGLES = (pi / 3, pi)
"""The angles of a split nut's dowels from its timing mark. They are not opposite, so the halves fit only one way."""

_ROUND_A_HEAD = 0.5
"""The radial room in mm round a bolt's head in its counterbore."""

_ROUND_A_DOWEL, _SET_BACK = 0.1, 0.3
"""The spacer's radial room in mm round a dowel, and how far it stays behind the thread's root and the outside."""


@dataclass(frozen=True)
class Clamp:
    """The bolts and dowels that join the two halves of a split `nut`.

    They lie in the middle of its wall, between the radii `inside` and `outside`.
    """

    nut: ThreadZone
    bolt: Bolt
    inside: float
    outside: float

    @property
    def circle(self) -> BoltCircle:
        """The circle of bolt holes in a split nut, turned so that the timing mark on +x lies midway between two."""
        middle, spare = self.inside + self.outside, self.outside - self.inside - self.least_wall
        across = round(middle, 0 if not self.nut.is_printed and abs(round(middle) - middle) <= spare else 1)
        return BoltCircle(across / 2, _BOLTS, self.bolt.hole / 2, pi / _BOLTS)

    @property
    def dowels(self) -> tuple[Point, ...]:
        return tuple(polar(self.circle.radius, angle) for angle in _DOWEL_ANGLES)

    @property
    def dowel_diameter(self) -> float:
        return min(self.bolt.diameter, DOWEL_DIAMETERS[-1])

    def dowel(self, spacer: float, longest: float) -> Dowel:
        """The dowel that reaches about three diameters into each half, or else the shortest."""
        shortest, *others = (each for each in DOWELS if each.diameter == self.dowel_diameter)
        fitting = [each for each in others if each.length <= min(spacer + 6 * each.diameter, longest)]
        return fitting[-1] if fitting else shortest

    @property
    def dowel_hole(self) -> float:
        """The radius of the hole for a dowel between a split nut's halves.

        A machined hole is reamed to the dowel's size, and a printed one has the nut's clearance.
        """
        return self.dowel_diameter / 2 + self.nut.clearance * self.nut.is_printed

    @property
    def sunk(self) -> float:
        """The depth of the counterbores for the bolts' heads in a split nut's lower face.

        A printer could not lay a counterbore's ceiling down.
        """
        return 0.0 if PROCESSES[self.nut.table.process].needs_cones else self.bolt.diameter + _ROUND_A_HEAD

    @property
    def widest_hole(self) -> float:
        """The radius of a clamping bolt's counterbore, or of its plain hole if it has no counterbore.

        The counterbore is also wide enough for a hexagon nut, so that threaded rod can replace the bolt.
        """
        if not self.sunk:
            return self.bolt.hole / 2
        return ceil(4 * max(self.bolt.head / 2 + _ROUND_A_HEAD, self.bolt.reach)) / 4

    @property
    def least_wall(self) -> float:
        """The least thickness of a split nut's wall that has room for the bolts that clamp its halves."""
        return 2 * max(self.bolt.reach, self.widest_hole + PROCESSES[self.nut.table.process].wall) + 0.1

    @property
    def fits(self) -> bool:
        to_dowel = 2 * self.circle.radius * sin(pi / _BOLTS / 2)
        return (
            self.outside - self.inside >= self.least_wall - ROUND_OFF
            and to_dowel >= self.least_wall / 2 + self.dowel_hole
        )

    def holes(self, bottom: float, top: float, dowel_play: float = 0.0) -> tuple[Hole, ...]:
        """The holes for the bolts and the dowels. A dowel's goes right through, so that it can be driven out again."""
        radius, fit = self.dowel_hole + dowel_play, "" if dowel_play or self.nut.is_printed else HOLE_FIT
        dowels = (Hole("dowel hole", radius, each, bottom - 1, top + 1, fit) for each in self.dowels)
        return *self.circle.cuts("bolt hole", bottom, top), *dowels

    def counterbores(self, bottom: float) -> tuple[Hole, ...]:
        centres = self.circle.centres if self.sunk else []
        return tuple(Hole("counterbore", self.widest_hole, each, bottom - 1, bottom + self.sunk) for each in centres)


def clamp_of(nut: ThreadZone, inside: float) -> Clamp:
    """The bolting of a split nut's halves, with the largest bolts that fit its wall outside the radius `inside`.

    With no outer diameter given, the wall is made thick enough for bolts that hold about what a half's thread can.
    """
    assert isinstance(nut.table, Nut)
    wanted = max(2 * inside / (14 if nut.is_printed else 10), 3.0 if nut.is_printed else BOLTS[0].diameter)
    usual = Clamp(nut, bolts_up_to(wanted)[0], inside, inside)
    across = ceil(2 * (inside + usual.least_wall))
    while not replace(usual, outside=across / 2).fits:
        across += 1
    outside = (nut.table.outer_diameter or across) / 2
    for bolt in reversed(BOLTS):
        if (clamp := Clamp(nut, bolt, inside, outside)).fits:
            return clamp
    raise DesignError(
        "nut.outer_diameter",
        f"{2 * outside:g} mm leaves no room in the wall for the bolts that clamp a split nut's halves",
        f"Try {across} mm, or leave it out.",
        proposal={"nut.outer_diameter": across},
    )


def halves_of(whole: Part, lengths: tuple[float, float], clamp: Clamp, mark: float) -> tuple[Part, Part, float]:
    """The two halves of a split nut, and the angle in radians by which the upper is turned against the lower.

    `lengths` are the lengths of their threads.

    Every part's thread starts on its own +x at z = 0, so the upper half is turned along the helix to where its
    thread starts, and its cuts are turned back. The whole nut's gears are timed at the angle `mark`.
    """
    (body,), (bottom, top) = whole.threaded, whole.extent
    rise = body.length - lengths[1]
    turn = rise / body.thread.rise % (2 * pi)
    lower = replace(body, length=lengths[0], upper=())
    upper = replace(body, length=lengths[1], lower=(), cone=0.0, flange=None)
    cuts = (
        *whole.cuts,
        *(_moved(cut, mark, 0.0) for cut in (*clamp.holes(bottom, top), *clamp.counterbores(bottom))),
    )
    below = tuple(cut for cut in cuts if cut.bottom < 0)
    above = tuple(_moved(cut, -turn, -rise) for cut in cuts if cut.top > body.length and cut.name != "mounting hole")
    return (
        replace(whole, name=HALVES[0], threaded=(lower,), cuts=below),
        replace(whole, name=HALVES[1], threaded=(upper,), cuts=above),
        turn,
    )


def _moved(cut: Cut, angle: float, lift: float) -> Cut:
    """A cut, turned about the part's axis and lifted."""
    x, y = cut.centre
    centre = x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)
    moved = replace(cut, centre=centre, bottom=cut.bottom + lift, top=cut.top + lift)
    return moved if isinstance(moved, Hole) else replace(moved, angle=moved.angle + angle)


def spacer_part(clamp: Clamp, thickness: float) -> Part:
    """The spacer ring between a split nut's halves, as a part.

    It is made like them, clears the rollers and is centred by the dowels.
    """
    nut = clamp.nut
    bore = ceil(20 * (nut.built.root_radius + _SET_BACK)) / 20
    outside = clamp.outside - _SET_BACK
    if not nut.is_printed:
        bore, outside = rounded_radius(bore, 1, _SET_BACK), rounded_radius(outside, -1, _SET_BACK)
    ring = Plate.ring(bore, outside, thickness)
    make = Make(nut.table.process, nut.clearance, nut.table.material)
    return make.part("spacer", ring, clamp.holes(0.0, thickness, _ROUND_A_DOWEL))
