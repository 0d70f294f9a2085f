"""Rollers between a screw and a nut: the sizes that a layout implies, and what breaks it."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi, sin

from profilegen.design.finding import Finding
from profilegen.design.members import Member
from profilegen.design.schema import Design
from profilegen.errors import DesignError
from profilegen.geometry.kinematics import (
    Driver,
    Motion,
    centre_distance,
    largest_count,
    most_that_fit,
    rolling,
    stationary_roller_diameter,
)

MIGRATION = 1e-4
"""mm per turn that count as none: the rounding of a diameter typed to four places."""


@dataclass(frozen=True)
class Layout:
    """How the rollers stand and move.

    `places` is how many positions round the axis can take a roller; 0 means any.
    `holder` is the part in which the rollers should keep their place.
    """

    name: str
    driver: Driver
    motion: Motion
    count: int
    largest_count: int
    places: int
    holder: str | None

    @property
    def migration(self) -> float:
        """The rollers' advance along their holder per turn of the driver."""
        moves = {"screw": self.motion.roller_against_screw, "nut": self.motion.roller_against_nut, None: 0.0}
        return moves[self.holder]

    @property
    def travel(self) -> float:
        """Of the nut, or in a pair the rollers, along the mate: towards -z per counter-clockwise turn."""
        along_screw, along_nut = self.motion.roller_against_screw, self.motion.roller_against_nut
        return along_nut - along_screw if self.holder else -along_screw - along_nut


def lay_out(design: Design, members: dict[str, Member]) -> Layout:
    screw, roller, nut = (members[name].built if name in members else None for name in ("screw", "roller", "nut"))
    mate = screw or nut
    assert roller is not None
    assert mate is not None
    drivers: list[Driver] = ["screw", "nut"] if screw and nut else ["screw" if screw else "nut", "carrier"]
    driver = design.driver or drivers[0]
    if driver not in drivers:
        raise DesignError("driver", f"the {driver} cannot drive this design", f"Use {' or '.join(drivers)}.")
    places = abs(screw.starts - nut.starts) if screw and nut else 0
    distance = centre_distance(mate, roller)
    largest = largest_count(most_that_fit(distance, members["roller"].nominal.major_diameter + 0.02), places)
    holder = ("screw" if design.layout == "inverted" else "nut") if screw and nut else None
    count = (design.roller.count if design.roller else None) or (largest if holder else 1)
    name = design.layout or ("gearless" if holder else "pair")
    return Layout(name, driver, rolling(screw, roller, nut, driver), count, largest, places, holder)


def layout_findings(layout: Layout, members: dict[str, Member]) -> Iterator[Finding]:
    roller, mate = members["roller"].built, members.get("screw", members.get("nut"))
    assert mate is not None
    distance = centre_distance(mate.built, roller)
    use_largest = f"Set roller.count = {layout.largest_count}" + (
        " or less." if not layout.places and layout.largest_count > 1 else ", the most that fit."
    )
    if layout.count > 1 and (gap := 2 * distance * sin(pi / layout.count) - roller.major_diameter) <= 0:
        yield Finding(
            "error",
            "rollers_collide",
            f"With {layout.count} rollers, neighbours' crests overlap by {-gap:.3f} mm.",
            use_largest,
        )
    if layout.places % layout.count:
        yield Finding(
            "error",
            "count_cannot_assemble",
            f"Rollers fit between these threads only at multiples of {360 / layout.places:g}°, "
            f"so {layout.count} cannot be evenly spaced.",
            use_largest + " With as many starts in the nut as on the screw, any count can be assembled.",
        )
    if layout.holder:
        if layout.count < 3:
            yield Finding(
                "warning",
                "few_rollers",
                f"{layout.count} roller(s) cannot centre the nut on the screw.",
                "Guide the nut, or use 3 or more: with the screw's starts in the nut, as "
                "many fit as there is room for.",
            )
        yield from _rolling_findings(layout, members)


def _rolling_findings(layout: Layout, members: dict[str, Member]) -> Iterator[Finding]:
    screw, roller, nut = (members[name].built for name in ("screw", "roller", "nut"))
    spanned = screw.pitch_diameter + 2 * roller.pitch_diameter
    if abs(nut.pitch_diameter - spanned) > 2e-4:
        yield Finding(
            "error",
            "diameters_disagree",
            f"The screw and two rollers span {spanned:.4f} mm, but the nut's pitch "
            f"diameter is {nut.pitch_diameter:.4f} mm.",
            f"Set nut.pitch_diameter = {spanned:.6g}, or roller.pitch_diameter = "
            f"{(nut.pitch_diameter - screw.pitch_diameter) / 2:.6g}.",
        )
    if layout.name == "planetary" and min(abs(screw.starts), abs(nut.starts)) < 3:
        yield Finding(
            "error",
            "too_few_starts",
            "A planetary roller screw needs at least 3 starts on screw and nut; these have "
            f"{abs(screw.starts)} and {abs(nut.starts)}.",
            'Give both 3 or more starts, or use layout = "inverted", which works with any number.',
        )
    if abs(layout.migration) <= MIGRATION:
        return
    in_nut = layout.holder == "nut"
    starts = nut.starts if in_nut else screw.starts
    roller_starts = max(abs(roller.starts), 1) * (1 if (starts > 0) == in_nut else -1)
    diameter = stationary_roller_diameter(screw.pitch_diameter, roller_starts, starts, in_nut)
    if diameter is None:
        parts = "screw and the nut" if in_nut else "screw"
        remedy = (
            f"Give the {parts} at least {2 * abs(roller_starts) + 1 if in_nut else 1} "
            "start(s), and let the roller be derived."
        )
    else:
        remedy = (
            f"Use a {'right' if roller_starts > 0 else 'left'}-hand roller of "
            f"{abs(roller_starts)} start(s) with pitch_diameter = "
            f"{diameter:.7g}, and a nut of pitch_diameter = "
            f"{screw.pitch_diameter + 2 * diameter:.7g}; or leave these keys out."
        )
    geared = layout.name != "gearless"
    yield Finding(
        "error" if geared else "warning",
        "roller_migration",
        f"The rollers creep {abs(layout.migration):.4g} mm along the {layout.holder} per turn"
        + (", and would jam against their carriers." if geared else ", which limits the stroke."),
        remedy,
    )
