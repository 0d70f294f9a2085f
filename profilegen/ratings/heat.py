"""The heat that friction makes in a machine with a polymer thread, beside the most that its surface can shed."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, pi

from profilegen.geometry.numerics import rounded_down
from profilegen.model.finding import Finding, finding
from profilegen.model.mass import machine_mass
from profilegen.model.model import Model
from profilegen.model.parts.part import Part
from profilegen.model.threads.zone import ThreadZone
from profilegen.ratings.drive import Drive
from profilegen.ratings.duty import greatest_speed, load_cases, move_of

ROOM = 20.0
"""The temperature of the air round a machine, in °C."""

_TO_THE_AIR = 25.0
"""The heat that a surface gives to moving air, radiation included, in W/(m² K). Still air takes half as much."""

_SPECIFIC_HEAT = 1500.0
"""That of a usual polymer, in J/(kg K)."""


@dataclass(frozen=True)
class Heat:
    """A machine's heat balance in W: the mean power `made` by friction, and the most that it can `shed`.

    That most is at the temperature at which its `softest` thread begins to soften.
    """

    made: float
    shed: float
    softest: ThreadZone


def heat(model: Model, drive: Drive, force: float) -> Heat | None:
    """The power that friction turns into heat, and the most that the machine's polymer threads can stand.

    It is None if all threads are metal or no speed is known. `drive` is the one under `force`.

    The whole machine is taken to be equally warm. Its flanks are in truth warmer, so the limit is generous.
    """
    if not (polymers := [zone for zone in model.zones.values() if not zone.material.is_metal]):
        return None
    # The work of one turn in N·mm, times rpm, becomes watts at 60,000.
    lost = 2 * pi * drive.torque / force * (1 - drive.efficiency) / 60_000
    made = lost * sum(each.share * abs(each.force * (each.speed or 0.0)) for each in load_cases(model))
    if not made:
        return None
    softest = min(polymers, key=lambda zone: zone.material.softens_at)
    per_kelvin = _TO_THE_AIR * _surface(model) / 1e6
    if (move := move_of(model.design)) and model.design.motion and (cycles := model.design.motion.cycles):
        per_kelvin += _SPECIFIC_HEAT * machine_mass(model).mass / (cycles * move.cycle_time)
    return Heat(made, per_kelvin * (softest.material.softens_at - ROOM), softest)


def _surface(model: Model) -> float:
    """The area in mm² of a closed cylinder round each threaded part. Rollers count only where no nut encloses them."""
    is_enclosed = model.first("nut") is not None
    bare = {zone.part for zone in model.zones.values() if zone.role != "roller" or not is_enclosed}
    return sum(model.assembly.quantity(name) * _cylinder_area(model.parts[name]) for name in bare)


def _cylinder_area(part: Part) -> float:
    radius = max(max(body.thread.crest_radius, body.back_radius) for body in part.threaded)
    return 2 * pi * radius * (part.overall_length + radius)


def heat_findings(model: Model, found: Heat | None) -> Iterator[Finding]:
    if found is None or found.made <= found.shed:
        return
    zone, share = found.softest, found.shed / found.made
    message = (
        f"Friction makes {found.made:.3g} W of heat on average. The machine sheds at most {found.shed:.3g} W before "
        f"the {zone.name}'s {zone.material.name} softens, at about {zone.material.softens_at:g} °C."
    )
    if (move := move_of(model.design)) and model.design.motion:
        dwell = ceil(move.cycle_time / share / 2 - model.design.motion.time)
        advice = f"Let it rest for about {dwell:,} s at each end, with motion.dwell, or make the threads of metal."
        yield finding("overheats", message, advice, "motion.dwell", zone.part)
    else:
        advice = (
            f"It may run so for {100 * rounded_down(share, 2):g} % of the time. Give its pauses as a [[duty]] case "
            "with a speed of 0, lower the speed, or make the threads of metal."
        )
        yield finding("overheats", message, advice, greatest_speed(model)[1], zone.part)
