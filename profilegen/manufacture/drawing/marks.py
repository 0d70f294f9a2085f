"""The elements of a drawing, such as lines, hatching, text and dimensions, in mm on the paper."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import radians
from typing import Literal, TypeVar

import numpy as np
import shapely

from profilegen.geometry.numerics import Array, polar_points
from profilegen.geometry.outline import rotation
from profilegen.manufacture.drawing.lettering import number, width_of

Pen = Literal["OUTLINE", "THIN", "CENTRE", "DIMENSIONS"]
PEN_WIDTHS: dict[Pen, float] = {"OUTLINE": 0.35, "THIN": 0.18, "CENTRE": 0.18, "DIMENSIONS": 0.18}
CENTRE_DASHES = (6.0, 1.0, 1.0, 1.0)
HATCH_SPACING = 2.0
ARROW = 2.2
TEXT = 2.0
FIGURES = 2.2
"""The heights of plain text, and of a dimension's."""

TEXT_GAP = 0.8
"""The distance between a dimension's line and its text."""

TIER = 5.5
"""The distance between two dimension lines."""

CAPTION = 6.0
"""The height that a view's title adds to it."""

CHORD = 0.02
"""The most distance between a curve and its polyline."""

_ENLARGED = [step * 10.0**power for power in range(4) for step in (1, 2, 5)]
SCALES = sorted({*_ENLARGED, *(1 / each for each in _ENLARGED)}, reverse=True)
"""The scales of ISO 5455, from the largest down."""

Place = Sequence[float] | Array


@dataclass(frozen=True, eq=False)
class _Mark:
    points: Array

    def corners(self) -> Array:
        return self.points


@dataclass(frozen=True, eq=False)
class Stroke(_Mark):
    pen: Pen = "OUTLINE"
    filled: bool = False


@dataclass(frozen=True, eq=False)
class Hatching(_Mark):
    """The hatching of cut material, inside the closed `points`."""

    angle: float
    spacing: float = HATCH_SPACING


@dataclass(frozen=True, eq=False)
class Lettering(_Mark):
    """A line of text on a drawing, placed by one anchor point on its baseline.

    `along` is the share of the text's width that lies before the anchor: 0 aligns it left, and 0.5 centres it.
    """

    text: str
    height: float = TEXT
    along: float = 0.0
    angle: float = 0.0

    def corners(self) -> Array:
        width, (ahead, up) = width_of(self.text, self.height), axes(self.angle)
        box = ((0, 0), (1, 0), (1, 1), (0, 1))
        return np.array([self.points[0] + (x - self.along) * width * ahead + y * self.height * up for x, y in box])


@dataclass(frozen=True, eq=False)
class LinearDimension(_Mark):
    """A length's dimension on a drawing, measured between its first two points in the direction `angle`.

    The dimension line passes through the third point, and the text is centred over that point.
    """

    text: str
    angle: float = 0.0

    def corners(self) -> Array:
        over = self.points[2:] + TEXT_GAP * axes(self.angle)[1]
        return np.vstack([self.points, Lettering(over, self.text, FIGURES, 0.5, self.angle).corners()])

    def lines(self) -> list[shapely.Geometry]:
        """The two extension lines, and the dimension line with room for arrows outside them."""
        ahead, up = axes(self.angle)
        along, across = (self.points[:2] - self.points[2]) @ ahead, (self.points[:2] - self.points[2]) @ up
        feet = self.points[2] + along[:, None] * ahead - 1.0 * np.sign(across)[:, None] * up
        ends = self.points[2] + np.outer((min(*along - 2 * ARROW, 0), max(*along + 2 * ARROW, 0)), ahead)
        return [*map(shapely.LineString, zip(self.points[:2], feet, strict=True)), shapely.LineString(ends)]

    def shelf(self) -> Stroke | None:
        """The extension of the dimension line under a text that stands outside the arrows, or None if it is inside."""
        ahead, half = axes(self.angle)[0], width_of(self.text, FIGURES) / 2
        low, high = sorted((self.points[:2] - self.points[2]) @ ahead)
        if low < 0 < high:
            return None
        start, end = (-half, low) if low > 0 else (high, half)
        return line(self.points[2] + start * ahead, self.points[2] + end * ahead, pen="DIMENSIONS")


@dataclass(frozen=True, eq=False)
class AngularDimension(_Mark):
    """An angle's dimension on a drawing, given by four points: the vertex, one on each leg, and the text's.

    The angle runs counter-clockwise from the second point to the third.
    """

    text: str
    radius: float

    def corners(self) -> Array:
        under = self.points[3:] - (0, FIGURES / 2)
        return np.vstack([self.points[1:], Lettering(under, self.text, FIGURES, 0.5).corners()])


Mark = Stroke | Hatching | Lettering | LinearDimension | AngularDimension
AnyMark = TypeVar("AnyMark", bound=Mark)


def axes(angle: float) -> Array:
    """The unit vectors of the x and the y axis, as two rows, turned counter-clockwise by `angle` degrees."""
    return rotation(radians(angle))


def line(*points: Place, pen: Pen = "THIN") -> Stroke:
    return Stroke(np.array(points, float), pen)


def frame(left: float, bottom: float, right: float, top: float) -> Stroke:
    return line((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom), pen="OUTLINE")


def ring(centre: Place, radius: float, pen: Pen = "OUTLINE", filled: bool = False) -> Stroke:
    angles = np.linspace(0.0, 2 * np.pi, 13 if filled else 121)
    return Stroke(polar_points(radius, angles) + centre, pen, filled)


def words(text: str, at: Place, height: float = TEXT, along: float = 0.0) -> Lettering:
    return Lettering(np.array([at], float), text, height, along)


def leader(text: str, tip: Place, knee: Place, direction: int) -> Iterator[Mark]:
    """The marks of a leader line with its `text`, from a dot at `tip` to a bend at `knee`.

    From there the text runs on a level line to the right (`direction` 1) or the left (-1).
    """
    end = (knee[0] + direction * (width_of(text, FIGURES) + 1), knee[1])
    yield line(tip, knee, end, pen="DIMENSIONS")
    yield ring(tip, 0.35, "DIMENSIONS", filled=True)
    yield words(text, (knee[0] + direction, knee[1] + TEXT_GAP), FIGURES, along=(1 - direction) / 2)


def length(text: str, start: Place, finish: Place, y: float, free: float, direction: int) -> LinearDimension:
    """A horizontal dimension from `start` to `finish`, drawn at the height `y`.

    A figure that is too wide for its arrows stands beyond x = `free`, in `direction`.
    """
    width = width_of(text, FIGURES)
    fits = width + 2 < abs(finish[0] - start[0])
    x = (start[0] + finish[0]) / 2 if fits else free + direction * (2 * ARROW + width / 2)
    return LinearDimension(np.array([start, finish, (x, y)]), text)


def outlines(shape: shapely.Geometry) -> Iterator[Stroke]:
    edges = shapely.boundary(shape) if shapely.area(shape) else shapely.line_merge(shape)
    return (Stroke(shapely.get_coordinates(each)) for each in shapely.get_parts(edges) if each.length)


def hatchings(shape: shapely.Geometry, angle: float) -> Iterator[Hatching]:
    """The hatching of each area of a shape. Half a section of a turned part has no islands, so holes are ignored."""
    return (Hatching(shapely.get_coordinates(each.exterior), angle) for each in shapely.get_parts(shape) if each.area)


def bounds(marks: Iterable[Mark]) -> Array:
    """The lower left and the upper right corner of the box round some marks."""
    corners = np.concatenate([mark.corners() for mark in marks])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def size_of(marks: Iterable[Mark]) -> Array:
    return np.asarray(np.ptp(bounds(marks), axis=0))


def moved(marks: Iterable[AnyMark], by: Place) -> list[AnyMark]:
    return [replace(mark, points=mark.points + by) for mark in marks]


def centred(marks: Sequence[Mark], on: Place) -> list[Mark]:
    return moved(marks, on - bounds(marks).mean(axis=0))


def captioned(marks: Sequence[Mark], title: str, scale: float) -> list[Mark]:
    """A view's marks, with its title and its scale over them."""
    low, high = bounds(marks)
    ratio = f"{number(scale)}:1" if scale >= 1 else f"1:{number(1 / scale)}"
    return [*marks, words(f"{title} ({ratio})", ((low[0] + high[0]) / 2, high[1] + 3), 2.8, along=0.5)]
