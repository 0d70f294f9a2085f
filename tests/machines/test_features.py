"""Flanges, ends, seats and cones, measured on the built solids and meshes."""

import csv
from pathlib import Path

import cadquery as cq
import numpy as np
import pytest

import profilegen
from profilegen import Design, analyze, build_mesh, build_solid
from profilegen.geometry.gears import contact_ratio
from profilegen.geometry.outline import polygon
from tests import measure
from tests.examples import example, example_model, settled_example

SCREW = {"thread": "Tr20x4", "length": 12}


def volumes(design, part, tmp_path):
    solid = measure.step_round_trip(build_solid(design, part), tmp_path)
    mesh = measure.stl_round_trip(build_mesh(design, part, chord_tolerance=0.003))
    assert mesh.volume == pytest.approx(solid.Volume(), rel=1e-3)
    return solid.Volume()


def cap(depth, radius=6):
    """The area that a flat takes off a circle."""
    return radius**2 * np.arccos(1 - depth / radius) - (radius - depth) * np.sqrt(2 * radius * depth - depth**2)


def milled_area():
    """The mean section of a keyway of 4 x 2.5 x 12 with one round end, in a shaft of 12 mm."""
    x = np.linspace(-2, 2, 20_001)
    return np.trapezoid((np.sqrt(36 - x**2) - 3.5) * (10 + np.sqrt(4 - x**2)), x) / 12


@pytest.mark.parametrize("starts", [1, 0])
@pytest.mark.parametrize(
    ("drive", "area"),
    [
        ({}, 0),
        ({"flat": 1}, cap(1)),
        ({"flat": 11}, cap(1)),
        ({"hex": 10}, 36 * np.pi - 50 * np.sqrt(3)),
        ({"keyway": True}, milled_area()),
    ],
)
def test_an_end_adds_its_journal_less_its_drive(drive, area, starts, tmp_path):
    screw = SCREW | {"starts": starts}
    ends = [{"diameter": 10, "length": 5}, {"diameter": 12, "length": 18} | drive]
    added = (
        volumes(Design(screw=screw | {"ends": ends}), "screw", tmp_path)
        - build_solid(Design(screw=screw), "screw").Volume()
    )
    assert added == pytest.approx(np.pi * (25 * 5 + 36 * 18) - 12 * area, rel=1e-5)


def test_a_flange_has_the_holes_that_are_asked_for(tmp_path):
    nut = SCREW | {"outer_diameter": 30}
    flange = {"diameter": 50, "thickness": 5, "bolt_circle": 40, "holes": 3, "hole_diameter": 4.5}
    design = Design(nut=nut | {"flange": flange})
    added = volumes(design, "nut", tmp_path) - build_solid(Design(nut=nut), "nut").Volume()
    assert added == pytest.approx(5 * np.pi * (25**2 - 15**2 - 3 * 2.25**2), rel=1e-5)
    circles = [edge for edge in build_solid(design, "nut").Edges() if edge.geomType() == "CIRCLE" and edge.radius() < 3]
    assert [np.hypot(*edge.arcCenter().toTuple()[:2]) for edge in circles] == pytest.approx([20] * 6)
    assert analyze(design).to_dict()["parts"]["nut"]["flange"] == flange


def test_a_bearing_gets_its_own_bore_and_a_seat_and_is_bought(run):
    built = profilegen.build(settled_example("roller-nut-tr20x4"), "out", formats="step,csv")
    assert built.parts["roller"].journal_diameter == 8
    half = cq.importers.importStep("out/carrier.step").val()
    floors = {
        round(e.Center().z, 4) for e in half.Edges() if e.geomType() == "CIRCLE" and abs(e.radius() - 11.075) < 1e-6
    }
    assert np.diff(sorted(floors)[:3]) == pytest.approx([4 / 3, 4 / 3], abs=1e-3)
    bill = {row["part"]: row for row in csv.DictReader(Path("out/bill_of_materials.csv").read_text().splitlines())}
    assert (bill["bearing"]["quantity"], bill["bearing"]["source"], bill["carrier"]["quantity"]) == ("6", "bought", "2")
    assert "608" in bill["bearing"]["description"]
    assert not Path("out/bearing.step").exists()
    assert sum(child.name.startswith("bearing") for child in cq.Assembly.importStep("out/assembly.step").children) == 6


def test_a_journal_that_a_pair_gives_is_built_as_given():
    roller = {"pitch_diameter": 20, "journal_diameter": 8, "process": "fdm"}
    vertices = build_mesh(Design(screw=SCREW, roller=roller), "roller").vertices
    assert np.hypot(*vertices[vertices[:, 2] == vertices[:, 2].min()].T[:2]).max() == pytest.approx(4)


@pytest.mark.parametrize("name", ["planetary-fdm", "inverted-sla", "roller-nut-tr20x4"])
def test_a_printed_part_stands_on_a_base_and_has_no_flat_ceiling(name):
    design = settled_example(name)
    for line in analyze(design).assembly.bill_of_materials:
        if line.source in ("fdm", "sla"):
            mesh = build_mesh(design, line.part, chord_tolerance=0.03)
            down, on_bed = mesh.face_normals[:, 2] < -0.999, mesh.triangles_center[:, 2] < mesh.bounds[0, 2] + 1e-4
            assert mesh.area_faces[down & on_bed].sum() > 10, line.part
            # What is left are hairlines beside the cones, a keyway's end and a thrust shoulder.
            assert mesh.area_faces[down & ~on_bed].sum() < 30, line.part


@pytest.mark.parametrize(
    ("table", "severity"),
    [
        ({"thread": "Tr20x4"}, "info"),
        ({"thread": "Tr20x4", "thread_angle": 0}, "warning"),
        ({"pitch": 4, "pitch_diameter": 20, "ends": [{"diameter": 14, "flat": 2}]}, "warning"),
        ({"pitch": 4, "pitch_diameter": 20, "length": 100, "ends": [{"diameter": 4}]}, "warning"),
        ({"pitch": 4, "pitch_diameter": 20, "ends": [{}, {"diameter": 14, "flat": 2}]}, None),
    ],
)
def test_overhangs_are_found(table, severity):
    findings = analyze(Design(process="fdm", screw=table)).findings
    assert next((each.severity for each in findings if each.code == "overhang"), None) == severity


def test_a_thin_crest_is_found_and_a_rounded_one_is_not():
    thin, round_ = (
        [each.code for each in analyze(Design(process="fdm", screw={"pitch": 3, "pitch_diameter": 20} | keys)).findings]
        for keys in ({"major_diameter": 21.3}, {"major_diameter": 21.3, "crest_radius": 0.55})
    )
    assert (thin, round_) == (["thin_wall"], [])


@pytest.mark.parametrize("name", ["planetary-fdm", "inverted-sla"])
def test_the_least_contact_ratio_is_the_line_of_action_between_the_built_tips(name):
    model = example_model(name)
    (roller, mate), report = model.assembly.gears, analyze(example(name))
    apart = report.assembly.roller_play + model.assembly.gear_play
    sense, kind = (-1, "ring_gear") if mate.internal else (1, "sun_gear")
    centre = mate.pitch_radius + sense * (roller.pitch_radius + apart)
    # The common tangent of the two base circles, walked in small steps.
    angle = np.arccos((mate.base_radius + sense * roller.base_radius) / centre)
    along = np.linspace(-centre, centre, 400_001)
    line = np.exp(1j * angle) * (mate.base_radius + 1j * along)
    radii = np.hypot(*polygon(model.parts[kind].plate.loops[mate.internal], 0.001).T)
    in_mate = np.abs(line) > radii.min() if mate.internal else np.abs(line) < radii.max()
    length = (in_mate & (np.abs(line - centre) < roller.tip_radius) & (along < 0)).sum() * (along[1] - along[0])
    base_pitch = 2 * np.pi * roller.base_radius / roller.teeth
    assert report.gears.least_contact_ratio == pytest.approx(length / base_pitch, abs=0.002)
    assert 1 <= report.gears.least_contact_ratio < contact_ratio(roller, mate) - 0.15


def test_the_overrun_is_how_far_the_meshes_reach_past_the_thread():
    design = Design(layout="planetary", screw={"pitch_diameter": 20, "pitch": 2, "starts": 4, "chamfer": 1})
    found, nut = analyze(design), build_mesh(design, "nut", chord_tolerance=0.1)
    assert found.kinematics.overrun == pytest.approx((nut.extents[2] - found.parts["roller"].length) / 2 - 1, abs=1e-3)


def test_a_printed_ring_gear_cannot_slide_off_the_rollers_teeth():
    found = analyze(Design(layout="planetary", process="fdm", screw={"pitch_diameter": 48, "pitch": 6, "starts": 4}))
    z = {each.name: each.position[2] for each in found.assembly.instances}
    assert 0 < z["carrier_2"] - z["ring_gear_2"] - found.hardware["ring_gear"].thickness < 1
