"""Rough sizes and loads of a sketch, fitted to rated designs. They only say where to look first."""

from math import exp, inf, log, pi

from profilegen.mechanics.fatigue import LIFE_EXPONENT, WEIBULL_SLOPE
from profilegen.mechanics.materials import material_named
from profilegen.model.parts.bought import BEARINGS
from profilegen.model.parts.stubs import stub_of
from profilegen.ratings.seats import THRUST_SHARE
from profilegen.spec.feature_tables import ShaftEnd
from profilegen.spec.processes import PROCESSES
from profilegen.studies.sizing.requirement import Requirement
from profilegen.studies.sizing.sketch import SLENDEREST, Sketch

_PER_SQUARE = {"fdm": 0.18, "sla": 0.6, "sls": 0.3}
"""N over the square of the outer diameter, for printed geared machines."""

_STRENGTH = {"fdm": 1.0, "sla": 2.5, "sls": 1.5}
"""Of a printed journal or tooth, over an FDM one."""

_SHARED = 0.7
"""Of what bearings would carry if printed rollers shared evenly."""


def guessed_diameter(sketch: Sketch) -> float:
    screw, roller = sketch.screw_diameter, sketch.roller_diameter
    if sketch.layout == "pair":
        return screw + 2 * roller + 10
    if sketch.layout == "inverted":
        return 1.5 * (screw + 2 * roller) + 0.8 * sketch.pitch
    return screw + 3 * roller + 0.5 * sketch.pitch + (sketch.process != "machined") * 0.1 * roller


def guessed_force(sketch: Sketch, wanted: Requirement, like: tuple[Sketch, float] | None = None) -> float:
    """`like` is a similar sketch with the load that it was found to carry, which corrects the guess."""
    if like and sketch.thread:
        # What a soft screw carries follows no rule, so only the trend from a rated one is given.
        return min(like[1] * _on_bought(sketch) / _on_bought(like[0]), _bearings(sketch, wanted))
    if like:
        return like[1] * guessed_force(sketch, wanted) / (guessed_force(like[0], wanted) or inf)
    if sketch.thread:
        return min(wanted.least_force, _bearings(sketch, wanted))
    limits = [_threads(sketch), _buckling(sketch), _bearings(sketch, wanted)]
    return min(*limits, wanted.force_at_life(_dynamic_rating(sketch)) if wanted.life else inf)


def _on_bought(sketch: Sketch) -> float:
    """In proportion. Of more than three rollers, two may carry all."""
    size, count = sketch.roller_diameter, sketch.count or 3
    fit = 1 + 2 * (PROCESSES[sketch.process].clearance - sketch.clearance) if sketch.clearance else 1.0
    return float(size**0.4 * (sketch.length / size) ** 0.35 * fit * (0.66 if count > 3 else 1.0))


def _bearings(sketch: Sketch, wanted: Requirement) -> float:
    if not sketch.bearing:
        return inf
    bearing, count = BEARINGS[sketch.bearing], sketch.count or 0
    per_roller = THRUST_SHARE * (bearing.static_rating or 0.0)
    if sketch.process != "machined":
        return min(per_roller * max(count * _SHARED, 3), 14 * _STRENGTH[sketch.process] * bearing.bore**2)
    if wanted.life:
        passes = sketch.screw_diameter / sketch.roller_diameter * count ** (1 / WEIBULL_SLOPE)
        per_roller = min(
            per_roller, wanted.force_at_life(bearing.dynamic_rating or 0.0) / 1.9 / passes ** (1 / LIFE_EXPONENT)
        )
    return per_roller * max(count * 0.97, 3)


def _threads(sketch: Sketch) -> float:
    pitch, fineness = sketch.pitch, sketch.pitch / sketch.roller_diameter
    square, inverted = guessed_diameter(sketch) ** 2, sketch.layout == "inverted"
    if sketch.process == "machined":
        # Fitted to 400 geared machines, of which it meets eight in ten within 35 %.
        fine, coarse = log(fineness), log(min(pitch, 7))
        shape = exp(-1.2 * fine - 0.37 * fine**2 + 0.86 * coarse - 0.22 * coarse**2)
        rollers = (sketch.screw_diameter / sketch.roller_diameter) ** 0.15 * _lengthening(sketch) ** 0.25
        return float((3.0 if inverted else 4.35) * square * shape * rollers)
    if sketch.layout == "pair":
        return float(
            55 * _STRENGTH[sketch.process] * pitch**2 * (sketch.screw_diameter / 8) ** 0.2 * _lengthening(sketch) ** 0.3
        )
    force = _PER_SQUARE[sketch.process] * square * _lengthening(sketch) ** 0.3
    return float(force * min(1.0, (fineness / 0.16) ** 2, 0.35 / fineness) * (0.85 if inverted else 1.0))


def _lengthening(sketch: Sketch) -> float:
    usual = 2 if sketch.layout == "pair" else 5 if sketch.process == "machined" else 3.5
    return sketch.length / (usual * sketch.roller_diameter)


def _dynamic_rating(sketch: Sketch) -> float:
    shape = (sketch.pitch / sketch.roller_diameter) ** 0.28 * (sketch.screw_diameter / sketch.roller_diameter) ** -0.2
    return float(88 * guessed_diameter(sketch) ** 1.755 * shape * _lengthening(sketch) ** 0.45)


def _buckling(sketch: Sketch) -> float:
    """Nothing, if the screw is too tall to print."""
    screw, inverted = sketch.screw_diameter, sketch.layout == "inverted"
    # An inverted screw's rod must pass through its sun gears, whose teeth are coarse where the starts are few.
    core = (0.85 - 0.48 / sketch.starts**0.75) * screw if inverted else screw - 0.6 * sketch.pitch
    span = sketch.stroke + sketch.length + 2.5 * screw + (2 if sketch.layout == "pair" else 4) * sketch.pitch
    if sketch.process == "fdm":
        base = 0.54 * screw if inverted else 2 * stub_of(ShaftEnd(), "screw.ends", core - 0.5).radius
        if span > SLENDEREST * base:
            return 0.0
    modulus = material_named(PROCESSES[sketch.process].material).elastic_modulus
    return pi**3 * modulus * core**4 / 64 / span**2
