"""The function `tool`, which finds the grinding wheel for a thread."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from pathlib import Path

import numpy as np

from profilegen.api.common import PathLike, chosen_formats, output_folder, positive, solved, with_report
from profilegen.api.formats import WHEEL_FORMATS
from profilegen.api.result import Written
from profilegen.checks.grinding.figures import GrindingFigures, grinding_figures
from profilegen.checks.grinding.trial import GrindingJob, WheelTrial
from profilegen.errors import ArgumentError
from profilegen.export.folder import OutputFolder
from profilegen.export.tables import infeed_csv
from profilegen.export.wheel_files import wheel_csv, wheel_dxf, wheel_step
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.manufacture.wheel.setting import STEEPEST_TILT, usual_wheel
from profilegen.model.finding import finding, ranked
from profilegen.model.quill import least_wheel
from profilegen.model.threads.zone import ThreadZone
from profilegen.records import NOT_IN_JSON
from profilegen.report.grinding import grinding_summary, sketch_notes
from profilegen.report.summary import Summary
from profilegen.spec.design_file import located
from profilegen.spec.schema import Design

_LARGEST_WHEEL = 5000.0
_FINEST_TOLERANCE = 1e-4
"""The least tolerance in mm that the simulated cut, which works on chords, can vouch for."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Tool(Written, GrindingFigures):
    """A grinding wheel, its setting and its simulated cut. Its attributes are the keys of its JSON."""

    stale_files: tuple[Path, ...] = ()
    _name: str = field(metadata=NOT_IN_JSON)
    _trial: WheelTrial | None = field(metadata=NOT_IN_JSON, compare=False)

    def profile(self) -> Array:
        """The grinding wheel's axial section as rows of (z, r); empty if the wheel cannot get in to the thread."""
        return self._trial.wheel.outline[:, ::-1].copy() if self._trial else np.empty((0, 2))

    def _summary(self) -> Summary:
        return grinding_summary(self, self._name)

    def _pictures(self) -> Mapping[str, bytes]:
        from profilegen.report.grinding_plot import grinding_figure
        from profilegen.report.plotting import drawn

        trial = self._trial
        return {f"{self.part}_wheel": drawn(lambda: grinding_figure(self, trial))} if trial else {}


def tool(
    design: Design,
    folder: PathLike | None = None,
    *,
    part: str | None = None,
    wheel: float | None = None,
    tilt: float | None = None,
    quill: float | None = None,
    tolerance: float = 0.001,
    formats: Iterable[str] | str = WHEEL_FORMATS,
) -> Tool:
    """Find the grinding wheel or disc cutter for one part's thread, and prove it by a simulated cut.

    `wheel` and `quill` are diameters. `tilt` is in degrees towards the helix, and so positive for either hand.
    Files are written only if a `folder` is given.
    """
    model, wanted = solved(design), chosen_formats(formats, WHEEL_FORMATS)
    zone = model.zone(part.lower() if isinstance(part, str) else part)
    if zone.is_rod:
        cause = f"the rollers are cut from {zone.designation} rod, and no wheel touches their thread"
        raise ArgumentError("part", cause, "Choose the screw or the nut as the part.")
    thread = zone.built
    diameter = _diameter(thread, wheel)
    job = GrindingJob.of(model, zone, _tilt(tilt), _quill(thread, quill), _tolerance(tolerance))
    with located(design), output_folder(folder, design) as output:
        trial = job.tried(diameter)
        result = Tool(**vars(grinding_figures(model, zone, job, diameter, trial)), _name=design.name, _trial=trial)
        if output is None:
            return result
        for suffix, content in _files(result, zone, trial, wanted) if trial else ():
            output.write(f"{zone.name}_wheel.{suffix}", content)
        if result.barrel and "csv" in wanted:
            output.write(f"{zone.name}_infeed.csv", infeed_csv(result.barrel))
        return with_report(_with_stale_files(result, output), output, f"{zone.name}_wheel.json")


def _with_stale_files(result: Tool, output: OutputFolder) -> Tool:
    if not (stale := output.left_over(rf"{result.part}_(wheel|infeed)\.({'|'.join(WHEEL_FORMATS)})")):
        return result
    message = f"Left from an earlier run, and perhaps of another wheel: {', '.join(file.name for file in stale)}."
    warning = finding("stale_files", message, "Do not dress a wheel to them. Delete them.")
    return replace(result, stale_files=stale, findings=ranked([*result.findings, warning]))


def _files(result: Tool, zone: ThreadZone, trial: WheelTrial, formats: set[str]) -> Iterator[tuple[str, str | bytes]]:
    if "csv" in formats:
        yield "csv", wheel_csv(trial.wheel, result.passed)
    if "dxf" in formats:
        yield "dxf", wheel_dxf(trial.wheel, sketch_notes(result, result._name, zone))
    if "step" in formats:
        yield "step", wheel_step(trial.wheel, f"{result.part}_wheel{'' if result.passed else '_FAILED'}")
    if "png" in formats:
        yield from (("png", picture) for picture in result._pictures().values())


def _diameter(thread: Thread, wheel: float | None) -> float:
    if wheel is None:
        return usual_wheel(thread)
    diameter, least = positive("wheel", wheel), least_wheel(thread)
    if diameter < least:
        cause = f"{diameter:g} mm is too small to carry a thread {thread.depth:.3g} mm deep"
        raise ArgumentError("wheel", cause, f"Give the wheel's diameter, over {least:.4g} mm.")
    if diameter > _LARGEST_WHEEL:
        cause = f"{diameter:g} mm is over the limit of {_LARGEST_WHEEL:g} mm"
        raise ArgumentError("wheel", cause, "Give the wheel's diameter in mm.")
    return diameter


def _tilt(tilt: float | None) -> float | None:
    if tilt is not None and not (isinstance(tilt, Real) and 0 <= tilt <= STEEPEST_TILT):
        raise ArgumentError(
            "tilt",
            f"{tilt!r} is not an angle from 0 to {STEEPEST_TILT:g} degrees",
            "Give its size only, for a left-hand thread too: the wheel always leans towards the helix.",
        )
    return None if tilt is None else abs(float(tilt))


def _quill(thread: Thread, quill: float | None) -> float | None:
    if quill is not None and not thread.internal:
        raise ArgumentError("quill", "only a nut is ground on a quill", "Give none, or choose the nut as the part.")
    return None if quill is None else positive("quill", quill)


def _tolerance(tolerance: float) -> float:
    if positive("tolerance", tolerance) < _FINEST_TOLERANCE:
        cause = f"{tolerance:g} mm is finer than the simulated cut can tell"
        raise ArgumentError("tolerance", cause, f"Give {_FINEST_TOLERANCE:g} mm or more.")
    return float(tolerance)
