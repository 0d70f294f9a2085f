"""Bolts against ISO 898-1's stress areas, at the proof stress of class 10.9."""

import re

import pytest

from profilegen import Design, analyze
from tests.ratings.designs import analysis, codes


@pytest.mark.parametrize(("hole", "area"), [(3.4, 5.03), (4.5, 8.78), (6.6, 20.1), (9, 36.6), (13.5, 84.3), (39, 817)])
def test_a_flange_holds_the_proof_load_of_its_bolts(hole, area):
    nut = {"thread": "M100x6", "flange": {"holes": 3, "hole_diameter": hole}}
    under, over = (analyze(Design(nut=nut, load={"axial_force": each * 3 * 830 * area})) for each in (0.995, 1.005))
    assert "bolts_overloaded" in codes(over) - codes(under)


def test_weak_bolts_govern_and_their_remedy_helps():
    found = analysis("20x8", nut__flange={"holes": 2, "hole_diameter": 3.4})
    assert (found.capacity.governing, found.capacity.part) == ("bolts", "nut")
    hole = float(re.search(r"hole_diameter = ([\d.]+)", found.capacity.remedy)[1])
    better = analysis("20x8", nut__flange={"holes": 2, "hole_diameter": hole})
    assert better.capacity.modes["bolts"] == pytest.approx(2 * 830 * 8.78, rel=0.002)


def test_the_usual_flange_holds_what_the_best_steel_threads_can():
    assert analysis("20x8", nut__flange=True).capacity.modes["bolts"] > 1.2 * 55_000


def test_a_carriers_bolts_are_rated_if_it_was_asked_for_and_else_spoken_of():
    bare = Design(screw={"thread": "Tr45x10"}, roller={"starts": 0, "pitch_diameter": 24, "count": 3, "length": 60})
    plain, pinned = analyze(bare), analyze(bare.with_keys({"roller.pin": 6}))
    (bolts,) = (line for line in pinned.assembly.bill_of_materials if line.part == "bolt")
    assert "M4 x" in bolts.description
    assert pinned.capacity.modes["bolts"] == pytest.approx(bolts.quantity * 830 * 8.78, rel=0.002)
    assert "bolts" not in plain.capacity.modes
    assert "weak_carrier" in codes(plain) - codes(pinned)
