"""Whether friction makes the rollers roll, and keeps them from spinning back."""

from collections.abc import Iterator
from math import ceil, inf

from profilegen.geometry.numerics import to_digits
from profilegen.model.finding import Finding, Proposal, finding, first_of
from profilegen.model.proposals import RINGS, matching_nut
from profilegen.model.threads.rod import GENERATED
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.drive import worst_drive
from profilegen.ratings.duty import greatest_force, working_force
from profilegen.ratings.motion import friction


def friction_to_hold(capacity: Capacity) -> float:
    """The least coefficient of friction at which the rollers hold a load either way, with the driver locked."""
    return max(each.motion.friction_to_hold for each in capacity.directions)


def friction_margin(capacity: Capacity) -> tuple[float, float]:
    """The coefficient of friction that the rollers need so as not to skid, and their contacts' lowest one.

    The first is the least that holds and raises a load in either direction.
    """
    given = min(friction(capacity.rating.model, mate) for mate in capacity.rating.flanks)
    motions = [each.motion for each in capacity.directions]
    if motions[0].friction_to_hold and (force := working_force(capacity.rating.model.design)):
        # A smaller patch grips less.
        motions += [worst_drive([each], force).motion for each in capacity.directions]
    return max(each.friction_to_raise for each in motions), given


def grip_and_drag(capacity: Capacity) -> tuple[float, float]:
    """The friction torque that spins a roller in plain bearings and the drag against it, per newton of thrust.

    Both are 0 if it has no such bearings.
    """
    force = working_force(capacity.rating.model.design) or capacity.allowable
    seated = [each for each in capacity.directions if each.motion.has_thrust_seats]
    # The seats hold the couple that tips a roller too, which only its sharing gives.
    found = (worst_drive([each], force).motion.grip_and_drag() for each in seated)
    return max(found, key=lambda each: each[1] - each[0], default=(0.0, 0.0))


def rolls(capacity: Capacity) -> bool:
    """Whether there is enough friction to hold and raise the load, and to spin the rollers in their seats."""
    (needed, given), (grip, drag) = friction_margin(capacity), grip_and_drag(capacity)
    return needed <= given and grip >= drag


def rolling_findings(capacity: Capacity) -> Iterator[Finding]:
    yield from _traction_findings(capacity)
    roller, (grip, drag) = capacity.rating.model.roller, grip_and_drag(capacity)
    needed, given = friction_margin(capacity)
    # Rollers that spin back do not stand still, and have a finding of their own.
    if grip < drag and needed <= given:
        name = "pin" if getattr(roller.table, "pin", None) else "journal_diameter"
        size = min(roller.built.minor_diameter / 3, (getattr(roller.table, name) or inf) / 2)
        yield finding(
            "rollers_drag",
            f"The thread grips each roller with only {grip / drag:.0%} of the torque that it takes to turn it in its "
            "plain seats. The rollers would not roll, and the thread would slide on them and wear flats.",
            "Give them thinner journals or pins, or run them in a roller.bearing.",
            roller.key(name),
            roller.part,
            {roller.key(name): to_digits(size, 2)},
            wording="{fixes}; or run them in a roller.bearing.",
        )


def _traction_findings(capacity: Capacity) -> Iterator[Finding]:
    rating, (needed, given) = capacity.rating, friction_margin(capacity)
    if needed <= given:
        return
    model, driver, holding = rating.model, rating.roller_set.driver, friction_to_hold(capacity)
    if model.held and model.held.roller.name != model.roller.name:
        # Rollers that run in the nut on steps of their own have ring grooves, and so must the nut.
        screw = model.zones["screw"]
        what, key = "drives the rollers round", screw.size_key("starts")
        advice = "Use a screw of smaller lead or of larger diameter."
        fewer = () if screw.designation else range(abs(screw.built.starts) - 1, 0, -1)
        proposal = first_of({"screw.starts": each, "screw.lead": None} for each in fewer)
    elif model.held:
        what, key, proposal = "drives the rollers round", "nut.starts", matching_nut(model)
        advice = "Give the nut the screw's hand and starts, and leave the roller to be derived."
    elif model.roller.designation:
        what, key = "spins the rollers back", "roller.thread"
        advice = "Remove roller.thread and use ring grooves, or gear the rollers together."
        size = {"roller.pitch_diameter": round(model.roller.on_pitch_circle.plain.pitch_diameter, 3)}
        proposal = Proposal(({**GENERATED, **size, **RINGS},), "ring grooves need no friction")
    else:
        what, key, advice = "spins the rollers back", "roller.starts", "Use ring grooves, or gear the rollers together."
        proposal = Proposal((RINGS,), "ring grooves need no friction")
    message = (
        f"With the {driver} locked a load {what}, and runs away. Holding it takes a friction of {_up(holding)}"
        if holding > given
        else f"A load {what}, so that it sinks while it is driven up. Raising it takes a friction of {_up(needed)}"
    ) + f", and load.friction is {given:g}."
    if greatest_force(model.design)[0]:
        yield finding("traction", message, advice, key, model.roller.part, proposal)
    else:
        message = f"The allowable load is what the parts are strong enough for. {message}"
        yield finding("holds_no_load", message, advice, key, model.roller.part, proposal)


def _up(value: float) -> str:
    return f"{ceil(value * 1000) / 1000:g}"
