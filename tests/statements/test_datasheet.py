"""What datasheet.pdf says is what report.json holds, on one page with nothing written over."""

import re
import shutil
import subprocess
from functools import cache

import pytest

import profilegen
from profilegen.manufacture.drawing import marks
from profilegen.report.datasheet import datasheet_marks, datasheet_pdf
from profilegen.report.datasheet_rows import size_rows
from tests.manufacture.sheets import clashes
from tests.statements import job
from tests.statements.designs import design
from tests.statements.matching import json_of


@cache
def analysed(name):
    return profilegen.analyze(design(name))


def rows_of(name):
    """The figures that stand on one line with each label."""
    result = analysed(name)
    texts = [each for each in datasheet_marks(result._model, result) if hasattr(each, "text")]

    def beside(label):
        x, y = label.points[0]
        return " ".join(each.text for each in texts if each.points[0, 1] == y and 0 < each.points[0, 0] - x < 92)

    return json_of(result), {each.text: beside(each) for each in texts if each.along == 0}


def figures(text):
    scale = 1000 if text.endswith("kN") else 1
    return [scale * float(each.replace(",", "")) for each in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)]


@pytest.mark.parametrize("name", ["lift", "printed nut"])
def test_the_rows_hold_the_reports_figures(name):
    r, rows = rows_of(name)
    screw, at, shaft = r.parts.screw, f"at {float(f'{r.load.axial_force:.3g}'):,.12g} N", r.shaft
    expected = {
        "Travel per turn of the screw": [r.kinematics.travel_per_turn],
        "Stroke": [r.kinematics.stroke],
        "Screw, Ø and starts × pitch": [screw.pitch_diameter, screw.starts, screw.pitch],
        "Rollers": [r.assembly.roller_count],
        "Mass": [r.mass],
        "Inertia of the turning parts": [r.inertia],
        f"Buckling, supported over {shaft.span:.4g} mm": [shaft.buckling_load],
        "80% of the critical speed": [0.8 * shaft.critical_speed],
        "Speed limit of the rollers": [shaft.speed_limit],
        f"Stiffness {at}": [r.load.stiffness / 1000],
        f"Drive torque {at}": [r.load.torque / 1000],
        "Greatest force": [r.load.axial_force],
        next(each for each in rows if each.startswith("Allowable load")): [r.capacity.allowable],
    }
    for check, margin in r.margins.items():
        if check != "stroke" or margin.ratio < 1:
            expected[", ".join(job.MARGINS[check])] = [margin.demand, margin.limit, margin.ratio]
    if r.motor:
        expected |= {
            "Dynamic rating C": [r.life.dynamic_rating],
            "Static rating C₀": [r.life.static_rating],
            "Preload": [r.preload.force],
            "Idle torque": [r.preload.idle_torque / 1000],
            "Move, each way": [13, 0.37],
            "Mass, lifted": [230],
            "Peak torque": [r.motor.peak_torque / 1000],
            "RMS torque": [r.motor.rms_torque / 1000],
        }
        assert figures(rows[f"L10 life {next(each[9:] for each in rows if each.startswith('L10'))}"]) == [
            pytest.approx(r.life.cycles, rel=0.05)
        ]
    assert {label: figures(rows[label]) for label in expected} == {
        label: pytest.approx(values, rel=0.01) for label, values in expected.items()
    }


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
@pytest.mark.parametrize("name", ["cage", "sinking", "inverted"])
def test_a_machine_gets_one_a4_page_that_leads_with_its_verdict(name):
    result = analysed(name)
    pdf = datasheet_pdf(result._model, result)
    text = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True).stdout
    assert re.findall(rb'<page width="(\d+)\.\d+" height="(\d+)', text) == [(b"595", b"841")]
    verdicts = re.findall(r">(HOLDS|FAILS|UNLOADED)<", text.decode())
    assert verdicts == [result.verdict.upper() if result.passed else "FAILS"]


def test_nothing_is_written_over_even_with_a_long_name():
    named = profilegen.analyze(design("lift").with_keys({"name": "$x^2$ <b> " + "a long name " * 15}))
    for result in (named, analysed("sinking")):
        page = datasheet_marks(result._model, result)
        assert clashes(page) == []
        assert (marks.bounds(page)[1] <= (200, 287)).all()


def test_the_hexagon_on_a_drive_end_is_named():
    ends = [{}, {"diameter": 12, "length": 20, "hex": 10, "drive_length": 14}]
    found = profilegen.analyze(design("planetary").with_keys({"screw.ends": ends}))
    assert dict(size_rows(found._model, found))["Screw's end B"] == "hexagon, 10 across flats, 14 long"
