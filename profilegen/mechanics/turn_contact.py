"""One turn's contact by Hertz's theory, as the papers give it. It knows no edges, so no rating rests on it."""

from functools import cached_property

import numpy as np

from profilegen.geometry.flank_pair import FlankPair
from profilegen.mechanics.hertz import STATIC_WIDTH, Ellipse, Rectangle

_FLAT = 1e-9
"""The least curvature, in 1/mm, of a gap that opens."""


class TurnContact:
    """A line or a point of contact between two flanks. Forces given to it are axial."""

    def __init__(self, pair: FlankPair, compliance: float) -> None:
        self.pair, self.compliance = pair, compliance
        self.places, lengths = pair.sites()
        self.length = float(lengths.sum())
        self.curvatures = pair.curvatures(self.places)
        self._shares = lengths / self.length if self.length else np.ones(len(lengths))
        self.middle = int(np.searchsorted(np.cumsum(self._shares), 0.5))

    @property
    def is_line(self) -> bool:
        return self.pair.contact.working.kind == "line"

    @property
    def is_hertzian(self) -> bool:
        """Whether Hertz's theory applies: the flanks curve away from each other on all sides of the contact.

        A line contact need only do so across the line. A point contact must also lie within the edges of the flanks as
        built.
        """
        opening = self.curvatures.relative[:, 1 if self.is_line else 0]
        return bool(len(opening) and opening.min() > _FLAT and (self.is_line or self.pair.room(self.places)[0] > 0))

    @cached_property
    def axial_share(self) -> float:
        """The axial component of the unit normal at the contact between two flanks."""
        return float(self.curvatures.normal[:, 2] @ self._shares)

    def patch(self, force: float) -> Ellipse | Rectangle:
        if self.is_line:
            return Rectangle.of(self.curvatures.relative[:, 1], self.length, self.compliance, force / self.axial_share)
        return self._unit_ellipse.at(force / self.axial_share)

    @cached_property
    def _unit_ellipse(self) -> Ellipse:
        low, high = self.curvatures.relative[0]
        return Ellipse.of((low, high), self.compliance, 1.0)

    @property
    def roundness(self) -> float:
        """The width of Hertz's patch over its length, which is 0 for a line."""
        return 0.0 if self.is_line else self._unit_ellipse.semi_minor / self._unit_ellipse.semi_major

    def static(self) -> float:
        patch, curvatures = self.patch(1.0), self.curvatures
        if isinstance(patch, Rectangle):
            sharpest = np.maximum(np.abs(curvatures.mate[:, 1, 1]), np.abs(curvatures.roller[:, 1, 1]))
            return patch.force_at_width(STATIC_WIDTH / sharpest) * self.axial_share
        return patch.force_at_width(STATIC_WIDTH / float(np.abs(curvatures.principal).max())) * self.axial_share

    def stays_on_flanks(self, force: float) -> bool:
        """Whether the Hertz contact patch under an axial `force` fits on the flanks.

        An ellipse must lie within both crests, and a strip must be no wider than it is long.
        """
        patch = self.patch(force)
        if isinstance(patch, Rectangle):
            return bool(2 * patch.half_width.max() <= self.length)
        turn = np.exp(2j * np.pi * (np.arange(32) + 0.5) / 32)
        semi_axes = self.curvatures.axes[0, :, :2] * np.array([[patch.semi_major], [patch.semi_minor]])
        rim = self.places + np.column_stack([turn.real, turn.imag]) @ semi_axes
        return bool(self.pair.room(rim).min() >= 0)
