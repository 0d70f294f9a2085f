"""How large a part's solid and mesh will be, known before they are built."""

from profilegen.design import limits
from profilegen.design.parts import Part
from profilegen.solids.thread_mesh import thread_grid


def check_faces(part: Part) -> None:
    thread = part.body.thread
    faces = len(thread.segments) * (2 * part.body.length / thread.pitch + abs(thread.starts))
    limits.check_limit(
        f"{part.name}.length", faces, limits.FACES, "faces", "Shorten the part, or simplify its profile."
    )


def triangle_estimate(part: Part, tolerance: float) -> float:
    thread = part.body.thread
    profile, columns = thread_grid(thread, tolerance)
    return 2 * len(profile) * columns * (part.body.length / thread.pitch + abs(thread.starts) + 5)


def check_triangles(part: Part, tolerance: float) -> None:
    what, remedy = f"triangles on the {part.name}", "Use a larger tolerance, or shorten the part."
    limits.check_limit("chord_tolerance", triangle_estimate(part, tolerance), limits.TRIANGLES, what, remedy)
