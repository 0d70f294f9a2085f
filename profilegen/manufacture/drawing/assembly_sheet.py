"""The assembly drawing: a page with the section and the parts list, and a page for the fitter."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil
from string import ascii_uppercase

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.manufacture.drawing import balloons, marks
from profilegen.manufacture.drawing import machine_cross_section as across
from profilegen.manufacture.drawing.assembly_data import (
    assembly_steps,
    check_entries,
    main_entries,
    roller_entries,
    spoken,
    timing_marks,
    timing_notes,
)
from profilegen.manufacture.drawing.frame import BOTTOM, LEFT, MARGIN, RIGHT, TABLES, TOP, Page, framed, numbered
from profilegen.manufacture.drawing.machine_cross_section import CrossView, cross_view
from profilegen.manufacture.drawing.machine_cut import Cutter, Faces, flange_holes, grease_holes, reach_of, span_of
from profilegen.manufacture.drawing.machine_detail import roller_end_detail
from profilegen.manufacture.drawing.machine_section import MachineSection, machine_section
from profilegen.manufacture.drawing.marks import CHORD, Lettering, Mark
from profilegen.manufacture.drawing.parts_list import item_numbers, parts_list
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.parts.features import BoltCircle
from profilegen.ratings.preload import PreloadFigures
from profilegen.rules.check import CheckedModel

_NIPPLE = "grease_nipple"
_WIDTH = TABLES - LEFT
_SMALLEST_VIEW = 72.0
"""The least height for a cross-section under the parts list. Those with no room there get a page of their own."""

_CAPTION = 7.0
"""The height that is kept for a view's title."""

_WORDS, _TIMING = 112.0, 208.0
"""The top of the second page's two lists, and the x between them."""

_WIDEST = 140.0
"""The most mm across that a cross-section takes on the paper."""


@dataclass(frozen=True)
class _Plane:
    """A cross-section to be drawn at the height `z`, with its `subject` and the function that draws its `notes`."""

    z: float
    subject: str
    notes: Callable[[CrossView], list[Mark]]
    only: Sequence[Instance] = ()


def assembly_marks(model: CheckedModel, preload: PreloadFigures | None = None) -> list[Mark]:
    """The marks of a machine's assembly drawing. `preload` holds its figures if it is rated with a preload."""
    items, cutter = item_numbers(model), Cutter(model, CHORD * 2 * reach_of(model) / _WIDEST)
    along = cutter.along()
    timing = list(_timing_planes(model))
    others = [*_mounting_planes(model), *_grease_planes(model, items), *_planes_for_the_rest(model, along, items)]
    planes = dict(zip(ascii_uppercase[1:], (*timing, *others), strict=False))
    lettered = list(planes.items())

    room = np.array([_WIDTH, TOP - BOTTOM - _CAPTION]) - 2 * MARGIN
    section = machine_section(model, room, along, balloons.BAND, {letter: each.z for letter, each in lettered})
    main = marks.captioned([*section.marks, *_balloons(section, items)], "Section A–A", section.scale)
    floor, further = _over_title_block(model), lettered[len(timing) :]
    listed = parts_list(model, floor)
    spare = room - (0.0, marks.size_of(main)[1] + MARGIN)
    first = [*_stacked([main, roller_end_detail(model, along, spare, section.scale)]), *listed]
    if (under_list := marks.bounds(listed)[0, 1]) - floor >= _SMALLEST_VIEW * len(further):
        first += _in_a_grid(cutter, further, (TABLES, floor, RIGHT, under_list), 1)
        further = []
    second = [
        *_in_a_grid(cutter, lettered[: len(timing)], (LEFT, _WORDS, TABLES, TOP), len(timing)),
        *numbered("Order of assembly", list(assembly_steps(model, items)), LEFT, _TIMING, _WORDS, BOTTOM),
        marks.line((_TIMING, BOTTOM), (_TIMING, _WORDS), pen="OUTLINE"),
        *numbered("Timing", list(timing_notes(model, items)), _TIMING, TABLES, _WORDS, BOTTOM),
    ]
    tables = {
        "Rollers, seen from end B": list(roller_entries(model)),
        "Check when assembled": list(check_entries(model, preload)),
        "The machine": list(main_entries(model, items)),
    }
    third = list(_in_a_grid(cutter, further, (LEFT, BOTTOM, TABLES, TOP), min(len(further), 2)))
    return framed(model, "assembly", [Page(first), Page(second, tables), *([Page(third)] if third else [])])


def _over_title_block(model: CheckedModel) -> float:
    """The lowest y on the assembly drawing that is clear of the title block.

    The block grows with the design's name.
    """
    words = [each for each in framed(model, "assembly", [Page([])]) if isinstance(each, Lettering)]
    return float(marks.bounds(words)[1, 1]) + 2 * MARGIN


def _stacked(views: Sequence[list[Mark]]) -> Iterator[Mark]:
    """The marks of several views, moved to stand one under another with even gaps down the page."""
    heights = [marks.size_of(view)[1] for view in views if view]
    gap, y = (TOP - BOTTOM - sum(heights)) / (len(heights) + 1), TOP
    for view, height in zip(filter(None, views), heights, strict=True):
        y -= gap + height
        yield from marks.centred(view, (LEFT + _WIDTH / 2, y + height / 2))


def _by_item(faces: Faces, items: Mapping[str, int]) -> dict[int, shapely.Geometry]:
    """A section view's cut faces, grouped by their part's item number. Parts not in `items` are left out."""
    pieces: dict[int, list[shapely.Geometry]] = {}
    for each, face in faces.items():
        if each.part in items:
            pieces.setdefault(items[each.part], []).extend(shapely.get_parts(face))
    return {item: shapely.MultiPolygon(own) for item, own in pieces.items()}


def _balloons(section: MachineSection, items: Mapping[str, int]) -> Iterator[Mark]:
    y, faces = section.edge + balloons.BAND - balloons.RADIUS - 1, _by_item(section.faces, items)
    left, right = 0.0, section.width
    while True:
        places = [*balloons.row(left, right, y, section.above), *balloons.row(left, right, -y, section.below)]
        if len(places) > len(faces):
            return balloons.balloons(faces, places)
        left, right = left - 5, right + 5


def _in_a_grid(
    cutter: Cutter, planes: Sequence[tuple[str, _Plane]], box: tuple[float, float, float, float], columns: int
) -> Iterator[Mark]:
    """The marks of the cross-sections at these `planes`, in a grid in the `box` (left, bottom, right, top)."""
    left, bottom, right, top = box
    for index, (letter, plane) in enumerate(planes):
        cell = np.array([(right - left) / columns, (top - bottom) / ceil(len(planes) / columns)])
        title, (row, column) = f"{letter}–{letter}, {plane.subject}", divmod(index, columns)
        view = cross_view(cutter.model, cutter.across(plane.z, plane.only), title, cell - MARGIN, plane.notes)
        yield from marks.centred(view, (left, top) + cell * (column + 0.5, -row - 0.5))


def _timing_planes(model: Model) -> Iterator[_Plane]:
    """The planes of the assembly drawing's cross-sections that show the angles at which the rollers are set.

    One goes through the rollers or their upper gears, and another through any timing marks.
    """
    roller, body = model.assembly.rollers[0], model.body(model.roller.name)

    def phases(view: CrossView) -> list[Mark]:
        return [
            *across.roller_names(model, view),
            *across.roller_settings(model, view),
            *across.axial_trace(model, view, "A"),
        ]

    low, high = body.gears.spans(body.length)[-1] if body.gears else body.span
    # Off the middle, where the halves of a housing meet.
    yield _Plane(roller.z + body.z + low + 0.55 * (high - low), "gears" if body.gears else "rollers", phases)
    marked = (roller, model.assembly.instances_of("carrier")[-1])
    if floors := [each.z + mark.bottom for each in marked for mark in timing_marks(model, each)]:
        top = min(span_of(model, [each])[1] for each in marked)
        z, inside = (max(floors) + top) / 2, [each for each in model.assembly.instances if each.role != "nut"]
        yield _Plane(z, "timing marks, without the nut", lambda view: list(across.roller_names(model, view)), inside)


def _mounting_planes(model: Model) -> Iterator[_Plane]:
    """The section through the holes in the nut's flange, or through those by which a housing is mounted."""

    def through(holes: BoltCircle, low: float, high: float, subject: str) -> _Plane:
        return _Plane((low + high) / 2, subject, partial(across.bolt_circle, holes))

    if (holes := flange_holes(model)) and (flange := model.flange):
        face = span_of(model, [holes[0][0]])[0]
        yield through(flange.bolts, face, face + flange.thickness, "flange")
    elif model.assembly.mounting and (plate := model.parts["carrier"].plate):
        yield through(
            model.assembly.mounting,
            *model.assembly.instances_of("carrier")[0].span(0, 0.2 * plate.thickness),
            "housing",
        )


def _planes_for_the_rest(model: Model, along: Faces, items: Mapping[str, int]) -> Iterator[_Plane]:
    """The extra cross-sections that show the parts missed by the main section, and the assembly tools in use."""
    shown, assembly = {each.part for each in along}, model.assembly
    missed: dict[float, dict[str, int]] = {}
    for each in assembly.instances:
        if each.part not in shown:
            shown.add(each.part)
            missed.setdefault(round(sum(span_of(model, [each])) / 2, 6), {})[each.part] = items[each.part]
    for z, parts in missed.items():
        subject = spoken(next(iter(parts))) + " and more" * (len(parts) > 1)
        yield _Plane(z, subject, partial(_balloon_on, parts))
    held = [each for each in assembly.instances if each.part in ("screw", "roller")]
    for each in assembly.tools:
        z, notes = sum(span_of(model, [each])) / 2, partial(_balloon_on, {each.part: items[each.part]})
        yield _Plane(z, f"{spoken(each.part)} in use", notes, [each, *held])


def _grease_planes(model: Model, items: Mapping[str, int]) -> Iterator[_Plane]:
    """The planes of the assembly drawing's cross-sections through the grease holes.

    A grease nipple has no solid, so its balloon points into the port.
    """

    def notes(port: Array, view: CrossView) -> list[Mark]:
        spot = {items[_NIPPLE]: shapely.Point(view.scale * port).buffer(0.1)} if _NIPPLE in items else {}
        return _with_balloons(spot, view)

    for nut, hole in grease_holes(model):
        port = (
            (hole.port_floor + model.parts[nut.part].threaded[0].back_radius)
            / 2
            * across.towards(nut.angle + hole.angle)
        )
        yield _Plane(nut.z + hole.z, "grease hole", partial(notes, port))


def _balloon_on(item: Mapping[str, int], view: CrossView) -> list[Mark]:
    return _with_balloons(_by_item(view.faces, item), view)


def _with_balloons(faces: Mapping[int, shapely.Geometry], view: CrossView) -> list[Mark]:
    away = view.edge + 2 * balloons.RADIUS
    heights = view.edge * np.linspace(-0.7, 0.7, max(3, ceil(len(faces) / 2)))
    places = [(x * away, y) for x in (-1, 1) for y in heights]
    return [*across.centre_lines(view), *(balloons.balloons(faces, places) if faces else ())]
