"""The section along a whole machine, with its outer sizes, at a standard scale and broken where it is long."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
import shapely.affinity

from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.lettering import number, width_of
from profilegen.manufacture.drawing.machine_cut import Cutter, Faces, is_key, reach_of, span_of, turned_parts
from profilegen.manufacture.drawing.machine_hatching import hatched, is_left_plain
from profilegen.manufacture.drawing.machine_sizes import OuterDiameter, OuterLength, outer_sizes
from profilegen.manufacture.drawing.marks import ARROW, CHORD, FIGURES, SCALES, TIER, LinearDimension, Mark, Place
from profilegen.manufacture.drawing.section import areas
from profilegen.manufacture.drawing.section_dimensions import BREAK, Ruler
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.travel import stroke

_SHORTEST_BROKEN = 16.0
"""The least that is left of a broken stretch, in mm on the paper."""

_FIRST_TIER = 7.0
_LETTER = 3.5
_TRACE = 5.0
"""The length of the thick end of a cutting plane's line, and of its arrow."""


@dataclass(frozen=True)
class MachineSection:
    """A machine's section in mm on the paper, with its axis on y = 0 and its lower end on x = 0.

    Its outline is `width` long, and reaches `edge` from the axis. Lines leave it at the x of `above` and `below`.
    `kept` are the stretches of z between its breaks.
    """

    marks: list[Mark]
    faces: Faces
    scale: float
    width: float
    edge: float
    above: list[float]
    below: list[float]
    kept: tuple[tuple[float, float], ...]


def machine_section(
    model: Model, room: Place, along: Faces | None = None, clear: float = 0.0, planes: Mapping[str, float] | None = None
) -> MachineSection:
    """The section along a machine, at the largest scale that fits the width and the height `room`.

    `along` is what `Cutter.along` gave, if it has been asked. A band `clear` high is left free over and under the
    outline. `planes` are the heights of cross-sections, by letter.
    """
    reach, planes = reach_of(model), planes or {}
    scales = [scale for scale in SCALES if 2 * (scale * reach + clear) < room[1]] or SCALES[-1:]
    faces, (lengths, diameters) = along or Cutter(model, CHORD / scales[0]).along(), outer_sizes(model)
    places = _stations(model, [*planes.values(), *(z for each in lengths for z in (each.low, each.high))])

    turned = sorted({"keys" if is_key(each) else "dowels" for each in turned_parts(model)})

    def surround(ruler: Ruler) -> list[Mark]:
        edge = ruler.scale * reach + clear
        under = list(_lengths(lengths, faces, ruler, -edge))
        return [
            *_diameters(diameters, ruler),
            *under,
            *_captions(model, turned, ruler, marks.bounds(under)[0, 1]),
            *_traces(planes, ruler, edge),
            marks.line((-2, 0), (ruler.x(places[-1]) + 2, 0), pen="CENTRE"),
        ]

    def fits(ruler: Ruler) -> bool:
        top = marks.line((0, ruler.scale * reach + clear), (0, 0))
        return bool((marks.size_of([*surround(ruler), top]) <= room).all())

    rulers = (ruler for scale in scales for ruler in _rulers(model, places, scale, room[0]))
    ruler = next(filter(fits, rulers), Ruler(scales[-1], ((places[0], places[-1]),)))
    drawn = {each: _on_paper(face, ruler) for each, face in faces.items()}
    return MachineSection(
        marks=[*_cut_parts(model, drawn, ruler), *surround(ruler)],
        faces={each: _between_shoulders(model, each, face, ruler) for each, face in drawn.items()},
        scale=ruler.scale,
        width=ruler.x(places[-1]),
        edge=ruler.scale * reach,
        above=[ruler.x(z) for z in planes.values()],
        below=[ruler.x(z) for each in lengths for z in (each.low, each.high)],
        kept=ruler.kept,
    )


def _on_paper(shape: shapely.Geometry, ruler: Ruler) -> shapely.Geometry:
    _, low, _, high = shape.bounds
    pieces = []
    for start, end in ruler.kept:
        piece = areas(shape.intersection(shapely.box(start, low - 1, end, high + 1)))
        matrix = [ruler.scale, 0, 0, ruler.scale, ruler.x(start) - ruler.scale * start, 0]
        pieces += list(shapely.get_parts(shapely.affinity.affine_transform(piece, matrix)))
    return shapely.MultiPolygon(pieces)


def _shoulders(model: Model, instance: Instance) -> list[float]:
    """Every z in the assembly at which the turned form of a placed part changes."""
    part = model.parts[instance.part]
    own = [*part.extent, *([part.plate.thickness] if part.plate else []), *(boss.top for boss in part.bosses)]
    for body in part.threaded:
        gears = [z for span in body.gears.spans(body.length) for z in span] if body.gears else []
        own += [body.z + z for z in (*(z for _, z in body.back()), *body.span, *gears)]
    return sorted({round(instance.span(z, z)[0], 6) for z in own})


def _between_shoulders(model: Model, instance: Instance, face: shapely.Geometry, ruler: Ruler) -> shapely.Geometry:
    """A part's `face` in the section, split at its shoulders if it is an unhatched part such as a shaft."""
    if not is_left_plain(model.parts[instance.part]):
        return face
    _, low, _, high = face.bounds
    lines = [shapely.box(x - CHORD, low, x + CHORD, high) for x in map(ruler.x, _shoulders(model, instance))]
    return areas(face.difference(shapely.union_all(lines)))


def _stations(model: Model, more: Sequence[float]) -> list[float]:
    """The sorted heights z that must stay visible when a long view is drawn with breaks.

    They are those of all the parts' shoulders, and those in `more`.
    """
    return sorted({*more, *(z for each in model.assembly.instances for z in _shoulders(model, each))})


def _rulers(model: Model, places: Sequence[float], scale: float, width: float) -> Iterator[Ruler]:
    """The mappings from z to the paper that fit the machine into `width` at this scale, the longest first.

    Breaks take the middle out of the longest plain stretches, but never out of the rollers.
    """
    low, high = span_of(model, model.assembly.rollers)
    plain = [(a, b) for a, b in pairwise(places) if not low < (a + b) / 2 < high]
    shortest = max(_SHORTEST_BROKEN, 3 * scale * model.roller.built.pitch)
    tried = set()
    for cap in (np.inf, *np.arange(shortest, width, 2.0)[::-1].tolist()):
        half = cap / scale / 2
        cuts = [z for a, b in plain if scale * (b - a) > cap + 3 * BREAK for z in (a + half, b - half)]
        edges = [places[0], *cuts, places[-1]]
        ruler = Ruler(scale, tuple(zip(edges[::2], edges[1::2], strict=True)))
        if ruler.x(places[-1]) < width and ruler not in tried:
            tried.add(ruler)
            yield ruler


def _cut_parts(model: Model, faces: Faces, ruler: Ruler) -> Iterator[Mark]:
    breaks = [ruler.x(z) for stretch in ruler.kept for z in stretch][1:-1]
    shapes = list(faces.values())
    _, low, _, high = shapely.total_bounds(shapes)
    torn = shapely.MultiPolygon([shapely.box(x - ROUNDING, low - 1, x + ROUNDING, high + 1) for x in breaks])
    for each, face in faces.items():
        yield from hatched(model, each, face)
        yield from marks.outlines(face.boundary.difference(torn))
        yield from _edges_behind(model, each, faces, ruler)
    for x in breaks:
        ends = shapely.intersection(shapes, shapely.box(x - CHORD, low, x + CHORD, high))
        _, bottom, _, top = shapely.total_bounds(ends)
        yield marks.line((x, bottom - 1), (x, -2), (x - 1.2, -1), (x + 1.2, 1), (x, 2), (x, top + 1))


def _edges_behind(model: Model, instance: Instance, faces: Faces, ruler: Ruler) -> Iterator[Mark]:
    """The lines of a placed part that are seen behind the cutting plane in the machine's lengthwise section.

    They are the shoulders of a part that is drawn unhatched, or else the edges inside its holes and bore.
    """
    face, part = faces[instance], model.parts[instance.part]
    left, low, right, high = face.bounds
    shoulders = [ruler.x(z) for z in _shoulders(model, instance)]
    if is_left_plain(part):
        edges = shapely.intersection([shapely.LineString([(x, low), (x, high)]) for x in shoulders[1:-1]], face)
        if instance.offset:
            y = ruler.scale * instance.offset * np.sign(low + high)
            yield marks.line((left - 1.5, y), (right + 1.5, y), pen="CENTRE")
    else:
        ends = shoulders[0], shoulders[-1]
        faces_at = [(x, 0.0) for x in ends]
        if part.plate:
            faces_at.append((ruler.x(instance.span(0.0, part.plate.thickness)[not instance.flipped]), 0.0))
        for body in part.threaded:
            if body.flange:
                faces_at.append((ends[0] + ruler.scale * body.flange.thickness, ruler.scale * body.back_radius + CHORD))
        strips = [(x, *span) for x, inner in faces_at for span in ((low, -inner), (inner, high))]
        strips += [(x, low, high) for x in ends if any(body.thread.internal for body in part.threaded)]
        near = shapely.bounds([shapely.clip_by_rect(face, x - CHORD, a, x + CHORD, b) for x, a, b in strips if a < b])
        lines = [[((x0 + x1) / 2, y0), ((x0 + x1) / 2, y1)] for x0, y0, x1, y1 in near if y0 < y1]
        edges = np.array([shapely.MultiLineString(lines)])
        for other in faces.values():
            edges = shapely.difference(edges, other)
    yield from (marks.line(*each.coords, pen="OUTLINE") for each in shapely.get_parts(edges) if each.length > CHORD)


def _diameters(diameters: Sequence[OuterDiameter], ruler: Ruler) -> Iterator[Mark]:
    """The dimensions of the diameters, drawn beyond the view's two ends with the smallest innermost."""
    for end, tip in ((-1, ruler.kept[0][0]), (1, ruler.kept[-1][1])):
        own = [each for each in diameters if each.end == end]
        for tier, each in enumerate(own):
            x, radius = ruler.x(tip) + end * (_FIRST_TIER + tier * TIER), ruler.scale * each.radius
            crossing = sorted(side * ruler.scale * outer.radius for outer in own[tier:] for side in (1, -1))
            y = -_free_place(crossing, -radius, radius, width_of(each.text, FIGURES) / 2 + 1)
            z = each.low if end < 0 else each.high
            points = np.array([ruler.at(z, -each.radius), ruler.at(z, each.radius), (x, y)])
            yield LinearDimension(points, each.text, 90.0)


def _lengths(lengths: Sequence[OuterLength], faces: Faces, ruler: Ruler, below: float) -> Iterator[Mark]:
    """The dimension marks for the assembly's `lengths`, stacked in rows under the section view.

    Each stands in the first row where its text has room.
    """
    lines = sorted({ruler.x(z) for each in lengths for z in (each.low, each.high)})
    taken: list[tuple[float, float, int]] = []
    for each in lengths:
        start, end, half = ruler.x(each.low), ruler.x(each.high), width_of(each.text, FIGURES) / 2 + 1
        x = _free_place(lines, start, end, half)
        left, right = min(start, x - half), max(end, x + half)
        tier = max((own + 1 for a, b, own in taken if a < right - CHORD and b > left + CHORD), default=0)
        taken.append((left, right, tier))
        corners = shapely.get_coordinates([faces[one] for one in each.instances if one in faces])
        points = [(ruler.x(z), ruler.scale * _lowest(corners, z)) for z in (each.low, each.high)]
        yield LinearDimension(np.array([*points, (x, below - _FIRST_TIER - tier * TIER)]), each.text)


def _lowest(corners: Array, z: float) -> float:
    """The least r of the corners (z, r) at, or nearest to, the height z."""
    off = np.abs(corners[:, 0] - z)
    return float(corners[off < off.min() + ROUNDING, 1].min())


def _free_place(lines: Sequence[float], start: float, end: float, half: float) -> float:
    """The x at which to centre a dimension's text, near its middle but clear of the extension `lines`.

    The dimension runs from `start` to `end`, and `half` is half the width of the text.
    """
    middle, places = (start + end) / 2, []
    for a, b in pairwise([-np.inf, *lines, np.inf]):
        # Outside its dimension, a figure also leaves room for the arrow.
        need = half if start <= a and b <= end else half + 2 * ARROW
        if b - a > 2 * need:
            x = min(max(middle, a + need), b - need)
            places.append((need > half, abs(x - middle), x))
    return min(places)[2]


def _captions(model: Model, turned: Sequence[str], ruler: Ruler, above: float) -> Iterator[Mark]:
    """The captions of a machine's lengthwise section: the names of its two ends, and its stroke.

    A note also names any features of the shaft that are drawn `turned` into the plane of the section.
    """
    width, travel = ruler.x(ruler.kept[-1][1]), stroke(model)
    yield marks.words("End A, lower", (0, above - 6), 2.5, 1.0 if width < 50 else 0.0)
    yield marks.words("End B, upper", (width, above - 6), 2.5, 0.0 if width < 50 else 1.0)
    texts = [f"Stroke {number(travel, 1)}, drawn near its middle."] if travel else []
    if texts := texts + [f"The shaft's {' and '.join(turned)} are turned into the section."] * bool(turned):
        yield marks.words(" ".join(texts), (width / 2, above - 11), 2.5, 0.5)


def _traces(planes: Mapping[str, float], ruler: Ruler, edge: float) -> Iterator[Mark]:
    """The lettered cutting-plane lines that show where each cross-section is taken, all seen from end B."""
    before, y = -np.inf, edge
    for letter, z in sorted(planes.items(), key=lambda each: each[1]):
        x = ruler.x(z)
        y = y + _TRACE + 1 if x - before < _TRACE + _LETTER + 4 else edge
        before = x
        yield marks.line((x, 0), (x, y), pen="CENTRE")
        yield from trace_end(letter, (x, y), (0, 1), (-1, 0))


def trace_end(letter: str, start: Place, outward: Place, looking: Place) -> Iterator[Mark]:
    """The thick end of a cutting plane's line, with the arrow in the direction of view and the section's letter."""
    at, out, ahead = (np.array(each, float) for each in (start, outward, looking))
    foot = at + _TRACE / 2 * out
    tip = foot + _TRACE * ahead
    yield marks.line(at, at + _TRACE * out, pen="OUTLINE")
    yield marks.line(foot, tip, pen="DIMENSIONS")
    head = np.array([tip, tip - ARROW * (ahead + out / 4), tip, tip - ARROW * (ahead - out / 4)])
    yield marks.line(*head[1:], pen="OUTLINE")
    yield marks.words(letter, tip + 0.9 * _LETTER * ahead - (0, _LETTER / 2), _LETTER, 0.5)
