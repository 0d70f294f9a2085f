"""`verify` on written files: every planted fault fails, and nothing else does."""

import json
import shutil
from dataclasses import replace
from functools import cache
from math import cos, radians
from pathlib import Path

import numpy as np
import pytest
import trimesh

import profilegen
from profilegen import Design
from profilegen.api import verify_jobs
from profilegen.checks.verify import exported, step_samples, stl_samples
from profilegen.checks.verify.verification import Proof
from profilegen.export import part_files
from profilegen.export.step import part_step
from profilegen.geometry import contact, freeform
from profilegen.geometry.thread import Thread
from profilegen.model.parts import bodies
from profilegen.model.parts.features import Hole
from profilegen.model.threads import derive, generated, specified
from profilegen.rules.check import checked_model
from profilegen.solids.brep import solid
from tests.measure import model_of

PAIR = Design(
    screw={"thread": "Tr45x10", "length": 25, "bore": 10, "chamfer": 1},
    roller={"pitch_diameter": 20, "length": 20, "clearance": 0.1},
)
NUT = Design(nut={"thread": "M12", "length": 5, "process": "sla"})


# Most tests spoil one file, and the others are the same bytes each time.
read_once = cache(step_samples.step_samples)


@pytest.fixture(autouse=True)
def _files_alone(monkeypatch):
    """The machining simulation has its own tests, and must not be what catches these faults."""
    monkeypatch.setattr(verify_jobs, "prove", lambda *_: Proof([], {}, {}))
    # Fewer points than in use, for speed. That can only make a fault harder to find.
    monkeypatch.setattr(step_samples, "SAMPLES", 3000)
    monkeypatch.setattr(stl_samples, "SAMPLES", 3000)
    monkeypatch.setattr(step_samples, "step_samples", read_once)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build(design):
        folder = tmp_path_factory.mktemp("built")
        profilegen.build(design, folder, formats="step,stl", force=True)
        return folder

    return build


@pytest.fixture
def folder(built, tmp_path):
    return Path(shutil.copytree(built(PAIR), tmp_path / "files"))


def write_part(design, part, kind, folder):
    """One of the files that `build` writes."""
    name = f"{part}.{kind}"
    (folder / name).write_bytes(dict(part_files.file_jobs(checked_model(design), [kind]))[name]())


def errors(result):
    assert all(each.code and each.message and each.remedy for each in result.findings)
    found = {each.code for each in result.findings if each.severity == "error"}
    assert result.passed == (not found)
    return found


def test_the_written_pair_measures_what_the_standard_and_the_keys_give(folder):
    result = profilegen.verify(PAIR, files=folder)
    assert not result.findings
    report = result.to_dict()
    for kind in ("step", "stl"):
        screw = report["exported"]["screw"]["files"][kind]
        assert screw["thread"] == pytest.approx(
            {"major_diameter": 45, "minor_diameter": 34, "lead": 10, "hand": "right"}, abs=1e-3
        )
        assert screw["length"] == pytest.approx(25)
    assert report["exported"]["roller"]["max_deviation"] < 2e-5
    gap = report["exported_gaps"]["screw"]
    assert (gap["measured"], gap["expected"]) == pytest.approx((0.1, 0.1), abs=2e-5)
    # Two flanks at 15°; the lead angle adds a little.
    assert gap["measured_backlash"] == pytest.approx(0.2 / cos(radians(15)), rel=0.01)
    assert "less 0.1 mm of clearance" in " ".join(str(result).split())


def test_the_gap_at_the_ends_of_the_contact_is_the_crowning():
    gap = profilegen.verify(PAIR.with_keys({"roller.clearance": 0, "roller.crowning": 0.02})).exported_gaps["screw"]
    assert (gap.measured, gap.expected) == pytest.approx((0, 0), abs=2e-5)
    assert (gap.measured_widest, gap.expected_widest) == pytest.approx((0.02, 0.02), rel=0.02)


def changed(module, name, wrong):
    """A fault in the code: `wrong` is given the true function and its arguments."""

    def plant(monkeypatch):
        true = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, **named: wrong(true, *given, **named))

    return plant


def described(**wrong):
    return changed(bodies, "Threaded", lambda true, *given, **named: replace(true(*given, **named), **wrong))


def raises(*_):
    raise RuntimeError("planted")


CROWNED = PAIR.with_keys({"roller.crowning": 0.01})
ARC = PAIR.with_keys({"roller.profile": "arc"})
TRIPLED = changed(derive, "offset", lambda true, thread, clearance: true(thread, 3 * clearance))
FAULTS = {
    "clearance three times": (PAIR, TRIPLED, {"wrong_shape", "wrong_gap", "wrong_diameter"}),
    "clearance three times on a nut alone": (NUT, TRIPLED, {"wrong_shape"}),
    "clearance dropped": (NUT, changed(derive, "offset", lambda _, thread, __: thread), {"wrong_shape"}),
    "tool 0.5 mm too thick": (
        PAIR,
        changed(Thread, "extended", lambda true, thread, amount: true(thread, amount).thickened(0.5)),
        {"wrong_shape", "wrong_gap"},
    ),
    "tool not extended": (PAIR, changed(Thread, "extended", lambda _, thread, __: thread), {"wrong_diameter"}),
    "crowning doubled": (
        CROWNED,
        changed(derive, "crowned", lambda true, thread, relief, radii: true(thread, 2 * relief, radii)),
        {"wrong_shape", "wrong_gap"},
    ),
    "crowning dropped": (CROWNED, changed(derive, "crowned", lambda _, thread, *__: thread), {"wrong_gap"}),
    "thickness ignored": (
        PAIR.with_keys({"roller.tooth_thickness": 4.5}),
        changed(Thread, "thickened", lambda _, thread, __: thread),
        {"wrong_shape", "wrong_gap"},
    ),
    "arc not the thickest": (ARC, changed(generated, "_thickest", lambda true, *a: true(*a) - 0.02), {"wrong_gap"}),
    "arc drawn straight": (
        ARC,
        changed(specified, "arc_thread", lambda _, size, __: specified.straight_thread(size)),
        {"wrong_shape"},
    ),
    "root left sharp": (
        NUT.with_keys({"nut.root_radius": 0.15}),
        changed(derive, "rounded", lambda _, thread, *__: thread),
        {"wrong_shape"},
    ),
    "hand": (NUT, changed(specified, "signed_starts", lambda true, *given: -true(*given)), {"wrong_hand"}),
    "lead": (NUT, changed(specified, "signed_starts", lambda true, *given: 2 * true(*given)), {"wrong_lead"}),
    "length": (NUT, described(length=5.01), {"wrong_size"}),
    "bore": (PAIR, changed(bodies, "bore_radius", lambda true, *given: 1.01 * true(*given)), {"wrong_size"}),
    "chamfer": (PAIR, described(chamfer=0.0), {"wrong_size"}),
    "reported backlash": (
        PAIR,
        changed(contact, "_closest_approach", lambda true, *a: replace(found := true(*a), gap=1.1 * found.gap)),
        {"wrong_backlash"},
    ),
    "volume": (NUT, changed(exported, "exact_volume", lambda true, part: 1.001 * true(part)), {"wrong_volume"}),
    "flange": (
        NUT.with_keys({"nut.flange": {"holes": 3}}),
        changed(bodies, "flange_of", lambda true, table, *sizes: true(type(table)(holes=4), *sizes)),
        {"wrong_size"},
    ),
    "the solid's builder raises": (PAIR, changed(solid, "part_solid", raises), {"build_failed"}),
    "the mesh's builder raises": (NUT, changed(part_files, "part_manifold", raises), {"build_failed"}),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_code_fails(monkeypatch, fault):
    design, plant, codes = FAULTS[fault]
    plant(monkeypatch)
    assert errors(profilegen.verify(design)) >= codes


def test_a_curve_that_misses_its_points_fails(monkeypatch, tmp_path):
    z = np.linspace(0, 2, 41)
    np.savetxt(table := tmp_path / "wave.csv", np.column_stack([z, 5 + 0.4 * np.cos(np.pi * z + 1)]), "%.6f", ",")
    design = Design(screw={"points": table, "length": 4})
    assert profilegen.verify(design).passed
    changed(freeform, "_smooth_chain", lambda true, points, *rest: true(points * (1.004, 1), *rest))(monkeypatch)
    assert errors(profilegen.verify(design.with_keys({"screw.length": 3}))) == {"off_the_points"}


OTHER_FILES = {
    "0.01 mm more clearance": ("roller", {"roller.clearance": 0.11}, "wrong_shape", 0.01),
    "hand": ("screw", {"screw.hand": "left"}, "wrong_hand", None),
    "lead": ("screw", {"screw.starts": 2}, "wrong_lead", None),
    "length": ("screw", {"screw.length": 24.99}, "wrong_length", 0.01),
    "bore": ("screw", {"screw.bore": 10.01}, "wrong_shape", 0.005),
    "no bore": ("screw", {"screw.bore": 0}, "wrong_shape", None),
    "chamfer": ("screw", {"screw.chamfer": 1.1}, "wrong_shape", None),
    "another design": ("screw", {"screw.thread": "Tr44x10"}, "wrong_diameter", None),
}


@pytest.mark.parametrize("kind", ["step", "stl"])
@pytest.mark.parametrize("fault", OTHER_FILES)
def test_one_file_of_another_design_fails(folder, fault, kind):
    part, keys, code, size = OTHER_FILES[fault]
    for file in folder.glob("*.stl" if kind == "step" else "*.step"):
        file.unlink()
    write_part(PAIR.with_keys(keys), part, kind, folder)
    result = profilegen.verify(PAIR, files=folder)
    assert code in errors(result)
    assert [name for name, each in result.exported.items() if not each.passed] == [part]
    assert result.exported[part].max_deviation == pytest.approx(size or result.max_deviation, rel=0.02)
    if part == "roller" and kind == "step":
        gap = result.exported_gaps["screw"]
        assert (gap.passed, gap.measured, gap.expected) == pytest.approx((False, 0.11, 0.1), abs=2e-5)


@pytest.mark.parametrize("kind", ["step", "stl"])
def test_one_format_alone_passes_and_says_so(folder, kind):
    for file in folder.glob(f"*.{kind}"):
        file.unlink()
    result = profilegen.verify(PAIR, files=folder)
    assert result.passed
    assert {each.code for each in result.findings} == {"missing_format"}
    assert result.exported["screw"].not_proved == (f"No {kind.upper()} file of it was measured.",)
    assert result.exported_gaps["screw"].measured == pytest.approx(0.1, abs=0.003)


def edited_mesh(edit):
    def spoil(folder):
        mesh = trimesh.load_mesh(folder / "roller.stl")
        (edit(mesh) or mesh).export(folder / "roller.stl")

    return spoil


def dent(mesh):
    mesh.vertices[np.argmin(np.abs(mesh.vertices - (12.4, 0, 10)).sum(axis=1))] -= (0.003, 0, 0.003)


def drilled(folder):
    part = model_of(**PAIR.model_dump(exclude_unset=True)).parts["screw"]
    part = replace(part, cuts=(Hole("pocket", 0.1, (8.0, 0.0), 24.98, 26.0),))
    (folder / "screw.step").write_bytes(part_step("screw", solid.part_solid(part)))


def swapped(folder):
    for old, new in (("screw", "spare"), ("roller", "screw"), ("spare", "roller")):
        for kind in ("step", "stl"):
            (folder / f"{old}.{kind}").rename(folder / f"{new}.{kind}")


def halved(name):
    return lambda folder: (folder / name).write_bytes((data := (folder / name).read_bytes())[: len(data) // 2])


SPOILT = {
    "a dent in the STL": (edited_mesh(dent), "wrong_shape"),
    "a pit in the STEP": (drilled, "wrong_shape"),
    "a hole in the STL": (edited_mesh(lambda mesh: mesh.update_faces(np.arange(len(mesh.faces)) > 0)), "broken_file"),
    "inside out": (edited_mesh(lambda mesh: mesh.invert() and None), "broken_file"),
    "two bodies": (edited_mesh(lambda mesh: mesh + mesh.copy().apply_translation((50, 0, 0))), "broken_file"),
    "in inches": (edited_mesh(lambda mesh: mesh.apply_scale(1 / 25.4)), "wrong_length"),
    "half an STL": (halved("screw.stl"), "broken_file"),
    "half a STEP": (halved("screw.step"), "broken_file"),
    "empty": (lambda folder: [(folder / f"screw.{kind}").write_bytes(b"") for kind in ("step", "stl")], "broken_file"),
    "an assembly": (lambda folder: shutil.copy(folder / "assembly.step", folder / "screw.step"), "broken_file"),
    "missing": (lambda folder: [file.unlink() for file in folder.glob("roller.*")], "missing_file"),
    "swapped": (swapped, "wrong_length"),
}


@pytest.mark.parametrize("fault", SPOILT)
def test_a_spoilt_file_fails(folder, fault):
    spoil, code = SPOILT[fault]
    spoil(folder)
    result = profilegen.verify(PAIR, files=folder)
    assert code in errors(result)
    assert "FAILED" in str(result)
    assert json.loads(result.to_json())["passed"] is False


def test_a_text_stl_is_read_too(folder):
    trimesh.load_mesh(folder / "roller.stl").export(folder / "roller.stl", "stl_ascii")
    assert profilegen.verify(PAIR, files=folder).passed


def test_a_coarser_mesh_than_the_design_allows_fails(built):
    assert errors(profilegen.verify(NUT, files=built(NUT.with_keys({"chord_tolerance": 0.05})))) == {"wrong_shape"}


def test_a_plain_part_is_held_to_its_holes(built, tmp_path):
    design = Design(screw={"thread": "Tr16x4", "length": 10}, roller={"count": 3, "length": 8, "journal_diameter": 3})
    folder = Path(shutil.copytree(built(design), tmp_path / "files"))
    for kind in ("step", "stl"):
        write_part(design.with_keys({"roller.count": 2}), "carrier", kind, folder)
    result = profilegen.verify(design, files=folder)
    assert [name for name, each in result.exported.items() if not each.passed] == ["carrier"]
    assert min(each.max_deviation for each in result.exported["carrier"].files.values()) > 0.5


def test_the_command_checks_a_folder(run, built):
    folder = built(NUT)
    assert run("verify", folder / "design.toml", "--files", folder).exit_code == 0
    stale = run("verify", folder / "design.toml", "--files", built(PAIR), "--json")
    assert (stale.exit_code, json.loads(stale.stdout)["findings"][0]["code"]) == (1, "missing_file")
    nowhere = run("verify", folder / "design.toml", "--files", "nowhere")
    assert nowhere.exit_code == 2
    assert "--files" in nowhere.stderr
