"""The limit on a roller's barrel, which is the radial drop of its thread towards both ends."""

from math import floor, inf

from profilegen.errors import DesignError
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.threads.zone import ThreadZone

_SHARE_OF_DEPTH = 0.25
_STEEPEST = 0.1
"""The greatest slope of the parabola, at its ends."""

_FEWEST_TURNS = 2


def largest_barrel(thread: Thread, length: float) -> float:
    """The most, in mm, by which a barrel shape may reduce the end radius of a plain thread of this length.

    It is rounded down to whole micrometres, and is 0 on a very short thread.
    """
    if length < _FEWEST_TURNS * thread.pitch - ROUND_OFF:
        return 0.0
    return floor(1000 * min(_SHARE_OF_DEPTH * thread.depth, _STEEPEST * length / 4) + ROUND_OFF) / 1000


def check_barrel(zone: ThreadZone, length: float = inf) -> None:
    """Refuse a barrel that is too large for the zone's thread, or for the `length` of it once that is known."""
    if not zone.barrel or zone.barrel <= (largest := largest_barrel(zone.built, length)):
        return
    if not largest:
        cause = f"a thread of fewer than {_FEWEST_TURNS} turns has no end turns to unload"
        remedy = "Leave it out, or make the roller longer."
    elif largest < largest_barrel(zone.built, inf):
        cause = f"{zone.barrel:g} mm is too steep a drop for a plain thread {length:.4g} mm long"
        remedy = f"Make it {largest:g} mm or less, or make the roller longer."
    else:
        cause = f"{zone.barrel:g} mm is more than a quarter of the thread's depth, {zone.built.depth:.3f} mm"
        remedy = f"Make it {largest:g} mm or less. It is in mm, and a useful one is near a hundredth of the pitch."
    raise DesignError(zone.key("barrel"), cause, remedy, proposal={zone.key("barrel"): largest})
