"""The gearless layout: rollers between a screw and a nut, kept apart by carriers and timed by friction alone."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from profilegen.errors import DesignError
from profilegen.model.assembly import Assembly
from profilegen.model.layouts.between import fit_findings, migration_findings, threads_between
from profilegen.model.layouts.carried import LOOSE_CARRIERS, carried_assembly, loose_assembly
from profilegen.model.layouts.layout import Layout
from profilegen.model.layouts.ring_nut import loading_findings, rollers_loaded, screw_in, sensor_finding, with_carriers
from profilegen.model.layouts.roller_set import RollerSet, roller_set
from profilegen.model.making import hardware_make
from profilegen.model.parts import bodies
from profilegen.model.parts.carrier_bore import carrier_bore
from profilegen.model.threads.zone import Threads
from profilegen.spec.schema import Design


def _applies(design: Design) -> bool:
    return bool(design.screw and design.nut)


def _assemble(design: Design, threads: Threads) -> Assembly:
    rollers = roller_set(design, threads, "nut")
    findings = [*fit_findings(rollers, threads), *migration_findings(rollers, threads, geared=False)]
    if threads.zones["nut"].built.starts:
        return carried_assembly(design, rollers, threads).with_findings(findings)
    findings += [*loading_findings(rollers, threads), sensor_finding()]
    # Rollers that creep along the nut cannot be kept in it, and a given size may leave no room for the carriers.
    if not threads.roller.built.starts:
        with suppress(DesignError):
            return _with_carriers_inside(design, rollers, threads).with_findings(findings)
    outside = carried_assembly(design, rollers, threads)
    procedure = rollers_loaded(threads, outside.rollers), LOOSE_CARRIERS, screw_in(threads)
    tools = {each.part for each in outside.tools}
    parts = {name: part for name, part in outside.parts.items() if name not in tools}
    return replace(outside, parts=parts, tools=(), procedure=procedure).with_findings(findings)


def _with_carriers_inside(design: Design, spacing: RollerSet, threads: Threads) -> Assembly:
    """The assembly of ring-grooved rollers in a ring-grooved nut, with their carriers inside the nut.

    Retaining rings keep the carriers in.
    """
    loose, in_nut = loose_assembly(design, spacing, threads), threads.engagements["nut"]
    nut, roller = in_nut.zones
    (place,), make = loose.instances_of("nut"), hardware_make(design, nut)
    length, nut_length = loose.bodies["roller"].length, loose.bodies["nut"].length
    # The nut is moved into mesh, so it may reach further past one end of the rollers than past the other.
    overhangs = -place.z, place.z + nut_length - length
    ends = carrier_bore(in_nut, threads.zones["screw"], make, max(overhangs))
    lower, upper = (ends.nut_end_behind(nut, max(overhangs) - each) for each in overhangs)
    wall = max(1.5 * nut.built.root_radius - ends.deepest, 1.1 * ends.wall)
    bore, outside = bodies.bore_radius(roller, ends.journal.radius), bodies.outer_radius(nut, ends.deepest, wall)
    parts = {
        "roller": bodies.threaded_part(roller, bodies.threaded_body(roller, length, bore, (ends.roller_end,) * 2)),
        "nut": bodies.threaded_part(nut, bodies.threaded_body(nut, nut_length, outside, (lower, upper))),
    }
    return with_carriers(replace(loose, parts=loose.parts | parts), threads, ends, make)


LAYOUT = Layout(name="gearless", applies=_applies, threads=partial(threads_between, holder="nut"), assemble=_assemble)
