"""The assembly of the pair layout as a machine: rollers in a housing on a screw, or in a cage on a shaft in a nut."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

from profilegen.model.assembly import Assembly, Instance, RollerSupport
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.layouts.bolted import with_bolts
from profilegen.model.layouts.carried import carried_assembly, loose_assembly
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.making import Make, hardware_make
from profilegen.model.parts.drive_shaft import drive_shaft
from profilegen.model.parts.fits import rounded_down
from profilegen.model.parts.housing import Housing, housing
from profilegen.model.parts.part import Plate, Threaded
from profilegen.model.parts.roller_seat import RollerSeat, roller_seat
from profilegen.model.parts.standard.dowels import DOWEL_DIAMETERS, dowel_of
from profilegen.model.procedure import Move, Task, task
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.feature_tables import ShaftEnd
from profilegen.spec.processes import running_gap
from profilegen.spec.schema import Design


def housed_assembly(design: Design, spacing: RollerSet, threads: Threads) -> Assembly:
    loose, roller = loose_assembly(design, spacing, threads), threads.roller
    mate, body = threads.first_engagement.mate.built, loose.bodies[roller.name]
    make = hardware_make(design, roller)
    wall = max(0.15 * roller.built.pitch_diameter, make.limits.wall)
    wall = rounded_down(wall, 0.1 * wall) if make.is_machined else wall
    seat = roller_seat(roller, body, make, wall)
    play = running_gap(roller.clearance, make.clearance) + 0.05 * wall
    found = housing(mate, body, loose.rollers, seat, make, wall, play, bool(roller.designation))
    if found is None:
        return carried_assembly(design, spacing, threads).with_findings([], [_no_room(spacing.count, roller)])
    halves = (
        Instance("carrier_1", "carrier", "carrier", found.bottom),
        Instance("carrier_2", "carrier", "carrier", found.top, found.turn, flipped=True),
    )
    held_at = seat.beyond + seat.depth / 2
    assembly = replace(
        loose,
        parts=loose.parts | {"carrier": found.half} | ({seat.bought.name: seat.bought} if seat.bought else {}),
        instances=(*loose.instances, *halves, *_bought_instances(loose, seat, body.length)),
        support=RollerSupport((-held_at, body.length + held_at), seat.play, 2 * seat.end_float),
        findings=(
            *loose.findings,
            *_journal_findings(seat, body),
            *_count_findings(spacing.count),
            *_pin_findings(seat, make),
        ),
    )
    if mate.internal:
        return _as_cage(assembly, design.drive_shaft or ShaftEnd(), found, make, seat)
    plate = found.bolt.diameter
    mounting = task(
        f"To mount it, pass the same bolts through a plate up to {plate:g} mm thick, under their nuts. "
        "The plate needs a hole for the screw."
    )
    count = len(loose.rollers)
    screw_in = task(f"Screw the screw in through the rollers. {_entering(loose)}", Move("screw", "screw", "lower"))
    steps = (
        [*_between_halves(seat, count, "housing"), _BOLT_UP, screw_in]
        if make.is_machined
        else [*_on_the_screw(seat, count), _BOLT_UP]
    )
    assembly = replace(assembly, procedure=(*steps, mounting), mounting=found.bolts)
    return with_bolts(assembly, found.bolt, found.bolts, found.top, found.bottom, "carrier", spare=plate)


def _journal_findings(seat: RollerSeat, roller: Threaded) -> Iterator[Finding]:
    if seat.name not in ("bearing seat", "journal hole") or (journal := roller.step("journal")) is None:
        return
    # The roller floats along its axis, and draws one journal out by the play at both ends.
    drawn_out = 2 * (seat.beyond - journal.start)
    least, enough = (seat.depth / 2, seat.depth) if seat.bought else (journal.radius / 4, journal.radius)
    if journal.length - drawn_out < least:
        yield finding(
            "short_journals",
            f"The journals reach only {max(journal.length - drawn_out, 0):.2g} mm into their seats.",
            "Make the journals longer.",
            "roller.journal_length",
            "roller",
            {"roller.journal_length": ceil(enough + drawn_out)},
            severity="error" if journal.length - drawn_out < least / 2 else "warning",
        )


def _pin_findings(seat: RollerSeat, make: Make) -> Iterator[Finding]:
    if seat.name != "pin hole" or not make.is_machined or seat.bought is None:
        return
    diameter, length = 2 * seat.radius, seat.bought.overall_length
    if dowel_of(diameter, length) is None:
        message = f"The table of ISO 8734 has no dowel of {diameter:g} x {length:g} mm, so the pins must be made."
        nearest = sorted(DOWEL_DIAMETERS, key=lambda each: abs(each - diameter))
        pins = first_of({"roller.pin": each} for each in nearest if dowel_of(each, length))
        advice = "Cut them from ground, hardened bar, or use shorter rollers or another roller.pin."
        yield finding("no_standard_part", message, advice, "roller.pin", "pin", pins)


def _count_findings(count: int) -> Iterator[Finding]:
    messages = {
        1: "Nothing holds a lone roller against its mate, so under load the carrier rubs on the thread.",
        2: "Two rollers balance each other, but do not keep the carrier from slipping off to one side.",
    }
    if count in messages:
        yield finding(
            "few_rollers",
            messages[count],
            "Use three rollers, or guide the carrier.",
            "roller.count",
            "roller",
            {"roller.count": 3},
            severity="warning" if count == 1 else "info",
            wording="{fixes}; or guide the carrier.",
        )


def _no_room(count: int, roller: ThreadZone) -> Finding:
    return finding(
        "no_cage",
        f"{count} roller(s) of this size leave no room for the bolts of a cage, so the carriers are two loose plates.",
        f"Use a smaller {roller.diameter_key} or roller.count, or fasten the plates in a cage of your own.",
        roller.diameter_key,
        "carrier",
        first_of({"roller.pitch_diameter": round(share * roller.built.pitch_diameter, 1)} for share in (0.85, 0.7)),
        first_of({"roller.count": fewer} for fewer in range(count - 1, 2, -1)[:3]),
    )


def _bought_instances(loose: Assembly, seat: RollerSeat, length: float) -> list[Instance]:
    if seat.bought is None:
        return []
    name, size = seat.bought.name, seat.bought.overall_length
    heights = [(length - size) / 2] if name == "pin" else [-seat.beyond - size, length + seat.beyond]
    places = [(each, z) for z in heights for each in loose.rollers]
    return [
        Instance(f"{name}_{number}", name, "carrier", each.z + z, offset=each.offset, azimuth=each.azimuth)
        for number, (each, z) in enumerate(places, 1)
    ]


def _fitting(seat: RollerSeat, count: int) -> list[Task]:
    """The assembly step that puts bearings on the rollers or pins through them, if they have any."""
    if seat.name == "pin hole":
        return [task("Push a pin through each roller.", Move("pin", "slide", "upper"))]
    if seat.name != "bearing seat":
        return []
    moves = (Move(f"bearing_{n}", "slide", "lower" if n <= count else "upper") for n in range(1, 2 * count + 1))
    return [task("Push a bearing onto each journal, up to its shoulder.", *moves)]


def _on_the_screw(seat: RollerSeat, count: int) -> list[Task]:
    return [
        task(
            f"Lay the rollers into the screw's thread, {360 / count:.4g}° apart, each set as the table says, "
            "and hold them with a rubber band.",
            Move("screw", "hold"),
            Move("roller", "lay"),
        ),
        *_fitting(seat, count),
        task(
            "Slide a half of the housing over each end of the screw, pillars inward. Turn each until every roller "
            "goes home in its seat; the pillars then meet. Cut the band off.",
            Move("carrier_1", "slide", "lower"),
            Move("carrier_2", "slide", "upper"),
        ),
    ]


_BOLT_UP = task("Bolt the halves together.", Move("bolt", "slide", "upper"), Move("hex_nut", "slide", "lower"))


def _entering(assembly: Assembly) -> str:
    """The assembly instruction for what to do if a roller will not go into mesh with the screw or nut.

    A helical roller is to be turned. That does nothing for a ring-grooved one, which must be at the wrong height.
    """
    if assembly.bodies["roller"].thread.starts:
        return "Turn any roller that will not enter until its thread does."
    return "It must go by hand. If it jams, a roller is at the wrong height."


def _between_halves(seat: RollerSeat, count: int, name: str) -> list[Task]:
    """The assembly steps that close the two halves of a housing or a cage round the rollers.

    The instructions call it by `name`. Only the rollers are inside at this stage, and no fixture is needed.
    """
    return [
        task("Stand the rollers upright, each set as the table says.", Move("roller", "hold")),
        *_fitting(seat, count),
        task(
            f"Put a half of the {name} on each end, pillars inward. Turn each until every roller goes home in its "
            "seat; the pillars then meet.",
            Move("carrier_1", "slide", "lower"),
            Move("carrier_2", "slide", "upper"),
        ),
    ]


def _as_cage(assembly: Assembly, table: ShaftEnd, cage: Housing, make: Make, seat: RollerSeat) -> Assembly:
    nut, count = assembly.parts["nut"], len(assembly.rollers)
    foot = Plate.ring(0.0, cage.plate.outer_radius, max(1.5 * cage.bolt.diameter, 2 * make.limits.wall))
    # It reaches out of the nut wherever the cage is.
    usual = cage.plate.outer_radius, float(round(nut.overall_length + cage.plate.outer_radius))
    shaft, stub = drive_shaft(table, foot, cage.bolts, cage.bolt, make, usual)
    procedure = (
        *_between_halves(seat, count, "cage"),
        task("Set the drive shaft's foot on the upper half.", Move("drive_shaft", "slide", "upper")),
        _BOLT_UP,
        task(
            f"Screw the nut on over the lower half. {_entering(assembly)}",
            Move("nut", "screw", "lower"),
        ),
    )
    assembly = replace(
        assembly,
        parts=assembly.parts | {shaft.name: shaft},
        instances=(*assembly.instances, Instance(shaft.name, shaft.name, "carrier", cage.top)),
        procedure=procedure,
        drive_shaft=stub,
    )
    return with_bolts(assembly, cage.bolt, cage.bolts, cage.top + foot.thickness, cage.bottom, "carrier")
