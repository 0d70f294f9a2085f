"""The check that a part's description has the sizes that the design's keys give.

Its files are held to that description.
"""

from collections.abc import Iterator
from math import atan2

import numpy as np

from profilegen.checks.verify.asked import asked_clearance
from profilegen.checks.verify.exported import OUR_FAULT
from profilegen.checks.verify.nominal_section import along_curve
from profilegen.checks.verify.section import ThreadAxis, least
from profilegen.geometry.designation import readings
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.finding import Finding, finding
from profilegen.model.model import Model
from profilegen.model.parts.features import BoltCircle, Flange, Step
from profilegen.model.parts.part import Threaded
from profilegen.model.split import HALVES
from profilegen.model.threads.specified import thread_from_points
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.feature_tables import FlangeTable, ScrewEnd
from profilegen.spec.point_table import read_profile
from profilegen.spec.schema import Nut, Roller, Screw
from profilegen.spec.table import number_or_zero

_MOST_ROWS = 200

Size = tuple[str, float | None, float]
"""A key, its value if it is given, and what the part has."""


def key_findings(model: Model, name: str) -> Iterator[Finding]:
    part = model.parts[name]
    sizes = [size for body in part.threaded for size in _sizes(model, body, name)]
    if name == "spacer" and model.design.nut:
        sizes.append(("nut.spacer", model.design.nut.spacer, part.overall_length))
    for key, stated, described in sizes:
        if stated is not None and abs(stated - described) > ROUNDING:
            message = f"{key} asks for {stated:g}, but the part is drawn with {described:g}."
            yield finding("wrong_size", message, OUR_FAULT, key, name)
    for body in part.threaded:
        yield from _point_findings(model.zones[body.zone], name)
    if name in HALVES and (step := _step_in_helix(model)) > ROUNDING:
        message = f"Dowelled together over a nominal spacer, the halves' threads miss one helix by {step:.4f} mm."
        yield finding("wrong_size", message, OUR_FAULT, "nut.split", name)


def _point_findings(zone: ThreadZone, part: str) -> Iterator[Finding]:
    if zone.table.points:
        miss, allowed = _off_the_table(zone)
        if miss > allowed:
            message = f"The {zone.name}'s profile passes {miss:.4f} mm from a point of {zone.table.points.name}."
            advice = "Give more points there, most of all at crest and root."
            yield finding("off_the_points", message, advice, zone.key("points"), part)


def _step_in_helix(model: Model) -> float:
    """The axial mismatch of the threads in a split nut's halves, with dowel holes aligned and a nominal spacer."""
    assert model.split is not None
    lower, upper = (model.parts[name] for name in HALVES)
    below, above = (
        np.array([atan2(*cut.centre[::-1]) for cut in half.cuts if cut.name == "dowel hole"]) for half in (lower, upper)
    )
    thread, lift = lower.threaded[0].thread, lower.extent[1] + model.split.nominal - upper.extent[0]
    steps = lift - thread.rise * (below - above)
    return float(np.abs((steps + thread.pitch / 2) % thread.pitch - thread.pitch / 2).max())


def _sizes(model: Model, body: Threaded, part: str) -> Iterator[Size]:
    zone, length = model.zones[body.zone], body.length
    if model.split and part in HALVES:
        length = model.split.nominal + sum(model.parts[half].threaded[0].length for half in HALVES)
    table = zone.table
    yield zone.key("length"), table.length, length
    # The blank's outline ends where the upper chamfer meets its face.
    yield (
        zone.key("chamfer"),
        table.chamfer,
        max(body.thread.sense * (body.thread.crest_radius - body.barrel - body.blank()[-1, 0]), 0),
    )
    if isinstance(table, Nut):
        yield "nut.outer_diameter", table.outer_diameter, 2 * body.back_radius
        is_lowest = part != HALVES[1] and body is model.parts[part].threaded[0]
        yield from _flange_sizes(table.flange, body.flange) if table.flange and is_lowest else ()
        if table.grease_hole and (hole := model.body(zone.name).grease_hole):
            yield "nut.grease_hole.diameter", table.grease_hole.diameter, 2 * hole.radius
            yield "nut.grease_hole.position", table.grease_hole.position, hole.z
    if isinstance(table, Screw):
        yield "screw.bore", table.bore, 2 * body.back_radius
        for index, (end, steps) in enumerate(zip(table.ends or (), (body.lower, body.upper), strict=False)):
            yield from _end_sizes(end, f"screw.ends.{index}", steps)
    if isinstance(table, Roller):
        yield "roller.barrel", number_or_zero(table.barrel), body.barrel
        yield "roller.bore", None if table.pin else table.bore, 2 * body.back_radius
        # Only in a pair do journals keep their size, for a bought bush.
        journal, taken_off = model.parts[part].step("journal"), asked_clearance(zone) * bool(model.held)
        yield "roller.journal_diameter", table.journal_diameter, 2 * (journal.radius + taken_off) if journal else 0.0
        yield "roller.journal_length", table.journal_length, journal.length if journal else 0.0
    if body.gears and model.design.gears:
        yield "gears.width", model.design.gears.width, body.gears.width


def _end_sizes(end: ScrewEnd, key: str, steps: tuple[Step, ...]) -> Iterator[Size]:
    def length(*names: str) -> float:
        return sum(step.length for step in steps if step.name in names)

    def diameter(*names: str) -> float:
        return 2 * max((step.radius for step in steps if step.name in names), default=0.0)

    # A rod end that is all thread has its diameter only in the collar, if it needs one.
    turned = diameter("bearing seat", "rod", "end") or diameter("collar")
    if turned or not end.thread:
        yield f"{key}.diameter", end.diameter, turned
    yield (
        f"{key}.length",
        end.length,
        length("bearing seat", "circlip groove", "land", "rod", "undercut", "thread", "end"),
    )
    yield f"{key}.seat_length", end.seat_length, length("bearing seat")
    yield f"{key}.thread_length", end.thread_length, length("undercut", "thread")
    yield f"{key}.drive_diameter", end.drive_diameter, diameter("end")
    if end.thread:
        yield f"{key}.thread", readings(end.thread)[0].diameter, diameter("thread")


def _flange_sizes(table: FlangeTable, flange: Flange | None) -> Iterator[Size]:
    flange = flange or Flange(0.0, 0.0, BoltCircle(0.0, 0, 0.0))
    yield "nut.flange.diameter", table.diameter, 2 * flange.radius
    yield "nut.flange.thickness", table.thickness, flange.thickness
    yield "nut.flange.holes", table.holes, flange.bolts.holes
    yield "nut.flange.bolt_circle", table.bolt_circle, 2 * flange.bolts.radius
    yield "nut.flange.hole_diameter", table.hole_diameter, 2 * flange.bolts.hole_radius


def _off_the_table(zone: ThreadZone) -> tuple[float, float]:
    """The greatest distance from a thread's fitted profile to its table's points, and the most allowed.

    The table may start anywhere.
    """
    assert zone.table.points is not None
    table, plain = read_profile(zone.table.points), zone.plain
    curve = along_curve(
        ThreadAxis(plain.pitch, 0, plain.pitch_diameter / 2, plain.sense),
        thread_from_points(zone.table, 0, None, None),
    )
    rows = table.points[:: len(table.points) // _MOST_ROWS + 1]

    def misses(shifts: Array) -> Array:
        r, z = np.broadcast_arrays(rows[:, 0], rows[:, 1] + plain.pitch * shifts.reshape(-1, 1))
        off = curve.beyond(np.column_stack([r.ravel(), np.zeros(r.size), z.ravel()]))
        return np.asarray(np.abs(off).reshape(*shifts.shape, -1).max(axis=-1))

    return float(least(misses, 1)[0]), 2 * (table.resolution + ROUNDING)
