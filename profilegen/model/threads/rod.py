"""Rollers that are cut from bought threaded rod: their thread as it is, and how far they stand from their mates."""

from dataclasses import replace

from profilegen.errors import DesignError, Keys, in_table
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.threads.derive import specified_zone
from profilegen.model.threads.lead import standard_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.schema import Roller

GENERATED: Keys = {
    f"roller.{key}": None for key in ("thread", "standoff", "major_diameter", "pitch", "starts", "lead", "hand")
}
"""The change that puts a generated roller in the place of one with a designation."""

_RESHAPING = (
    "profile",
    "points",
    "thread_angle",
    "flank_angles",
    "arc_radius",
    "tooth_thickness",
    "minor_diameter",
    "root_radius",
    "crest_radius",
    "crowning",
    "barrel",
    "oversize",
    "clearance",
)
"""The keys that would change a rod's flanks or its root, which no turning does."""


def rod_zone(table: Roller, *mates: ThreadZone) -> ThreadZone:
    """The thread zone of rollers that are cut from standard threaded rod, as their designation names it.

    It is checked against `mates`, the screw or nut threads that the design gives itself.
    """
    with in_table("roller"):
        _check_keys(table)
    rod = specified_zone("roller", table)
    if table.crest_clearance is not None:
        rod = replace(rod, crest_clearance=table.crest_clearance)
    for mate in mates:
        _check_mate(rod, mate)
    return rod


def stood_off(zone: ThreadZone, standoff: float) -> ThreadZone:
    """A copy of an external thread's zone with its pitch radius `standoff` mm larger, and the same surface.

    All centre distances and all motion follow from the circles on which the threads roll.
    """
    if not standoff:
        return zone
    thread = replace(zone.plain, pitch_diameter=zone.plain.pitch_diameter + 2 * standoff).centred()
    if thread.pitch_diameter > thread.major_diameter - 2 * ROUNDING:
        cause = f"the {zone.name} would roll on a diameter of {thread.pitch_diameter:.3f} mm, outside its crest"
        raise DesignError("roller.standoff", cause, "Give less: half of the threads' depth must stay in mesh.")
    return replace(zone, plain=thread, nominal=thread, built=thread, standoff=standoff)


def _check_keys(table: Roller) -> None:
    standard = standard_of(table)
    assert standard is not None
    if table.starts == 0 or table.lead == 0:
        key = "starts" if table.starts == 0 else "lead"
        raise DesignError(key, "threaded rod has no ring grooves", "Remove this key, or remove roller.thread.")
    if standard.family == "buttress":
        cause = "buttress rod is not analysed, because it meshes with a buttress thread only when turned end for end"
        raise DesignError("thread", cause, "Use rod whose flanks are alike, or leave this key out.")
    if table.process != "machined":
        return
    for key in _RESHAPING:
        if getattr(table, key):
            raise DesignError(
                key,
                f"the rollers are cut from {table.thread} rod, whose flanks and root stay as they are bought",
                "Remove this key. Only major_diameter and standoff adapt a rod. For a made roller, remove its thread.",
            )
    if (table.major_diameter or 0.0) > standard.diameter + ROUNDING:
        cause = f"{table.major_diameter:g} mm is more than the rod's {standard.diameter:g} mm"
        raise DesignError("major_diameter", cause, "A crest can only be turned down. Give less, or leave it out.")


def _check_mate(rod: ThreadZone, mate: ThreadZone) -> None:
    own, other = rod.plain, mate.plain
    if abs(own.pitch - other.pitch) > ROUNDING / 10:
        raise DesignError(
            "roller.thread",
            f"{rod.designation} has a pitch of {own.pitch:g} mm, and the {mate.name} has {other.pitch:g} mm",
            "Mating threads share one pitch. Use rod of that pitch, or leave this key out for a generated roller.",
        )
    # On the far side the roller's crest must stay out of the nut's thread.
    if other.internal and own.major_diameter + own.pitch_diameter >= other.minor_diameter + other.pitch_diameter:
        cause = f"{rod.designation} rod is too thick for a nut {other.minor_diameter:g} mm across inside"
        raise DesignError("roller.thread", cause, "Use thinner rod, or a larger nut.")
