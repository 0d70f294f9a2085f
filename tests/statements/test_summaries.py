"""What each command prints is what its JSON holds. Each function here lists the statements of one summary."""

import json
import random
from dataclasses import fields, is_dataclass, replace
from functools import cache
from math import ceil, copysign, floor

import ezdxf
import pytest

import profilegen
from profilegen import Design
from tests.statements import job
from tests.statements.designs import DESIGNS, built, design
from tests.statements.matching import about, digits, faults, json_of, whole, words

WEAR_LIMITS = {
    "tolerance": "below which it leaves more than the tolerance",
    "quill": "at which its quill all but touches the bore",
    "range": "the smallest that was tried",
}


def verdict(r):
    return f"{'PASSED' if r.passed else 'FAILED'} at a tolerance of {r.tolerance} mm."


def table(rows):
    """From each row's cells by their headings."""
    return " ".join(str(cell) for row in (rows[0], *(each.values() for each in rows)) for cell in row)


def analysis(r):
    yield f"{r.name} {r.verdict.upper()}. {job.reasons(r)}"
    yield table([part_row(name, part) for name, part in r.parts.items()])
    if any(job.margin_rows(r)):
        yield f"{table(list(job.margin_rows(r)))} {job.unrated(r)}"
    if true := job.true_travel(r):
        yield true
    for name, contact in r.contacts.items():
        if contact.kind == "line":
            where = f"a line {contact.line.length} mm long, straight within {contact.line.straightness} mm"
        else:
            where = f"{'an edge' if contact.on_edge else 'a point'} at roller radius {contact.point.roller_radius} mm, "
            where += f"{contact.point.roller_angle} deg off the line of centres"
        yield f"Contact with the {name}: {where}; axial gap {contact.axial_gap} mm per flank"
    for name, part in r.parts.items():
        if reliefs := [f"{part[key]} mm of {key}" for key in ("crowning", "barrel") if part.get(key)]:
            yield f"The {name} has {' and '.join(reliefs)}"
    if barrel := r.barrel:
        yield (
            f"With its barrel it carries {barrel.gain} times as much as with straight rollers. "
            f"It has {whole(100 * barrel.stiffness_share)}% of their stiffness at {whole(barrel.force)} N, and "
            f"{whole(100 * barrel.light_stiffness_share)}% at {whole(barrel.light_force)} N, "
            f"with {digits(barrel.play, 2)} mm more play"
        )
    yield from preload(r.preload) if r.preload else ()
    if r.kinematics:
        yield from motion(r.kinematics, r.assembly, r.gears)
        yield from rating(r)


def preload(r):
    made = f"a spacer of {r.spacer} mm" if r.spacer else f"rollers {r.oversize} mm oversize"
    yield f"Preload {whole(r.force)} N, by {made}"
    yield f"Idle torque {whole(r.idle_torque)} N mm; it lifts off at a load of {whole(r.lift_off)} N"
    yield f"With parts that are not matched it lies between {whole(r.spread[0])} and {whole(r.spread[1])} N"
    yield f"To keep it within 20%, {'keep spacers' if r.spacer else 'sort the rollers'} in {r.grades.count} grades"
    yield f"{r.grades.step} mm apart, from {r.grades.first} to {r.grades.last} mm"
    yield f"C is {whole(100 * r.dynamic_rating_share)}%, and the life {whole(100 * r.life_share)}%"


def part_row(name, part):
    return {
        "mm": name,
        "profile": part.profile,
        "starts": f"{part.starts} {part.hand}" if part.starts else "rings",
        "pitch": part.pitch,
        "pitch dia": part.pitch_diameter,
        "major": part.major_diameter,
        "minor": part.minor_diameter,
        "tooth": part.tooth_thickness,
        "length": part.length,
    }


def motion(moves, assembly, gears):
    slip = ", if nothing slips" * moves.depends_on_slip
    yield f"Travel: {moves.travel_per_turn} mm per turn of the {moves.driver}{slip}; stroke {moves.stroke} mm"
    if moves.overrun:
        yield f"At each end of the stroke, keep {about(moves.overrun, 0.05)} mm clear beyond the screw's thread"
    if assembly.roller_count > 1:
        yield f"Rollers: {assembly.roller_count} (at most {assembly.largest_count}); backlash {moves.backlash} mm"
    if assembly.roller_play is not None:
        ratio = f", gear contact ratio {gears.least_contact_ratio}" if gears else ""
        yield f"With all play taken up: {assembly.engagement} mm of thread in mesh{ratio}"
    if gears:
        mate = gears.ring_gear or gears.sun_gear
        yield f"Gears: {gears.roller.teeth} and {mate.teeth} teeth, module {gears.module}"
    if holes := assembly.mounting:
        size = f"{holes.holes} holes of {holes.hole_diameter} mm"
        yield f"Mounting: {size} on a circle of {holes.bolt_circle} mm, in the {holes.part}"
    for line in assembly.bill_of_materials:
        if line.source == "bought":
            yield f"To buy: {line.quantity} x {line.description}"
    if round(moves.friction_needed or 0, 3):
        yield f"Holding a load takes a friction of {ceil(1000 * moves.friction_needed) / 1000:.3f}"
    if moves.speeds:
        turning = {name: each for name, each in moves.speeds.items() if each.rpm}
        each = (f"{name} {whole(abs(each.rpm))} ({whole(abs(each.surface))})" for name, each in turning.items())
        yield f"Speeds in rpm (and mm/s): {', '.join(each)}"


def rating(r):
    if capacity := r.capacity:
        names = dict.fromkeys("hardened " * each.material.hardened + each.material.name for each in r.parts.values())
        cause = job.SET_BY[capacity.governing].format(words(capacity.part))
        yield f"Allowable load in {' and '.join(names)}: {whole(capacity.allowable)} N, set by {cause}"
        yield capacity.remedy
        if capacity.bedding_play:
            yield f"The threads bed in under load, which adds up to {digits(capacity.bedding_play, 2)} mm of play"
    if load := r.load:
        pressures = (
            f"{whole(each.load.rated_pressure)} MPa on the {name}"
            + (f" (map: {whole(each.load.pressure_map.rated_pressure)})" if each.load.pressure_map else "")
            for name, each in r.contacts.items()
        )
        yield f"At {load.axial_force} N: {', '.join(pressures)}"
        yield f"The most loaded turn carries {load.sharing_factor} times the mean"
        if load.tolerance_factor > 1:
            yield f", and {load.sharing_factor * load.tolerance_factor} within the tolerances"
        yield f"Stiffness {whole(load.stiffness)} N/mm, without the give of the screw's free length or of any bearing"
        back = "self-locking" if load.self_locking else f"{load.back_efficiency} backwards"
        if job.runs_away(r):
            yield "There is no torque or efficiency, since the load runs away"
        else:
            yield f"Torque {whole(load.torque)} N mm; efficiency {load.efficiency}, {back}"
        if load.power_lost is not None:
            yield f"Power {digits(load.power, 3)} W; {digits(load.power_lost, 3)} W is lost as heat"
    if (life := r.life) and life.revolutions:
        what = f"life {job.life_load(life)}" + ", with the rollers' bearings" * bool(life.bearing_revolutions)
        cycles = f"{digits(life.cycles, 2)} cycles, " if life.cycles else ""
        far = f"{digits(life.revolutions / 1e6, 2)} million turns, {digits(life.distance / 1e6, 2)} km"
        yield f"Estimated L10 {what}: {cycles}{far}, {digits(life.hours, 2)} hours"
    if r.motor:
        yield f"Motor, for a cycle of {digits(r.motor.cycle_time, 3)} s"
        yield from (f"{label}: {value}" for label, value in job.motor_rows(r.motor).items())


def verification(r):
    sizes = []
    for name, part in r.exported.items():
        proved = {"Proved:": part.proved, "Not proved:": part.not_proved}
        yield " ".join([words(name).capitalize(), *(" ".join([key, *each]) for key, each in proved.items() if each)])
        if part.designed:
            sizes += [size_row(name, "design", part.designed)]
            sizes += [size_row("", kind.upper(), file.thread) for kind, file in part.files.items() if file.thread]
    yield table(sizes)
    gaps = [
        {"Written solids (mm)": f"roller - {mate} {label}", "measured": gap[f"measured{key}"], "design": expected}
        for mate, gap in r.exported_gaps.items()
        for label, key in (("least gap", ""), ("gap at the contact's ends", "_widest"), ("axial play", "_backlash"))
        if (expected := gap.get(f"expected{key}")) is not None
    ]
    yield table(gaps)
    for cut in r.simulations:
        yield (
            f"The {cut.part} machined by the {' and the '.join(cut.tools)} in steps of {r.step} deg, before any "
            f"relief: {cut.raw_deviation} mm off as cut, {cut.max_deviation} mm smoothed."
        )
    for name, band in r.bands.items():
        yield f"The band between {name} and roller {'contains' if band.passed else 'MISSES'} the analytic contact."
    moved = r.motion
    least = ((each.parts, each.gap if each.gap < moved.gap_limit else f"over {moved.gap_limit}") for each in moved.gaps)
    yield table([{f"Least gaps over {moved.poses} poses": " - ".join(parts), "mm": gap} for parts, gap in least])
    yield f"Facets may overlap by the chord tolerance, {moved.chord_tolerance} mm."
    yield f"Backlash: {moved.backlash} mm calculated, {moved.measured_backlash} mm on the meshes."
    yield "Not checked: assembly files, 3MF"
    yield f"{verdict(r)} This proves the shape only. Verdict on the job: {r.verdict.upper()}. {job.reasons(r)}"


def size_row(name, source, thread):
    return {
        "Thread (mm)": f"{name} {source}",
        "hand": thread.hand or "rings",
        "major": thread.major_diameter,
        "minor": thread.minor_diameter,
        "lead": thread.lead,
    }


def setting(r):
    thread = f"a {r.hand}-hand {r.part}" if r.hand else f"a {r.part} with ring grooves"
    yield f"Wheel of {r.wheel} mm, at least {r.width} mm wide, for {thread}."
    yield f"Centre distance {r.centre_distance} mm{' for the basic profile' * bool(r.infeed)}."
    yield f"The wheel's +z side faces the {r.part}'s upper end, which is end B on its drawing."
    if feed := r.infeed:
        further, distance, crest = ("{} to {} mm".format(*feed[key]) for key in INFEED_SPANS)
        yield f"For {feed.tolerance_class}, FEED IN {further} FURTHER, to a centre distance of {distance}."
        yield f"The wheel does not cut the crest. Make its diameter {crest}."
    if r.tilt_direction:
        yield f"Tilt {r.tilt} deg {r.tilt_direction.upper()} from parallel axes, seen from the wheel's centre towards"
    else:
        yield f"No tilt: the wheel's axis is parallel to the {r.part}'s."
    if r.hand:
        yield f"The lead angle at the pitch diameter is {r.lead_angle} deg."
    if quill := r.quill:
        yield (
            f"{'An assumed' if quill.assumed else 'The'} quill of {quill.diameter} mm "
            f"{'clears' if quill.clearance > 0 else 'HITS'} the bore by {abs(quill.clearance)} mm "
            f"over {about(quill.reach, 0.05)} mm, and allows {quill.largest_tilt} deg."
        )


def wheel(r):
    yield f"the wheel for the {r.part}"
    yield verdict(r)
    yield from setting(r)
    cut = {
        f"Left on the flanks, from the crest to diameter {r.working_diameter}": r.flank_left,
        "Left beyond that, at the root": r.root_left,
        "Cut too deep, anywhere": r.overcut,
    }
    yield table([{"The simulated cut": label, "mm": value} for label, value in cut.items()])
    if wear := r.wear:
        yield f"This profile serves down to a wheel of {wear.least_diameter} mm, {WEAR_LIMITS[wear.limited_by]}."
        if wear.dressed:
            yield table([{heading: each[key] for heading, key in DRESSED.items()} for each in wear.dressed])


INFEED_SPANS = "further", "centre_distance", "crest_diameter"
DRESSED = {
    "Dressed to, mm": "diameter",
    "Centre distance": "centre_distance",
    "True profile changes by": "profile_change",
    "Cut with the first profile": "max_deviation",
}


def sizing(r):
    asked, best = r.requirement, r.candidates[0]
    demands = {
        "screw": asked.screw,
        "force": f"{asked.force} N",
        "lead": f"lead {asked.lead} mm",
        "max_diameter": f"within {asked.max_diameter} mm",
        "stroke": f"stroke {asked.stroke} mm",
        "life": f"{whole(asked.life)} turns",
        "layout": asked.layout,
        "process": asked.process,
    }
    yield ", ".join(text for key, text in demands.items() if asked[key])
    yield table([candidate_row(rank, each) for rank, each in enumerate(r.candidates, 1)])
    yield f"The first takes {best.torque / 1000} N m at {best['keys']['load.axial_force']} N."
    yield f"Its screw is {whole(best.screw_length)} mm long."
    if best.flange_diameter:
        yield f"Its flange is {best.flange_diameter} mm across."
    if asked.process == "machined" and not asked.screw and not best.mountable:
        yield "That screw is too thin for a lock nut or a rod end, so what holds its plain ends is not rated."
    yield f"Holds. {job.reasons(best)}"
    if asked.safety_factor > 1:
        yield f"A safety factor of {asked.safety_factor} is already counted"


def candidate_row(rank, each):
    bearing = each["keys"].get("roller.bearing")
    support = f"in {bearing}" if bearing else "on pins" * (each.layout == "pair")
    return {
        "": rank,
        "layout": each.layout,
        "screw x pitch": f"{each.screw_diameter} x {each.pitch}",
        "rollers": f"{each.rollers} of {each.roller_diameter} {support}",
        "diameter": each.outer_diameter,
        "length": whole(each.length),
        "lead": each.lead,
        "carries, N": about(floor(each.allowable), 0),
        "set by": each.governing.removeprefix("tooth_"),
        "efficiency": each.efficiency,
    } | ({"life, turns": digits(each.life, 2)} if each.life else {})


def optimum(r):
    crowned, arc = r.best_crowned, r.best_arc
    reliefs = ", ".join(f"{name} {relief} mm" for name, relief in crowned.crowning.items() if relief) or "by nothing"
    names = {
        "conjugate": f"crowned conjugate ({reliefs})",
        "arc": f"best arc (radius {arc.arc_radius} mm, {arc.thread_angle} deg)",
    }
    flanks = {
        "your design": r.given,
        names["conjugate"]: crowned,
        names["arc"]: arc,
        "textbook arc, straight": r.arc,
        "conjugate, not crowned, straight": r.uncrowned,
    }
    yield table(
        [
            {
                "": name,
                "set by": words(each.governing),
                "allowable, N": whole(each.allowable),
                "efficiency": each.efficiency,
            }
            for name, each in flanks.items()
        ]
    )
    yield f"Gain over the textbook arc: {r.gain}"
    if r.profile == "conjugate":
        yield f"Gain over the best arc: {r.gain_over_best_arc}"
    if r.gain_over_given == 1 and r.optimized == r.given:
        yield "Chosen: your own design."
        return
    yield f"Chosen: the {names[r.profile]}, with {whole(r.optimized.allowable)} N allowable"
    radii = ", ".join(f"{name} {radius}" for name, radius in r.root_radii.items() if radius)
    yield (f"Barrel {r.barrel} mm" if r.barrel else "No barrel") + f"; root radii: {radii} mm" * bool(radii)
    yield f"Gain over your design: {r.gain_over_given}"
    if r.profile == "arc" and crowned.allowable > r.optimized.allowable:
        yield "The crowned flank carries little more"


def coupon(r):
    size = " x ".join(map(whole, r.plate_size))
    steps = ", ".join(map(str, r.clearances))
    yield f"{len(r.pieces)} pieces for {r.process.upper()}, {size} mm in all, with {steps} mm taken off"
    layers = f", in layers of {r.layer_height} mm or less" if r.layer_height else ""
    yield f"1. Print the plate as it lies, with no supports{layers}."
    if r.tried_on:
        trying = f"Screw each piece {'into' if r.tried_on == 'nut' else 'onto'} your {r.tried_on}"
    else:
        trying = "Hold each threaded piece by its tab, and screw the three-jawed gauge with the same mark onto it"
    yield f"2. {trying}, the largest number first."
    yield "3. A piece is free if"
    yield "The smallest number that is free is your clearance, in mm."
    *keys, last = r["keys"]
    rest = ["Try that gauge on the threaded piece with the next smaller number."] * (not r.tried_on)
    rest += [f"Set {', '.join(keys)}{' and ' * bool(keys)}{last} to that number.", "If all are free, or none"]
    yield from (f"{count}. {step}" for count, step in enumerate(rest, 4))


VARIED = {"roller.pitch_diameter": [11.5, 14.25], "roller.count": [3, 30]}
SHOWN = ["capacity.allowable", "kinematics.travel_per_turn", "parts.roller.tooth_thickness"]


def sweep(r):
    yield f"{r.designs} designs, of which {r.failed} fail a check or cannot be made."
    rows = [dict(zip(r.columns, row, strict=True)) for row in r.rows]
    rows = [row | {"passed": "yes" if row["passed"] else "no"} for row in rows]
    yield table([{key: "" if row[key] is None else row[key] for key in (*VARIED, "passed", *SHOWN)} for row in rows])


PAIR = Design(name="pair", screw={"thread": "Tr12x3LH", "length": 9}, roller={"pitch_diameter": 9, "length": 6})
HOUSED = PAIR.with_keys({"roller.count": 3, "roller.starts": 0, "roller.crowning": 0.02, "chord_tolerance": 0.05})
PRELOADED = {"roller.barrel": 0.006, "nut.preload": 700}
OVERLOADED = HOUSED.with_keys({"load.axial_force": 90_000})

CASES = {
    **{f"build {name}": (analysis, lambda name=name: built(name)[0]) for name in DESIGNS},
    "analyze": (analysis, lambda: profilegen.analyze(design("printed nut").with_keys({"roller.starts": 1}))),
    "analyze, preloaded": (analysis, lambda: profilegen.analyze(design("planetary").with_keys(PRELOADED))),
    "verify": (verification, lambda: profilegen.verify(OVERLOADED, step=3, tolerance=0.01)),
    "tool, a class": (wheel, lambda: profilegen.tool(design("printed nut"), part="screw", wheel=250)),
    "tool, rings": (wheel, lambda: profilegen.tool(design("printed nut"))),
    "tool, a nut": (wheel, lambda: profilegen.tool(design("cage"), part="nut")),
    "size, a nut": (sizing, lambda: profilegen.size(23, screw="Tr12x3")),
    "size, a machine": (sizing, lambda: profilegen.size(900, lead=5, max_diameter=60, life=2e6, layout="planetary")),
    "optimize": (optimum, lambda: profilegen.optimize(PAIR.with_keys({"screw.thread": "M12", "roller.length": 2}))),
    "coupon, a bought screw": (coupon, lambda: profilegen.coupon(design("printed nut"))),
    "coupon, all printed": (coupon, lambda: profilegen.coupon(PAIR.with_keys({"process": "sla"}))),
    "sweep": (sweep, lambda: profilegen.sweep(PAIR, VARIED, plot=SHOWN)),
}


@cache
def result_of(case):
    return CASES[case][1]()


def closing(result):
    r = json_of(result)
    yield from (f"{each.severity}: {each.message} {each.remedy}" for each in r.findings)
    if r.files:
        yield f"Wrote to {result.folder}: {', '.join(r.files)}"


def misprints(text, result, statements):
    return faults(text, [*statements(json_of(result)), *closing(result)])


def shuffled(result, seed):
    """The same result with other figures, verdicts and words, so that no two agree by chance and rare ones appear."""
    draw, plain = random.Random(seed), result.to_dict()
    choices = [job.SET_BY, WEAR_LIMITS, ("left", "right"), ("clockwise", "anticlockwise"), ("conjugate", "arc")]
    choices += [plain.get("parts", ()), ("holds", "fails", "unloaded")]

    def other(value, as_json):
        if is_dataclass(value):
            keys = [each.name for each in fields(value) if each.name in as_json and each.name != "findings"]
            return replace(value, **{key: other(getattr(value, key), as_json[key]) for key in keys})
        if isinstance(value, dict):
            return {key: other(each, as_json[key]) for key, each in value.items()}
        if isinstance(value, tuple):
            return tuple(map(other, value, as_json))
        if isinstance(value, bool):
            return draw.random() < 0.5
        if isinstance(as_json, float):
            return value * draw.uniform(0.7, 1.4) + copysign(draw.uniform(0.1, 0.9), value)
        return next((draw.choice(list(each)) for each in choices if isinstance(value, str) and value in each), value)

    return other(result, plain)


@pytest.mark.parametrize("case", CASES)
def test_a_summary_says_what_the_json_holds(case):
    for result in (result_of(case), *(shuffled(result_of(case), seed) for seed in range(8))):
        assert misprints(str(result), result, CASES[case][0]) == [], str(result)


def analysis_line(r):
    slip = " if nothing slips" if r.kinematics and r.kinematics.depends_on_slip else ""
    travel = [f"{r.kinematics.travel_per_turn} mm per turn{slip}"] if r.kinematics else []
    allowable = [f"allowable {whole(r.capacity.allowable)} N"] if r.capacity else []
    judged = {"holds": ["does its job"], "fails": ["FAILS its job"], "unloaded": []}[r.verdict]
    return "; ".join([*judged, ", ".join(r.parts), *travel, *allowable])


HEADLINES = {
    analysis: analysis_line,
    verification: lambda r: f"deviation {r.max_deviation} mm",
    wheel: lambda r: f"tilt {r.tilt} deg, deviation {r.max_deviation} mm",
    sizing: lambda r: f"{r.candidates[0]['keys'].name}, {r.candidates[0].outer_diameter} mm across",
    optimum: lambda r: f"gain {r.gain_over_given}",
    coupon: lambda r: f"{r.clearances[0]} to {r.clearances[-1]} mm",
    sweep: lambda r: f"{r.designs} designs, of which {r.failed} fail a check or cannot be made",
}


@pytest.mark.parametrize("case", CASES)
def test_a_results_one_line_says_what_the_json_holds(case):
    for result in (shuffled(result_of(case), seed) for seed in range(2)):
        r, after_title = json_of(result), repr(result).rpartition(": ")[2]
        stated = ["passed" if r.passed else "FAILED", f"; {HEADLINES[CASES[case][0]](r)}>"]
        assert faults(after_title, stated) == [], repr(result)


def test_the_command_line_prints_that_summary_and_that_json(run, write):
    file = write(built("printed nut")[1]["design.toml"].decode())
    result = profilegen.analyze(profilegen.load_design(file))
    assert json.loads(run("analyze", file, "--json").stdout) == result.to_dict()
    assert misprints(run("analyze", file).stdout, result, analysis) == []


def test_the_designs_reach_every_verdict_and_every_kind_of_travel():
    found = [json_of(built(name)[0]) for name in DESIGNS]
    assert {each.verdict for each in found} == {"holds", "fails", "unloaded"}
    assert all(any(word in job.true_travel(each) for each in found) for word in ("runs away", "sinks"))
    assert any(each.capacity and each.capacity.bedding_play for each in found)
    assert any(each.life and all(each.life.mean_loads or [0]) for each in found)


def test_verify_passes_a_shape_that_fails_its_job_and_gives_the_margins_of_analyze():
    verified, analyzed = result_of("verify"), profilegen.analyze(OVERLOADED)
    assert (verified.passed, verified.verdict) == (True, "fails")
    assert verified.to_dict()["margins"] == analyzed.to_dict()["margins"]


@pytest.mark.parametrize("command", [["analyze"], ["build", "--formats", "csv"]], ids=lambda words: words[0])
@pytest.mark.parametrize(("force", "judged", "status"), [(None, "unloaded", 0), (90, "holds", 0), (9e5, "fails", 1)])
def test_strict_gives_the_verdict_as_the_exit_status(run, tmp_path, command, force, judged, status):
    file = tmp_path / "screw.toml"
    Design(screw={"thread": "Tr12x3", "length": 9}, load={"axial_force": force}).save(file)
    lenient, strict = (run(*command, file, "--json", *flags) for flags in ([], ["--strict"]))
    assert (lenient.exit_code, strict.exit_code) == (0, status)
    assert json.loads(strict.stdout)["verdict"] == judged
    assert strict.stdout == lenient.stdout


def test_a_failed_build_says_that_it_wrote_no_parts(tmp_path):
    result = profilegen.build(design("failed"), tmp_path, formats="csv")
    stated = [*analysis(json_of(result)), *closing(result), "The design fails a check, so no parts were written."]
    assert faults(str(result), stated) == []


def test_the_wheels_sketch_names_the_thread_and_gives_the_setting(tmp_path):
    nut = Design(name="sketched", nut={"thread": "Tr40x14(P7)LH", "length": 21})
    r = json_of(profilegen.tool(nut, tmp_path, formats="dxf", wheel=23))
    part = profilegen.analyze(nut).parts["nut"]
    sizes = f"pitch {part.pitch} mm, lead {part.lead} mm, pitch diameter {part.pitch_diameter} mm"
    notes = ezdxf.readfile(tmp_path / "nut_wheel.dxf").modelspace().query("TEXT MTEXT")
    stated = [f"Design: sketched Thread of the nut: Tr40x14(P7)LH; {sizes}.", *setting(r)]
    assert faults(" ".join(each.plain_text() for each in notes), stated) == []
