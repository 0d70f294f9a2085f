"""`"auto"` and `optimize` work at the preload that the design has, and a heavy preload is rated."""

import pytest

from profilegen import Design, analyze, optimize

SMALL = Design(
    layout="planetary",
    screw={"pitch_diameter": 15, "pitch": 1, "starts": 5, "length": 40},
    roller={"count": 5, "length": 18, "profile": "arc"},
    nut={"root_radius": 0.03},
)


def test_the_automatic_barrel_of_a_split_nut_is_the_best_at_its_preload():
    split = SMALL.with_keys({"nut.split": True, "nut.preload": 1000})
    found = analyze(split.with_keys({"roller.barrel": "auto"}))
    others = [analyze(split.with_keys({"roller.barrel": each})).capacity.allowable for each in (0, 0.003, 0.01)]
    assert found.preload.force == pytest.approx(1000, rel=0.01)
    assert found.capacity.allowable > 0.99 * max(others)


def test_optimize_keeps_the_force_of_a_preload_that_is_given_as_a_size():
    given = SMALL.with_keys({"roller.oversize": 0.004})
    found = optimize(given)
    after = analyze(found.design)
    assert after.preload.force == pytest.approx(analyze(given).preload.force, rel=0.01)
    assert after.capacity.allowable == pytest.approx(
        max(found.best_arc.allowable, found.best_crowned.allowable), rel=0.021
    )
    assert found.gain_over_given > 1.1


def test_the_fix_of_a_sharp_flank_keeps_its_preload():
    sharp = SMALL.with_keys({"roller.profile": None, "roller.oversize": 0.001, "load.axial_force": 500})
    before = analyze(sharp)
    (fix,) = next(each.fixes for each in before.findings if each.code == "uncrowned")
    assert analyze(sharp.with_keys(fix.keys)).preload.force == pytest.approx(before.preload.force, rel=0.05)


def test_a_split_nut_takes_a_third_of_its_allowable_load_as_preload():
    split = SMALL.with_keys({"nut.split": True, "roller.barrel": 0.005})
    force = analyze(split).capacity.allowable / 3
    found = analyze(split.with_keys({"nut.preload": force}))
    assert (found.passed, found.preload.force) == (True, pytest.approx(force, rel=0.01))


def test_under_a_heavy_preload_the_life_is_that_of_two_sets_of_flanks_that_each_carry_it():
    """The preload is near the dynamic rating, where no outer load at all is left for a million turns."""
    loose = analyze(SMALL).life.dynamic_rating
    found = analyze(SMALL.with_keys({"nut.preload": 1.5 * loose, "load.axial_force": 1}))
    assert 0.8 < found.life.dynamic_rating / loose < 1.6
    each = 1e6 * (found.life.dynamic_rating / found.preload.force) ** 3
    assert found.life.revolutions == pytest.approx(each / 2**0.9, rel=0.02)
