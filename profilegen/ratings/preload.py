"""Preload: the force with which a machine's two sets of flanks press on each other, and what it costs."""

from contextlib import suppress
from dataclasses import dataclass, field
from math import ceil

import numpy as np
from scipy.optimize import brentq

from profilegen.errors import Keys
from profilegen.geometry.numerics import rounded_down
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.model import Model
from profilegen.model.part_tolerances import part_tolerances
from profilegen.ratings.capacity import capacities, contact_limits
from profilegen.ratings.drive import worst_drive
from profilegen.ratings.rating import Rating
from profilegen.records import ONLY_IF_SET, Record, Vector, vector

GRADE_SPREAD = 0.2
"""The share by which the preload may differ either way within one grade of rollers, or of spacers."""

NO_FIT: Keys = {"nut.preload": None, "roller.oversize": None, "nut.spacer": None}
"""The change of keys that takes a design's preload away, whichever way it is given."""

_CURVE_POINTS = 13


def preload_force(rating: Rating, tighter: float = 0.0) -> float:
    """The preload: the axial force on each of the two opposed sets of flanks, with no external load.

    `tighter` is axial interference in mm that is added to the design's.
    """
    return Rating(rating.model, rating.flanks, False, tighter).preload.force if tighter else rating.preload.force


def tightening_for(rating: Rating, force: float) -> float | None:
    """The extra axial interference of the threads, in mm, that gives a preload of `force` newtons.

    In a split nut it is how much thinner the spacer must be. It is negative if the fit must be looser, and None if no
    change within half a pitch gives that preload.
    """

    def excess(tighter: float) -> float:
        return float((preload_force(rating, tighter) / force) ** (2 / 3)) - 1

    pitch, near = rating.model.roller.built.pitch, 0.0
    way = 1 if excess(0.0) < 0 else -1
    for far in way * pitch * np.geomspace(1e-3, 0.5, 7):
        if way * excess(far) > 0:
            return float(brentq(excess, near, far, rtol=1e-4))
        near = far
    return None


def fit_key(model: Model) -> str:
    """The design key of the size that sets a machine's preload: its spacer, or its rollers' oversize."""
    return "nut.spacer" if model.split else "roller.oversize"


def fit_for(rating: Rating, force: float) -> Keys | None:
    """The design key and value, of roller oversize or nut spacer, that give a preload of `force`; None if none does."""
    model, per_diameter = rating.model, rating.model.roller.plain.mean_flank_slope
    if not per_diameter or (tighter := tightening_for(rating.at_rest, force)) is None:
        return None
    if model.split:
        return {"nut.spacer": round(model.split.thickness - tighter, 6)}
    return {"roller.oversize": round(model.roller.oversize + tighter / per_diameter, 6)}


def is_one_sided(rating: Rating) -> bool:
    """Whether there is a preload that bears far less on the screw than on the nut, or the reverse."""
    force = rating.preload.force
    return bool(force) and min(rating.at_rest.side_preloads.values()) < (1 - GRADE_SPREAD) * force


@dataclass(frozen=True, kw_only=True)
class Grades(Record):
    """The size classes of roller oversize or nut spacer thickness from which to pick when setting the preload.

    There are `count` of them, `step` mm apart, from `first` to `last`.
    """

    step: float
    count: int
    first: float
    last: float


@dataclass(frozen=True, kw_only=True)
class StiffnessCurve(Record):
    forces: Vector
    deflections: Vector
    stiffness: Vector


@dataclass(frozen=True, kw_only=True)
class PreloadFigures(Record):
    """The figures of a preload: its force, the fit that gives it, and its cost in torque and life.

    `spread` is its least and its most if the parts are not matched. The two shares are of the dynamic rating and the
    life that a whole nut would have with no preload.
    """

    force: float
    spread: tuple[float, float]
    idle_torque: float
    lift_off: float
    oversize: float | None = field(metadata=ONLY_IF_SET)
    spacer: float | None = field(metadata=ONLY_IF_SET)
    grades: Grades
    curve: StiffnessCurve = field(repr=False)
    dynamic_rating_share: float | None = None
    life_share: float | None = None


def preload_figures(rating: Rating, allowable: float) -> PreloadFigures:
    """The reported figures of a design's preload, except for its effect on the fatigue life."""
    model, preload, rest = rating.model, rating.preload, rating.at_rest
    error = _error_of_fit(model)
    return PreloadFigures(
        force=preload.force,
        spread=(preload_force(rest, -error), preload_force(rest, error)),
        idle_torque=worst_drive([rating], preload.idle_force).torque,
        lift_off=preload.lift_off,
        oversize=None if model.split else model.roller.oversize,
        spacer=model.split.thickness if model.split else None,
        grades=_grades(rating),
        curve=_curve(rest, min(2 * preload.lift_off, max(allowable, preload.lift_off))),
    )


def sorting_grades(model: Model) -> Grades | None:
    """The grades in which to sort a preloaded machine's rollers, or its spacers. None if it has no preload."""
    with suppress(NotConvergedError):
        if model.is_preloaded and (capacity := next(iter(capacities(contact_limits(model))), None)):
            return _grades(capacity.rating) if capacity.rating.preload.force else None
    return None


def _error_of_mates(model: Model) -> float:
    """The error in roller diameter that equals the screw's and the nut's diameter tolerances together."""
    return sum(part_tolerances(model.design, each.mate).diameter for each in model.sides) / 2


def _error_of_fit(model: Model) -> float:
    """The most that the tolerances on all the diameters can tighten or loosen the threads' axial fit, in mm."""
    on_diameter = part_tolerances(model.design, model.roller).diameter + _error_of_mates(model)
    return on_diameter * model.roller.plain.mean_flank_slope * (2 if model.split else 1)


def _grades(rating: Rating) -> Grades:
    model, force = rating.model, rating.preload.force
    looser, tighter = (tightening_for(rating.at_rest, share * force) for share in (1 - GRADE_SPREAD, 1 + GRADE_SPREAD))
    assert looser is not None
    unit = 1.0 if model.split else model.roller.plain.mean_flank_slope
    step = rounded_down(((tighter or -looser) - looser) / unit, 1)
    # Sorting takes out the rollers' own error, and a spacer makes up for all.
    covered = _error_of_fit(model) if model.split else _error_of_mates(model)
    middle, each_way = model.split.thickness if model.split else model.roller.oversize, ceil(covered / step - 0.5)
    first, last = (round(middle + way * each_way * step, 9) for way in (-1, 1))
    return Grades(step=step, count=2 * each_way + 1, first=first, last=last)


def _curve(rest: Rating, most: float) -> StiffnessCurve:
    forces = np.maximum(np.linspace(0, most, _CURVE_POINTS), rest.preload.idle_force)
    softest = rest.softest(most)
    deflections, stiffness = np.array([rest.give(force, softest) for force in forces]).T
    forces[0] = 0.0
    return StiffnessCurve(forces=vector(forces), deflections=vector(deflections), stiffness=vector(stiffness))
