"""STL and 3MF files."""

import trimesh

from profilegen.solids.mesh import Mesh


def as_trimesh(mesh: Mesh) -> trimesh.Trimesh:
    return trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False, metadata={"units": "mm"})


def stl(mesh: Mesh) -> bytes:
    return bytes(trimesh.exchange.stl.export_stl(as_trimesh(mesh)))
