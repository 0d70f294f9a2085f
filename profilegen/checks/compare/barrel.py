"""The measurement of a roller in a file against a design whose roller is barrelled.

The design's barrel is taken out of the file's surface, and what is left is measured as a straight thread. The barrel's
middle is placed by the part's ends and never fitted, because a fit would take a taper for a shift.
"""

from dataclasses import replace

import numpy as np

from profilegen.checks.compare.frame import Frame
from profilegen.checks.compare.measurement import Measurement, measure_surface
from profilegen.checks.compare.surface import FacetPoints, Surface
from profilegen.checks.compare.thread_search import FoundThread
from profilegen.checks.deviation import Gauge
from profilegen.geometry.barrel import Barrel
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import NOT_ZERO
from profilegen.model.parts.part import Threaded

_SAME_LENGTH = 0.25
"""The pitches by which a part's overall length may differ, for its two tips to place the barrel."""

_WHOLE = 2.0
"""The pitches by which a stretch of thread may differ from the design's, besides its chamfers, to be all of it."""

_LEAST_SEEN = 0.4
"""The share of the plain thread that must be judged, for its bend to give the drop at the ends."""

_NUDGE = 1e-5
_MOST_POINTS = 20_000


def measure_barrelled(
    gauge: Gauge, surface: Surface, found: FoundThread, tolerance: float, designed: Threaded
) -> Measurement | None:
    half, middle = (designed.span[1] - designed.span[0]) / 2, _middle(surface, found, designed)
    centre = sum(found.span) / 2 if middle is None else middle
    barrel = Barrel(designed.barrel, centre - half, centre + half)
    geared = designed.gears.width if designed.gears else 0.0
    if not (result := measure_surface(gauge, _straightened(surface, found.frame, barrel), found, tolerance, geared)):
        return None
    assert result.worst_point is not None
    unplaced = (
        f"Its thread is about {found.span[1] - found.span[0]:.3g} mm long and the design's {designed.length:g} mm, "
        "so the barrel's middle cannot be placed on it."
    )
    return replace(
        result,
        sizes=replace(result.sizes, barrel=None if middle is None else _measured_barrel(result, barrel)),
        worst_point=_moved(result.worst_point[None], found.frame, barrel, -1)[0],
        unseen=result.unseen or (unplaced if middle is None else None),
    )


def _middle(surface: Surface, found: FoundThread, designed: Threaded) -> float | None:
    """The z of the middle of a measured roller's barrel shape, midway between the part's or the thread's ends.

    It is None if neither the part nor its thread has the designed length.
    """
    z, pitch = found.frame.cylindrical(surface.vertices)[:, 2], designed.thread.pitch
    centred = np.isclose(sum(designed.extent), sum(designed.span))
    if centred and abs(np.ptp(z) - designed.overall_length) < _SAME_LENGTH * pitch:
        return float(z.min() + z.max()) / 2
    low, high = found.span
    return (low + high) / 2 if abs(high - low - designed.length) < _WHOLE * pitch + sum(designed.chamfers) else None


def _outward(points: Array, frame: Frame) -> tuple[Array, Array]:
    """Each point's radial direction in the file's coordinates, and its height on the axis."""
    along = (points - frame.origin) @ frame.axes[2]
    radial = points - frame.origin - along[:, None] * frame.axes[2]
    return radial / np.maximum(np.linalg.norm(radial, axis=1, keepdims=True), NOT_ZERO), along * frame.scale


def _moved(points: Array, frame: Frame, barrel: Barrel, way: int = 1) -> Array:
    """The points moved radially out (`way` 1) or in (-1) by the barrel's drop at their height."""
    radial, z = _outward(points, frame)
    return points + way * radial * barrel.drop(z)[:, None] / frame.scale


def _straightened(surface: Surface, frame: Frame, barrel: Barrel) -> Surface:
    radial, z = _outward(surface.vertices[surface.triangles].mean(axis=1), frame)
    slope = np.where((z > barrel.low) & (z < barrel.high), 2 * barrel.bend * (z - barrel.middle), 0.0)
    normals = surface.normals - (slope * (surface.normals * radial).sum(axis=1))[:, None] * frame.axes[2]

    def true_points(spots: FacetPoints) -> Array:
        assert surface.true_points
        return _moved(surface.true_points(spots), frame, barrel)

    return replace(
        surface,
        vertices=_moved(surface.vertices, frame, barrel),
        normals=normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), NOT_ZERO),
        true_points=true_points if surface.true_points else None,
    )


def _measured_barrel(straightened: Measurement, barrel: Barrel) -> float | None:
    """The radius that a measured, barrelled thread loses at its ends, or None if too little of it is seen.

    It is the design's barrel less the bend that is left in the deviations, carried on to the ends of the plain thread.
    """
    some = slice(None, None, len(straightened.along) // _MOST_POINTS + 1)
    section, x = straightened.section[some], straightened.along[some] / (barrel.high - barrel.middle)
    if np.ptp(x) < 2 * _LEAST_SEEN:
        return None
    gauge = straightened.gauge
    radial = (gauge.deviation(section + (_NUDGE, 0.0)) - gauge.deviation(section)).clip(0.0, _NUDGE) / _NUDGE
    # The last term takes up an error of thickness, which moves only the flanks.
    terms = np.column_stack([radial * x**2, radial * x, radial, np.sqrt(1 - radial**2)])
    return barrel.size - float(np.linalg.lstsq(terms, straightened.deviation[some], rcond=None)[0][0])
