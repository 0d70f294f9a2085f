"""Carriers, and the assembly of a design without timing gears."""

from profilegen.design import bodies
from profilegen.design.assembly import Assembly, Instance, placed_rollers, seated
from profilegen.design.finding import Finding
from profilegen.design.layout import Layout
from profilegen.design.members import Member, Mesh
from profilegen.design.parts import Part, Prism, Threaded
from profilegen.design.processes import PROCESSES, running_gap
from profilegen.errors import DesignError
from profilegen.geometry.outline import circle, polar, radial_slot


def carrier_plate(
    inner: float, outer: float, thickness: float, rollers: list[Instance], hole: float, marked: bool
) -> Part:
    """A ring with a hole for each journal.

    The marks are notches in its top face: one by each hole, where that roller's slot must point, and
    one in the rim beside the first roller.
    """
    room = min(outer - rollers[0].offset, rollers[0].offset - inner if inner else outer) - hole
    if room < bodies.THINNEST_WALL:
        raise DesignError(
            "roller.journal_diameter",
            f"holes {2 * hole:.3f} mm across leave the carrier no wall",
            f"Use journals at least {2 * (bodies.THINNEST_WALL - room):.3f} mm thinner, or less clearance.",
        )
    centres = [polar(roller.offset, roller.bearing) for roller in rollers]
    cuts = [Prism((circle(hole, centre),), -1.0, thickness + 1) for centre in centres]
    if marked:
        notches = [
            radial_slot(0.5 * hole, hole + min(0.5 * room, 0.6 * hole), 0.45 * hole, r.angle, c)
            for r, c in zip(rollers, centres, strict=True)
        ]
        notches.append(radial_slot(outer - 0.4 * room, outer + 1, 0.45 * hole, 0.0))
        cuts += [Prism((notch,), 0.7 * thickness, thickness + 1) for notch in notches]
    return Part("carrier", _ring(inner, outer, thickness), tuple(cuts))


def _ring(inner: float, outer: float, thickness: float) -> Prism:
    return Prism((circle(outer), circle(inner)) if inner else (circle(outer),), 0.0, thickness)


def gearless_assembly(
    layout: Layout, members: dict[str, Member], meshes: dict[str, Mesh], with_carrier: bool
) -> Assembly:
    lengths = bodies.default_lengths(members)
    threaded = {name: bodies.plain_body(member, lengths[name]) for name, member in members.items()}
    roller, mates = members["roller"], [members[name] for name in meshes]
    rollers = placed_rollers(mates[0], roller, layout.count)
    instances = [
        seated(mate, roller, meshes[mate.name], (lengths["roller"] - lengths[mate.name]) / 2) for mate in mates
    ]
    assembly = Assembly({name: Part(name, body) for name, body in threaded.items()}, instances + rollers)
    if with_carrier:
        _add_carriers(assembly, roller, threaded["roller"], mates)
    return assembly


def _add_carriers(assembly: Assembly, roller: Member, body: Threaded, mates: list[Member]) -> None:
    """Plates on the journals or, if there are none, cups whose pockets hold the rollers by their crests."""
    rollers = assembly.rollers
    offset = rollers[0].offset
    wall = max(0.15 * roller.built.pitch_diameter, PROCESSES[roller.table.process].wall)
    gap = running_gap(roller.clearance, roller.clearance)
    play = gap + 0.05 * wall
    low, high = min(each.z for each in rollers), max(each.z for each in rollers)
    journal_length = body.back[1][1] - body.length if len(body.back) > 2 else 0.0
    hole = (body.back[0][0] if journal_length else roller.built.crest_radius) + gap
    limits = {mate.name: mate.built.crest_radius + mate.built.sense * play for mate in mates}
    inner = limits.get("screw", offset - hole - wall if offset - hole > 2 * wall else 0.0)
    outer = limits.get("nut", offset + hole + wall)
    if journal_length:
        thickness = max(journal_length - play, wall)
        part, bottom = carrier_plate(inner, outer, thickness, rollers, hole, marked=False), -play - thickness
        if journal_length < high - low + 2 * play:
            message = (
                f"The rollers stand up to {high - low:.3g} mm apart along the axis, so not "
                "every journal reaches the carriers."
            )
            assembly.findings.append(
                Finding(
                    "warning",
                    "short_journals",
                    message,
                    f"Make roller.journal_length {high - low + play + wall:.3g} mm.",
                )
            )
    else:
        thickness, bottom = wall + play + high - low + 0.15 * body.length, -play - wall
        thickness = min(thickness, wall + (body.length + high - low) / 2)
        pockets = (Prism((circle(hole, polar(offset, each.bearing)),), wall, thickness + 1) for each in rollers)
        part = Part("carrier", _ring(inner, outer, thickness), tuple(pockets))
    assembly.parts["carrier"] = part
    assembly.instances += [
        Instance("carrier_1", "carrier", "carrier", low + bottom),
        Instance("carrier_2", "carrier", "carrier", body.length + high - bottom, flipped=True),
    ]
    into = " and ".join(f"the {mate.name}" for mate in mates)
    assembly.steps += [
        f"Lay the rollers into the thread of {into}, {360 / len(rollers):.4g}° apart, each turned "
        "to its phase so that they stand level.",
        "Put a carrier on each end. Nothing retains them: fasten both to your own housing.",
    ]
