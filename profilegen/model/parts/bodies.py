"""The threaded parts around their threads: bores, journals, ends, outsides and flanges."""

from dataclasses import replace
from math import floor

from profilegen.errors import DesignError
from profilegen.model.parts import fits
from profilegen.model.parts.barrel_limit import check_barrel
from profilegen.model.parts.bought import bearing_of
from profilegen.model.parts.cones import cone_between, with_cones
from profilegen.model.parts.features import Cut, Step, Stub
from profilegen.model.parts.flange import flange_of
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.parts.standard.dowels import DOWEL_FIT
from profilegen.model.parts.stubs import drive_cuts, stub_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec import limits
from profilegen.spec.processes import PROCESSES, running_gap
from profilegen.spec.schema import Nut, Roller

THINNEST_WALL = 0.02
"""The material in mm that must be left beside a bore, a journal or a chamfer."""

_PRINTED_SHOULDER = 0.6
"""The width of flat in mm that a printed roller keeps to take its thrust on."""

Ends = tuple[tuple[Step, ...], tuple[Step, ...]]
"""The steps beyond the lower and the upper end of a thread."""


def plain_part(zone: ThreadZone, length: float) -> Part:
    """A screw or a nut that carries no gears."""
    root = zone.built.root_radius
    if zone.built.internal:
        return threaded_part(zone, threaded_body(zone, length, outer_radius(zone, root, 0.5 * root)))
    bore = bore_radius(zone, root)
    under_thread = min(root, zone.built.crest_radius - zone.table.chamfer) - THINNEST_WALL
    stubs = screw_stubs(zone, under_thread, bore)
    ends = stub_steps(zone, stubs[0], under_thread, 0.0, lower=True), stub_steps(zone, stubs[1], under_thread, 0.0)
    return threaded_part(zone, replace(threaded_body(zone, length, bore, ends), stubs=stubs))


def stub_steps(
    screw: ThreadZone, stub: Stub | None, radius: float, start: float, lower: bool = False
) -> tuple[Step, ...]:
    """The turned steps that form a screw's end, on a shaft of `radius` that ends at `start`.

    A printed lower end gets a cone before it.
    """
    if stub is None:
        return ()
    if lower and PROCESSES[screw.table.process].needs_cones and radius > stub.radius + 5 * THINNEST_WALL:
        cone = cone_between(radius, stub.radius, start)
        return cone, *moved_out(stub.steps, cone.end)
    return moved_out(stub.steps, start)


def moved_out(steps: tuple[Step, ...], outward: float) -> tuple[Step, ...]:
    return tuple(replace(step, start=step.start + outward, end=step.end + outward) for step in steps)


def with_collar(screw: Part, index: int, length: float) -> Part:
    """The screw with a collar of this `length` inserted before its lower (0) or upper (1) shaft end.

    That end moves outward, and the collar's face becomes its shoulder.
    """
    (body,), up = screw.threaded, bool(index)
    stub, steps = body.stubs[index], (body.lower, body.upper)[index]
    assert stub is not None
    inner, own = steps[: -len(stub.steps)], steps[-len(stub.steps) :]
    # It may be all but as thick as the thread's root, so its tolerance is all minus.
    collar = Step("collar", stub.shoulder, own[0].start, own[0].start + length, fit=fits.CLEAR_SHAFT)
    steps = (*inner, collar, *moved_out(own, length))
    longer = replace(body, upper=steps) if up else replace(body, lower=steps)
    before, after = (drive_cuts(stub, each.extent[index], up) for each in (body, longer))
    return replace(screw, threaded=(longer,), cuts=(*(cut for cut in screw.cuts if cut not in before), *after))


def screw_stubs(screw: ThreadZone, radius: float, bore: float) -> tuple[Stub | None, Stub | None]:
    """The shaft ends below and above the screw's thread, each None unless the design asks for it.

    They stay within `radius`, so that all else slides on.
    """
    tables = dict(enumerate(getattr(screw.table, "ends", None) or ()))
    lower, upper = (
        stub_of(tables[index], f"screw.ends.{index}", 2 * radius, bore, not screw.is_printed)
        if index in tables and not tables[index].is_empty
        else None
        for index in (0, 1)
    )
    return lower, upper


def plain_roller(roller: ThreadZone, length: float, in_a_pair: bool) -> Part:
    """A roller with no gears: on journals, on a pin, or with flat ends."""
    table, root = roller.table, roller.at_ends.root_radius
    assert isinstance(table, Roller)
    check_barrel(roller, length)
    if table.pin:
        bore = pin_bore(roller, table.pin)
        if bore.radius > root - THINNEST_WALL:
            cause = f"{table.pin:g} mm leaves no wall under the roller's root, {2 * root:.3f} mm across"
            pin = max(floor(root), 1)
            raise DesignError("roller.pin", cause, f"Try {pin} mm, or a larger roller.", proposal={"roller.pin": pin})
        return threaded_part(roller, replace(threaded_body(roller, length, bore.radius), back_fit=bore.fit))
    if not (table.bearing or table.journal_diameter or table.journal_length):
        return threaded_part(roller, threaded_body(roller, length, bore_radius(roller, root)))
    # A pair's journals may be meant for a bought bush or bearing, so there the hole takes all the clearance.
    journal = journal_radius(roller, root, as_given=in_a_pair)
    end = thrust_steps(roller, journal)
    start = end[-1].end if end else 0.0
    usual = bearing_of(table.bearing).width if table.bearing else 2 * journal
    fit = "" if roller.is_printed else fits.IN_A_BEARING if table.bearing else fits.LOCATING_SHAFT
    end += (Step("journal", journal, start, start + (table.journal_length or usual), fit=fit),)
    return threaded_part(roller, threaded_body(roller, length, bore_radius(roller, journal), (end, end)))


def pin_bore(roller: ThreadZone, pin: float) -> fits.RunningHole:
    """The bore of a roller that runs on a pin of this diameter."""
    return fits.running_hole(pin / 2, running_gap(roller.clearance, 0.0), not roller.is_printed, DOWEL_FIT)


def thrust_steps(roller: ThreadZone, journal: float) -> tuple[Step, ...]:
    """The shoulder, and any cone for printing, between a roller's thread and its journal.

    Both ends are alike, so that the two carriers can be.
    """
    assert isinstance(roller.table, Roller)
    thread = roller.at_ends
    bearing = bearing_of(roller.table.bearing) if roller.table.bearing else None
    under_thread = min(thread.root_radius, thread.crest_radius - roller.table.chamfer) - 2 * THINNEST_WALL
    coned = PROCESSES[roller.table.process].needs_cones
    if bearing:
        shoulder = journal + (min(bearing.shoulder, _PRINTED_SHOULDER) if coned else bearing.shoulder)
    elif coned:
        shoulder = journal + _PRINTED_SHOULDER + min(2 * roller.clearance, 0.3)
    else:
        return ()
    shoulder = min(shoulder, under_thread)
    shoulder = shoulder if roller.is_printed else fits.rounded_radius(shoulder, -1, 0.2 * (shoulder - journal))
    if shoulder < journal + THINNEST_WALL:
        return ()
    cone = (cone_between(under_thread, shoulder, 0.0),) if coned and under_thread > shoulder + 0.1 else ()
    start = cone[0].end if cone else 0.0
    return (*cone, Step("shoulder", shoulder, start, start + 0.5))


def threaded_body(zone: ThreadZone, length: float, back_radius: float, ends: Ends = ((), ())) -> Threaded:
    thread, chamfer = zone.built, zone.table.chamfer
    limits.check_limit(zone.key("length"), length / thread.pitch, limits.TURNS, "turns", "Shorten the part.")
    body = Threaded(thread, length, back_radius, *ends, chamfer, zone=zone.name, barrel=zone.barrel)
    check_barrel(zone, length - 2 * body.inset)
    end_face = min(abs(zone.at_ends.crest_radius - (end[0].radius if end else back_radius)) for end in ends)
    largest = min(length / 2 - body.inset - body.barrel, end_face) - THINNEST_WALL
    if chamfer > max(largest, 0.0):
        raise DesignError(
            zone.key("chamfer"),
            f"{chamfer:g} mm leaves no end face or no crest",
            f"Make it {largest:.3f} mm or less.",
            proposal={zone.key("chamfer"): floor(1000 * largest) / 1000},
        )
    return body


def threaded_part(zone: ThreadZone, body: Threaded, cuts: tuple[Cut, ...] = ()) -> Part:
    """The finished part for a threaded body, with any flange, flats, keyways and cones for printing added."""
    table, (bottom, top) = zone.table, body.extent
    if isinstance(table, Nut) and not zone.is_printed:
        body = replace(body, back_fit=fits.CENTRING_FIT)
    if isinstance(table, Nut) and table.flange:
        flange = flange_of(table.flange, 2 * body.back_radius, body.overall_length, table.process)
        body = replace(body, flange=flange)
        cuts += flange.bolts.cuts("mounting hole", bottom, bottom + flange.thickness)
    for stub, tip in zip(body.stubs, (bottom, top), strict=True):
        cuts += drive_cuts(stub, tip, up=tip == top) if stub else ()
    body = with_cones(body) if PROCESSES[table.process].needs_cones else body
    return Part(zone.part, None, cuts, process=table.process, material=table.material, threaded=(body,))


def stacked(lower: Part, upper: Part) -> Part:
    """The single part that is made by standing the threaded part `upper` on top of `lower`.

    A turned step should join their threads.
    """
    lift = lower.extent[1] - upper.extent[0]
    return replace(
        lower,
        threaded=lower.threaded + tuple(replace(body, z=body.z + lift) for body in upper.threaded),
        cuts=lower.cuts + tuple(replace(cut, bottom=cut.bottom + lift, top=cut.top + lift) for cut in upper.cuts),
    )


def clear_of_root(zone: ThreadZone) -> float:
    """The radius of a plain shank or bore next to a thread, which just clears the thread's root.

    On a machined part it is a round size.
    """
    thread = zone.at_ends
    radius = thread.root_radius - thread.sense * 2 * THINNEST_WALL
    return radius if zone.is_printed else fits.rounded_radius(radius, -thread.sense, 0.05)


def check_journal_reach(length: float, least: float) -> None:
    """Refuse journals that are too short to reach into their carriers."""
    if length < least:
        cause = "the journals are too short to reach into the carriers"
        raise DesignError("roller.journal_length", cause, f"Make them at least {least:.2f} mm.")


def bore_radius(zone: ThreadZone, inside: float) -> float:
    radius = float(getattr(zone.table, "bore", 0.0)) / 2
    if radius and not THINNEST_WALL <= radius <= inside - THINNEST_WALL:
        raise DesignError(
            zone.key("bore"),
            f"{2 * radius:g} mm does not fit inside a diameter of {2 * inside:.3f} mm",
            f"Make it {2 * THINNEST_WALL:g} to {2 * (inside - THINNEST_WALL):.3f} mm, or 0 for none.",
        )
    return radius


def journal_radius(roller: ThreadZone, inside: float, as_given: bool = False) -> float:
    """The radius of a roller's journals as built, which must fit within the radius `inside`.

    It is half the bore of any bearing, or else the nominal radius less the roller's clearance. With `as_given`, no
    clearance is taken off a size that the design states.
    """
    table = roller.table
    assert isinstance(table, Roller)
    if table.bearing:
        bore = bearing_of(table.bearing).bore
        if table.journal_diameter not in (None, bore):
            cause = f"{table.journal_diameter:g} mm is not the bearing's bore, {bore:g} mm"
            raise DesignError("roller.journal_diameter", cause, "Remove it: the bearing sets it.")
        if bore / 2 > inside - THINNEST_WALL:
            cause = f"its bore of {bore:g} mm is more than the roller's root, {2 * inside:.3f} mm across"
            raise DesignError("roller.bearing", cause, f"Use a smaller bearing, or a larger {roller.diameter_key}.")
        return bore / 2
    diameter = table.journal_diameter or round(min(0.5 * roller.built.pitch_diameter, 1.6 * inside), 2)
    radius = diameter / 2 - (0.0 if as_given and table.journal_diameter else roller.clearance)
    if THINNEST_WALL < radius <= inside - THINNEST_WALL:
        return radius
    if table.journal_diameter is None:
        cause = (
            f"a clearance of {roller.clearance:g} mm leaves no journal on a roller {2 * inside:.3f} mm across its root"
        )
        raise DesignError("roller.clearance", cause, "Use less clearance, a finer process or a larger mechanism.")
    raise DesignError(
        "roller.journal_diameter",
        f"{diameter:g} mm does not fit under the roller's root, {2 * inside:.3f} mm across",
        f"Make it {2 * (inside - THINNEST_WALL):.3f} mm or less, and more than twice the clearance.",
    )


def outer_radius(nut: ThreadZone, outside: float, wall: float) -> float:
    assert isinstance(nut.table, Nut)
    usual, flange = round(2 * (outside + wall), 1), nut.table.flange
    if not nut.is_printed:
        # A flange of given sizes keeps its room for the bolts.
        crowded = flange and (flange.diameter or flange.bolt_circle)
        usual = fits.rounded_down(usual, 0.4 * wall) if crowded else fits.rounded_up(usual, wall)
    radius = (nut.table.outer_diameter or usual) / 2
    if radius < outside + THINNEST_WALL:
        raise DesignError(
            "nut.outer_diameter",
            f"{2 * radius:g} mm leaves no wall round a diameter of {2 * outside:.3f} mm",
            f"Make it larger than {2 * (outside + THINNEST_WALL):.3f} mm.",
        )
    return radius
