"""Thread zones, and the engagements between them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from profilegen.errors import in_table
from profilegen.geometry import kinematics
from profilegen.geometry.contact import Contact
from profilegen.geometry.standards import Standard
from profilegen.geometry.thread import Thread
from profilegen.mechanics.materials import Material, material_named
from profilegen.model.threads.lead import standard_of
from profilegen.spec.load_tables import OwnMaterial
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Nut, Roller, ThreadedTable
from profilegen.spec.table import number_or_zero

ThreadRole = Literal["screw", "roller", "nut"]
"""What a thread is in the mechanism. It is also the name of the design's table that holds its keys."""


@dataclass(frozen=True)
class ThreadZone:
    """One threaded length of a screw, a nut or a roller, with its thread both as designed and as built.

    `plain` is the thread as given or generated, `nominal` that with any crowning, and `built` that less the
    clearance. It was made to fit the zones named in `fitted_to`. If it was generated from them, `tools` holds
    their threads as they cut it, and `envelope` what they left. `bar` is the diameter of its part, once that is known.
    `other_keys` are the design keys of any settings that are not given in its own table.
    With a `standoff`, each thread's `pitch_diameter` is that of the circle on which it rolls, so much further out.
    """

    name: str
    part: str
    table: ThreadedTable
    profile: str
    plain: Thread
    nominal: Thread
    built: Thread
    crest_clearance: float
    wanted_crest: float
    fitted_to: tuple[str, ...]
    tools: dict[str, Thread]
    envelope: Thread | None
    bar: float = 0.0
    other_keys: dict[str, str] = field(default_factory=dict)
    standoff: float = 0.0

    @property
    def role(self) -> ThreadRole:
        return role_of(self.table)

    def key(self, name: str) -> str:
        """The full design key for one of this thread's settings, such as "nut.pitch" for "pitch"."""
        return self.other_keys.get(name, f"{self.role}.{name}")

    def size_key(self, name: str) -> str:
        """The dotted design key that sets the thread's size `name`, such as its pitch.

        If the thread is given by a designation or a point table, it is the key of that instead.
        """
        return self.key("thread" if self.designation else "points" if self.table.points else name)

    @property
    def diameter_key(self) -> str:
        """The dotted key by which the thread is made larger or smaller: its designation, if it has one."""
        return self.key("thread" if self.designation else "pitch_diameter")

    @property
    def crest_key(self) -> str:
        """The design file's dotted key for the diameter at this thread's crest."""
        return self.key("minor_diameter" if self.built.internal else "major_diameter")

    @property
    def designation(self) -> str | None:
        return getattr(self.table, "thread", None)

    @cached_property
    def standard(self) -> Standard | None:
        """The standard thread that the zone's designation names, or None if it has no designation."""
        return standard_of(self.table)

    @property
    def is_printed(self) -> bool:
        return self.table.process != "machined"

    @property
    def is_bought(self) -> bool:
        """Whether this is a standard thread on a part that is not printed, and so counts as bought ready-made.

        No suggested change to the design may reshape its flanks.
        """
        return not self.is_printed and self.designation is not None

    @property
    def is_rod(self) -> bool:
        """Whether this is a roller that is cut from bought threaded rod."""
        return self.role == "roller" and self.is_bought

    @property
    def clearance(self) -> float:
        table = self.table
        return PROCESSES[table.process].clearance if table.clearance is None else table.clearance

    @property
    def oversize(self) -> float:
        """The amount by which the pitch diameter is enlarged to give a preload."""
        return float(getattr(self.table, "oversize", 0.0))

    @property
    def added_thickness(self) -> float:
        """The axial thickness that a tooth gains when the pitch diameter is enlarged by `oversize` for a preload."""
        return self.oversize * self.plain.mean_flank_slope if self.oversize else 0.0

    @property
    def crowning(self) -> float:
        """The depth in mm by which the flank is relieved at the ends of the contact line; 0 while it is "auto"."""
        return number_or_zero(getattr(self.table, "crowning", 0.0))

    @property
    def barrel(self) -> float:
        """The radius in mm that a barrelled thread loses at its ends; 0 while it is "auto"."""
        return number_or_zero(getattr(self.table, "barrel", 0.0))

    @cached_property
    def at_ends(self) -> Thread:
        """The profile of the built thread at its two ends, where any barrel has moved it towards the axis.

        All that lies under the thread must clear this profile.
        """
        return self.built.lowered(self.barrel)

    @property
    def on_pitch_circle(self) -> "ThreadZone":
        """A copy of the zone whose pitch diameter is the one measured on the part, not the one on which it rolls.

        The two circles lie `standoff` apart. The zone that is returned has a `standoff` of 0.
        """
        if not self.standoff:
            return self
        size = self.plain.pitch_diameter - 2 * self.standoff
        plain, nominal, built = (
            replace(thread, pitch_diameter=size).centred() for thread in (self.plain, self.nominal, self.built)
        )
        return replace(self, plain=plain, nominal=nominal, built=built, standoff=0.0)

    @cached_property
    def material(self) -> Material:
        with in_table(self.role):
            return material_of(self.table.material, self.table.process).in_bar(self.bar or self.built.major_diameter)


def role_of(table: ThreadedTable) -> ThreadRole:
    return "nut" if isinstance(table, Nut) else "roller" if isinstance(table, Roller) else "screw"


def material_of(chosen: str | OwnMaterial | None, process: str) -> Material:
    """The material that a design names or describes, or else the usual one for the process."""
    if isinstance(chosen, OwnMaterial):
        own = Material(**chosen.model_dump(), source="given in the design")
        return own if "allowable_pressure" in chosen.model_fields_set else own.bedding_in()
    return material_named(chosen or PROCESSES[process].material)


@dataclass(frozen=True)
class Engagement:
    """A pair of threads in mesh: the rollers' and that of the screw or nut, their `mate`, on which they run.

    The three contacts are those of the threads of the same names. Each is None if they do not reach each other.
    """

    mate: ThreadZone
    roller: ThreadZone
    plain: Contact | None
    nominal: Contact | None
    built: Contact | None

    @property
    def name(self) -> str:
        """The mate's name, by which the engagement is known."""
        return self.mate.name

    @property
    def zones(self) -> tuple[ThreadZone, ThreadZone]:
        return self.mate, self.roller

    @property
    def centre_distance(self) -> float:
        return kinematics.centre_distance(self.mate.built, self.roller.built)

    def other(self, zone: ThreadZone) -> ThreadZone:
        """The zone of this engagement that is not `zone`: the mate for the roller, and the roller for the mate."""
        return self.mate if zone.name == self.roller.name else self.roller


@dataclass(frozen=True)
class Threads:
    """All thread zones of a design and their engagements, by name: the screw's first, and the nut's last."""

    zones: dict[str, ThreadZone]
    engagements: dict[str, Engagement]

    def with_zones(self, changed: dict[str, ThreadZone]) -> "Threads":
        """A copy of the threads in which the `changed` zones replace those of the same names.

        The engagements get the new zones too. Their contacts are not solved again, so each new zone must have the shape
        of the old one.
        """
        zones = self.zones | changed
        engagements = {
            name: replace(each, mate=zones[each.mate.name], roller=zones[each.roller.name])
            for name, each in self.engagements.items()
        }
        return Threads(zones, engagements if changed else self.engagements)

    def first(self, role: ThreadRole) -> ThreadZone | None:
        """The first zone with this role, or None if the design has no such part."""
        return next((zone for zone in self.zones.values() if zone.role == role), None)

    @property
    def roller(self) -> ThreadZone:
        """The rollers' thread, or the first if they have several. The design must have rollers."""
        return self.first_engagement.roller

    @property
    def first_engagement(self) -> Engagement:
        """The pair of meshing threads of the rollers and the screw or, with no screw, of the rollers and the nut."""
        return next(iter(self.engagements.values()))

    def engagement_with(self, role: ThreadRole | None) -> Engagement | None:
        """The first engagement whose mate has this role, if there is any."""
        return next((each for each in self.engagements.values() if each.mate.role == role), None)

    @property
    def sides(self) -> list[Engagement]:
        """The first pairing of roller and screw threads, and the first of roller and nut, where they exist."""
        return [each for each in (self.engagement_with("screw"), self.engagement_with("nut")) if each]

    def engagements_of(self, zone: ThreadZone) -> list[Engagement]:
        return [each for each in self.engagements.values() if zone.name in (each.mate.name, each.roller.name)]

    @property
    def given(self) -> ThreadZone:
        """The first thread that the design specifies directly, as opposed to one generated to fit another."""
        return next(zone for zone in self.zones.values() if not zone.fitted_to)
