"""The machining simulation in three dimensions, to look at: a turned blank with every cut's facet."""

from math import ceil, degrees, pi

import numpy as np
import trimesh
from manifold3d import Manifold, OpType

from profilegen.checks.verify.groove import plain_solid
from profilegen.checks.verify.machining import Blank, Rolling
from profilegen.errors import ArgumentError
from profilegen.geometry.thread import Thread
from profilegen.progress import Progress
from profilegen.solids.mesh.part_mesh import manifold_of
from profilegen.solids.mesh.thread_mesh import sides
from profilegen.spec import limits

PITCHES = 2
_TOLERANCE = 0.01


def machined_blank(tools: list[Thread], blank: Blank, step: float, progress: Progress) -> Manifold:
    """The solid left by a simulated cut of a roller's blank, two pitches long, with meshes of the `tools`.

    Each tool cuts through one full turn of the blank.
    """
    length = PITCHES * tools[0].pitch
    stock = Manifold.cylinder(length, blank.crest_radius, blank.crest_radius, sides(blank.crest_radius, _TOLERANCE))
    near = stock.scale((1.02, 1.02, 1.1)).translate((0, 0, -0.05 * length))
    for thread in tools:
        rolling = Rolling.of(thread, blank)
        cuts = ceil(360 / abs(rolling.ratio) / step)
        limits.check_limit(
            "step", cuts, limits.BLANK_CUTS, "cuts of the blank", "Use a larger step with a blank.", ArgumentError
        )
        tool = _tessellated(thread, length + 4 * thread.pitch)
        removed = []
        for done, turn in enumerate(np.linspace(0, 2 * pi / abs(rolling.ratio), cuts, endpoint=False)):
            progress("machining the blank", done, cuts)
            # The tool repeats every pitch, so a short one serves however far the blank slides.
            lift = (
                thread.pitch / 2 + blank.starts * thread.pitch * rolling.facing / (2 * pi) - rolling.advance * turn
            ) % thread.pitch
            placed = tool.rotate((0, 0, degrees(turn))).translate((-rolling.centre, 0, lift - 2 * thread.pitch))
            removed.append(placed.rotate((0, 0, -degrees(rolling.ratio * turn))) ^ near)
            if len(removed) == 32 or done == cuts - 1:
                stock = (stock - Manifold.batch_boolean(removed, OpType.Add)).simplify(_TOLERANCE / 20)
                removed = []
    return max(stock.decompose(), key=Manifold.volume)


def _tessellated(thread: Thread, length: float) -> Manifold:
    import cadquery as cq
    from OCP.BRepMesh import BRepMesh_IncrementalMesh

    solid = cq.Solid(plain_solid(thread, length))
    BRepMesh_IncrementalMesh(solid.wrapped, _TOLERANCE, False, 0.3)
    vertices, triangles = solid.tessellate(1.0)
    welded = trimesh.Trimesh([vertex.toTuple() for vertex in vertices], triangles)
    return manifold_of(welded.vertices, welded.faces)
