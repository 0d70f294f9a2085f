"""The accuracy class of a thread's lead, by ISO 3408-3, that follows from its tolerance of pitch."""

from dataclasses import dataclass

from profilegen.geometry.numerics import rounded_down
from profilegen.model.model import Model
from profilegen.model.part_tolerances import part_tolerances
from profilegen.model.thread_limits import class_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.records import Record

TRAVEL_VARIATIONS = {1: 0.006, 3: 0.012, 5: 0.023, 7: 0.052, 10: 0.210}
"""The width in mm of the band in which the travel stays over any 300 mm, by class."""

_GAUGE_LENGTH = 300.0


@dataclass(frozen=True, kw_only=True)
class LeadAccuracy(Record):
    """The class to which a lead must be made, and the `travel_variation` in any 300 mm that this allows.

    Where even class 1 is too coarse, `accuracy_class` is None and the variation is the one that is needed.
    """

    accuracy_class: int | None
    travel_variation: float


def lead_accuracy(model: Model, zone: ThreadZone) -> LeadAccuracy | None:
    """The class of lead accuracy to which a thread must be made.

    It is the coarsest whose travel variation, spread evenly, keeps all the turns in mesh within the pitch tolerance.

    None for ring grooves, printed threads and bought rod, and where a tolerance class holds the errors of pitch.
    """
    if not zone.built.starts or zone.is_printed or zone.is_rod or class_of(zone):
        return None
    lengths = [model.meshed_length(each) for each in model.engagements_of(zone)]
    # With no mate, any of its turns may be in mesh together.
    meshed = max(*(lengths or [model.body(zone.name).full_length]), zone.built.pitch)
    allowed = 2 * part_tolerances(model.design, zone).pitch * _GAUGE_LENGTH / min(meshed, _GAUGE_LENGTH)
    if fine_enough := [each for each, variation in TRAVEL_VARIATIONS.items() if variation <= round(allowed, 9)]:
        return LeadAccuracy(accuracy_class=max(fine_enough), travel_variation=TRAVEL_VARIATIONS[max(fine_enough)])
    return LeadAccuracy(accuracy_class=None, travel_variation=rounded_down(allowed, 2) if allowed else 0.0)
