"""The findings of `size`: notes on the best machine, or the reasons why there is none."""

from collections.abc import Iterator
from math import ceil

from profilegen.mechanics.materials import material_named
from profilegen.mechanics.move import GRAVITY
from profilegen.model.finding import Finding, finding
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.ratings.limit import MODES, newtons
from profilegen.ratings.rolling import friction_margin
from profilegen.studies.sizing.candidate import SizedMachine
from profilegen.studies.sizing.offers import Change, Offer, offer
from profilegen.studies.sizing.search import SizeSearch, SketchSolver
from profilegen.studies.sizing.trying import Proven

_UNITS = {"force": " N", "lead": " mm", "max_diameter": " mm", "stroke": " mm", "clearance": " mm", "life": " turns"}
_UNITS |= {"mass": " kg", "time": " s", "speed": " mm/s", "dwell": " s"}

_ROLLING_GUIDES = 0.01
"""The usual friction of a linear guide on balls, with its seals, over the weight that it carries."""


def notes(best: SizedMachine, wanted: Requirement) -> Iterator[Finding]:
    """The findings on features of the best machine that the user did not ask for."""
    keys = best.keys
    if wanted.screw:
        message = (
            f"The screw is rated as {wanted.bought_material}, at the load that leaves a slight dent in its flanks."
        )
        if not material_named(wanted.bought_material).hardened:
            yield finding("soft_screw", message, "If yours is harder, give its screw_material.")
    if wanted.level and wanted.mass and not wanted.force:
        message = "The mass moves on the level with no force, so its guides are taken to have no friction."
        drag = newtons(_ROLLING_GUIDES * wanted.mass * GRAVITY)
        remedy = f"Give their friction as the force. Rolling guides take about {drag}, and sliding ones 15 times that."
        yield finding("frictionless_guides", message, remedy)
    if "roller.pin" in keys:
        message = "No bearing suits, so the rollers run on pins. Their thrust slides, which costs torque."
        yield finding("on_pins", message, "Grease them well.")
    family = best.sketch.family
    if family.without_flange and best.flange_diameter is None:
        more, how = family.without_flange
        message = f"No flange fits within {wanted.max_diameter:g} mm, so the nut is a plain cylinder.{more}"
        yield finding("no_flange", message, f"{how}, or allow a larger max_diameter.")
    if not wanted.screw and (cause := family.awkwardness(best.sketch)):
        yield finding("slender", cause, "Allow a larger max_diameter or another layout, or shorten the stroke.")


def rating_notes(machine: Proven, best: SizedMachine) -> Iterator[Finding]:
    """The findings on the drawbacks of the best machine that `size` found.

    They say that it needs a sensor, that only friction times its rollers, or that another part is much weaker than its
    threads.
    """
    assert machine.loading.capacity is not None
    yield from (each for each in machine.model.assembly.findings if each.code == "needs_sensor")
    if best.keys.get("roller.starts"):
        to_raise, given = friction_margin(machine.loading.capacity)
        to_raise, to_hold = (ceil(1000 * each) / 1000 for each in (to_raise, best.friction_needed))
        message = (
            "Ring grooves do not work on so steep a thread, so the rollers have a thread of the other hand. "
            f"The nut travels {best.lead:.3g} mm in a turn if nothing slips, which is less than the screw's lead. "
            f"Only friction times it: at {given:g}, it travels {best.travel_raising:.3g} mm while it raises its load. "
            f"With a friction under {to_raise:g}, as a slick grease may give, it does not raise the load at all, "
            f"and under {to_hold:g} the load sinks with the screw locked."
        )
        yield finding("threaded_rollers", message, "For an exact lead, choose a screw with fewer starts.")
    if machine.has_weak_part:
        limit = machine.limit
        cause = MODES[limit.mode].cause.format(part=limit.part)
        message = (
            f"No well matched design was found. The first is held to {newtons(limit.force)} by "
            f"{cause}, and its threads carry {newtons(machine.threads_force)}."
        )
        in_bearings = "A larger force gets larger bearings. A geared layout has none."
        remedy = in_bearings if limit.mode == "bearing" else "Run analyze on the design for the ways to carry more."
        yield finding("weak_part", message, remedy)


def clearance_notes(best: SizedMachine, wanted: Requirement, solver: SketchSolver) -> Iterator[Finding]:
    if wanted.clearance is not None or not (clearance := best.keys.get("roller.clearance")):
        return
    message = (
        f"No design works at {wanted.process.upper()}'s usual clearance. These have {clearance} mm, "
        "which takes a well-tuned printer."
    )
    remedy = "Print a coupon first."
    if wanted.process != "sla" and (finer := offer(wanted, {"process": "sla"}, solver)):
        remedy += f" With process = sla, a nut {finer.outer_diameter:.0f} mm across carries {int(finer.carries):,} N."
    yield finding("tight_clearance", message, remedy)


def reason_for(search: SizeSearch, found: list[Offer]) -> str:
    wanted, seen = search.wanted, list(search.seen.values())
    rated = [each for each in seen if not each.fault]
    if not seen:
        fast = " for this speed" if wanted.top_speed(1.0) else ""
        return f"No construction that is searched comes in such a size{fast}."
    if not rated:
        return f"Every design that was tried has a fault. The first: {seen[0].fault}"
    fitting = [each.carries(wanted) for each in search.fitting]
    fitting += [each.carries for each in found if list(each.change) == ["force"]]
    within = f" within {wanted.max_diameter:g} mm" if wanted.max_diameter else ""
    if not fitting:
        return f"No design that works was found{within}."
    lasting = f" for {wanted.life:,.0f} turns" if wanted.life else ""
    lasting += f" for {wanted.cycles:,.0f} cycles" if wanted.cycles else ""
    most = f"{max(fitting):,.{0 if max(fitting) >= 10 else 1}f}"
    soft = f" The screw is rated as {wanted.bought_material}." if wanted.screw else ""
    safe = " with the safety factor" if wanted.safety_factor > 1 else ""
    needed = f"{round(wanted.least_force, 2):,.10g} N are needed{safe}.{soft}"
    strongest = max(search.fitting, key=lambda each: each.carries(wanted), default=None)
    if strongest and strongest.carries(wanted) == max(fitting) and strongest.sketch.clearance != wanted.clearance:
        within += f", with a clearance of only {strongest.sketch.clearance:g} mm,"
    if strongest and wanted.process != "machined" and strongest.carries(wanted) < strongest.allowable:
        lasting = " without overheating"
    return f"The strongest design found{within} carries {most} N{lasting}, and {needed}"


def refusal(wanted: Requirement, reason: str, found: list[Offer]) -> Finding:
    message = f"No design meets this. {reason}"
    if found:
        message += f" What binds is {', or '.join(' with '.join(each.demands(wanted)) for each in found)}."
    ways = "; or ".join(_in_words(each.change) for each in found)
    return finding("no_design", message, f"It is possible with {ways}." if found else "Ask for less.")


def _in_words(change: Change) -> str:
    def one(key: str, value: float | str | None) -> str:
        if value is None:
            return f"{key} left out"
        return f"{key} = {value}" if isinstance(value, str) else f"{key} = {value:.10g}{_UNITS.get(key, '')}"

    return " and ".join(one(key, value) for key, value in change.items())
