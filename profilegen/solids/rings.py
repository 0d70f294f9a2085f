"""A part with ring grooves: its axial section, revolved."""

from itertools import pairwise
from math import ceil

import cadquery as cq
import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt

from profilegen.design.parts import Threaded
from profilegen.geometry.numerics import Array, roots
from profilegen.geometry.segment import SMALLEST_FEATURE, Segment, joined
from profilegen.solids import topology


def ring_solid(body: Threaded) -> cq.Solid:
    pieces = _inside_ends(body)
    rim = body.chamfer_radius
    stops = [np.array(point) for point in body.back]
    chain = [Segment.line(a, b, "root") for a, b in pairwise(stops)]
    at = stops[-1]
    for piece in [*pieces, None]:
        to = stops[0] if piece is None else piece.start
        # Between two pieces the outline follows an end: the flat face, the chamfer, or both.
        if (at[0] - rim) * (to[0] - rim) < 0 and np.hypot(*(to - at)) > SMALLEST_FEATURE:
            corner = np.array([rim, 0.0 if at[1] + to[1] < body.length else body.length])
            chain += [Segment.line(at, corner, "root"), Segment.line(corner, to, "root")]
        else:
            chain.append(Segment.line(at, to, "root"))
        if piece is not None:
            chain.append(piece)
            at = piece.end
    edges = [cq.Edge(topology.free_edge(np.insert(s.poles, 1, 0.0, axis=1), s.spline)) for s in joined(chain)]
    face = cq.Face.makeFromWires(cq.Wire.assembleEdges(edges))
    return cq.Solid(BRepPrimAPI_MakeRevol(face.wrapped, gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1))).Shape())


def _inside_ends(body: Threaded) -> list[Segment]:
    """The profile's segments, repeated and cut to what lies between the two ends."""
    thread, rim = body.thread, body.chamfer_radius

    def room(points: Array) -> Array:
        r, z = points.T
        inside: Array = np.minimum(z, body.length - z) - np.maximum(thread.sense * (r - rim), 0.0)
        # A flank that lies in an end's own surface counts as cut away.
        return inside - 1e-9

    def kept(segment: Segment) -> list[Segment]:
        if room(segment.poles).min() > 0:
            return [segment]
        cuts = roots(lambda u: room(segment(u)), np.linspace(0, 1, 257))
        stretches = [
            (a, b) for a, b in pairwise([0.0, *cuts, 1.0]) if b > a and room(segment(np.array([(a + b) / 2])))[0] > 0
        ]
        return [segment.trimmed(*stretch) for stretch in stretches]

    segments = [part for segment in thread.segments for part in _plain_parts(segment)]
    rings = range(-2, ceil(body.length / thread.pitch) + 2)
    runs: list[list[Segment]] = []
    for piece in (p for k in rings for s in segments for p in kept(s.moved(0.0, k * thread.pitch))):
        if not runs or np.hypot(*(piece.start - runs[-1][-1].end)) > 1e-6:
            runs.append([])
        runs[-1].append(piece)
    # An end can part an overhanging tip from its ring. Such a run goes backwards along that end.
    return [piece for run in runs if not _is_loose(run, body) for piece in run]


def _is_loose(run: list[Segment], body: Threaded) -> bool:
    start, end = run[0].start, run[-1].end
    at_bottom, at_top = max(start[1], end[1]) < body.length / 2, min(start[1], end[1]) > body.length / 2
    climb = body.thread.sense * (end[0] - start[0])
    return bool((at_bottom and climb < 0) or (at_top and climb > 0))


def _plain_parts(segment: Segment, halvings: int = 3) -> list[Segment]:
    """In pieces of few spans: over a revolved face the kernel integrates as if it had one."""
    if len(segment.poles) <= 12 or not halvings or segment.size < 100 * SMALLEST_FEATURE:
        return [segment]
    return [
        part
        for half in (segment.trimmed(0.0, 0.5), segment.trimmed(0.5, 1.0))
        for part in _plain_parts(half, halvings - 1)
    ]
