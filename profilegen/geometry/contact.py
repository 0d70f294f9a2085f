"""Where a roller touches its mate, and the gap or interference there."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from profilegen.geometry.conjugate import Pairing
from profilegen.geometry.envelope import Piece, lower_envelope
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import UNIT, Array, between, minimum, polar_points, root
from profilegen.geometry.thread import Side, Thread
from profilegen.geometry.tolerances import AT_CORNER, FIT_TOLERANCE, ROUNDING, TOUCHING
from profilegen.memo import memoized

ContactKind = Literal["line", "point", "none"]

POINTS_PER_STRETCH = 41
"""The points on each stretch of a contact line. A line may jump from one stretch to another."""


@dataclass(frozen=True)
class FittedLine:
    """The total-least-squares line through points."""

    origin: Array
    direction: Array
    straightness: float

    @staticmethod
    def through(points: Array) -> "FittedLine":
        origin = points.mean(axis=0)
        direction = np.linalg.svd(points - origin, full_matrices=False)[2][0]
        direction *= np.copysign(1.0, direction @ (points[-1] - points[0]))
        return FittedLine(origin, direction, float(np.linalg.norm(np.cross(points - origin, direction), axis=1).max()))


@dataclass(frozen=True, eq=False)
class FlankContact:
    """The contact of one flank of a roller with its mate. The arrays run along the line, or hold one point.

    Angles are in radians from the line of centres. `points` is in the mate's frame, with the
    roller's axis through +x and its tooth in the groove above z = 0.
    """

    side: Side
    kind: ContactKind
    gap: float
    on_edge: bool
    length: float
    roller_radius: Array
    roller_angle: Array
    mate_radius: Array
    mate_angle: Array
    points: Array

    @property
    def carries_load(self) -> bool:
        return self.kind != "none" and not self.on_edge


@dataclass(frozen=True, eq=False)
class Contact:
    """The contact of both flanks of a roller with one mate. `loaded` is the flank that bears a load, if known."""

    mate: Thread
    roller: Thread
    upper: FlankContact
    lower: FlankContact
    loaded: Side | None = None

    @property
    def pairing(self) -> Pairing:
        return Pairing.of(self.mate, self.roller)

    @property
    def symmetric(self) -> bool:
        return self.mate.symmetric and self.roller.symmetric

    @property
    def axial_gap(self) -> float:
        """The axial gap in mm at each flank, with the roller midway in its play. Negative is interference."""
        gap = (self.upper.gap + self.lower.gap) / 2
        return 0.0 if abs(gap) < TOUCHING else gap

    @property
    def axial_offset(self) -> float:
        """The axial distance from the centre of the mate's groove to that of the roller's tooth, midway in the play.

        It is zero on symmetric threads.
        """
        return (self.upper.gap - self.lower.gap) / 2

    @cached_property
    def working(self) -> FlankContact:
        """The contact of the roller's working flank, on which the load rating is based.

        That is the loaded flank, or else one that can carry load, and of two the steeper.
        """

        def rank(each: FlankContact) -> tuple[bool, float]:
            slope = self.mate.facing(each.side).derivatives(each.mate_radius)[0]
            return each.carries_load, -round(float(np.abs(slope).mean()), 6)

        if self.symmetric:
            return self.upper
        return self.flank(self.loaded) if self.loaded else max(self.upper, self.lower, key=rank)

    def flank(self, side: Side) -> FlankContact:
        return self.upper if side == "upper" else self.lower


def radial_gaps(mate: Thread, roller: Thread) -> tuple[float, float]:
    """The two radial clearances between crest and root in a mesh: at the roller's crest, and at the mate's."""
    pairing = Pairing.of(mate, roller)
    return (
        pairing.radius_at(mate.root_radius) - roller.crest_radius,
        pairing.radius_at(mate.crest_radius) - roller.root_radius,
    )


@memoized(32)
def room_left(mate: Thread, roller: Thread, side: Side) -> tuple[Piece, ...] | None:
    """The curves that bound the thickest roller flank that clears the mate's thread on this `side`.

    They span the radii at which the two threads reach into each other. The result is None if they do not.

    The answer is cached, since a contact and then its track both follow it.
    """
    pairing = Pairing.of(mate, roller)
    bottom = max(pairing.radius_at(mate.crest_radius), roller.root_radius)
    # Just short of the tip, where a rounded flank's thickness is ill-determined by its radius.
    top = min(pairing.radius_at(mate.root_radius), roller.crest_radius) - 5 * FIT_TOLERANCE
    return None if top - bottom < ROUNDING else tuple(lower_envelope(pairing.candidates(side), bottom, top))


@memoized(64)
def find_contact(mate: Thread, roller: Thread) -> Contact | None:
    """Where a roller's upper and lower flank come closest to those of the screw or nut, `mate`.

    None if the threads do not reach into each other.
    """
    if room_left(mate, roller, "upper") is None:
        return None
    pairing = Pairing.of(mate, roller)
    upper = _closest_approach(pairing, roller, "upper")
    if mate.symmetric and roller.symmetric:
        mirrored = upper.points * (1, -1, -1) + (0, 0, mate.pitch)
        lower = replace(
            upper, side="lower", points=mirrored, roller_angle=-upper.roller_angle, mate_angle=-upper.mate_angle
        )
        return Contact(mate, roller, upper, lower)
    return Contact(mate, roller, upper, _closest_approach(pairing, roller, "lower"))


@dataclass(frozen=True)
class _Gap:
    """The axial gap from a roller's flank to one piece of the outline of the thickest tooth its mate allows.

    It is called with values of the curve parameter u of that piece.
    """

    piece: Piece
    flank: Flank

    def __call__(self, u: Array) -> Array:
        radius, allowed = self.piece(u).T[:2]
        # Read a hair further out: where the flank runs nearly along the axis, the fit's
        # radial error would show as a large axial one.
        gap: Array = allowed - self.flank.half_thickness(radius + 3 * FIT_TOLERANCE)
        return gap

    def stretches_below(self, sampled: Array, limit: float) -> list[tuple[float, float]]:
        below = np.r_[False, sampled <= limit, False]
        starts, ends = np.flatnonzero(below[1:] != below[:-1]).reshape(-1, 2).T

        def edge(inside: int, outside: int) -> float:
            if not 0 <= outside < len(UNIT):
                return float(UNIT[inside])
            return root(lambda u: self(u) - limit, UNIT[inside], UNIT[outside])

        # Around a point contact only a sample or two come this close.
        return [(edge(i, i - 1), edge(j - 1, j)) for i, j in zip(starts, ends, strict=True) if j - i >= 6]


def _closest_approach(pairing: Pairing, roller: Thread, side: Side) -> FlankContact:
    flank, pieces = roller.flank(side), room_left(pairing.mate, roller, side) or ()
    gaps = [_Gap(piece, flank) for piece in pieces]
    sampled = [gap(UNIT) for gap in gaps]
    least = min(float(values.min()) for values in sampled)
    lines = [
        gap.piece(between(*stretch, np.linspace(0.0, 1.0, POINTS_PER_STRETCH)))
        for gap, values in zip(gaps, sampled, strict=True)
        if gap.piece.kind == "flank"
        for stretch in gap.stretches_below(values, least + TOUCHING)
    ]
    length = sum(float(np.linalg.norm(np.diff(_in_space(pairing, line), axis=0), axis=1).sum()) for line in lines)
    kind: ContactKind = "line"
    on_edge = False
    if length > 0.01:
        rows = np.concatenate(lines)
    else:
        # The least sample need not lie on the piece that holds the least gap: refine all that come near.
        near = [g for g, v in zip(gaps, sampled, strict=True) if v.min() - np.abs(np.diff(v)).max() <= least]
        (u, least), closest = min(((minimum(gap, 0.0, 1.0), gap) for gap in near), key=lambda found: found[0][1])
        rows, length = closest.piece(np.array([u])), 0.0
        on_edge = closest.piece.kind == "edge" or _at_corner(flank, rows[0, 0])
        kind = "point" if any(piece.kind == "flank" for piece in pieces) else "none"
    points = _in_space(pairing, rows)
    mirror = 1 if side == "upper" else -1
    points = points * (1, mirror, mirror) + (0, 0, pairing.mate.pitch / 2)
    return FlankContact(
        side, kind, least, on_edge, length, rows[:, 0], mirror * rows[:, 4], rows[:, 2], mirror * rows[:, 3], points
    )


def _in_space(pairing: Pairing, rows: Array) -> Array:
    _, half_thickness, radius, angle, own_angle = rows.T
    return np.column_stack([polar_points(radius, angle), half_thickness + pairing.rise * own_angle])


def _at_corner(flank: Flank, radius: float) -> bool:
    """Whether the flank ends or kinks at this radius."""
    if min(abs(radius - flank.root[0]), abs(radius - flank.crest[0])) < AT_CORNER:
        return True
    below, above = np.arctan(flank.derivatives(radius + np.array([-AT_CORNER, AT_CORNER]))[0])
    return bool(abs(above - below) > 0.01)
