"""The check of the gap between the exported roller and each exported mate against the designed gap."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from profilegen.checks.verify.exported import ExportedFigures
from profilegen.checks.verify.fit import Fit, fit_of
from profilegen.checks.verify.section import DRAWN_WITHIN, Section
from profilegen.geometry.thread import SIDES
from profilegen.model.finding import Finding, finding
from profilegen.model.model import Model
from profilegen.model.threads.zone import Engagement, ThreadZone
from profilegen.records import NOT_IN_JSON, ONLY_IF_SET, Record

_ACROSS_THE_FLANK = 0.3
"""The share of the chord tolerance by which a mesh's chords may cut across the profile."""

_Written = tuple[Section, float]


@dataclass(frozen=True, kw_only=True)
class ExportedGap(Record):
    """The flank gap between the exported roller and its exported screw or nut, as `measured` and as `expected`.

    It is square to the flanks, with the roller in the middle of its play.

    The backlash is axial. With crowning, the `widest` gaps are those along the line of contact.
    """

    passed: bool
    measured: float
    expected: float
    measured_backlash: float
    expected_backlash: float
    measured_widest: float | None = field(metadata=ONLY_IF_SET)
    expected_widest: float | None = field(metadata=ONLY_IF_SET)
    findings: tuple[Finding, ...] = field(metadata=NOT_IN_JSON)


def exported_gaps(
    model: Model, asked: Mapping[str, Section], exported: Mapping[str, ExportedFigures], tolerance: float
) -> dict[str, ExportedGap]:
    """The flank gap between the exported roller and each exported mate, by the mate's name.

    Only parts that show a whole thread and meet are measured. Of a nut's two halves, the worse counts.
    """
    gaps = {}
    for name, engagement in model.engagements.items():
        roller = _written(model, exported[engagement.roller.part], engagement.roller)
        mates = {part.name: _written(model, exported[part.name], engagement.mate) for part in model.parts_with(name)}
        found = [
            gap
            for part, mate in mates.items()
            if mate and roller and (gap := _gap(engagement, part, mate, roller, asked, tolerance))
        ]
        if len(found) == len(mates):
            gaps[name] = max(found, key=lambda gap: (not gap.passed, abs(gap.measured - gap.expected)))
    return gaps


def _gap(
    engagement: Engagement, part: str, mate: _Written, roller: _Written, asked: Mapping[str, Section], tolerance: float
) -> ExportedGap | None:
    """The flank gap between the exported roller and one exported `part` of its mate, against the designed gap.

    It is None if they do not meet.
    """
    found = fit_of(mate[0], roller[0], max(mate[1], roller[1]))
    expected = fit_of(asked[engagement.name], asked[engagement.roller.name])
    if not (found and expected and engagement.built):
        return None
    # Either part may be off by the tolerance.
    allowed, backlash = 2 * tolerance + mate[1] + roller[1], 2 * engagement.built.axial_gap
    widest = _widest(engagement, found), _widest(engagement, expected)
    faults = _faults(engagement.name, found, expected, backlash, widest, allowed)
    findings = tuple(replace(each, part=part) for each in faults)
    return ExportedGap(
        passed=not findings,
        measured=found.gap,
        expected=expected.gap,
        measured_backlash=found.play,
        expected_backlash=expected.play,
        measured_widest=widest[0],
        expected_widest=widest[1],
        findings=findings,
    )


def _written(model: Model, part: ExportedFigures, zone: ThreadZone) -> _Written | None:
    """A thread's section as measured in its part's STEP file, or else its STL file, and the uncertainty in mm.

    None if neither file shows the thread.
    """
    for file in part.files.values():
        if section := file.sections.get(zone.name):
            chords = 0.0 if file.facet_deviation is None else _ACROSS_THE_FLANK * model.design.chord_tolerance
            return section, DRAWN_WITHIN + file.grain + chords
    return None


def _widest(engagement: Engagement, fit: Fit) -> float | None:
    if not engagement.plain or not any(zone.crowning for zone in engagement.zones):
        return None
    lines = [(engagement.plain.flank(side), gaps) for side, gaps in zip(SIDES, fit.gaps, strict=True)]
    widest = [np.interp(line.roller_radius, *gaps.T).max() for line, gaps in lines if line.kind == "line"]
    return float(max(widest)) if widest else None


def _faults(
    mate: str,
    found: Fit,
    expected: Fit,
    reported_backlash: float,
    widest: tuple[float | None, float | None],
    allowed: float,
) -> Iterator[Finding]:
    remedy = "Build both parts again from this design. If fresh files fail too, please report the design."
    for where, gap, asked in (("", found.gap, expected.gap), (" at the ends of their contact", *widest)):
        if gap is not None and asked is not None and abs(gap - asked) > allowed:
            message = (
                f"The written roller and {mate} stand {gap:.4f} mm apart{where}, "
                f"and the design asks for {asked:.4f} mm."
            )
            yield finding("wrong_gap", message, remedy)
    if abs(found.play - reported_backlash) > 2 * allowed / expected.axial_share:
        message = (
            f"The written roller has {found.play:.4f} mm of axial play in the {mate}, "
            f"and the report gives {reported_backlash:.4f} mm."
        )
        yield finding("wrong_backlash", message, remedy)
