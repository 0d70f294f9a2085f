"""Whether a machine can be fastened, and its shafts reached, over the whole stroke."""

from collections.abc import Iterator
from math import ceil, pi, sin

from profilegen.model.assembly import Assembly, Instance
from profilegen.model.finding import Finding
from profilegen.model.parts.bought import bolt_for
from profilegen.model.parts.features import Stub
from profilegen.model.parts.part import Threaded
from profilegen.model.stroke import spare_length, travelled


def _heights(assembly: Assembly, instance: Instance) -> tuple[float, float]:
    part = assembly.parts[instance.part]
    low, high = part.body.extent if isinstance(part.body, Threaded) else (0.0, part.body.thickness)
    high = max([high, *(boss.top for boss in part.bosses)])
    return (instance.z - high, instance.z - low) if instance.flipped else (instance.z + low, instance.z + high)


def _past_rollers(assembly: Assembly, instances: list[Instance]) -> tuple[float, float]:
    """How far these reach below and above the rollers' threads."""
    lows, highs = zip(*(_heights(assembly, each) for each in instances), strict=True)
    starts = [each.z for each in assembly.rollers]
    return min(starts) - min(lows), max(highs) - max(starts) - assembly.body("roller").length


def overruns(assembly: Assembly) -> tuple[float, float] | None:
    """How far a nut or a housing reaches past each end of the screw's thread, at that end of the stroke."""
    if assembly.support is None or travelled(assembly) != "screw":
        return None
    past = _past_rollers(assembly, [each for each in assembly.instances if each.part != "screw"])
    chamfers = assembly.body("screw").chamfers
    return max(past[0] - chamfers[0], 0.0), max(past[1] - chamfers[1], 0.0)


def mounting_findings(assembly: Assembly) -> Iterator[Finding]:
    if "nut" in assembly.parts:
        yield from _flange_findings(assembly.body("nut"))
    if over := overruns(assembly):
        screw = assembly.body("screw")
        lengths = -screw.extent[0], screw.extent[1] - screw.length
        for index, stub in enumerate(screw.stubs):
            if stub and lengths[index] <= over[index]:
                yield _covered(f"screw.ends.{index}", stub, over[index] - lengths[index])
    elif assembly.support:
        yield from _rod_findings(assembly)


def _rod_findings(assembly: Assembly) -> Iterator[Finding]:
    """Rollers that travel along a nut need a rod that reaches out of it wherever they are."""
    nut, inverted = assembly.body("nut"), "screw" in assembly.parts
    rod = [each for each in assembly.instances if each.part == ("screw" if inverted else "drive_shaft")]
    stubs = assembly.body("screw").stubs if inverted else (None, assembly.drive_shaft)
    if not rod or not (any(stubs) or assembly.drive_shaft):
        return
    below, above = _past_rollers(assembly, rod)
    spare = spare_length(assembly, "nut")
    sunk = (
        spare + nut.chamfers[0] - nut.extent[0] - below,
        spare + nut.chamfers[1] + nut.extent[1] - nut.length - above,
    )
    # A drive shaft closes an inverted nut's lower end.
    index = 0 if inverted and not assembly.drive_shaft and sunk[0] < sunk[1] else 1
    if sunk[index] >= 0:
        yield _covered(f"screw.ends.{index}" if inverted else "drive_shaft", stubs[index], sunk[index])


def _covered(key: str, stub: Stub | None, depth: float) -> Finding:
    name = {"screw.ends.0": "screw's lower end", "screw.ends.1": "screw's upper end"}.get(key, "drive shaft")
    length = ceil(depth + (stub.length + 2 * stub.radius if stub else 30))
    remedy = f"Set {key}.length = {length}"
    if stub is None and key != "drive_shaft":
        ends = [f"{{ length = {length} }}" if key.endswith(each) else "{}" for each in "01"]
        remedy += f"; or, where a design file has no ends, write ends = [{', '.join(ends)}] under [screw]"
    return Finding(
        "warning",
        "covered_end",
        f"At one end of the stroke the {name} lies {depth:.1f} mm inside the machine, out of reach.",
        f"{remedy}.",
    )


def _flange_findings(nut: Threaded) -> Iterator[Finding]:
    if nut.flange is None or not (circle := nut.flange.bolts).holes:
        return
    bolt, remedy = bolt_for(2 * circle.hole_radius), "Leave nut.flange.holes out."
    heads = f"The heads of the flange's M{bolt.diameter:g} bolts, {bolt.head:g} mm across,"
    if bolt.diameter >= 2 * circle.hole_radius:
        message = f"The flange's holes are too small for M{bolt.diameter:g} bolts, which its rating counts on."
        yield Finding("warning", "hard_to_mount", message, "Remove nut.flange.hole_diameter.")
    elif circle.radius - nut.back_radius < bolt.head / 2:
        least = ceil(2 * (nut.back_radius + bolt.reach) + 1)
        remedy = f"Remove nut.flange.diameter, and set nut.flange.bolt_circle = {least}."
        yield Finding("warning", "hard_to_mount", f"{heads} run into the nut's wall.", remedy)
    elif circle.holes == 1:
        yield Finding("warning", "hard_to_mount", "One bolt cannot hold a flange square.", remedy)
    elif 2 * circle.radius * sin(pi / circle.holes) < bolt.head:
        yield Finding("warning", "hard_to_mount", f"{heads} run into each other.", remedy)
