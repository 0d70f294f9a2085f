"""The figures by which one design is weighed against another, as a column of a table."""

from collections.abc import Iterator
from dataclasses import dataclass

from profilegen.geometry.numerics import to_digits
from profilegen.model.model import Model
from profilegen.ratings.limit import MODES
from profilegen.ratings.verdict import Verdict
from profilegen.records import Record
from profilegen.report.headline import Tile, tiles
from profilegen.report.motor import motor_rows
from profilegen.report.verdict import margin_grid, shown_margins
from profilegen.studies.analysis import DesignFigures
from profilegen.studies.sizing.trying import flange_diameter, outer_diameter

_LEADING = ("Travel per turn", "Allowable load", "Life, estimated")
"""The labels of the headline figures that are among the main ones."""


@dataclass(frozen=True, kw_only=True)
class ShownMargin(Record):
    """One row of the table of margins: a demand of the job and the design's limit for it, as text.

    `ratio` is its number, and `shown` that number as text.
    """

    title: str
    unit: str
    demand: str
    limit: str
    shown: str
    ratio: float


@dataclass(frozen=True, kw_only=True)
class Glance(Record):
    """A summary of a design for display: whether it holds its load, its margins, and its key figures as text.

    A margin compares a demand of the job with the design's limit for it. The smallest comes first.

    The `verdict` of a design that cannot be built is "fails", with or without a load.
    """

    verdict: Verdict
    margins: tuple[ShownMargin, ...]
    main: tuple[Tile, ...]
    motor: tuple[Tile, ...]
    details: tuple[Tile, ...]


def glance(model: Model, figures: DesignFigures) -> Glance:
    margins, headline = dict(_margins(figures)), list(tiles(figures))
    leading = [each for each in headline if each.label in _LEADING]
    return Glance(
        verdict=figures.verdict if figures.passed else "fails",
        margins=tuple(margins.values()),
        main=(*_least(margins), *_size(model), *leading),
        motor=tuple(Tile(*row) for row in motor_rows(figures.motor)) if figures.motor else (),
        details=(*_parts(model, figures), *(each for each in headline if each not in leading)),
    )


def _margins(figures: DesignFigures) -> Iterator[tuple[str, ShownMargin]]:
    margins, rows = shown_margins(figures.margins), margin_grid(figures.margins).rows
    for (name, each), (title, unit, demand, limit, shown) in zip(margins.items(), rows, strict=True):
        yield name, ShownMargin(title=title, unit=unit, demand=demand, limit=limit, shown=shown, ratio=each.ratio)


def _least(margins: dict[str, ShownMargin]) -> Iterator[Tile]:
    of_strength = [each for name, each in margins.items() if name in MODES]
    for label, among in (("Least margin", list(margins.values())), ("Least of strength", of_strength)):
        if among:
            yield Tile(label, among[0].shown, note=among[0].title)


def _size(model: Model) -> Iterator[Tile]:
    if model.is_machine:
        flange = f"flange {diameter:.4g} mm" if (diameter := flange_diameter(model)) else ""
        yield Tile("Outer diameter", f"{outer_diameter(model):.4g}", "mm", flange)
        if nut := model.first_body("nut"):
            yield Tile("Nut's length", f"{nut.overall_length:.4g}", "mm")


def _parts(model: Model, figures: DesignFigures) -> Iterator[Tile]:
    for name, part in figures.parts.items():
        thread = f"Ø{part.pitch_diameter:.4g}, pitch {part.pitch:.4g}"
        yield Tile(name.replace("_", " ").capitalize(), thread, note=f"{model.body(name).overall_length:.4g} mm long")
    if figures.assembly:
        yield Tile("Rollers", str(figures.assembly.roller_count))
    yield Tile("Own mass", f"{to_digits(figures.mass, 3):,.12g}", "kg")
