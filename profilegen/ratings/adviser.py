"""The advice on how to raise each load limit, by the design keys that set it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import ceil, inf

import numpy as np

from profilegen.errors import DesignError, Keys
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.mechanics.materials import SCREW_STEEL
from profilegen.model.finding import new_errors
from profilegen.model.model import Model
from profilegen.model.part_tolerances import FINEST_TOLERANCES
from profilegen.model.parts.bought import BOLTS
from profilegen.model.parts.dowelled_seat import TIMING_DOWEL
from profilegen.model.parts.standard.lock_nuts import LOCK_NUTS
from profilegen.model.threads.zone import ThreadZone
from profilegen.ratings.bolts import flange_joint
from profilegen.ratings.capacity import Capacity, carries, torque_limits
from profilegen.ratings.limit import Limit
from profilegen.ratings.rating import Rating
from profilegen.ratings.rolling import rolls
from profilegen.ratings.seats import ball_bearing
from profilegen.ratings.sections import least_section
from profilegen.ratings.shafts import shaft_limits
from profilegen.rules.check import check, try_change
from profilegen.spec.schema import design_value
from profilegen.spec.table import AUTO

WORTHWHILE = 1.05
"""The factor by which a count, a length or a tolerance must raise the load to be offered."""

_COSTLY_TOLERANCES = 2.0
"""The factor on the worst turn's load from which a finer tolerance of pitch, which is dear, is tried."""

_ON_TRUE_FLANKS, _ROOM_AT_ROOT = 0.75, 1.25
_THICKER_ENDS = "give screw.ends larger diameters"


@dataclass(frozen=True)
class Setting:
    """A change of design keys that raises the allowable load, with the words that describe it."""

    words: str
    keys: Mapping[str, float | str]

    def __str__(self) -> str:
        values = {key: f'"{value}"' if isinstance(value, str) else f"{value:g}" for key, value in self.keys.items()}
        return f"{self.words} with {' and '.join(f'{key} = {value}' for key, value in values.items())}"


Advice = Iterator[str | Setting]


def to_carry_more(ways: Sequence[str | Setting]) -> str:
    """The sentence that lists these ways to carry more load, or nothing if there is none."""
    return f"To carry more, {'; or '.join(map(str, ways))}." if ways else ""


class Adviser:
    """The search for changes that would let one design carry more. It tries each count, length and tolerance once."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._helped: dict[tuple[Rating, str], bool] = {}

    def ways(self, limit: Limit, capacity: Capacity | None) -> list[str | Setting]:
        """The advice on how to raise one load limit, as phrases or changes of keys, the most direct first."""
        model = self._model
        if limit.mode == "buckling":
            return [_thicker_shaft(model, limit.part), "shorten load.span", "use a stiffer load.mounting"]
        if limit.mode == "bearing":
            return [f"choose a larger roller.{limit.place}", *self._more_rollers(capacity)]
        if limit.mode == "bolts":
            return list(_for_bolts(model, limit))
        if limit.mode == "ends":
            return list(_for_end(model, limit))
        if limit.mode in ("carrier", "gears", "keys"):
            return list(_for_fitting(model, limit))
        if limit.part == "drive_shaft":
            return ["raise drive_shaft.diameter"]
        zone = model.zones[limit.part]
        if limit.mode == "core":
            more = self._more_rollers(capacity) if zone.role == "roller" else ()
            return [_thicker_core(model, zone, limit.place), *more, *_stronger_core(zone)]
        assert capacity is not None
        return list(self._for_contact(capacity, limit) if limit.mode == "contact" else self._for_root(capacity, zone))

    def _for_contact(self, capacity: Capacity, limit: Limit) -> Advice:
        zones = self._model.engagements[limit.part].zones
        if sharp := sharp_zone(capacity, limit):
            yield Setting("take the load off the flank's edges", {sharp.key("crowning"): AUTO})
        if not self._model.roller.designation:
            yield "see whether profilegen optimize finds a better flank"
        yield from self._lighter_turns(capacity)
        weakest = min(each.material.allowable_pressure for each in zones)
        if not all(each.material.hardened for each in zones):
            keys = [each.key("material") for each in zones if each.material.allowable_pressure == weakest]
            yield f"choose a harder {' and '.join(keys)}"

    def _for_root(self, capacity: Capacity, zone: ThreadZone) -> Advice:
        model, thread, back = self._model, zone.built, self._model.body(zone.name).back_radius
        if back and abs(back - thread.root_radius) < thread.pitch:
            yield "raise nut.outer_diameter" if thread.internal else f"make {zone.key('bore')} smaller"
        yield from self._lighter_turns(capacity)
        yield from _stronger(zone)
        # A coarser tooth is stronger by the square, but takes whole turns out of a short roller.
        if capacity.rating.turns >= 8:
            key = model.given.key
            yield f"choose a {key('thread')} of coarser pitch" if model.given.designation else f"raise {key('pitch')}"
        else:
            yield (
                _thicker_rollers(model) if zone.role == "roller" and not model.held else "make the whole design larger"
            )

    def _lighter_turns(self, capacity: Capacity) -> Advice:
        yield from self._more_rollers(capacity)
        yield from self._more_turns(capacity)
        rating, loaded = capacity.rating, capacity.rating.under(capacity.allowable)
        half = max(each.pitch for each in rating.tolerances.values()) / 2
        is_held = all(half >= FINEST_TOLERANCES[zone.table.process].pitch for zone in rating.model.zones.values())
        is_costly = loaded.tolerance_factor > _COSTLY_TOLERANCES * loaded.roller_factor
        if is_held and is_costly and self._helps(capacity, {"tolerances.pitch": half}):
            # Worded as no setting, since to type a finer tolerance does not make the parts so.
            yield "have the parts made to half of tolerances.pitch"

    def _more_rollers(self, capacity: Capacity | None) -> Advice:
        """The advice to use as many rollers as fit, if that raises the allowable load.

        Beyond three, the largest take the others' load, so it may not.
        """
        if capacity and (rollers := capacity.rating.roller_set).count < rollers.largest_count:
            most = {"roller.count": rollers.largest_count}
            yield from [Setting("add rollers", most)] if self._helps(capacity, most) else ()

    def _more_turns(self, capacity: Capacity) -> Advice:
        model, turns, pitch = self._model, capacity.rating.turns, self._model.roller.built.pitch
        # Further turns add little once the roller bends, or its mates stretch, between them.
        if turns * pitch >= 3 * model.roller.built.pitch_diameter:
            return
        short = [
            zone for name, zone in model.tabled_zones.items() if model.body(name).full_length < (turns + 1) * pitch
        ]
        given = [zone for zone in short if zone.table.length] or short[:1]
        keys = {zone.key("length"): ceil(model.body(zone.name).length + ceil(turns / 2) * pitch) for zone in given}
        if keys and self._helps(capacity, keys):
            yield Setting("add turns", keys)

    def _helps(self, capacity: Capacity, keys: Keys) -> bool:
        if (name := (capacity.rating, repr(keys))) not in self._helped:
            self._helped[name] = False
            with suppress(NotConvergedError):
                self._helped[name] = _carries_more(capacity, keys)
        return self._helped[name]


def _carries_more(capacity: Capacity, keys: Keys) -> bool:
    """Whether changing these design `keys` notably raises the load that the rollers and their threads carry.

    The change must leave the flanks as they are.

    The shafts, bolts, gears and keys must keep up: more rollers may leave room for only a thinner drive shaft.
    One of them that already sets the allowable load must only not grow notably weaker.
    Rollers that roll must still do so.
    """
    model = capacity.rating.model
    changed = try_change(model, keys)
    if isinstance(changed, DesignError) or (not changed.passed and new_errors(check(model).findings, changed.findings)):
        return False
    turns_and_rollers = [
        each for each in capacity.limits if each.part == model.roller.name or each.mode in ("contact", "tooth_root")
    ]
    wanted = WORTHWHILE * min(each.force for each in turns_and_rollers)
    of_the_rest = wanted if capacity.governing in turns_and_rollers else capacity.allowable / WORTHWHILE
    ratings = {rating: rating.for_model(changed) for rating in capacity.directions}
    for rating, after in ratings.items():
        if not carries(after, wanted, rating.under(capacity.contact.force).tilts):
            return False
        rest = [*shaft_limits(changed, after), *torque_limits(after, after.under(wanted))]
        if any(each.force < of_the_rest for each in rest):
            return False
    # More rollers may bring seats, whose drag only friction overcomes where there are no gears.
    as_changed = Capacity(ratings[capacity.rating], capacity.limits, tuple(ratings.values()))
    return changed.assembly.gears is not None or rolls(as_changed) or not rolls(capacity)


def sharp_zone(capacity: Capacity, limit: Limit) -> ThreadZone | None:
    """The uncrowned roller's or nut's thread that would carry more if it were crowned, or None if there is none."""
    zones = capacity.rating.model.engagements[limit.part].zones
    zone = next((each for each in zones[::-1] if each.profile == "conjugate" and each.role != "screw"), None)
    return zone if zone and not zone.crowning and _gains_by_crowning(capacity, limit) else None


def _gains_by_crowning(capacity: Capacity, limit: Limit) -> bool:
    """Whether crowning the flanks would raise the load that this contact limit allows.

    It would not if much of the contact line is on roundings, nor if a tooth root, which crowning strains, is the next
    limit.
    """
    flank = capacity.rating.flanks[limit.part]
    touch = flank.touches[0]
    track_span = np.ptp(touch.pair.radii(flank.track.places)[1])
    line_span = np.ptp(touch.pair.contact.working.roller_radius)
    root = min((each.force for each in capacity.limits if each.mode == "tooth_root"), default=inf)
    return bool(touch.is_line and track_span > _ON_TRUE_FLANKS * line_span and root > _ROOM_AT_ROOT * limit.force)


def _thicker_core(model: Model, zone: ThreadZone, place: str) -> str:
    if place == "neck":
        return "lower gears.width"
    if place == "journal":
        return "choose a roller.bearing of larger bore" if ball_bearing(model) else "raise roller.journal_diameter"
    if zone.role == "nut":
        return "raise nut.flange.thickness" if place == "flange" else "raise nut.outer_diameter"
    if model.body(zone.name).back_radius:
        return f"make {zone.key('bore')} smaller"
    if zone.role == "roller":
        return _thicker_screw(model) if model.held else _thicker_rollers(model)
    return _THICKER_ENDS if _is_thinnest_at_an_end(model, zone.name) else _thicker_screw(model)


def _for_fitting(model: Model, limit: Limit) -> Advice:
    """The pieces of advice on how to raise the load at which a carrier, a gear or a key fails."""
    part = model.parts[limit.part]
    if limit.mode == "gears":
        yield "raise gears.width"
    if "dowel" in limit.place:
        yield _thicker_dowels(model)
    if limit.place.startswith(("journal", "seat")) and model.roller_part.step("journal"):
        yield "raise roller.journal_diameter and roller.journal_length"
    if limit.mode == "keys" and part.name == "drive_shaft":
        yield "raise drive_shaft.diameter"
    elif (
        limit.mode == "keys"
        and any(stub for body in part.threaded for stub in body.stubs)
        and "gear" not in limit.place
    ):
        yield f"{_THICKER_ENDS}, or a greater drive_length"
    if part.threaded:
        yield from (_stronger_core if limit.mode == "keys" else _stronger)(model.zones[part.threaded[0].zone])
    elif part.process != "machined":
        yield f"have the {part.name.replace('_', ' ')} machined from steel"


def _thicker_dowels(model: Model) -> str | Setting:
    """The advice on how to make room for thicker dowels in a timing gear.

    It is a larger nut if the nut's given outer diameter keeps the dowels thin, and otherwise a thicker screw.
    """
    roomy = try_change(model, {"nut.outer_diameter": None})
    if isinstance(roomy, DesignError) or _dowel_radius(roomy) <= _dowel_radius(model):
        return _thicker_screw(model)
    nut = roomy.first_body("nut")
    assert nut is not None
    return Setting("make room for thicker dowels", {"nut.outer_diameter": 2 * nut.back_radius})


def _dowel_radius(model: Model) -> float:
    dowel = model.parts.get(TIMING_DOWEL)
    return dowel.plate.outer_radius if dowel and dowel.plate else 0.0


def _for_end(model: Model, limit: Limit) -> Advice:
    """Advice on raising a load limit that the screw's shoulder, lock nut, rod end or drive end sets."""
    screw = model.first("screw")
    assert screw is not None
    stubs = [stub for stub in model.body(screw.name).stubs if stub]
    for index, stub in enumerate(model.body(screw.name).stubs):
        if limit.place in ("lock nut", "fastening thread") and stub and stub.lock_nut and stub.lock_nut.series == "KM":
            yield Setting("use a precision lock nut", {screw.key(f"ends.{index}.lock_nut"): "KMT"})
    if limit.place == "shoulder":
        if any(stub.lock_nut and stub.lock_nut.diameter > min(LOCK_NUTS) for stub in stubs):
            yield "give the fixed one of screw.ends a smaller diameter, which widens its shoulder"
    elif limit.place == "drive end":
        yield "raise the drive_diameter in screw.ends"
    elif limit.place == "lock nut" or not any(stub.thread and not stub.support for stub in stubs):
        yield "give the fixed one of screw.ends a larger diameter, if there is room"
    else:
        yield "give the rod end in screw.ends a larger, finer or longer thread"
    yield _thicker_screw(model)
    yield from _stronger_core(screw) if limit.strength else ()


def _for_bolts(model: Model, limit: Limit) -> Advice:
    flange = model.design.nut.flange if limit.part == "nut" and model.design.nut else None
    if flange is None:
        yield f"{'raise nut.outer_diameter' if model.split else _thicker_rollers(model)}, which the bolts follow"
        return
    joint = flange_joint(model)
    larger = next((each for each in BOLTS if joint and each.diameter > joint.bolt.diameter), None)
    if flange.diameter or flange.bolt_circle:
        yield "widen nut.flange, and give it larger holes"
    elif larger:
        yield Setting("use larger bolts", {"nut.flange.hole_diameter": larger.hole})
    yield "raise nut.flange.holes"


def _thicker_shaft(model: Model, part: str) -> str:
    if part == "drive_shaft":
        return "raise drive_shaft.diameter"
    is_rod = model.screw_is_rod and _is_thinnest_at_an_end(model, part)
    return f"{_THICKER_ENDS}, on a larger screw if need be" if is_rod else _thicker_screw(model)


def _is_thinnest_at_an_end(model: Model, screw: str) -> bool:
    return least_section(model, screw).radius in [
        stub.radius for stub in model.body(screw).stubs if stub and not stub.support
    ]


def _thicker_rollers(model: Model) -> str:
    return "choose a roller.thread of larger diameter" if model.roller.designation else "raise roller.pitch_diameter"


def _thicker_screw(model: Model) -> str:
    is_standard = design_value(model.design, "screw.thread")
    return "choose a screw.thread of larger diameter" if is_standard else "raise screw.pitch_diameter"


def _stronger_core(zone: ThreadZone) -> Advice:
    """The advice to choose a stronger material for a threaded part's core and ends, which may be left soft."""
    yield from _stronger(zone)
    if zone.role == "screw" and zone.material.soft_strength and zone.material.name != SCREW_STEEL:
        yield Setting("give the screw a stronger core", {zone.key("material"): SCREW_STEEL})


def _stronger(zone: ThreadZone) -> Advice:
    if not zone.material.hardened:
        yield f"choose a stronger {zone.key('material')}"
