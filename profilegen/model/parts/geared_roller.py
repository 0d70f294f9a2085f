"""A roller with timing gears: the sizes of its gears, necks and journals, and the part."""

from dataclasses import dataclass, replace
from math import ceil, floor

from profilegen.errors import DesignError
from profilegen.geometry.gear_cutters import suits_a_cutter
from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.gears import Gear
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUND_OFF
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.making import Make
from profilegen.model.parts import bodies
from profilegen.model.parts.barrel_limit import largest_barrel
from profilegen.model.parts.cones import cone_between
from profilegen.model.parts.features import Slot, Step
from profilegen.model.parts.part import Part
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Gears, Roller

_UNDER_ROOT = 0.25
"""How far, in modules, a shaper's neck lies under the gear's root, so that the cutter's tips run out into air."""

_THREAD_KEPT = 0.7
"""The least share of its plain thread that a roller keeps, if it cannot grow by its necks."""


@dataclass(frozen=True, kw_only=True)
class RollerSizes:
    """The sizes of a geared roller in mm. Its `length` is over both gears, each of which is `width` wide.

    `neck` and `journal` are radii, and `cone` is how long a printed roller takes from one to the other.
    `run_out` is the neck's length behind each gear, and `holder_length` that of the thread between the timing gears.
    """

    width: float
    least_width: float
    neck: float
    run_out: float
    journal: float
    cone: float
    length: float
    holder_length: float


def shaper_run_out(module: float) -> float:
    """The length of neck that a shaper cutter needs: 1 mm to overrun and two modules for its chips, in half mm."""
    return ceil(2 * (1 + 2 * module) - ROUND_OFF) / 2


def roller_sizes(
    table: Gears, threads: Threads, holder: ThreadZone, gear: Gear, make: Make, fit: float, play: float
) -> tuple[RollerSizes, list[Finding]]:
    """The sizes of a geared roller's gears, necks and journals, and any errors or warnings about them.

    The holder's thread stops at least `fit` short of each gear, and the roller has `play` each way along its axis.
    """
    roller, pitch = threads.roller, holder.built.pitch
    width = table.width or round(max(2 * pitch, 4 * gear.module), 1)
    ends = 2 * (width + fit)
    length = roller.table.length or (holder.table.length or 10 * pitch) + ends
    least = ends + 2 * play + 1.5 * pitch
    if length < least - ROUND_OFF:
        key, value = ("roller", least) if roller.table.length else (holder.name, least - ends)
        raise DesignError(
            f"{key}.length",
            f"gears {width:g} mm wide at each end leave the rollers too little thread",
            f"Make it at least {value:.4g} mm, or set a smaller gears.width.",
        )
    holder_length, findings = holder.table.length or length - ends, []
    if holder_length > length - ends + NEGLIGIBLE:
        message = (
            f"The {holder.name}'s thread is {holder_length:g} mm long, but only "
            f"{length - ends:.6g} mm lie between the gears."
        )
        key, longer = holder.key("length"), {"roller.length": round(holder_length + ends, 6)}
        findings.append(
            finding("thread_too_long", message, "Leave one length out.", key, holder.part, longer, {key: None})
        )
    if width < (narrowest := 2 * play + max(gear.module, make.limits.finest_feature)):
        message = (
            f"The gears are {width:g} mm wide, and the rollers can move {2 * play:.2f} mm along their axes. "
            "Too little of a tooth is left in mesh to time them."
        )
        wider = {"gears.width": ceil(15 * narrowest) / 10}
        findings.append(finding("gears_skip", message, "Make the gears wider.", "gears.width", roller.part, wider))
    holder_length, run_out = min(holder_length, length - ends), fit + play
    neck = gear.root_radius - 0.03 * gear.module
    if roller.table.process == "machined" and suits_a_cutter(gear):
        wanted = max(shaper_run_out(gear.module), run_out)
        more, plain = 2 * (wanted - run_out), length - 2 * (width + run_out)
        if _can_grow(threads, holder, length + more):
            length, run_out = length + more, wanted
        elif length - ends - holder_length > more - ROUND_OFF or _can_spare(roller, plain, more):
            run_out = wanted
        else:
            findings.append(_no_run_out(threads, holder, length + more, run_out, wanted))
        neck = min(neck, max(gear.root_radius - _UNDER_ROOT * gear.module, _least_neck(roller)))
    journal = _journal(roller, neck)
    sizes = RollerSizes(
        width=width,
        least_width=narrowest,
        neck=neck,
        run_out=run_out,
        journal=journal,
        cone=neck - journal if PROCESSES[roller.table.process].needs_cones else 0.0,
        length=length,
        holder_length=holder_length,
    )
    return sizes, findings


def _travelled(threads: Threads, holder: ThreadZone) -> ThreadZone:
    return threads.zones["screw" if holder.built.internal else "nut"]


def _can_grow(threads: Threads, holder: ThreadZone, length: float) -> bool:
    """Whether the design allows the roller to be lengthened to `length`, with some stroke left over."""
    other = _travelled(threads, holder)
    room = other.table.length is None or other.table.length - 2 * other.table.chamfer > length + other.built.pitch
    return room and threads.roller.table.length is None


def _can_spare(roller: ThreadZone, plain: float, lost: float) -> bool:
    """Whether a roller's thread of the length `plain` is still long enough after its necks take `lost` mm."""
    left, least = plain - lost, 3 * roller.built.pitch + 2 * roller.table.chamfer
    return left >= max(_THREAD_KEPT * plain, least) and roller.barrel <= largest_barrel(roller.built, left)


def _no_run_out(threads: Threads, holder: ThreadZone, length: float, neck: float, wanted: float) -> Finding:
    roller, other = threads.roller, _travelled(threads, holder)
    key = roller.key("length") if roller.table.length else other.key("length")
    message = (
        f"The rollers are too short for the necks of {wanted:g} mm into which a shaper cutter runs out. "
        f"With necks of {neck:.2g} mm, their teeth must be eroded with an electrode."
    )
    longer = first_of([{key: ceil(length + each * other.built.pitch)} for each in (0, 2, 4)] + [{key: None}])
    return finding("no_run_out", message, "Make it longer, or leave it out.", key, roller.part, longer)


def _least_neck(roller: ThreadZone) -> float:
    """The least radius of a roller's neck that leaves a shoulder round the design's `journal_diameter`."""
    assert isinstance(roller.table, Roller)
    return (roller.table.journal_diameter or 0.0) / 2 + bodies.THINNEST_WALL + ROUND_OFF


def _journal(roller: ThreadZone, neck: float) -> float:
    """The radius of a geared roller's journals.

    A machined one of no given size is rounded, unless a bore needs more.
    """
    radius, table = bodies.journal_radius(roller, neck), roller.table
    assert isinstance(table, Roller)
    if table.process != "machined" or table.journal_diameter or table.bearing or table.bore or roller.clearance:
        return radius
    step = 0.5 if radius >= 1.5 else 0.1 if radius >= 0.5 else 0.01
    return round(floor(2 * radius / step + ROUND_OFF) * step, 2) / 2


def geared_roller(roller: ThreadZone, ends: GearEnds, sizes: RollerSizes, to_carrier: float, carrier: float) -> Part:
    """The part of a roller with a gear, a neck and a journal at each end.

    Each journal reaches through a carrier that is `carrier` thick and stands `to_carrier` from the gear.
    """
    journal, beyond, machined = sizes.journal, to_carrier + carrier, roller.table.process == "machined"
    end = (
        Step("neck", sizes.neck, -(sizes.width + sizes.run_out), 0.0),
        *([cone_between(sizes.neck, journal, 0.0)] if sizes.cone else []),
        Step("journal", journal, sizes.cone, beyond, fit="h6" if machined else ""),
    )
    body = bodies.threaded_body(roller, sizes.length, bodies.bore_radius(roller, journal), (end, end))
    top = sizes.length + beyond
    # A roller that is ground keeps room for its centre hole.
    mark = Slot(
        "mark",
        inner=(0.6 if machined else 0.13) * journal,
        outer=1.5 * journal,
        width=0.45 * journal,
        bottom=top - 0.25 * carrier,
        top=top + 1,
    )
    return bodies.threaded_part(roller, replace(body, gears=ends), (mark,))
