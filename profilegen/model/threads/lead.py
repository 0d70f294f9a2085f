"""The pitch and starts that follow from a table's `thread` and `lead` keys."""

from dataclasses import replace
from typing import TypeVar

from profilegen.errors import DesignError
from profilegen.geometry.designation import readings
from profilegen.geometry.designation.numbers import whole_starts
from profilegen.geometry.standards import Standard
from profilegen.geometry.tolerances import ROUNDING
from profilegen.spec import limits
from profilegen.spec.schema import ThreadedTable

AnyTable = TypeVar("AnyTable", bound=ThreadedTable)


def standards_of(table: ThreadedTable) -> tuple[Standard, ...]:
    """The standard threads that a table's `thread` may name and that agree with its other keys, likeliest first.

    If they allow none, the likeliest alone, so that its disagreement can be named.
    """
    designation = getattr(table, "thread", None)
    if designation is None:
        return ()
    found = tuple(_with_starts(each, table) for each in readings(designation))
    return tuple(each for each in found if _disagreement(table, each) is None) or found[:1]


def _with_starts(standard: Standard, table: ThreadedTable) -> Standard:
    """The standard thread with the number of starts from the part's table, unless its name states a lead."""
    starts = whole_starts(table.lead, standard.pitch) if table.lead else table.starts
    if standard.states_lead or not starts:
        return standard
    return replace(standard, starts=starts if standard.starts > 0 else -starts)


def standard_of(table: ThreadedTable) -> Standard | None:
    if not (found := standards_of(table)):
        return None
    if error := _disagreement(table, found[0]):
        raise error
    return found[0]


def _disagreement(table: ThreadedTable, standard: Standard) -> DesignError | None:
    stated = {
        "pitch": (table.pitch, standard.pitch),
        "pitch_diameter": (table.pitch_diameter, standard.dimensions(internal=False).pitch_diameter),
    }
    if standard.states_lead:
        stated |= {"starts": (table.starts, abs(standard.starts)), "lead": (table.lead, standard.lead)}
    for key, (value, implied) in stated.items():
        if value is not None and abs(value - implied) > ROUNDING:
            cause = f"{value:g} disagrees with the designation, which gives {implied:g}"
            return DesignError(key, cause, "Remove one of the two.")
    if standard.states_hand and table.hand == ("right" if standard.starts < 0 else "left"):
        return DesignError("hand", "the designation gives the other hand", "Remove one of the two.")
    return None


def with_lead_applied(table: AnyTable, pitch: float | None) -> AnyTable:
    """A copy of a part's table with its `starts`, or else its `pitch`, worked out from its `lead`.

    The argument `pitch` is one that was settled elsewhere.
    """
    lead, pitch = table.lead, pitch or table.pitch
    if lead is None:
        return table
    if pitch is None and lead and table.starts != 0:
        pitch = lead / (table.starts or 1)
        if pitch < limits.SMALLEST_SIZE:
            raise DesignError("lead", f"it makes a pitch of only {pitch:g} mm", "Give more lead or fewer starts.")
        return table.model_copy(update={"pitch": pitch})
    starts = whole_starts(lead, pitch) if lead and pitch else 0
    if starts is None:
        assert pitch is not None
        fewer = max(int(lead // pitch), 1)
        cause = f"{lead:g} mm is no whole multiple of the pitch, {pitch:g} mm"
        raise DesignError("lead", cause, f"Give {fewer * pitch:g} or {(fewer + 1) * pitch:g}.")
    if table.starts not in (None, starts) or (lead and not starts):
        cause = f"{lead:g} mm disagrees with {table.starts} start(s)"
        raise DesignError("lead", cause, "Remove one of the two.")
    limits.check_limit("lead", starts, limits.STARTS, "starts", "Give less lead, or a coarser pitch.")
    return table.model_copy(update={"starts": starts})
