import io
import re
import shutil
import subprocess
from functools import cache, reduce

import ezdxf
import numpy as np
import pytest
import shapely

from profilegen import Design
from profilegen.export.part_files import file_jobs
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.end_view import end_view
from profilegen.manufacture.drawing.marks import Stroke
from profilegen.manufacture.drawing.profile_view import flank_points
from profilegen.manufacture.drawing.section import cross_section, half_section
from profilegen.manufacture.drawing.sheet import sheet_marks
from profilegen.model.figures.parts import part_figures
from profilegen.rules.check import checked_model
from profilegen.solids.mesh.part_mesh import part_manifold
from scripts.random_designs import random_mechanism, random_part
from tests.examples import NAMES, example_model
from tests.manufacture.sheets import clashes, drawn, texts_of
from tests.measure import model_of

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
ROOMY = np.array([2000.0, 1000.0])


@cache
def example_sheet(name, part):
    return drawn(example_model(name), part)


def text_of(pdf):
    return subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()


@pytest.mark.parametrize("name", NAMES)
def test_nothing_overlaps_on_the_examples_sheets(name):
    assert [clash for part in example_model(name).made_parts for clash in clashes(example_sheet(name, part)[1])] == []


@pytest.mark.parametrize(
    ("kind", "seed"), [*((random_part, seed) for seed in (1, 7, 24, 34, 41)), (random_mechanism, 8)]
)
def test_nothing_overlaps_on_random_parts(kind, seed, tmp_path):
    model = checked_model(Design(**kind(seed, tmp_path, 60)[0]))
    assert [clash for part in model.made_parts for clash in clashes(drawn(model, part)[1])] == []


@pytest.mark.parametrize("name", NAMES)
def test_a_sheet_states_the_figures_of_the_analysis(name):
    model = example_model(name)
    for part in model.zones:
        figures, text = part_figures(model, part), " ".join(texts_of(example_sheet(name, part)[1]))
        written = np.array([float(each) for each in re.findall(r"\d+(?:\.\d+)?", text)])
        sizes = [figures.length, figures.overall_length, figures.pitch, figures.lead, figures.tooth_thickness]
        sizes += [figures.chamfer, figures.outer_diameter, figures.journal_diameter, figures.seat_diameter]
        sizes += [*figures.limits.major_diameter, *figures.limits.tooth_thickness, *figures.limits.minor_diameter]
        sizes += [figures.pitch_diameter] if "Reference diameter" in text else figures.limits.pitch_diameter
        for table in filter(None, (figures.flange, *(figures.ends or ()))):
            sizes += [
                size for key, size in vars(table).items() if key != "drive_depth" and isinstance(size, float | int)
            ]
        assert [size for size in filter(None, sizes) if np.abs(written - size).min() > 5.1e-4] == []
        over = "Between" if part == "nut" else "Over"
        if "Size over balls =" in text:
            assert f"By the rule in the notes, and not to nominal Nominal {figures.gauging.measurement:.4f}" in text
        else:
            assert "{} balls {:.4f} to {:.4f}".format(over, *figures.gauging.limits) in text
        assert ("Three balls" if figures.starts % 2 else "Two balls") in text


@pytest.mark.parametrize(
    ("name", "part"), [("roller-cage-tr60x9", "nut"), ("inverted-sla", "roller"), ("roller-nut-tr20x4", "roller")]
)
def test_the_section_is_that_of_the_mesh(name, part):
    model = example_model(name)
    body = model.body(part)
    # Turned so that the plane y = 0 lies level, with z along its second axis.
    loops = part_manifold(model.parts[part], 0.005).rotate((-90, 0, 0)).slice(1e-4).to_polygons()
    cut = shapely.union_all([shapely.make_valid(shapely.Polygon(loop[:, ::-1])) for loop in loops])
    halves = [half_section(DrawnPart(model, part), body.extent, far, 0.002)[0] for far in (False, True)]
    ours = halves[0].union(shapely.transform(halves[1], lambda points: points * (1, -1)))
    # Gear teeth are turned into the plane, so the mesh has them only where it happens to.
    for low, high in body.gears.spans(body.length) if body.gears else ():
        root = body.gears.gear.root_radius
        cut = cut.difference(
            shapely.box(low - 0.01, root, high + 0.01, 99) | shapely.box(low - 0.01, -99, high + 0.01, -root)
        )
    assert ours.symmetric_difference(cut).buffer(-0.015).is_empty


@pytest.mark.parametrize(("part", "z"), [("roller", 1.0), ("nut", -9.0)])
def test_gear_teeth_keyways_and_holes_stand_at_the_angles_that_they_have_on_the_mesh(part, z):
    model = example_model("planetary-20x8")
    rings = [shapely.Polygon(loop) for loop in part_manifold(model.parts[part], 0.01).slice(z).to_polygons()]
    cut = reduce(shapely.symmetric_difference, rings)
    ours = cross_section(DrawnPart(model, part), z, 0.002)
    assert cut.difference(ours.buffer(0.02)).is_empty
    # The thread's groove takes away some of a gear's teeth, which the view shows whole.
    assert part == "roller" or ours.difference(cut.buffer(0.02)).is_empty


def test_an_end_view_shows_the_keyway_where_it_is_seen():
    """It lies on +y. With +x up, that is to the left from end B and to the right from end A."""
    end = {"diameter": 12, "length": 10, "keyway": 4}
    subject = DrawnPart(model_of(screw={"thread": "Tr20x4", "ends": [end, end]}), "screw")
    for shown, side in ((-1, 1), (1, -1)):
        edges = [mark for mark in end_view(subject, shown, ROOMY) if isinstance(mark, Stroke) and mark.pen == "OUTLINE"]
        points = np.concatenate([mark.points for mark in edges])
        assert np.sign(points[np.argmin(np.hypot(*points.T)), 0]) == side


def test_the_points_lie_on_the_flank_and_their_chords_stay_as_near_as_is_said():
    flank = example_model("tr45x10-nut").zones["roller"].built.upper
    points, astray = flank_points(flank)
    assert 10 < len(points) <= 20
    assert flank.half_thickness(points[:, 0]) == pytest.approx(points[:, 1], abs=1e-6)
    working = np.concatenate([each(np.linspace(0, 1, 500)) for each in flank.segments if each.kind == "flank"])
    assert shapely.distance(shapely.LineString(points), shapely.points(working)).max() == pytest.approx(
        astray, abs=2e-5
    )


def test_a_long_screw_is_broken_and_keeps_its_true_length():
    model = model_of(screw={"thread": "Tr8x8(P2)", "length": 1500, "ends": [{"diameter": 5, "flat": True}, {}]})
    plain = drawn(model, "screw")[1]
    assert clashes(plain) == []
    assert {"1500", "View on end A"} <= {text.split(" (")[0] for text in texts_of(plain)}
    assert any(re.fullmatch(r"Section \([2-5].*:1\)", text) for text in texts_of(plain))


def test_a_sheet_never_asks_for_a_ball_that_cannot_be_used():
    text = " ".join(texts_of(sheet_marks(model_of(screw={"thread": "Tr20x4", "gauge_ball": 1.5}), "screw")))
    assert "Ball Ø2.1" in text
    assert "Ø1.5 cannot be used" in text
    square = model_of(screw={"pitch": 4, "pitch_diameter": 20, "thread_angle": 0})
    assert "No ball suits" in " ".join(texts_of(sheet_marks(square, "screw")))


def test_a_failed_design_is_marked():
    failed = model_of(screw={"thread": "Tr20x4"}, roller={"pitch_diameter": 12, "count": 30})
    assert not failed.passed
    assert "DESIGN FAILED: DO NOT MAKE" in texts_of(sheet_marks(failed, "screw"))
    assert not any("FAILED" in text for text in texts_of(example_sheet("tr45x10-screw", "screw")[1]))


def test_the_dxf_is_sound_and_has_real_dimensions():
    drawing = ezdxf.read(io.StringIO(example_sheet("planetary-20x8", "nut")[0]))
    audit = drawing.audit()
    assert audit.errors + audit.fixes == []
    assert "Ø39.2" in {each.dxf.text for each in drawing.modelspace().query("DIMENSION")}


def test_no_name_is_read_as_a_dxf_code():
    name = r"5%%d%<a^Jb\U+0041\P$x"
    drawing = ezdxf.read(io.StringIO(drawn(model_of(name=name, screw={"thread": "M10"}), "screw")[0]))
    texts = drawing.modelspace().query("TEXT")
    assert name in "".join(each.plain_text() for each in texts)
    assert not any(re.search(r"%[%<]|\\.|\^\S", each.dxf.text) for each in texts)


@needs_poppler
def test_a_users_names_stay_text():
    name = "Винт $\\frac{a}{b}$ (5%%d) ś\n0\nEOF"
    material = {"name": "Сталь " + "W" * 150, "elastic_modulus": 2e5, "poisson_ratio": 0.3, "allowable_pressure": 900}
    model = model_of(name=name, screw={"thread": "Tr20x4-7e", "material": material})
    files = {name: make() for name, make in file_jobs(model, ["pdf"])}
    assert list(files) == ["screw.pdf", "screw_drawing.dxf"]
    text = text_of(files["screw.pdf"])
    assert name.replace("\n", " ") in text
    assert "17.640 to 17.905" in text
    assert "W" * 150 in text.replace("\n", "")
    drawing = ezdxf.read(io.StringIO(files["screw_drawing.dxf"].decode()))
    assert any(each.dxf.text.startswith("Винт $") for each in drawing.modelspace().query("TEXT"))
    assert clashes(drawn(model, "screw")[1]) == []


@needs_poppler
def test_a_letter_that_no_font_has_is_given_by_its_code():
    model = model_of(name="a\U00016e40b", screw={"thread": "M10"})
    files = {name: make() for name, make in file_jobs(model, ["pdf"])}
    assert re.search(r"a(\[U\+16E40\]|\U00016e40)b", re.sub(r"\s", "", text_of(files["screw.pdf"])))
