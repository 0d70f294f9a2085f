"""The ends by which a sized steel screw is mounted."""

from collections.abc import Iterator

from profilegen.model.layouts.sizes.family import Sketch, SketchKeys
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.model import Model

MOST_ON_PLAIN_ENDS = 2000.0
"""The force in N that is left to clamping collars on a thin screw's plain ends. It is a rule of thumb."""

_ROD_THREADS = (
    *((3, 0.5), (4, 0.7), (5, 0.8), (6, 1), (8, 1), (10, 1.25), (12, 1.25), (14, 1.5), (16, 1.5), (18, 1.5), (20, 1.5)),
    *((size, 2) for size in (22, 24, 27, 30, 33, 36, 42, 48, 56, 64, 72, 80, 90, 100, 110, 125, 140, 160, 180)),
)
"""The diameters and pitches of the metric threads that a rod may end in."""


def needs_mounted_end(sketch: Sketch, wanted: Requirement) -> bool:
    """Whether a trial machine's screw is machined, not bought, and must carry too much load for plain ends."""
    return sketch.process == "machined" and not sketch.thread and wanted.least_force > MOST_ON_PLAIN_ENDS


def has_mounted_end(model: Model) -> bool:
    """Whether an end of the screw is threaded for a lock nut or a rod end, and so can take the axial load."""
    return any(stub and stub.thread for stub in model.body("screw").stubs)


def mountable_ends(sketch: Sketch, model: Model) -> Iterator[list[SketchKeys]]:
    """The values of `screw.ends` by which a machine could be mounted, the best first. There may be room for none."""
    if sketch.thread or sketch.process != "machined":
        return
    if model.screw_is_rod:
        threads = [each for each in _ROD_THREADS if each[0] < sketch.screw_diameter]
        for size, pitch in reversed(threads):
            yield [{}, {"thread": f"M{size}x{pitch:g}"}]
        return
    both_fixed = model.design.load is not None and model.design.load.mounting == "fixed-fixed"
    yield [{"support": "fixed" if both_fixed else "floating"}, {"support": "fixed", "keyway": True}]
