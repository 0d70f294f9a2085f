"""Array types, plane points, root finding and spline fitting, sized for many small calls."""

from collections.abc import Callable, Iterable
from functools import cache
from math import floor, log10

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.optimize import brentq

from profilegen.geometry.tolerances import NOT_ZERO

Array = NDArray[np.float64]
Curve = Callable[[Array], Array]
"""A function from parameters (n,) to points (n, k)."""

_LAST_DIGITS = 1e-14
"""The relative noise in a curve's value, below which a root is not chased."""

DEGREE = 5
UNIT = np.linspace(0.0, 1.0, 33)
"""The usual samples of a smooth curve's parameter."""


def between(start: float, end: float, fractions: Array = UNIT) -> Array:
    """The values at these `fractions` of the way from `start` to `end`, with both ends exact."""
    return start * (1 - fractions) + end * fractions


def to_digits(value: float, digits: int = 2) -> float:
    """The value rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def cosine_steps(steps: int) -> Array:
    """Fractions from 0 to 1 that lie closer together at both ends."""
    return np.asarray((1 - np.cos(np.linspace(0.0, np.pi, steps + 1))) / 2)


def distances_along(points: Array) -> Array:
    """The length of a plane polyline from its start to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])


def interpolated(at: Array, known: Array, rows: Array) -> Array:
    """The rows at the places `at`, interpolated linearly between `rows` that lie at the rising places `known`."""
    return np.array([np.interp(at, known, column) for column in rows.T]).T


def polar_points(radius: Array | float, angle: Array) -> Array:
    """The points (x, y) at these radii and angles, in radians."""
    return np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=-1)


def repeated(points: Array, pitch: float, pitches: Iterable[int] = (-1, 0, 1)) -> Array:
    """Copies of a profile's points (r, z) in one array, each moved along z by one of these numbers of pitches."""
    return np.concatenate([points + (0.0, k * pitch) for k in pitches])


def distances_across(steps: Array, tangents: Array) -> Array:
    """The length of each 2D vector's component perpendicular to its matching tangent."""
    cross = steps[:, 0] * tangents[:, 1] - steps[:, 1] * tangents[:, 0]
    return np.asarray(np.abs(cross / np.maximum(np.hypot(*tangents.T), NOT_ZERO)))


def rounded_down(value: float, figures: int) -> float:
    places = figures - 1 - floor(log10(value))
    return round(floor(round(value * 10.0**places, 6)) / 10.0**places, places)


def root(function: Callable[[Array], Array], a: float, b: float) -> float:
    """The zero of an array function in [a, b]; the nearer end if rounding hides the sign change."""
    fa, fb = function(np.array([a, b]))
    if fa * fb >= 0:
        return a if abs(fa) <= abs(fb) else b
    return _invert_one(function, np.array([a, b]), np.array([fa, fb]), 0.0)


def roots(function: Callable[[Array], Array], samples: Array = UNIT) -> list[float]:
    """Every zero that shows as a sign change between samples."""
    positive = function(samples) > 0
    changes = np.flatnonzero(positive[1:] != positive[:-1])
    return [root(function, samples[i], samples[i + 1]) for i in changes]


def invert(function: Callable[[Array], Array], u: Array, x: Array, targets: Array) -> Array:
    """The arguments at which a rising function takes the values `targets`.

    The search starts from the samples x = function(u). A target beyond their range gives the nearer end of `u`.

    Regula falsi with the Anderson-Björck weight: scipy's array solver costs milliseconds a call.
    """
    targets = np.minimum(np.maximum(targets, x[0]), x[-1])
    i = np.minimum(np.searchsorted(x, targets, side="right"), len(x) - 1)
    if len(targets) <= 2:
        brackets = (slice(k - 1, k + 1) for k in i)
        return np.array([_invert_one(function, u[k], x[k], at) for k, at in zip(brackets, targets, strict=True)])
    b: Array = u[i]
    a, fa, fb = u[i - 1], x[i - 1] - targets, x[i] - targets
    noise = _LAST_DIGITS * max(abs(x[0]), abs(x[-1]), 1.0)
    for _ in range(80):
        unsolved = np.abs(fb) > noise
        if not unsolved.any():
            break
        # The tiny terms keep a solved entry from dividing by zero.
        c = b - (b - a) * unsolved * fb / (fb - fa + NOT_ZERO)
        fc = function(c) - targets
        crossed = fc * fb < 0
        weight = 1 - fc / (fb + NOT_ZERO)
        a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * np.where(weight > 0.01, np.minimum(weight, 1), 0.5))
        b, fb = c, fc
    return b


def _invert_one(function: Callable[[Array], Array], u: Array, x: Array, target: float) -> float:
    """The argument between u[0] and u[1] at which `function` equals `target`; `x` holds its values at both.

    For one number, Brent's method in C is the fastest.
    """
    known = {u[0]: x[0], u[1]: x[1]}
    if target in (x[0], x[1]):
        return float(u[0] if target == x[0] else u[1])

    def miss(at: float) -> float:
        return float(known[at] if at in known else function(np.array([at]))[0]) - target

    return float(brentq(miss, u[0], u[1], xtol=10 * _LAST_DIGITS, disp=False))


def minimum(function: Callable[[Array], Array], a: float, b: float, rounds: int = 6) -> tuple[float, float]:
    """Where on [a, b] an array function is least, and its value there, by ever finer sampling."""
    for _ in range(rounds):
        u = between(a, b)
        values = function(u)
        i = int(np.argmin(values))
        a, b = u[max(i - 1, 0)], u[min(i + 1, len(u) - 1)]
    return float(u[i]), float(values[i])


@cache
def _basis(spans: int) -> tuple[Array, Array, Array]:
    """The data for fitting a B-spline of so many spans: knots, sample parameters and inverse collocation matrix.

    The sample parameters are the nodes and their midpoints, interleaved.
    """
    knots = np.r_[np.zeros(DEGREE), np.linspace(0.0, 1.0, spans + 1), np.ones(DEGREE)]
    nodes = np.convolve(knots[1:-1], np.ones(DEGREE), "valid") / DEGREE
    sites = np.interp(np.arange(2 * len(nodes) - 1) / 2, np.arange(len(nodes)), nodes)
    return knots, sites, np.linalg.inv(BSpline.design_matrix(nodes, knots, DEGREE).toarray())


def fit_spline(curve: Curve, tolerance: float, *, spans: int = 4, across: bool = False) -> tuple[BSpline, float]:
    """A quintic B-spline on [0, 1] fitted to a curve within `tolerance` if possible, and its greatest error.

    The error is measured midway between the fitted points.

    With `across`, only the error normal to a plane curve counts, not a slip along it.
    """
    while True:
        knots, sites, inverse = _basis(spans)
        points = curve(sites)
        poles = inverse @ points[::2]
        poles[0], poles[-1] = points[0], points[-1]
        spline = BSpline.construct_fast(knots, poles, DEGREE)
        miss = spline(sites[1::2]) - points[1::2]
        error = float(np.abs(miss).max())
        if across and error > tolerance:
            error = float(distances_across(miss, spline(sites[1::2], 1)).max()) + error**2
        if error <= tolerance or spans >= 256:
            return spline, error
        # The error falls with the sixth power of the span.
        spans = min(256, int(spans * min(4.0, 1.1 * (error / tolerance) ** (1 / 6))) + 1)
