"""What a sheet's tables and notes tell an inspector."""

import re
from math import degrees, radians, sin

import pytest

from profilegen.api.common import solved
from profilegen.manufacture.drawing.assembly_data import check_entries
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.sheet import part_pages, sheet_marks
from profilegen.manufacture.drawing.subject import Subject
from profilegen.manufacture.drawing.thread_data import gauge_entries, thread_entries
from profilegen.manufacture.drawing.thread_page import thread_notes
from profilegen.solids.mesh.part_mesh import part_manifold
from tests.examples import example, example_model
from tests.manufacture.sheets import texts_of
from tests.measure import model_of


def thread_of(model, name):
    return Subject(model, model.body(name))


def screw(**keys):
    return thread_of(model_of(screw=keys), "screw")


def rows(subject):
    return dict([*thread_entries(subject), *gauge_entries(subject)])


def test_a_pitch_diameter_has_limits_only_where_tooth_and_groove_are_equal():
    # The default of 0.005 mm grows to 0.0065 at this pitch.
    assert rows(screw(thread="Tr20x4"))["Pitch diameter"] == "17.994 to 18.006"
    roller = thread_of(example_model("planetary-20x8"), "roller")
    for subject, size in ((screw(thread="Tr20x4", process="fdm"), "(18)"), (roller, "(10)")):
        assert "Pitch diameter" not in rows(subject)
        assert rows(subject)["Reference diameter"].startswith(size)
    assert "0.06" in rows(roller)["Root radius"]


def test_a_class_that_is_not_applied_is_said_not_to_be():
    subject = screw(thread="Tr20x4-7e", clearance=0.05)
    assert rows(subject)["Form"] == "Tr20x4-7e, class not applied"
    assert "clearance of 0.05" in rows(subject)["Class"]
    assert not any("give its class" in note for note in thread_notes(subject))


def test_a_clearance_changes_the_stated_angle_only_where_that_counts():
    assert rows(screw(thread="Tr20x4", clearance=0.05))["Flank angles"].startswith("15° ")
    assert not rows(screw(thread="Tr8x8(P2)", clearance=0.1))["Flank angles"].startswith("15° ")


def test_the_method_suits_the_balls_and_the_length():
    assert "two of them 6 mm apart" in rows(screw(pitch=2, pitch_diameter=20, thread_angle=130))["Method"]
    assert "too short" in rows(screw(thread="Tr20x4", length=4))["Method"]


def test_the_ends_of_a_buttress_have_both_their_names():
    texts = texts_of(sheet_marks(model_of(screw={"thread": "S40x7"}), "screw"))
    assert {"End A, lower", "End B, upper"} <= set(texts)
    assert rows(screw(thread="S40x7"))["Upper flank"] == "3° ±0.083°, facing end B"


def test_preloaded_rollers_are_sorted_by_their_size_over_balls():
    design = example("planetary-20x8", nut__length=12, roller__length=None, roller__crowning=0.004, load=None)
    plain = rows(thread_of(solved(design, tries_fixes=False), "roller"))
    model = solved(design.with_keys({"nut.preload": 600}), tries_fixes=False)
    said = rows(thread_of(model, "roller"))
    count, step, first, last = map(float, re.findall(r"[\d.]*\d", said["Sorting grades"]))
    assert "Sorting grades" not in plain
    assert last - first == pytest.approx((count - 1) * step, abs=2e-4)
    assert first < float(said["Nominal"]) < last
    assert float(said["Nominal"]) - float(plain["Nominal"]) == pytest.approx(model.roller.oversize, abs=2e-4)


def tables(model, name):
    pages = part_pages(DrawnPart(model, name))
    return dict(row for page in pages for table in page.tables.values() for row in table)


def test_a_timed_part_takes_its_angles_from_a_tooth_or_a_dowel_hole():
    model = example_model("planetary-20x8")
    roller, nut = tables(model, "roller"), tables(model, "nut")
    assert "gear tooth at end A" in roller["Datum F"]
    assert roller["Timing mark"].endswith("0° ±2°")
    assert "timing hole towards end A" in nut["Datum F"]
    assert re.search(r"exactly ([\d.]+°)", nut["Datum F"])[1] in nut["Timing holes"]
    lone = degrees(model.assembly.instances_of("ring_gear")[0].angle - model.assembly.instances_of("nut")[0].angle)
    assert f"exactly {lone % 360:.3f}°" in nut["Datum F"]
    assert all("F" in texts_of(sheet_marks(model, name)) for name in ("nut", "roller", "ring_gear"))
    assert "Datum F" not in tables(model, "screw")


def test_hardened_teeth_are_cut_soft_and_only_a_ring_may_be_wire_cut():
    roller, ring = (tables(example_model("planetary-20x8"), name)["Hardening"] for name in ("roller", "ring_gear"))
    assert ring.startswith(roller)
    assert "do not finish" in roller
    assert "wire-cut" in ring.removeprefix(roller)


def test_an_arc_has_its_centre_and_a_flat_root_its_greatest_radius():
    thread = {"pitch_diameter": 18, "pitch": 1, "starts": 3}
    model = model_of(layout="inverted", stroke=5, screw=thread, roller={"profile": "arc", "length": 20})
    roller, screw = tables(model, "roller"), model.zone("screw").built
    radius, r, z = map(float, re.findall(r"-?\d[\d.]*", roller["Arc of the +z flank"]))
    # The usual arc is that of a ball on the roller's axis.
    assert (radius, r, z) == pytest.approx((3 * 2**0.5, 0, model.roller.built.tooth_thickness / 2 - 3), abs=1e-4)
    greatest = float(rows(thread_of(model, "screw"))["Root radius"].split()[0])
    room = 12 - model.roller.built.crest_radius - screw.root_radius
    height = greatest * (1 - sin(radians(45)))
    assert 0.8 * min(room, screw.root_width / 2 * sin(radians(45))) < height < room
    assert "ISO 1328" not in roller["Quality"]


def test_the_end_float_on_the_assembly_sheet_is_that_between_the_placed_halves():
    model = solved(example("roller-cage-tr60x9").with_keys({"roller.bearing": None, "roller.journal_diameter": 6}))
    (stated,) = re.findall(r"end float adds about ([\d.]+)", dict(check_entries(model, None))["Axial play"])
    meshes = {name: part_manifold(model.parts[name], 0.02) for name in ("roller", "carrier")}
    halves = [meshes["carrier"].transform(each.matrix()[:3]) for each in model.assembly.instances_of("carrier")]

    def overlap(lift):
        roller = meshes["roller"].transform(model.assembly.rollers[0].matrix(lift=lift)[:3])
        return sum((roller ^ half).volume() for half in halves)

    # Journal and hole have one nominal size, so their facets overlap a little anyway.
    rubs = [overlap(share * float(stated)) - overlap(0.0) > 0.3 for share in (-0.55, -0.45, 0.45, 0.55)]
    assert rubs == [True, False, False, True]
