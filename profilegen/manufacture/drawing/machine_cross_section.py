"""Sections across a whole machine, seen from end B with 0° up: of the rollers' timing, and of the mounting holes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import cos, remainder, sin, tau

import numpy as np
import shapely

from profilegen.geometry.numerics import Array
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.lettering import number, width_of
from profilegen.manufacture.drawing.machine_cut import Faces, section_halves
from profilegen.manufacture.drawing.machine_hatching import hatched
from profilegen.manufacture.drawing.machine_section import trace_end
from profilegen.manufacture.drawing.marks import ARROW, FIGURES, SCALES, TEXT, LinearDimension, Mark, Place
from profilegen.model.model import Model
from profilegen.model.parts.features import BoltCircle

_LABELS = 10.0
"""The width of the ring round a section in which its rollers are named."""


@dataclass(frozen=True)
class CrossView:
    """The cut faces of a machine's cross-section, in mm on the paper, with the axis on the origin.

    `edge` is the distance from the axis to the outermost point of their outline.
    """

    faces: Faces
    scale: float
    edge: float


def cross_view(
    model: Model, faces: Faces, title: str, room: Place, notes: Callable[[CrossView], list[Mark]]
) -> list[Mark]:
    """The marks of a cross-section with its `notes`, at the largest scale that fits the width and the height `room`."""
    reach = float(np.hypot(*shapely.get_coordinates(list(faces.values())).T).max())
    made: list[Mark] = []
    for scale in [each for each in SCALES if 2 * each * reach < min(room)] or SCALES[-1:]:
        turned = np.array([(0, scale), (-scale, 0)])
        drawn = {each: shapely.transform(face, lambda at: at @ turned) for each, face in faces.items()}  # noqa: B023
        view = CrossView(drawn, scale, scale * reach)
        outlines = [stroke for face in drawn.values() for stroke in marks.outlines(face)]
        made = marks.captioned([*outlines, *notes(view)], title, scale)
        if (marks.size_of(made) <= room).all():
            break
    return [*(mark for each, face in drawn.items() for mark in hatched(model, each, face)), *made]


def towards(azimuth: float) -> Array:
    """The direction on the paper of an azimuth."""
    return np.array([-sin(azimuth), cos(azimuth)])


def centre_lines(view: CrossView) -> list[Mark]:
    reach = view.edge + 1.5
    return [marks.line((-reach, 0), (reach, 0), pen="CENTRE"), marks.line((0, -reach), (0, reach), pen="CENTRE")]


def roller_names(model: Model, view: CrossView) -> Iterator[Mark]:
    """The labels R1, R2 and so on of the rollers in a cross-section, with their centre lines.

    Each stands outside the view, on the line through its roller's axis. If they crowd, only some are labelled.
    """
    rollers = model.assembly.rollers
    yield marks.ring((0, 0), view.scale * rollers[0].offset, "CENTRE")
    yield from (marks.line(-3 * way, 3 * way) for way in np.eye(2))
    every = int(len(rollers) * _LABELS / (tau * (view.edge + _LABELS / 2))) + 1
    for index, each in list(enumerate(rollers))[: max(len(rollers) - every + 1, 1) : every]:
        out = towards(each.azimuth)
        yield marks.line(view.scale * each.offset * out, (view.edge + 1.5) * out, pen="CENTRE")
        yield marks.words(f"R{index + 1}", (view.edge + 0.6 * _LABELS) * out - (0, TEXT / 2), TEXT, 0.5)


def roller_settings(model: Model, view: CrossView) -> Iterator[Mark]:
    """The arrows in a cross-section that show each helical roller's angle, by pointing along its own 0°.

    A ring-grooved roller gets its pitch circle instead.
    """
    thread = model.roller.built
    length = 0.75 * view.scale * thread.root_radius
    for each in model.assembly.rollers:
        centre, ahead = view.scale * each.offset * towards(each.azimuth), towards(each.angle)
        if not thread.starts:
            yield marks.ring(centre, view.scale * thread.pitch_diameter / 2, "CENTRE")
            continue
        tip, head, aside = centre + length * ahead, min(ARROW, length / 2), towards(each.angle + tau / 4) / 3
        yield marks.line(centre, tip, pen="OUTLINE")
        yield marks.line(tip - head * (ahead + aside), tip, tip - head * (ahead - aside), pen="OUTLINE")


def axial_trace(model: Model, view: CrossView, letter: str) -> Iterator[Mark]:
    """The line along which the machine's main section is cut."""
    for side, half in zip((1, -1), section_halves(model), strict=True):
        step, path = min(view.scale * half.step, view.edge), [np.zeros(2)]
        if len(half.legs) > 1:
            turn = remainder(half.outside - half.inside, tau)
            path += [step * towards(half.inside + share * turn) for share in np.linspace(0, 1, 25)]
        out = towards(half.outside)
        yield marks.line(*path, (view.edge + 1.5) * out, pen="CENTRE")
        yield from trace_end(letter, (view.edge + _LABELS) * out, out, towards(half.outside - side * tau / 4))


def bolt_circle(holes: BoltCircle, view: CrossView) -> list[Mark]:
    """The marks that draw a bolt circle in a cross-section, with its holes' number and sizes under the view."""
    radius = view.scale * holes.radius
    text = f"{holes.holes} × Ø{number(2 * holes.hole_radius)} on Ø{number(2 * holes.radius)}"
    width = width_of(text, FIGURES)
    x = 0.0 if width + 2 < 2 * radius else radius + 2 * ARROW + width / 2
    points = np.array([(-radius, 0), (radius, 0), (x, -view.edge - 7)])
    return [*centre_lines(view), marks.ring((0, 0), radius, "CENTRE"), LinearDimension(points, text)]
