"""The numbers in a designation."""

import re
from fractions import Fraction

from profilegen.errors import DesignError
from profilegen.geometry.tolerances import WHOLE_NUMBER

EXAMPLES = (
    "Write it like Tr45x10, Tr40x14(P7)LH, M20x1.5, Rd40x1/6, S40x7, 1/4-20 UNC, 1-5 ACME or 1/2-10 STUB ACME. "
    "Give any other thread by its pitch, diameters and thread_angle."
)
NUMBER = r"(?:\d{1,6}(?:\.\d{1,9})?|\.\d{1,9})"
FRACTION = rf"(?:(?:\d{{1,3}}[ -])?\d{{1,3}}/\d{{1,3}}|{NUMBER})"


def number(text: str) -> float:
    """The value of a decimal, a fraction or a mixed number such as 1-1/2."""
    return sum(float(Fraction(each)) for each in re.split("[ -]", text))


def whole_starts(lead: float, pitch: float) -> int | None:
    """The number of pitches in a lead, or None unless that is whole and at least one."""
    starts = round(lead / pitch)
    return starts if starts >= 1 and abs(lead / pitch - starts) <= WHOLE_NUMBER else None


def stated_starts(text: str, lead: float, pitch: float, in_words: int | None) -> int:
    """The number of starts of a thread designation that gives both its lead and its pitch.

    Raises DesignError if lead / pitch is not whole, or differs from a count that is stated `in_words`.
    """
    starts = whole_starts(lead, pitch)
    if starts is None:
        raise DesignError(
            "thread",
            f"in {text!r} the lead {lead:g} mm is no whole multiple of the pitch {pitch:g} mm",
            "Give the lead first, then the pitch: Tr40x14(P7) has two starts.",
        )
    if in_words not in (None, starts):
        cause = f"in {text!r} the lead and the pitch make {starts} start(s), not {in_words}"
        raise DesignError("thread", cause, "Leave the number of starts out.")
    return starts
