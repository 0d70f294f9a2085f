"""How far a design travels with its rollers wholly in the thread, and what it covers at the ends of that stroke."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from profilegen.model.assembly import Instance
from profilegen.model.threads.zone import Engagement

if TYPE_CHECKING:
    from profilegen.model.model import Model

NO_TRAVEL = 1e-4
"""The mm per turn that count as no travel: the rounding of a diameter typed to four places."""


def stroke(model: "Model") -> float | None:
    rollers, travelled, held = model.roller_set, model.travelled, model.held
    if rollers is None or travelled is None:
        return None
    rate = max(abs(rollers.motion.advance(travelled.mate.role)), NO_TRAVEL)
    turns = [max(spare_length(model, travelled), 0.0) / rate]
    if held and abs(rollers.migration) > NO_TRAVEL and model.assembly.gears is None:
        # Rollers that creep may be longer or shorter than their holder; either way one runs off the other.
        turns.append(abs(spare_length(model, held)) / abs(rollers.migration))
    return min(turns) * abs(rollers.travel) if abs(rollers.travel) > NO_TRAVEL else 0.0


def spare_length(model: "Model", engagement: Engagement) -> float:
    """The length by which a screw's or nut's fully formed thread exceeds that of the rollers that run on it."""
    mate, roller = (model.body(zone.name) for zone in engagement.zones)
    heights = model.assembly.heights(engagement.roller.name)
    return mate.full_length - roller.length - (max(heights) - min(heights))


def rollers_span(model: "Model", engagement: Engagement) -> tuple[float, float]:
    """The least and the greatest z in the assembly of the rollers' threads that run on one mate."""
    body, heights = model.body(engagement.roller.name), model.assembly.heights(engagement.roller.name)
    return min(heights), max(heights) + body.length


def past_rollers(model: "Model", instances: Iterable[Instance]) -> tuple[float, float]:
    """The axial distances by which some placed parts reach below and above the travelling rollers' threads."""
    assert model.travelled is not None
    lows, highs = zip(*(each.span(*model.parts[each.part].extent) for each in instances), strict=True)
    low, high = rollers_span(model, model.travelled)
    return low - min(lows), max(highs) - high


def overruns(model: "Model") -> tuple[float, float] | None:
    """The lengths by which the nut or housing overhangs the screw's thread at the two ends of the stroke.

    The lower end comes first. The result is None unless the design is a machine whose rollers travel along the screw.
    """
    if not model.is_machine or model.travelled is None or (screw := model.travelled.mate).role != "screw":
        return None
    past = past_rollers(model, (each for each in model.assembly.instances if each.role != "screw"))
    chamfers = model.body(screw.name).chamfers
    return max(past[0] - chamfers[0], 0.0), max(past[1] - chamfers[1], 0.0)


def past_nut(model: "Model", rod: str) -> tuple[float, float]:
    """The least lengths by which the part `rod` sticks out below and above the nut during the stroke.

    A negative length means that it sinks into the nut.
    """
    assert model.travelled is not None
    nut, spare = model.body(model.travelled.mate.name), spare_length(model, model.travelled)
    below, above = past_rollers(model, model.assembly.instances_of(rod))
    return (
        below - (spare + nut.chamfers[0] - nut.extent[0]),
        above - (spare + nut.chamfers[1] + nut.extent[1] - nut.length),
    )


def covered_lengths(model: "Model") -> tuple[float, float]:
    """How far, at most, the machine reaches past the lower and the upper end of the screw's thread.

    Both are 0 for a design of loose parts, which is no complete machine.
    """
    screw = model.first("screw")
    if screw is None or not (model.is_machine and model.screw_is_rod):
        return overruns(model) or (0.0, 0.0)
    body, (below, above) = model.body(screw.name), past_nut(model, screw.part)
    return -body.extent[0] - below, body.extent[1] - body.length - above
