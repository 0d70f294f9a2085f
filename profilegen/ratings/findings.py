"""The errors, warnings and notes on a design's rating."""

from collections.abc import Iterator
from math import ceil

from profilegen.errors import Keys
from profilegen.geometry.numerics import to_digits
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.materials import FIRST_YIELD, LEAST_HARDENED
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.model import Model
from profilegen.model.proposals import less_clearance, other_rollers
from profilegen.model.threads.zone import ThreadZone
from profilegen.ratings.adviser import Adviser, Setting, sharp_zone, to_carry_more
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.duty import greatest_force, load_of
from profilegen.ratings.flanks import whole_turns
from profilegen.ratings.life import has_life
from profilegen.ratings.limit import MODES, Limit, newtons
from profilegen.ratings.preload import fit_key, is_one_sided
from profilegen.ratings.rating import Loaded, Rating
from profilegen.ratings.rolling import rolling_findings
from profilegen.ratings.seats import ball_bearing
from profilegen.ratings.sections import least_section
from profilegen.ratings.supports import side_load_findings
from profilegen.spec.table import AUTO

_MOST_STRAIN = 0.2
"""The most strength over modulus that is believed. No rigid polymer reaches half, and GPa taken for MPa passes it."""

_MOST_STRAIN_OF_METAL = 0.03
"""The same limit for a metal, which psi taken for MPa passes."""


def overload_findings(
    model: Model, limits: list[Limit], capacity: Capacity | None, adviser: Adviser | None
) -> Iterator[Finding]:
    (force, key), factor = greatest_force(model.design), load_of(model.design).safety_factor
    for limit in (each for each in limits if factor * force > each.force):
        what = "the move's greatest force" if model.design.motion else key
        within = f"{what} within {newtons(min(each.force for each in limits) / factor)}"
        within += f", for a safety factor of {factor:g}" if factor > 1 else ""
        ways = adviser.ways(limit, capacity) if adviser else []
        options = [way.keys for way in ways if isinstance(way, Setting)]
        together = {name: value for keys in options for name, value in keys.items()}
        yield finding(
            MODES[limit.mode].code,
            _overload(model, limit, force),
            f"Keep {within}. {to_carry_more(ways)}".rstrip(),
            key,
            model.zones[limit.part].part if limit.part in model.zones else limit.part,
            first_of([*options, together] if len(options) > 1 else options),
            wording=f"{{fixes}}; or keep {within}.",
        )


def _overload(model: Model, limit: Limit, force: float) -> str:
    part, at = limit.part.replace("_", " "), newtons(limit.force)
    if limit.mode == "bearing":
        return f"A roller's {limit.place} passes what it may carry at a load of {at}."
    if limit.mode == "bolts":
        return f"The {part}'s {limit.place} pass their proof load at {at}."
    if limit.place == "lock nut":
        return f"The screw's lock nut passes its catalogue's static load at {at}."
    if limit.strength is None:
        return f"In compression the {part} buckles at {at}."
    strength = f"{limit.strength:,.0f} MPa"
    if limit.mode == "contact":
        return f"The pressure between the roller and the {part} passes the allowable {strength} at a load of {at}."
    if limit.mode == "tooth_root":
        return f"The stress at the root of the {part}'s tooth passes its strength of {strength} at a load of {at}."
    if limit.mode != "core":
        return f"The stress in the {part}'s {limit.place} passes the {strength} allowed at a load of {at}."
    if limit.place in ("core", "journal", "neck"):
        return f"The roller's {limit.place} bends, and passes its strength of {strength} at a load of {at}."
    if limit.place == "flange" or limit.part == "drive_shaft":
        return f"The {limit.place or part} passes its strength of {strength} at a load of {at}."
    thrust = force / least_section(model, limit.part).area
    return (
        f"The {part}'s core carries {thrust:,.0f} MPa from the thrust alone. "
        f"All told it passes its strength of {strength} at a load of {at}."
    )


def capacity_findings(capacity: Capacity, reverse: Capacity | None, adviser: Adviser | None) -> Iterator[Finding]:
    rating, model = capacity.rating, capacity.rating.model
    # No lighter load helps where the preload alone is too much.
    limits = [] if capacity.allowable <= rating.preload.idle_force else capacity.limits
    yield from overload_findings(model, limits, capacity, adviser)
    if reverse:
        name, flank = next(iter(rating.flanks.items()))
        yield finding(
            "uneven_flanks",
            f"The figures are for the weaker direction, with the {name} on the roller's {flank.side} flank. "
            f"The other way, {reverse.allowable:,.0f} N are allowable. Torque and life are for whichever way is worse.",
            "Mount it so that the main load goes the stronger way.",
            model.given.size_key("flank_angles"),
            model.given.part,
        )
    if (rating.load.sharing_factor or 1) > (turns := rating.turns):
        message = f"One turn cannot carry more than all {turns}, so the sharing factor is taken as {turns}."
        key = "load.sharing_factor"
        yield finding("sharing_factor", message, f"Leave {key} out, or lengthen the threads.", key, None, {key: None})
    yield from _uncrowned_findings(capacity)
    yield from _preload_findings(capacity)
    yield from rolling_findings(capacity)
    yield from side_load_findings(capacity)
    yield from material_findings(model)


def _uncrowned_findings(capacity: Capacity) -> Iterator[Finding]:
    is_loaded, limit = greatest_force(capacity.rating.model.design)[0], capacity.governing
    if is_loaded and limit.mode == "contact" and (zone := sharp_zone(capacity, limit)):
        key, model, force = zone.key("crowning"), capacity.rating.model, capacity.rating.preload.force
        # With the same fit, a crowned flank would lose most of its preload.
        kept: Keys = {fit_key(model): None, "nut.preload": to_digits(force, 2)} if force and model.held else {}
        yield finding(
            "uncrowned",
            f"The {zone.name}'s flank has no crowning, so the least error of angle puts the load on its edge.",
            f'Set {key} = "{AUTO}".',
            key,
            zone.part,
            {key: AUTO, **kept},
            wording="{fixes}. It then carries {gain}.",
        )


def _preload_findings(capacity: Capacity) -> Iterator[Finding]:
    model, preload = capacity.rating.model, capacity.rating.preload
    key = fit_key(model)
    if is_one_sided(capacity.rating):
        sides = capacity.rating.at_rest.side_preloads
        (loose, least), (tight, most) = sorted(sides.items(), key=lambda each: each[1])
        message = (
            f"The rollers' journals hold them off the {loose}, so the preload is {least:,.0f} N there and "
            f"{most:,.0f} N on the {tight}. The carriers take the difference."
        )
        advice = "Give the screw and the nut the same clearance, or none: a preload takes it up anyway."
        yield finding("uneven_preload", message, advice, model.zones[loose].key("clearance"), model.zones[loose].part)
    elif capacity.allowable <= preload.idle_force:
        limit = capacity.governing
        cause = MODES[limit.mode].cause.format(part=limit.part.replace("_", " "))
        message = f"With no load at all, the preload of {preload.force:,.0f} N passes the limit that is set by {cause}."
        advice = "Use less preload: a third, at most, of the load that the machine may carry with none."
        yield finding("crushing_preload", message, advice, key, model.roller.part)
    elif preload.lift_off > capacity.allowable:
        message = (
            f"The preload of {preload.force:,.0f} N holds up to a load of {preload.lift_off:,.0f} N, which is more "
            "than the machine may carry. It costs life and torque to no end."
        )
        advice = f"Give nut.preload, and no {key}, as about a third of the load under which there must be no play."
        yield finding("heavy_preload", message, advice, key, model.roller.part if model.held is None else "nut")


def material_findings(model: Model) -> Iterator[Finding]:
    if not (model.engagements or greatest_force(model.design)[0]):
        return
    if (bearing := ball_bearing(model)) and not bearing.static_rating:
        message = "The rollers' bearings have no static rating, so they are not rated. They may well fail first."
        key = "roller.bearing.static_rating"
        yield finding("strength_not_rated", message, f"Give {key}, its catalogue's C0.", key, "bearing")
    elif bearing and not bearing.dynamic_rating and has_life(model):
        message = "The rollers' bearings have no dynamic rating, so the life is that of the threads alone."
        key = "roller.bearing.dynamic_rating"
        yield finding("bearing_life", message, f"Give {key}, its catalogue's C.", key, "bearing")
    for zone in model.tabled_zones.values():
        yield from _zone_material_findings(zone)


def _zone_material_findings(zone: ThreadZone) -> Iterator[Finding]:
    name, material, key = zone.name, zone.material, zone.key("material")
    strain = (material.yield_strength or material.allowable_pressure / FIRST_YIELD) / material.elastic_modulus
    if strain > (_MOST_STRAIN_OF_METAL if material.is_metal else _MOST_STRAIN):
        message = (
            f"With a modulus of {material.elastic_modulus:g} MPa the {name} would stretch by {strain:.0%} before it "
            "yields. The rating holds only for small strains."
        )
        advice = f'Check {key}.elastic_modulus and its strength: plain numbers are MPa, and steel has "210 GPa".'
        yield finding("doubtful_material", message, advice, f"{key}.elastic_modulus", zone.part)
    if material.hardened and not material.is_bearing_steel:
        message = f"The {name} is called hardened, but yields at under {LEAST_HARDENED:,} MPa, so no life is given."
        advice = f"Check {key}.yield_strength, or leave hardened out."
        yield finding("doubtful_material", message, advice, f"{key}.hardened", zone.part)
    if material.yield_strength is None:
        message = f"The {name}'s material has no yield strength, so its tooth root and its core are not rated."
        yield finding("strength_not_rated", message, f"Give {key}.yield_strength.", f"{key}.yield_strength", zone.part)
    elif zone.table.material is None and material.hardened and zone.designation:
        message = (
            f"The {name} is rated as hardened bearing steel, the default. A bought "
            f"{'lead screw' if zone.role == 'screw' else 'nut'} usually is not hardened, and carries far less."
        )
        advice = f'Set {key} to what it is, such as "C45", "C15", "stainless", "bronze" or "100Cr6".'
        yield finding("hardened_assumed", message, advice, key, zone.part)


def hertz_findings(rating: Rating, loaded: Loaded) -> Iterator[Finding]:
    off = [name for name, each in rating.flanks.items() if not each.touches[0].stays_on_flanks(loaded.worst[name])]
    if off:
        message = f"Hertz's patch would run off the flank of the {' and the '.join(off)}, so his figures are too low."
        advice = "Go by rated_pressure, which sees the edges."
        yield finding("hertz_off_flank", message, advice, greatest_force(rating.model.design)[1])


def not_converged(model: Model, error: NotConvergedError) -> Finding:
    advice = "Lengthen the threads, so that their turns can hold the roller, or change the load slightly."
    return finding("not_converged", f"No load is rated: {error}.", advice, "roller.length", model.roller.part)


def unrated_findings(model: Model) -> Iterator[Finding]:
    """The reasons why a design has no rating, where the findings on its threads do not give them."""
    engagements = model.engagements.values()
    if not engagements or not all(
        each.built and each.nominal and each.nominal.working.carries_load for each in engagements
    ):
        return
    if short := next((each for each in engagements if whole_turns(model, each) < 1), None):
        zones = [zone for each in model.engagements_of(short.roller) for zone in each.zones]
        zone = min(zones, key=lambda each: model.body(each.name).full_length)
        key, longer = zone.key("length"), ceil(model.body(zone.name).length + 2 * zone.built.pitch)
        message = "Less than one whole turn is in mesh, so no load is rated."
        yield finding("not_rated", message, "Make the threads longer.", key, zone.part, {key: longer})
    else:
        yield finding(
            "not_rated",
            "As built, the load cannot pass from flank to flank in either direction, so none is rated.",
            "Use less clearance, a wider thread angle, or a conjugate roller and nut.",
            "roller.clearance",
            model.roller.part,
            less_clearance(model.design, model),
            *other_rollers(model),
            # Loose parts may be shapes to study, but a machine must run.
            severity="error" if model.is_machine else "warning",
        )
