"""Put seeded jobs to `size`, and check every answer by other means.

The first design is read back from its file and built as meshes, every candidate is analyzed, and a refusal's offers
are followed. With --exhaustive, each candidate is held against "auto", and every construction is tried in every lead
and both lengths: under 0.95 of the first design's diameter, or within the required diameter after a refusal.
"""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from itertools import chain, groupby
from math import inf, isclose
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

import numpy as np

import profilegen
from profilegen.memo import forget
from profilegen.model.layouts.sizes.family import Sketch
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.progress import silent
from profilegen.studies.sizing.candidate import SizedMachine, candidate_of
from profilegen.studies.sizing.leads import MOTOR_SPEED
from profilegen.studies.sizing.narrowing import longer
from profilegen.studies.sizing.screw_ends import needs_mounted_end
from profilegen.studies.sizing.search import SizeSearch, SketchSolver, families_for, is_last_resort, tiers
from profilegen.studies.sizing.trying import proven, rated, shaped, tuned

SCREWS = ("Tr8x2", "Tr8x8(P2)", "Tr12x3", "Tr16x4", "Tr20x4", "Tr20x8(P4)", "Tr30x6LH", "1/2-10 ACME", "M16", "S30x6")
CHORD_TOLERANCE = 0.05
ROUNDING = 1e-6

SMALLER = 0.95
MOST_SECONDS, MOST_FOR_ALL = 10, 150
"""The seconds of CPU that `size` may take, and after which the exhaustive search of one job gives up with a fault."""

NEAR_BEST = 0.97
"""The share that a candidate must carry of what it does with a crowning and a barrel of "auto"."""

SEARCH_FOLDERS = ("studies/sizing", "model/layouts/sizes")

FAR_SHORT = 0.6
"""The share of the force under which an estimate keeps a size out of the exhaustive search."""

MOST_GAIN = {True: 1.2, False: 1.7}
"""What tuning is taken to add at most, by whether a rule gives the crowning and the barrel."""


def requirement(seed: int) -> Requirement:
    random = Random(seed)

    def sometimes(chance: float, *choices: float) -> float | None:
        return random.choice(choices) if random.random() < chance else None

    def force(least: float, most: float) -> float:
        return float(f"{least * (most / least) ** random.random():.2g}")

    stroke, layout = random.choice((30, 50, 100, 100, 200, 400)), random.choice((None,) * 5 + ("planetary", "inverted"))
    if seed % 5 == 4:
        process = random.choice(("fdm", "fdm", "sla", "sls", "machined"))
        return Requirement(screw=random.choice(SCREWS), force=sometimes(0.5, 50, 200), stroke=stroke, process=process)
    if seed % 5 == 3:
        return Requirement(
            force=force(30, 3000),
            lead=sometimes(0.4, 2, 4, 8, 12, 24),
            max_diameter=sometimes(0.4, 50, 80, 120, 160),
            stroke=stroke,
            process=random.choice(("fdm", "fdm", "sla", "sls")),
            layout=layout,
        )
    steel = Requirement(
        force=force(300, 300_000),
        lead=sometimes(0.6 if seed % 5 == 1 else 0.25, 1, 2, 4, 5, 6, 10, 12, 20, 30),
        max_diameter=sometimes(0.5 if seed % 5 == 1 else 0.2, 20, 30, 45, 60, 100),
        stroke=stroke,
        life=sometimes(0.5, 1e5, 1e6, 1e7, 1e8),
        layout=layout,
    )
    if seed % 5 == 1:
        return steel
    steel = replace(steel, life=None, cycles=sometimes(0.7, 1e4, 2e5, 5e6), safety_factor=random.choice((1, 1.5, 2)))
    if seed % 5 == 2:
        return replace(steel, speed=random.choice((5, 50, 200, 600)))
    time, level = random.choice((0.3, 1, 2, 10)), random.random() < 0.4
    working = steel.force if level else None
    return replace(steel, force=working, mass=force(20, 8000), time=time, dwell=sometimes(0.5, 1), level=level)


def asked(wanted: Requirement, folder: Path) -> profilegen.Sizing:
    arguments: dict[str, Any] = dict(wanted.arguments)
    return profilegen.size(folder=folder, **arguments)


def design_faults(design: profilegen.Design, wanted: Requirement, with_meshes: bool = True) -> Iterator[str]:
    analysis = profilegen.analyze(design)
    yield from (each.code for each in analysis.findings if each.severity != "info")
    assert analysis.capacity is not None
    assert analysis.kinematics is not None
    load = design.load or profilegen.Load()
    turns = (analysis.life.revolutions if analysis.life else None) or 0.0
    travel, motor = abs(analysis.kinematics.travel_per_turn), analysis.motor
    weight = 0.0 if wanted.level else 9.80665 * (wanted.mass or 0.0)
    force = ((wanted.force or 0.0) + weight) * wanted.safety_factor
    holds = {
        "force": analysis.capacity.allowable >= force and (load.axial_force or 0.0) >= (wanted.force or 0.0),
        "verdict": analysis.verdict == "holds",
        "lead": wanted.lead is None or abs(travel - wanted.lead) < ROUNDING,
        "stroke": (analysis.kinematics.stroke or 0.0) >= wanted.stroke - ROUNDING,
        "life": turns >= (wanted.life or 0.0),
        "cycles": turns * travel >= 2 * wanted.stroke * (wanted.cycles or 0.0),
        "speed": (load.speed or 0.0) * travel / 60 >= (wanted.speed or 0.0) - ROUNDING,
        "time": not wanted.time or bool(motor and motor.cycle_time == 2 * (wanted.time + (wanted.dwell or 0.0))),
        "process": analysis.parts["roller"].process == wanted.process,
        "layout": wanted.layout in (None, analysis.kinematics.layout),
        "screw": design.screw is not None and design.screw.thread == wanted.screw,
    }
    yield from (name for name, met in holds.items() if not met)
    for part in (*analysis.parts, *analysis.hardware) if with_meshes else ():
        mesh = profilegen.build_mesh(design, part, chord_tolerance=CHORD_TOLERANCE)
        if not mesh.is_volume:
            yield f"the {part} is no closed mesh"
        if 2 * np.hypot(*mesh.vertices[:, :2].T).max() > (wanted.max_diameter or np.inf) + 1e-4:
            yield f"the {part} is too wide"


def figure_faults(machine: SizedMachine, against_auto: bool) -> Iterator[str]:
    """The figures of a candidate that `analyze` does not give for its design, and whether "auto" does better."""
    analysis = profilegen.analyze(machine.design)
    assert analysis.capacity is not None
    if not isclose(analysis.capacity.allowable, machine.allowable):
        yield f"{machine.design.name} does not carry what is stated"
    if not isclose((analysis.life and analysis.life.revolutions) or 0.0, machine.life or 0.0):
        yield f"{machine.design.name} does not have the life that is stated"
    if against_auto:
        best = profilegen.analyze(machine.design.with_keys({"roller.crowning": "auto", "roller.barrel": "auto"}))
        if best.verdict == "holds" and best.capacity and machine.allowable < NEAR_BEST * best.capacity.allowable:
            yield f"{machine.design.name} carries {machine.allowable:.0f} N, and {best.capacity.allowable:.0f} at best"


def _thread_of(sketch: Sketch) -> tuple[str, float]:
    return str(sketch.kind), round(sketch.pitch, 4) if sketch.family.usual_relief(sketch) else 0.0


def constructions(wanted: Requirement, best: SizedMachine | None) -> Iterator[list[Sketch]]:
    """Every series in each of its leads, the largest size first. None is less fit for use than the `best` machine."""
    if wanted.screw:
        every = [list(chain.from_iterable(tier)) for tier in tiers(wanted)]
        kinds = ([each.kind for each in tier] for tier in every)
        last = next(i for i, tier in enumerate(kinds) if best.sketch.kind in tier) if best else len(every)
        yield from ([each] for tier in every[: last + 1] for each in tier)
        return
    usual = [each for family in families_for(wanted) for series in family.series(wanted) for each in series]
    sketches = usual + [other for each in usual if not wanted.lead for other in each.family.other_leads(each, wanted)]
    if best and not is_last_resort(best.sketch, wanted):
        sketches = [each for each in sketches if not is_last_resort(each, wanted)]
    if best and not wanted.lead and 60 * wanted.top_feed / best.lead <= MOTOR_SPEED:
        sketches = [each for each in sketches if 60 * wanted.top_feed / each.travel <= MOTOR_SPEED]
    for _, series in groupby(sorted(sketches, key=_thread_of), key=_thread_of):
        yield sorted(series, key=lambda each: -each.screw_diameter)


def holding(series: Iterable[Sketch], wanted: Requirement, widest: float, mountable: bool) -> Iterator[str]:
    """The first machine of a series that is within a diameter and does the job, at its best crowning and barrel.

    The series is left after a size whose threads or screw are clearly too weak, after two where they are nearly strong
    enough, or after six that cannot be made or that fail by another part.
    """
    need, left = wanted.least_force, 6.0
    for sketch in series:
        if sketch.screw_diameter + 2 * sketch.roller_diameter > widest or 0.85 * sketch.guessed_diameter > widest:
            continue
        lengths, gain = (longer(sketch), sketch), MOST_GAIN[bool(sketch.family.usual_relief(sketch))]
        if not wanted.screw and max(min(each.family.loads(each, wanted)) for each in lengths) < FAR_SHORT * need:
            continue
        for each in lengths:
            shape = shaped(each, wanted.conditions)
            if not shape.fault and (shape.diameter > widest or (mountable and not shape.mountable)):
                break
            if (found := rated(shape)).fault:
                left -= 0.5
                continue
            loads = found.loads(wanted)
            hoped = min(gain * loads.threads, gain * loads.lasting, loads.screw)
            if min(loads) < need <= min(hoped, gain * loads.rest):
                found = tuned(found)
            if found.carries(wanted) >= need and found.diameter <= widest and (whole := proven(found, wanted)):
                yield f"{candidate_of(whole).design.name} holds, and is {found.diameter:g} mm across"
                return
            left -= 6 if hoped < 0.9 * need else 3 if min(loads[:3]) < need else 1
            # Shorter rollers carry less. They help only where the threads are not what fails.
            if min(loads.threads, loads.lasting) < need:
                break
        if left <= 0:
            return


def exhaustive(wanted: Requirement, best: SizedMachine | None) -> Iterator[str]:
    """The machines that do the job and are clearly smaller than the `best` one, or any that do it if there is none."""
    widest = SMALLER * best.outer_diameter if best else wanted.max_diameter or inf
    deadline = process_time() + MOST_FOR_ALL
    for series in constructions(wanted, best):
        if process_time() > deadline:
            yield f"the exhaustive search did not end in {MOST_FOR_ALL} s"
            return
        yield from holding(
            series, wanted, widest, mountable=bool(best and best.mountable and needs_mounted_end(best.sketch, wanted))
        )


def check(wanted: Requirement, searches_all: bool) -> tuple[str, float, list[str]]:
    """The answer in a few words, the seconds of CPU that it took, and what is wrong with it."""
    forget()
    with TemporaryDirectory() as name:
        folder, start = Path(name), process_time()
        result = asked(wanted, folder)
        seconds = process_time() - start
        best = result.candidates[0] if result.passed else None
        faults = list(design_faults(profilegen.load_design(folder / "design.toml"), wanted)) if best else []
    for each in result.candidates[1:]:
        faults += design_faults(each.design, wanted, with_meshes=False)
    faults += (fault for each in result.candidates for fault in figure_faults(each, against_auto=searches_all))
    for offer in result.offers:
        changed = replace(wanted, **offer.change)  # type: ignore[arg-type]
        if machine := SizeSearch(changed, SketchSolver(silent)).first():
            faults += design_faults(candidate_of(machine).design, changed, with_meshes=False)
        else:
            faults.append(f"{offer.change} gives nothing")
    faults += exhaustive(wanted, best) if searches_all else ()
    if best:
        return f"{len(result.candidates)} from {best.design.name}, {best.outer_diameter:g} mm", seconds, faults
    faults += [] if result.offers else ["no offer"]
    return f"refused; offers {[each.change for each in result.offers]}", seconds, faults


def search_version() -> str:
    """A digest of the search's source and of this check's, which changes when either does."""
    package = Path(profilegen.__file__).parent
    files = [Path(__file__), *(each for folder in SEARCH_FOLDERS for each in sorted((package / folder).glob("*.py")))]
    return sha256(b"".join(each.read_bytes() for each in files)).hexdigest()[:12]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="*", default=range(50))
    parser.add_argument("--exhaustive", type=int, default=20, metavar="N", help="search all for the seeds under N")
    parser.add_argument("--resume", type=Path, metavar="FILE", help="keep here what passed, until the search changes")
    options, version = parser.parse_args(), search_version()
    passed = json.loads(options.resume.read_text()) if options.resume and options.resume.exists() else {}
    failed, times = 0, []
    for seed in options.seeds:
        wanted, searches_all = requirement(seed), seed < options.exhaustive
        key = f"{version} {seed} {searches_all}"
        answer, seconds, faults = passed.get(key) or check(wanted, searches_all)
        faults += [f"it took over {MOST_SECONDS} s"] * (seconds > MOST_SECONDS)
        demands = " ".join(f"{name}={value}" for name, value in wanted.arguments.items() if value)
        print(f"{seed:2d} {seconds:4.1f} s  {demands}: {answer}", *(f"FAULT: {each}" for each in faults), flush=True)
        failed += bool(faults)
        times.append(seconds)
        if options.resume and not faults:
            passed[key] = answer, seconds, faults
            options.resume.write_text(json.dumps(passed, indent=1))
    print(f"{len(times) - failed} of {len(times)} are right.", end=" ")
    print(f"The median took {np.median(times):.1f} s of CPU, and the slowest {max(times):.1f} s.")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
