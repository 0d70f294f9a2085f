"""45° cones in place of the flat undersides that a printer cannot lay down."""

from dataclasses import replace

from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.parts.features import Step
from profilegen.model.parts.part import Threaded

_LEDGE = 0.1
"""The flat underside in mm that is left where a cone would be a sliver or would meet another edge exactly."""


def with_cones(body: Threaded) -> Threaded:
    """The threaded body with its overhanging ledges cut to cones, so that it can be printed upright.

    Material is only taken away, so it still fits.
    """
    sense = body.thread.sense
    lower, reached = _rising(body.lower, sense, upward=False)
    upper, _ = _rising(body.upper, sense, upward=True)
    cone = 0.0
    if reached is not None and not body.has_whole_rings:
        # At least a pitch of whole thread stays; a ledge that this leaves is reported.
        room = body.full_length + max(body.chamfers) - body.thread.pitch - 2 * body.barrel
        cone = max(min(sense * (body.thread.crest_radius - body.barrel - reached) - _LEDGE / 2, room), 0.0)
    bevel = body.gears.gear.root_radius + 0.05 * body.gears.gear.module if body.gears else None
    return replace(body, lower=lower, upper=upper, cone=cone, bevel=bevel)


def _rising(steps: tuple[Step, ...], sense: int, upward: bool) -> tuple[tuple[Step, ...], float | None]:
    """The turned steps at one end of a part with overhangs made into cones for printing, and the radius at the top."""
    made: list[Step] = []
    below: float | None = None
    for step in steps if upward else reversed(steps):
        ledge = 0.0 if below is None else sense * (step.radius - below)
        # A shoulder is there to be leant on, and a neck carries a gear.
        if below is None or ledge <= _LEDGE or step.taper or step.name in ("shoulder", "neck"):
            made.append(step)
            below = step.end_radius if upward else step.radius
            continue
        rise = ledge if ledge < step.length - _LEDGE else min(ledge, step.length)
        whole = rise > step.length - _LEDGE - ROUND_OFF
        above = below + sense * rise
        if upward:
            split = step.end if whole else step.start + rise
            made += [Step("cone", below, step.start, split, above - below), replace(step, start=split)]
        else:
            split = step.start if whole else step.end - rise
            made += [Step("cone", above, split, step.end, below - above), replace(step, end=split)]
        below = above
    kept = [step for step in made if step.length > 0]
    return tuple(kept if upward else reversed(kept)), below


def cone_between(radius: float, narrow: float, start: float) -> Step:
    """A 45° conical step that narrows from `radius` to `narrow`, beginning `start` beyond the thread's end."""
    return Step("cone", radius, start, start + radius - narrow, narrow - radius)
