"""A drawing sheet as PDF, to scale, with its text as text."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from profilegen.export.pdf_file import PdfFile
from profilegen.export.sheet_dxf import PlainMark
from profilegen.geometry.numerics import Array
from profilegen.geometry.standards import INCH
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.frame import PAPER, page_of
from profilegen.manufacture.drawing.lettering import CAPITALS, width_of
from profilegen.manufacture.drawing.marks import Hatching, Lettering, Stroke

_POINTS_PER_MM = 72 / INCH
_HATCH_WIDTH = 0.13


def sheet_pdf(sheet: Sequence[PlainMark], title: str, paper: tuple[float, float] = PAPER) -> bytes:
    file = PdfFile()
    for index, page in groupby(sorted(sheet, key=page_of), key=page_of):
        # In mm from here on, and with round corners.
        operators = [f"{_POINTS_PER_MM:.8f} 0 0 {_POINTS_PER_MM:.8f} 0 0 cm 1 0 0 1 {-index * PAPER[0]:.4f} 0 cm 1 j"]
        for mark in page:
            if isinstance(mark, Stroke):
                operators.append(_stroke(mark))
            elif isinstance(mark, Hatching):
                operators.append(_hatching(mark))
            else:
                operators.append(_lettering(mark, file))
        file.add_page("\n".join(operators))
    return file.finished(title, (_POINTS_PER_MM * paper[0], _POINTS_PER_MM * paper[1]))


def _path(points: Array) -> str:
    return ("%.4f %.4f m" + "\n%.4f %.4f l" * (len(points) - 1)) % tuple(points.ravel().tolist())


def _stroke(mark: Stroke) -> str:
    if mark.filled:
        return f"{_path(mark.points)} f"
    dashes = " ".join(map(str, marks.CENTRE_DASHES)) if mark.pen == "CENTRE" else ""
    return f"{marks.PEN_WIDTHS[mark.pen]} w [{dashes}] 0 d {_path(mark.points)} S"


def _hatching(mark: Hatching) -> str:
    rotation = marks.axes(mark.angle)
    along, across = (mark.points @ rotation.T).T / mark.spacing
    places = np.arange(np.floor(across.min()), across.max() + 1)
    lines = np.array([[(along.min(), y), (along.max(), y)] for y in places]) @ rotation * mark.spacing
    return "\n".join([f"q {_path(mark.points)} h W n {_HATCH_WIDTH} w [] 0 d", *map(_path, lines), "S Q"])


def _lettering(mark: Lettering, file: PdfFile) -> str:
    axes = marks.axes(mark.angle)
    start = mark.points[0] - mark.along * width_of(mark.text, mark.height) * axes[0]
    placement = " ".join(f"{each:.4f}" for each in (*(axes * mark.height / CAPITALS).flat, *start))
    return f"BT {placement} Tm {file.text(mark.text)} ET"
