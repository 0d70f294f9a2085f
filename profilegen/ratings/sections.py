"""The metal behind the threads: its strength, and the stresses in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import pi, sqrt

import numpy as np

from profilegen.mechanics.compliance import hoop_factor
from profilegen.mechanics.sharing import AllCases, Sharing
from profilegen.model.heat_treatment import heat_treatment
from profilegen.model.model import Model
from profilegen.model.parts.features import Step, StepName
from profilegen.model.parts.part import Threaded
from profilegen.model.stock import part_material
from profilegen.model.threads.zone import ThreadZone

ACROSS_LAYERS = {"machined": 1.0, "fdm": 0.5, "sla": 1.0, "sls": 0.8}
"""The share of a material's strength that is left along the axis of a part that was printed upright."""

BEARING_SHARE = 0.9
"""The allowable pressure between two parts at rest over the yield strength, as in method C of DIN 6892."""


def strength(zone: ThreadZone) -> float | None:
    """The axial yield strength in MPa of a thread's teeth and of a roller's core, or None if it is unknown."""
    given = zone.material.yield_strength
    return given * ACROSS_LAYERS[zone.table.process] if given else None


def core_strength(model: Model, zone: ThreadZone) -> float | None:
    """The strength along the axis of the metal behind a thread, which may be softer than the thread."""
    treatment = heat_treatment(model, model.parts_with(zone.name)[0].name)
    return treatment.core_strength if treatment and zone.role == "screw" else strength(zone)


def end_strength(model: Model, part: str) -> float | None:
    """The yield strength of a part beyond its thread, where it may be left soft, or None if it is unknown."""
    treatment = heat_treatment(model, part)
    return treatment.end_strength if treatment else part_material(model.parts[part]).yield_strength


@dataclass(frozen=True)
class RoundSection:
    """A solid or hollow circular cross-section, between `radius` and the part's bore or outside (`back_radius`)."""

    radius: float
    back_radius: float

    @cached_property
    def area(self) -> float:
        return pi * abs(self.radius**2 - self.back_radius**2)

    @cached_property
    def modulus(self) -> float:
        """The section modulus in bending. In torsion it is twice this."""
        return pi / 4 * abs(self.radius**4 - self.back_radius**4) / max(self.radius, self.back_radius)

    @property
    def twisting(self) -> float:
        """The torque in N·mm that causes a von Mises stress of 1 MPa in the section."""
        return 2 * self.modulus / sqrt(3)

    def stress(self, torque: float, hoop: float = 0.0) -> float:
        """The von Mises stress per newton of thrust, with this torque and hoop stress for each newton.

        The axial stress is taken to have the opposite sign to the hoop stress.
        """
        axial, shear = 1 / self.area, torque / (2 * self.modulus)
        return sqrt(axial**2 + axial * hoop + hoop**2 + 3 * shear**2)


def root_section(model: Model, name: str) -> RoundSection:
    return RoundSection(model.zones[name].built.root_radius, model.body(name).back_radius)


def least_section(model: Model, name: str) -> RoundSection:
    """The least section of a screw or a nut: at the thread's root, or at a step that leaves less.

    What lies beyond the shoulder of a support or a rod end is left out: `ends` rates it.
    """
    body, root = model.body(name), root_section(model, name)
    low, high = sorted((root.radius, root.back_radius))
    radii = [radius for step in _thrust_steps(body) for radius in (step.radius, step.end_radius)]
    steps = [RoundSection(radius, body.back_radius) for radius in radii if low < radius < high]
    return min([root, *steps], key=lambda tube: tube.area)


def _thrust_steps(body: Threaded) -> Iterator[Step]:
    for stub, steps in zip(body.stubs, (body.lower, body.upper), strict=True):
        mounted = sum(step.name != "rod" for step in stub.steps) if stub and stub.shoulder else 0
        yield from steps[: len(steps) - mounted]


def core_stress(model: Model, name: str, torque: float = 0.0, swelling: float = 0.0) -> float:
    """Von Mises's stress behind the thread of the screw or the nut, per newton of thrust.

    `torque` is in N·mm per newton. `swelling` is the flanks' radial force per newton and per mm of thread in mesh.
    """
    root = root_section(model, name)
    # A solid screw is pressed evenly from all sides, which does not bring it nearer to yielding in compression.
    hoop = swelling / (2 * pi * root.radius) * hoop_factor(root.radius, root.back_radius) if root.back_radius else 0.0
    return root.stress(torque, hoop)


def roller_stress(core: list[RoundSection], sharing: Sharing | AllCases) -> float:
    """The greatest combined axial and bending stress in a roller, whose section at each turn is in `core`."""
    areas, moduli = np.array([(each.area, each.modulus) for each in core]).T
    return float((sharing.thrust / areas + sharing.moments / moduli).max())


def overhang_stress(model: Model, name: StepName, sharing: Sharing) -> float:
    """The bending stress where a journal, or a gear's neck, leaves the roller, or 0 if it has none."""
    body, support = model.parts[model.roller.part].threaded[-1], model.assembly.support
    if support is None or (step := body.step(name)) is None:
        return 0.0
    arm = max(max(support.z) - body.z - body.length - step.start, 0.0)
    return float(abs(sharing.journal_forces).max()) * arm / RoundSection(step.radius, body.back_radius).modulus


def flange_stress(nut: Threaded) -> float:
    """The bending stress where a flange leaves its nut, per newton of thrust, or 0 if it has none."""
    if nut.flange is None:
        return 0.0
    # With no holes it is clamped, at worst by its rim.
    held_at = nut.flange.bolts.radius if nut.flange.bolts.holes else nut.flange.radius
    return 6 * (held_at - nut.back_radius) / (2 * pi * nut.back_radius * nut.flange.thickness**2)
