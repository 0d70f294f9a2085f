"""What a user should know about a design's rating."""

from collections.abc import Iterator

from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.materials import FIRST_YIELD, LEAST_HARDENED, Material
from profilegen.model.finding import Finding
from profilegen.model.model import Model
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.duty import greatest_force, greatest_speed
from profilegen.ratings.flanks import whole_turns
from profilegen.ratings.life import has_life
from profilegen.ratings.limit import Limit, newtons
from profilegen.ratings.rating import Loaded, Rating
from profilegen.ratings.remedies import is_standard, remedy
from profilegen.ratings.rolling import rolling_findings
from profilegen.ratings.seats import ball_bearing
from profilegen.ratings.sections import least_section
from profilegen.ratings.shafts import long_shaft
from profilegen.ratings.supports import support_findings

_SAFE_SPEED = 0.8

_MOST_STRAIN = 0.2
"""Strength over modulus. No rigid polymer reaches half of this, and a modulus in GPa taken for MPa passes it."""

_MOST_STRAIN_OF_METAL, _SOFTEST_METAL = 0.03, 40_000.0
"""A strength in psi taken for MPa passes the first. The second is a modulus."""

OVERLOAD_CODES = {
    "contact": "pressure_exceeded",
    "tooth_root": "tooth_overloaded",
    "core": "section_overloaded",
    "buckling": "buckling",
    "bearing": "bearing_overloaded",
    "bolts": "bolts_overloaded",
}


def overload_findings(model: Model, limits: list[Limit], capacity: Capacity | None) -> Iterator[Finding]:
    force, key = greatest_force(model.design)
    for limit in limits:
        if force > limit.force:
            least = min(each.force for each in limits)
            cure = f"Keep {key} within {newtons(least)}. {remedy(model, limit, capacity)}"
            yield Finding("warning", OVERLOAD_CODES[limit.mode], _overload(model, limit, force), cure)


def _overload(model: Model, limit: Limit, force: float) -> str:
    part, at = limit.part.replace("_", " "), newtons(limit.force)
    if limit.mode == "bearing":
        return f"A roller's {limit.place} passes what it may carry at a load of {at}."
    if limit.mode == "bolts":
        return f"The {part}'s {limit.place} pass their proof load at {at}."
    if limit.strength is None:
        return f"In compression the {part} buckles at {at}."
    strength = f"{limit.strength:,.0f} MPa"
    if limit.mode == "contact":
        return f"The pressure between the roller and the {part} passes the allowable {strength} at a load of {at}."
    if limit.mode == "tooth_root":
        return f"The stress at the root of the {part}'s tooth passes its strength of {strength} at a load of {at}."
    if part == "roller":
        return f"The roller's {limit.place} bends, and passes its strength of {strength} at a load of {at}."
    if limit.place == "flange" or limit.part == "drive_shaft":
        return f"The {limit.place or part} passes its strength of {strength} at a load of {at}."
    thrust = force / least_section(model, part).area
    return (
        f"The {part}'s core carries {thrust:,.0f} MPa from the thrust alone. "
        f"All told it passes its strength of {strength} at a load of {at}."
    )


def rating_findings(capacity: Capacity, reverse: Capacity | None) -> Iterator[Finding]:
    rating = capacity.rating
    if reverse:
        name, flank = next(iter(rating.flanks.items()))
        yield Finding(
            "info",
            "uneven_flanks",
            f"The figures are for the weaker direction, with the {name} on the roller's {flank.side} flank. "
            f"The other way, {reverse.allowable:,.0f} N are allowable. Torque and life are for whichever way is worse.",
            "Mount it so that the main load goes the stronger way.",
        )
    if (rating.load.sharing_factor or 1) > rating.turns:
        message = (
            f"One turn cannot carry more than all {rating.turns}, so the sharing factor is taken as {rating.turns}."
        )
        yield Finding("warning", "sharing_factor", message, "Leave load.sharing_factor out, or lengthen the threads.")
    yield from rolling_findings(capacity)
    yield from support_findings(capacity)


def shaft_and_material_findings(model: Model) -> Iterator[Finding]:
    shaft, speed = long_shaft(model), greatest_speed(model.design)
    what, role = ("screw", "screw") if "screw" in model.members else ("drive shaft", "carrier")
    turning = model.roller_set is None or model.roller_set.driver == role
    if shaft and turning and (critical := shaft.critical_speed()) and speed > _SAFE_SPEED * critical:
        message = f"{speed:g} rpm is over {_SAFE_SPEED:.0%} of the {what}'s critical speed, {critical:,.0f} rpm."
        cure = f"Use a thicker {what}, a shorter load.span or a stiffer load.mounting."
        yield Finding("warning", "critical_speed", message, cure)
    if not (model.engagements or greatest_force(model.design)[0]):
        return
    if (bearing := ball_bearing(model)) and not bearing.static_rating:
        message = "The rollers' bearings have no static rating, so they are not rated. They may well fail first."
        yield Finding(
            "warning", "strength_not_rated", message, "Give roller.bearing.static_rating, its catalogue's C0."
        )
    elif bearing and not bearing.dynamic_rating and has_life(model):
        message = "The rollers' bearings have no dynamic rating, so the life is that of the threads alone."
        yield Finding("info", "bearing_life", message, "Give roller.bearing.dynamic_rating, its catalogue's C.")
    for name, member in model.members.items():
        yield from _doubts(name, member.material)
        if member.material.yield_strength is None:
            message = f"The {name}'s material has no yield strength, so its tooth root and its core are not rated."
            yield Finding("warning", "strength_not_rated", message, f"Give {name}.material.yield_strength.")
        elif member.table.material is None and member.material.hardened and is_standard(model, name):
            yield Finding(
                "info",
                "hardened_assumed",
                f"The {name} is rated as hardened bearing steel, the default. A bought "
                f"{'lead screw' if name == 'screw' else 'nut'} usually is not hardened, and carries far less.",
                f'Set {name}.material to what it is, such as "C45", "C15", "stainless", "bronze" or "100Cr6".',
            )


def _doubts(name: str, material: Material) -> Iterator[Finding]:
    strain = (material.yield_strength or material.allowable_pressure / FIRST_YIELD) / material.elastic_modulus
    if strain > (_MOST_STRAIN_OF_METAL if material.elastic_modulus > _SOFTEST_METAL else _MOST_STRAIN):
        yield Finding(
            "warning",
            "doubtful_material",
            f"With a modulus of {material.elastic_modulus:g} MPa the {name} would stretch by {strain:.0%} before it "
            "yields. The rating holds only for small strains.",
            f'Check {name}.material.elastic_modulus and its strength: plain numbers are MPa, and steel has "210 GPa".',
        )
    if material.hardened and not material.is_bearing_steel:
        yield Finding(
            "warning",
            "doubtful_material",
            f"The {name} is called hardened, but yields at under {LEAST_HARDENED:,} MPa, so no life is given.",
            f"Check {name}.material.yield_strength, or leave hardened out.",
        )


def hertz_findings(rating: Rating, loaded: Loaded) -> Iterator[Finding]:
    off = [name for name, each in rating.flanks.items() if not each.touches[0].stays_on_flanks(loaded.worst[name])]
    if off:
        message = f"Hertz's patch would run off the flank of the {' and the '.join(off)}, so his figures are too low."
        yield Finding("info", "hertz_off_flank", message, "Go by rated_pressure, which sees the edges.")


def not_converged(error: NotConvergedError) -> Finding:
    cure = "Lengthen the threads, so that their turns can hold the roller, or change the load slightly."
    return Finding("warning", "not_converged", f"No load is rated: {error}.", cure)


def unrated_findings(model: Model) -> Iterator[Finding]:
    """The reasons that the findings on the threads do not give."""
    if not model.engagements or not all(
        engagement.built and engagement.nominal and engagement.nominal.working.carries_load
        for engagement in model.engagements.values()
    ):
        return
    if whole_turns(model) < 1:
        yield Finding(
            "warning",
            "not_rated",
            "Less than one whole turn is in mesh, so no load is rated.",
            "Make the threads longer.",
        )
    else:
        message = "As built, the load cannot pass from flank to flank in either direction, so none is rated."
        cure = "Use less clearance, a wider thread angle, or a conjugate roller and nut."
        # Loose parts may be shapes to study, but a machine must run.
        yield Finding("error" if "carrier" in model.parts else "warning", "not_rated", message, cure)
