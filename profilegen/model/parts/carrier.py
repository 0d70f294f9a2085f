"""The plates that keep the rollers apart."""

from collections.abc import Sequence

from profilegen.errors import DesignError
from profilegen.geometry.outline import polar
from profilegen.model.assembly import Instance
from profilegen.model.making import Make
from profilegen.model.parts import bodies, fits
from profilegen.model.parts.features import Cut, Hole, Slot
from profilegen.model.parts.part import Part, Plate


def carrier_plate(
    radii: tuple[float, float],
    thickness: float,
    rollers: Sequence[Instance],
    bearing: fits.RunningHole,
    make: Make,
    marked: bool,
) -> Part:
    """A roller carrier in the form of a flat ring, with a hole for each roller's journal.

    The marks are notches in its top face: one by each hole, where that roller's slot must point.
    The first roller's points outward, and runs on through the rim.
    """
    plate, hole = _ring(radii, thickness, rollers[0].offset, bearing.radius, make), bearing.radius
    inner, outer = plate.inner_radius, plate.outer_radius
    room = min(outer - rollers[0].offset, rollers[0].offset - inner if inner else outer) - hole
    if room < bodies.THINNEST_WALL:
        raise DesignError(
            "roller.journal_diameter",
            f"holes {2 * hole:.3f} mm across leave the carrier no wall",
            f"Use journals at least {2 * (bodies.THINNEST_WALL - room):.3f} mm thinner, or less clearance.",
        )
    centres = [polar(roller.offset, roller.azimuth) for roller in rollers]
    cuts: list[Cut] = [Hole("journal hole", hole, centre, -1.0, thickness + 1, bearing.fit) for centre in centres]
    if marked:
        width, bottom, top = 0.45 * hole, 0.7 * thickness, thickness + 1
        # A notch leaves a sound wall beyond its end, if it can be seen at all then.
        reach = hole + min(max(room - 1.2 * make.limits.thinnest_wall, 0.25 * room), 0.5 * room, 0.6 * hole)
        if make.is_machined:
            width, reach = fits.rounded_down(width, 0.3 * width), fits.rounded_down(reach, 0.3 * (reach - hole))
            bottom = thickness - fits.rounded_down(0.3 * thickness, 0.15 * thickness)
        for roller, centre in zip(rollers, centres, strict=True):
            end = outer - roller.offset + 1 if roller is rollers[0] else reach
            cuts.append(Slot("mark", 0.5 * hole, end, width, bottom, top, roller.angle, centre))
    return make.part("carrier", plate, cuts)


def carrier_cup(
    radii: tuple[float, float],
    thickness: float,
    rollers: Sequence[Instance],
    pocket: fits.RunningHole,
    floor: float,
    make: Make,
) -> Part:
    """A roller carrier made as a ring with blind pockets, in which the rollers turn on their thread crests."""
    pockets = (
        Hole("pocket", pocket.radius, polar(each.offset, each.azimuth), floor, thickness + 1, pocket.fit)
        for each in rollers
    )
    return make.part("carrier", _ring(radii, thickness, rollers[0].offset, pocket.radius, make), pockets)


def _ring(radii: tuple[float, float], thickness: float, offset: float, hole: float, make: Make) -> Plate:
    """The plate of a carrier before its holes are cut: a ring within these radii.

    A machined one gives up a little of the wall beside its holes to have round sizes.
    """
    inner, outer = radii
    if not make.is_machined:
        return Plate.ring(inner, outer, thickness)
    inner = fits.rounded_radius(inner, 1, 0.15 * abs(offset - hole - inner))
    outer = fits.rounded_radius(outer, -1, 0.15 * abs(outer - offset - hole))
    return Plate.ring(inner, outer, thickness, fits.CLEAR_HOLE if inner else "", fits.CLEAR_SHAFT)
