"""The flat ends of a helical part and everything on it that is turned: bore, journals, seats, outside."""

from collections.abc import Sequence
from itertools import pairwise
from math import atan2, hypot, pi

from OCP.Geom import Geom_ConicalSurface, Geom_CylindricalSurface

from profilegen.geometry.thread import Thread
from profilegen.model.parts.features import Point
from profilegen.solids.brep import topology
from profilegen.solids.brep.topology import Coedge, Handle


def turned_faces(
    thread: Thread, top: list[Coedge], outline: Sequence[Point], bottom: list[Coedge], outward: bool
) -> list[Handle]:
    """The flat, cylindrical and conical faces of a revolved (r, z) `outline`, joined to the thread's end loops."""
    # The bottom loop runs the thread's way round the axis, and the top loop against it.
    hand = 1 if thread.starts > 0 else -1
    vertices = {point: topology.vertex(point[0], 0.0, point[1]) for point in outline if point[0] > 0}
    circles = {(r, z): topology.arc_edge(r, z, 0.0, 2 * pi * hand, v, v) for (r, z), v in vertices.items()}

    def circle(point: Point, forward: bool) -> list[Coedge]:
        return [Coedge(circles[point], forward)] if point in circles else []

    def flat(z: float, before: list[Coedge], after: list[Coedge], inward: bool) -> Handle:
        """The flat ring at the height `z` between two loops, of which `before` is the outer if `inward` is set.

        The first runs against the thread's way round, and the second along it.
        """
        loops = [loop for loop in ([before, after] if inward else [after, before]) if loop]
        return topology.face(topology.plane(z), loops, (hand > 0) != inward, outward)

    def wall(a: Point, b: Point) -> Handle:
        surface, up, (at_a, at_b) = _revolved(a, b)
        seam = topology.straight_edge((a[0], 0.0, a[1]), (b[0], 0.0, b[1]), vertices[a], vertices[b])
        start, end = (0.0, 2 * pi) if (hand > 0) == up else (2 * pi, 0.0)
        loop = [
            topology.straight(circles[a], False, (start, at_a), (end, at_a)),
            topology.straight(seam, True, (start, at_a), (start, at_b)),
            topology.straight(circles[b], True, (start, at_b), (end, at_b)),
            topology.straight(seam, False, (end, at_a), (end, at_b)),
        ]
        return topology.face(surface, [loop], (end - start) * (at_b - at_a) < 0, outward)

    external = not thread.internal
    faces = [
        flat(outline[0][1], top, circle(outline[0], True), external),
        flat(outline[-1][1], circle(outline[-1], False), bottom, not external),
    ]
    for a, b in pairwise(outline):
        if a[1] == b[1]:
            faces.append(flat(a[1], circle(a, False), circle(b, True), b[0] < a[0]))
        elif a[0] > 0:
            faces.append(wall(a, b))
    return faces


def _revolved(a: Point, b: Point) -> tuple[Handle, bool, tuple[float, float]]:
    """The CAD surface of the line `a` to `b` revolved about z, whether it points up, and its parameter range.

    The points are (r, z), and the surface is a cylinder or a cone. The second value is whether its axis points up, and
    the third holds the parameters of `a` and `b` along it.
    """
    if a[0] == b[0]:
        return Geom_CylindricalSurface(topology.frame(0.0), a[0]), True, (a[1], b[1])
    # A cone's axis points the way in which it widens, as STEP requires.
    narrow, wide = sorted((a, b))
    up, slant = wide[1] > narrow[1], hypot(b[0] - a[0], b[1] - a[1])
    half_angle = atan2(wide[0] - narrow[0], abs(b[1] - a[1]))
    cone = Geom_ConicalSurface(topology.frame(narrow[1], up=up), half_angle, narrow[0])
    return cone, up, (0.0, slant) if a == narrow else (slant, 0.0)
