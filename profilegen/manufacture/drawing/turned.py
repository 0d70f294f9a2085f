"""A part as it leaves the lathe: its outline in (z, r), taken apart into cylinders, faces and cones.

They come from the outline's own edges, so none can be missed. The model's features only lend them names and fits.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.geometry.segment import Segment
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.manufacture.drawing.measures import Face, Round, ring_face
from profilegen.model.parts.features import Boss, Hole, Step
from profilegen.model.parts.part import Part, Threaded

_LEDGE = 0.015

TOOTHED = ("crest", "tips", "lobes")
"""The names of the cylinders that are only the envelope of a thread, a gear or a wiper's lip."""


@dataclass(frozen=True)
class Cylinder:
    """A turned diameter from z = `low` to `high`. The material lies within it if it is an `outside`.

    It is measured at the height `whole_at`, where flats and keyways leave it round.
    """

    name: str
    radius: float
    low: float
    high: float
    fit: str = ""
    step: Step | None = None
    outside: bool = True
    whole_at: float = 0.0

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def round(self) -> Round:
        return Round((0.0, 0.0, self.whole_at), self.radius, self.outside)


@dataclass(frozen=True)
class Shoulder:
    """A face across the axis between two radii, which looks towards end B (`way` 1) or end A (-1)."""

    z: float
    inner: float
    outer: float
    way: int

    @property
    def face(self) -> Face:
        # A thread's groove may leave only a ledge of it.
        width = self.outer - self.inner
        ledge = min(0.1 * width, _LEDGE)
        return ring_face(
            self.z, self.inner + np.array([0.5 * width, 0.1 * width, 0.9 * width, ledge, width - ledge]), self.way
        )


@dataclass(frozen=True)
class Cone:
    """A turned cone between two corners (z, r), the lower first."""

    low: tuple[float, float]
    high: tuple[float, float]


@dataclass(frozen=True)
class Turned:
    """The cylinders, shoulders and cones of a lathe-turned part, each kind in order from its lower end, A."""

    cylinders: tuple[Cylinder, ...]
    shoulders: tuple[Shoulder, ...]
    cones: tuple[Cone, ...]

    def shoulder_at(self, z: float, way: int = 0) -> Shoulder | None:
        found = (each for each in self.shoulders if abs(each.z - z) < ROUNDING / 2 and way in (0, each.way))
        return max(found, key=lambda each: each.outer, default=None)


def is_axial(feature: object) -> bool:
    """Whether a hole or a boss lies on the part's axis, and so is turned."""
    return isinstance(feature, Hole | Boss) and float(np.hypot(*feature.centre)) < NEGLIGIBLE


def lobed_bore(part: Part) -> Array | None:
    """The corners (x, y) of a plate's bore, if that is a polygon."""
    bore = part.plate.loops[-1] if part.plate else ()
    corners = [each.start for each in bore if isinstance(each, Segment)]
    return np.array(corners) if corners and len(corners) == len(bore) else None


def turned_outline(part: Part) -> shapely.Geometry:
    """The outline (z, r) of half a part's lengthwise section, as it is before threads and gear teeth are cut.

    Threads and gears are filled out to their tips, and the threads' chamfers are left out.
    """
    pieces = [piece for body in part.threaded for piece in _body_outline(body)]
    if plate := part.plate:
        pieces.append(shapely.box(0.0, plate.inner_radius, plate.thickness, plate.outer_radius))
    pieces += [shapely.box(each.bottom, 0.0, each.top, each.radius) for each in part.bosses if is_axial(each)]
    # The grid closes the hair between two stacked bodies.
    outline = shapely.union_all(pieces, grid_size=1e-8)
    for hole in part.cuts:
        if isinstance(hole, Hole) and is_axial(hole):
            outline = outline.difference(shapely.box(hole.bottom, -1.0, hole.top, hole.radius))
    return outline


def _body_outline(body: Threaded) -> Iterator[shapely.Geometry]:
    corners = [*body.back(), *((body.thread.crest_radius, z) for z in body.span)]
    yield shapely.make_valid(shapely.Polygon([(body.z + z, r) for r, z in corners]), method="structure")
    if body.gears:
        for low, high in body.gears.spans(body.length):
            yield shapely.box(body.z + low, body.neck_radius, body.z + high, body.gears.thread.crest_radius)


def _named(part: Part, toothed: float | None) -> Iterator[Cylinder]:
    """The cylinders of a part that have a name in the model, such as "crest" or "bore", the more particular first.

    `toothed` is the radius of a plate's tips.
    """
    for body in part.threaded:
        yield Cylinder("crest", body.thread.crest_radius, body.z + body.span[0], body.z + body.span[1])
        for low, high in body.gears.spans(body.length) if body.gears else ():
            assert body.gears is not None
            yield Cylinder("tips", body.gears.thread.crest_radius, body.z + low, body.z + high)
        for steps, datum, way in ((body.lower, body.z, -1), (body.upper, body.z + body.length, 1)):
            for step in steps:
                low, high = sorted((datum + way * step.start, datum + way * step.end))
                yield Cylinder(step.name, step.radius, low, high, step.fit, step)
        if body.flange:
            yield Cylinder("flange", body.flange.radius, *part.extent)
        yield Cylinder("outside" if body.thread.internal else "bore", body.back_radius, *part.extent, body.back_fit)
    for each in (*part.bosses, *part.cuts):
        if isinstance(each, Hole | Boss) and is_axial(each):
            yield Cylinder(each.name, each.radius, each.bottom, each.top, getattr(each, "fit", ""))
    if toothed:
        yield Cylinder("tips", toothed, *part.extent)
    if plate := part.plate:
        yield Cylinder(
            "bore" if lobed_bore(part) is None else "lobes", plate.inner_radius, *part.extent, plate.inner_fit
        )
        yield Cylinder("rim", plate.outer_radius, *part.extent, plate.outer_fit)


def turned(part: Part, outline: shapely.Geometry, toothed: float | None) -> Turned:
    names = list(_named(part, toothed))
    cylinders, shoulders, cones = [], [], []
    # Counter-clockwise, so that the material lies to the left of each edge.
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline)))
    for (z0, r0), (z1, r1) in (edge for ring in rings for edge in pairwise(shapely.get_coordinates(ring).tolist())):
        level, upright = abs(r1 - r0) < NEGLIGIBLE, abs(z1 - z0) < NEGLIGIBLE
        if level and not upright and r0 > NEGLIGIBLE:
            named = (each for each in names if abs(each.radius - r0) < NEGLIGIBLE)
            like = next(
                (each for each in named if each.low < (z0 + z1) / 2 < each.high), Cylinder("diameter", r0, 0, 0)
            )
            cylinders.append(replace(like, low=min(z0, z1), high=max(z0, z1), outside=z1 < z0))
        elif upright and not level:
            shoulders.append(Shoulder(z0, min(r0, r1), max(r0, r1), 1 if r1 > r0 else -1))
        elif not level:
            cones.append(Cone(*sorted([(z0, r0), (z1, r1)])))
    faces = tuple(_within_chamfer(each, part) for each in _whole_shoulders(shoulders))
    return Turned(_whole_cylinders(cylinders), faces, tuple(sorted(cones, key=lambda c: c.low)))


def _within_chamfer(face: Shoulder, part: Part) -> Shoulder:
    """A part's end face, narrowed by the chamfer of any thread that ends there."""
    for body in part.threaded:
        rim = body.rim(top=face.way > 0)
        if abs(body.z + body.span[face.way > 0] - face.z) < NEGLIGIBLE and face.inner < rim < face.outer:
            return replace(face, inner=rim) if body.thread.internal else replace(face, outer=rim)
    return face


def _whole_cylinders(pieces: list[Cylinder]) -> tuple[Cylinder, ...]:
    whole: list[Cylinder] = []
    for piece in sorted(pieces, key=lambda each: (each.radius, each.low)):
        last = whole[-1] if whole else None
        if last and piece.low < last.high + NEGLIGIBLE and replace(last, low=piece.low, high=piece.high) == piece:
            piece = replace(piece, low=whole.pop().low)
        whole.append(piece)
    return tuple(sorted(whole, key=lambda each: each.low))


def _whole_shoulders(pieces: list[Shoulder]) -> tuple[Shoulder, ...]:
    whole: list[Shoulder] = []
    for piece in sorted(pieces, key=lambda each: (round(each.z, 6), each.inner)):
        last = whole[-1] if whole else None
        if last and last.way == piece.way and abs(last.z - piece.z) + abs(last.outer - piece.inner) < 2 * NEGLIGIBLE:
            piece = replace(piece, inner=whole.pop().inner)
        whole.append(piece)
    return tuple(whole)
