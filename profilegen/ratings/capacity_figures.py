"""The figures of what a design may carry. docs/look-up/ratings.md says what each one is."""

from dataclasses import dataclass, field

from profilegen.model.part_tolerances import PartTolerances, part_tolerances
from profilegen.ratings.adviser import Adviser, to_carry_more
from profilegen.ratings.capacity import Capacity, first_reached
from profilegen.ratings.limit import Mode
from profilegen.ratings.loading import Loading
from profilegen.records import Record


@dataclass(frozen=True, kw_only=True)
class OneWay(Record):
    """The allowable load in one direction, and the load that each mode of failure allows.

    An unrated mode is None. `static` and `hertz_holds` are papers'.
    """

    allowable: float
    governing: Mode
    part: str
    remedy: str = field(repr=False)
    modes: dict[Mode, float | None]
    cores: dict[str, float]
    limited_by: str
    sharing_factor: float
    tolerance_factor: float
    bedding_play: float
    static: float
    hertz_holds: bool


@dataclass(frozen=True, kw_only=True)
class CapacityFigures(OneWay):
    loaded_turns: int
    tolerances: dict[str, PartTolerances]
    reverse: OneWay | None


def capacity_figures(loading: Loading) -> CapacityFigures | None:
    if loading.capacity is None:
        return None
    rating = loading.capacity.rating
    return CapacityFigures(
        **vars(_one_way(loading.capacity, loading.adviser)),
        loaded_turns=rating.turns,
        tolerances={name: part_tolerances(rating.model.design, zone) for name, zone in rating.model.zones.items()},
        reverse=_one_way(loading.reverse, loading.adviser) if loading.reverse else None,
    )


def _one_way(capacity: Capacity, adviser: Adviser | None) -> OneWay:
    rating, governing, limits = capacity.rating, capacity.governing, capacity.limits
    loaded = rating.under(governing.force)
    modes: tuple[Mode, ...] = ("contact", "tooth_root", "core", "buckling", "carrier", *(each.mode for each in limits))
    return OneWay(
        allowable=governing.force,
        governing=governing.mode,
        part=governing.part,
        remedy=to_carry_more(adviser.ways(governing, capacity)) if adviser else "",
        modes={mode: min((each.force for each in limits if each.mode == mode), default=None) for mode in modes},
        cores={each.part: each.force for each in limits[::-1] if each.mode == "core"},
        limited_by=governing.part if governing.part in rating.flanks else capacity.contact.part,
        sharing_factor=rating.sharing_factor(loaded),
        tolerance_factor=loaded.tolerance_factor,
        bedding_play=rating.errors.bedding_play,
        static=_static(capacity),
        hertz_holds=all(each.touches[0].stays_on_flanks(loaded.worst[name]) for name, each in rating.flanks.items()),
    )


def _static(capacity: Capacity) -> float:
    """The machine's static load rating in N, for parts with no manufacturing errors.

    It is the axial load at which the most loaded thread turn reaches its own static rating.
    """
    rating = capacity.rating.at_rest
    per_turn = {name: flank.static() for name, flank in rating.flanks.items()}
    force = 0.5 * rating.contacts * min(per_turn.values())
    return first_reached(
        rating, lambda loaded: {name: loaded.peaks[name] / per_turn[name] for name in per_turn}, force
    )[0]
