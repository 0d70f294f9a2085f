"""The reach of a grinding wheel into a nut: the bore's openings, the usual wheel, and the quill that carries it."""

from dataclasses import dataclass
from math import ceil, cos, floor, hypot, radians, tan

from scipy.optimize import brentq

from profilegen.geometry.numerics import rounded_down
from profilegen.geometry.thread import Thread
from profilegen.model.parts.part import Threaded

WHEEL_IN_BORE = 0.7
QUILL_GAP = 0.01
"""The room that a chosen tilt leaves between the quill and the nut's crests, as a share of the bore."""

SLENDER_QUILL, USELESS_QUILL = 10, 15
"""The reach, in its own diameters, beyond which even a carbide quill chatters, and beyond which none is used.

These are rules of thumb. A quill bends with the cube of its reach, and a steel one is kept to about 5.
"""


def least_wheel(thread: Thread) -> float:
    """The smallest wheel diameter that leaves a hub under the profile."""
    return round(3 * thread.depth, 6)


def usual_inner_wheel(thread: Thread) -> float:
    """The default diameter of the wheel that grinds a nut."""
    return max(rounded_down(WHEEL_IN_BORE * thread.minor_diameter, 2), least_wheel(thread))


@dataclass(frozen=True)
class NutBore:
    """The openings of a nut that the wheel's shaft, or quill, must clear.

    They are taken as the wheel leaves the thread's far end, whichever end it came in by. `openings` are the distance
    from the wheel along the nut's axis, and the bore's radius there.
    """

    openings: tuple[tuple[float, float], ...]

    @staticmethod
    def of(nut: Threaded) -> "NutBore":
        through = nut.length + nut.thread.pitch / 2
        steps = [(through + step.end, min(step.radius, step.end_radius)) for step in nut.steps]
        return NutBore(((through, nut.thread.crest_radius), *steps))

    @property
    def diameter(self) -> float:
        return 2 * min(radius for _, radius in self.openings)

    @property
    def reach(self) -> float:
        """How far the grinding wheel's shaft (quill) must reach into the nut: past a seat and the whole thread.

        The thread is ground in one setting.
        """
        return max(along for along, _ in self.openings)

    @property
    def least_quill(self) -> float:
        """The least diameter in mm of a grinding quill that reaches through this bore without chattering.

        It is rounded up to 0.1 mm.
        """
        return ceil(10 * self.reach / SLENDER_QUILL) / 10

    def stoutest_quill(self, thread: Thread, wheel: float) -> float:
        """The diameter of the thickest shaft (quill) that clears the nut with this grinding wheel and no tilt.

        It is in mm, rounded down to a tenth, and is 0 if there is no room.
        """
        return max(floor(10 * self.largest_quill(thread.root_radius - wheel / 2, 0.0)) / 10, 0.0)

    def usual_quill(self, thread: Thread, wheel: float) -> float:
        """The default diameter of the shaft (quill) that carries a grinding wheel of the diameter `wheel`.

        It is a third of the wheel, but at most half of the wheel's diameter less twice the thread's depth.

        Where that would be slender, it is as much thicker as it must be, or can be.
        """
        third = rounded_down(min(wheel / 3, wheel / 2 - thread.depth), 2)
        return max(third, min(self.least_quill, self.stoutest_quill(thread, wheel)))

    def largest_quill(self, centre_distance: float, tilt: float) -> float:
        """The largest diameter of grinding wheel shaft (quill) that clears the nut's bore at this offset and tilt.

        The gap kept is `QUILL_GAP` times the bore's diameter. The result is negative if even the wheel's axis is too
        close.
        """
        angle = radians(tilt)
        room = min(radius - hypot(centre_distance, along * tan(angle)) for along, radius in self.openings)
        return 2 * (room - QUILL_GAP * self.diameter) * cos(angle)

    def largest_tilt(self, centre_distance: float, quill: float) -> float:
        """The steepest tilt that keeps `QUILL_GAP` from the bore, in whole hundredths of a degree; 0 if none does."""

        def spare(tilt: float) -> float:
            return self.largest_quill(centre_distance, tilt) - quill

        if spare(0.0) <= 0:
            return 0.0
        return floor(100 * float(brentq(spare, 0.0, 90.0))) / 100
