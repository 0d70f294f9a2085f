"""The threaded parts around their threads: lengths, bores, journals and outsides."""

from profilegen.design import limits
from profilegen.design.members import Member
from profilegen.design.parts import Point, Threaded
from profilegen.design.schema import Nut, Roller
from profilegen.errors import DesignError

THINNEST_WALL = 0.02
"""mm of material that must be left beside a bore, a journal or a chamfer."""


def default_lengths(members: dict[str, Member]) -> dict[str, float]:
    """Thread lengths for a single part or a pair."""
    pitch = next(iter(members.values())).built.pitch
    roller = (members["roller"].table.length or 4 * pitch) if "roller" in members else 0.0
    defaults = {"roller": roller, "screw": max(10 * pitch, 2.5 * roller), "nut": max(6 * pitch, 1.5 * roller)}
    return {name: member.table.length or defaults[name] for name, member in members.items()}


def plain_body(member: Member, length: float) -> Threaded:
    """A member with no gears, seats or shaft; a roller has journals if they are asked for."""
    table = member.table
    if isinstance(table, Nut):
        return threaded_body(
            member, length, [(outer_radius(member, member.built.root_radius, 0.5 * member.built.root_radius), 0.0)]
        )
    if isinstance(table, Roller) and (table.journal_diameter or table.journal_length):
        radius = journal_radius(member, member.built.root_radius)
        return journalled_body(member, length, radius, table.journal_length or 2 * radius)
    return threaded_body(member, length, [(bore_radius(member, member.built.root_radius), 0.0)])


def journalled_body(member: Member, length: float, radius: float, journal_length: float) -> Threaded:
    return threaded_body(
        member, length, [(radius, 0.0), (radius, journal_length), (bore_radius(member, radius), journal_length)]
    )


def threaded_body(member: Member, length: float, end: list[Point], inset: float = 0.0) -> Threaded:
    """A body with two like ends. `end` runs outward from the thread's end face, as (r, distance beyond `length`)."""
    thread, chamfer = member.built, member.table.chamfer
    limits.check_limit(f"{member.name}.length", length / thread.pitch, limits.TURNS, "turns", "Shorten the part.")
    largest = min(length / 2 - inset, abs(thread.crest_radius - end[0][0])) - THINNEST_WALL
    if chamfer > max(largest, 0.0):
        raise DesignError(
            f"{member.name}.chamfer",
            f"{chamfer:g} mm leaves no end face or no crest",
            f"Make it {largest:.3f} mm or less.",
        )
    back = [(r, length + z) for r, z in end] + [(r, 0.0 - z) for r, z in end[::-1]]
    return Threaded(thread, length, tuple(back), chamfer, inset)


def bore_radius(member: Member, inside: float) -> float:
    radius = float(getattr(member.table, "bore", 0.0)) / 2
    if radius and not THINNEST_WALL <= radius <= inside - THINNEST_WALL:
        raise DesignError(
            f"{member.name}.bore",
            f"{2 * radius:g} mm does not fit inside a diameter of {2 * inside:.3f} mm",
            f"Make it {2 * THINNEST_WALL:g} to {2 * (inside - THINNEST_WALL):.3f} mm, or 0 for none.",
        )
    return radius


def journal_radius(roller: Member, inside: float) -> float:
    """As built: less the roller's clearance."""
    assert isinstance(roller.table, Roller)
    diameter = roller.table.journal_diameter or round(min(0.5 * roller.built.pitch_diameter, 1.6 * inside), 2)
    radius = diameter / 2 - roller.clearance
    if not THINNEST_WALL < radius <= inside - THINNEST_WALL:
        raise DesignError(
            "roller.journal_diameter",
            f"{diameter:g} mm does not fit under the roller's root, {2 * inside:.3f} mm across",
            f"Make it {2 * (inside - THINNEST_WALL):.3f} mm or less, and more than twice the clearance.",
        )
    return radius


def outer_radius(nut: Member, outside: float, wall: float) -> float:
    assert isinstance(nut.table, Nut)
    radius = (nut.table.outer_diameter or round(2 * (outside + wall), 1)) / 2
    if radius < outside + THINNEST_WALL:
        raise DesignError(
            "nut.outer_diameter",
            f"{2 * radius:g} mm leaves no wall round a diameter of {2 * outside:.3f} mm",
            f"Make it larger than {2 * (outside + THINNEST_WALL):.3f} mm.",
        )
    return radius
