"""Parts as CadQuery solids. Importing this module loads the CAD kernel."""

import cadquery as cq

from profilegen.design.parts import Part, Threaded
from profilegen.errors import DesignError
from profilegen.solids.helical import helical_solid
from profilegen.solids.prism import prism_solid
from profilegen.solids.rings import ring_solid
from profilegen.solids.size import check_faces
from profilegen.solids.volume import exact_volume

VOLUME_TOLERANCE = 1e-5


def threaded_solid(body: Threaded) -> cq.Solid:
    return cq.Solid(helical_solid(body)) if body.thread.starts else ring_solid(body)


def part_solid(part: Part) -> cq.Solid:
    check_faces(part)
    solid = threaded_solid(part.body) if isinstance(part.body, Threaded) else prism_solid(part.body)
    if not part.cuts:
        return solid
    # These cuts meet only planes and cylinders, which the kernel's booleans are sure of.
    pieces = solid.cut(*map(prism_solid, part.cuts)).Solids()
    if len(pieces) != 1:
        raise DesignError(
            part.name, f"its holes and pockets leave {len(pieces)} pieces", "Use fewer rollers or thinner journals."
        )
    return pieces[0]


def measured_volume(solid: cq.Solid, expected: float) -> float:
    """By the kernel's coarsest adaptive rule, which is far quicker than its default one; by a fine rule if in doubt."""
    quick = solid.Volume(1e-2)
    return quick if abs(quick / expected - 1) <= VOLUME_TOLERANCE else solid.Volume(1e-8)


def checked_solid(part: Part) -> cq.Solid:
    """The solid, proved valid and of the right volume. A wrong shape must never reach a file."""
    solid = part_solid(part)
    exact = exact_volume(part)
    miss = measured_volume(solid, exact) / exact - 1
    if abs(miss) > VOLUME_TOLERANCE or not solid.isValid():
        raise DesignError(
            part.name,
            f"the solid failed its own check (volume off by {miss:.1e}), so it was not written",
            "This is a fault in profilegen: please report the design. --formats stl does not need this solid.",
        )
    return solid
