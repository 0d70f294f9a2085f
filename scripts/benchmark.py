"""Time the solver and the solids: python scripts/benchmark.py"""

from collections.abc import Callable
from statistics import median
from time import perf_counter

import profilegen
from profilegen.design.given import given_thread
from profilegen.geometry.conjugate import Pairing, conjugate


def seconds(job: Callable[[], object], repeats: int) -> float:
    job()
    times = []
    for _ in range(repeats):
        start = perf_counter()
        job()
        times.append(perf_counter() - start)
    return median(times)


def main() -> None:
    screw = profilegen.Screw(thread="Tr45x10", length=100)
    design = profilegen.Design(screw=screw)
    thread = given_thread(screw).thread
    profile = seconds(lambda: conjugate([Pairing(thread.extended(0.5), 1, 20)], 12.5), 200)
    print(f"conjugate profile  {1e3 * profile:.2f} ms")
    print(f"Tr45x10 x 100      {1e3 * seconds(lambda: profilegen.build_solid(design, 'screw'), 20):.1f} ms")


if __name__ == "__main__":
    main()
