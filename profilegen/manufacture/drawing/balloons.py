"""Balloons: item numbers in circles, with leaders that end inside their parts and do not cross."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment

from profilegen.geometry.numerics import Array
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.marks import Mark

RADIUS = 3.4
BAND = 15.0
"""A balloon's radius, and the height that a row of them needs beside a view."""

_PITCH = 2 * RADIUS + 3
_FIGURE = 2.8
_DOT = 0.4
_SLANT = np.array([(1.0, 0.0), (-0.35, 1.0)])
"""The shear under which leaders are made short. They then lean, and are not taken for edges."""

_ENOUGH_INSIDE, _ENOUGH_APART = 1.2, 14.0


def row(left: float, right: float, y: float, lines: Sequence[float] = ()) -> list[tuple[float, float]]:
    """The places for balloons at the height y, clear of upright lines at these x."""
    places: list[float] = []
    for x in np.arange(left, right + 0.5, 0.5).tolist():
        if all(abs(x - each) > RADIUS + 1 for each in lines) and (not places or x - places[-1] >= _PITCH):
            places.append(x)
    return [(x, y) for x in places]


def balloons(faces: Mapping[int, shapely.Geometry], places: Sequence[tuple[float, float]]) -> Iterator[Mark]:
    """The numbered balloons of an assembly drawing, each with a leader to its item's face in the section.

    Each balloon is centred on one of the `places`.

    The leaders are as short in all as can be. Two that crossed would be shorter if swapped, so none do.
    """
    tips, centres = _tips(faces), np.array(places)
    lengths = np.linalg.norm((np.array(list(tips.values()))[:, None] - centres) @ _SLANT, axis=2)
    for (item, tip), place in zip(tips.items(), linear_sum_assignment(lengths)[1], strict=True):
        centre = centres[place]
        yield marks.line(tip, centre + RADIUS * (tip - centre) / np.hypot(*(tip - centre)), pen="DIMENSIONS")
        yield marks.ring(tip, _DOT, "DIMENSIONS", filled=True)
        yield marks.ring(centre, RADIUS, "DIMENSIONS")
        yield marks.words(str(item), centre - (0, _FIGURE / 2), _FIGURE, 0.5)


def _tips(faces: Mapping[int, shapely.Geometry]) -> dict[int, Array]:
    """The point at which each item's balloon leader ends: well inside the item, and away from other leaders.

    The smallest parts choose first.
    """
    tips: dict[int, Array] = {}
    for item in sorted(faces, key=lambda each: faces[each].area):
        points = _inner_points(faces[item])
        apart = np.full(len(points), _ENOUGH_APART)
        for other in tips.values():
            # Leaders leave on the nearer side, so those of the two halves do not meet.
            off = np.where(points[:, 1] * other[1] < 0, np.inf, np.abs(((points - other) @ _SLANT)[:, 0]))
            apart = np.minimum(apart, np.minimum(off, np.hypot(*(points - other).T)))
        tips[item] = points[np.lexsort((np.abs(points[:, 1]).round(1), apart.round(1)))[-1]]
    return tips


def _inner_points(shape: shapely.Geometry) -> Array:
    """Points (x, y) that lie well inside a shape, at which a balloon's leader line may end.

    Each is nearly as far from the shape's edges as any point, or at least far enough to be plainly inside.
    """
    found = []
    for piece in shapely.get_parts(shape):
        left, bottom, right, top = piece.bounds
        x, y = np.meshgrid(np.linspace(left, right, 17)[1:-1], np.linspace(bottom, top, 9)[1:-1])
        points = np.append(shapely.points(x.ravel(), y.ravel()), piece.point_on_surface())
        points = points[shapely.contains(piece, points)]
        found.append(np.column_stack([shapely.get_coordinates(points), shapely.distance(points, piece.boundary)]))
    points, depth = np.hsplit(np.vstack(found), [2])
    return points[depth[:, 0] >= min(0.8 * depth.max(), max(_ENOUGH_INSIDE, 0.4 * depth.max()))]
