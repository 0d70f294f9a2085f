"""The requirement that a user gives to `size`."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from math import ceil, inf

from profilegen.mechanics.fatigue import LIFE_EXPONENT, RATED_TURNS, WEIBULL_SLOPE
from profilegen.mechanics.move import MoveCycle
from profilegen.records import NOT_IN_JSON, Record
from profilegen.spec.load_tables import Duty, Load, MotionTable
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Design

USUAL_STROKE = 100.0

SCREW_MATERIAL = "C15"
"""The material of a bought screw, unless the user knows better: rolled lead screws are mostly of mild steel."""

LEAST_USEFUL_FORCE = 10.0
"""The force in N that a roller nut must carry if no force is asked for."""

_CONDITIONS = ("friction", "sharing_factor", "misalignment", "span", "mounting", "arrangement")
"""The keys of `[load]` on which a machine's allowable load depends."""


@dataclass(frozen=True, kw_only=True)
class Requirement(Record):
    """The user's requirements for the `size` command to meet. A field that is None sets no requirement.

    With a `time`, the job is a move of a `mass`, and `force` is the working force. `design` is one that the job
    was read from. Its tables count for whatever has no field here.
    """

    force: float | None = None
    lead: float | None = None
    max_diameter: float | None = None
    stroke: float = USUAL_STROKE
    life: float | None = None
    process: str = "machined"
    layout: str | None = None
    screw: str | None = None
    screw_material: str | None = None
    clearance: float | None = None
    speed: float | None = None
    cycles: float | None = None
    safety_factor: float = 1.0
    mass: float | None = None
    time: float | None = None
    dwell: float | None = None
    level: bool = False
    design: Design | None = field(default=None, metadata=NOT_IN_JSON, repr=False)

    @property
    def arguments(self) -> dict[str, object]:
        """The keyword arguments with which to call `size` for this requirement."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def bought_material(self) -> str:
        return self.screw_material or SCREW_MATERIAL

    @property
    def printed_clearance(self) -> float:
        """The clearance in mm between 3D-printed parts: the one asked for, or else the usual one for the process."""
        return PROCESSES[self.process].clearance if self.clearance is None else self.clearance

    def finest_pitch(self, geared: bool) -> float:
        """The finest thread pitch, in mm, that is worth trying with the required process.

        Below it a printed crest is too thin or, if `geared`, gear teeth as deep as the thread skip within their play.
        """
        finest, clearance = PROCESSES[self.process].finest_feature, self.printed_clearance
        return max(38 * clearance if geared else 0.0, 2.4 * finest + 5 * clearance, 0.2)

    def fits(self, diameter: float) -> bool:
        return self.max_diameter is None or diameter <= self.max_diameter

    @property
    def duty(self) -> tuple[Duty, ...]:
        """The `[[duty]]` tables that were given."""
        return (self.design.duty if self.design else None) or ()

    @cached_property
    def load(self) -> Load:
        """The `[load]` table that was given, or its defaults."""
        return (self.design.load if self.design else None) or Load()

    @property
    def conditions(self) -> tuple[tuple[str, object], ...]:
        """The given design keys that change what a machine carries, with their values."""
        return tuple(
            (f"load.{key}", getattr(self.load, key)) for key in _CONDITIONS if key in self.load.model_fields_set
        )

    @cached_property
    def move(self) -> MoveCycle | None:
        return _move(MotionTable.model_validate(self._motion), self.force or 0.0) if self.time else None

    @cached_property
    def greatest_force(self) -> float:
        """The greatest axial force in the required load, duty cycle or move, or 0 if none is given."""
        return max([abs(force) for force, _ in self._loads] + [0.0 if self.time else self.force or 0.0])

    @property
    def least_force(self) -> float:
        """The least allowable load that meets the requirement: its greatest force times the safety factor.

        If it gives no force, `LEAST_USEFUL_FORCE` is taken.
        """
        return (self.greatest_force or LEAST_USEFUL_FORCE) * self.safety_factor

    @property
    def top_feed(self) -> float:
        """The greatest speed along the axis in mm/s, or 0 if none is asked for."""
        return move.top_feed if (move := self.move) else self.speed or 0.0

    def top_speed(self, lead: float) -> float:
        """The greatest speed in rpm of a machine with this lead, or 0 if none is asked for."""
        return max(60 * self.top_feed / lead, self.load.speed or 0.0, *(each.speed or 0.0 for each in self.duty))

    def mean_power(self, lead: float) -> float:
        """The job's output power (axial force × axial speed) in N·mm/s with this lead, averaged over its cycle.

        It is 0 if no speed is asked for.
        """
        work = sum(abs(force) * share for force, share in self._loads)
        if move := self.move:
            return work / move.cycle_time
        return work * lead / 60 * (1.0 if self.duty else self.top_speed(lead)) if self.top_speed(lead) else 0.0

    def force_at_power(self, most_power: float, lead: float) -> float:
        """The allowable load of a machine whose mean power may not exceed `most_power`; infinite with no speed.

        It is the required load, `least_force`, times the ratio of `most_power` to the job's `mean_power`.
        """
        return self.least_force * most_power / power if (power := self.mean_power(lead)) else inf

    @property
    def must_last(self) -> bool:
        return bool(self.life or self.cycles)

    def turns(self, lead: float) -> float:
        """The turns that a machine with this lead must last, or 0 if no life is asked for."""
        distance = move.distance if (move := self.move) else self.stroke
        return max(self.life or 0.0, (self.cycles or 0.0) * 2 * distance / lead)

    @cached_property
    def wearing_share(self) -> float:
        """The duty's equivalent steady force for fatigue, divided by the allowable load that is required."""
        loads, power = self._loads, LIFE_EXPONENT * WEIBULL_SLOPE
        if not (turns := sum(share for force, share in loads)) or not any(force * share for force, share in loads):
            return 1 / self.safety_factor
        cubes = (sum(max(way * force, 0.0) ** LIFE_EXPONENT * share for force, share in loads) for way in (1, -1))
        return float(sum((each / turns) ** WEIBULL_SLOPE for each in cubes) ** (1 / power) / self.least_force)

    def force_at_life(self, dynamic_rating: float, lead: float) -> float:
        """The load that fatigue allows a machine of this dynamic rating and lead, if it is to last the job.

        It is scaled for comparison with `least_force`, the allowable load that the job needs: where the two are equal,
        the machine just lasts.
        """
        return float(dynamic_rating * (RATED_TURNS / self.turns(lead)) ** (1 / LIFE_EXPONENT) / self.wearing_share)

    def job_keys(self, lead: float) -> dict[str, object]:
        """The design keys for the required load, speed, life and motion or duty, for a machine with this lead."""
        load = self.load.model_dump(exclude_unset=True) | {
            "axial_force": self.force,
            "safety_factor": self.safety_factor if self.safety_factor > 1 else None,
            "life": self.life if self.time or not self.cycles else ceil(self.turns(lead)),
        }
        if self.speed:
            load["speed"] = ceil(max(60 * self.speed / lead, self.load.speed or 0.0))
        keys = {f"load.{key}": value for key, value in load.items() if value is not None}
        if self.time:
            return keys | {f"motion.{key}": value for key, value in self._motion.items()}
        steady = [{"axial_force": self.force, "share": 1}] if self.must_last and self.force else []
        duty = [each.model_dump(exclude_unset=True, exclude_none=True) for each in self.duty] or steady
        return keys | ({"duty": duty} if duty else {})

    @property
    def _motion(self) -> dict[str, object]:
        table = self.design.motion.model_dump(exclude_unset=True) if self.design and self.design.motion else {}
        table |= {"distance": min(table.get("distance", self.stroke), self.stroke), "time": self.time}
        table |= {"dwell": self.dwell, "mass": self.mass, "vertical": not self.level, "cycles": self.cycles}
        return {key: value for key, value in table.items() if value is not None}

    @property
    def _loads(self) -> list[tuple[float, float]]:
        """The required duty as pairs of an axial force and a weight in proportion to the turns made under it."""
        if move := self.move:
            return [(each.force, abs(each.mean_feed) * each.time) for each in move.phases]
        shares = [case.share for case in self.duty]
        rest = max(1 - sum(filter(None, shares)), 0.0) / max(shares.count(None), 1)
        usual = 1.0 if self.load.speed is None else self.load.speed
        cases = [
            (each.axial_force, (each.share or rest) * (usual if each.speed is None else each.speed))
            for each in self.duty
        ]
        return cases or [(self.force or 0.0, 1.0)]


def _move(table: MotionTable, working: float) -> MoveCycle:
    forces = working, working if table.return_force is None else table.return_force
    return MoveCycle(**table.model_dump(exclude={"cycles", "return_force"}), forces=forces)
