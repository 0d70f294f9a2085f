"""A polymer machine must shed the heat that its friction makes."""

import re
from math import pi

import pytest

from profilegen import Design, analyze
from tests.ratings.designs import analysis, codes

PRINTED = Design(
    layout="planetary",
    screw={"pitch_diameter": 40, "pitch": 6, "starts": 4, "length": 200, "material": "PLA"},
    roller={"profile": "arc", "length": 60, "material": "PETG"},
    nut={"material": "PETG"},
    load={"axial_force": 40},
)


def test_the_heat_is_the_power_lost_and_the_limit_that_of_two_cylinders_at_55_degrees():
    found = analyze(PRINTED.with_keys({"load.speed": 3000, "load.axial_force": 100}))
    screw, nut = found.parts["screw"], found.parts["nut"]
    cylinders = (screw.major_diameter, screw.overall_length), (nut.outer_diameter, nut.overall_length)
    area = sum(pi * diameter * (length + diameter / 2) for diameter, length in cylinders) / 1e6
    assert found.margins["heat"].demand == pytest.approx(found.load.power_lost, rel=1e-3)
    assert found.margins["heat"].limit == pytest.approx(25 * area * (55 - 20))
    assert (found.verdict, found.margins["heat"].ratio < 1, "overheats" in codes(found)) == ("fails", True, True)
    assert "heat" not in analysis("20x8", roller__profile="arc").margins


def test_the_rest_that_is_advised_cools_it_and_so_do_few_cycles():
    move = {"distance": 100, "time": 0.1, "mass": 0.1}
    hot = PRINTED.with_keys({"motion": move, "load.axial_force": 300})
    (finding,) = (each for each in analyze(hot).findings if each.code == "overheats")
    rested = analyze(hot.with_keys({"motion.dwell": float(re.search(r"(\d+) s at", finding.remedy)[1])}))
    assert rested.margins["heat"].ratio > 1
    assert "overheats" not in codes(rested)
    assert analyze(hot.with_keys({"motion.cycles": 10})).margins["heat"].ratio > 1
