"""Trial machines for `size`, and the base class that turns their few free sizes into design keys and estimates.

The guesses are fitted to rated designs, and only say where to look first.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from math import ceil, exp, floor, inf, log, pi
from typing import ClassVar, NamedTuple

from profilegen.geometry.numerics import to_digits
from profilegen.mechanics.materials import material_named
from profilegen.mechanics.shaft import Shaft
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.parts.standard.bearing_seats import SUPPORT_BEARINGS
from profilegen.model.parts.standard.lock_nuts import PRECISION_LOCK_NUTS
from profilegen.model.parts.stubs import stub_of
from profilegen.model.threads.zone import material_of
from profilegen.spec.feature_tables import ShaftEnd
from profilegen.spec.schema import PART_TABLES

SketchKeys = dict[str, object]

_SMALL = [half / 2 for half in range(6, 18)]
_LARGE = [*range(9, 23), 24, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 45, 48, 50, 52, 56, *range(60, 101, 5)]
SCREWS = [float(each) for each in (*_SMALL, *_LARGE, *range(110, 251, 10))]
"""The screws' pitch diameters that are tried."""

ROUND_PITCHES = (0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20)

THREAD_ANGLES = {"machined": 90, "fdm": 70, "sla": 60, "sls": 60}
"""The thread angle by process. Printed threads are deeper, to stay in mesh. FDM's still print in layers of 0.1 mm."""

SLENDEREST = 14.5
"""An FDM part's height over the width of its base, a little under that which gets a warning."""

_SLIMMEST_SCREW = 60
"""The length over the diameter up to which a screw sags and whirls little."""

_SCREW_STEEL = "50CrMo4"
"""The material of a machined screw. Its core and its ends are far stronger than those of 100Cr6."""

_ROOT_RADIUS, _CREST_RADIUS = 0.03, 0.04
"""The roundings of a machined thread, in pitches. A wheel needs a round root, and the crest in it must be rounder."""


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """A candidate roller screw that the `size` command tries, described by a few main dimensions.

    `length` is of the thread in mesh. A roller nut has a `count`, a `bearing` or a `pin`, and perhaps `roller_starts`
    of the other hand than its screw. A bought screw has a `thread` and a `screw_material`. The rollers are crowned by a
    rule of thumb, unless they are `tuned` to their best crowning and barrel, which takes far longer, or are given the
    `relief` of a like machine: its crowning and its barrel, in pitches.
    """

    family: "SizeFamily"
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
    tuned: bool = False
    relief: tuple[float, float] | None = None

    @property
    def pitch(self) -> float:
        return self.lead / self.starts

    @property
    def travel(self) -> float:
        """The machine's travel in one turn. `lead` is that of its screw's thread."""
        return self.lead * self.family.travel_share(self)

    @property
    def chamfer(self) -> float:
        return to_digits(self.pitch / 3, 1)

    @property
    def kind(self) -> tuple[object, ...]:
        """A key that is the same for all trial machines that differ only in size."""
        return self.family, self.starts, self.bearing, self.pin, self.roller_starts, self.clearance

    @cached_property
    def guessed_diameter(self) -> float:
        return self.family.outer_diameter(self)


Series = list[Sketch]
"""One construction in round sizes, from small to large."""


class Loads(NamedTuple):
    """Four limits on a machine's axial force, set by its threads, life (`lasting`), screw and other parts.

    Under the lasting force, steel has the life that is wanted, and a polymer does not overheat.
    The rest are its bearings, gears, dowels and carriers. A force that sets no limit, or is not known, is infinite.
    """

    threads: float
    lasting: float
    screw: float
    rest: float


@dataclass(frozen=True)
class SizeFamily(ABC):
    """The candidate designs of one layout that the `size` command may try, with estimates of what they carry.

    `label` names its designs, which have the `parts` of these tables. `effort` is the time to rate one, and `slimmest`
    the least share of its guessed diameter that it may come to. `without_flange` is what to add of a nut that has none,
    and how to hold that nut.
    """

    layout: ClassVar[str]
    label: ClassVar[str]
    parts: ClassVar[tuple[str, ...]] = PART_TABLES
    effort: ClassVar[float] = 1.0
    screw_turns: ClassVar[bool] = True
    slimmest: ClassVar[float] = 0.96
    steel_strength: ClassVar[float] = 4.35
    pitches_at_ends: ClassVar[int] = 4
    without_flange: ClassVar[tuple[str, str] | None] = None
    takes_bought_screw: ClassVar[bool] = False
    only_if_asked: ClassVar[bool] = False

    @abstractmethod
    def series(self, wanted: Requirement) -> Iterator[Series]:
        """The series of trial machines, in rising size, that may meet a requirement with no bought screw."""

    def bought_tiers(self, wanted: Requirement) -> Iterator[list[Series]]:
        """The trial machines to search when the screw is bought, in groups with the best constructions first.

        Each group is a list of series of sizes.
        """
        return iter(())

    @abstractmethod
    def own_keys(self, sketch: Sketch) -> SketchKeys:
        """The design keys in which this layout differs from the others."""

    @abstractmethod
    def roller_starts(self, sketch: Sketch) -> int:
        """The number of starts of a trial machine's rollers, negative if their hand is opposite to the screw's."""

    @abstractmethod
    def outer_diameter(self, sketch: Sketch) -> float:
        """A guess of the diameter of the nut or the housing."""

    @abstractmethod
    def usual_length(self, sketch: Sketch) -> float:
        """The usual length of thread in mesh for a trial machine, which the estimates of its load assume."""

    @abstractmethod
    def printed_force(self, sketch: Sketch) -> float:
        """An estimate of the axial force that a trial machine carries if its threads are printed."""

    def travel_share(self, sketch: Sketch) -> float:
        """The ratio of a trial machine's travel in one turn to the lead of its screw."""
        return 1.0

    def usual_relief(self, sketch: Sketch) -> tuple[float, float] | None:
        """A rule-of-thumb crowning and barrel for a trial machine's rollers, or None if no rule is known.

        They carry nearly as much load as optimized ones.
        """
        return None

    def other_leads(self, sketch: Sketch, wanted: Requirement) -> list[Sketch]:
        """Copies of a trial machine, one for each other lead that it may have, the shortest lead first.

        They are for a requirement that asks for no particular lead.
        """
        return []

    def least_lead(self, wanted: Requirement) -> float:
        """The finest lead at which an ordinary machine of this layout can be 3D printed."""
        return wanted.finest_pitch(geared=False)

    def blank(self, wanted: Requirement) -> partial[Sketch]:
        """A function that makes a trial machine for this requirement from its sizes."""
        return partial(Sketch, family=self, process=wanted.process, stroke=wanted.stroke, clearance=wanted.clearance)

    def keys(self, sketch: Sketch) -> SketchKeys:
        """The design keys of a trial machine, except for those that depend on its solved threads."""
        keys: SketchKeys = {"process": sketch.process, "stroke": sketch.stroke} | _screw_keys(sketch)
        keys |= self.own_keys(sketch)
        made = ["roller"] if sketch.thread else self.parts
        if sketch.process == "machined":
            keys |= {f"{part}.root_radius": to_digits(_ROOT_RADIUS * sketch.pitch) for part in made}
            keys["roller.crest_radius"] = to_digits(_CREST_RADIUS * sketch.pitch)
        if sketch.clearance is not None:
            keys |= {f"{part}.clearance": sketch.clearance for part in made}
        return keys

    def awkwardness(self, sketch: Sketch) -> str | None:
        """Why a machine that is strong enough may yet be a poor one, or None if it is not."""
        if (length := (sketch.stroke + sketch.length) / sketch.screw_diameter) <= _SLIMMEST_SCREW:
            return None
        return f"The screw is {length:.0f} diameters long, so it sags, and whirls at a low speed."

    def loads(self, sketch: Sketch, wanted: Requirement) -> Loads:
        """Estimates of the axial loads that a trial machine's threads, life, screw and other parts each allow."""
        lasting = self.lasting_force(sketch, wanted) if wanted.must_last else inf
        if sketch.process != "machined":
            lasting = wanted.force_at_power(_most_power(sketch), sketch.travel)
        return Loads(self.threads_force(sketch), lasting, self.screw_force(sketch, wanted), self.seats_force(sketch))

    def threads_force(self, sketch: Sketch) -> float:
        """An estimate of the axial force that a trial machine's threads carry."""
        if sketch.process != "machined":
            return self.printed_force(sketch)
        return self.steel_force(sketch, sketch.length / self.usual_length(sketch))

    def lasting_force(self, sketch: Sketch, wanted: Requirement) -> float:
        """An estimate of the axial force under which a trial machine has the life that is wanted."""
        rating = self.dynamic_rating(sketch, sketch.length / self.usual_length(sketch))
        return wanted.force_at_life(rating, sketch.travel)

    def seats_force(self, sketch: Sketch) -> float:
        """An estimate of the axial force that the rollers' bearings carry, or infinity if they have none."""
        return inf

    def core_and_base(self, sketch: Sketch) -> tuple[float, float]:
        """Guesses of the diameters of the screw's core, and of the end on which it stands to be printed."""
        core = sketch.screw_diameter - 0.6 * sketch.pitch
        return core, 2 * stub_of(ShaftEnd(), "screw.ends", core - 0.5).radius if sketch.process == "fdm" else core

    def steel_force(self, sketch: Sketch, longer: float) -> float:
        """An estimate of the axial force that a machine's steel threads carry, at `longer` times the usual length."""
        # Fitted to 400 geared machines, of which it meets eight in ten within 35 %.
        fine, coarse = log(sketch.pitch / sketch.roller_diameter), log(min(sketch.pitch, 7))
        shape = exp(-1.2 * fine - 0.37 * fine**2 + 0.86 * coarse - 0.22 * coarse**2)
        rollers = (sketch.screw_diameter / sketch.roller_diameter) ** 0.15 * longer**0.25
        return float(self.steel_strength * sketch.guessed_diameter**2 * shape * rollers)

    def dynamic_rating(self, sketch: Sketch, longer: float) -> float:
        """The estimated dynamic load rating of a steel trial machine with threads `longer` times the usual length."""
        fine, ratio = sketch.pitch / sketch.roller_diameter, sketch.screw_diameter / sketch.roller_diameter
        return float(88 * sketch.guessed_diameter**1.755 * fine**0.28 * ratio**-0.2 * longer**0.45)

    def has_fixed_end(self, sketch: Sketch) -> bool:
        """Whether the screw is a machined one that turns, and is likely to have room for a lock nut."""
        made = sketch.process == "machined" and self.screw_turns and not sketch.thread
        return made and bool(_fixed_end_force(floor(2 * self.core_and_base(sketch)[0]) / 2))

    def shaft(self, sketch: Sketch, wanted: Requirement) -> Shaft:
        """A trial machine's screw as a plain shaft of estimated size, for the checks of buckling and whirling."""
        core, steel = self.core_and_base(sketch)[0], sketch.process == "machined" or bool(sketch.thread)
        span = sketch.stroke + sketch.length + 2.5 * sketch.screw_diameter + self.pitches_at_ends * sketch.pitch
        mounting, material = "supported", material_of(_SCREW_STEEL if steel else None, sketch.process)
        if self.has_fixed_end(sketch):
            span, mounting = span + 50 + 2 * sketch.screw_diameter, "fixed-supported"
        strength = material.soft_strength if steel else None
        return Shaft(core / 2, 0.0, wanted.load.span or span, wanted.load.mounting or mounting, material, strength)

    def screw_force(self, sketch: Sketch, wanted: Requirement) -> float:
        """A guess of the load that buckles the screw or breaks its ends, or 0 if the screw is too tall to print."""
        (core, base), shaft = self.core_and_base(sketch), self.shaft(sketch, wanted)
        if sketch.thread:
            return shaft.buckling_load()
        if sketch.process == "fdm" and shaft.span > SLENDEREST * base:
            return 0.0
        if sketch.process != "machined" or not self.screw_turns:
            return shaft.buckling_load()
        fixed = _fixed_end_force(floor(2 * core) / 2)
        twisted = (110 if fixed else 250) * core**3 / sketch.travel
        return min(shaft.buckling_load(), fixed or inf, twisted)


def _most_power(sketch: Sketch) -> float:
    """A guess of the axial force times axial speed, in N·mm/s, at which a printed machine overheats.

    It is in proportion to the machine's outer surface area.
    """
    outer, screw = sketch.guessed_diameter, sketch.screw_diameter
    surface = pi * (outer * (sketch.length + outer / 2) + screw * (sketch.stroke + sketch.length))
    return 3.0 * surface


@cache
def _fixed_end_force(shoulder: float) -> float:
    """An estimate of the axial force that the strongest fixed bearing end on a screw can carry.

    Its lock nut or its shoulder, of diameter `shoulder`, sets the limit. It is 0 if no bearing seat fits.
    """
    pressure = 0.9 * (material_named(_SCREW_STEEL).in_bar(shoulder).soft_strength or 0.0)
    seats = ((bore + 2 * SUPPORT_BEARINGS[bore].corner, nut.static_load) for bore, nut in PRECISION_LOCK_NUTS.items())
    forces = (min(load, pressure * pi / 4 * (shoulder**2 - seat**2)) for seat, load in seats if seat + 0.5 <= shoulder)
    return max(forces, default=0.0)


def _screw_keys(sketch: Sketch) -> SketchKeys:
    if sketch.thread:
        bought = {"thread": sketch.thread, "process": "machined", "material": sketch.screw_material}
        return {f"screw.{key}": value for key, value in (bought | {"chamfer": sketch.chamfer}).items()}
    size, pitch = sketch.screw_diameter, round(sketch.pitch, 4)
    drive = "keyway" if sketch.process == "machined" and size >= 10 else "flat"
    return {
        "screw.pitch_diameter": size,
        **({"screw.pitch": pitch} if pitch == sketch.pitch else {"screw.lead": sketch.lead}),
        "screw.starts": sketch.starts,
        **({"screw.material": _SCREW_STEEL} if sketch.process == "machined" else {}),
        "screw.thread_angle": THREAD_ANGLES[sketch.process],
        "screw.chamfer": sketch.chamfer,
        "screw.ends": [{"length": ceil(0.6 * size)}, {"length": ceil(1.5 * size), drive: True}],
    }
