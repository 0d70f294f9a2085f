import numpy as np
import pytest

import profilegen
from profilegen import Design, DesignError
from profilegen.model.model import resolve
from tests import measure


def table(write, rows):
    return write("z_mm,r_mm\n" + "".join(f"{z},{r}\n" for z, r in rows), "profile.csv")


@pytest.mark.parametrize("decimals", [3, 7])
@pytest.mark.parametrize("thread", ["Tr45x10", "Rd40x1/6", "S40x7"])
@pytest.mark.parametrize("part", ["screw", "nut"])
def test_a_table_of_a_standard_thread_gives_its_roller(part, thread, decimals, write):
    roller = {"pitch_diameter": 16, "crest_clearance": 0.2}
    # A table's pitch diameter is where the tooth is half a pitch thick, and a buttress nut's own is thinner.
    halved = {"tooth_thickness": 3.5} if thread == "S40x7" else {}
    standard = Design(**{part: {"thread": thread} | halved}, roller=roller)
    expected = resolve(standard).zones
    points = table(write, (profilegen.analyze(standard).profile(part) + (3.21, 0)).round(decimals))
    found = measure.model_of(**{part: {"points": points}}, roller=roller).zones
    for name, zone in expected.items():
        apart = measure.beyond_profile(found[name].built.outline(1e-5), zone.built.outline(1e-5))
        assert np.abs(apart).max() < (0.0025 if decimals == 3 else 0.0003)


def test_corners_stay_corners_in_a_dense_table(write):
    z = np.linspace(0, 6, 121)
    corners = [0, 1, 2, 2.5, 3.5, 5, 6], [10, 10, 12, 12.8, 12.8, 10, 10]
    thread = (
        measure.model_of(screw={"points": table(write, zip(z, np.interp(z, *corners), strict=True))})
        .zones["screw"]
        .built
    )
    assert [segment.is_line for segment in thread.segments] == [True] * 5


@pytest.mark.parametrize("part", ["screw", "nut"])
def test_a_sine_wave_is_followed_between_its_points(part, write, tmp_path):
    z = np.linspace(0, 4, 41)
    points = table(write, zip(z, 15 + np.sin(np.pi * z / 2 + 0.3), strict=True))
    design = Design(**{part: {"points": points, "length": 12}}, roller={"length": 8})
    model = resolve(design)
    thread = model.zones[part].built
    r, z = thread.outline(1e-5).T
    assert r == pytest.approx(15 + thread.sense * np.cos(np.pi * z / 2), abs=1e-4)
    assert (
        abs(measure.deepest_overlap(thread, model.zones["roller"].built, model.engagements[part].built.axial_offset))
        < 1e-5
    )
    for name in model.parts:
        assert measure.step_round_trip(profilegen.build_solid(design, name), tmp_path).Volume() > 0


def test_a_notched_crest_is_kept(write):
    rows = [(0, 10), (1, 10), (2, 12), (2.4, 12), (2.6, 11.8), (2.8, 11.95), (3, 11.95), (4, 10), (5, 10)]
    design = Design(screw={"points": table(write, rows), "length": 10})
    volume = 10 * measure.area_integral(np.array(rows, float)[:, ::-1])
    assert profilegen.build_solid(design, "screw").Volume() == pytest.approx(volume, rel=1e-6)


@pytest.mark.parametrize(
    ("rows", "keys", "message"),
    [
        ([(0, 10), (2, 10), (1.5, 12), (3, 12), (4, 10)], {}, "row 4 .* overhang"),
        ([(0, 10), (3, 12), (1, 12), (4, 10)], {}, "row 5 .* cross itself"),
        ([(0, 10), (1, 12), (2, 12), (3, 11)], {}, "row 5 .* not one pitch"),
        ([(0, 10), (1, 12), (2, 10), (3, 12), (4, 10)], {}, "row 5 .* second tooth"),
        ([(0, 10), (1, 12), (2, 10)], {"pitch": 3}, "row 4 .* not one pitch of 3"),
        ([(0, 10), (1, -1), (2, 10)], {}, "row 3 .* positive radius"),
        ([(0, 10), (1, 10), (2, 10)], {}, "no thread"),
        ([(0, 20), (1, 24), (2, 20)], {"pitch_diameter": 22}, "radii, not diameters"),
    ],
)
def test_a_faulty_table_names_its_row(rows, keys, message, write):
    with pytest.raises(DesignError, match=message):
        measure.model_of(screw={"points": table(write, rows)} | keys)
