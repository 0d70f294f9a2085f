"""The lines of a design's summary that speak of its load."""

from collections.abc import Iterator
from math import ceil

from profilegen.geometry.numerics import to_digits
from profilegen.ratings.barrel import BarrelFigures
from profilegen.ratings.capacity_figures import OneWay
from profilegen.ratings.life import Life
from profilegen.ratings.limit import MODES
from profilegen.ratings.preload import GRADE_SPREAD, PreloadFigures
from profilegen.report.summary import Paragraph
from profilegen.studies.analysis import DesignFigures


def rating_headline(figures: DesignFigures) -> str:
    return f"allowable {figures.capacity.allowable:,.0f} N" if figures.capacity else ""


def governed_by(capacity: OneWay) -> str:
    return MODES[capacity.governing].cause.format(part=capacity.part.replace("_", " "))


def rating_lines(figures: DesignFigures) -> Iterator[str]:
    if capacity := figures.capacity:
        materials = (part.material for part in figures.parts.values())
        names = " and ".join(
            dict.fromkeys(f"hardened {each.name}" if each.hardened else each.name for each in materials)
        )
        yield f"Allowable load in {names}: {capacity.allowable:,.0f} N, set by {governed_by(capacity)}"
        if capacity.remedy:
            yield Paragraph(f"  {capacity.remedy}")
        if capacity.bedding_play:
            yield f"  The threads bed in under load, which adds up to {capacity.bedding_play:.2g} mm of play"
    if barrel := figures.barrel:
        yield Paragraph(_barrel(barrel))
    if preload := figures.preload:
        yield from _preload(preload)
    if figures.kinematics and round(needed := figures.kinematics.friction_needed or 0.0, 3):
        yield f"Holding a load takes a friction of {ceil(1000 * needed) / 1000:.3f}"
    if load := figures.load:
        pressures = (
            f"{contact.load.rated_pressure:,.0f} MPa on the {name}"
            + (f" (map: {found.rated_pressure:,.0f})" if (found := contact.load.pressure_map) else "")
            for name, contact in figures.contacts.items()
            if contact.load
        )
        yield f"At {load.axial_force:,.6g} N: {', '.join(pressures)}"
        worst = load.sharing_factor * load.tolerance_factor
        within = f", and {worst:.2f} within the tolerances" if round(load.tolerance_factor, 9) > 1 else ""
        yield f"  The most loaded turn carries {load.sharing_factor:.2f} times the mean{within}"
        back = "self-locking" if load.self_locking else f"{load.back_efficiency:.2f} backwards"
        yield f"  Stiffness {load.stiffness:,.0f} N/mm, without the give of the screw's free length or of any bearing"
        if runs_away(figures):
            yield "  There is no torque or efficiency, since the load runs away"
        else:
            yield f"  Torque {load.torque:,.0f} N mm; efficiency {load.efficiency:.2f}, {back}"
        if figures.preload and load.self_locking:
            yield "  The preload's drag helps to hold this load. A heavier one may drive the machine back."
        if load.power is not None and load.power_lost is not None:
            power, lost = (to_digits(each, 3) for each in (load.power, load.power_lost))
            yield f"  Power {power:,.9g} W; {lost:,.9g} W is lost as heat"
    if figures.kinematics and (speeds := figures.kinematics.speeds):
        moving = (
            f"{name} {abs(each.rpm):,.0f} ({abs(each.surface):,.0f})" for name, each in speeds.items() if each.rpm
        )
        yield f"Speeds in rpm (and mm/s): {', '.join(moving)}"
    if figures.life and figures.life.revolutions:
        yield Paragraph(_life(figures.life))


def _barrel(barrel: BarrelFigures) -> str:
    return (
        f"With its barrel it carries {barrel.gain:.2f} times as much as with straight rollers. "
        f"It has {barrel.stiffness_share:.0%} of their stiffness at {barrel.force:,.0f} N, and "
        f"{barrel.light_stiffness_share:.0%} at {barrel.light_force:,.0f} N, with {barrel.play:.2g} mm more play"
    )


def _preload(preload: PreloadFigures) -> Iterator[str]:
    (least, most), grades = preload.spread, preload.grades
    made = (
        f"rollers {preload.oversize:.4f} mm oversize"
        if preload.spacer is None
        else f"a spacer of {preload.spacer:.4f} mm"
    )
    yield f"Preload {preload.force:,.0f} N, by {made}"
    yield f"  Idle torque {preload.idle_torque:,.0f} N mm; it lifts off at a load of {preload.lift_off:,.0f} N"
    yield f"  With parts that are not matched it lies between {least:,.0f} and {most:,.0f} N"
    sort = "sort the rollers" if preload.spacer is None else "keep spacers"
    yield Paragraph(
        f"  To keep it within {GRADE_SPREAD:.0%}, {sort} in "
        f"{grades.count} grades, {grades.step:g} mm apart, from {grades.first:.4f} to {grades.last:.4f} mm"
    )
    if preload.dynamic_rating_share:
        share = preload.life_share
        lasts = "" if share is None else ", and the life " + ("under 1%" if share < 0.01 else f"{share:.0%}")
        yield f"  Against a whole nut with no preload, C is {preload.dynamic_rating_share:.0%}{lasts}"


def _life(life: Life) -> str:
    assert life.revolutions is not None
    assert life.distance is not None
    hours = f", {rough(life.hours)} hours" if life.hours else ""
    cycles = f"{rough(life.cycles)} cycles, " if life.cycles else ""
    what = f"life {life_load(life)}" + ", with the rollers' bearings" * bool(life.bearing_revolutions)
    turns = f"{rough(life.revolutions / 1e6)} million turns"
    return f"Estimated L10 {what}: {cycles}{turns}, {rough(life.distance / 1e6)} km{hours}"


def rough(value: float) -> str:
    """A rough estimate as text, with two digits."""
    return f"{to_digits(value):,.12g}"


def runs_away(figures: DesignFigures) -> bool:
    """Whether friction at the rollers is too low to hold the load, which then sinks by spinning them."""
    return bool(figures.capacity and figures.kinematics and figures.kinematics.travel_raising is None)


def true_travel(figures: DesignFigures) -> str:
    """A phrase that gives the travel per turn under load, or an empty string if that is the nominal travel."""
    motion, capacity = figures.kinematics, figures.capacity
    if motion is None or capacity is None:
        return ""
    force = figures.load.axial_force if figures.load else capacity.allowable
    under = f"at {force:,.0f} N and a friction of {motion.friction:g}"
    up, down, nominal = motion.travel_raising, motion.travel_lowering, motion.travel_per_turn
    if up is None or down is None:
        return f"{under}: none, since the load runs away"
    if f"{up:.3g}" == f"{down:.3g}" == f"{nominal:.3g}":
        return ""
    sinks = ", so that the load sinks," if up * nominal < 0 else ""
    return f"{under}: {up:.3g} mm per turn raising{sinks} and {down:.3g} lowering"


def life_load(life: Life) -> str:
    """The load for which a life is given, in words."""
    assert life.mean_loads is not None
    heavy, light = sorted(life.mean_loads, reverse=True)
    return f"at a mean load of {heavy:,.0f} N" + (f" one way and {light:,.0f} N the other" if light else "")
