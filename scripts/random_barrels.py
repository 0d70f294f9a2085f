"""Seeded random designs with barrelled rollers: the other random designs, each with a barrel up to the largest."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

import numpy as np

from profilegen import Design, DesignError
from profilegen.model.model import resolve
from profilegen.model.parts.barrel_limit import largest_barrel
from scripts.random_designs import Keys, log_uniform, pick, random_mechanism, random_part
from scripts.random_machines import random_machine

Drawn = tuple[Keys, list[str] | None]


def _with_barrel(draw: Callable[[int, Path, float], Drawn], seed: int, folder: Path, most_turns: float) -> Drawn:
    """The first design of a seed's own series whose roller can be built straight, and is long enough for a barrel."""
    random = np.random.default_rng([seed, 5])
    for attempt in count(1000 * seed):
        keys = draw(attempt, folder, most_turns)[0]
        with suppress(DesignError):
            body = resolve(Design(**keys)).body("roller") if "roller" in keys else None
            if body and (largest := largest_barrel(body.thread, body.span[1] - body.span[0])):
                break
    keys["roller"]["barrel"] = largest * pick(random, 0.99, random.random(), log_uniform(random, 1e-4, 1))
    # A barrel takes from the end face, and obstacles.py can tell when that leaves a chamfer no room only in a pair.
    while "layout" in keys and _refuses_the_chamfer(keys):
        keys["roller"]["barrel"] /= 2
    return keys, ["roller"]


def _refuses_the_chamfer(keys: Keys) -> bool:
    try:
        resolve(Design(**keys))
    except DesignError as error:
        return error.key == "roller.chamfer"
    return False


def barrelled_part(seed: int, folder: Path, most_turns: float) -> Drawn:
    return _with_barrel(random_part, seed, folder, most_turns)


def barrelled_machine(seed: int, folder: Path, most_turns: float) -> Drawn:
    return _with_barrel(random_machine if seed % 2 else random_mechanism, seed, folder, most_turns)
