"""Features too fine for the way a part is made, and notes on printing it."""

from collections.abc import Iterator

from profilegen.design.finding import Finding
from profilegen.design.members import Member
from profilegen.design.parts import Threaded
from profilegen.design.processes import PROCESSES
from profilegen.geometry.gears import Gear


def printing_findings(member: Member, body: Threaded, gear: Gear | None) -> Iterator[Finding]:
    """`gear` is the one that is cut on this part, or made like it."""
    process, thread = member.table.process, member.built
    finest = PROCESSES[process].finest_feature
    radii = [r for r, _ in body.back]
    back = body.back_radius
    sizes = {
        "tooth, halfway up,": (
            float(thread.thickness((thread.root_radius + thread.crest_radius) / 2)),
            "a coarser pitch",
        ),
        "thread's depth": (thread.depth, "a coarser pitch or a narrower thread angle"),
    }
    if back:
        wall = min(abs(r - back) for r in [thread.root_radius, *radii] if r != back)
        sizes["wall"] = (wall, "a larger outer_diameter" if thread.internal else "a smaller bore")
    if member.name == "roller" and len(radii) > 2:
        sizes["journal's radius"] = (min(r for r in radii if r != back), "a larger journal_diameter")
    if gear:
        sizes["gear tooth"] = (gear.thickness, "fewer gears.teeth or a larger mechanism")
    for feature, (size, change) in sizes.items():
        if size < finest:
            message = f"The {member.name}'s {feature} is {size:.2f} mm; {process.upper()} holds about {finest:g} mm."
            yield Finding("warning", "too_fine", message, f"Use {change}, or a finer process.")


def printing_notes(members: dict[str, Member], geared: bool) -> list[str]:
    notes = [
        f"The {name} has {member.clearance:g} mm taken off its thread for {member.table.process.upper()}. "
        "Print a short piece first and adjust its clearance."
        for name, member in members.items()
        if member.table.process != "machined"
    ]
    if notes:
        notes.append("Print each part upright, as exported, with fine layers and a brim on tall parts.")
        notes.append("Support shoulders above journals and seats; keep supports off the flanks.")
    if notes and geared:
        notes.append("Gears, carriers and retaining rings have the clearance of the part that holds them.")
    return notes
