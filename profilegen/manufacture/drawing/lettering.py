"""How wide text is, and which font has its letters. A text's height is that of its capitals, as in CAD."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.font_manager import fontManager, get_font
from matplotlib.ft2font import FT2Font, LoadFlags

from profilegen.printable import printable

FAMILY = "DejaVu Sans"
FONT = Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
CAPITALS = 0.729
"""The height of the capitals, as a share of the font's size."""

_FULL_WIDTH = 1.0
"""The room kept for a letter that another font must supply, as a share of the font's size."""


@cache
def _advance(letter: str) -> float | None:
    """A letter's width as a share of the font's size, or None if the font lacks the letter."""
    font = get_font(FONT)
    if not font.get_char_index(ord(letter)):
        return None
    # The advance comes in 65,536ths of a pixel.
    font.set_size(100, 72)
    return font.load_char(ord(letter), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


@cache
def family_with(letter: str) -> str | None:
    """The name of a font family that can show this letter, or None if no installed font can.

    The drawing's own font is preferred.
    """
    if _advance(letter) is not None:
        return FAMILY
    upright = (each for each in fontManager.ttflist if each.style == "normal" and "Last Resort" not in each.name)
    for entry in sorted(
        upright, key=lambda each: (each.weight not in (400, "normal"), "Sans" not in each.name, each.name)
    ):
        with suppress(OSError, RuntimeError):
            if FT2Font(entry.fname).get_char_index(ord(letter)):
                return entry.name
    return None


def written(text: str) -> str:
    """A user's text as one line that the sheet's fonts can show.

    A letter that no font here has is given by its code, so that it is not lost.
    """
    return "".join(letter if family_with(letter) else f"[U+{ord(letter):04X}]" for letter in printable(text))


def width_of(text: str, height: float) -> float:
    return sum(_FULL_WIDTH if each is None else each for each in map(_advance, text)) * height / CAPITALS


def wrapped(text: str, height: float, width: float) -> list[str]:
    """A text as lines that fit `width`, broken between words or within one that is too long."""

    def pieces(word: str) -> Iterator[str]:
        while width_of(word, height) > width:
            fits = next(count for count in range(len(word), 0, -1) if width_of(word[:count], height) <= width)
            yield word[:fits]
            word = word[fits:]
        yield word

    lines: list[str] = []
    for piece in (piece for word in text.split(" ") if word for piece in pieces(word)):
        if lines and width_of(f"{lines[-1]} {piece}", height) <= width:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines or [""]


def number(value: float, places: int = 3) -> str:
    """A number as text, without trailing zeros."""
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
