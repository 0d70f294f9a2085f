"""The catalogue ratings and the fatigue life of hardened steel. All are estimates."""

from dataclasses import dataclass, replace
from math import inf, pi

import numpy as np

from profilegen.mechanics.fatigue import LIFE_EXPONENT, WEIBULL_SLOPE, combined_life, patch_risk, rating_life
from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.materials import material_named
from profilegen.model.model import Model
from profilegen.model.travel import NO_TRAVEL
from profilegen.ratings.bearing_life import RollerBearings
from profilegen.ratings.capacity import Capacity, first_reached
from profilegen.ratings.duty import LoadCase
from profilegen.ratings.motor import Motor
from profilegen.ratings.rating import Loaded, Rating
from profilegen.records import Record

RISK_AT_RATING = 3360.0
"""The summed risk of one turn of the driver, at the load that 90 % survive for a million. Fitted to catalogues."""

STATIC_FACTOR = 1.83
"""The static rating over the load that brings an exact worst turn to its allowable pressure. Fitted likewise."""

_LONG_STROKE = 1.5
"""The stroke, in lengths of thread in mesh, from which catalogues' ratings hold."""

_PRESSURE_UNIT = 4200.0
_RISK_POWER = LIFE_EXPONENT * WEIBULL_SLOPE


@dataclass(frozen=True, kw_only=True)
class Life(Record):
    """The dynamic and static load ratings, as catalogues give them, and the fatigue life.

    `mean_loads` are the cubic means of the positive and the negative forces. A life is None with no load or no motion,
    and `hours` also with no speed. The two ratings are the threads'. `revolutions` counts the rollers' ball bearings
    too, and `bearing_revolutions` is their life alone. With a move, it lasts so many `cycles`, and the threads have
    `short_stroke_share` of the life that they would have on a long stroke.
    """

    dynamic_rating: float
    static_rating: float
    mean_loads: tuple[float, float] | None = None
    revolutions: float | None = None
    distance: float | None = None
    hours: float | None = None
    bearing_revolutions: float | None = None
    cycles: float | None = None
    short_stroke_share: float | None = None


@dataclass(frozen=True)
class Endurance:
    """The data from which a fatigue life follows: the threads' dynamic rating, and any ball bearings."""

    dynamic_rating: float
    bearings: RollerBearings | None

    def revolutions(self, force: float) -> float:
        """The life in turns of the driver, under a steady force in one direction."""
        return combined_life(
            [rating_life(self.dynamic_rating, force), self.bearings.life(force) if self.bearings else inf]
        )

    def force_for(self, revolutions: float) -> float:
        force = self.dynamic_rating
        # The life goes nearly as the inverse cube, so each step leaves under a quarter of the error.
        for _ in range(12):
            force *= (self.revolutions(force) / revolutions) ** (1 / LIFE_EXPONENT)
        return force


def has_life(model: Model) -> bool:
    return all(zone.material.is_bearing_steel for zone in model.zones.values())


def endurance(capacity: Capacity, force: float) -> Endurance:
    """The load ratings from which a machine's fatigue life is worked out, for one direction of load.

    These are the threads' dynamic load rating and any ball bearings of the rollers.

    The bearings share the load as they do under `force`.
    """
    rating, limit = capacity.rating, capacity.contact.force
    return Endurance(dynamic_rating(_at_usual_pressure(rating.at_rest)), RollerBearings.of(rating, min(force, limit)))


def life(directions: list[Capacity], cases: list[LoadCase], motor: Motor | None = None) -> Life | None:
    """The fatigue life under these load cases, or None unless every thread is hardened.

    If the two flanks differ, the weaker is taken to carry the heavier load.
    """
    if not has_life(directions[0].rating.model):
        return None
    loads = np.array([directions[0].rating.preload.loads(case.force) for case in cases]).reshape(-1, 2)
    turns = np.array([case.share * (1.0 if case.speed is None else case.speed) for case in cases])
    moving = bool(loads.sum(axis=1) @ turns)
    means = np.average(loads**LIFE_EXPONENT, axis=0, weights=turns) ** (1 / LIFE_EXPONENT) if moving else np.zeros(2)
    ahead, back = map(float, means)
    heavy, light = max(ahead, back), min(ahead, back)
    flanks = sorted(
        (endurance(each, heavy or each.allowable) for each in directions), key=lambda each: each.dynamic_rating
    )
    static = min(static_rating(each.rating.at_rest, each.contact.force) for each in directions)
    ratings = Life(dynamic_rating=flanks[0].dynamic_rating, static_rating=static)
    if not moving:
        return ratings
    move = directions[0].rating.model.design.motion
    share = short_stroke_share(directions[0].rating.at_rest, move.distance, ratings.dynamic_rating) if move else 1.0
    flanks = [replace(each, dynamic_rating=each.dynamic_rating * share ** (1 / LIFE_EXPONENT)) for each in flanks]
    loaded = (flanks[0], heavy), (flanks[-1], light)
    revolutions = combined_life([flank.revolutions(mean) for flank, mean in loaded])
    of_bearings = [flank.bearings.life(mean) for flank, mean in loaded if flank.bearings]
    rpm = 60 * motor.turns_per_cycle / motor.cycle_time if motor else float(turns.sum())
    return replace(
        ratings,
        mean_loads=(ahead, back),
        revolutions=revolutions,
        distance=revolutions * abs(directions[0].rating.roller_set.travel),
        hours=None if cases[0].speed is None else revolutions / (60 * rpm),
        cycles=revolutions / motor.turns_per_cycle if motor else None,
        short_stroke_share=share if move else None,
        bearing_revolutions=combined_life(of_bearings) if of_bearings else None,
    )


def static_rating(rating: Rating, near: float) -> float:
    def used(loaded: Loaded) -> dict[str, float]:
        return {name: loaded.peaks[name] / flank.aligned.force for name, flank in rating.flanks.items()}

    return STATIC_FACTOR * first_reached(rating, used, near)[0]


def _at_usual_pressure(rating: Rating) -> Rating:
    """The load solver `rating`, with its allowable contact pressure set to that of bearing steel.

    This keeps a user's own margin on the pressure from changing the fatigue life.
    """
    steel = material_named("100Cr6")
    usual = {name: steel.allowable(each.touches[0].roundness) for name, each in rating.flanks.items()}
    if all(each.allowable_pressure == usual[name] for name, each in rating.flanks.items()):
        return rating
    flanks = {
        name: LoadedFlank(each.track, each.touches, usual[name], each.form) for name, each in rating.flanks.items()
    }
    return Rating(rating.model, flanks, running=False)


def dynamic_rating(rating: Rating) -> float:
    """The dynamic load rating C: the axial load under which 90 % of machines last a million turns.

    It is found by adding up the risks of flaking at all the thread contacts.
    """
    ground = _as_ground(rating)

    def used(loaded: Loaded) -> dict[str, float]:
        return {"risk": (_risk(rating, loaded, ground.under(loaded.force)) / RISK_AT_RATING) ** (1 / _RISK_POWER)}

    guess = 0.6 * rating.contacts * min(flank.aligned.force for flank in rating.flanks.values())
    force = first_reached(rating, used, guess, last_step=0.05)[0]
    # The life adds any preload to the load, so the rating is what the flanks carry, and not the outer load alone.
    carried = rating.preload.loads(force)[0]
    return carried / used(rating.under(force))["risk"] if force <= rating.preload.idle_force else carried


def short_stroke_share(rating: Rating, distance: float, force: float) -> float:
    """The ratio of the threads' fatigue life on a stroke of this `distance` to their life on a long stroke.

    Both are worked out under `force`, which is about the threads' dynamic load rating.
    """
    loaded = rating.under(force)
    return float((_risk(rating, loaded, loaded) / _risk(rating, loaded, loaded, distance)) ** (1 / WEIBULL_SLOPE))


def _risk(rating: Rating, loaded: Loaded, ground: Loaded, distance: float = inf) -> float:
    """A relative measure of the risk that the flanks flake from fatigue in one turn of the driving part.

    It is taken in the worst mounting, and equals `RISK_AT_RATING` under the dynamic load rating.

    `loaded` holds the loads on the turns, and `ground` the same with the usual tolerances.
    """
    risks = np.zeros(len(loaded.sharings))
    for row, (name, flank) in enumerate(rating.flanks.items()):
        peak = loaded.peaks[name]
        forces = np.array([each.forces[row] for each in loaded.sharings]) / peak
        # With a given sharing factor, the worst way to share is that some turns have the peak and the others nothing.
        turns = (forces ** (1 if rating.load.sharing_factor else _RISK_POWER)).sum(axis=1)
        # One turn of one roller may stand prouder than on a ground screw.
        prouder = (loaded.worst[name] / peak) ** _RISK_POWER - (ground.worst[name] / peak) ** _RISK_POWER
        # A life is that of many screws, whose flanks are off in every way.
        per_turn = np.mean([patch_risk(each, _PRESSURE_UNIT) for each in flank.patches(peak, loaded.tilts[name])])
        risks += per_turn * _exposure(rating, name, distance) * (turns + max(prouder, 0.0) / rating.roller_set.count)
    return float(risks.max())


def _as_ground(rating: Rating) -> Rating:
    """The design's load solver with default tolerances in place of the user's, for working out fatigue life.

    The effect of those tolerances is in the constant fitted to the catalogues.
    """
    if rating.model.design.tolerances is None:
        return rating
    model = replace(rating.model, design=rating.model.design.with_keys({"tolerances": None}))
    return Rating(model, rating.flanks, running=False)


def _exposure(rating: Rating, name: str, distance: float) -> float:
    """A relative measure of the risk of fatigue in the rollers' mesh with the screw or nut called `name`.

    It is the length of flank in use, times its load cycles per turn of the driver to the power of the Weibull slope.

    It is summed over one pitch of the mate and of all rollers. A short `distance` puts the same contacts on less
    flank, each place of which then has more of them.
    """
    motion, count = rating.roller_set.motion, rating.roller_set.count
    mate, roller = rating.model.engagements[name].zones
    spins, passes = abs(motion.roller - motion.carrier), count * abs(motion.turns(mate.role) - motion.carrier)
    turns = distance / max(abs(rating.roller_set.travel), NO_TRAVEL)
    used_of_roller, used_of_mate = (min(each * turns, 1.0) if each else 1.0 for each in (spins, passes))
    if rating.model.travelled and name == rating.model.travelled.name:
        used_of_mate *= min((1 + distance / rating.length_in_mesh(name)) / (1 + _LONG_STROKE), 1.0)
    on_rollers = count * roller.built.pitch_diameter * used_of_roller * (spins / used_of_roller) ** WEIBULL_SLOPE
    on_mate = mate.built.pitch_diameter * used_of_mate * (passes / used_of_mate) ** WEIBULL_SLOPE
    return float(pi * (on_rollers + on_mate))
