"""The page of a drawing that defines a thread: its profile, its points, its limits and its gauging."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil

import numpy as np

from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.frame import BOTTOM, LEFT, MARGIN, TABLES, TOP, Entry, Page, heading, numbered
from profilegen.manufacture.drawing.lettering import number, wrapped
from profilegen.manufacture.drawing.marks import TEXT, Mark
from profilegen.manufacture.drawing.matching import matching, overlap_notes
from profilegen.manufacture.drawing.profile_view import flank_points, profile_view
from profilegen.manufacture.drawing.subject import Subject
from profilegen.manufacture.drawing.thread_data import gauge_entries, rod_entries, thread_entries
from profilegen.model.thread_limits import contact_play, unapplied_class

_BAND = 116.0
"""The top of the band that holds the points and the notes."""

_NOTES = 190.0


def thread_page(subject: Subject, more: Mapping[str, Sequence[Entry]]) -> Page:
    """The page of a part's drawing that gives one thread's profile, coordinates, notes and tables.

    The tables in `more` go under its own.
    """
    room = np.array([TABLES - LEFT, TOP - _BAND]) - 2 * MARGIN
    views = [
        *marks.centred(profile_view(subject, room), ((LEFT + TABLES) / 2, (_BAND + TOP) / 2)),
        *_points(subject, LEFT, TABLES - _NOTES),
        marks.line((TABLES - _NOTES, BOTTOM), (TABLES - _NOTES, _BAND), pen="OUTLINE"),
        *numbered("Notes on the thread", list(thread_notes(subject)), TABLES - _NOTES, TABLES, _BAND, BOTTOM),
    ]
    gauging = list(gauge_entries(subject, is_matched=subject.zone.role == "roller" and bool(matching(subject))))
    tables = {"Thread, in the axial section": list(thread_entries(subject)), "Gauging": gauging}
    if subject.zone.is_rod:
        is_gauged = subject.limits.tolerance_class or subject.zone.table.gauge_ball
        tables = {"Thread, as bought": list(rod_entries(subject))} | (
            {"Gauging": tables["Gauging"]} if is_gauged else {}
        )
    return Page(views, tables | dict(more))


def thread_notes(subject: Subject) -> Iterator[str]:
    zone, body, model = subject.zone, subject.body, subject.model
    if zone.is_rod:
        yield from _rod_notes(subject)
        return
    if subject.limits.tolerance_class:
        yield "The views and the points show the basic profile. Make the thread to the limits of its class."
    else:
        yield "The tolerance of the pitch holds for any turn, against the others in mesh."
    if unapplied := unapplied_class(zone):
        yield f"The thread's class is not applied, because {unapplied}. Make it to the limits on this sheet."
    elif zone.is_bought and not subject.limits.tolerance_class:
        yield "These limits are for a part that is made to order. For a bought one, give its class in the design."
    if not zone.is_printed:
        yield f"Flanks: Ra {0.4 if zone.material.hardened else 1.6} µm or finer."
    if not (zone.is_printed or subject.limits.tolerance_class):
        yield (
            "Acceptance: prove the flank's angle and form by one stylus trace, filtered at 0.08, of a coupon or a "
            "first part from the same tool. The angle is that of the profile's best fit. The machine's own record of "
            "its lead proves the pitch. Then accept each part by its gauge size, and the set by its assembled play."
        )
    if barrel := body.barrel_shape:
        middle = subject.along(barrel.middle)
        origin = "the tip at end A" if body.has_whole_rings else f"end A of the {number(body.length)} length"
        yield (
            "The thread's diameters and points are those of its middle. Crest, flanks and root all drop radially by "
            f"{number(barrel.size, 4)} × ((L - {number(middle)}) / {number(barrel.high - barrel.middle)})², "
            f"where L is the distance from {origin}."
            + (f" On the gears the drop stays {number(barrel.size, 4)}." if body.gears else "")
        )
    if body.gears:
        yield "The gears are cut through the thread, which runs on across them."
    if not zone.is_printed and body.thread.starts:
        yield "Take the feather edges off the thread's ends."
        yield (
            "This profile is the part's, and a grinding wheel needs another. Correct it by your own means, or ask "
            "the designer for the wheel's profile, giving its diameter."
        )
    may_overlap = False
    for engagement in model.engagements_of(zone):
        if play := contact_play(model.design, engagement):
            mate = engagement.other(zone).name.replace("_", " ")
            yield f"Axial play with the {mate}, unmatched: {play[0]:.3f} to {play[1]:.3f}."
            may_overlap |= play[0] < 0
    if may_overlap or (zone.role != "roller" and matching(subject)):
        yield from overlap_notes(subject)


def _rod_notes(subject: Subject) -> Iterator[str]:
    zone, body = subject.zone, subject.body
    yield f"Cut from {zone.designation} threaded rod. Leave its flanks and its root as they are bought."
    yield "The views and the points show the basic profile. Real rod is a little thinner, which adds play."
    yield "Hold the rod on its flanks, in a split threaded bush, so that all that is turned runs true to them."
    if zone.table.major_diameter:
        yield "Deburr the turned crest. Rod that is under this size already needs no turning."
    if body.gears:
        yield "The gears are cut through the thread, which runs on across them."
    yield "Take the feather edges off the thread's ends."


def _points(subject: Subject, left: float, right: float) -> list[Mark]:
    """The table of the flanks' coordinates."""
    thread = subject.body.thread
    flanks = [("±z", 1, thread.upper)] if thread.symmetric else [("z", -1, thread.lower), ("z", 1, thread.upper)]
    columns: list[Sequence[str]] = []
    astray = 0.0
    for label, way, flank in flanks:
        points, own = flank_points(flank)
        columns += [
            ["r", *(f"{r:.4f}" for r in points[:, 0])],
            [label, *(f"{round(way * z, 4) + 0:.4f}" for z in points[:, 1])],
        ]
        astray = max(astray, own)
    made, top = heading(
        "Points, root to crest" + ("" if thread.symmetric else ": facing A, B"), left, right, _BAND, TEXT
    )
    for index, column in enumerate(columns, 1):
        x = left + 22.0 * index
        made += [marks.words(text, (x, top - 3.8 * row), along=1.0) for row, text in enumerate(column, 1)]
    # The points themselves are rounded to four places.
    within = number(ceil(astray * 10_000 + 0.5) / 10_000, 4)
    note = f"The working flank lies within {within} of their chords. The designer's CSV file has more points."
    lines = wrapped(note, 0.9 * TEXT, right - left - 3)
    made += [
        marks.words(text, (left + 1.5, BOTTOM + 3 * (len(lines) - row) - 1), 0.9 * TEXT)
        for row, text in enumerate(lines)
    ]
    return made
