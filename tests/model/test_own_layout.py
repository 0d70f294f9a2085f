"""A layout that is one module, with two thread zones on its rollers, goes through the whole product."""

import json
from math import pi

import numpy as np
import pytest
import trimesh

from profilegen import Design, analyze, build, build_solid, verify
from profilegen.api.previews import preview, scene_of
from profilegen.model.layouts import table
from tests.model import stepped_layout

SCREW, FINE, STEP = 10.0, 5.0, 4.5
DESIGN = Design(
    screw={"pitch_diameter": 2 * SCREW, "pitch": 1, "starts": 3, "length": 30, "root_radius": 0.03},
    roller={"pitch_diameter": 2 * FINE, "length": 8, "count": 3, "root_radius": 0.03, "crest_radius": 0.06},
    nut={"pitch_diameter": 2 * (SCREW + FINE + STEP), "pitch": 1.5, "starts": 0, "root_radius": 0.04},
    load={"axial_force": 900, "friction": 0.1},
)


@pytest.fixture(autouse=True)
def _in_the_table(monkeypatch):
    monkeypatch.setattr(table, "LAYOUTS", [stepped_layout.LAYOUT, *table.LAYOUTS])


def test_it_moves_as_the_closed_form_says():
    found = analyze(DESIGN)
    carrier = SCREW * STEP / ((SCREW + FINE) * (FINE + STEP))
    assert (found.passed, found.kinematics.layout) == (True, "stepped")
    assert found.kinematics.carrier_ratio == pytest.approx(carrier)
    assert found.kinematics.travel_per_turn == pytest.approx(3 * (1 - carrier))
    assert found.kinematics.stroke == pytest.approx(30 - 8)
    assert {name: part.pitch for name, part in found.parts.items()} == {
        "screw": 1,
        "roller": 1,
        "roller_step": 1.5,
        "nut": 1.5,
    }
    assert [contact.centre_distance for contact in found.contacts.values()] == pytest.approx([SCREW + FINE] * 2)


def test_each_zone_carries_the_load_on_its_own_turns_and_the_roller_is_in_balance():
    found = analyze(DESIGN)
    load, roller = found.load, found.load.roller
    # From the first turn. Each zone's turns start at its lower end, and all move on by a pitch as the roller spins.
    heights = {"screw": np.arange(8.0), "nut": 11 + 1.5 * np.arange(4)}
    radial, moment = sum(roller.journal_forces), np.dot(roller.journal_forces, roller.journal_positions)
    for name, away in (("screw", 1), ("nut", -1)):
        working, back = np.array(load.turn_loads[name]), np.array(roller.back_flank_loads[name])
        assert working.sum() - back.sum() == pytest.approx(300, rel=1e-4)
        outward = away * roller.flank_slopes[name] * (working + back)
        radial, moment = radial + outward.sum(), moment + outward @ heights[name] + 300 * roller.levers[name]
    assert (radial / 300, moment / 3000) == pytest.approx((0, 0), abs=1e-3)
    assert roller.journal_positions in (pytest.approx((-2.5, 19.5)), pytest.approx((-3.5, 18.5)))
    assert 0 < found.capacity.allowable < found.life.static_rating


def test_the_neck_between_the_zones_is_rated(monkeypatch):
    stout = analyze(DESIGN).capacity.cores["roller"]
    monkeypatch.setattr(stepped_layout, "NECK", stepped_layout.Step("relief", 0.8, 0.0, 1.5))
    thin = analyze(DESIGN.with_keys({"name": "thin"}))
    by_thrust_alone = 3 * pi * 0.8**2 * thin.parts["roller"].material.yield_strength
    assert thin.capacity.cores["roller"] < by_thrust_alone < stout


def test_its_findings_get_fixes():
    crowded = DESIGN.with_keys({"roller.count": 12})
    (found,) = (each for each in analyze(crowded).findings if each.code == "rollers_collide")
    assert analyze(crowded.with_keys(found.fixes[0].keys)).passed


def test_it_is_built_with_both_threads_on_one_solid(tmp_path):
    result = build(DESIGN, tmp_path, formats="stl,csv,png,pdf,html")
    names = {file.name for file in result.files}
    assert {"roller.stl", "roller_step_profile.csv", "roller_step_profile.png", "roller.pdf"} <= names
    mesh, parts = trimesh.load(tmp_path / "roller.stl"), json.loads((tmp_path / "report.json").read_text())["parts"]
    assert (mesh.is_watertight, mesh.body_count) == (True, 1)
    assert mesh.bounds[:, 2] == pytest.approx([-4, 21], abs=1e-5)
    radius, z = np.hypot(*mesh.vertices[:, :2].T), mesh.vertices[:, 2]
    for zone, (low, high), turns in (("roller", (0, 8), 8), ("roller_step", (11, 17), 4)):
        inside = (z > low + 0.01) & (z < high - 0.01)
        assert 2 * radius[inside].max() == pytest.approx(parts[zone]["major_diameter"], abs=0.01)
        roots = z[inside & (2 * radius < parts[zone]["minor_diameter"] + 0.02)]
        assert len(set(np.floor((roots - low) / parts[zone]["pitch"]))) == turns
    assert build_solid(DESIGN, "roller").Volume() == pytest.approx(mesh.volume, rel=0.005)


def test_it_is_verified_and_shown():
    result = verify(DESIGN)
    assert result.passed, result.findings
    assert set(result.exported_gaps) == {"screw", "nut"}
    assert [each.part for each in result.simulations] == ["roller", "roller_step"]
    assert len(preview(DESIGN).meshings) == 2
    assert scene_of(DESIGN).meshes["roller"].span == pytest.approx((-4, 21), abs=1e-5)
