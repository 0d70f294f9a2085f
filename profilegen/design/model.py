"""A design worked out in full: what the builders, checks and reports read."""

from dataclasses import dataclass

from profilegen.design.bodies import default_lengths, plain_body
from profilegen.design.finding import Finding
from profilegen.design.members import Member, Mesh, derive_members
from profilegen.design.parts import Part
from profilegen.design.schema import Design, with_keys
from profilegen.design.thread_findings import member_findings, mesh_findings
from profilegen.errors import DesignError


@dataclass(frozen=True)
class Model:
    design: Design
    members: dict[str, Member]
    meshes: dict[str, Mesh]
    parts: dict[str, Part]
    findings: tuple[Finding, ...]

    @property
    def passed(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    def part(self, name: str) -> Part:
        if name not in self.parts:
            raise DesignError("part", f"this design has no {name!r}", f"Choose from {', '.join(self.parts)}.")
        return self.parts[name]

    def member(self, name: str) -> Member:
        if name not in self.members:
            raise DesignError("part", f"this design has no thread {name!r}", f"Choose from {', '.join(self.members)}.")
        return self.members[name]

    def resolved_design(self) -> Design:
        """The design with its defaults written out, so that it means the same if a default ever changes.

        What is solved for, such as a conjugate tooth's thickness, stays out: a rounded copy would differ.
        """
        keys: dict[str, object] = {"name": self.design.name, "chord_tolerance": self.design.chord_tolerance}
        for name, member in self.members.items():
            thread = member.plain
            own: dict[str, object] = {
                "starts": abs(thread.starts),
                "hand": thread.hand,
                "length": self.parts[name].body.length,
                "process": member.table.process,
                "clearance": member.clearance,
            }
            if not getattr(member.table, "thread", None):
                own["profile"] = member.profile
            if name == "roller":
                own["pitch_diameter"] = thread.pitch_diameter
            keys |= {f"{name}.{key}": value for key, value in own.items()}
        return with_keys(self.design, keys)


def resolve(design: Design) -> Model:
    members, meshes = derive_members(design)
    lengths = default_lengths(members)
    parts = {name: Part(name, plain_body(member, lengths[name])) for name, member in members.items()}
    findings = [finding for member in members.values() for finding in member_findings(member)]
    findings += [f for name, mesh in meshes.items() for f in mesh_findings(members[name], members["roller"], mesh)]
    if design._code_page:
        message = (
            f"The design file is not Unicode. It was read as {design._code_page}, which makes its name {design.name!r}."
        )
        findings.append(Finding("info", "code_page", message, "If that is wrong, save the file as UTF-8."))
    findings.sort(key=lambda finding: ("error", "warning", "info").index(finding.severity))
    return Model(design, members, meshes, parts, tuple(findings))
