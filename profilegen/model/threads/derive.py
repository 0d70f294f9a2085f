"""The threads of a design, with all that it leaves out derived, and their contacts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from profilegen.errors import DesignError, in_table
from profilegen.geometry.contact import Contact, find_contact
from profilegen.geometry.relief import crowned, offset
from profilegen.geometry.rounding import rounded
from profilegen.geometry.thread import SIDES, Side, Thread
from profilegen.memo import memoized
from profilegen.model.threads.generated import Generated, generated_thread
from profilegen.model.threads.lead import standard_of, with_lead_applied
from profilegen.model.threads.specified import (
    Specified,
    profile_of,
    signed_starts,
    specified_thread,
    thread_from_points,
)
from profilegen.model.threads.zone import Engagement, Threads, ThreadZone, role_of
from profilegen.spec.schema import PART_TABLES, Nut, Roller, ThreadedTable

NOT_SHAPING = {
    "length",
    "chamfer",
    "count",
    "material",
    "gauge_ball",
    "bore",
    "ends",
    "preload",
    "outer_diameter",
    "flange",
    "grease_hole",
    "wipers",
} | {
    "barrel",
    "journal_diameter",
    "journal_length",
    "bearing",
    "pin",
    "split",
    "spacer",
}
"""The keys of a threaded part's table on which no thread depends."""

_TAKEN_OFF_LATER = {"crowning", "clearance", "process", "oversize", "step"}

_specified_thread, _generated_thread = memoized(32)(specified_thread), memoized(64)(generated_thread)


def _shaping(table: ThreadedTable, idle: set[str]) -> ThreadedTable:
    """A copy of a part's design table with the keys in `idle` reset to their defaults, for use as a cache key.

    Those keys have no effect on the thread's shape.
    """
    fields = type(table).model_fields
    return table.model_copy(update={key: fields[key].default for key in idle & fields.keys()})


def specified_zone(name: str, table: ThreadedTable) -> ThreadZone:
    """The `ThreadZone` for a table that gives its thread by designation, dimensions or points.

    It lies on the part of the same name.
    """
    with in_table(role_of(table)):
        # A point table may have changed on disk since it was last read.
        specified = specified_thread(table) if table.points else _specified_thread(_shaping(table, NOT_SHAPING))
        standard = standard_of(table)
        profile = profile_of(table, "round" if standard and standard.family == "round" else "straight")
    generated = Generated(specified.thread, specified.crest_clearance, specified.thread.crest_radius)
    return _zone(name, table, profile, generated, [])


def generated_zone(
    name: str, table: ThreadedTable, profile: str, mates: list[ThreadZone], starts: int, diameter: float
) -> ThreadZone:
    """The threaded zone of a part whose profile is generated to mesh with the threads `mates`.

    `profile`, `starts` and `diameter` are used where the part's `table` gives none.
    """
    with in_table(role_of(table)):
        profile = profile_of(table, profile)
        starts = signed_starts(with_lead_applied(table, mates[0].plain.pitch), starts)
        if table.pitch_diameter:
            diameter = table.pitch_diameter
        elif profile == "points" and isinstance(table, Roller):
            diameter = thread_from_points(table, starts, None, None).pitch_diameter
        given = tuple(Specified(mate.plain, mate.crest_clearance) for mate in mates)
        generate = generated_thread if table.points else _generated_thread
        shaping = _shaping(table, NOT_SHAPING | _TAKEN_OFF_LATER)
        generated = generate(shaping, profile, given, starts, diameter, isinstance(table, Nut))
    return _zone(name, table, profile, generated, mates)


def _zone(name: str, table: ThreadedTable, profile: str, generated: Generated, mates: list[ThreadZone]) -> ThreadZone:
    with in_table(role_of(table)):
        thread = rounded(generated.thread, table.root_radius, table.crest_radius)
    return ThreadZone(
        name=name,
        part=name,
        table=table,
        profile=profile,
        # Crowning and clearance come off later, once the contacts are known.
        plain=thread,
        nominal=thread,
        built=thread,
        crest_clearance=generated.crest_clearance,
        # What a rounding takes off the crest is meant to go.
        wanted_crest=generated.wanted_crest + thread.crest_radius - generated.thread.crest_radius,
        fitted_to=tuple(mate.name for mate in mates),
        tools={mate.name: tool for mate, tool in zip(mates, generated.tools, strict=False)},
        envelope=generated.envelope,
    )


def engaged(*pairs: tuple[ThreadZone, ThreadZone]) -> Threads:
    """The threads of some meshing pairs, with crowning and clearance applied, and the contacts between them.

    Each pair is (screw or nut, roller).
    """
    plain = {mate.name: find_contact(mate.plain, roller.plain) for mate, roller in pairs}
    unfinished = sorted((zone for pair in pairs for zone in pair), key=lambda zone: PART_TABLES.index(zone.role))
    zones = {
        name: finished(zone, [plain[mate.name] for mate, roller in pairs if name in (mate.name, roller.name)])
        for name, zone in {zone.name: zone for zone in unfinished}.items()
    }

    def engagement(mate: ThreadZone, roller: ThreadZone) -> Engagement:
        nominal = find_contact(mate.nominal, roller.nominal) if mate.crowning or roller.crowning else plain[mate.name]
        built = (
            find_contact(mate.built, roller.built) if mate.clearance or roller.clearance or roller.oversize else nominal
        )
        return Engagement(mate, roller, plain[mate.name], nominal, built)

    return Threads(zones, {mate.name: engagement(zones[mate.name], zones[roller.name]) for mate, roller in pairs})


def finished(zone: ThreadZone, contacts: Sequence[Contact | None] = ()) -> ThreadZone:
    """The thread zone as it is to be made: with its crowning, its clearance and any oversize applied.

    The crowning is over the first of its `contacts` that is a line.
    """
    with in_table(zone.role):
        nominal = _crowned(zone, list(filter(None, contacts))) if zone.crowning else zone.plain
        built = offset(nominal, zone.clearance)
        return replace(zone, nominal=nominal, built=built.thickened(zone.added_thickness) if zone.oversize else built)


def contact_line_radii(zone: ThreadZone, contacts: Iterable[Contact], side: Side) -> tuple[float, float] | None:
    """The radii between which a zone's flank touches along a line, in the first of its contacts where it does."""
    for contact in contacts:
        line = contact.flank(side if zone.role == "roller" else SIDES[side == "upper"])
        if line.kind == "line":
            radii = line.roller_radius if zone.role == "roller" else line.mate_radius
            return float(radii.min()), float(radii.max())
    return None


def _crowned(zone: ThreadZone, contacts: list[Contact]) -> Thread:
    radii = {side: line for side in SIDES if (line := contact_line_radii(zone, contacts, side))}
    if not radii:
        raise DesignError(
            "crowning",
            "this flank has no contact line to crown",
            "Remove the key, or change the roller's diameter or hand.",
        )
    return _crowned_thread(zone.plain, zone.crowning, tuple(radii.items()))


@memoized(32)
def _crowned_thread(thread: Thread, relief: float, radii: tuple[tuple[Side, tuple[float, float]], ...]) -> Thread:
    return crowned(thread, relief, dict(radii))
