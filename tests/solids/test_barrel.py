"""A barrelled roller: its files, what measures them, and what the workshop is told."""

import csv
from functools import cache

import numpy as np
import pytest
import trimesh
from scipy.optimize import brentq

import profilegen
from profilegen import Design, DesignError
from profilegen.checks.verify.asked import asked_sections
from profilegen.checks.verify.exported import Order, inspected
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.section import half_section
from profilegen.manufacture.drawing.sheet import sheet_marks
from profilegen.model.model import resolve
from profilegen.rules.check import checked_model
from tests.manufacture.sheets import clashes, drawn, texts_of
from tests.measure import thread_points

BARREL, LENGTH = 0.05, 20
HELIX = Design(
    screw={"thread": "Tr20x4", "length": 8},
    roller={"pitch_diameter": 12, "profile": "straight", "length": LENGTH, "bore": 3, "chamfer": 0.5, "barrel": BARREL},
)
RINGS = HELIX.with_keys({"roller.starts": 0})
GEARED = Design(
    layout="planetary",
    screw={"pitch_diameter": 20, "pitch": 2, "starts": 4, "thread_angle": 60},
    roller={"profile": "straight", "length": 12, "barrel": 0.06},
    gears={"width": 2, "teeth": 13},
)
each_roller = pytest.mark.parametrize("design", [HELIX, RINGS], ids=["helix", "rings"])


def drop(z):
    return BARREL * (2 * z / LENGTH - 1) ** 2


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build(design):
        folder = tmp_path_factory.mktemp("built")
        profilegen.build(design, folder, formats="step,stl,3mf", force=True)
        return folder

    return build


@each_roller
@pytest.mark.parametrize("kind", ["step", "stl", "3mf"])
def test_crest_and_root_of_the_exported_roller_lie_on_the_parabola(design, kind, built):
    import cadquery as cq

    thread, path = resolve(design).roller.built, built(design) / f"roller.{kind}"
    if kind == "step":
        points = thread_points(cq.importers.importStep(str(path)).solids().val(), 4, 8)
    else:
        (mesh,) = trimesh.load_scene(path).geometry.values()
        points = mesh.vertices
    r, z = np.hypot(*points.T[:2]), points[:, 2]
    for low in (0.7, 8, 15.3):
        own = (z > low) & (z < low + 4) & (r > 2)
        straight = r[own] + drop(z[own])
        assert (straight.min(), straight.max()) == pytest.approx((thread.root_radius, thread.crest_radius), abs=5e-6)


def test_a_geared_rollers_ends_stay_at_the_whole_drop():
    import cadquery as cq

    from profilegen.solids.brep.solid import checked_solid

    model, straight = resolve(GEARED), resolve(GEARED.with_keys({"roller.barrel": 0})).gear_ends
    solid = cq.Solid(checked_solid(model.parts["roller"]))
    points = np.array([vertex.toTuple() for vertex in solid.Vertices()])
    for start in (0, 1, 10, 11):
        own = points[(points[:, 2] >= start) & (points[:, 2] <= start + 1)]
        assert np.hypot(*own.T[:2]).max() == pytest.approx(straight.thread.crest_radius - 0.06, abs=1e-5)
    assert model.body("roller").drop(np.array([0, 2, 6, 10, 12])) == pytest.approx([0.06, 0.06, 0, 0.06, 0.06])


def measured(design, folder, kind):
    model = resolve(design)
    order = Order(part=model.parts["roller"], asked=asked_sections(model), tolerance=0.001, chord_tolerance=0.01)
    return inspected(order, {kind: folder / f"roller.{kind}"})


def test_verify_measures_the_barrel_on_both_files(built):
    result = profilegen.verify(HELIX, files=built(HELIX))
    assert result.passed
    files = result.to_dict()["exported"]["roller"]["files"]
    assert [files[kind]["barrel"] for kind in ("step", "stl")] == pytest.approx([BARREL, BARREL], abs=1e-5)
    assert result.exported_gaps["screw"].measured == pytest.approx(0, abs=1e-4)


@each_roller
@pytest.mark.parametrize("kind", ["step", "stl"])
@pytest.mark.parametrize(("made", "asked"), [(0, 0.002), (BARREL, BARREL - 0.002)])
def test_verify_fails_a_barrel_that_is_two_tolerances_off(design, kind, made, asked, built):
    folder = built(design.with_keys({"roller.barrel": made}))
    result = measured(design.with_keys({"roller.barrel": asked}), folder, kind)
    assert "wrong_barrel" in {each.code for each in result.findings}
    assert result.files[kind].barrel == pytest.approx(made, abs=1e-4)


def test_verify_fails_a_barrelled_file_of_a_straight_design(built):
    assert not measured(HELIX.with_keys({"roller.barrel": 0}), built(HELIX), "stl").passed


@each_roller
def test_compare_passes_the_barrel_in_any_pose_and_fails_a_straight_roller(design, built, tmp_path):
    mesh = trimesh.load_mesh(built(design) / "roller.stl")
    mesh.apply_transform(trimesh.transformations.rotation_matrix(2.2, (1, 2, 0.5), (30, -7, 4)))
    mesh.export(tmp_path / "moved.stl")
    own = profilegen.compare(design, tmp_path / "moved.stl", tolerance=0.002)
    assert own.passed
    assert (own.measured.barrel, own.designed.barrel) == pytest.approx((BARREL, BARREL), abs=3e-4)
    straight = built(design.with_keys({"roller.barrel": 0})) / "roller.stl"
    result = profilegen.compare(design.with_keys({"roller.barrel": 0.012}), straight, tolerance=0.01)
    assert result.judged
    assert "wrong_barrel" in {each.code for each in result.findings if each.severity == "error"}


def test_compare_takes_no_taper_for_a_barrel_and_does_not_judge_a_piece(built, tmp_path):
    mesh = trimesh.load_mesh(built(HELIX) / "roller.stl")
    x, y, z = mesh.vertices.T
    scale = 1 + 0.02 * (2 * z / LENGTH - 1) / np.hypot(x, y)
    trimesh.Trimesh(np.column_stack([x * scale, y * scale, z]), mesh.faces).export(tmp_path / "tapered.stl")
    tapered = profilegen.compare(HELIX, tmp_path / "tapered.stl")
    assert (tapered.judged, tapered.passed) == (True, False)
    assert not profilegen.compare(HELIX.with_keys({"roller.length": 60}), built(HELIX) / "roller.stl").judged


def test_the_gauge_sizes_are_those_of_a_ball_dropped_into_the_lowered_grooves():
    import shapely

    # Unlike flanks, so that the two ends differ.
    keys = {"screw": {"pitch": 4, "pitch_diameter": 20, "flank_angles": (10, 40)}, "roller.barrel": 0.2}
    design = RINGS.with_keys(keys | {"roller.length": 24})
    gauge, thread = profilegen.analyze(design).parts["roller"].gauging, resolve(design).roller.built
    turns = shapely.LineString(np.vstack([thread.outline(1e-6) + (0, 4 * turn) for turn in range(7)]))
    r, z = shapely.get_coordinates(shapely.segmentize(turns, 0.02)).T
    wall = shapely.LineString(np.column_stack([r - 0.2 * (z / 12 - 1) ** 2, z]))

    def over_balls(near):
        def room(radius):
            best = near
            for reach in (0.5, 0.05, 0.005, 5e-4, 5e-5):
                places = best + np.linspace(-reach, reach, 21)
                distances = shapely.distance(wall, shapely.points(radius, places))
                best = places[np.argmax(distances)]
            return distances.max() - gauge.ball_diameter / 2

        return 2 * brentq(room, gauge.centre_diameter / 2 - 0.3, gauge.centre_diameter / 2 + 0.1) + gauge.ball_diameter

    sizes = [each.measurement for each in gauge.stations]
    assert sizes == pytest.approx([over_balls(each.z) for each in gauge.stations], abs=5e-4)
    assert sizes[1] > max(sizes[0], sizes[2]) + 0.05


@each_roller
def test_the_infeed_table_follows_the_parabola(design, tmp_path):
    wheel = profilegen.tool(design, tmp_path, formats="csv")
    with (tmp_path / "roller_infeed.csv").open() as file:
        z, infeed, distance = np.array(list(csv.reader(file))[1:], float).T
    assert [list(row.values()) for row in wheel.to_dict()["barrel"]["rows"]] == pytest.approx(
        np.column_stack([z, infeed, distance]), abs=1e-6
    )
    assert distance == pytest.approx(wheel.centre_distance - drop(z), abs=2e-6)
    if design is RINGS:
        assert z == pytest.approx([2, 6, 10, 14, 18])
    else:
        between = np.linspace(0, LENGTH, 500)
        assert np.interp(between, z, infeed) == pytest.approx(drop(between), abs=5.1e-5)
    # The slope at the end, times half the root's flat.
    assert wheel.barrel.lean == pytest.approx(0.01 * resolve(design).roller.built.root_width / 2, rel=0.01)
    again = profilegen.tool(design.with_keys({"roller.barrel": 0}), tmp_path, formats="csv")
    assert [file.name for file in again.stale_files] == ["roller_infeed.csv"]


def test_the_sheet_draws_and_states_the_barrel():
    model = checked_model(HELIX)
    text = " ".join(texts_of(sheet_marks(model, "roller")))
    assert "drop radially by 0.05 × ((L - 10) / 10)²" in text
    for each in profilegen.analyze(HELIX).parts["roller"].gauging.stations:
        assert f"L = {each.z:g} nominal {each.measurement:.4f}" in text
    # With clearance the roller is not ground to suit its screw, and so has limits of its own.
    loose = HELIX.with_keys({"roller.clearance": 0.05})
    text = " ".join(texts_of(sheet_marks(checked_model(loose), "roller")))
    for each in profilegen.analyze(loose).parts["roller"].gauging.stations:
        assert f"L = {each.z:g} {each.limits[0]:.4f} to {each.limits[1]:.4f}" in text
    section = half_section(DrawnPart(model, "roller"), (3.9, 4.0), False, 1e-4)[0]
    assert section.bounds[3] == pytest.approx(model.roller.built.crest_radius - drop(4), abs=2e-4)
    assert clashes(drawn(checked_model(GEARED), "roller")[1]) == []


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"roller.barrel": 20, "roller.length": 40}, "quarter of the thread's depth"),
        ({"roller.barrel": 0.3, "roller.length": 8}, "too steep"),
        ({"roller.length": 7}, "fewer than 2 turns"),
    ],
)
def test_too_large_a_barrel_is_refused_with_one_that_builds(keys, cause):
    design = HELIX.with_keys(keys)
    with pytest.raises(DesignError, match=cause) as refusal:
        resolve(design)
    assert resolve(design.with_keys(refusal.value.proposal)).roller.barrel < design.roller.barrel
