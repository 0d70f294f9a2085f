"""A split nut, measured on the files that `build` writes."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
import trimesh

import profilegen
from profilegen import Design, DesignError
from profilegen.checks.verify.keys import key_findings
from profilegen.checks.verify.motion import in_motion
from profilegen.model.model import resolve
from profilegen.rules.check import checked_model
from scripts.workbench import Workbench
from tests.examples import example
from tests.manufacture.sheets import clashes, drawn, texts_of
from tests.measure import codes, in_section

PITCH, STARTS, NOMINAL, CLOSING = 2.0, -3, 2.0, 0.039
SMALL = Design(
    layout="planetary",
    screw={"pitch_diameter": 12, "pitch": PITCH, "starts": -STARTS, "hand": "left", "length": 26},
    roller={"count": 3, "profile": "arc"},
    nut={"split": True, "spacer": NOMINAL - CLOSING, "length": 13.3, "chamfer": 0.3, "flange": True},
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("split")
    return profilegen.build(SMALL, folder, formats="stl,3mf,csv,step"), folder


@cache
def small_model():
    return checked_model(SMALL)


def hole_centres(mesh, z, diameter):
    """The centres of a mesh's round holes of this diameter at one height, as complex numbers."""
    loops = [shapely.Polygon(loop[:, :2]) for loop in mesh.section([0, 0, 1], [0, 0, z]).discrete]
    holes = [loop.centroid for loop in loops if abs(2 * np.sqrt(loop.area / np.pi) - diameter) < 0.05]
    return np.array([hole.x + 1j * hole.y for hole in holes])


def crest_height(points, crest_radius):
    """The height on +x, within one pitch, of the middle of the crest that these points lie on."""
    r, z = in_section(points, PITCH, STARTS).T
    z = z[np.abs(r - crest_radius) < 1e-4]
    middle = np.angle(np.exp(2j * np.pi * z / PITCH).mean()) * PITCH / (2 * np.pi)
    off = (z - middle + PITCH / 2) % PITCH - PITCH / 2
    return middle + (np.quantile(off, 0.05) + np.quantile(off, 0.95)) / 2


def apart(first, second):
    return (first - second + PITCH / 2) % PITCH - PITCH / 2


def test_dowelled_over_the_spacer_the_halves_threads_miss_one_helix_by_what_it_lacks(built):
    report, folder = built
    lower, spacer, upper = (trimesh.load_mesh(folder / f"{name}.stl") for name in ("lower_nut", "spacer", "upper_nut"))
    dowel = float(
        next(each for each in report.assembly.bill_of_materials if each.part == "dowel").description.split()[4]
    )
    below, above = hole_centres(lower, lower.bounds[1, 2] - 1, dowel), hole_centres(upper, 1, dowel)
    assert len(below) == len(above) == 2
    # The holes are not opposite, so only one turn puts both on each other.
    turn = np.angle(below.sum() / above.sum())
    assert np.abs(np.sort_complex(above * np.exp(1j * turn)) - np.sort_complex(below)).max() < 0.01
    assert spacer.extents[2] == pytest.approx(NOMINAL - CLOSING, abs=1e-6)
    upper.apply_transform(trimesh.transformations.rotation_matrix(turn, [0, 0, 1]))
    upper.apply_translation([0, 0, lower.bounds[1, 2] + spacer.extents[2] - upper.bounds[0, 2]])
    crest = report.parts["nut"].minor_diameter / 2
    step = apart(crest_height(lower.vertices, crest), crest_height(upper.vertices, crest))
    assert step == pytest.approx(CLOSING, abs=5e-4)
    assert upper.bounds[1, 2] - lower.bounds[0, 2] == pytest.approx(report.parts["nut"].overall_length, abs=1e-4)


def test_the_gap_is_where_the_placed_halves_have_no_crest(built):
    report, folder = built
    placed, ends = {each.name: each.position[2] for each in report.assembly.instances}, []
    for name, end in (("lower_nut", np.max), ("upper_nut", np.min)):
        x, y, z = trimesh.load_mesh(folder / f"{name}.stl").vertices.T
        ends.append(placed[name] + end(z[np.hypot(x, y) < report.parts["nut"].minor_diameter / 2 + 1e-4]))
    assert small_model().split.gap == pytest.approx(ends, abs=0.02)


def test_every_part_has_its_files_and_its_line_in_the_bill(built):
    _, folder = built
    names = {path.name for path in folder.iterdir()}
    assert {
        f"{part}.{kind}" for part in ("lower_nut", "upper_nut", "spacer") for kind in ("step", "stl", "3mf")
    } < names
    assert not {"nut.step", "nut.stl"} & names
    bill = {row["part"]: row for row in csv.DictReader((folder / "bill_of_materials.csv").read_text().splitlines())}
    counts = {"lower_nut": "1", "upper_nut": "1", "spacer": "1", "dowel": "2", "bolt": "6", "hex_nut": "6"}
    assert {part: bill[part]["quantity"] for part in counts} == counts
    assembly = (folder / "assembly.step").read_text()
    assert all(f"'{name}'" in assembly for name in ("lower_nut", "upper_nut", "spacer", "dowel_2", "bolt_6"))


def test_verify_takes_the_preloads_overlap_for_no_collision_and_measures_both_halves(built, tmp_path):
    _, folder = built
    for path in folder.glob("*.stl"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    # An upper half that is turned against its dowel holes, as if its thread had been cut on its own.
    upper = trimesh.load_mesh(folder / "upper_nut.stl")
    on_thread = np.hypot(*upper.vertices.T[:2]) < small_model().zones["nut"].built.root_radius + 0.01
    upper.vertices[on_thread] = (
        upper.vertices[on_thread] @ trimesh.transformations.rotation_matrix(0.02, [0, 0, 1])[:3, :3]
    )
    upper.export(tmp_path / "upper_nut.stl")
    result = profilegen.verify(SMALL, files=tmp_path, step=2)
    assert [name for name, part in result.exported.items() if not part.passed] == ["upper_nut"]
    assert result.motion.passed
    gaps = {each.parts: each.gap for each in result.motion.gaps}
    assert gaps["lower_nut", "roller"] < -0.003
    assert gaps["upper_nut", "roller"] < -0.003


def with_upper_half(model, **changes):
    placed = tuple(replace(each, **changes) if each.name == "upper_nut" else each for each in model.assembly.instances)
    return replace(model, assembly=replace(model.assembly, instances=placed))


def test_an_overlap_beyond_the_preloads_is_a_collision():
    model = resolve(SMALL.with_keys({"chord_tolerance": 0.04}))
    (upper,) = model.assembly.instances_of("upper_nut")
    found = in_motion(with_upper_half(model, z=upper.z + 0.2), []).findings
    assert any("upper nut and the roller cut" in each.message for each in found)


def test_halves_whose_dowels_put_them_out_of_phase_are_found():
    model = small_model()
    assert not list(key_findings(model, "upper_nut"))
    upper = model.parts["upper_nut"]
    turned = tuple(replace(cut, centre=(cut.centre[0] + 0.05, cut.centre[1])) for cut in upper.cuts)
    wrong = replace(
        model, assembly=replace(model.assembly, parts=model.parts | {"upper_nut": replace(upper, cuts=turned)})
    )
    assert [each.key for each in key_findings(wrong, "upper_nut")] == ["nut.split"]


def test_a_thinner_spacer_leaves_the_backlash_that_the_meshes_have():
    # Over half the play, so that the rollers are wedged towards the screw.
    share = 0.8
    loose = SMALL.with_keys({"nut.spacer": None, "roller.clearance": 0.08, "chord_tolerance": 0.005})
    spacer = profilegen.analyze(loose).assembly.spacer
    design = loose.with_keys({"nut.spacer": spacer.nominal - share * (spacer.nominal - spacer.free_of_play)})
    work = Workbench(design, 0.005)

    def room(stops, way):
        low, high, roller = 0.0, 0.5, work.placed("roller_1")
        while high - low > 0.001:
            push = (low + high) / 2
            clear = all((roller.translate((0, 0, way * push)) ^ work.placed(each)).volume() < 1e-9 for each in stops)
            low, high = (push, high) if clear else (low, push)
        return low

    measured = sum(room(stops, way) for stops in (["screw"], ["lower_nut", "upper_nut"]) for way in (1, -1))
    assert work.report.kinematics.backlash == pytest.approx((1 - share) * resolve(loose).backlash, abs=0.004)
    assert measured == pytest.approx(work.report.kinematics.backlash, abs=0.015)


def test_the_clamping_bolts_are_rated_at_their_proof_load():
    report = profilegen.analyze(example("planetary-20x8", nut__split=True, nut__flange=None, roller__crowning=0.01))
    assert "M5 x" in next(each.description for each in report.assembly.bill_of_materials if each.part == "bolt")
    # ISO 898-1 gives 11,800 N for M5 of class 10.9.
    assert report.margins["bolts"].limit == pytest.approx(6 * 11800, rel=0.003)


@pytest.mark.parametrize("name", ["lower_nut", "upper_nut", "spacer"])
def test_each_sheet_is_legible_and_gives_the_joint(name):
    marks = drawn(small_model(), name)[1]
    assert not clashes(marks)
    text = " ".join(texts_of(marks))
    assert "Dowel holes" in text
    assert ("1.961, to fit" in text and "that gap less 0.039." in text) == (name == "spacer")


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"layout": "inverted"}, "nut.split", "planetary"),
        ({"layout": None}, "nut.split", "planetary"),
        ({"nut.split": False}, "nut.spacer", "split = true"),
        ({"nut.spacer": NOMINAL + 0.01}, "nut.spacer", "more than the nominal"),
        ({"nut.spacer": NOMINAL - 0.061 * PITCH}, "nut.spacer", "crush"),
        ({"nut.length": 8}, "nut.length", "too little for two halves"),
        ({"nut.outer_diameter": 46}, "nut.outer_diameter", "bolts"),
        ({"nut.flange.thickness": 26}, "nut.flange.thickness", "lower half"),
    ],
)
def test_what_cannot_be_built_is_refused_with_a_remedy_that_works(keys, key, words):
    with pytest.raises(DesignError) as refusal:
        resolve(SMALL.with_keys(keys))
    assert refusal.value.key == key
    assert words in str(refusal.value)
    if refusal.value.proposal:
        assert resolve(SMALL.with_keys(keys | refusal.value.proposal)).split


def test_rollers_that_bottom_in_the_screw_take_no_preload():
    design = SMALL.with_keys({"nut.spacer": None, "roller.tooth_thickness": 0.6})
    split = resolve(design).split
    assert resolve(design.with_keys({"nut.spacer": split.free_of_play})).backlash > 0.1
    with pytest.raises(DesignError, match="a crest meets a root"):
        resolve(design.with_keys({"nut.spacer": split.free_of_play - 0.001}))


def test_rollers_that_are_wedged_into_each_other_fail():
    loose = example(
        "planetary-fdm", nut__split=True, roller__count=8, screw__pitch_diameter=35, roller__major_diameter=None
    )
    assert "rollers_collide" not in codes(checked_model(loose))
    assert "rollers_collide" in codes(checked_model(loose.with_keys({"nut.spacer": 2.47})))
