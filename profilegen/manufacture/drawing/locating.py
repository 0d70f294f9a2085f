"""The datums of a machined part, and the surfaces that must run true to them."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos

from profilegen.manufacture.drawing.drawn_part import LETTERS, DrawnPart
from profilegen.manufacture.drawing.features import Feature, Pattern
from profilegen.manufacture.drawing.turned import TOOTHED, Cylinder, Shoulder
from profilegen.manufacture.finishing import grade_of
from profilegen.model.split import HALVES


@dataclass(frozen=True)
class RunOut:
    """A surface's circular run-out to datum D, and its roughness."""

    surface: Cylinder | Shoulder
    tolerance: float
    roughness: float


@dataclass(frozen=True)
class AngleDatum:
    """The feature that fixes a part's angles, by its `name` on the sheet and the `angle` at which it is drawn.

    Its outermost point is `radius` from the axis, and it is seen on the end `way`: A is -1 and B is 1.
    """

    name: str
    angle: float
    radius: float
    way: int = 1
    is_tooth: bool = False


def axis_datum(drawn: DrawnPart) -> Cylinder:
    """Datum D: the thread, as in ISO 3408-3, or on a part with none its most closely fitted diameter."""

    def rank(each: Cylinder) -> tuple[bool, bool, int, float]:
        return each.name != "crest", each.name in TOOTHED, grade_of(each.fit) or 99, -each.radius

    return min(drawn.turned.cylinders, key=rank)


def face_datum(drawn: DrawnPart) -> Shoulder | None:
    """Datum E: the face towards end A from which lengths are taken. A plain screw or nut needs none."""
    return drawn.turned.shoulder_at(drawn.anchors[0], -1) if drawn.part.plate or is_timed(drawn) else None


def angle_datum(drawn: DrawnPart) -> AngleDatum | None:
    """Datum F, from which a timed, machined part's angles are set: a dowel hole, or else a tooth of a roller's gear."""
    if not (drawn.finishing.machined and is_timed(drawn)):
        return None
    for name in ("timing hole", "dowel hole"):
        if patterns := [each for each in drawn.patterns if each[0].shape.name == name]:
            hole = _loneliest(min(patterns, key=lambda each: each[0].low))
            way = -1 if hole.closed[1] else 1
            end = f" towards end {LETTERS[way]}" * any(hole.closed)
            return AngleDatum(f"{name}{end}", hole.azimuth, hole.offset + hole.round.radius, way)
    if drawn.toothing and drawn.part.threaded:
        return AngleDatum("gear tooth at end A", drawn.toothing.phase, drawn.toothing.tip_radius, is_tooth=True)
    return None


def _loneliest(holes: Pattern) -> Feature:
    """The hole of a pattern that is furthest from the rest, or the first of several that are equally far."""
    return min(holes, key=lambda hole: round(sum(cos(hole.azimuth - each.azimuth) for each in holes), 6))


def is_timed(drawn: DrawnPart) -> bool:
    """Whether a part's drawing must fix the angle or axial position at which its thread starts.

    It must if the thread has to line up with gears, dowels or another thread, or consists of ring grooves.
    """
    seats = any(each.name == "seat" for each in drawn.turned.cylinders)
    rings = any(not body.thread.starts for body in drawn.part.threaded)
    return bool(drawn.toothing) or seats or rings or drawn.name in HALVES or len(drawn.part.threaded) > 1


def run_outs(drawn: DrawnPart) -> list[RunOut]:
    finishing, datum = drawn.finishing, axis_datum(drawn)
    if not finishing.machined:
        return []
    fitted = [
        each for each in drawn.turned.cylinders if finishing.locates(each.fit) and each.name not in ("lip", "land")
    ]
    found = [
        RunOut(each, finishing.run_out(2 * each.radius), finishing.roughness(each.fit))
        for each in fitted
        if each != datum
    ]
    faces = dict.fromkeys(filter(None, _locating_faces(drawn, fitted)))
    return [*found, *(RunOut(each, finishing.run_out(2 * each.outer), finishing.roughness()) for each in faces)]


def _locating_faces(drawn: DrawnPart, fitted: list[Cylinder]) -> Iterator[Shoulder | None]:
    """The shoulders against which bearings and gears lie, and the faces by which a nut or a plate is clamped."""
    turned, part = drawn.turned, drawn.part
    for each in fitted:
        if each.step and each.name != "end":
            way = 1 if each.middle > sum(drawn.anchors) / 2 else -1
            yield turned.shoulder_at(each.low if way > 0 else each.high, way)
    for body in (each for each in part.threaded if each.thread.internal):
        # A split nut's joint faces have a closer tolerance of their own.
        if drawn.name != HALVES[1]:
            yield turned.shoulder_at(drawn.tip(-1), -1)
        if body.flange:
            yield turned.shoulder_at(drawn.tip(-1) + body.flange.thickness, 1)
        elif drawn.name != HALVES[0]:
            yield turned.shoulder_at(drawn.tip(1), 1)
    if part.plate and fitted:
        yield turned.shoulder_at(0.0, -1)
        yield None if part.bosses else turned.shoulder_at(part.plate.thickness, 1)
