"""Whether a design does the job that it is given: every demand beside its limit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.finding import Finding, passes
from profilegen.model.model import Model
from profilegen.model.threads.zone import ThreadZone
from profilegen.model.travel import stroke
from profilegen.ratings.drive_limits import loose_end
from profilegen.ratings.duty import greatest_force, load_cases, load_of, wanted_life
from profilegen.ratings.job_findings import top_speed
from profilegen.ratings.loading import Loading
from profilegen.ratings.motor import Motor
from profilegen.ratings.rolling import friction_margin, grip_and_drag
from profilegen.ratings.seats import ball_bearing
from profilegen.ratings.shafts import MOST_ACCELERATION, long_shaft, shaft_limits, speed_limit, whirling_limit
from profilegen.ratings.supports import side_load_limit
from profilegen.records import Record

Verdict = Literal["holds", "fails", "unloaded"]

_THIN_WALL = 0.5
"""The wall behind a thread, in pitches, under which the root's stress may be far off that of finite elements."""


@dataclass(frozen=True)
class Margin(Record):
    """One `demand` of the job beside the design's `limit` for it. `ratio` is the limit over the demand."""

    demand: float
    limit: float
    ratio: float


def margins(model: Model, loading: Loading, findings: Sequence[Finding]) -> dict[str, Margin]:
    """The demand, the design's limit and their ratio for each check, such as buckling or speed, by its name.

    The ratio is the limit over the demand, and the check with the lowest comes first.
    """
    demands = [*_speeds(model, loading.motor), *_stroke(model)]
    if force := greatest_force(model.design)[0]:
        demands += [*_strengths(model, loading, findings, force), *_running(model, loading)]
        demands += [] if passes(findings) else [("assembly", 1.0, 0.0)]
    found = sorted(((limit / demand, name, demand, limit) for name, demand, limit in demands if demand > 0))
    least: dict[str, Margin] = {}
    for ratio, name, demand, limit in found:
        least.setdefault(name, Margin(demand, limit, ratio))
    return least


def verdict(model: Model, found: dict[str, Margin]) -> Verdict:
    if any(each.ratio < 1 for each in found.values()):
        return "fails"
    return "holds" if greatest_force(model.design)[0] else "unloaded"


Demands = Iterator[tuple[str, float, float]]
"""Checks by name, each with its demand and its limit."""


def _strengths(model: Model, loading: Loading, findings: Sequence[Finding], force: float) -> Demands:
    demand, directions = force * load_of(model.design).safety_factor, filter(None, (loading.capacity, loading.reverse))
    for limit in [limit for each in directions for limit in each.limits] or shaft_limits(model, None):
        yield limit.mode, demand, limit.force
    if loading.capacity and (bent := side_load_limit(loading.capacity)):
        yield "side_load", demand, bent
    if loading.torque:
        yield "torque", loading.torque[0], loading.torque[1].force
    if loose_end(model) is not None:
        yield "ends", demand, 0.0
    both_ways = len({each.force > 0 for each in load_cases(model) if each.force}) > 1
    one_way_only = any(each.code == "one_flank_only" for each in findings)
    # Flanks that do not bear on each other can be trusted with nothing.
    if model.engagements and (loading.capacity is None or (both_ways and one_way_only)):
        yield "contact", demand, 0.0


def _running(model: Model, loading: Loading) -> Demands:
    if loading.capacity:
        (needed, given), (grip, drag) = friction_margin(loading.capacity), grip_and_drag(loading.capacity)
        yield "traction", needed, given
        if needed <= given:
            yield "rolling", drag, grip
    if loading.heat:
        yield "heat", loading.heat.made, loading.heat.shed
    if model.slack and model.slack.contact_ratio is not None and (ends := model.gear_ends):
        yield "gear_mesh", 1.0, max(model.slack.contact_ratio, 0.0)
        if ends.width < model.assembly.least_gear_width:
            yield "gear_width", model.assembly.least_gear_width, ends.width
    if wanted := wanted_life(model, loading.motor.turns_per_cycle if loading.motor else None)[0]:
        if loading.life is None:
            yield "life", wanted, 0.0
        elif loading.life.revolutions:
            yield "life", wanted, loading.life.revolutions


def _speeds(model: Model, motor: Motor | None) -> Demands:
    speed = top_speed(model, motor)[0]
    if motor:
        yield "acceleration", motor.acceleration, MOST_ACCELERATION
    for name, limit in (("whirling", whirling_limit(model)), ("speed", speed_limit(model))):
        if limit:
            yield name, speed, limit


def _stroke(model: Model) -> Demands:
    wanted = max(model.design.stroke or 0.0, model.design.motion.distance if model.design.motion else 0.0)
    if wanted and (found := stroke(model)) is not None:
        # The stroke sets a length, from which it follows again within rounding.
        yield "stroke", wanted, wanted if abs(found - wanted) <= ROUNDING else found


def unrated(model: Model, loading: Loading) -> tuple[str, ...]:
    """The things in this design whose strength or life is not rated, each as a phrase."""
    zones, rollers, bearing, shaft = model.zones.values(), model.roller_set, ball_bearing(model), long_shaft(model)
    polymer = any(not each.material.is_metal for each in zones) or any(
        each.process != "machined" for each in model.made_parts.values()
    )
    screw = model.first_body("screw")
    mounted = bool(screw and any(stub and stub.thread for stub in screw.stubs))
    applies = {
        "the thread's flanks, which have no mate here": rollers is None,
        "whatever holds the rollers": rollers is not None and not model.is_machine,
        "whatever holds the screw against a lone roller": bool(rollers and rollers.count == 1 and model.first("screw")),
        "the rollers' bearings, which have no static rating": bool(bearing and not bearing.static_rating),
        **{
            f"the {zone.name}'s tooth root and core, for want of a yield strength": not zone.material.yield_strength
            for zone in model.tabled_zones.values()
        },
        **{
            f"the {zone.name}'s tooth root, on a wall too thin for its formula": 0 < _wall(model, zone) < _THIN_WALL
            for zone in zones
        },
        "the travelling supports that a load.span shorter than the stroke needs": bool(
            model.design.load and model.design.load.span and model.design.load.span < (stroke(model) or 0.0)
        ),
        "the split nut's dowels, and the holes in its wall": model.split is not None,
        "the flank that the grease hole takes, and the wall round it": any(
            part.grease_holes for part in model.parts.values()
        ),
        "the loss of preload as the flanks creep or bed in": bool(loading.rating and loading.rating.preload.force)
        and loading.life is None,
        "whirling, for want of a density": bool(shaft and shaft.critical_speed() is None),
        "fatigue, which is estimated only for hardened steel": loading.life is None,
        "fretting, on a move so short that the rollers do not make one turn": _only_rocks(model),
        "the creep of polymer parts under a lasting load": polymer,
        "the bearings and fittings that mount the machine": not mounted,
        "your own bearings and fittings on the screw's ends, and what holds the nut": mounted,
        "wear and heat": loading.heat is None,
        "wear, and how much warmer the flanks run than the rest": loading.heat is not None,
    }
    return tuple(text for text, holds in applies.items() if holds)


def _only_rocks(model: Model) -> bool:
    """Whether the design's move turns a roller by less than once in its carrier, so that no grease is spread."""
    if not (model.design.motion and (rollers := model.roller_set)):
        return False
    return model.design.motion.distance * abs(rollers.motion.roller - rollers.motion.carrier) < abs(rollers.travel)


def _wall(model: Model, zone: ThreadZone) -> float:
    """The thickness of the wall behind a thread's root, in pitches, or 0 if the part is solid."""
    back = model.body(zone.name).back_radius
    return abs(back - zone.built.root_radius) / zone.built.pitch if back else 0.0
