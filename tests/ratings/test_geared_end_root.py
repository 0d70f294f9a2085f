"""The thread that is left on a roller's gears is rated once a load closes its relief."""

import numpy as np
import pytest

from profilegen.mechanics.roller_beam import overlap_beyond
from profilegen.model.model import resolve
from profilegen.ratings.capacity import capacities, contact_limits
from profilegen.ratings.geared_end_root import block_stress, geared_end_force
from profilegen.ratings.rating import Rating
from profilegen.ratings.tooth_roots import tooth_roots
from tests.examples import example_model
from tests.ratings.designs import design

CROWNED = design("20x8", roller__crowning=0.01)


@pytest.mark.parametrize("mate", ["screw", "nut"])
def test_the_overlap_runs_on_from_the_end_turns_as_their_own_closures_do(mate):
    (rating,) = Rating.each_way(resolve(CROWNED))
    row, stations = rating.rows[mate], rating.roller.beam.stations
    spring = rating.flanks[mate].spring(rating.mean(mate, 20_000), rating._teeth[mate])
    for sharing in rating.under(20_000).sharings:
        closures = spring.closure(rating.by_turn(sharing.forces)[mate])
        end, inward = (0, 1) if closures[0] > closures[-1] else (-1, -2)
        heights = np.array([stations[end], 2 * stations[end] - stations[inward]]) + sharing.case.shift
        ((at_end, beyond),) = overlap_beyond(rating.roller.beam, row, list(rating.rows).index(mate), [sharing], heights)
        assert at_end == pytest.approx(closures[end], rel=1e-3)
        assert beyond - at_end == pytest.approx(closures[end] - closures[inward], rel=0.5)


def test_a_block_is_as_strong_as_a_short_cantilever_by_hand():
    ends = resolve(CROWNED).gear_ends
    root, pushed = ends.thread.root_radius, 5.0
    depth, width = float(ends.thread.thickness(root)), ends.gear.thickness_at(root)
    middle = (root + pushed) / 2
    half_depth, half_width = float(ends.thread.thickness(middle)), ends.gear.thickness_at(middle)
    by_hand = [
        (lambda bent, shear: 1.6 * (bent / 2 + np.hypot(bent / 2, shear)))(6 * arm / (b * h**2), 1 / (b * h))
        for arm, b, h in ((pushed - root, width, depth), (pushed - middle, half_width, half_depth))
    ]
    assert block_stress(ends, pushed, 0.0) == pytest.approx(max(by_hand), rel=0.05)
    assert block_stress(ends, pushed, 1.0) < 0.8 * max(by_hand)


def test_relieved_ends_bear_nothing_at_half_the_allowable_load():
    relieved = capacities(contact_limits(resolve(CROWNED)))[0]
    assert geared_end_force(relieved.rating, relieved.rating.under(relieved.allowable / 2), "screw") == 0


def test_ends_that_the_gears_leave_no_relief_bear_and_set_the_rating():
    model = resolve(example_model("planetary-fdm").design.with_keys({"roller.crowning": 0.07, "roller.barrel": 0.03}))
    bare = capacities(contact_limits(model))[0]
    assert (model.gear_ends.relief, bare.governing.mode, bare.governing.part) == (0, "tooth_root", "roller")
    loaded = bare.rating.under(bare.allowable)
    *plain, on_gears = (each.stress(loaded) for each in tooth_roots(bare.rating, "screw", loaded.tilts["screw"]))
    # Half of PLA's 51 MPa is left across the layers.
    assert max(plain) < 0.7 * on_gears == pytest.approx(0.7 * 25.5, rel=0.01)
