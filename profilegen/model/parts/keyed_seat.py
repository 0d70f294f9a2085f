"""The seat of a gear with a key of its own, behind a retaining ring that is made to suit.

It is for printed machines, and for machined ones that have no room for standard parts.
"""

from dataclasses import dataclass
from math import pi

from profilegen.errors import DesignError
from profilegen.geometry.gears import Gear
from profilegen.geometry.outline import Loop, keyed_circle, split_ring
from profilegen.model.making import Make
from profilegen.model.parts import bodies
from profilegen.model.parts.features import Cut, Slot
from profilegen.model.parts.gear_seat import EndStack, GearSeat
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.threads.zone import ThreadZone


@dataclass(frozen=True, kw_only=True)
class KeyedSeat(GearSeat):
    """A gear's seat with a keyway, whose floor lies at the radius `deepest`."""

    key_width: float

    @property
    def timing_mark(self) -> str:
        return "keyway"

    @property
    def widest_end(self) -> float:
        return self.deepest - bodies.THINNEST_WALL

    def timing_cuts(self, body: Threaded, angle: float) -> tuple[Cut, ...]:
        def keyway(bottom: float, top: float) -> Slot:
            inner, width = self.seat - self.out * 0.4 * self.wall, self.key_width + 2 * self.fit
            return Slot("keyway", inner, self.deepest, width, bottom, top, angle)

        # The keyway stops short of the shoulder, as the key does.
        start, (bottom, top) = self.shoulder + self.fit / 2, body.extent
        return keyway(bottom - 1, -start), keyway(body.length + start, top + 1)

    def gear(self, name: str, gear: Gear, teeth: Loop, make: Make) -> Part:
        fitted = self.seat - self.out * self.fit
        keyed = keyed_circle(fitted, self.deepest - self.out * self.fit, self.key_width)
        if gear.internal:
            return make.part(name, Plate((keyed, teeth), self.gear_thickness, gear.tip_radius, fitted))
        return make.part(name, Plate((teeth, keyed), self.gear_thickness, fitted, gear.tip_radius))

    def retainer(self, make: Make) -> Part:
        """The split retaining ring that keeps the gear in its seat.

        Its gap lets it be squeezed until it passes a nut's seat, or pushed on a screw from the side.
        """
        in_groove, free = self.groove - self.out * self.fit, self.seat - self.out * (self.rim_play + 0.7 * self.wall)
        inner, outer = sorted((in_groove, free))
        opening = squeezing_gap(inner, outer, self.seat) if self.out > 0 else 1.7 * inner
        ring = Plate((split_ring(inner, outer, opening),), self.groove_width - self.fit, inner, outer)
        return make.part("retainer", ring)


def squeezing_gap(inner: float, outer: float, seat: float) -> float:
    """The width of gap that a split ring of these radii needs, to be squeezed through a bore of radius `seat`."""
    return min(1.3 * 2 * pi * (outer - seat), 1.5 * inner)


def keyed_seat(stack: EndStack, holder: ThreadZone, gear: Gear) -> KeyedSeat:
    """The seat with a keyway for a timing `gear`, in the screw or nut that holds it.

    All its sizes follow from the wall's thickness.
    """
    out, wall, fit, root = stack.out, stack.wall, stack.fit, holder.built.root_radius
    seat = out * max(out * gear.root_radius + wall + fit, out * root + 0.6 * wall + fit)
    groove = seat + out * (0.35 * wall + fit)
    keyway, key_width = groove + out * 0.2 * wall + out * fit, min(1.5 * wall, 0.5 * seat)
    if keyway < key_width:
        raise DesignError(
            "screw",
            "the screw is too thin to carry a shaft for its gears",
            "Use a larger screw, a finer pitch or less clearance.",
        )
    return KeyedSeat(
        **vars(stack),
        relief=root + out * 0.1 * wall,
        seat=seat,
        groove=groove,
        groove_width=0.6 * wall + fit,
        lip=wall,
        deepest=keyway,
        gear_play=fit,
        key_width=key_width,
    )
