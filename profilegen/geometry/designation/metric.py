"""Designations in mm: metric, trapezoidal, buttress and round threads.

By the standards, the number after the x is the pitch unless a P follows. Shops often put the lead there.
"""

import re
from math import log

from profilegen.errors import DesignError
from profilegen.geometry.designation.numbers import EXAMPLES, FRACTION, NUMBER, number, stated_starts, whole_starts
from profilegen.geometry.standards import COARSE_METRIC_PITCH, INCH, Family, Standard

_FAMILIES: dict[str, Family] = {"tr": "trapezoidal", "t": "trapezoidal", "m": "metric", "s": "buttress", "rd": "round"}
_STANDARD = re.compile(
    rf"(?P<family>tr|rd|t|m|s)[ -]?(?P<diameter>{NUMBER})"
    rf'(?: ?x ?(?:ph ?)?(?P<lead>{FRACTION})(?P<inch> ?(?:"+|in))?)?'
    rf'(?:[ (x-]*p ?(?P<pitch>{FRACTION})(?: ?(?:"+|in))? ?\)?)?(?: ?mm)?'
    # A class may end in its group of engaged lengths, which changes none of its limits.
    r"(?:[ -]+(?P<grade>(?:\d[a-h]){1,2}(?:/(?:\d[a-h]){1,2})?)(?: ?- ?[snl])?)?"
)
_SHOP = re.compile(rf"tr?[ -]?(?P<diameter>{NUMBER}) ?(?P<mark>[x-]) ?(?P<first>{NUMBER}) ?- ?(?P<second>{NUMBER})")

# fmt: off
_TRAPEZOIDAL_PITCHES = {
    4: (1, 1), 6: (1, 1), 10: (2, 2), 14: (3, 3), 20: (4, 4), 28: (5, 8), 36: (6, 10), 42: (7, 10), 44: (7, 12),
    52: (8, 12), 60: (9, 14), 80: (10, 16), 95: (12, 18), 110: (12, 20),
}
"""The usual and the coarsest pitch, up to each diameter: ISO 2902's, and below Tr10 what shops sell."""
# fmt: on

_PRINTER_PITCH = 2.0
_MOST_STARTS = 12

Reading = tuple[float, int]
"""A pitch and the starts."""


def metric_readings(text: str, plain: str, starts: int | None) -> list[Standard]:
    """The standard threads sized in mm that a designation may mean; an empty list if there are none.

    `starts` is the number of starts, if the designation gave it in words.
    """
    if match := _SHOP.fullmatch(plain):
        diameter = float(match["diameter"])
        found = _shop_readings(float(match["first"]), float(match["second"]), match["mark"])
        found = _usual_first(
            [each for each in found if starts in (None, each[1]) and _is_sold(each, diameter)], diameter
        )
        return [Standard("trapezoidal", diameter, *each, states_lead=True, interpreted=True) for each in found]
    if not (match := _STANDARD.fullmatch(plain)):
        return []
    family, diameter, grade = _FAMILIES[match["family"]], float(match["diameter"]), match["grade"] or ""

    def millimetres(size: str) -> float:
        # A fraction is inches, as DIN 405 writes it; a decimal is millimetres, as DIN 20400 does.
        return number(size) * (INCH if "/" in size or match["inch"] else 1.0)

    if match["lead"] and match["pitch"]:
        pitch = millimetres(match["pitch"])
        count = stated_starts(text, millimetres(match["lead"]), pitch, starts)
        return [Standard(family, diameter, pitch, count, grade, states_lead=True)]
    given = match["lead"] or match["pitch"]
    size = millimetres(given) if given else _coarse_pitch(text, family, diameter)
    if size == 0:
        raise ZeroDivisionError
    literal = (size, starts or 1)
    found = [literal]
    if family == "trapezoidal" and match["lead"]:
        found = _lead_or_pitch(diameter, size, starts, sold_for_printers=match["family"] == "t" and diameter == 8)
    return [
        Standard(
            family, diameter, *each, grade, states_lead=each != (size, 1) or bool(starts), interpreted=each != (size, 1)
        )
        for each in found
    ]


def _coarse_pitch(text: str, family: Family, diameter: float) -> float:
    if family != "metric" or diameter not in COARSE_METRIC_PITCH:
        raise DesignError("thread", f"{text!r} gives no pitch, and has no standard one", EXAMPLES)
    return COARSE_METRIC_PITCH[diameter]


def _pitches(diameter: float) -> tuple[float, float]:
    sizes = [size for size in _TRAPEZOIDAL_PITCHES if size >= diameter]
    return _TRAPEZOIDAL_PITCHES[sizes[0]] if sizes else (diameter / 9, diameter / 5)


def _is_sold(reading: Reading, diameter: float) -> bool:
    """Whether a `reading` (pitch, starts) is plausible for a thread of this diameter that shops sell.

    A number that fails this test is a length or a mistake, and is not guessed at.
    """
    pitch, starts = reading
    return starts <= _MOST_STARTS and (2 * pitch).is_integer() and pitch >= _pitches(diameter)[0] / 2


def _usual_first(found: list[Reading], diameter: float) -> list[Reading]:
    return sorted(dict.fromkeys(found), key=lambda each: abs(log(each[0] / _pitches(diameter)[0])))


def _lead_or_pitch(diameter: float, size: float, starts: int | None, sold_for_printers: bool) -> list[Reading]:
    """The (pitch, starts) that a size such as the second 8 of T8x8 may mean, as lead or pitch, likeliest first."""
    if starts:
        return _usual_first([(size, starts), (size / starts, starts)], diameter)
    usual, coarsest = _pitches(diameter)
    # Small screws are also sold with the pitch of a printer's, whatever their diameter.
    pitches = [float(usual), _PRINTER_PITCH] if 8 <= diameter <= 16 else [float(usual)]
    as_lead = [(pitch, count) for pitch in pitches if (count := whole_starts(size, pitch)) and count > 1]
    if size <= coarsest or not as_lead:
        return [(size, 1)]
    return [as_lead[0], (size, 1)] if sold_for_printers else [(size, 1), as_lead[0]]


def _shop_readings(first: float, second: float, mark: str) -> list[Reading]:
    """The (pitch, starts) that a shop's designation with two numbers after the diameter may mean.

    T8-2-4 gives the pitch, then the lead or the starts. T8x8-4 gives the lead, then the starts or the pitch. T8x2-8
    gives the pitch and the lead.
    """
    count = whole_starts(second, 1.0)
    if mark == "-":
        found = [(first, whole_starts(second, first)), (first, count)]
    else:
        found = [(first / second, count), (second, whole_starts(first, second)), (first, whole_starts(second, first))]
    return [(pitch, starts) for pitch, starts in found if starts and pitch]
