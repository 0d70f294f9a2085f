"""An assembled machine, cut along its axis and across it. Every placed part is cut, whatever it is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import atan2, cos, hypot, inf, pi, remainder, sin, tau

import numpy as np
import shapely
import shapely.affinity
from manifold3d import Manifold

from profilegen.geometry.numerics import polar_points
from profilegen.geometry.outline import polygon
from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing.section import areas
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.parts.features import GreaseHole, Hole, MilledKeyway
from profilegen.solids.mesh.part_mesh import part_manifold
from profilegen.solids.mesh.part_slice import sliced, true_at_height, true_in_half_plane

Faces = dict[Instance, shapely.Geometry]
"""The cut face of each placed part that a section meets."""

_SAME_ANGLE = 1e-6
_FOOTPRINT_CHORD = 0.01


@dataclass(frozen=True)
class SectionHalf:
    """The cutting plane for one half of a lengthwise section, which may be offset at one radius.

    It lies at the azimuth `inside` out to the radius `step`, and at the azimuth `outside` beyond.
    """

    inside: float
    outside: float
    step: float

    @property
    def legs(self) -> list[tuple[float, float, float]]:
        """Each flat piece of the cut, as its azimuth and its least and greatest radius."""
        if _apart(self.inside, self.outside) < _SAME_ANGLE:
            return [(self.inside, 0.0, inf)]
        return [(self.inside, 0.0, self.step), (self.outside, self.step, inf)]


def _apart(first: float, second: float) -> float:
    return abs(remainder(first - second, tau))


def _meets(azimuths: Sequence[float], others: Sequence[float]) -> bool:
    return any(_apart(each, other) < _SAME_ANGLE for each in azimuths for other in others)


def span_of(model: Model, instances: Sequence[Instance]) -> tuple[float, float]:
    """The least and the greatest z of some placed parts."""
    heights = [z for each in instances for z in each.span(*model.parts[each.part].extent)]
    return min(heights), max(heights)


def footprint(model: Model, instance: Instance) -> shapely.Geometry:
    """The convex outline of a placed part, seen along the axis. That of a ring or of a threaded part is a circle."""
    part, matrix = model.parts[instance.part], instance.matrix()
    radii = [r for body in part.threaded for r in (body.thread.major_diameter / 2, *(r for r, _ in body.back()))]
    if part.plate and not part.plate.inner_radius:
        outlines = [polygon(prism.loops[0], _FOOTPRINT_CHORD) for prism in part.stock]
    else:
        outlines = [polar_points(part.plate.outer_radius if part.plate else max(radii), np.arange(48) * tau / 48)]
    return shapely.multipoints(np.vstack(outlines) @ matrix[:2, :2].T + matrix[:2, 3]).convex_hull


def reach_of(model: Model) -> float:
    """The distance from the machine's axis to the outermost point of any of its parts."""
    return max(_reach(footprint(model, each)) for each in model.assembly.instances)


def _reach(outline: shapely.Geometry) -> float:
    return float(np.hypot(*shapely.get_coordinates(outline).T).max())


def side_places(model: Model) -> dict[Instance, tuple[float, float]]:
    """The radius and the azimuth of each placed part that lies off the machine's axis, except the rollers."""
    outlines = {each: footprint(model, each) for each in model.assembly.instances if each.role != "roller"}
    centres = {each: shape.centroid for each, shape in outlines.items() if not shapely.contains_xy(shape, 0, 0)}
    return {
        each: (each.offset, each.azimuth) if each.offset else (hypot(at.x, at.y), atan2(at.y, at.x))
        for each, at in centres.items()
    }


def is_key(instance: Instance) -> bool:
    return instance.part.endswith("key")


def turned_parts(model: Model) -> dict[Instance, float]:
    """The keys and dowels that are drawn rotated into the upper half of the section, with their true azimuths.

    They are the keys, and those of the screw's dowels that lie nearest to the first roller.
    """
    places = {each: azimuth for each, (_, azimuth) in side_places(model).items()}
    dowels = {
        each: _apart(azimuth, 0.0) for each, azimuth in places.items() if each.role == "screw" and not is_key(each)
    }
    nearest = [each for each, away in dowels.items() if away < min(dowels.values()) + _SAME_ANGLE]
    return {each: azimuth for each, azimuth in places.items() if is_key(each) or each in nearest}


def keyway_span(model: Model, key: Instance) -> tuple[float, float]:
    """The least and the greatest z of a placed key and of the keyway in its shaft, whose round end reaches further."""
    bottom, top = span_of(model, [key])
    spans = [
        each.span(cut.bottom, cut.top)
        for each in model.assembly.instances
        for cut in model.parts[each.part].cuts
        if isinstance(cut, MilledKeyway)
    ]
    heights = [z for low, high in spans if low < (bottom + top) / 2 < high for z in (low, high)]
    return min([bottom, *heights]), max([top, *heights])


def flange_holes(model: Model) -> list[tuple[Instance, Hole]]:
    """The holes in the nut's flange, each with the placed part that has it."""
    return [
        (each, cut)
        for each in model.assembly.instances
        for cut in model.parts[each.part].cuts
        if isinstance(cut, Hole) and cut.name == "mounting hole"
    ]


def grease_holes(model: Model) -> list[tuple[Instance, GreaseHole]]:
    """Each grease hole in the assembly, as (the placed part that has it, the hole)."""
    return [(each, hole) for each in model.assembly.instances for hole in model.parts[each.part].grease_holes]


def azimuth_in(instance: Instance, point: tuple[float, float]) -> float:
    """The angle in radians about the assembly's axis of a point (x, y) given in a placed part's own frame."""
    x, y, *_ = instance.matrix() @ (*point, 0.0, 1.0)
    return atan2(y, x)


def section_halves(model: Model) -> tuple[SectionHalf, SectionHalf]:
    """The cutting planes of the upper and the lower half of the machine's lengthwise section.

    They are chosen to pass through the axes of as many kinds of part as possible.

    The upper runs through the first roller. The lower runs through the bolts between the rollers or, with none,
    through a roller opposite. In the nut's wall, each steps aside to its bolts, dowels or mounting holes.
    """
    rollers, nut = model.assembly.rollers, model.first_body("nut")
    step = nut.thread.major_diameter / 2 + ROUNDING if nut else inf
    low, high = span_of(model, rollers)
    between: dict[str, list[float]] = {}
    in_wall: dict[str, list[float]] = {}
    for each, (radius, azimuth) in side_places(model).items():
        bottom, top = span_of(model, [each])
        if radius > step:
            in_wall.setdefault(each.part, []).append(azimuth)
        elif bottom < high and top > low and each.role != "screw":
            between.setdefault(each.part, []).append(azimuth)
    missed = (own for own in between.values() if not _meets(own, [rollers[0].azimuth]))
    opposite = next(missed, None) or [each.azimuth for each in rollers[1:]] or [pi]
    inside = [rollers[0].azimuth, min(opposite, key=lambda azimuth: round(_apart(azimuth, pi), 6))]

    def rank(azimuths: list[float]) -> tuple[bool, int]:
        """A sort key for a kind of part at these `azimuths`: higher if a section through it shows other parts too.

        It holds whether one of them is in line with the first roller, and how many kinds of part in the nut's wall they
        meet.
        """
        return _meets(azimuths, inside[:1]), sum(_meets(azimuths, other) for other in in_wall.values())

    outside: dict[int, float] = {}
    wanted = sorted(in_wall.values(), key=rank, reverse=True)
    for azimuths in (*wanted, [azimuth_in(each, hole.centre) for each, hole in flange_holes(model)]):
        if _meets(azimuths, list(outside.values())):
            continue
        free = [(half, azimuth) for half in (1, 0) if half not in outside for azimuth in azimuths]
        if free:
            half, azimuth = min(free, key=lambda each: round(_apart(each[1], inside[each[0]]), 6))
            outside[half] = azimuth
    upper, lower = (SectionHalf(azimuth, outside.get(half, azimuth), step) for half, azimuth in enumerate(inside))
    return upper, lower


@dataclass(frozen=True)
class Cutter:
    """A cutter of sections through one assembled machine, true within `tolerance` mm, which caches its solids."""

    model: Model
    tolerance: float
    _solids: dict[tuple[object, ...], Manifold] = field(default_factory=dict)

    @cached_property
    def reach(self) -> float:
        return reach_of(self.model)

    def along(self) -> Faces:
        """The cut face of each placed part in the machine's lengthwise section, as shapes in (z, r).

        The lower half of the section is at negative r.
        """
        legs, faces = list(self._legs()), {}
        for each in self.model.assembly.instances:
            outline, (bottom, top), pieces = footprint(self.model, each), span_of(self.model, [each]), []
            for side, azimuth, region in legs:
                low, inner, high, outer = region.bounds
                ray = shapely.LineString(np.outer((inner, outer), (cos(azimuth), sin(azimuth))))
                if bottom < high and top > low and outline.intersects(ray):
                    cut = (areas(shape.intersection(region)) for shape in self._in_plane(each, azimuth))
                    pieces += [shapely.affinity.scale(shape, 1, side, origin=(0, 0)) for shape in cut]
            faces[each] = areas(shapely.union_all(pieces))
        return {each: shape for each, shape in faces.items() if shape.area}

    def _legs(self) -> Iterator[tuple[int, float, shapely.Geometry]]:
        """Each flat piece of the offset cutting plane of a lengthwise section, as (side, azimuth, region).

        The side is 1 for the view's upper half and -1 for its lower. The azimuth is the piece's angle about the axis,
        and the region is the area in (z, r) that it covers.
        """
        low, high = span_of(self.model, self.model.assembly.instances)
        turned: dict[int, list[shapely.Geometry]] = {1: [], -1: []}
        for each, azimuth in turned_parts(self.model).items():
            bottom, top = span_of(self.model, [each])
            if is_key(each):
                start, end = keyway_span(self.model, each)
                # A keyway is open at the shaft's tip.
                bottom, top = (start, high + 1) if bottom > 0 else (low - 1, end)
            margin, reach = self.tolerance, _reach(footprint(self.model, each))
            region = shapely.box(bottom - margin, 0.0, top + margin, reach + margin)
            # The lower half turns with a key, or it might meet that key again.
            for side in (1, -1) if is_key(each) else (1,):
                turned[side].append(region)
                yield side, azimuth if side > 0 else azimuth + pi, region
        for side, half in zip((1, -1), section_halves(self.model), strict=True):
            for azimuth, inner, outer in half.legs:
                region = shapely.box(low - 1, inner, high + 1, min(outer, 2 * self.reach))
                yield side, azimuth, region.difference(shapely.union_all(turned[side])) if turned[side] else region

    def across(self, z: float, only: Sequence[Instance] = ()) -> Faces:
        """The section at the height z, as (x, y): of the whole machine, or `only` of these placed parts or tools."""
        faces = {}
        for each in only or self.model.assembly.instances:
            part, matrix = self.model.parts[each.part], each.matrix()
            bottom, top = each.span(*part.extent)
            if bottom < z < top:
                own = (z - each.z) * matrix[2, 2]
                key = part.name, "at", round(own, 6)
                if part.threaded and key not in self._solids:
                    self._solids[key] = true_at_height(part, own, self.tolerance)
                matrix[2, 3] -= z
                faces[each] = sliced(self._solids[key] if part.threaded else self._whole(each), matrix)
        return {each: shape for each, shape in faces.items() if shape.area}

    def _whole(self, instance: Instance) -> Manifold:
        if (key := (instance.part,)) not in self._solids:
            self._solids[key] = part_manifold(self.model.parts[instance.part], self.tolerance)
        return self._solids[key]

    def _in_plane(self, instance: Instance, azimuth: float) -> Iterator[shapely.Geometry]:
        """The areas (z, r) in which a placed part is cut by the plane through the axis at `azimuth`.

        They are accurate wherever r > 0.

        A roller that the plane only grazes has none.
        """
        c, s, part = cos(azimuth), sin(azimuth), self.model.parts[instance.part]
        onto = np.array([(0, 0, 1, 0), (c, s, 0, 0), (-s, c, 0, 0)]) @ instance.matrix()
        own_r, beside = onto[1:, 3]
        if not part.threaded:
            yield sliced(self._whole(instance), onto)
        if not part.threaded or abs(beside) > ROUNDING:
            return
        (bottom, top), far = instance.span(*part.extent), 2 * self.reach
        for way in (1, -1) if instance.offset else (1,):
            angle = atan2(way * onto[1, 1], way * onto[1, 0])
            if (key := (part.name, "towards", round(angle % tau, 6))) not in self._solids:
                self._solids[key] = true_in_half_plane(part, angle, self.tolerance)
            yield sliced(self._solids[key], onto).intersection(
                shapely.box(bottom - 1, own_r, top + 1, own_r + way * far)
            )
