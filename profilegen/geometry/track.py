"""The track of a contact: the curve along which two flanks come closest, from one crest to the other."""

from dataclasses import dataclass

import numpy as np

from profilegen.geometry.contact import room_left
from profilegen.geometry.envelope import Piece
from profilegen.geometry.flank_pair import FlankPair
from profilegen.geometry.numerics import UNIT, Array, between, interpolated, minimum, polar_points
from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING, SMALLEST_FEATURE, TOUCHING
from profilegen.memo import memoized

_LEAST_SINE = 0.2
"""The least sine of the angle between the track and a ring. Where a track folds back, it would reach zero."""

_LEAST_SHARE = 0.2
"""The least curvature across a track, as a share of that in its middle. At a fold it would briefly vanish."""

_SMOOTHED_OVER = 0.08
"""The share of the track over which its curvature is averaged."""

_FLATTEST = 1e-6
"""The least curvature across a track, in 1/mm. Square threads have none, and `reach` then bounds the patch."""


@dataclass(frozen=True, eq=False)
class Track:
    """The line of closest approach between a roller's flank and its mate's, along which a contact patch spreads.

    It passes through the point nearest the mate on each circle (ring) about the roller's axis. A conjugate flank
    touches all along it. The arrays run from the roller's root to its crest. `along` is the distance on the flank,
    `height` the distance up the roller's profile, and `gap` is axial. `curvature` is the gap's across the track, and
    `across` the step (x, y) round the ring that moves 1 mm that way. `reach` is how far the two flanks overlap to
    either side, on average. The mate's crest cuts a patch off as if it stood at `start`.
    """

    along: Array
    height: Array
    places: Array
    gap: Array
    normal: Array
    curvature: Array
    across: Array
    reach: float
    start: float

    @property
    def length(self) -> float:
        return float(self.along[-1])

    def at(self, along: Array, values: Array) -> Array:
        """The `values` given along the flanks' line of closest approach, interpolated at the distances `along`."""
        return interpolated(along, self.along, values)


@memoized(64)
def track_of(pair: FlankPair) -> Track | None:
    """The curve along which two flanks come closest, or None if it nowhere lies on both."""
    stretches = _stretches(pair)
    if not stretches:
        return None
    places = np.concatenate(stretches)
    ring = pair.rings(places)
    ends = np.cumsum([len(each) for each in stretches])[:-1]
    tangent = np.concatenate([np.gradient(each, axis=0, edge_order=2) for each in np.split(ring.points, ends)])
    tangent /= np.linalg.norm(tangent, axis=1, keepdims=True)
    sine = np.maximum(np.linalg.norm(np.cross(tangent, ring.direction), axis=1), _LEAST_SINE)
    # Stretches are joined end to end, also where the valley jumps from one to the next.
    steps = np.linalg.norm(np.diff(ring.points, axis=0), axis=1)
    steps[ends - 1] = 0.0
    along, kept = np.r_[0.0, np.cumsum(steps)], np.r_[True, steps > 0]
    gap, curvature = pair.axial_gap(places), ring.curvature / sine**2
    on_line = pair.contact.working.kind == "line"
    middle = len(gap) // 2 if on_line else int(np.argmin(gap))
    curvature = np.maximum(curvature, max(_FLATTEST, _LEAST_SHARE * curvature[middle]))
    stretch = 1.0 if on_line else _skew_factor(pair, float(curvature[middle]))
    along *= stretch
    return Track(
        along=along[kept],
        height=pair.height(places)[kept],
        places=places[kept],
        gap=gap[kept],
        normal=ring.normal[kept],
        curvature=stretch**2 * _smoothed(curvature[kept], along[kept]),
        across=stretch * (ring.direction[:, :2] / sine[:, None])[kept],
        reach=float(np.mean(ring.overlap * sine)) / stretch,
        start=0.0 if on_line else _start(pair, places[0], along[: middle + 1], gap[: middle + 1]),
    )


def _skew_factor(pair: FlankPair, across: float) -> float:
    """The factor that corrects a point contact's length and width when it is solved in slanting strips.

    It stretches the contact along its track, and narrows it across. Rings may slice the contact askew. So scaled,
    square slices have the gap's own two principal curvatures.
    """
    principal = pair.curvatures(pair.sites()[0]).relative[0]
    return float(np.sqrt(min(principal / across, key=lambda ratio: abs(np.log(ratio)))))


def _smoothed(curvature: Array, along: Array) -> Array:
    """The curvature of the gap between two flanks, smoothed along the line on which they come closest.

    It steps where two stretches meet, and a patch's width cannot.
    """
    weights = np.gradient(along) * np.exp(-(((along[:, None] - along) / (_SMOOTHED_OVER * along[-1])) ** 2))
    smooth: Array = np.exp(weights @ np.log(curvature) / weights.sum(axis=1))
    return smooth


def _start(pair: FlankPair, first: Array, along: Array, gap: Array) -> float:
    """The distance along the flanks' line of closest approach at which the mate's crest cuts off a contact patch.

    The crest may cross the rings askew, and then a patch meets it beside the track, at the least gap along that crest.
    The track is cut off where it has the same gap.
    """
    radius, angle = np.hypot(*first), np.arctan2(first[1], first[0])

    def along_crest(turned: Array) -> Array:
        places = polar_points(radius, angle + turned)
        return np.where(pair.room(places) >= -ROUNDING, pair.axial_gap(places), np.inf)

    span = min(along[-1] / radius, 1.0)
    least = minimum(along_crest, -span, span, rounds=2)[1]
    return float(np.interp(-least, -np.minimum.accumulate(gap), along)) if least < gap[0] - TOUCHING else 0.0


def _stretches(pair: FlankPair) -> list[Array]:
    """The points (x, y) of the flanks' line of closest approach, as one array for each of its pieces.

    Roundings are left out, unless the flanks touch only there.
    """
    contact = pair.contact
    pieces = room_left(contact.mate, contact.roller, contact.working.side) or ()
    true_only = bool((pair.room_on_true_flanks(pair.sites()[0]) > 0).any())
    found = (_within(piece, pair, true_only) for piece in pieces if piece.kind != "edge")
    return [each for each in found if each is not None]


def _within(piece: Piece, pair: FlankPair, true_only: bool) -> Array | None:
    def places(u: Array) -> Array:
        return polar_points(*piece(u).T[2:4])

    room = (pair.room_on_true_flanks if true_only else pair.room)(places(UNIT)) + NEGLIGIBLE
    inside = np.flatnonzero(room >= 0)
    if not len(inside):
        return None

    def end(last: int, beyond: int) -> float:
        if not 0 <= beyond < len(UNIT):
            return float(UNIT[last])
        return float(np.interp(0.0, room[[beyond, last]], UNIT[[beyond, last]]))

    found = places(between(end(inside[0], inside[0] - 1), end(inside[-1], inside[-1] + 1)))
    return found if np.linalg.norm(found[-1] - found[0]) > 10 * SMALLEST_FEATURE else None
