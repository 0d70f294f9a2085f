"""A design worked out in full: what the builders, checks and reports read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from profilegen.errors import ArgumentError
from profilegen.model.assembly import Assembly
from profilegen.model.finding import Finding, passes, ranked
from profilegen.model.gauging import gauge_findings
from profilegen.model.layouts.layout import layout_of
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.making import process_findings, with_processes
from profilegen.model.mounting import mounting_findings
from profilegen.model.overhangs import overhang_findings
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.play import Slack, slack, slack_findings
from profilegen.model.printing import printing_findings
from profilegen.model.radius_findings import radius_findings
from profilegen.model.stroke import stroke_findings, travelled
from profilegen.model.thread_limits import play_findings
from profilegen.model.threads.derive import Engagement, Member, finished_threads
from profilegen.model.threads.findings import engagement_findings, member_findings, side_findings
from profilegen.model.walls import crest_findings, root_findings, wall_findings
from profilegen.model.wording_findings import wording_findings
from profilegen.spec.schema import Design


@dataclass(frozen=True)
class Model:
    """`layout` is the layout's name."""

    design: Design
    layout: str
    members: dict[str, Member]
    engagements: dict[str, Engagement]
    assembly: Assembly
    findings: tuple[Finding, ...] = ()

    @property
    def passed(self) -> bool:
        return passes(self.findings)

    @property
    def roller_set(self) -> RollerSet | None:
        return self.assembly.roller_set

    @property
    def parts(self) -> dict[str, Part]:
        return self.assembly.parts

    @property
    def made_parts(self) -> dict[str, Part]:
        """Without those that are bought."""
        return {name: part for name, part in self.parts.items() if not part.bought}

    @cached_property
    def slack(self) -> Slack | None:
        return slack(self.assembly, self.engagements)

    @property
    def backlash(self) -> float | None:
        """The axial play from screw to nut, or in a pair to the roller, with the rollers' axes held."""
        contacts = [engagement.built for engagement in self.engagements.values()]
        return sum(2 * max(each.axial_gap, 0.0) for each in contacts if each) if contacts and all(contacts) else None

    def part(self, name: str) -> Part:
        if name not in self.parts:
            raise ArgumentError("part", f"this design has no {name!r}", f"Choose from {', '.join(self.parts)}.")
        return self.parts[name]

    def member(self, name: str | None) -> Member:
        """With no name, the roller or the only one."""
        if name is None:
            return self.members.get("roller") or next(iter(self.members.values()))
        if name not in self.members:
            raise ArgumentError(
                "part", f"this design has no thread {name!r}", f"Choose from {', '.join(self.members)}."
            )
        return self.members[name]

    def body(self, name: str) -> Threaded:
        return self.assembly.body(name)

    def with_findings(self, findings: Iterable[Finding]) -> "Model":
        return replace(self, findings=ranked([*self.findings, *findings]))

    def resolved_design(self) -> Design:
        """The design with the defaults written out that follow from no other key, and so survive an edit."""
        keys: dict[str, object] = {"name": self.design.name, "chord_tolerance": self.design.chord_tolerance}
        for name, member in self.members.items():
            if self.design.process is None and not any(each.code == "mixed_process" for each in self.findings):
                keys[f"{name}.process"] = member.table.process
            if not self.assembly.gears and not (self.design.stroke and name == travelled(self.assembly)):
                keys[f"{name}.length"] = self.body(name).length
        return self.design.with_keys(keys)

    def derived_keys(self) -> dict[str, dict[str, object]]:
        """What other keys came to, by table."""
        tables: dict[str, dict[str, object]] = {
            name: {
                "profile": member.profile,
                "pitch": member.plain.pitch,
                "starts": abs(member.plain.starts),
                "hand": member.plain.hand,
                "pitch_diameter": member.plain.pitch_diameter,
                "tooth_thickness": member.plain.tooth_thickness,
                "length": self.body(name).length,
                "clearance": member.clearance,
                "material": member.material.name,
            }
            for name, member in self.members.items()
        }
        if self.roller_set and self.roller_set.holder:
            tables["roller"]["count"] = self.roller_set.count
        if self.assembly.gears and (ends := self.body("roller").gears):
            tables["gears"] = {"teeth": ends.gear.teeth, "width": ends.width}
        return tables


def unchecked_model(design: Design) -> Model:
    """Without the findings, for a search that solves many designs."""
    layout, filled = layout_of(design), with_processes(design)
    threads = finished_threads(layout.threads(filled))
    return Model(design, layout.NAME, threads.members, threads.engagements, layout.assemble(filled, threads))


def resolve(design: Design) -> Model:
    model = unchecked_model(design)
    return model.with_findings(_findings(model))


def _findings(model: Model) -> Iterator[Finding]:
    members, rollers, gears = model.members, model.roller_set, model.assembly.gears
    yield from model.assembly.findings
    loaded = bool(model.design.duty or (model.design.load and model.design.load.axial_force))
    printed = any(member.table.process != "machined" for member in members.values())
    must_run = loaded or printed or "carrier" in model.parts
    for name, engagement in model.engagements.items():
        yield from engagement_findings(members[name], members["roller"], engagement, must_run)
    yield from slack_findings(model.slack)
    yield from play_findings(model.design, members, model.engagements)
    yield from stroke_findings(model.assembly, model.design.stroke)
    yield from mounting_findings(model.assembly)
    yield from side_findings(model.engagements)
    gear_on = {"roller": gears[0], rollers.holder: gears[1]} if gears and rollers else {}
    for name, member in members.items():
        yield from member_findings(member)
        yield from printing_findings(member, model.body(name), gear_on.get(name))
        yield from crest_findings(member, gear_on.get(name))
        yield from root_findings(member)
        yield from radius_findings(member)
        yield from gauge_findings(model.design, member)
    for part in model.made_parts.values():
        yield from wall_findings(part, members.get("roller"))
        yield from overhang_findings(part)
    yield from process_findings(members)
    yield from wording_findings(model.design, members, travelled(model.assembly) if rollers else None)
