"""Findings on whether a machine has a stroke, and can be fastened and driven over the whole of it."""

from collections.abc import Iterator
from math import ceil, pi, sin

from profilegen.errors import Keys
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.model import Model
from profilegen.model.parts.bought import bolt_for
from profilegen.model.parts.features import Stub
from profilegen.model.parts.part import Threaded
from profilegen.model.proposals import matching_nut, other_rollers
from profilegen.model.travel import NO_TRAVEL, overruns, past_nut, spare_length, stroke
from profilegen.spec.schema import design_value


def stroke_findings(model: Model) -> Iterator[Finding]:
    found, rollers, travelled, asked = stroke(model), model.roller_set, model.travelled, model.design.stroke
    if found is None or rollers is None or travelled is None:
        return
    mate, is_machine = travelled.mate, model.is_machine or rollers.holder is not None
    spare, body = spare_length(model, travelled), model.body(mate.name)
    if spare < -NEGLIGIBLE or (is_machine and spare < ROUNDING):
        yield finding(
            "no_stroke",
            f"The {mate.name} has {body.full_length:.4g} mm of whole thread, and the rollers take up "
            f"{body.full_length - spare:.4g} mm, so there is no stroke.",
            f"Lengthen the {mate.name}, or give the stroke in place of its length.",
            mate.key("length"),
            mate.part,
            {mate.key("length"): None, "stroke": ceil(body.full_length - spare)},
            # Rollers that nothing holds are only parts, perhaps short samples.
            severity="error" if is_machine else "warning",
            wording="{fixes}, or whatever travel you need.",
        )
    elif (is_machine or asked) and abs(rollers.travel) <= NO_TRAVEL:
        message = "The leads cancel, so turning it moves nothing along."
        key = model.roller.diameter_key
        advice = f"Change {key}." if model.roller.designation else f"Change {key}, roller.hand or roller.starts."
        changes = *other_rollers(model), matching_nut(model)
        yield finding("no_stroke", message, advice, key, travelled.roller.part, *changes)
    elif model.held and found < (asked or 2 * ROUNDING) - ROUNDING:
        holder = model.held.mate
        creep = abs(rollers.migration / rollers.travel) * (asked or body.length)
        needed = model.body(holder.name).length - spare_length(model, model.held) + creep
        yield finding(
            "no_stroke",
            f"The rollers creep off the {holder.name}'s thread after {found:.4g} mm of travel.",
            f"Lengthen the {holder.name}, or give the rollers the diameter at which they keep their place.",
            holder.key("length"),
            holder.part,
            {holder.key("length"): ceil(needed)},
        )


def covered_end_findings(model: Model) -> Iterator[Finding]:
    screw = model.first_body("screw")
    if screw and (over := overruns(model)):
        lengths = -screw.extent[0], screw.extent[1] - screw.length
        for index, stub in enumerate(screw.stubs):
            if stub and (depth := over[index] + stub.mounted_length - lengths[index]) >= 0 and over[index]:
                yield _covered(model, index, stub, depth)
    elif model.is_machine and model.travelled:
        yield from _rod_findings(model, screw)


def _rod_findings(model: Model, screw: Threaded | None) -> Iterator[Finding]:
    """The finding that the output rod sinks fully into the nut at some point of the rollers' travel along that nut."""
    shaft = model.assembly.drive_shaft
    stubs = screw.stubs if screw else (None, shaft)
    if not (any(stubs) or shaft):
        return
    past = past_nut(model, model.zones[screw.zone].part if screw else "drive_shaft")
    sunk = [(stub.mounted_length if stub else 0.0) - each for stub, each in zip(stubs, past, strict=True)]
    # A drive shaft closes the lower end of a nut that has a screw in it.
    index = 0 if screw and not shaft and sunk[0] < sunk[1] else 1
    mounted = [each for each, stub in enumerate(stubs) if stub and stub.shoulder]
    for each in mounted or [index]:
        if sunk[each] >= 0:
            yield _covered(model, each if screw else None, stubs[each], sunk[each])


def _covered(model: Model, end: int | None, stub: Stub | None, depth: float) -> Finding:
    """The finding that a shaft's end lies `depth` mm inside the machine at one end of the stroke.

    `end` is 0 for the screw's lower end, 1 for its upper end, and None for the drive shaft.
    """
    part, name = ("drive_shaft", "drive shaft") if end is None else ("screw", f"screw's {('lower', 'upper')[end]} end")
    key = "drive_shaft.length" if end is None else f"screw.ends.{end}.length"
    length = ceil(depth + (stub.length + 2 * stub.radius if stub else 30))
    longer: Keys = {key: length}
    if end is not None and not design_value(model.design, "screw.ends"):
        longer = {"screw.ends": [{"length": length} if index == end else {} for index in (0, 1)]}
    message = f"At one end of the stroke the {name} lies {depth:.1f} mm inside the machine, out of reach."
    return finding("covered_end", message, f"Make the {name} longer.", key, part, longer)


def flange_findings(model: Model) -> Iterator[Finding]:
    nut = model.first_body("nut")
    if nut is None or nut.flange is None or not (circle := nut.flange.bolts).holes:
        return

    def hard_to_mount(name: str, message: str, *options: Keys) -> Finding:
        key = f"nut.flange.{name}"
        return finding("hard_to_mount", message, f"Leave {key} out.", key, "nut", first_of([*options, {key: None}]))

    bolt = bolt_for(2 * circle.hole_radius)
    heads = f"The heads of the flange's M{bolt.diameter:g} bolts, {bolt.head:g} mm across,"
    if bolt.diameter >= 2 * circle.hole_radius:
        message = f"The flange's holes are too small for M{bolt.diameter:g} bolts, which its rating counts on."
        yield hard_to_mount("hole_diameter", message)
    elif circle.radius - nut.back_radius < bolt.head / 2:
        wider = {"nut.flange.diameter": None, "nut.flange.bolt_circle": ceil(2 * (nut.back_radius + bolt.reach) + 1)}
        yield hard_to_mount("bolt_circle", f"{heads} run into the nut's wall.", wider)
    elif circle.holes == 1:
        yield hard_to_mount("holes", "One bolt cannot hold a flange square.")
    elif 2 * circle.radius * sin(pi / circle.holes) < bolt.head:
        yield hard_to_mount("holes", f"{heads} run into each other.")
