"""Parts in their places, and how they move."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import cos, pi, sin
from typing import Literal

import numpy as np

from profilegen.geometry.gears import Gear
from profilegen.geometry.kinematics import Motion, centre_distance
from profilegen.geometry.numerics import Array
from profilegen.model.finding import Finding
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.parts.bought import Bolt
from profilegen.model.parts.features import BoltCircle, Stub
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.procedure import Task
from profilegen.model.threads.derive import Engagement, Member

Role = Literal["screw", "nut", "roller", "carrier"]


@dataclass(frozen=True)
class Instance:
    """A part in the assembly, which moves with `role`. Angles are in radians.

    Its axis stands `offset` from the main axis, in the direction `azimuth`.
    """

    name: str
    part: str
    role: Role
    z: float
    angle: float = 0.0
    offset: float = 0.0
    azimuth: float = 0.0
    flipped: bool = False

    def matrix(self, spin: float = 0.0, orbit: float = 0.0, lift: float = 0.0) -> Array:
        """From the part's own frame to the assembly's, after a move."""
        c, s, up = cos(self.angle + spin), sin(self.angle + spin), -1.0 if self.flipped else 1.0
        x, y = self.offset * cos(self.azimuth + orbit), self.offset * sin(self.azimuth + orbit)
        return np.array([[c, -s * up, 0, x], [s, c * up, 0, y], [0, 0, up, self.z + lift], [0, 0, 0, 1.0]])


@dataclass(frozen=True)
class RollerSupport:
    """What holds each roller beside its threads: at the heights `z` of its own frame, with radial `play` each way."""

    z: tuple[float, float]
    play: float


@dataclass(frozen=True)
class Assembly:
    """The first roller stands on +x, unturned, with its thread starting at z = 0.

    `roller_set` is None for a single part. `gear_play` is the radial gap in the timing gears' seats.
    Rollers with no `support` are left for the user's own bearings to hold. `mounting` is a housing's holes,
    and `bolt` the size of the bolts among the parts.
    """

    parts: dict[str, Part]
    instances: tuple[Instance, ...]
    roller_set: RollerSet | None = None
    procedure: tuple[Task, ...] = ()
    gears: tuple[Gear, Gear] | None = None
    gear_play: float = 0.0
    findings: tuple[Finding, ...] = ()
    support: RollerSupport | None = None
    mounting: BoltCircle | None = None
    drive_shaft: Stub | None = None
    bolt: Bolt | None = None

    def with_findings(self, before: Iterable[Finding], after: Iterable[Finding] = ()) -> "Assembly":
        return replace(self, findings=(*before, *self.findings, *after))

    def body(self, name: str) -> Threaded:
        """Of the screw, the roller or the nut."""
        body = self.parts[name].body
        assert isinstance(body, Threaded)
        return body

    @property
    def rollers(self) -> list[Instance]:
        return [instance for instance in self.instances if instance.role == "roller"]

    @property
    def spread(self) -> float:
        """How far apart along the axis ring-grooved rollers stand."""
        heights = [each.z for each in self.rollers]
        return max(heights) - min(heights)

    def posed(self, motion: Motion, turns: float) -> dict[str, Array]:
        """Every instance's matrix after so many turns of the driver. The rollers keep their height."""
        moves = {
            "screw": (motion.screw, motion.screw, -motion.roller_against_screw),
            "nut": (motion.nut, motion.nut, -motion.roller_against_nut),
            "roller": (motion.roller, motion.carrier, 0.0),
            "carrier": (motion.carrier, motion.carrier, 0.0),
        }
        scale = turns * np.array([2 * pi, 2 * pi, 1.0])
        return {instance.name: instance.matrix(*(moves[instance.role] * scale)) for instance in self.instances}


def in_mesh(mate: Member, roller: Member, engagement: Engagement, z: float) -> Instance:
    """The screw or nut with its thread starting at z, turned to mesh with the first roller.

    Ring grooves cannot be turned into mesh, so they are moved by up to half a pitch.
    """
    thread, pitch = mate.built, mate.built.pitch
    roller_tooth = 0.0 if thread.internal else roller.built.starts * pitch / 2
    own_tooth = roller_tooth - (engagement.built.axial_offset if engagement.built else 0.0) - pitch / 2
    short = (own_tooth - z + pitch / 2) % pitch - pitch / 2
    role: Role = "nut" if thread.internal else "screw"
    if thread.starts == 0:
        return Instance(mate.name, mate.name, role, z + short)
    return Instance(mate.name, mate.name, role, z, -short / thread.rise)


def placed_rollers(mate: Member, roller: Member, count: int, gear_ratio: float | None = None) -> list[Instance]:
    """Identical rollers, evenly spaced, each turned into mesh.

    With a gear, each is the first one rolled round that gear; `gear_ratio` is negative for a ring.
    """
    thread, own = mate.built, roller.built
    offset = centre_distance(thread, own)

    def instance(index: int) -> Instance:
        azimuth, z = 2 * pi * index / count, 0.0
        if gear_ratio is not None:
            angle = azimuth * (1 + gear_ratio)
        elif own.starts:
            angle = azimuth * (own.starts - thread.starts) / own.starts
        else:
            # In whole numbers, so that rollers half a pitch off all go the same way.
            angle, z = 0.0, own.pitch * ((2 * thread.starts * index + count) % (2 * count) - count) / (2 * count)
        name = f"roller_{index + 1}" if count > 1 else "roller"
        return Instance(name, "roller", "roller", z, angle % (2 * pi), offset, azimuth)

    return [instance(index) for index in range(count)]
