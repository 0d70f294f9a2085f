"""A job as it is typed in the designer, in one line or in the fields, reaches `size` as it was meant."""

from inspect import signature

import pytest

from profilegen import DesignError, size
from profilegen.api import requirements
from profilegen.api.job_line import read_job_line
from profilegen.api.requirements import DEMANDS, size_as_typed
from profilegen.progress import silent

LIFT = {"mass": "800", "way": "lifted", "stroke": "150", "time": "2", "cycles": "200,000"}


@pytest.mark.parametrize(
    ("line", "fields"),
    [
        ("800 kg, lifted, 150 mm, 2 s, 200,000 times", LIFT),
        ("800 kg, lifted, 150 mm, 2 s, 200,000 times with a safety factor of 1.5", LIFT | {"safety_factor": "1.5"}),
        ("Lift 800kg by 150 mm in two seconds, 200,000 times.", LIFT),
        (
            "5 kN,40 mm/s; 1 1/2 in, steel",
            {"force": "5 kN", "speed": "40", "stroke": "1 1/2 in", "process": "machined"},
        ),
        ("0,5 t sideways 6 in in 1 min", {"mass": "0,5 t", "way": "level", "stroke": "6 in", "time": "1 min"}),
        ("200 N on a Tr20x4, printed", {"force": "200", "screw": "Tr20x4", "process": "fdm"}),
        (
            "1/2-10 ACME, resin printed, 1.5 million cycles",
            {"screw": "1/2-10 ACME", "process": "sla", "cycles": "1.5e6"},
        ),
        ("1 200 kg, 1 000 000 times", {"mass": "1200", "cycles": "1000000"}),
        ("", {}),
    ],
)
def test_a_line_fills_the_fields(line, fields):
    assert read_job_line(line) == fields
    assert fields.keys() <= {each.name for each in DEMANDS}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("800, lifted", "'800' is not understood"),
        ("800 kg, not lifted", "'not' is not understood"),
        ("-5 kN", "'-5' is not understood"),
        ("2 x 400 kg", "'2' is not understood"),
        ("10 times a minute", "'minute' is not understood"),
        ("800 kg, 150 mm, within 40 mm", "'150' and '40' would go in one field"),
        ("400 kg and 400 kg", "would go in one field"),
        ("steel, printed", "steel and for printed"),
        ("1 " * 200, "over 300 letters"),
    ],
)
def test_no_part_of_a_line_is_passed_over(line, said):
    with pytest.raises(DesignError, match=said):
        read_job_line(line)


@pytest.fixture
def asked(monkeypatch):
    """The arguments that `size` gets for the texts of the form."""
    monkeypatch.setattr(requirements, "size", lambda progress, **arguments: arguments)
    return lambda **typed: size_as_typed(typed, silent)


def test_a_mass_is_lifted_unless_it_is_said_to_be_level(asked):
    for way, level in (("", False), ("lifted", False), ("level", True)):
        move = {"mass": "800", "stroke": "150", "time": "2", "cycles": "200000", "level": level}
        assert asked(**LIFT | {"way": way, "force": " "}) == move


def test_every_field_is_an_argument_of_size():
    assert {each.name for each in DEMANDS} - set(signature(size).parameters) == {"way"}


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ({"stroke": "100"}, "force"),
        ({"mass": "800", "way": "level"}, "time"),
        (LIFT | {"speed": "40"}, "speed"),
        (LIFT | {"time": "", "speed": "0"}, "speed"),
        (LIFT | {"mass": "1,500"}, "mass"),
        (LIFT | {"stroke": "far"}, "stroke"),
        (LIFT | {"force": "-1"}, "force"),
        (LIFT | {"safety_factor": "0.5"}, "safety_factor"),
    ],
)
def test_an_error_names_its_field(typed, name):
    with pytest.raises(DesignError) as error:
        size_as_typed(typed, silent)
    assert error.value.key == name
