"""What the designer is given to show is what the JSON holds. tests/web/test_page.py finds it on the page."""

import pytest

from profilegen.api.previews import preview
from tests.statements import job
from tests.statements.designs import DESIGNS, built, design
from tests.statements.matching import digits, faults, json_of, whole


def tiles(r):
    moves, load = r.kinematics, r.load
    note = "if nothing slips" if moves.depends_on_slip else f"of the {moves.driver}"
    yield f"Travel per turn {abs(moves.travel_per_turn)} mm {note}"
    yield f"Stroke {moves.stroke} mm"
    if job.runs_away(r):
        yield "True travel none the load runs away"
    elif job.true_travel(r):
        yield f"True travel {digits(moves.travel_raising, 3)} mm raising; {digits(moves.travel_lowering, 3)} lowering"
    if r.capacity:
        yield f"Allowable load {whole(r.capacity.allowable)} N by {job.STRENGTHS[r.capacity.governing]}"
    if r.life and r.life.cycles:
        yield f"Life, estimated {digits(r.life.cycles, 2)} cycles {job.life_load(r.life)}"
    elif r.life and r.life.revolutions:
        yield f"Life, estimated {digits(r.life.revolutions / 1e6, 2)} million turns {job.life_load(r.life)}"
    if moves.backlash:
        yield f"Backlash {moves.backlash} mm"
    if load and not job.runs_away(r):
        locks = "; self-locking" * load.self_locking
        yield f"Efficiency {whole(100 * load.efficiency)} % at {load.axial_force} N{locks}"
        yield f"Torque {whole(load.torque)} N mm at {load.axial_force} N"


@pytest.mark.parametrize("name", [name for name in DESIGNS if "roller" in DESIGNS[name]])
def test_the_verdict_and_the_tiles_say_what_the_json_holds(name):
    shown, r = preview(design(name)), json_of(built(name)[0])
    assert shown.verdict == r.verdict
    assert faults(". ".join(shown.verdict_words), [f"{r.verdict.capitalize()}. {job.reasons(r)}"]) == []
    text = " | ".join(f"{each.label} {each.value} {each.unit} {each.note}" for each in shown.tiles)
    assert faults(text, tiles(r)) == []
