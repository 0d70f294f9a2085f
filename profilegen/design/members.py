"""The threads of a design, with all that it leaves out derived, and their contacts."""

from dataclasses import dataclass, replace
from functools import cached_property

from profilegen.design.fitted import Fitted, fitted_thread
from profilegen.design.given import Given, given_thread, profile_of, signed_starts, standard_of, thread_from_points
from profilegen.design.processes import PROCESSES
from profilegen.design.schema import PART_TABLES, Design, Nut, OwnMaterial, Roller, Screw, ThreadedTable
from profilegen.errors import DesignError, in_table
from profilegen.geometry.contact import Contact, find_contact
from profilegen.geometry.kinematics import stationary_roller_diameter
from profilegen.geometry.relief import crowned, offset
from profilegen.geometry.thread import SIDES, Thread
from profilegen.mechanics.materials import Material, material_named


@dataclass(frozen=True)
class Member:
    """The screw, the roller or the nut.

    `plain` is its thread as given or generated, `nominal` that with any crowning, and `built` that
    less the clearance. If it was generated, `tools` holds the threads that cut it, by part name,
    and `envelope` what they left.
    """

    name: str
    table: ThreadedTable
    profile: str
    plain: Thread
    nominal: Thread
    built: Thread
    crest_clearance: float
    wanted_crest: float
    tools: dict[str, Thread]
    envelope: Thread | None

    @property
    def clearance(self) -> float:
        table = self.table
        return PROCESSES[table.process].clearance if table.clearance is None else table.clearance

    @property
    def crowning(self) -> float:
        return float(getattr(self.table, "crowning", 0.0))

    @cached_property
    def material(self) -> Material:
        chosen = self.table.material or PROCESSES[self.table.process].material
        if isinstance(chosen, OwnMaterial):
            return Material(**chosen.model_dump(), source="given in the design")
        with in_table(self.name):
            return material_named(chosen)

    def as_mate(self) -> Given:
        return Given(self.plain, self.crest_clearance)


@dataclass(frozen=True)
class Mesh:
    """The roller against one mate, at each stage of `Member`. None where they do not reach each other."""

    plain: Contact | None
    nominal: Contact | None
    built: Contact | None


def derive_members(design: Design) -> tuple[dict[str, Member], dict[str, Mesh]]:
    """The members by name, and the meshes by the mate's name."""
    plain = _plain_members(design)
    plain = {name: plain[name] for name in sorted(plain, key=PART_TABLES.index)}
    mates = [name for name in plain if name != "roller" and "roller" in plain]
    contacts = {name: find_contact(plain[name].plain, plain["roller"].plain) for name in mates}
    members = {name: _finished(member, contacts) for name, member in plain.items()}

    def mesh(mate: Member, roller: Member) -> Mesh:
        nominal = (
            find_contact(mate.nominal, roller.nominal) if mate.crowning or roller.crowning else contacts[mate.name]
        )
        built = find_contact(mate.built, roller.built) if mate.clearance or roller.clearance else nominal
        return Mesh(contacts[mate.name], nominal, built)

    return members, {name: mesh(members[name], members["roller"]) for name in mates}


def _plain_members(design: Design) -> dict[str, Member]:
    if design.screw and (design.nut or design.layout):
        return _between_both(design.screw, design.roller or Roller(), design.nut or Nut(), design.layout == "inverted")
    name, table = ("screw", design.screw) if design.screw else ("nut", design.nut)
    assert table is not None
    if design.roller is None:
        return {name: _given(name, table)}
    if table.profile == "conjugate":
        roller = _given("roller", design.roller)
        if design.roller.crest_clearance is not None:
            roller = replace(roller, crest_clearance=design.roller.crest_clearance)
        if table.pitch_diameter is None:
            raise DesignError(f"{name}.pitch_diameter", "a generated thread needs its size", "Give pitch_diameter.")
        return {"roller": roller, name: _fitted(name, table, "conjugate", [roller], 1, table.pitch_diameter)}
    mate = _given(name, table)
    diameter = mate.plain.pitch_diameter / (3 if mate.plain.internal else 2)
    return {name: mate, "roller": _fitted("roller", design.roller, "conjugate", [mate], 1, diameter)}


def _between_both(screw_table: Screw, roller_table: Roller, nut_table: Nut, inverted: bool) -> dict[str, Member]:
    """The roller from the screw, and from a nut that is given; any other nut from the roller."""
    screw = _given("screw", screw_table)
    size, starts = screw.plain.pitch_diameter, screw.plain.starts
    hand = -1 if (starts < 0) != inverted else 1
    if nut_table.is_given:
        nut = _given("nut", nut_table)
        if abs(nut.plain.pitch - screw.plain.pitch) > 1e-6 or nut.plain.pitch_diameter <= size:
            raise DesignError(
                "nut",
                "the nut must have the screw's pitch and a larger diameter",
                "Correct it, or leave it to be derived.",
            )
        roller = _fitted("roller", roller_table, "conjugate", [screw, nut], hand, (nut.plain.pitch_diameter - size) / 2)
        return {"screw": screw, "roller": roller, "nut": nut}
    held_by = starts if inverted else signed_starts(nut_table, starts or 1)
    stationary = stationary_roller_diameter(size, signed_starts(roller_table, hand), held_by, not inverted)
    diameter = (nut_table.pitch_diameter - size) / 2 if nut_table.pitch_diameter else stationary or size / 2
    if diameter <= 0:
        raise DesignError(
            "nut.pitch_diameter", "it leaves no room for rollers", f"Make it larger than the screw's, {size:g} mm."
        )
    roller = _fitted("roller", roller_table, "conjugate", [screw], hand, diameter)
    profile = (
        "conjugate"
        if roller.profile == "conjugate" and not (nut_table.thread_angle or nut_table.flank_angles)
        else "straight"
    )
    nut = _fitted("nut", nut_table, profile, [roller], starts, size + 2 * roller.plain.pitch_diameter)
    return {"screw": screw, "roller": roller, "nut": nut}


def _given(name: str, table: ThreadedTable) -> Member:
    with in_table(name):
        given = given_thread(table)
        standard = standard_of(table)
        profile = profile_of(table, "round" if standard and standard.family == "round" else "straight")
    return _member(name, table, profile, Fitted(given.thread, given.crest_clearance, given.thread.crest_radius), [])


def _fitted(name: str, table: ThreadedTable, profile: str, mates: list[Member], starts: int, diameter: float) -> Member:
    """A member made to fit. `profile`, `starts` and `diameter` are the defaults."""
    with in_table(name):
        profile, starts = profile_of(table, profile), signed_starts(table, starts)
        if table.pitch_diameter:
            diameter = table.pitch_diameter
        elif profile == "points" and isinstance(table, Roller):
            diameter = thread_from_points(table, starts, None, None).pitch_diameter
        fitted = fitted_thread(
            table, profile, [mate.as_mate() for mate in mates], starts, diameter, isinstance(table, Nut)
        )
    return _member(name, table, profile, fitted, mates)


def _member(name: str, table: ThreadedTable, profile: str, fitted: Fitted, mates: list[Member]) -> Member:
    thread = fitted.thread
    tools = {mate.name: tool for mate, tool in zip(mates, fitted.tools, strict=False)}
    return Member(
        name,
        table,
        profile,
        thread,
        thread,
        thread,
        fitted.crest_clearance,
        fitted.wanted_crest,
        tools,
        fitted.envelope,
    )


def _finished(member: Member, contacts: dict[str, Contact | None]) -> Member:
    with in_table(member.name):
        nominal = _crowned(member, contacts) if member.crowning else member.plain
        return replace(member, nominal=nominal, built=offset(nominal, member.clearance))


def _crowned(member: Member, contacts: dict[str, Contact | None]) -> Thread:
    """Crowned over the contact line with the first mate that has one."""
    is_roller = member.name == "roller"
    radii = {}
    for side, facing in zip(SIDES, SIDES[::-1], strict=True):
        lines = [
            contact.flank(side).roller_radius if is_roller else contact.flank(facing).mate_radius
            for name, contact in contacts.items()
            if contact
            and (is_roller or name == member.name)
            and contact.flank(side if is_roller else facing).kind == "line"
        ]
        if lines:
            radii[side] = (float(lines[0].min()), float(lines[0].max()))
    if not radii:
        raise DesignError(
            "crowning",
            "this flank has no contact line to crown",
            "Remove the key, or change the roller's diameter or hand.",
        )
    return crowned(member.plain, member.crowning, radii)
