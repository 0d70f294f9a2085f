"""The pair layout: rollers on a screw, or in a nut, with no third thread."""

from dataclasses import replace

from profilegen.errors import DesignError
from profilegen.model.assembly import Assembly
from profilegen.model.finding import passes
from profilegen.model.layouts.carried import carried_assembly, loose_assembly
from profilegen.model.layouts.housed import housed_assembly
from profilegen.model.layouts.layout import Layout
from profilegen.model.layouts.roller_set import is_housed, roller_set, spacing_findings
from profilegen.model.layouts.sizes.roller_nuts import RollerNutSizes
from profilegen.model.threads.derive import engaged, generated_zone, specified_zone
from profilegen.model.threads.rod import rod_zone, stood_off
from profilegen.model.threads.zone import Threads
from profilegen.spec.schema import Design, main_table


def _applies(design: Design) -> bool:
    return design.roller is not None


def _threads(design: Design) -> Threads:
    """The threads of a design that has just a roller and one screw or nut, its mate.

    The roller is generated from its mate, unless it is bought rod or the mate asks to be generated from it.
    """
    assert design.roller is not None
    name, table = main_table(design)
    if table.profile != "conjugate":
        mate = specified_zone(name, table)
        if design.roller.thread is not None:
            return engaged((mate, stood_off(rod_zone(design.roller, mate), design.roller.standoff)))
        diameter = mate.plain.pitch_diameter / (3 if mate.plain.internal else 2)
        return engaged((mate, generated_zone("roller", design.roller, "conjugate", [mate], 1, diameter)))
    roller = specified_zone("roller", design.roller) if design.roller.thread is None else rod_zone(design.roller)
    roller = stood_off(roller, design.roller.standoff)
    if design.roller.crest_clearance is not None:
        roller = replace(roller, crest_clearance=design.roller.crest_clearance)
    if table.pitch_diameter is None:
        raise DesignError(f"{name}.pitch_diameter", "a generated thread needs its size", "Give pitch_diameter.")
    return engaged((generated_zone(name, table, "conjugate", [roller], 1, table.pitch_diameter), roller))


def _assemble(design: Design, threads: Threads) -> Assembly:
    if design.drive_shaft and design.screw:
        raise DesignError("drive_shaft", "a housing on a screw has no drive shaft", "To drive a screw, give it ends.")
    rollers = roller_set(design, threads, holder=None)
    if not is_housed(design):
        return loose_assembly(design, rollers, threads)
    # Rollers that collide leave no housing to speak of.
    findings = list(spacing_findings(rollers, threads))
    assemble = housed_assembly if passes(findings) else carried_assembly
    return assemble(design, rollers, threads).with_findings(findings)


LAYOUT = Layout(
    name="pair",
    applies=_applies,
    threads=_threads,
    assemble=_assemble,
    own_keys=("roller.bearing", "roller.pin", "drive_shaft"),
    sizes=RollerNutSizes(),
)
