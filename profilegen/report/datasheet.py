"""The datasheet: one A4 page with a machine's section, its ratings and limits, and the margins for its job."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from profilegen import __version__
from profilegen.export.sheet_dxf import PlainMark, sheet_dxf
from profilegen.export.sheet_pdf import sheet_pdf
from profilegen.geometry.numerics import Array
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.frame import SHRUNK, heading
from profilegen.manufacture.drawing.lettering import width_of, wrapped, written
from profilegen.manufacture.drawing.machine_section import machine_section
from profilegen.manufacture.drawing.marks import Lettering, Mark
from profilegen.model.model import Model
from profilegen.printable import printable
from profilegen.report import datasheet_rows as said
from profilegen.report.verdict import margin_grid, verdict_words
from profilegen.studies.analysis import DesignFigures

A4 = (210.0, 297.0)
_LEFT, _BOTTOM, _RIGHT, _TOP = 12.0, 12.0, 198.0, 285.0
_MIDDLE, _GUTTER = 105.0, 3.0
_TEXT = 1.75
_REDUCED = 0.65
"""The least share of its size on a drawing that the section, with its figures, is printed at."""

_LEAST_SECTION, _MOST_SECTION = 70.0, 110.0
"""The heights that the section should have at least, and may have at most."""


def datasheet_pdf(model: Model, figures: DesignFigures) -> bytes:
    return sheet_pdf(datasheet_marks(model, figures), printable(f"{figures.name}: datasheet"), A4)


def datasheet_marks(model: Model, figures: DesignFigures) -> list[PlainMark]:
    """The lines, hatching and text that make up a machine's one-page datasheet.

    The section takes the height that the text leaves, and the text shrinks to leave some.
    """
    title, top = _title(figures)
    for share in SHRUNK:
        text, height = _text(model, figures, _TEXT * share)
        if (room := top - _BOTTOM - height - 8) >= _LEAST_SECTION:
            break
    section = _section(model, np.array([_RIGHT - _LEFT, np.clip(room, _LEAST_SECTION / 2, _MOST_SECTION)]))
    page = [*title, *marks.centred(section, (_MIDDLE, (top + _BOTTOM + height) / 2))]
    return [each for each in (*page, *marks.moved(text, (0.0, _BOTTOM + height))) if isinstance(each, PlainMark)]


def _section(model: Model, room: Array) -> list[PlainMark]:
    """The marks of the datasheet's dimensioned section through the machine, shrunk to fit `room`."""
    drawn = sheet_dxf(machine_section(model, room / _REDUCED).marks)[1]
    share = min(float((room / marks.size_of(drawn)).min()), 1.0)
    return [
        replace(each, points=share * each.points, height=share * each.height)
        if isinstance(each, Lettering)
        else replace(each, points=share * each.points)
        for each in drawn
    ]


def _title(figures: DesignFigures) -> tuple[list[Mark], float]:
    """The drawing marks of the datasheet's heading, and the y of its lower edge.

    The heading has the design's name, the kind of machine and the verdict.
    """
    assert figures.kinematics is not None
    word, sentences = verdict_words(figures.verdict, figures.margins, figures.findings)
    if figures.verdict == "unloaded":
        sentences = "No load was specified, so the ratings below are not compared with one."
    if not figures.passed:
        word, sentences = "Fails", "The design fails a check. Do not make it."
    name, kind = written(figures.name), f"Layout: {figures.kinematics.layout}. Sizes in mm, and not to scale."
    made, y = _paragraphs([name], _LEFT, _RIGHT, _TOP + 2, 5.0 if width_of(name, 5.0) < _RIGHT - _LEFT else 2.5)
    line, y = _paragraphs([f"{kind} Made by profilegen {__version__}."], _LEFT, _RIGHT, y, 2.0)
    top, beside = y - 2, _LEFT + 6 + width_of(word.upper(), 3.5)
    reasons, y = _paragraphs([sentences], beside, _RIGHT - 2, top - 0.5, 2.0)
    bottom = min(y - 1, top - 8)
    verdict = [marks.words(word.upper(), (_LEFT + 3, (top + bottom - 3.5) / 2), 3.5), *reasons]
    return [*made, *line, *verdict, marks.frame(_LEFT, bottom, _RIGHT, top)], bottom


def _text(model: Model, figures: DesignFigures, size: float) -> tuple[list[Mark], float]:
    """The text and lines of the datasheet's tables and remarks, drawn from y = 0 down, and their total height."""
    grid = margin_grid(figures.margins)
    margins = [(f"{name}, {unit}" if unit else name, *values) for name, unit, *values in grid.rows]
    tables: list[tuple[str, Sequence[Sequence[str]]]] = [
        ("The machine", list(said.size_rows(model, figures))),
        ("Ratings and limits", list(said.rating_rows(figures))),
        ("The job", list(said.job_rows(model, figures))),
        ("Margins for this job", [("", *grid.headings[2:]), *margins] if margins else []),
        ("Motor", said.motor_table(figures)),
    ]
    made: list[Mark] = []
    columns, ends = ((_LEFT, _MIDDLE - _GUTTER), (_MIDDLE + _GUTTER, _RIGHT)), [0.0, 0.0]
    for title, rows in (each for each in tables if each[1]):
        column = int(ends[1] > ends[0])
        table, ends[column] = _table(title, rows, *columns[column], ends[column], size)
        made += table
    rules, y = heading("What is assumed", _LEFT, _RIGHT, min(ends), size)
    remarks, y = _paragraphs(said.remarks(figures), _LEFT + 1.5, _RIGHT, y, 0.9 * size)
    return [*made, *rules, *remarks], -y


def _table(
    title: str, rows: Sequence[Sequence[str]], left: float, right: float, top: float, size: float
) -> tuple[list[Mark], float]:
    """The marks of a table with a label at the left of each row and its values at the right, and the y under it."""
    made, y = heading(title, left, right, top, size)
    step = max(width_of(value, size) for _, *values in rows for value in values) + 3
    for label, *values in rows:
        shown = [wrapped(written(value), size, 0.55 * (right - left)) for value in values]
        taken = step * (len(values) - 1) + max(width_of(each, size) for each in shown[0])
        labels = wrapped(label, size, right - left - taken - 6)
        for lines, x, along in (
            (labels, left + 1.5, 0.0),
            *((each, right - 1.5 + step * index, 1.0) for index, each in enumerate(shown, 1 - len(shown))),
        ):
            made += [marks.words(text, (x, y - 1.6 * size * n), size, along) for n, text in enumerate(lines, 1) if text]
        y -= size * (1.6 * max(map(len, (labels, *shown))) + 0.55)
        made.append(marks.line((left, y), (right, y)))
    return made, y - 2 * size


def _paragraphs(texts: Iterable[str], left: float, right: float, y: float, size: float) -> tuple[list[Mark], float]:
    made: list[Mark] = []
    for text in texts:
        y -= 0.4 * size
        for line in wrapped(written(text), size, right - left):
            y -= 1.6 * size
            made.append(marks.words(line, (left, y), size))
    return made, y - 0.5 * size
