"""The assembly of rollers in a ring-grooved nut, which cannot be screwed on over them.

The rollers go in first, down the empty bore and then outward into the grooves. The screw comes last.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import asin, cos, pi, sqrt

from profilegen.model.assembly import Assembly, Instance, Role, RollerSupport
from profilegen.model.finding import Finding, finding
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.making import Make
from profilegen.model.parts.carrier import carrier_plate
from profilegen.model.parts.carrier_bore import CarrierBore
from profilegen.model.procedure import Move, Task, from_both_ends, task
from profilegen.model.threads.zone import Threads


def screw_in(threads: Threads) -> Task:
    """The last step of assembly, in which the screw spreads any oversize rollers to their preload."""
    how = (
        "The preload makes it stiff, so it may take a wrench, but the torque must stay even"
        if threads.roller.oversize
        else "It must go in by hand"
    )
    text = f"Screw the screw in through the rollers. {how}: if it jams, a roller is out of its place."
    return task(text, Move("screw", "screw", "upper"))


def with_carriers(loose: Assembly, threads: Threads, ends: CarrierBore, make: Make, order: str = "") -> Assembly:
    """A copy of the assembly `loose`, with a carrier plate and a retaining ring at each end of the rollers.

    `order` says which roller goes where.
    """
    rollers, retainer = loose.rollers, ends.retainer
    low, high = rollers[0].span(*loose.parts[rollers[0].part].extent)
    carrier = carrier_plate(ends.radii, ends.thickness, rollers, ends.hole, make, marked=False)

    def at_both_ends(part: str, role: Role, beyond: float, thickness: float, angle: float) -> Iterator[Instance]:
        yield Instance(f"{part}_1", part, role, low - beyond - thickness, angle)
        yield Instance(f"{part}_2", part, role, high + beyond, angle)

    ring = "circlip" if ends.circlip else "retaining ring"
    return replace(
        loose,
        parts=loose.parts | {"carrier": carrier, "retainer": retainer},
        instances=(
            *loose.instances,
            *at_both_ends("carrier", "carrier", -ends.thickness, ends.thickness, 0.0),
            # So turned, a ring shows on both sides of a section through the first roller.
            *at_both_ends("retainer", "nut", ends.play, retainer.overall_length, pi / 2),
        ),
        procedure=(
            rollers_loaded(threads, rollers, order),
            task("Put a carrier on the journals at each end.", *from_both_ends("carrier", "slide")),
            task(f"Squeeze each {ring} into its groove.", *from_both_ends("retainer", "squeeze")),
            screw_in(threads),
        ),
        circlip=ends.circlip,
        support=RollerSupport((low + ends.thickness / 2, high - ends.thickness / 2), ends.hole.play),
    )


def rollers_loaded(threads: Threads, rollers: Sequence[Instance], order: str = "") -> Task:
    """The first step of assembly, which puts the rollers into the nut from inside."""
    count = len(rollers)
    aside = "" if goes_straight_in(threads, count) else " Push its neighbours aside to let the last one in."
    return task(
        "Stand the nut upright. Lower each roller down the bore, and push it outward into the grooves, midway between "
        f"the nut's ends and {360 / count:.4g}° from the last. A dab of stiff grease holds it there.{order}{aside}",
        Move("nut", "hold"),
        *(Move(part, "load", "upper") for part in dict.fromkeys(each.part for each in rollers)),
    )


def goes_straight_in(threads: Threads, count: int) -> bool:
    """Whether the last of `count` rollers can pass down the nut's bore with all the others in their places."""
    return count == 1 or _passes(threads, 2 * pi / count)


def _widest(threads: Threads) -> float:
    return max(each.roller.built.major_diameter for each in threads.engagements.values())


def _passes(threads: Threads, angle: float) -> bool:
    """Whether a roller passes down the bore, clear of the nut's crests and of a roller that stands `angle` away."""
    offset, widest = threads.first_engagement.centre_distance, _widest(threads)
    drawn_in = threads.zones["nut"].built.crest_radius - widest / 2
    # On its way outward, it is nearest to its neighbour where it passes the foot of the perpendicular.
    nearest = max(drawn_in, offset * cos(angle))
    return drawn_in > 0 and sqrt(offset**2 + nearest**2 - 2 * offset * nearest * cos(angle)) > widest + 0.02


def loading_findings(rollers: RollerSet, threads: Threads) -> Iterator[Finding]:
    """An error if the last roller cannot be put in, even with all the others pushed together."""
    count, offset = rollers.count, threads.first_engagement.centre_distance
    side_by_side = 2 * asin(min(_widest(threads) / (2 * offset), 1.0))
    if count > 1 and count * side_by_side < 2 * pi and not _passes(threads, pi - (count - 2) * side_by_side / 2):
        fewer = ({"roller.count": each} for each in range(count - 1, 0, -1) if rollers.places % each == 0)
        message = f"The last of {count} rollers cannot pass the others to reach its place in the nut's grooves."
        yield finding("count_cannot_assemble", message, "Use fewer rollers.", "roller.count", "roller", next(fewer))


def sensor_finding() -> Finding:
    return finding(
        "needs_sensor",
        "The travel depends on friction: the rollers slip, by an amount that changes with load, direction and grease. "
        "So the turns of the drive do not tell where the nut is.",
        "Measure the position with a linear sensor.",
        "layout",
    )
