"""Features too fine for the way a part is made, and notes on printing it."""

from collections.abc import Iterable, Iterator

from profilegen.geometry.gears import Gear
from profilegen.model.finding import Finding
from profilegen.model.overhangs import thickest_layer
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.threads.derive import Member
from profilegen.spec.processes import PROCESSES


def printing_findings(member: Member, body: Threaded, gear: Gear | None) -> Iterator[Finding]:
    """`gear` is the one that is cut on this part, or made like it."""
    process, thread = member.table.process, member.built
    finest = PROCESSES[process].finest_feature
    if not finest:
        return
    halfway = float(thread.thickness((thread.root_radius + thread.crest_radius) / 2))
    sizes = {
        "tooth, halfway up,": (halfway, "a coarser pitch"),
        "thread's depth": (thread.depth, "a coarser pitch or a narrower thread angle"),
    }
    if journal := body.step("journal"):
        sizes["journal's radius"] = (journal.radius, "a larger journal_diameter")
    if gear:
        sizes["gear tooth"] = (gear.thickness, "fewer gears.teeth or a larger mechanism")
    for feature, (size, change) in sizes.items():
        if size < finest:
            message = f"The {member.name}'s {feature} is {size:.2f} mm; {process.upper()} holds about {finest:g} mm."
            yield Finding("warning", "too_fine", message, f"Use {change}, or a finer process.")


def printing_notes(members: dict[str, Member], geared: bool, parts: Iterable[Part]) -> Iterator[str]:
    printed = {name: member for name, member in members.items() if member.table.process != "machined"}
    for name, member in printed.items():
        layer = thickest_layer(member.built) if member.table.process == "fdm" else None
        layers = f" In layers of {layer:g} mm or less, its flanks need no support." if layer else ""
        yield f"The {name} has {member.clearance:g} mm taken off its thread for {member.table.process.upper()}.{layers}"
    if printed:
        yield "Print a coupon first, to find the clearance that your printer needs."
        yield "Print each part upright, as exported. Give rollers and tall screws a brim."
    elif others := [each.name.replace("_", " ") for each in parts if each.process != "machined"]:
        yield f"No thread is printed. Print the {' and the '.join(others)} upright, as exported."
    if "roller" in printed and getattr(printed["roller"].table, "bearing", None):
        yield "The journals are at the bearings' own size. Sand them until the bearings push on."
