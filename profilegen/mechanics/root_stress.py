"""The tension at the foot of a tooth that is loaded at one place round the thread, on a core that is pulled.

The tooth is a cantilever plate on a core or a wall, and the groove is a notch.
docs/understand/root-stress.md has the method.
"""

from dataclasses import dataclass
from typing import NamedTuple, overload

import numpy as np

from profilegen.errors import ArgumentError
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array, distances_along
from profilegen.geometry.thread import Side, Thread
from profilegen.geometry.tolerances import SMALLEST_FEATURE
from profilegen.memo import memoized

DEPTH = 0.02
"""How many pitches under the surface the stress is taken. There it is finite even at a sharp root."""
SHORTEST_LOAD = 0.1
"""How many pitches up the flank a point load is spread."""
FLATTEST = float(np.tan(np.radians(75)))
"""The most radial force per axial force. A crest rounding turns flatter, but carries no axial load there."""
LEAST_SHARE = 0.25
"""The least stress, over the tension beside the load. A flat flank may press its root shut, but is never free."""

_CURVE = np.linspace(0.0, 1.0, 17)[1:]
_STATIONS = np.linspace(0.0, 1.0, 16)[:, None]
_LOAD_POINTS = np.linspace(0.0, 1.0, 17)[1::2]


class RootConstants(NamedTuple):
    """The empirical constants of the root stress formula, which plate and notch theory leave open.

    Lengths are in pitches.
    """

    bending_notch: float
    nearness_notch: float
    notch_reach: float
    width_per_distance: float
    width_per_thickness: float
    width_per_overhang: float
    ring: float
    nearness: float
    nearness_reach: float
    core: float
    wall_moment: float
    wall_dent: float
    friction_pull: float
    friction_drag: float
    groove: float
    groove_width: float
    groove_ring: float
    groove_wall: float
    groove_reach: float


FITTED = RootConstants(
    bending_notch=0.132,
    nearness_notch=0.616,
    notch_reach=0.04,
    width_per_distance=2.333,
    width_per_thickness=0.393,
    width_per_overhang=1.738,
    ring=0.769,
    nearness=0.125,
    nearness_reach=0.134,
    core=0.274,
    wall_moment=0.229,
    wall_dent=0.283,
    friction_pull=1.958,
    friction_drag=0.112,
    groove=1.338,
    groove_width=0.170,
    groove_ring=0.131,
    groove_wall=0.072,
    groove_reach=0.061,
)
"""The constants as `scripts/root_stress_fe.py` and `root_stress_combined.py` fitted them to finite elements."""


@dataclass(frozen=True, eq=False)
class RootStress:
    """The stress at points along a thread's root fillet, per newton on the `tooth` and per MPa in the `core`."""

    tooth: Array
    core: Array

    @property
    def per_newton(self) -> float:
        """The stress from the tooth's own load alone, in MPa per newton of axial force."""
        return float(self.tooth.max())

    @property
    def notch_factor(self) -> float:
        """The stress concentration factor of a thread's root under axial tension in the core."""
        return float(self.core.max())

    @overload
    def under(self, force: float, core_stress: float) -> float: ...
    @overload
    def under(self, force: Array, core_stress: Array | float) -> Array: ...
    @overload
    def under(self, force: float, core_stress: Array) -> Array: ...
    def under(self, force: Array | float, core_stress: Array | float) -> Array | float:
        """The stress in MPa from an axial `force` on the tooth and a nominal tension in the root section together.

        A core in compression is given no credit: it counts as one without stress.
        """
        pull = np.maximum(core_stress, 0.0)
        stress: Array | float = (np.multiply.outer(force, self.tooth) + np.multiply.outer(pull, self.core)).max(axis=-1)
        return stress

    def highest(self, forces: Array, core_stresses: Array) -> float:
        """The highest root stress in MPa among several pairs of a tooth force and a tension in the core.

        Each pair is combined as in `under`.
        """
        loads = np.array([forces.ravel(), np.maximum(core_stresses.ravel(), 0.0)])
        return float((np.array([self.tooth, self.core]).T @ loads).max())


@memoized(1024)
def root_stress(
    thread: Thread,
    side: Side,
    load_radius: float,
    back_radius: float,
    load_length: float = 0.0,
    radial_share: float = 1.0,
) -> RootStress:
    """The tension at the foot of flank `side`, from the force on one contact and from a pull on the core.

    It is the greatest principal stress in the axial section, `DEPTH` pitches under the surface. The force is centred
    at `load_radius`, and spread over `load_length` measured along the flank. `radial_share` is its radial part over
    that of a force normal to the flank; friction makes it 0.6 to 1.4.
    `back_radius` is that of the bore (0 if solid) or of a nut's outside.
    """
    tooth = loaded_tooth(thread, side, load_radius, back_radius, load_length)
    return RootStress(tooth.bent(FITTED, radial_share) / thread.pitch**2, tooth.pulled(FITTED))


@dataclass(frozen=True)
class LoadedTooth:
    """The geometry of a loaded tooth, scaled to a pitch of 1, from which its root stress follows.

    Rows are stations up the foot of the flank; columns are points of the load. From a station, a load point lies `arm`
    higher, `inset` nearer the tooth's middle, and `overhang` under the crest. `slope` is the radial force per axial
    force, and `ring` the load's radius over the station's. `turns` are the angles by which the groove's outline turns,
    concave positive, at `turn_distances` from each station. `heights` are the stations' over the root, and
    `groove_width` is taken `DEPTH` over it.
    """

    arm: Array
    inset: Array
    overhang: Array
    thickness: Array
    ring: Array
    slope: float
    turns: Array
    turn_distances: Array
    heights: Array
    groove_width: float
    load_height: float
    load_radius: float
    root_radius: float
    back_radius: float

    def bent(self, fit: RootConstants, radial_share: float = 1.0) -> Array:
        """The stress at each sample point of the root fillet, from a unit axial force on a tooth of pitch 1."""
        radial = radial_share * self.slope
        # What friction takes off the radial force acts as a pull towards the crest.
        pull = self.slope - radial
        distance = np.hypot(self.arm, self.inset)
        # The radial force acts beside the section's middle, and bends the tooth back.
        moment = self.arm - radial * (self.thickness / 2 - self.inset)
        # Not all of a flaring foot takes part in the bending.
        thickness = (self.thickness + self.thickness[-1]) / 2
        width = (
            fit.width_per_distance * distance
            + fit.width_per_thickness * thickness
            + fit.width_per_overhang * self.overhang
        )
        ring = self.ring**fit.ring
        bending = (ring * (6 * moment / thickness + fit.friction_pull * pull) / (width * thickness)).mean(axis=1)
        # Beside a force on a half-space, the surface is in tension that falls as 1 / distance² (Boussinesq).
        # So it is behind a force along the surface (Cerruti).
        normal, along = np.array([1 + radial * self.slope, pull]) / np.hypot(1, self.slope)
        force = normal + fit.friction_drag * along
        nearness = (ring * fit.nearness * force / (distance**2 + fit.nearness_reach**2)).mean(axis=1)
        notch = (self.turns / (1 + (self.turn_distances / fit.notch_reach) ** 2)).sum(axis=1)
        far = np.exp(fit.bending_notch * notch) * (bending + self._body(fit, radial))
        near = np.exp(fit.nearness_notch * notch) * nearness
        stresses: Array = np.maximum(far + near, LEAST_SHARE * near)
        return stresses

    def pulled(self, fit: RootConstants) -> Array:
        """The stress at each point along a tooth's root fillet, per unit of nominal tension in the root section."""
        # In a row of grooves each shields the next, so their depth drops out and their width at the bottom decides.
        rise = fit.groove / np.hypot(1, self.groove_width / fit.groove_width)
        wall = self.root_radius - self.back_radius
        body = np.exp(-fit.groove_ring * np.sign(wall) / self.root_radius - fit.groove_wall / abs(wall))
        # The tension passes under the teeth, and hardly reaches up their flanks.
        stresses: Array = (1 + rise * body) / (1 + (self.heights / fit.groove_reach) ** 2)
        return stresses

    def _body(self, fit: RootConstants, radial: float) -> float:
        """The root stress that a unit force on the tooth adds by pulling the core off centre and bending the wall."""
        inner, outer = sorted((self.root_radius, self.back_radius))
        area, inertia = np.pi * (outer**2 - inner**2), np.pi / 4 * (outer**4 - inner**4)
        core = fit.core * (1 / area + self.load_radius * self.root_radius / inertia)
        wall = outer - inner
        moment = fit.wall_moment * inner / outer * (self.load_height + wall / 2) / wall
        dent = fit.wall_dent * radial * float(np.log1p(self.root_radius / wall))
        return core + (moment - dent) / wall**2


def loaded_tooth(thread: Thread, side: Side, load_radius: float, back_radius: float, load_length: float) -> LoadedTooth:
    if not (back_radius >= 0 and thread.sense * (thread.root_radius - back_radius) > 0):
        raise ArgumentError("back_radius", "it leaves no wall behind the thread's root", "Make the wall thicker.")
    pitch = thread.pitch
    own, other, along, corners, turns = _groove(thread, side)
    height = float(np.clip(thread.sense * (load_radius - thread.root_radius) / pitch, DEPTH, own[-1, 0]))
    radius = thread.root_radius / pitch + thread.sense * height

    def on_flank(length: Array) -> tuple[Array, Array]:
        return np.interp(length, along, own[:, 0]), np.interp(length, along, own[:, 1])

    foot, centre = np.interp([height / 2, height], own[:, 0], along)
    half = max(load_length / pitch, SHORTEST_LOAD) / 2
    start, end = max(centre - half, 0.0), min(centre + half, along[-1])
    load_h, load_z = on_flank(start + (end - start) * _LOAD_POINTS)
    station_h, station_z = on_flank(foot * _STATIONS)
    slope = -thread.sense * thread.flank(side).slope(radius * pitch)
    root = thread.root_radius / pitch
    return LoadedTooth(
        arm=load_h - station_h,
        inset=station_z - load_z,
        overhang=own[-1, 0] - load_h,
        thickness=station_z + np.interp(station_h, other[:, 0], other[:, 1]),
        ring=(root + thread.sense * load_h) / (root + thread.sense * station_h),
        slope=float(np.clip(slope, -FLATTEST, FLATTEST)),
        turns=turns,
        turn_distances=np.hypot(station_h - corners[:, 0], station_z - corners[:, 1]),
        heights=station_h[:, 0],
        groove_width=1 - sum(float(np.interp(DEPTH, *flank.T)) for flank in (own, other)),
        load_height=height,
        load_radius=radius,
        root_radius=root,
        back_radius=back_radius / pitch,
    )


@memoized(32)
def _groove(thread: Thread, side: Side) -> tuple[Array, Array, Array, Array, Array]:
    """The points, lengths and angles of a thread groove's outline, at a pitch of 1, as five arrays.

    The root stress formula takes them as its input.

    They are the loaded flank, the other flank, the length along the first, the groove's corners, and the angle by which
    the outline turns at each.
    """
    own, other = (_polyline(flank) / thread.pitch for flank in (thread.flank(side), thread.facing(side)))
    along = distances_along(own)
    next_tooth = other[::-1] * (1, -1) + (0, 1)
    groove = np.vstack([next_tooth, own if thread.root_width > SMALLEST_FEATURE else own[1:]])
    rise, run = np.diff(groove, axis=0).T
    return own, other, along, groove[1:-1], np.diff(np.unwrap(np.arctan2(rise, -run)))


def _polyline(flank: Flank) -> Array:
    """A flank's points from root to crest, as (height over the root, half-thickness)."""
    points = np.vstack([flank.root, *(s.end if s.is_line else s(_CURVE) for s in flank.segments)])
    scaled: Array = (points - (flank.root[0], 0)) * (flank.sense, 1)
    return scaled
