"""The named features of a part. Builders, reports and drawings all read their sizes from here."""

from dataclasses import dataclass
from math import cos, pi, sin, tau
from typing import Literal

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import Arc, Loop, circle, lines, polar, radial_slot
from profilegen.model.parts.standard.circlips import Circlip
from profilegen.model.parts.standard.fastening_threads import FasteningThread
from profilegen.model.parts.standard.keys import ParallelKey
from profilegen.model.parts.standard.lock_nuts import LockNut

Point = tuple[float, float]
StepName = Literal[
    "neck", "shoulder", "journal", "end", "relief", "seat", "groove", "lip", "well", "cone", "carrier bore"
]
EndStepName = Literal["collar", "rod", "bearing seat", "undercut", "thread", "circlip groove", "land"]


@dataclass(frozen=True)
class Step:
    """A cylindrical or conical length of a part beyond its thread, such as a journal or a seat.

    `start` and `end` are measured outward from that end of the part's `length`. `radius` is at its start. A cone's
    grows by `taper` on the way to its end. `fit`, here and in the other features, is an ISO 286 class such as "H7", or
    empty for the general tolerance.
    `callout` names the standard that shapes it, or the fastening thread for which its cylinder stands.
    `length_fit` is the class of a groove's width.
    """

    name: StepName | EndStepName
    radius: float
    start: float
    end: float
    taper: float = 0.0
    fit: str = ""
    callout: str = ""
    length_fit: str = ""

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def end_radius(self) -> float:
        return self.radius + self.taper


@dataclass(frozen=True)
class Prism:
    """A solid made by extruding an outline with holes from z = `bottom` to `top`."""

    loops: tuple[Loop, ...]
    bottom: float
    top: float


@dataclass(frozen=True)
class _Round:
    name: str
    radius: float
    centre: Point
    bottom: float
    top: float

    @property
    def prism(self) -> Prism:
        return Prism((circle(self.radius, self.centre),), self.bottom, self.top)


@dataclass(frozen=True)
class Hole(_Round):
    """A round hole parallel to the axis. One that goes through reaches beyond both faces.

    `position` is the diameter of the zone in which its axis must lie, or 0 for the usual one.
    """

    name: Literal[
        "journal hole",
        "pocket",
        "bearing seat",
        "pin hole",
        "bolt hole",
        "mounting hole",
        "dowel hole",
        "counterbore",
        "timing hole",
        "flute",
    ]
    fit: str = ""
    position: float = 0.0


@dataclass(frozen=True)
class Boss(_Round):
    """A round piece that stands on a plate."""

    name: Literal["boss", "pillar", "stub", "shank"]


@dataclass(frozen=True)
class Slot:
    """A rectangular cut in a part, such as a keyway, a notch or a flat. A hexagon is made of six such cuts.

    It reaches from the distance `inner` to `outer` along the ray that leaves `centre` at `angle`.

    `fit` is that of its width.
    """

    name: Literal["keyway", "mark", "notch", "flat", "hexagon"]
    inner: float
    outer: float
    width: float
    bottom: float
    top: float
    angle: float = 0.0
    centre: Point = (0.0, 0.0)
    fit: str = ""

    @property
    def prism(self) -> Prism:
        return Prism((radial_slot(self.inner, self.outer, self.width, self.angle, self.centre),), self.bottom, self.top)


@dataclass(frozen=True, kw_only=True)
class MilledKeyway(Slot):
    """A keyway in a shaft that is open at one end, and round at the other as an end mill leaves it.

    Its `prism` is only the box round it. Its true shape is `radial_prism`, moved by the matrix `placement`.
    """

    shaft_radius: float
    opens_up: bool

    @property
    def radial_prism(self) -> Prism:
        """The keyway's cut as a prism, in a frame whose x is the part's z and whose z points radially outward."""
        half = self.width / 2
        centre, mouth, side = (self.bottom + half, self.top, 1) if self.opens_up else (self.top - half, self.bottom, -1)
        end = Arc(half, side * pi / 2, side * pi / 2 + pi, (centre, 0.0))
        walls = lines([end.at(end.end), (mouth, -side * half), (mouth, side * half), end.at(end.start)])
        return Prism(((end, *walls),), self.inner, self.outer)

    @property
    def placement(self) -> Array:
        return _along_ray(self.angle)


@dataclass(frozen=True, kw_only=True)
class GreaseHole:
    """A radial hole through a nut's wall into its thread, at the height `z`, from `inner` to `outer` off the axis.

    With a `thread` for a nipple, it is drilled to `port_radius` from outside, down to `port_floor` off the axis.
    """

    z: float
    angle: float
    radius: float
    inner: float
    outer: float
    thread: str = ""
    port_radius: float = 0.0
    port_floor: float = 0.0

    @property
    def radial_prisms(self) -> list[Prism]:
        """The cylinders that the hole and any port for a grease nipple cut away, as prisms.

        They are in a frame whose z runs along the hole. The matrix `placement` moves them into the part's frame.
        """
        stages = [(self.radius, self.inner), *([(self.port_radius, self.port_floor)] if self.thread else [])]
        return [Prism((circle(radius, (self.z, 0.0)),), floor, self.outer) for radius, floor in stages]

    @property
    def placement(self) -> Array:
        return _along_ray(self.angle)


def _along_ray(angle: float) -> Array:
    """The rotation matrix that takes x to a part's axis, and z to the radial direction at `angle`."""
    c, s = cos(angle), sin(angle)
    return np.array([(0.0, s, c), (0.0, -c, s), (1.0, 0.0, 0.0)])


Cut = Hole | Slot


@dataclass(frozen=True)
class BoltCircle:
    """Evenly spaced holes, the first at the angle `phase`."""

    radius: float
    holes: int
    hole_radius: float
    phase: float = 0.0

    @property
    def azimuths(self) -> list[float]:
        return [self.phase + tau * index / self.holes for index in range(self.holes)]

    @property
    def centres(self) -> list[Point]:
        return [polar(self.radius, azimuth) for azimuth in self.azimuths]

    def cuts(self, name: Literal["bolt hole", "mounting hole"], bottom: float, top: float) -> tuple[Hole, ...]:
        """The holes, right through a part that reaches from `bottom` to `top`."""
        return tuple(Hole(name, self.hole_radius, centre, bottom - 1, top + 1) for centre in self.centres)


@dataclass(frozen=True)
class Flange:
    """A flange with a circle of bolt holes, at a nut's lower end.

    A printed nut stands on that end.
    """

    radius: float
    thickness: float
    bolts: BoltCircle


@dataclass(frozen=True)
class DriveFace:
    """The flat, keyway or hexagon through which torque drives a shaft's end.

    `size` is the distance across the flat or the hexagon, or the keyway's width.

    It is cut into a shaft of `radius`. A keyway has a standard `key` or takes the user's own, and is `milled` unless
    it is printed.
    """

    kind: Literal["flat", "keyway", "hex"]
    size: float
    depth: float
    length: float
    radius: float
    key: ParallelKey | None = None
    milled: bool = False


@dataclass(frozen=True)
class Stub:
    """The end of a shaft, for a bearing, a coupling or a rod's fitting. Its `steps` are measured from its shoulder.

    A plain end has one step and no more. One that mounts has the outer radius of its `shoulder`, and a `thread` or a
    `circlip`. `corner` is the radius by which a bearing's bore is rounded, and so the most that a fillet may have.
    """

    steps: tuple[Step, ...]
    drive: DriveFace | None
    shoulder: float = 0.0
    corner: float = 0.0
    thread: FasteningThread | None = None
    lock_nut: LockNut | None = None
    circlip: Circlip | None = None

    @property
    def radius(self) -> float:
        """The largest radius of the shaft end: that of its plain end, its bearing seat or its rod.

        The design's `diameter` key sets it.
        """
        return max(step.radius for step in self.steps)

    @property
    def length(self) -> float:
        return self.steps[-1].end

    @property
    def support(self) -> Literal["fixed", "floating"] | None:
        return "fixed" if self.lock_nut else "floating" if self.circlip else None

    @property
    def key(self) -> ParallelKey | None:
        return self.drive.key if self.drive else None

    @property
    def mounted_length(self) -> float:
        """The length from the tip that bearings or a rod's fitting take up, and that must stay out of the machine."""
        rod = self.steps[0].length if self.steps[0].name == "rod" else 0.0
        return self.length - rod if self.shoulder else 0.0

    def step(self, name: EndStepName) -> Step:
        return next(step for step in self.steps if step.name == name)
