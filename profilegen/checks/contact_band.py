"""A numerical check of the contact line: sample the gap, keep the band where it is least, and fit its ridge."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from profilegen.geometry.contact import POINTS_PER_STRETCH, Contact, FittedLine
from profilegen.geometry.numerics import Array, interpolated
from profilegen.model.finding import Finding, finding
from profilegen.model.model import Model
from profilegen.records import Record

THRESHOLD = 0.001
"""The band's depth in mm: it is where the gap is within this of its least value."""

AGREEMENT = 0.005
"""The most mm by which the band's ridge may differ from the analytic line."""

Gap = Callable[[Array, Array], Array]
"""The axial gap at a radius and an angle about the roller's axis; inf off either flank."""


@dataclass(frozen=True)
class BandCheck(Record):
    """The comparison of the line of least sampled gap with the analytic contact line."""

    length: float
    straightness: float
    length_difference: float
    distance: float
    contains_line: bool
    passed: bool


def check_lines(model: Model) -> dict[str, BandCheck]:
    """The result of checking each line of contact against sampled thread surfaces, by screw's or nut's name."""
    contacts = {name: engagement.plain for name, engagement in model.engagements.items()}
    return {name: check_line(each) for name, each in contacts.items() if each and each.working.kind == "line"}


def line_findings(checks: dict[str, BandCheck]) -> list[Finding]:
    return [
        finding(
            "contact_check",
            f"Sampling the gap does not confirm the contact line with the {name}.",
            "Run verify.",
        )
        for name, check in checks.items()
        if not check.passed
    ]


def check_line(contact: Contact) -> BandCheck:
    """Compare a computed contact line with the line of least gap found by sampling both threads' surfaces.

    The check is independent, as it does not solve for tangency.
    """
    mate, roller, line = contact.mate, contact.roller, contact.working
    toward = 1 if mate.internal else -1
    centre = (mate.pitch_diameter - toward * roller.pitch_diameter) / 2
    mirror = 1 if line.side == "upper" else -1
    middle = (mate.root_radius + mate.crest_radius) / 2
    groove = mate.pitch / 2 - mate.facing(line.side).half_thickness(
        middle - mate.depth / 2 * np.cos(np.linspace(0, np.pi, 4001))
    )
    tooth = roller.flank(line.side)

    def in_plane(radius: Array, angle: Array) -> tuple[Array, Array]:
        return centre + toward * radius * np.cos(angle), toward * radius * np.sin(angle)

    def gap(radius: Array, angle: Array) -> Array:
        x, y = in_plane(radius, angle)
        wall = _quadratic_between((np.hypot(x, y) - middle) / (mate.depth / 2), groove)
        twist = mate.rise * np.arctan2(y, x) - roller.rise * angle
        between: Array = wall + mirror * twist - tooth.half_thickness(radius)
        return between

    def surface(radius: Array, angle: Array) -> Array:
        z = mate.pitch / 2 + mirror * tooth.half_thickness(radius) + roller.rise * angle
        return np.column_stack([*in_plane(radius, angle), z])

    found = _ridge(gap, np.linspace(roller.root_radius, roller.crest_radius, 101))
    longest = roller.depth / 25
    for _ in range(4):
        # Look closer where the ridge ends, or runs far between two rows.
        on_flank, run = np.isfinite(found[:, 1]), np.abs(np.diff(found[:, 1])) * found[1:, 0]
        coarse = np.flatnonzero((on_flank[1:] != on_flank[:-1]) | (run > longest / 2))
        closer = np.linspace(found[coarse, 0], found[coarse + 1, 0], 9)[1:-1].ravel()
        found = np.concatenate([found, _ridge(gap, closer)])
        found = found[np.argsort(found[:, 0])]
    # Not the very least: a row may catch the table's rounding at a kink of the mate.
    levels = np.sort(found[np.isfinite(found[:, 2]), 2])
    least = levels[len(levels) // 5] if len(levels) else 0.0
    kept = found[:, 2] <= least + THRESHOLD / 100
    if kept.sum() < 3:
        return BandCheck(
            length=0.0,
            straightness=0.0,
            length_difference=-line.length,
            distance=np.inf,
            contains_line=False,
            passed=False,
        )
    ridge = surface(found[kept, 0], found[kept, 1])
    steps = np.linalg.norm(np.diff(ridge, axis=0), axis=1)
    # A step that is still long is a jump from one local minimum to another.
    travelled = np.r_[
        0.0, np.cumsum(np.where((np.diff(np.flatnonzero(kept)) == 1) & (steps < 2 * longest), steps, 0.0))
    ]
    even = np.linspace(0, travelled[-1], 41)
    fitted = FittedLine.through(interpolated(even, travelled, ridge))

    # Without the ends of each stretch, where the line may jump and two places are equally close.
    radius, angle = (
        each.reshape(-1, POINTS_PER_STRETCH)[:, 1:-1].ravel() for each in (line.roller_radius, line.roller_angle)
    )
    across, on_line = _ridge(gap, radius), gap(radius[:, None], angle[:, None])[:, 0]
    distance = float(np.nanmax(np.abs(across[:, 1] - angle) * radius, initial=0.0))
    contains_line = bool((on_line <= least + THRESHOLD).all())
    return BandCheck(
        length=travelled[-1],
        straightness=fitted.straightness,
        length_difference=travelled[-1] - line.length,
        distance=distance,
        contains_line=contains_line,
        passed=contains_line and distance <= AGREEMENT,
    )


def _quadratic_between(x: Array, values: Array) -> Array:
    """The quadratic interpolation at each `x` of `values` that are sampled from -1 to 1.

    It is inf for an `x` outside that range.

    The values lie at cosine steps, in which a rounded crest or root is smooth too.
    """
    place = np.arccos(-np.clip(x, -1, 1)) / np.pi * (len(values) - 1)
    i = np.clip(np.rint(place).astype(int), 1, len(values) - 2)
    s, before, at, after = place - i, values[i - 1], values[i], values[i + 1]
    inside = at + s * (after - before) / 2 + s * s * (after - 2 * at + before) / 2
    return np.where(np.abs(x) <= 1, inside, np.inf)


def _ridge(gap: Gap, radii: Array) -> Array:
    """The least axial gap between two flanks at each of a roller's `radii`, as rows of (radius, angle, gap).

    The angle is where it lies about the roller's axis. Angle and gap are NaN where that is on the edge of the mate's
    flank.
    """
    rows, steps = np.arange(len(radii)), np.linspace(-1.0, 1.0, 201)
    angle, reach = np.zeros(len(radii)), np.pi
    for _ in range(3):
        angles = angle[:, None] + reach * steps
        gaps = gap(radii[:, None], angles)
        best = np.clip(np.argmin(gaps, axis=1), 1, len(steps) - 2)
        angle, reach = angles[rows, best], reach / 50
    inside = np.isfinite(gaps[rows, best - 1] + gaps[rows, best + 1])
    return np.column_stack([radii, np.where(inside, angle, np.nan), np.where(inside, gaps[rows, best], np.nan)])
