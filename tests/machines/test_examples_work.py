"""Every example that is a machine goes together by its own steps, runs its stroke, and holds its load."""

import tomllib
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import profilegen
from profilegen.spec.examples import example_texts
from scripts import pull_check
from scripts.workbench import Workbench, overlap, shifted, turned
from tests.examples import NAMES, example, example_model, settled_example

MACHINES = [name for name in NAMES if example_model(name).assembly.procedure]
FACETS = 0.04

PINNED = {"count": 4, "starts": 0, "pitch_diameter": 14, "pin": 4, "length": 12, "process": "sla"}
OTHERS = {
    "on pins": {"screw": {"thread": "Tr20x4"}, "roller": PINNED, "stroke": 12},
    "helical, on journals": {"screw": {"thread": "Tr20x4"}, "roller": {"count": 3, "journal_diameter": 4}},
}
STEEL = {"pitch_diameter": 12, "pitch": 1.5, "starts": 4, "length": 50}
FITTED = {
    "inverted, in steel": {"layout": "inverted", "screw": STEEL | {"starts": 3, "length": 5}, "roller": {"count": 3}},
    "split, in steel, with wipers": {
        "layout": "planetary",
        "screw": STEEL | {"ends": [{"support": "floating"}]},
        "roller": {"count": 3},
        "nut": {"split": True, "length": 10, "wipers": True},
    },
}
SPLIT = {
    "split, printed, with its play taken up": example(
        "planetary-fdm", nut__split=True, nut__spacer=2.47, roller__count=3, screw__length=90
    ),
}
RINGS = {"starts": 0, "pitch_diameter": 10, "count": 4}
UNRELIEVED = {"roller.crowning": None, "roller.barrel": None}
IN_RINGS = {
    "rings in rings": profilegen.Design(
        screw={"pitch_diameter": 20, "pitch": 2, "starts": 4}, roller=RINGS, nut={"starts": 0}
    ),
} | {
    # Crowning and barrel only take material away, and "auto" takes seconds.
    name: profilegen.Design(**tomllib.loads(example_texts()[name])).with_keys(UNRELIEVED)
    for name in ("differential-20x2", "differential-fdm")
}


@cache
def bench(name):
    if design := (SPLIT | IN_RINGS).get(name):
        return Workbench(design, FACETS)
    keys = (OTHERS | FITTED).get(name)
    return Workbench(profilegen.Design(**keys) if keys else settled_example(name), FACETS)


def path(work, name, move):
    """The part's moves away from its place, back along the way that it came."""
    box = np.array([work.placed(each).bounding_box() for each in work.instances])
    own = work.placed(name).bounding_box()
    way, far = (1, box[:, 5].max() - own[2]) if move.end == "upper" else (-1, own[5] - box[:, 2].min())
    distances = np.r_[0.3, 1.1, np.linspace(2.3, far, 5)]
    if move.way == "lay":
        return [work.outward(name, each) for each in (0.2, 0.6, 1.5, 4)]
    if move.way == "load":
        parts, offset = work.report.parts, work.report.contacts["nut"].centre_distance
        inward = offset + (parts["roller"].major_diameter - parts["nut"].minor_diameter) / 2
        lowered = [shifted(0, 0, way * each) @ work.outward(name, -inward) for each in distances]
        return [*(work.outward(name, -share * inward) for share in (0.3, 1)), *lowered]
    if move.way == "screw":
        part = work.report.parts[work.instances[name].moves_with]
        rise = part.lead / (2 * np.pi) * (1 if part.hand == "right" else -1)
        return [turned(way * each / rise, way * each) for each in distances]
    if move.way in ("squeeze", "snap", "spread"):
        return sprung(work, name, move.way, way * distances)
    return [shifted(0, 0, way * each) for each in distances]


def sprung(work, name, way, lifts):
    """A retaining ring, bent until it passes the seat. Its gap must leave room for that."""
    solid, holder = work.placed(name), work.report.parts["nut" if way == "squeeze" else "screw"]
    corners = np.asarray(solid.to_mesh64().vert_properties)
    inner, outer = np.percentile(2 * np.hypot(*corners.T[:2]), (0, 100))
    seat = holder.seat_diameter if name.startswith("retainer") else holder.ends[int(lifts[0] > 0)].diameter
    scale = 0.995 * seat / outer if way == "squeeze" else 1.005 * seat / inner
    assert solid.volume() / (np.pi / 4 * (outer**2 - inner**2) * np.ptp(corners[:, 2])) < min(scale, 1)
    return [shifted(0, 0, lift) @ np.diag([scale, scale, 1, 1]) for lift in np.r_[0, lifts]]


@pytest.mark.parametrize("name", [*MACHINES, *OTHERS, *SPLIT, *FITTED, *IN_RINGS])
def test_the_reports_steps_bring_every_part_to_its_place(name):
    work, there = bench(name), {}
    assert len(work.report.assembly.moves) == len(work.report.assembly.steps)
    for move in (move for step in work.report.assembly.moves for move in step):
        for moved in work.named(move.instances):
            there.pop(moved, None)
            for matrix in [] if move.way == "hold" else path(work, moved, move):
                solid = work.placed(moved, matrix)
                hit = [other for other in there if overlap(solid, there[other]) > FACETS]
                assert not hit, f"{moved} runs into {hit}"
            if move.way != "lift":
                there[moved] = work.placed(moved)
    assert set(there) == set(work.instances)


def worst_overlap(work, turns, every_pair=False):
    moves = work.run(turns)
    solids = {name: work.placed(name, move) for name, move in moves.items()}
    roles = {name: each.moves_with for name, each in work.instances.items()}
    pairs = [(a, b) for a, b in combinations(solids, 2) if every_pair or roles[a] != roles[b]]
    return max((overlap(solids[a], solids[b]), a, b) for a, b in pairs)


@pytest.mark.parametrize("name", [*MACHINES, *OTHERS, *SPLIT, "rings in rings"])
def test_it_turns_clear_from_one_end_of_its_stroke_to_the_other(name):
    work = bench(name)
    motion = work.report.kinematics
    mate = max(motion.roller_travel, key=lambda each: abs(motion.roller_travel[each]))
    part, start = work.report.parts[mate], work.instances[mate].position[2]
    heights = [work.instances[each].position[2] for each in work.named("roller")]
    # The mate's lifts at which the rollers reach one end of its whole thread, and the other.
    most = min(heights) - start - (part.lower_cone or part.chamfer or 0)
    least = max(heights) + work.report.parts["roller"].length - (start + part.length - (part.chamfer or 0))
    assert most - least == pytest.approx(motion.stroke)
    for lift in (least, 0.38 * least, most):
        worst = worst_overlap(work, lift / motion.roller_travel[mate], every_pair=lift == most)
        assert worst[0] <= FACETS, worst


@pytest.mark.parametrize("name", [*MACHINES, *OTHERS])
def test_with_all_play_taken_up_it_cannot_be_pulled_through(name):
    work = bench(name)
    parts, left = work.report.parts, []
    for mate, contact in work.report.contacts.items():
        assert not work.pulls_through(mate)
        reach = contact.centre_distance - parts["screw"].major_diameter / 2 if mate == "screw" else None
        reach = reach or parts["nut"].minor_diameter / 2 - contact.centre_distance
        left.append(parts["roller"].major_diameter / 2 - reach - work.give(mate))
    assert work.report.assembly.engagement == pytest.approx(min(left), abs=1.5 * FACETS)


@pytest.mark.parametrize("name", ["roller-nut-tr20x4", "roller-cage-tr60x9", "on pins"])
@pytest.mark.parametrize("way", [1, -1])
def test_ring_grooved_rollers_all_take_up_their_gaps_together(name, way):
    work = bench(name)
    (mate,) = work.report.contacts

    def room(solid, stops):
        low, high, at_rest = 0.0, 1.5, sum((solid ^ each).volume() for each in stops)
        while high - low > 0.001:
            push = (low + high) / 2
            moved = solid.translate((0, 0, way * push))
            clear = all((moved ^ stop).volume() < at_rest + 0.003 for stop in stops)
            low, high = (push, high) if clear else (low, push)
        return low

    def closed_by(roller):
        """The mate's travel until it has pushed this roller against its seat."""
        axis = work.instances[roller].position[:2]
        beside = [key for key, each in work.instances.items() if np.allclose(each.position[:2], axis) and key != roller]
        bearings = [work.placed(key) for key in beside if key.startswith("bearing")]
        halves = [work.placed(key) for key in work.named("carrier")]
        pushed = max(bearings, key=lambda each: way * each.bounding_box()[2], default=None)
        seated = room(pushed, halves) if bearings else 0.0
        return room(work.placed(mate), [work.placed(roller)]) + room(work.placed(roller), bearings or halves) + seated

    heights = [work.instances[each].position[2] for each in work.named("roller")]
    assert np.ptp(heights) > 2
    assert np.ptp([closed_by(each) for each in work.named("roller")]) < 0.01


def test_pull_through_agrees_with_pulling_on_random_meshes():
    assert {pull_check.outcome(seed) for seed in range(4)} == {"both hold", "both pull through"}
