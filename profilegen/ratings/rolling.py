"""Whether friction makes the rollers roll, and keeps them from spinning back."""

from collections.abc import Iterator
from math import ceil, inf

from profilegen.model.finding import Finding
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.drive import friction, friction_needed, grip_over_drag
from profilegen.ratings.duty import greatest_force, working_force
from profilegen.ratings.rating import Rating


def rolling_findings(capacity: Capacity) -> Iterator[Finding]:
    yield from _traction_findings(capacity.rating)
    rating = capacity.rating
    if (grip := grip_over_drag(rating, working_force(rating.model.design) or capacity.allowable)) < 1:
        yield Finding(
            "warning",
            "rollers_drag",
            f"The thread grips each roller with only {grip:.0%} of the torque by which its plain seats hold it back. "
            "The rollers would stand still, and the thread would slide on them and wear flats.",
            _thinner_seats(rating),
        )


def _thinner_seats(rating: Rating) -> str:
    roller = rating.model.design.roller
    assert roller is not None
    key = "pin" if roller.pin else "journal_diameter"
    now = roller.pin or roller.journal_diameter or inf
    size = float(f"{min(rating.model.members['roller'].built.minor_diameter / 3, now / 2):.2g}")
    return f"Set roller.{key} = {size:g}; or run them in a roller.bearing."


def _traction_findings(rating: Rating) -> Iterator[Finding]:
    model, needed = rating.model, friction_needed(rating)
    given = min(friction(model, mate) for mate in rating.flanks)
    if needed <= given:
        return
    if len(rating.flanks) == 1:
        what, cure = "spins the rollers back", "Set roller.starts = 0: ring grooves need no friction."
    else:
        starts = abs(model.members["screw"].built.starts)
        what = "drives the rollers round"
        cure = f"Give the nut the screw's hand and nut.starts = {starts}, and leave the roller to be derived."
    driver, lack = rating.roller_set.driver, f"{ceil(needed * 1000) / 1000:g}, and load.friction is {given:g}"
    if greatest_force(model.design)[0]:
        message = f"With the {driver} locked the load {what}: holding it takes a friction of {lack}."
        yield Finding("warning", "traction", message, cure)
    else:
        message = (
            f"The allowable load is what the parts are strong enough for. With the {driver} locked any load {what}, "
            f"unless gears or a brake hold them: it takes a friction of {lack}."
        )
        yield Finding("info", "holds_no_load", message, cure)
