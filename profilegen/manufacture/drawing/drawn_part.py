"""A part prepared for its drawing: its turned surfaces, its features, its teeth and the tolerances that they take.

End A is the lower one, at the least z, and on the left of the sheet. 0° is +x, and angles run counter-clockwise,
seen on end B.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import remainder, tau

import numpy as np
import shapely

from profilegen.geometry.gears import Gear
from profilegen.geometry.iso_fits import deviations
from profilegen.geometry.outline import Arc, polygon
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.manufacture.drawing.features import Pattern, features_of, patterns_of
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.measures import Diameter, Each, Envelope, Figure, Measure
from profilegen.manufacture.drawing.turned import Cylinder, Turned, turned, turned_outline
from profilegen.manufacture.finishing import Finishing
from profilegen.model.part_tolerances import USUAL_TOLERANCES, part_tolerances
from profilegen.model.parts.features import Slot
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.stock import part_material
from profilegen.rules.check import CheckedModel

LETTERS = {-1: "A", 1: "B"}
"""The names of a part's two ends, by the way in which they face along z."""

_LEAST_DATUM = 0.4
"""The radial width in mm of the narrowest face on which a gauge can rest."""


@dataclass(frozen=True)
class Toothing:
    """The gear teeth of a part, between each pair of `heights`. One is centred on the angle `phase`."""

    gear: Gear
    tip_radius: float
    phase: float
    heights: tuple[tuple[float, float], ...]

    def levels(self, heights: tuple[float, float]) -> list[float]:
        """Evenly spaced values of z between two `heights`, at which to look for a gear tooth to measure.

        Several are needed, since a thread cuts the tooth away at some.
        """
        return [float(z) for z in np.linspace(*heights, 26)[1:-1]]

    def envelope(self, heights: tuple[float, float], of_tips: bool) -> Envelope:
        tip, root = self.tip_radius, self.gear.root_radius
        radius, reach = tip if of_tips else root, abs(tip - root) / 4
        return Envelope(heights, (radius - reach, radius + reach), greatest=of_tips != self.gear.internal)


def with_fit(size: float, fit: str, limits: bool = False) -> str:
    """A size and its ISO 286 class as text, and with `limits` also the two deviations."""
    if not fit:
        return number(size)
    lower, upper = (f"{each:+.4f}".rstrip("0") if each else "0" for each in deviations(size, fit))
    return f"{number(size)} {fit}" + f" ({upper}/{lower})" * limits


@dataclass(frozen=True)
class DrawnPart:
    """One part of a model, by its `name`, with the surfaces, features and fits that its drawing shows."""

    model: CheckedModel
    name: str

    @property
    def part(self) -> Part:
        return self.model.parts[self.name]

    def tip(self, way: int) -> float:
        return self.part.extent[way > 0]

    def nearer_end(self, z: float) -> int:
        return -1 if 2 * z < sum(self.part.extent) + NEGLIGIBLE else 1

    @cached_property
    def outline(self) -> shapely.Geometry:
        return turned_outline(self.part)

    @cached_property
    def turned(self) -> Turned:
        """The part's lathe-turned cylinders, shoulders and cones, with the fit to which each cylinder is made."""
        toothed = self.toothing.tip_radius if self.toothing and self.part.plate else None
        found = turned(self.part, self.outline, toothed)
        on_pin = any(getattr(self.model.zones[body.zone].table, "pin", None) for body in self.part.threaded)

        def fitted(each: Cylinder) -> Cylinder:
            name = "pin bore" if on_pin and each.name == "bore" else each.name
            fit, whole = self.finishing.fit(name, each.fit, each.outside), self._whole_height(each)
            return replace(each, name=name, fit=fit, whole_at=whole)

        return replace(found, cylinders=tuple(map(fitted, found.cylinders)))

    def _whole_height(self, cylinder: Cylinder) -> float:
        """The z at the middle of the longest stretch of a cylinder that no slot cuts into.

        If slots cut into its whole length, it is the middle of the cylinder.
        """
        wall = shapely.LineString([(cylinder.low, cylinder.radius), (cylinder.high, cylinder.radius)])
        slots = [first.box for first, *_ in self.patterns if isinstance(first.shape, Slot)]
        whole = wall.difference(shapely.union_all(slots)) if slots else wall
        return float(max(shapely.get_parts(whole if whole.length else wall), key=shapely.length).centroid.x)

    @cached_property
    def patterns(self) -> list[Pattern]:
        return patterns_of(features_of(self.part, self.outline))

    @cached_property
    def toothing(self) -> Toothing | None:
        for body in self.part.threaded:
            if ends := body.gears:
                heights = tuple((body.z + low, body.z + high) for low, high in ends.spans(body.length))
                return Toothing(ends.gear, ends.thread.crest_radius, ends.phase % (tau / ends.gear.teeth), heights)
        plate, gear = self.part.plate, (self.model.assembly.gears or (None, None))[1]
        if plate and gear:
            arcs = (each for loop in plate.loops if len(loop) == 4 * gear.teeth for each in loop)
            if tip := next((each for each in arcs if isinstance(each, Arc) and each.radius == gear.tip_radius), None):
                phase = max(((tip.start + tip.end) / 2 + NEGLIGIBLE) % (tau / gear.teeth) - NEGLIGIBLE, 0.0)
                return Toothing(gear, gear.tip_radius, phase, ((0.0, plate.thickness),))
        return None

    @cached_property
    def finishing(self) -> Finishing:
        design, part = self.model.design, self.part
        if part.threaded:
            either = part_tolerances(design, self.model.zones[part.threaded[0].zone]).diameter
        else:
            either = (design.tolerances and design.tolerances.diameter) or USUAL_TOLERANCES[part.process].diameter
        return Finishing(part.process == "machined", part_material(part).hardened, either)

    @property
    def anchors(self) -> tuple[float, float]:
        """The z of the two faces from which the drawing measures the part's lengths, the lower first.

        They are those of a plate, the machined shoulders on which gears lie, the first shoulders beyond whole rings, or
        else the ends of the thread's `length`.
        """
        if plate := self.part.plate:
            return 0.0, plate.thickness
        first, last, machined = self.part.threaded[0], self.part.threaded[-1], self.finishing.machined
        if first.has_whole_rings:
            # Such rings end in the bottom of a groove, where there is no face to measure from.
            return self._shoulder_beyond(first.z + first.span[0], -1), self._shoulder_beyond(last.z + last.span[1], 1)
        below, above = (
            next((step.start for step in steps if step.name == "seat"), 0.0) if machined else 0.0
            for steps in (first.lower, last.upper)
        )
        # A neck with no gear on it leaves no face where the length ends.
        low, high = 0.0 if first.gears else first.span[0], last.length if last.gears else last.span[1]
        return first.z + low - below, last.z + high + above

    def _shoulder_beyond(self, z: float, way: int) -> float:
        """The height of the first face beyond `z` that looks this `way`, and is wide enough to measure from."""
        wide = (each for each in self.turned.shoulders if each.way == way and each.outer - each.inner >= _LEAST_DATUM)
        beyond = (each.z for each in wide if way * (each.z - z) > ROUNDING)
        return min(beyond, key=lambda each: way * each, default=self.tip(way))

    @cached_property
    def largest_radius(self) -> float:
        # A key stands out of a plate's rim.
        rims = [np.hypot(*polygon(prism.loops[0], 0.1).T).max() for prism in self.part.stock]
        return float(max([self.outline.bounds[3], *rims]))

    def body_at(self, z: float) -> Threaded:
        return min(self.part.threaded, key=lambda body: max(body.z - z, z - body.z - body.length))

    def diameter(self, *alike: Cylinder, limits: bool = False) -> Figure:
        """The dimension, such as "Ø8 h6", of one or more cylinders that have the same diameter and fit."""
        first, radius = alike[0], alike[0].radius
        measure: Measure = Diameter(tuple(each.round for each in alike))
        if first.name == "crest":
            crests = thread_envelope(self.body_at(first.middle), of_crest=True)
            measure, radius = replace(crests, drop=0.0), radius - crests.drop
        elif first.name == "lobes":
            measure = Envelope((first.low, first.high), (0.0, 2 * first.radius), greatest=False)
        elif first.name == "tips" and self.toothing:
            measure = Each(tuple(self.toothing.envelope((each.low, each.high), of_tips=True) for each in alike))
        return Figure("Ø" + with_fit(2 * radius, first.fit, limits), measure)

    def length(self, size: float, close: bool) -> str:
        """A length as dimension text, with a ± tolerance if it is `close`: one that places another part.

        A printed part has one tolerance for all.
        """
        either = self.finishing.placing
        return f"{number(size)} ±{number(either)}" if close and either else number(size)


def _least_drop(body: Threaded) -> float:
    """How much a roller's barrel shape lowers its highest crest, measured radially.

    It is 0 unless the roller has ring grooves and its middle lies between two rings.
    """
    thread, middle = body.thread, sum(body.span) / 2
    if thread.starts or not body.barrel:
        return 0.0
    return float(body.drop(middle + max(abs(remainder(middle, thread.pitch)) - thread.crest_width / 2, 0.0)))


def gauged_height(body: Threaded) -> float:
    """The height in a body at which its thread is measured: the middle, or beside any grease hole."""
    middle, pitch = sum(body.span) / 2, body.thread.pitch
    if hole := body.grease_hole:
        return min(hole.z + hole.radius + 1.3 * pitch, body.span[1] - body.chamfers[1] - 0.8 * pitch)
    return middle


def thread_envelope(body: Threaded, of_crest: bool) -> Envelope:
    """The description of how a thread's crest or root diameter is measured: over one turn near its middle."""
    thread, middle = body.thread, body.z + gauged_height(body)
    half = min(0.55 * thread.pitch, 0.49 * (body.span[1] - body.span[0]))
    radius, reach = thread.crest_radius if of_crest else thread.root_radius, thread.depth / 4
    radii, drop = (radius - reach, radius + reach), _least_drop(body) if of_crest else 0.0
    return Envelope((middle - half, middle + half), radii, of_crest != thread.internal, drop)
