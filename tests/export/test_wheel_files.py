"""The files of `tool`, and what it refuses."""

import json

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely

from profilegen import Design, DesignError
from profilegen.api.tooling import tool

BUTTRESS = Design(screw={"thread": "S40x7LH"})


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return tool(BUTTRESS, tmp_path_factory.mktemp("wheel"), wheel=80, tilt=3.67)


def table(result):
    file = result.folder / "screw_wheel.csv"
    assert file.read_text().startswith("z_mm,r_mm\n")
    return np.loadtxt(file, delimiter=",", skiprows=1)


def test_the_files_and_the_report(written):
    assert [file.name for file in written.files] == [f"screw_wheel.{s}" for s in ("csv", "dxf", "step", "png", "json")]
    report = json.loads(written.files[-1].read_text())
    assert report == written.to_dict()
    assert report["passed"]
    assert (report["tilt"], report["tilt_direction"]) == (3.67, "clockwise")
    assert report["centre_distance"] == pytest.approx(40 + 20 - 0.86777 * 7, abs=1e-4)
    rows = table(written)
    assert rows == pytest.approx(written.profile(), abs=1e-7)
    assert (np.diff(rows[:, 0]) > 0).all()
    assert np.ptp(rows[:, 0]) == pytest.approx(report["width"])
    assert "3.6700 deg CLOCKWISE" in str(written)
    assert "<img" in written._repr_html_()


def test_the_sketch_follows_the_table_and_states_the_setting(written):
    space = ezdxf.readfile(written.folder / "screw_wheel.dxf").modelspace()
    curves = space.query('*[layer=="WHEEL"]')
    chains = [[e.dxf.start, e.dxf.end] if e.dxftype() == "LINE" else list(e.flattening(1e-5)) for e in curves]
    drawn = shapely.LineString([(p.x, p.y) for chain in chains for p in chain])
    assert drawn.hausdorff_distance(shapely.LineString(table(written))) < 5e-5
    assert any("3.6700 deg CLOCKWISE" in text.dxf.text for text in space.query("TEXT"))


def test_the_solid_is_the_table_revolved(written):
    (solid,) = cq.importers.importStep(str(written.folder / "screw_wheel.step")).solids().vals()
    rows = table(written)
    section = shapely.Polygon([(rows[0, 0], 0), *rows, (rows[-1, 0], 0)])
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(2 * np.pi * section.centroid.y * section.area, rel=1e-5)
    for z, r in rows[:: len(rows) // 6]:
        assert solid.Shells()[0].distance(cq.Vertex.makeVertex(0.6 * r, 0.8 * r, z)) < 1e-5


def test_a_failed_wheel_is_marked_and_one_that_does_not_enter_is_not_written(tmp_path):
    failed = tool(BUTTRESS, tmp_path, tilt=0, formats="dxf,step")
    assert not failed.passed
    assert ["FAILED" in each.read_text() for each in failed.files[:2]] == [True, True]
    too_large = tool(Design(nut={"thread": "Tr45x10"}), tmp_path, wheel=40)
    assert [file.name for file in too_large.files] == ["nut_wheel.json"]
    assert "no profile" in str(too_large)


@pytest.mark.parametrize(
    ("argument", "values"),
    [
        ("wheel", [0, -300, float("nan"), "300", 5, 1e9]),
        ("tilt", [-3, 90, float("nan"), "3"]),
        ("quill", [10]),
        ("tolerance", [0, 1e-6]),
        ("part", ["nut", 3]),
        ("formats", ["stl"]),
    ],
)
def test_a_bad_argument_is_named(argument, values, tmp_path):
    for value in values:
        with pytest.raises(DesignError) as refusal:
            tool(BUTTRESS, tmp_path / "out", **{argument: value})
        assert refusal.value.key == argument
    assert not (tmp_path / "out").exists()
