"""Seeded random designs that can be rated."""

from profilegen import Design
from scripts.random_designs import Keys, Random


def random_design(random: Random) -> Design:
    """A pair on a screw or in a nut, or a mechanism, of any flank, size and material."""
    diameter = round(random.uniform(12, 60))
    pitch = round(diameter * random.uniform(0.05, 0.1), 1)
    kind = random.choice(["screw", "nut", "planetary", "inverted"])
    thread = {"pitch": pitch, "pitch_diameter": diameter, "thread_angle": round(random.uniform(50, 100))}
    flanks: list[Keys] = [{}, {"crowning": round(pitch * random.uniform(0.003, 0.02), 4)}, {"profile": "arc"}]
    roller = flanks[random.integers(3)] | {
        "material": str(random.choice(["steel", "steel", "42CrMo4", "bronze", "POM"]))
    }
    length = round(pitch * random.uniform(4, 14), 1)
    if kind in ("screw", "nut"):
        roller |= {"pitch_diameter": round(0.35 * diameter, 1), "starts": 0, "length": length}
        tables: Keys = {kind: thread, "roller": roller | ({"count": 3} if random.random() < 0.5 else {})}
    else:
        roller |= {"length": length + 8 * pitch, "count": 4}
        tables = {"layout": kind, "screw": thread | {"starts": 4 if kind == "planetary" else 2}, "roller": roller}
    return Design(**tables, load={"span": round(diameter * 10 ** random.uniform(0.5, 2))})
