"""The structure of a PDF file, with fonts of its own that hold just the letters it uses.

matplotlib's writer lays out every letter anew, which takes longer than making the drawing.
"""

import re
import unicodedata
import zlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from profilegen.manufacture.drawing.lettering import CAPITALS, FAMILY, family_with, width_of

_EM = 1000
"""The font's size, in the units of its glyphs."""

_CODES = 256
"""The glyphs that one font holds."""

_JOINING = "[\u0300-\u036f\u0590-\u1cff\u200c\u200d\ufb1d-\ufeff]"
_GLYPH = re.compile(f"[^ ](?:{_JOINING}| (?={_JOINING}))+|.")
"""A letter, or a run of letters that join or read from right to left, which must be laid out as a whole."""


class PdfFile:
    """A PDF file that is put together page by page. It has no date, so the same pages give the same file."""

    def __init__(self) -> None:
        self._objects: list[bytes] = []
        self._pages: list[str] = []
        self._glyphs: dict[str, int] = {}

    def text(self, text: str) -> str:
        """The operators that show a line of text in a font of size 1, as wide as `width_of` says."""
        numbers = [self._glyphs.setdefault(each, len(self._glyphs)) for each in _GLYPH.findall(text)]
        runs = groupby(numbers, key=lambda number: number // _CODES)
        return " ".join(f"/F{font} 1 Tf <{bytes(each % _CODES for each in run).hex()}> Tj" for font, run in runs)

    def add_page(self, operators: str) -> None:
        self._pages.append(self._stream(operators))

    def finished(self, title: str, size: tuple[float, float]) -> bytes:
        """The whole file, whose pages have this `size` in points."""
        glyphs = list(self._glyphs)
        fonts = (self._font(glyphs[first : first + _CODES]) for first in range(0, len(glyphs), _CODES))
        named = " ".join(f"/F{number} {font}" for number, font in enumerate(fonts))
        shared = f"/MediaBox [0 0 {size[0]:.4f} {size[1]:.4f}] /Resources << /Font << {named} >> >>"
        parent = f"{len(self._objects) + len(self._pages) + 1} 0 R"
        pages = [self._add(f"<< /Type /Page /Parent {parent} {shared} /Contents {each} >>") for each in self._pages]
        self._add(f"<< /Type /Pages /Kids [{' '.join(pages)}] /Count {len(pages)} >>")
        root = self._add(f"<< /Type /Catalog /Pages {parent} >>")
        about = self._add(f"<< /Title <feff{_in_hex(title)}> /Creator (profilegen) >>")
        file, places = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), []
        for number, content in enumerate(self._objects, start=1):
            places.append(f"{len(file):010d} 00000 n \n")
            file += b"%d 0 obj\n%b\nendobj\n" % (number, content)
        count = len(places) + 1
        table = f"xref\n0 {count}\n0000000000 65535 f \n{''.join(places)}"
        trailer = f"trailer\n<< /Size {count} /Root {root} /Info {about} >>\nstartxref\n{len(file)}\n%%EOF\n"
        return bytes(file) + (table + trailer).encode()

    def _add(self, content: str | bytes) -> str:
        """Add an object, and return the reference to it."""
        self._objects.append(content.encode() if isinstance(content, str) else content)
        return f"{len(self._objects)} 0 R"

    def _stream(self, text: str) -> str:
        packed = zlib.compress(text.encode())
        return self._add(b"<< /Length %d /Filter /FlateDecode >>\nstream\n%b\nendstream" % (len(packed), packed))

    def _font(self, glyphs: Sequence[str]) -> str:
        """Add a font of type 3, whose glyphs are drawn as outlines, and return the reference to it."""
        # Some readers judge a font's size by the glyph that is named m.
        names = [f"/{each}" if re.fullmatch("[A-Za-z]", each) else f"/g{code}" for code, each in enumerate(glyphs)]
        drawn = (f"{name} {self._stream(_outline(each))}" for name, each in zip(names, glyphs, strict=True))
        return self._add(
            f"<< /Type /Font /Subtype /Type3 /FontBBox [0 0 0 0] /FontMatrix [{1 / _EM} 0 0 {1 / _EM} 0 0]\n"
            f"/FirstChar 0 /LastChar {len(glyphs) - 1} /Widths [{' '.join(map(_width, glyphs))}]\n"
            f"/Encoding << /Type /Encoding /Differences [0 {' '.join(names)}] >>\n"
            f"/CharProcs << {' '.join(drawn)} >>\n/ToUnicode {self._stream(_to_unicode(glyphs))} >>"
        )


def _width(glyph: str) -> str:
    return f"{width_of(glyph, CAPITALS * _EM):.2f}"


def _in_hex(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex()


@lru_cache(1024)
def _outline(glyph: str) -> str:
    """The operators that draw a glyph."""
    families = dict.fromkeys([FAMILY, *filter(None, map(family_with, glyph))])
    font = FontProperties(family=list(families), style="normal", weight="normal")
    vertices, codes = text_to_path.get_text_path(font, glyph, ismath=False)
    if not len(vertices):
        return f"{_width(glyph)} 0 0 0 0 0 d1"
    path = Path(np.array(vertices) * _EM / text_to_path.FONT_SCALE, codes)
    corners = np.asarray(path.vertices)
    operators = [f"{_width(glyph)} 0 {_numbers(np.r_[corners.min(axis=0) - 1, corners.max(axis=0) + 1])} d1"]
    last = np.zeros(2)
    for points, code in path.iter_segments(simplify=False):
        if code == Path.CURVE3:
            # PDF has only cubic curves.
            points = np.concatenate([(last + 2 * points[:2]) / 3, (2 * points[:2] + points[2:]) / 3, points[2:]])
        operator = "m" if code == Path.MOVETO else "l" if code == Path.LINETO else "c"
        operators.append("h" if code == Path.CLOSEPOLY else f"{_numbers(points)} {operator}")
        last = points[-2:]
    return "\n".join([*operators, "f"])


def _numbers(values: np.ndarray) -> str:
    return " ".join(f"{each:.1f}" for each in values.tolist())


def _left_to_right(glyph: str) -> str:
    """A glyph's letters in the order in which they stand on the paper, as readers expect them."""
    return glyph[::-1] if unicodedata.bidirectional(glyph[0]) in ("R", "AL") else glyph


def _to_unicode(glyphs: Sequence[str]) -> str:
    """The table by which a reader finds and copies the text that a font's glyphs stand for."""
    entries = (
        f"1 beginbfchar <{code:02x}> <{_in_hex(_left_to_right(each))}> endbfchar\n" for code, each in enumerate(glyphs)
    )
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <00> <ff> endcodespacerange\n"
        f"{''.join(entries)}endcmap CMapName currentdict /CMap defineresource pop end end"
    )
