"""The drawing of a part: a page for its body, and one for each of its threads."""

from collections.abc import Iterator

import numpy as np

from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.end_view import end_view, viewed_ends
from profilegen.manufacture.drawing.feature_data import feature_entries
from profilegen.manufacture.drawing.frame import BOTTOM, LEFT, MARGIN, TABLES, TOP, Page, framed
from profilegen.manufacture.drawing.gear_data import gear_entries
from profilegen.manufacture.drawing.joint_data import joint_entries
from profilegen.manufacture.drawing.marks import Mark
from profilegen.manufacture.drawing.part_data import datum_entries, making_entries, title_entries
from profilegen.manufacture.drawing.section_view import section_view
from profilegen.manufacture.drawing.subject import Subject
from profilegen.manufacture.drawing.thread_page import thread_page
from profilegen.manufacture.drawing.timing_data import timing_entries
from profilegen.rules.check import CheckedModel

_LONG = 1.3
"""The length, in diameters, from which a part's end views go under its section and not beside it."""

_LEAST_ROOM, _MOST_ROOM = np.array([80.0, 100.0]), 160.0
"""The least width beside the section, or height under it, that is kept for end views, and the most that they get."""


def sheet_marks(model: CheckedModel, name: str) -> list[Mark]:
    """The whole drawing of the part of this name."""
    drawn = DrawnPart(model, name)
    return framed(model, name, part_pages(drawn), list(title_entries(drawn)))


def part_pages(drawn: DrawnPart) -> list[Page]:
    gears = {"Gear teeth": list(gear_entries(drawn))}
    tables = {
        "Features": list(feature_entries(drawn)),
        **({} if drawn.part.threaded else gears),
        "Timing": list(timing_entries(drawn)),
        "Split nut": list(joint_entries(drawn)),
        "Datums": list(datum_entries(drawn)),
        "Making": list(making_entries(drawn)),
    }
    lowest = (drawn.part.stretches(zone)[0] for zone in dict.fromkeys(body.zone for body in drawn.part.threaded))
    threads = (thread_page(Subject(drawn.model, body), gears if body.gears else {}) for body in lowest)
    return [Page(list(_views(drawn)), tables), *threads]


def _views(drawn: DrawnPart) -> Iterator[Mark]:
    """The marks of a part's section and end views, laid out on the sheet.

    The end views stand under the section of a long part, and otherwise to its left.
    """
    ends, corner = viewed_ends(drawn), np.array([LEFT, BOTTOM])
    whole = np.array([TABLES, TOP]) - corner
    is_long = drawn.part.overall_length > _LONG * 2 * drawn.largest_radius
    apart, along = np.eye(2)[::-1] if is_long else np.eye(2)
    section = section_view(drawn, whole - 2 * MARGIN - bool(ends) * apart * _LEAST_ROOM)
    left = min((whole - marks.size_of(section) - 2 * MARGIN) @ apart, _MOST_ROOM) if ends else 0.0
    yield from marks.centred(section, corner + (whole + left * apart) / 2)
    for index, way in enumerate(ends):
        room = left * apart + whole * along / len(ends)
        yield from marks.centred(end_view(drawn, way, room - 2 * MARGIN), corner + room * (0.5 + index * along))
