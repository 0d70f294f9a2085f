"""The figures of what a roller's barrel gains, and of what it costs in stiffness and play."""

from dataclasses import dataclass

from profilegen.model.model import Model, resolve_change
from profilegen.ratings.capacity import Capacity, capacities, contact_limit
from profilegen.ratings.duty import working_force
from profilegen.ratings.preload import fit_for
from profilegen.records import Record

_LIGHT = 0.05
"""The share of the allowable load that counts as light."""


@dataclass(frozen=True, kw_only=True)
class BarrelFigures(Record):
    """The comparison of a barrelled roller with a straight one that has the same flanks and the same preload.

    `gain` is the ratio of their allowable loads. The stiffness is a share of the straight roller's, at `force` and at
    `light_force`. `play` is what the barrel adds to the lost motion when that light force is reversed.
    """

    gain: float
    force: float
    stiffness_share: float
    light_force: float
    light_stiffness_share: float
    play: float


def with_barrel(model: Model, barrel: float) -> Model:
    return resolve_change(model, {"roller.barrel": barrel})


def barrel_figures(capacity: Capacity) -> BarrelFigures | None:
    """The load, stiffness and play of barrelled rollers against straight ones; None if there is no barrel."""
    rating = capacity.rating
    if not rating.model.roller.barrel:
        return None
    model = with_barrel(rating.model, 0.0)
    straight = {each: each.for_model(model) for each in capacity.directions}
    # The fit that preloads a barrelled roller would preload a straight one far more.
    if rating.preload.force and (fit := fit_for(straight[rating], rating.preload.force)):
        model = resolve_change(model, fit)
        straight = {each: each.for_model(model) for each in capacity.directions}
    allowable = capacities({each: contact_limit(each) for each in straight.values()})[0].allowable
    force, light = working_force(model.design) or capacity.allowable, _LIGHT * capacity.allowable
    (_, stiff), (sunk, lightly_stiff) = (rating.at_rest.give(each) for each in (force, light))
    (_, was_stiff), (was_sunk, was_lightly_stiff) = (straight[rating].at_rest.give(each) for each in (force, light))
    return BarrelFigures(
        gain=capacity.allowable / allowable,
        force=force,
        stiffness_share=stiff / was_stiff,
        light_force=light,
        light_stiffness_share=lightly_stiff / was_lightly_stiff,
        play=2 * (sunk - was_sunk),
    )
