"""How much deeper than the basic profile a wheel must cut, for the part to lie within its tolerance class."""

from dataclasses import dataclass, replace
from math import ceil, floor, hypot, inf, radians, tan

from profilegen.checks.grinding.cut import Workpiece
from profilegen.checks.grinding.trial import WheelTrial
from profilegen.geometry.tolerance_classes import Span
from profilegen.model.finding import Finding, finding
from profilegen.model.thread_limits import ThreadLimits
from profilegen.records import Record

_QUILL_SHARE = 0.5
"""How much of the room between a quill and the bore the infeed may take."""


@dataclass(frozen=True, kw_only=True)
class InfeedFigures(Record):
    """The least and the most infeed of a grinding wheel that keep a thread within its tolerance class.

    `further` is from the basic profile's centre distance, into the part. `crest_diameter` is the class's for the blank,
    since the wheel does not cut the crest.
    """

    tolerance_class: str
    further: tuple[float, float]
    centre_distance: tuple[float, float]
    crest_diameter: Span


def infeed_for(trial: WheelTrial, limits: ThreadLimits) -> InfeedFigures | None:
    """The range of extra depth of cut at which a wheel grinds a thread within its tolerance class, or None.

    The wheel is one that makes the basic profile. The result is None if no depth suits the flanks, the root and the
    wheel's shaft (quill) at once.
    """
    thread, wheel = trial.job.thread, trial.wheel
    assert limits.tolerance_class is not None
    thinnest, thickest = (_thinning_feed(trial, thread.tooth_thickness - each) for each in limits.tooth_thickness)
    rim = wheel.centre_distance - thread.sense * wheel.diameter / 2
    fullest, barest = limits.major_diameter if thread.internal else limits.minor_diameter[::-1]
    least = max(thickest, 0.0 if fullest is None else thread.sense * (rim - fullest / 2))
    most = min(thinnest, inf if barest is None else thread.sense * (rim - barest / 2), _QUILL_SHARE * trial.clearance)
    # In whole micrometres, inward.
    least, most = ceil(round(1000 * least, 1)) / 1000, floor(round(1000 * most, 1)) / 1000
    if least > most:
        return None
    near, far = sorted(wheel.centre_distance - thread.sense * each for each in (least, most))
    return InfeedFigures(
        tolerance_class=limits.tolerance_class,
        further=(least, most),
        centre_distance=(near, far),
        crest_diameter=limits.minor_diameter if thread.internal else limits.major_diameter,
    )


def _thinning_feed(trial: WheelTrial, thinner: float) -> float:
    """The radial infeed of the wheel that makes the tooth `thinner` mm thinner at the pitch diameter.

    On a steep helix the wheel touches well off the line of centres, so the plane figure is corrected by a cut.
    """
    thread, middle = trial.job.thread, trial.job.thread.pitch_diameter / 2
    if thinner <= 0:
        return 0.0
    slopes = [tan(radians(angle)) for angle in thread.flank_angles]
    plane = thinner / sum(slopes)
    deeper = replace(trial.set_up, centre_distance=trial.wheel.centre_distance - thread.sense * plane)
    groove = Workpiece(thread, middle).ground(deeper)
    left = groove.left[groove.points[:, 0] == middle][[0, -1]]
    taken = sum(-each * hypot(1, slope, thread.rise / middle) for each, slope in zip(left, slopes, strict=True))
    return float(plane * thinner / taken)


def infeed_finding(part: str, tolerance_class: str, infeed: InfeedFigures | None) -> Finding:
    if infeed is None:
        return finding(
            "class_out_of_reach",
            f"At no depth does this wheel bring both the flanks and the root of the {part} within {tolerance_class}.",
            "Use a smaller root_radius, a smaller wheel or, in a nut, less tilt.",
        )
    (least, most), (near, far) = infeed.further, infeed.centre_distance
    return finding(
        "further_infeed",
        f"The wheel's first centre distance cuts the basic profile, which lies {'outside' if least else 'on'} "
        f"the limits of {tolerance_class}.",
        f"Feed in {least:.3f} to {most:.3f} mm further, to a centre distance of {near:.4f} to {far:.4f} mm, "
        "and finish to the gauge size.",
    )
