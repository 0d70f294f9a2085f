"""The design: every key, its type and its range. A key left at None is derived."""

import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from profilegen.errors import DesignError
from profilegen.spec import limits
from profilegen.spec.feature_tables import (
    OR_TRUE,
    BearingChoice,
    FlangeTable,
    GreaseHoleTable,
    RollerStep,
    ScrewEnd,
    ShaftEnd,
    WipersTable,
)
from profilegen.spec.load_tables import Duty, Load, MotionTable, OwnMaterial, Tolerances
from profilegen.spec.table import (
    Allowance,
    AllowanceOrAuto,
    FlankAngle,
    Size,
    Table,
    UnknownKeyError,
    all_keys,
    measured,
    word_choice,
)
from profilegen.spec.text import DEGREES, MILLIMETRES, NEWTONS

FORMAT_VERSION = 1
PART_TABLES = ("screw", "roller", "nut")


def _none_or_visible(radius: float) -> float:
    if 0 < radius < limits.SMALLEST_RADIUS:
        raise DesignError(
            "", f"{radius:g} mm is too small to build", f"Give 0, or at least {limits.SMALLEST_RADIUS:g}."
        )
    return radius


Rounding = Annotated[Allowance, AfterValidator(_none_or_visible)]
Profile = Annotated[Literal["straight", "arc", "round", "points", "conjugate"], word_choice()]
Process = Annotated[Literal["machined", "fdm", "sla", "sls"], word_choice()]
Hand = Annotated[Literal["right", "left"], word_choice(rh="right", lh="left")]


def _material(value: object) -> object:
    if isinstance(value, dict):
        return OwnMaterial(**value)
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    if value is None or isinstance(value, str | OwnMaterial):
        return value
    raise DesignError("", f"{value!r} is not a material", 'Give a name such as "steel", or a table of its properties.')


class ThreadedTable(Table):
    profile: Profile | None = None
    pitch: Size | None = None
    starts: Annotated[int, Field(ge=0, le=limits.STARTS), measured({})] | None = None
    lead: Allowance | None = None
    hand: Hand | None = None
    pitch_diameter: Size | None = None
    major_diameter: Size | None = None
    minor_diameter: Size | None = None
    thread_angle: Annotated[float, Field(ge=0, le=160), measured(DEGREES)] | None = None
    flank_angles: tuple[FlankAngle, FlankAngle] | None = None
    tooth_thickness: Annotated[float, Field(gt=0, le=limits.LARGEST_SIZE), measured(MILLIMETRES)] | None = None
    arc_radius: Size | None = None
    root_radius: Rounding = 0.0
    crest_radius: Rounding = 0.0
    points: Path | None = None
    length: Size | None = None
    chamfer: Allowance = 0.0
    material: Annotated[str | OwnMaterial | None, BeforeValidator(_material)] = None
    process: Process = "machined"
    clearance: Allowance | None = None
    gauge_ball: Size | None = None


class Screw(ThreadedTable):
    """The `[screw]` table: the screw's thread, its bore and its ends."""

    thread: str | None = None
    bore: Allowance = 0.0
    ends: Annotated[tuple[ScrewEnd, ...], Field(max_length=2)] | None = None


class Nut(ThreadedTable):
    """The `[nut]` table: the nut's thread, its outside and flange, and any split or preload."""

    thread: str | None = None
    outer_diameter: Size | None = None
    flange: Annotated[FlangeTable | None, OR_TRUE] = None
    grease_hole: Annotated[GreaseHoleTable | None, OR_TRUE] = None
    wipers: Annotated[WipersTable | None, OR_TRUE] = None
    preload: Annotated[float, Field(ge=0, le=1e9), measured(NEWTONS)] = 0.0
    crowning: AllowanceOrAuto = 0.0
    split: bool = False
    spacer: Size | None = None

    @model_validator(mode="after")
    def _spacer_needs_halves(self) -> Self:
        if self.spacer and not self.split:
            raise DesignError("spacer", "only a split nut has a spacer", "Add split = true, or remove this key.")
        return self

    @property
    def is_given(self) -> bool:
        """Whether the table gives the nut a whole thread of its own, and not just overrides of a derived one."""
        sized = (self.pitch or (self.lead and self.starts)) and (
            self.pitch_diameter or self.major_diameter or self.minor_diameter
        )
        return self.profile != "conjugate" and bool(self.thread or self.points or sized)


class Roller(ThreadedTable):
    """The `[roller]` table: the rollers' thread, their number, their reliefs and what they run in."""

    thread: str | None = None
    standoff: Allowance = 0.0
    bore: Allowance = 0.0
    crest_clearance: Allowance | None = None
    oversize: Allowance = 0.0
    crowning: AllowanceOrAuto = 0.0
    barrel: AllowanceOrAuto = 0.0
    count: Annotated[int, Field(ge=1, le=limits.ROLLERS), measured({})] | None = None
    journal_diameter: Size | None = None
    journal_length: Size | None = None
    bearing: BearingChoice = None
    pin: Size | None = None
    step: RollerStep | None = None

    @model_validator(mode="after")
    def _standoff_needs_rod(self) -> Self:
        if self.standoff and self.thread is None:
            cause = "only rollers with a designation stand off, and a generated roller is made to fit"
            raise DesignError("standoff", cause, "Remove this key, or give roller.thread.")
        return self

    @model_validator(mode="after")
    def _one_support(self) -> Self:
        for key, other in (("bearing", "pin"), ("pin", "journal_diameter"), ("pin", "journal_length"), ("pin", "bore")):
            if getattr(self, key) and getattr(self, other):
                raise DesignError(other, f"it does not go with roller.{key}", "Keep one of the two.")
        return self


class Gears(Table):
    """The `[gears]` table: the sizes of the timing gears, and how they are made."""

    teeth: Annotated[int, Field(ge=limits.FEWEST_TEETH, le=limits.TEETH), measured({})] | None = None
    module: Size | None = None
    pressure_angle: Annotated[float, Field(ge=14, le=35), measured(DEGREES)] = 20.0
    width: Size | None = None
    backlash: Allowance | None = None
    process: Process | None = None
    clearance: Allowance | None = None


@dataclass(frozen=True)
class Origin:
    """The file that a design was read from, which is ignored when two designs are compared for equality.

    `shown` is its path as it was given, and `lines` the line of each key that has not been set anew since.
    `code_page` is set if one had to be guessed for the name.
    """

    path: Path | None = field(default=None, compare=False)
    shown: str = field(default="", compare=False)
    lines: Mapping[str, int] = field(default_factory=dict, compare=False)
    code_page: str | None = field(default=None, compare=False)

    def beside(self, name: str) -> Path:
        """The path of a file that the design names, taken from the design file's folder."""
        return (self.path.parent if self.path else Path()) / name.replace("\\", "/")


class Design(Table):
    """A roller screw, or a single threaded part, as the user describes it: the keys and tables of a design file.

    Each table may be given as its class or as a dict of its keys.
    """

    format_version: Annotated[int, Field(ge=1)] = FORMAT_VERSION
    name: Annotated[str, Field(min_length=1, max_length=200, coerce_numbers_to_str=True)] = "design"
    layout: Annotated[Literal["planetary", "inverted", "differential"], word_choice()] | None = None
    driver: Annotated[Literal["screw", "nut", "carrier"], word_choice()] | None = None
    process: Process | None = None
    stroke: Size | None = None
    chord_tolerance: Annotated[float, Field(ge=1e-4, le=1), measured(MILLIMETRES)] = 0.01
    screw: Screw | None = None
    roller: Roller | None = None
    nut: Nut | None = None
    gears: Gears | None = None
    drive_shaft: Annotated[ShaftEnd | None, OR_TRUE] = None
    load: Load | None = None
    duty: Annotated[tuple[Duty, ...], Field(max_length=limits.DUTY_CASES)] | None = None
    motion: MotionTable | None = None
    tolerances: Tolerances | None = None

    _origin: Origin = PrivateAttr(Origin())

    def __init__(self, /, **keys: Any) -> None:
        # Before the keys are checked: a later format may have keys that this one lacks.
        version = keys.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise DesignError(
                "format_version",
                f"this design has format {version}, and this release reads up to {FORMAT_VERSION}",
                "Upgrade profilegen.",
            )
        super().__init__(**keys)

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        if self.screw is None and self.nut is None:
            raise DesignError(
                "screw", "the design has neither [screw] nor [nut]", 'Add [screw] with thread = "Tr45x10", for one.'
            )
        if self.layout and self.screw is None:
            raise DesignError("screw", "a layout is derived from its screw, and there is none", "Add [screw].")
        if self.gears and not self.layout and self.gears.model_fields_set - {"process", "clearance"}:
            raise DesignError(
                "gears", "only a whole mechanism has gears", 'Add layout = "planetary" or "inverted" at the top.'
            )
        if self.screw and self.nut and not (self.roller or self.layout):
            raise DesignError(
                "nut",
                "a screw and a nut in one design need rollers between them",
                "Add a layout or [roller], or keep one of the two.",
            )
        if self.driver and not (self.roller or self.layout):
            raise DesignError("driver", "a single part drives nothing", "Remove the key.")
        if self.motion and not (self.roller or self.layout):
            raise DesignError("motion", "a single part makes no move", "Add a layout or [roller], or remove [motion].")
        if self.motion and self.duty:
            raise DesignError("duty", "the duty follows from [motion]", "Keep one of the two.")
        if self.stroke and not (self.roller or self.layout):
            raise DesignError("stroke", "a single part has no stroke", "Give its length instead.")
        return self

    def with_keys(self, keys: Mapping[str, object]) -> "Design":
        """A new design with some dotted keys, such as `roller.starts`, set anew. None unsets a key."""
        tables = self.model_dump(exclude_unset=True, exclude_none=True)
        for key, value in keys.items():
            if key.endswith(".points") and isinstance(value, str):
                value = self._origin.beside(value)
            if value is None and key.rpartition(".")[2] not in all_keys() and not key[-1:].isdecimal():
                raise UnknownKeyError(key, "there is no such key to unset", "Check its spelling.")
            set_key(tables, key.split("."), value.model_dump(exclude_unset=True) if isinstance(value, Table) else value)
        changed, origin = Design(**tables), self._origin
        lines = {key: line for key, line in origin.lines.items() if not any(_overlap(key, each) for each in keys)}
        changed._origin = replace(origin, lines=lines, code_page=None if "name" in keys else origin.code_page)
        return changed

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write a design file. One that a person wrote or edited is replaced only with `overwrite`."""
        from profilegen.spec.design_writer import save_design

        return save_design(self, Path(path), overwrite)


def origin_of(design: Design) -> Origin:
    return design._origin


def design_value(design: Design, key: str) -> object:
    """The value that a design gives to a dotted key, or None if it leaves that key out."""
    held: object = design
    for name in key.split("."):
        if isinstance(held, tuple) and name.isdecimal():
            held = held[int(name)] if int(name) < len(held) else None
        else:
            held = getattr(held, name) if isinstance(held, Table) and name in held.model_fields_set else None
    return held


def main_table(design: Design) -> tuple[Literal["screw", "nut"], Screw | Nut]:
    """The name and the table of the screw or, if there is none, of the nut."""
    if design.screw:
        return "screw", design.screw
    assert design.nut is not None
    return "nut", design.nut


def set_key(table: dict[str, Any], path: list[str], value: object) -> None:
    """Set the key at this path in a design's plain tables, or with None remove it."""
    name, *deeper = path
    inner = table.get(name)
    if deeper and deeper[0].isdecimal() and name == "ends" and inner is None and value is not None:
        inner = [{}, {}]
    if deeper and deeper[0].isdecimal() and isinstance(inner, tuple | list):
        # One of a list, counted from 0: duty.0.speed.
        listed = {str(index): each for index, each in enumerate(inner)}
        if int(deeper[0]) > len(inner):
            cause = f"the list has only {len(inner)} item(s), counted from 0"
            raise DesignError(f"{name}.{deeper[0]}", cause, "Give the whole list.")
        set_key(listed, deeper, value)
        table[name] = list(listed.values())
    elif not deeper:
        table[name] = deepcopy(value)
        if value is None:
            del table[name]
    elif isinstance(inner, dict):
        set_key(inner, deeper, value)
    elif value is not None:
        table[name] = {}
        set_key(table[name], deeper, value)


def _overlap(key: str, other: str) -> bool:
    """Whether two dotted keys are the same, or one is a table that holds the other."""
    return f"{key}.".startswith(f"{other}.") or f"{other}.".startswith(f"{key}.")
