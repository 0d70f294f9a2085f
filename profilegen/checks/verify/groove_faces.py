"""A groove's faces as Chebyshev series, which need no CAD kernel to be evaluated."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread


@dataclass(frozen=True)
class FaceSeries:
    """A CAD face of a groove, approximated by curves (rows) round the axis that are each a Chebyshev series.

    `series` has the shape (term, xyz, row), on -1 <= s <= 1.
    """

    series: Array

    def at(self, s: Array, derivative: int = 0) -> Array:
        """The points at the parameters `s` on the curves that approximate a groove's face, or their derivative.

        `s` has the shape (..., curve), and the result (xyz, ..., curve).
        """
        series = np.asarray(chebyshev.chebder(self.series, derivative), float)
        points: Array = chebyshev.chebval(s, series.reshape(len(series), 3, *[1] * (s.ndim - 1), -1), tensor=False)
        return points


@dataclass(frozen=True)
class Groove:
    """The faces above and below a groove, in a frame that has the groove's centre on the +x axis."""

    thread: Thread
    ceiling: list[FaceSeries]
    floor: list[FaceSeries]
