"""The speeds at which free rollers and carriers are in balance, with Coulomb friction against the real sliding.

A machine's speeds are a vector: the driver's first, and then those that nothing imposes. The flanks stay in touch at
any of them, so by virtual work a speed is in balance when the load and the friction together do no work along it.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, pi, sin

import numpy as np
from scipy.optimize import brentq

from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import NOT_ZERO
from profilegen.memo import ByContent, memoized

_WEDGED = 0.05
"""The least share of a flank's axial force that friction is taken to leave. With less, the flanks are wedged."""

_ANGLE_FOUND = 1e-7
_EACH_AXIS = np.ones(3)

MOST_FRICTION = 2.0
FRICTION_FOUND = 1e-5


@dataclass(frozen=True)
class SlidingPatch:
    """A contact patch as a set of sliding points, from which its friction forces and losses are worked out.

    The `normals` point from the roller to its mate and along +z. `forces` are normal, per newton of axial force with no
    friction. `slips` (point, 3, speed) is how far the roller slides on the mate at each speed. `load` is the axial
    force on all such patches over the machine's thrust.
    """

    normals: Array
    forces: Array
    slips: Array
    friction: float
    load: float

    def reaction(self, speeds: Array) -> tuple[float, Array]:
        """The factor by which friction raises the normal forces, and each point's friction on the mate, as (n, 3)."""
        pressing, forces = self._rubbing(speeds)
        return pressing, pressing * self.friction * forces.T

    def radial_share(self, speeds: Array) -> float:
        """The contact's radial force with friction at these `speeds`, divided by that with no friction.

        The force is taken along the line of centres.
        """
        pressing, friction = self.reaction(speeds)
        plain = float(self.forces @ self.normals[:, 0])
        return max(pressing + float(friction[:, 0].sum()) / plain, 0.0) if abs(plain) > NOT_ZERO else 1.0

    def sideways(self, speeds: Array) -> float:
        """The contact's sideways force, square to the axis and to the line of centres, per newton of thrust."""
        pressing, friction = self.reaction(speeds)
        return self.load * (pressing * float(self.forces @ self.normals[:, 1]) + float(friction[:, 1].sum()))

    def work(self, speeds: Array) -> Array:
        """The work lost to friction in N·mm per newton of thrust, for one turn of each degree of freedom.

        `speeds` are the rates of the machine's degrees of freedom, which set the direction in which each point slides.
        """
        pressing, forces = self._rubbing(speeds)
        work: Array = (self.load * pressing * self.friction) * self._slips_by_speed.dot(forces.ravel())
        return work

    def _rubbing(self, speeds: Array) -> tuple[float, Array]:
        """The factor by which friction scales the normal forces, and a vector along the sliding at each point.

        Each vector is as long as that point's normal force in `forces`. The array of vectors has the shape (3, n).
        """
        sliding = speeds.dot(self._slips_by_speed).reshape(3, -1)
        shares = self.forces / (np.sqrt(_EACH_AXIS.dot(sliding * sliding)) + NOT_ZERO)
        return 1 / max(1 + self.friction * float(sliding[2].dot(shares)), _WEDGED), sliding * shares

    @cached_property
    def _slips_by_speed(self) -> Array:
        """The contact points' sliding vectors, flattened to one row for each independent motion of the machine.

        NumPy multiplies this plain matrix several times faster than `slips`.
        """
        return self.slips.T.reshape(self.slips.shape[-1], -1)


@dataclass(frozen=True, eq=False)
class FrictionDrive(ByContent):
    """The balance of work and friction in a machine under a thrust of 1 N.

    At each speed the load rises by `lift`, and a roller turns `spin` times. `drag` is the torque of a roller's seats.
    It is counted only against spin of the sign `dragged`: it may hinder the rolling, but is not trusted to hold a load.
    """

    patches: tuple[SlidingPatch, ...]
    lift: Array
    spin: Array
    drag: float = 0.0
    dragged: float = 0.0

    def content(self) -> object:
        patches = [(each.forces.tobytes(), each.slips.tobytes(), each.friction, each.load) for each in self.patches]
        return patches, self.lift.tolist(), self.spin.tolist(), self.drag, self.dragged

    def work(self, speeds: Array) -> Array:
        """The work of the load and friction, in N·mm, for one turn of each independent motion of the machine.

        The machine runs at these `speeds`, under a thrust of 1 N.
        """
        work: Array = sum((patch.work(speeds) for patch in self.patches), self.lift)
        if self.dragged * float(self.spin @ speeds) > 0:
            work = work + 2 * pi * self.drag * self.dragged * self.spin
        return work

    def with_friction(self, friction: float) -> "FrictionDrive":
        """A copy of this drive with another coefficient of friction on its flanks, and no drag in its seats."""
        return FrictionDrive(tuple(replace(each, friction=friction) for each in self.patches), self.lift, self.spin)

    @memoized(16)
    def friction_to_hold(self) -> float:
        """The least coefficient of friction at which the rollers hold the load with the driver locked."""
        low, high = 0.0, MOST_FRICTION if self.lift[1:].any() else 0.0
        while high - low > FRICTION_FOUND:
            middle = (low + high) / 2
            low, high = (low, middle) if self.with_friction(middle)._runaway() is None else (middle, high)
        return high

    @memoized(64)
    def runaway(self) -> Array | None:
        """The relative rates of the machine's independent motions as the load slips with the driver locked.

        None if friction holds the load.
        """
        return self._runaway()

    def _runaway(self) -> Array | None:
        free = np.eye(len(self.lift))[1:]
        if not np.abs(free @ self.lift).max() > NOT_ZERO:
            return None
        undragged = replace(self, drag=0.0)
        # The last speed first: only where it is held can it be in balance beside those before it.
        for index in reversed(range(len(free))):
            for direction in (free[index], -free[index]):
                speeds = undragged._balanced(direction, free[index + 1 :])
                if undragged.work(speeds) @ speeds <= 0:
                    return speeds
        return None

    @memoized(128)
    def speeds(self, sense: int) -> Array:
        """The rates of the machine's independent motions at equilibrium, per turn of the driver in this `sense`.

        The load must not run away.
        """
        driven, *free = np.eye(len(self.lift))
        speeds = self._balanced(sense * driven, np.array(free))
        return speeds / max(abs(float(speeds[0])), NOT_ZERO)

    def _balanced(self, given: Array, free: Array) -> Array:
        """The machine's speeds at which the net work along each of the `free` motions is zero.

        They are a multiple of the `given` motion, plus as much of each free motion as puts that one in equilibrium.
        """
        if not len(free):
            return given
        first, others = free[0], free[1:]
        tried: dict[float, tuple[Array, float]] = {}

        def mixed(angle: float) -> tuple[Array, float]:
            """The machine's speeds for a blend of two motions, and the net work of load and friction on the second.

            The two are the `given` motion and the first of the `free` ones.

            The blend is cos(angle) of the given motion and sin(angle) of the free one. The other free motions are in
            balance.
            """
            if angle not in tried:
                speeds = self._balanced(cos(angle) * given + sin(angle) * first, others)
                tried[angle] = speeds, float(self.work(speeds).dot(first))
            return tried[angle]

        # With no friction, or no load on it, any speed is in balance.
        if mixed(-pi / 2)[1] * mixed(pi / 2)[1] >= 0:
            return mixed(0.0)[0]
        return mixed(brentq(lambda angle: mixed(angle)[1], -pi / 2, pi / 2, xtol=_ANGLE_FOUND))[0]
