"""The frame of every drawing: A3 pages with a column of tables, numbered notes and a title block."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import zip_longest

from profilegen import __version__
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.lettering import wrapped, written
from profilegen.manufacture.drawing.marks import TEXT, Mark
from profilegen.rules.check import CheckedModel

Entry = tuple[str, str]
"""A label and its value."""

PAPER = (420.0, 297.0)
LEFT, BOTTOM, RIGHT, TOP = 10.0, 10.0, 410.0, 287.0
TABLES = 300.0
"""The left edge of the column of tables. All that lies to its left is free for views."""

MARGIN = 3.0
SHRUNK = (1.1, 1.0, 0.93, 0.86, 0.8, 0.72, 0.64, 0.55)
"""Tables that are too long for their room are lettered smaller, by these factors."""

_LABELS = 38.0
_NAME_ROW = 12.0
_SYMBOL = 24.0


@dataclass(frozen=True)
class Page:
    """One page of a drawing: its `views`, in mm on the paper, and the `tables` over its title block, by heading."""

    views: Sequence[Mark]
    tables: Mapping[str, Sequence[Entry]] = field(default_factory=dict)


def part_number(model: CheckedModel, name: str) -> str:
    """The number by which a part, or the assembly, is ordered. It stays when other parts come or go."""
    return f"{model.design.name}-{name}"


def framed(model: CheckedModel, name: str, pages: Sequence[Page], entries: Sequence[Entry] = ()) -> list[Mark]:
    """The marks of the drawing called `name`, with its pages side by side. `entries` are added to the title block."""
    identity = [("Part number", part_number(model, name)), ("Revision", _revision(pages, entries))]
    made: list[Mark] = []
    for index, page in enumerate(pages):
        sheet = "Sheet", f"{index + 1} of {len(pages)}; A3, mm, at 20 °C; profilegen {__version__}"
        title = [("Design", model.design.name), *entries, *identity, sheet]
        own = [
            marks.frame(LEFT, BOTTOM, RIGHT, TOP),
            marks.line((TABLES, BOTTOM), (TABLES, TOP), pen="OUTLINE"),
            *page.views,
            *_column(page.tables, name, title, model.passed),
        ]
        made += marks.moved(own, (index * PAPER[0], 0.0))
    return made


def page_of(mark: Mark) -> int:
    """The index of the page on which a mark of a framed drawing lies."""
    return max(int(mark.points[0, 0] // PAPER[0]), 0)


def _revision(pages: Sequence[Page], entries: Sequence[Entry]) -> str:
    """A drawing's revision code: a hash of all its text, since the program keeps no history to count from."""
    said = [getattr(mark, "text", "") for page in pages for mark in page.views]
    rows = [*entries, *(row for page in pages for table in page.tables.values() for row in table)]
    text = "\n".join([*filter(None, said), *(f"{label}\t{value}" for label, value in rows)])
    return sha256(text.encode(errors="replace")).hexdigest()[:6].upper()


def heading(title: str, left: float, right: float, top: float, height: float = TEXT) -> tuple[list[Mark], float]:
    """The marks of a table's heading, and the y at which they end."""
    bottom = top - 2.8 * height
    rules = [marks.line((left, y), (right, y), pen="OUTLINE") for y in (top, bottom)]
    return [*rules, marks.words(title, (left + 1.5, bottom + 0.8 * height), 1.2 * height)], bottom


def numbered(title: str, texts: Sequence[str], left: float, right: float, top: float, bottom: float) -> list[Mark]:
    """The marks of numbered notes under a heading, lettered to fit this box."""
    made: list[Mark] = []
    for height in (TEXT * share for share in SHRUNK):
        made, y = heading(title, left, right, top)
        for count, note in enumerate(texts, 1):
            y -= 0.5 * height
            made.append(marks.words(f"{count}.", (left + 6.5, y - 1.65 * height), height, along=1.0))
            for text in wrapped(written(note), height, right - left - 11):
                y -= 1.65 * height
                made.append(marks.words(text, (left + 8, y), height))
        if y >= bottom + 1.5:
            break
    return made


def _rows(entries: Iterable[Entry], top: float, height: float) -> tuple[list[Mark], float]:
    """The text and lines of a drawing table's rows, drawn down from `top`, and the y at which they end."""
    made: list[Mark] = []
    split, y = TABLES + _LABELS, top
    for label, value in entries:
        cells = wrapped(written(label), height, _LABELS - 2), wrapped(written(value), height, RIGHT - split - 2.5)
        for texts in zip_longest(*cells):
            y -= 1.65 * height
            made += [
                marks.words(text, (x, y), height)
                for text, x in zip(texts, (TABLES + 1.5, split + 1.5), strict=True)
                if text
            ]
        y -= 0.55 * height
        made.append(marks.line((TABLES, y), (RIGHT, y)))
    return [*made, marks.line((split, top), (split, y))], y


def _column(tables: Mapping[str, Sequence[Entry]], name: str, title: Sequence[Entry], passed: bool) -> list[Mark]:
    made: list[Mark] = []
    for height in (TEXT * share for share in SHRUNK):
        made, y = _title_block(name, title, passed, height), TOP
        floor = marks.bounds(made)[1, 1]
        for label, entries in tables.items():
            if entries:
                rules, y = heading(label, TABLES, RIGHT, y, height)
                rows, y = _rows(entries, y, height)
                made += rules + rows
        if y >= floor:
            break
    return made


def _title_block(name: str, entries: Sequence[Entry], passed: bool, height: float) -> list[Mark]:
    rows, bottom = _rows(entries, 0.0, height)
    made = [
        *rows,
        *(marks.line((TABLES, y), (RIGHT, y), pen="OUTLINE") for y in (0.0, _NAME_ROW)),
        marks.words(name.replace("_", " ").upper(), (TABLES + 1.5, 3.5), 5.0),
        marks.line((RIGHT - _SYMBOL, 0.0), (RIGHT - _SYMBOL, _NAME_ROW)),
        *marks.centred(list(_first_angle_symbol()), (RIGHT - _SYMBOL / 2, _NAME_ROW / 2)),
    ]
    if not passed:
        made.append(marks.words("DESIGN FAILED: DO NOT MAKE", (TABLES + 1.5, _NAME_ROW + 2), 3.5))
        made.append(marks.line((TABLES, _NAME_ROW + 7.5), (RIGHT, _NAME_ROW + 7.5), pen="OUTLINE"))
    return marks.moved(made, (0.0, BOTTOM - bottom))


def _first_angle_symbol() -> Iterator[Mark]:
    """The marks of the symbol for first-angle projection, as in ISO 5456-2.

    It is a truncated cone, with the view on its small end drawn beyond its large one.
    """
    yield marks.line((0, -1.75), (7, -3.5), (7, 3.5), (0, 1.75), (0, -1.75), pen="OUTLINE")
    yield from (marks.ring((13, 0), radius) for radius in (1.75, 3.5))
    yield marks.line((-1.5, 0), (18, 0), pen="CENTRE")
    yield marks.line((13, -4.7), (13, 4.7), pen="CENTRE")
