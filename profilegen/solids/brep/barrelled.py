"""The surfaces and helices of a barrelled thread. No two are alike, so each is fitted where it lies."""

from functools import lru_cache

import numpy as np
from scipy.interpolate import BSpline

from profilegen.geometry.barrel import Barrel
from profilegen.geometry.numerics import Array, between, fit_spline
from profilegen.geometry.segment import Segment
from profilegen.geometry.thread import Thread
from profilegen.solids.brep import topology
from profilegen.solids.brep.helicoid import Helicoid, Patch
from profilegen.solids.brep.topology import SURFACE_TOLERANCE, Edge, Handle

_FIT = SURFACE_TOLERANCE / 4
"""How closely a helix is followed. It is finer than on a straight thread, whose crest and root are true cylinders."""

_PARABOLA = BSpline.construct_fast(np.repeat([0.0, 1.0], 3), np.zeros(3), 2)


class BarrelledHelicoid(Helicoid):
    """A helicoid of which every point lies nearer the axis by the barrel's drop at its own height."""

    def __init__(self, thread: Thread, barrel: Barrel) -> None:
        super().__init__(thread)
        self._barrel = barrel

    def point(self, r: float, z: float, v: float) -> tuple[float, float, float]:
        return super().point(r - float(self._barrel.parabola(z + self.rise * v)), z, v)

    def points(self, r: Array, z: Array, v: Array | float) -> Array:
        return super().points(r - self._barrel.parabola(z + self.rise * v), z, v)

    def helix(self, r: float, z: float, v0: float, v1: float, start: Handle, end: Handle) -> Edge:
        spline = self._carried(np.array([[r, z]]), v0, v1)
        return topology.edge(topology.spline_curve(spline.c, spline, v1 - v0), start, end, v1 - v0)

    def profile_edge(self, segment: Segment, z: float, v: float, start: Handle, end: Handle) -> Edge:
        like, sites, to_poles = _across(segment)
        poles = to_poles @ self.points(sites[:, 0], sites[:, 1] + z, v)
        return topology.edge(topology.spline_curve(poles, like), start, end, 1.0)

    def patch(self, segment: Segment, z: float, v0: float, v1: float) -> Patch:
        like, sites, to_poles = _across(segment)
        helices = self._carried(sites + (0.0, z), v0, v1)
        poles = np.einsum("us,vsx->uvx", to_poles, helices.c.reshape(-1, len(sites), 3))
        surface = topology.spline_surface(poles, like, (helices.t * (v1 - v0)).tolist())
        return Patch(surface, (0.0, -v0), ((1.0, 0.0), (0.0, 1.0)))

    def _carried(self, profile: Array, v0: float, v1: float) -> BSpline:
        """One spline for all the barrelled helices through the profile points (r, z), from angle v0 to v1.

        It has the columns x, y and z for each point.
        """

        def helices(s: Array) -> Array:
            return self.points(profile[:, 0], profile[:, 1], between(v0, v1, s)[:, None]).reshape(len(s), -1)

        return fit_spline(helices, _FIT, spans=self._spans(v1 - v0, _FIT))[0]


@lru_cache(maxsize=64)
def _across(segment: Segment) -> tuple[BSpline, Array, Array]:
    """The knots, sample points (r, z) and fitting matrix with which to refit a profile segment as a spline.

    A segment is refitted once the roller's barrel shape has moved its points.

    The knots come as a spline that has them. The matrix turns the points into poles.
    """
    like = _PARABOLA if segment.is_line else segment.spline
    u = np.lib.stride_tricks.sliding_window_view(like.t[1:-1], like.k).mean(axis=1).clip(0.0, 1.0)
    return like, segment(u), np.linalg.inv(BSpline.design_matrix(u, like.t, like.k).toarray())
