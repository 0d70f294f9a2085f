"""The whole torque on a drive, a screw with no end that takes thrust, and long thin ends."""

from math import pi

import pytest

from profilegen import Design, analyze
from profilegen.model.model import resolve
from profilegen.ratings.shafts import screw_shaft
from tests.ratings.designs import codes, design

FLOATING = {"support": "floating"}


def arc(**keys):
    return analyze(design("20x8", **{"roller__profile": "arc", "load__axial_force": None} | keys))


def test_inertia_alone_twists_off_a_thin_end():
    ends = [{}, {"diameter": 4, "length": 10, "flat": True}]
    moves = ({"distance": 20, "time": each, "mass": 0.1} for each in (1, 0.09))
    slow, fast = (arc(screw__ends=ends, screw__length=700, motion=each) for each in moves)
    assert (slow.verdict, fast.verdict, next(iter(fast.margins))) == ("holds", "fails", "torque")
    assert fast.margins["torque"].demand == fast.motor.peak_torque
    assert fast.margins["keys"].ratio > 10
    # The flat is 0.3 deep and 6.7 long, of which 1.3 diameters bear, at 0.9 of the soft steel's 410 MPa.
    assert fast.margins["torque"].limit == pytest.approx(0.9 * 410 * 4 * (2**2 - 1.7**2) / 12 * 5.2)
    assert "key_overloaded" in codes(fast) - codes(slow)


def test_a_preloads_drag_loads_the_drive_and_is_no_brake():
    ends = [{}, {"diameter": 3, "length": 8, "flat": True}]
    found = arc(screw__ends=ends, roller__oversize=0.01, load__axial_force=50)
    assert (found.verdict, found.margins["torque"].demand) == ("fails", found.load.torque)
    motor = arc(roller__oversize=0.01, motion={"distance": 20, "time": 1, "mass": 30, "vertical": True}).motor
    assert motor.needs_brake
    assert motor.holding_torque == pytest.approx(30 * 9.81 * 8 / (2 * pi) * 0.88, rel=0.03)


@pytest.mark.parametrize("lower", [{}, FLOATING])
def test_a_screw_on_floating_ends_alone_fails_until_one_is_fixed(lower):
    found = arc(screw__ends=[lower, FLOATING], load__axial_force=1000)
    (finding,) = (each for each in found.findings if each.code == "end_overloaded")
    assert (found.verdict, finding.fixes[0].keys) == ("fails", {"screw.ends.1.support": "fixed"})


def test_a_move_that_leaves_the_nuts_drive_shaft_idle_is_a_warning():
    screw, move = {"pitch_diameter": 18, "pitch": 1, "starts": 3}, {"distance": 20, "time": 1, "mass": 20}
    whole = Design(layout="inverted", screw=screw, roller={"profile": "arc"}, drive_shaft=True, motion=move)
    (finding,) = (each for each in analyze(whole).findings if each.code == "idle_drive_shaft")
    assert finding.fixes[0].keys == {"driver": "nut"}


def test_long_thin_ends_buckle_and_whirl_as_the_thin_bar_that_they_are():
    """With a short thread between them, it is all but a plain bar of 10 mm."""
    ends = 2 * [{"diameter": 10, "length": 1500}]
    shaft = screw_shaft(resolve(Design(screw={"thread": "M20", "length": 10, "ends": ends})))
    assert shaft.buckling_load() == pytest.approx(pi**3 * 210_000 * 10**4 / 64 / 3010**2, rel=0.01)
    assert shaft.critical_speed() == pytest.approx(30 * pi / 3010**2 * 2.5 * (210_000 / 7850e-12) ** 0.5, rel=0.01)


def test_a_span_that_reaches_along_thin_ends_does_not_hide_them():
    screw = {"thread": "M20", "length": 10, "ends": 2 * [{"diameter": 10, "length": 1500}]}
    shaft = screw_shaft(resolve(Design(screw=screw, load={"span": 2000})))
    assert shaft.buckling_load() == pytest.approx(pi**3 * 210_000 * 10**4 / 64 / 2000**2, rel=0.01)


def test_a_plain_end_is_twisted_off_by_the_torque_of_acceleration():
    move = {"distance": 20, "time": 0.09, "mass": 0.1}
    found = arc(screw__ends=[{}, {"diameter": 2.5, "length": 8}], screw__length=700, motion=move)
    assert found.margins["torque"].limit == pytest.approx(410 / 3**0.5 * pi * 2.5**3 / 16)
    assert (found.verdict, next(iter(found.margins))) == ("fails", "torque")
