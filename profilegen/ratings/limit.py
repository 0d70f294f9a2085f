"""One way of failing, and the load at which it sets in."""

from dataclasses import dataclass
from math import floor, log10
from typing import Literal

Mode = Literal["contact", "tooth_root", "core", "buckling", "bearing", "bolts", "carrier", "gears", "keys", "ends"]


@dataclass(frozen=True)
class ModeWords:
    """The words by which reports name one mode of failure.

    `title` is its short name. `cause` is a phrase for use in a sentence, in which {part} stands for the part's name.
    `code` is that of its finding.
    """

    title: str
    cause: str
    code: str


MODES: dict[str, ModeWords] = {
    "contact": ModeWords("contact pressure", "the contact pressure on the {part}", "pressure_exceeded"),
    "tooth_root": ModeWords("tooth root", "the {part}'s tooth root", "tooth_overloaded"),
    "core": ModeWords("core", "the {part}'s core", "section_overloaded"),
    "buckling": ModeWords("buckling", "the {part}'s buckling", "buckling"),
    "bearing": ModeWords("bearings or pins", "the rollers' bearings or pins", "bearing_overloaded"),
    "bolts": ModeWords("bolts", "the {part}'s bolts", "bolts_overloaded"),
    "carrier": ModeWords("carriers", "the {part}, where it holds the rollers", "weak_carrier"),
    "gears": ModeWords("gear teeth", "the {part}'s gear teeth", "gears_overloaded"),
    "keys": ModeWords("keys and dowels", "what passes the torque to the {part}", "key_overloaded"),
    "ends": ModeWords("screw's ends", "what mounts the {part}'s end", "end_overloaded"),
}


@dataclass(frozen=True)
class Limit:
    """The axial `force` at which a `part` fails in one `mode`, at a stress or pressure of `strength`.

    For a contact the part is the roller's mate. `place` tells apart the sections of a core, and a bearing from a pin,
    or names the bolts.
    """

    force: float
    mode: Mode
    part: str
    strength: float | None
    place: str = ""


def newtons(force: float) -> str:
    """A force as text, rounded down so that a user who types the figure stays within it."""
    places = max(2 - floor(log10(force)), 0)
    return f"{floor(force * 10**places) / 10**places:,.{places}f} N"
