"""The design keys that follow from a trial machine's threads: the roller's crest and crowning, and the gears."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import ceil, cos, floor, radians, sin, tan

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.numerics import to_digits
from profilegen.geometry.relief import offset
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.layouts.sizes.family import Sketch, SketchKeys
from profilegen.model.layouts.timing import timing_gears
from profilegen.model.making import hardware_make, with_processes
from profilegen.model.model import Model, resolve_change
from profilegen.model.part_tolerances import PartTolerances, part_tolerances
from profilegen.model.threads.derive import generated_zone, specified_zone
from profilegen.model.threads.zone import ThreadZone
from profilegen.model.travel import overruns
from profilegen.rules.check import CheckedModel, check, checked_model
from profilegen.rules.printing import fineness_findings
from profilegen.rules.walls import crest_findings
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Design, Gears, Roller
from profilegen.studies.sizing.screw_ends import mountable_ends

# Chosen by rating a few designs of each kind. `crowning = "auto"` finds the best for one design.
_GIVE, _GIVE_OF_STEEL, _LIFT = 0.75, 1.2, 0.6
_MOST_CROWNING = 0.012
"""The most crowning, in pitches. More takes so much off the crest that the gears lose their tips."""

_FLATTEST = 0.245
"""The rise over the run of the flattest underside that FDM's thinnest layers hold."""

_MACHINED_CREST, _PRINTED_CREST = 0.09, 0.02
"""The narrowest crest, in pitches. A machined one needs room for its two roundings."""

_PRESSURE_ANGLES = (20, 22, 25)
_GEAR_FAULTS = {"gears_skip", "contact_ratio", "thin_wall", "too_fine"}


def design_of(keys: SketchKeys) -> Design:
    return Design(screw={}).with_keys(keys)


def fitted(sketch: Sketch, given: SketchKeys) -> tuple[SketchKeys, CheckedModel]:
    """All the design keys of a trial machine, with its rollers, gears and ends made to fit, and its checked model.

    The `given` keys are added. It raises DesignError if the sketch cannot be made at all.
    """
    keys = sketch.family.keys(sketch) | given
    keys |= _roller_keys(sketch, keys)
    model = checked_model(design_of(keys))
    if {each.code for each in model.findings} & _GEAR_FAULTS and (gears := _best_gears(model)):
        change: SketchKeys = {"gears.teeth": gears.teeth, "gears.pressure_angle": gears.pressure_angle}
        keys |= change
        model = check(resolve_change(model, change))
    keys, model = _with_first_sound(keys, model, _reliefs(sketch))
    keys, model = _with_first_sound(keys, model, ({"screw.ends": ends} for ends in mountable_ends(sketch, model)))
    if any(each.code == "covered_end" for each in model.findings) and (past := overruns(model)):
        change = {"screw.ends": _longer_ends(model, past)}
        keys |= change
        model = check(resolve_change(model, change))
    return keys, model


def _reliefs(sketch: Sketch) -> Iterator[SketchKeys]:
    """The design keys to try for a trial roller's barrel and any crowning: at full size first, and then smaller."""
    if sketch.relief:
        crowning, barrel = (to_digits(each * sketch.pitch) for each in sketch.relief)
        for share in (1, 0.8):
            yield {"roller.crowning": to_digits(share * crowning), "roller.barrel": to_digits(share * barrel)}
    elif usual := sketch.family.usual_relief(sketch):
        for share in (1, 0.6, 0.3):
            yield {"roller.barrel": to_digits(share * usual[1])}


def _with_first_sound(
    keys: SketchKeys, model: CheckedModel, changes: Iterable[SketchKeys]
) -> tuple[SketchKeys, CheckedModel]:
    """The design keys and the model with one change applied: the first that adds no error or warning.

    A change that cannot be made is skipped. If none serves, the keys and the model are returned as they are.
    """
    for change in changes:
        with suppress(DesignError):
            changed = check(resolve_change(model, change))
            if _fault_codes(changed) <= _fault_codes(model):
                return keys | change, changed
    return keys, model


def _fault_codes(model: CheckedModel) -> set[str]:
    return {each.code for each in model.findings if each.severity != "info"}


def _longer_ends(model: Model, past: tuple[float, float]) -> list[SketchKeys]:
    """The design keys of the screw's two plain ends, each lengthened by what the nut or housing covers of it."""
    assert model.design.screw is not None
    return [
        end.model_dump(exclude_unset=True) | {"length": ceil((end.length or 0.0) + more)}
        for end, more in zip(model.design.screw.ends or (), past, strict=True)
    ]


def _roller_keys(sketch: Sketch, keys: SketchKeys) -> SketchKeys:
    design = with_processes(design_of({"roller.crowning": 0} | keys))
    assert design.screw is not None
    screw = specified_zone("screw", design.screw)
    hand = -1 if screw.plain.starts < 0 else 1
    starts = hand * sketch.family.roller_starts(sketch)
    table = Roller.model_validate({"process": sketch.process, "clearance": sketch.clearance})
    roller = generated_zone("roller", table, "conjugate", [screw], starts, sketch.roller_diameter)
    usual = sketch.family.usual_relief(sketch)
    crowning = usual[0] if usual else _crowning(screw, roller, part_tolerances(design, screw, roller))
    crest = _crest_diameter(roller, crowning)
    return {key: value for key, value in (("roller.crowning", crowning), ("roller.major_diameter", crest)) if value}


def _crowning(screw: ThreadZone, roller: ThreadZone, within: PartTolerances) -> float:
    """The depth of flank crowning, in mm, to give a trial roller.

    It is the flanks' deflection at their allowable pressure, plus an allowance for the tolerances.

    The allowance is what the tolerances lift one end of the contact by.
    """
    thread, angle = screw.plain, radians(min(screw.plain.flank_angles))
    materials = screw.material, roller.material
    strain = min(each.allowable(roundness=0.0) for each in materials) * sum(each.compliance for each in materials)
    mean_angle = radians(sum(thread.flank_angles) / 2)
    radius = 1 / (2 / thread.pitch_diameter + 2 / roller.plain.pitch_diameter) / sin(mean_angle)
    flank = 0.85 * thread.depth / cos(mean_angle)
    give = (_GIVE_OF_STEEL if all(each.hardened for each in materials) else _GIVE) * radius * strain**2
    relief = give + _LIFT * radians(within.flank_angle) * flank + 2 * within.form
    if roller.table.process == "fdm":
        # Crowning flattens the flank by its root, which must still print without support.
        relief = min(relief, (tan(angle) - _FLATTEST) * flank / 4)
    return to_digits(max(min(relief, _MOST_CROWNING * thread.pitch), 0.0))


def _crest_diameter(roller: ThreadZone, crowning: float) -> float | None:
    """The diameter at which the roller's tooth is wide enough to be made, or None if its crest is so already."""
    finest, built = PROCESSES[roller.table.process].finest_feature, offset(roller.plain, roller.clearance)
    radii = np.linspace(built.crest_radius, built.root_radius, 200)
    relief = 2 * crowning / cos(radians(max(built.flank_angles)))
    wide = built.thickness(radii) - relief >= (_PRINTED_CREST if finest else _MACHINED_CREST) * built.pitch
    # What the checks on printed crests and teeth ask for, and a little more.
    wide &= built.thickness(radii - finest / 8) - relief >= 0.53 * finest
    wide &= built.thickness((radii + built.root_radius) / 2) - relief / 2 >= 1.02 * finest
    if not wide.any() or (wide[0] and roller.plain.crest_radius >= roller.wanted_crest - ROUNDING):
        return None
    crest = min(radii[np.argmax(wide)] + roller.clearance, roller.plain.crest_radius)
    # If no crest is left, the findings on the whole tooth say more.
    return floor(200 * crest) / 100 if 2 * crest > roller.plain.pitch_diameter + 0.02 else None


def _best_gears(model: Model) -> Gears | None:
    """The `[gears]` table that keeps the highest contact ratio when all play is taken up, or None.

    Only gears that can be made, and that keep a ratio above 1, count.
    """
    if (usual := model.assembly.gears) is None or model.held is None:
        return None
    holder, roller = model.held.zones
    make, best, most = hardware_make(model.design, holder), None, 1.0
    for teeth in sorted({round(usual[0].teeth * share) for share in (0.7, 0.85, 1, 1.15, 1.3, 1.5, 1.75, 2)}):
        for angle in _PRESSURE_ANGLES:
            with suppress(DesignError):
                table = Gears(teeth=teeth, pressure_angle=angle)
                gears, faults = timing_gears(table, model, holder, make)
                if gears is None or faults:
                    continue
                geared = replace(model, assembly=replace(model.assembly, gears=gears))
                if (left := geared.slack) is None or (left.contact_ratio or 0.0) <= most:
                    continue
                for zone in (roller, holder):
                    faults += [*crest_findings(geared, zone), *fineness_findings(geared, zone)]
                if not faults:
                    best, most = table, left.contact_ratio or 0.0
    return best
