"""The parts list of the assembly sheet, at the top of its column of tables."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.assembly_data import spoken
from profilegen.manufacture.drawing.frame import RIGHT, SHRUNK, TABLES, TOP, heading, part_number
from profilegen.manufacture.drawing.lettering import width_of, wrapped, written
from profilegen.manufacture.drawing.marks import TEXT, Mark
from profilegen.model.bill import BillLine, bill_of_materials
from profilegen.model.heat_treatment import heat_treatment
from profilegen.model.stock import part_material
from profilegen.rules.check import CheckedModel

_COLUMNS = (TABLES, TABLES + 9.5, TABLES + 18, TABLES + 66, RIGHT)
_HEADS = (["Item"], ["Qty"], ["Name and part number"], ["Material, or standard"])
_PARTS, _TOOLS = "Parts list", "Tools, which are no part of the machine"

_LONGEST_NUMBER = 60
"""The most letters of a part number that are listed. A longer one starts like that in the title block."""

_Row = Sequence[Sequence[str]]
"""The paragraphs in each cell of a row."""


def item_numbers(model: CheckedModel) -> dict[str, int]:
    """The item number of each line of the bill of materials, by its part. Tools come last."""
    lines = sorted(bill_of_materials(model), key=lambda line: line.tool)
    return {line.part: item for item, line in enumerate(lines, 1)}


def parts_list(model: CheckedModel, floor: float) -> list[Mark]:
    """The lines and text of the parts list on the assembly drawing.

    The lettering is made smaller, as far as it may be, until the list ends above the height `floor`.
    """
    items, lists = item_numbers(model), {_PARTS: [_HEADS]}
    for line in bill_of_materials(model):
        cells = [str(items[line.part])], [str(line.quantity)], *_described(model, line)
        lists.setdefault(_TOOLS if line.tool else _PARTS, []).append(cells)
    made: list[Mark] = []
    for height in (TEXT * share for share in SHRUNK[1:]):
        made, y = [], TOP
        for title, rows in lists.items():
            rules, y = heading(title, TABLES, RIGHT, y)
            made += rules
            for row in rows:
                made += _row(row, y, height)
                y = made[-1].points[0, 1]
        if y >= floor:
            break
    return made


def _described(model: CheckedModel, line: BillLine) -> tuple[list[str], list[str]]:
    """The text lines of two cells in the parts list: a part's name and number, and its material or source."""
    name = spoken(line.part).capitalize()
    if line.source == "bought":
        return [name, "Bought" if line.part in model.parts else "Bought; not drawn"], [line.description]
    part = model.parts[line.part]
    zones = [model.zones[body.zone] for body in part.threaded]
    treatment, material = heat_treatment(model, part.name), part_material(part).name
    made = f"{material}, {treatment.condition}" if treatment else f"{material}, {part.process.upper()}"
    stock = [
        f"{'Cut from rod' if zone.is_rod else 'Or bought'}: {zone.designation}" for zone in zones if zone.is_bought
    ]
    return [name, *_number_lines(part_number(model, part.name))], [made, *stock]


def _number_lines(number: str) -> list[str]:
    """A part number as one line of the parts list or, if too wide, as two split after its last hyphen.

    A very long number loses its beginning.
    """
    number = number if len(number) <= _LONGEST_NUMBER else f"…{number[-_LONGEST_NUMBER // 2 :]}"
    design, hyphen, part = number.rpartition("-")
    return [number] if width_of(number, TEXT) <= _COLUMNS[3] - _COLUMNS[2] - 2.5 else [design + hyphen, part]


def _row(row: _Row, top: float, height: float) -> Iterator[Mark]:
    """The text and lines of one row of the parts list, with the line under the row last."""
    deepest = 0
    for (left, right), cell in zip(pairwise(_COLUMNS), row, strict=True):
        lines = [line for text in cell for line in wrapped(written(text), height, right - left - 2.5)]
        yield from (marks.words(text, (left + 1.5, top - 1.65 * height * n), height) for n, text in enumerate(lines, 1))
        deepest = max(deepest, len(lines))
    bottom = top - (1.65 * deepest + 0.6) * height
    yield from (marks.line((x, top), (x, bottom)) for x in _COLUMNS[1:-1])
    yield marks.line((TABLES, bottom), (RIGHT, bottom))
