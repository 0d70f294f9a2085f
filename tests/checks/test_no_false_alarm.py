"""`verify` passes sound designs of every family."""

import numpy as np
import pytest

import profilegen
from profilegen import Design
from profilegen.checks.verify.asked import asked_clearance, asked_sections
from profilegen.checks.verify.fit import fit_of
from profilegen.rules.check import checked_model
from scripts.random_designs import random_mechanism, random_part
from tests.examples import NAMES, example_model

SMALL = {"pitch_diameter": 12, "pitch": 2, "length": 5}
FAMILIES = {
    "buttress, printed": {
        "nut": {"thread": "S20x4", "length": 8, "process": "sla", "chamfer": 1},
        "roller": {"length": 6, "process": "sla", "hand": "left"},
    },
    "round, no crest clearance": {
        "screw": {"thread": "Rd20x1/8", "length": 5},
        "roller": {"length": 4, "crest_clearance": 0},
    },
    "square rings": {"screw": SMALL | {"starts": 0, "thread_angle": 0}, "roller": {"length": 5}},
    "generated nut, crowned": {
        "nut": {"profile": "conjugate", "pitch_diameter": 30, "length": 4, "crowning": 0.01},
        "roller": {"profile": "arc", "pitch": 2, "pitch_diameter": 10, "length": 3},
    },
    "given nut": {
        "chord_tolerance": 0.03,
        "screw": SMALL | {"length": 9},
        "roller": {"length": 5, "count": 1, "journal_diameter": 3, "clearance": 0.03},
        "nut": {"pitch": 2, "pitch_diameter": 24, "length": 9},
    },
    "half a ring": {"screw": {"thread": "M6", "length": 0.7}, "roller": {"starts": 0, "length": 0.47}},
    "a third of a pitch": {"screw": {"thread": "Tr45x10", "length": 3, "chamfer": 1}},
    "printed, with ends": {
        "process": "fdm",
        "screw": {
            "thread": "Tr20x4",
            "length": 9,
            "ends": [{"diameter": 8, "length": 6, "hex": True}, {"keyway": True}],
        },
    },
    "flanged": {"nut": {"thread": "M12", "length": 6, "flange": {"diameter": 36, "holes": 3, "thickness": 2}}},
    "rounded corners": {
        "screw": SMALL | {"thread_angle": 60, "root_radius": 0.3, "crest_radius": 0.1},
        "roller": {"length": 3, "root_radius": 0.05, "crest_radius": 0.1},
    },
    "100 turns": {"chord_tolerance": 0.05, "screw": {"thread": "M4", "length": 70}},
    "geared": {
        "layout": "inverted",
        "chord_tolerance": 0.04,
        "screw": {"pitch_diameter": 24, "pitch": 3, "starts": 2, "thread_angle": 60, "length": 7},
        "roller": {"count": 3},
        "nut": {"length": 24},
    },
}


@pytest.mark.parametrize("name", FAMILIES)
def test_a_sound_design_passes(name):
    result = profilegen.verify(Design(**FAMILIES[name]))
    assert result.passed, result.findings
    for part in result.exported.values():
        assert set(part.files) == {"step", "stl"}
        assert part.max_deviation < 0.0001
    assert bool(result.exported_gaps) == ("roller" in result.exported and name != "half a ring")


def off_the_solver(model, sections):
    def off(name):
        r, z = model.zones[name].built.outline(1e-6).T
        return np.abs(sections[name].beyond(np.column_stack([r, 0 * r, z]))).max()

    return max(map(off, sections))


@pytest.mark.parametrize("name", NAMES)
def test_an_example_is_redrawn_as_the_solver_made_it_and_its_gap_is_its_clearance(name):
    model = example_model(name)
    sections = asked_sections(model)
    assert off_the_solver(model, sections) < 0.0001
    for mate in model.engagements:
        clearances = asked_clearance(model.zones[mate]) + asked_clearance(model.zones["roller"])
        assert fit_of(sections[mate], sections["roller"]).gap == pytest.approx(clearances, abs=0.0001)


@pytest.mark.parametrize(
    ("draw", "seed"),
    [*((random_part, seed) for seed in range(12, 58)), *((random_mechanism, seed) for seed in range(6))],
)
def test_a_random_thread_is_redrawn_as_the_solver_made_it(draw, seed, tmp_path):
    model = checked_model(Design(**draw(seed, tmp_path, 5)[0]))
    assert off_the_solver(model, asked_sections(model)) < 0.0002


def test_the_play_is_found_where_a_crest_edge_meets_a_rounded_root():
    roller = {"pitch_diameter": 133.77, "starts": 0, "profile": "round", "tooth_thickness": 1.8}
    model = checked_model(Design(screw={"thread": "Tr169.01x13.25"}, roller=roller))
    sections = asked_sections(model)
    play = fit_of(sections["screw"], sections["roller"]).play
    assert play == pytest.approx(2 * model.engagements["screw"].built.axial_gap, abs=0.0002)


def test_a_knife_edge_in_the_bottom_of_a_round_root_is_redrawn_as_the_solver_made_it():
    roller = {"pitch_diameter": 29.463077692394776, "hand": "left", "profile": "straight", "crest_clearance": 0}
    model = checked_model(Design(nut={"thread": "Rd78.43x7.26", "starts": 0}, roller=roller | {"starts": 1}))
    assert asked_sections(model)["roller"].thickness == pytest.approx(model.roller.built.tooth_thickness, abs=1e-4)
