"""The rollers and the nut of a differential roller screw, each of several stretches of ring grooves.

A roller has the screw's grooves in its middle, and the nut's on a thinner step at each end. So the nut holds it at two
places far apart, against the couple that would tip it. The steps pass over the screw's crests, and the nut is bored out
round the rollers' middles.
"""

from dataclasses import dataclass, replace
from math import floor, pi, sin

from profilegen.errors import DesignError
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.parts import bodies, fits
from profilegen.model.parts.carrier_bore import CarrierBore
from profilegen.model.parts.cones import cone_between
from profilegen.model.parts.features import Slot, Step
from profilegen.model.parts.part import Part
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.processes import PROCESSES

_SHORTEST_CONE = 0.1


@dataclass(frozen=True, kw_only=True)
class SteppedParts:
    """The threads and grooved lengths of a stepped roller's middle and end steps, and of its nut.

    A stretch begins and ends in the middle of a groove, so that no half ring bears. Its length counts the plain half
    pitch beyond each end. The rollers' axes stand `offset` from the main one.
    """

    middle: ThreadZone
    step: ThreadZone
    nut: ThreadZone
    middle_length: float
    nut_length: float
    offset: float

    @property
    def step_length(self) -> float:
        """The length of the grooved step at each end of a roller, which has one ring fewer than the nut has there."""
        pitch = self.nut.built.pitch
        return pitch * (floor(self.nut_length / pitch + ROUND_OFF) - 1)

    @property
    def overhangs(self) -> tuple[float, float]:
        """The lengths by which a stretch of the nut's thread reaches below and above the roller step it runs on.

        The lower one is half a pitch, and the upper one is all the rest.
        """
        below = self.nut.built.pitch / 2
        return below, self.nut_length - self.step_length - below

    @property
    def _cone(self) -> float:
        rise = bodies.clear_of_root(self.middle) - bodies.clear_of_root(self.step)
        return rise if rise > _SHORTEST_CONE else 0.0

    @property
    def link(self) -> float:
        """The axial gap between the first roller's grooved middle and each grooved step.

        In other rollers it is off by up to half a pitch.
        """
        least = self.overhangs[1] + self._cone + self.middle.built.pitch / 2
        return fits.rounded_up(least + _SHORTEST_CONE, 0.5)

    def roller(self, name: str, shift: float, notches: int, ends: CarrierBore) -> Part:
        """The part for one roller of a differential screw: a grooved middle, and a grooved step at each end.

        The middle starts at z = `shift`, and the upper journal has so many `notches`.
        """
        middle, step = self.middle, self.step
        bore, neck = bodies.bore_radius(middle, ends.journal.radius), _neck(step)
        outer = (neck, *ends.roller_end)
        pieces = (
            (step, self.step_length, (outer, (neck,))),
            (middle, self.middle_length, (self._linking(self.link + shift), self._linking(self.link - shift))),
            (step, self.step_length, ((neck,), outer)),
        )
        lower, centre, upper = (
            bodies.threaded_part(zone, bodies.threaded_body(zone, length, bore, steps))
            for zone, length, steps in pieces
        )
        lower = replace(lower, threaded=(replace(lower.threaded[0], z=-self.link - self.step_length),))
        whole = bodies.stacked(bodies.stacked(lower, centre), upper)
        return replace(whole, name=name, cuts=_notches(notches, ends.journal, whole.extent[1]))

    def _linking(self, length: float) -> tuple[Step, ...]:
        """The plain turned steps that join a roller's grooved middle to a grooved end step, `length` away."""
        neck, thin = _neck(self.middle), bodies.clear_of_root(self.step)
        cone = (cone_between(neck.radius, thin, 0.0),) if self._cone else ()
        return neck, *cone, Step("relief", min(thin, neck.radius), self._cone, length)

    def well(self, ends: CarrierBore) -> float:
        """The radius of the nut's plain bore that clears the threads on the middle of the stepped rollers."""
        clear = self.offset + self.middle.built.crest_radius + ends.hole.play + ends.play
        clear = max(clear, bodies.clear_of_root(self.nut) + _SHORTEST_CONE)
        return clear if self.nut.is_printed else fits.rounded_radius(clear, 1, 0.3 * ends.wall)

    def nut_part(self, ends: CarrierBore, outside: float) -> Part:
        """A differential screw's nut, of this `outside` radius: two like threaded lengths with a bore between.

        The lower of the two starts at z = 0.
        """
        nut, neck, well = self.nut, _neck(self.nut), self.well(ends)
        between = self.step_length + 2 * self.link + self.middle_length - self.nut_length
        rise = well - neck.radius if PROCESSES[nut.table.process].needs_cones else 0.0
        cone = (Step("cone", neck.radius, 0.0, rise, rise),) if rise else ()
        inner = (neck, *cone, Step("well", well, rise, between / 2))
        below = (neck, *ends.nut_end_behind(nut, self.overhangs[1] - self.overhangs[0]))
        lower = bodies.threaded_body(nut, self.nut_length, outside, (below, inner))
        upper = bodies.threaded_body(nut, self.nut_length, outside, (inner, (neck, *ends.nut_end)))
        unflanged = replace(nut, table=nut.table.model_copy(update={"flange": None}))
        return bodies.stacked(bodies.threaded_part(nut, lower), bodies.threaded_part(unflanged, upper))


def check_rings(zone: ThreadZone, length: float, least: int) -> None:
    """Refuse a stretch of ring grooves whose `length` is under `least` pitches."""
    if length < (shortest := round(least * zone.built.pitch, 6)) - ROUND_OFF:
        key = zone.key("length")
        cause = f"{length:g} mm leaves the rollers no whole ring to bear on"
        raise DesignError(key, cause, f"Make it at least {shortest:g} mm, or leave it out.", proposal={key: shortest})


def _neck(zone: ThreadZone) -> Step:
    """The plain turned step, half a pitch long, that replaces the half ring at an end of a grooved length."""
    return Step("neck", bodies.clear_of_root(zone), -zone.built.pitch / 2, 0.0)


def _notches(count: int, journal: Step, tip: float) -> tuple[Slot, ...]:
    """The cuts for `count` notches, side by side round the tip of a journal."""
    spacing, inner = min(pi / 4, 2 * pi / (count + 1)), 0.6 * journal.radius
    sizes = 1.4 * inner * sin(spacing / 2), journal.length / 5
    width, depth = (fits.rounded_down(each, 0.2 * each) for each in sizes)
    return tuple(
        Slot("notch", inner, journal.radius + 1, width, tip - depth, tip + 1, index * spacing) for index in range(count)
    )
