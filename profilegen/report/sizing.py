"""The summary of `size`."""

from collections.abc import Iterator

from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.ratings.duty import working_force
from profilegen.report.motor import amount, motor_lines
from profilegen.report.rating import rough
from profilegen.report.summary import Block, Grid, Summary
from profilegen.report.verdict import verdict_words
from profilegen.studies.sizing.candidate import SizedMachine
from profilegen.studies.sizing.figures import SizingFigures

_HEADINGS = (
    "",
    "layout",
    "screw x pitch",
    "rollers",
    "diameter",
    "length",
    "lead",
    "carries, N",
    "set by",
    "efficiency",
)


def sizing_summary(figures: SizingFigures) -> Summary:
    wanted, candidates = figures.requirement, figures.candidates
    if not candidates:
        return Summary(_title(wanted), "", [])
    best, columns = candidates[0], [_columns(each) for each in candidates]
    extra = list(dict.fromkeys(heading for each in columns for heading in each))
    rows = [
        (str(rank), *_cells(each), *(more.get(heading, "") for heading in extra))
        for rank, (each, more) in enumerate(zip(candidates, columns, strict=True), 1)
    ]
    blocks: list[Block] = [Grid((*_HEADINGS, *extra), rows, labels=4), list(_about(best, wanted))]
    blocks += [list(motor_lines(best.motor))] if best.motor else []
    return Summary(_title(wanted), f"{best.design.name}, {best.outer_diameter:g} mm across", blocks)


def _title(wanted: Requirement) -> str:
    demands = [
        wanted.screw,
        wanted.mass and f"{wanted.mass:,.10g} kg {'on the level' if wanted.level else 'lifted'}",
        wanted.force and f"{wanted.force:,.10g} N",
        wanted.duty and f"a duty of up to {wanted.greatest_force:,.10g} N",
        wanted.lead and f"lead {wanted.lead:g} mm",
        wanted.max_diameter and f"within {wanted.max_diameter:g} mm",
        f"stroke {wanted.stroke:g} mm",
        wanted.move and wanted.move.distance < wanted.stroke and f"moved by {wanted.move.distance:g} mm",
        wanted.time and f"in {wanted.time:g} s",
        wanted.speed and f"{wanted.speed:g} mm/s",
        wanted.life and f"{wanted.life:,.0f} turns",
        wanted.cycles and f"{wanted.cycles:,.0f} cycles",
        wanted.layout,
        wanted.process,
    ]
    return ", ".join(str(each) for each in demands if each)


def _about(best: SizedMachine, wanted: Requirement) -> Iterator[str]:
    about = f"The first takes {best.torque / 1000:.3g} N m at {round(working_force(best.design), 2):,.10g} N."
    about += f" Its screw is {best.screw_length:.0f} mm long."
    if best.flange_diameter:
        about += f" Its flange is {best.flange_diameter:g} mm across."
    yield about
    if wanted.process == "machined" and not wanted.screw and not best.mountable:
        yield "That screw is too thin for a lock nut or a rod end, so what holds its plain ends is not rated."
    yield ". ".join(verdict_words(best.verdict, best.margins, ()))
    lasting = ("" if best.life else "fatigue, ") + ("creep" if "heat" in best.margins else "creep, heat")
    unrated = f"{lasting.capitalize()} and wear are not rated."
    if wanted.safety_factor > 1:
        yield f"A safety factor of {wanted.safety_factor:g} is already counted in the margins of strength. {unrated}"
    else:
        yield f"The loads hold no safety factor. {unrated}"


def _columns(each: SizedMachine) -> dict[str, str]:
    """A machine's optional cells in the sizing table, by heading: its life, its speed and its motor's torque."""
    cells = {}
    if each.life and each.motor:
        cells["life, cycles"] = rough(each.life / each.motor.turns_per_cycle)
    elif each.life:
        cells["life, turns"] = f"{each.life:.2g}"
    if each.speed:
        cells["rpm"] = f"{each.speed:,.0f}"
    return cells | ({"peak, N m": amount(each.motor.peak_torque / 1000)} if each.motor else {})


def _cells(each: SizedMachine) -> tuple[str, ...]:
    support = (
        f" in {each.keys['roller.bearing']}"
        if "roller.bearing" in each.keys
        else " on pins"
        if "roller.pin" in each.keys
        else ""
    )
    return (
        each.layout,
        f"{each.screw_diameter:.4g} x {each.pitch:.4g}",
        f"{each.rollers} of {each.roller_diameter:.3g}{support}",
        f"{each.outer_diameter:.1f}",
        f"{each.length:.0f}",
        f"{each.lead:.4g}",
        f"{int(each.allowable):,}" if each.allowable >= 10 else f"{each.allowable:.1f}",
        each.governing.removeprefix("tooth_"),
        f"{each.efficiency:.2f}",
    )
