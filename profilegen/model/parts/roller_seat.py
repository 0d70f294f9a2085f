"""How one end of a roller sits in a pair's carrier: in a bearing, on its journal, on a pin, or in a pocket."""

from dataclasses import dataclass
from math import ceil
from typing import Literal

from profilegen.model.making import Make
from profilegen.model.parts import fits
from profilegen.model.parts.bodies import pin_bore
from profilegen.model.parts.bought import bearing_of, dowel_part, pin_part
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.parts.standard.dowels import dowel_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.processes import running_gap
from profilegen.spec.schema import Roller

_PIN_FLOAT = 0.1


@dataclass(frozen=True, kw_only=True)
class RollerSeat:
    """The hole that takes one end of a roller, `depth` deep from its mouth, with a `floor` unless it goes through.

    The mouth lies `beyond` the roller's threaded length, and the roller's thrust goes into it there;
    only a pocket reaches up round the roller instead. `play` is radial, and `relief` is the radius of
    a hole through the floor. `fit` is the ISO 286 class of a machined hole. The roller has `end_float` towards it.
    """

    name: Literal["bearing seat", "journal hole", "pin hole", "pocket"]
    radius: float
    beyond: float
    depth: float
    floor: float
    play: float
    end_float: float
    relief: float = 0.0
    bought: Part | None = None
    fit: str = ""


def roller_seat(roller: ThreadZone, body: Threaded, make: Make, wall: float) -> RollerSeat:
    table, journal = roller.table, body.step("journal")
    assert isinstance(table, Roller)
    gap = running_gap(roller.clearance, make.clearance)
    end_float, machined = gap + 0.05 * wall, make.is_machined
    end_float = fits.rounded_up(end_float, 0.1) if machined else end_float
    # Bought parts are pushed in, so their holes get half the usual clearance.
    push_fit, fit = (0.0, fits.LOCATING_HOLE) if machined else (make.clearance / 2, "")
    if table.bearing and journal:
        bearing = bearing_of(table.bearing)
        radius = bearing.outer_diameter / 2 + push_fit
        relief = radius - push_fit - bearing.shoulder
        end_float = fits.rounded_up(gap / 2, 0.05) if machined else gap / 2
        return RollerSeat(
            name="bearing seat",
            end_float=end_float,
            radius=radius,
            beyond=journal.start + end_float,
            depth=bearing.width,
            floor=max(wall, journal.length - bearing.width),
            play=fits.largest_gap(radius, fit, radius, fits.LOCATING_SHAFT) if machined else push_fit,
            relief=fits.rounded_radius(relief, 1, 0.2 * bearing.shoulder) if machined else relief,
            bought=bearing.part,
            fit=fit,
        )
    if table.pin:
        length: float = ceil(body.length + 2 * end_float + 2 * max(table.pin, wall))
        dowel = dowel_of(table.pin, length) if machined else None
        length = dowel.length if dowel else length
        return RollerSeat(
            name="pin hole",
            end_float=end_float,
            radius=table.pin / 2 + push_fit,
            beyond=end_float,
            depth=(length - body.length) / 2 - end_float + _PIN_FLOAT,
            floor=wall,
            play=push_fit + pin_bore(roller, table.pin).play,
            bought=dowel_part("pin", dowel) if dowel else pin_part(table.pin, length),
            fit=fit,
        )
    if journal:
        depth, beyond = max(journal.length, wall), journal.start + end_float
        hole = fits.running_hole(journal.radius, gap, machined and not roller.is_printed)
        return RollerSeat(
            name="journal hole",
            end_float=end_float,
            radius=hole.radius,
            beyond=beyond,
            depth=depth,
            floor=0.0,
            play=hole.play,
            fit=hole.fit,
        )
    reach = fits.rounded_down(0.15 * body.length, 0.03 * body.length) if machined else 0.15 * body.length
    hole = fits.pocket_for(body.thread.crest_radius, gap, machined)
    return RollerSeat(
        name="pocket",
        end_float=end_float,
        radius=hole.radius,
        beyond=-reach,
        depth=reach + end_float,
        floor=wall,
        play=hole.play,
        fit=hole.fit,
    )
