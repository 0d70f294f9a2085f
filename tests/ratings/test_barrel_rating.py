"""The barrel's gain against a second model, its price, and the automatic sizes against scans."""

import json

import pytest

import profilegen
from profilegen import DesignError, analyze
from profilegen.model.finding import faults
from scripts import auto_check, barrel_check
from tests.ratings.designs import analysis, codes, design

ARC = {"roller__profile": "arc"}


def test_the_barrels_gain_is_that_of_a_separate_beam_on_springs():
    ours, second = (each(0.025) / each(0.0) for each in (barrel_check.rated, barrel_check.allowable))
    assert ours == pytest.approx(second, rel=0.03)
    assert second > 1.3


def test_the_barrels_figures_are_those_of_the_two_designs():
    straight, barrelled = (analysis("20x8", **ARC, roller__barrel=each) for each in (0, 0.02))
    figures = barrelled.barrel
    assert straight.barrel is None
    assert figures.gain == pytest.approx(barrelled.capacity.allowable / straight.capacity.allowable, rel=0.005)
    assert figures.stiffness_share == pytest.approx(barrelled.load.stiffness / straight.load.stiffness, rel=0.03)
    was, now = (
        analysis("20x8", **ARC, roller__barrel=each, load__axial_force=figures.light_force).load for each in (0, 0.02)
    )
    assert figures.play == pytest.approx(2 * (now.deflection - was.deflection), rel=0.05)
    assert figures.light_stiffness_share < figures.stiffness_share < 1
    assert f"{figures.gain:.2f} times as much" in str(barrelled)


@pytest.mark.parametrize("key", ["roller.crowning", "roller.barrel"])
def test_auto_is_not_beaten_by_sizes_round_it(key):
    start = design("20x8", roller__crowning=0.01)
    best = analyze(start.with_keys({key: "auto"}))
    size = getattr(best.parts["roller"], key.split(".")[1])
    others = profilegen.sweep(start, {key: [share * size for share in (0.6, 0.85, 1.15, 1.5)]})
    assert 0.9 * best.capacity.allowable < max(others.column("capacity.allowable")) < 1.01 * best.capacity.allowable


BY_THE_ROOT = {
    "nut": {"pitch": 4.9, "pitch_diameter": 58, "thread_angle": 59},
    "roller": {"starts": 0, "pitch_diameter": 20.3, "length": 63.3, "material": "42CrMo4"},
}
BY_THE_GEARS = {
    "layout": "inverted",
    "screw": {"pitch": 2.7, "starts": 2, "pitch_diameter": 32, "thread_angle": 81},
    "roller": {"length": 46.7, "material": "bronze", "count": 4},
}


@pytest.mark.parametrize(("keys", "good"), [(BY_THE_ROOT, 0.034), (BY_THE_GEARS, 0.0044)], ids=["root", "gears"])
def test_auto_crowns_more_than_suits_the_contacts_where_that_helps_the_weakest_part(keys, good):
    start = profilegen.Design(**keys, load={"span": 10})
    found, given = (
        auto_check.allowable(auto_check.settled_model(start.with_keys({"roller.crowning": each})))
        for each in ("auto", good)
    )
    assert found > (1 - auto_check.LIMIT) * given > 0


def test_auto_brings_no_warning():
    """More crowning would carry more, and leave a flank too flat to print."""
    keys = {"screw": {"thread": "Tr20x4"}, "roller": {"starts": 0, "pitch_diameter": 30, "process": "fdm"}}
    plain = auto_check.checked_model(profilegen.Design(**keys))
    found = auto_check.settled_model(plain.design.with_keys({"roller.crowning": "auto"}))
    more = auto_check.checked_model(plain.design.with_keys({"roller.crowning": 1.3 * found.roller.crowning}))
    assert auto_check.allowable(plain) < auto_check.allowable(found) < auto_check.allowable(more)
    assert faults(found.findings) == faults(plain.findings) != faults(more.findings)


def test_the_written_design_holds_the_sizes_that_were_used(tmp_path):
    automatic = design("20x8", roller__crowning="auto", roller__barrel="auto", nut__outer_diameter=52)
    built = profilegen.build(automatic, tmp_path, formats="csv")
    roller, again = built.parts["roller"], profilegen.load_design(tmp_path / "design.toml")
    assert (again.roller.crowning, again.roller.barrel) == (roller.crowning, roller.barrel)
    assert min(roller.crowning, roller.barrel) > 0
    assert json.loads((tmp_path / "report.json").read_text())["parts"]["roller"]["crowning"] == roller.crowning
    assert analyze(again).capacity == built.capacity


def test_auto_is_nothing_where_there_is_nothing_to_gain():
    alone = analyze(design("Tr45", roller__length=5, roller__crowning="auto", roller__barrel="auto"))
    assert (alone.capacity, alone.parts["roller"].crowning, alone.parts["roller"].barrel) == (None, 0, 0)


def test_a_word_that_is_not_auto_is_refused():
    with pytest.raises(DesignError, match=r'(?s)roller.crowning.*"auto"'):
        design("20x8", roller__crowning="best")


def test_a_loaded_sharp_flank_is_told_its_gain_and_its_fix():
    sharp = analysis("20x8", load__axial_force=1000)
    (told,) = (each for each in sharp.findings if each.code == "uncrowned")
    better = analyze(design("20x8", load__axial_force=1000).with_keys(told.fixes[0].keys))
    assert told.fixes[0].keys == {"roller.crowning": "auto"}
    assert f"{better.capacity.allowable / sharp.capacity.allowable:.2g} times as much" in told.remedy
    assert "uncrowned" not in codes(better) | codes(analysis("20x8", load=None)) | codes(analysis("20x8", **ARC))
