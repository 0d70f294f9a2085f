"""Parts in their places, and how they move."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, pi, sin
from typing import Literal

import numpy as np

from profilegen.geometry.gears import Gear
from profilegen.geometry.kinematics import Motion
from profilegen.geometry.numerics import Array
from profilegen.model.finding import Finding
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.parts.bought import Bolt
from profilegen.model.parts.features import BoltCircle, Stub
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.parts.standard.circlips import Circlip
from profilegen.model.procedure import Task
from profilegen.model.split import Split
from profilegen.model.threads.zone import Engagement

Role = Literal["screw", "nut", "roller", "carrier"]


@dataclass(frozen=True)
class Instance:
    """One placed copy of a part in the assembly, which moves with `role`. Angles are in radians.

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
        """The 4 by 4 transform from the part's own frame to the assembly's, after any further spin, orbit and lift."""
        c, s, up = cos(self.angle + spin), sin(self.angle + spin), -1.0 if self.flipped else 1.0
        x, y = self.offset * cos(self.azimuth + orbit), self.offset * sin(self.azimuth + orbit)
        return np.array([[c, -s * up, 0, x], [s, c * up, 0, y], [0, 0, up, self.z + lift], [0, 0, 0, 1.0]])

    def rates(self, motion: Motion) -> tuple[float, float, float]:
        """A placed part's spin, orbit and axial lift in one turn of the driver, as `matrix` takes them.

        The rollers keep their height.
        """
        orbit = motion.turns("carrier" if self.role == "roller" else self.role)
        return 2 * pi * motion.turns(self.role), 2 * pi * orbit, -motion.advance(self.role)

    def span(self, low: float, high: float) -> tuple[float, float]:
        """The range of z in the assembly that the heights `low` to `high` of the part's own frame take up."""
        return (self.z - high, self.z - low) if self.flipped else (self.z + low, self.z + high)


@dataclass(frozen=True)
class RollerSupport:
    """The two places at which journals or bearings hold each roller: their `z` on it, and radial `play` each way.

    `end_float` is the whole axial play of a roller between the halves of a housing or a cage.
    """

    z: tuple[float, float]
    play: float
    end_float: float = 0.0


@dataclass(frozen=True)
class Assembly:
    """All the parts of a design in their places.

    The first roller stands on +x, unturned, with its first thread starting at z = 0.
    `roller_set` is None for a single part. `gear_play` is the radial gap in the timing gears' seats,
    and under `least_gear_width` the rollers' end play takes them out of mesh.
    Rollers with no `support` are left for the user's own bearings to hold. `mounting` is a housing's holes,
    and `bolt` the size of the bolts among the parts. `findings` are the layout's own.
    `circlip` is the standard ring that keeps the carriers in, if they have one. `tools` are placed as they are used in
    assembly: they are among the `parts`, but not among the `instances`.
    """

    parts: dict[str, Part]
    instances: tuple[Instance, ...]
    roller_set: RollerSet | None = None
    procedure: tuple[Task, ...] = ()
    gears: tuple[Gear, Gear] | None = None
    gear_play: float = 0.0
    least_gear_width: float = 0.0
    findings: tuple[Finding, ...] = ()
    support: RollerSupport | None = None
    mounting: BoltCircle | None = None
    drive_shaft: Stub | None = None
    bolt: Bolt | None = None
    split: Split | None = None
    circlip: Circlip | None = None
    tools: tuple[Instance, ...] = ()

    def with_findings(self, before: Iterable[Finding], after: Iterable[Finding] = ()) -> "Assembly":
        return replace(self, findings=(*before, *self.findings, *after))

    @cached_property
    def bodies(self) -> dict[str, Threaded]:
        """The body of each thread zone, by the zone's name: the first if it has several, and a split nut's as one."""
        bodies: dict[str, Threaded] = {}
        for body in (body for part in self.parts.values() for body in part.threaded):
            bodies.setdefault(body.zone, body)
        return bodies | ({self.split.whole.zone: self.split.whole} if self.split else {})

    def instances_of(self, part: str) -> list[Instance]:
        return [instance for instance in self.instances if instance.part == part]

    def quantity(self, part: str) -> int:
        """How many of a part, or of a tool, are needed."""
        return sum(each.part == part for each in (*self.instances, *self.tools))

    @property
    def rollers(self) -> list[Instance]:
        return [instance for instance in self.instances if instance.role == "roller"]

    def heights(self, zone: str) -> list[float]:
        """The z in the assembly at which the thread named `zone` starts on each roller.

        It may differ from roller to roller if they have ring grooves.
        """
        return [each.z + self.parts[each.part].stretches(zone)[0].z for each in self.rollers]

    def posed(self, motion: Motion, turns: float) -> dict[str, Array]:
        """The 4 by 4 transform of each placed part, by name, after the driver has made `turns` turns."""
        return {each.name: each.matrix(*turns * np.array(each.rates(motion))) for each in self.instances}


def in_mesh(engagement: Engagement, z: float, roller_z: float = 0.0) -> Instance:
    """The screw or nut with its thread starting at z, turned to mesh with a roller's thread that starts at `roller_z`.

    Ring grooves cannot be turned into mesh, so they are moved by up to half a pitch.
    """
    mate, thread, pitch = engagement.mate, engagement.mate.built, engagement.mate.built.pitch
    roller_tooth = roller_z + (0.0 if thread.internal else engagement.roller.built.starts * pitch / 2)
    own_tooth = roller_tooth - (engagement.built.axial_offset if engagement.built else 0.0) - pitch / 2
    short = (own_tooth - z + pitch / 2) % pitch - pitch / 2
    if thread.starts == 0:
        return Instance(mate.part, mate.part, mate.role, z + short)
    return Instance(mate.part, mate.part, mate.role, z, -short / thread.rise)


def placed_rollers(engagement: Engagement, count: int, gear_ratio: float | None = None) -> list[Instance]:
    """The placements of `count` identical rollers, evenly spaced round the axis and each set to be in mesh.

    With a gear, each is the first one rolled round that gear; `gear_ratio` is negative for a ring.
    """
    thread, own, part = engagement.mate.built, engagement.roller.built, engagement.roller.part

    def instance(index: int) -> Instance:
        azimuth, z = 2 * pi * index / count, 0.0
        if gear_ratio is not None:
            angle = azimuth * (1 + gear_ratio)
        elif own.starts:
            angle = azimuth * (own.starts - thread.starts) / own.starts
        else:
            # In whole numbers, so that rollers half a pitch off all go the same way.
            angle, z = 0.0, own.pitch * ((2 * thread.starts * index + count) % (2 * count) - count) / (2 * count)
        name = f"{part}_{index + 1}" if count > 1 else part
        return Instance(name, part, "roller", z, angle % (2 * pi), engagement.centre_distance, azimuth)

    return [instance(index) for index in range(count)]
