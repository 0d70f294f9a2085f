"""How a machined timing gear is cut, and how its teeth are measured."""

from dataclasses import dataclass, replace
from math import floor, hypot, inf, log10
from typing import Literal

from profilegen.geometry.gear_cutters import (
    DEEPER_ROOT,
    cuts_as_drawn,
    hobbed,
    is_standard,
    shaper_cuts,
    suits_a_cutter,
)
from profilegen.geometry.gear_gauging import pin_centre, pin_contact, size_at_pins, span, span_contact
from profilegen.geometry.gears import Gear, lowest_roll
from profilegen.geometry.iso_fits import standard_tolerance
from profilegen.memo import memoized
from profilegen.records import Record

GearProcess = Literal["shaping", "hobbing", "wire erosion", "sinker erosion"]

QUALITY = 8
"""The grade of ISO 1328 that is asked of the teeth, and that of ISO 286 within which they may be thinner."""

_FINEST_SPAN = 0.5
"""The least module between whose teeth a disc micrometer fits."""

_MARGIN = 0.1
"""How far, in modules, a gauge touches from a tip's edge, and a pin stays from the root and stands out of the tips."""


@dataclass(frozen=True, kw_only=True)
class ToothSize(Record):
    """The inspection size for a gear's tooth thickness: a span over teeth, or a size over or between pins.

    `size` is as drawn, and `limits` are the least and the greatest allowed.
    """

    method: Literal["span", "over pins", "between pins"]
    teeth_spanned: int | None = None
    pin_diameter: float | None = None
    size: float
    limits: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Cutting(Record):
    """The process, the quality and the inspection size with which a gear is cut.

    `cutter_teeth` are the fewest and the most of a shaper cutter that makes it.

    `root_limits` are the least and the greatest root diameter.
    """

    process: GearProcess
    quality: int
    cutter_teeth: tuple[int, int] | None
    root_limits: tuple[float, float]
    inspection: ToothSize | None


@memoized(32)
def roller_cutting(gear: Gear, mate: Gear, runs_out: bool, whole_teeth: bool) -> Cutting:
    """The process, cutters and inspection size for a roller's gear, which is shaped or else sinker eroded.

    A hob or a wire would cut the thread behind it.

    A shaper needs a neck in which it `runs_out`. A gear without `whole_teeth` has some that the thread has taken away.
    """
    cuts = shaper_cuts(gear, mate) if runs_out and suits_a_cutter(gear) else {}
    roots = [cut.root_radius for cut in cuts.values()]
    made = _cutting(gear, mate, "shaping" if cuts else "sinker erosion", roots, list(cuts))
    return made if whole_teeth else replace(made, inspection=None)


@memoized(32)
def mate_cutting(gear: Gear, roller: Gear) -> Cutting:
    """The process, cutters and inspection size for a ring or sun gear: by a standard cutter, or else by wire."""
    if is_standard(gear.module):
        if gear.internal and (cuts := shaper_cuts(gear, roller)):
            return _cutting(gear, roller, "shaping", [cut.root_radius for cut in cuts.values()], list(cuts))
        if not gear.internal and cuts_as_drawn(cut := hobbed(gear), gear, roller):
            return _cutting(gear, roller, "hobbing", [cut.root_radius], [])
    return _cutting(gear, roller, "wire erosion", [], [])


def _cutting(gear: Gear, other: Gear, process: GearProcess, roots: list[float], cutters: list[int]) -> Cutting:
    sense, module = gear.sense, gear.module
    thinnest = replace(gear, thickness=gear.thickness - standard_tolerance(2 * gear.pitch_radius, QUALITY))
    # A cutter thins the teeth by going deeper.
    fed_in = (gear.shift - thinnest.shift) * module if roots else 0.0
    deepest = gear.root_radius - sense * (DEEPER_ROOT * module + fed_in)
    shallowest = sense * (max(sense * each for each in (gear.root_radius, *roots)) + 0.05 * module)
    # A gauge must touch where the other gear does, since no more of the flank is sure to be an involute.
    ends = hypot(gear.base_radius, max(lowest_roll(gear, other), 0.0)), gear.tip_radius - sense * _MARGIN * module
    flank = min(ends), max(ends)
    by_span = None if gear.internal or module < _FINEST_SPAN else _by_span(gear, thinnest, flank)
    return Cutting(
        process=process,
        quality=QUALITY,
        cutter_teeth=(min(cutters), max(cutters)) if cutters else None,
        root_limits=(2 * min(deepest, shallowest), 2 * max(deepest, shallowest)),
        inspection=by_span or _by_pins(gear, thinnest, flank, shallowest),
    )


def _off_middle(radii: list[float | None], flank: tuple[float, float]) -> float:
    """The greatest distance of a gauge's contact `radii` from the middle of a gear tooth's flank.

    It is infinite if any contact is off the flank.
    """
    return max(abs(each - sum(flank) / 2) if each and flank[0] < each < flank[1] else inf for each in radii)


def _by_span(gear: Gear, thinnest: Gear, flank: tuple[float, float]) -> ToothSize | None:
    off, teeth = min(
        (_off_middle([span_contact(each, count) for each in (gear, thinnest)], flank), count)
        for count in range(2, gear.teeth // 2 + 1)
    )
    size = span(gear, teeth)
    made = ToothSize(method="span", teeth_spanned=teeth, size=size, limits=(span(thinnest, teeth), size))
    return made if off < inf else None


def _by_pins(gear: Gear, thinnest: Gear, flank: tuple[float, float], root: float) -> ToothSize | None:
    """A gear's inspection size over or between two measuring pins, or None if no pin suits.

    Of the pins that clear the root and stand out beyond the tips, it uses those that touch nearest the middle of the
    flank.
    """
    sense, margin, both = gear.sense, _MARGIN * gear.module, (gear, thinnest)

    def off(pin: float) -> float:
        if (centre := pin_centre(thinnest, pin)) is None:
            return inf
        room = sense * (centre - gear.tip_radius) + pin / 2, sense * (centre - root) - pin / 2
        return _off_middle([pin_contact(each, pin) for each in both], flank) if min(room) >= margin else inf

    step = 10.0 ** floor(log10(gear.module / 5))
    pin = min((round(step * round(share / 20 * gear.module / step), 2) for share in range(20, 61)), key=off)
    size, thin = (size_at_pins(each, pin) for each in both)
    if off(pin) == inf or size is None or thin is None:
        return None
    method: Literal["over pins", "between pins"] = "between pins" if gear.internal else "over pins"
    return ToothSize(method=method, pin_diameter=pin, size=size, limits=(min(size, thin), max(size, thin)))
