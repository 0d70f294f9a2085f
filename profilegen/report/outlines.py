"""The profiles in mesh and their contact, as points for a page to draw."""

from dataclasses import dataclass

import numpy as np

from profilegen.geometry.contact import Contact, FlankContact
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.model.model import Model
from profilegen.model.parts.part import colour_of
from profilegen.records import Record, Vector, vector

_PITCHES = 3
"""The pitches drawn on each side of the middle tooth, which is more than a page shows."""

Polyline = tuple[Vector, ...]


@dataclass(frozen=True, kw_only=True)
class ToothRow(Record):
    """A part's row of teeth in a section view, as an `outline` of (z, height). Its material lies towards `back`."""

    part: str
    colour: str
    outline: Polyline
    back: float
    pitch_height: float


@dataclass(frozen=True, kw_only=True)
class FlankRing(Record):
    """The ring between a thread's root and crest `radii`, as drawn in a view along the parts' axes.

    `centre` is the height of the part's axis in that view.
    """

    colour: str
    centre: float
    radii: Vector


@dataclass(frozen=True, kw_only=True)
class ThreadSection(Record):
    """The outlines of meshing threads for a report's picture, cut in the plane of both their axes.

    A height in it is a radial distance from the axis of the screw or nut.

    `touched` is the stretch of each of the roller's flanks that touches. It mostly does so outside that plane,
    and `paths` says where, as rows of (y, height).
    """

    title: str
    caption: str
    pitch: float
    low: float
    high: float
    rows: tuple[ToothRow, ...]
    touched: tuple[Polyline, ...] = ()
    rings: tuple[FlankRing, ...] = ()
    paths: tuple[Polyline, ...] = ()


def repeated(thread: Thread, pitches: int = 2) -> Array:
    """A thread's outline (r, z) over `pitches` on each side of the tooth at z = 0."""
    one = thread.outline(thread.pitch / 2000)
    return np.concatenate([one + np.array([0.0, k * thread.pitch]) for k in range(-pitches, pitches + 1)])


def thread_sections(model: Model) -> tuple[ThreadSection, ...]:
    """A section for each pair of threads in mesh, and one for each thread that touches no other."""
    alone = (zone for zone in model.zones.values() if not any(each.built for each in model.engagements_of(zone)))
    return (
        *(_meshing(name, each.built) for name, each in model.engagements.items() if each.built),
        *(_alone(zone.name, zone.built) for zone in alone),
    )


def _alone(name: str, thread: Thread) -> ThreadSection:
    low, high = thread.minor_diameter / 2, thread.major_diameter / 2
    return ThreadSection(
        title=name.capitalize(), caption="", pitch=thread.pitch, low=low, high=high, rows=(_row(name, thread),)
    )


def _meshing(name: str, contact: Contact) -> ThreadSection:
    mate, roller, centre, toward = contact.mate, contact.roller, contact.pairing.centre, contact.pairing.toward
    heights = [mate.root_radius, mate.crest_radius]
    heights += [centre + toward * radius for radius in (roller.root_radius, roller.crest_radius)]
    flanks = [each for each in (contact.upper, contact.lower) if each.kind != "none"]

    def touched(flank: FlankContact) -> Polyline:
        radii = np.sort(flank.roller_radius)
        z = roller.flank(flank.side).half_thickness(radii) * (1 if flank.side == "upper" else -1)
        return _polyline(z, centre + toward * radii)

    return ThreadSection(
        title=f"Roller and {name}",
        caption=_caption(contact),
        pitch=mate.pitch,
        low=min(heights),
        high=max(heights),
        rows=(_row(name, mate, shift=mate.pitch / 2 - contact.axial_offset), _row("roller", roller, centre, toward)),
        touched=tuple(map(touched, flanks)),
        rings=tuple(
            FlankRing(colour=colour_of(part), centre=height, radii=(thread.root_radius, thread.crest_radius))
            for part, thread, height in ((name, mate, 0.0), ("roller", roller, centre))
        ),
        paths=tuple(_polyline(each.points[:, 1], each.points[:, 0]) for each in flanks),
    )


def _caption(contact: Contact) -> str:
    flank, gap = contact.working, contact.axial_gap
    kinds = {"line": f"line contact, {flank.length:.3f} mm long", "point": "point contact", "none": "no contact"}
    words = "contact on an edge" if flank.on_edge and flank.kind == "point" else kinds[flank.kind]
    return f"{words}; {'gap' if gap > 0 else 'overlap'} {abs(gap):.3f} mm" if gap and flank.kind != "none" else words


def _row(name: str, thread: Thread, centre: float = 0.0, toward: float = 1.0, shift: float = 0.0) -> ToothRow:
    r, z = repeated(thread, _PITCHES).T
    return ToothRow(
        part=name,
        colour=colour_of(name),
        outline=_polyline(z + shift, centre + toward * r),
        back=centre + toward * (thread.root_radius - thread.sense * _PITCHES * thread.pitch),
        pitch_height=centre + toward * thread.pitch_diameter / 2,
    )


def _polyline(across: Array, up: Array) -> Polyline:
    return tuple(vector(row, 5) for row in np.column_stack([across, up]))
