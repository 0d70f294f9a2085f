"""A planetary roller screw's nut, cut in two: how far its halves can close, where they then stand, how they go on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import atan2, ceil, floor, hypot, pi, sin

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.contact import Contact, FlankContact, radial_gaps
from profilegen.geometry.tolerances import ROUND_OFF, ROUNDING
from profilegen.model.assembly import Assembly, Instance
from profilegen.model.finding import Finding, finding
from profilegen.model.layouts.bolted import with_bolts
from profilegen.model.layouts.fitting_steps import Fitting
from profilegen.model.parts.assembly_sleeve import SLEEVE
from profilegen.model.parts.bought import dowel_part
from profilegen.model.parts.features import Slot
from profilegen.model.parts.gear_seat import timing_angle
from profilegen.model.parts.nut_halves import clamp_of, halves_of, spacer_part
from profilegen.model.parts.part import Threaded
from profilegen.model.procedure import Move, Task, task
from profilegen.model.split import HALVES, Split
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Nut

ELASTIC_SHARE = 0.02
"""The share of the pitch by which the halves may close beyond the play, under a usual preload."""

_THINNEST_SPACER, _FLAT_SPACER = 1.0, 1 / 40
"""What a spacer must keep to be ground flat: a thickness in mm, and a share of its diameter."""

_BEYOND_THE_USUAL = 0.04
"""The share of the pitch by which a heavy preload, or a barrel, may draw the halves together beyond the usual most."""

_FEWEST_PITCHES = 1.5
"""The full thread that each half must have."""


@dataclass(frozen=True)
class Wedge:
    """The axial gap that each of a roller's two flanks loses per mm that it moves towards the screw or nut."""

    upper: float
    lower: float

    @staticmethod
    def of(contact: Contact) -> "Wedge":
        """The axial gap that a contact's upper and lower flank each lose per mm that the roller moves into mesh.

        It follows from the mate's slopes along the line of centres.

        Off that line, the slopes have a share of the lead in them.
        """

        def slope(flank: FlankContact, way: int) -> float:
            if flank.kind == "none":
                return 0.0
            radius, (x, y, _) = flank.mate_radius, flank.points.T
            own = way * contact.mate.facing(flank.side).derivatives(radius)[0]
            return float(np.abs(own * x / radius - contact.mate.rise * y / radius**2).mean())

        return Wedge(slope(contact.upper, -1), slope(contact.lower, 1))

    @property
    def mean(self) -> float:
        return (self.upper + self.lower) / 2

    @property
    def lean(self) -> float:
        """The axial shift of a screw or nut that keeps both flank gaps equal, per mm that a roller moves into it.

        The roller then stays centred in its play. The shift is 0 if both flanks are equally steep.
        """
        return (self.upper - self.lower) / 2


@dataclass(frozen=True)
class TakeUp:
    """The play that is removed as a split nut's halves move together, and how far that moves the rollers.

    The nut first takes up its own axial `gap` at each flank, and then the screw's.

    For that, its flanks wedge the rollers `inward` until they bear on the screw. They `bottom` if a crest meets a
    root before the flanks meet.
    """

    gap: float = 0.0
    in_nut: Wedge = Wedge(0.0, 0.0)
    on_screw: Wedge = Wedge(0.0, 0.0)
    inward: float = 0.0
    bottom: bool = False

    @staticmethod
    def of(threads: Threads) -> "TakeUp":
        screw, nut = threads.engagements["screw"].built, threads.engagements["nut"].built
        if screw is None or nut is None:
            return TakeUp()
        gap, wedge = max(screw.axial_gap, 0.0), Wedge.of(screw)
        to_root = max(min(radial_gaps(screw.mate, screw.roller)), 0.0)
        inward = min(gap / wedge.mean, to_root) if wedge.mean else 0.0
        return TakeUp(max(nut.axial_gap, 0.0), Wedge.of(nut), wedge, inward, gap - wedge.mean * inward > ROUNDING)

    @property
    def play(self) -> float:
        """How far the nut's halves must move together to leave no play."""
        return 2 * (self.gap + self.in_nut.mean * self.inward)

    @property
    def furthest(self) -> float:
        """The larger of the axial distances that a split nut's two halves move along the rollers to remove all play.

        It is that of the half on the flatter flanks.
        """
        return self.gap + max(self.in_nut.upper, self.in_nut.lower) * self.inward

    def wedged(self, closing: float) -> float:
        """How far the rollers move towards the screw when the nut's halves move together by `closing`."""
        return min(max(closing / 2 - self.gap, 0.0) / self.in_nut.mean, self.inward) if self.in_nut.mean else 0.0


def with_split_nut(assembly: Assembly, threads: Threads) -> Assembly:
    """The assembly with its nut replaced by two halves, with a spacer and dowels between them.

    If the spacer is thinner than nominal, each half moves towards the other by half the difference.
    """
    nut, take_up = threads.zones["nut"], TakeUp.of(threads)
    whole, (placed,) = assembly.parts[nut.part], assembly.instances_of(nut.part)
    (body,), (timing, *_), mark = whole.threaded, whole.cuts, timing_angle(whole)
    cut_to = timing.outer if isinstance(timing, Slot) else max(step.radius for step in body.steps)
    clamp = clamp_of(nut, cut_to)
    nominal, thickness = _spacer(nut, take_up, 2 * clamp.outside)
    lengths, inset = _thread_lengths(nut, body, nominal, clamp.sunk), (nominal - thickness) / 2
    lower, upper, turn = halves_of(whole, lengths, clamp, mark)
    dowel = dowel_part("dowel", clamp.dowel(nominal, 2 * min(lower.overall_length, upper.overall_length)))

    # Between unlike flanks, wedged rollers also shift the nut and the screw along the axis.
    wedged = take_up.wedged(nominal - thickness)
    lowered, raised = wedged * take_up.in_nut.lean, wedged * take_up.on_screw.lean
    middle, facing = placed.z - lowered + lengths[0] + nominal / 2, placed.angle + mark
    joint = middle - thickness / 2, middle + thickness / 2
    new = [
        Instance(lower.name, lower.name, "nut", joint[0] - lengths[0], placed.angle),
        Instance("spacer", "spacer", "nut", joint[0], facing),
        Instance(upper.name, upper.name, "nut", joint[1], placed.angle + turn),
    ]
    dowels = [
        Instance(
            f"dowel_{number}", "dowel", "nut", middle - dowel.overall_length / 2, 0.0, hypot(x, y), facing + atan2(y, x)
        )
        for number, (x, y) in enumerate(clamp.dowels, 1)
    ]

    def closed(each: Instance) -> list[Instance]:
        if each is placed:
            return new
        if each.role == "roller":
            return [replace(each, offset=each.offset - wedged)]
        if each.role == "screw":
            return [replace(each, z=each.z + raised)]
        # Each half takes its gear and its retaining ring along.
        return [
            replace(each, z=each.z - lowered + (inset if each.z < middle else -inset)) if each.role == "nut" else each
        ]

    made = {nut.part: (lower, spacer_part(clamp, thickness), upper)}
    parts = [part for name, own in assembly.parts.items() for part in made.get(name, (own,))]
    split = Split(
        nominal=nominal,
        thickness=thickness,
        play=take_up.play,
        gap=(joint[0] - body.chamfer, joint[1] + body.chamfer),
        whole=body,
    )
    assembly = replace(
        assembly,
        parts={part.name: part for part in (*parts, dowel)},
        instances=(*(moved for each in assembly.instances for moved in closed(each)), *dowels),
        split=split,
    )
    bottom, top = (z - lowered for z in placed.span(*body.extent))
    circle = replace(clamp.circle, phase=clamp.circle.phase + facing)
    bolted = with_bolts(
        assembly,
        clamp.bolt,
        circle,
        bottom + inset + clamp.sunk,
        top - inset,
        "nut",
        spare=2 * inset,
        sunk=bool(clamp.sunk),
    )
    return bolted.with_findings([], _crowding(bolted, threads.roller))


def _crowding(closed: Assembly, roller: ThreadZone) -> Iterator[Finding]:
    """The finding, if any, that neighbouring rollers collide once a split nut has pushed them against the screw."""
    count, told = len(closed.rollers), any(each.code == "rollers_collide" for each in closed.findings)
    gap = 2 * closed.rollers[0].offset * sin(pi / count) - roller.built.major_diameter
    if count > 1 and gap <= 0 and not told:
        message = f"Wedged inward by the nut's halves, neighbouring rollers' crests overlap by {-gap:.3f} mm."
        advice, fewer = "Use fewer rollers, or a thicker nut.spacer.", {"roller.count": count - 1}
        yield finding("rollers_collide", message, advice, "roller.count", roller.part, fewer)


def _spacer(nut: ThreadZone, take_up: TakeUp, diameter: float) -> tuple[float, float]:
    """The nominal and the actual thickness of the spacer between a split nut's halves.

    The nominal one is a multiple of 0.5 mm. The actual one is the design's `nut.spacer`, or else the nominal one.
    """
    assert isinstance(nut.table, Nut)
    play = take_up.play
    most = play + (0.0 if take_up.bottom else ELASTIC_SHARE * nut.built.pitch)
    left = PROCESSES[nut.table.process].wall if nut.is_printed else max(_THINNEST_SPACER, _FLAT_SPACER * diameter)
    nominal = ceil(2 * (left + most)) / 2
    # Up to here, it is for the rating to say whether the preload is too much.
    most += 0.0 if take_up.bottom else _BEYOND_THE_USUAL * nut.built.pitch
    thickness = nut.table.spacer or nominal
    if thickness > nominal + ROUND_OFF:
        cause = f"{thickness:g} mm is more than the nominal {nominal:g} mm, with which the halves' threads are in line"
        remedy = f"Make it {nominal:g} mm or less: a thinner spacer takes up the play, and then preloads the nut."
        raise DesignError("nut.spacer", cause, remedy, proposal={"nut.spacer": nominal})
    if nominal - thickness > most + ROUND_OFF:
        free, least = (ceil(round(1e4 * (nominal - each), 6)) / 1e4 for each in (play, most))
        cause = f"{thickness:g} mm draws the halves {nominal - thickness - play:.4g} mm further together than "
        remedy = f"Give {least:g} to {nominal:g} mm."
        if take_up.bottom:
            cause += "the rollers can follow: on the screw, a crest meets a root before the flanks meet"
            remedy += " To take up all the play, use less clearance or a larger roller.crest_clearance."
        else:
            cause += "the play allows, which would crush the flanks"
            remedy += f" The play is gone at {free:g} mm."
        raise DesignError("nut.spacer", cause, remedy, proposal={"nut.spacer": free})
    return nominal, min(thickness, nominal)


def _thread_lengths(nut: ThreadZone, whole: Threaded, spacer: float, sunk: float) -> tuple[float, float]:
    """The thread lengths of a split nut's lower and upper half, chosen to give both equal full thread.

    The lower half must also have room for the flange and for the bolts' heads.
    """
    full = (whole.full_length - spacer) / 2 - whole.chamfer
    lower, upper = (full + chamfer + whole.chamfer for chamfer in whole.chamfers)
    room = lower - whole.extent[0] - PROCESSES[nut.table.process].wall
    if (short := max(_FEWEST_PITCHES * nut.built.pitch - full, sunk - room)) > ROUND_OFF:
        enough = ceil(whole.length + 2 * short)
        raise DesignError(
            "nut.length",
            f"{whole.length:g} mm of thread are too little for two halves and a spacer of {spacer:g} mm",
            f"Make it at least {enough} mm, and leave roller.length out.",
            proposal={"nut.length": enough, "roller.length": None},
        )
    if whole.flange and whole.flange.thickness > room:
        thickest = floor(10 * room) / 10
        raise DesignError(
            "nut.flange.thickness",
            f"{whole.flange.thickness:g} mm is the whole length of the split nut's lower half",
            f"Make it {thickest:g} mm or less.",
            proposal={"nut.flange.thickness": thickest},
        )
    return lower, upper


_FINDING_THE_SPACER = (
    "Try the upper half on without the spacer, until its holes line up with the lower half's and the gap is the "
    "spacer's nominal thickness. Press the halves together until the play is just gone, and measure the gap. Take the "
    "half off, and finish the spacer as its drawing says."
)


def halves_on_the_rollers(fitting: Fitting) -> tuple[Task, ...]:
    """The assembly steps that put both halves of a split nut, with their gears, onto the rollers."""
    held, band = (
        ("sleeve", "It pushes the sleeve up; slide that off.") if fitting.sleeve else ("carrier", "Take the band off.")
    )
    return (
        task(
            f"Hold {held} and screw still, and screw the nut's lower half on from end A, joint face first, "
            "so that any flange is at end A. "
            f"Stop with its gear's seat level with the rollers' gears, and {fitting.in_time}. {band}",
            *([Move(SLEEVE, "lift", "upper")] if fitting.sleeve else []),
            Move(HALVES[0], "screw", "lower"),
        ),
        task(
            f"{fitting.timing_check} " * fitting.sleeve + f"Slide a ring gear into that half, {fitting.lined_up}.",
            Move("ring_gear_1", "slide", "lower"),
        ),
        *fitting.dowels(1),
        task(
            f"Put a carrier on the journals behind it, and squeeze a {fitting.ring} into its groove. "
            "The gear now keeps the rollers in time.",
            Move("carrier_1", "slide", "lower"),
            Move("retainer_1", "squeeze", "lower"),
        ),
        *[task(_FINDING_THE_SPACER)] * fitting.sleeve,
        task(
            ("Lay" if fitting.sleeve else "Lift the first carrier off, and lay")
            + " the spacer on the lower half, hole on hole.",
            *([] if fitting.sleeve else [Move("carrier_2", "lift", "upper")]),
            Move("spacer", "slide", "upper"),
        ),
        task(
            "Hold the lower half and the screw still, and screw the upper half on from end B, joint face first. "
            f"Stop where the {fitting.seat.timing_mark}s of the two halves are in line, and the halves all but touch "
            "the spacer. If they are a pitch or more apart there, or meet it too soon, take the half off and enter it "
            "at the thread's next start.",
            Move(HALVES[1], "screw", "upper"),
        ),
        task(
            "Drive the two dowels into the wall until they reach equally far into both halves. "
            "They hold the halves in line and in phase.",
            Move("dowel", "slide", "upper"),
        ),
        task(
            f"Slide the second ring gear in, {fitting.lined_up}, {fitting.face}.",
            Move("ring_gear_2", "slide", "upper"),
        ),
        *fitting.dowels(2),
        task(
            f"Put the upper carrier on, and squeeze the second {fitting.ring} into its groove.",
            Move("carrier_2", "slide", "upper"),
            Move("retainer_2", "squeeze", "upper"),
        ),
        task(
            "Put the bolts in from below, and tighten their nuts crosswise and by steps, turning the screw in between, "
            "until the halves clamp the spacer. If the screw then binds, the spacer is too thin.",
            Move("bolt", "slide", "lower"),
            Move("hex_nut", "slide", "upper"),
        ),
    )
