"""Parts as CadQuery solids. Importing this module loads the CAD kernel."""

import cadquery as cq

from profilegen.design.parts import Part, Threaded
from profilegen.errors import DesignError
from profilegen.solids.helical import helical_solid
from profilegen.solids.rings import ring_solid
from profilegen.solids.size import check_faces
from profilegen.solids.volume import exact_volume

VOLUME_TOLERANCE = 1e-5


def threaded_solid(body: Threaded) -> cq.Solid:
    return cq.Solid(helical_solid(body)) if body.thread.starts else ring_solid(body)


def part_solid(part: Part) -> cq.Solid:
    check_faces(part)
    return threaded_solid(part.body)


def checked_solid(part: Part) -> cq.Solid:
    """The solid, proved valid and of the exact volume. A wrong shape must never reach a file."""
    solid = part_solid(part)
    miss = solid.Volume() / exact_volume(part.body) - 1
    if abs(miss) > VOLUME_TOLERANCE or not solid.isValid():
        raise DesignError(
            part.name,
            f"the solid failed its own check (volume off by {miss:.1e}), so it was not written",
            "This is a fault in profilegen: please report the design. --formats stl does not need this solid.",
        )
    return solid
