"""The writing of tables for spreadsheets."""

import csv
from codecs import BOM_UTF8
from collections.abc import Iterable, Sequence
from io import BytesIO, TextIOWrapper

from profilegen.checks.grinding.barrel_infeed import BarrelInfeed
from profilegen.model.bill import bill_of_materials
from profilegen.model.model import Model
from profilegen.printable import printable
from profilegen.records import Cell
from profilegen.studies.sweep import SweepTable


def sweep_csv(table: SweepTable) -> bytes:
    return _csv([table.columns, *table.rows])


def bill_csv(model: Model) -> bytes:
    lines = [(each.part, each.quantity, each.source, each.description) for each in bill_of_materials(model)]
    return _csv([("part", "quantity", "source", "description"), *lines])


def infeed_csv(barrel: BarrelInfeed) -> bytes:
    rows = [(round(each.z, 6), f"{each.infeed:.6f}", f"{each.centre_distance:.6f}") for each in barrel.rows]
    return _csv([("z_mm", "infeed_mm", "centre_distance_mm"), *rows])


def _csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    # Encoded as it is written: a sweep's table would take several times the memory as text.
    stream = TextIOWrapper(BytesIO(), "utf-8", newline="")
    csv.writer(stream, lineterminator="\n").writerows(map(_as_text, row) for row in rows)
    data = stream.detach().getvalue()
    # Without the mark, Excel reads other letters in the wrong code page.
    return data if data.isascii() else BOM_UTF8 + data


def _as_text(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, str):
        # A spreadsheet would run text that starts like a formula.
        text = printable(cell)
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return cell
