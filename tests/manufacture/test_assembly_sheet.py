"""The assembly sheet, read back and held against the exported assembly."""

import io
import re
from functools import cache
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import shapely

import profilegen
from profilegen import Design
from profilegen.export.sheet_dxf import sheet_dxf
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.assembly_data import check_entries
from profilegen.manufacture.drawing.frame import PAPER, page_of
from profilegen.rules.check import checked_model
from scripts.random_machines import geared, held
from tests.examples import example
from tests.manufacture.assembly_reader import AssemblyReader, holds, in_main_view
from tests.manufacture.sheets import clashes

CHORD = 0.08
NIPPLE = "grease_nipple"
MOUNTED = [{"support": "fixed", "keyway": True}, {"support": "floating"}]


def seeded(make, seed, *given, **more):
    return lambda: Design(**make(np.random.default_rng(seed), *given), **more)


MACHINES = {
    "split": lambda: example(
        "planetary-20x8",
        nut__split=True,
        nut__wipers=True,
        nut__grease_hole=True,
        screw__ends=MOUNTED,
        roller__count=4,
        screw__length=60,
    ),
    "printed planetary": seeded(geared, 1, "planetary", True, process="sla"),
    "inverted": seeded(geared, 2, "inverted", False),
    "housing": seeded(held, 3, "screw", process="fdm"),
    "cage": seeded(held, 4, "nut", name="W" * 200),
    "gearless": lambda: Design(
        screw={"pitch_diameter": 20, "pitch": 4, "starts": 4, "hand": "left", "length": 400},
        roller={"count": 3},
        nut={},
    ),
}


@cache
def read(name):
    return AssemblyReader(checked_model(MACHINES[name]().with_keys({"chord_tolerance": CHORD})))


@pytest.fixture(params=MACHINES)
def sheet(request):
    return read(request.param)


def test_the_parts_list_counts_the_exported_assembly(sheet):
    listed = dict(sheet.listed.values())
    assert sorted(sheet.listed) == list(range(1, len(listed) + 1))
    assert listed.pop(NIPPLE, 1) == 1
    assert listed == {name: len(copies) for name, copies in (sheet.meshes | sheet.tools).items()}


def test_every_item_has_one_balloon_that_points_into_it(sheet):
    assert sorted(each.item for each in sheet.balloons) == sorted(sheet.listed)
    for balloon in sheet.balloons:
        part, _ = sheet.listed[balloon.item]
        tip = sheet.in_space(balloon.leader[0])
        if part == NIPPLE:
            # It has no solid. Its balloon points into a hole, which has the nut's wall on both sides.
            aside = 3.2 * np.array([-tip[1], tip[0], 0]) / np.hypot(*tip[:2])
            nuts = [name for name in ("nut", "lower_nut", "upper_nut") if name in sheet.meshes]
            assert [any(sheet.covers(nut, tip + way * aside) for nut in nuts) for way in (-1, 0, 1)] == [1, 0, 1]
        else:
            assert sheet.covers(part, tip), part
    for a, b in combinations(sheet.balloons, 2):
        assert not shapely.LineString(a.leader).intersects(shapely.LineString(b.leader))
        assert np.hypot(*(a.centre - b.centre)) > 7


def test_the_section_is_that_of_the_meshes(sheet):
    """Just inside each cut face lies its part, and just outside it does not."""
    random, depth, tried = np.random.default_rng(0), 2 * CHORD * sheet.section.scale, 0
    for instance, face in sheet.section.faces.items():
        copies = [each.name for each in sheet.model.assembly.instances_of(instance.part)]
        mesh = sheet.meshes[instance.part][copies.index(instance.name)]
        near = shapely.get_coordinates(
            shapely.line_interpolate_point(face.boundary, random.random(60), normalized=True)
        )
        places = near + random.normal(0, 2 * depth, near.shape)
        is_clear, (x, _) = shapely.distance(shapely.points(places), face.boundary) > depth, places.T
        for place in places[is_clear & (x > 0) & (x < sheet.section.width)][:12]:
            point = sheet.in_space(place + sheet.origin)
            if any(low + CHORD < point[2] < high - CHORD for low, high in sheet.section.kept):
                assert holds(mesh, point) == shapely.contains_xy(face, *place), (instance.name, point)
                tried += 1
    assert tried > 40


def test_every_size_of_the_section_is_found_on_the_meshes(sheet):
    triangles = np.concatenate([each for copies in sheet.meshes.values() for each in copies[:2]])
    flat = triangles[np.ptp(triangles[..., 2], axis=1) < 1e-4][:, 0, 2]
    x, y, z = triangles.reshape(-1, 3).T
    lengths, diameters = [], []
    for mark in filter(in_main_view, sheet.dimensions):
        stated = float(re.match(r"[ØM]?([\d.]+)", mark.text)[1])
        low, high = map(sheet.height, mark.points[:2, 0])
        if mark.angle:
            diameters.append(stated)
            assert np.ptp(mark.points[:2, 1]) / sheet.section.scale == pytest.approx(stated, abs=6e-4)
            on_edge = (np.abs(z - low) < 1e-3) & (np.abs(2 * np.hypot(x, y) - stated) < 2e-3)
            # The size over the rollers is the greatest, which is checked below.
            if "over the rollers" not in mark.text:
                assert on_edge.sum() >= 3 or _is_driven(triangles, low, stated), mark.text
        else:
            lengths.append(stated)
            assert high - low == pytest.approx(stated, abs=6e-3)
            assert all(
                np.abs(flat - each).min() < 1e-3 or np.count_nonzero(np.abs(z - each) < 1e-3) > 12
                for each in (low, high)
            ), mark.text
    everything = np.concatenate([each.reshape(-1, 3) for copies in sheet.meshes.values() for each in copies])
    assert max(lengths) == pytest.approx(np.ptp(everything[:, 2]), abs=6e-3)
    assert max(diameters) == pytest.approx(2 * np.hypot(x, y).max(), abs=CHORD)


def _is_driven(triangles, z, diameter):
    """Whether a shaft's tip at z is a hexagon whose corners lie within this diameter, which the shaft has elsewhere."""
    radii = np.hypot(triangles[..., 0], triangles[..., 1])
    at_tip = radii[np.abs(triangles[..., 2] - z) < 1e-3]
    return (np.abs(2 * at_tip / diameter - 0.92) < 0.081).sum() >= 6 and (
        np.abs(2 * radii - diameter) < 2e-3
    ).sum() > 12


@pytest.mark.parametrize("name", ["split", "printed planetary", "housing"])
def test_the_bolt_circle_is_found_on_the_meshes(name):
    check_bolt_circle(read(name))


def check_bolt_circle(sheet):
    (mark,) = (each for each in sheet.dimensions if not in_main_view(each))
    count, hole, circle = map(float, re.fullmatch(r"(\d+) × Ø([\d.]+) on Ø([\d.]+)", mark.text).groups())
    view = sheet.cross_view_at(mark.points[0])
    assert np.ptp(mark.points[:2, 0]) / view.scale == pytest.approx(circle, abs=6e-4)
    part = next(each for each in ("lower_nut", "nut", "carrier") if each in sheet.meshes)
    triangles = sheet.meshes[part][0]
    heights = triangles[..., 2]
    walls = triangles[(heights.min(1) < view.z) & (heights.max(1) > view.z)].reshape(-1, 3)
    angles = np.radians(np.arange(0, 360, 0.02))
    corners = np.unique(walls[np.abs(np.hypot(*walls.T[:2]) - circle / 2) < hole / 2 + 0.01, :2].round(4), axis=0)
    centres = circle / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    on_rim = sum(np.abs(np.hypot(*(centres - corner).T) - hole / 2) < 2e-4 * circle for corner in corners) >= 11
    assert np.count_nonzero(on_rim & ~np.roll(on_rim, 1)) == count


@pytest.mark.parametrize("name", ["split", "printed planetary", "inverted"])
def test_each_rollers_slot_is_where_the_table_and_the_view_say(name):
    check_slots(read(name))


def check_slots(sheet):
    view = sheet.cross_views["timing marks, without the nut"]
    journal = sheet.model.body("roller").step("journal").radius
    for number, mesh in enumerate(sheet.meshes["roller"], 1):
        label, value = sheet.row(f"R{number},")
        place, slot = (np.radians(float(re.search(r"([\d.]+)°", text)[1])) for text in (label, value))
        centre = sheet.model.assembly.rollers[0].offset * np.array([np.cos(place), np.sin(place)])
        for turn in range(4):
            angle = slot + turn * np.pi / 2
            at = centre + 0.85 * journal * np.array([np.cos(angle), np.sin(angle)])
            assert holds(mesh, (*at, view.z)) == bool(turn)
        words = re.search(r": (?:([\d.]+)° (c?cw)|straight (in|out))", value)
        turned = {"in": 180, "out": 0}.get(words[3]) if words[3] else float(words[1]) * (1 if words[2] == "ccw" else -1)
        assert np.cos(place + np.radians(turned) - slot) > np.cos(0.004)
        names = [
            each for each in sheet.texts if each.text == f"R{number}" and sheet.cross_view_at(each.points[0]) is view
        ]
        x, y, _ = view.in_space(names[0].corners().mean(axis=0))
        assert np.cos(np.arctan2(y, x) - place) > np.cos(0.01)


def test_ring_grooved_rollers_stand_at_the_heights_of_the_table():
    sheet = read("housing")
    lowest = [each[..., 2].min() for each in sheet.meshes["roller"]]
    assert np.ptp(lowest) > 0.5
    for number, own in enumerate(lowest[1:], 2):
        size, end = re.fullmatch(r"([\d.]+) mm nearer end ([AB]) than R1", sheet.row(f"R{number},")[1]).groups()
        assert own - lowest[0] == pytest.approx(float(size) * (1 if end == "B" else -1), abs=1e-3)


def test_nothing_overlaps_or_leaves_the_frame(sheet):
    _, plain = sheet_dxf(sheet.marks)
    for page in range(page_of(plain[-1]) + 1):
        assert clashes(marks.moved([each for each in plain if page_of(each) == page], (-page * PAPER[0], 0))) == []


def test_tools_are_listed_apart():
    sheet = read("inverted")
    heights = {each.text: each.points[0, 1] for each in sheet.texts if page_of(each) == 0}
    assert heights["Retainer"] > heights["Tools, which are no part of the machine"] > heights["Assembly sleeve"]


def test_the_steps_name_the_items_that_they_take():
    sheet = read("housing")
    items = {part: item for item, (part, _) in sheet.listed.items()}
    said = " ".join(each.text for each in sheet.texts)
    assert f"Bolt the halves together. (Items {items['bolt']}, {items['hex_nut']})" in said
    assert all(task.text in said for task in sheet.model.assembly.procedure)


def test_the_axial_play_is_that_of_the_clearance():
    """A clearance c on each of a 30° thread's two mating parts opens each of its flanks by 2c / cos 15°."""
    screw, roller = {"thread": "Tr20x4", "clearance": 0.1}, {"count": 3, "pitch_diameter": 24, "clearance": 0.1}
    said = dict(check_entries(checked_model(Design(screw=screw, roller=roller)), None))["Axial play"]
    designed, least, most, _ = map(float, re.findall(r"\d+\.\d+", said))
    assert designed == pytest.approx(0.4 / np.cos(np.radians(15)), abs=0.003)
    assert designed - 0.05 < least < designed < most < designed + 0.05


def test_a_build_writes_the_sheet_with_its_preload(tmp_path):
    design = Design(
        name="Винт 50%",
        screw={"pitch_diameter": 20, "pitch": 2, "starts": 4, "length": 30},
        roller={"count": 4, "profile": "arc", "oversize": 0.004},
        nut={},
    )
    built = profilegen.build(design, tmp_path, formats=["pdf"])
    assert (tmp_path / "assembly.pdf").read_bytes().startswith(b"%PDF")
    drawing = ezdxf.read(io.StringIO((tmp_path / "assembly_drawing.dxf").read_text(encoding="utf-8")))
    said = " ".join(each.dxf.text for each in drawing.modelspace().query("TEXT"))
    assert "Винт 50%-roller" in said
    assert float(re.search(r"Preload (\d+) N", said)[1]) == pytest.approx(built.preload.force, abs=0.5)
    torque = re.search(r"About ([\d,]+) N·mm", said)[1].replace(",", "")
    assert float(torque) == pytest.approx(built.preload.idle_torque, abs=0.5)


def test_a_long_screw_is_broken_and_not_shrunk():
    section = read("gearless").section
    assert section.scale >= 1
    assert len(section.kept) == 3
