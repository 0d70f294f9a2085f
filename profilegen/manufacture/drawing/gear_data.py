"""The data by which a shop cuts and inspects a timing gear, as rows of text."""

from collections.abc import Iterator
from math import ceil, floor, pi

from profilegen.geometry.gear_gauging import pin_centre
from profilegen.geometry.iso_fits import standard_tolerance
from profilegen.geometry.outline import polar, rotation
from profilegen.manufacture.drawing.drawn_part import DrawnPart, Toothing
from profilegen.manufacture.drawing.frame import Entry
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.measures import Distance, Face, Figure, OverBall, Statement, Teeth, face
from profilegen.model.figures.gears import gearing
from profilegen.model.gear_cutting import Cutting, ToothSize
from profilegen.model.heat_treatment import heat_treatment
from profilegen.model.parts.gear_relief import spare_thickness

_TOOLS = {
    "shaping": "cutter with addendum 1.25 × module, tip radius 0.2 × module",
    "hobbing": "hob with addendum 1.25 × module, tip radius 0.2 × module",
    "wire erosion": "to the outline in the STEP file",
    "sinker erosion": "electrode to the outline in the STEP file",
}

_FINEST_GRADED = 0.5
"""The least module that ISO 1328 covers."""


def gear_entries(drawn: DrawnPart) -> Iterator[Entry]:
    """The rows of gear data in the drawing's table of a geared roller, a ring gear or a sun gear.

    Any other part has none.
    """
    if (teeth := drawn.toothing) is None or (gears := gearing(drawn.model)) is None:
        return
    fixed = gears.ring_gear or gears.sun_gear
    assert fixed is not None
    gear, mate = (gears.roller, fixed) if drawn.part.threaded else (fixed, gears.roller)
    kind, heights = "internal" if teeth.gear.internal else "external", teeth.heights[-1]
    count = Figure(str(gear.teeth), Teeth(heights, 0.7 * teeth.gear.root_radius + 0.3 * teeth.tip_radius))
    root = _limits(gear.cutting.root_limits, 2) if gear.cutting else f"{gear.root_diameter:.3f}"
    tips = [each for each in drawn.turned.cylinders if each.name == "tips"]
    yield "Teeth, module", Statement(count, f", {gears.module:.5g}; {kind} spur, involute")
    yield "Pressure angle", f"{gears.pressure_angle:g}°"
    yield "Profile shift", f"{round(gear.profile_shift, 4) + 0.0:+.4f} with the backlash; + thickens the tooth"
    yield "Reference, base Ø", f"{gear.reference_diameter:.3f}, {gear.base_diameter:.3f}"
    is_threaded_later = bool(drawn.part.threaded) and drawn.finishing.machined
    yield "Tips", Statement(drawn.diameter(*tips, limits=True), ", before threading" * is_threaded_later)
    yield "Root Ø", Statement(Figure(root, teeth.envelope(heights, of_tips=False)))
    if gear.cutting:
        yield from _cutting_entries(teeth, gear.cutting, "the centres" if drawn.part.threaded else "D")
        yield from _hardening_entries(drawn, gear.cutting)
    yield "Mate", f"{mate.teeth} teeth, at {gears.centre_distance:.3f}; least backlash {gears.backlash:.3f}"
    for body in drawn.part.threaded:
        if body.gears and body.gears.relief:
            relief = _relief(drawn, body.gears.relief)
            lower = ". More than the least may lower the tips" * drawn.finishing.machined
            yield "Thread on the teeth", f"each flank relieved by {relief}, along the axis{lower}"
        if body.bevel:
            yield "Sides towards A", f"cut back at 45° from Ø{number(2 * body.bevel)}"


def _relief(drawn: DrawnPart, relief: float) -> str:
    """The drawing's text for how much the thread's flanks are cut back on a roller's gear teeth, with limits.

    It is a clearance, so it may be doubled, unless that would leave the gear's teeth too short to stay in mesh.
    """
    assembly, either = drawn.model.assembly, min(drawn.finishing.diameter, relief / 2)
    if not (drawn.finishing.machined and assembly.gears and assembly.support):
        return f"{number(relief)} ±{number(either, 4)}"
    spare = spare_thickness(drawn.model, assembly.gears, assembly.support.play + assembly.gear_play) / 2
    most = min(max(spare, relief), 2 * relief)
    return f"at least {number(min(relief, most - either))} and at most {number(most)}"


def _cutting_entries(teeth: Toothing, cutting: Cutting, axis: str) -> Iterator[Entry]:
    yield "Cut by", f"{cutting.process}; {_TOOLS[cutting.process]}"
    if cutting.cutter_teeth:
        yield "Cutter's teeth", "{} to {}".format(*cutting.cutter_teeth)
    if round(teeth.gear.module, 6) >= _FINEST_GRADED:
        yield "Quality", f"grade {cutting.quality} of ISO 1328, about {axis}"
    else:
        within = standard_tolerance(2 * teeth.gear.pitch_radius, cutting.quality)
        yield "Quality", f"total error of pitch, and run-out to {axis}, each within {number(within)}"
    if (size := cutting.inspection) is None:
        yield "Inspection", "trace the outline"
    elif size.teeth_spanned:
        yield f"Span over {size.teeth_spanned} teeth", Statement(Figure(_limits(size.limits, 3), _span(teeth, size)))
    else:
        label = f"{size.method.capitalize()} Ø{size.pin_diameter:g}"
        yield label, Statement(Figure(_limits(size.limits, 3), _pins(teeth, size)))


def _hardening_entries(drawn: DrawnPart, cutting: Cutting) -> Iterator[Entry]:
    """The row that says whether a hardened gear's teeth are cut soft or hard, and when they are inspected."""
    treatment = heat_treatment(drawn.model, drawn.name)
    if treatment is None or treatment.hardness is None:
        return
    if cutting.process in ("wire erosion", "sinker erosion"):
        yield "Hardening", "Erode the teeth when hard. Quality and size apply as eroded."
        return
    by_wire = " Or wire-cut them when hard, to the same figures." * bool(drawn.part.plate)
    yield "Hardening", f"Cut the teeth soft, and do not finish them when hard. Quality and size apply as cut.{by_wire}"


def _span(teeth: Toothing, size: ToothSize) -> Distance:
    """The distance between the two flanks that a disc micrometer touches when it spans several gear teeth.

    Both contacts lie on one tangent to the base circle.
    """
    assert size.teeth_spanned is not None
    along, across = rotation(teeth.phase + pi / teeth.gear.teeth * (size.teeth_spanned - 1))

    def flank(side: int) -> Face:
        x, y = teeth.gear.base_radius * along + side * size.size / 2 * across
        return face([(x, y, z) for z in teeth.levels(teeth.heights[-1])], (*side * across, 0), curved=True)

    return Distance((flank(-1),), (flank(1),), (across[0], across[1], 0.0))


def _pins(teeth: Toothing, size: ToothSize) -> OverBall:
    gear, (low, high) = teeth.gear, teeth.heights[-1]
    assert size.pin_diameter is not None
    radius = pin_centre(gear, size.pin_diameter)
    assert radius is not None
    first, second = (teeth.phase + pi / gear.teeth * (1 + 2 * index) for index in (0, gear.teeth // 2))
    centres = (*polar(radius, first), (low + high) / 2), (*polar(radius, second), (low + high) / 2)
    return OverBall(centres, size.pin_diameter, not gear.internal, high - low)


def _limits(limits: tuple[float, float], places: int) -> str:
    """Two limits as text, each rounded towards the other."""
    least, greatest = (round(each * 10**places, 6) for each in limits)
    return f"{ceil(least) / 10**places:.{places}f} to {floor(greatest) / 10**places:.{places}f}"
