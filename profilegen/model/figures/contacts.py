"""The figures of where a roller touches its mate."""

from dataclasses import dataclass, field
from math import degrees

from profilegen.geometry.contact import ContactKind, FittedLine, FlankContact, radial_gaps
from profilegen.geometry.thread import Side
from profilegen.geometry.tolerances import TOUCHING
from profilegen.model.model import Model
from profilegen.model.thread_limits import contact_play
from profilegen.records import Record, Vector, vector


@dataclass(frozen=True, kw_only=True)
class ContactLine(Record):
    length: float
    origin: Vector
    direction: Vector
    straightness: float
    points: tuple[Vector, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class ContactPoint(Record):
    mate_radius: float
    mate_angle: float
    roller_radius: float
    roller_angle: float
    position: Vector


@dataclass(frozen=True, kw_only=True)
class ContactGeometry(Record):
    """Where and how a roller touches its mate. Threads that do not reach each other have only a `kind`."""

    kind: ContactKind
    flank: Side | None = None
    on_edge: bool | None = None
    touches: bool | None = None
    axial_gap: float | None = None
    play: tuple[float, float] | None = None
    axial_offset: float | None = None
    radial_gap: float | None = None
    centre_distance: float | None = None
    line: ContactLine | None = None
    point: ContactPoint | None = None


def contact_geometry(model: Model, mate: str, side: Side | None) -> ContactGeometry:
    """The reported kind, gaps and place of the contact between a roller and the screw or nut named `mate`.

    The contact is that of the roller's flank `side` or, if that is None, of its working flank.
    """
    engagement = model.engagements[mate]
    plain, nominal, built = engagement.plain, engagement.nominal, engagement.built
    if plain is None or nominal is None or built is None:
        return ContactGeometry(kind="none")
    working = nominal.flank(side) if side else nominal.working
    uncrowned = plain.flank(working.side)
    return ContactGeometry(
        kind=working.kind,
        flank=working.side,
        on_edge=working.on_edge,
        touches=plain.axial_gap < 10 * TOUCHING,
        axial_gap=built.axial_gap,
        play=contact_play(model.design, engagement),
        axial_offset=built.axial_offset,
        radial_gap=min(radial_gaps(built.mate, built.roller)),
        centre_distance=abs(built.pairing.centre),
        line=_line(uncrowned) if uncrowned.kind == "line" else None,
        point=_point(working) if working.kind == "point" else None,
    )


def _line(contact: FlankContact) -> ContactLine:
    fitted = FittedLine.through(contact.points)
    return ContactLine(
        length=contact.length,
        origin=vector(fitted.origin),
        direction=vector(fitted.direction),
        straightness=fitted.straightness,
        points=tuple(map(tuple, contact.points.round(6).tolist())),
    )


def _point(contact: FlankContact) -> ContactPoint:
    return ContactPoint(
        mate_radius=contact.mate_radius[0],
        mate_angle=degrees(abs(contact.mate_angle[0])),
        roller_radius=contact.roller_radius[0],
        roller_angle=degrees(abs(contact.roller_angle[0])),
        position=vector(contact.points[0]),
    )
