"""Round sizes and ISO 286 fits for the machined surfaces whose size no thread dictates."""

from dataclasses import dataclass
from math import ceil, floor

from profilegen.geometry.iso_fits import deviations
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.spec.processes import running_gap

CENTRING_FIT = "g6"
"""The class of a nut's outside, which centres it in a bore of H7."""

LOCATING_HOLE, LOCATING_SHAFT = "H7", "h6"
"""The classes of two parts that are slid together by hand and then stand still."""

RUNNING_HOLE = "E8"
"""The class of a hole in which a journal or a dowel of the same nominal size is always free."""

IN_A_BEARING = "k6"
"""The class of a journal that turns a ball bearing's inner ring."""

CLEAR_HOLE, CLEAR_SHAFT = "H11", "h11"
"""The classes of a bore and an outside that must only stay clear: their tolerance widens the gap."""

_STEPS = (1.0, 0.5, 0.1, 0.05, 0.01)


def rounded_up(size: float, most: float) -> float:
    """The size rounded up to the coarsest step, 1 mm to 0.05 mm, that adds at most `most`, or else to 0.01 mm."""
    sizes = [round(step * ceil(size / step - ROUND_OFF), 2) for step in _STEPS]
    return next((each for each in sizes if each - size <= most), sizes[-1])


def rounded_down(size: float, most: float) -> float:
    """The size rounded down to the coarsest step, 1 mm to 0.05 mm, that loses at most `most`, or else to 0.01 mm."""
    sizes = [round(step * floor(size / step + ROUND_OFF), 2) for step in _STEPS]
    return next((each for each in sizes if size - each <= most), sizes[-1])


def rounded_radius(radius: float, way: int, most: float) -> float:
    """The radius changed so that its diameter is a round number: upwards if `way` is 1, downwards if -1.

    The coarsest step that changes the radius by at most `most` is taken, or else 0.01 mm on the diameter.
    """
    return (rounded_up if way > 0 else rounded_down)(2 * radius, 2 * most) / 2


def largest_gap(hole: float, hole_fit: str, shaft: float, shaft_fit: str) -> float:
    """The largest radial gap that the limits allow between a hole and a shaft of these radii."""
    return hole - shaft + (deviations(2 * hole, hole_fit)[1] - deviations(2 * shaft, shaft_fit)[0]) / 2


@dataclass(frozen=True)
class RunningHole:
    """A hole in which a shaft turns. `play` is the radial gap; with a `fit`, the largest that the limits allow."""

    radius: float
    play: float
    fit: str = ""


def running_hole(shaft: float, gap: float, machined: bool, shaft_fit: str = LOCATING_SHAFT) -> RunningHole:
    """The hole in which a shaft of radius `shaft` turns freely, with a radial clearance of about `gap`.

    If both parts are `machined`, an ISO fit provides the usual clearance.
    """
    if not machined:
        return RunningHole(shaft + gap, gap)
    usual = running_gap(0.0, 0.0)
    if gap <= usual + ROUND_OFF:
        radius, fit = shaft, RUNNING_HOLE
    else:
        # The limits of the hole and the shaft add the rest.
        radius, fit = rounded_radius(shaft + gap - usual / 2, 1, usual), "H8"
    return RunningHole(radius, largest_gap(radius, fit, shaft, shaft_fit), fit)


def pocket_for(crest: float, gap: float, machined: bool) -> RunningHole:
    """The pocket in which a roller turns on its crests, of this radius. A `machined` one is rounded up, and is H8."""
    if not machined:
        return RunningHole(crest + gap, gap)
    radius = rounded_radius(crest + gap - running_gap(0.0, 0.0) / 2, 1, running_gap(0.0, 0.0))
    return RunningHole(radius, radius - crest + deviations(2 * radius, "H8")[1] / 2, "H8")
