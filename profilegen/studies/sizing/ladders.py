"""The machines that are searched, as ladders: one construction each, in round sizes from small to large."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import ceil, pi

from profilegen.geometry.designation import readings
from profilegen.geometry.kinematics import most_that_fit
from profilegen.mechanics.materials import material_named, usual_friction
from profilegen.model.parts.bought import BEARINGS
from profilegen.spec.processes import PROCESSES
from profilegen.studies.sizing.requirement import Requirement
from profilegen.studies.sizing.sketch import SLENDEREST, Sketch

Ladder = list[Sketch]

_SMALL = [half / 2 for half in range(6, 18)]
_LARGE = [*range(9, 23), 24, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 45, 48, 50, 52, 56, *range(60, 101, 5)]
SCREWS = [float(each) for each in (*_SMALL, *_LARGE, *range(110, 251, 10))]
"""Pitch diameters."""

_PITCHES = (0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20)
_STARTS = {"planetary": (3, 4, 5, 6, 8, 10), "inverted": (1, 2, 3, 4, 5, 6, 8)}
_USUAL_STARTS = {"planetary": (3, 4, 5, 6), "inverted": (2, 3, 4)}
_BEARINGS = ("623", "624", "688", "626", "608", "6000", "6001")
_PINS = (2, 3, 4, 5, 6, 8, 10, 12)
_MOST_ROLLERS = {"machined": 8, "fdm": 4, "sla": 5, "sls": 4}
"""In a housing. Printed rollers differ so much that further ones carry next to nothing."""

_COARSEST = {"planetary": 1.15, "inverted": 0.55}
"""A steel roller's pitch over its diameter. Beyond this, a tooth comes to a point."""

_DEEPEST_NUT, _SLIMMEST_SCREW = 8, 60
"""Lengths over diameters, up to which a nut's thread can be machined, and a screw sags and whirls little."""

_STEEP = 0.3
"""A lead over its diameter, beyond which ring grooves come out thin."""

TIGHTER = (0.1, 0.05)
"""Clearances that a well-tuned printer holds against a steel screw."""


def clearance_of(wanted: Requirement) -> float:
    return PROCESSES[wanted.process].clearance if wanted.clearance is None else wanted.clearance


def finest_pitch(wanted: Requirement, geared: bool) -> float:
    """Under this, a printed crest is too thin, or gears as deep as the thread skip within their play."""
    finest, clearance = PROCESSES[wanted.process].finest_feature, clearance_of(wanted)
    return max(38 * clearance if geared else 0.0, 2.4 * finest + 5 * clearance, 0.2)


def awkwardness(sketch: Sketch) -> str | None:
    """Why a machine that is strong enough may yet be a poor one."""
    travelled = sketch.stroke + sketch.length
    if sketch.layout == "inverted":
        depth = travelled / (sketch.screw_diameter + 2 * sketch.roller_diameter)
        too_deep = sketch.process == "machined" and depth > _DEEPEST_NUT
        return f"The nut's thread is {depth:.0f} bores long, which is very hard to machine." if too_deep else None
    length = travelled / sketch.screw_diameter
    return (
        f"The screw is {length:.0f} diameters long, so it sags, and whirls at a low speed."
        if length > _SLIMMEST_SCREW
        else None
    )


def tiers(wanted: Requirement) -> Iterator[list[Ladder]]:
    """Groups of ladders. A later one is searched only if those before it give nothing."""
    if wanted.screw is None:
        layouts = [wanted.layout] if wanted.layout else [*_STARTS, "pair"]
        ladders = [each for layout in layouts for each in _own_ladders(wanted, layout)]
        for awkward in (False, True):
            yield list(
                filter(None, ([each for each in ladder if bool(awkwardness(each)) == awkward] for ladder in ladders))
            )
        return
    usual = clearance_of(wanted)
    tighter = [each for each in TIGHTER if each < usual and wanted.clearance is None]
    for on_pins in (False, True):
        for each in [wanted, *(replace(wanted, clearance=clearance) for clearance in tighter)]:
            for threaded in (False,) if wanted.lead else (False, True):
                yield [ladder for ladder in _bought_ladders(each, on_pins, threaded) if ladder]


def _own_ladders(wanted: Requirement, layout: str) -> Iterator[Ladder]:
    if layout == "pair":
        return (list(_housed(wanted, bearing)) for bearing in _BEARINGS)
    # A long screw must be thick, which takes more starts.
    usual = _USUAL_STARTS[layout] + ((8,) if wanted.process == "machined" else ())
    return (list(_geared(wanted, layout, starts)) for starts in (_STARTS[layout] if wanted.lead else usual))


def _blank(wanted: Requirement, layout: str) -> partial[Sketch]:
    return partial(Sketch, layout=layout, process=wanted.process, stroke=wanted.stroke, clearance=wanted.clearance)


def _geared(wanted: Requirement, layout: str, starts: int) -> Iterator[Sketch]:
    steel, finest = wanted.process == "machined", finest_pitch(wanted, geared=True)
    for screw in SCREWS:
        # This diameter keeps the rollers in their place.
        roller = screw / (starts - 2 if layout == "planetary" else starts)
        best = roller / (3.5 if not steel or roller < 6 else 4.5)
        pitch = wanted.lead / starts if wanted.lead else max((each for each in _PITCHES if each <= best), default=0.0)
        if roller >= 1.5 and pitch >= finest and 0.03 <= pitch / roller <= (_COARSEST[layout] if steel else 0.29):
            yield _blank(wanted, layout)(
                screw_diameter=screw,
                lead=wanted.lead or round(starts * pitch, 2),
                starts=starts,
                roller_diameter=roller,
                length=ceil(roller * (5 if steel else 3.5)),
            )


def _roller_over(seat: float, addendum: float, wanted: Requirement) -> int:
    """The smallest that leaves a wall between its seat and the screw's crest."""
    room = addendum + (2.5 if wanted.screw else 1.5) * clearance_of(wanted) + PROCESSES[wanted.process].thinnest_wall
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
    finest = finest_pitch(wanted, geared=False)
    pitch = min(each for each in _PITCHES if each >= min(max(finest, seat / (9 if steel else 6.5)), _PITCHES[-1]))
    lead = wanted.lead or pitch
    choices = [starts for starts in range(1, 21) if finest <= lead / starts <= max(0.4 * seat, 2 * finest)]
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
            sizes = _blank(wanted, "pair")(
                screw_diameter=screw, lead=lead, starts=starts, roller_diameter=roller, length=length, bearing=bearing
            )
            yield replace(sizes, count=count)


def _bought_ladders(wanted: Requirement, on_pins: bool, threaded: bool) -> Iterator[Ladder]:
    """Each has one roller, in rising numbers.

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
        sketch = _blank(wanted, "pair")(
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
    """The most that friction holds, and that leave half of the travel. A slope is a lead over its diameter."""
    materials = (material_named(each) for each in (wanted.bought_material, PROCESSES[wanted.process].material))
    most = min(pi * usual_friction(*materials), screw_slope / 2)
    return int(most / slope_per_start) if screw_slope > _STEEP else 0
