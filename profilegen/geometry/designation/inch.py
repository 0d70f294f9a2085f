"""Designations in inches: ACME and unified threads."""

import re

from profilegen.errors import DesignError
from profilegen.geometry.designation.numbers import EXAMPLES, FRACTION, NUMBER, number, stated_starts
from profilegen.geometry.standards import INCH, Family, Standard

_WORDS = re.compile(r"stub|acme|(?<![a-z])(?:unr?(?:c|f|ef|s)?|n[cf])(?![a-z])")
_SIZE = rf'(?P<numbered># ?|no\.? ?)?(?P<diameter>{FRACTION}) ?(?:"+|in)?'
_GRADE = r"(?:[ -]+(?P<grade>[2-6][gc]|[1-3][ab]))?"
_BY_PITCH = re.compile(rf"{_SIZE}(?: ?[-x] ?(?P<tpi>{FRACTION})(?: ?tpi)?)?{_GRADE}")
_BY_LEAD = re.compile(rf"{_SIZE} ?- ?(?P<pitch>{NUMBER}) ?p ?- ?(?P<lead>{NUMBER}) ?l{_GRADE}")

# fmt: off
_COARSE_AND_FINE = {
    0.060: (None, 80), 0.073: (64, 72), 0.086: (56, 64), 0.099: (48, 56), 0.112: (40, 48), 0.125: (40, 44),
    0.138: (32, 40), 0.164: (32, 36), 0.190: (24, 32), 0.216: (24, 28), 1 / 4: (20, 28), 5 / 16: (18, 24),
    3 / 8: (16, 24), 7 / 16: (14, 20), 1 / 2: (13, 20), 9 / 16: (12, 18), 5 / 8: (11, 18), 3 / 4: (10, 16),
    7 / 8: (9, 14), 1: (8, 12), 9 / 8: (7, 12), 5 / 4: (7, 12), 11 / 8: (6, 12), 3 / 2: (6, 12),
}
"""Threads per inch of UNC and UNF, by diameter in inches."""
# fmt: on

_COARSEST_NUMBERED = 0.27
"""The most pitch over diameter of a numbered size. So 1-64 is a No. 1, and 1-32 is an inch across."""


def inch_readings(text: str, plain: str, starts: int | None) -> list[Standard]:
    """The standard inch threads that a designation may name; an empty list if there are none.

    `starts` is the number of starts, if the designation gave it in words.
    """
    words = _WORDS.findall(plain)
    sizes = " ".join(re.sub(r"\(\s*\)", " ", _WORDS.sub(" ", plain)).split()).strip(" -")
    match = _BY_PITCH.fullmatch(sizes) or _BY_LEAD.fullmatch(sizes)
    if not match:
        return []
    found, grade = match.groupdict(), match["grade"] or ""
    family: Family = ("stub acme" if "stub" in words else "acme") if "acme" in words else "unified"
    if (family == "unified" and "stub" in words) or (family != "unified" and found["numbered"]):
        return []
    diameter = number(found["diameter"])
    if match.re is _BY_LEAD:
        pitch = INCH * float(found["pitch"])
        count = stated_starts(text, INCH * float(found["lead"]), pitch, starts)
        return [Standard(family, INCH * diameter, pitch, count, grade, states_lead=True)] if words else []
    per_inch = number(found["tpi"]) if found["tpi"] else None
    if family == "unified":
        numbered = _numbered_size(found["diameter"], per_inch, bool(found["numbered"]))
        if found["numbered"] and not numbered:
            return []
        diameter = numbered or diameter
        # With no word to go by, only a standard size is taken for one.
        if not words and (per_inch is None or per_inch not in _series(diameter)):
            return []
        per_inch = _by_series(text, diameter, words) if per_inch is None else per_inch
    if per_inch is None:
        return []
    return [
        Standard(
            family,
            INCH * diameter,
            INCH / per_inch,
            starts or 1,
            grade,
            states_lead=starts is not None,
            interpreted=not words or (starts or 1) > 1,
        )
    ]


def _numbered_size(digits: str, per_inch: float | None, marked: bool) -> float | None:
    """The diameter in inches of a numbered screw size, No. 0 to No. 12, or None if the digits mean no such size."""
    if not digits.isdecimal() or int(digits) > 12:
        return None
    diameter = 0.060 + 0.013 * int(digits)
    fine_enough = int(digits) > 4 if per_inch is None else per_inch * diameter * _COARSEST_NUMBERED > 1
    return diameter if marked or fine_enough else None


def _series(diameter: float) -> tuple[int | None, int | None]:
    return _COARSE_AND_FINE.get(round(diameter, 4), (None, None))


def _by_series(text: str, diameter: float, words: list[str]) -> float:
    coarse, fine = _series(diameter)
    per_inch = {"unc": coarse, "nc": coarse, "unf": fine, "nf": fine}.get(words[0].replace("r", ""))
    if per_inch is None:
        raise DesignError("thread", f"{text!r} gives no threads per inch, and has no standard number", EXAMPLES)
    return per_inch
