"""The summary of a design's figures."""

from collections.abc import Iterator, Mapping

from profilegen.model.figures.parts import PartFigures
from profilegen.report.motor import motor_lines
from profilegen.report.rating import rating_headline, rating_lines, true_travel
from profilegen.report.summary import Grid, Paragraph, Summary
from profilegen.report.verdict import margin_grid, verdict_words
from profilegen.studies.analysis import ContactFigures, DesignFigures


def design_summary(figures: DesignFigures) -> Summary:
    contacts = [_contact(name, contact) for name, contact in figures.contacts.items()]
    travel = f"{figures.kinematics.travel_per_turn:.6g} mm per turn" if figures.kinematics else ""
    if figures.kinematics and figures.kinematics.depends_on_slip:
        travel += " if nothing slips"
    word, said = verdict_words(figures.verdict, figures.margins, figures.findings)
    unrated = f"No margin covers {'; '.join(figures.unrated)}."
    job = {"holds": "does its job", "fails": "FAILS its job", "unloaded": ""}[figures.verdict]
    return Summary(
        title=figures.name,
        headline="; ".join(filter(None, (job, ", ".join(figures.parts), travel, rating_headline(figures)))),
        blocks=[
            [Paragraph(f"{word.upper()}. {said}")],
            _parts(figures.parts),
            [*contacts, *_reliefs(figures.parts)],
            list(_motion(figures)),
            list(rating_lines(figures)),
            list(motor_lines(figures.motor)) if figures.motor else [],
            *([grid, [Paragraph(unrated)]] if (grid := margin_grid(figures.margins)).rows else ()),
        ],
    )


def _parts(parts: Mapping[str, PartFigures]) -> Grid:
    rows = [
        (
            name,
            part.profile,
            f"{part.starts} {part.hand}" if part.starts else "rings",
            f"{part.pitch:.4g}",
            f"{part.pitch_diameter:.3f}",
            f"{part.major_diameter:.3f}",
            f"{part.minor_diameter:.3f}",
            f"{part.tooth_thickness:.4f}",
            f"{part.length:.5g}",
        )
        for name, part in parts.items()
    ]
    return Grid(("mm", "profile", "starts", "pitch", "pitch dia", "major", "minor", "tooth", "length"), rows, labels=3)


def _contact(name: str, contact: ContactFigures) -> str:
    line, point = contact.line, contact.point
    if line and contact.kind == "line":
        where = f"a line {line.length:.3f} mm long, straight within {line.straightness:.3f} mm"
    elif point:
        where = f"{'an edge' if contact.on_edge else 'a point'} at roller radius {point.roller_radius:.3f} mm, "
        where += f"{point.roller_angle:.2f} deg off the line of centres"
    else:
        where = "none on the flanks"
    gap = "" if contact.axial_gap is None else f"; axial gap {contact.axial_gap:z.4f} mm per flank"
    return f"Contact with the {name}: {where}{gap}"


def _reliefs(parts: Mapping[str, PartFigures]) -> Iterator[str]:
    for name, part in parts.items():
        sizes = {"crowning": part.crowning, "barrel": part.barrel}
        if any(sizes.values()):
            yield f"The {name} has " + " and ".join(f"{size:g} mm of {key}" for key, size in sizes.items() if size)


def _motion(figures: DesignFigures) -> Iterator[str]:
    motion, gears, assembly = figures.kinematics, figures.gears, figures.assembly
    if motion is None or assembly is None:
        return
    slip = ", if nothing slips" if motion.depends_on_slip else ""
    travel = f"{motion.travel_per_turn:.6g} mm per turn of the {motion.driver}{slip}"
    yield f"Travel: {travel}; stroke {motion.stroke:.4g} mm"
    if true := true_travel(figures):
        yield Paragraph(f"True travel {true}")
    if motion.overrun:
        yield f"At each end of the stroke, keep {motion.overrun:.1f} mm clear beyond the screw's thread"
    if assembly.roller_count > 1 and motion.backlash is not None:
        yield f"Rollers: {assembly.roller_count} (at most {assembly.largest_count}); backlash {motion.backlash:.3f} mm"
    if assembly.roller_play is not None and assembly.engagement is not None:
        left = f"With all play taken up: {max(assembly.engagement, 0):.2f} mm of thread in mesh"
        yield left + (f", gear contact ratio {gears.least_contact_ratio:.2f}" if gears else "")
    if gears and (mate := gears.ring_gear or gears.sun_gear):
        yield f"Gears: {gears.roller.teeth} and {mate.teeth} teeth, module {gears.module:.4g}"
    if spacer := assembly.spacer:
        sizes = f"nominal {spacer.nominal:g} mm; the play is gone at {spacer.free_of_play:.4f} mm"
        yield f"Split nut: spacer {spacer.thickness:.4f} mm ({sizes})"
    if holes := assembly.mounting:
        circle = f"{holes.holes} holes of {holes.hole_diameter:.3g} mm on a circle of {holes.bolt_circle:g} mm"
        yield f"Mounting: {circle}, in the {holes.part}"
    for line in assembly.bill_of_materials:
        if line.source == "bought":
            yield f"To buy: {line.quantity} x {line.description}"
