"""The rollers of any layout: how many there are, where they stand and how they move."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi, sin
from typing import Literal

from profilegen.errors import DesignError
from profilegen.geometry.kinematics import (
    Driver,
    Motion,
    largest_count,
    most_that_fit,
    rolling,
)
from profilegen.model.finding import Finding, Proposal, finding
from profilegen.model.proposals import matching_nut
from profilegen.model.threads.zone import Engagement, Threads
from profilegen.spec.schema import Design

Holder = Literal["screw", "nut"]


@dataclass(frozen=True)
class RollerSet:
    """The number of a design's rollers, the places that they can take, and their motion.

    `places` is how many positions round the axis can take a roller; 0 means any. `holder` is the part in which the
    rollers should keep their place. With none, their carrier takes the thrust.
    """

    driver: Driver
    motion: Motion
    count: int
    largest_count: int
    places: int
    holder: Holder | None

    @property
    def migration(self) -> float:
        """The rollers' unwanted axial drift per turn of the driver, along the screw or nut that should hold them."""
        return self.motion.advance(self.holder)

    @property
    def travel(self) -> float:
        """The nut's axial travel along the screw, in mm, in one turn of the part that is driven.

        Where the rollers mesh with only a screw or only a nut, it is the rollers' travel along that part.

        It is positive towards -z for a counter-clockwise turn.
        """
        along_screw, along_nut = self.motion.roller_against_screw, self.motion.roller_against_nut
        return along_nut - along_screw if self.holder else -along_screw - along_nut


def lead_action(engagement: Engagement) -> str:
    """The word for how a roller's lead combines with its mate's: "summing", "differential", or "plain" for neither."""
    mate, roller = (zone.built for zone in engagement.zones)
    together = mate.sense * mate.starts * roller.starts
    return "summing" if together > 0 else "differential" if together < 0 else "plain"


def is_housed(design: Design) -> bool:
    """Whether a design of a roller and one mate asks for a complete machine, not just the two threaded parts.

    It does if it gives a drive shaft, or a count, a bearing or a pin for the roller.
    """
    roller = design.roller
    return bool(design.drive_shaft or (roller and (roller.count or roller.bearing or roller.pin)))


def roller_set(design: Design, threads: Threads, holder: Holder | None, anywhere: bool = False) -> RollerSet:
    """The number, the allowed places and the motion of a design's rollers.

    They can stand `anywhere` round the axis if each is made for its place.
    """
    screw, nut = threads.engagement_with("screw"), threads.engagement_with("nut")
    drivers: list[Driver] = ["screw", "nut"] if screw and nut else ["screw" if screw else "nut", "carrier"]
    driver = design.driver or drivers[0]
    if driver not in drivers:
        raise DesignError("driver", f"the {driver} cannot drive this design", f"Use {' or '.join(drivers)}.")
    places = abs(screw.mate.built.starts - nut.mate.built.starts) if screw and nut and not anywhere else 0
    widest = max(each.roller.nominal.major_diameter for each in threads.engagements.values())
    largest = largest_count(most_that_fit(threads.first_engagement.centre_distance, widest + 0.02), places)
    usual = largest if holder else min(largest, 3) if is_housed(design) else 1
    on_screw, in_nut = ((each.mate.built, each.roller.built) if each else None for each in (screw, nut))
    count = (design.roller.count if design.roller else None) or usual
    return RollerSet(driver, rolling(on_screw, in_nut, driver), count, largest, places, holder)


def spacing_findings(rollers: RollerSet, threads: Threads) -> Iterator[Finding]:
    count, most = rollers.count, {"roller.count": rollers.largest_count}
    widest = max(each.roller.built.major_diameter for each in threads.engagements.values())
    if count > 1 and (gap := 2 * threads.first_engagement.centre_distance * sin(pi / count) - widest) <= 0:
        message = f"With {count} rollers, neighbours' crests overlap by {-gap:.3f} mm."
        fewer = Proposal((most,), "that is the most that fit")
        yield finding("rollers_collide", message, "Use fewer rollers.", "roller.count", "roller", fewer)
    if rollers.places % count:
        message = (
            f"Rollers fit between these threads only at multiples of {360 / rollers.places:g}°, "
            f"so {count} cannot be evenly spaced."
        )
        advice = "With as many starts in the nut as on the screw, any count can be assembled."
        yield finding("count_cannot_assemble", message, advice, "roller.count", "roller", most, matching_nut(threads))
