"""The model of a preload: two sets of flanks that are pressed against each other, as two like springs."""

from dataclasses import dataclass

from scipy.optimize import brentq


@dataclass(frozen=True)
class Preload:
    """An axial preload: the `force` with which two opposed sets of flanks press against each other.

    Each set's load grows as its deflection to the power `exponent`.
    """

    force: float = 0.0
    exponent: float = 1.5

    @property
    def lift_off(self) -> float:
        """The external axial load at which the preload is lost, as one of the two sets of flanks lifts off.

        The other set has then closed twice as far.
        """
        return float(2**self.exponent * self.force)

    @property
    def idle_force(self) -> float:
        """An external axial force that is small enough to count as no load: a ten-thousandth of the preload."""
        return 1e-4 * self.force

    def loads(self, outer: float) -> tuple[float, float]:
        """The axial loads on the two opposed sets of flanks under an external force `outer`.

        The first is the set that a positive force loads.
        """
        if abs(outer) >= self.lift_off:
            return max(outer, 0.0), max(-outer, 0.0)
        moved = brentq(lambda x: (1 + x) ** self.exponent - (1 - x) ** self.exponent - outer / self.force, -1, 1)
        return self.force * (1 + moved) ** self.exponent, self.force * (1 - moved) ** self.exponent

    def outer_for(self, load: float) -> float:
        """The external axial force that brings one of the two preloaded sets of flanks to this `load`.

        It is as good as none if the preload alone does so.
        """
        if load >= self.lift_off:
            return load
        back = (2 - (max(load / self.force, 1.0)) ** (1 / self.exponent)) ** self.exponent
        return max(load - self.force * float(back), self.idle_force)
