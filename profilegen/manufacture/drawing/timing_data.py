"""How a part's thread and its gear teeth are turned against its holes, keys and marks."""

from collections.abc import Iterator
from math import ceil, degrees, floor, sin

from profilegen.geometry.outline import polar
from profilegen.geometry.tolerances import ROUNDING
from profilegen.manufacture.drawing.drawn_part import DrawnPart, Toothing
from profilegen.manufacture.drawing.frame import Entry
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.locating import angle_datum, face_datum, is_timed
from profilegen.manufacture.drawing.measures import Azimuth, Distance, Face, Figure, Statement, angle_figure, face
from profilegen.manufacture.drawing.subject import Subject
from profilegen.model.figures.gears import gearing
from profilegen.model.parts.part import Threaded


def timing_entries(drawn: DrawnPart) -> Iterator[Entry]:
    for index, body in enumerate(drawn.part.threaded):
        if index and body.has_whole_rings:
            yield f"Rings, stretch {index + 1}", _ring_spacing(drawn, body)
        elif is_timed(drawn):
            yield "Thread" if body.thread.starts else "Rings", _thread_start(drawn, body)
        elif drawn.patterns:
            yield "Thread", "It may start at any angle."
    if teeth := drawn.toothing:
        either = f" ±{number(drawn.finishing.timing(teeth.gear.pitch_radius))}°"
        flanks = tuple(_flank(teeth, heights, side) for heights in teeth.heights for side in (-1, 1))
        if (datum := angle_datum(drawn)) and datum.is_tooth:
            at_a = angle_figure(teeth.phase, Azimuth(flanks[:2]))
            at_b = angle_figure(teeth.phase, Azimuth(flanks[2:]), f" ±{number(_between_ends(drawn, teeth))}°")
            said = "Datum F is the tooth at ", at_a, ". At end B one is centred at ", at_b
            yield "Gear", Statement(*said, ", as cut, and each as the mean of all its gear's teeth")
        else:
            angle = angle_figure(teeth.phase, Azimuth(flanks), either)
            where = ", at both ends" * (len(teeth.heights) > 1)
            yield "Gear", Statement("A tooth is centred at ", angle, where, ", as the mean of all teeth")
        if drawn.part.plate and abs(sin(teeth.phase * teeth.gear.teeth)) > ROUNDING:
            yield "Marking", "Mark end B with a B. Turned over, the gear has another timing."


def _between_ends(drawn: DrawnPart, teeth: Toothing) -> float:
    """The ± tolerance in degrees on the angle between the teeth of the gears at a roller's two ends.

    It is half the backlash, which lets both mesh on every roller, but no less than the usual tolerance on a tooth's
    angle.
    """
    gears, radius = gearing(drawn.model), teeth.gear.pitch_radius
    assert gears is not None
    return max(drawn.finishing.timing(radius), floor(100 * degrees(gears.backlash / 2 / radius)) / 100)


def _thread_start(drawn: DrawnPart, body: Threaded) -> Statement:
    """The text that places a thread's first whole tooth along the axis, in line with datum F or else at 0°.

    An error here only moves the rollers within their end play.
    """
    subject, pitch, datum = Subject(drawn.model, body), body.thread.pitch, face_datum(drawn)
    what = "At 0° a tooth" if body.thread.starts else "A ring"
    turned = angle_datum(drawn) if body.thread.starts else None
    angle = turned.angle if turned else 0.0
    risen = body.thread.rise * angle
    z = risen + pitch * ceil((body.span[0] + body.chamfers[0] - risen) / pitch + 0.5)
    if datum is None or z + pitch / 2 > body.span[1] - body.chamfers[1]:
        return Statement(what, ", carried on, is centred where the thread's length starts at end A")
    flanks = subject.flank((z, angle), -1), subject.flank((z, angle), 1)
    middle = float(sum(each.points[0, 2] for each in flanks)) / 2
    size = Figure(drawn.length(middle - datum.z, close=True), Distance((datum.face,), flanks))
    return Statement("In line with F a tooth" if turned else what, " is centred ", size, " from face E")


def _ring_spacing(drawn: DrawnPart, body: Threaded) -> Statement:
    """The drawing's text for the axial distance from a part's first ring to the first ring of `body`.

    `body` is a later ring-grooved stretch of the same part. The distance has the tolerance of a pitch.
    """
    subjects = [Subject(drawn.model, each) for each in (drawn.part.threaded[0], body)]
    first, own = (tuple(each.flank((each.body.thread.pitch, 0.0), way) for way in (-1, 1)) for each in subjects)
    apart = float(sum(b.points[0, 2] - a.points[0, 2] for a, b in zip(first, own, strict=True))) / 2
    size = Figure(f"{number(apart, 4)} ±{number(subjects[1].tolerances.pitch, 4)}", Distance(first, own))
    return Statement("Its first ring is centred ", size, " from the ring nearest end A")


def _flank(teeth: Toothing, heights: tuple[float, float], side: int) -> Face:
    """The face to measure on one flank of a gear tooth, half way between its root and its tip.

    The tooth is the one that is centred on the angle `teeth.phase`.
    """
    radius = (teeth.tip_radius + teeth.gear.root_radius) / 2
    angle = teeth.phase + side * teeth.gear.thickness_at(radius) / (2 * radius)
    x, y = polar(1.0, angle)
    return face([(radius * x, radius * y, z) for z in teeth.levels(heights)], (-side * y, side * x, 0), curved=True)
