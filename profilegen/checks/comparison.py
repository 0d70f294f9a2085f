"""`compare`: a part from elsewhere against the analytic profile.

Only the part's pose is fitted. An error of size, shape or lead is never fitted away.
"""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

from profilegen.checks.deviation import Gauge
from profilegen.checks.outside_file import Samples, Surface, read_outside_file
from profilegen.checks.thread_search import FoundThread, Frame, find_thread
from profilegen.design.finding import Finding, Severity
from profilegen.errors import DesignError
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread

_UNITS = {25.4: "inches", 10.0: "centimetres", 1000.0: "metres", 1 / 25.4: "units of 1/25.4 mm"}


@dataclass(frozen=True)
class Comparison:
    """Each measured point: its place (r, z) in the profile's plane, along the axis, and its deviation.

    `scale` took the file's numbers to mm. `frame` is the part's own frame, in the file's coordinates.
    A section shows neither that nor the starts.
    """

    gauge: Gauge
    section: Array
    along: Array
    deviation: Array
    scale: float
    pitch: float
    starts: int | None = None
    frame: Frame | None = None
    facet_deviation: float | None = None
    findings: list[Finding] = field(default_factory=list)


def compare(thread: Thread, path: Path, tolerance: float) -> Comparison:
    content = read_outside_file(path)
    gauge = Gauge(thread)
    result = (
        _compare_surface(gauge, content, tolerance)
        if isinstance(content, Surface)
        else _compare_section(gauge, content)
    )
    if result is None:
        raise DesignError(
            str(path),
            "no thread was found in it",
            "Give a file of the one part, with its thread modelled and not just drawn on (cosmetic).",
        )
    return replace(result, findings=_findings(result, tolerance))


def _scale(thread: Thread, radius: float) -> float:
    return next((scale for scale in _UNITS if 0.7 < scale * radius / (thread.pitch_diameter / 2) < 1.4), 1.0)


def _best_shift(gauge: Gauge, section: Array) -> tuple[float, int]:
    """The shift along z, and whether the part lies end for end (-1), that best meets the profile."""
    section = section[:: len(section) // 400 + 1]

    def misfit(pose: tuple[float, int]) -> float:
        deviation = gauge.deviation(section * (1, pose[1]) + (0, pose[0]))
        return float(np.minimum(np.abs(deviation), 0.3 * gauge.thread.depth).mean())

    shifts = np.linspace(0, gauge.thread.pitch, 60, endpoint=False).tolist()
    return min(((shift, way) for way in ((1,) if gauge.thread.symmetric else (1, -1)) for shift in shifts), key=misfit)


def _compare_section(gauge: Gauge, points: Array) -> Comparison | None:
    thread = gauge.thread
    scale = _scale(thread, float(np.median(points[:, 0])))
    points = points * scale
    if len(points) < 3 or np.ptp(points[:, 0]) < 0.1 * thread.depth or np.ptp(points[:, 1]) == 0:
        return None
    points = points - (0, points[:, 1].mean())
    pitch = _section_pitch(points, thread.pitch)
    shift, way = _best_shift(gauge, points * (1, thread.pitch / pitch))
    fit = least_squares(
        lambda p: gauge.deviation(points * (1, way) + (0, p[0])), [shift], diff_step=1e-7, xtol=1e-12, gtol=None
    )
    section = points * (1, way) + (0, fit.x[0])
    return Comparison(gauge, gauge.wrapped(section), section[:, 1], gauge.deviation(section), scale, pitch)


def _section_pitch(points: Array, expected: float) -> float:
    """From where the section rises through its middle radius; `expected` if it shows one tooth."""
    r, z = points[np.argsort(points[:, 1], kind="stable")].T
    height = (r - r.min()) / np.ptp(r) - 0.5
    decided = np.flatnonzero(np.abs(height) > 0.25)
    rises = [(i, j) for i, j in pairwise(decided) if height[i] < 0 < height[j]]
    crossings = [np.interp(0, np.maximum.accumulate(height[i : j + 1]), z[i : j + 1]) for i, j in rises]
    return float(np.polyfit(range(len(crossings)), crossings, 1)[0]) if len(crossings) > 1 else expected


def _compare_surface(gauge: Gauge, surface: Surface, tolerance: float) -> Comparison | None:
    thread = gauge.thread
    found = find_thread(surface, thread.starts)
    if found is None:
        return None
    scale = _scale(thread, found.radius)
    spread = found.frame.local(surface.spread, scale)
    # On a short part the pitch shows only roughly, so give the fit its chance.
    leeway = 0.03 + 0.5 * (found.pitch * scale / np.ptp(spread.points[:, 2])) ** 2
    alike = (
        found.starts == thread.starts
        and abs(thread.pitch / (found.pitch * scale) - 1) < leeway
        and abs(found.radius * scale - thread.pitch_diameter / 2) < 1.5 * thread.depth
    )
    frame, pitch = found.frame, found.pitch * scale
    if alike:
        frame, pitch = _seated(gauge, surface, found, scale, tolerance)
    spread, exact = (frame.local(samples, scale) for samples in (surface.spread, surface.exact))
    if alike:
        spread, exact = _thread_only(gauge, spread, exact, surface.oriented, tolerance)
    section = gauge.section(exact.points)
    facets = float(np.abs(gauge.deviation(gauge.section(spread.points))).max()) if surface.faceted else None
    return Comparison(
        gauge, section, exact.points[:, 2], gauge.deviation(section), scale, pitch, found.starts, frame, facets
    )


def _seated(gauge: Gauge, surface: Surface, found: FoundThread, scale: float, tolerance: float) -> tuple[Frame, float]:
    """The frame in which the part best meets the profile, and the pitch that the part really has."""
    thread, frame = gauge.thread, found.frame
    points = _near_thread(thread, frame.local(surface.spread, scale), surface.oriented).points[:3000]
    stretch = thread.pitch / (found.pitch * scale) if np.ptp(points[:, 2]) > 5 * thread.pitch else 1.0
    shift, way = _best_shift(gauge, gauge.section(points * (1, 1, stretch)))
    axes = frame.axes * np.array([[1], [way], [way]])
    frame = Frame(frame.origin - axes[2] * shift / stretch / scale, axes)
    for softness in (0.05 * thread.depth, 0.005 * thread.depth):
        points = _near_thread(thread, frame.local(surface.spread, scale), surface.oriented).points[:3000]
        frame, stretch = _refined(gauge, points, frame, scale, stretch, softness)
    # With the ends and all else set aside, fit plainly: first the pitch, then the pose alone.
    for free in (True, False):
        spread, exact = (frame.local(samples, scale) for samples in (surface.spread, surface.exact))
        spread, exact = (Samples(each.points * (1, 1, stretch), each.normals) for each in (spread, exact))
        points = _thread_only(gauge, spread, exact, surface.oriented, tolerance)[1].points / (1, 1, stretch)
        points = points[np.random.default_rng(0).permutation(len(points))[:4000]]
        frame, fitted = _refined(gauge, points, frame, scale, stretch if free else None, thread.depth)
        stretch = fitted if free else stretch
    return frame, thread.pitch / stretch


def _refined(
    gauge: Gauge, points: Array, frame: Frame, scale: float, stretch: float | None, softness: float
) -> tuple[Frame, float]:
    """Least squares over two tilts, three shifts and, if given, a stretch along the axis.

    An even over- or undersize is fitted too, and then dropped: otherwise it would pull the axis aside.
    """
    size = float(np.linalg.norm(points, axis=1).mean())

    def turned(p: Array) -> Array:
        matrix: Array = Rotation.from_rotvec([p[0] / size, p[1] / size, 0]).as_matrix()
        return matrix

    def stretched(p: Array) -> float:
        return 1.0 if stretch is None else stretch + float(p[7]) / size

    def deviations(p: Array) -> Array:
        section = gauge.section((points - p[2:5]) @ turned(p).T * (1, 1, stretched(p)))
        return gauge.deviation(section - (p[5], 0)) - float(p[6])

    start = np.zeros(7 if stretch is None else 8)
    p = (
        least_squares(
            lambda p: deviations(p - 1),
            start + 1,
            loss="cauchy",
            f_scale=softness,
            diff_step=1e-6,
            gtol=None,
            max_nfev=25,
        ).x
        - 1
    )
    return Frame(frame.origin + p[2:5] @ frame.axes / scale, turned(p) @ frame.axes), stretched(p)


def _near_thread(thread: Thread, samples: Samples, oriented: bool) -> Samples:
    """Without bores and outsides: what lies deep in the material, or faces away from the thread's side."""
    x, y, _ = samples.points.T
    radius = np.maximum(np.hypot(x, y), 1e-12)
    below_root = thread.sense * (thread.root_radius - radius)
    facing = (samples.normals[:, 0] * x + samples.normals[:, 1] * y) / radius
    # Go by the thread's own faces, so that a mesh that is inside out does no harm.
    facing *= np.sign(facing[(below_root < 0) & (below_root > -1.5 * thread.depth)].sum())
    kept = (below_root < 0.5 * thread.depth) & ~((facing < -0.7) & (below_root > 0) & oriented)
    return samples[kept] if kept.any() else samples


def _thread_only(
    gauge: Gauge, spread: Samples, exact: Samples, oriented: bool, tolerance: float
) -> tuple[Samples, Samples]:
    """Leave out end faces, chamfers, shanks and gears: the stretches at both ends that are far off.

    Whatever lies between the first good stretch and the last one counts, however bad.
    """
    thread = gauge.thread
    spread, exact = (_near_thread(thread, samples, oriented) for samples in (spread, exact))
    z = spread.points[:, 2]
    count = int(np.clip(8 * np.ptp(z) / thread.pitch, 16, max(16, len(z) // 20)))
    edges = np.linspace(z.min(), z.max(), count + 1)
    worst = np.full(count, -1.0)
    np.maximum.at(
        worst,
        np.clip(np.searchsorted(edges, z) - 1, 0, count - 1),
        np.abs(gauge.deviation(gauge.section(spread.points))),
    )
    worst[worst < 0] = np.inf
    windows = np.lib.stride_tricks.sliding_window_view
    usual = windows(worst, 8).max(axis=1).min()
    close = max(3 * usual, 5 * tolerance, 0.01 * thread.depth)
    good, threaded = (
        np.flatnonzero(windows(worst <= limit, 4).all(axis=1)) for limit in (close, max(close, 0.2 * thread.depth))
    )
    # One slice more at each end, where a chamfer fades out. A longer stretch that is only a little off is thread.
    low = min(edges[good[0] + 1], edges[threaded[0] + 1] + 0.5 * thread.depth)
    high = max(edges[good[-1] + 3], edges[threaded[-1] + 3] - 0.5 * thread.depth)
    spread, inside = spread[(z >= low) & (z <= high)], exact[(exact.points[:, 2] >= low) & (exact.points[:, 2] <= high)]
    return spread, inside if len(inside.points) >= 20 else spread


def _findings(result: Comparison, tolerance: float) -> list[Finding]:
    thread, findings = result.gauge.thread, []

    def add(severity: Severity, code: str, message: str, remedy: str) -> None:
        findings.append(Finding(severity, code, message, remedy))

    if result.scale != 1:
        add(
            "warning",
            "units",
            f"The file is in {_UNITS[result.scale]}; it was scaled by {result.scale:.6g}.",
            "Export in mm.",
        )
    if result.starts is None and np.ptp(result.along) < 0.9 * thread.pitch:
        add(
            "warning",
            "partial",
            f"The table covers only {np.ptp(result.along):.3g} mm of a {thread.pitch:g} mm pitch.",
            "Measure a whole pitch.",
        )
    starts = thread.starts if result.starts is None else result.starts
    if starts * thread.starts < 0:
        found = "left" if starts < 0 else "right"
        add(
            "error",
            "wrong_hand",
            f"The file's thread is {found}-handed; the design's is {thread.hand}-handed.",
            "Mirror the model.",
        )
    drift = abs(result.pitch / thread.pitch - 1) * np.ptp(result.along) / 2
    if abs(starts) != abs(thread.starts) or drift > tolerance:
        add(
            "error",
            "wrong_lead",
            f"The file's lead is {abs(starts) * result.pitch:.4f} mm ({abs(starts)} × pitch {result.pitch:.4f}); "
            f"the design's is {thread.lead:g} mm ({abs(thread.starts)} × {thread.pitch:g}).",
            "Correct the model's helix; on a print, scale along the axis for shrinkage.",
        )
    if (worst := float(np.abs(result.deviation).max())) > tolerance:
        at = np.argmax(np.abs(result.deviation))
        (r, z), which = result.section[at], "too much" if result.deviation[at] > 0 else "too little"
        message = f"The file has up to {worst:.4f} mm {which} material, at r = {r:.3f}, z = {z:.3f} of the profile."
        add("error", "deviation", message, "See the plot, and check that --part names the right part.")
    elif result.facet_deviation and result.facet_deviation > tolerance:
        message = (
            f"The mesh's vertices are in tolerance, but its facets stray by up to {result.facet_deviation:.4f} mm."
        )
        add("warning", "coarse_mesh", message, "Export a finer mesh, or compare the STEP file.")
    return findings
