"""A coupon is tried as its user tries it: the written pieces are screwed together, and their shake is measured."""

import json
import re
import shutil
import subprocess
from itertools import pairwise

import numpy as np
import pytest
import trimesh
from manifold3d import Manifold, Mesh64
from shapely import Point

import profilegen
from profilegen import Design, DesignError
from profilegen.manufacture.digits import number_outline
from tests.examples import example, settled_example

FDM_EXAMPLES = ["roller-nut-tr20x4", "planetary-fdm"]
FACETS = 0.025
"""mm of shake that the facets of two meshes, on two flanks, may add or take."""


def solid(mesh):
    return Manifold(Mesh64(np.array(mesh.vertices), np.array(mesh.faces, np.uint64)))


def written_pieces(result):
    """Each piece from the STL file, on its own axis, by kind and clearance."""
    plate = trimesh.load_mesh(result.folder / "coupon.stl")
    assert plate.is_watertight
    bodies = solid(plate).decompose()
    assert len(bodies) == len(result.pieces)

    def at(piece):
        moved = (body.translate((-piece.centre[0], -piece.centre[1], 0)) for body in bodies)
        return min(moved, key=lambda body: np.hypot(*np.add(body.bounding_box()[:2], body.bounding_box()[3:5])))

    return {(piece.kind, piece.clearance): at(piece) for piece in result.pieces}


def shake(piece, mate, pitch, lead):
    """The axial play, from how far the piece turns freely at one height."""

    def overlap(shift):
        return (piece.rotate((0, 0, 360 * shift / lead)) ^ mate).volume()

    shifts = np.arange(12) * pitch / 12
    middle = min(shifts, key=overlap)
    for reach in (pitch / 24, pitch / 48):
        if overlap(middle) > 0:
            middle = min(middle + reach * np.array([-1, 0, 1]), key=overlap)
    assert overlap(middle) == 0
    play = 0.0
    for way in (-1, 1):
        free, bound = 0.0, pitch / 3
        while bound - free > 0.004:
            half = (free + bound) / 2
            free, bound = (free, half) if overlap(middle + way * half) > 1e-9 else (half, bound)
        play += (free + bound) / 2
    return play


def axial(clearance, flank_angle, lead, diameter):
    """Both flanks' play, for a clearance along the normal of a straight helical flank."""
    return 2 * clearance * np.sqrt(1 + np.tan(np.radians(flank_angle)) ** 2 + (lead / np.pi / diameter) ** 2)


def real_part(part, z, **table):
    return solid(profilegen.build_mesh(Design(**{part: table}), part, chord_tolerance=0.005)).translate((0, 0, z))


@pytest.fixture(scope="module")
def plates(tmp_path_factory):
    return {name: profilegen.coupon(settled_example(name), tmp_path_factory.mktemp(name)) for name in FDM_EXAMPLES}


def test_gauges_shake_on_a_bought_screw_by_their_marks(plates):
    result = plates["roller-nut-tr20x4"]
    assert (result.tried_on, result.keys, result.layer_height) == ("screw", ("roller.clearance",), 0.05)
    assert [each.mark for each in result.pieces] == [".10", ".15", ".20", ".25"]
    screw = real_part("screw", -2, thread="Tr20x4", length=9)
    for (_, clearance), gauge in written_pieces(result).items():
        assert shake(gauge, screw, 4, 4) == pytest.approx(axial(clearance, 15, 4, 18), abs=FACETS)


def test_printed_pairs_shake_by_both_marks_and_cross_to_half_steps(plates):
    result = plates["planetary-fdm"]
    assert (result.tried_on, result.keys) == (None, ("screw.clearance", "roller.clearance", "nut.clearance"))
    pieces = written_pieces(result)
    for gauge, master in ((0.25, 0.25), (0.15, 0.05)):
        found = shake(pieces["gauge", gauge].translate((0, 0, 0.95)), pieces["master", master], 6, 6)
        # The contact lies off the pitch diameter and spans lead angles, so the closed form is good to 2 %.
        assert found == pytest.approx(axial(gauge + master, 38, 24, 42), abs=FACETS, rel=0.02)


@pytest.mark.parametrize(
    ("tables", "mate", "thread", "lead", "diameter"),
    [
        ({"screw": {"thread": "Tr8x8(P2)LH", "process": "machined"}, "roller": {"starts": 0, "pitch_diameter": 6}},
         "screw", "Tr8x8(P2)LH", 8, 7),
        ({"nut": {"thread": "Tr24x2", "process": "machined"}, "roller": {"starts": 0, "pitch_diameter": 8}},
         "nut", "Tr24x2", 2, 23),
        ({"nut": {"thread": "Tr10x2"}}, "screw", "Tr10x2", 2, 9),
    ],
)  # fmt: skip
def test_other_pieces_shake_on_their_real_mates(tmp_path, tables, mate, thread, lead, diameter):
    result = profilegen.coupon(Design(process="sla", **tables), tmp_path)
    assert (result.tried_on, result.clearances) == (mate, (0.075, 0.1, 0.125, 0.15, 0.175))
    piece = written_pieces(result)[result.pieces[0].kind, 0.125]
    real = real_part(mate, 1.6 if mate == "nut" else -1, thread=thread, length=6)
    assert shake(piece, real, 2, lead) == pytest.approx(axial(0.125, 15, lead, diameter), abs=FACETS)


@pytest.mark.parametrize("name", FDM_EXAMPLES)
def test_no_layer_needs_support(plates, name):
    layer = plates[name].layer_height
    for piece in list(written_pieces(plates[name]).values())[::3]:
        sections = [piece.slice(z) for z in np.arange(0.101, piece.bounding_box()[5], layer)]
        for below, above in pairwise(sections):
            assert (above - below.offset(0.225)).area() < 0.01


@pytest.mark.skipif(not shutil.which("prusa-slicer"), reason="needs prusa-slicer")
@pytest.mark.parametrize("name", FDM_EXAMPLES)
def test_the_examples_print_within_the_hour(plates, name, tmp_path):
    result, gcode = plates[name], tmp_path / "coupon.gcode"
    options = ["--export-gcode", "--layer-height", str(result.layer_height), "--output", gcode]
    subprocess.run(["prusa-slicer", *options, result.folder / "coupon.3mf"], check=True, capture_output=True)
    assert re.search(r"estimated printing time \(normal mode\) = \d+m \d+s", gcode.read_text())


def test_the_raised_marks_read_as_seven_segment_digits(plates):
    lit = {"0": "abcdef", "2": "abged", "3": "abgcd", "4": "fgbc", "5": "afgcd", "6": "afgedc", "7": "abc"}
    lit |= {"8": "abcdefg", "9": "abcdfg"}
    middles = {"a": (1, 4), "b": (2, 3), "c": (2, 1), "d": (1, 0), "e": (0, 1), "f": (0, 3), "g": (1, 2)}
    for digit, segments in lit.items():
        shape = number_outline(digit, 1.0)
        assert {k for k, at in middles.items() if shape.contains(Point(0.5 + 1.1 * np.array(at)))} == set(segments)
    for (_, clearance), gauge in written_pieces(plates["roller-nut-tr20x4"]).items():
        digits = gauge.slice(0.7).area() - gauge.trim_by_plane((0, 1, 0), -12.3).slice(0.7).area()
        assert digits == pytest.approx(number_outline(f"{clearance:.2f}"[1:], 0.8).area, rel=0.01)


def test_a_plate_is_for_one_printer():
    design = example("inverted-sla", nut__process="sls", nut__clearance=None)
    first, second = profilegen.coupon(design), profilegen.coupon(design, part="nut")
    assert (first.process, first.keys, first.clearances[0]) == ("sla", ("screw.clearance", "roller.clearance"), 0)
    assert (second.process, second.keys, second.clearances[2]) == ("sls", ("nut.clearance",), 0.25)
    assert "other_process" in {each.code for each in first.findings}
    assert first.files == ()


def test_it_says_at_which_readings_the_machine_would_suffer(plates):
    (finding,) = plates["planetary-fdm"].findings
    assert "0.25 mm (gears_skip)" in finding.message
    assert "0.15 mm" not in finding.message


def test_the_command_writes_its_files_and_refuses_a_design_with_nothing_printed(run, tmp_path):
    example("roller-nut-tr20x4", process="sls").save(tmp_path / "sls.toml")
    report = json.loads(run("coupon", "sls.toml", "--step", 0.02, "--json", "-o", "out").stdout)
    assert report["clearances"] == [0.21, 0.23, 0.25, 0.27, 0.29]
    assert report["files"] == ["coupon.stl", "coupon.3mf", "coupon.png", "coupon.json"]
    settled_example("planetary-20x8").save(tmp_path / "steel.toml")
    refused = run("coupon", "steel.toml")
    assert (refused.exit_code, "no thread of this design is printed" in refused.stderr) == (2, True)
    for bad in ({"step": 0}, {"step": 1e-5}, {"step": 5}, {"part": "screw"}):
        with pytest.raises(DesignError):
            profilegen.coupon(settled_example("roller-nut-tr20x4"), **bad)
