"""What a part is, described once for the B-rep builder and the mesh builder."""

from dataclasses import dataclass, replace

import numpy as np

from profilegen.geometry.barrel import Barrel
from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import Loop, circle
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import ROUND_OFF, SMALLEST_FEATURE
from profilegen.model.parts.features import Boss, Cut, Flange, GreaseHole, Point, Prism, Step, StepName, Stub
from profilegen.spec.load_tables import OwnMaterial

_COLOURS = {
    "screw": "#4f7cac",
    "roller": "#d9913b",
    "nut": "#5d9c6f",
    "lower_nut": "#5d9c6f",
    "upper_nut": "#7fb58e",
    "carrier": "#8d8d99",
    "retainer": "#4a4f57",
    "drive_shaft": "#7b68ae",
    "bearing": "#c9ced6",
    "pin": "#c9ced6",
    "dowel": "#c9ced6",
    "timing_dowel": "#c9ced6",
    "wiper": "#e8e2c8",
    "assembly_sleeve": "#e8e2c8",
    "spacer": "#d8c25a",
    "bolt": "#33373d",
    "lock_nut": "#5b616b",
    "end_circlip": "#4a4f57",
    "key": "#c9ced6",
    "hex_nut": "#5b616b",
}


@dataclass(frozen=True)
class Threaded:
    """The threaded body of a part: a thread from z = 0 to `length`, with turned steps at its `lower` and `upper` end.

    `back_radius` is that of a nut's outside or of a bore, and 0 on a solid part. `chamfer` is 45°,
    measured radially from the crest; a printed part may have a larger `cone` in its place at the
    lower end. With `gears`, the first step at each end is a neck that starts inside `length` and
    carries them; `bevel` is the radius from which their undersides rise at 45°. `stubs` are the
    lower and the upper end that the design asks for, which are also its last steps.
    `thread` is that of the middle, and drops by `barrel` to the two ends of the plain thread.
    It is the body of the thread `zone` of that name, and its own z = 0 lies at the height `z` of its part.
    `back_fit` is the ISO 286 class of the diameter at `back_radius`, if it has one.
    """

    thread: Thread
    length: float
    back_radius: float
    lower: tuple[Step, ...] = ()
    upper: tuple[Step, ...] = ()
    chamfer: float = 0.0
    cone: float = 0.0
    gears: GearEnds | None = None
    bevel: float | None = None
    flange: Flange | None = None
    stubs: tuple[Stub | None, Stub | None] = (None, None)
    zone: str = ""
    z: float = 0.0
    barrel: float = 0.0
    back_fit: str = ""
    grease_hole: GreaseHole | None = None

    def step(self, name: StepName) -> Step | None:
        return next((step for step in (*self.upper, *self.lower) if step.name == name), None)

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.lower + self.upper

    @property
    def neck_radius(self) -> float:
        neck = self.step("neck")
        assert neck is not None
        return neck.radius

    @property
    def inset(self) -> float:
        """The length of the neck at each end, by which the full thread is shorter; 0 if it has none."""
        neck = self.step("neck")
        return neck.length if neck else 0.0

    @property
    def has_whole_rings(self) -> bool:
        """Whether the body has ring grooves in place of a helix, and a neck at each end.

        Such a body begins with a groove behind the neck, and not with half a ring.
        """
        return bool(self.inset) and not self.thread.starts

    @property
    def span(self) -> tuple[float, float]:
        """The least and the greatest z of the thread, without any geared ends and their necks."""
        return self.inset, self.length - self.inset

    @property
    def barrel_shape(self) -> Barrel | None:
        """The roller's barrel, a parabolic loss of radius towards its ends, or None if the thread is straight."""
        return Barrel(self.barrel, *self.span) if self.barrel else None

    def drop(self, z: Array | float) -> Array:
        """The radius that a barrelled thread loses at each height z. Past the plain thread it stays at `barrel`."""
        return Barrel(self.barrel, *self.span).drop(z)

    def chamfer_reach(self, height: Array) -> Array:
        """The axial distance from the end face at which a 45° chamfer has risen radially by `height` from its rim.

        It equals `height` unless the thread is barrelled. Then `height` is measured on the profile, which the barrel
        raises away from the end.
        """
        return barrel.chamfer_reach(height) if (barrel := self.barrel_shape) else height

    @property
    def chamfers(self) -> tuple[float, float]:
        """The radial depths in mm, from the crest, of the 45° chamfers at the plain thread's lower and upper end.

        On a printed part, the lower one is the depth of its `cone` if that is larger.
        """
        return max(self.chamfer, self.cone), self.chamfer

    @property
    def full_length(self) -> float:
        """The length of the plain thread between its chamfers."""
        return self.length - 2 * self.inset - sum(self.chamfers)

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest z of the whole body."""
        below, above = (steps[-1].end if steps else 0.0 for steps in (self.lower, self.upper))
        return 0.0 - below, self.length + above

    @property
    def overall_length(self) -> float:
        bottom, top = self.extent
        return top - bottom

    def back(self, with_necks: bool = True) -> tuple[Point, ...]:
        """The outline (r, z) of a threaded body's unthreaded surfaces, from its top face round to its bottom face."""

        def outward(steps: tuple[Step, ...]) -> list[Point]:
            corners: list[Point] = []
            for step in steps:
                if with_necks or step.name != "neck":
                    # A cone starts where the step before it ends.
                    if not corners or abs(corners[-1][0] - step.radius) > ROUND_OFF:
                        corners.append((step.radius, step.start))
                    corners.append((step.end_radius if step.taper else corners[-1][0], step.end))
            return corners

        bottom, top = self.extent
        behind = [(self.back_radius, top), (self.back_radius, bottom)]
        if self.flange:
            radius, height = self.flange.radius, bottom + self.flange.thickness
            behind[1:] = [(self.back_radius, height), (radius, height), (radius, bottom)]
        upper = [(r, self.length + beyond) for r, beyond in outward(self.upper)]
        lower = [(r, 0.0 - beyond) for r, beyond in outward(self.lower)]
        return (*upper, *behind, *reversed(lower))

    def rim(self, top: bool) -> float:
        """The radius at which a thread's end chamfer meets the end face.

        It is moved onto an edge of the thread that it all but meets.
        """
        lower, upper = self.chamfers
        radius = self.thread.crest_radius - self.thread.sense * (upper if top else lower)
        nearest = min((float(s.start[0]) for s in self.thread.segments), key=lambda r: abs(r - radius))
        return (nearest if abs(nearest - radius) < SMALLEST_FEATURE else radius) - self.barrel

    def blank(self) -> Array:
        """The closed (r, z) outline of the part before its thread is cut, with stock over the crest."""
        sense, (low, high) = self.thread.sense, self.span
        stock = min(0.2 * self.thread.depth, 0.5 * self.thread.crest_radius, (self.full_length - 2 * self.barrel) / 4)
        beyond = self.thread.crest_radius + sense * stock

        def end(z: float, chamfer: float, top: bool) -> list[Point]:
            if chamfer < SMALLEST_FEATURE:
                return [(beyond, z)]
            rise = abs(beyond - self.rim(top))
            return [(self.rim(top), z), (beyond, z - rise if top else z + rise)]

        lower, upper = self.chamfers
        return np.array([*self.back(), *end(low, lower, top=False), *reversed(end(high, upper, top=True))])

    def bevels(self) -> list[Array]:
        """The closed (r, z) outlines that, revolved and cut away, bevel the gear teeth's undersides for printing."""
        if self.gears is None or self.bevel is None:
            return []
        # From just under the teeth, so that no face of the ring lies in one of theirs.
        under = min(self.bevel - self.gears.gear.root_radius, self.inset - self.gears.width) / 2
        start, outside = self.bevel - under, self.thread.crest_radius + self.gears.gear.module
        return [
            np.array([(start, z - under), (outside, z - under), (outside, z - under + outside - start)])
            for z, _ in self.gears.spans(self.length)
        ]


@dataclass(frozen=True)
class Plate:
    """A flat part from z = 0 to `thickness`. The two radii leave out any key; `inner_radius` is 0 if it is solid.

    The fits are the ISO 286 classes of the two diameters, if they have any.
    """

    loops: tuple[Loop, ...]
    thickness: float
    inner_radius: float
    outer_radius: float
    inner_fit: str = ""
    outer_fit: str = ""

    @staticmethod
    def ring(inner: float, outer: float, thickness: float, inner_fit: str = "", outer_fit: str = "") -> "Plate":
        loops = (circle(outer), circle(inner)) if inner else (circle(outer),)
        return Plate(loops, thickness, inner, outer, inner_fit, outer_fit)

    @property
    def prism(self) -> Prism:
        return Prism(self.loops, 0.0, self.thickness)


@dataclass(frozen=True)
class Part:
    """One part of a machine: its name, its shape, and how it is made or bought.

    The shape is a `plate` with `bosses`, or `threaded` bodies stacked upwards, less keyways, holes and marks.

    It is made by `process` from `material`, where None is the usual one for that process. If it is `bought`, that
    says what to ask for, and the shape is only its envelope. A `tool` serves only to put the machine together.
    """

    name: str
    plate: Plate | None
    cuts: tuple[Cut, ...] = ()
    bosses: tuple[Boss, ...] = ()
    process: str = "machined"
    material: str | OwnMaterial | None = None
    bought: str | None = None
    threaded: tuple[Threaded, ...] = ()
    tool: bool = False

    @property
    def stock(self) -> list[Prism]:
        """The prisms that make up a plate part before any cuts: the plate itself and its bosses.

        A threaded part has none.
        """
        return [each.prism for each in (self.plate, *self.bosses) if each]

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest z of the whole part."""
        heights = [body.z + z for body in self.threaded for z in body.extent]
        heights += [z for prism in self.stock for z in (prism.bottom, prism.top)]
        return min(heights), max(heights)

    @property
    def overall_length(self) -> float:
        bottom, top = self.extent
        return top - bottom

    @property
    def grease_holes(self) -> list[GreaseHole]:
        """The radial holes of the threaded bodies, in the part's frame."""
        return [replace(hole, z=hole.z + body.z) for body in self.threaded if (hole := body.grease_hole)]

    def step(self, name: StepName) -> Step | None:
        """The step of this name on any of the threaded bodies, if there is one."""
        return next((step for body in self.threaded if (step := body.step(name))), None)

    def stretches(self, zone: str) -> list[Threaded]:
        """The part's threaded bodies that carry the thread named `zone`, from the bottom up. They are equally long."""
        return [body for body in self.threaded if body.zone == zone]

    def cuts_in(self, body: Threaded) -> tuple[Cut, ...]:
        """The cuts that reach into one of the threaded bodies, in that body's own frame."""
        moved = (replace(cut, bottom=cut.bottom - body.z, top=cut.top - body.z) for cut in self.cuts)
        return tuple(cut for cut in moved if cut.bottom < body.extent[1] and cut.top > body.extent[0])


def colour_of(part: str) -> str:
    """The colour, as "#rrggbb", in which every plot, page and file shows the part of this name."""
    return _COLOURS.get(part) or _COLOURS.get(part.partition("_")[0], "#b5567a")


def rgb_of(part: str) -> tuple[float, float, float]:
    red, green, blue = bytes.fromhex(colour_of(part)[1:])
    return red / 255, green / 255, blue / 255
