"""The loaded contact of a roller with one mate: the force that one turn carries, and its deflection."""

from bisect import bisect
from copy import copy
from functools import cached_property, partial
from math import exp, inf, log

import numpy as np
from scipy.optimize import minimize_scalar

from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Side
from profilegen.geometry.track import Track
from profilegen.mechanics.pressure_map import CELLS, PressureMap, pressure_map
from profilegen.mechanics.sharing import Spring
from profilegen.mechanics.strips import ContactPatch, StripModel, strip_model
from profilegen.mechanics.turn_contact import TurnContact

_FORCE_SHARES = 6.0 ** np.arange(-3, 1)
"""The shares of the aligned limit at which the contact's give is solved. Between them it is a power of the force."""

_LIGHTEST = 1e-5
"""The least share of the aligned limit that is solved. A smaller patch is too fine for the flanks, and is scaled."""

_SLIVER = 3
"""The length, in evened edge lengths, under which a patch at a crest is a sliver."""


_BEDDING_PASSES = 3
"""The passes that find how far a flank beds in. Each leaves about a tenth of the error of the one before."""

Misfit = tuple[int, float]
"""One way for two flanks to be off: the direction of their tilt, and their signed error of form."""


class LoadedFlank:
    """The contact of one turn of a roller with one mate, which can be solved for any load.

    Forces are axial, on one turn. A `tilt` is in radians, and counts whichever way is worse, as the tolerance of `form`
    does. A ductile flank beds in by `dent` at its deepest, and gives way to the share `yielding` of a small error.
    `touches` are for the papers' figures. A crowned flank has two: its point, and the line that it flattens to.
    """

    def __init__(
        self,
        track: Track,
        touches: tuple[TurnContact, ...],
        allowable_pressure: float,
        form: float = 0.0,
        dent: float = 0.0,
        yielding: float = 0.0,
    ) -> None:
        self.touches, self.allowable_pressure, self.form, self.dent = touches, allowable_pressure, form, dent
        self.track, self.yielding, self._compliance = track, yielding, touches[0].compliance
        self._limits: dict[float, list[ContactPatch]] = {}
        self._worst_tilts = {(direction, sign * form): inf for sign in (1, -1) for direction in (1, -1)}
        self._at_shares: dict[int, ContactPatch] = {}

    @property
    def axial_dent(self) -> float:
        return self.dent / self.touches[0].axial_share

    @cached_property
    def unyielded(self) -> float:
        """The elastic fraction of two flanks' deformation at their allowable load; the rest is plastic bedding-in."""
        share, patch = 1.0, None
        for _ in range(_BEDDING_PASSES if self.dent else 0):
            strips = strip_model(self.track, self._compliance, 0.0, share)
            patch = strips.at_pressure(self.allowable_pressure, 0.0, patch)
            share = patch.approach / (patch.approach + self.axial_dent)
        return share

    @cached_property
    def strips(self) -> dict[float, StripModel]:
        """The solvers of the flank's contact pressure, keyed by error of form: none, plus and minus."""
        forms = (0.0, self.form, -self.form)
        return {each: strip_model(self.track, self._compliance, each, self.unyielded) for each in forms}

    def copy(self) -> "LoadedFlank":
        """A copy of this contact that starts with its cached solutions, but caches new ones separately."""
        other = copy(self)
        other._limits, other._worst_tilts = dict(self._limits), dict(self._worst_tilts)
        other._at_shares = dict(self._at_shares)
        return other

    @property
    def side(self) -> Side:
        """The side, upper or lower, of the roller's flank that carries the load."""
        return self.touches[0].pair.contact.working.side

    @cached_property
    def aligned(self) -> ContactPatch:
        """The contact patch at the allowable pressure, with no tilt between the flanks."""
        return self.strips[0.0].at_pressure(self.allowable_pressure, 0.0)

    @property
    def slope(self) -> float:
        """The ratio of the contact's radial force, along the line of centres, to its axial force."""
        track, patch = self.track, self.aligned
        return abs(float(patch.normal_forces @ track.at(patch.middles, track.normal)[:, 0] / patch.force))

    def limit(self, tilt: float) -> ContactPatch:
        """The contact patch at the allowable pressure, in the worst case of tilt and error of form.

        The worst case is the one in which the patch carries the least force.
        """
        return min(self.limits(tilt), key=lambda patch: patch.force)

    def limits(self, tilt: float) -> list[ContactPatch]:
        """The contact patches at the allowable pressure, for each direction of tilt and each error of form."""
        if tilt not in self._limits:
            nearest = min(self._limits, key=lambda known: abs(known - tilt), default=None)
            like = [self.aligned] * len(self._worst_tilts) if nearest is None else self._limits[nearest]
            self._limits[tilt] = [
                self._tilted_limit(misfit, tilt, start) for misfit, start in zip(self._worst_tilts, like, strict=True)
            ]
        return self._limits[tilt]

    def patch(self, force: float, tilt: float) -> ContactPatch:
        """The contact patch under a force, with the tilt and error of form that give the highest pressure."""
        return max(self.patches(force, tilt), key=lambda patch: patch.peak)

    def patches(self, force: float, tilt: float) -> list[ContactPatch]:
        """The contact patches under an axial force, for each direction of tilt and each error of form."""
        misfits = {(direction * min(tilt, worst), form) for (direction, form), worst in self._worst_tilts.items()}
        return [self._under(force, *each) for each in sorted(misfits)]

    def exact_patch(self, force: float) -> ContactPatch:
        """The contact patch under a force, with no tilt and no error of form."""
        return self._under(force, 0.0, 0.0)

    def _under(self, force: float, tilt: float, form: float) -> ContactPatch:
        return self.strips[form].under(max(force, _LIGHTEST * self.aligned.force), tilt, self.aligned).scaled(force)

    def approach(self, force: float) -> float:
        upper = min(max(bisect(_FORCE_SHARES, force / self.aligned.force), 1), len(_FORCE_SHARES) - 1)
        low, high = self._at_share(upper - 1), self._at_share(upper)
        power = log(high.approach / low.approach) / log(high.force / low.force)
        return float(high.approach * (force / high.force) ** power)

    def spring(self, mean: float, teeth: float) -> Spring:
        """The power-law spring that models one turn's contact in series with its teeth (`teeth` mm per newton).

        It is fitted at the mean force and at twice that.
        """
        light, heavy = (self.approach(force) + teeth * force for force in (mean, 2 * mean))
        exponent = max(log(2) / log(heavy / light), 1.0)
        return Spring(mean / light**exponent, exponent)

    def spread(self, patch: ContactPatch) -> tuple[Array, Array, Array]:
        """A contact patch as point loads: their positions (x, y), their surface normals and their normal forces."""
        track, across = self.track, np.cos(np.pi * np.arange(1, 9) / 9)
        columns = track.at(patch.middles, np.hstack([track.places, track.across, track.normal]))
        centres, steps, normals = np.hsplit(columns, (2, 4))
        places = centres[:, None] + (patch.half_width[:, None] * steps)[:, None] * across[:, None]
        forces = np.outer(patch.normal_forces, (1 - across**2) / (1 - across**2).sum())
        return places.reshape(-1, 2), normals.repeat(len(across), axis=0), forces.ravel()

    def centre(self, patch: ContactPatch) -> Array:
        """The point (x, y) at which a contact patch's resultant force acts, as an array of shape (1, 2)."""
        return self.track.at(np.array([patch.centre]), self.track.places)

    def map_of(self, patch: ContactPatch, cells: int = CELLS) -> PressureMap:
        """The pressure map that the half-space solver gives for a patch's load and tilt."""
        touch, track, course = self.touches[0], self.track, None
        if not touch.is_line and patch.normal_forces[[0, -1]].any():
            # An edge is evened out along the track, and a round patch's own axes may lie any way to that.
            course = np.diff(track.at(patch.bounds[[0, -1]], track.places), axis=0)[0]
        added_gap = partial(self.strips[patch.form].added_gap, tilt=patch.tilt)
        return pressure_map(touch, patch.force, added_gap, patch.edge_length, cells, course)

    def touch_at(self, force: float) -> TurnContact:
        """The Hertz model of this contact, point or line, that gives the highest peak pressure under `force`.

        A crowned flank has both: its point of contact, and the line that this flattens to.
        """
        return max(self.touches, key=lambda touch: touch.patch(force).peak_pressure)

    def static(self) -> float:
        """The static load rating of one turn: the axial force that flattens its contact as far as is allowed."""
        return min(touch.static() for touch in self.touches)

    def _tilted_limit(self, misfit: Misfit, tilt: float, like: ContactPatch) -> ContactPatch:
        """The contact patch at the allowable pressure, at whichever flank tilt up to `tilt` carries least.

        `misfit` gives the direction of the tilt and the error of form.

        A lesser tilt can be worse: a steep one leaves a sliver along the crest, whose mean pressure falls again as it
        gets wider.
        """
        direction, form = misfit

        def at(tilt: float) -> ContactPatch:
            return self.strips[form].at_pressure(self.allowable_pressure, direction * tilt, like)

        patch = at(min(tilt, self._worst_tilts[misfit]))
        at_crest = patch.normal_forces[0 if direction > 0 else -1] > 0
        is_sliver = np.ptp(patch.bounds) < _SLIVER * patch.edge_length
        if tilt and at_crest and is_sliver and self._worst_tilts[misfit] == inf:
            found = minimize_scalar(lambda x: at(tilt * exp(x)).force, bounds=(-5, 0), options={"xatol": 0.1})
            if found.fun < patch.force:
                self._worst_tilts[misfit] = tilt * exp(found.x)
                return at(self._worst_tilts[misfit])
        return patch

    def _at_share(self, index: int) -> ContactPatch:
        if _FORCE_SHARES[index] == 1:
            return self.aligned
        if index not in self._at_shares:
            self._at_shares[index] = self.exact_patch(_FORCE_SHARES[index] * self.aligned.force)
        return self._at_shares[index]
