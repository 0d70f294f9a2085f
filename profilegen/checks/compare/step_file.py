"""The reader of STEP files, which splits them into named solids.

The kernel's mesh only says where on the true faces to look.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from io import BytesIO

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_OUT, TopAbs_REVERSED, TopAbs_SHAPE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from profilegen.checks.compare.groups import Index
from profilegen.checks.compare.surface import FacetPoints, FileBody, Surface, triangulated
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import FIT_TOLERANCE
from profilegen.solids.brep.reader import quiet_kernel
from profilegen.solids.brep.topology import Handle

_DEFLECTION = 0.06
"""The deflection of the kernel's mesh, in thread depths. It is fine enough to tell which face hides which."""

_ANGLE = 0.7
_MADE_UP = re.compile(r"(=>.*|NAUO\d+|\d*|Open CASCADE STEP translator.*|SOLID|COMPOUND|SHELL)")
"""The names that writers and the reader give to what a user left unnamed."""


def step_bodies(data: bytes, depth: float) -> list[FileBody]:
    quiet_kernel()
    document, reader = TDocStd_Document(TCollection_ExtendedString("XmlXCAF")), STEPCAFControl_Reader()
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    reader.SetColorMode(False)
    if reader.ReadStream("file", BytesIO(data)) != IFSelect_RetDone or not reader.Transfer(document):
        return []
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    bodies = []
    read: dict[int, list[Surface]] = {}
    for root in roots:
        for label, place, names in _parts(root, TopLoc_Location(), ()):
            if label.Tag() not in read:
                read[label.Tag()] = list(_solids(XCAFDoc_ShapeTool.GetShape_s(label), depth))
            name = names[0] if names else "body"
            bodies += [FileBody(name, _placed(solid, _matrix(place)), names[1:]) for solid in read[label.Tag()]]
    return bodies


def _parts(label: Handle, place: Handle, above: tuple[str, ...]) -> Iterator[tuple[Handle, Handle, tuple[str, ...]]]:
    """The label, the placement and the names of each part in a STEP assembly.

    The names run from the part's own to the outermost assembly's.
    """
    names, part = _name(label), TDF_Label()
    if XCAFDoc_ShapeTool.GetReferredShape_s(label, part):
        label, place, names = part, place * XCAFDoc_ShapeTool.GetLocation_s(label), names + _name(part)
    components = TDF_LabelSequence()
    if not XCAFDoc_ShapeTool.GetComponents_s(label, components):
        yield label, place, names + above
    for component in components:
        yield from _parts(component, place, names + above)


def _name(label: Handle) -> tuple[str, ...]:
    attribute = TDataStd_Name()
    if not label.IsAttribute(TDataStd_Name.GetID_s()) or not label.FindAttribute(TDataStd_Name.GetID_s(), attribute):
        return ()
    name = attribute.Get().ToExtString().strip()
    return () if _MADE_UP.fullmatch(name) else (name,)


def _each(shape: Handle, kind: Handle, outside: Handle = TopAbs_SHAPE) -> Iterator[Handle]:
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _matrix(place: Handle) -> Array:
    motion = place.Transformation()
    return np.array([[motion.Value(row, column) for column in range(1, 5)] for row in range(1, 4)])


def _moved(points: Array, matrix: Array) -> Array:
    return points @ matrix[:, :3].T + matrix[:, 3]


def _placed(surface: Surface, matrix: Array) -> Surface:
    true_points = surface.true_points
    assert true_points
    return replace(
        surface,
        vertices=_moved(surface.vertices, matrix),
        normals=surface.normals @ matrix[:, :3].T,
        true_points=lambda spots: _moved(true_points(spots), matrix),
        unread=None if surface.unread is None else _moved(surface.unread, matrix),
    )


def _solids(shape: Handle, depth: float) -> Iterator[Surface]:
    """The surfaces of a STEP shape: one for each solid, and one for all the loose faces."""
    BRepMesh_IncrementalMesh(shape, _DEFLECTION * depth, False, _ANGLE, False)
    groups = [(list(_each(solid, TopAbs_FACE)), True) for solid in _each(shape, TopAbs_SOLID)]
    for faces, closed in (*groups, (list(_each(shape, TopAbs_FACE, TopAbs_SOLID)), False)):
        if (surface := _surface([TopoDS.Face(face) for face in faces], closed)) and surface.area > 0:
            yield surface


def _surface(faces: list[Handle], closed: bool) -> Surface | None:
    vertices, parameters, triangles, owners, unread, count = [], [], [], [], [], 0
    for number, face in enumerate(faces):
        place = TopLoc_Location()
        mesh = BRep_Tool.Triangulation_s(face, place)
        if mesh is None or not mesh.NbTriangles():
            unread += _outline(face)
            continue
        nodes = np.array([(*mesh.Node(i).Coord(), *mesh.UVNode(i).Coord()) for i in range(1, mesh.NbNodes() + 1)])
        own = np.array([mesh.Triangle(i).Get() for i in range(1, mesh.NbTriangles() + 1)]) - 1 + count
        vertices.append(_moved(nodes[:, :3], _matrix(place)))
        parameters.append(nodes[:, 3:])
        triangles.append(own[:, ::-1] if face.Orientation() == TopAbs_REVERSED else own)
        owners.append(np.full(len(own), number))
        count += len(nodes)
    if not count:
        return None
    surface = triangulated(np.concatenate(vertices), np.concatenate(triangles), oriented=closed, closed=closed)
    true_faces = _TrueFaces(faces, np.concatenate(owners), np.concatenate(parameters)[surface.triangles])
    return replace(surface, true_points=true_faces.points, unread=np.array(unread) if unread else None)


def _outline(face: Handle) -> list[tuple[float, float, float]]:
    edges = [TopoDS.Edge(edge) for edge in _each(face, TopAbs_EDGE)]
    curves = [BRepAdaptor_Curve(edge) for edge in edges if not BRep_Tool.Degenerated_s(edge)]
    return [c.Value(u).Coord() for c in curves for u in np.linspace(c.FirstParameter(), c.LastParameter(), 30)]


@dataclass(frozen=True)
class _TrueFaces:
    """The exact STEP faces from which a mesh was made.

    `owners` gives each triangle's face, and `parameters` its corners' (u, v) there.
    """

    faces: list[Handle]
    owners: Index
    parameters: Array
    _opened: dict[int, tuple[Handle, Handle]] = field(default_factory=dict)

    def points(self, spots: FacetPoints) -> Array:
        points = np.full((len(spots), 3), np.nan)
        places, owners = np.einsum("ij,ijk->ik", spots.weights, self.parameters[spots.triangles]), self.owners
        # A triangle may overhang its face's curved edge, but its corners never do.
        corners = (spots.weights.max(axis=1) == 1).tolist()
        order = np.argsort(owners[spots.triangles], kind="stable")
        for i, owner, (u, v) in zip(
            order.tolist(), owners[spots.triangles[order]].tolist(), places[order].tolist(), strict=True
        ):
            if owner not in self._opened:
                face = self.faces[owner]
                self._opened[owner] = BRepAdaptor_Surface(face), BRepTopAdaptor_FClass2d(face, FIT_TOLERANCE)
            surface, boundary = self._opened[owner]
            if corners[i] or boundary.Perform(gp_Pnt2d(u, v)) != TopAbs_OUT:
                points[i] = surface.Value(u, v).Coord()
        return points
