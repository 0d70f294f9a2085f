"""The exact volume of a threaded body, to hold its solid against."""

from itertools import pairwise

import numpy as np

from profilegen.design.parts import Threaded
from profilegen.geometry.numerics import Array


def exact_volume(body: Threaded) -> float:
    """In mm³, to about 1e-7."""
    return _helical_volume(body) if body.thread.starts else _ring_volume(body)


def _helical_volume(body: Threaded) -> float:
    """Every section across the axis is the same, so each radius is filled for its share of the pitch."""
    thread, rim = body.thread, body.chamfer_radius

    def within(radius: Array) -> Array:
        """The volume between the two end surfaces out to a radius, up to a constant."""
        height = np.maximum(thread.sense * (radius - rim), 0.0)
        cones = thread.sense * rim * height**2 / 2 + height**3 / 3
        volume: Array = np.pi * radius**2 * body.length - 4 * np.pi * cones
        return volume

    nodes, weights = np.polynomial.legendre.leggauss(4)
    u = ((np.arange(256)[:, None] + (nodes + 1) / 2) / 256).ravel()
    weight = np.tile(weights, 256) / 512
    swept = sum(float(within(s(u)[:, 0]) * s(u, 1)[:, 1] @ weight) for s in thread.segments) / thread.pitch
    turned = sum(np.pi * a[0] ** 2 * (b[1] - a[1]) for a, b in pairwise(body.back))
    return float(thread.sense * (swept + turned))


def _ring_volume(body: Threaded) -> float:
    from shapely import Polygon, get_parts

    thread, blank = body.thread, body.blank()
    one = np.concatenate([s(s.polyline(1e-7 * thread.root_radius))[:-1] for s in thread.segments])
    rings = range(-2, int(body.length / thread.pitch) + 3)
    wall = np.concatenate([one + np.array([0.0, k * thread.pitch]) for k in rings])
    far = blank[:, 0].max() + 1 if thread.internal else -1.0
    low, high = min(blank[:, 1].min(), wall[0, 1]) - 1, max(blank[:, 1].max(), wall[-1, 1]) + 1
    material = Polygon([(far, low), (wall[0, 0], low), *wall, (wall[-1, 0], high), (far, high)])
    section = max(get_parts(material.intersection(Polygon(blank))), key=lambda piece: piece.area)
    return float(2 * np.pi * section.centroid.x * section.area)
