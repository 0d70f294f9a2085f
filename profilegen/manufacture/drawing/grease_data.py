"""A nut's radial grease hole: its sizes, and its shape in the views."""

import shapely

from profilegen.geometry.outline import polar
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.measures import (
    Azimuth,
    Clear,
    Diameter,
    Distance,
    Figure,
    Round,
    Statement,
    Vector,
    angle_figure,
    face,
    joined,
)
from profilegen.model.parts.features import GreaseHole
from profilegen.model.parts.standard.grease_nipples import TAP_RUN_OUT


def grease_section(hole: GreaseHole) -> shapely.Geometry:
    """The shape (z, r) of a grease hole and any nipple's port, rotated into the plane of the drawing."""
    stages = [(hole.radius, hole.inner), *[(hole.port_radius, hole.port_floor)] * bool(hole.thread)]
    return shapely.union_all([shapely.box(hole.z - half, floor, hole.z + half, hole.outer) for half, floor in stages])


def mouth_radius(drawn: DrawnPart, hole: GreaseHole) -> float:
    """The radius of the surface at which the hole is drilled."""
    return max(each.radius for each in drawn.turned.cylinders if each.low <= hole.z <= each.high)


def _at(hole: GreaseHole, radius: float, z: float = 0.0) -> Vector:
    return *polar(radius, hole.angle), hole.z + z


def _drilling(drawn: DrawnPart, hole: GreaseHole) -> Round:
    root = drawn.body_at(hole.z).thread.root_radius
    top = hole.port_floor if hole.thread else mouth_radius(drawn, hole)
    return Round(_at(hole, (root + top) / 2), hole.radius, outside=False, axis=(*polar(1.0, hole.angle), 0.0))


def grease_height(drawn: DrawnPart, hole: GreaseHole) -> Figure:
    """The distance of the hole's axis from end A."""
    end = drawn.turned.shoulder_at(drawn.tip(-1), -1)
    assert end is not None
    return Figure(number(hole.z - end.z), Distance((end.face,), (_drilling(drawn, hole),)))


def grease_statement(drawn: DrawnPart, hole: GreaseHole) -> Statement:
    drilling, mouth = _drilling(drawn, hole), mouth_radius(drawn, hole)
    through = Figure("radially into the thread", Clear(((_at(hole, 0.0), _at(hole, mouth + 1)),)))
    said = [
        Statement(Figure(f"Ø{number(2 * hole.radius)}", Diameter((drilling,))), " ", through),
        Statement(grease_height(drawn, hole), " from end A"),
        Statement("at ", angle_figure(hole.angle, Azimuth((drilling,)))),
    ]
    if hole.thread:
        port = Round(_at(hole, 0.8 * hole.port_floor + 0.2 * mouth), hole.port_radius, False, drilling.axis)
        ring = (hole.radius + hole.port_radius) / 2
        floor = face((_at(hole, hole.port_floor, way * ring) for way in (1, -1)), drilling.axis)
        outside = face((_at(hole, mouth, way * (hole.port_radius + 0.1)) for way in (1, -1)), drilling.axis, True)
        depth = Figure(number(mouth - hole.port_floor), Distance((floor,), (outside,), drilling.axis))
        drill = Figure(f"Ø{number(2 * hole.port_radius)}", Diameter((port,)))
        tapped = f"tapped {hole.thread} for {number(mouth - hole.port_floor - TAP_RUN_OUT)}"
        said.append(Statement("opened to ", drill, ", ", depth, f" deep with a flat bottom (no drill point), {tapped}"))
    nipple = " The nipple is fitted once the nut is housed, through a hole in the housing." * bool(hole.thread)
    return Statement(joined(", ", said), f". Deburr it in the thread.{nipple}")
