"""The figures and the verdict of `compare`."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from profilegen.checks.compare.class_limits import ClassLimits
from profilegen.checks.compare.comparison import Inspection
from profilegen.checks.compare.dimensions import ProfileSizes, designed_sizes
from profilegen.checks.compare.ends import GONE
from profilegen.checks.compare.frame import Frame
from profilegen.checks.compare.measurement import End, Measurement
from profilegen.checks.compare.thread_search import UNITS
from profilegen.checks.deviation import largest
from profilegen.geometry.numerics import Array
from profilegen.model.finding import Finding, Outcome, finding, passes, ranked
from profilegen.model.thread_limits import ThreadLimits
from profilegen.records import ONLY_IF_SET, Record, Vector, vector

Rule = Literal["tolerance", "class"]

_NOISE = 6
"""The largest of many random errors, over their median."""

_GAP = 0.5
"""The length without a point, in pitches, that is a hole in the file, and not just thin sampling."""


@dataclass(frozen=True, kw_only=True)
class Axis(Record):
    origin: Vector
    direction: Vector
    tooth_direction: Vector


@dataclass(frozen=True, kw_only=True)
class CompareFigures(Outcome):
    """The figures and findings of `compare`, which measures a thread in a file against its design.

    They are those of `body` and its `unfused_bodies`. `bodies` are all that the file holds.

    A file that is not `judged` has neither passed nor failed. `rule` is what decided one that is: the "tolerance",
    or the "class" with its `limits`.
    """

    judged: bool
    rule: Rule | None
    part: str
    body: str | None
    unfused_bodies: tuple[str, ...]
    bodies: tuple[str, ...]
    max_deviation: float
    signed_deviation: float
    rms_deviation: float
    facet_deviation: float | None
    class_deviation: float | None = field(metadata=ONLY_IF_SET)
    tolerance: float
    points: int
    compared_length: float
    ends_not_judged: tuple[End, ...]
    scale: float
    measured: ProfileSizes
    designed: ProfileSizes
    limits: ThreadLimits | None = field(metadata=ONLY_IF_SET)
    axis: Axis | None

    @property
    def gravity(self) -> tuple[bool, bool, float]:
        """A sort key that is greatest for the worst of several measured threads."""
        return self.judged and not self.passed, not self.passed, self.max_deviation


@dataclass(frozen=True, kw_only=True)
class Demands:
    """The thread length, the tolerance on deviations and the size limits by which `compare` judges a part.

    `unapplied_class` says why a class in its designation gave no `limits`.
    """

    part: str
    length: float
    barrel: float
    tolerance: float
    limits: ClassLimits | None
    unapplied_class: str | None


def verdict(inspection: Inspection, demands: Demands) -> CompareFigures:
    found, limits, signed = inspection.found, demands.limits, inspection.found.worse_direction.signed
    zone = largest(limits.deviation(found)) if limits else 0.0
    rule, judgement = _judgement(found, demands, zone)
    findings = ranked([*judgement, *_extent(inspection, demands.length), *_unseen_barrel(found, demands)])
    # What is not a full thread gives no figures that could be trusted.
    known = np.nan if found.unseen else 1.0
    winding_only = replace(
        found.sizes, major_diameter=None, minor_diameter=None, pitch_diameter=None, flank_angles=None, barrel=None
    )
    return CompareFigures(
        passed=passes(findings),
        findings=findings,
        judged=rule is not None,
        rule=rule,
        part=demands.part,
        body=inspection.measured[0] if inspection.measured else None,
        unfused_bodies=inspection.measured[1:],
        bodies=inspection.bodies,
        max_deviation=known * found.worst,
        signed_deviation=known * signed,
        rms_deviation=known * np.sqrt(np.mean(found.deviation**2)),
        facet_deviation=None if found.unseen else found.facet_deviation,
        class_deviation=known * zone if limits else None,
        tolerance=demands.tolerance,
        points=len(found.deviation),
        compared_length=float(np.ptp(found.along)),
        ends_not_judged=found.ends,
        scale=found.scale,
        measured=winding_only if found.unseen else found.sizes,
        designed=designed_sizes(found.gauge.thread, demands.barrel),
        limits=limits.sizes if limits else None,
        axis=_axis(found.frame) if found.frame else None,
    )


def _judgement(found: Measurement, demands: Demands, zone: float) -> tuple[Rule | None, list[Finding]]:
    """The basis on which a measured thread is judged, "tolerance" or "class", and the findings on that basis.

    The basis is None if the thread cannot be judged.

    `zone` is the part's largest deviation from its class's zone.
    """
    tolerance, limits = demands.tolerance, demands.limits
    if found.unseen:
        message = f"Not enough of the thread could be measured to judge it. {found.unseen}"
        remedy = "Give a file with at least one whole pitch of full thread."
        return None, [finding("incomplete", message, remedy)]
    misses = limits.misses(found.sizes) if limits else []
    if limits and abs(zone) <= tolerance < found.worst and not misses and found.sizes.pitch_diameter is None:
        message = "The flanks have too few points to give the pitch diameter, by which the class judges them."
        return None, [finding("incomplete", message, "Export a finer mesh, or scan more densely.")]
    # A class's limits hold errors of lead and angle too, so its zone alone judges them.
    if (
        limits
        and not misses
        and abs(zone) <= tolerance
        and found.sizes.pitch_diameter
        and not any(_kind(found, np.inf))
    ):
        return "class", [*_doubts(found, tolerance)]
    wrong = [*_kind(found, tolerance), *_wrong_barrel(found, demands)]
    least = abs(zone) if limits and not misses else found.worst
    if not wrong and tolerance < found.noise and tolerance < least < tolerance + found.noise:
        message = f"The scan's noise reaches about {found.noise:.2g} mm, which may be all of its deviation."
        remedy = "Scan it again with less noise, or set the tolerance above the noise."
        return None, [finding("too_noisy", message, remedy)]
    findings = [*wrong, *_shape(found, tolerance)]
    findings += _doubts(found, tolerance) if passes(findings) else []
    if demands.unapplied_class:
        message = f"The designation's class was not applied, because {demands.unapplied_class}."
        findings.append(finding("class_not_applied", message, "Set a tolerance that suits the part."))
    if limits is None or (not misses and abs(zone) <= tolerance):
        return "tolerance", findings
    which = "too much" if zone > 0 else "too little"
    cause = "; ".join(misses) or f"in places it has {abs(zone):.3f} mm {which} material for the class"
    name = limits.sizes.tolerance_class
    # However wide the tolerance is, it does not widen the class on the side away from the basic profile.
    if passes(findings) and not limits.too_bare(found.sizes, found.sense):
        message = f"The thread has the basic profile within the tolerance, but it is outside {name}: {cause}."
        remedy = "That suits a model. A part that is made to it may not fit its mate."
        return "tolerance", [*findings, finding("basic_outside_class", message, remedy)]
    message = f"The thread is outside {name}: {cause}."
    return "class", [finding("outside_class", message, "Check the part, and its designation."), *findings]


def _axis(frame: Frame) -> Axis:
    return Axis(origin=vector(frame.origin), direction=vector(frame.axes[2]), tooth_direction=vector(frame.axes[0]))


def _kind(found: Measurement, tolerance: float) -> Iterator[Finding]:
    """The findings that the file's thread is the wrong one: internal or external, or in size, hand or lead."""
    thread, sizes = found.gauge.thread, found.sizes
    if found.sense != thread.sense:
        has, wanted = ("external", "internal") if thread.internal else ("internal", "external")
        message = f"The file's thread is {has}; the design's is {wanted}."
        yield finding("wrong_side", message, "Check that the right part is named.")
    if sizes.major_diameter and sizes.minor_diameter:
        errors = sizes.major_diameter - thread.major_diameter, sizes.minor_diameter - thread.minor_diameter
        if min(errors) > thread.depth or max(errors) < -thread.depth:
            message = (
                f"The file's thread is {sizes.major_diameter:.3f} × {sizes.pitch:.4g} mm; "
                f"the design's is {thread.major_diameter:.3f} × {thread.pitch:g}."
            )
            yield finding("wrong_size", message, "Check the file, and that the right part is named.")
    if sizes.starts and thread.starts and sizes.hand != thread.hand:
        message = f"The file's thread is {sizes.hand}-handed; the design's is {thread.hand}-handed."
        yield finding("wrong_hand", message, "Mirror the model.")
    starts = abs(thread.starts) if sizes.starts is None else sizes.starts
    drift = abs(sizes.pitch / thread.pitch - 1) * np.ptp(found.along) / 2
    if starts != abs(thread.starts) or drift > tolerance:
        yield finding(
            "wrong_lead",
            f"The file's lead is {starts * sizes.pitch:.4f} mm ({starts} × pitch {sizes.pitch:.4f}); "
            f"the design's is {thread.lead:g} mm ({abs(thread.starts)} × {thread.pitch:g}).",
            "Correct the model's helix; on a print, scale along the axis for shrinkage.",
        )


def _wrong_barrel(found: Measurement, demands: Demands) -> Iterator[Finding]:
    if (barrel := found.sizes.barrel) is not None and abs(barrel - demands.barrel) > demands.tolerance:
        message = (
            f"The file's thread drops by {barrel:z.4f} mm to its ends; the design's barrel is {demands.barrel:g} mm."
        )
        yield finding("wrong_barrel", message, "Correct the model or, on a ground part, the infeed along its length.")


def _unseen_barrel(found: Measurement, demands: Demands) -> Iterator[Finding]:
    if demands.barrel and found.sizes.barrel is None and not found.unseen:
        message = "The file shows too little of the thread's length to measure its barrel."
        message += "" if found.frame else " A section is compared with the profile in the roller's middle."
        yield finding("partial", message, "Compare the whole roller, or measure it over balls at its three stations.")


def _shape(found: Measurement, tolerance: float) -> Iterator[Finding]:
    if found.worst <= tolerance:
        return
    readings = found.worse_direction
    r, z = readings.section[np.argmax(np.abs(readings.deviation))]
    which = "too much" if readings.signed > 0 else "too little"
    message = f"The file has up to {found.worst:.4f} mm {which} material, at r = {r:.3f}, z = {z:.3f} of the profile"
    if found.worst_point is not None:
        message += f", which is {place(found.worst_point)} in the file"
    yield finding("deviation", f"{message}.", "See the plot, and check that the right part is named.")
    if _NOISE * found.scatter > tolerance:
        message = (
            f"The points scatter about the part's own profile by up to about {_NOISE * found.scatter:.2g} mm, "
            "so the part is uneven or the scan is noisy."
        )
        yield finding("scatter", message, "A scan can prove only a tolerance above its noise.")


def _doubts(found: Measurement, tolerance: float) -> Iterator[Finding]:
    """The warnings on a compared thread that passes: its mesh is coarse, or a doubtful end was not judged."""
    thread = found.gauge.thread
    basic = " from the basic profile" if found.worst > tolerance else ""
    allowed = tolerance if found.worst <= tolerance else found.worst + tolerance
    if found.facet_deviation and found.facet_deviation > allowed:
        message = (
            f"The mesh's profile passes, but its flat facets stray by up to {found.facet_deviation:.4f} mm{basic}."
        )
        yield finding("coarse_mesh", message, "Export a finer mesh, or compare the STEP file.")
    # An end's chords sag from the part's own profile, which a class lets lie off the basic one.
    usual = found.worst + (found.chords if found.worst > tolerance else 0.0)
    for end in found.ends:
        if usual + tolerance < abs(end.signed_deviation) < GONE * min(thread.depth, thread.tooth_thickness):
            message = (
                f"The {end.length:.3g} mm of thread from {place(end.start)} to {place(end.stop)} were taken for an "
                f"end, and not judged. They are off by {end.signed_deviation:+.3f} mm{basic}, "
                "which is little for an end."
            )
            yield finding("end_not_judged", message, "Check that this is a small chamfer, and no fault.")


def place(point: Array | Vector) -> str:
    return f"({', '.join(f'{each:.5g}' for each in np.round(point, 4) + 0)})"


def _extent(inspection: Inspection, length: float) -> Iterator[Finding]:
    """The findings on a compared file's scale, and on how much of its thread was measured."""
    found = inspection.found
    if found.scale != 1 and inspection.unit_stated:
        message = (
            f"By the unit that the file states, the part is {1 / found.scale:.6g} times the design's size: "
            f"its numbers are {UNITS[found.scale]}. It was scaled by {found.scale:.6g} to be measured."
        )
        yield finding("units", message, "Correct the model's unit, and export it again.")
    elif found.scale != 1:
        message = f"The file is in {UNITS[found.scale]}; it was scaled by {found.scale:.6g}."
        yield finding("units", message, "Export in mm.", severity="warning")
    if found.oversize:
        message = (
            "The nut's facets seem to be drawn round the true circle, so it was measured at their middles. "
            f"At its vertices, each diameter is {2 * found.oversize:.3f} mm larger than is shown."
        )
        yield finding("measured_at_facets", message, "If the vertices are the true surface, export a finer mesh.")
    compared, pitch = float(np.ptp(found.along)), found.gauge.thread.pitch
    if compared < (0.5 * length - 2 * pitch if found.frame else 0.9 * pitch):
        message = f"Only {compared:.4g} mm were compared; the design's thread is {length:g} mm long."
        yield finding("partial", message, "Check that the rest of the part is meant to be short or plain.")
    if found.frame and (gap := float(np.diff(np.sort(found.along)).max(initial=0))) > _GAP * pitch:
        message = f"The file has no surface on {gap:.3g} mm of the thread's length, so that much was not compared."
        yield finding("partial", message, "Close the mesh, or scan the rest of the thread.")
    if inspection.threads > 1:
        message = f"The file has {inspection.threads} separate threads of this kind. All were measured."
        yield finding("several_threads", message, "The figures are those of the worst.")
