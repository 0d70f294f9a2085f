"""The tables of a design that the ratings read: material, load, duty, motion and tolerances."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from profilegen.errors import DesignError
from profilegen.mechanics.materials import FIRST_YIELD
from profilegen.spec import limits
from profilegen.spec.table import Allowance, Size, Table, measured, word_choice
from profilegen.spec.text import DEGREES, KILOGRAMS, MEGAPASCALS, NEWTONS, SECONDS

_Mounting = Literal["fixed-free", "supported", "fixed-supported", "fixed-fixed"]


class OwnMaterial(Table):
    """A material that a design gives by its properties, and not by a built-in name."""

    name: Annotated[str, Field(max_length=200)] = "own material"
    elastic_modulus: Annotated[float, Field(ge=1, le=2e6), measured(MEGAPASCALS)]
    poisson_ratio: Annotated[float, Field(ge=0, le=0.5), measured({})]
    yield_strength: Annotated[float, Field(ge=0.01, le=5e4), measured(MEGAPASCALS)] | None = None
    allowable_pressure: Annotated[float, Field(ge=0.01, le=1e5), measured(MEGAPASCALS)] = Field(
        default_factory=lambda given: FIRST_YIELD * (given.get("yield_strength") or 0.0)
    )
    density: Annotated[float, Field(ge=10, le=30_000), measured({})] | None = None
    hardened: bool = False

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if not self.allowable_pressure:
            raise DesignError("yield_strength", "the material has no strength", "Give it, or allowable_pressure.")
        return self


class Load(Table):
    """The `[load]` table: the force, the speed, the friction and the mounting for which a design is rated."""

    axial_force: Annotated[float, Field(ge=0, le=1e9), measured(NEWTONS)] | None = None
    speed: Annotated[float, Field(ge=0, le=1e6), measured({"rpm": 1.0})] | None = None
    friction: Annotated[float, Field(ge=0, le=2), measured({})] | None = None
    sharing_factor: Annotated[float, Field(ge=1, le=limits.TURNS), measured({})] | None = None
    misalignment: Annotated[float, Field(ge=0, le=2), measured(DEGREES)] = 1 / 60
    span: Size | None = None
    mounting: Annotated[_Mounting, word_choice()] | None = None
    arrangement: Annotated[Literal["same-end", "opposite-ends"], word_choice()] | None = None
    safety_factor: Annotated[float, Field(ge=1, le=100), measured({})] = 1.0
    life: Annotated[float, Field(ge=1, le=1e15), measured({})] | None = None


class Duty(Table):
    """One `[[duty]]` table: an axial force, its speed and its `share` of the time, for the fatigue life."""

    axial_force: Annotated[float, Field(ge=-1e9, le=1e9), measured(NEWTONS)]
    speed: Annotated[float, Field(ge=0, le=1e6), measured({"rpm": 1.0})] | None = None
    share: Annotated[float, Field(gt=0, le=1e9), measured({"%": 0.01})] | None = None


class MotionTable(Table):
    """The `[motion]` table: one move out and back, from which the duty and the motor follow."""

    distance: Size
    time: Annotated[float, Field(ge=1e-3, le=1e6), measured(SECONDS)]
    dwell: Annotated[float, Field(ge=0, le=1e7), measured(SECONDS)] = 0.0
    mass: Annotated[float, Field(ge=0, le=1e8), measured(KILOGRAMS)] = 0.0
    vertical: bool = False
    cycles: Annotated[float, Field(ge=1, le=1e13), measured({})] | None = None
    ramp: Annotated[float, Field(ge=0.001, le=0.5), measured({"%": 0.01})] = 1 / 3
    return_force: Annotated[float, Field(ge=-1e9, le=1e9), measured(NEWTONS)] | None = None


class Tolerances(Table):
    """The `[tolerances]` table: how far the made threads may be from their design.

    Each is a ± value; model/part_tolerances.py has their meanings and defaults.
    """

    flank_angle: Annotated[float, Field(ge=0, le=10), measured(DEGREES)] | None = None
    pitch: Allowance | None = None
    diameter: Allowance | None = None
    form: Allowance | None = None
