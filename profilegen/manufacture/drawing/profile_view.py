"""The enlarged axial profile, with its gauge ball and the points of its table. The material is always below."""

from collections.abc import Iterator
from itertools import pairwise
from math import hypot, radians, tan

import numpy as np
import shapely

from profilegen.geometry.flank import Flank
from profilegen.geometry.numerics import Array
from profilegen.manufacture.drawing import marks
from profilegen.manufacture.drawing.drawn_part import gauged_height, thread_envelope
from profilegen.manufacture.drawing.lettering import number, width_of
from profilegen.manufacture.drawing.marks import CHORD, FIGURES, SCALES, TIER, AngularDimension, Mark
from profilegen.manufacture.drawing.measures import Distance, Face, Figure, Slope, Statement
from profilegen.manufacture.drawing.section import beside_profile, hatch_angle
from profilegen.manufacture.drawing.subject import Subject
from profilegen.model.thread_limits import SQUARE

_SHOWN = (-0.5, 2.1)
"""The stretch that is drawn, in pitches from the middle of the first tooth."""

_STRIP = 5.0
"""The depth of material that is drawn under the root, in mm on the paper."""

_MOST_POINTS = 20
_FINE_ENOUGH = 2e-5
"""The distance in mm between a flank and the chords through its table at which no more points are needed."""

_IDLE_WEIGHT = 0.01
"""The weight of an error on a rounding or a relief. Those carry no load, so they get few of the table's points."""


def flank_points(flank: Flank) -> tuple[Array, float]:
    """Points (r, z) from root to crest, and how far the working flank strays from the chords between them."""
    pieces = [each(np.union1d(each.polyline(_FINE_ENOUGH / 4), np.linspace(0, 1, 17))[:-1]) for each in flank.segments]
    points = np.vstack([*pieces, flank.crest])
    counts = [len(each) for each in pieces]
    working = np.r_[np.repeat([each.kind == "flank" for each in flank.segments], counts), False]
    chosen = {0, len(points) - 1, *(np.cumsum(counts).tolist() if len(pieces) <= _MOST_POINTS // 2 else ())}
    while True:
        astray = np.zeros(len(points))
        for a, b in pairwise(sorted(chosen)):
            (dr, dz), offsets = points[b] - points[a], points[a:b] - points[a]
            astray[a:b] = np.abs(offsets @ (dz, -dr)) / hypot(dr, dz)
        weighted = np.where(working, astray, _IDLE_WEIGHT * astray)
        if len(chosen) >= _MOST_POINTS or weighted.max() < _FINE_ENOUGH:
            return points[sorted(chosen)], float(astray[working if working.any() else ~working].max())
        chosen.add(int(np.argmax(weighted)))


def profile_view(subject: Subject, room: Array) -> list[Mark]:
    thread = subject.body.thread
    widest = room[0] / (thread.pitch * (_SHOWN[1] - _SHOWN[0]))
    view: list[Mark] = []
    for scale in (each for each in SCALES if each <= widest):
        view = marks.captioned(list(_profile(subject, scale)), "Axial profile", scale)
        if (marks.size_of(view) <= room).all():
            break
    return view


def _profile(subject: Subject, scale: float) -> Iterator[Mark]:
    thread = subject.body.thread
    pitch, middle = thread.pitch, thread.pitch_diameter / 2

    def at(z: float, radius: float) -> tuple[float, float]:
        return scale * z, scale * thread.sense * (radius - middle)

    stretch = min(_SHOWN[0] * pitch, -float(thread.lower.root[1])), _SHOWN[1] * pitch
    under = thread.root_radius - thread.sense * _STRIP / scale
    solid = beside_profile(thread, stretch, under, CHORD / scale)
    solid = shapely.transform(solid, lambda points: (points - (0, middle)) * (scale, scale * thread.sense))
    left, bottom, right, crest = solid.bounds
    yield from marks.hatchings(solid, hatch_angle([subject.body]))
    yield from marks.outlines(
        solid.boundary.intersection(shapely.box(left + CHORD, bottom + 1, right - CHORD, crest + 1))
    )
    yield marks.line((left - 2, 0), (right, 0), pen="CENTRE")
    yield marks.line((0, bottom - 2), (0, crest + 2), pen="CENTRE")
    yield marks.words("z = 0", (0, bottom - 5), FIGURES, along=0.5)
    yield marks.words("← lower end, A", (left, bottom - 5 - 2 * TIER))
    yield marks.words("upper end, B, +z →", (right, bottom - 5 - 2 * TIER), along=1.0)
    for direction, flank in ((1, thread.upper), (-1, thread.lower))[: 2 - thread.symmetric]:
        for radius, z in flank_points(flank)[0]:
            yield marks.ring(at(direction * z, radius), 0.45, "DIMENSIONS", filled=True)
    upper, lower = (float(flank.half_thickness(middle)) for flank in (thread.upper, thread.lower))
    start = scale * (pitch - lower)
    centre = gauged_height(subject.body)
    z, angle = tooth = subject.tooth_near(centre - pitch / 4)
    first, ends = subject.flank(tooth, -1), (subject.flank(tooth, 1), subject.flank((z + pitch, angle), -1))
    for tier, size, end in ((1, thread.tooth_thickness, pitch + upper), (2, pitch, 2 * pitch - lower)):
        text = Statement(Figure(number(size, 4), Distance((first,), (ends[tier - 1],))))
        yield marks.length(text, (start, 0.0), (scale * end, 0.0), bottom - tier * TIER, start, -1)
    yield from _diameters(
        subject, right, [at(0, radius)[1] for radius in (thread.crest_radius, middle, thread.root_radius)]
    )
    yield from _angles(subject, scale * upper, start, crest)
    if gauging := subject.gauging:
        ball = subject.gauge.groove.seat(gauging.ball_diameter)
        (x, y), radius = at(pitch + ball.z, ball.radius), scale * ball.diameter / 2
        yield marks.ring((x, y), radius, "THIN")
        yield from (marks.line((x - dx, y - dy), (x + dx, y + dy)) for dx, dy in ((1.5, 0), (0, 1.5)))
        yield from marks.leader(f"Ball Ø{ball.diameter:g}", (x, y + radius), (x + 3, y + radius + 3), 1)


def _diameters(subject: Subject, right: float, levels: list[float]) -> Iterator[Mark]:
    """The labels of the crest, pitch and root diameters, moved apart where they lie close."""
    body, thread = subject.body, subject.body.thread
    crest, root = (
        Statement(Figure(f"Ø{number(2 * radius)}", thread_envelope(body, of_crest)))
        for radius, of_crest in ((thread.crest_radius, True), (thread.root_radius, False))
    )
    texts = crest, f"Ø{number(thread.pitch_diameter)}", root
    for text, level, shelf in zip(texts, levels, (max(levels[0], 4.5), 0.0, min(levels[2], -4.5)), strict=True):
        end = right + 7 + width_of(text, FIGURES)
        yield marks.line((right + 1, level), (right + 4, level), (right + 6, shelf), (end, shelf), pen="DIMENSIONS")
        yield marks.words(text, (right + 7, shelf + marks.TEXT_GAP), FIGURES)


def _angles(subject: Subject, left: float, right: float, crest: float) -> Iterator[Mark]:
    """The dimensions of the first groove's flank angles, between its tangents at the pitch line.

    The groove crosses that line at `left` and `right`.
    """
    upper, lower = subject.flank_angles
    if upper + lower < SQUARE:
        return
    depth = (right - left) / (tan(radians(upper)) + tan(radians(lower)))
    apex = np.array([left + depth * tan(radians(upper)), -depth])
    radius = (depth + crest) * hypot(1, tan(radians(min(max(upper, lower), 50.0)))) + 5
    top = radius - depth + 1.5 + FIGURES / 2
    if abs(upper - lower) < 0.001:
        arcs = [(upper + lower, (right, 0.0), (left, 0.0), 0)]
    else:
        yield marks.line((apex[0], -_STRIP), (apex[0], top), pen="CENTRE")
        arcs = [(upper, (apex[0], 0.0), (left, 0.0), -1), (lower, (right, 0.0), (apex[0], 0.0), 1)]
    for angle, start, end, side in arcs:
        flanks = tuple(_chord(subject, each) for each in (1, -1) if side != each)
        text = Statement(Figure(f"{number(angle)}°", Slope(flanks)))
        if angle:
            place = apex[0] + side * (2 + width_of(text, FIGURES) / 2), top
            yield AngularDimension(np.array([apex, start, end, place]), text, radius)


def _chord(subject: Subject, way: int) -> tuple[Face, Face]:
    """Two places on the upper (`way` 1) or lower (-1) flank, one to each side of the pitch line.

    They lie on a tooth in the middle of the thread's length.
    """
    thread, tooth = subject.body.thread, subject.tooth_near(gauged_height(subject.body))
    middle = thread.pitch_diameter / 2
    reach = 0.2 * min(abs(thread.crest_radius - middle), abs(thread.root_radius - middle))
    # They stay on one piece of the flank, since a crowning may start close to the pitch line.
    pieces = [sorted((each.start[0], each.end[0])) for each in (thread.upper if way > 0 else thread.lower).segments]
    low, high = min(pieces, key=lambda each: max(each[0] - middle, middle - each[1]))
    return subject.flank(tooth, way, max(middle - reach, low)), subject.flank(tooth, way, min(middle + reach, high))
