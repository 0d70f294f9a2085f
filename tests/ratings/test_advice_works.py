"""Advice and verdicts for differentials and for rollers of rod: each can be followed, and says what it costs."""

import numpy as np
import pytest

from profilegen import Design, DesignError, analyze
from profilegen.ratings.loading import rate
from profilegen.ratings.verdict import Margin
from profilegen.report.datasheet_rows import size_rows
from profilegen.report.load_plots import sharing_figure
from profilegen.report.verdict import margin_grid, verdict_words
from profilegen.rules.check import checked_model
from profilegen.studies.fixes import with_fixes


def test_an_unrated_design_says_so_and_why():
    roller = {"thread": "M8", "count": 3, "standoff": 0.075}
    found = analyze(Design(screw={"thread": "M8"}, roller=roller, load={"axial_force": 200}))
    word, said = verdict_words(found.verdict, found.margins, found.findings)
    assert word == "Fails"
    assert said.startswith("No load can be rated")
    assert "edge of a crest" in said
    assert margin_grid(found.margins).rows[0][3] == "not rated"
    assert next(size_rows(found._model, found))[1].endswith("if nothing slips")


@pytest.mark.parametrize(("stroke", "named"), [(60.25, "contact pressure"), (59, "stroke")])
def test_only_a_stroke_that_falls_short_is_the_least_margin(stroke, named):
    margins = {"stroke": Margin(60, stroke, stroke / 60), "contact": Margin(1, 2, 2)}
    assert verdict_words("holds" if stroke > 60 else "fails", margins, [])[1].split(", on ")[1].startswith(named)


def test_a_differential_that_runs_away_is_told_to_take_a_smaller_lead():
    def runaway(thread):
        findings = rate(checked_model(Design(layout="differential", screw={"thread": thread}))).findings
        return [each.remedy for each in findings if each.code == "holds_no_load"]

    assert runaway("T8x8") == ["Use a screw of smaller lead or of larger diameter."]
    assert runaway("T8x2") == []


def test_rollers_that_would_stall_are_not_advised():
    screw = {"profile": "conjugate", "pitch_diameter": 19, "starts": 1}
    design = Design(screw=screw, roller={"thread": "M10"}, load={"axial_force": 10})
    loading = rate(checked_model(design), advised=True)
    ways = " ".join(map(str, loading.adviser.ways(loading.capacity.governing, loading.capacity)))
    assert "add turns" in ways
    assert "add rollers" not in ways
    assert "rollers_drag" in [each.code for each in rate(checked_model(design.with_keys({"roller.count": 8}))).findings]


def test_a_fix_says_that_it_stalls_the_rollers_or_lets_the_load_run_away():
    model = with_fixes(checked_model(Design(screw={"thread": "T8x8"}, roller={"thread": "T8x2", "count": 3})))
    rings, bearings = next(each for each in model.findings if each.code == "no_flank_contact").remedy.split(". Or ")
    assert "(but the rollers then stall" in rings
    assert "(but friction then does not hold" in bearings


@pytest.mark.parametrize("bearing", ["623", "608"])
def test_rod_is_not_told_to_change_its_pitch_diameter(bearing):
    with pytest.raises(DesignError) as refusal:
        checked_model(Design(screw={"thread": "M8"}, roller={"thread": "M8", "count": 3, "bearing": bearing}))
    assert "roller.thread" in refusal.value.remedy
    assert "roller.pitch_diameter" not in refusal.value.remedy


@pytest.mark.parametrize(
    ("keys", "key"), [({"roller.step.pitch": 8}, "roller.step.pitch"), ({"nut.pitch": 8}, "nut.pitch")]
)
def test_a_step_that_is_too_thin_is_blamed_on_a_key_that_was_given(keys, key):
    design = Design(layout="differential", screw={"pitch_diameter": 20, "pitch": 1, "starts": 2})
    with pytest.raises(DesignError, match="too thin") as refusal:
        checked_model(design.with_keys(keys))
    assert refusal.value.key == key


def test_the_plot_draws_no_line_between_the_nuts_two_groups_of_turns():
    screw = {"pitch_diameter": 20, "pitch": 2, "starts": 1}
    loading = rate(checked_model(Design(layout="differential", screw=screw, load={"axial_force": 900})))
    figure = sharing_figure(loading.rating, loading.running)
    (nut,) = (line for line in figure.axes[0].lines if line.get_label() == "nut side")
    assert np.nanmax(np.diff(nut.get_xdata())) == 1
