"""The reader of point tables, with whatever delimiter, title and column order a spreadsheet gave them."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from math import isfinite
from pathlib import Path

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.freeform import PointTable
from profilegen.geometry.numerics import Array
from profilegen.spec import limits
from profilegen.spec.text import MILLIMETRES, read_text, split_quantity

_AXES = {
    "x": "x",
    "y": "y",
    "z": "z",
    "axial": "z",
    "r": "r",
    "radius": "r",
    "radial": "r",
    "d": "d",
    "dia": "d",
    "diameter": "d",
}
_HEADING = re.compile(r'([a-z]+)(?:[\s_(\[/,-]*(mm|cm|m|um|\u03bcm|in|inch|inches|\u043c\u043c|")[)\]]?)?')
_ERROR_CELL = re.compile(r"#(?:#+|[^\W\d][\w/]*[!?]?)[,;\t|]\s*\"?[-+.\d#]")
"""The start of a row whose first cell is a spreadsheet's #N/A or #DIV/0!, which is not a comment."""

_FORMAT = "Give two columns headed z_mm and r_mm, one point to a row."

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Columns:
    """A table's numbers in mm by axis (z and r, or x, y and z), with each point's row in the file."""

    values: dict[str, Array]
    rows: list[int]
    resolution: float


def read_profile(path: Path) -> PointTable:
    """The points of an axial profile."""
    table = read_columns(path, limits.TABLE_BYTES)
    if "r" not in table.values:
        raise DesignError(str(path), "this table holds points in space, not a profile", _FORMAT)
    limits.check_limit(str(path), len(table.rows), limits.PROFILE_POINTS, "points", "A few hundred describe any flank.")
    return PointTable(np.column_stack([table.values["r"], table.values["z"]]), table.rows, table.resolution)


def read_columns(path: Path, limit: int) -> Columns:
    lines = [
        (n, line.strip(" ")) for n, line in enumerate(read_text(path, limit).lines, 1) if line.strip(' \t\xa0,;|"')
    ]
    try:
        rows = _split(lines)
    except csv.Error as error:
        raise DesignError(str(path), f"this is not a table ({error})", _FORMAT) from None
    headed = next((i for i, (_, cells) in enumerate(rows[:100]) if _headings(cells)), None)
    if headed is None:
        columns, rows = _unheaded(path, rows)
    else:
        columns, rows = _headed(path, rows[headed][1], rows[headed + 1 :])
    if not rows:
        raise DesignError(str(path), "the table has no rows of numbers", _FORMAT)
    above = [(n, line) for n, line in lines if n < rows[0][0]]
    title = next((n for n, line in above if re.search(r"\binch(es)?\b|[(\[]in[)\]]", line, re.IGNORECASE)), None)
    if title and all(scale == 1 for _, scale in columns.values()) and not any("mm" in line for _, line in above):
        raise DesignError(
            f"{path}, row {title}",
            "the title speaks of inches, but the headings give no unit",
            "Head the columns z [in] and r [in], or z_mm and r_mm.",
        )
    values, places = {}, []
    for axis, (index, scale) in columns.items():
        cells = [_cell(path, row, index, scale) for row in rows]
        values["r" if axis == "d" else axis] = np.array([value for value, _ in cells]) / (2 if axis == "d" else 1)
        places += [place for _, place in cells]
    return Columns(values, [n for n, _ in rows], min(places))


def _split(lines: list[tuple[int, str]]) -> list[Row]:
    """A table's lines split into cells, at the delimiter that gives most rows with two or more numbers."""

    def cells(line: str, delimiter: str) -> list[str]:
        found = (
            line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        )
        return [cell.strip().removeprefix("'") for cell in found]

    sample = [line for _, line in lines[:: len(lines) // 50 + 1]]
    scores = Counter({d: sum(_numbers(cells(line, d)) >= 2 for line in sample) for d in ";\t| ,"})
    # "1, 2" also splits at the space, into the numbers "1," and "2".
    if any(", " in line for line in sample):
        scores[" "] -= 1
    delimiter = scores.most_common(1)[0][0]
    rows = []
    for number, line in lines:
        if not line.startswith("#") or _ERROR_CELL.match(line):
            rows.append((number, cells(line, delimiter)))
        elif _headings(commented := cells(line.lstrip("# "), delimiter)):
            rows.append((number, commented))
    return rows


def _numbers(cells: list[str]) -> int:
    return sum(parts is not None and parts[2] in ("", *MILLIMETRES) for parts in map(split_quantity, cells))


def _headings(cells: list[str]) -> dict[str, tuple[int, float]]:
    """The column index and the factor to mm of each coordinate named in a point table's header row.

    It is empty unless the row names a usable set.
    """
    matches = [(i, m) for i, cell in enumerate(cells) if (m := _HEADING.fullmatch(cell.casefold())) and m[1] in _AXES]
    named = [(_AXES[m[1]], (i, MILLIMETRES.get(m[2], 1.0))) for i, m in matches]
    for axes in ("zr", "zd", "xyz"):
        chosen = [(axis, column) for axis, column in named if axis in axes]
        if sorted(axis for axis, _ in chosen) == sorted(axes):
            return dict(chosen)
    return {}


def _headed(path: Path, header: list[str], rows: list[Row]) -> tuple[dict[str, tuple[int, float]], list[Row]]:
    columns = _headings(header)
    units = [cell.casefold().strip("[]()") for cell in rows[0][1]] if rows else []
    if all(index < len(units) and units[index] in MILLIMETRES for index, _ in columns.values()):
        columns, rows = {axis: (index, MILLIMETRES[units[index]]) for axis, (index, _) in columns.items()}, rows[1:]
    rows = [row for row in rows if row[1] != header]
    for number, cells in rows:
        if _numbers(cells[len(header) :]):
            raise DesignError(
                f"{path}, row {number}",
                f"it has {len(cells)} cells under {len(header)} headings",
                "With decimal commas, separate the columns by semicolons.",
            )
    return columns, rows


def _unheaded(path: Path, rows: list[Row]) -> tuple[dict[str, tuple[int, float]], list[Row]]:
    first = next((i for i, (_, cells) in enumerate(rows) if _numbers(cells) >= 2), len(rows))
    if first == len(rows):
        return {}, []
    filled = [i for i, cell in enumerate(rows[first][1]) if cell]
    if first and (above := [cell for cell in rows[first - 1][1] if cell]) and len(above) == len(filled):
        raise DesignError(
            f"{path}, row {rows[first - 1][0]}", f"the headings {above} do not say which column is which", _FORMAT
        )
    for number, cells in rows[first:]:
        if len(filled) > 3 or _numbers(cells) > len(filled):
            raise DesignError(f"{path}, row {number}", f"it has {_numbers(cells)} numbers and no headings", _FORMAT)
    axes = "zr" if len(filled) == 2 else "xyz"
    return {axis: (index, 1.0) for axis, index in zip(axes, filled, strict=True)}, rows[first:]


def _cell(path: Path, row: Row, index: int, scale: float) -> tuple[float, float]:
    """The value of a point table's cell, and the size of one unit in its last decimal place, both in mm."""
    number, cells = row
    text = cells[index] if index < len(cells) else ""
    digits, value, unit = split_quantity(text) or ("", np.nan, "")
    if not isfinite(value) or abs(value) > 1e9 or (unit and unit not in MILLIMETRES):
        cause = f"{text!r} is not a number" if text else f"column {index + 1} is empty"
        raise DesignError(f"{path}, row {number}", cause, "Correct the cell, or delete the row.")
    scale = MILLIMETRES.get(unit, scale)
    mantissa, _, exponent = digits.replace(",", ".").partition("e")
    return value * scale, scale * 10.0 ** min(int(exponent or 0) - len(mantissa.partition(".")[2]), 0)
