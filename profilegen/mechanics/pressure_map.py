"""The pressure between two real flanks: their true gap, as far as their crests, on a half-space.

It is slow, and serves as the check of the strips.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from profilegen.geometry.numerics import Array
from profilegen.mechanics.half_space import NotConvergedError, contact_pressure
from profilegen.mechanics.hertz import Rectangle
from profilegen.mechanics.strips import evened
from profilegen.mechanics.turn_contact import TurnContact

CELLS = 64


@dataclass(frozen=True)
class PressureMap:
    """The contact pressure on a grid in the tangent plane.

    The grid runs `along` the contact line, the track or the major axis, and `across` it. `solved` is the pressure in
    each cell. `edge_length` is what the pressure at an edge is evened out over, if any.
    """

    along: Array
    across: Array
    solved: Array
    on_flanks: np.ndarray
    approach: float
    edge_length: float = 0.0

    @cached_property
    def pressure(self) -> Array:
        """The contact pressure in each cell of the grid, with the false spikes along a flank's edge smoothed away.

        They arise where the edge runs at a slant through the cells, which turn it into steps.
        """
        smoothed = np.median(sliding_window_view(np.pad(self.solved, ((0, 0), (4, 4))), 9, axis=1), axis=2)
        return np.where(_beside_edge(self.on_flanks), np.minimum(self.solved, smoothed), self.solved)

    @property
    def peak(self) -> float:
        return float(self.pressure.max())

    @property
    def edge_peak(self) -> float:
        """The highest pressure in the cells beside a crest's edge; 0 if the patch reaches none."""
        return float(self.pressure[_beside_edge(self.on_flanks)].max(initial=0.0))

    @cached_property
    def rated_peak(self) -> float:
        """The peak contact pressure used for rating, with the spikes at the crests' edges averaged over a short length.

        They are evened out along the contact, as in the strip model.
        """
        if not self.edge_length:
            return self.peak
        step = self.along[1] - self.along[0]
        bounds = np.r_[self.along - step / 2, self.along[-1] + step / 2]
        peaks, at_edges = [], np.zeros((len(self.across), 2))
        for column in np.flatnonzero(self.on_flanks.any(axis=0)):
            line, on = self.solved[:, column], self.on_flanks[:, column]
            first, last = np.flatnonzero(on)[[0, -1]]
            ends = -np.inf if on[0] else bounds[first], np.inf if on[-1] else bounds[last + 1]
            at_edges[column] = evened(line, bounds, ends, self.edge_length)[[first, last]]
            inside = (bounds[:-1] >= ends[0] + self.edge_length) & (bounds[1:] <= ends[1] - self.edge_length)
            peaks.append(float(line[inside].max(initial=0.0)))
        # Along a slanting edge the cells form steps, over each of which the mean swings by a tenth.
        return max(*peaks, *map(_smoothed_peak, at_edges.T))

    @property
    def area(self) -> float:
        return float((self.pressure > 0).sum() * (self.along[1] - self.along[0]) * (self.across[1] - self.across[0]))


def pressure_map(
    touch: TurnContact,
    force: float,
    added_gap: Callable[[Array], Array],
    edge_length: float,
    cells: int = CELLS,
    course: Array | None = None,
) -> PressureMap:
    """The contact pressure between two thread flanks under an axial force, on a grid over the contact area.

    The grid runs along the direction `course` (x, y) if one is given.

    `added_gap` gives what the flanks' errors add to the axial gap, by the height up the roller's profile.
    """
    axes = touch.curvatures.axes[touch.middle, :, :2]
    if course is not None:
        first, second = np.linalg.solve(axes.T, course)
        axes = np.array([[first, second], [-second, first]]) @ axes / np.hypot(first, second)
    # Find the patch on a coarse grid, then fill the fine grid with it.
    patch, depth = touch.patch(force), touch.pair.contact.mate.depth / touch.axial_share
    if isinstance(patch, Rectangle):
        reach = np.array([0.7 * touch.length, 1.5 * patch.half_width[touch.middle]])
    else:
        reach = 1.4 * np.array([min(patch.semi_major, 2 * depth), patch.semi_minor])
    window, count, approach = np.column_stack([-reach, reach]), 24, 0.0
    for _ in range(30):
        found = _on_grid(touch, axes, force, added_gap, window, count, approach)
        approach = found.approach
        used = np.array([np.flatnonzero(found.solved.any(axis=other))[[0, -1]] for other in (1, 0)])
        size, cut_off = np.diff(window, axis=1), used == (0, count - 1)
        if cut_off.any():
            window = window + cut_off * size * (-0.3, 0.3)
        elif count == cells:
            return replace(found, edge_length=edge_length)
        else:
            window = window[:, :1] + (used + (-0.7, 1.7)) * size / count
            count = cells if np.diff(used).min() > count / 3 else count
    raise NotConvergedError("the contact patch did not settle within its grid")


def _on_grid(
    touch: TurnContact,
    axes: Array,
    force: float,
    added_gap: Callable[[Array], Array],
    window: Array,
    count: int,
    near: float,
) -> PressureMap:
    """The contact pressure between two flanks under `force`, solved on a grid of `count` by `count` cells.

    `near` is a first guess at the distance by which the load presses the flanks together.
    """
    spacing = np.diff(window, axis=1) / count
    along, across = window[:, :1] + (np.arange(count) + 0.5) * spacing
    lean = touch.curvatures.normal[touch.middle, 2]
    places = (touch.places[touch.middle] + along[:, None, None] * axes[0] + across[:, None] * axes[1]).reshape(-1, 2)
    on_flanks = (touch.pair.room(places) >= 0).reshape(count, count)
    tilted = lean * (touch.pair.axial_gap(places) + added_gap(touch.pair.height(places))).reshape(count, count)
    tilted -= tilted[on_flanks].min() if on_flanks.any() else 0.0
    # The parts close along the axis, so where the flank is steeper than in the middle, it closes by less.
    share = touch.pair.axial_shares(places).reshape(count, count) / lean
    pressure, approach = contact_pressure(
        np.where(on_flanks, near + share * (tilted - near), np.inf),
        (spacing[0, 0], spacing[1, 0]),
        touch.compliance,
        force / touch.axial_share,
    )
    return PressureMap(along, across, pressure, on_flanks, approach)


def _smoothed_peak(values: Array) -> float:
    """The maximum of some values after smoothing by local parabolas, which keeps a true peak's height.

    Each parabola spans a quarter of the values.
    """
    offsets = np.arange(-(len(values) // 8), len(values) // 8 + 1)
    return float(np.convolve(values, np.linalg.pinv(np.vander(offsets, 3))[-1], "same").max())


def _beside_edge(on_flanks: np.ndarray) -> np.ndarray:
    inside = np.pad(on_flanks, 1, mode="edge")
    beside: np.ndarray = on_flanks & ~(inside[2:, 1:-1] & inside[:-2, 1:-1] & inside[1:-1, 2:] & inside[1:-1, :-2])
    return beside
