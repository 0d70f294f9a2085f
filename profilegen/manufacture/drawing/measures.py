"""What a figure on a sheet measures, and where: enough for an inspector to find it on the part.

Places are in the part's own frame, and only say where to look. The size is whatever is found there.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import degrees
from typing import Self

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.manufacture.drawing.lettering import number

Vector = tuple[float, float, float]
ALONG: Vector = (0.0, 0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Face:
    """A surface to measure from, given by its `normal` and sample `points`, of which some may be cut away.

    One that is `curved` is only as true as a mesh of it.
    """

    points: Array
    normal: Array
    curved: bool = False


@dataclass(frozen=True)
class Round:
    """A circle or arc to be measured on a part: on a shaft's surface if `outside`, or else in a hole."""

    centre: Vector
    radius: float
    outside: bool
    axis: Vector = ALONG


@dataclass(frozen=True)
class Rim:
    """The circle about the part's axis on which two turned surfaces meet."""

    z: float
    radius: float


Place = Face | Round | Rim | Vector
"""A round stands for its centre. A bare point is one on an axis, from which something is measured."""


@dataclass(frozen=True)
class Distance:
    """A distance to be measured on a part along `direction`, from the midpoint of `start` to that of `end`.

    The faces `between` must be there too, such as the floor of a keyway whose length this is.
    """

    start: tuple[Place, ...]
    end: tuple[Place, ...]
    direction: Vector = ALONG
    between: tuple[Face, ...] = ()


@dataclass(frozen=True)
class Diameter:
    """A diameter that a drawing states, given by the circles (`rounds`) that all have that diameter."""

    rounds: tuple[Round, ...]


@dataclass(frozen=True)
class PitchCircle:
    """The diameter of the circle about the part's axis on which these circles' centres lie."""

    rounds: tuple[Round, ...]


@dataclass(frozen=True)
class Count:
    """A number of features that a drawing states, given by the place of each feature.

    If `even` is set, the features are evenly spaced about the axis.
    """

    places: tuple[Place, ...]
    even: bool = False


@dataclass(frozen=True)
class Azimuth:
    """An angular position to be measured on a part: that of the midpoint of `places`, about `centre`.

    It is in degrees from the 0° direction.
    """

    places: tuple[Place, ...]
    centre: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class Across:
    """The distance from a flat, or a keyway's floor, to the far side of the cylinder that it is cut in."""

    floor: Face
    host: Round


@dataclass(frozen=True)
class Envelope:
    """The greatest or the least diameter of the teeth that lie between two heights and two radii.

    The size is stated without the `drop` that a barrel takes off their radius there.
    """

    heights: tuple[float, float]
    radii: tuple[float, float]
    greatest: bool
    drop: float = 0.0


@dataclass(frozen=True)
class Corner:
    """A measurement of the distance from the part's axis to the corner of its outline at `point`."""

    point: Vector


@dataclass(frozen=True)
class Teeth:
    """Where to count a gear's teeth on its mesh: on the circle of this radius, between two `heights`."""

    heights: tuple[float, float]
    radius: float


@dataclass(frozen=True)
class Chamfer:
    """The width of a 45° chamfer between an end `face` and the cylinder of this radius. `cone` is (z, r) on it."""

    face: Face
    radius: float
    cone: tuple[float, float]


@dataclass(frozen=True)
class Slope:
    """A measurement of flank angles: the sum of the angles in degrees that the `flanks` make with a radius.

    Each flank is given by two places on it.
    """

    flanks: tuple[tuple[Face, Face], ...]


@dataclass(frozen=True)
class OverBall:
    """A size measured across the axis, over or between two gauge balls or pins.

    They are seated at the `centres`. Pins have a `length`, which is 0 for balls.
    """

    centres: tuple[Vector, Vector]
    diameter: float
    outside: bool
    length: float = 0.0


@dataclass(frozen=True)
class Clear:
    """A check that a hole goes right through: no material may block the line between any pair of points."""

    ways: tuple[tuple[Vector, Vector], ...]


@dataclass(frozen=True)
class Each:
    """A group of measurements of the same size, one on each of several identical features."""

    measures: tuple["Measure", ...]


Measure = (
    Distance
    | Diameter
    | PitchCircle
    | Count
    | Azimuth
    | Across
    | Envelope
    | Corner
    | Teeth
    | Chamfer
    | Slope
    | OverBall
    | Clear
    | Each
)


@dataclass(frozen=True)
class Figure:
    """A dimension on a drawing: its printed `text`, with any tolerance, and the geometry that it measures."""

    text: str
    measure: Measure


class Statement(str):
    """A string for a drawing that also keeps the words and the sizes from which it was joined, as `pieces`.

    Each size is a `Figure`, which says what it measures, so that it can be checked on the solid.
    """

    pieces: tuple[str | Figure, ...]

    def __new__(cls, *pieces: str | Figure) -> Self:
        flat = tuple(each for piece in pieces for each in (piece.pieces if isinstance(piece, Statement) else (piece,)))
        made = super().__new__(cls, "".join(each if isinstance(each, str) else each.text for each in flat))
        made.pieces = flat
        return made


def joined(separator: str, pieces: Iterable[str | Figure]) -> Statement:
    return Statement(*[each for piece in pieces if piece for each in (separator, piece)][1:])


def for_each(alike: Sequence[Statement]) -> Statement:
    """One drawing statement merged from several with the same text, to be measured on each of their features."""
    columns = zip(*(each.pieces for each in alike), strict=True)
    return Statement(
        *(
            first
            if isinstance(first, str)
            else Figure(first.text, Each(tuple(each.measure for each in (first, *others) if isinstance(each, Figure))))
            for first, *others in columns
        )
    )


def angle_figure(angle: float, measure: Azimuth, tolerance: str = "") -> Figure:
    """The figure that a drawing prints for an angle: in degrees from 0 to 360, followed by any tolerance.

    `angle` is in radians, and is measured from the 0° direction.
    """
    return Figure(f"{number(round(degrees(angle), 3) % 360)}°{tolerance}", measure)


def face(points: Iterable[Iterable[float]], normal: Iterable[float], curved: bool = False) -> Face:
    return Face(np.array(list(points), float), np.array(list(normal), float), curved)


def ring_face(z: float, radii: Iterable[float], way: int, centre: tuple[float, float] = (0.0, 0.0)) -> Face:
    """A flat face at the height `z` to measure from, as sample points at these `radii` from `centre`.

    It looks towards end B if `way` is 1, and towards end A if it is -1.
    """
    angles = 0.2 + 2.4 * np.arange(13)
    points = [(centre[0] + r * np.cos(a), centre[1] + r * np.sin(a), z) for a in angles for r in radii]
    return face(points, (0, 0, way))
