"""The reader of STL, 3MF, OBJ and PLY files, which splits them into their bodies."""

import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import numpy as np
import trimesh
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from profilegen.checks.compare.groups import Index, first_of_each, numbered
from profilegen.checks.compare.surface import FileBody, Surface, joined, triangulated
from profilegen.errors import DesignError
from profilegen.geometry.numerics import Array
from profilegen.spec import limits
from profilegen.spec.text import read_bytes

_MILLIMETRES = {"micron": 0.001, "millimeter": 1.0, "centimeter": 10.0, "inch": 25.4, "foot": 304.8, "meter": 1000.0}
"""The size of each unit of 3MF."""

_SAME_VERTEX = 1e-8
"""The distance, over the mesh's size, within which vertices are one. A seam's two sides may differ by round-off."""

_HASH = np.array([0x1E3779B97F4A7C15, 0x42B2AE3D27D4EB4F, 0x165667B19E3779F9])

_CRACK = 1e-5
"""The distance between vertices, over the mesh's size, within which two patches meet."""

_MISWOUND = 0.01
"""The share of the edges that both their facets may run along the same way before the normals are distrusted."""


def mesh_bodies(path: Path) -> list[FileBody] | Array:
    """The bodies in a mesh file, or its points if it has no facets. Empty if it cannot be read."""
    data, kind = read_bytes(path, limits.MODEL_BYTES), path.suffix[1:].lower()
    if kind == "3mf":
        _check_unpacked_size(path, data)
    elif kind == "obj":
        data = _with_absolute_indices(data)
    try:
        scene = trimesh.load_scene(
            BytesIO(data), kind, process=False, skip_materials=True, split_objects=True, group_material=False
        )
    except Exception:
        # The loaders raise whatever their parsing runs into.
        return []
    bodies, clouds = [], []
    for node in scene.graph.nodes_geometry:
        matrix, part = scene.graph[node]
        mesh = scene.geometry[part]
        unit = _unit(path, mesh.units) if kind == "3mf" else 1.0
        vertices = (np.asarray(mesh.vertices, float).reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3]) * unit
        if not isinstance(mesh, trimesh.Trimesh) or not len(mesh.faces):
            clouds.append(vertices)
        elif not np.isfinite(vertices).all() or not 0 <= mesh.faces.min() <= mesh.faces.max() < len(vertices):
            return []
        else:
            name = str(node) if len(scene.graph.nodes_geometry) > 1 or kind == "3mf" else "body"
            bodies += [FileBody(name, shell, (str(part),)) for shell in _shells(vertices, np.asarray(mesh.faces))]
    return _stitched(bodies) if bodies or not clouds else np.concatenate(clouds)


def _with_absolute_indices(obj: bytes) -> bytes:
    """The OBJ file with its faces' negative (relative) vertex indices replaced by absolute ones.

    trimesh would count them back from the file's end, and not from their face.
    """
    if not re.search(rb"\nf[ \t]+-", obj):
        return obj
    lines, count = obj.splitlines(), 0
    for number, line in enumerate(lines):
        key, *words = line.split() or [b""]
        count += key == b"v"
        if key == b"f":
            corners = [word.partition(b"/")[0] for word in words]
            absolute = [b"%d" % (count + 1 + int(each)) if re.fullmatch(rb"-\d+", each) else each for each in corners]
            lines[number] = b" ".join([key, *absolute])
    return b"\n".join(lines)


def _stitched(bodies: list[FileBody]) -> list[FileBody]:
    """A mesh file's bodies, with open patches that meet joined into one. Some programs save each face as an object."""
    patches = [body for body in bodies if not body.surface.closed]
    if len(patches) < 2:
        return bodies
    vertices = np.concatenate([each.surface.vertices for each in patches])
    owners = np.repeat(np.arange(len(patches)), [len(each.surface.vertices) for each in patches])
    pairs = owners[cKDTree(vertices).query_pairs(_CRACK * np.ptp(vertices, axis=0).max(), output_type="ndarray")]
    count, label = connected_components(coo_matrix((np.ones(len(pairs)), pairs.T), (len(patches),) * 2), directed=False)
    stitched = [body for body in bodies if body.surface.closed]
    for own in ([patches[i] for i in np.flatnonzero(label == number)] for number in range(count)):
        whole, names = joined([each.surface for each in own]), [each.name for each in own]
        name = names[0] if len(set(names)) == 1 else "body"
        groups = (*names, *(group for each in own for group in each.groups))
        stitched += [FileBody(name, shell, groups) for shell in _shells(whole.vertices, whole.triangles)]
    return stitched


def _check_unpacked_size(path: Path, data: bytes) -> None:
    try:
        size = sum(entry.file_size for entry in ZipFile(BytesIO(data)).infolist())
    except BadZipFile:
        return
    limits.check_limit(str(path), size, limits.MODEL_BYTES, "bytes when unpacked", "Export a coarser mesh.")


def _unit(path: Path, name: str | None) -> float:
    if (unit := _MILLIMETRES.get((name or "millimeter").removesuffix("s"))) is None:
        raise DesignError(str(path), f"its unit, {name!r}, is not one of 3MF's", "Export the part again, in mm.")
    return unit


def _shells(vertices: Array, triangles: Index) -> Iterator[Surface]:
    """A mesh split into bodies: one for each closed shell, and one for all the open patches.

    Cracks and a scan's holes thus do not part a body.
    """
    if not (size := np.ptp(vertices, axis=0).max()):
        return
    # One number for each place sorts many times faster than three.
    keys = np.round((vertices - vertices[0]) / (_SAME_VERTEX * size)).astype(np.int64) @ _HASH
    places, merged = np.unique(keys, return_inverse=True)
    vertices, triangles, count = vertices[first_of_each(merged)], merged[triangles], len(places)
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    start, end = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    edges = coo_matrix((np.ones(len(start)), (start, end)), (count, count)).tocsr()
    shell = connected_components(edges, directed=False)[1]
    # In a closed shell, each edge is run along as often one way as the other.
    unmatched = (edges - edges.T).tocoo()
    shell[np.isin(shell, shell[unmatched.row[unmatched.data != 0]])] = -1
    oriented = bool((unmatched.data > 1).sum() < _MISWOUND * len(start))
    label = shell[triangles[:, 0]]
    order = np.argsort(label, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(label[order])) + 1) if len(order) else ():
        corners = triangles[own].ravel()
        used, renumbered = vertices[corners[first_of_each(corners)]], numbered(corners).reshape(-1, 3)
        closed = bool(label[own[0]] >= 0)
        surface = triangulated(used, renumbered, oriented=closed or oriented, closed=closed)
        if surface.area > 0:
            yield surface
