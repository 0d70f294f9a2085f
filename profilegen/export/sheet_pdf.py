"""A drawing sheet as PDF, to scale, with its text as text."""

import re
from collections.abc import Sequence
from functools import cache
from io import BytesIO
from itertools import groupby

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from profilegen.export.sheet_dxf import PlainMark
from profilegen.geometry.numerics import Array
from profilegen.geometry.standards import INCH
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.frame import PAPER, page_of
from profilegen.manufacture.drawing.lettering import CAPITALS, FAMILY, FONT, family_with, width_of
from profilegen.manufacture.drawing.marks import Hatching, Lettering, Stroke

_POINTS_PER_MM = 72 / INCH
_HATCH_WIDTH = 0.13
_INVISIBLE = 3

_OUTLINE_SIZE = 100
"""The size at which letters are turned into polygons, so that their curves come out smooth."""

_JOINING = re.compile("[\u0300-\u036f\u0590-\u1cff\u200c\u200d\ufb1d-\ufeff]")
"""The letters that join or that read from right to left, which ReportLab does not lay out."""

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]+(?: [\u0590-\u08ff]+)*")


def sheet_pdf(sheet: Sequence[PlainMark], title: str, paper: tuple[float, float] = PAPER) -> bytes:
    stream, size = BytesIO(), (_POINTS_PER_MM * paper[0], _POINTS_PER_MM * paper[1])
    # An invariant file has no true date, so the same design gives the same file.
    canvas = Canvas(stream, size, invariant=True, pageCompression=True, initialFontName=_font())
    canvas.setTitle(title)
    canvas.setCreator("profilegen")
    canvas.setAuthor("")
    canvas.setSubject("")
    for index, page in groupby(sorted(sheet, key=page_of), key=page_of):
        canvas.scale(_POINTS_PER_MM, _POINTS_PER_MM)
        canvas.translate(-index * PAPER[0], 0)
        canvas.setLineJoin(1)
        for mark in page:
            if isinstance(mark, Lettering):
                _letter(canvas, mark)
            else:
                canvas.addLiteral(_stroke(mark) if isinstance(mark, Stroke) else _hatching(mark))
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


@cache
def _font() -> str:
    """The name of the drawings' font, which the first call loads."""
    registerFont(TTFont(FAMILY, str(FONT)))
    return FAMILY


def _path(points: Array) -> str:
    """The PDF operators of a polyline. ReportLab's paths take one point at a time, and a sheet has many thousands."""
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


def _letter(canvas: Canvas, mark: Lettering) -> None:
    axes, size = marks.axes(mark.angle), mark.height / CAPITALS
    start = mark.points[0] - mark.along * width_of(mark.text, mark.height) * axes[0]
    text = canvas.beginText()
    text.setFont(FAMILY, size)
    text.setTextTransform(*axes.flat, *start)
    families = list(dict.fromkeys([FAMILY, *filter(None, map(family_with, mark.text))]))
    if families == [FAMILY] and not _JOINING.search(mark.text):
        text.textOut(mark.text)
        canvas.drawText(text)
        return
    # Matplotlib draws the letters, and the text lies unseen under them for a reader to find and copy.
    font = FontProperties(family=families, style="normal", weight="normal")
    outline = TextPath((0, 0), mark.text.replace("$", r"\$"), _OUTLINE_SIZE, font)
    loops = (start + np.asarray(each) * size / _OUTLINE_SIZE @ axes for each in outline.to_polygons())
    canvas.addLiteral("\n".join([*map(_path, loops), "f"]))
    # Readers take the letters in the order in which they stand on the paper.
    standing = _RIGHT_TO_LEFT.sub(lambda run: run[0][::-1], mark.text)
    canvas.addLiteral(f"q /Span << /ActualText <feff{standing.encode('utf-16-be', 'replace').hex()}> >> BDC")
    text.setTextRenderMode(_INVISIBLE)
    text.textOut(standing)
    canvas.drawText(text)
    canvas.addLiteral("EMC Q")
