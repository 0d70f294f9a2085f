"""How the turns of one roller share its load, with the roller in full equilibrium.

Screw and nut push opposite sides of a roller in opposite directions, and that couple tips it. Here the
roller is a beam and each mate a bar. Springs that can only push join them at every turn, on the working
flanks and on the back flanks, and hold the journals once their play has closed. roller_beam.py solves it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import NEGLIGIBLE, SMALLEST_FEATURE
from profilegen.memo import memoized


@dataclass(frozen=True)
class Spring:
    """One thread turn's contact as a nonlinear spring, whose axial force is `stiffness` · closure ^ `exponent`."""

    stiffness: float
    exponent: float

    def closure(self, force: Array) -> Array:
        closed: Array = (force / self.stiffness) ** (1 / self.exponent)
        return closed


@dataclass(frozen=True)
class TurnRow:
    """The row of thread contacts between a roller and one mate, as spring supports of the roller's beam model.

    They touch `lever` from the roller's axis. `slope` is a working flank's radial force over its axial force, and
    `back_slope` a back flank's. The back flanks stand `play` clear. `bar` is the mate's strain per newton on this
    roller. The turns lie at these `stations` of the beam, on the first mate's `side` (0) or on the opposite one (1). At
    any heights, `gaps` gives how much further the working and the back flanks stand clear, as two rows.
    """

    lever: float
    slope: float
    back_slope: float
    play: float
    bar: float
    stations: Sequence[int]
    side: int = 0
    gaps: Callable[[Array], Array] | None = None


@dataclass(frozen=True)
class Journals:
    """A roller's two journals, `overhang` beyond the first and the last turn, with radial `play` each way.

    Their seats `give` so many mm per newton.
    """

    overhang: tuple[float, float]
    play: float
    give: float = 0.0

    def overhangs(self, shift: float) -> tuple[float, float]:
        """The axial distance from a roller's end turns to its two journals, with the turns moved by `shift`.

        A journal within the turns counts as just beyond them.
        """
        return max(self.overhang[0] + shift, SMALLEST_FEATURE), max(self.overhang[1] - shift, SMALLEST_FEATURE)


@dataclass(frozen=True)
class Case:
    """One load case of a roller: at which ends the axial load enters and leaves, and how friction acts.

    The load `enters` the first mate at its first turn (0) or its last (-1). It `leaves` the second mate or, in a pair,
    the roller likewise. `slopes` are the rows' as friction turns them. The turns lie `shift` beyond their stations,
    since they move along the roller as it spins.
    """

    enters: int
    leaves: int
    slopes: tuple[float, ...]
    shift: float = 0.0

    @property
    def place(self) -> tuple[int, int, float]:
        """The ends at which the load enters and leaves, and the turns' axial shift: the load case less friction."""
        return self.enters, self.leaves, self.shift


@dataclass(frozen=True, eq=False)
class RollerBeam:
    """A roller as a beam, with a turn at each of the rising heights `stations`.

    The rigidities are E·A, E·I and k·G·A: for all of it, or for each stretch from the one before the first station
    to the one after the last.
    """

    stations: Array
    axial_rigidity: Array | float
    bending_rigidity: Array | float
    shear_rigidity: Array | float
    journals: Journals | None


@dataclass(frozen=True, eq=False)
class Sharing:
    """How one roller's load is shared among its turns. The first mate pushes the roller towards its last turn.

    `forces` and `back_forces` are axial, by row and station.
    `tilts` are in radians. `journal_forces` push the roller away from the first mate. `thrust` and `moments` are in the
    roller's core, at each turn. `deflection` is between where the load enters and leaves, and `compliance` its slope.
    """

    force: float
    case: Case
    forces: Array
    back_forces: Array
    journal_forces: Array
    tilts: Array
    thrust: Array
    moments: Array
    deflection: float
    compliance: float
    moves: Array

    def lightened(self, share: float, exponent: float) -> "Sharing":
        """This load sharing scaled to a `share` of its force, as if all turns were springs of this exponent."""
        forces = ("force", "forces", "back_forces", "journal_forces", "thrust", "moments")
        lighter = replace(self, **{name: share * getattr(self, name) for name in forces})
        give = share ** (1 / exponent)
        return replace(lighter, deflection=give * self.deflection, compliance=give / share * self.compliance)


class AllCases(NamedTuple):
    """The arrays of several `Sharing`s, each stacked with the load case as its first index."""

    forces: Array
    back_forces: Array
    journal_forces: Array
    thrust: Array
    moments: Array

    @staticmethod
    def of(sharings: Sequence[Sharing]) -> "AllCases":
        return AllCases(*(np.array([getattr(each, name) for each in sharings]) for name in AllCases._fields))


def proud_factor(closures: Array, exponent: float, proud: float, unyielded: float = 1.0) -> float:
    """The factor on the force in the most loaded of some parallel springs, if it is `proud` mm too long.

    `closures` are the springs' deflections, and force grows as deflection to the power `exponent`.

    The total force stays the same. If the springs yield, the most loaded keeps only the share `unyielded` of its
    closure, and no other keeps more.
    """
    if (proud <= 0 and unyielded == 1) or len(closures) == 1:
        return 1.0
    return _proud_factor(closures.astype(float).tobytes(), exponent, proud, unyielded)


@memoized(1024)
def _proud_factor(packed: bytes, exponent: float, proud: float, unyielded: float) -> float:
    closures = np.frombuffer(packed)
    relative = closures / closures.max()
    total, raised = float((relative**exponent).sum()), relative.copy()
    # Beyond the sum of all closures it carries everything alone.
    raised[np.argmax(relative)] += (by := min(proud / closures.max(), 2 * total / unyielded))

    def kept(back: float) -> Array:
        closed: Array = np.minimum(np.maximum(raised - back, 0), unyielded * (1 + by - back))
        return closed

    back = brentq(lambda back: (kept(back) ** exponent).sum() - total, -2 / unyielded, by + 1, xtol=NEGLIGIBLE)
    return float(kept(back).max() ** exponent)
