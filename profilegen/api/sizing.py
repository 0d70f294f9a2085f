"""The function `size`, which finds machines that meet a requirement."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from profilegen.api.common import PathLike, typed_number, with_report
from profilegen.api.result import Written
from profilegen.api.sizing_job import JobSource, job_arguments, job_design
from profilegen.errors import ArgumentError, DesignError
from profilegen.export.design_copy import write_design
from profilegen.export.folder import OutputFolder
from profilegen.geometry.designation import readings
from profilegen.geometry.tolerances import ROUNDING
from profilegen.mechanics.materials import material_named
from profilegen.mechanics.move import GRAVITY
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.layouts.table import size_families
from profilegen.progress import Progress, silent
from profilegen.report.sizing import sizing_summary
from profilegen.report.summary import Summary
from profilegen.rules.check import checked_model
from profilegen.spec import limits
from profilegen.spec.design_file import files_read
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Design
from profilegen.spec.text import KILOGRAMS, MILLIMETRES, NEWTONS, SECONDS, split_quantity
from profilegen.studies.sizing.figures import SizingFigures, sizing_figures
from profilegen.studies.sizing.search import families_for

_FEEDS = {"mm/s": 1.0, "m/s": 1000.0, "mm/min": 1 / 60, "m/min": 1000 / 60, "in/s": 25.4, "in/min": 25.4 / 60}
_MASSES = 0.001, 1e8, KILOGRAMS


@dataclass(frozen=True, kw_only=True, repr=False)
class Sizing(Written, SizingFigures):
    """The result of `size`: `candidates`, smallest first, each with its `design`, or `offers` of what is possible."""

    @property
    def design(self) -> Design | None:
        """The first candidate's design, or None if there is no candidate."""
        return self.candidates[0].design if self.candidates else None

    def _summary(self) -> Summary:
        return sizing_summary(self)


def size(
    force: float | str | None = None,
    folder: PathLike | None = None,
    *,
    lead: float | str | None = None,
    max_diameter: float | str | None = None,
    stroke: float | str | None = None,
    life: float | str | None = None,
    process: str = "machined",
    layout: str | None = None,
    screw: str | None = None,
    screw_material: str | None = None,
    clearance: float | str | None = None,
    speed: float | str | None = None,
    cycles: float | str | None = None,
    safety_factor: float | str | None = None,
    mass: float | str | None = None,
    time: float | str | None = None,
    dwell: float | str | None = None,
    level: bool = False,
    design: JobSource | None = None,
    progress: Progress = silent,
) -> Sizing:
    """Find machines that do a job, or roller nuts for a bought `screw`.

    The job is a `force` at a `speed` in mm/s, or the move of a `mass` over the `stroke` in a `time`. The mass is lifted
    unless the move is `level`. `life` is in turns, and each of the `cycles` is the stroke, out and back. The job may
    also be that of a `design`: a path, a Design or a dict of tables. Other arguments win over it.

    A number may be written with its unit, as in "5 kN". A force of "800 kg" is a mass.

    The best is written as design.toml only if a `folder` is given.
    """
    if isinstance(force, str) and (parts := split_quantity(force)) and parts[2] in KILOGRAMS:
        if mass is not None:
            raise ArgumentError("force", "it is a mass, and a mass is given too", "Give the force in N, or no mass.")
        force, mass = None, _number("force", force, *_MASSES)
    if not isinstance(level, bool):
        raise ArgumentError("level", f"{level!r} is neither true nor false", "Give True for a level move.")
    sizes = limits.SMALLEST_SIZE, limits.LARGEST_SIZE
    job = None if design is None else job_design(design)
    given = {
        "force": _number("force", force, 0.01, 1e9, NEWTONS),
        "lead": _number("lead", lead, *sizes, MILLIMETRES),
        "max_diameter": _number("max_diameter", max_diameter, *sizes, MILLIMETRES),
        "stroke": _number("stroke", stroke, *sizes, MILLIMETRES),
        "life": _number("life", life, 1, 1e15, {"turns": 1.0}),
        "process": _choice("process", process, tuple(PROCESSES)),
        "layout": None if layout is None else _choice("layout", layout, tuple(size_families())),
        "screw": screw,
        "screw_material": screw_material,
        "clearance": _number("clearance", clearance, 0, 1, MILLIMETRES),
        "speed": _number("speed", speed, 0.001, 1e5, _FEEDS),
        "cycles": _number("cycles", cycles, 1, 1e13, {"cycles": 1.0}),
        "safety_factor": _number("safety_factor", safety_factor, 1, 100, {}),
        "mass": _number("mass", mass, *_MASSES),
        "time": _number("time", time, 0.001, 1e6, SECONDS),
        "dwell": _number("dwell", dwell, 0, 1e7, SECONDS),
        "level": level or None,
    }
    arguments = (job_arguments(job) if job else {}) | {key: value for key, value in given.items() if value is not None}
    wanted = Requirement(**arguments)  # type: ignore[arg-type]
    _check_move(wanted)
    if wanted.mass and not wanted.time:
        wanted = replace(wanted, mass=None, force=round((wanted.force or 0.0) + wanted.mass * GRAVITY, 4))
    _check_together(wanted)
    with nullcontext() if folder is None else OutputFolder(Path(folder), files_read(job) if job else []) as output:
        result = Sizing(**vars(sizing_figures(wanted, progress)))
        if output is None or result.design is None:
            return result
        write_design(checked_model(result.design), output)
        return with_report(result, output, "size.json")


def _number(
    argument: str, value: float | str | None, least: float, most: float, units: dict[str, float]
) -> float | None:
    value, unit = typed_number(argument, value, units) if isinstance(value, str) else value, next(iter(units), "")
    if value is not None and (isinstance(value, bool) or not isinstance(value, Real) or not least <= value <= most):
        span = f"{least:g} to {most:g} {unit}".strip()
        raise ArgumentError(argument, f"{value!r} is out of range", f"Give a number from {span}.")
    return None if value is None else float(value)


def _choice(argument: str, value: str, choices: tuple[str, ...]) -> str:
    if (word := str(value).strip().lower()) not in choices:
        raise ArgumentError(argument, f"{value!r} is not a {argument}", f"Choose from {', '.join(choices)}.")
    return word


def _check_move(wanted: Requirement) -> None:
    if wanted.time and wanted.speed:
        raise ArgumentError("speed", "it follows from the move's time", "Give a speed or a time, but not both.")
    if wanted.duty and (wanted.time or wanted.mass):
        raise ArgumentError("time" if wanted.time else "mass", "the design has [[duty]] already", "Leave it out.")
    for name in ("dwell", "level"):
        if getattr(wanted, name) and not wanted.time:
            raise ArgumentError(name, "it is for a move", "Give the time that the stroke takes too, or leave it out.")
    if wanted.time and not wanted.greatest_force:
        raise ArgumentError("force", "the move has no force and no mass", "Give a force such as 5000, or a mass.")


def _check_together(wanted: Requirement) -> None:
    if wanted.clearance is not None and wanted.process == "machined":
        raise ArgumentError("clearance", "it is for printed parts", "Give a process too, or leave it out.")
    if wanted.screw is not None:
        _check_screw(wanted, str(wanted.screw))
    elif not wanted.greatest_force and wanted.design:
        raise ArgumentError("design", "it names no force", "Give it load.axial_force, [[duty]] or [motion].")
    elif not wanted.greatest_force:
        remedy = "For example, 5000 N, 800 kg, or the screw Tr20x4."
        raise ArgumentError("force", "a force or a bought screw is needed", remedy)
    elif wanted.screw_material:
        raise ArgumentError("screw_material", "it is for a bought screw", "Name the screw too, or leave it out.")


def _check_screw(wanted: Requirement, screw: str) -> None:
    argument = "screw"
    try:
        standard, *others = readings(screw)
        argument = "screw_material"
        material_named(str(wanted.bought_material))
    except DesignError as error:
        remedy = error.remedy if argument == "screw" else "Give a name such as C15, C45, stainless or 100Cr6."
        raise ArgumentError(argument, error.cause, remedy) from None
    if others:
        choices = " or ".join(each.designation for each in (standard, *others))
        raise ArgumentError("screw", f"{screw!r} may mean {choices}", "Measure from crest to crest, and give that one.")
    own_lead = abs(standard.starts) * standard.pitch
    if wanted.lead and abs(wanted.lead - own_lead) > ROUNDING:
        raise ArgumentError("lead", f"a bought screw keeps its own, {own_lead:g} mm", "Leave it out.")
    if not any(family.takes_bought_screw for family in families_for(wanted)):
        raise ArgumentError("layout", "a bought screw gets a roller nut, whose layout is pair", "Leave it out.")
