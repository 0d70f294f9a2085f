"""The PDF of a sheet, as poppler draws it and reads its text."""

import re
import shutil
import subprocess
from io import BytesIO

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.image import imread
from matplotlib.textpath import TextPath

from profilegen.export.sheet_pdf import sheet_pdf
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.frame import PAPER
from profilegen.manufacture.drawing.lettering import CAPITALS, FAMILY

pytestmark = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs poppler")


def poppler(pdf, *words):
    done = subprocess.run(words, input=pdf, capture_output=True, check=True)
    # It would mend a wrong table of objects, but not in silence.
    assert not done.stderr
    return done.stdout


def ink(sheet, page=1):
    """The places (x, y) in mm of the black pixels, at twenty to a mm."""
    pdf = sheet_pdf(sheet, "", (60, 40))
    picture = imread(BytesIO(poppler(pdf, "pdftoppm", "-png", "-r", "508", "-f", str(page), "-singlefile", "-")))
    rows, columns = np.nonzero(picture[..., 0] < 0.5)
    return np.column_stack([columns + 0.5, 800 - rows - 0.5]) / 20


def box(points):
    return [*points.min(axis=0), *points.max(axis=0)]


def test_lines_are_to_scale_on_their_own_page():
    sheet = [marks.line((5, 5), (55, 5)), marks.line((PAPER[0] + 10, 8), (PAPER[0] + 10, 30))]
    assert box(ink(sheet)) == pytest.approx([5, 5, 55, 5], abs=0.35)
    assert box(ink(sheet, page=2)) == pytest.approx([10, 8, 10, 30], abs=0.35)


def test_hatching_stays_within_its_outline():
    x, y = ink([marks.Hatching(np.array([(10.0, 10), (40, 10), (10, 35), (10, 10)]), 45.0)]).T
    assert min(x.min(), y.min()) > 9.85
    assert 0.95 < ((x - 10) / 30 + (y - 10) / 25).max() < 1.01


@pytest.mark.parametrize("angle", [0, 90])
def test_text_has_the_size_and_place_of_the_fonts_outlines(angle):
    found = ink([marks.Lettering(np.array([(20.0, 8.0)]), "Ø48 Hg", 5.0, 0.0, angle)])
    outlines = TextPath((0, 0), "Ø48 Hg", 5 / CAPITALS, FontProperties(family=FAMILY)).get_extents()
    assert box((found - (20, 8)) @ marks.axes(angle).T) == pytest.approx(outlines.extents, abs=0.2)


def test_text_can_be_copied_in_any_script_and_with_more_letters_than_one_font_holds():
    letters = "".join(map(chr, (*range(0xC0, 0x180), *range(0x410, 0x450))))
    lines = ["(a) \\ $x$ Größe", *re.findall(".{32}", letters), "שלום עולם"]
    sheet = [marks.words(line, (10, 200 - 8 * row)) for row, line in enumerate(lines)]
    pdf = sheet_pdf(sheet, "Größe (1)")
    read = poppler(pdf, "pdftotext", "-", "-").decode()
    assert [line for line in lines if line not in read] == []
    assert re.search(r"Title: +Größe \(1\)\n", poppler(pdf, "pdfinfo", "-").decode())
