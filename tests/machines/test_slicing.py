"""A slice of scripts/slice_check.py."""

import shutil
from functools import cache

import pytest

import profilegen
from scripts.slice_check import check
from tests.examples import example_model, settled_example

pytestmark = pytest.mark.skipif(not shutil.which("prusa-slicer"), reason="needs prusa-slicer")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return cache(
        lambda name: profilegen.build(settled_example(name), tmp_path_factory.mktemp(name), formats="stl,3mf").folder
    )


@pytest.mark.parametrize(
    ("name", "parts"), [("planetary-fdm", "roller carrier retainer"), ("roller-nut-tr20x4", "roller")]
)
def test_the_parts_are_manifold_and_need_no_support_on_a_flank(name, parts, built):
    for part in parts.split():
        assert check(example_model(name).parts[part], built(name)) == []


def test_layers_that_are_too_thick_put_support_on_the_flanks(built):
    (fault,) = check(example_model("roller-nut-tr20x4").parts["roller"], built("roller-nut-tr20x4"), layer=0.2)
    assert "on its flanks" in fault
