"""Rollers that are made by the rule on their sheet leave the play that the sheet promises."""

import re

import pytest

from profilegen.manufacture.drawing.assembly_data import check_entries
from profilegen.manufacture.drawing.matching import matching
from profilegen.manufacture.drawing.subject import Subject
from profilegen.manufacture.drawing.thread_data import gauge_entries
from profilegen.manufacture.drawing.thread_page import thread_notes
from tests.measure import model_of


def machine(angle=90, screw=0.0, roller=0.0, nut=0.0, **more):
    """A planetary screw whose threads are thinned by these clearances."""
    return model_of(
        layout="planetary",
        screw={"pitch_diameter": 20, "pitch": 2, "starts": 4, "thread_angle": angle, "clearance": screw},
        roller={"profile": "arc", "length": 30, "count": 5, "clearance": roller, **more},
        nut={"clearance": nut},
    )


def notes(model, name):
    return " ".join(thread_notes(Subject(model, model.body(name))))


def size(model, name):
    return Subject(model, model.body(name)).gauging.measurement


def numbers(pattern, text):
    return [float(each) for each in re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), text).groups()]


@pytest.mark.parametrize(("angle", "screw", "nut"), [(90, 0.0015, 0.0), (70, 0.0005, 0.0015)])
def test_the_rule_gives_its_play_with_a_screw_and_a_nut_that_are_off_size(angle, screw, nut):
    drawn = machine(angle)
    said = notes(drawn, "roller")
    least, by_screw, of_screw, by_nut, of_nut, more = numbers(
        r"= # - # × \(S - #\) \+ # × \(N - #\), and up to # more", said
    )
    made = [machine(angle, screw, roller, nut) for roller in (0.0005, 0.003)]
    least += by_nut * (size(made[0], "nut") - of_nut) - by_screw * (size(made[0], "screw") - of_screw)
    (large, tight), (small, loose) = ((size(each, "roller"), each.backlash) for each in made)
    plays = [tight + (large - each) * (loose - tight) / (large - small) for each in (least + more, least)]
    assert plays == pytest.approx(numbers("leave # to #", said), abs=7e-4)
    lowest, highest = numbers("# to # as made", dict(check_entries(drawn, None))["Axial play"])
    assert lowest < plays[0] < plays[1] < highest + 7e-4
    assert "must be no preload" in said
    assert all("by the rule on their drawing" in notes(drawn, name) for name in ("screw", "nut"))


def test_parts_that_always_fit_and_preloaded_ones_have_no_rule():
    loose, preloaded = machine(roller=0.02), machine(oversize=0.004)
    assert matching(Subject(loose, loose.body("roller"))) is None
    assert "interference" not in notes(loose, "roller")
    assert matching(Subject(preloaded, preloaded.body("roller"))) is None
    assert "makes the preload" in notes(preloaded, "roller")


def test_each_thread_of_a_stepped_roller_has_its_own_rule_and_one_origin_for_its_barrel():
    roller = {"pitch_diameter": 10, "length": 12, "count": 4, "barrel": 0.01}
    model = model_of(layout="differential", screw={"pitch_diameter": 20, "pitch": 1, "starts": 2}, roller=roller)
    for name, letter in (("roller", "S"), ("roller_step", "N")):
        least, _, nominal = numbers(rf"= # [-+] # × \({letter} - #\), and up to", notes(model, name))
        assert nominal == pytest.approx(size(model, {"S": "screw", "N": "nut"}[letter]), abs=1e-4)
        assert 0 < size(model, name) - least < 0.03
    (middle,) = numbers(r"\(L - #\)", notes(model, "roller"))
    assert middle == pytest.approx(model.roller_part.overall_length / 2, abs=0.51)
    rows = " ".join(label for label, _ in gauge_entries(Subject(model, model.body("roller"))))
    assert float(re.findall(r"L = ([\d.]+)", rows)[1]) == pytest.approx(middle, abs=0.51)


def test_the_rollers_of_a_split_nut_are_matched_as_a_whole_nuts_are():
    """A spacer moves the halves along the axis, and cannot widen a groove that is too tight."""
    whole = machine()
    split = model_of(**whole.design.with_keys({"nut.split": True}).model_dump(exclude_unset=True))
    rules = [numbers(r"= # - # × \(S - #\)", notes(each, "roller")) for each in (whole, split)]
    assert rules[0] == rules[1]
    assert "each half must run free" in notes(split, "roller")
    assert any("measure the gap" in each.text for each in split.assembly.procedure)
