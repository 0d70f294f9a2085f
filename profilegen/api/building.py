"""The functions `build` and `roller`, which write a design's parts and reports."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from profilegen.api.analysis import Analysis
from profilegen.api.common import PathLike, checked, chosen_formats, default_folder, solved, with_report
from profilegen.api.formats import BUILD_FORMATS
from profilegen.api.result import Written
from profilegen.checks.contact_band import BandCheck, check_lines, line_findings
from profilegen.errors import ArgumentError
from profilegen.export.design_copy import write_design
from profilegen.export.folder import OutputFolder
from profilegen.export.part_files import FileJob, file_jobs, steps_in_background
from profilegen.model.model import Model
from profilegen.parallel import kernel_cores
from profilegen.progress import Progress, silent
from profilegen.ratings.loading import Loading
from profilegen.report.summary import Summary
from profilegen.spec.design_file import files_read, located
from profilegen.spec.schema import Design
from profilegen.studies.analysis import DesignFigures, design_figures
from profilegen.studies.fixes import rate_with_fixes

_PART_FILE = (
    r"(screw|roller|(lower_|upper_)?nut|spacer|ring_gear|sun_gear|carrier|retainer|drive_shaft"
    r"|wiper|assembly_sleeve|assembly|datasheet|bill_of_materials|report)"
    r"(_profile(_normal)?|_drawing)?\.(step|stl|3mf|csv|dxf|pdf|html)"
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Build(Written, Analysis):
    """A design's `Analysis`, and the `files` that `build` wrote. `stale_files` are parts left by an earlier run."""

    contact_checks: dict[str, BandCheck]
    stale_files: tuple[Path, ...]

    def _summary(self) -> Summary:
        closing = []
        if not self.passed and not any(file.suffix == ".toml" for file in self.files):
            closing.append("The design fails a check, so no parts were written.")
        if self.stale_files:
            names = ", ".join(file.name for file in self.stale_files)
            closing.append(f"Left from an earlier run, and perhaps of another design: {names}")
        return replace(super()._summary(), closing=closing)


def build(
    design: Design,
    folder: PathLike | None = None,
    *,
    formats: Iterable[str] | str = BUILD_FORMATS,
    force: bool = False,
    chord_tolerance: float | str | None = None,
    all_cores: bool = False,
    progress: Progress = silent,
) -> Build:
    """Write a design's parts and reports into `folder`, by default outputs/<design name>/.

    A design that fails a check gets only its reports, unless `force` is set. `all_cores` makes the STEP
    files in other processes, so a script that uses it needs the usual `if __name__ == "__main__":` guard.
    """
    wanted = chosen_formats(formats, BUILD_FORMATS)
    if chord_tolerance is not None:
        design = checked(design).with_keys({"chord_tolerance": chord_tolerance})
    model = solved(design)
    aside = all_cores and kernel_cores() > 1 and "step" in wanted and (model.passed or force)
    steps = steps_in_background(model.parts.values(), _has_spare_core(model, wanted)) if aside else nullcontext()
    with located(design), steps as made_aside:
        loading, checks = rate_with_fixes(model, with_maps=True), check_lines(model)
        figures = design_figures(replace(model, findings=(*model.findings, *line_findings(checks))), loading)
        with_parts = figures.passed or force
        jobs = list(file_jobs(model, wanted, made_aside, figures.preload)) if with_parts else []
        jobs += _report_jobs(model, loading, figures, wanted if with_parts else wanted - {"png", "pdf"})
        # The STEP files take longest, so they are waited for last.
        jobs.sort(key=lambda job: job[0].endswith(".step"))
        with OutputFolder(
            default_folder(design.name) if folder is None else Path(folder), files_read(design)
        ) as output:
            for done, (name, make) in enumerate(jobs):
                progress(name, done, len(jobs))
                output.write(name, make())
            if with_parts:
                write_design(model, output)
            stale = output.left_over(_PART_FILE)
            result = Build(**vars(figures), _model=model, contact_checks=checks, stale_files=stale)
            return with_report(result, output, "report.json")


def roller(
    diameter: float | str,
    folder: PathLike | None = None,
    *,
    screw: str | None = None,
    nut: str | None = None,
    starts: int = 1,
    hand: str = "right",
    process: str = "machined",
    formats: Iterable[str] | str = BUILD_FORMATS,
    force: bool = False,
    chord_tolerance: float | str | None = None,
    all_cores: bool = False,
    progress: Progress = silent,
) -> Build:
    """Build the conjugate roller of this pitch diameter for a `screw` or a `nut`, such as "Tr45x10"."""
    if (screw is None) == (nut is None):
        raise ArgumentError("screw", "exactly one of a screw and a nut is needed", "For example, the screw Tr45x10.")
    mate, thread = ("screw", screw) if nut is None else ("nut", nut)
    kind = "rings" if starts == 0 else f"{starts}{hand[:1].upper()}H"
    kind += "" if process == "machined" else f"-{process}"
    handed = {} if (starts, hand) == (0, "right") else {"hand": hand}
    design = Design(
        name=f"{thread}-{mate}-roller-{diameter}-{kind}".replace(" ", "")[:200],
        roller={"pitch_diameter": diameter, "starts": starts, "process": process} | handed,
        **{mate: {"thread": thread}},
    )
    return build(
        design,
        folder,
        formats=formats,
        force=force,
        chord_tolerance=chord_tolerance,
        all_cores=all_cores,
        progress=progress,
    )


def _has_spare_core(model: Model, formats: set[str]) -> bool:
    """Whether a processor core would be idle if one process made all the STEP files.

    Sheets and pictures take as long as those, unless a barrel makes the roller's faces heavy.
    """
    is_barrelled = any(body.barrel for part in model.parts.values() for body in part.threaded)
    return kernel_cores() > 2 or is_barrelled or not formats & {"pdf", "png", "html"}


def _report_jobs(model: Model, loading: Loading, figures: DesignFigures, formats: set[str]) -> Iterator[FileJob]:
    if "pdf" in formats and model.is_machine:
        from profilegen.report.datasheet import datasheet_pdf

        yield "datasheet.pdf", partial(datasheet_pdf, model, figures)
    if not formats & {"png", "html"}:
        return
    from profilegen.report.pictures import pictures

    drawings = {name: cache(draw) for name, draw in pictures(model, loading, figures.preload).items()}
    if "png" in formats:
        yield from ((f"{name}.png", draw) for name, draw in drawings.items())
    if "html" in formats:
        from profilegen.report.page import page

        yield "report.html", lambda: page(model, figures, {name: draw() for name, draw in drawings.items()})
