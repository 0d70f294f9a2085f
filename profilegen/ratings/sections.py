"""The metal behind the threads: its strength, and the stresses in it."""

from dataclasses import dataclass
from math import pi, sqrt

from profilegen.mechanics.compliance import hoop_factor
from profilegen.mechanics.sharing import Sharing
from profilegen.model.model import Model
from profilegen.model.threads.derive import Member

ACROSS_LAYERS = {"machined": 1.0, "fdm": 0.5, "sla": 1.0, "sls": 0.8}
"""The share of a material's strength that is left along the axis of a part that was printed upright."""


def strength(member: Member) -> float | None:
    """Of the core and the tooth roots, which are both stressed along the axis."""
    given = member.material.yield_strength
    return given * ACROSS_LAYERS[member.table.process] if given else None


@dataclass(frozen=True)
class RoundSection:
    """A round section between a radius and the part's bore or outside."""

    radius: float
    back_radius: float

    @property
    def area(self) -> float:
        return pi * abs(self.radius**2 - self.back_radius**2)

    @property
    def modulus(self) -> float:
        """In bending. In torsion it is twice this."""
        return pi / 4 * abs(self.radius**4 - self.back_radius**4) / max(self.radius, self.back_radius)

    def stress(self, torque: float, hoop: float = 0.0) -> float:
        """Von Mises's, per newton of thrust. That may have either sign, so it is taken to oppose the hoop stress."""
        axial, shear = 1 / self.area, torque / (2 * self.modulus)
        return sqrt(axial**2 + axial * hoop + hoop**2 + 3 * shear**2)


def section_area(model: Model, name: str, radius: float) -> float:
    return RoundSection(radius, model.body(name).back_radius).area


def root_section(model: Model, name: str) -> RoundSection:
    return RoundSection(model.members[name].built.root_radius, model.body(name).back_radius)


def least_section(model: Model, name: str) -> RoundSection:
    """Of the screw or the nut: at the thread's root, or at a step that leaves less."""
    body, root = model.body(name), root_section(model, name)
    low, high = sorted((root.radius, root.back_radius))
    radii = [radius for step in body.steps for radius in (step.radius, step.end_radius)]
    steps = [RoundSection(radius, body.back_radius) for radius in radii if low < radius < high]
    return min([root, *steps], key=lambda tube: tube.area)


def core_stress(model: Model, name: str, torque: float = 0.0, swelling: float = 0.0) -> float:
    """Von Mises's stress in the screw or the nut, per newton of thrust.

    `torque` is in N·mm per newton. `swelling` is the flanks' radial force per newton and per mm of thread in mesh.
    """
    root = root_section(model, name)
    # A solid screw is pressed evenly from all sides, which does not bring it nearer to yielding in compression.
    hoop = swelling / (2 * pi * root.radius) * hoop_factor(root.radius, root.back_radius) if root.back_radius else 0.0
    return max(root.stress(torque, hoop), least_section(model, name).stress(torque))


def roller_stress(model: Model, sharing: Sharing) -> float:
    """Of thrust and bending in the roller's core."""
    core = root_section(model, "roller")
    return float((sharing.thrust / core.area + sharing.moments / core.modulus).max())


def journal_stress(model: Model, sharing: Sharing) -> float:
    """Of bending where a journal leaves the roller. 0 if it has none."""
    body, support = model.body("roller"), model.assembly.support
    if support is None or (journal := body.step("journal")) is None:
        return 0.0
    arm = max(max(support.z) - body.length - journal.start, 0.0)
    return float(abs(sharing.journal_forces).max()) * arm / RoundSection(journal.radius, body.back_radius).modulus


def flange_stress(model: Model) -> float:
    """Of bending where the nut's flange leaves it, per newton of thrust. 0 if it has none."""
    nut = model.body("nut")
    if nut.flange is None:
        return 0.0
    # With no holes it is clamped, at worst by its rim.
    held_at = nut.flange.bolts.radius if nut.flange.bolts.holes else nut.flange.radius
    return 6 * (held_at - nut.back_radius) / (2 * pi * nut.back_radius * nut.flange.thickness**2)
