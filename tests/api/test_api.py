"""The Python API as a script or a notebook uses it."""

import dataclasses
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cadquery as cq
import numpy as np
import pytest

import profilegen
from profilegen import Design, DesignError
from profilegen.api import common
from profilegen.rules.check import checked_model
from profilegen.solids.brep import solid
from tests.examples import example

PAIR = '[screw]\nthread = "Tr45x10"\nlength = 30\n[roller]\npitch_diameter = 20\nlength = 20\n'
NAME = "<script>alert(1)</script>\x1b[2J"
TABLE = "z_mm,r_mm\n0,8\n0.5,8\n1.5,10\n2.5,10\n3.5,8\n4,8\n"


@pytest.fixture
def design(run, write):
    return profilegen.load_design(write(PAIR))


def test_figures_are_typed_frozen_and_the_same_as_the_commands_json(run, design):
    analysis = profilegen.analyze(design)
    assert analysis.parts["roller"].tooth_thickness == pytest.approx(2 * 1.801766, abs=1e-5)
    assert analysis.contacts["screw"].line.length == pytest.approx(2.996, abs=0.001)
    assert type(analysis.capacity.allowable) is type(analysis.contacts["screw"].centre_distance) is float
    assert analysis.to_dict() == json.loads(run("analyze", "design.toml", "--json").stdout)
    assert str(analysis) == run("analyze", "design.toml").stdout.rstrip()
    for frozen, name in ((analysis, "passed"), (analysis.parts["roller"], "pitch")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(frozen, name, 1)
    with pytest.raises(TypeError):
        analysis.parts.pop("screw")


def test_a_result_can_be_sent_to_another_process(design):
    analysis = profilegen.analyze(design)
    again = pickle.loads(pickle.dumps(analysis))
    assert again == analysis
    assert again.profile("roller") == pytest.approx(analysis.profile("roller"))


def test_every_result_shows_itself_and_keeps_a_name_as_text(design):
    design = design.with_keys({"name": NAME})
    built = profilegen.build(design, "out", formats=["step", "stl"])
    assert {Path("out/roller.step"), Path("out/screw.stl")} < set(built.files) == set(Path("out").iterdir())
    assert built.to_dict() == json.loads(Path("out/report.json").read_text())
    before = set(Path().rglob("*"))
    results = [
        profilegen.analyze(design),
        built,
        profilegen.verify(design),
        profilegen.compare(design, "out/roller.stl", part="roller"),
        profilegen.optimize(design),
        profilegen.sweep(design, {"roller.pitch_diameter": [16, 20]}),
    ]
    assert set(Path().rglob("*")) == before
    for result in results:
        assert result.passed is json.loads(json.dumps(result.to_dict()))["passed"] is True
        assert len(result.findings) == len(result.to_dict()["findings"])
        assert "passed" in repr(result)
        assert len(repr(result)) < 250
        assert "\x1b" not in repr(result) + str(result)
        html = result._repr_html_()
        assert "<img" in html
        assert "<script" not in html
    assert results[4].design.name.endswith("-optimized")


def test_a_sweep_takes_any_iterable_and_gives_columns(design):
    table = profilegen.sweep(design, {"roller.pitch_diameter": np.array([4, 40]), "roller.hand": "left"})
    assert (table.designs, table.failed) == (2, 1)
    assert table.column("parts.roller.tooth_thickness") == [None, pytest.approx(5)]
    assert "bad_input (1)" in str(table)
    assert "none_passes" in repr(profilegen.sweep(design, {"roller.pitch_diameter": [1, 2]}))


def test_keys_are_set_and_unset_without_changing_the_design(design):
    changed = design.with_keys({"roller.pitch_diameter": 22, "roller.length": None, "nut.length": None})
    assert (changed.roller.pitch_diameter, changed.roller.length, changed.nut) == (22, None, None)
    assert design.roller.pitch_diameter == 20
    with pytest.raises(DesignError, match="Did you mean pitch_diameter"):
        design.with_keys({"roller.pitch_diamter": 22})
    with pytest.raises(DesignError, match="no such key"):
        design.with_keys({"roller.pitch_diamter": None})


def test_a_saved_design_opens_the_same_from_any_folder(run, write):
    write(TABLE, "table.csv")
    design = Design(name="mine", screw={"points": "table.csv", "clearance": 0.1}, load={"axial_force": "1 kN"})
    saved = profilegen.load_design(design.save("deep/er/other.toml"))
    assert profilegen.analyze(saved) == profilegen.analyze(design)
    assert 'points = "../../table.csv"' in Path("deep/er/other.toml").read_text()


def test_saving_replaces_only_what_was_saved_before(design):
    design.save("other.toml")
    assert profilegen.load_design(design.with_keys({"roller.starts": 2}).save("other.toml")).roller.starts == 2
    with pytest.raises(DesignError, match="overwrite=True"):
        design.save("design.toml")
    assert Path("design.toml").read_text() == PAIR
    assert profilegen.load_design(design.save("design.toml", overwrite=True)) == design


def test_the_assembly_is_named_and_placed_as_the_report_says():
    design = example("tr45x10-nut")
    children = {child.name: child for child in profilegen.build_assembly(design).children}
    instances = profilegen.analyze(design).assembly.instances
    assert list(children) == [each.name for each in instances]
    for each in instances:
        assert children[each.name].loc.toTuple()[0] == pytest.approx(each.position, abs=1e-9)
    placed = [children[name].obj.moved(children[name].loc) for name in ("carrier_1", "roller_1", "carrier_2")]
    lower, roller, upper = (each.BoundingBox() for each in placed)
    assert (lower.zmax, roller.center.z, upper.zmin) == pytest.approx([20, 20, 20], abs=0.01)
    assert isinstance(profilegen.build_assembly(Design(name="screw", screw={"thread": "M8"})), cq.Assembly)


def test_build_solid_refuses_a_wrong_solid(design, monkeypatch):
    make = solid.threaded_solid
    monkeypatch.setattr(
        solid, "threaded_solid", lambda body: make(dataclasses.replace(body, length=body.length + 0.01))
    )
    with pytest.raises(DesignError, match="failed its own check"):
        profilegen.build_solid(design, "roller")


def test_a_design_is_solved_once_and_again_when_its_table_changes(run, write, monkeypatch):
    calls = []
    monkeypatch.setattr(common, "checked_model", lambda design: calls.append(design) or checked_model(design))
    design = Design(screw={"points": write(TABLE, "table.csv")}, roller={})
    for part in ("screw", "roller"):
        profilegen.build_mesh(design, part, chord_tolerance=0.1)
    assert (profilegen.analyze(design).parts["screw"].major_diameter, len(calls)) == (20, 1)
    write(TABLE.replace("10", "9.5"), "table.csv")
    assert profilegen.analyze(design).parts["screw"].major_diameter == 19


def test_two_threads_build_into_one_folder(design):
    designs = [design.with_keys({"roller.pitch_diameter": size}) for size in (20, 24, 28, 32)]
    with ThreadPoolExecutor(4) as pool:
        built = list(pool.map(lambda each: profilegen.build(each, "out", formats="step,csv,png"), designs))
    assert set(Path("out").iterdir()) == set(built[0].files)
    # All the files are of one of the designs.
    size = profilegen.load_design("out/design.toml").roller.pitch_diameter
    assert json.loads(Path("out/report.json").read_text())["parts"]["roller"]["pitch_diameter"] == size
    assert np.loadtxt("out/roller_profile.csv", delimiter=",", skiprows=1)[:, 1].max() == pytest.approx(size / 2 + 2.5)


@pytest.mark.parametrize(
    ("call", "key"),
    [
        (lambda design: profilegen.analyze("design.toml"), "design"),
        (lambda design: profilegen.build(design, formats=["obj"]), "formats"),
        (lambda design: profilegen.build(design, "design.toml"), "folder"),
        (lambda design: profilegen.build_solid(design, "nut"), "part"),
        (lambda design: profilegen.verify(design, tolerance=-1), "tolerance"),
        (lambda design: profilegen.sweep(design, {"roller.length": 20}), "vary"),
        (lambda design: profilegen.sweep(design, {"roller.length": [20]}, plot="allowable"), "plot"),
    ],
)
def test_a_bad_argument_is_named_as_python_knows_it(design, call, key):
    with pytest.raises(DesignError) as error:
        call(design)
    assert error.value.key == key
    assert "--" not in str(error.value)


def test_an_error_gives_the_line_unless_the_key_was_changed_since(run, write):
    design = profilegen.load_design(write(PAIR + "bore = 30\n"))
    with pytest.raises(DesignError, match=r"design.toml, line 7: roller.bore"):
        profilegen.analyze(design)
    with pytest.raises(DesignError, match=r"design.toml: roller.bore"):
        profilegen.analyze(design.with_keys({"roller.bore": 31}))
