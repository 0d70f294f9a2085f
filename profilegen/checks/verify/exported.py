"""The verdict on one part's files."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from profilegen.checks.verify.measuring import FileFigures, ThreadSizes, measured
from profilegen.checks.verify.section import Section
from profilegen.checks.verify.stl_samples import stl_samples
from profilegen.checks.verify.surface_samples import BrokenFileError, SurfaceSamples
from profilegen.errors import DesignError
from profilegen.model.finding import Finding, finding, passes
from profilegen.model.parts.part import Part
from profilegen.records import NOT_IN_JSON, Record
from profilegen.solids.volume import exact_volume
from profilegen.spec import limits

FORMATS = ("step", "stl")
OUR_FAULT = "This is a fault in profilegen: do not make the part, and please report the design."

_VOLUME_SHARE = 1e-5
"""The share of a part's volume by which the kernel's integration may be off."""

_ANOTHER_LEAD = 0.02
"""The share by which a measured lead must differ to be named as the cause of a deviation."""

_REBUILD = "Build the part again from this design. If a fresh file fails too, please report the design."


@dataclass(frozen=True, kw_only=True)
class ExportedFigures(Record):
    """What `verify` measured on a part's STEP and STL files: their deviations from the design, and their faults.

    `max_deviation` is NaN if none could be measured.
    """

    passed: bool
    max_deviation: float
    files: dict[str, FileFigures]
    designed: ThreadSizes | None
    proved: tuple[str, ...] = ()
    not_proved: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = field(metadata=NOT_IN_JSON)

    def with_findings(self, findings: list[Finding]) -> "ExportedFigures":
        return replace(self, passed=self.passed and passes(findings), findings=(*findings, *self.findings))


@dataclass(frozen=True, kw_only=True)
class Order:
    """The specification that a part's exported files are checked against.

    It holds the part, the sections that its threads should have (`asked`), and the tolerances.
    """

    part: Part
    asked: Mapping[str, Section]
    tolerance: float
    chord_tolerance: float


def inspected(order: Order, paths: Mapping[str, Path]) -> ExportedFigures:
    """Measure a part's exported files against its design, and return their deviations and whether they pass.

    `paths` holds the files by format.
    """
    files, findings, volume = {}, [], exact_volume(order.part)
    for kind, path in paths.items():
        try:
            samples = _samples(kind, path, volume)
        except BrokenFileError as error:
            findings.append(finding("broken_file", f"{path.name} {error}.", _REBUILD))
            continue
        files[kind] = measured(order.part, order.asked, samples, order.chord_tolerance)
        findings += _faults(order, path.name, files[kind], samples, volume)
    return ExportedFigures(
        passed=bool(files) and passes(findings),
        max_deviation=max((each.max_deviation for each in files.values()), default=float("nan")),
        files=files,
        designed=_designed(order),
        findings=tuple(replace(each, part=order.part.name) for each in findings),
    )


def unbuilt(what: str, error: Exception) -> Finding:
    """The finding that the thing named `what` could not be built, with the exception `error` as the reason."""
    if isinstance(error, DesignError):
        return finding("build_failed", f"{what} could not be built: {error.message}.", error.remedy)
    return finding("build_failed", f"{what} could not be built: {type(error).__name__}: {error}.", OUR_FAULT)


def _samples(kind: str, path: Path, volume: float) -> SurfaceSamples:
    try:
        if not path.is_file() or path.stat().st_size > limits.MODEL_BYTES + 50 * limits.TRIANGLES:
            raise BrokenFileError("is not a file of a size that can be read")
        data = path.read_bytes()
    except OSError as error:
        raise BrokenFileError(f"cannot be opened: {error.strerror}") from None
    if kind == "stl":
        return stl_samples(data)
    from profilegen.checks.verify.step_samples import step_samples

    return step_samples(data, volume)


def _designed(order: Order) -> ThreadSizes | None:
    if not order.part.threaded:
        return None
    asked = order.asked[order.part.threaded[0].zone]
    axis, radii = asked.axis, (abs(asked.root), abs(asked.crest))
    return ThreadSizes(
        major_diameter=2 * max(radii),
        minor_diameter=2 * min(radii),
        lead=abs(axis.starts) * axis.pitch,
        hand=None if not axis.starts else "right" if axis.starts > 0 else "left",
    )


def _faults(order: Order, name: str, file: FileFigures, samples: SurfaceSamples, volume: float) -> Iterator[Finding]:
    """The findings on how one exported file differs from the design in shape, sizes or volume.

    The distance from the design decides, and the sizes then say what is wrong.
    """
    allowed, facets = order.tolerance + file.grain, file.facet_deviation or 0.0
    barrel = max((body.barrel for body in order.part.threaded), default=0.0)
    if file.barrel is not None and abs(file.barrel - barrel) > allowed:
        message = f"{name} has a barrel of {file.barrel:z.4f} mm, and the design of {barrel:.4f} mm."
        yield finding("wrong_barrel", message, _REBUILD)
    if file.max_deviation <= allowed:
        unexplained = abs(file.volume - volume) - _VOLUME_SHARE * volume
        if unexplained > 0 and unexplained > max(file.max_deviation, facets) * samples.area():
            message = f"{name} holds {file.volume:.6g} mm³, and the design {volume:.6g} mm³."
            yield finding("wrong_volume", message, _REBUILD)
        return
    low, high = order.part.extent
    if abs(file.length - (high - low)) > allowed:
        message = f"{name} is {file.length:.4f} mm long in all, and the design {high - low:.4f} mm."
        yield finding("wrong_length", message, _REBUILD)
    if file.thread and (designed := _designed(order)):
        yield from _thread_faults(name, file.thread, designed, allowed)
    place = ", ".join(f"{each:g}" for each in file.at)
    message = (
        f"{name} is up to {file.max_deviation:.4f} mm off the design. It has too {'much' if file.excess else 'little'} "
        f"material at ({place}), by the {file.feature}."
    )
    coarse = " If it was built with another chord_tolerance, put that in the design." if facets else ""
    yield finding("wrong_shape", message, _REBUILD + coarse)


def _thread_faults(name: str, found: ThreadSizes, designed: ThreadSizes, allowed: float) -> Iterator[Finding]:
    if found.hand and designed.hand and found.hand != designed.hand:
        message = f"{name} has a {found.hand}-hand thread, and the design a {designed.hand}-hand one."
        yield finding("wrong_hand", message, _REBUILD)
    if abs(found.lead - designed.lead) > _ANOTHER_LEAD * designed.lead + allowed:
        message = f"{name} has a lead of {found.lead:.4g} mm, and the design of {designed.lead:.4g} mm."
        yield finding("wrong_lead", message, _REBUILD)
    off = max(abs(found.major_diameter - designed.major_diameter), abs(found.minor_diameter - designed.minor_diameter))
    if off > 2 * allowed:
        message = (
            f"{name} has diameters of {found.minor_diameter:.4f} and {found.major_diameter:.4f} mm, "
            f"and the design of {designed.minor_diameter:.4f} and {designed.major_diameter:.4f} mm."
        )
        yield finding("wrong_diameter", message, _REBUILD)
