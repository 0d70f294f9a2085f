"""The inverted roller screw: sun gears keep the rollers on a short screw, which travels along the nut."""

from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from typing import ClassVar

from profilegen.errors import DesignError
from profilegen.geometry.gears import Gear
from profilegen.model.assembly import Assembly, Instance
from profilegen.model.layouts.between import threads_between
from profilegen.model.layouts.bolted import with_bolts
from profilegen.model.layouts.fitting_steps import ROLLERS_IN_THE_SLEEVE, Fitting
from profilegen.model.layouts.geared import geared_assembly
from profilegen.model.layouts.layout import Layout
from profilegen.model.layouts.roller_set import Holder
from profilegen.model.layouts.sizes.family import Sketch, SketchKeys
from profilegen.model.layouts.sizes.geared_sizes import GearedSizes
from profilegen.model.making import hardware_make
from profilegen.model.parts import bodies
from profilegen.model.parts.assembly_sleeve import SLEEVE
from profilegen.model.parts.bought import bolt_for
from profilegen.model.parts.drive_shaft import drive_shaft
from profilegen.model.parts.features import Step
from profilegen.model.parts.fits import rounded_radius, rounded_up
from profilegen.model.parts.gear_seat import GearSeat
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.procedure import Move, Task, from_both_ends, task
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.feature_tables import FlangeTable
from profilegen.spec.schema import Design

_NUT_ON = (
    "Hold the screw, and screw the nut over the rollers from end A, its end B first. "
    "Let the carriers turn: the gears now keep the timing."
)


def _applies(design: Design) -> bool:
    return design.layout == "inverted"


def _assemble(design: Design, threads: Threads) -> Assembly:
    assembly = geared_assembly(design, threads, _GearedScrew(closed=design.drive_shaft is not None))
    return (
        _with_drive_shaft(design, assembly, threads.zones["nut"]) if design.drive_shaft and assembly.gears else assembly
    )


def _with_drive_shaft(design: Design, assembly: Assembly, nut: ThreadZone) -> Assembly:
    """The assembly with a drive shaft, whose foot closes the nut's lower end and is bolted to the flange there."""
    body, placed = assembly.bodies[nut.name], assembly.instances_of(nut.part)[0]
    assert body.flange is not None
    assert design.drive_shaft is not None
    holes, face = body.flange.bolts, placed.z + body.extent[0]
    bolt = bolt_for(2 * holes.hole_radius)
    if holes.holes < 2 or bolt.reach >= holes.radius - body.back_radius or bolt.diameter >= 2 * holes.hole_radius:
        cause = f"it has no room for two or more M{bolt.diameter:g} bolts and their nuts, to hold the drive shaft"
        raise DesignError("nut.flange", cause, "Leave its sizes out.")
    foot = Plate.ring(0.0, body.flange.radius, body.flange.thickness)
    usual = nut.built.pitch_diameter / 2, nut.built.pitch_diameter
    shaft, stub = drive_shaft(design.drive_shaft, foot, holes, bolt, hardware_make(design, nut), usual)
    bolting = task(
        "Bolt the drive shaft's foot to the nut's flange.",
        Move("drive_shaft", "slide", "lower"),
        Move("bolt", "slide", "lower"),
        Move("hex_nut", "slide", "upper"),
    )
    assembly = replace(
        assembly,
        parts=assembly.parts | {shaft.name: shaft},
        instances=(*assembly.instances, Instance(shaft.name, shaft.name, "nut", face, placed.angle, flipped=True)),
        procedure=(*assembly.procedure, bolting),
        drive_shaft=stub,
    )
    in_place = replace(holes, phase=placed.angle)
    return with_bolts(assembly, bolt, in_place, face - foot.thickness, face + foot.thickness, "nut")


@dataclass(frozen=True)
class _GearedScrew:
    """The screw of an inverted roller screw, described as the part that carries the timing (sun) gears.

    Its nut is `closed` at the lower end if a drive shaft is bolted on there.
    """

    closed: bool

    part: ClassVar[Holder] = "screw"
    gear: ClassVar[str] = "sun_gear"

    def procedure(self, fitting: Fitting) -> tuple[Task, ...]:
        return _through_the_sleeve(fitting) if fitting.sleeve else _under_a_band(fitting)

    def take_up(self, threads: Threads) -> tuple[float, float]:
        return 0.0, 0.0

    def wall(self, usual: float, gear: Gear) -> float:
        """The wall thickness at the gear seats: `usual`, or less where a slim screw has little room in its gear."""
        return min(usual, 0.3 * gear.root_radius)

    def body(self, holder: ThreadZone, sizes: GearSeat) -> Threaded:
        bore = bodies.bore_radius(holder, sizes.deepest)
        stubs = bodies.screw_stubs(holder, sizes.widest_end, bore)

        def end(lower: bool) -> tuple[Step, ...]:
            stub = stubs[0] if lower else stubs[1]
            # With no end of the design's own, the shaft runs on for a coupling.
            seat = sizes.steps(run_on=0.0 if stub or (lower and self.closed) else holder.built.pitch_diameter / 2)
            return seat + bodies.stub_steps(holder, stub, sizes.seat, seat[-1].end, lower)

        return replace(bodies.threaded_body(holder, sizes.holder_length, bore, (end(True), end(False))), stubs=stubs)

    def other(self, zone: ThreadZone, length: float, overhang: float) -> Part:
        if not self.closed:
            return bodies.plain_part(zone, length)
        table = zone.table.model_copy(update={"flange": getattr(zone.table, "flange", None) or FlangeTable()})
        root = zone.built.root_radius
        # A well takes what reaches below the rollers, so that they can use all the thread.
        radius, depth = root + 0.1 * zone.built.depth, overhang + 1
        if not zone.is_printed:
            radius, depth = rounded_radius(radius, 1, 0.25), rounded_up(depth, 1.0)
        well = Step("well", radius, 0.0, depth)
        body = bodies.threaded_body(zone, length, bodies.outer_radius(zone, well.radius, 0.5 * root), ((well,), ()))
        return bodies.threaded_part(replace(zone, table=table), body)


def _ring_on(fitting: Fitting, end: int) -> Move:
    return Move(f"retainer_{end}", "spread" if fitting.is_dowelled else "snap", "lower" if end == 1 else "upper")


def _ringing(fitting: Fitting, which: str) -> str:
    how = (
        "spread {} circlip into its groove"
        if fitting.is_dowelled
        else "push {} retaining ring into its groove from the side"
    )
    return how.format(which)


def _through_the_sleeve(fitting: Fitting) -> tuple[Task, ...]:
    return (
        *ROLLERS_IN_THE_SLEEVE,
        task(
            "Hold the carrier and the sleeve still, and screw the screw in from end A, its end B first. Stop with its "
            f"thread centred on the rollers and {fitting.in_time}. If both do not come together, back out and enter "
            "the next start. Turn back any roller whose slot has left its notch. "
            "Lift the carrier off, and turn nothing until the gears are on.",
            Move("screw", "screw", "lower"),
            Move("carrier_2", "lift", "upper"),
        ),
        task(
            f"Slide a sun gear onto each end of the screw's shaft, {fitting.lined_up}, {fitting.face}.",
            *from_both_ends("sun_gear", "slide"),
        ),
        *fitting.dowels(1, 2),
        task(
            f"Put a carrier on the journals at end A, and {_ringing(fitting, 'a')}.",
            Move("carrier_1", "slide", "lower"),
            _ring_on(fitting, 1),
        ),
        task(
            "With end B up, slide the sleeve off and put the other carrier on, notched face showing. "
            f"{fitting.timing_proof} Then {_ringing(fitting, 'its')}.",
            Move(SLEEVE, "lift", "upper"),
            Move("carrier_2", "slide", "upper"),
            _ring_on(fitting, 2),
        ),
        task(_NUT_ON, Move("nut", "screw", "lower")),
    )


def _under_a_band(fitting: Fitting) -> tuple[Task, ...]:
    return (
        task(
            f"Slide a sun gear onto each end of the screw's shaft, {fitting.lined_up}, {fitting.face}.",
            Move("screw", "hold"),
            *from_both_ends("sun_gear", "slide"),
        ),
        *fitting.dowels(1, 2),
        task(
            "Lay the rollers into the thread and the gears, slotted journals all at end B, "
            "and hold them with a rubber band.",
            Move("roller", "lay"),
        ),
        task(
            "Put a carrier over the slotted journals, notched face showing, with the notch in its rim on the "
            f"{fitting.seat.timing_mark}'s side. Each roller's slot must point at the notch beside its hole: "
            "re-seat any that does not.",
            Move("carrier_2", "slide", "upper"),
        ),
        task(
            f"Put on the other carrier, and {_ringing(fitting, 'each')}.",
            Move("carrier_1", "slide", "lower"),
            _ring_on(fitting, 1),
            _ring_on(fitting, 2),
        ),
        task(f"{_NUT_ON} The nut pushes the band off.", Move("nut", "screw", "lower")),
    )


class _InvertedSizes(GearedSizes):
    layout = label = "inverted"
    every_starts, usual_starts = (1, 2, 3, 4, 5, 6, 8), (2, 3, 4)
    coarsest, fewest_starts, thinnest_steel = 0.55, 2, 7.0
    usual_crowning, printed_strength, screw_turns = 0.0066, 0.85, False
    without_flange = (
        " It has no drive shaft either.",
        "Hold it between thrust bearings, and turn it by a pulley or a motor's rotor on its outside",
    )

    def roller_diameter(self, screw: float, starts: int) -> float:
        return screw / starts

    def roller_starts(self, sketch: Sketch) -> int:
        return -1

    def own_keys(self, sketch: Sketch) -> SketchKeys:
        # The screw is the push rod, and reaches out of the nut wherever it stands.
        size = sketch.screw_diameter
        rod = {"length": ceil(sketch.stroke + 2 * size), "flat": True, "drive_length": ceil(size)}
        keys: SketchKeys = {"screw.ends": [{}, rod], "nut.chamfer": sketch.chamfer, "screw.length": sketch.length}
        return keys | {"driver": "nut", "drive_shaft": True}

    def outer_diameter(self, sketch: Sketch) -> float:
        return 1.5 * (sketch.screw_diameter + 2 * sketch.roller_diameter) + 0.8 * sketch.pitch

    def core_and_base(self, sketch: Sketch) -> tuple[float, float]:
        # The rod must pass through the sun gears, whose teeth are coarse where the starts are few.
        return (0.85 - 0.48 / sketch.starts**0.75) * sketch.screw_diameter, 0.54 * sketch.screw_diameter

    def nut_length(self, sketch: Sketch) -> float:
        return sketch.stroke + sketch.length + 2 * sketch.roller_diameter


LAYOUT = Layout(
    name="inverted",
    applies=_applies,
    threads=partial(threads_between, holder="screw"),
    assemble=_assemble,
    own_keys=("drive_shaft",),
    sizes=_InvertedSizes(),
)
