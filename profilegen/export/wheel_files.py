"""The export of a grinding wheel as a point table, a sketch and a solid. Each loads only the library that it needs."""

import re
import textwrap
from collections.abc import Sequence

import numpy as np

from profilegen.errors import DesignError
from profilegen.export.profile_table import points_csv
from profilegen.geometry.segment import Segment
from profilegen.manufacture.wheel.profile import OUTLINE_TOLERANCE, Wheel
from profilegen.printable import printable

_VOLUME_TOLERANCE = 1e-5
_NOTE_WIDTH = 130


def wheel_csv(wheel: Wheel, passed: bool) -> str:
    """The points of a grinding wheel's profile as CSV text, headed by a warning if it has not `passed`.

    The warning is not written as a comment, so that programs that read the file stop at it too.
    """
    warning = "" if passed else "FAILED: this wheel does not make the part as designed. Do not dress a wheel to it.\n"
    return warning + points_csv(wheel.outline)


def wheel_dxf(wheel: Wheel, notes: Sequence[str]) -> str:
    from profilegen.export.dxf import sketch_dxf

    # A space keeps what would start a code in a TEXT, in a user's name, from being read as one.
    plain = (re.sub(r"(?<=%)(?=[%<])|(?<=[\\^])(?=\S)", " ", printable(note)) for note in notes)
    return sketch_dxf(wheel.segments, "WHEEL", [line for note in plain for line in textwrap.wrap(note, _NOTE_WIDTH)])


def wheel_step(wheel: Wheel, name: str) -> bytes:
    """A STEP file of the wheel: a disc about z with no bore, checked against the volume of its point table."""
    from OCP.BRepCheck import BRepCheck_Analyzer

    from profilegen.export.step import part_step
    from profilegen.solids.brep.rings import revolved_solid
    from profilegen.solids.brep.solid import measured_volume

    first, last = wheel.segments[0].start, wheel.segments[-1].end
    on_axis = (0.0, last[1]), (0.0, first[1])
    faces = [Segment.line(a, b, "root") for a, b in ((last, on_axis[0]), on_axis, (on_axis[1], first))]
    solid = revolved_solid([*wheel.segments, *faces], counter_clockwise=True)
    r, z = wheel.outline.T
    volume = float(np.pi / 3 * ((r[1:] ** 2 + r[1:] * r[:-1] + r[:-1] ** 2) * np.diff(z)).sum())
    # The table's chords may stray by a share of the volume that counts on a very small wheel.
    allowed = _VOLUME_TOLERANCE + OUTLINE_TOLERANCE * 2 * np.pi * r.max() * sum(s.size for s in wheel.segments) / volume
    if not abs(measured_volume(solid, volume) / volume - 1) <= allowed or not BRepCheck_Analyzer(solid).IsValid():
        raise DesignError(
            name,
            "the solid failed its own check, so it was not written",
            "This is a fault in profilegen: please report the design. The other formats do not need this solid.",
        )
    return part_step(name, solid)
