"""What is not turned on a part: its holes, slots and bosses, as far as they really reach, in groups of like ones."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import atan2, hypot, tau

import shapely

from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.manufacture.drawing.measures import Round
from profilegen.manufacture.drawing.turned import is_axial
from profilegen.model.parts.features import Boss, Hole, Slot
from profilegen.model.parts.part import Part


@dataclass(frozen=True)
class Feature:
    """A hole, slot or boss of a part, with the heights `low` and `high` between which it has walls.

    `closed` says whether it ends in material there, at its lower and at its upper end.
    """

    shape: Hole | Slot | Boss
    low: float
    high: float
    closed: tuple[bool, bool] = (False, False)

    @property
    def offset(self) -> float:
        """The distance from the part's axis to the feature's centre."""
        return hypot(*self.shape.centre)

    @property
    def azimuth(self) -> float:
        """The feature's angle about the part's axis, in radians from 0°."""
        if isinstance(self.shape, Slot) and self.offset < NEGLIGIBLE:
            return round(self.shape.angle, 9) % tau
        return round(atan2(self.shape.centre[1], self.shape.centre[0]), 9) % tau

    @property
    def round(self) -> Round:
        """The circle of a hole or a boss, half way along its wall."""
        assert not isinstance(self.shape, Slot)
        z = self.low + 0.47 * (self.high - self.low)
        return Round((*self.shape.centre, z), self.shape.radius, isinstance(self.shape, Boss))

    @property
    def box(self) -> shapely.Geometry:
        """The rectangle in (z, r) that the hole, slot or boss covers when it is rotated into the section's plane."""
        return _box(self.shape)


Pattern = tuple[Feature, ...]
"""Features of one name and size on one circle, in order of their angle."""


def _box(shape: Hole | Slot | Boss, shrunk: float = 0.0) -> shapely.Geometry:
    inner, outer = sorted((shape.inner, shape.outer)) if isinstance(shape, Slot) else (-shape.radius, shape.radius)
    offset = hypot(*shape.centre)
    return shapely.box(shape.bottom, offset + inner + shrunk, shape.top, offset + outer - shrunk)


def features_of(part: Part, outline: shapely.Geometry) -> Iterator[Feature]:
    """The holes, slots and bosses of a part that lie off its axis, each with the range of z that it spans.

    `outline` is the part's turned half section. A cut that removes no material is left out.
    """
    bosses = [each for each in part.bosses if not is_axial(each)]
    for boss in bosses:
        low, _, high, _ = _box(boss).difference(outline).bounds
        yield Feature(boss, low, high)
    for cut in (each for each in part.cuts if not is_axial(each)):
        stock = shapely.union_all([outline, *(_box(each) for each in bosses if each.centre == cut.centre)])
        for other in part.cuts:
            wider = isinstance(cut, Hole) and isinstance(other, Hole) and other.radius > cut.radius
            if wider and other.centre == cut.centre:
                stock = stock.difference(_box(other))
        box = _box(cut, ROUNDING)
        if taken := [each for each in shapely.get_parts(stock.intersection(box)) if each.area > NEGLIGIBLE]:
            (low, _, high, _), (_, inner, _, outer) = shapely.total_bounds(taken).tolist(), box.bounds
            below, above = (
                stock.intersects(shapely.LineString([(z, inner), (z, outer)]))
                and abs(z - (cut.bottom if z < low else cut.top)) < 2 * ROUNDING
                for z in (low - ROUNDING, high + ROUNDING)
            )
            yield Feature(cut, low, high, (below, above))


def patterns_of(features: Iterator[Feature]) -> list[Pattern]:
    groups: dict[object, list[Feature]] = defaultdict(list)
    for each in features:
        shape = each.shape
        if isinstance(shape, Slot):
            sizes = shape.inner, shape.outer, shape.width, each.low, each.high
        else:
            # Seats may differ in depth, but those in opposite faces are told apart.
            sizes = shape.radius, *each.closed, 0.0, 0.0
        groups[shape.name, *(round(size, 6) for size in (each.offset, *sizes))].append(each)
    return [tuple(sorted(group, key=lambda each: each.azimuth)) for group in groups.values()]
