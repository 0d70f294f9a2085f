"""The differential roller screw, and the gearless ring nut that is put together in the same way."""

from math import pi

import numpy as np
import pytest

import profilegen
from profilegen import Design, DesignError, analyze
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.quill import NutBore
from profilegen.ratings.rating import Rating
from profilegen.rules.check import checked_model
from profilegen.studies.sizing.fitting import design_of
from profilegen.studies.sizing.search import families_for
from profilegen.studies.sizing.trying import rated, shaped
from scripts.stress import part_faults
from scripts.workbench import overlap, turned
from tests.machines.test_examples_work import FACETS, IN_RINGS, bench, worst_overlap

SMALL = Design(
    layout="differential",
    screw={"pitch_diameter": 20, "pitch": 2, "starts": 1, "length": 30, "root_radius": 0.06},
    roller={"length": 10, "count": 3, "step": {"pitch_diameter": 7, "pitch": 2.5}, "profile": "arc"},
    load={"axial_force": 900, "friction": 0.1},
)


def codes(design):
    return {each.code: each for each in analyze(design).findings}


def test_it_travels_as_the_closed_form_says_and_slips_either_way():
    found = analyze(SMALL)
    screw, middle, step = 10, 5, 3.5
    carrier = screw * step / ((screw + middle) * (middle + step))
    motion = found.kinematics
    assert (found.passed, motion.layout, motion.depends_on_slip) == (True, "differential", True)
    assert (motion.carrier_ratio, motion.travel_per_turn) == pytest.approx((carrier, 2 * (1 - carrier)))
    assert motion.travel_raising < motion.travel_per_turn < motion.travel_lowering
    sizes = {name: (part.pitch, part.pitch_diameter) for name, part in found.parts.items()}
    assert sizes == {"screw": (2, 20), "roller": (2, 10), "roller_step": (2.5, 7), "nut": (2.5, 37)}
    assert "sensor" in codes(SMALL)["needs_sensor"].remedy


def crests(part, major_diameter):
    """The heights of a part's rings of this diameter, on its mesh."""
    points = np.asarray(profilegen.build_mesh(SMALL, part).vertices)
    z = np.sort(points[np.abs(2 * np.hypot(*points.T[:2]) - major_diameter) < 1e-4, 2])
    return np.array([(each.min() + each.max()) / 2 for each in np.split(z, np.flatnonzero(np.diff(z) > 1) + 1)])


def test_the_rollers_differ_by_the_lead_over_their_count():
    parts = analyze(SMALL).parts
    names = ["roller", "roller_type_2", "roller_type_3"]
    middles, steps = (
        [crests(name, parts[zone].major_diameter) for name in names] for zone in ("roller", "roller_step")
    )
    assert [len(each) for each in (*middles, *steps)] == [4] * 6
    assert np.ptp(steps, axis=0) == pytest.approx(0, abs=1e-4)
    assert np.diff(middles, axis=0) % 2 == pytest.approx(2 / 3, abs=1e-4)
    notches = [sum(cut.name == "notch" for cut in checked_model(SMALL).parts[name].cuts) for name in names]
    assert notches == [1, 2, 3]


@pytest.mark.parametrize(("starts", "count", "types"), [(3, 3, 1), (2, 4, 2), (4, 6, 3), (1, 5, 5)])
def test_rollers_that_meet_the_thread_alike_are_one_part(starts, count, types):
    model = checked_model(SMALL.with_keys({"screw.starts": starts, "roller.count": count}))
    assert [model.assembly.quantity(name) for name in model.parts if "roller" in name] == [count // types] * types


def test_the_nut_holds_the_roller_against_tipping_on_the_rings_that_it_really_has():
    found = analyze(SMALL)
    load, roller = found.load, found.load.roller
    heights = {"screw": crests("roller", found.parts["roller"].major_diameter)}
    heights["nut"] = crests("roller", found.parts["roller_step"].major_diameter)
    radial = sum(roller.journal_forces)
    moment = np.dot(roller.journal_forces, np.add(roller.journal_positions, heights["nut"][0]))
    for name, away in (("screw", 1), ("nut", -1)):
        working, back = np.array(load.turn_loads[name]), np.array(roller.back_flank_loads[name])
        assert working.sum() - back.sum() == pytest.approx(300, rel=1e-4)
        outward = away * (roller.flank_slopes[name] * working + back)
        radial, moment = radial + outward.sum(), moment + outward @ heights[name] + 300 * roller.levers[name]
    assert (radial / 300, moment / 3000) == pytest.approx((0, 0), abs=1e-3)


def test_an_error_in_the_offsets_loads_one_roller_more():
    def factor(pitch):
        design = SMALL.with_keys({"roller.count": 5, "tolerances": {"pitch": pitch, "diameter": 0}})
        return Rating.each_way(checked_model(design))[0].under(900).roller_factor

    assert factor(0) == 1 < factor(0.002)


@pytest.mark.parametrize("process", ["machined", "fdm"])
def test_a_roller_and_a_nut_are_each_one_sound_solid(process):
    keys = {"process": process, "nut.length": 11, "nut.grease_hole": process != "fdm", "chord_tolerance": 0.04}
    parts = checked_model(SMALL.with_keys(keys)).parts
    assert [fault for name in ("roller", "nut") for fault in part_faults(parts[name], 0.04)] == []


@pytest.mark.parametrize("name", [each for each in IN_RINGS if "differential" in each])
def test_an_example_turns_clear_through_its_stroke(name):
    work = bench(name)
    motion, screw, start = work.report.kinematics, work.report.parts["screw"], work.instances["screw"].position[2]
    middle = start + screw.length / 2 - work.report.parts["roller"].length / 2
    for share in (-0.5, 0.13, 0.5):
        worst = worst_overlap(work, (share * motion.stroke - middle) / motion.roller_travel["screw"], share == 0.5)
        assert worst[0] <= FACETS, worst
    # In its neighbour's place, a roller does not fit.
    swapped = work.placed("roller_1", turned(2 * pi / work.report.assembly.roller_count))
    assert overlap(swapped, work.placed("screw")) > 2 * FACETS


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"roller.step.pitch_diameter": 10}, "step_rubs"),
        ({"roller.step": None, "nut.pitch_diameter": 38.5}, "step_rubs"),
        ({"roller.count": 12}, "rollers_collide"),
    ],
)
def test_a_fault_is_found_and_its_fix_works(keys, code):
    faulty = SMALL.with_keys(keys)
    assert checked_model(faulty.with_keys(codes(faulty)[code].fixes[0].keys)).passed


def test_a_last_roller_that_cannot_pass_the_others_is_an_error():
    crowded = SMALL.with_keys({"roller.pitch_diameter": 11, "roller.step.pitch_diameter": 5, "roller.count": 8})
    assert [each.code for each in checked_model(crowded).findings if each.severity == "error"] == [
        "count_cannot_assemble"
    ]


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"roller.starts": 1}, "roller.starts"),
        ({"nut.thread": "Tr40x7"}, "nut.thread"),
        ({"nut.pitch": 3}, "roller.step.pitch"),
        ({"nut.length": 6}, "nut.length"),
        ({"roller.step.pitch_diameter": 2}, "roller.step.pitch_diameter"),
        ({"layout": "planetary"}, "roller.step"),
    ],
)
def test_what_does_not_make_a_differential_is_refused_by_its_key(keys, key):
    with pytest.raises(DesignError) as refusal:
        checked_model(SMALL.with_keys(keys))
    assert refusal.value.key == key


@pytest.mark.parametrize("screw", [{"thread": "Tr20x4"}, {"thread": "M12"}, {"pitch_diameter": 60, "pitch": 1.5}])
def test_a_screw_alone_gives_a_sound_machine(screw):
    model = checked_model(Design(layout="differential", screw=screw))
    assert model.passed, model.findings
    assert model.roller_set.count >= 3


def test_the_quill_must_reach_both_ends_of_the_nut():
    model = checked_model(SMALL)
    assert NutBore.of(model.overall_body("nut")).reach > 0.8 * model.parts["nut"].overall_length


@pytest.mark.parametrize(("process", "lead"), [("machined", 1), ("fdm", 5)])
def test_size_tries_sound_machines_of_the_travel_that_is_asked_for(process, lead):
    wanted = Requirement(lead=lead, stroke=40, process=process, layout="differential")
    (family,) = families_for(wanted)
    series = next(family.series(wanted))
    found = rated(shaped(series[len(series) // 3]))
    assert found.fault is None
    assert found.allowable == pytest.approx(min(family.loads(found.sketch, wanted)), rel=0.6)
    assert checked_model(design_of(found.keys)).roller_set.travel == pytest.approx(lead, rel=1e-3)
    assert family not in families_for(Requirement(lead=lead))
