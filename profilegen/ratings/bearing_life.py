"""The fatigue life of the bought ball bearings in which a pair's rollers run."""

from dataclasses import dataclass

from profilegen.mechanics.fatigue import WEIBULL_SLOPE, combined_life, rating_life
from profilegen.ratings.rating import Rating
from profilegen.ratings.seats import ball_bearing

_LEAST_THRUST = 0.014
"""The thrust over the static rating at which the catalogues' table begins."""


@dataclass(frozen=True)
class RollerBearings:
    """The ball bearings in which the rollers run, two on each of the `rollers` that carry the load.

    They make `spins` turns in one turn of the driver. `radial` is each one's radial force over a roller's thrust, the
    greater first.
    """

    static_rating: float
    dynamic_rating: float
    rollers: float
    spins: float
    radial: tuple[float, float]

    @staticmethod
    def of(rating: Rating, force: float) -> "RollerBearings | None":
        """The load ratings and load shares of the rollers' ball bearings, with an axial `force` on the machine.

        It is None if there are no bearings that turn, or if their ratings are not known.
        """
        bearing, motion = ball_bearing(rating.model), rating.roller_set.motion
        if not (bearing and bearing.static_rating and bearing.dynamic_rating and motion.roller != motion.carrier):
            return None
        loaded = rating.under(force)
        sharing, rollers = loaded.sharing, rating.roller_set.count / loaded.roller_factor
        less, more = sorted(map(float, abs(sharing.journal_forces) / sharing.force))
        spins = abs(motion.roller - motion.carrier)
        return RollerBearings(bearing.static_rating, bearing.dynamic_rating, rollers, spins, (more, less))

    def life(self, force: float) -> float:
        """The fatigue life of all the rollers' bearings together under an axial force, in turns of the driver.

        On each roller, the bearing with the greater radial force takes the thrust.
        """
        thrust = force / self.rollers
        first, second = (share * thrust for share in self.radial)
        # A fit to the table of Y for deep-groove bearings, which gives 2.3 at 0.014 and 1.0 at 0.56.
        y = 0.87 * max(thrust / self.static_rating, _LEAST_THRUST) ** -0.23
        loads = max(first, 0.56 * first + y * thrust), second
        one = combined_life([rating_life(self.dynamic_rating, load) for load in loads])
        return float(one * self.rollers ** (-1 / WEIBULL_SLOPE) / self.spins)
