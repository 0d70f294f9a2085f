"""Walls, crests and roots too thin for the way a part is made."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import ceil, floor

import numpy as np
from shapely import Polygon, get_parts, get_rings, prepare, union_all

from profilegen.geometry.gears import Gear
from profilegen.geometry.outline import polygon
from profilegen.geometry.segment import Segment
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.finding import Finding
from profilegen.model.making import is_bought
from profilegen.model.parts.features import Prism
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.threads.derive import Member
from profilegen.spec.processes import PROCESSES

_CHORD = 0.005
"""mm by which the outlines that are measured may stray."""

_WHEEL_RIM = 0.05
"""mm. The narrowest rim that a dressed wheel keeps; on a fine pitch, less is asked."""


def _walls(part: Part, limit: float) -> list[float]:
    """Across the axis, between any two holes, bores, keyways or outsides. Those over `limit` may be left out."""
    body = part.body
    if isinstance(body, Plate):
        stock = [body.prism, *(boss.prism for boss in part.bosses)]
        walls = [body.outer_radius - body.inner_radius] if body.inner_radius else []
    else:
        radii = [body.thread.root_radius, *(r for step in body.steps for r in (step.radius, step.end_radius))]
        walls = [abs(radius - body.back_radius) for radius in radii] if body.back_radius else []
        stock = _turned_stock(body)
    # A mark in a roller's end is a slot in a face, and leaves no wall to speak of.
    cuts = [cut.prism for cut in part.cuts if isinstance(body, Plate) or cut.name != "mark"]
    if not stock or (isinstance(body, Threaded) and not cuts):
        return walls
    areas = {id(prism): _area(prism) for prism in (*stock, *cuts)}
    for low, high in pairwise(sorted({z for prism in (*stock, *cuts) for z in (prism.bottom, prism.top)})):
        filled, emptied = (
            [areas[id(each)] for each in prisms if each.bottom < (low + high) / 2 < each.top]
            for prisms in (stock, cuts)
        )
        for piece in get_parts(union_all(filled).difference(union_all(emptied))) if filled else ():
            # Prepared rings tell far faster whether they are near than how near.
            prepare(rings := get_rings(piece))
            walls += [one.distance(other) for one, other in combinations(rings, 2) if one.dwithin(other, limit)]
    return walls


def _area(prism: Prism) -> Polygon:
    # The only free curves are gear flanks. A wall is never thinnest along one, so their chords will do.
    outer, *holes = (
        np.vstack([each.start if isinstance(each, Segment) else polygon((each,), _CHORD) for each in loop])
        for loop in prism.loops
    )
    return Polygon(outer, holes)


def _turned_stock(body: Threaded) -> list[Prism]:
    """The cylinders that keyways, flats and holes are cut into, as rings."""
    bottom, stock = body.extent[0], []
    stretches = [(step.radius, -step.end, -step.start) for step in body.lower if not step.taper]
    stretches += [
        (step.radius, body.length + step.start, body.length + step.end) for step in body.upper if not step.taper
    ]
    for radius, low, high in stretches if body.back_radius else ():
        inner, outer = sorted((radius, body.back_radius))
        stock.append(Prism(Plate.ring(inner, outer, 0.0).loops, low, high))
    if body.flange:
        ring = Plate.ring(body.thread.root_radius, body.flange.radius, 0.0)
        stock.append(Prism(ring.loops, bottom, bottom + body.flange.thickness))
    return stock


def wall_findings(part: Part, roller: Member | None) -> Iterator[Finding]:
    least = PROCESSES[part.process].thinnest_wall
    if (wall := min(_walls(part, least), default=least)) < least - 2 * _CHORD:
        message = f"The {part.name.replace('_', ' ')} has a wall of only {wall:.2f} mm; {_needs(part.process, least)}."
        yield Finding("warning", "thin_wall", message, _wall_remedy(part, roller, least - wall + 2 * _CHORD))
    sound = PROCESSES[part.process].wall
    if isinstance(part.body, Threaded) and (flange := part.body.flange) and flange.thickness < sound:
        message = f"The nut's flange is only {flange.thickness:g} mm thick; {_needs(part.process, sound)}."
        yield Finding("warning", "thin_wall", message, f"Set nut.flange.thickness = {2 * sound:g}.")


def _needs(process: str, least: float) -> str:
    return f"{'machining' if process == 'machined' else process.upper()} needs about {least:g} mm"


def _wall_remedy(part: Part, roller: Member | None, lacking: float) -> str:
    body = part.body
    if isinstance(body, Threaded) and body.thread.internal:
        flange = ", or give the flange more room round its holes" if body.flange else ""
        return f"Set nut.outer_diameter = {ceil(20 * (body.back_radius + lacking)) / 10:g}{flange}."
    if isinstance(body, Threaded):
        key = (
            "roller.pin"
            if roller and part.name == "roller" and getattr(roller.table, "pin", None)
            else f"{part.name}.bore"
        )
        size = getattr(roller.table, "pin", 0.0) if roller and key == "roller.pin" else 2 * body.back_radius
        return f"Set {key} = {max(floor(10 * (size - 2 * lacking)) / 10, 0):g}."
    hole = next((cut for cut in part.cuts if cut.name in ("bearing seat", "pin hole", "journal hole")), None)
    if roller and hole and hole.name != "journal hole":
        return f"Set roller.pitch_diameter = {ceil(roller.built.pitch_diameter + 2 * lacking)}."
    return "Use a larger mechanism, or a finer gears.process."


def crest_findings(member: Member, gear: Gear | None) -> Iterator[Finding]:
    """A crest is measured a little under its tip, so that a rounded one counts for what it is."""
    process, thread = member.table.process, member.built
    least, under = PROCESSES[process].finest_feature / 2, PROCESSES[process].finest_feature / 8
    if not least:
        return
    width = float(thread.thickness(thread.crest_radius - thread.sense * under))
    # A tooth that comes to a point has a finding of its own.
    if width < least and thread.crest_width > ROUNDING:
        key = "minor_diameter" if thread.internal else "major_diameter"
        message = f"The {member.name}'s crest is only {width:.2f} mm wide; {_needs(process, least)}."
        yield Finding("warning", "thin_wall", message, f"Use a coarser pitch, or cut it back with {member.name}.{key}.")
    if gear and (tip := gear.thickness_at(gear.tip_radius + (under if gear.internal else -under))) < least:
        message = f"The tips of the {member.name}'s gear teeth are only {tip:.2f} mm wide; {_needs(process, least)}."
        yield Finding("warning", "thin_wall", message, "Use fewer gears.teeth, less clearance or a finer process.")


def root_findings(member: Member) -> Iterator[Finding]:
    """The groove is measured a little over its bottom, so that a rounded one counts for what it is."""
    thread = member.built
    if member.table.process != "machined" or is_bought(member):
        return
    narrowest = min(_WHEEL_RIM, 0.03 * thread.pitch)
    if thread.pitch - thread.thickness(thread.root_radius + thread.sense * narrowest / 5) < narrowest:
        yield Finding(
            "warning",
            "sharp_root",
            f"The {member.name}'s root is a knife edge, which no grinding wheel or cutter can hold.",
            f"Give it a {member.name}.root_radius, and its mate a crest_radius if they then touch.",
        )
