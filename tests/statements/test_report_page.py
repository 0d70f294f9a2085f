"""What report.html says is what report.json holds. A table's cell is read as "label, column: value;"."""

import re

import lxml.html
import pytest

import profilegen
from tests.statements import job
from tests.statements.designs import DESIGNS, built
from tests.statements.matching import faults, json_of, words

# Each of these is a table of the page: its rows' labels, and their keys in the JSON of a column.
CONTACT = {
    "Kind": "kind",
    "Axial gap per flank, mm": "axial_gap",
    "Least play in tolerance, mm": "play.0",
    "Most play in tolerance, mm": "play.1",
    "Line length, mm": "line.length",
    "Straight within, mm": "line.straightness",
    "Point: roller radius, mm": "point.roller_radius",
    "Point: angle on the roller, °": "point.roller_angle",
}
TOLERANCES = {
    "Flank angle, ± °": "flank_angle",
    "Pitch, ± mm": "pitch",
    "Pitch diameter, ± mm": "diameter",
    "Form of the flank, ± mm": "form",
}
WORST_TURN = {
    "Axial force, N": "load.axial_force",
    "Angle between the flanks, °": "load.tilt",
    "Pressure, MPa": "load.rated_pressure",
    "As checked by the pressure map, MPa": "load.pressure_map.rated_pressure",
    "Allowable pressure, MPa": "load.allowable_pressure",
}
SPEEDS = {"rpm": "rpm", "mm/s at the pitch circle": "surface"}
KINEMATICS = {
    "Travel, mm": "travel_per_turn",
    "Action of the roller's lead": "action",
    "Turns of the carrier": "carrier_ratio",
    "Turns of a roller": "roller_ratio",
    "Roller migration, mm": "roller_migration",
}


def own_names(keys):
    return {words(key).capitalize(): key for key in keys.split()}


DIMENSIONS = own_names(
    "profile pitch starts lead lead_angle major_diameter pitch_diameter minor_diameter tooth_thickness "
    "crest_width root_width overall_length chamfer bore outer_diameter journal_diameter "
    "seat_diameter crowning barrel clearance process"
) | {
    "Root radius as given": "root_radius",
    "Crest radius as given": "crest_radius",
    "Upper flank angle": "flank_angles.0",
    "Lower flank angle": "flank_angles.1",
    "Thread length": "length",
    "Cone at the lower end": "lower_cone",
    "Gauge ball": "gauging.ball_diameter",
    "Size over or between balls": "gauging.measurement",
    "Material": "material.name",
}
ENDS = own_names("diameter length") | {
    "Across the flat": "flat",
    "Keyway's width": "keyway",
    "Across the hexagon": "hex",
    "Depth of that": "drive_depth",
    "Length of that": "drive_length",
    "Drive end's diameter": "drive_diameter",
    "Shoulder's diameter": "shoulder_diameter",
    "Collar's length": "collar",
    "Support": "support",
    "Thread": "thread",
    "Lock nut": "lock_nut",
    "Circlip": "circlip",
    "Key": "key",
}
HOLES = own_names("bolt_circle holes hole_diameter")
FLANGE = own_names("diameter thickness") | HOLES
GEARS = own_names("teeth profile_shift pitch_diameter tip_diameter root_diameter")
HARDWARE = own_names("quantity outer_diameter inner_diameter thickness height")


def text_of(html):
    body = lxml.html.fromstring(re.sub(r"(?s)<script.*</script>", "", html.decode())).body
    for table in body.findall(".//table"):
        columns = [f", {each.text_content()}" for each in table.findall("thead/tr/th")[1:]] or [""]
        lines = [
            f"{row[0].text_content()}{column}: {cell.text_content()};"
            for row in table.findall("tbody/tr")
            for column, cell in zip(columns, row[1:], strict=True)
        ]
        table.clear()
        table.text = "\n".join(lines)
    return " ".join(body.itertext())


def at(figures, dotted):
    for key in dotted.split("."):
        figures = None if figures is None else figures[int(key)] if key.isdigit() else figures.get(key)
    return figures


def cell(label, value):
    return f"{label}: {'–' if value is None else value};"


def table(rows, columns):
    """A row that is empty throughout is not shown."""
    for label, key in rows.items():
        values = {name: at(figures, key) for name, figures in columns.items()}
        if any(each is not None for each in values.values()):
            yield from (cell(f"{label}, {words(name)}", value) for name, value in values.items())


def column(rows, figures):
    return (cell(label, at(figures, key)) for label, key in rows.items())


def page(r):
    errors, warnings = (sum(each.severity == kind for each in r.findings) for kind in ("error", "warning"))
    if r.passed:
        yield f"{r.name} {r.verdict.capitalize()}. {job.reasons(r)}"
        yield "Its parts can be made and put together" + (
            f", with {counted(warnings, 'warning')}." if warnings else "."
        )
    else:
        yield f"{r.name} The design fails {counted(errors, 'check')}. Do not make these parts."
    yield from (f"{each.severity}. {each.message} {each.remedy}" for each in r.findings)
    yield from ("3D view", "The 3D view needs", f"Made by profilegen {profilegen.__version__}.", *r.printing)
    treated = {name: each for name, each in r.heat_treatment.items() if each.notes}
    yield from ["Heat treatment"] if treated else ()
    for name, each in treated.items():
        yield f"{name.replace('_', ' ').capitalize()}, {each.grade}: {' '.join(each.notes)}"
    yield from dimensions(r)
    yield from margins(r) if any(job.margin_rows(r)) else ()
    if true := job.true_travel(r):
        yield true
    if r.kinematics:
        slip = ", if nothing slips" * bool(true or r.kinematics.depends_on_slip)
        yield f"Travel per turn{slip} {r.kinematics.travel_per_turn} mm"
        yield from table(CONTACT, r.contacts)
        yield from kinematics(r.kinematics, r.assembly, r.gears)
        yield from capacity(r) if r.capacity else ["No load is rated"]
        yield from assembly(r.assembly) if r.assembly.steps else ()


def counted(count, thing):
    return f"{count} {thing}{'s' * (count > 1)}"


def margins(r):
    for row in job.margin_rows(r):
        title = row.pop("Margins").capitalize()
        yield " ".join(cell(f"{title}, {heading}", value) for heading, value in row.items())
    yield job.unrated(r)


def dimensions(r):
    yield "In mm and degrees"
    yield from table(DIMENSIONS, r.parts)
    yield from (cell(f"Hand, {name}", part.hand if part.starts else None) for name, part in r.parts.items())
    ends = {"screw, lower": "parts.screw.ends.0", "screw, upper": "parts.screw.ends.1"}
    ends["drive shaft"] = "assembly.drive_shaft"
    yield from table(ENDS, {name: at(r, key) for name, key in ends.items() if at(r, key)})
    if flange := at(r, "parts.nut.flange"):
        yield from ("The nut's flange", *column(FLANGE, flange))
    elif holes := at(r, "assembly.mounting"):
        yield from column(HOLES, holes)
    if gears := r.gears:
        yield f"Gears: module {gears.module}, {gears.pressure_angle}°, {gears.width} wide, backlash {gears.backlash}"
        yield from table(GEARS, {name: gears[name] for name in ("roller", "ring_gear", "sun_gear") if name in gears})
    yield from table(HARDWARE, r.hardware or {})


def kinematics(moves, rollers, gears):
    yield f"Stroke {moves.stroke} mm"
    yield f"Backlash {moves.backlash} mm"
    yield f"Per turn of the {moves.driver}."
    if moves.depends_on_slip:
        yield "these figures hold only while nothing slips"
    yield from column(KINEMATICS, moves)
    yield cell("Thread in mesh with all play taken up, mm", rollers.engagement)
    yield cell("Rollers, and the most that fit", f"{rollers.roller_count} of {rollers.largest_count}")
    if gears:
        ratios = f"{gears.contact_ratio}; {gears.least_contact_ratio}"
        yield cell("Gears' contact ratio, and with all play taken up", ratios)


def capacity(r):
    rated = r.capacity
    yield f"Allowable load {rated.allowable} N"
    turns = f"{r.assembly.roller_count} × {rated.loaded_turns} turns"
    yield f"The allowable load is {rated.allowable} N, on {turns}, with no safety factor."
    yield f"It is set by {job.SET_BY[rated.governing].format(words(rated.part))}."
    if rated.bedding_play:
        yield f"The threads bed in under load, which adds up to {rated.bedding_play} mm of play."
    for name, part in r.parts.items():
        yield f"The {name} is of {'hardened ' * part.material.hardened}{part.material.name}."
    yield rated.remedy
    for mode, force in rated.modes.items():
        if force or mode not in ("buckling", "carrier"):
            times = force / rated.allowable if force else "not rated"
            yield cell(f"{job.STRENGTHS[mode].capitalize()}: the limit is reached at, times the allowable load", times)
    yield from table(TOLERANCES, rated.tolerances)
    yield from table(SPEEDS, r.kinematics.speeds or {})
    yield from running(r, r.load) if r.load else ()
    yield from barrel(r.barrel) if r.barrel else ()
    yield from preload(r.preload) if r.preload else ()
    if r.motor:
        yield f"Motor, for a cycle of {r.motor.cycle_time} s"
        yield from (cell(*row) for row in job.motor_rows(r.motor).items())
    yield from life(r.life) if r.life else ()
    yield from (f"{words(topic).capitalize()}: {text}" for topic, text in r.assumptions.items())


def running(r, load):
    yield f"Running at {load.axial_force} N"
    yield f"The most loaded turn at {load.axial_force} N"
    yield from table(WORST_TURN, r.contacts)
    yield cell(f"Most loaded turn over the mean ({load.arrangement})", load.sharing_factor)
    yield cell("The same within the tolerances", load.sharing_factor * load.tolerance_factor)
    yield cell("Axial stiffness, N/mm", load.stiffness)
    if not job.runs_away(r):
        yield f"Efficiency at {load.axial_force} N {load.efficiency}"
        yield cell("Drive torque, N·mm", load.torque)
        yield cell(f"Efficiency at friction {load.friction}", load.efficiency)
        yield cell("Efficiency, driven by the load", "self-locking" if load.self_locking else load.back_efficiency)
    if load.power_lost is not None:
        yield from (cell("Drive power, W", load.power), cell("Lost as heat, W", load.power_lost))
    if r.kinematics.friction_needed:
        yield cell("Friction needed to hold the load", r.kinematics.friction_needed)
    if shaft := r.shaft:
        yield cell(f"Critical speed, rpm ({shaft.mounting}, {shaft.span} mm)", shaft.critical_speed)


def barrel(found):
    yield cell("Allowable load, times that of the straight roller", found.gain)
    yield cell(f"Share of its stiffness at {found.force} N", found.stiffness_share)
    yield cell(f"Share of its stiffness at {found.light_force} N", found.light_stiffness_share)
    yield cell("Play added at that light load, mm", found.play)


def preload(found):
    yield cell("Preload, N", found.force)
    yield cell("Oversize of the rollers, mm", found.oversize)
    yield cell("With parts that are not matched, N", f"{found.spread[0]} to {found.spread[1]}")
    grades = found.grades
    yield cell("Grades that keep it within 20 %, mm", f"{grades.count}, from {grades.first} to {grades.last}")
    yield cell("Idle torque, N·mm", found.idle_torque)
    yield cell("Load at which it lifts off, N", found.lift_off)
    yield cell("C, as a share of a whole nut's with no preload", found.dynamic_rating_share)
    yield cell("Life, likewise", found.life_share)


def life(rated):
    if rated.mean_loads:
        yield f"Life, as an estimate {job.life_load(rated)}"
    yield cell("Dynamic rating C, N", rated.dynamic_rating)
    yield cell("Static rating C₀, N", rated.static_rating)
    if rated.revolutions:
        yield cell("L10 life, million turns", rated.revolutions / 1e6)
        yield cell("L10 life, km", rated.distance / 1e6)
    if rated.bearing_revolutions:
        yield cell("That of the rollers' bearings alone, million turns", rated.bearing_revolutions / 1e6)
    if rated.cycles:
        yield cell("L10 life, cycles", rated.cycles)
    if rated.hours:
        yield cell("L10 life, hours", rated.hours)


def assembly(machine):
    for line in machine.bill_of_materials:
        yield from (cell(f"{line.description}, {key}", line[key]) for key in ("quantity", "source"))
    yield " ".join(machine.steps)
    for each in machine.instances:
        if each.part == "roller":
            places = {"position, °": each.bearing, "phase, °": each.phase, "height, mm": each.position[2]}
            yield from (cell(f"{words(each.name).capitalize()}, {label}", value) for label, value in places.items())


@pytest.mark.parametrize("name", DESIGNS)
def test_the_page_says_what_the_json_holds(name):
    result, files = built(name)
    assert faults(text_of(files["report.html"]), page(json_of(result))) == []


@pytest.mark.parametrize(
    ("name", "tone"),
    [
        ("planetary", ""),
        ("printed nut", "warned"),
        ("sinking", "failed"),
        ("failed", "failed"),
        ("buttress", "unloaded"),
    ],
)
def test_the_verdict_and_the_margins_under_one_have_their_colours(name, tone):
    result, files = built(name)
    body = lxml.html.fromstring(files["report.html"]).body
    assert body.get_element_by_id("verdict").get("class") == f"verdict {tone}".strip()
    short = [job.MARGINS[check][0].capitalize() for check, each in result.margins.items() if each.ratio < 1]
    assert [row[0].text for row in body.find_class("short")] == short


def test_only_a_whole_machine_gets_a_datasheet():
    assert ["datasheet.pdf" in built(name)[1] for name in ("lift", "buttress", "failed")] == [True, False, False]
