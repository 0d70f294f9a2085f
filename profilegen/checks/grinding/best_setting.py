"""Where no one change makes a wheel pass, vary its size and its tilt together, and say how near that came."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from math import floor

import numpy as np

from profilegen.checks.grinding.trial import GrindingJob, WheelTrial
from profilegen.errors import DesignError
from profilegen.geometry.numerics import rounded_down
from profilegen.manufacture.wheel.setting import STEEPEST_TILT, lead_angle, least_wheel
from profilegen.records import Record

_FULLEST_BORE = 0.9
_TILT_RANGE = 1.3
"""The best tilt may lie this factor outside the lead angles at root and crest."""

_WHEELS, _NARROWINGS = 4, 12
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, kw_only=True)
class SettingFigures(Record):
    """The tilt that left least, of those that were tried with this wheel."""

    wheel: float
    tilt: float
    max_deviation: float
    passed: bool


def best_settings(job: GrindingJob, failed: float) -> tuple[SettingFigures, ...]:
    """With the wheel that failed, and then with others from the largest down, until one passes."""
    top, least = _FULLEST_BORE * job.bore.diameter if job.bore else failed, 1.02 * least_wheel(job.thread)
    others = [rounded_down(each, 3) for each in np.geomspace(top, least, _WHEELS)] if top > least else []
    found: list[SettingFigures] = []
    for diameter in (failed, *(others if job.bore else others[1:])):
        if job.admits(diameter) and (best := best_tilt(job, diameter)):
            found.append(best)
            if best.passed:
                break
    return tuple(found)


def best_tilt(job: GrindingJob, diameter: float) -> SettingFigures | None:
    """The lead angle if that passes, or else a tilt on the way to the one that leaves least."""
    thread, most = job.thread, min(job.largest_tilt(diameter), STEEPEST_TILT)
    low, high = sorted(lead_angle(thread, radius) for radius in (thread.root_radius, thread.crest_radius))
    low, high = min(low / _TILT_RANGE, most), min(high * _TILT_RANGE, most)
    trials: list[WheelTrial] = []

    @cache
    def deviation(tilt: float) -> float:
        if trials and trials[-1].passed:
            return 0.0
        # A profile that cannot be followed is no setting.
        with suppress(DesignError):
            if (trial := replace(job, tilt=tilt).tried(diameter)) and trial.clearance > 0:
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


def settings_advice(job: GrindingJob, settings: tuple[SettingFigures, ...]) -> str:
    def in_words(each: SettingFigures) -> str:
        return f"a wheel of {each.wheel:g} mm at a tilt of {each.tilt:g} deg"

    if settings[-1].passed:
        return f"It passes with {in_words(settings[-1])}. A larger wheel may pass too."
    best = min(settings, key=lambda each: each.max_deviation)
    shown = " and ".join(
        f"{in_words(each)} leaves {each.max_deviation:.4f} mm" for each in dict.fromkeys((settings[0], best))
    )
    changes = "a larger flank angle, more room at the root" + (", a shorter nut" if job.bore else "")
    return (
        f"Tilts were searched with wheels of {', '.join(f'{each.wheel:g}' for each in settings)} mm, and none passed. "
        f"At best, {shown}. A setting that was not tried may do better, and so may {changes} or a smaller lead."
    )
