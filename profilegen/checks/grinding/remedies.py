"""The search for a setting that passes, where a wheel fails. Each answer has passed the same trial."""

from dataclasses import dataclass, replace
from functools import cache, partial
from math import floor, sqrt

import numpy as np

from profilegen.checks.grinding.trial import GrindingJob, WheelTrial, last_passing
from profilegen.errors import DesignError
from profilegen.geometry.numerics import rounded_down
from profilegen.manufacture.wheel.setting import STEEPEST_TILT, lead_angle
from profilegen.model.quill import SLENDER_QUILL, USELESS_QUILL, least_wheel
from profilegen.records import Record

_THINNEST_QUILL = 0.1
"""The thinnest quill that is offered, as a share of the wheel's diameter."""

_TILT_RANGE = 1.3
"""The factor by which the best tilt may lie outside the lead angles at root and crest."""

_SIZES, _HALVINGS = 9, 5
_TILTED_SIZES, _NARROWINGS = 4, 12
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, kw_only=True)
class WheelRemedies(Record):
    """The changes that each alone make a failed wheel pass. None where the search found none."""

    largest_wheel: float | None
    tilt: float | None
    quill: float | None


@dataclass(frozen=True, kw_only=True)
class SettingFigures(Record):
    """A grinding wheel's diameter, the best tilt tried with it, and the largest error of the ground profile."""

    wheel: float
    tilt: float
    max_deviation: float
    passed: bool


def find_remedies(job: GrindingJob, failed: float) -> tuple[WheelRemedies, tuple[SettingFigures, ...]]:
    """The single changes that make a failed grinding wheel pass and, if there are none, the best tilts found.

    A change is of the wheel's diameter, its tilt or its shaft (quill). `failed` is the failed wheel's diameter.

    If there are none, also the best tilt of each of several wheels.
    """
    own = _best_tilt(job, failed)
    remedies = WheelRemedies(
        largest_wheel=_largest_wheel(job, failed),
        tilt=own.tilt if own and own.passed else None,
        quill=_thinner_quill(job, failed),
    )
    if any(each is not None for each in vars(remedies).values()):
        return remedies, ()
    settings = [own] if own else []
    top, least = _wheel_range(job, failed, fullest_bore=0.9)
    sizes = [rounded_down(each, 3) for each in np.geomspace(top, least, _TILTED_SIZES)] if top > least else []
    for diameter in sizes if job.bore else sizes[1:]:
        if best := _best_tilt(job, diameter):
            settings.append(best)
            if best.passed:
                break
    return remedies, tuple(settings)


def advice(job: GrindingJob, remedies: WheelRemedies, settings: tuple[SettingFigures, ...]) -> str:
    """The advice for a grinding wheel that failed: the tilt, quill or diameter that passes, or what else to change."""
    options = [
        text.format(value)
        for text, value in (
            ("a tilt of {:g} deg", remedies.tilt),
            ("a quill of {:g} mm", remedies.quill),
            ("a wheel of {:g} mm, the largest found", remedies.largest_wheel),
        )
        if value is not None
    ]
    if options:
        return f"It passes with {', or with '.join(options)}."
    changes = f"a larger flank angle, more room at the root{', a shorter nut' if job.bore else ''} or a smaller lead"
    if not settings:
        if not job.admits(least_wheel(job.thread)):
            return "No wheel that enters this bore can carry so deep a thread. Use a finer pitch, or cut it with a tap."
        return f"No other wheel or tilt that was tried passes. It may help to give the part {changes}."

    def in_words(each: SettingFigures) -> str:
        return f"a wheel of {each.wheel:g} mm at a tilt of {each.tilt:g} deg"

    if settings[-1].passed:
        return f"It passes with {in_words(settings[-1])}. A larger wheel may pass too."
    best = min(settings, key=lambda each: each.max_deviation)
    shown = " and ".join(
        f"{in_words(each)} leaves {each.max_deviation:.4f} mm" for each in dict.fromkeys((settings[0], best))
    )
    return (
        f"Tilts were searched with wheels of {', '.join(f'{each.wheel:g}' for each in settings)} mm, and none passed. "
        f"At best, {shown}. A setting that was not tried may do better, and so may {changes}."
    )


def _wheel_range(job: GrindingJob, failed: float, fullest_bore: float) -> tuple[float, float]:
    """The largest and the smallest diameter of grinding wheel to try in place of one that `failed`.

    In a nut a larger one may pass, as it leaves its quill more room.
    """
    return fullest_bore * job.bore.diameter if job.bore else failed, 1.02 * least_wheel(job.thread)


def _largest_wheel(job: GrindingJob, failed: float) -> float | None:
    """The largest diameter found for a grinding wheel that passes the check, or None if none is found.

    Each wheel is tried with the job's tilt and quill or, where the job gives none, with those chosen for that wheel.
    """
    top, least = _wheel_range(job, failed, fullest_bore=0.97)
    if top <= least or (job.bore is None and not passes_with(job, rounded_down(least, 3))):
        return None
    # A nut's few sizes are walked evenly, and a screw's many by ratio.
    sizes = np.linspace(top, least, _SIZES + 3) if job.bore else np.geomspace(top, least, _SIZES)[1:]
    bad = top
    for size in (rounded_down(each, 3) for each in sizes):
        if passes_with(job, size):
            return last_passing(
                partial(passes_with, job), size, bad, lambda a, b: rounded_down(sqrt(a * b), 3), _HALVINGS
            )
        bad = size
    return None


def _thinner_quill(job: GrindingJob, diameter: float) -> float | None:
    """The diameter of a thinner quill with which a wheel of this `diameter` grinds the nut correctly, or None.

    It is the thickest quill that lets the wheel take the job's tilt, which by default is the lead angle.
    """
    if job.bore is None or not job.admits(diameter):
        return None
    tilt = lead_angle(job.thread) if job.tilt is None else job.tilt
    quill = job.bore.largest_quill(job.thread.root_radius - diameter / 2, tilt)
    if not _THINNEST_QUILL * diameter < quill < job.quill_for(diameter):
        return None
    quill = rounded_down(quill, 2)
    return (
        quill if job.bore.reach <= SLENDER_QUILL * quill and passes_with(replace(job, quill=quill), diameter) else None
    )


def _best_tilt(job: GrindingJob, diameter: float) -> SettingFigures | None:
    """The grinding figures at the first wheel tilt found to pass, or else at the one that cuts most truly.

    The search starts at the lead angle. The result is None if the wheel does not get in.
    """
    if not job.admits(diameter):
        return None
    thread, most = job.thread, min(job.largest_tilt(diameter), STEEPEST_TILT)
    low, high = sorted(lead_angle(thread, radius) for radius in (thread.root_radius, thread.crest_radius))
    low, high = min(low / _TILT_RANGE, most), min(high * _TILT_RANGE, most)
    trials: list[WheelTrial] = []

    @cache
    def deviation(tilt: float) -> float:
        if trials and trials[-1].passed:
            return 0.0
        if (trial := _tried(replace(job, tilt=tilt), diameter)) and trial.clearance > 0:
            trials.append(trial)
            return trial.groove.deviation
        return thread.depth

    deviation(min(round(lead_angle(thread), 2), most))
    # By golden section: the least deviation lies in a kink, at which a parabola's steps stall.
    for _ in range(_NARROWINGS):
        lower, higher = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
        if deviation(floor(100 * lower) / 100) < deviation(floor(100 * higher) / 100):
            high = higher
        else:
            low = lower
    # That never reaches its bounds, and a quill's is often the best.
    if high == most:
        deviation(most)
    if not trials:
        return None
    best = min(trials, key=lambda each: (not each.passed, each.groove.deviation))
    return SettingFigures(wheel=diameter, tilt=best.wheel.tilt, max_deviation=best.deviation, passed=best.passed)


def passes_with(job: GrindingJob, diameter: float) -> bool:
    """Whether a wheel of this diameter gets in, keeps its quill clear and cuts within the tolerance."""
    trial = _tried(job, diameter) if job.tilt_for(diameter) <= job.largest_tilt(diameter) else None
    return trial is not None and trial.passed


def _tried(job: GrindingJob, diameter: float) -> WheelTrial | None:
    if job.bore and job.bore.reach > USELESS_QUILL * job.quill_for(diameter):
        return None
    try:
        return job.tried(diameter)
    except DesignError:
        # A profile that cannot be followed is no remedy.
        return None
