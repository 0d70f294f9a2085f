"""The contact band between two built solids, and whether the analytic contact lies in it."""

from dataclasses import dataclass, field

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from profilegen.checks.contact_band import THRESHOLD
from profilegen.checks.verify.groove_faces import FaceSeries, Groove
from profilegen.geometry.contact import Contact
from profilegen.geometry.numerics import Array
from profilegen.records import NOT_IN_JSON, Record


@dataclass(frozen=True, kw_only=True)
class BandFigures(Record):
    """The result of checking where the CAD solids of a roller and its screw or nut come closest.

    `points` (x, y) are those at which the gap is within a threshold of the least gap.

    `gap_error` is the closest approach less the analytic one, and `line_gap` is how much wider than that the gap gets
    along the analytic contact. Both are normal to the flank.
    """

    passed: bool
    gap_error: float
    line_gap: float
    points: Array = field(metadata=NOT_IN_JSON, compare=False, repr=False)


def solid_band(contact: Contact, mate: Groove, roller: Groove) -> BandFigures:
    line, pairing = contact.working, contact.pairing
    sign = 1 if line.side == "upper" else -1
    wall = _WallHeights(mate.ceiling if sign > 0 else mate.floor)
    # The roller's upper flank is the floor of the groove above its tooth.
    tooth = _WallHeights(roller.floor if sign > 0 else roller.ceiling)

    def gaps(radius: Array, angle: Array, margin: float) -> tuple[Array, Array]:
        """Two arrays for points of the roller's flank: the error in the gap between the solids, and their (x, y).

        The error is the solids' gap less the analytic one, along the normal. The points are given by `radius` and
        `angle`.
        """
        spot = pairing.centre + pairing.toward * radius * np.exp(1j * angle)
        r, theta = np.abs(spot), np.angle(spot)
        axial = sign * (wall(r, theta, margin) - tooth(radius, angle, margin)) - mate.thread.pitch / 2
        slope = (wall(r + 1e-4, theta, 1.0) - wall(r - 1e-4, theta, 1.0)) / 2e-4
        normal_gap = (axial - line.gap) / np.sqrt(1 + slope**2 + (mate.thread.rise / r) ** 2)
        return normal_gap, np.stack([spot.real, spot.imag], axis=-1)

    reach = min(1.5, 1.5 * float(np.abs(line.roller_angle).max()) + 0.15)
    radius, angle = np.meshgrid(np.linspace(*tooth.span, 300), np.linspace(-reach, reach, 601))
    sampled, places = gaps(radius, angle, 0.0)
    on_line = gaps(line.roller_radius, line.roller_angle, 1e-4)[0]
    least = float(np.nanmin(np.r_[sampled.ravel(), on_line], initial=np.inf))
    line_gap = float(np.nan_to_num(on_line - least, nan=np.inf).max())
    passed = abs(least) <= THRESHOLD and line_gap <= THRESHOLD
    return BandFigures(passed=passed, gap_error=least, line_gap=line_gap, points=places[sampled <= least + THRESHOLD])


class _WallHeights:
    """A function that gives the z of a groove's wall at any radius and angle, interpolated from its CAD faces."""

    def __init__(self, faces: list[FaceSeries]) -> None:
        s = np.linspace(-1, 1, 33)[:, None]
        x, y, z = np.concatenate([face.at(s) for face in faces], axis=2)
        radii, rows = np.unique(np.hypot(x, y).mean(axis=0).round(9), return_index=True)
        angles = np.linspace(-1.55, 1.55, 33)
        table = [np.interp(angles, np.arctan2(y[:, i], x[:, i]), z[:, i]) for i in rows]
        self.span = float(radii[0]), float(radii[-1])
        self._table = RegularGridInterpolator((radii, angles), np.array(table), bounds_error=False)

    def __call__(self, radius: Array, angle: Array, margin: float) -> Array:
        """The groove wall's z at each radius and angle, or NaN at a radius more than `margin` outside the wall."""
        on_wall = np.clip(radius, *self.span)
        return np.where(np.abs(on_wall - radius) <= margin, self._table((on_wall, angle)), np.nan)
