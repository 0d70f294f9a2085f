"""How far a design travels with its rollers wholly in the thread."""

from collections.abc import Iterator
from math import ceil

from profilegen.geometry.tolerances import NEGLIGIBLE, ROUNDING
from profilegen.model.assembly import Assembly
from profilegen.model.finding import Finding

_STANDSTILL = 1e-4
"""mm per turn that count as no travel: the rounding of a diameter typed to four places."""


def travelled(assembly: Assembly) -> str:
    """The name of the part that the rollers travel along."""
    holder = assembly.roller_set.holder if assembly.roller_set else None
    return next(name for name in ("screw", "nut") if name in assembly.parts and name != holder)


def stroke(assembly: Assembly) -> float | None:
    rollers = assembly.roller_set
    if rollers is None:
        return None
    rates = {"screw": rollers.motion.roller_against_screw, "nut": rollers.motion.roller_against_nut}
    turns = [max(spare_length(assembly, travelled(assembly)), 0.0) / max(abs(rates[travelled(assembly)]), _STANDSTILL)]
    if rollers.holder and abs(rollers.migration) > _STANDSTILL and assembly.gears is None:
        # Rollers that creep may be longer or shorter than their holder; either way one runs off the other.
        turns.append(abs(spare_length(assembly, rollers.holder)) / abs(rollers.migration))
    return min(turns) * abs(rollers.travel) if abs(rollers.travel) > _STANDSTILL else 0.0


def spare_length(assembly: Assembly, mate: str) -> float:
    """By how much a mate's whole thread is longer than the rollers."""
    return assembly.body(mate).full_length - assembly.body("roller").length - assembly.spread


def stroke_findings(assembly: Assembly, asked: float | None) -> Iterator[Finding]:
    found, rollers = stroke(assembly), assembly.roller_set
    if found is None or rollers is None:
        return
    mate, is_machine = travelled(assembly), assembly.support is not None or rollers.holder is not None
    spare, body = spare_length(assembly, mate), assembly.body(mate)
    if spare < -NEGLIGIBLE or (is_machine and spare < ROUNDING):
        usual = ceil(body.full_length - spare)
        yield Finding(
            # Rollers that nothing holds are only parts, perhaps short samples.
            "error" if is_machine else "warning",
            "no_stroke",
            f"The {mate} has {body.full_length:.4g} mm of whole thread, and the rollers take up "
            f"{body.full_length - spare:.4g} mm, so there is no stroke.",
            f"Remove {mate}.length, and set stroke = {usual} or whatever travel you need.",
        )
    elif (is_machine or asked) and abs(rollers.travel) <= _STANDSTILL:
        remedy = "Change roller.pitch_diameter, roller.hand or roller.starts."
        yield Finding("error", "no_stroke", "The leads cancel, so turning it moves nothing along.", remedy)
    elif is_machine and found < (asked or 2 * ROUNDING) - ROUNDING:
        yield Finding(
            "error",
            "no_stroke",
            f"The rollers creep off the {rollers.holder}'s thread after {found:.4g} mm of travel.",
            f"Lengthen the {rollers.holder}, or give the rollers the diameter at which they keep their place.",
        )
