"""Two flanks in contact as surfaces z(x, y): their normals, curvatures and the gap between them.

Everything is in the frame where the roller's flank faces +z. A lower flank is turned over to match.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from profilegen.geometry.contact import POINTS_PER_STRETCH, Contact
from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array
from profilegen.geometry.segment import Kind
from profilegen.geometry.tolerances import NEGLIGIBLE, STANDSTILL


@dataclass(frozen=True)
class Curvatures:
    """The curvatures of two flanks at each of n contact points.

    A convex surface has positive curvature. `axes` (n, 2, 3) are the principal directions of the gap: first the one in
    which it opens least (along a contact line), then the one across. `mate` and `roller` (n, 2, 2) are each surface's
    curvature tensor in those axes.
    """

    normal: Array
    axes: Array
    mate: Array
    roller: Array

    @cached_property
    def relative(self) -> Array:
        """The relative curvature of two touching flanks along the two axes of their tangent plane, as (n, 2)."""
        return np.diagonal(self.mate + self.roller, axis1=1, axis2=2)

    @property
    def principal(self) -> tuple[Array, Array]:
        """The mate's and the roller's own principal curvatures, rising, as (n, 2) each."""
        return np.linalg.eigvalsh(self.mate).astype(float), np.linalg.eigvalsh(self.roller).astype(float)


@dataclass(frozen=True)
class Rings:
    """The circles about the roller's axis that pass through n contact points.

    Each has its direction at the point, and the curvature of the gap between the flanks along it.

    `direction` (n, 3) runs round each, and `curvature` is the gap's that way. `overlap` is half the
    length of the ring that lies within the mate's crest.
    """

    points: Array
    normal: Array
    direction: Array
    curvature: Array
    overlap: Array


class FlankPair:
    """The surface geometry of the two load-bearing flanks where a roller touches a screw or a nut.

    `crests` are the radii at which the mate's and the roller's flank end.
    """

    def __init__(self, contact: Contact, crests: tuple[float, float] | None = None) -> None:
        self.contact, self._pairing = contact, contact.pairing
        working = contact.working
        self._wall, self._tooth = contact.mate.facing(working.side), contact.roller.flank(working.side)
        self.crests = crests or (contact.mate.crest_radius, contact.roller.crest_radius)
        self._path = working.points if working.side == "upper" else working.points * (1, -1, -1)
        self._made_of = contact.mate, contact.roller, working, self.crests

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FlankPair) and self._made_of == other._made_of

    def __hash__(self) -> int:
        return hash(self._made_of)

    def sites(self) -> tuple[Array, Array]:
        """The points (x, y) at which two flanks touch, and the length of contact line that belongs to each.

        A line counts only as far as the crests, and leaves out roundings if it runs over true flanks too.
        """
        if self.contact.working.kind != "line":
            return self._path[:, :2], np.zeros(1)
        stretches = self._path.reshape(-1, POINTS_PER_STRETCH, 3)
        starts, ends = stretches[:, :-1].reshape(-1, 3), stretches[:, 1:].reshape(-1, 3)
        first, last = self.room(starts[:, :2]), self.room(ends[:, :2])
        inside = np.clip((np.maximum(first, last) + NEGLIGIBLE) / np.maximum(np.abs(last - first), STANDSTILL), 0, 1)
        places, lengths = (starts + ends)[:, :2] / 2, np.linalg.norm(ends - starts, axis=1) * inside
        r, own = self.radii(places)
        true = (np.minimum(_inside_flank(self._wall, r), _inside_flank(self._tooth, own)) >= 0) & (lengths > 0)
        kept = true if true.any() else lengths > 0
        return places[kept], lengths[kept]

    def room(self, places: Array) -> Array:
        """The radial distance from each point (x, y) to the nearer thread's crest; negative off the flanks."""
        r, own = self.radii(places)
        return np.minimum(self.contact.mate.sense * (self.crests[0] - r), self.crests[1] - own)

    def room_on_true_flanks(self, places: Array) -> Array:
        """The radial distance from each point (x, y) to the nearest end of either flank, not counting its fillets.

        What one mate's crest has cut into a roller still bears on a second mate that is generated from it.
        """
        r, own = self.radii(places)
        inside = np.minimum(_inside_flank(self._wall, r), _inside_flank(self._tooth, own, ("flank", "edge")))
        room: Array = np.minimum(self.room(places), inside)
        return room

    def radii(self, places: Array) -> tuple[Array, Array]:
        """The distances of points (x, y) from the axis of the screw or nut, and from the roller's axis."""
        x, y = places.T
        return np.hypot(x, y), np.hypot(x - self._pairing.centre, y)

    def height(self, places: Array) -> Array:
        """The distance of each point (x, y) along the roller's flank profile, from an arbitrary origin.

        A tilt opens the gap in proportion to it.
        """
        return self.radii(places)[1] * self._slant

    @cached_property
    def _slant(self) -> float:
        slope = self._tooth.derivatives(self.contact.working.roller_radius)[0]
        return float(np.hypot(1, np.median(slope)))

    def axial_shares(self, places: Array) -> Array:
        """The axial component of the unit normal of the screw's or nut's flank, at each point (x, y)."""
        radius = self.radii(places)[0]
        axial_shares: Array = 1 / np.sqrt(
            1 + self._wall.derivatives(radius)[0] ** 2 + (self.contact.mate.rise / radius) ** 2
        )
        return axial_shares

    def rings(self, places: Array) -> Rings:
        (r, angle), (own, _) = self._polar(places)
        gradient, hessian, size, normal = self._mate_surface(r, angle)
        outward = places - (self._pairing.centre, 0.0)
        around = outward[:, ::-1] * (-1, 1)
        direction = np.column_stack([around, (gradient * around).sum(axis=1)])
        speed = np.linalg.norm(direction, axis=1)
        # Round a ring the roller's flank rises evenly, so only the mate's bends the gap.
        bending = np.einsum("ni,nij,nj->n", around, hessian, around) - (gradient * outward).sum(axis=1)
        centre = self._pairing.toward * self._pairing.centre
        at_crest = np.clip((self.crests[0] ** 2 - own**2 - centre**2) / (2 * own * centre), -1, 1)
        return Rings(
            points=np.column_stack([places, self.contact.mate.rise * angle - self._wall.half_thickness(r)]),
            normal=normal,
            direction=direction / speed[:, None],
            curvature=bending / (size * speed**2),
            overlap=own * np.arccos(at_crest),
        )

    def axial_gap(self, places: Array) -> Array:
        """The axial gap between the two flanks at each point (x, y), when they just touch at their closest."""
        (r, angle), (own, own_angle) = self._polar(places)
        wall = self.contact.mate.pitch / 2 - self._wall.half_thickness(r) + self.contact.mate.rise * angle
        return wall - self._tooth.half_thickness(own) - self.contact.roller.rise * own_angle - self.contact.working.gap

    def curvatures(self, places: Array) -> Curvatures:
        """Both flanks' curvatures at each place, from the two fundamental forms of each surface."""
        (r, angle), (own, own_angle) = self._polar(places)
        gradient, wall, size, normal = self._mate_surface(r, angle)
        _, tooth = _helicoid(own, own_angle, *self._tooth.derivatives(own), self.contact.roller.rise)
        first = np.column_stack([np.ones(len(r)), np.zeros(len(r)), gradient[:, 0]]) / np.hypot(1, gradient[:, :1])
        axes = np.stack([first, np.cross(normal, first)], axis=1)
        # In unit tangents the first form is the identity, and the second is the Hessian over |normal|.
        mate, roller = (
            axes[..., :2] @ each @ axes[..., :2].transpose(0, 2, 1) / size[:, None, None] for each in (wall, -tooth)
        )
        turn = np.linalg.eigh(mate + roller)[1]
        back = turn.transpose(0, 2, 1)
        return Curvatures(normal, back @ axes, back @ mate @ turn, back @ roller @ turn)

    def slips(self, places: Array, normals: Array, mate_turns: Array, roller_turns: Array, advance: Array) -> Array:
        """The sliding of the roller's flank on the screw's or nut's at each contact point, as vectors.

        The shape is (point, 3, motion), and the motions are relative to the carrier.

        What it moves along the normal is rolling: the flanks closing ahead of the contact, and parting behind.
        """
        spot = (places @ (1, 1j))[:, None]
        sideways = 2j * np.pi * (roller_turns * (spot - self._pairing.centre) - mate_turns * spot)
        moves = np.stack([sideways.real, sideways.imag, np.broadcast_to(advance, sideways.shape)], axis=1)
        sliding: Array = moves - normals[:, :, None] * (normals[:, None] @ moves)
        return sliding

    def _mate_surface(self, r: Array, angle: Array) -> tuple[Array, Array, Array, Array]:
        """The screw's or nut's flank at points (r, angle), as (gradient, Hessian, length of normal, unit normal).

        The flank is taken as a height z over (x, y). The length is that of the normal (-gradient, 1).
        """
        slope, bend = self._wall.derivatives(r)
        gradient, hessian = _helicoid(r, angle, -slope, -bend, self.contact.mate.rise)
        size = np.sqrt(1 + (gradient**2).sum(axis=1))
        return gradient, hessian, size, np.column_stack([-gradient, np.ones(len(r))]) / size[:, None]

    def _polar(self, places: Array) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """The polar coordinates of points (x, y) about the mate's axis, and about the roller's."""
        x, y = places.T
        own_x, own_y = self._pairing.toward * (x - self._pairing.centre), self._pairing.toward * y
        return (np.hypot(x, y), np.arctan2(y, x)), (np.hypot(own_x, own_y), np.arctan2(own_y, own_x))


def _helicoid(r: Array, angle: Array, slope: Array, bend: Array, rise: float) -> tuple[Array, Array]:
    """The gradient (n, 2) and the Hessian (n, 2, 2), in x and y, of z = f(r) + rise · angle."""
    cos, sin = np.cos(angle), np.sin(angle)
    to_xy = np.array([[cos, -sin], [sin, cos]]).transpose(2, 0, 1)
    hessian = np.array([[bend, -rise / r**2], [-rise / r**2, slope / r]]).transpose(2, 0, 1)
    return (to_xy @ np.column_stack([slope, rise / r])[..., None])[..., 0], to_xy @ hessian @ to_xy.transpose(0, 2, 1)


def _inside_flank(flank: Flank, radius: Array, kinds: tuple[Kind, ...] = ("flank",)) -> Array:
    """The radial distance by which each radius lies inside a flank's segments of these kinds; negative outside."""
    inside = np.full(len(radius), -abs(flank.crest[0] - flank.root[0]))
    for kind, a, b in flank.regimes():
        if kind in kinds:
            inside = np.maximum(inside, np.minimum(radius - min(a, b), max(a, b) - radius))
    return inside
