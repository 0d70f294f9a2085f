"""What a machine's datasheet says: its sizes, its ratings, and its job, as rows of a label and a value."""

from collections.abc import Iterator

from profilegen.geometry.numerics import rounded_down
from profilegen.model.model import Model
from profilegen.ratings.duty import greatest_force, load_of, working_speed
from profilegen.ratings.shafts import MOST_ACCELERATION, SAFE_SPEED
from profilegen.report.motor import amount, motor_rows
from profilegen.report.rating import governed_by, life_load, rough, true_travel
from profilegen.studies.analysis import DesignFigures

Row = tuple[str, str]


def size_rows(model: Model, figures: DesignFigures) -> Iterator[Row]:
    """The datasheet's rows for the threads, the travel, the materials, the mass and the inertia."""
    motion, machine = figures.kinematics, figures.assembly
    assert motion is not None
    assert machine is not None
    slip = ", if nothing slips" if motion.depends_on_slip else ""
    yield f"Travel per turn of the {motion.driver}", f"{abs(motion.travel_per_turn):.5g} mm{slip}"
    if motion.stroke is not None:
        yield "Stroke", f"{motion.stroke:.5g} mm"
    for name, part in figures.parts.items():
        starts = (
            f"{part.starts} × {part.pitch:.4g} {part.hand[0].upper()}H" if part.starts else f"{part.pitch:.4g} rings"
        )
        yield f"{name.replace('_', ' ').capitalize()}, Ø and starts × pitch", f"{part.pitch_diameter:.5g}, {starts}"
    yield "Rollers", f"{machine.roller_count}"
    if figures.preload:
        yield "Preload", _force(figures.preload.force)
    elif motion.backlash is not None:
        yield "Axial play as drawn", f"{motion.backlash:z.3f} mm"
    if holes := machine.mounting:
        yield "Mounting holes", f"{holes.holes} × Ø{holes.hole_diameter:g} on Ø{holes.bolt_circle:.5g}"
    yield from _drive_rows(model)
    yield "Threads of", ", ".join(dict.fromkeys(part.material.name for part in figures.parts.values()))
    yield "Mass", f"{amount(figures.mass)} kg"
    yield "Inertia of the turning parts", f"{amount(figures.inertia)} kg mm²"


def _drive_rows(model: Model) -> Iterator[Row]:
    """The rows for each flat, keyway or hexagon by which a shaft is turned, which the section does not show."""
    screw = model.first_body("screw")
    ends = zip(("Screw's end A", "Screw's end B"), screw.stubs, strict=True) if screw else ()
    for label, stub in (*ends, ("Drive shaft", model.assembly.drive_shaft)):
        if stub and (drive := stub.drive):
            size = {"flat": "flat, {:g} across", "keyway": "keyway, {:g} wide", "hex": "hexagon, {:g} across flats"}
            yield label, f"{size[drive.kind].format(round(drive.size, 2))}, {round(drive.length, 2):g} long"


def rating_rows(figures: DesignFigures) -> Iterator[Row]:
    """The datasheet's rows for the load ratings and the limits of speed."""
    if capacity := figures.capacity:
        yield f"Allowable load, set by {governed_by(capacity)}", _force(capacity.allowable)
        threads = min(filter(None, (capacity.modes["contact"], capacity.modes["tooth_root"])))
        yield from [("That of the threads alone", _force(threads))] if threads > capacity.allowable else ()
    if life := figures.life:
        yield "Dynamic rating C", _force(life.dynamic_rating)
        yield "Static rating C₀", _force(life.static_rating)
    if shaft := figures.shaft:
        yield f"Buckling, {shaft.mounting} over {shaft.span:.4g} mm", _force(shaft.buckling_load)
        if shaft.critical_speed:
            yield f"{SAFE_SPEED:.0%} of the critical speed", f"{_limit(SAFE_SPEED * shaft.critical_speed)} rpm"
        if shaft.speed_limit:
            yield "Speed limit of the rollers", f"{_limit(shaft.speed_limit)} rpm"
    yield "Acceleration limit", f"{MOST_ACCELERATION:,} rad/s²"
    if load := figures.load:
        at = f"at {amount(load.axial_force)} N"
        yield f"Stiffness {at}", f"{amount(load.stiffness / 1000)} N/µm"
        if figures.kinematics and figures.kinematics.travel_raising is not None:
            back = "self-locking" if load.self_locking else f"{load.back_efficiency:.2f}"
            yield f"Efficiency {at}; backwards", f"{load.efficiency:.2f}; {back}"
            yield f"Drive torque {at}", f"{amount(load.torque / 1000)} N m"
    if figures.preload:
        yield "Idle torque", f"{amount(figures.preload.idle_torque / 1000)} N m"


def job_rows(model: Model, figures: DesignFigures) -> Iterator[Row]:
    """The datasheet's rows for the load and the move as they were given, and for the life and the motor that follow."""
    design, load = model.design, load_of(model.design)
    if move := design.motion:
        yield "Move, each way", f"{move.distance:g} mm in {move.time:g} s"
        yield "Dwell at each end", f"{move.dwell:g} s"
        yield f"Mass, {'lifted' if move.vertical else 'moved level'}", f"{move.mass:,.12g} kg"
        yield from [("Working force", f"{load.axial_force:,.12g} N")] if load.axial_force else ()
        yield from [("Cycles", f"{move.cycles:,.0f}")] if move.cycles else ()
    if force := greatest_force(design)[0]:
        yield "Greatest force", f"{amount(force)} N"
        yield "Safety factor", f"{load.safety_factor:g}"
    if not move and (speed := working_speed(model)):
        yield "Speed", f"{amount(speed)} rpm"
    if (life := figures.life) and life.revolutions:
        lasts = f"{rough(life.cycles)} cycles" if life.cycles else f"{rough(life.revolutions / 1e6)} million turns"
        yield f"L10 life {life_load(life)}", lasts
        yield from [("That is", f"{rough(life.hours)} hours")] if life.hours else ()
    if figures.load and figures.load.power_lost is not None:
        yield "Heat at full force and speed", f"{amount(figures.load.power_lost)} W"


def motor_table(figures: DesignFigures) -> list[Row]:
    return motor_rows(figures.motor) if figures.motor else []


def remarks(figures: DesignFigures) -> Iterator[str]:
    """The warnings, and what the figures assume and leave out, as paragraphs."""
    yield from (f"{each.severity.capitalize()}: {each.message}" for each in figures.findings if each.severity != "info")
    if true := true_travel(figures):
        yield f"True travel {true}. It depends on friction, so measure the position with a sensor."
    friction = f" The friction is taken as {figures.kinematics.friction:g}." if figures.kinematics else ""
    yield f"All figures are calculated, and none is measured.{friction}"
    shown = ["allowable", *["stiffness"] * bool(figures.load), "life", "motor"]
    yield from (
        f"{topic.capitalize()}: {figures.assumptions[topic]}" for topic in shown if topic in figures.assumptions
    )
    yield f"No margin covers {'; '.join(figures.unrated)}."


def _force(newtons: float) -> str:
    return f"{_limit(newtons / 1000)} kN" if newtons >= 10_000 else f"{_limit(newtons)} N"


def _limit(value: float) -> str:
    """A limit as text with three digits, rounded down so that it is never overstated."""
    return f"{rounded_down(value, 3):,.12g}"
