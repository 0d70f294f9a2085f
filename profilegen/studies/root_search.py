"""The search for the root radii that carry most."""

from profilegen.geometry.numerics import to_digits
from profilegen.ratings.capacity import root_limits
from profilegen.studies.flank_search import FlankSearch, RatedFlanks

_RADII = (0.02, 0.03, 0.045, 0.06, 0.08, 0.11, 0.15)
"""The root radii that are tried, in pitches."""

_NEAR = 1.1
"""A root whose limit is within this factor of the contacts' has held the crowning or the barrel back."""

_WORTHWHILE = 1.01


def best_roots(start: RatedFlanks, search: FlankSearch) -> RatedFlanks:
    """The rated design with larger root radii on the threads whose tooth roots limit its load.

    The weakest root is rounded further, step by step, while that strengthens it and brings no new error or warning.
    """
    best, spent = start, set[str]()
    while (weakest := _weakest_root(best)) and weakest[0] < _NEAR * best.contact.force and weakest[1] not in spent:
        zone = best.model.zones[weakest[1]]
        radii = (to_digits(share * zone.built.pitch) for share in _RADII)
        radius = next((each for each in radii if each > 1.2 * zone.table.root_radius), None)
        keys = {zone.key("root_radius"): radius}
        trial = search.trial(best.model.design.with_keys(keys)) if radius and not zone.is_bought else None
        after = _weakest_root(trial) if trial and search.is_sound(trial.model) else None
        if (
            trial
            and after
            and after[0] > _WORTHWHILE * weakest[0]
            and trial.turns.force > best.turns.force / _WORTHWHILE
        ):
            best = trial
        else:
            spent.add(zone.name)
    return best


def _weakest_root(rated: RatedFlanks) -> tuple[float, str] | None:
    """The axial load at which the weakest tooth root fails and its part's name, or None if no root is rated."""
    limits = (each for rating, limit in rated.contacts.items() for each in root_limits(rating, limit.force))
    return min(((each.force, each.part) for each in limits), default=None)
