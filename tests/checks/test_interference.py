from dataclasses import replace

import pytest

from profilegen import Design
from profilegen.checks.verify.asked import asked_sections
from profilegen.checks.verify.fit import fit_of
from profilegen.checks.verify.interference import MovingAssembly, overlap_depth
from profilegen.checks.verify.motion import in_motion
from profilegen.progress import silent
from profilegen.rules.check import checked_model
from profilegen.solids.mesh.part_mesh import part_manifold
from tests.examples import NAMES, example, example_model


def allowed_overlap(model):
    return 0 if all(zone.clearance for zone in model.zones.values()) else model.design.chord_tolerance


@pytest.mark.parametrize("name", NAMES)
def test_every_example_turns_clear_and_jams_past_its_backlash(name):
    model = example_model(name)
    assert all(each.severity == "info" for each in model.findings)
    gaps = MovingAssembly(model).gaps(model.roller_set.motion, silent, poses=5, reach=0.002)
    assert min(each.gap for each in gaps) >= -allowed_overlap(model)

    # The first mate stays. The roller goes as far as it can in it, and the second mate is pushed further.
    solids = {name: part_manifold(model.parts[name], model.design.chord_tolerance) for name in model.zones}
    placed = {each.part: each for each in reversed(model.assembly.instances)}
    *held, pushed = model.engagements
    slack = sum(model.engagements[name].built.axial_gap for name in held)
    roller = solids["roller"].transform(placed["roller"].matrix(lift=slack)[:3])
    for push, jams in ((0.04, True), (-0.04, False))[: 2 if model.backlash else 1]:
        moved = solids[pushed].transform(placed[pushed].matrix(lift=model.backlash / 2 + push)[:3])
        assert (overlap_depth(roller, moved) > 0.002) == jams


@pytest.mark.parametrize("name", ["planetary-36x36", "tr45x10-screw"])
@pytest.mark.parametrize("factor", [0.98, 1.02])
def test_a_travel_that_is_two_percent_wrong_collides(name, factor):
    model = checked_model(example(name, chord_tolerance=0.03, roller__count=3))
    motion = model.roller_set.motion
    wrong = replace(motion, roller_against_screw=factor * motion.roller_against_screw)
    gaps = {each.parts: each.gap for each in MovingAssembly(model).gaps(wrong, silent, poses=3, reach=0.002)}
    assert gaps["screw", "roller"] < -0.1


def test_a_gear_out_of_phase_collides():
    model = checked_model(example("planetary-36x36", chord_tolerance=0.03, roller__count=3))
    turned = [replace(each, angle=0.01) if each.part == "ring_gear" else each for each in model.assembly.instances]
    model = replace(model, assembly=replace(model.assembly, instances=tuple(turned)))
    gaps = {
        each.parts: each.gap
        for each in MovingAssembly(model).gaps(model.roller_set.motion, silent, poses=1, reach=0.002)
    }
    assert gaps["roller", "ring_gear"] < -0.1


SMALL = {"pitch_diameter": 24, "pitch": 3, "thread_angle": 60, "length": 24}
OTHERS = {
    "left planetary": {
        "layout": "planetary",
        "screw": SMALL | {"starts": 5, "hand": "left"},
        "roller": {"count": 4, "length": 20},
    },
    "buttress": {
        "layout": "planetary",
        "driver": "nut",
        "screw": {"thread": "S30x12(P3)", "length": 24},
        "roller": {"count": 3, "length": 22},
    },
    "unlike starts": {
        "layout": "inverted",
        "screw": SMALL | {"starts": 2, "length": 6},
        "nut": {"starts": 5, "length": 24},
    },
    "gearless rings": {
        "screw": SMALL | {"starts": 1},
        "roller": {"starts": 0, "pitch_diameter": 10, "length": 9},
        "nut": {"starts": 4},
    },
    "pair in cups": {
        "driver": "carrier",
        "screw": SMALL | {"starts": 2},
        "roller": {"count": 3, "hand": "left", "pitch_diameter": 9},
    },
    "ring screw": {"screw": SMALL | {"starts": 0}, "roller": {"count": 4, "journal_diameter": 4}},
}


@pytest.mark.parametrize("name", OTHERS)
def test_other_constructions_turn_clear(name):
    model = checked_model(Design(**OTHERS[name], chord_tolerance=0.015))
    assert model.passed
    assert "carrier" in model.parts
    gaps = MovingAssembly(model).gaps(model.roller_set.motion, silent, poses=4, reach=0.002)
    assert min(each.gap for each in gaps) >= -0.015


def test_gaps_and_backlash_are_measured():
    model = checked_model(example("inverted-sla", roller__count=3, nut__length=35))
    moving = MovingAssembly(model)
    gaps = {each.parts: each.gap for each in moving.gaps(model.roller_set.motion, silent, poses=2)}
    for mate in ("screw", "nut"):
        clearances = model.zones[mate].clearance + model.zones["roller"].clearance
        assert gaps[mate, "roller"] == pytest.approx(clearances, abs=0.01)
    assert gaps["screw", "nut"] == 1
    assert moving.backlash() == pytest.approx(model.backlash, abs=0.02)


CARRIED = Design(
    screw={"thread": "Tr16x4", "length": 16},
    roller={"count": 3, "length": 10, "journal_diameter": 3, "clearance": 0.1},
    chord_tolerance=0.01,
)


def motion_codes(model):
    sections = asked_sections(model)
    figures = in_motion(model, [fit_of(sections["screw"], sections["roller"])])
    assert figures.passed == (not figures.findings)
    return {each.code for each in figures.findings}


@pytest.mark.parametrize(("factor", "codes"), [(1, set()), (0.6, {"wrong_backlash"}), (1.4, {"wrong_backlash"})])
def test_a_backlash_that_the_meshes_do_not_have_fails(monkeypatch, factor, codes):
    model = checked_model(CARRIED)
    monkeypatch.setattr(type(model), "backlash", factor * model.backlash)
    assert motion_codes(model) == codes


def test_any_one_roller_out_of_phase_is_a_collision():
    model = checked_model(CARRIED)
    turned = [
        replace(each, angle=each.angle + 0.5) if each.name == "roller_3" else each for each in model.assembly.instances
    ]
    assert motion_codes(replace(model, assembly=replace(model.assembly, instances=tuple(turned)))) == {"collision"}


@pytest.mark.parametrize("part", ["carrier", "ring_gear"])
def test_rollers_that_take_turns_show_the_gaps_that_all_of_them_do(part, monkeypatch):
    model = checked_model(example("planetary-20x8", chord_tolerance=0.03, roller__length=16, screw__length=20))
    kept = [each for each in model.assembly.instances if each.part == "roller"] + [model.assembly.instances_of(part)[0]]
    moving, motion = MovingAssembly(model), model.roller_set.motion
    pairs = [(roller, kept[-1]) for roller in kept[:-1]]
    monkeypatch.setattr("profilegen.checks.verify.interference.combinations", lambda *_: pairs)
    (by_turns,) = moving.gaps(motion, silent, poses=8)
    monkeypatch.setattr("profilegen.checks.verify.interference._ALIKE_ALL_ROUND", ())
    (of_all,) = moving.gaps(motion, silent, poses=8)
    assert abs(of_all.gap) < 0.1
    assert by_turns.gap == pytest.approx(of_all.gap, abs=0.001)
