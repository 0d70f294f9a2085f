"""Time profilegen, and beside it other ways to build a thread. All of it takes some minutes.

python -m scripts.benchmark [jobs] [solids] [scaling] [--rival-python PYTHON]

bd_warehouse is installed in outputs/bd_warehouse, unless a Python that has it is given. Memory figures need Linux.
"""

import argparse
import json
import os
import platform
import shutil
import subprocess
import sys
import venv
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from math import nan
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import profilegen
from profilegen import Design
from profilegen.memo import forget

# The public API has no unchecked solid.
from profilegen.rules.check import checked_model
from profilegen.solids.volume import exact_volume

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
EXAMPLES = ROOT / "profilegen" / "spec" / "examples"
PAIR, MECHANISM = EXAMPLES / "tr45x10-screw.toml", EXAMPLES / "planetary-20x8.toml"
RELEASED = ROOT / "tests" / "released" / "22fd5ff"
SERIAL = count()


def row(what: str, value: float, unit: str = "") -> None:
    print(f"{what:58}{value:9.4g} {unit}", flush=True)


def table_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def table_head(*titles: str) -> None:
    table_row(*titles)
    print("|---" * len(titles) + "|")


def seconds(job: Callable[[Design], object], design: Design, repeats: int) -> float:
    """Each repeat gets the design under a new name, and nothing that was solved before."""
    times = []
    for _ in range(repeats):
        fresh = design.with_keys({"name": f"run {next(SERIAL)}"})
        forget()
        start = perf_counter()
        job(fresh)
        times.append(perf_counter() - start)
    return median(times)


def screw(length: float, thread: str = "Tr45x10") -> Design:
    return Design(screw={"thread": thread, "length": length})


def bare_solid(design: Design) -> object:
    from profilegen.solids.brep.solid import part_solid

    return part_solid(checked_model(design).parts["screw"])


def checked_solid(design: Design) -> object:
    return profilegen.build_solid(design, "screw")


def written(suffix: str, design: Design) -> int:
    """Build the screw as a file, and give its size in bytes."""
    with TemporaryDirectory() as folder:
        profilegen.build(design, folder, formats=[suffix])
        return Path(folder, f"screw.{suffix}").stat().st_size


def rival_python() -> Path:
    folder = ROOT / "outputs" / "bd_warehouse"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "bd_warehouse==0.4.0"], check=True)
    return python


def solids(rival: Path) -> None:
    design = screw(100)
    exact, volume = exact_volume(checked_model(design).parts["screw"]), profilegen.build_solid(design, "screw").Volume()
    bare, checked = (seconds(job, design, 31) for job in (bare_solid, checked_solid))
    row("Tr45x10 x 100: our bare solid, from the design", 1e3 * bare, "ms")
    row("  with its check, as build_solid gives it", 1e3 * checked, "ms")
    row("  error of its volume", abs(volume / exact - 1))
    row("  its STEP file", written("step", design) / 1e6, "MB")
    for name, python in (("sweep", sys.executable), ("bd_warehouse", rival)):
        output = subprocess.check_output([python, HERE / "rivals.py", name, "100", "3"], text=True)
        theirs = json.loads(output.splitlines()[-1])
        row(f"By {name}, unchecked", theirs["seconds"], "s")
        row("  error of its volume", abs(theirs["volume"] / exact - 1))
        row("  times as long as our bare solid", theirs["seconds"] / bare)
        row("  times as long as our checked solid", theirs["seconds"] / checked)


def peak_memory() -> float:
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((float(line.split()[1]) for line in lines if line.startswith("VmHWM")), nan)


def cost(job: Callable[[Design], object], length: float) -> tuple[float, float]:
    """Seconds, and the peak memory of a process that does nothing else."""
    job(screw(10))
    return seconds(job, screw(length), 7), peak_memory()


def scaling() -> None:
    step, stl = partial(written, "step"), partial(written, "stl")
    for kind, job in (("Bare solid", bare_solid), ("Checked solid", checked_solid), ("STEP", step), ("STL", stl)):
        with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            (short, little), (long, much) = (pool.apply(cost, (job, length)) for length in (100, 1000))
        row(f"{kind}: length 1000 over length 100, time", long / short)
        row(f"{kind}: length 1000 over length 100, memory", much / little)
    step(screw(10))
    row("Tr8x8(P2) x 1000 as a STEP file", seconds(step, screw(1000, "Tr8x8(P2)"), 1), "s")


def install(folder: Path) -> Path:
    """Install this checkout into a folder, compiled as a user's copy is, and return the place to import it from."""
    # pip builds in the source folder, so it gets a copy.
    source, target = folder / "source", folder / "installed"
    shutil.copytree(ROOT / "profilegen", source / "profilegen", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    subprocess.run([*pip, "--target", target, source], check=True)
    return target


class Cost(NamedTuple):
    """A command's seconds on the clock and on all cores together, and the peak GB of its largest process."""

    wall: float
    cpu: float
    memory: float


def command(package: Path, *words: object) -> Cost:
    """The cost of a new Python process in an empty folder, which finds profilegen in the folder `package`."""
    settings = os.environ | {"PYTHONPATH": str(package)}
    with TemporaryDirectory() as folder:
        start = perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, words)], cwd=folder, env=settings, stdout=DEVNULL, stderr=DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0) if hasattr(os, "wait4") else (0, process.wait(), None)
        if status:
            sys.exit(f"{words} failed")
        wall = perf_counter() - start
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20) if usage else Cost(wall, nan, nan)


def pairs(design: Path, size: int) -> list[object]:
    """The words of a sweep of the roller's diameter from 12 to nearly 62 mm."""
    return ["sweep", design, "--vary", f"roller.pitch_diameter=12:61.999:{50 / size}"]


def mechanisms(design: Path, size: int) -> list[object]:
    """The words of a sweep of the thread angle from 70° to nearly 100°, each under ten loads."""
    angles = f"screw.thread_angle=70:99.999:{300 / size}"
    return ["sweep", design, "--vary", angles, "--vary", "load.axial_force=1000:10000:1000"]


def jobs() -> None:
    """Print the tables of whole commands and of a tenfold sweep, as they stand in the manual."""
    with TemporaryDirectory() as folder:
        package = install(Path(folder))
        imports = (command(package, "-c", "import cadquery") for _ in range(3))
        kernel = sorted(imports)[1]

        def run(words: Sequence[object]) -> Cost:
            return command(package, "-m", "profilegen", *words)

        def job_row(title: str, age: str, cost: Cost) -> None:
            times = f"{cost.wall:.1f} s", f"{cost.wall / kernel.wall:.1f}", f"{cost.cpu:.1f} s"
            table_row(title, age, *times, f"{cost.memory:.2f} GB")

        table_head("Command", "Design", "Time", "Times the import", "CPU time", "Peak memory")
        job_row('`python -c "import cadquery"`', "", kernel)
        old_pair, old_mechanism = (RELEASED / each.stem / "design.toml" for each in (PAIR, MECHANISM))
        # Today's pair has its crowning searched for in every design, so a tenth as many must do.
        for age, pair, size, mechanism in (("0.1", old_pair, 500, old_mechanism), ("today", PAIR, 50, MECHANISM)):
            for name in ("analyze", "build", "verify", "optimize"):
                job_row(f"`{name}` of the 20 × 8", age, run([name, mechanism]))
            job_row(f"`sweep` of {size} pairs", age, run(pairs(pair, size)))
            job_row("`sweep` of 300 loaded mechanisms", age, run(mechanisms(mechanism, 300)))
        print()
        short, long = (run(mechanisms(old_mechanism, size)) for size in (100, 1000))
        table_head("Loaded mechanisms", "Time", "Peak memory")
        for title, cost in (("100", short), ("1,000", long)):
            table_row(title, f"{cost.wall:.1f} s", f"{cost.memory:.2f} GB")
        table_row("Ratio", f"{long.wall / short.wall:.1f}", f"{long.memory / short.memory:.2f}")


def main() -> None:
    # A child's peak memory starts from its parent's size, so the jobs run before the kernel is loaded.
    sections: dict[str, Callable[[], None]] = {
        "jobs": jobs,
        "solids": lambda: solids(arguments.rival_python or rival_python()),
        "scaling": scaling,
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", help="by default, all")
    parser.add_argument("--rival-python", type=Path)
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"there is no section {min(unknown)}; choose from {', '.join(sections)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name, measure in sections.items():
        if name in (arguments.sections or sections):
            measure()


if __name__ == "__main__":
    main()
