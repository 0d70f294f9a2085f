"""The changes that strengthen a sized machine's lesser parts: its ends, its bolts, its drives and its gears."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, floor
from typing import NamedTuple

from profilegen.errors import DesignError
from profilegen.model.layouts.sizes.family import SketchKeys
from profilegen.model.model import Model, resolve_change
from profilegen.model.parts.standard.lock_nuts import LOCK_NUTS
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.drive import gear_force_per_newton, torque_per_newton
from profilegen.ratings.gear_teeth import gear_limits
from profilegen.ratings.keys import key_limits
from profilegen.ratings.limit import Limit
from profilegen.ratings.shafts import shaft_limits
from profilegen.rules.check import check

MANY_BOLTS = 12

_DRIVES = ("flat", "keyway")

_MOST_CHANGES = 8

_WIDEST_GEARS = 2.5
"""The most width of a gear, in diameters of the roller. Wider teeth would not bear all along."""

SPARE = 1.1
"""The factor on the threads' load that lesser parts are made for, since the best crowning and barrel add a little."""


class Reinforced(NamedTuple):
    """A machine's design keys and model after strengthening, with its estimated load limits, the lowest first."""

    keys: SketchKeys
    model: Model
    limits: list[Limit]


def reinforced(keys: SketchKeys, capacity: Capacity, gain: float = SPARE) -> Reinforced:
    """A rated machine with its shafts, ends, bolts, keys and gears strengthened to match its threads, where they fit.

    They are made for the threads' load times `gain`. The threads are not solved again, so this is quick, and the whole
    design is to be rated before it is offered.
    """
    rater, model = _LesserParts.of(capacity), capacity.rating.model
    lesser = rater.limits(model)
    kinds = {(each.mode, each.part, each.place) for each in lesser}
    others = [each for each in capacity.limits if (each.mode, each.part, each.place) not in kinds]
    force = gain * min(each.force for each in others)

    def shortfall(machine: Reinforced) -> float:
        # The high power makes the weakest count most.
        return sum(max((force / each.force) ** 8 - 1, 0.0) for each in machine.limits)

    best = Reinforced(keys, model, lesser)
    for _ in range(_MOST_CHANGES):
        options = (
            sorted(filter(None, (rater.changed(best, each) for each in _changes(best, weak, force))), key=shortfall)
            for weak in best.limits
            if weak.force < min(force, 1.5 * best.limits[0].force) or (weak.mode == "bolts" and weak.force < force)
        )
        gains = (each for found in options for each in found if shortfall(each) < 0.99 * shortfall(best))
        if (better := next(filter(_is_sound, gains), None)) is None:
            break
        best = better
    return best._replace(limits=sorted([*others, *best.limits], key=lambda each: each.force))


def _is_sound(machine: Reinforced) -> bool:
    return all(each.severity == "info" for each in check(machine.model).findings)


@dataclass(frozen=True)
class _LesserParts:
    """A calculator of the load limits of a machine's shafts, ends, bolts, keys and gears as they are resized.

    It reuses the forces that were solved for one set of threads.
    """

    capacity: Capacity
    tooth_force: float
    roller_factor: float

    @classmethod
    def of(cls, capacity: Capacity) -> "_LesserParts":
        loaded = capacity.rating.under(capacity.contact.force)
        return cls(capacity, gear_force_per_newton(capacity.rating, loaded.tilts), loaded.roller_factor)

    def limits(self, model: Model) -> list[Limit]:
        found = [
            *shaft_limits(model, self.capacity.rating),
            *gear_limits(model, self.roller_factor * self.tooth_force),
            *key_limits(model, torque_per_newton(self.capacity.rating), self.tooth_force),
        ]
        return sorted(found, key=lambda each: each.force)

    def changed(self, machine: Reinforced, change: SketchKeys) -> Reinforced | None:
        """The machine with the design values in `change` applied, or None if they change nothing or are invalid."""
        if machine.keys | change == machine.keys:
            return None
        try:
            model = resolve_change(machine.model, change)
        except DesignError:
            return None
        return Reinforced(machine.keys | change, model, self.limits(model))


def _changes(machine: Reinforced, weak: Limit, force: float) -> Iterator[SketchKeys]:
    """The changes of design keys that may strengthen the part behind the load limit `weak`, to carry `force`."""
    keys, model = machine.keys, machine.model
    if (weak.mode, weak.part) == ("bolts", "nut"):
        yield {"nut.flange": _table(keys.get("nut.flange")) | {"holes": MANY_BOLTS}}
    elif weak.mode == "gears" or (weak.mode == "keys" and "gear" in weak.part + weak.place):
        if model.gear_ends:
            widest = _WIDEST_GEARS * model.roller.built.pitch_diameter
            yield {"gears.width": ceil(2 * min(model.gear_ends.width * force / weak.force, widest)) / 2}
    elif weak.part == "drive_shaft" and (stub := model.assembly.drive_shaft):
        shaft = _table(keys.get("drive_shaft"))
        if weak.place in _DRIVES:
            yield {"drive_shaft": _with_hexagon(shaft)}
        else:
            yield {"drive_shaft": (shaft or {"flat": True}) | {"diameter": ceil(2.4 * stub.radius)}}
    elif weak.part == "screw" and weak.mode in ("keys", "ends") and isinstance(ends := keys.get("screw.ends"), list):
        for end in _other_ends(ends[-1], model, weak):
            # Two fixed ends each take the whole load, so they are made alike.
            seat = {key: end[key] for key in ("diameter", "lock_nut") if key in end}
            yield {"screw.ends": [ends[0] | seat if ends[0].get("support") == "fixed" else ends[0], end]}


def _other_ends(end: SketchKeys, model: Model, weak: Limit) -> Iterator[SketchKeys]:
    """Variants of the design keys of the screw's driven `end` that may raise the load limit `weak`."""
    stub = model.body("screw").stubs[-1]
    assert stub is not None
    if weak.place == "lock nut" and "lock_nut" not in end:
        yield end | {"lock_nut": "KMT"}
    elif weak.mode == "keys" and weak.place != "end in torsion" and end.keys() & _DRIVES:
        yield _with_hexagon(end)
    elif stub.lock_nut and stub.thread:
        bores, is_by_nut = list(LOCK_NUTS), weak.place == "lock nut"
        now = bores.index(stub.lock_nut.diameter)
        if not is_by_nut:
            yield end | {"drive_diameter": floor(stub.thread.minor_diameter)}
        # Only a larger lock nut is a stronger one.
        for bore in bores[now + 1 if is_by_nut else max(now - 2, 0) : now + 2]:
            seated = {key: value for key, value in end.items() if key != "drive_diameter"} | {"diameter": bore}
            yield from (seated, seated | {"lock_nut": "KMT"}, _with_hexagon(seated) | {"lock_nut": "KMT"})
    elif not model.screw_is_rod:
        yield end | {"diameter": _thickest_end(model)}


def _thickest_end(model: Model) -> float:
    """The largest diameter for a shaft end that stays below the screw's minor diameter, in whole or half mm."""
    core = 0.97 * model.body("screw").thread.minor_diameter
    return floor(core) if core > 6 else floor(2 * core) / 2


def _table(value: object) -> SketchKeys:
    """The keys of a feature's table in a design, or no keys if the feature is given as a plain value such as `true`."""
    return value if isinstance(value, dict) else {}


def _with_hexagon(end: SketchKeys) -> SketchKeys:
    return {key: value for key, value in end.items() if key not in _DRIVES} | {"hex": True}
