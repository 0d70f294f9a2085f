"""Solids that equal a threaded part in one plane, which is all that a section needs of it.

They have the thread's curve in that plane in place of its helical surface, and take a small share of the triangles.
"""

from math import ceil, cos, floor, sin, tau

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold

from profilegen.geometry.barrel import Barrel
from profilegen.geometry.numerics import Array, polar_points, repeated
from profilegen.geometry.thread import Thread
from profilegen.model.parts.part import Part
from profilegen.solids.mesh.part_mesh import manifold_with
from profilegen.solids.mesh.thread_mesh import sides


def true_in_half_plane(part: Part, angle: float, tolerance: float) -> Manifold:
    """A simplified solid that matches the part in one half-plane, from which to cut a lengthwise section.

    The half-plane leaves the part's axis at `angle` radians.
    """

    def core(thread: Thread, z0: float, z1: float, chord: float, barrel: Barrel | None) -> Manifold:
        shift = thread.rise * angle % thread.pitch
        pitches = range(floor(z0 / thread.pitch) - 2, ceil(z1 / thread.pitch) + 2)
        r, z = (repeated(thread.outline(chord)[:-1], thread.pitch, pitches) + (0.0, shift)).T
        wall = np.column_stack([r - barrel.drop(z) if barrel else r, z])
        outline = np.vstack([wall, (-chord, z[-1]), (-chord, z[0])])
        c, s = cos(angle), sin(angle)
        upright = np.array([(c, 0, s, -s * chord), (s, 0, -c, c * chord), (0, 1, 0, 0)])
        return CrossSection.even_odd(outline).extrude(2 * chord).transform(upright)

    return manifold_with(core, part, tolerance)


def true_at_height(part: Part, z: float, tolerance: float) -> Manifold:
    """A simplified solid that matches the part in the plane at height z, from which to cut a cross-section."""
    own_z = z - max((body.z for body in part.threaded if body.z + body.extent[0] <= z), default=0.0)

    def core(thread: Thread, z0: float, z1: float, chord: float, barrel: Barrel | None) -> Manifold:
        r, angles = _across(thread, own_z, chord)
        outline = polar_points(r - barrel.drop(own_z) if barrel else r, angles)
        return CrossSection.even_odd(outline).extrude(z1 - z0 + 2).translate((0, 0, z0 - 1))

    return manifold_with(core, part, tolerance)


def _across(thread: Thread, z: float, chord: float) -> tuple[Array, Array]:
    """The radii and the angles of a thread's curve in the plane at the height z."""
    profile, count = thread.outline(chord), sides(thread.major_diameter / 2, chord)
    if not thread.starts:
        radius = np.interp(z, profile[:, 1], profile[:, 0], period=thread.pitch)
        return np.full(count, radius), np.arange(count) * tau / count
    divided = shapely.get_coordinates(shapely.segmentize(shapely.LineString(profile), thread.lead / count))
    r, heights = repeated(divided[:-1], thread.pitch, range(abs(thread.starts))).T
    return r, (z - heights) / thread.rise


def sliced(solid: Manifold, onto: Array) -> shapely.Geometry:
    """The areas in which a solid meets the plane z = 0, once it is moved by the matrix `onto`."""
    pieces = solid.transform(np.ascontiguousarray(onto[:3])).slice(0.0).decompose()
    loops = (sorted(map(shapely.Polygon, each.to_polygons()), key=shapely.area, reverse=True) for each in pieces)
    areas = [shapely.Polygon(outer.exterior, [each.exterior for each in holes]) for outer, *holes in loops]
    return shapely.make_valid(shapely.MultiPolygon(areas), method="structure", keep_collapsed=False)
