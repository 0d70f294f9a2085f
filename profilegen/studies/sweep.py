"""The table of a sweep, with one row of figures for each combination of values."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, zip_longest
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.numerics import Array
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.finding import Finding, Outcome, finding
from profilegen.model.model import Model
from profilegen.parallel import in_processes
from profilegen.progress import Progress
from profilegen.ratings.capacity import Capacity, capacities, contact_limits
from profilegen.ratings.loading import rate
from profilegen.ratings.rating import LOAD_KEYS
from profilegen.records import Cell
from profilegen.rules.check import CheckedModel, check, checked_model
from profilegen.spec.schema import Design
from profilegen.studies.analysis import DesignFigures, design_figures
from profilegen.studies.automatic import settled
from profilegen.studies.variation import Value, Variation, points

OVERLAID = 12
"""How many of the designs have their profiles kept, to be drawn over one another."""

_BATCH = 8

_MOST_LOADS = 25
"""The most loads on one design that a process takes at a time, so that a sweep of the load alone uses all cores."""

Profiles = dict[tuple[Value, ...], Array]


class _Point(NamedTuple):
    """One design of a sweep: its row in the table, the varied keys' values, and whether its profile is kept."""

    row: int
    values: tuple[Value, ...]
    is_overlaid: bool


@dataclass(frozen=True, kw_only=True)
class SweepTable(Outcome):
    """The rows of a sweep. `failed` counts the designs that fail or cannot be made; the sweep passes all the same."""

    designs: int
    failed: int
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...] = field(repr=False)

    def column(self, name: str) -> list[Cell]:
        """One figure of every design, by its dotted name, such as `capacity.allowable`."""
        if name not in self.columns:
            raise KeyError(f"no design reports {name!r}: see `columns`")
        place = self.columns.index(name)
        return [row[place] for row in self.rows]


def tabulate(
    design: Design, variations: Sequence[Variation], workers: int, progress: Progress
) -> tuple[SweepTable, Profiles]:
    total = prod(len(each.values) for each in variations)
    overlaid = set(np.linspace(0, total - 1, OVERLAID).round().astype(int).tolist())
    jobs = _load_series(variations, overlaid)
    workers, batch = min(workers, total // (2 * _BATCH)), ceil(_BATCH / len(jobs[0]))
    results = in_processes(partial(_evaluate, design, variations), jobs, workers, batch)
    # Rows share their columns' names and any cell that repeats, so that a row costs only its new values.
    places: dict[str, int] = {}
    rows: list[tuple[Cell, ...]] = [()] * total
    outlines: dict[int, tuple[tuple[Value, ...], Array]] = {}
    with closing(results):
        last: tuple[Cell, ...] = ()
        for done, (point, (cells, outline)) in enumerate(zip(chain(*jobs), chain.from_iterable(results), strict=True)):
            progress("sweeping", done, total)
            for name in cells:
                places.setdefault(name, len(places))
            rows[point.row] = last = _sharing_cells(map(cells.get, places), last)
            if outline is not None:
                outlines[point.row] = point.values, outline
    profiles = dict(outlines[row] for row in sorted(outlines))
    table = SweepTable(
        passed=True,
        findings=tuple(_findings(rows, places)),
        designs=total,
        failed=sum(not row[places["passed"]] for row in rows),
        columns=tuple(places),
        rows=tuple(row + (None,) * (len(places) - len(row)) for row in rows),
    )
    return table, profiles


def _findings(rows: Sequence[Sequence[Cell]], places: dict[str, int]) -> Iterator[Finding]:
    """The findings of a whole sweep: how many designs have each finding's code, and whether none passes."""
    codes = Counter(code for row in rows for code in set(str(row[places["codes"]]).split()))
    if codes:
        counted = ", ".join(f"{code} ({count})" for code, count in sorted(codes.items()))
        yield finding("design_findings", f"The designs have findings: {counted}.", "See the column `findings`.")
    if not any(row[places["passed"]] for row in rows):
        message = f"No design passes. Of the first: {rows[0][places['findings']]}"
        yield finding("none_passes", message, "Vary the keys over another range.")


def _load_series(variations: Sequence[Variation], overlaid: Container[int]) -> list[list[_Point]]:
    """The designs of a sweep, grouped into lists within which they differ only in their load."""
    shaping = [index for index, each in enumerate(variations) if not set(each.keys(0)) <= set(LOAD_KEYS)]
    alike: dict[str, list[_Point]] = {}
    for row, values in enumerate(points(variations)):
        alike.setdefault(repr([values[index] for index in shaping]), []).append(_Point(row, values, row in overlaid))
    return [same[start : start + _MOST_LOADS] for same in alike.values() for start in range(0, len(same), _MOST_LOADS)]


def _sharing_cells(cells: Iterable[Cell], last: Sequence[Cell]) -> tuple[Cell, ...]:
    """The `cells` as a table row, reusing the objects of the `last` row wherever the values are the same."""
    return tuple(old if type(old) is type(new) and old == new else new for new, old in zip_longest(cells, last))


def _evaluate(
    design: Design, variations: Sequence[Variation], series: list[_Point]
) -> list[tuple[dict[str, Cell], Array | None]]:
    """The table row of each design in a `series` of a sweep, with its thread profile if that is to be plotted.

    The designs differ only in their load, so their parts and their capacity are found once.
    """
    found: list[tuple[dict[str, Cell], Array | None]] = []
    model: CheckedModel | None = None
    known: list[Capacity] | None = None
    for point in series:
        varied = list(zip(variations, point.values, strict=True))
        row: dict[str, Cell] = {each.name: value for each, value in varied}
        try:
            own = settled(design.with_keys({key: value for each, value in varied for key in each.keys(value)}))
            model = check(replace(model, design=own)) if model else checked_model(own)
            # If it does not converge, `rate` makes a finding of that.
            with suppress(NotConvergedError):
                known = known or capacities(contact_limits(model))
            figures = design_figures(model, rate(model, known=known))
        except DesignError as error:
            found.append((row | {"passed": False, "codes": "bad_input", "findings": str(error)}, None))
        else:
            found.append((_with_figures(row, figures), _outline(model) if point.is_overlaid else None))
    return found


def _with_figures(varied: dict[str, Cell], figures: DesignFigures) -> dict[str, Cell]:
    row: dict[str, Cell] = {
        **varied,
        "passed": figures.passed,
        "codes": " ".join(each.code for each in figures.findings),
        "findings": " ".join(f"{each.message} {each.remedy}" for each in figures.findings),
    }
    return row | {name: cell for name, cell in figures.cells() if name not in row and _is_figure(name)}


def _outline(model: Model) -> Array:
    thread = model.zone(None).built
    return thread.outline(thread.pitch / 2000) - (thread.pitch_diameter / 2, 0)


def _is_figure(name: str) -> bool:
    return not (
        name in ("schema_version", "name") or name.startswith("assumptions.") or name.endswith((".source", ".remedy"))
    )
