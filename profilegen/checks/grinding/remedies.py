"""Where a wheel cannot make a groove, search for one that can. Each answer has passed the same trial."""

from dataclasses import replace
from math import sqrt

import numpy as np

from profilegen.checks.grinding.trial import GrindingJob, WheelTrial
from profilegen.errors import DesignError
from profilegen.geometry.numerics import rounded_down
from profilegen.manufacture.wheel.setting import lead_angle, least_wheel

_FULLEST_BORE = 0.97
_THINNEST_QUILL = 0.1
"""Of the wheel's diameter. A thinner one is not offered."""

_RUNGS, _HALVINGS = 9, 5


def largest_wheel(job: GrindingJob, failed: float) -> float | None:
    """With the job's tilt and quill, or those that are chosen for that wheel.

    In a nut a larger wheel may serve, since it leaves its quill more room. So the sizes are walked from the top.
    """
    top = _FULLEST_BORE * job.bore.diameter if job.bore else failed
    least = 1.02 * least_wheel(job.thread)
    if top <= least or (job.bore is None and not _serves(job, rounded_down(least, 3))):
        return None
    # A nut's few sizes are walked evenly, and a screw's many by ratio.
    rungs = np.linspace(top, least, _RUNGS + 3) if job.bore else np.geomspace(top, least, _RUNGS)[1:]
    bad = top
    for good in (rounded_down(each, 3) for each in rungs):
        if _serves(job, good):
            break
        bad = good
    else:
        return None
    for _ in range(_HALVINGS):
        middle = rounded_down(sqrt(good * bad), 3)
        if middle <= good:
            break
        good, bad = (middle, bad) if _serves(job, middle) else (good, middle)
    return good


def thinner_quill(job: GrindingJob, diameter: float) -> float | None:
    """The thickest quill that lets this wheel take the job's tilt, or else the lead angle."""
    if job.bore is None:
        return None
    tilt = lead_angle(job.thread) if job.tilt is None else job.tilt
    quill = job.bore.largest_quill(job.thread.root_radius - diameter / 2, tilt)
    if not _THINNEST_QUILL * diameter < quill < job.quill_for(diameter):
        return None
    quill = rounded_down(quill, 2)
    return quill if _serves(replace(job, quill=quill), diameter) else None


def _serves(job: GrindingJob, diameter: float) -> bool:
    trial = _tried(job, diameter) if job.tilt_for(diameter) <= job.largest_tilt(diameter) else None
    return trial is not None and trial.passed


def _tried(job: GrindingJob, diameter: float) -> WheelTrial | None:
    try:
        return job.tried(diameter)
    except DesignError:
        # A profile that cannot be followed is no remedy.
        return None
