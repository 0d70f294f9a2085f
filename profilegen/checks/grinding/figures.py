"""The figures and the verdict of `tool`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from profilegen.checks.grinding.barrel_infeed import BarrelInfeed, barrel_infeed
from profilegen.checks.grinding.cut import GroundGroove, Turn
from profilegen.checks.grinding.infeed import InfeedFigures, infeed_finding, infeed_for
from profilegen.checks.grinding.remedies import SettingFigures, WheelRemedies, advice, find_remedies
from profilegen.checks.grinding.slender import slender_finding
from profilegen.checks.grinding.trial import GrindingJob, WheelTrial
from profilegen.checks.grinding.wear import WearFigures, wear_of
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.manufacture.wheel.setting import lead_angle
from profilegen.model.finding import Finding, Outcome, finding, passes, ranked
from profilegen.model.thread_limits import thread_limits, unapplied_class
from profilegen.model.threads.zone import ThreadZone
from profilegen.records import Record
from profilegen.rules.check import CheckedModel
from profilegen.rules.wording import class_finding

_SHARP_RIM = (0.01, 0.05)
"""A depth and a width, in mm. A rim that is narrower at that depth is an edge, like a radius under 0.035 mm."""


@dataclass(frozen=True, kw_only=True)
class QuillFigures(Record):
    """The sizes of the shaft (quill) that carries a grinding wheel inside a nut.

    `reach` is along the nut's axis, from the wheel to the end that it enters by.

    `slenderness` is that reach in the quill's diameters.
    """

    diameter: float
    assumed: bool
    reach: float
    slenderness: float
    clearance: float
    largest_tilt: float


@dataclass(frozen=True, kw_only=True)
class GearedEndFigures(Record):
    """The figures for grinding the thread where it runs on over a roller's gear teeth.

    Over the length `width`, the wheel is moved axially by `relief` each way.

    A flank that is `drafted` there has a slope that this wheel does not cut.
    """

    width: float
    relief: float
    drafted: bool


@dataclass(frozen=True, kw_only=True)
class GrindingFigures(Outcome):
    """The result of checking a grinding wheel: how it is set, the errors of its cut, and whether it passes.

    A wheel that does not get in has no profile, and so none of the figures from `tilt` to `barrel`. `best_settings`
    are searched for only where all the `remedies` are None.
    """

    part: str
    hand: str | None
    wheel: float
    lead_angle: float
    tolerance: float
    working_diameter: float
    tilt: float | None = None
    tilt_direction: Turn | None = None
    centre_distance: float | None = None
    axial_position: float | None = None
    width: float | None = None
    rim_width: float | None = None
    max_deviation: float | None = None
    flank_left: float | None = None
    root_left: float | None = None
    overcut: float | None = None
    quill: QuillFigures | None = None
    wear: WearFigures | None = None
    barrel: BarrelInfeed | None = None
    remedies: WheelRemedies | None = None
    infeed: InfeedFigures | None
    geared_ends: GearedEndFigures | None
    best_settings: tuple[SettingFigures, ...]


def grinding_figures(
    model: CheckedModel, zone: ThreadZone, job: GrindingJob, diameter: float, trial: WheelTrial | None
) -> GrindingFigures:
    """The report on grinding a thread with a wheel of this `diameter`: its figures, and whether it passes.

    `trial` is the simulated cut, or None if the wheel cannot enter the groove or the nut's bore.
    """
    thread, limits = job.thread, thread_limits(model.design, zone)
    body = model.body(zone.name)
    ends, barrel = body.gears, barrel_infeed(body, trial.wheel) if trial else None
    faults = list(_faults(trial)) if trial else [_kept_out(job, diameter)]
    remedies, settings = find_remedies(job, diameter) if faults else (None, ())
    findings, infeed = [each for each in model.findings if each.severity == "error"], None
    if remedies:
        findings += [finding("tool_interference", " ".join(faults), advice(job, remedies, settings))]
    if trial and (slender := slender_finding(model, zone, trial, diameter)):
        findings.append(slender)
    findings += _notes(trial) if trial else []
    if barrel and barrel.lean > job.tolerance:
        message = (
            "The wheel's groove stays upright along the barrel, where the solid model's leans with it. "
            f"At the ends the two differ by up to {barrel.lean:.4f} mm, which the verdict leaves out."
        )
        findings.append(finding("barrel_lean", message, "Allow for it if you inspect the roller against the model."))
    findings += [each for each in model.findings if (each.code, each.part) == ("radius_too_large", zone.part)]
    if limits.tolerance_class and trial and trial.passed:
        infeed = infeed_for(trial, limits)
        findings.append(infeed_finding(zone.name, limits.tolerance_class, infeed))
    elif limits.tolerance_class or unapplied_class(zone):
        findings.append(class_finding(zone))
    figures = GrindingFigures(
        passed=passes(findings),
        findings=ranked(findings),
        part=zone.name,
        hand=thread.hand if thread.starts else None,
        wheel=diameter,
        lead_angle=lead_angle(thread),
        tolerance=job.tolerance,
        working_diameter=2 * job.workpiece.working_radius,
        remedies=remedies,
        infeed=infeed,
        geared_ends=GearedEndFigures(width=ends.width, relief=ends.relief, drafted=ends.drafted) if ends else None,
        best_settings=settings,
    )
    if trial is None:
        return figures
    wheel = trial.wheel
    return replace(
        figures,
        wheel=wheel.diameter,
        tilt=wheel.tilt,
        tilt_direction=job.turn if wheel.tilt else None,
        centre_distance=wheel.centre_distance,
        axial_position=wheel.position,
        width=wheel.width,
        rim_width=wheel.rim_width,
        max_deviation=trial.deviation,
        flank_left=trial.groove.flank_left,
        root_left=trial.groove.root_left,
        overcut=trial.overcut,
        quill=_quill(trial, diameter),
        wear=None if faults else wear_of(trial),
        barrel=barrel,
    )


def _quill(trial: WheelTrial, diameter: float) -> QuillFigures | None:
    job = trial.job
    if job.bore is None:
        return None
    return QuillFigures(
        diameter=trial.quill,
        assumed=job.quill is None,
        reach=job.bore.reach,
        slenderness=job.bore.reach / trial.quill,
        clearance=trial.clearance,
        largest_tilt=job.largest_tilt(diameter),
    )


def _kept_out(job: GrindingJob, diameter: float) -> str:
    if job.bore and not job.admits(diameter):
        return f"A wheel of {diameter:g} mm does not enter the nut's bore of {job.bore.diameter:.3f} mm."
    return f"At a tilt of {job.tilt_for(diameter):.2f} deg, a wheel of {diameter:g} mm does not get into the groove."


def _faults(trial: WheelTrial) -> Iterator[str]:
    job, groove, tilt = trial.job, trial.groove, trial.wheel.tilt
    if trial.clearance <= 0:
        yield (
            f"At a tilt of {tilt:.2f} deg, a quill of {trial.quill:g} mm runs {-trial.clearance:.3f} mm "
            "into the nut's bore before the wheel is through."
        )
    if groove.flank_left > job.tolerance:
        yield (
            f"The wheel leaves up to {groove.flank_left:.4f} mm where a mate can touch, "
            f"{_place(groove, groove.left - job.tolerance, groove.working, job)}."
        )
        if job.tilt is None and tilt < lead_angle(job.thread):
            yield f"The quill holds the tilt to {tilt:.2f} deg, under the lead angle of {lead_angle(job.thread):.2f}."
    if trial.overcut > job.tolerance:
        deep = -groove.left - job.tolerance
        place = f", {_place(groove, deep, np.full(len(deep), True), job)}" if deep.max() > 0 else ""
        yield f"The wheel cuts up to {trial.overcut:.4f} mm too deep{place}."


def _place(groove: GroundGroove, excess: Array, among: np.ndarray, job: GrindingJob) -> str:
    """A phrase that says where a ground groove is out of tolerance: on which flanks, between which diameters.

    `excess` is each point's error beyond what is allowed. Only points in the mask `among` where it is above 0 count.
    """
    radius, marked = groove.points[:, 0], among & (excess > 0)
    # Such a stretch ends between two points.
    ends = np.flatnonzero(among[1:] & among[:-1] & (marked[1:] != marked[:-1]))
    share = excess[ends] / (excess[ends] - excess[ends + 1])
    radii = np.r_[radius[marked], radius[ends] + share * (radius[ends + 1] - radius[ends])]
    if (marked[1:] & ~among[:-1] | marked[:-1] & ~among[1:]).any():
        radii = np.r_[radii, job.workpiece.working_radius]
    bottom = np.flatnonzero(np.abs(radius - job.thread.root_radius) < ROUND_OFF)
    upper, lower = marked[: bottom[0] + 1].any(), marked[bottom[-1] :].any()
    if not (upper or lower):
        return "on the root's flat"
    side = "both flanks" if upper and lower else f"the {'upper' if upper else 'lower'} flank"
    return f"on {side} between diameters {2 * radii.min():.3f} and {2 * radii.max():.3f} mm"


def _notes(trial: WheelTrial) -> Iterator[Finding]:
    job, groove = trial.job, trial.groove
    if groove.root_left > job.tolerance:
        place = _place(groove, groove.left - job.tolerance, ~groove.working, job)
        message = f"The wheel leaves up to {groove.root_left:.4f} mm at the root, beyond a mate's reach, {place}."
        remedy = "Allow for it in inspection, or give the thread a root_radius that the wheel can follow."
        yield finding("root_left", message, remedy)
    (depth, least), (r, z) = _SHARP_RIM, trial.wheel.outline.T
    tip = int(np.argmax(r))
    sides = [np.interp(r[tip] - depth, r[each], z[each]) for each in (slice(tip + 1), slice(None, tip - 1, -1))]
    if sides[1] - sides[0] < least:
        message = "The wheel comes to a sharp edge, which will break down and leave the root too shallow."
        yield finding("sharp_wheel", message, "Give the thread a root_radius, or a wider root.")
