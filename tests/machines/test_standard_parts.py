"""Machined machines are built from standard parts, at round sizes and with ISO fits."""

import re
from functools import cache
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
import shapely

from profilegen import Design
from profilegen.geometry.outline import polygon
from profilegen.manufacture.drawing.assembly_data import timing_notes
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.part_data import making_entries
from profilegen.model.bill import bill_of_materials
from profilegen.model.heat_treatment import heat_treatment
from profilegen.model.model import resolve
from profilegen.model.parts.bought import BEARINGS, BOLTS
from profilegen.model.parts.standard.circlips import BORE_CIRCLIPS, SHAFT_CIRCLIPS
from profilegen.model.parts.standard.dowels import DOWELS
from profilegen.model.parts.standard.keys import KEY_SIZES
from profilegen.ratings.keys import key_limits
from profilegen.rules.check import check
from profilegen.solids.mesh.part_mesh import part_manifold
from scripts.random_machines import random_machine
from scripts.workbench import overlap, shifted, turned

SCREW = {"pitch_diameter": 20, "pitch": 2, "starts": 4}
PLANETARY = Design(layout="planetary", screw=SCREW, roller={"length": 40, "count": 8}, nut={"flange": True})
INVERTED = Design(layout="inverted", screw={"pitch_diameter": 18, "pitch": 1, "starts": 3}, roller={"length": 30})
BOLT_LENGTHS = (4, 6, 8, 10, 12, 16, *range(20, 71, 5), *range(80, 161, 10), *range(180, 301, 20))


@cache
def seeded(seed):
    keys = random_machine(seed, Path(), 10)[0] | {"process": "machined"}
    design = Design(**keys)
    if design.layout == "planetary":
        design = design.with_keys({"nut.split": seed % 2 == 0, "nut.length": 12 * keys["screw"]["pitch"]})
    return resolve(design)


def is_listed(text):
    numbers = [float(each) for each in re.findall(r"[\d.]+", text.partition(", ")[2])]
    if text.startswith("Socket screw ISO 4762"):
        return numbers[0] in {each.diameter for each in BOLTS} and numbers[1] in BOLT_LENGTHS
    if text.startswith(("Hexagon nut ISO 4032", "Threaded rod DIN 976-1")):
        return numbers[0] in {each.diameter for each in BOLTS}
    if text.startswith("Parallel key DIN 6885-1"):
        return tuple(numbers[:2]) in {(each.width, each.height) for each in KEY_SIZES}
    if text.startswith("Ball bearing "):
        return text.split()[2].rstrip(",") in BEARINGS
    return text in {each.name for each in (*BORE_CIRCLIPS, *SHAFT_CIRCLIPS, *DOWELS)}


def is_round(size, step=0.1):
    return abs(size / step - round(size / step)) < 1e-6


@pytest.mark.parametrize("seed", range(30, 60))
def test_every_bought_part_of_a_machined_machine_is_in_a_table(seed):
    model = seeded(seed)
    bought = {each.part: each.description for each in bill_of_materials(model) if each.source == "bought"}
    unlisted = {part for part, text in bought.items() if not is_listed(text)}
    excused = [each for each in check(model).findings if each.code == "no_standard_part"]
    assert len(unlisted) == len(excused)
    assert not any("band" in task.text for task in model.assembly.procedure)
    if model.assembly.gears:
        assert {"retainer", "timing_dowel"} <= set(bought)
        assert all(is_round(2 * step.radius) for step in model.body(model.held.name).steps[:3])
    plate = model.parts["carrier"].plate
    assert is_round(2 * plate.inner_radius, 0.05)
    assert is_round(2 * plate.outer_radius, 0.05)
    if nut := model.first_body("nut"):
        assert (is_round(2 * nut.back_radius, 0.5), nut.back_fit) == (True, "g6")


@pytest.mark.parametrize(
    ("design", "ring", "seat", "groove", "width", "edge"),
    [(PLANETARY, "DIN 472, 48 x 1.75", 48, 50.5, 1.85, 3.8), (INVERTED, "DIN 471, 14 x 1", 14, 13.4, 1.1, 0.9)],
)
def test_the_groove_on_the_mesh_is_the_standards(design, ring, seat, groove, width, edge):
    model = resolve(design)
    assert ring in model.parts["retainer"].bought
    part = model.parts[model.held.name]
    corners = np.asarray(part_manifold(part, 0.1).to_mesh64().vert_properties)
    diameters, z = 2 * np.hypot(*corners.T[:2]), corners[:, 2]
    upper = z > part.threaded[0].length
    walls, on_seat = (z[upper & np.isclose(diameters, each, atol=1e-6)] for each in (groove, seat))
    assert np.ptp(walls) == pytest.approx(width)
    assert on_seat.max() - walls.max() >= edge


def test_the_play_is_the_most_that_the_fits_allow():
    model = resolve(PLANETARY)
    hole, journal = model.parts["carrier"].cuts[0], model.body("roller").step("journal")
    assert (2 * hole.radius, hole.fit, 2 * journal.radius, journal.fit) == (5, "E8", 5, "h6")
    # ISO 286-2: 5 E8 is +38 µm at most and 5 h6 -8; 48 H7 is +25 and 48 h6 -16.
    assert model.assembly.support.play == pytest.approx((0.038 + 0.008) / 2)
    assert model.assembly.gear_play == pytest.approx((0.025 + 0.016) / 2)


@pytest.mark.parametrize("design", [PLANETARY, INVERTED, PLANETARY.with_keys({"nut.split": True})])
def test_each_dowel_stands_in_a_hole_of_its_gear_and_of_the_holder_with_metal_all_round(design):
    model = resolve(design)
    placed = {each.name: each for each in model.assembly.instances}
    solids = {name: part_manifold(part, 0.02) for name, part in model.parts.items() if name != "roller"}
    holders = [part.name for part in model.parts_with(model.held.name)]
    gear = "ring_gear" if design.layout == "planetary" else "sun_gear"
    for dowel in model.assembly.instances_of("timing_dowel"):
        plate, upper = model.parts["timing_dowel"].plate, dowel.z > model.body("roller").length / 2
        heights = dowel.z + 0.1, dowel.z + plate.thickness - 0.1
        centre = shapely.Point(dowel.matrix()[:2, 3])
        hosts = (holders[-1], f"{gear}_2") if upper else (f"{gear}_1", holders[0])
        for name, z in zip(hosts, heights, strict=True):
            loops = solids[placed[name].part].transform(placed[name].matrix()[:3]).slice(z).to_polygons()
            hole, wall, *_ = sorted(shapely.LinearRing(each).distance(centre) for each in loops)
            drawn = next(cut for cut in model.parts[placed[name].part].cuts if cut.name == "timing hole")
            assert hole == pytest.approx(drawn.radius, abs=0.02)
            assert wall > 1.45 * plate.outer_radius


@pytest.mark.parametrize(("design", "gear"), [(PLANETARY, "ring_gear"), (INVERTED, "sun_gear")])
def test_the_longest_dowel_goes_below_flush_without_bottoming(design, gear):
    model = resolve(design)
    dowel, wheel = (model.assembly.instances_of(name)[0] for name in ("timing_dowel", gear))
    holder = model.parts[model.held.name]
    floor = model.assembly.instances_of(holder.name)[0].z + holder.cuts[0].top
    assert dowel.z - wheel.z == pytest.approx(0.2)
    assert floor - dowel.z - model.parts["timing_dowel"].overall_length > 0.499
    assert any("0.2 mm below the gear's face" in task.text for task in model.assembly.procedure)


@pytest.mark.parametrize(("design", "gear"), [(PLANETARY, "ring_gear"), (INVERTED, "sun_gear")])
def test_a_gear_in_its_true_place_clears_its_dowels_at_the_worst_limits(design, gear):
    model = resolve(design)
    loose, tight = model.parts[gear].cuts[0], model.parts[model.held.name].cuts[0]
    # ISO 286-2, up to 3 mm: m6 is +2 to +8 µm, and H7 is 0 to +10.
    assert (loose.fit, min(loose.position, tight.position) >= 0.01) == ("H7", True)
    astray = (loose.position + tight.position) / 2
    assert loose.radius >= tight.radius + 0.008 / 2 + astray
    turn = loose.radius + 0.010 / 2 - (tight.radius + 0.002 / 2) + astray
    on_pitch_circle = turn * model.assembly.gears[1].pitch_radius / loose.centre[0]
    stated = re.search(r"up to ([\d.]+) mm either way", " ".join(timing_notes(model, {gear: 1})))
    assert float(stated[1]) == pytest.approx(on_pitch_circle, abs=5e-4)
    assert on_pitch_circle < 0.05 * model.assembly.gears[1].circular_pitch


@pytest.mark.parametrize("design", [PLANETARY, INVERTED])
def test_the_holders_timing_holes_alone_are_eroded_after_hardening(design):
    model = resolve(design)
    notes = {name: " ".join(heat_treatment(model, name).notes) for name in model.made_parts}
    assert [name for name, text in notes.items() if "Spark-erode" in text] == [model.held.name]
    assert "before hardening" not in notes[model.held.name]


@pytest.mark.parametrize(("design", "gear"), [(PLANETARY, "ring_gear"), (INVERTED, "sun_gear")])
def test_a_dowelled_gear_is_the_same_with_either_face_up(design, gear):
    part = resolve(design.with_keys({"roller.length": 31.3})).parts[gear]
    outer, bore = (polygon(loop, 1e-3) for loop in part.plate.loops)
    holes = [polygon(cut.prism.loops[0], 1e-3) for cut in part.cuts]
    face = shapely.Polygon(outer, [bore, *holes])
    assert face.symmetric_difference(shapely.transform(face, lambda xy: xy * (1, -1))).area < 0.2


@pytest.mark.parametrize(("design", "gear", "count"), [(PLANETARY, "ring_gear", 2.25), (INVERTED, "sun_gear", 3.75)])
def test_the_dowels_hold_the_torque_of_all_the_rollers_teeth(design, gear, count):
    model = resolve(design)
    hole, dowel = model.parts[gear].cuts[0], model.parts["timing_dowel"].plate
    in_gear, radius = model.parts[gear].plate.thickness - 0.2, dowel.outer_radius
    force = model.roller_set.count * 0.01 * model.assembly.gears[1].pitch_radius / hole.centre[0] / count
    found = {(each.part, each.place): each.force for each in key_limits(model, 0.0, 0.01)}
    assert found[gear, "dowel in shear"] == pytest.approx(1700 / sqrt(3) * pi * radius**2 / force)
    assert found[gear, "gear's dowel hole"] == pytest.approx(0.9 * 1700 * 2 * radius * in_gear / 4 / force)


@pytest.mark.parametrize(
    ("design", "keys", "key"),
    [
        (PLANETARY, {"nut.outer_diameter": 48}, "nut.outer_diameter"),
        (INVERTED, {"screw.ends": [{}, {"diameter": 14}]}, "screw.ends.1.diameter"),
        (PLANETARY, {"screw.pitch_diameter": 160, "screw.pitch": 6, "roller.length": 90}, "screw.pitch_diameter"),
    ],
)
def test_with_no_room_or_no_table_the_keyed_seat_stays_and_is_reported(design, keys, key):
    model = check(resolve(design.with_keys(keys)))
    assert [each.key for each in model.findings if each.code == "no_standard_part"] == [key]
    assert model.passed
    assert (model.parts["retainer"].bought, model.parts[model.held.name].cuts[0].name) == (None, "keyway")


def making(design, name):
    return dict(making_entries(DrawnPart(check(resolve(design)), name)))


def test_a_sheet_says_when_a_screw_or_a_nut_has_nothing_to_mount_it_by():
    assert "No flange" in making(INVERTED, "nut")["Mounting"]
    assert "No fastening thread, flat or keyway" in making(INVERTED, "screw")["Mounting"]
    mounted = PLANETARY.with_keys({"screw.ends": [{}, {"support": "fixed", "keyway": True}]})
    assert not any("Mounting" in making(mounted, name) for name in ("screw", "nut", "roller"))
    assert "DIN 76-A" in making(mounted, "screw")["Edges"]


def test_a_tight_outer_diameter_stands_and_gets_a_thinner_dowel():
    model = resolve(PLANETARY.with_keys({"nut.outer_diameter": 50}))
    assert 2 * model.body("nut").back_radius == 50
    assert (model.assembly.circlip.diameter, 2 * model.parts["timing_dowel"].plate.outer_radius) == (45, 1)


def test_the_sleeve_holds_each_roller_until_the_nuts_thread_does():
    model = resolve(PLANETARY)
    assert "assembly_sleeve" not in {each.part for each in model.assembly.instances}
    assert [each.part for each in bill_of_materials(model) if each.tool] == ["assembly_sleeve"]
    sleeve, roller, nut = (part_manifold(model.parts[name], 0.03) for name in ("assembly_sleeve", "roller", "nut"))
    roller = roller.transform(model.assembly.rollers[0].matrix()[:3])
    assert (sleeve ^ roller).is_empty()
    for push in ((0.1, 0, 0), (0, 0.1, 0), (0, -0.1, 0)):
        assert not (sleeve ^ roller.translate(push)).is_empty()
    # The nut's mouth passes over it, and the shoulder pushes it on, leaving some to grip.
    shoulder = model.body("nut").length
    for lower, clear in ((shoulder + 0.01, True), (shoulder - 0.5, False)):
        assert (overlap(nut.transform((shifted(0, 0, -lower) @ turned(1.0))[:3]), sleeve) == 0) == clear
    assert model.parts["assembly_sleeve"].overall_length > model.parts["nut"].extent[1] - shoulder + 2
