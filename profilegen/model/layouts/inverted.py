"""The inverted roller screw: sun gears keep the rollers on a short screw, which travels along the nut."""

from dataclasses import dataclass, replace
from typing import ClassVar

from profilegen.errors import DesignError
from profilegen.geometry.gears import Gear
from profilegen.model.assembly import Assembly, Instance
from profilegen.model.layouts.between import threads_between
from profilegen.model.layouts.bolted import with_bolts
from profilegen.model.layouts.geared import geared_assembly
from profilegen.model.layouts.roller_set import Holder
from profilegen.model.making import hardware_make
from profilegen.model.parts import bodies
from profilegen.model.parts.bought import bolt_for
from profilegen.model.parts.drive_shaft import drive_shaft
from profilegen.model.parts.features import Step
from profilegen.model.parts.gear_seat import GearSeat
from profilegen.model.parts.geared import seat_steps
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.procedure import Move, Task, from_both_ends, task
from profilegen.model.threads.derive import Member, Threads
from profilegen.spec.feature_tables import FlangeTable
from profilegen.spec.schema import Design

NAME = "inverted"


def threads(design: Design) -> dict[str, Member]:
    return threads_between(design, "screw")


def assemble(design: Design, threads: Threads) -> Assembly:
    assembly = geared_assembly(design, threads, _GearedScrew(closed=design.drive_shaft is not None))
    return (
        _with_drive_shaft(design, assembly, threads.members["nut"])
        if design.drive_shaft and assembly.gears
        else assembly
    )


def _with_drive_shaft(design: Design, assembly: Assembly, nut: Member) -> Assembly:
    """Its foot closes the nut's lower end, and is bolted to the flange there."""
    body, placed = assembly.body("nut"), next(each for each in assembly.instances if each.part == "nut")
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
    """The nut is `closed` at its lower end if a drive shaft is bolted on there."""

    closed: bool

    part: ClassVar[Holder] = "screw"
    gear: ClassVar[str] = "sun_gear"
    procedure: ClassVar[tuple[Task, ...]] = (
        task(
            "Slide a sun gear onto each end of the screw's shaft, key in the keyway, the same face up.",
            Move("screw", "hold"),
            *from_both_ends("sun_gear", "slide"),
        ),
        task(
            "Lay the rollers into the thread and the gears, slotted journals all at one end, "
            "and hold them with a rubber band.",
            Move("roller", "lay"),
        ),
        task(
            "Put a carrier over the slotted journals, notches outward, with the notch in its rim on the keyway's side. "
            "Each roller's slot must point at the notch beside its hole: re-seat any that does not.",
            Move("carrier_2", "slide", "upper"),
        ),
        task(
            "Put on the other carrier, and push each retaining ring into its groove from the side.",
            Move("carrier_1", "slide", "lower"),
            *from_both_ends("retainer", "snap"),
        ),
        task(
            "Hold the carriers and the screw still, and screw the nut over the rollers, pushing the band off.",
            Move("nut", "screw", "lower"),
        ),
    )

    def wall(self, usual: float, gear: Gear) -> float:
        """A slim screw has only so much room inside its gear."""
        return min(usual, 0.3 * gear.root_radius)

    def body(self, holder: Member, sizes: GearSeat) -> Threaded:
        bore = bodies.bore_radius(holder, sizes.keyway_radius)
        # The ends stay under the keyways, so that the gears slide over them.
        stubs = bodies.screw_stubs(holder, sizes.keyway_radius - bodies.THINNEST_WALL, bore)

        def end(lower: bool) -> tuple[Step, ...]:
            stub = stubs[0] if lower else stubs[1]
            # With no end of the design's own, the shaft runs on for a coupling.
            seat = seat_steps(
                holder, sizes, 0.0 if stub or (lower and self.closed) else holder.built.pitch_diameter / 2
            )
            return seat + bodies.stub_steps(holder, stub, sizes.seat, seat[-1].end, lower)

        return replace(bodies.threaded_body(holder, sizes.holder_length, bore, (end(True), end(False))), stubs=stubs)

    def other(self, member: Member, length: float, overhang: float) -> Part:
        if not self.closed:
            return bodies.plain_part(member, length)
        table = member.table.model_copy(update={"flange": getattr(member.table, "flange", None) or FlangeTable()})
        root = member.built.root_radius
        # A well takes what reaches below the rollers, so that they can use all the thread.
        well = Step("well", root + 0.1 * member.built.depth, 0.0, overhang + 1)
        body = bodies.threaded_body(member, length, bodies.outer_radius(member, well.radius, 0.5 * root), ((well,), ()))
        return bodies.threaded_part(replace(member, table=table), body)

    def retainer_opening(self, sizes: GearSeat) -> float:
        """The ring is pushed on from the side."""
        return 1.7 * sizes.retainer_radii[0]
