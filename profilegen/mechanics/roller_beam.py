"""The solver of a roller as a beam on the springs of its turns and journals, by least energy in the axes' plane."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg.lapack import dpbsv

from profilegen.geometry.numerics import Array
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.sharing import Case, RollerBeam, Sharing, Spring, TurnRow
from profilegen.memo import ByContent, memoized

ITERATIONS = 200

_BALANCED = 1e-5
"""The forces left over on all nodes together, as a share of the roller's load."""

_SLACK = 1e-7
"""Of a turn's stiffness. It steadies the steps of a roller that floats in its play, and carries no load."""

_LEVEL = 0.05
"""The share of its first slope at which the energy along a step counts as level."""

_SEARCH_STEPS = 60

_MOST_TURNS_KEPT = 100
"""The turns of a roller beyond which its solutions are too large to be memoized."""

_AXIAL, _RADIAL, _TILT = 0, 1, 2
"""A node's first unknowns are the roller's. Each mate's axial move follows."""


class RollerOnSprings(ByContent):
    """The solver of a roller as a beam on the springs of its turns, for several load cases at once.

    It has a mate on one side (a pair) or on both. Moves and forces are arrays of (case, node, unknown).
    """

    def __init__(self, beam: RollerBeam, rows: list[TurnRow], cases: list[Case]) -> None:
        self.beam, self.rows, self.cases = beam, rows, cases
        self._turns = [sorted(i for row in rows if row.side == side for i in row.stations) for side in (0, 1)]
        self._is_pair, nodes = not self._turns[1], len(beam.stations)
        self._size = size = 4 if self._is_pair else 5
        each, (enters, leaves) = np.arange(len(cases)), np.array([(case.enters, case.leaves) for case in cases]).T
        self._slopes = np.array([case.slopes for case in cases])
        self._outlets = each, np.take(self._turns[not self._is_pair], leaves), _AXIAL if self._is_pair else 4
        self._loads = np.zeros((len(cases), nodes, size))
        self._loads[each, np.take(self._turns[0], enters), 3], self._loads[self._outlets] = 1.0, -1.0
        self._elements = _elements(beam, {row.side: row.bar for row in rows})
        # The springs are the same wherever the load enters and leaves.
        alike = [Case(0, 0, case.slopes, case.shift) for case in cases]
        springs = {case: _springs(beam, rows, case, size) for case in set(alike)}
        self._closings, self._plays, self._journals = (
            np.array(each) for each in zip(*(springs[case] for case in alike), strict=True)
        )
        # What a spring of unit stiffness adds to its node's bands.
        unit_springs = (self._closings[..., None] * self._closings[..., None, :]).reshape(-1, size, size)
        self._spring_bands = _lower_bands(unit_springs, size).reshape(*self._closings.shape[:2], -1)
        self._bands = np.zeros((nodes, size, 2 * size))
        self._bands[:-1] += _lower_bands(self._elements, size)
        self._bands[1:] += _lower_bands(self._elements[:, size:, size:], size)
        self._arms = np.where(np.arange(size) == _TILT, rows[0].lever, 1.0)
        # In a pair the roller is pushed through its journals' play before it carries anything.
        self._taken_up = beam.journals.play if self._is_pair and beam.journals else 0.0

    def content(self) -> object:
        return self.beam, [replace(row, gaps=None) for row in self.rows], self.cases, self._plays

    def share(
        self,
        force: float,
        springs: list[Spring],
        like: list[Sharing] | None = None,
        preload: float = 0.0,
        opened: Array | float = 0.0,
    ) -> list[Sharing]:
        """The distribution of an axial force over this roller's turns, for each load case.

        `like` are those of a similar force. `preload` is roughly what the flanks carry with no force at all.
        Each row has `opened` by so much more play.
        """
        solve = self._kept if len(self.beam.stations) <= _MOST_TURNS_KEPT else self._shared
        return solve(force, tuple(springs), tuple(like or ()), preload, tuple(np.ravel(opened).tolist()))

    def _shared(
        self,
        force: float,
        springs: tuple[Spring, ...],
        like: tuple[Sharing, ...],
        preload: float,
        opened: tuple[float, ...],
    ) -> list[Sharing]:
        carried, plays = force + preload, self._plays.copy()
        plays[..., len(self.rows) : 2 * len(self.rows)] += opened
        stiffness, exponents = self._journals.copy(), np.ones(self._plays.shape[-1])
        for index, (row, spring) in enumerate(zip(self.rows * 2, springs * 2, strict=True)):
            stiffness[:, row.stations, index] = spring.stiffness
            exponents[index] = spring.exponent
        by_side = {row.side: spring for row, spring in zip(self.rows, springs, strict=True)}
        closures = [float(each.closure(np.array(carried / len(self._turns[side])))) for side, each in by_side.items()]
        mean = carried / len(self._turns[0])
        if like:
            moves = np.array([each.moves for each in like]) * (carried / (like[0].force + preload)) ** (
                1 / exponents[0]
            )
        else:
            moves = self._evenly(closures)
        for _ in range(ITERATIONS):
            closed = moves @ self._closings.swapaxes(1, 2) - plays
            secants = _secants(stiffness, exponents, closed)
            elastic = self._elastic(moves) - force * self._loads
            left_over = elastic + (secants * closed) @ self._closings
            step, per_newton = self._solved(secants * exponents, mean / closures[0], left_over)
            unbalanced = np.abs(left_over / self._arms).sum(axis=(1, 2)) > _BALANCED * carried
            if not unbalanced.any():
                return self._sharings(force, secants * closed, moves, per_newton)
            start, rate = ((each * step).sum(axis=(1, 2)) for each in (elastic, self._elastic(step)))
            line = _Line(stiffness, exponents, closed, step @ self._closings.swapaxes(1, 2), start, rate)
            moves = moves + line.best_shares(unbalanced, (left_over * step).sum(axis=(1, 2)))[:, None, None] * step
        raise NotConvergedError(f"the load sharing did not settle in {ITERATIONS} iterations")

    _kept = memoized(256)(_shared)

    def _evenly(self, closures: list[float]) -> Array:
        moves = np.zeros_like(self._loads)
        moves[..., _AXIAL], moves[..., _RADIAL] = sum(closures[1:]), self._taken_up * 1.001
        moves[..., 3] = sum(closures) + self._slopes[:, :1] * moves[..., _RADIAL]
        return moves

    def _end_forces(self, moves: Array) -> tuple[Array, Array]:
        """The internal forces at each node of the roller's beam, from the element after it and from the one before."""
        both = (np.concatenate([moves[:, :-1], moves[:, 1:]], axis=2).swapaxes(0, 1) @ self._elements).swapaxes(0, 1)
        after, before = np.zeros((2, *moves.shape))
        after[:, :-1], before[:, 1:] = both[..., : self._size], both[..., self._size :]
        return after, before

    def _elastic(self, moves: Array) -> Array:
        after, before = self._end_forces(moves)
        return after + before

    def _solved(self, tangents: Array, typical: float, left_over: Array) -> Array:
        """Newton's step for the nodes' displacements, and their displacements per newton of further load."""
        bands = self._bands + (tangents @ self._spring_bands).reshape(-1, *self._bands.shape)
        bands[..., 0] += _SLACK * typical * self._arms**2
        # The loads balance, so a spring that grounds the outlet carries nothing.
        bands[(*self._outlets, 0)] += typical
        loads = np.array([-left_over.ravel(), self._loads.ravel()]).T
        solution: Array
        _, solution, failed = dpbsv(bands.reshape(-1, 2 * self._size).T, loads, lower=True)
        if failed:
            raise NotConvergedError("nothing holds the roller in its place")
        return solution.T.reshape(2, *left_over.shape)

    def _sharings(self, force: float, pushes: Array, moves: Array, per_newton: Array) -> list[Sharing]:
        count = len(self.rows)
        on_journals = pushes[..., 2 * count :].sum(axis=1).reshape(-1, 2, 2) @ (-1, 1)
        core = np.abs(self._end_forces(moves)).max(axis=0)
        if self._is_pair:
            core[self._outlets] = force
        if self.beam.journals:
            moments = np.abs(on_journals) * [self.beam.journals.overhangs(case.shift) for case in self.cases]
            core[:, [0, -1], _TILT] = np.maximum(core[:, [0, -1], _TILT], moments)
        deflections, compliances = (np.einsum("cnu,cnu->c", each, self._loads) for each in (moves, per_newton))
        deflections -= self._slopes[:, 0] * self._taken_up
        return [
            Sharing(
                force=force,
                case=self.cases[case],
                forces=pushes[case, :, :count].T,
                back_forces=pushes[case, :, count : 2 * count].T,
                journal_forces=on_journals[case],
                tilts=moves[case, :, _TILT],
                thrust=core[case, :, _AXIAL],
                moments=core[case, :, _TILT],
                deflection=float(deflections[case]),
                compliance=float(compliances[case]),
                moves=moves[case],
            )
            for case in range(len(self.cases))
        ]


def overlap_beyond(beam: RollerBeam, row: TurnRow, index: int, sharings: list[Sharing], heights: Array) -> Array:
    """The axial interference that a roller's loaded flanks would have at `heights` past the ends of contact.

    Any gaps between the flanks are ignored. `index` is that of the row of contacts with the screw or nut.
    The result has a row for each of the `sharings`.

    The roller runs on straight from the nearer end turn.
    """
    nodes = np.where(heights < beam.stations.mean(), row.stations[0], row.stations[-1])
    moves, away = np.array([each.moves for each in sharings])[:, nodes].transpose(2, 0, 1), (1, -1)[row.side]
    shifts, slopes = np.array([(each.case.shift, each.case.slopes[index]) for each in sharings]).T[..., None]
    radial = moves[_RADIAL] + moves[_TILT] * (heights - beam.stations[nodes] - shifts)
    axial = moves[3 + row.side] - moves[_AXIAL]
    overlap: Array = away * (axial - slopes * radial) - row.lever * moves[_TILT]
    return overlap


@dataclass(frozen=True)
class _Line:
    """The potential energy of a loaded roller along the Newton step of each load case, for a line search.

    The slope of its elastic part is `start`, and rises at `rate`.
    """

    stiffness: Array
    exponents: Array
    closed: Array
    closing: Array
    start: Array
    rate: Array

    def slopes(self, shares: Array) -> tuple[Array, Array]:
        """The first and second derivatives of the roller's potential energy along each load case's Newton step.

        `shares` are the fractions of the steps at which they are taken.
        """
        closed = self.closed + shares[:, None, None] * self.closing
        pushing = self.closing * _secants(self.stiffness, self.exponents, closed)
        slope = self.start + shares * self.rate + np.einsum("cns,cns->c", pushing, closed)
        return slope, self.rate + np.einsum("cns,cns->cs", pushing, self.closing) @ self.exponents

    def best_shares(self, moving: np.ndarray, downhill: Array) -> Array:
        """For each load case, the fraction of the Newton step to take to nearly minimize the roller's energy.

        The energy is convex, so its least is where its slope is nil. That slope is `downhill` at the step's start.
        """
        shares, low, high = moving.astype(float), np.zeros(len(moving)), np.ones(len(moving))
        slope, rise = self.slopes(shares)
        searching = moving & (downhill < 0) & (slope > -0.2 * downhill)
        for _ in range(_SEARCH_STEPS):
            if not searching.any():
                break
            low, high = np.where(slope < 0, shares, low), np.where(slope < 0, high, shares)
            following = shares - np.divide(slope, rise, out=np.ones(len(rise)), where=rise > 0)
            following = np.where((low < following) & (following < high), following, (low + high) / 2)
            shares = np.where(searching, following, shares)
            slope, rise = self.slopes(shares)
            searching &= np.abs(slope) > -_LEVEL * downhill
        return shares


def _secants(stiffness: Array, exponents: Array, closed: Array) -> Array:
    """The secant stiffness of each spring: its force divided by its compression `closed`, or 0 if it is open."""
    secants: Array = stiffness * (closed > 0) * np.abs(closed) ** (exponents - 1)
    return secants


def _lower_bands(matrices: Array, size: int) -> Array:
    """The first `size` columns of each matrix from the diagonal down, as LAPACK stores them."""
    bands = np.zeros((len(matrices), size, 2 * size))
    for column in range(size):
        bands[:, column, : matrices.shape[1] - column] = matrices[:, column:, column]
    return bands


def _rigidities(beam: RollerBeam) -> Array:
    """The axial, bending and shear rigidity of each length of a roller: between its turns, and beyond both ends."""
    rigidities = np.empty((3, len(beam.stations) + 1))
    rigidities[0], rigidities[1], rigidities[2] = beam.axial_rigidity, beam.bending_rigidity, beam.shear_rigidity
    return rigidities


def _elements(beam: RollerBeam, bars: dict[int, float]) -> Array:
    """The stiffness matrices of the elements between turns: a Timoshenko beam for the roller, a bar for each mate."""
    size, length = 3 + len(bars), np.diff(beam.stations)
    axial, bending, shear = _rigidities(beam)[:, 1:-1]
    elements = np.zeros((len(length), 2 * size, 2 * size))

    def add(stiffness: Array, strain: dict[int, Array | float]) -> None:
        rows = np.zeros((len(length), 2 * size))
        for unknown, factor in strain.items():
            rows[:, unknown] = factor
        elements[:] += stiffness[:, None, None] * rows[:, :, None] * rows[:, None, :]

    add(axial / length, {_AXIAL: -1, size + _AXIAL: 1})
    add(bending / length, {_TILT: -1, size + _TILT: 1})
    sway = length / shear + length**3 / (12 * bending)
    add(1 / sway, {_RADIAL: -1, size + _RADIAL: 1, _TILT: -length / 2, size + _TILT: -length / 2})
    for side, bar in bars.items():
        add(1 / (bar * length), {3 + side: -1, size + 3 + side: 1})
    return elements


def _springs(beam: RollerBeam, rows: list[TurnRow], case: Case, size: int) -> tuple[Array, Array, Array]:
    """Three arrays for a roller's contact springs: compression per node displacement, play, and stiffness.

    Play and stiffness are by node, and only the springs at the journals have their stiffness set here. The working
    flanks come first, then the back flanks, then each journal outward and inward.
    """
    count = len(rows)
    closings = np.zeros((2 * count + 4, size))
    plays, stiffness = np.zeros((2, len(beam.stations), len(closings)))
    for index, row in enumerate(rows):
        away, moved = (1, -1)[row.side], [_AXIAL, _RADIAL, _TILT, 3 + row.side]
        for spring, push, slope in ((index, away, case.slopes[index]), (count + index, -away, row.back_slope)):
            closings[spring, moved] = -push, -away * slope, -push * away * row.lever, push
        if row.gaps:
            plays[:, [index, count + index]] = row.gaps(beam.stations + case.shift).T
        plays[:, count + index] += row.play
    if journals := beam.journals:
        for end, overhang, outward in zip((0, -1), journals.overhangs(case.shift), (-1, 1), strict=True):
            pair = 2 * count - 2 * end + np.arange(2)
            closings[pair, _RADIAL], closings[pair, _TILT] = (1, -1), (outward * overhang, -outward * overhang)
            plays[:, pair] = journals.play
            _, bending, shear = _rigidities(beam)[:, end]
            stiffness[end, pair] = 1 / (overhang**3 / (3 * bending) + overhang / shear + journals.give)
    return closings, plays, stiffness
