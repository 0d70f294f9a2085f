"""A thread's limits of size, and the least and the most play that they leave in a contact."""

from dataclasses import dataclass
from math import cos, radians

import numpy as np

from profilegen.geometry.contact import Contact
from profilegen.geometry.thread import SIDES, Thread
from profilegen.geometry.tolerance_classes import Span, ToleranceClass, tolerance_class
from profilegen.model.part_tolerances import part_tolerances
from profilegen.model.threads.zone import Engagement, ThreadZone
from profilegen.records import Record
from profilegen.spec.schema import Design

SQUARE = 5.0
"""The angle between the flanks in degrees, below which a diameter no longer tells how thick the tooth is."""

_FREE_DEPTH = 0.01
"""What a crest's or a root's diameter may always lose, in pitches. Neither touches its mate."""

_TURNED = 0.05
"""How far under its size, in mm, the crest of a rod may be turned."""

_RESHAPING = ("profile", "major_diameter", "minor_diameter", "thread_angle", "flank_angles", "tooth_thickness")


@dataclass(frozen=True, kw_only=True)
class ThreadLimits(Record):
    """The lower and upper limits of a thread's diameters and tooth thickness.

    `tooth_thickness` says the same as `pitch_diameter`, axially.
    """

    tolerance_class: str | None
    pitch_diameter: tuple[float, float]
    major_diameter: Span
    minor_diameter: Span
    tooth_thickness: tuple[float, float]


def leaves_its_standard(zone: ThreadZone) -> bool:
    """Whether a design's settings change a thread's profile from that of its standard.

    Bought rod never counts as changed: it keeps its tolerance class when its crest is turned.
    """
    table = zone.table
    return not zone.is_rod and bool(zone.clearance or table.arc_radius or any(getattr(table, k) for k in _RESHAPING))


def class_of(zone: ThreadZone) -> ToleranceClass | None:
    if zone.standard is None or leaves_its_standard(zone):
        return None
    return tolerance_class(zone.standard, zone.built.internal, zone.built.starts)


def unapplied_class(zone: ThreadZone) -> str | None:
    """The reason why the tolerance class in a thread's designation, such as 6g, is not applied.

    None if it is, or if there is none.
    """
    if not (zone.standard and zone.standard.tolerance_class) or class_of(zone):
        return None
    if zone.clearance:
        return f"its clearance of {zone.clearance:g} mm changes the standard's profile"
    if leaves_its_standard(zone):
        return "its other keys change the standard's profile"
    return f"profilegen has no confirmed figures for it on a {zone.role} of this form and size"


def thread_limits(design: Design, zone: ThreadZone) -> ThreadLimits:
    thread, graded = zone.built, class_of(zone)
    crest, root = 2 * thread.crest_radius, 2 * thread.root_radius
    if graded and zone.standard:
        basic = zone.standard.dimensions(thread.internal)
        crest, root = (basic.major_diameter, basic.minor_diameter)[:: thread.sense]
        taken = graded
    else:
        either = part_tolerances(design, zone).diameter
        free = (-either, max(either, _FREE_DEPTH * thread.pitch))
        taken = ToleranceClass(name="", flanks=(-either, either), crest=free, root=free)

    def span(size: float, less: Span) -> Span:
        fullest, barest = (None if each is None else size - thread.sense * each for each in less)
        return (fullest, barest) if thread.internal else (barest, fullest)

    at_crest, at_root = span(crest, taken.crest), span(root, taken.root)
    if graded and (turned := zone.table.major_diameter):
        # Rod that its class leaves smaller than this needs no turning.
        thinnest_rod = min(turned_crest(turned)[0], at_crest[0] or turned)
        at_crest = thinnest_rod, min(turned, at_crest[1] or turned)
    least, most = sorted(thread.pitch_diameter - 2 * zone.standoff - thread.sense * each for each in taken.flanks)
    thickest, thinnest = (thread.tooth_thickness - _thinning(thread) * each for each in taken.flanks)
    return ThreadLimits(
        tolerance_class=graded.name if graded else None,
        pitch_diameter=(least, most),
        major_diameter=at_root if thread.internal else at_crest,
        minor_diameter=at_crest if thread.internal else at_root,
        tooth_thickness=(thinnest, thickest),
    )


def turned_crest(diameter: float) -> tuple[float, float]:
    """The least and the greatest diameter to which a threaded rod's crest is turned down."""
    return diameter - _TURNED, diameter


def _thinning(thread: Thread) -> float:
    """The axial thickness that a tooth loses for each mm of pitch diameter; 1 for a square thread.

    A square thread is treated as if it had 45° flanks.
    """
    return thread.mean_flank_slope if sum(thread.flank_angles) >= SQUARE else 1.0


def contact_play(design: Design, engagement: Engagement) -> tuple[float, float] | None:
    """The least and the most axial play between a roller and its screw or nut that the tolerances allow.

    Both axes are held in place. Negative is interference.
    """
    if engagement.nominal is None or engagement.built is None:
        return None
    least = most = 2 * engagement.built.axial_gap
    for zone in engagement.zones:
        limits = thread_limits(design, zone)
        thinnest, thickest = (each - zone.built.tooth_thickness for each in limits.tooth_thickness)
        least, most = least - thickest, most - thinnest
        # One turn may stand early and another late. A class's limits already hold such errors.
        if limits.tolerance_class is None:
            least -= 2 * part_tolerances(design, zone).pitch
    tilt = radians(part_tolerances(design, *engagement.zones).flank_angle)
    closing, opening = _levers(engagement.nominal)
    return least - tilt * closing, most + tilt * opening


def _levers(contact: Contact) -> tuple[float, float]:
    """The axial play that a contact can lose, and that it can gain, per radian of error in flank angle.

    Each is summed over both flanks, which tilt about the pitch line.
    """
    closing = opening = 0.0
    for side, angle in zip(SIDES, contact.roller.flank_angles, strict=True):
        arms = (contact.flank(side).roller_radius - contact.roller.pitch_diameter / 2) / cos(radians(angle)) ** 2
        closing += float(np.abs(arms).max())
        opening += max(float(arms.min()), -float(arms.max()), 0.0)
    return closing, opening
