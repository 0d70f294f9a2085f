"""Leaders, datums, tolerance frames and finish symbols, each put where the view has room for it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import NEGLIGIBLE
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.lettering import number, width_of
from profilegen.manufacture.drawing.marks import ARROW, FIGURES, TEXT, Hatching, Lettering, Mark, Place, Stroke

Spot = tuple[Place, Place]
"""A point of a surface on the paper, and the direction in which a leader leaves it."""

_CELL = 4.4
_CLEAR = 0.6
_THROUGH_METAL = 15.0
"""The detour in mm that a leader takes rather than cross the hatching."""

_ALONG_A_LEADER = 40.0
"""The detour in mm that it takes rather than touch another leader, with which it could be confused."""

_OUTWARD = (4.5, 7.0, 12.0, 18.0, 25.0, 33.0, 42.0, 52.0)
_SIDEWAYS = (3.0, 9.0, 16.0, 25.0, 36.0, 50.0)


class Board:
    """A drawing view that labels are added to, which tracks the room still free within its greatest `size`."""

    def __init__(self, drawn: Iterable[Mark], size: Array) -> None:
        self.marks: list[Mark] = []
        self._size = size
        self._texts: list[shapely.Geometry] = []
        self._lines: list[shapely.Geometry] = []
        self._leaders: list[shapely.Geometry] = []
        self.add(list(drawn))
        cut = [shapely.Polygon(each.points) for each in self.marks if isinstance(each, Hatching)]
        self._material = shapely.MultiPolygon(cut)
        shapely.prepare(self._material)

    def add(self, new: Sequence[Mark]) -> None:
        self.marks += new
        texts, lines = _shapes(new)
        self._texts += texts
        self._lines += lines
        self._text_tree, self._tree = shapely.STRtree(self._texts), shapely.STRtree(self._texts + self._lines)
        self._bounds = marks.bounds(self.marks)

    def keep_clear(self, area: shapely.Geometry) -> None:
        """Keep text out of an area, which lines may still cross."""
        self._lines.append(area)
        self.add([])

    def _has_room(self, texts: Sequence[shapely.Geometry], lines: Sequence[shapely.Geometry]) -> bool:
        if self._tree.query(texts, "dwithin", _CLEAR).size or self._text_tree.query(lines, "dwithin", _CLEAR).size:
            return False
        corners = np.vstack([self._bounds, shapely.total_bounds([*texts, *lines]).reshape(2, 2)])
        return bool((np.ptp(corners, axis=0) <= np.maximum(self._size, np.ptp(self._bounds, axis=0))).all())

    def add_first_free(self, choices: Iterable[Sequence[Mark]]) -> bool:
        """Add the first of some sets of marks that has room, and say whether one had."""
        chosen = next((each for each in choices if self._has_room(*_shapes(each))), None)
        self.add(chosen or [])
        return chosen is not None

    def point_at(self, spots: Sequence[Spot], label: Sequence[Mark], datum: bool = False) -> bool:
        """Add a label with the shortest leader line that fits, to one of `spots`; return False if none fits.

        The leader joins the label at the label's own y = 0.
        """
        low, high = marks.bounds(label)
        routes = product(_OUTWARD, _SIDEWAYS, spots, (1, -1))
        leaders = [(way, *each) for out, by, (tip, way), side in routes for each in _paths(tip, way, out, by, side)]
        routes_out = [[(path[0][0] + way[0], path[0][1] + way[1]), *path[1:]] for way, path, _ in leaders]
        lines = _line_strings(routes_out)
        costs = shapely.length(lines).round(3) + _THROUGH_METAL * shapely.intersects(self._material, lines)
        costs += _ALONG_A_LEADER * shapely.dwithin(shapely.MultiLineString(self._leaders), lines, _CLEAR)
        for index in np.argsort(costs, kind="stable"):
            way, path, reach = leaders[index]
            shift = np.subtract(path[-1], (low[0] if reach > 0 else high[0], 0.0))
            box, leader = shapely.box(*(low + shift), *(high + shift)), lines[index]
            if self._has_room([box], [leader]) and not leader.crosses(box.buffer(-0.1)):
                self._texts.append(box)
                self._leaders.append(shapely.LineString(path))
                self.add([marks.line(*path, pen="DIMENSIONS"), _head(path[0], way, datum), *marks.moved(label, shift)])
                return True
        return False


def _paths(tip: Place, way: Place, out: float, aside: float, side: int) -> Iterator[tuple[list[Place], int]]:
    """Possible leader lines from `tip`, each as its points and the x direction (1 or -1) in which it ends.

    Each goes `out` from the surface in the direction `way`, and then `aside`.
    """
    x, y = tip[0] + out * way[0], tip[1] + out * way[1]
    if abs(way[1]) > NEGLIGIBLE:
        yield [tip, (x, y), (x + side * aside, y)], side
    else:
        for reach in (int(np.sign(way[0])), -int(np.sign(way[0]))):
            yield [tip, (x, y), (x, y + side * aside), (x + 2 * reach, y + side * aside)], reach


def _line_strings(paths: Sequence[Sequence[Place]]) -> np.ndarray:
    """An array of Shapely line strings, one for each path.

    All are made in one call, since there are hundreds for each label.
    """
    owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    return np.asarray(
        shapely.linestrings(np.array([point for path in paths for point in path]).reshape(-1, 2), indices=owners)
    )


def _shapes(some: Iterable[Mark]) -> tuple[list[shapely.Geometry], list[shapely.Geometry]]:
    """The shapes that some marks cover: first those of their texts, then those of their lines."""
    texts, lines = [], []
    for mark in some:
        if isinstance(mark, Lettering):
            texts.append(shapely.Polygon(mark.corners()))
        elif isinstance(mark, marks.LinearDimension):
            texts.append(shapely.Polygon(mark.corners()[3:]))
            lines += mark.lines()
        else:
            lines.append((shapely.Polygon if isinstance(mark, Hatching) else shapely.LineString)(mark.points))
    return texts, lines


def _head(tip: Place, way: Place, datum: bool) -> Stroke:
    """The filled head of a leader line at `tip`: an arrowhead or, for a `datum`, a triangle on its base."""
    corners = [(0, -0.55), (0, 0.55), (0.95, 0)] if datum else [(0, 0), (1, 1 / 6), (1, -1 / 6)]
    turn = np.array([way, (-way[1], way[0])], float)
    return Stroke(tip + ARROW * np.array([*corners, corners[0]]) @ turn, "DIMENSIONS", filled=True)


def text_label(text: str) -> list[Mark]:
    underline = marks.line((0, 0), (width_of(text, FIGURES) + 2, 0), pen="DIMENSIONS")
    return [underline, marks.words(text, (1, marks.TEXT_GAP), FIGURES)]


def _cells(texts: Sequence[str]) -> list[Mark]:
    """The marks of a row of boxes, such as a tolerance frame, each with its text if it has one."""
    made: list[Mark] = []
    left = 0.0
    for text in texts:
        right = left + max(width_of(text, FIGURES) + 2, _CELL)
        made.append(Stroke(marks.frame(left, -_CELL / 2, right, _CELL / 2).points, "DIMENSIONS"))
        made += [marks.words(text, ((left + right) / 2, -FIGURES / 2), FIGURES, 0.5)] * bool(text)
        left = right
    return made


def datum_label(letter: str, note: str = "", roughness: float | None = None) -> list[Mark]:
    over = [marks.words(note, (_CELL / 2, _CELL / 2 + 0.8), along=0.5)] if note else []
    return [*_cells([letter]), *over, *_finish(roughness)]


def run_out_label(tolerance: float, datum: str, roughness: float | None) -> list[Mark]:
    """ISO 1101's frame of a circular run-out, with the surface's roughness standing on it."""
    way = np.array([1.0, 1.0]) / np.sqrt(2)
    tip = np.array([_CELL / 2, 0.0]) + 2 * way
    arrow = [marks.line(tip - 4 * way, tip, pen="DIMENSIONS"), _head(tip, -way, datum=False)]
    return [*_cells(["", number(tolerance), datum]), *arrow, *_finish(roughness)]


def _finish(roughness: float | None) -> Iterator[Mark]:
    """The marks of ISO 1302's surface finish symbol with this Ra, placed on top of a tolerance frame.

    There are none if no roughness is given.
    """
    if roughness:
        text, foot = f"Ra {roughness:g}", np.array([2.2, _CELL / 2])
        corners = [(1.3, 2.2), (-1.3, 2.2), (0, 0), (2.8, 4.8), (4.3 + width_of(text, TEXT), 4.8)]
        yield marks.line(*(foot + each for each in corners), pen="DIMENSIONS")
        yield marks.words(text, foot + (3.6, 2.0))
