"""A job as the designer's form asks for it, the call of `size` that follows, and its candidates as drafts."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from profilegen.api.drafts import Draft, given_keys
from profilegen.api.sizing import Sizing, size
from profilegen.errors import ArgumentError
from profilegen.model.layouts.sizes.requirement import SCREW_MATERIAL, USUAL_STROKE
from profilegen.model.layouts.table import size_families
from profilegen.progress import Progress
from profilegen.records import Record
from profilegen.spec.processes import PROCESSES


@dataclass(frozen=True)
class Demand(Record):
    """One input field of the browser's form for `size`, which shows `hint` while it is empty.

    `choices` are the labels of its values.
    """

    name: str
    group: Literal["job", "making", "more"]
    label: str
    help: str
    hint: str = ""
    unit: str = ""
    choices: dict[str, str] = field(default_factory=dict)


_WAYS = {"lifted": "lifted", "level": "moved on the level"}
_MADE = {"machined": "steel, machined", "fdm": "printed, filament", "sla": "printed, resin", "sls": "printed, powder"}
_PROCESSES = {each: _MADE.get(each, each) for each in PROCESSES}
_LAYOUTS = {each: each for each in size_families()}

DEMANDS = (
    Demand("mass", "job", "Mass", "All that is moved.", "none", "kg"),
    Demand("way", "job", "The mass is", "A lifted mass is a load even at rest.", "lifted", choices=_WAYS),
    Demand("force", "job", "Force", "What resists the move, besides any weight: a press, or friction.", "none", "N"),
    Demand("stroke", "job", "Stroke", "How far it moves, one way.", f"{USUAL_STROKE:g}", "mm"),
    Demand("time", "job", "Time each way", "With it, you get the motor's figures.", "any", "s"),
    Demand("speed", "job", "Or steady speed", "Give this in place of the time.", "any", "mm/s"),
    Demand("cycles", "job", "Cycles", "How often it goes out and back in its life.", "any", "times"),
    Demand("safety_factor", "job", "Safety factor", "It multiplies the load in every margin of strength.", "1"),
    Demand("process", "making", "Made of", "How the parts are made.", _MADE["machined"], choices=_PROCESSES),
    Demand("screw", "making", "Bought screw", "A lead screw that you have, such as Tr20x4, gets a roller nut.", "none"),
    Demand("dwell", "more", "Rest at each end", "It lowers the motor's RMS torque.", "0", "s"),
    Demand("max_diameter", "more", "Largest diameter", "Of the nut or the housing, with any flange.", "any", "mm"),
    Demand("lead", "more", "Travel per turn", "Leave it empty to have it chosen.", "any", "mm"),
    Demand("life", "more", "Life", "In turns of the motor, in place of the cycles.", "any", "turns"),
    Demand("layout", "more", "Layout", "The kind of roller screw.", "any", choices=_LAYOUTS),
    Demand("screw_material", "more", "Bought screw's material", "Such as C45 or stainless.", SCREW_MATERIAL),
    Demand("clearance", "more", "Printer's clearance", "The gap that your printer needs.", "by process", "mm"),
)


def size_as_typed(typed: Mapping[str, str], progress: Progress) -> Sizing:
    """Run `size` with its arguments as typed into the browser's form, and return its result.

    A blank field is left out.
    """
    given = {each.name: text for each in DEMANDS if (text := typed.get(each.name, "").strip())}
    given |= {name: _count(given[name]) for name in ("cycles", "life") if name in given}
    level = given.pop("way", None) == "level" and "mass" in given
    if level and "time" not in given:
        raise ArgumentError("time", "on the level, the force follows from the time", "Give the time of the move.")
    return size(**given, level=level, progress=progress)


def _count(text: str) -> str:
    """The text of a whole number without the commas or spaces between its thousands.

    A count has no decimals, so a comma in it cannot be a decimal mark.
    """
    return re.sub("[ ,]", "", text) if re.fullmatch(r"[1-9]\d{0,2}([ ,]\d{3})+", text) else text


def candidate_drafts(sizing: Sizing) -> list[Draft]:
    return [Draft(name=each.design.name, source="", keys=given_keys(each.design)) for each in sizing.candidates]
