"""The other ways to build a Tr45x10 screw, for benchmark.py. Prints seconds and volume as JSON.

python rivals.py sweep|bd_warehouse LENGTH REPEATS

bd_warehouse needs another kernel release, so this file runs in its environment and imports nothing of ours.
"""

import json
import sys
from importlib import import_module
from math import radians, tan
from statistics import median
from time import perf_counter
from typing import Any

PITCH, CREST, ROOT = 10.0, 22.5, 17.0
OVERLAP = 0.2
"""mm by which the ridge reaches into the core, so that the two can be fused."""


def width(radius: float) -> float:
    return PITCH / 2 + 2 * (20 - radius) * tan(radians(15))


def sweep(cq: Any, length: float) -> Any:
    helix = cq.Wire.makeHelix(PITCH, length + 2 * PITCH, ROOT)
    corners = [
        (r, side * width(r) / 2) for r, side in ((ROOT - OVERLAP, -1), (CREST, -1), (CREST, 1), (ROOT - OVERLAP, 1))
    ]
    ridge = cq.Workplane("XZ").polyline(corners).close().sweep(helix, isFrenet=True).val().translate((0, 0, -PITCH))
    core = cq.Solid.makeCylinder(ROOT, length + 4 * PITCH, (0, 0, -2 * PITCH)).rotate((0, 0, 0), (0, 0, 1), 45)
    return core.fuse(ridge).intersect(cq.Solid.makeBox(60, 60, length, (-30, -30, 0)))


def bd_warehouse(thread: Any, length: float) -> Any:
    build123d = import_module("build123d")
    ridge = thread.Thread(CREST, width(CREST), ROOT, width(ROOT), PITCH, length, end_finishes=("square", "square"))
    return build123d.Solid.make_cylinder(ROOT, length) + ridge


def main(name: str, length: float, repeats: int) -> None:
    build, library = (sweep, "cadquery") if name == "sweep" else (bd_warehouse, "bd_warehouse.thread")
    module, times = import_module(library), []
    for _ in range(repeats):
        start = perf_counter()
        made = build(module, length)
        times.append(perf_counter() - start)
    volume = made.Volume() if name == "sweep" else sum(solid.volume for solid in made.solids())
    print(json.dumps({"seconds": median(times), "volume": volume}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))
