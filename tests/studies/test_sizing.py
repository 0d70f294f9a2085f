"""`size`, judged by `analyze` and by the meshes of what it writes. scripts/size_check.py has the long runs.

Tuning every candidate takes most of the time, so a test of the search alone stops at its first machine.
"""

import json
import re
from dataclasses import replace

import pytest

import profilegen
from profilegen import Design, DesignError
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.model import resolve
from profilegen.progress import silent
from profilegen.ratings.loading import rate
from profilegen.studies.automatic import settled
from profilegen.studies.sizing import findings
from profilegen.studies.sizing.candidate import candidate_of
from profilegen.studies.sizing.findings import notes
from profilegen.studies.sizing.offers import offers
from profilegen.studies.sizing.search import SizeSearch, SketchSolver, tiers
from scripts.size_check import design_faults, requirement


@pytest.fixture(scope="module")
def solver():
    """One solver for all the tests, so that no trial machine is rated twice."""
    return SketchSolver(silent)


@pytest.fixture(scope="module")
def search(solver):
    def search(wanted):
        solver.effort, solver.most_effort = 0.0, float("inf")
        return SizeSearch(wanted, solver)

    return search


@pytest.fixture(scope="module")
def first(search):
    return lambda wanted: search(wanted).first()


def faults_of(machine, wanted, with_meshes=False):
    return list(design_faults(candidate_of(machine).design, wanted, with_meshes))


@pytest.mark.parametrize("seed", [9, 16])
def test_seeded_requirements_are_met(seed, first):
    assert faults_of(first(requirement(seed)), requirement(seed), with_meshes=True) == []


@pytest.fixture(scope="module")
def steel():
    return profilegen.size(1500, lead=12)


def test_candidates_are_ranked_and_made_by_their_keys(steel):
    diameters = [each.outer_diameter for each in steel.candidates]
    assert len(diameters) > 2
    assert diameters == sorted(diameters)
    for each in json.loads(steel.to_json())["candidates"]:
        analysis = profilegen.analyze(Design(screw={}).with_keys(each["keys"]))
        assert analysis.capacity.allowable == pytest.approx(each["allowable"])
        assert [finding for finding in analysis.findings if finding.severity != "info"] == []


def test_a_later_candidate_has_the_crowning_and_the_barrel_of_auto(steel):
    later = steel.candidates[1]
    best = settled(later.design.with_keys({"roller.crowning": "auto", "roller.barrel": "auto"})).roller
    assert (later.design.roller.crowning, later.design.roller.barrel) == pytest.approx((best.crowning, best.barrel))


def test_the_least_margin_is_worded_as_for_any_design(steel):
    least = re.compile(r"Its least margin is .*?, on .*?\.")
    assert least.search(str(steel))[0] == least.search(str(profilegen.analyze(steel.design)))[0]


def test_a_flange_never_passes_the_diameter(first):
    geared = candidate_of(first(Requirement(force=300, process="fdm", layout="planetary", max_diameter=112)))
    assert geared.flange_diameter is None
    nut = profilegen.build_mesh(geared.design, "nut", chord_tolerance=0.1)
    assert nut.extents[0] == pytest.approx(geared.outer_diameter, abs=0.2)


def test_a_weak_or_faulty_size_does_not_hide_the_next(first):
    # Under 60 mm, several sizes have gears that cannot be cut, or dowels that carry less than their threads.
    wanted = Requirement(force=100_000, max_diameter=60, stroke=50)
    assert faults_of(first(wanted), wanted) == []


def test_a_job_with_only_a_mass_is_offered_no_force(search, solver, monkeypatch):
    monkeypatch.setattr("profilegen.studies.sizing.offers.offer", lambda wanted, change, _: tried.append(change))
    tried = []
    offers(search(Requirement(mass=500, time=2, screw="Tr8x2")), solver)
    assert {"screw": None} in tried


def test_a_printed_machine_is_sized_by_its_heat(first):
    slow = Requirement(force=150, process="fdm", layout="pair", speed=5)
    fast = replace(slow, speed=500)
    cool, hot = first(slow), first(fast)
    assert faults_of(hot, fast) == []
    assert hot.tried.carries(fast) == pytest.approx(150 * hot.margins["heat"].ratio, rel=0.1)
    assert cool.tried.carries(fast) < 150


def test_the_check_sees_each_demand_that_is_missed(first):
    design = candidate_of(first(Requirement(force=300, process="fdm", layout="pair"))).design
    wanted = Requirement(force=1e4, lead=7, max_diameter=50, stroke=200, life=1, process="sla", layout="inverted")
    faults = set(design_faults(design, wanted))
    assert faults == {"force", "lead", "stroke", "life", "process", "layout", "the carrier is too wide"}


def test_ball_bearings_limit_a_steel_pair_and_that_is_said(first):
    machine = first(Requirement(force=400, layout="pair", max_diameter=52))
    best = candidate_of(machine)
    rating = {"623": 180, "624": 290, "688": 570}[best.keys["roller.bearing"]]
    assert (best.governing, best.allowable >= 400) == ("bearing", True)
    assert best.allowable == pytest.approx(best.rollers * rating / 4, rel=0.05)
    (note,) = findings.rating_notes(machine, best)
    assert (note.code, "bearings" in note.message) == ("weak_part", True)


def test_a_refusal_says_what_binds_and_its_offers_hold(first):
    wanted = Requirement(force=300, process="fdm", layout="pair", max_diameter=65)
    result = profilegen.size(**wanted.arguments)
    assert (result.passed, result.design, result.binding[:2]) == (False, None, ("max_diameter", "force"))
    assert "It is possible with max_diameter = " in result.findings[0].remedy
    for offer in result.offers[:2]:
        changed = replace(wanted, **offer.change)
        assert faults_of(first(changed), changed) == []


def test_a_press_gets_its_screw(first):
    wanted = Requirement(force=50_000, lead=5, stroke=300, layout="planetary", max_diameter=66)
    assert faults_of(first(wanted), wanted) == []


def test_a_heavy_machine_is_mounted_by_the_lock_nut_and_the_bolts_that_it_needs(first):
    best = candidate_of(first(Requirement(force=200_000, lead=20, layout="planetary")))
    floating, fixed = best.design.screw.ends
    assert (floating.support, fixed.support, fixed.lock_nut) == ("floating", "fixed", "KMT")
    assert (best.design.screw.material, best.verdict, best.mountable) == ("50CrMo4", "holds", True)


def test_a_lift_is_one_command(run, tmp_path):
    printed = run("size", "--force", "800 kg", "--stroke", "150", "--time", "2", "--cycles", "2e5", "-o", "lift").stdout
    assert "Peak torque" in printed
    assert re.search(r"profilegen build lift.design\.toml -o lift --formats pdf", printed)
    motion = profilegen.load_design(tmp_path / "lift" / "design.toml").motion
    assert (motion.mass, motion.distance, motion.time, motion.cycles, motion.vertical) == (800, 150, 2, 2e5, True)
    for each in json.loads((tmp_path / "lift" / "size.json").read_text())["candidates"]:
        # It runs at 112.5 mm/s, which it reaches in two thirds of a second.
        assert each["margins"]["contact"]["demand"] == pytest.approx(800 * (9.80665 + 0.16875))
        assert each["motor"]["speed"] == pytest.approx(60 * 112.5 / each["lead"], rel=0.01)
        assert each["life"] > 2e5 * 300 / each["lead"]
        assert (each["verdict"], each["mountable"]) == ("holds", True)


def test_a_level_move_with_no_force_is_told_what_its_guides_would_take(first):
    wanted = Requirement(mass=800, time=2, level=True)
    best = candidate_of(first(wanted))
    (said,) = (each.remedy for each in notes(best, wanted) if each.code == "frictionless_guides")
    assert "about 78.4 N" in said
    assert "frictionless_guides" not in {each.code for each in notes(best, replace(wanted, force=80))}


def test_the_lead_suits_a_motor_and_the_safety_factor_is_held(first):
    wanted = Requirement(force=3000, speed=600, cycles=1e5, safety_factor=3)
    machine = first(wanted)
    assert faults_of(machine, wanted) == []
    assert candidate_of(machine).lead >= 600 * 60 / 3000


def test_stepping_down_finds_a_machine_that_only_its_barrel_makes_strong_enough(search):
    found = search(Requirement(force=60_000, lead=6, layout="planetary"))
    # A screw of 21 mm with six starts does it in a nut of 41 mm.
    assert found.shrunk(found.first()).tried.diameter <= 41


def test_a_job_is_read_from_a_file_that_holds_nothing_else(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr("profilegen.api.sizing.sizing_figures", lambda wanted, _: asked.append(wanted) or 1 / 0)
    job = tmp_path / "job.toml"
    job.write_text('stroke = 60\n[load]\nsafety_factor = 2\nspan = 90\n[[duty]]\naxial_force = "-3 kN"\nspeed = 50\n')
    with pytest.raises(ZeroDivisionError):
        profilegen.size(design=job, safety_factor=1.5)
    assert (asked[0].stroke, asked[0].least_force, asked[0].top_speed(lead=5)) == (60, 4500, 50)
    duty = [{"axial_force": -3000, "speed": 50}]
    assert asked[0].job_keys(lead=5) == {"load.safety_factor": 1.5, "load.span": 90, "duty": duty}


def test_a_refusal_names_the_strongest_there_is(search, first, solver, monkeypatch):
    monkeypatch.setattr("profilegen.studies.sizing.offers._MOST_OFFERS", 2)
    failed = search(Requirement(force=5000, screw="Tr20x4"))
    assert failed.first() is None
    found = offers(failed, solver)
    strongest = float(re.search(r"carries ([\d,]+) N", findings.reason_for(failed, found))[1].replace(",", ""))
    assert [each.change for each in found] == [{"force": strongest // 100 * 100}, {"screw_material": "42CrMo4"}]
    assert first(Requirement(force=1.025 * strongest, screw="Tr20x4")) is None


def test_a_nut_too_long_to_grind_is_never_offered(first):
    wanted = Requirement(force=800, stroke=200, layout="inverted")
    nut = profilegen.analyze(candidate_of(first(wanted)).design).parts["nut"]
    assert 4 < nut.overall_length / nut.minor_diameter < 7
    assert not any(tiers(replace(wanted, stroke=5000)))


def test_a_pairs_life_counts_its_bearings(first):
    life = profilegen.analyze(candidate_of(first(Requirement(force=300, layout="pair", life=1e9))).design).life
    assert 1e9 <= life.revolutions < life.bearing_revolutions < 2e10


def test_a_printed_machine_is_promised_no_life_and_a_refusal_leaves_no_folder(tmp_path):
    result = profilegen.size("0.1 kN", tmp_path / "out", stroke="0.05 m", process="sla", life=1e6)
    assert (result.requirement.force, result.requirement.stroke) == (100, 50)
    assert (result.passed, [each.change for each in result.offers]) == (False, [{"life": None}])
    assert not (tmp_path / "out").exists()


def test_a_printer_screw_gets_what_works_and_an_edited_design_is_kept(run, tmp_path):
    (tmp_path / "design.toml").write_text("# mine")
    report = json.loads(run("size", "--screw", "Tr8x8(P2)", "--process", "sla", "-o", ".", "--json").stdout)
    assert (tmp_path / "design.toml").read_text() == "# mine"
    assert report["files"] == ["design-2.toml", "size.json"]
    notes = {each["code"]: each for each in report["findings"]}
    assert set(notes) == {"soft_screw", "threaded_rollers"}
    design, best = profilegen.load_design(tmp_path / "design-2.toml"), report["candidates"][0]
    assert (design.screw.thread, design.screw.material, design.screw.process) == ("Tr8x8(P2)", "C15", "machined")
    # A roller of the other hand takes its own lead, times the ratio of the diameters, from the screw's.
    assert best["lead"] == pytest.approx(8 - 2 * design.roller.starts * 7 / design.roller.pitch_diameter)
    raising = profilegen.analyze(design).kinematics.travel_raising
    assert 0 < raising == pytest.approx(best["travel_raising"])
    assert f"travels {raising:.3g} mm while it raises" in notes["threaded_rollers"]["message"]
    to_raise, to_hold = map(float, re.findall(r"under (0\.\d+)", notes["threaded_rollers"]["message"]))

    def travel(friction):
        return rate(resolve(design.with_keys({"load.friction": friction}))).running.drive.travel_raising

    assert travel(to_raise - 0.003) < 0 < travel(to_raise)
    assert travel(to_hold - 0.003) is None


def test_a_fine_pitch_gets_a_tight_clearance_and_is_told_of_a_better_process(first, solver):
    wanted = Requirement(screw="Tr8x2", process="fdm", force=8)
    best = candidate_of(first(wanted))
    (note,) = findings.clearance_notes(best, wanted, solver)
    assert (note.code, "process = sla" in note.remedy) == ("tight_clearance", True)
    assert [each.code for each in findings.notes(best, wanted)] == ["soft_screw"]


@pytest.mark.parametrize(
    ("arguments", "key"),
    [
        ({}, "force"),
        ({"force": -1}, "force"),
        ({"force": float("nan")}, "force"),
        ({"force": "5 mm"}, "force"),
        ({"force": "5 kg", "mass": 5}, "force"),
        ({"force": 1, "time": 1, "speed": 1}, "speed"),
        ({"force": "5 kg", "level": True}, "level"),
        ({"time": 1}, "force"),
        ({"force": 1, "safety_factor": 0.5}, "safety_factor"),
        ({"design": {"stroke": 5}}, "design"),
        ({"design": {"motion": {"distance": 5}}}, "motion.time"),
        ({"force": 1, "stroke": 0}, "stroke"),
        ({"force": 1, "process": "cast"}, "process"),
        ({"force": 1, "layout": "ball"}, "layout"),
        ({"force": 1, "clearance": 0.1}, "clearance"),
        ({"force": 1, "screw_material": "C45"}, "screw_material"),
        ({"screw": "SFU1605"}, "screw"),
        ({"screw": "T8x4"}, "screw"),
        ({"screw": "Tr20x4", "lead": 5}, "lead"),
        ({"screw": "Tr20x4", "layout": "planetary"}, "layout"),
        ({"screw": "Tr20x4", "screw_material": "cheese"}, "screw_material"),
    ],
)
def test_bad_arguments_are_named(arguments, key):
    with pytest.raises(DesignError) as raised:
        profilegen.size(**arguments)
    assert raised.value.key == key
