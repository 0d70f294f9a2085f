"""The faces of a roller's geared end, where thread and gear intersect.

They are built directly, since the boolean takes ten seconds.

Each gear tooth is a fin. Its two sides are extruded involutes, and its top is the thread's surface.
A side meets that top along a *rail*: the profile, carried round to the side's angle at each radius.
z rises steadily along every rail, so each end face crosses it once.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, pi

import numpy as np
from OCP.Geom import Geom_CylindricalSurface
from scipy.interpolate import BSpline

from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.numerics import UNIT, Array, between, fit_spline, invert
from profilegen.geometry.segment import Segment
from profilegen.solids.brep import topology
from profilegen.solids.brep.helicoid import Helicoid, Strip
from profilegen.solids.brep.topology import EDGE_TOLERANCE, Coedge, Edge, Handle

_X, _Y, _Z, _U, _V, _W = range(6)
"""The columns of a rail: the point, its parameters on the thread's surface, and that on the gear's flank."""


@dataclass(frozen=True)
class _FinVertex:
    """A CAD vertex on the top of a roller's gear tooth, where the thread runs over it.

    It lies on the helical face numbered `index`, at the parameter u along the thread's profile and the angle v.
    """

    index: int
    u: float
    v: float
    vertex: Handle
    w: float = 0.0


@dataclass(frozen=True)
class _FinSide:
    """The CAD face, edges and vertices of one flank of a roller's gear tooth, through which the thread is cut.

    `rails` are the edges where it meets the thread's surface, by the index of that surface's helical band (`Strip`).
    """

    stops: list[_FinVertex]
    rails: dict[int, tuple[Edge, Array, BSpline]]
    root: Edge
    root_vertices: tuple[Handle, Handle]
    ends: list[Edge]
    face: Handle


class GearEndFaces:
    """The CAD `faces` of the gear at one end of a roller, with the thread running over its teeth.

    `bottom` and `top` are the loops of edges that bound its two flat faces, which are not made here.
    """

    def __init__(self, ends: GearEnds, span: tuple[float, float], outward: bool) -> None:
        self._ends, self._span, self._outward = ends, span, outward
        self._helicoid = Helicoid(ends.thread)
        self._segments = ends.thread.segments
        flank = ends.gear.flank
        self._half_root = float(np.arctan2(flank.start[1], flank.start[0]))
        self._rails = {(sign, segment): self._rail(segment, sign) for sign in (-1, 1) for segment in self._segments}
        self.faces: list[Handle] = []
        self._loops: tuple[list[Coedge], list[Coedge]] = ([], [])
        step = 2 * pi / ends.gear.teeth
        centres = [self._helicoid.hand * ends.phase + step * i for i in range(ends.gear.teeth)]
        sides = [(self._side(centre, -1), self._side(centre, 1)) for centre in centres]
        for i, (centre, (before, after)) in enumerate(zip(centres, sides, strict=True)):
            self._fin(centre, before, after)
            self._space(centre + self._half_root, step - 2 * self._half_root, after, sides[(i + 1) % len(sides)][0])
        self.bottom = self._loops[0]
        self.top = _backwards(self._loops[1])

    def _strip(self, index: int) -> Strip:
        pitches, own = divmod(index, len(self._segments))
        return Strip(self._segments[own], pitches * self._ends.thread.pitch)

    def _rail(self, segment: Segment, sign: int) -> tuple[BSpline, float]:
        """The curve where the thread's surface meets one side of a gear tooth, and its tolerance.

        The surface is that of one profile `segment`, and the tooth is centred on the angle v = 0.
        """
        flank = self._ends.gear.flank
        radii = np.hypot(*flank(UNIT).T)

        def trace(u: Array) -> Array:
            r, z = segment(u).T
            w = invert(lambda w: np.hypot(*flank(w).T), UNIT, radii, r)
            v = sign * np.arctan2(*flank(w).T[::-1])
            return np.column_stack([self._helicoid.points(r, z, v), u, v, w])

        if segment.is_cylindrical:
            return BSpline(segment.spline.t, trace(np.array([0.0, 1.0])), 1), EDGE_TOLERANCE
        spline, error = fit_spline(trace, EDGE_TOLERANCE / radii[-1] * 2)
        return spline, max(EDGE_TOLERANCE, 3 * error * radii[-1])

    def _side(self, centre: float, sign: int) -> _FinSide:
        helicoid, pitch, count = self._helicoid, self._ends.thread.pitch, len(self._segments)
        lift = helicoid.rise * centre

        def rail(index: int) -> tuple[BSpline, float, float]:
            strip = self._strip(index)
            return *self._rails[sign, strip.segment], strip.z + lift

        def stop(index: int, u: float) -> _FinVertex:
            r, z = self._strip(index).segment(u)
            _, _, _, _, v, w = rail(index)[0](u)
            vertex = topology.vertex(*helicoid.point(r, z + self._strip(index).z, centre + v))
            return _FinVertex(index, u, centre + v, vertex, w)

        def crossing(z: float) -> _FinVertex:
            reach = ceil(self._ends.thread.lead / pitch) + 2
            near = range(count * (floor((z - lift) / pitch) - reach), count * (ceil((z - lift) / pitch) + reach))
            index = max(i for i in near if rail(i)[0].c[0, _Z] + rail(i)[2] <= z)
            spline, _, raised = rail(index)
            return stop(
                index, float(invert(lambda u: spline(u)[:, _Z], UNIT, spline(UNIT)[:, _Z], np.array([z - raised]))[0])
            )

        first, last = map(crossing, self._span)
        stops = [first, *(stop(index, 0.0) for index in range(first.index + 1, last.index + 1)), last]
        flank = self._ends.gear.flank
        turned = (flank.poles @ (1, sign * helicoid.hand * 1j)) * np.exp(1j * helicoid.hand * centre)
        poles = np.column_stack([turned.real, turned.imag])

        def flank_at(z: float) -> Handle:
            return topology.spline_curve(np.insert(poles, 2, z, axis=1), flank.spline)

        rails, along = {}, []
        for a, b in pairwise(stops):
            spline, tolerance, raised = rail(a.index)
            curve = helicoid.placed(topology.spline_curve(spline.c[:, :_U], spline), raised - lift, centre)
            edge = topology.edge(curve, a.vertex, b.vertex, b.u if b.index == a.index else 1.0, tolerance, a.u)
            rails[a.index] = (edge, spline.c[:, _U:_W] + (0.0, centre), spline)
            along.append(Coedge(edge, True, topology.spline_curve(spline.c[:, [_W, _Z]] + (0.0, raised), spline)))

        low, high = self._span
        feet = [
            (*helicoid.point(self._ends.gear.root_radius, 0.0, centre + sign * self._half_root)[:2], z)
            for z in self._span
        ]
        vertices = topology.vertex(*feet[0]), topology.vertex(*feet[1])
        root = topology.straight_edge(feet[0], feet[1], *vertices)
        ends = [
            topology.edge(flank_at(z), foot, to.vertex, to.w)
            for z, foot, to in zip(self._span, vertices, (first, last), strict=True)
        ]
        # Up the root, out along the top face and down the rail: clockwise in (w, z).
        loop = [
            topology.straight(root, True, (0.0, low), (0.0, high)),
            topology.straight(ends[1], True, (0.0, high), (last.w, high)),
            *_backwards(along),
            topology.straight(ends[0], False, (0.0, low), (first.w, low)),
        ]
        surface = topology.extruded_surface(poles, flank.spline, low, high)
        face = topology.face(surface, [loop if sign < 0 else _backwards(loop)], sign > 0, self._outward)
        return _FinSide(stops, rails, root, vertices, ends, face)

    def _fin(self, centre: float, before: _FinSide, after: _FinSide) -> None:
        """Add the faces of one gear tooth: the thread that is left on its top, and its two sides."""
        helicoid = self._helicoid
        bottom, top = (
            self._across(z, before.stops[end], after.stops[end]) for z, end in zip(self._span, (0, -1), strict=True)
        )
        # Each joint between strips runs from a side or the bottom face to the other side or the top face.
        starts = {stop.index: stop for stop in before.stops[1:-1] + bottom[1:-1]}
        finishes = {stop.index: stop for stop in after.stops[1:-1] + top[1:-1]}
        joints = {}
        for index, a in starts.items():
            strip, b = self._strip(index), finishes[index]
            r, z = strip.segment.start
            joints[index] = (helicoid.helix(r, z + strip.z, a.v, b.v, a.vertex, b.vertex), a.v, b.v)
        cuts = [self._cuts(z, stops) for z, stops in zip(self._span, (bottom, top), strict=True)]
        for index in range(after.stops[0].index, before.stops[-1].index + 1):
            strip = self._strip(index)
            patch = helicoid.patch(
                strip.segment, strip.z, centre - 1.1 * self._half_root, centre + 1.1 * self._half_root
            )
            loop = []
            # Up the strip's rail on one side, over its upper joint and cut, and back by the other side and the lower.
            for side, end in ((before, 1), (after, 0)):
                if index in side.rails:
                    edge, poles, spline = side.rails[index]
                    loop.append(Coedge(edge, end == 1, patch.curve(poles, spline)))
                if index + end in joints:
                    edge, v0, v1 = joints[index + end]
                    loop.append(topology.straight(edge, end == 1, patch.at(end, v0), patch.at(end, v1)))
                if index in cuts[end]:
                    edge, spline = cuts[end][index]
                    loop.append(Coedge(edge, end == 1, patch.curve(spline.c[:, _U:], spline)))
            self.faces.append(topology.face(patch.surface, [loop], patch.keeps_sense, self._outward))
        self.faces += [before.face, after.face]
        for end, loop in enumerate(self._loops):
            loop += [
                Coedge(before.ends[end], True),
                *(Coedge(edge, True) for edge, _ in cuts[end].values()),
                Coedge(after.ends[end], False),
            ]

    def _across(self, z: float, first: _FinVertex, last: _FinVertex) -> list[_FinVertex]:
        """The vertices where a gear tooth's threaded top meets the end face at `z`, from one side to the other.

        As the angle v rises, they go down the profile.
        """

        def on_joint(index: int) -> _FinVertex:
            strip = self._strip(index)
            r, own = strip.segment.start
            v = (z - own - strip.z) / self._helicoid.rise
            return _FinVertex(index, 0.0, v, topology.vertex(*self._helicoid.point(r, own + strip.z, v)))

        return [first, *map(on_joint, range(first.index, last.index, -1)), last]

    def _cuts(self, z: float, stops: list[_FinVertex]) -> dict[int, tuple[Edge, BSpline]]:
        def cut(a: _FinVertex, b: _FinVertex) -> tuple[Edge, BSpline]:
            strip = self._strip(b.index)

            def trace(s: Array) -> Array:
                u = between(a.u if a.index == b.index else 1.0, b.u, s)
                r, own = strip.segment(u).T
                v = (z - own - strip.z) / self._helicoid.rise
                return np.column_stack([self._helicoid.points(r, own + strip.z, v), u, v])

            return self._helicoid.fitted_edge(strip, trace, a.vertex, b.vertex)

        return {b.index: cut(a, b) for a, b in pairwise(stops)}

    def _space(self, v: float, sweep: float, first: _FinSide, last: _FinSide) -> None:
        """Add the root cylinder between two teeth."""
        hand, radius, (low, high) = self._helicoid.hand, self._ends.gear.root_radius, self._span
        arcs = [
            topology.arc_edge(radius, z, hand * v, hand * sweep, a, b)
            for z, a, b in zip(self._span, first.root_vertices, last.root_vertices, strict=True)
        ]
        a, b = pi, pi + hand * sweep
        loop = [
            topology.straight(first.root, True, (a, low), (a, high)),
            topology.straight(arcs[1], True, (a, high), (b, high)),
            topology.straight(last.root, False, (b, low), (b, high)),
            topology.straight(arcs[0], False, (a, low), (b, low)),
        ]
        surface = Geom_CylindricalSurface(topology.frame(0.0, hand * v - pi), radius)
        self.faces.append(topology.face(surface, [loop], hand < 0, self._outward))
        for loop, arc in zip(self._loops, arcs, strict=True):
            loop.append(Coedge(arc, True))


def _backwards(loop: list[Coedge]) -> list[Coedge]:
    return [Coedge(coedge.edge, not coedge.forward, coedge.pcurve) for coedge in reversed(loop)]
