"""The load that each way of failing allows, and the least of them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from math import exp, inf, log

import numpy as np

from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.model import Model
from profilegen.ratings.carriers import carrier_part, carrier_shares, carrier_strength
from profilegen.ratings.drive import gear_force_per_newton, torque_per_newton
from profilegen.ratings.gear_teeth import gear_limits
from profilegen.ratings.keys import key_limits
from profilegen.ratings.limit import Limit
from profilegen.ratings.rating import Loaded, Rating
from profilegen.ratings.seats import seat_shares
from profilegen.ratings.sections import overhang_stress, roller_stress, strength
from profilegen.ratings.shafts import shaft_limits
from profilegen.ratings.tooth_roots import tooth_roots

Usage = Callable[[Loaded], dict[str, float]]
"""The share of its limit to which a load brings each part or place."""

_REACHED = 1e-3
"""How near to its limit a load must bring a part, as a share. The strips are solved three times finer."""

_IDLE = 0.05
"""The least share that a step of the search goes by. Journals carry nothing until their play has closed."""

_TILTED = 0.7
"""The share that a tilt roughly leaves of a contact's limit. It serves only to start the search."""

_SHORT_STEP = 0.02
"""The share off a limit from which one secant reaches it, since stresses grow so smoothly with the load."""


@dataclass(frozen=True)
class Capacity:
    """The load that each mode of failure allows, in one direction.

    A part whose strength is not known has no limit but that of its contact. `directions` are the ratings for all
    directions that can be rated, this one among them.
    """

    rating: Rating
    limits: list[Limit]
    directions: tuple[Rating, ...]

    @property
    def governing(self) -> Limit:
        return min(self.limits, key=lambda limit: limit.force)

    @property
    def allowable(self) -> float:
        return self.governing.force

    @property
    def contact(self) -> Limit:
        return next(limit for limit in self.limits if limit.mode == "contact")


def capacities(contacts: Mapping[Rating, Limit], contacts_only: bool = False) -> list[Capacity]:
    """The design's load capacity in each direction of load, the weaker first.

    `contacts` holds the load limit of the flank contacts in each direction.
    """

    def limits(rating: Rating, contact: Limit) -> list[Limit]:
        behind = [] if contacts_only else [*_limits_behind(rating, contact.force), *shaft_limits(rating.model, rating)]
        return sorted([contact, *behind], key=lambda limit: limit.force)

    found = (Capacity(rating, limits(rating, contact), tuple(contacts)) for rating, contact in contacts.items())
    return sorted(found, key=lambda each: (each.allowable, each.contact.force))


def for_other_load(directions: list[Capacity], model: Model) -> list[Capacity]:
    """A design's load capacities, reused for a `model` that differs only in what is asked of it.

    That is its axial force, speed, safety factor or life: the `LOAD_KEYS`.
    """
    ratings = {each: each.for_other_load(model) for capacity in directions[:1] for each in capacity.directions}
    return [Capacity(ratings[each.rating], each.limits, tuple(ratings.values())) for each in directions]


def contact_limits(model: Model, pressure: float | None = None) -> dict[Rating, Limit]:
    """The load that the flank contacts allow in each direction, keyed by that direction's load solver.

    A `pressure` stands in for the allowable one.
    """
    return {rating: contact_limit(rating) for rating in Rating.each_way(model, pressure)}


def contact_limit(rating: Rating) -> Limit:
    guess = 0.4 * rating.contacts * min(flank.aligned.force for flank in rating.flanks.values())
    # Tilted contacts are slow to solve, so the sharing alone brings the guess nearer first.
    worst = rating.under(guess).pressed
    guess *= _TILTED * min(flank.aligned.force / worst[name] for name, flank in rating.flanks.items())
    force, mate = first_reached(rating, _contact_usage(rating), guess, last_step=_SHORT_STEP / 2)
    return Limit(force, "contact", mate, rating.flanks[mate].allowable_pressure)


def carries(rating: Rating, force: float, root_tilts: dict[str, float]) -> bool:
    """Whether the flanks, tooth roots, rollers, seats and carriers all stay within their limits under `force`.

    It takes one solution of the load sharing.
    """
    usages = [usage(rating) for usage in (_seat_usage, _roller_usage, _carrier_usage, _contact_usage)]
    usages.insert(-1, _root_usage(rating, root_tilts))
    return all(share < 1 for usage in usages for share in usage(rating.under(force)).values())


def turns_share(rating: Rating, loaded: Loaded) -> float:
    """The highest ratio of load to limit among all thread contacts and tooth roots, under these loads."""
    return max(
        share
        for usage in (_contact_usage(rating), _root_usage(rating, loaded.tilts))
        for share in usage(loaded).values()
    )


def root_limits(rating: Rating, near: float) -> Iterator[Limit]:
    """The axial load at which the weakest tooth root reaches its strength, if any root's strength is known.

    The search starts at the force `near`, which is the load that the contacts allow.
    """
    loaded = rating.under(near)
    if (used := _root_usage(rating, loaded.tilts))(loaded):
        force, part = first_reached(rating, used, near)
        yield Limit(force, "tooth_root", part, strength(rating.model.zones[part]))


def _limits_behind(rating: Rating, near: float) -> Iterator[Limit]:
    """The load limits of the tooth roots, rollers, roller seats, carriers, gears and keys."""
    model, roller, loaded = rating.model, rating.model.roller, rating.under(near)
    yield from root_limits(rating, near)
    if allowed := strength(roller):
        force, place = first_reached(rating, _roller_usage(rating), near)
        yield Limit(force, "core", roller.name, allowed, place)
    if any((used := _seat_usage(rating))(loaded).values()):
        force, place = first_reached(rating, used, near)
        yield Limit(force, "bearing", roller.name, None, place)
    if carrier_shares(model, 1.0, 1.0):
        force, place = first_reached(rating, _carrier_usage(rating), near)
        yield Limit(force, "carrier", carrier_part(model, place), carrier_strength(model, place), place)
    yield from torque_limits(rating, loaded)


def torque_limits(rating: Rating, loaded: Loaded) -> list[Limit]:
    """The load limits of the gears, keys and dowels, with the flanks tilted and the rollers sharing as in `loaded`."""
    tooth_force = gear_force_per_newton(rating, loaded.tilts)
    return [
        *gear_limits(rating.model, loaded.roller_factor * tooth_force),
        *key_limits(rating.model, torque_per_newton(rating), tooth_force),
    ]


def _contact_usage(rating: Rating) -> Usage:
    def used(loaded: Loaded) -> dict[str, float]:
        return {
            name: loaded.pressed[name] / each.limit(loaded.tilts[name]).force for name, each in rating.flanks.items()
        }

    return used


def _root_usage(rating: Rating, tilts: dict[str, float]) -> Usage:
    roots = [root for mate in rating.flanks for root in tooth_roots(rating, mate, tilts[mate])]

    def used(loaded: Loaded) -> dict[str, float]:
        shares = sorted(
            (root.stress(loaded) / allowed, root.zone.name) for root in roots if (allowed := strength(root.zone))
        )
        return {part: share for share, part in shares}

    return used


def _roller_usage(rating: Rating) -> Usage:
    model = rating.model
    allowed = strength(model.roller) or inf

    def used(loaded: Loaded) -> dict[str, float]:
        stresses = {
            "core": roller_stress(rating.roller.core, loaded.all_cases),
            "journal": overhang_stress(model, "journal", loaded.most_on_journals),
            "neck": overhang_stress(model, "neck", loaded.most_on_journals),
        }
        return {place: loaded.roller_factor * stress / allowed for place, stress in stresses.items()}

    return used


def _seat_usage(rating: Rating) -> Usage:
    def used(loaded: Loaded) -> dict[str, float]:
        shares = seat_shares(rating.model, loaded.most_on_journals)
        return {place: loaded.roller_factor * share for place, share in shares.items()}

    return used


def _carrier_usage(rating: Rating) -> Usage:
    def used(loaded: Loaded) -> dict[str, float]:
        radial = float(np.abs(loaded.all_cases.journal_forces).max())
        # Between a screw and a nut, the thrust passes the carriers by.
        thrust = 0.0 if rating.model.held else loaded.sharing.force
        shares = carrier_shares(rating.model, loaded.roller_factor * radial, loaded.roller_factor * thrust)
        return shares or {"seat": 0.0}

    return used


def first_reached(rating: Rating, used: Usage, force: float, last_step: float = _SHORT_STEP) -> tuple[float, str]:
    """The axial force at which the first of several load-to-limit ratios reaches 1, and that ratio's name.

    `used` gives the ratios by name.

    It is found by secants on the logarithms. A secant's step from within `last_step` is not checked.
    If a preload alone reaches 1, the force is its `idle_force`.
    """

    def most_used(force: float) -> tuple[float, str]:
        return max((share, name) for name, share in used(rating.under(force)).items())

    idle = rating.preload.idle_force
    by_preload, name = most_used(idle) if idle else (0.0, "")
    if by_preload >= 1:
        return idle, name
    low, high, slope, before = 0.0, inf, 1.0, None
    for _ in range(40):
        share, name = most_used(force)
        # Only what the preload leaves of the limit grows like a power of the load.
        share = max((share - by_preload) / (1 - by_preload), _IDLE)
        if abs(share - 1) < _REACHED or high < (1 + _REACHED) * low:
            return float(force), name
        low, high = (force, high) if share < 1 else (low, force)
        if before and share != before[1]:
            slope = min(max(log(share / before[1]) / log(force / before[0]), 0.2), 5.0)
        following = force * exp(min(max(-log(share) / slope, -3), 3))
        if before and abs(share - 1) < last_step:
            return float(following), name
        before, force = (force, share), following
        if not low < force < high:
            force = (low * high) ** 0.5
    raise NotConvergedError("the allowable load was not found in 40 steps")
