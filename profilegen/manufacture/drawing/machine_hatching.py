"""The hatching of a machine's cut parts, which tells each from its neighbours and is alike in every view."""

from collections.abc import Iterator
from itertools import pairwise

import shapely

from profilegen.manufacture.drawing.marks import Hatching
from profilegen.manufacture.drawing.section import areas
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.parts.part import Part

_SPACINGS = (2.6, 1.2, 1.4, 0.8, 1.9)
_FINEST = 0.5


def is_left_plain(part: Part) -> bool:
    """Whether a part is a solid shaft, pin, key or bolt, which by custom is not hatched."""
    if part.plate:
        is_shaft = any(boss.name == "stub" for boss in part.bosses)
        return is_shaft or (bool(part.bought) and not part.plate.inner_radius)
    return not any(body.back_radius for body in part.threaded)


def hatched(model: Model, instance: Instance, face: shapely.Geometry) -> Iterator[Hatching]:
    """The hatching of a placed part's cut `face`, which is in mm on the paper."""
    names = [name for name, part in model.parts.items() if not is_left_plain(part)]
    if instance.part not in names or not face.area:
        return
    index = names.index(instance.part)
    # Two halves that are one part meet face to face.
    angle = 135.0 if (index + instance.flipped) % 2 else 45.0
    spacing = min(_SPACINGS[index % len(_SPACINGS)], max(2 * face.area / face.length, _FINEST))
    for piece in shapely.get_parts(face):
        yield from (Hatching(shapely.get_coordinates(each), angle, spacing) for each in _without_holes(piece))


def _without_holes(piece: shapely.Polygon) -> list[shapely.Geometry]:
    """The pieces of a polygon that is cut into vertical strips through its holes, so that no piece has a hole.

    The hatching runs on from one strip to the next.
    """
    if not piece.interiors:
        return [piece]
    left, bottom, right, top = piece.bounds
    edges = sorted({left, right, *(shapely.Polygon(hole).point_on_surface().x for hole in piece.interiors)})
    strips = (areas(piece.intersection(shapely.box(a, bottom, b, top))) for a, b in pairwise(edges))
    return [each for strip in strips for each in shapely.get_parts(strip)]
