"""Findings on walls, crests and roots that are too thin for the way a part is made."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import ceil, floor

import numpy as np
from shapely import Polygon, get_parts, get_rings, prepare, union_all

from profilegen.geometry.numerics import to_digits
from profilegen.geometry.outline import polygon
from profilegen.geometry.segment import Segment
from profilegen.geometry.tolerances import ROUNDING
from profilegen.memo import memoized
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.model import Model
from profilegen.model.parts.features import Prism
from profilegen.model.parts.part import Part, Plate, Threaded
from profilegen.model.proposals import lower_crest
from profilegen.model.threads.zone import ThreadZone
from profilegen.rules.printing import fewer_teeth
from profilegen.spec.processes import PROCESSES

_CHORD = 0.005
"""The mm by which the outlines that are measured may stray."""

_WHEEL_RIM = 0.05
"""The narrowest rim in mm that a dressed wheel keeps; on a fine pitch, less is asked."""


def _walls(part: Part, limit: float) -> list[float]:
    """The thicknesses of a part's walls across the axis, between its holes, bores, keyways and outside.

    Those over `limit` may be left out.
    """
    if plate := part.plate:
        walls = [plate.outer_radius - plate.inner_radius] if plate.inner_radius else []
        return [*walls, *_between_cuts(tuple(part.stock), tuple(cut.prism for cut in part.cuts), limit)]
    walls = []
    for body in part.threaded:
        radii = [
            body.thread.root_radius - body.barrel,
            *(r for step in body.steps for r in (step.radius, step.end_radius)),
        ]
        walls += [abs(radius - body.back_radius) for radius in radii] if body.back_radius else []
        # A mark in a roller's end is a slot in a face, and leaves no wall to speak of.
        if cuts := [cut.prism for cut in part.cuts_in(body) if cut.name not in ("mark", "notch")]:
            walls += _between_cuts(tuple(_turned_stock(body)), tuple(cuts), limit)
    return walls


@memoized(128)
def _between_cuts(stock: tuple[Prism, ...], cuts: tuple[Prism, ...], limit: float) -> list[float]:
    walls, areas = [], {id(prism): _area(prism) for prism in (*stock, *cuts)}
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
    """A part's plain cylindrical lengths and its flange, as rings before any keyway, flat or hole is cut."""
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


def _needs(process: str, least: float) -> str:
    return f"{'machining' if process == 'machined' else process.upper()} needs about {least:g} mm"


def wall_findings(model: Model, part: Part) -> Iterator[Finding]:
    least, sound = PROCESSES[part.process].thinnest_wall, PROCESSES[part.process].wall
    if (wall := min(_walls(part, least), default=least)) < least - 2 * _CHORD:
        message = f"The {part.name.replace('_', ' ')} has a wall of only {wall:.2f} mm; {_needs(part.process, least)}."
        key, values, advice = _thicker_wall(model, part, least - wall + 2 * _CHORD)
        yield finding("thin_wall", message, advice, key, part.name, first_of({key: value} for value in values))
    for flange in (body.flange for body in part.threaded if body.flange and body.flange.thickness < sound):
        message = f"The {part.name}'s flange is only {flange.thickness:g} mm thick; {_needs(part.process, sound)}."
        key = "nut.flange.thickness"
        yield finding("thin_wall", message, "Make it thicker.", key, part.name, {key: 2 * sound})


def _thicker_wall(model: Model, part: Part, lacking: float) -> tuple[str, list[float], str]:
    """A remedy for a wall that is `lacking` mm too thin: a design key, values to try, and advice if none works."""
    if part.threaded:
        body = part.threaded[0]
        zone = model.zones[body.zone]
        if body.thread.internal:
            advice = "Make the nut thicker" + (
                ", or give the flange more room round its holes." if body.flange else "."
            )
            return zone.key("outer_diameter"), [ceil(20 * (body.back_radius + lacking)) / 10], advice
        name, size = ("pin", pin) if (pin := getattr(zone.table, "pin", None)) else ("bore", 2 * body.back_radius)
        return zone.key(name), [max(floor(10 * (size - 2 * lacking)) / 10, 0)], f"Use a smaller {zone.key(name)}."
    cuts, advice = {cut.name for cut in part.cuts}, "Use a larger mechanism, or a finer gears.process."
    if cuts & {"bearing seat", "pin hole"}:
        larger: list[float] = (
            [] if model.roller.designation else [ceil(model.roller.built.pitch_diameter + 2 * lacking)]
        )
        return model.roller.diameter_key, larger, "Use larger rollers."
    if "journal hole" in cuts and (journal := model.roller_part.step("journal")):
        return "roller.journal_diameter", [round(share * 2 * journal.radius, 1) for share in (0.85, 0.7, 0.5)], advice
    return "gears.process", [], advice


def crest_findings(model: Model, zone: ThreadZone) -> Iterator[Finding]:
    """The findings that a printed part's thread crest or gear tooth tips are too narrow for its process."""
    process, thread = zone.table.process, zone.built
    least, under = PROCESSES[process].narrowest_crest
    if not least:
        return
    width = float(thread.thickness(thread.crest_radius - thread.sense * under))
    # A tooth that comes to a point has a finding of its own.
    if width < least and thread.crest_width > ROUNDING:
        message = f"The {zone.name}'s crest is only {width:.2f} mm wide; {_needs(process, least)}."
        advice, lower = f"Use a coarser pitch, or cut it back with {zone.crest_key}.", lower_crest(zone, 0.1, 0.2)
        yield finding("thin_wall", message, advice, zone.crest_key, zone.part, lower)
    gear = model.gear_of(zone)
    if gear and (tip := gear.thickness_at(gear.tip_radius + (under if gear.internal else -under))) < least:
        message = f"The tips of the {zone.name}'s gear teeth are only {tip:.2f} mm wide; {_needs(process, least)}."
        advice = "Use fewer gears.teeth, less clearance or a finer process."
        yield finding("thin_wall", message, advice, "gears.teeth", zone.part, fewer_teeth(model))


def root_findings(model: Model, zone: ThreadZone) -> Iterator[Finding]:
    """The finding, if any, that a machined thread's root is too sharp for a grinding wheel or a cutter.

    The groove's width is measured a little above the root, so that a rounded root counts.
    """
    thread, narrowest = zone.built, min(_WHEEL_RIM, 0.03 * zone.built.pitch)
    if zone.is_printed or zone.is_bought:
        return
    if thread.pitch - thread.thickness(thread.root_radius + thread.sense * narrowest / 5) < narrowest:
        key, radius = zone.key("root_radius"), to_digits(max(narrowest, 0.02 * thread.pitch), 2)
        mates = [each.other(zone) for each in model.engagements_of(zone)]
        rounder = {mate.key("crest_radius"): 2 * radius for mate in mates if not mate.is_bought}
        yield finding(
            "sharp_root",
            f"The {zone.name}'s root is a knife edge, which no grinding wheel or cutter can hold.",
            f"Give it a {key}, and its mate a crest_radius if they then touch.",
            key,
            zone.part,
            first_of([{key: radius}, {key: radius} | rounder]),
        )
