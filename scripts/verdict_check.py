"""Hold the verdict to its margins and findings, and see it turn as each demand crosses its limit.

python -m scripts.verdict_check [COUNT [FIRST_SEED]]

Each seeded design is given a job with every demand 1 % within its limit, then each demand in turn 1 % beyond it, and
then seeded demands. The exit status is 1 if any verdict, margin or finding is wrong.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from profilegen import Analysis, Design, analyze
from profilegen.ratings.limit import MODES
from scripts.random_designs import Keys, Random
from scripts.random_ratings import random_design

WITHIN, BEYOND = 0.99, 1.01

CODES = {name: mode.code for name, mode in MODES.items()} | {
    "side_load": "side_load",
    "whirling": "critical_speed",
    "speed": "overspeed",
    "traction": "traction",
    "rolling": "rollers_drag",
    "life": "short_life",
    "stroke": "no_stroke",
}
"""The finding that goes with each margin under 1."""

TURNED = {
    "force": {*MODES, "side_load"},
    "safety factor": {*MODES, "side_load"},
    "speed": {"speed", "whirling"},
    "life": {"life"},
    "stroke": {"stroke"},
    "friction": {"traction"},
}
"""The margins of which each demand must bring one under 1."""


@dataclass(frozen=True)
class Trial:
    """One job: the demands that are `beyond` their limits, whether that alone `decides`, and what is `wrong`."""

    name: str
    beyond: list[str]
    decides: bool
    wrong: list[str]


def seeded_design(random: Random) -> Design:
    """A design under a light load. Some have rollers that creep, which ends the stroke, or that friction must hold."""
    design = random_design(random)
    roller, screw = design.roller, design.screw
    assert roller
    assert roller.length
    keys: Keys = {"load.axial_force": 10, "load.friction": random.uniform(0.03, 0.2)}
    if design.layout == "planetary" and random.random() < 0.7:
        assert screw
        assert screw.pitch_diameter
        keys |= {"layout": None, "roller.pitch_diameter": 0.6 * screw.pitch_diameter, "roller.starts": 1}
        keys |= {"nut": {"starts": 4, "length": 1.1 * roller.length}, "screw.length": 10 * roller.length}
    elif roller.count == 3:
        keys["roller.journal_diameter"] = round((roller.pitch_diameter or 0) / 4, 1)
    elif roller.count is None and screw:
        keys["roller.starts"] = 1
    design = design.with_keys(keys)
    traction = analyze(design).margins.get("traction") if "roller.starts" in keys else None
    return design.with_keys({"load.friction": traction.demand / WITHIN}) if traction else design


def strongest(light: Analysis) -> float:
    """The greatest force that holds: the allowable load, unless a lone roller bends the screw sooner."""
    assert light.capacity
    bent = light.margins.get("side_load")
    return min(light.capacity.allowable, bent.limit if bent else np.inf)


def wears_out(light: Analysis, factor: float) -> bool:
    """Whether a design has a life that is short enough for `load.life` to exceed it."""
    return bool(light.life and 1e6 * (light.life.dynamic_rating * factor / strongest(light)) ** 3 < 1e13)


def job(light: Analysis, factor: float, shares: dict[str, float]) -> Keys:
    """The keys that bring each demand to a share of its limit, going by the figures under a `light` load."""
    assert light.capacity
    assert light.kinematics
    assert light.kinematics.stroke
    force, shaft = shares["force"] * strongest(light) / factor, light.shaft
    mate = light.parts[next(iter(light.contacts))]
    critical = shaft.critical_speed if shaft and light.kinematics.driver == "screw" else None
    speed = min(140_000 / mate.pitch_diameter, 0.8 * (critical or np.inf))
    keys: Keys = {
        "load.axial_force": force,
        "load.safety_factor": factor * shares["safety factor"] / WITHIN,
        "load.speed": shares["speed"] * speed,
        "stroke": shares["stroke"] * light.kinematics.stroke,
    }
    if light.life and wears_out(light, factor):
        keys["load.life"] = shares["life"] * 1e6 * (light.life.dynamic_rating / force) ** 3
    if light.life is None:
        # At such speeds a polymer overheats, unless it all but always rests.
        keys["duty"] = [{"axial_force": force, "share": 1e-6}, {"axial_force": force, "speed": 0}]
    if traction := light.margins.get("traction"):
        keys["load.friction"] = traction.demand / shares["friction"]
    return keys


def faults(found: Analysis, beyond: list[str], excused: set[str]) -> Iterator[str]:
    """All that is wrong with a verdict. Margins that are `excused` may be under 1 whatever the demands."""
    short = {name for name, each in found.margins.items() if each.limit < each.demand}
    if found.verdict != ("fails" if short else "holds"):
        yield f"the verdict is {found.verdict}, with {sorted(short)} under 1"
    if any(each.ratio != each.limit / each.demand for each in found.margins.values()):
        yield "a ratio is not its limit over its demand"
    said = {each.code for each in found.findings if each.severity != "info"} & set(CODES.values())
    if said != {CODES[name] for name in short if name in CODES}:
        yield f"the findings are {sorted(said)}, with {sorted(short)} under 1"
    yield from (f"no margin turned with the {name}" for name in beyond if not short & TURNED[name])
    if extra := short - excused.union(*(TURNED[name] for name in beyond)):
        yield f"{sorted(extra)} turned with no cause"


def trials(seed: int) -> Iterator[Trial]:
    random = np.random.default_rng(seed)
    design = seeded_design(random)
    light, factor = analyze(design), random.uniform(1, 3)
    # What a design fails under any load, such as rollers that stall, leaves no verdict to turn.
    failing = {name for name, each in light.margins.items() if each.ratio < 1 and name not in TURNED["force"]}
    # Unless the rollers creep, the stroke sets a length, and so has no limit.
    creeps = light.kinematics and light.kinematics.roller_migration and light.gears is None
    made = {"life": wears_out(light, factor), "friction": "traction" in light.margins, "stroke": creeps}
    within = dict.fromkeys(TURNED, WITHIN)
    jobs = {"within": within} | {name: within | {name: BEYOND} for name in TURNED if made.get(name, True)}
    # Another friction would move the limits of strength.
    seeded = [name for name in ("force", "speed", "stroke", "life") if made.get(name, True)]
    jobs["seeded"] = within | {name: random.uniform(0.3, 1.2) for name in seeded}
    for name, shares in jobs.items():
        found = analyze(design.with_keys(job(light, factor, shares)))
        beyond = [demand for demand, share in shares.items() if share > 1]
        # A short stroke is an error of the design too.
        excused = failing | ({"assembly"} if "stroke" in beyond else set())
        yield Trial(name, beyond, not failing, list(faults(found, beyond, excused)))


def main(count: int = 200, first: int = 0) -> int:
    tried, decided, wrong = Counter[str](), Counter[str](), 0
    for seed in range(first, first + count):
        for trial in trials(seed):
            tried[trial.name] += 1
            decided[trial.name] += trial.decides
            wrong += bool(trial.wrong)
            for fault in trial.wrong:
                print(f"seed {seed}, {trial.name}: {fault}", flush=True)
        if (done := seed - first + 1) % 10 == 0 or done == count:
            turned = ", ".join(f"{name} {decided[name]}" for name in TURNED)
            print(f"{done} designs, {tried.total()} jobs, {wrong} wrong. Verdicts turned by {turned}", flush=True)
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
