"""Estimates of how large a part's solid and mesh will be, made before they are built."""

from profilegen.model.parts.part import Part
from profilegen.solids.mesh.thread_mesh import thread_grid
from profilegen.spec import limits


def face_estimate(part: Part) -> float:
    """About how many faces a part's threads take."""
    faces = 0.0
    for body in part.threaded:
        across = 2 * body.length + (2 * body.gears.width * body.gears.gear.teeth if body.gears else 0)
        faces += len(body.thread.segments) * (across / body.thread.pitch + abs(body.thread.starts))
    return faces


def check_faces(part: Part) -> None:
    remedy = "Shorten the part, or simplify its profile."
    limits.check_limit(f"{part.name}.length", face_estimate(part), limits.FACES, "faces", remedy)


def triangle_estimate(part: Part, tolerance: float) -> float:
    """An estimate of the number of triangles in a part's mesh at this chord tolerance.

    Only the threads are counted, since the other surfaces need few.
    """
    triangles = 0.0
    for body in part.threaded:
        profile, columns = thread_grid(body.thread, tolerance, body.barrel_shape)
        triangles += 2 * len(profile) * columns * (body.length / body.thread.pitch + abs(body.thread.starts) + 5)
    return triangles


def check_triangles(part: Part, tolerance: float) -> None:
    what, remedy = f"triangles on the {part.name}", "Use a larger tolerance, or shorten the part."
    limits.check_limit("chord_tolerance", triangle_estimate(part, tolerance), limits.TRIANGLES, what, remedy)
