import numpy as np
import pytest
import shapely
from shapely import affinity

from profilegen.geometry.gears import contact_ratio, gear_pair
from profilegen.geometry.outline import polygon


def test_the_flank_is_an_involute():
    """The string from each point to the base circle is as long as the arc that it unwound from."""
    gear, _ = gear_pair((20, 60), 10, (9, 11), False, (0, 0), 0)
    x, y = gear.flank(np.linspace(0.35, 1, 50)).T
    radius, base = np.hypot(x, y), 10 * np.cos(np.radians(20))
    origin = np.arctan2(y, x) + np.sqrt(radius**2 - base**2) / base - np.arccos(base / radius)
    assert np.abs(origin - (np.pi / 40 + 0.0149044)).max() * base < 0.001


def test_the_contact_ratio_of_a_textbook_pair():
    assert contact_ratio(*gear_pair((20, 60), 10, (9, 11), False, (0, 0), 0)) == pytest.approx(1.671, abs=0.001)


@pytest.mark.parametrize(
    ("teeth", "internal"), [((9, 54), True), ((12, 36), True), ((9, 27), False), ((14, 14), False)]
)
def test_gears_roll_clear_and_jam_past_their_backlash(teeth, internal):
    gears = gear_pair(teeth, teeth[0] / 2, (teeth[0] / 2 - 1.4, teeth[0] / 2 + 1.2), internal, (0, 0), 0.04)
    small = shapely.Polygon(polygon(gears[0].outline(), 1e-4))
    large = shapely.Polygon(polygon(gears[1].outline(0 if internal else np.pi / teeth[1] * (1 + teeth[0])), 1e-4))
    large = shapely.box(-99, -99, 99, 99) - large if internal else large
    sense = -1 if internal else 1

    def overlap(turn, slip):
        rolled = affinity.rotate(small, -sense * turn * teeth[1] / teeth[0] + slip / (teeth[0] / 2), (0, 0), True)
        placed = affinity.translate(rolled, (teeth[1] + sense * teeth[0]) / 2)
        return placed.intersection(affinity.rotate(large, turn, (0, 0), True)).area

    turns = np.linspace(0, 2 * np.pi / teeth[1], 9)
    assert max(overlap(turn, slip) for turn in turns for slip in (-0.017, 0.017)) == 0
    assert min(overlap(turn, slip) for turn in turns for slip in (-0.024, 0.024)) > 0
