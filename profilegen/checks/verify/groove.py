"""One groove of a built solid, read from the CAD kernel's own faces."""

from math import pi

import numpy as np
from numpy.polynomial import chebyshev
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepTools import BRepTools
from OCP.GeomAbs import GeomAbs_BSplineSurface, GeomAbs_Circle, GeomAbs_Cylinder, GeomAbs_Plane
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE
from OCP.TopoDS import TopoDS

from profilegen.checks.verify.groove_faces import FaceSeries, Groove
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import NEGLIGIBLE
from profilegen.model.parts.part import Threaded
from profilegen.solids.brep.solid import threaded_solid
from profilegen.solids.brep.topology import Handle, shapes_in

_ROWS = 161
_NODES = np.cos(np.pi * (np.arange(15) + 0.5) / 15)
_REACH = 0.499 * pi
"""The radians on each side of the groove's middle that one half-turn face covers."""


def plain_solid(thread: Thread, length: float) -> Handle:
    back = 1.5 * thread.root_radius if thread.internal else 0.0
    return threaded_solid(Threaded(thread, length, back))


def read_groove(thread: Thread) -> Groove:
    """Build a short CAD solid of the thread, and return the faces of one groove far from its ends."""
    pitch, pitches = thread.pitch, 2 + abs(thread.starts) // 2
    solid = plain_solid(thread, 2 * (pitches + 1) * pitch)
    faces = [TopoDS.Face(face) for face in shapes_in(solid, TopAbs_FACE)]
    angle = _middle_of_a_half_turn(faces)
    centre = (pitches + 0.5 + thread.starts * angle / (2 * pi) % 1) * pitch
    # Where the root and the two crests lie, from the groove's centre: these part ceiling from floor.
    root = float(thread.upper.root[1] - thread.lower.root[1]) / 2
    crest = float(thread.upper.crest[1] - thread.lower.crest[1]) / 2
    to_groove = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    ceiling: list[FaceSeries] = []
    floor: list[FaceSeries] = []
    for face in faces:
        probe = _rows(face, angle, 3, np.zeros(1))
        if probe is None:
            continue
        z = probe[0, :, 2].mean() - centre
        if crest - pitch / 2 < z < crest + pitch / 2 and (rows := _rows(face, angle, _ROWS, _NODES)) is not None:
            local = (rows - (0, 0, centre)) @ to_groove
            series = chebyshev.chebfit(_NODES, local.transpose(0, 2, 1).reshape(len(_NODES), -1), len(_NODES) - 1)
            (ceiling if z > root else floor).append(FaceSeries(series.reshape(len(_NODES), 3, -1)))
    return Groove(thread, ceiling, floor)


def _middle_of_a_half_turn(faces: list[Handle]) -> float:
    """The angle about the axis at the middle of a half-turn face of a thread, far from that face's edges."""
    for face in faces:
        _, _, v0, v1 = BRepTools.UVBounds_s(face)
        surface = BRepAdaptor_Surface(face)
        if surface.GetType() == GeomAbs_BSplineSurface and abs(v1 - v0 - pi) < NEGLIGIBLE:
            middle = surface.Value(0.0, (v0 + v1) / 2)
            return float(np.arctan2(middle.Y(), middle.X()))
    return pi


def _rows(face: Handle, angle: float, count: int, nodes: Array) -> Array | None:
    """A grid of points on a flank's CAD face near `angle`, or None if it is no flank or does not reach there.

    The shape is (len(nodes), count, 3): `count` points (x, y, z) across the flank at each angular offset in `nodes`.
    """
    surface = BRepAdaptor_Surface(face)
    kind = surface.GetType()
    helical = kind == GeomAbs_BSplineSurface
    if kind == GeomAbs_Cylinder:
        return None
    if kind == GeomAbs_Plane:
        # The square flank of a ring: rows between its two circles.
        edges = [BRepAdaptor_Curve(TopoDS.Edge(edge)) for edge in shapes_in(face, TopAbs_EDGE)]
        radii = [edge.Circle().Radius() for edge in edges if edge.GetType() == GeomAbs_Circle and edge.IsClosed()]
        if len(radii) != 2:
            return None
        spot = np.linspace(radii[0], radii[1], count) * np.exp(1j * (angle + _REACH * nodes[:, None]))
        return np.stack([spot.real, spot.imag, np.full(spot.shape, surface.Plane().Location().Z())], axis=-1)
    u0, u1, v0, v1 = BRepTools.UVBounds_s(face)
    # A revolved face goes round in u, and a helical one in v.
    around, across = ((v0, v1), (u0, u1)) if helical else ((u0, u1), (v0, v1))

    def point(a: float, b: float) -> tuple[float, float, float]:
        coordinates: tuple[float, float, float] = (surface.Value(b, a) if helical else surface.Value(a, b)).Coord()
        return coordinates

    first, second = (complex(*point(around[0] + step, sum(across) / 2)[:2]) for step in (0.0, 0.01))
    turning = np.sign(np.angle(second / first))
    middle = around[0] + (turning * (angle - np.angle(first))) % (2 * pi)
    if middle - _REACH < around[0] or middle + _REACH > around[1]:
        return None
    stops = np.linspace(*across, count).tolist()
    return np.array([[point(a, b) for b in stops] for a in (middle + turning * _REACH * nodes).tolist()])
