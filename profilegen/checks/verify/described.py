"""A whole part as designed, as the distance of any point from its surface. No solid is built for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from shapely import LinearRing

from profilegen.checks.distance import Polyline
from profilegen.checks.verify.barrel import straightened
from profilegen.checks.verify.nominal_section import along_curve
from profilegen.checks.verify.section import DRAWN_WITHIN, Section
from profilegen.geometry.numerics import Array
from profilegen.geometry.outline import Arc, Loop, polygon
from profilegen.model.parts.features import Cut, MilledKeyway, Prism
from profilegen.model.parts.part import Part, Threaded

THREAD = "thread"


@dataclass(frozen=True)
class Offsets:
    """The signed distances of points from a part's surface; negative is inside it.

    `feature` indexes `names` with the surface that each point belongs to, and `from_others` is its distance
    from every other surface.
    """

    beyond: Array
    feature: np.ndarray
    names: list[str]
    from_others: Array

    def on(self, name: str) -> np.ndarray:
        return np.isin(self.feature, [i for i, each in enumerate(self.names) if each == name])


def offsets_from(part: Part, sections: Mapping[str, Section], points: Array, near: float) -> Offsets:
    """The signed distance of each point from a part's surface, with the feature that the point belongs to.

    A distance is negative inside the part. `sections` holds the axial section of each of its threads, by zone.

    Further than `near` from a small feature, its distance is rough.
    """
    pieces = [_surface("outline", _beyond_prism(part.plate.prism, points, near))] if part.plate else []
    cuts = [_surface(cut.name, -_beyond_cut(cut, points, near)) for cut in part.cuts]
    for hole in part.grease_holes:
        cuts += [
            _surface("grease hole", -_beyond_prism(each, points @ hole.placement, near)) for each in hole.radial_prisms
        ]
    for body in part.threaded:
        own, section = points - (0.0, 0.0, body.z), sections[body.zone]
        cuts += [_surface("bevel", -_beyond_turned(ring, own)) for ring in body.bevels()]
        thread, blank = (
            _surface(THREAD, section.beyond(straightened(own, body.span, body.barrel))),
            _surface("turned faces", _beyond_turned(body.blank(), own)),
        )
        pieces.append(_combined([thread, blank], np.argmax))
        if body.gears:
            pieces.append(_combined(_gears(body, section, own, near), np.argmax))
    pieces += [_surface(boss.name, _beyond_prism(boss.prism, points, near)) for boss in part.bosses]
    return _combined([_combined(pieces, np.argmin), *cuts], np.argmax)


def _surface(name: str, beyond: Array) -> Offsets:
    return Offsets(beyond, np.zeros(len(beyond), int), [name], np.full(len(beyond), np.inf))


def _combined(shapes: list[Offsets], choose: Callable[..., np.ndarray]) -> Offsets:
    """The distances from the union of some shapes if `choose` picks the least, or else from their intersection."""
    if len(shapes) == 1:
        return shapes[0]
    beyond = np.array([each.beyond for each in shapes])
    chosen = choose(beyond, axis=0), np.arange(beyond.shape[1])
    firsts = np.cumsum([0, *(len(each.names) for each in shapes[:-1])])
    others = np.abs(beyond)
    others[chosen] = np.array([each.from_others for each in shapes])[chosen]
    return Offsets(
        beyond=beyond[chosen],
        feature=np.array([each.feature + first for each, first in zip(shapes, firsts, strict=True)])[chosen],
        names=[name for each in shapes for name in each.names],
        from_others=others.min(axis=0),
    )


def _gears(body: Threaded, section: Section, points: Array, near: float) -> list[Offsets]:
    """The points' distances from a roller's two gears, and from the relieved thread that is cut across their teeth."""
    assert body.gears is not None
    ends, radius = body.gears, np.hypot(*points.T[:2])
    outline = (ends.gear.outline(ends.phase),)
    teeth = np.min([_beyond_prism(Prism(outline, *span), points, near) for span in ends.spans(body.length)], axis=0)
    across, close = np.full(len(points), -np.inf), teeth < near
    relieved = section.thickened(-2 * ends.relief)
    straight = straightened(points[close], body.span, body.barrel)
    across[close] = np.maximum(relieved.beyond(straight), radius[close] - ends.thread.crest_radius)
    if ends.drafted:
        across[close] = np.maximum(across[close], along_curve(section.axis, ends.thread).beyond(points[close]))
    inside_neck = (body.back_radius + body.neck_radius) / 2 - radius
    return [_surface("gear teeth", teeth), _surface("thread on the gear teeth", across), _surface("neck", inside_neck)]


def _beyond_turned(outline: Array, points: Array) -> Array:
    """The signed distance of each point (x, y, z) outside the solid made by revolving an (r, z) outline.

    An edge of the outline that lies on the axis does not count as surface.
    """
    ring = outline if LinearRing(outline).is_ccw else outline[::-1]
    on_axis = np.flatnonzero((ring[:, 0] == 0) & (np.roll(ring[:, 0], -1) == 0))
    chain = np.roll(ring, -on_axis[-1] - 1, axis=0) if len(on_axis) else np.vstack([ring, ring[:1]])
    return Polyline(chain).offsets(np.column_stack([np.hypot(*points.T[:2]), points[:, 2]]))[0]


def _beyond_cut(cut: Cut, points: Array, near: float) -> Array:
    if isinstance(cut, MilledKeyway):
        return _beyond_prism(cut.radial_prism, points @ cut.placement, near)
    return _beyond_prism(cut.prism, points, near)


def _beyond_prism(prism: Prism, points: Array, near: float) -> Array:
    beyond: Array = np.maximum(prism.bottom - points[:, 2], points[:, 2] - prism.top)
    close = np.flatnonzero(beyond < near)
    outer, *holes = (_beyond_loop(loop, points[close, :2], near) for loop in prism.loops)
    beyond[close] = np.max([beyond[close], outer, *(-hole for hole in holes)], axis=0)
    return beyond


def _beyond_loop(loop: Loop, points: Array, near: float) -> Array:
    if len(loop) == 1 and isinstance(circle := loop[0], Arc):
        return np.asarray(np.hypot(*(points - circle.centre).T) - circle.radius)
    corners = polygon(loop, DRAWN_WITHIN)
    ring = corners if LinearRing(corners).is_ccw else corners[::-1]
    beyond: Array = np.maximum(ring.min(axis=0) - points, points - ring.max(axis=0)).max(axis=1)
    close = np.flatnonzero(beyond < near)
    beyond[close] = Polyline(np.vstack([ring, ring[:1]])).offsets(points[close])[0]
    return beyond
