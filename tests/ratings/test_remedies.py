"""A remedy works when it is followed to the letter."""

import re

import numpy as np
import pytest

from profilegen import Design, analyze
from profilegen.model.model import resolve
from profilegen.ratings.loading import rate
from scripts.random_ratings import random_design
from tests.ratings.designs import PRINTED_ROLLERS, analysis, design


def settings(remedy):
    """The keys and values of each way that names any."""
    ways = (re.findall(r"([a-z]+\.[a-z_]+) = ([\d.e-]*\d)", way) for way in remedy.split("; or "))
    return [{key: int(value) if value.isdigit() else float(value) for key, value in way} for way in ways if way]


@pytest.mark.parametrize("seed", [0, 2, 7, 8, 17, 19])
def test_each_count_and_length_that_is_offered_raises_the_allowable_load(seed):
    tolerances = {"pitch": 0.02, "diameter": 0.05} if seed % 2 else None
    start = random_design(np.random.default_rng(seed)).with_keys({"load.span": None, "tolerances": tolerances})
    before = analyze(start).capacity
    ways = settings(before.remedy)
    assert ways
    for keys in ways:
        after = analyze(start.with_keys(keys))
        assert after.passed, keys
        assert after.capacity.allowable > 1.04 * before.allowable, keys


@pytest.mark.parametrize(("crowning", "mode"), [(0, "contact"), (0.022, "tooth_root")])
def test_a_fourth_roller_that_would_lower_the_load_is_not_offered(crowning, mode):
    start = PRINTED_ROLLERS.with_keys({"roller.crowning": crowning, "load.axial_force": 900})
    three, four = analyze(start), analyze(start.with_keys({"roller.count": 4}))
    assert (three.capacity.governing, three.assembly.largest_count) == (mode, 4)
    assert four.capacity.allowable < three.capacity.allowable
    assert not any("roller.count" in each.remedy for each in (three.capacity, *three.findings))


def test_a_dowel_that_a_thin_nut_cramps_gets_room():
    start = design("20x8", roller__crowning=0.01, roller__barrel=0.03, load__friction=0.3)
    before = analyze(start).capacity
    (keys,) = settings(before.remedy)
    after = analyze(start.with_keys(keys)).capacity
    assert (before.governing, list(keys)) == ("keys", ["nut.outer_diameter"])
    assert after.allowable > 1.2 * before.allowable


@pytest.mark.parametrize(
    ("layout", "diameter", "pitch", "starts"),
    [("planetary", 48, 3, 6), ("planetary", 75, 6, 5), ("inverted", 18, 1, 3)],
)
def test_the_dowels_outlast_the_threads_at_makers_sizes(layout, diameter, pitch, starts):
    screw = {"pitch_diameter": diameter, "pitch": pitch, "starts": starts}
    roller = {"length": 30 * pitch, "crowning": 0.006 * pitch, "barrel": 0.004 * pitch}
    limits = rate(resolve(Design(layout=layout, screw=screw, roller=roller))).capacity.limits
    least = {mode: min(each.force for each in limits if each.mode == mode) for mode in ("keys", "contact")}
    assert least["keys"] > least["contact"]


def test_it_is_offered_for_rollers_of_one_size():
    exact = PRINTED_ROLLERS.with_keys({"tolerances": {"diameter": 0, "pitch": 0}})
    assert {"roller.count": 4} in settings(analyze(exact).capacity.remedy)


def test_a_length_that_would_take_the_stroke_away_is_not_offered():
    keys = {"roller__count": 3, "screw__material": "42CrMo4"}
    assert {"roller.length": 60} in settings(analysis("Tr45", **keys).capacity.remedy)
    assert "roller.length" not in analysis("Tr45", **keys, screw__length=60).capacity.remedy


def test_a_finer_pitch_is_offered_where_half_its_tolerance_helps():
    def capacity(error):
        return analyze(design("20x8", tolerances__pitch=error)).capacity

    assert "half of tolerances.pitch" in capacity(0.01).remedy
    assert capacity(0.005).allowable > 1.05 * capacity(0.01).allowable
    # One turn carries all either way.
    assert "tolerances" not in capacity(0.4).remedy
    assert capacity(0.2).allowable < 1.05 * capacity(0.4).allowable


def test_a_count_that_helps_only_the_weaker_direction_is_not_offered():
    roller = {"starts": 0, "pitch_diameter": 30, "length": 30, "count": 3, "crowning": 0.01, "material": "bronze"}
    start = Design(screw={"thread": "S30x6", "length": 200}, roller=roller, tolerances={"diameter": 0.02})
    assert analyze(start.with_keys({"roller.count": 4})).capacity.allowable < analyze(start).capacity.allowable
    assert "roller.count" not in analyze(start).capacity.remedy


def test_crowning_is_not_offered_where_it_would_load_the_roundings():
    start = Design(nut={"thread": "Rd60x1/6", "length": 100}, roller={"starts": 0, "pitch_diameter": 20, "length": 36})
    assert analyze(start.with_keys({"roller.crowning": 0.016})).capacity.allowable < analyze(start).capacity.allowable
    assert "crowning" not in analyze(start).capacity.remedy


@pytest.mark.parametrize(("diameter", "has_smaller"), [(13, False), (20, True)])
def test_a_narrower_bearing_seat_is_advised_only_if_there_is_one(diameter, has_smaller):
    screw = {"pitch_diameter": diameter, "pitch": 1, "starts": 5, "ends": [{}, {"support": "fixed", "lock_nut": "KMT"}]}
    roller = {"length": 40, "crowning": 0.005, "barrel": 0.005}
    found = analyze(Design(layout="planetary", screw=screw, roller=roller, load={"span": 10})).capacity
    assert (found.governing, "widens its shoulder" in found.remedy) == ("ends", has_smaller)
