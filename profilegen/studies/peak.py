"""The search for the highest value of a costly function of one size, in as few tries as may be.

A load is the least of several limits, so its logarithm rises and falls like a roof: round or with a ridge, but not
hollow. Lines through the points that have been tried then bound what the roof can reach between them.
"""

from collections.abc import Callable, Iterable
from math import inf

_TRIES = 14
_STEEPEST = 2.0
"""The most that a score is taken to fall for each unit of size, where no points tell."""

_GROWTH = 1.6
_LEAST_SHARE = 0.15
"""The least share of an interval that a try keeps from its ends."""

Point = tuple[float, float]


def peak(
    score: Callable[[float], float],
    known: Iterable[float],
    step: float,
    bounds: tuple[float, float],
    gain_left: float,
    sag: float = 0.0,
) -> Point:
    """The place within `bounds` at which `score` is within about `gain_left` of its highest, and the score there.

    The places that are `known` are tried first. Beyond them the search goes on by at least a `step`.
    A roof that may `sag` is taken to steepen by up to so much for each unit of size.
    """
    tried = {x: score(x) for x in known}
    for _ in range(_TRIES):
        points = sorted(tried.items())
        top = max(range(len(points)), key=lambda index: points[index][1])
        beside = (_promise(points, top, side, step, bound, sag) for side, bound in zip((-1, 1), bounds, strict=True))
        place, promised = max(beside, key=lambda each: (each[1], each[0]))
        if promised < points[top][1] + gain_left:
            break
        tried[place] = score(place)
    return max(tried.items(), key=lambda each: each[1])


def _promise(points: list[Point], top: int, side: int, step: float, bound: float, sag: float) -> Point:
    """The next x to try on one `side` of the best point so far, and the highest score possible on that side."""
    x, y = points[top]

    def seen(offset: int) -> Point | None:
        """The (x, score) of the tried point `offset` places from the best one, relative to it; None past the end.

        The offset and the distance count towards the `side` that is being searched.
        """
        index = top + side * offset
        return (side * (points[index][0] - x), points[index][1] - y) if 0 <= index < len(points) else None

    behind, near, far = seen(-1), seen(1), seen(2)
    rising = min(behind[1] / behind[0], _STEEPEST) if behind else _STEEPEST
    if near is None:
        stride = min(max(step, -_GROWTH * behind[0] if behind else 0.0), side * (bound - x))
        return x + side * stride, y + rising * stride if stride > 0 else -inf
    chord = -near[1] / near[0]
    falling = (near[1] - far[1]) / (far[0] - near[0]) if far else max(_STEEPEST, 2 * chord)
    if sag:
        falling = max(falling, chord) + sag * near[0]
    elif falling < chord:
        # The roof is hollow beyond, and tells nothing.
        falling = max(_STEEPEST, 2 * chord)
    ridge = (falling - chord) * near[0] / (falling + rising) if falling + rising else 0.0
    stride = min(max(ridge, _LEAST_SHARE * near[0]), (1 - _LEAST_SHARE) * near[0])
    return x + side * stride, y + rising * ridge
