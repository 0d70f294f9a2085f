"""Parts as solids of CadQuery's kernel, OpenCascade.

They are bare kernel shapes: writing a STEP file needs no more, and CadQuery itself takes two seconds longer to load.
"""

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.gp import gp_Trsf, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopLoc import TopLoc_Location
from OCP.TopTools import TopTools_ListOfShape

from profilegen.errors import DesignError
from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import lines
from profilegen.model.parts.features import Cut, MilledKeyway, Prism
from profilegen.model.parts.part import Part, Threaded
from profilegen.solids.brep.helical import helical_solid
from profilegen.solids.brep.prism import prism_solid
from profilegen.solids.brep.rings import revolved_solid, ring_solid
from profilegen.solids.brep.topology import Handle, shapes_in
from profilegen.solids.size import check_faces
from profilegen.solids.volume import exact_volume

VOLUME_TOLERANCE = 1e-5
"""The share by which a solid may miss its exact volume."""

_COARSE_RULE, _FINE_RULE = 1e-2, 1e-8


def threaded_solid(body: Threaded) -> Handle:
    return helical_solid(body) if body.thread.starts else ring_solid(body)


def part_solid(part: Part) -> Handle:
    check_faces(part)
    bodies = [_lifted(threaded_solid(body), body.z) for body in part.threaded]
    solid, *more = bodies + [prism_solid(prism) for prism in part.stock]
    if more:
        solid = _combined(part, BRepAlgoAPI_Fuse(), solid, more)
    tools = [_cut_solid(each) for each in part.cuts]
    tools += [_laid_solid(each, hole.placement) for hole in part.grease_holes for each in hole.radial_prisms]
    rings = [ring + (0.0, body.z) for body in part.threaded for ring in body.bevels()]
    tools += [revolved_solid(list(lines([*ring, ring[0]])), counter_clockwise=True) for ring in rings]
    # Only a printed gear's bevel and a grease hole meet a flank. The booleans are sure of planes, cylinders and cones.
    return _combined(part, BRepAlgoAPI_Cut(), solid, tools) if tools else solid


def _cut_solid(cut: Cut) -> Handle:
    return _laid_solid(cut.radial_prism, cut.placement) if isinstance(cut, MilledKeyway) else prism_solid(cut.prism)


def _laid_solid(prism: Prism, placement: Array) -> Handle:
    move = gp_Trsf()
    move.SetValues(*(float(each) for row in placement for each in (*row, 0.0)))
    return BRepBuilderAPI_Transform(prism_solid(prism), move, True).Shape()


def _lifted(solid: Handle, z: float) -> Handle:
    move = gp_Trsf()
    move.SetTranslation(gp_Vec(0, 0, z))
    return solid.Moved(TopLoc_Location(move)) if z else solid


def _combined(part: Part, operation: Handle, solid: Handle, tools: list[Handle]) -> Handle:
    operation.SetArguments(_listed([solid]))
    operation.SetTools(_listed(tools))
    operation.SetRunParallel(True)
    operation.SetCheckInverted(False)
    operation.Build()
    pieces = shapes_in(operation.Shape(), TopAbs_SOLID)
    if len(pieces) != 1:
        raise DesignError(
            part.name, f"its holes and pockets leave {len(pieces)} pieces", "Use fewer rollers or thinner journals."
        )
    return pieces[0]


def measured_volume(solid: Handle, expected: float) -> float:
    """A solid's volume as the CAD kernel integrates it: coarsely, and again finely if that is not `expected`."""
    for rule in (_COARSE_RULE, _FINE_RULE):
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(solid, properties, rule)
        if abs(properties.Mass() / expected - 1) <= VOLUME_TOLERANCE:
            break
    return float(properties.Mass())


def checked_solid(part: Part) -> Handle:
    """A part's CAD solid, checked to be valid and of the right volume; raises DesignError if it is not.

    A wrong shape must never reach a file.
    """
    solid, exact = part_solid(part), exact_volume(part)
    miss = measured_volume(solid, exact) / exact - 1
    if not abs(miss) <= VOLUME_TOLERANCE or not BRepCheck_Analyzer(solid, True, True).IsValid():
        raise DesignError(
            part.name,
            f"the solid failed its own check (volume off by {miss:.1e}), so it was not written",
            "This is a fault in profilegen: please report the design. The STL format does not need this solid.",
        )
    return solid


def _listed(shapes: list[Handle]) -> Handle:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape)
    return listed
