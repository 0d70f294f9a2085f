"""The search for a thread's axis among the points and normals sampled from a surface.

The normals of a helical or turned surface are all square to one screw motion. Small groups of neighbouring
samples each propose a motion, and those that much of the surface agrees with are kept.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from profilegen.checks.compare.frame import Band, Frame, within
from profilegen.checks.compare.surface import Mask, Samples
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUND_OFF

_VOTERS = 2500
_SEEDS = 120
_NEIGHBOURHOODS = (20, 50, 50, 150, 150, 500, _VOTERS)
_GROUP = 8
_MOTIONS_AT_ONCE = 40
_SLIP = 0.15
"""The sine of the angle by which a normal may miss the motion and still agree with it: facets and noise."""

_FEWEST_VOTES = 12
_MOST_AXES = 40
_COPLANAR = 0.002
_DAMPING = 1e-9
"""The damping that keeps the slide finite where the normals leave it free, as a cylinder's do."""


def off_planes(samples: Samples) -> Mask:
    """A mask of the samples that share their plane with few others, and so lie on no end face or flat."""
    points = samples.points - samples.points.mean(axis=0)
    planes = np.column_stack([samples.normals, (points * samples.normals).sum(axis=1) / np.abs(points).max()])
    some = planes[:1000]
    crowd = len(some) // 80 + 2
    distance = cKDTree(np.r_[some, -some]).query(planes, [crowd], distance_upper_bound=_COPLANAR)[0]
    return np.asarray(np.isinf(distance[:, 0]))


class AxisVote:
    """A search for a thread's axis, in which groups of samples propose screw motions and all samples vote on them."""

    def __init__(self, samples: Samples) -> None:
        samples = samples[:_VOTERS]
        self._centre = samples.points.mean(axis=0)
        self._size = float(np.linalg.norm(samples.points - self._centre, axis=1).mean())
        self._points, self._normals = (samples.points - self._centre) / self._size, samples.normals
        self._lines = np.column_stack([np.cross(self._points, self._normals), self._normals])
        random, count = np.random.default_rng(0), len(samples)
        nearest = np.argsort(cdist(self._points[:_SEEDS], self._points), axis=1)
        picks = [random.integers(min(reach, count), size=(len(nearest), _GROUP)) for reach in _NEIGHBOURHOODS]
        groups = self._lines[np.concatenate([np.take_along_axis(nearest, pick, 1) for pick in picks])]
        self._motions = np.r_[_motions(groups), _motions(self._lines[None])]
        self._votes, self._radii = np.empty((2, len(self._motions), count), np.float32)
        normals = self._normals.T.astype(np.float32)
        for first in range(0, len(self._motions), _MOTIONS_AT_ONCE):
            some = slice(first, first + _MOTIONS_AT_ONCE)
            slip, self._radii[some] = self._slips(self._motions[some], np.float32)
            # Flanks count for more than cylinders, which any slide along them also fits.
            sloped = np.abs(self._motions[some, :3].astype(np.float32) @ normals) > 0.2
            self._votes[some] = np.maximum(1 - (slip / _SLIP) ** 2, 0) * (0.3 + np.float32(0.7) * sloped)

    def axes(self, bands: Sequence[Band]) -> Iterator[Frame]:
        """The likely axes of the thread, the one that most surface samples vote for first.

        Only samples at radii within the bands vote, and none votes twice.
        """
        votes, free = self._votes * _in_any(self._radii, bands), np.ones(len(self._points), np.float32)
        for _ in range(_MOST_AXES):
            totals = votes @ free
            best = int(np.argmax(totals))
            if totals[best] < _FEWEST_VOTES:
                return
            motion = self._motions[best]
            for _ in range(10):
                (slip,), (radii,) = self._slips(motion[None])
                near = _in_any(radii, bands) & (slip < 2 * _SLIP)
                if near.sum() < _GROUP:
                    break
                weights = near / (1 + (slip / (2 * np.median(slip[near]) + ROUND_OFF)) ** 2)
                motion = _motions((self._lines * np.sqrt(weights)[:, None])[None])[0]
            free[(votes[best] > 0) | (near & (slip < _SLIP))] = 0
            yield Frame.along(self._centre + self._size * np.cross(motion[:3], motion[3:]), motion[:3])

    def _slips(self, motions: Array, kind: type[np.floating] = np.float64) -> tuple[Array, Array]:
        """Two arrays by trial screw motion and surface sample: the sample's misfit, and its distance to the axis.

        The misfit is the absolute cosine between the sample's normal and its velocity, which is 0 on a thread of that
        motion.
        """
        motions, points, lines = (np.asarray(each, kind) for each in (motions, self._points, self._lines))
        turn, slide = motions[:, :3], motions[:, 3:]
        foot = np.cross(turn, slide)
        squares = (
            (points**2).sum(axis=1) - (turn @ points.T) ** 2 - 2 * foot @ points.T + (foot**2).sum(axis=1)[:, None]
        )
        squares = np.maximum(squares, ROUND_OFF, out=squares)
        speed = np.sqrt(squares + (turn * slide).sum(axis=1)[:, None] ** 2)
        return np.abs(motions @ lines.T) / speed, np.sqrt(squares) * self._size


def _in_any(radii: np.ndarray, bands: Sequence[Band]) -> Mask:
    return np.asarray(np.any([within(radii, band) for band in bands], axis=0))


def _motions(groups: Array) -> Array:
    """The screw motion that best fits each group of surface samples.

    It turns at unit speed, so a slide along a prism cannot win.
    """
    products = groups.transpose(0, 2, 1) @ groups
    slide = -np.linalg.solve(products[:, 3:, 3:] + _DAMPING * np.eye(3), products[:, 3:, :3])
    turn = np.linalg.eigh(products[:, :3, :3] + products[:, :3, 3:] @ slide)[1][:, :, :1]
    return np.concatenate([turn, slide @ turn], axis=1)[:, :, 0]
