"""The measurement of a roller's barrel from points, and its removal from them. It shares no code with the builder's."""

import numpy as np

from profilegen.checks.verify.section import Section
from profilegen.geometry.numerics import Array
from profilegen.model.parts.part import Threaded

_MOST_POINTS = 2000
_STEPS = 6
_NUDGE = 1e-5

_LEAST_SPREAD = 0.1
"""The share of the whole drop that the points must span, to tell a barrel from a change of diameter."""

_UNEXPLAINED = 0.1
"""The share of the design's barrel by which half the points may still be off, for a barrel to describe them."""


def _share_of_drop(z: Array, span: tuple[float, float]) -> Array:
    """The share of a barrel's full drop at each z: 0 in the middle of the span, and 1 at its ends and beyond."""
    low, high = span
    return np.asarray(1 - 4 * np.maximum((z - low) * (high - z), 0.0) / (high - low) ** 2)


def _moved_out(points: Array, by: Array) -> Array:
    radius = np.hypot(points[:, 0], points[:, 1])
    scale = 1 + np.divide(by, radius, out=np.zeros_like(radius), where=radius > 0)
    return np.column_stack([points[:, :2] * scale[:, None], points[:, 2]])


def straightened(points: Array, span: tuple[float, float], barrel: float) -> Array:
    """Points (x, y, z) of a barrelled roller's thread, moved radially to where they would lie with no barrel."""
    return _moved_out(points, barrel * _share_of_drop(points[:, 2], span)) if barrel else points


def measured_barrel(body: Threaded, section: Section, points: Array) -> float | None:
    """The size of barrel, as the radius lost at the thread's ends, that best fits points on a roller.

    The diameter is left free in the fit. It is None if no barrel describes the points.
    """
    (low, high), (below, above) = body.span, body.chamfers
    points = points[(points[:, 2] > low + below) & (points[:, 2] < high - above)]
    points = points[:: len(points) // _MOST_POINTS + 1]
    share = _share_of_drop(points[:, 2], body.span)
    if not len(share) or np.ptp(share) < _LEAST_SPREAD:
        return None
    terms, found = np.column_stack([share, np.ones_like(share)]), np.array([body.barrel, 0.0])
    for _ in range(_STEPS):
        off, nudged = (section.beyond(_moved_out(points, terms @ found + each)) for each in (0.0, _NUDGE))
        found -= np.linalg.lstsq(terms * ((nudged - off) / _NUDGE)[:, None], off, rcond=None)[0]
    return float(found[0]) if np.median(np.abs(off)) < _UNEXPLAINED * body.barrel + _NUDGE else None
