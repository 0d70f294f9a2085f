"""A thread from a table of points: smooth where the points are, with corners where they turn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.interpolate import make_interp_spline, make_lsq_spline

from profilegen.errors import DesignError
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import DEGREE, Array, distances_across, distances_along, minimum, repeated, root
from profilegen.geometry.segment import Segment, is_straight, joined
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import FIT_TOLERANCE, NEGLIGIBLE, ROUND_OFF, ROUNDING

_CORNER = np.radians(20)


@dataclass(frozen=True)
class PointTable:
    """The points (r, z) of a profile as read from a file, with the row that each came from.

    `resolution` is the last decimal place that the file shows, in mm.
    """

    points: Array
    rows: Sequence[int]
    resolution: float = NEGLIGIBLE


def freeform_thread(
    table: PointTable, starts: int, internal: bool, pitch: float | None, pitch_diameter: float | None
) -> Thread:
    """The thread whose axial section is one pitch of points. The table may start anywhere on it."""
    sense = -1 if internal else 1
    points, pitch = _one_pitch(table, sense, pitch)
    chain = _smooth_chain(points * (sense, 1), pitch, min(max(table.resolution, NEGLIGIBLE), ROUNDING))
    upper, lower = _flanks(chain, sense)
    middle = float(upper.root[0] + upper.crest[0]) / 2
    thread = Thread(pitch, starts, 2 * middle, upper, lower)
    if pitch_diameter is None:
        pitch_diameter = 2 * _where_half_pitch_thick(thread, middle)
    elif not thread.minor_diameter <= pitch_diameter <= thread.major_diameter:
        raise DesignError(
            "pitch_diameter",
            f"{pitch_diameter:g} mm lies outside the point table's diameters, "
            f"{thread.minor_diameter:g} to {thread.major_diameter:g} mm",
            "The table holds radii, not diameters. Correct it, or leave pitch_diameter out.",
        )
    thread = replace(thread, pitch_diameter=pitch_diameter).centred().sharpened(ROUNDING)
    radii = np.linspace(thread.root_radius, thread.crest_radius, 50)
    if np.abs(thread.upper.half_thickness(radii) - thread.lower.half_thickness(radii)).max() < FIT_TOLERANCE:
        return replace(thread, lower=thread.upper)
    return thread


def _where_half_pitch_thick(thread: Thread, middle: float) -> float:
    def excess(radius: Array) -> Array:
        return thread.thickness(radius) - thread.pitch / 2

    at_root, at_middle, at_crest = excess(np.array([thread.root_radius, middle, thread.crest_radius]))
    if abs(at_middle) < ROUND_OFF or at_root * at_crest >= 0:
        return middle
    return root(excess, thread.root_radius, thread.crest_radius)


def _one_pitch(table: PointTable, sense: int, pitch: float | None) -> tuple[Array, float]:
    """A table's points in rising z, without the last, which repeats the first, and the pitch that they span.

    A table that is not one pitch of a thread is refused, with the row at fault.
    """
    distinct = np.r_[True, np.hypot(*np.diff(table.points, axis=0).T) > ROUND_OFF]
    points, rows = table.points[distinct], np.asarray(table.rows)[distinct]
    if len(points) < 3:
        raise DesignError("points", "the table has fewer than 3 points", "List one whole pitch as z_mm,r_mm.")
    if points[-1, 1] < points[0, 1]:
        points, rows = points[::-1], rows[::-1]
    r, z = points.T

    def fault(index: int | np.integer, cause: str, remedy: str) -> DesignError:
        return DesignError("points", f"row {rows[index]} (z = {z[index]:g}, r = {r[index]:g}) {cause}", remedy)

    if (r <= 0).any():
        raise fault(np.argmax(r <= 0), "has no positive radius", "Measure r from the axis, with z in the first column.")
    crosses = "makes the profile cross itself", "Put the rows in order along the profile."
    if (back := np.diff(z) < -ROUND_OFF).any():
        if (crossing := _first_crossing(points)) is not None:
            raise fault(crossing, *crosses)
        raise fault(np.argmax(back) + 1, "goes back along z: an overhang", "Let z only rise from row to row.")
    upright = np.abs(np.diff(z)) <= ROUND_OFF
    if (retraced := upright[1:] & upright[:-1] & (np.diff(r)[1:] * np.diff(r)[:-1] < 0)).any():
        raise fault(np.argmax(retraced) + 2, *crosses)
    span, depth = float(z[-1] - z[0]), float(np.ptp(r))
    whole = "List exactly one pitch: the last row repeats the first radius, one pitch further on."
    if depth < 10 * ROUNDING or span < 10 * ROUNDING:
        raise DesignError("points", "the table holds no thread: it is a straight line", whole)
    if abs(r[-1] - r[0]) > ROUNDING:
        raise fault(-1, f"does not return to the first radius, {r[0]:g}, so this is not one pitch", whole)
    if pitch is not None and abs(span - pitch) > ROUNDING:
        raise fault(-1, f"is {span:g} mm from the first, not one pitch of {pitch:g} mm", whole)
    height = (sense * r - (sense * r).min()) / depth
    order = np.roll(np.arange(len(r)), -int(np.argmin(height)))
    decided = order[np.abs(height[order] - 0.5) > 0.25]
    teeth = decided[1:][(height[decided[1:]] > 0.5) & (height[decided[:-1]] < 0.5)]
    if len(teeth) > 1:
        raise fault(teeth[1], "is on a second tooth, so this is more than one pitch", whole)
    return points[:-1], pitch or span


def _first_crossing(points: Array) -> int | None:
    from shapely import LineString, STRtree, linestrings

    if LineString(points).is_simple:
        return None
    chords = linestrings(np.stack([points[:-1], points[1:]], axis=1))
    first, second = STRtree(chords).query(chords, predicate="intersects")
    later = second[second > first + 1]
    return int(later.min()) + 1 if len(later) else None


def _smooth_chain(points: Array, pitch: float, tolerance: float) -> list[Segment]:
    """The curve segments fitted to a point table, from just before one thread root to just after the next.

    They are in (height, z).
    """
    count = len(points)
    tiled = repeated(points, pitch, range(-2, 3))
    breaks = _breaks(tiled, tolerance)
    first = 2 * count + int(np.argmin(points[:, 0]))
    last = first + count
    # Run on past a smooth root, so that the spline finds its true lowest point.
    overlap = min(6, count // 4)
    first = max(first - overlap, breaks[breaks <= first].max(initial=0))
    last = min(last + overlap, breaks[breaks >= last].min(initial=len(tiled)))
    stops = [first, *breaks[(breaks > first) & (breaks < last)], last]
    return [segment for i, j in pairwise(stops) for segment in _through(tiled[i : j + 1], tolerance)]


def _breaks(points: Array, tolerance: float) -> np.ndarray:
    """The indices at which a table's points are split into separate curves: corners, ends of flats and long chords."""
    chords = np.diff(points, axis=0)
    length = np.hypot(*chords.T)
    turn = np.abs(np.diff(np.arctan2(chords[:, 0], chords[:, 1])))
    beside = np.maximum(np.roll(turn, 1), np.roll(turn, -1))
    noise = 4 * tolerance / np.minimum(length[1:], length[:-1])
    corner = (turn > _CORNER + noise) | (turn > 3 * beside + noise)
    uneven = np.maximum(length[1:] / length[:-1], length[:-1] / length[1:]) > 4
    height = points[:, 0]
    level = (np.abs(chords[:, 0]) < ROUND_OFF) & np.isin(height[1:], (height.min(), height.max()))
    return np.flatnonzero(corner | uneven | (level[1:] != level[:-1])) + 1


def _through(points: Array, tolerance: float) -> list[Segment]:
    """The segments of the simplest curve that follows some points to about `tolerance`: lines, or one spline."""
    if is_straight(points, tolerance):
        return [Segment.line(points[0], points[-1], "flank")]
    if len(points) < 4:
        return [Segment.line(a, b, "flank") for a, b in pairwise(points)]
    u = distances_along(points)
    u /= u[-1]
    spans, weights = 1, np.r_[1e4, np.ones(len(points) - 2), 1e4]
    while 2 * (spans + DEGREE) <= len(points):
        knots = np.r_[np.zeros(DEGREE), np.quantile(u, np.linspace(0, 1, spans + 1)), np.ones(DEGREE)]
        fitted = Segment(make_lsq_spline(u, points, knots, DEGREE, weights), "flank").pinned(points[0], points[-1])
        if distances_across(fitted(u) - points, fitted(u, 1)).max() <= 1.5 * tolerance:
            return [fitted]
        spans += 1 + spans // 2
    return [Segment(make_interp_spline(u, points, 3), "flank")]


def _flanks(chain: list[Segment], sense: int) -> tuple[Flank, Flank]:
    """The upper and the lower flank of a chain of segments, split at its crest."""
    rising = _from_extreme(_reversed(chain), -1)
    falling = _from_extreme(chain, -1)
    upper = _from_extreme(_reversed(falling), 1)
    lower = [segment.mirrored() for segment in _from_extreme(_reversed(rising), 1)]
    bottom, top = upper[0].start[0], upper[-1].end[0]

    def flank(segments: list[Segment]) -> Flank:
        # A spline may ring a hair past the flat beside it.
        clipped = [s.with_poles(np.clip(s.poles, (bottom, -np.inf), (top, np.inf)) * (sense, 1)) for s in segments]
        whole = Flank(joined(clipped), sense)
        return whole.pinned(np.array([sense * bottom, whole.root[1]]), np.array([sense * top, whole.crest[1]]))

    return flank(upper), flank(lower)


def _reversed(chain: list[Segment]) -> list[Segment]:
    return [segment.reversed() for segment in chain[::-1]]


def _from_extreme(chain: list[Segment], sign: int) -> list[Segment]:
    """The part of a chain of segments after its lowest (sign +1) or highest (-1) point, and past any flat there."""

    def extreme(segment: Segment) -> tuple[float, float]:
        samples = segment.samples()
        i = int(np.argmin(sign * segment(samples)[:, 0]))
        u, value = minimum(
            lambda u: sign * segment(u)[:, 0], samples[max(i - 1, 0)], samples[min(i + 1, len(samples) - 1)]
        )
        # A flat wins over a spline that rings past it.
        return (1.0, value - ROUNDING) if segment.is_cylindrical else (u, value)

    places = [extreme(segment) for segment in chain]
    index = min(range(len(chain)), key=lambda i: (round(places[i][1], 9), -i))
    u = places[index][0]
    return ([chain[index].trimmed(u, 1.0)] if u < 1 else []) + chain[index + 1 :]
