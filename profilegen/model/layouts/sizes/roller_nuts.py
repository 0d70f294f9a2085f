"""The trial machines for `size` that have rollers in a housing, on a screw of their own or on a bought one."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf, pi

from profilegen.geometry.designation import readings
from profilegen.geometry.kinematics import most_that_fit
from profilegen.mechanics.fatigue import LIFE_EXPONENT, WEIBULL_SLOPE
from profilegen.mechanics.materials import material_named, usual_friction
from profilegen.model.layouts.sizes.family import (
    ROUND_PITCHES,
    SCREWS,
    SLENDEREST,
    Series,
    SizeFamily,
    Sketch,
    SketchKeys,
)
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.parts.bought import BEARINGS, THRUST_SHARE
from profilegen.spec.processes import PROCESSES

_BEARINGS = ("623", "624", "688", "626", "608", "6000", "6001")
_PINS = (2, 3, 4, 5, 6, 8, 10, 12)

_MOST_ROLLERS = {"machined": 8, "fdm": 4, "sla": 5, "sls": 4}
"""The most rollers in a housing. Printed rollers differ so much that further ones carry next to nothing."""

_MOST_STARTS = 20

_STEEP = 0.3
"""A lead over its diameter, beyond which ring grooves come out thin."""

TIGHTER = (0.1, 0.05)
"""Clearances that a well-tuned printer holds against a steel screw."""

_STRENGTH = {"fdm": 1.0, "sla": 2.5, "sls": 1.5}
"""The strength of a printed journal or tooth, over that of an FDM one."""

_SHARED = 0.7
"""The share that bearings carry of what they would if printed rollers were loaded evenly."""


class RollerNutSizes(SizeFamily):
    layout, label, parts = "pair", "roller-nut", ("screw", "roller")
    effort, slimmest, pitches_at_ends, takes_bought_screw = 0.5, 0.86, 2, True

    def series(self, wanted: Requirement) -> Iterator[Series]:
        return (list(_housed(wanted, bearing)) for bearing in _BEARINGS)

    def bought_tiers(self, wanted: Requirement) -> Iterator[list[Series]]:
        tighter = [each for each in TIGHTER if each < wanted.printed_clearance and wanted.clearance is None]
        for on_pins in (False, True):
            for each in [wanted, *(replace(wanted, clearance=clearance) for clearance in tighter)]:
                for threaded in (False,) if wanted.lead else (False, True):
                    yield list(filter(None, _bought_series(each, on_pins, threaded)))

    def other_leads(self, sketch: Sketch, wanted: Requirement) -> list[Sketch]:
        most = 1 if sketch.thread else min(int(sketch.screw_diameter / sketch.pitch), _MOST_STARTS)
        return [replace(sketch, starts=starts, lead=round(starts * sketch.pitch, 2)) for starts in range(2, most + 1)]

    def own_keys(self, sketch: Sketch) -> SketchKeys:
        left_screw = sketch.thread is not None and readings(sketch.thread)[0].starts < 0
        keys: SketchKeys = {
            "roller.starts": sketch.roller_starts,
            "roller.hand": ("right" if left_screw else "left") if sketch.roller_starts else None,
            "roller.pitch_diameter": sketch.roller_diameter,
            "roller.length": sketch.length,
            "roller.count": sketch.count,
            "roller.bearing": sketch.bearing,
            "roller.pin": sketch.pin,
        }
        return {key: value for key, value in keys.items() if value is not None}

    def roller_starts(self, sketch: Sketch) -> int:
        return -sketch.roller_starts

    def outer_diameter(self, sketch: Sketch) -> float:
        return sketch.screw_diameter + 2 * sketch.roller_diameter + 10

    def usual_length(self, sketch: Sketch) -> float:
        return 2 * sketch.roller_diameter

    def printed_force(self, sketch: Sketch) -> float:
        size, longer = sketch.screw_diameter / 8, sketch.length / self.usual_length(sketch)
        return float(55 * _STRENGTH[sketch.process] * sketch.pitch**2 * size**0.2 * longer**0.3)

    def threads_force(self, sketch: Sketch) -> float:
        return _on_bought_screw(sketch) if sketch.thread else super().threads_force(sketch)

    def lasting_force(self, sketch: Sketch, wanted: Requirement) -> float:
        threads = super().lasting_force(sketch, wanted)
        if not sketch.bearing:
            return threads
        rating, count = BEARINGS[sketch.bearing].dynamic_rating or 0.0, sketch.count or 0
        passings = sketch.screw_diameter / sketch.roller_diameter * count ** (1 / WEIBULL_SLOPE)
        per_roller = wanted.force_at_life(rating, sketch.lead) / 1.9 / passings ** (1 / LIFE_EXPONENT)
        return float(min(threads, per_roller * max(count * 0.97, 3)))

    def seats_force(self, sketch: Sketch) -> float:
        if not sketch.bearing:
            return inf
        bearing, count = BEARINGS[sketch.bearing], sketch.count or 0
        per_roller = THRUST_SHARE * (bearing.static_rating or 0.0)
        if sketch.process != "machined":
            return min(per_roller * max(count * _SHARED, 3), 14 * _STRENGTH[sketch.process] * bearing.bore**2)
        return per_roller * max(count * 0.97, 3)


def _on_bought_screw(sketch: Sketch) -> float:
    """A very rough estimate of the load that a trial machine's rollers carry on a bought screw.

    What a soft screw carries follows no rule, so only the trend counts. Of more than three rollers, two may carry all.
    """
    size, count = sketch.roller_diameter, sketch.count or 3
    trend = size**0.4 * (sketch.length / size) ** 0.35 * (0.66 if count > 3 else 1.0)
    return float((100 if sketch.process == "machined" else 10) * sketch.pitch**2 * trend)


def _roller_over(seat: float, addendum: float, wanted: Requirement) -> int:
    """The smallest roller pitch diameter, in whole mm, with room inside it for a bearing or a pin.

    It leaves a wall between the screw's crest and the seat for that bearing or pin, whose diameter is `seat`.
    """
    room = (
        addendum + (2.5 if wanted.screw else 1.5) * wanted.printed_clearance + PROCESSES[wanted.process].thinnest_wall
    )
    return ceil(1.016 * (seat + 2 * (room + 0.1)))


def _most_rollers(screw: float, roller: float, addendum: float, wanted: Requirement) -> int:
    return min(most_that_fit((screw + roller) / 2, roller + 2 * addendum + 1), _MOST_ROLLERS[wanted.process])


def _roller_length(roller: float, pitch: float, bearing: str | None, wanted: Requirement) -> int:
    length = max(roller * (1 if wanted.process == "machined" and not wanted.screw else 2), 5 * pitch)
    if bearing and wanted.process == "fdm":
        # It is printed standing on a journal.
        length = min(length, SLENDEREST * BEARINGS[bearing].bore - roller - 2 * BEARINGS[bearing].width + 3)
    return ceil(max(length, 3 * pitch))


def _housed(wanted: Requirement, bearing: str) -> Iterator[Sketch]:
    seat, steel = BEARINGS[bearing].outer_diameter, wanted.process == "machined"
    finest = wanted.finest_pitch(geared=False)
    pitch = min(
        each for each in ROUND_PITCHES if each >= min(max(finest, seat / (9 if steel else 6.5)), ROUND_PITCHES[-1])
    )
    lead = wanted.lead or pitch
    choices = [
        starts for starts in range(1, _MOST_STARTS + 1) if finest <= lead / starts <= max(0.4 * seat, 2 * finest)
    ]
    if not choices:
        return
    # A round pitch is worth a little.
    starts = min(choices, key=lambda n: abs(lead / n / pitch - 1) + 0.3 * (round(lead / n, 1) != lead / n))
    addendum = lead / starts / 4
    roller = _roller_over(seat, addendum, wanted)
    length = _roller_length(roller, lead / starts, bearing, wanted)
    for screw in SCREWS:
        count = _most_rollers(screw, roller, addendum, wanted)
        if screw >= max(lead, 3 * lead / starts, 6) and screw % 1 == 0 and count >= 3:
            sizes = RollerNutSizes().blank(wanted)(
                screw_diameter=screw, lead=lead, starts=starts, roller_diameter=roller, length=length, bearing=bearing
            )
            yield replace(sizes, count=count)


def _bought_series(wanted: Requirement, on_pins: bool, threaded: bool) -> Iterator[Series]:
    """The series of trial machines for a bought screw, each with one size of roller in rising numbers.

    On a steep thread, a `threaded` roller of the other hand has a thicker tooth than a ring. It takes from the travel.
    """
    assert wanted.screw is not None
    standard = readings(wanted.screw)[0]
    size, pitch, lead = standard.dimensions(internal=False), standard.pitch, abs(standard.starts) * standard.pitch
    seats: dict[tuple[str | None, float | None], float]
    if on_pins:
        pins = [pin for pin in _PINS if 0.8 * pitch <= pin <= max(2 * pitch, 3)]
        seats = {(None, pin): pin + 2 * size.dedendum for pin in pins}
    else:
        seats = {(name, None): BEARINGS[name].outer_diameter for name in _BEARINGS}
    for (bearing, pin), seat in seats.items():
        roller = _roller_over(seat, size.addendum, wanted)
        starts = _counter_starts(lead / size.pitch_diameter, pitch / roller, wanted) if threaded else 0
        if threaded and not starts:
            continue
        sketch = RollerNutSizes().blank(wanted)(
            screw_diameter=size.pitch_diameter,
            lead=lead,
            starts=abs(standard.starts),
            roller_diameter=roller,
            length=_roller_length(roller, pitch, bearing, wanted),
            bearing=bearing,
            pin=pin,
            thread=wanted.screw,
            screw_material=wanted.bought_material,
            roller_starts=starts,
        )
        counts = range(3, _most_rollers(size.pitch_diameter, roller, size.addendum, wanted) + 1)
        yield [replace(sketch, count=count) for count in counts]


def _counter_starts(screw_slope: float, slope_per_start: float, wanted: Requirement) -> int:
    """The number of starts for a roller of opposite hand to the screw, or 0 if it should have ring grooves.

    It is the most at which friction still holds the roller and half the travel remains. A screw that is not steep
    always gives 0.

    A slope is a lead over its diameter.
    """
    materials = (material_named(each) for each in (wanted.bought_material, PROCESSES[wanted.process].material))
    most = min(pi * usual_friction(*materials), screw_slope / 2)
    return int(most / slope_per_start) if screw_slope > _STEEP else 0
