"""How much thinner the thread is on a roller's geared ends, so that it bears no load there."""

from dataclasses import replace
from math import floor, log10

import numpy as np

from profilegen.geometry.gears import Gear, contact_ratio
from profilegen.geometry.numerics import Array, root, to_digits
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.threads.zone import Engagement, Threads
from profilegen.spec.processes import PROCESSES

LEAST_CONTACT_RATIO = 1.02
"""The contact ratio down to which a relief may shorten the gears' teeth, with all their play taken up."""


def thread_relief(threads: Threads, gears: tuple[Gear, Gear], apart: float) -> float:
    """The mm by which each thread flank is cut back axially where it runs over the roller's gear teeth.

    `apart` is how far play may let the two gears move apart.

    Bought rod gets none, since its flanks are not cut.
    """
    if threads.roller.is_rod:
        return 0.0
    wanted = to_digits(max(map(_wanted, threads.engagements.values())))
    most = spare_thickness(threads, gears, apart) / 2
    if most < ROUNDING:
        return 0.0
    places = 1 - floor(log10(most))
    return min(wanted, floor(most * 10**places) / 10**places)


def _wanted(engagement: Engagement) -> float:
    """The axial thinning in mm of a roller's thread at its geared ends that keeps them free of load.

    It allows for the contacts' elastic approach and for an error of pitch.
    """
    materials, thread = [zone.material for zone in engagement.zones], engagement.roller.built
    strain = min(each.allowable_pressure for each in materials) * sum(each.compliance for each in materials)
    return max(0.02 * thread.pitch, 3 * thread.pitch_diameter * strain**2)


def spare_thickness(threads: Threads, gears: tuple[Gear, Gear], apart: float) -> float:
    """The axial thickness that a roller's thread tooth can lose at the roller's geared ends.

    With any more lost, the gear teeth cut in that thread would be too low to mesh, or the thread too fine to print.
    """
    (gear, mate), thread = gears, threads.roller.at_ends

    def spare_ratio(tips: Array) -> Array:
        ratios = [contact_ratio(replace(gear, tip_radius=tip), mate, apart) for tip in np.ravel(tips)]
        return np.reshape(np.array(ratios) - LEAST_CONTACT_RATIO, np.shape(tips))

    tip = min(gear.tip_radius, thread.crest_radius)
    lowest = root(spare_ratio, min(gear.pitch_radius, tip), tip)
    needs = [(lowest, 0.0)]
    process = PROCESSES[threads.roller.table.process]
    if process.finest_feature:
        width, under = process.narrowest_crest
        needs += [((thread.root_radius + tip) / 2, process.finest_feature), (tip - under, width)]
    return min(float(thread.thickness(radius)) - width for radius, width in needs)
