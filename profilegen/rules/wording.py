"""Findings about how a design is written: what its words were taken to mean, and which of them do nothing."""

from collections.abc import Iterator

from profilegen.geometry.standards import Standard
from profilegen.model.finding import Finding, Proposal, finding
from profilegen.model.model import Model
from profilegen.model.thread_limits import class_of, unapplied_class
from profilegen.model.threads.lead import standards_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.schema import origin_of

_OF_THE_SCREW = ("span", "mounting")
_OF_THE_CONTACT = ("friction", "sharing_factor", "misalignment", "arrangement", "life")


def wording_findings(model: Model) -> Iterator[Finding]:
    yield from _process_findings(model)
    for zone in model.tabled_zones.values():
        if found := standards_of(zone.table):
            yield from _reading_findings(zone, found)
            yield from _form_findings(zone, found[0])
    for key, part, reason in _idle_keys(model):
        shown = "[gears]" if key == "gears" else key
        yield finding("no_effect", f"{shown} has no effect: {reason}.", "Leave it out.", key, part, {key: None})
    if code_page := origin_of(model.design).code_page:
        name = model.design.name
        message = f"The design file is not Unicode. It was read as {code_page}, which makes its name {name!r}."
        yield finding("code_page", message, "If that is wrong, save the file as UTF-8.", "name")


def _process_findings(model: Model) -> Iterator[Finding]:
    """The findings on parts that default to machined steel in a design whose other parts are printed."""
    printed = next((zone for zone in model.zones.values() if zone.is_printed), None)
    for zone in model.tabled_zones.values():
        if printed and not ({"process", "clearance", "material"} & zone.table.model_fields_set or zone.is_bought):
            yield finding(
                "mixed_process",
                f"The {printed.name} is printed, but the {zone.name} has no process, so it is taken as machined steel "
                "with no clearance.",
                "Give the process at the top of the design to print every part, or give this part its own.",
                zone.key("process"),
                zone.part,
                Proposal(({"process": printed.table.process},), "this prints every part"),
                Proposal(({zone.key("process"): "machined"},), "this says that steel is meant"),
            )


def _reading_findings(zone: ThreadZone, found: tuple[Standard, ...]) -> Iterator[Finding]:
    (taken, *others), key = found, zone.key("thread")
    read = f"The {zone.name}'s thread {zone.designation!r} is read as {_in_words(taken)}."
    if others:
        yield finding(
            "ambiguous_thread",
            f"{read} It may also mean {' or '.join(map(_in_words, others))}.",
            "Measure from crest to crest, and give both the lead and the pitch.",
            key,
            zone.part,
            *({key: each.designation} for each in found),
            wording="Measure from crest to crest. {fixes}.",
        )
    elif taken.interpreted:
        advice = f'If that is right, it can be written "{taken.designation}". If not, give the pitch and the lead.'
        yield finding("thread_reading", read, advice, key, zone.part)


def _in_words(standard: Standard) -> str:
    starts = abs(standard.starts)
    count = "1 start" if starts == 1 else f"{starts} starts"
    return f"a pitch of {standard.pitch:g} mm with {count} and a lead of {standard.lead:g} mm"


def _form_findings(zone: ThreadZone, standard: Standard) -> Iterator[Finding]:
    name, key = zone.name, zone.key("thread")
    if standard.is_din_20400:
        message = (
            f"A round thread with its pitch in mm is DIN 20400's, which has flats between smaller radii. The {name} is "
            "built to the fully rounded form of DIN 405 instead, and will not match a DIN 20400 part."
        )
        advice = "For DIN 405, give the pitch in inches, as in Rd40x1/6. For DIN 20400, give its profile as points."
        yield finding("thread_form", message, advice, key, zone.part)
    if standard.is_centralizing:
        message = (
            f"Class {standard.tolerance_class.upper()} is a centralizing ACME thread, with little clearance at the "
            f"major diameter. The {name} is built to the general-purpose form instead."
        )
        advice = f"Set {name}.major_diameter and {name}.minor_diameter from your part's drawing, and drop the class."
        yield finding("thread_form", message, advice, key, zone.part)
    elif standard.tolerance_class:
        yield class_finding(zone)


def class_finding(zone: ThreadZone) -> Finding:
    """The finding that says whether the tolerance class in a thread's designation, such as 6g, is applied."""
    name = zone.name
    if graded := class_of(zone):
        message = (
            f"The {name} is built to the basic profile. {graded.name} sets its limits, its gauge limits and its play."
        )
        if abs(zone.built.starts) > 1:
            message += " They are those of one start: the standard's rule for several has not been confirmed."
        advice = "Make or inspect it to those limits, and not to the solid."
    else:
        message = f"The {name}'s tolerance class is not applied, because {unapplied_class(zone)}."
        message += " Its limits come from [tolerances]."
        advice = f"Set tolerances.diameter, and {zone.key('clearance')} for an allowance."
    return finding("basic_profile", message, advice, zone.key("thread"), zone.part)


def _idle_keys(model: Model) -> Iterator[tuple[str, str | None, str]]:
    """Each key that the design sets but that has no effect, as (dotted key, part's name or None, reason)."""
    design, screw = model.design, model.first("screw")
    for zone in model.tabled_zones.values():
        if zone.table.hand and zone.plain.starts == 0:
            yield zone.key("hand"), zone.part, "ring grooves have no hand"
    if design.stroke and model.travelled and (mate := model.travelled.mate).table.length:
        yield mate.key("length"), mate.part, "stroke sets that length"
    if design.gears and not (model.held or model.is_machine):
        yield "gears", None, "the design has no gears or carriers"
    elif design.gears and model.is_machine and not model.assembly.gears:
        teeth = sorted(design.gears.model_fields_set - {"process", "clearance"})
        yield from ((f"gears.{key}", None, "the design has no gears") for key in teeth)
    given = design.load.model_fields_set if design.load else set()
    if screw is None:
        yield from ((f"load.{key}", None, "the design has no screw") for key in _OF_THE_SCREW if key in given)
    if not model.engagements:
        yield from ((f"load.{key}", None, "the design has no roller") for key in _OF_THE_CONTACT if key in given)
        if design.duty:
            yield "duty", None, "the design has no roller, and so no life"
        if screw is None and "speed" in given:
            yield "load.speed", None, "a nut alone has no critical speed"
