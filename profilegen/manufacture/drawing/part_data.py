"""A drawing's data on a part as a whole: its datums, its general tolerances, its heat treatment and its title block."""

from collections.abc import Iterator
from math import degrees, inf

from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart
from profilegen.manufacture.drawing.feature_data import end_of, name_of
from profilegen.manufacture.drawing.frame import Entry
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.locating import angle_datum, axis_datum, face_datum, run_outs
from profilegen.manufacture.drawing.turned import Cylinder, Shoulder
from profilegen.manufacture.finishing import GENERAL_ROUGHNESS, LOOSE_POSITION, centre_hole, corner_radius, straightness
from profilegen.model.heat_treatment import heat_treatment
from profilegen.model.parts.features import Hole, Slot
from profilegen.model.parts.mounting_notes import nut_mounting_note, screw_mounting_note
from profilegen.model.stock import part_material
from profilegen.model.thread_limits import class_of

_LONGEST_DRILL = 8
"""The reach of a usual drill, in diameters."""


def _surface_name(drawn: DrawnPart, surface: Cylinder | Shoulder) -> str:
    if isinstance(surface, Cylinder):
        return f"{name_of(surface.name)} {end_of(drawn, surface)}".strip()
    letter = LETTERS[surface.way]
    if abs(surface.z - drawn.tip(surface.way)) < ROUNDING:
        return f"end {letter}"
    flanged = any(body.flange for body in drawn.part.threaded)
    return "back of the flange" if flanged and surface.outer > drawn.largest_radius - ROUNDING else f"shoulder {letter}"


def datum_entries(drawn: DrawnPart) -> Iterator[Entry]:
    axis = axis_datum(drawn)
    if drawn.finishing.machined:
        of = (
            "thread's flanks (PD), as balls in its groove find it"
            if axis.name == "crest"
            else _surface_name(drawn, axis)
        )
        yield "Datum D", f"The axis of the {of}"
    if face := face_datum(drawn):
        at_tip = face.z <= drawn.tip(-1)
        length = number(drawn.anchors[1] - drawn.anchors[0])
        yield "Datum E", "End A" if at_tip else f"The face at end A of the {length} length"
    if datum := angle_datum(drawn):
        has_holes = bool(drawn.part.threaded) and not datum.is_tooth
        holes = " Fitted holes, at both ends, are placed to F as well." * has_holes
        at = number(round(degrees(datum.angle), 3) % 360)
        yield "Datum F", f"The middle of the {datum.name}, at exactly {at}°. Set all angles from it.{holes}"
        if not datum.is_tooth and datum.name.startswith("timing") and drawn.part.threaded:
            yield (
                "Until F is made",
                "Set all angles from one witness mark, and make F in phase with the finished thread.",
            )
            yield (
                "Proof of position",
                "Where no probe reaches the timing holes, pins must enter them all at once, through the seated gear. "
                "The teeth of both gears must then line up, within their play.",
            )
    alike: dict[tuple[float, float], list[str]] = {}
    for each in run_outs(drawn):
        alike.setdefault((each.tolerance, each.roughness), []).append(_surface_name(drawn, each.surface))
    if alike:
        said = (f"{', '.join(names)}: {number(within)}, Ra {rough:g}" for (within, rough), names in alike.items())
        text = "; ".join(said)
        yield "Run-out to D, finish", text[0].upper() + text[1:]
    if drawn.finishing.machined and drawn.name == "carrier" and drawn.part.plate and drawn.part.plate.inner_radius:
        yield "Bore and rim", f"They run true to each other within {LOOSE_POSITION:g}"
    for body in drawn.part.threaded[:1] if drawn.finishing.machined else ():
        if not body.thread.internal and not class_of(drawn.model.zones[body.zone]):
            within = straightness(2 * body.thread.crest_radius, drawn.part.overall_length)
            yield "Straightness", f"Held at its ends, the thread runs true within {number(within)}"


def making_entries(drawn: DrawnPart) -> Iterator[Entry]:
    finishing = drawn.finishing
    if threads := len(drawn.part.threaded):
        yield "Thread" + " and gears" * bool(drawn.toothing), "On the next sheet" + "s" * (threads > 1)
    if not finishing.machined:
        yield "Tolerances", f"±{number(finishing.diameter)} where none is given"
    else:
        yield "Tolerances", "ISO 2768-mK where none is given, and ±0.05 under 0.5. Fits to ISO 286, in mm."
        yield (
            "Finish",
            f"Ra {GENERAL_ROUGHNESS:g} µm where none is given, and Ra 1.6 on fits"
            + " and teeth" * bool(drawn.toothing),
        )
        yield "Edges", "Deburr only." if drawn.part.tool else " ".join(_edges(drawn))
        yield from _centres(drawn)
        yield from _reach(drawn)
        yield from _mounting(drawn)
    if (treatment := heat_treatment(drawn.model, drawn.name)) and treatment.notes:
        marked = " A chain line marks what is hard." * (treatment.method == "induction")
        yield "Heat treatment", " ".join(treatment.notes) + marked
    if drawn.patterns or drawn.toothing or drawn.part.grease_holes:
        yield "Section", "At 0°, with holes, slots and teeth turned into it. Angles run counter-clockwise, seen on B."
    if drawn.part.tool:
        yield "Use", "A tool for assembly, and no part of the machine"


def _edges(drawn: DrawnPart) -> Iterator[str]:
    names = {each.name for each in drawn.turned.cylinders}
    has_grooves = bool(names & {"groove", "circlip groove"})
    sharp = [text for name, text in (("crest", "threads"), ("tips", "teeth"), ("lobes", "the lip")) if name in names]
    sharp += ["ring grooves"] * has_grooves
    sharp += ["timing holes"] * any(cut.name == "timing hole" for cut in drawn.part.cuts)
    corner = corner_radius(min(zone.built.pitch_diameter for zone in drawn.model.zones.values()))
    yield f"Break edges {corner:g} to {corner + 0.1:g}" + (
        f", but only deburr {' and '.join(sharp)}." if sharp else "."
    )
    if len(drawn.turned.cylinders) > 2 or drawn.part.bosses or any(any(first.closed) for first, *_ in drawn.patterns):
        bearings = [stub.corner for body in drawn.part.threaded for stub in body.stubs if stub and stub.corner]
        others = [f"at a bearing R{min(bearings):g}"] if bearings else []
        others += ["in a ring groove R0.1"] * (has_grooves and corner > 0.1)
        others += ["in an undercut as DIN 76-A has them"] * ("undercut" in names)
        yield ", ".join([f"Inside corners R{corner:g} at most", *others]) + "."
    if any(first.shape.name == "mark" for first, *_ in drawn.patterns):
        yield "A mark is only a pointer, and may keep its cutter's shape."
    if "thread" in names:
        yield "Chamfer a fastening thread to its root."


def _centres(drawn: DrawnPart) -> Iterator[Entry]:
    """The row of a drawing's table that asks for centre holes, if the part is ground between centres."""
    is_shaft = drawn.name == "drive_shaft" or any(not body.thread.internal for body in drawn.part.threaded)
    zones = [drawn.model.zones[body.zone] for body in drawn.part.threaded]
    if not is_shaft or any(class_of(zone) or zone.is_rod for zone in zones):
        return
    if any(not each.outside for each in drawn.turned.cylinders):
        yield "Centres", "Chamfer the bore to 60° at both ends, and finish between centres."
        return
    ends = [drawn.turned.shoulder_at(drawn.tip(way), way) for way in LETTERS]
    floors = [min(each.shape.inner, each.shape.outer) for each, *_ in drawn.patterns if isinstance(each.shape, Slot)]
    roots = [body.thread.root_radius for body in drawn.part.threaded]
    hole = centre_hole(2 * min([*(each.outer for each in ends if each), *roots]), 2 * min(floors, default=inf))
    if hole:
        yield "Centre holes", f"ISO 6411-A {hole[0]:g}/{hole[1]:g} in both ends; they may stay. Finish between centres."
    else:
        yield "Centre holes", "The ends are too small for any. Finish it with stock on, and part that off."


def _reach(drawn: DrawnPart) -> Iterator[Entry]:
    """The drawing's table row that says to spark-erode the timing dowels' holes, if no drill reaches them.

    A hardened part's heat treatment has them eroded anyway.
    """
    if drawn.finishing.hardened or not drawn.part.threaded:
        return
    holes = [(first, first.shape) for first, *_ in drawn.patterns if first.shape.name == "timing hole"]
    for hole, shape in holes:
        reach = min(hole.high - drawn.tip(-1), drawn.tip(1) - hole.low)
        if isinstance(shape, Hole) and reach > 2 * _LONGEST_DRILL * shape.radius:
            yield "Timing holes", "No drill reaches them beside the gear seats. Spark-erode them last."
            return


def _mounting(drawn: DrawnPart) -> Iterator[Entry]:
    """The table row, if any, which warns that a machine's screw or nut has no feature by which to mount or drive it."""
    model = drawn.model
    if model.is_machine and drawn.part in (nuts := model.parts_with("nut")) and (note := nut_mounting_note(nuts)):
        yield "Mounting", note
    if model.is_machine and drawn.part in model.parts_with("screw") and (note := screw_mounting_note(drawn.part)):
        yield "Mounting", note


def title_entries(drawn: DrawnPart) -> Iterator[Entry]:
    part, treatment = drawn.part, heat_treatment(drawn.model, drawn.name)
    yield "Material", f"{treatment.grade}, {treatment.condition}" if treatment else part_material(part).name
    quantity = len(drawn.model.assembly.instances_of(part.name)) or 1
    yield "Process, quantity", f"{part.process if drawn.finishing.machined else part.process.upper()}, {quantity}"
