"""A machine by its few free sizes, and the design keys that make a whole, usable one of it."""

from dataclasses import dataclass
from math import ceil

from profilegen.geometry.designation import readings
from profilegen.spec.schema import PART_TABLES, Design

Keys = dict[str, object]

THREAD_ANGLES = {"machined": 90, "fdm": 70, "sla": 60, "sls": 60}
"""Printed threads are deeper, to stay in mesh within their play. FDM's still print in layers of 0.1 mm."""

SLENDEREST = 14.5
"""An FDM part's height over the width of its base, a little under that which gets a warning."""

_ROOT_RADIUS, _CREST_RADIUS = 0.03, 0.04
"""In pitches. A grinding wheel needs a round root, and the crest that runs in it must be rounder."""


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """`length` is of the thread in mesh. A pair has a `count`, and a `bearing` or a `pin`.

    A bought screw has a `thread` and a `screw_material`. A pair's `roller_starts` are of the other hand than its screw.
    """

    layout: str
    process: str
    stroke: float
    screw_diameter: float
    lead: float
    starts: int
    roller_diameter: float
    length: float
    count: int | None = None
    bearing: str | None = None
    pin: float | None = None
    thread: str | None = None
    screw_material: str | None = None
    roller_starts: int = 0
    clearance: float | None = None

    @property
    def pitch(self) -> float:
        return self.lead / self.starts

    @property
    def kind(self) -> tuple[object, ...]:
        """What the rungs of one ladder share."""
        return self.layout, self.starts, self.bearing, self.pin, self.roller_starts, self.clearance


def rounded(value: float, digits: int = 2) -> float:
    return float(f"{value:.{digits}g}")


def design_of(keys: Keys) -> Design:
    return Design(screw={}).with_keys(keys)


def first_keys(sketch: Sketch) -> Keys:
    """All that can be said before the threads are solved."""
    keys: Keys = {"layout": sketch.layout} if sketch.layout != "pair" else {}
    keys |= {"process": sketch.process, "stroke": sketch.stroke} | _screw_keys(sketch)
    keys |= _pair_keys(sketch) if sketch.layout == "pair" else _geared_keys(sketch)
    made = ["roller"] if sketch.thread else PART_TABLES[: 2 if sketch.layout == "pair" else 3]
    if sketch.process == "machined":
        keys |= {f"{part}.root_radius": rounded(_ROOT_RADIUS * sketch.pitch) for part in made}
        keys["roller.crest_radius"] = rounded(_CREST_RADIUS * sketch.pitch)
    if sketch.clearance is not None:
        keys |= {f"{part}.clearance": sketch.clearance for part in made}
    return keys


def _chamfer(sketch: Sketch) -> float:
    return rounded(sketch.pitch / 3, 1)


def _screw_keys(sketch: Sketch) -> Keys:
    if sketch.thread:
        bought = {"thread": sketch.thread, "process": "machined", "material": sketch.screw_material}
        return {f"screw.{key}": value for key, value in (bought | {"chamfer": _chamfer(sketch)}).items()}
    size, pitch = sketch.screw_diameter, round(sketch.pitch, 4)
    drive = "keyway" if sketch.process == "machined" and size >= 10 else "flat"
    if sketch.layout == "inverted":
        # The screw is the push rod, and reaches out of the nut wherever it stands.
        rod = {"length": ceil(sketch.stroke + 2 * size), "flat": True, "drive_length": ceil(size)}
        ends: list[Keys] = [{}, dict(rod)]
    else:
        ends = [{"length": ceil(0.6 * size)}, {"length": ceil(1.5 * size), drive: True}]
    return {
        "screw.pitch_diameter": size,
        **({"screw.pitch": pitch} if pitch == sketch.pitch else {"screw.lead": sketch.lead}),
        "screw.starts": sketch.starts,
        "screw.thread_angle": THREAD_ANGLES[sketch.process],
        "screw.chamfer": _chamfer(sketch),
        "screw.ends": ends,
    }


def _geared_keys(sketch: Sketch) -> Keys:
    keys: Keys = {"nut.chamfer": _chamfer(sketch)}
    if sketch.layout == "planetary":
        return keys | {"nut.length": sketch.length, "nut.flange": True}
    return keys | {"screw.length": sketch.length, "driver": "nut", "drive_shaft": True}


def _pair_keys(sketch: Sketch) -> Keys:
    left_screw = sketch.thread is not None and readings(sketch.thread)[0].starts < 0
    keys: Keys = {
        "roller.starts": sketch.roller_starts,
        "roller.hand": ("right" if left_screw else "left") if sketch.roller_starts else None,
        "roller.pitch_diameter": sketch.roller_diameter,
        "roller.length": sketch.length,
        "roller.count": sketch.count,
        "roller.bearing": sketch.bearing,
        "roller.pin": sketch.pin,
    }
    return {key: value for key, value in keys.items() if value is not None}
