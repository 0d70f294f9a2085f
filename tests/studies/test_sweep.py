import csv
from pathlib import Path

import pytest

from profilegen import Design, sweep
from profilegen.ratings import capacity
from profilegen.ratings.loading import rate
from tests.examples import example

PAIR = '[screw]\nthread = "Tr45x10"\n[roller]\npitch_diameter = 20\n'


def rows():
    return list(csv.DictReader(Path("out/sweep.csv").read_text(encoding="utf-8-sig").splitlines()))


def test_two_keys_with_an_infeasible_point(run, write):
    result = run(
        "sweep", write(PAIR), "--vary", "roller.pitch_diameter=4:80:4", "--vary", "roller.hand=right,left", "-o", "out"
    )
    assert result.exit_code == 0
    table = {(float(row["roller.pitch_diameter"]), row["roller.hand"]): row for row in rows()}
    assert len(table) == 40
    assert (table[4, "left"]["passed"], table[4, "left"]["parts.roller.tooth_thickness"]) == ("false", "")
    assert "larger than" in table[4, "left"]["findings"]
    assert float(table[40, "left"]["parts.roller.tooth_thickness"]) == pytest.approx(5)
    assert float(table[20, "right"]["kinematics.travel_per_turn"]) == 30
    assert {"profiles.png", "contacts.screw.line.length.png"} < {file.name for file in Path("out").iterdir()}


def test_tied_keys_and_text_that_looks_like_a_formula(run, write):
    vary = "screw.material+roller.material=PA6;=1+$x^$"
    assert run("sweep", write(PAIR), "--vary", vary, "--plot", "capacity.allowable", "-o", "out").exit_code == 0
    good, bad = rows()
    assert good["parts.screw.material.name"] == good["parts.roller.material.name"] == "PA6"
    assert bad["screw.material+roller.material"] == "'=1+$x^$"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--vary roller.diameter=1,2", "Did you mean"),
        ("--vary roller.length=1:1e9:1", "over the limit"),
        ("--vary roller.length=1:400:1 --vary screw.length=1:400:1", "160,000 designs"),
        ("--vary roller.length=5:1:1", "not a range"),
        ("--vary roller.length=1:5:0", "not a range"),
        ("--vary load.axial_force=1kN:2kN:1kN", "not a range"),
        ("--vary roller.length", "no values"),
        ("--vary roller.length=20,30 --plot allowable", "capacity.allowable"),
    ],
)
def test_a_bad_sweep_gets_a_message(run, write, words, message):
    result = run("sweep", write(PAIR), *words.split())
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("design", "vary"),
    [
        (
            example("planetary-20x8", roller__length=24, roller__oversize=0.004, load__life=1e6),
            {"load.axial_force+load.speed+load.life": [9000, 300], "load.safety_factor": [2]},
        ),
        (
            Design(screw={"pitch_diameter": 30, "pitch": 4, "flank_angles": [20, 35]}, roller={"pitch_diameter": 15}),
            {"roller.length": [16, 20], "load.axial_force": [500, 40]},
        ),
    ],
    ids=["preloaded", "unlike flanks"],
)
def test_loads_on_one_design_share_its_capacity_and_no_figure_shows_it(design, vary, monkeypatch):
    rated, true = [], capacity.contact_limit
    monkeypatch.setattr(capacity, "contact_limit", lambda rating: rated.append(rating) or true(rating))
    shared = sweep(design, vary)
    count = len(rated)
    monkeypatch.setattr("profilegen.studies.sweep._MOST_LOADS", 1)
    monkeypatch.setattr("profilegen.studies.sweep.rate", lambda model, known: rate(model))
    monkeypatch.setattr("profilegen.studies.sweep.contact_limits", lambda model: {})
    apart = sweep(design, vary)
    assert None not in shared.column("load.stiffness")
    assert (shared.columns, shared.rows) == (apart.columns, apart.rows)
    assert len(rated) - count > count


def test_rows_keep_their_order_and_each_value_its_type():
    swept = sweep(Design(screw={"thread": "Tr45x10"}), {"screw.length": [60, 60.0, 70], "load.axial_force": [10, 20]})
    assert repr(swept.column("screw.length")) == repr([60, 60.0, 70] * 2)
    assert swept.column("load.axial_force") == [10, 10, 10, 20, 20, 20]
    assert swept.column("parts.screw.length") == [60, 60, 70] * 2
