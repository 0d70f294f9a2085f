"""Where a helical thread meets one end of its part: the cut edges, and the chamfer's faces.

z is linear in v, so an end face z = Z(r) cuts each segment along v = (Z(r(u)) - z(u)) / p exactly.
Radii are those of the straight profile. A barrel lowers them, and with them the chamfer's rim.
"""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from math import pi, sqrt

import numpy as np
from OCP.Geom import Geom_ConicalSurface
from scipy.interpolate import BSpline

from profilegen.geometry.numerics import Array, between, roots
from profilegen.geometry.segment import Segment
from profilegen.geometry.tolerances import ROUND_OFF, SMALLEST_FEATURE
from profilegen.model.parts.part import Threaded
from profilegen.solids.brep import topology
from profilegen.solids.brep.helicoid import Helicoid, Patch, Strip
from profilegen.solids.brep.topology import Coedge, Edge, Handle

_ON_RIM = 1e-7
"""The height up the chamfer, in mm, that counts as none."""


@dataclass(frozen=True)
class _Node:
    """A CAD vertex where the thread's surface meets the end of the part.

    It lies on the helical band numbered `strip`, at the surface parameters `u` and `v`, and `height` up the chamfer.
    """

    strip: int
    u: float
    v: float
    height: float
    vertex: Handle


@dataclass(frozen=True)
class _Cut:
    """An edge between two vertices where the thread meets the part's end.

    Its spline's columns are x, y, z, u, v and height; an arc has none.
    """

    edge: Edge
    start: _Node
    end: _Node
    spline: BSpline | None
    on_cone: bool

    @property
    def u_end(self) -> float:
        return self.end.u or 1.0


class ThreadEnd:
    """The edges and the chamfer's faces where a helical thread meets the bottom or the top of its part.

    The edges run once round the part, in the order of the strips, which are the helical bands of the profile's
    segments.
    """

    def __init__(self, body: Threaded, helicoid: Helicoid, strips: list[Strip], top: bool) -> None:
        self._helicoid, self._strips, self._top = helicoid, strips, top
        self._z = max(body.span) if top else min(body.span)
        self._sense = body.thread.sense
        self._body, self._rim = body, body.rim(top) + body.barrel
        self._starts = abs(body.thread.starts)
        per_pitch = len(strips) // self._starts
        stops = [self._rim_crossings(strip.segment) for strip in strips[:per_pitch]]
        chamfer = body.chamfer if top else max(body.chamfers)
        posts = self._posts(stops) if chamfer >= SMALLEST_FEATURE else []
        for index, u in posts:
            stops[index] = sorted({*stops[index], u})
        nodes = [self._node(i, u) for i in range(len(strips)) for u in stops[i % per_pitch]]
        first = nodes[0]
        nodes.append(_Node(len(strips), 0.0, first.v - 2 * pi, first.height, first.vertex))
        self._cuts = [self._cut(a, b) for a, b in pairwise(nodes)]
        self._is_post = [n.height <= _ON_RIM or (n.strip % per_pitch, n.u) in posts for n in nodes[:-1]]

    def corner(self, strip: int) -> tuple[float, Handle]:
        """The first CAD vertex at which the part's end cuts a helical strip, as (angle along the helix, vertex).

        `strip` is the index of that strip of the thread's surface.
        """
        node = self._on(strip)[0].start
        return node.v, node.vertex

    def v_range(self, strip: int) -> tuple[float, float]:
        cuts = self._on(strip)
        v = [n.v for cut in cuts for n in (cut.start, cut.end)]
        v += [float(f(cut.spline.c[:, 4])) for cut in cuts if cut.spline is not None for f in (np.min, np.max)]
        return min(v), max(v)

    def coedges(self, strip: int, patch: Patch) -> list[Coedge]:
        """The directed edges in which the part's end cuts one helical strip, counter-clockwise round that strip."""
        forward = not self._top

        def coedge(cut: _Cut) -> Coedge:
            if cut.spline is None:
                a, b = patch.at(cut.start.u, cut.start.v), patch.at(cut.u_end, cut.end.v)
                return topology.straight(cut.edge, forward, a, b)
            return Coedge(cut.edge, forward, patch.curve(cut.spline.c[:, 3:5], cut.spline))

        cuts = self._on(strip)
        return [coedge(cut) for cut in (cuts if forward else reversed(cuts))]

    def close(self, outward: bool) -> tuple[list[Handle], list[Coedge]]:
        """Build the chamfer's faces, and return them with the loop of edges that bounds the flat end face."""
        first = self._is_post.index(True)
        order = [(first + i) % len(self._cuts) for i in range(len(self._cuts))]
        groups: list[list[tuple[_Cut, float]]] = []
        for i in order:
            if self._is_post[i]:
                groups.append([])
            groups[-1].append((self._cuts[i], -2 * pi if i < first else 0.0))
        feet = [self._foot(group[0][0].start) for group in groups]
        faces, loop = [], []
        for i, group in enumerate(groups):
            if group[0][0].on_cone:
                cone, rim = self._cone(group, feet[i], feet[(i + 1) % len(feet)], outward)
                faces.append(cone)
                loop.append(Coedge(rim, self._top))
            else:
                loop += [Coedge(cut.edge, self._top) for cut, _ in group]
        return faces, loop if self._top else loop[::-1]

    def _on(self, strip: int) -> list[_Cut]:
        first, last = (bisect_left(self._cuts, s, key=lambda cut: cut.start.strip) for s in (strip, strip + 1))
        return self._cuts[first:last]

    def _trace(self, strip: Strip, u: Array) -> Array:
        r, z = strip.segment(u).T
        z = z + strip.z
        height = self._body.chamfer_reach(np.maximum(self._sense * (r - self._rim), 0.0))
        v = (self._z + (-height if self._top else height) - z) / self._helicoid.rise
        return np.column_stack([self._helicoid.points(r, z, v), u, v, height])

    def _rim_crossings(self, segment: Segment) -> list[float]:
        if segment.is_cylindrical or (self._sense * (segment.poles[:, 0] - self._rim)).max() <= _ON_RIM:
            return [0.0]
        samples = segment.samples()
        # An end that lies on the rim is a node already.
        clear = np.abs(segment(samples)[:, 0] - self._rim) > _ON_RIM
        return [0.0, *roots(lambda u: segment(u)[:, 0] - self._rim, samples[clear])]

    def _posts(self, stops: list[list[float]]) -> list[tuple[int, float]]:
        """The points of the profile at which straight edges split the chamfer, so that no face goes all round.

        Each is the index of a strip and the parameter u on its segment.
        """
        places = [
            (index, u)
            for index, own in enumerate(stops)
            for a, b in pairwise([*own, 1.0])
            for u in between(a, b, np.linspace(0, 1, 17)[:-1]).tolist()
        ]
        v, height = np.concatenate([self._trace(self._strips[i], np.array([u])) for i, u in places]).T[4:]
        turn = 2 * pi / self._starts
        count = len(places)
        v, height = np.r_[v, v[0] - turn], np.r_[height, height[0]]
        # The first node is the foot of a flank, which nothing overhangs.
        posts = [places[0]]
        low, high = np.minimum(v[1:], v[:-1]), np.maximum(v[1:], v[:-1])
        lowest = np.minimum(height[1:], height[:-1])

        def sees_rim(i: int) -> bool:
            near = (v[i] - low + 0.01) % turn <= high - low + 0.02
            near[[i - 1, i]] = False
            return not (near & (lowest < height[i] - ROUND_OFF)).any()

        for a, b in pairwise(sorted({0, count, *np.flatnonzero(height <= _ON_RIM).tolist()})):
            if b - a > 1 and np.ptp(v[a : b + 1]) > pi:
                middle = (v[a : b + 1].min() + v[a : b + 1].max()) / 2
                margin = 0.1 * (v[a] - v[b])
                free = [
                    i
                    for i in range(a + 1, b)
                    if v[b] + margin < v[i] < v[a] - margin and height[i] > SMALLEST_FEATURE and sees_rim(i)
                ]
                posts += [places[min(free, key=lambda i: abs(v[i] - middle))]] if free else []
        return posts

    def _node(self, strip: int, u: float) -> _Node:
        x, y, z, _, v, height = self._trace(self._strips[strip], np.array([u]))[0].tolist()
        return _Node(strip, u, v, height, topology.vertex(x, y, z))

    def _cut(self, start: _Node, end: _Node) -> _Cut:
        strip = self._strips[start.strip]

        def trace(s: Array) -> Array:
            return self._trace(strip, between(start.u, end.u or 1.0, s))

        on_cone = bool(trace(np.array([0.3, 0.5, 0.7]))[:, 5].max() > _ON_RIM)
        if strip.segment.is_cylindrical:
            hand, z = self._helicoid.hand, self._z + (-start.height if self._top else start.height)
            radius, sweep = strip.segment.start[0] - float(self._body.drop(z)), hand * (end.v - start.v)
            edge = topology.arc_edge(radius, z, hand * start.v, sweep, start.vertex, end.vertex)
            return _Cut(edge, start, end, None, on_cone)
        edge, spline = self._helicoid.fitted_edge(strip, trace, start.vertex, end.vertex)
        return _Cut(edge, start, end, spline, on_cone)

    def _foot(self, node: _Node) -> tuple[Handle, Edge | None]:
        """The vertex on the end face at the foot of the chamfer below `node`, and the straight edge up to `node`.

        The edge is None if `node` itself lies on the end face.
        """
        if node.height <= _ON_RIM:
            return node.vertex, None
        foot = (*self._helicoid.point(self._rim, self._z - self._helicoid.rise * node.v, node.v)[:2], self._z)
        head = self._trace(self._strips[node.strip], np.array([node.u]))[0, :3].tolist()
        vertex = topology.vertex(*foot)
        return vertex, topology.straight_edge(foot, head, vertex, node.vertex)

    def _cone(
        self,
        group: list[tuple[_Cut, float]],
        first: tuple[Handle, Edge | None],
        last: tuple[Handle, Edge | None],
        outward: bool,
    ) -> tuple[Handle, Edge]:
        """One conical face of the chamfer, and the arc in which it meets the flat end face."""
        hand, radius = self._helicoid.hand, self._rim - self._body.barrel
        v0, v1 = group[0][0].start.v + group[0][1], group[-1][0].end.v + group[-1][1]
        v_all = np.concatenate([[v0, v1], *(c.spline.c[:, 4] + s for c, s in group if c.spline is not None)])
        opposite = (v_all.min() + v_all.max()) / 2 - pi
        # The cone's axis points the way in which it widens, as STEP requires.
        up = (self._sense > 0) != self._top
        turning, slant = hand * (1 if up else -1), self._sense * sqrt(2)
        surface = Geom_ConicalSurface(topology.frame(self._z, hand * opposite, up), pi / 4, radius)

        def at(v: float, height: float) -> tuple[float, float]:
            return turning * (v - opposite - pi) + pi, slant * height

        def coedge(cut: _Cut, shift: float) -> Coedge:
            if cut.spline is None:
                a, b = (at(node.v + shift, node.height) for node in (cut.start, cut.end))
                return topology.straight(cut.edge, self._top, a, b)
            poles = np.array([at(v + shift, height) for v, height in cut.spline.c[:, 4:]])
            return Coedge(cut.edge, self._top, topology.spline_curve(poles, cut.spline))

        def post(edge: Edge | None, v: float, height: float, forward: bool) -> list[Coedge]:
            return [topology.straight(edge, forward, at(v, 0.0), at(v, height))] if edge else []

        rim = topology.arc_edge(radius, self._z, hand * v0, hand * (v1 - v0), first[0], last[0])
        loop = [
            *post(first[1], v0, group[0][0].start.height, self._top),
            *(coedge(cut, shift) for cut, shift in group),
            *post(last[1], v1, group[-1][0].end.height, not self._top),
            topology.straight(rim, not self._top, at(v0, 0.0), at(v1, 0.0)),
        ]
        # Listed, the loop runs up, along falling v and down: counter-clockwise in (v, height).
        along_normal = (turning * slant > 0) == self._top
        return topology.face(surface, [loop if self._top else loop[::-1]], along_normal, outward), rim
