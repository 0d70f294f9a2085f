"""What the planetary and the inverted layout share: one part, the holder, carries timing gears for the rollers."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import pi
from typing import ClassVar, Protocol

from profilegen.errors import DesignError
from profilegen.geometry.gear_ends import gear_ends
from profilegen.geometry.gears import Gear
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.assembly import Assembly, Instance, Role, RollerSupport, in_mesh, placed_rollers
from profilegen.model.finding import Finding, finding, first_of, passes
from profilegen.model.layouts.between import fit_findings, migration_findings
from profilegen.model.layouts.carried import carried_assembly, loose_assembly
from profilegen.model.layouts.fitting_steps import Fitting
from profilegen.model.layouts.lengths import travelled_part, wanted_stroke
from profilegen.model.layouts.roller_set import Holder, RollerSet, roller_set
from profilegen.model.layouts.timing import gears_for_less_room, timing_gears
from profilegen.model.making import Make, hardware_make
from profilegen.model.parts import bodies
from profilegen.model.parts.assembly_sleeve import assembly_sleeve
from profilegen.model.parts.carrier import carrier_plate
from profilegen.model.parts.dowelled_seat import DowelledSeat, dowelled_seats
from profilegen.model.parts.fits import running_hole
from profilegen.model.parts.gear_relief import thread_relief
from profilegen.model.parts.gear_seat import GearSeat, end_stack, timing_gear
from profilegen.model.parts.geared_roller import geared_roller
from profilegen.model.parts.keyed_seat import keyed_seat
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.procedure import Task
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.processes import PROCESSES, running_gap
from profilegen.spec.schema import Design, Gears


class GearHolder(Protocol):
    """The protocol by which a geared layout describes the part that carries its gears.

    It also describes the part that the rollers travel along.
    """

    part: ClassVar[Holder]
    gear: ClassVar[str]

    def procedure(self, fitting: Fitting) -> tuple[Task, ...]: ...

    def take_up(self, threads: Threads) -> tuple[float, float]:
        """The most that clamping a split nut moves one half axially, and the rollers towards the screw, in mm.

        Both are 0 for a holder in one piece.
        """

    def wall(self, usual: float, gear: Gear) -> float:
        """The wall thickness to allow round the gear seats of this screw or nut, given the `usual` one."""

    def body(self, holder: ThreadZone, sizes: GearSeat) -> Threaded: ...

    def other(self, zone: ThreadZone, length: float, overhang: float) -> Part:
        """Make the screw or nut that holds no gears, along which the rollers travel.

        The holder reaches `overhang` below the rollers' threads.
        """


def geared_assembly(design: Design, threads: Threads, kind: GearHolder, findings: Sequence[Finding] = ()) -> Assembly:
    """The assembly of a planetary or inverted roller screw with its timing gears, and with `findings` added.

    If no gears suit, it is laid out without them, and fails.
    """
    holder = threads.zones[kind.part]
    spacing, make = roller_set(design, threads, kind.part), hardware_make(design, holder)
    gears, on_gears = timing_gears(design.gears or Gears(), threads, holder, make)
    # Rollers that cannot make the layout at all creep as well; that is no second fault.
    on_rolling = [*fit_findings(spacing, threads), *(findings or migration_findings(spacing, threads, geared=True))]

    def whole() -> Assembly:
        return (
            _with_gears(design, spacing, threads, gears, kind) if gears else carried_assembly(design, spacing, threads)
        )

    if passes([*on_rolling, *on_gears]):
        try:
            return whole().with_findings(on_rolling, on_gears)
        except DesignError as no_room:
            with suppress(DesignError):
                gears, on_gears = gears_for_less_room(design.gears or Gears(), threads, holder, make, no_room)
                return whole().with_findings(on_rolling, on_gears)
            raise
    # The threads do not make this layout. That is the news, and not that some derived part then finds no room.
    with suppress(DesignError):
        return whole().with_findings(on_rolling, on_gears)
    return loose_assembly(design, spacing, threads).with_findings(on_rolling, on_gears)


def _with_gears(
    design: Design, spacing: RollerSet, threads: Threads, gears: tuple[Gear, Gear], kind: GearHolder
) -> Assembly:
    """The assembly with dowelled gears and circlips if it is machined and has room, or else with keyed gears."""
    zones = threads.zones
    roller, holder, other = zones["roller"], zones[kind.part], zones["screw" if kind.part == "nut" else "nut"]
    make = hardware_make(design, holder)
    usual_wall = max(0.15 * roller.built.pitch_diameter, PROCESSES[holder.table.process].wall, make.limits.wall)
    wall, (drawn_in, wedged) = kind.wall(usual_wall, gears[1]), kind.take_up(threads)
    stack = partial(end_stack, design.gears or Gears(), threads, holder, gears[0], wall, make, drawn_in)
    seated = partial(_with_seat, design, spacing, threads, gears, kind, make, wedged)
    machined, refusal = make.is_machined and not holder.is_printed, None
    if machined:
        try:
            sizes, findings = stack(round_sizes=True)
            seats = list(dowelled_seats(sizes, holder, gears[1], other))
        except DesignError as error:
            seats, refusal = [], error
        for seat in seats:
            try:
                return seated(seat).with_findings(findings)
            except DesignError as error:
                refusal = error
    sizes, findings = stack(round_sizes=False)
    keyed = seated(keyed_seat(sizes, holder, gears[1]))
    return keyed.with_findings(findings, [_not_standard(zones["screw"], holder, refusal)] if machined else [])


def _not_standard(screw: ThreadZone, holder: ThreadZone, refusal: DesignError | None) -> Finding:
    """The finding that no standard circlip and dowel suit the timing gears' seats.

    So the gears are keyed, and the retaining rings must be made.

    A `refusal` names the design key that leaves the standard parts no room.
    """
    instead = "So each gear has a key of its own, and the retaining rings must be made, of spring steel."
    if refusal is None:
        standard = "DIN 472" if holder.built.internal else "DIN 471"
        message = f"No circlip of {standard} and no dowel of ISO 8734 in the tables suit a {holder.part} of this size."
        advice, key = "Make these parts as drawn, or change the size of the screw.", screw.size_key("pitch_diameter")
        return finding("no_standard_part", f"{message} {instead}", advice, key, holder.part)
    message = f"The {refusal.key} that is given leaves no room for a standard circlip and dowel. {instead}"
    options = first_of(each for each in (refusal.proposal, {refusal.key: None}) if each)
    return finding("no_standard_part", message, refusal.remedy, refusal.key, holder.part, options)


def _with_seat(
    design: Design,
    spacing: RollerSet,
    threads: Threads,
    gears: tuple[Gear, Gear],
    kind: GearHolder,
    make: Make,
    wedged: float,
    sizes: GearSeat,
) -> Assembly:
    zones, engagements = threads.zones, threads.engagements
    roller, holder, other = zones["roller"], zones[kind.part], zones["screw" if kind.part == "nut" else "nut"]
    length, out, machined = sizes.length, sizes.out, make.is_machined and not roller.is_printed

    gap = max(running_gap(roller.clearance, make.clearance), wedged + running_gap(0.0, 0.0))
    hole = running_hole(sizes.journal, gap, machined)
    relief = thread_relief(threads, gears, apart=hole.play + sizes.gear_play)
    ends, body = gear_ends(roller.at_ends, gears[0], sizes.width, length, relief), kind.body(holder, sizes)
    # Where the relieved thread comes to a point, the gear's teeth end there too.
    if ends.thread.crest_radius < min(gears[0].tip_radius, roller.at_ends.crest_radius) - ROUND_OFF:
        gears = replace(gears[0], tip_radius=ends.thread.crest_radius), gears[1]
    rollers = placed_rollers(engagements[holder.name], spacing.count, -out * gears[1].teeth / gears[0].teeth)
    held = in_mesh(engagements[holder.name], (length - sizes.holder_length) / 2)
    other_length, other_part = travelled_part(
        lambda each: kind.other(other, each, overhang=-(held.z + body.extent[0])),
        usual=other.table.length or float(round(length + max(1.5 * length, 4 * other.built.lead))),
        needed=stroke + length if (stroke := wanted_stroke(design, other)) else None,
    )
    mates = {
        holder.name: held,
        other.name: in_mesh(engagements[other.name], (length - other_length) / 2),
    }
    gear, turn = timing_gear(kind.gear, gears, ends.phase, sizes, make)
    holder_part = bodies.threaded_part(holder, body, sizes.timing_cuts(body, turn - held.angle))
    threaded, timing = {holder.name: holder_part, other.name: other_part}, sizes.loose_timing_parts(turn)
    inner, outer = sorted((sizes.seat - out * sizes.rim_play, other.built.crest_radius + out * sizes.rim_play))
    roller_part = geared_roller(roller, ends, sizes, sizes.to_carrier, sizes.carrier)
    mouth = (sizes.seat, body.upper[-1].end - sizes.shoulder) if out > 0 else None
    tools = [assembly_sleeve(roller_part.threaded[0], rollers, mouth)] if machined else []
    retainer = sizes.retainer(make)
    parts = [
        threaded["screw"],
        roller_part,
        threaded["nut"],
        gear,
        carrier_plate((inner, outer), sizes.carrier, rollers, hole, make, marked=True),
        retainer,
        *(part for part, _ in timing),
        *tools,
    ]

    def at_both_ends(
        part: str, moves_with: Role, beyond: float, thickness: float, angle: float = 0.0
    ) -> list[Instance]:
        return [
            Instance(f"{part}_1", part, moves_with, -beyond - thickness, angle),
            Instance(f"{part}_2", part, moves_with, length + beyond, angle),
        ]

    # So turned, a circlip shows on both sides of a section through the first roller.
    gap_aside = pi / 2 if retainer.bought else 0.0
    mid_carrier = sizes.to_carrier + sizes.carrier / 2
    return Assembly(
        parts={part.name: part for part in parts},
        instances=(
            mates["screw"],
            mates["nut"],
            *rollers,
            *at_both_ends(kind.gear, held.role, -sizes.width, sizes.gear_thickness, turn),
            *at_both_ends("carrier", "carrier", sizes.to_carrier, sizes.carrier),
            *at_both_ends("retainer", held.role, sizes.to_retainer, retainer.overall_length, gap_aside),
            *(each for _, places in timing for each in places),
        ),
        tools=tuple(Instance(tool.name, tool.name, "carrier", 0.0) for tool in tools),
        roller_set=spacing,
        procedure=kind.procedure(Fitting(sizes, sleeve=machined)),
        gears=gears,
        gear_play=sizes.gear_play,
        circlip=sizes.circlip if isinstance(sizes, DowelledSeat) else None,
        least_gear_width=sizes.least_width,
        support=RollerSupport((-mid_carrier, length + mid_carrier), hole.play),
    )
