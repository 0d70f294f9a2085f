"""A design worked out in full: what the rules, builders, checks and reports read."""

from dataclasses import dataclass, replace
from functools import cached_property

from profilegen.errors import ArgumentError, Keys
from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.gears import Gear
from profilegen.model.assembly import Assembly
from profilegen.model.end_fittings import with_end_fittings
from profilegen.model.grease_hole import with_grease_hole
from profilegen.model.layouts.layout import Layout
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.layouts.table import layout_of
from profilegen.model.making import with_processes
from profilegen.model.parts.features import Flange
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.play import Slack, slack
from profilegen.model.split import Split
from profilegen.model.stock import bar_diameter
from profilegen.model.threads.derive import NOT_SHAPING
from profilegen.model.threads.zone import Engagement, ThreadRole, Threads, ThreadZone
from profilegen.spec.schema import PART_TABLES, Design


@dataclass(frozen=True)
class Model(Threads):
    """A design worked out into its threads and its assembled parts, before any design rule is checked."""

    design: Design
    layout: Layout
    assembly: Assembly

    @property
    def roller_set(self) -> RollerSet | None:
        return self.assembly.roller_set

    @property
    def parts(self) -> dict[str, Part]:
        return self.assembly.parts

    @property
    def split(self) -> Split | None:
        """The nut's spacer and joint, if it is in two halves."""
        return self.assembly.split

    @property
    def made_parts(self) -> dict[str, Part]:
        """The parts that are not bought."""
        return {name: part for name, part in self.parts.items() if not part.bought}

    @property
    def exported_parts(self) -> dict[str, Part]:
        """The parts that get files of their own: those that are made, and the retaining ring even if it is bought."""
        return {name: part for name, part in self.parts.items() if not part.bought or name == "retainer"}

    @property
    def is_machine(self) -> bool:
        """Whether the design is a working machine with carriers that hold its rollers, and not just loose parts."""
        return self.assembly.support is not None

    @property
    def travelled(self) -> Engagement | None:
        """The thread pair of the rollers and the screw or nut that they travel along; None with no rollers."""
        holder = self.roller_set.holder if self.roller_set else None
        return next((each for each in self.engagements.values() if each.mate.role != holder), None)

    @property
    def held(self) -> Engagement | None:
        """The engagement of the rollers with the screw or nut along which they do not travel, or None."""
        return self.engagement_with(self.roller_set.holder) if self.roller_set else None

    @property
    def screw_is_rod(self) -> bool:
        """Whether the screw is the output rod: the rollers stay on its thread, and a thinner shaft pushes the load."""
        return self.held is not None and self.held.mate.role == "screw"

    @cached_property
    def slack(self) -> Slack | None:
        return slack(self.assembly, self)

    @property
    def backlash(self) -> float | None:
        """The axial play between the screw and the nut, with the rollers' axes held in place.

        In a design with only one of the two, it is the play between that part and the roller. It is None if there is no
        contact to measure.
        """
        contacts = [each.built for each in self.sides]
        if not (contacts and all(contacts)):
            return None
        play = sum(2 * max(each.axial_gap, 0.0) for each in contacts if each)
        return max(play - min(self.split.closing, self.split.play), 0.0) if self.split else play

    @property
    def is_preloaded(self) -> bool:
        """Whether the design has a preload, from oversize rollers or from a split nut's halves drawn together."""
        return bool(self.engagements and self.roller.oversize) or bool(self.split and self.split.closing > 0)

    def part(self, name: str) -> Part:
        if name not in self.parts:
            raise ArgumentError("part", f"this design has no {name!r}", f"Choose from {', '.join(self.parts)}.")
        return self.parts[name]

    def parts_with(self, zone: str) -> list[Part]:
        """The parts that carry the thread named `zone`: one part, or a split nut's two halves, the lower first."""
        return [part for part in self.parts.values() if any(body.zone == zone for body in part.threaded)]

    def overall_length(self, zone: str) -> float:
        """The length of the part on which a zone lies. A split nut's is that over both halves, as clamped."""
        if self.split and zone == self.split.whole.zone:
            return self.split.whole.overall_length - self.split.closing
        return self.parts[self.zones[zone].part].overall_length

    def zone(self, name: str | None) -> ThreadZone:
        """The thread with this name, such as "screw". With no name, the rollers' thread or else the only one."""
        if name is None:
            return self.first("roller") or self.given
        if name not in self.zones:
            raise ArgumentError("part", f"this design has no thread {name!r}", f"Choose from {', '.join(self.zones)}.")
        return self.zones[name]

    def body(self, zone: str) -> Threaded:
        """The threaded body, with its length and turned ends, that carries the thread named `zone`.

        If several bodies carry that thread, it is the first (the lowest). A split nut's halves come as one body.
        """
        return self.assembly.bodies[zone]

    def overall_body(self, zone: str) -> Threaded:
        """One body that spans all of a part's lengths of the thread `zone`, and any plain lengths between them.

        It is the length over which a tool must reach.
        """
        body, parts = self.body(zone), self.parts_with(zone)
        highest = parts[0].stretches(zone)[-1] if len(parts) == 1 else body
        return replace(body, length=highest.z - body.z + highest.length, upper=highest.upper)

    @property
    def roller_part(self) -> Part:
        """The part of the first roller. Any others differ from it only in where their grooves lie."""
        return self.parts[self.roller.part]

    def meshed_length(self, engagement: Engagement) -> float:
        """The length of thread in mesh: the shortest among a zone of the rollers and all its mates.

        Chamfers and geared ends do not count. Of a zone in several stretches, it is the length of one.
        """
        zones = [zone for each in self.engagements_of(engagement.roller) for zone in each.zones]
        return min(self.body(zone.name).full_length for zone in zones)

    def first_body(self, role: ThreadRole) -> Threaded | None:
        """The threaded body of the first thread with this role, such as "nut", or None if the design has none."""
        return self.body(zone.name) if (zone := self.first(role)) else None

    @property
    def flange(self) -> Flange | None:
        """The nut's flange, if it has one."""
        return nut.flange if (nut := self.first_body("nut")) else None

    @property
    def gear_ends(self) -> GearEnds | None:
        """The gears that are cut on the rollers' ends, if there are any."""
        return next((body.gears for body in self.assembly.bodies.values() if body.gears), None)

    def gear_of(self, zone: ThreadZone) -> Gear | None:
        """The timing gear that is cut on this thread's part or seated in it, or None if that part has none."""
        if self.assembly.gears is None or self.held is None:
            return None
        return dict(zip((self.held.roller.name, self.held.name), self.assembly.gears, strict=True)).get(zone.name)

    @property
    def tabled_zones(self) -> dict[str, ThreadZone]:
        """The threads that have their own `[screw]`, `[roller]` or `[nut]` table, by name. Others derive from them."""
        return {name: zone for name, zone in self.zones.items() if name == zone.role}


def resolve(design: Design) -> Model:
    layout, filled = layout_of(design), with_processes(design)
    return _assembled(design, layout, layout.threads(filled))


def resolve_change(model: Model, keys: Keys) -> Model:
    """The model of a design with some keys set anew. Its threads are most of the work, and are kept if they can be."""
    design = model.design.with_keys(keys)
    # A zone with no table of its own takes its keys from the others', in a way that only its layout knows.
    all_tabled = len(model.tabled_zones) == len(model.zones)
    if any(map(_shapes_a_thread, keys)) or layout_of(design) is not model.layout or not all_tabled:
        return resolve(design)
    filled, zones = with_processes(design), {}
    for name, zone in model.tabled_zones.items():
        zones[name] = replace(zone, table=getattr(filled, name) or zone.table, bar=0.0)
    return _assembled(design, model.layout, model.with_zones(zones))


def _shapes_a_thread(key: str) -> bool:
    table, name, *_ = *key.split("."), ""
    return table == "process" or (table in PART_TABLES and name not in NOT_SHAPING)


def _assembled(design: Design, layout: Layout, threads: Threads) -> Model:
    assembly = with_grease_hole(layout.assemble(with_processes(design), threads), threads)
    threads = _in_their_bars(threads, assembly)
    model = Model(threads.zones, threads.engagements, design, layout, assembly)
    return replace(model, assembly=with_end_fittings(model))


def _in_their_bars(threads: Threads, assembly: Assembly) -> Threads:
    """The threads, each with the diameter of its part's bar stock set if its material's strength depends on that."""
    parts = sorted((part for part in assembly.parts.values() if part.threaded), key=bar_diameter)
    bars = {body.zone: bar_diameter(part) for part in parts for body in part.threaded}
    return threads.with_zones(
        {name: replace(zone, bar=bars[name]) for name, zone in threads.zones.items() if zone.material.by_bar}
    )
