"""Every figure on a part's drawing is found on its exported mesh, and every face of the mesh has a figure."""

from dataclasses import replace

import pytest

from profilegen import Design
from profilegen.export.part_files import file_jobs
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.measures import Figure
from profilegen.manufacture.drawing.sheet import part_pages, sheet_marks
from profilegen.model.parts.features import Hole
from profilegen.rules.check import checked_model
from tests.examples import example, example_model
from tests.manufacture.inspector import Inspector, faults, figures, sheet_faults
from tests.manufacture.machines import seeded_machine
from tests.manufacture.sheets import texts_of
from tests.measure import model_of

STEEL = ["planetary-20x8", "planetary-36x36", "roller-cage-tr60x9", "tr45x10-nut", "tr45x10-screw"]


def keyed_inverted():
    screw = {"pitch_diameter": 18, "pitch": 1, "starts": 3, "ends": [{}, {"diameter": 10, "length": 80}]}
    roller = {"profile": "arc", "length": 20}
    return checked_model(Design(layout="inverted", stroke=5, screw=screw, roller=roller, gears={"process": "sla"}))


@pytest.mark.parametrize("name", STEEL)
def test_the_steel_examples_have_the_sizes_on_their_sheets(name):
    model = example_model(name)
    assert [fault for part in model.made_parts for fault in faults(model, part)] == []


@pytest.mark.parametrize("seed", [0, 3, 4, 29])
def test_seeded_machines_have_the_sizes_on_their_sheets(seed):
    """`python -m scripts.check_sheets` does this for 30 seeds."""
    assert sheet_faults(seeded_machine(seed)) == []


def test_every_made_part_has_a_sheet_and_no_bought_one():
    model = example_model("planetary-20x8")
    made = ["screw", "roller", "nut", "ring_gear", "carrier", "assembly_sleeve", "assembly"]
    assert {name for name, _ in file_jobs(model, ["pdf"])} == {
        file for name in made for file in (f"{name}.pdf", f"{name}_drawing.dxf")
    }


def test_a_keyway_ends_where_the_rod_steps_down():
    """Printed gears are keyed. The cut runs on past the rod's tip, over a rod that it never touches."""
    model = keyed_inverted()
    lengths = [text for text in texts_of(sheet_marks(model, "screw")) if text.startswith("Keyway ")]
    assert len(lengths) == 2
    assert max(float(each.split()[1]) for each in lengths) < 20
    assert faults(model, "screw") == []


@pytest.mark.parametrize(("design", "name"), [("planetary-20x8", "ring_gear"), ("roller-cage-tr60x9", "carrier")])
def test_any_figure_that_is_misprinted_is_found_out(design, name):
    model = example_model(design)
    inspector = Inspector(model.parts[name], 0.002)
    sized = [each for each in figures(part_pages(DrawnPart(model, name))) if any(map(str.isdigit, each.text))]
    assert len(sized) > 10
    for figure in sized:
        (reading, *_), _ = inspector.read(figure.measure)
        wrong = Figure(f"{reading + (0.1 if '°' in figure.text else 0.015):.3f}", figure.measure)
        assert inspector.fault(figure) is None
        assert inspector.fault(wrong), figure.text


def _first_cut(part, **changes):
    return replace(part, cuts=(replace(part.cuts[0], **changes), *part.cuts[1:]))


def test_a_solid_that_differs_from_its_sheet_is_found_out():
    end = {"diameter": 12, "length": 20, "keyway": 4, "drive_length": 12}
    model = model_of(screw={"thread": "Tr20x4", "length": 12, "ends": [{}, end]})
    part = model.parts["screw"]
    (keyway,), (body,) = part.cuts, part.threaded
    thinner = replace(body, upper=(replace(body.upper[0], radius=5.998),))
    changed = {
        "4 P9: measures 4.0030": _first_cut(part, width=4.003),
        "9.5 (0/-0.1): measures 9.5040": _first_cut(part, inner=keyway.inner + 0.004),
        "12: no face": _first_cut(part, bottom=keyway.bottom + 5),
        "90°: measures 90.1": _first_cut(part, angle=keyway.angle + 0.002),
        "Ø12 h6: measures 11.9960": replace(part, threaded=(thinner,)),
        "no figure on the face": replace(part, cuts=(keyway, Hole("pin hole", 1.0, (0.0, -3.0), 28.0, 33.0))),
    }
    assert faults(model, "screw") == []
    for expected, solid in changed.items():
        assert expected in " ".join(faults(model, "screw", solid, chord=0.01))


def revision(model, name):
    texts = texts_of(sheet_marks(model, name))
    return texts[texts.index("Revision") + 1]


def test_a_revision_changes_with_its_own_part_alone():
    before = example_model("roller-cage-tr60x9")
    after = checked_model(example("roller-cage-tr60x9", drive_shaft__drive_length=21))
    assert revision(before, "drive_shaft") != revision(after, "drive_shaft")
    assert revision(before, "carrier") == revision(after, "carrier")


def test_a_barrelled_roller_with_no_ring_in_its_middle_is_sized_on_its_largest():
    screw, roller = {"thread": "Tr20x4", "length": 30}, {"starts": 0, "pitch_diameter": 12, "length": 12}
    model = checked_model(Design(screw=screw, roller=roller | {"barrel": 0.2}))
    assert any(text.endswith("on the largest ring") for text in texts_of(sheet_marks(model, "roller")))
    assert faults(model, "roller") == []
