"""What raises each limit, by the keys that set it."""

from collections.abc import Iterator
from math import ceil, inf

import numpy as np

from profilegen.model.model import Model
from profilegen.model.parts.bought import BOLTS
from profilegen.ratings.bolts import flange_joint
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.flanks import full_lengths
from profilegen.ratings.limit import Limit
from profilegen.ratings.sections import least_section
from profilegen.ratings.trials import helps

_COSTLY_TOLERANCES = 2.0
"""A finer pitch is dear, and is tried only where its tolerance multiplies the worst turn's load by more than this."""

_ON_TRUE_FLANKS, _ROOM_AT_ROOT = 0.75, 1.25
_THICKER_ENDS = "give screw.ends larger diameters"


def remedy(model: Model, limit: Limit, capacity: Capacity | None) -> str:
    """A sentence that names each way, the most direct first. Counts, lengths and tolerances are tried beforehand."""
    if limit.mode == "buckling":
        ways = [_thicker_shaft(model, limit.part), "shorten load.span", "use a stiffer load.mounting"]
    elif limit.mode == "bearing":
        ways = [f"choose a larger roller.{limit.place}", *_more_rollers(capacity)]
    elif limit.mode == "bolts":
        ways = list(_for_bolts(model, limit))
    elif limit.mode == "core":
        ways = list(_for_core(model, limit, capacity))
    else:
        assert capacity is not None
        ways = list((_for_contact if limit.mode == "contact" else _for_root)(capacity, limit))
    return f"To carry more, {'; or '.join(ways)}."


def is_standard(model: Model, part: str) -> bool:
    """A thread given by its designation is likely bought, and cannot be reshaped."""
    return getattr(model.members[part].table, "thread", None) is not None


def _for_contact(capacity: Capacity, limit: Limit) -> Iterator[str]:
    model, flank = capacity.rating.model, capacity.rating.flanks[limit.part]
    parts = [model.members[name] for name in (limit.part, "roller")]
    crownable = [each for each in parts[::-1] if each.profile == "conjugate" and each.name != "screw"]
    if crownable and not crownable[0].crowning and _gains_by_crowning(capacity, limit):
        # The best relief is about as much as the uncrowned flanks give at their limit.
        relief = flank.aligned.approach * flank.touches[0].axial_share
        yield f"take the load off the flank's edges with {crownable[0].name}.crowning = {relief:.2g}"
    yield "see whether profilegen optimize finds a better flank"
    yield from _lighter_turns(capacity)
    weakest = min(each.material.allowable_pressure for each in parts)
    if not all(each.material.hardened for each in parts):
        keys = [f"{each.name}.material" for each in parts if each.material.allowable_pressure == weakest]
        yield f"choose a harder {' and '.join(keys)}"


def _gains_by_crowning(capacity: Capacity, limit: Limit) -> bool:
    """Not if much of the line runs over roundings, which would then bear; nor if a root, which it strains, is next."""
    flank = capacity.rating.flanks[limit.part]
    touch = flank.touches[0]
    track_span = np.ptp(touch.pair.radii(flank.strips.track.places)[1])
    line_span = np.ptp(touch.pair.contact.working.roller_radius)
    root = min((each.force for each in capacity.limits if each.mode == "tooth_root"), default=inf)
    return bool(touch.is_line and track_span > _ON_TRUE_FLANKS * line_span and root > _ROOM_AT_ROOT * limit.force)


def _for_root(capacity: Capacity, limit: Limit) -> Iterator[str]:
    rating, model, part = capacity.rating, capacity.rating.model, limit.part
    thread, back = model.members[part].built, model.body(part).back_radius
    if back and abs(back - thread.root_radius) < thread.pitch:
        yield "raise nut.outer_diameter" if thread.internal else f"make {part}.bore smaller"
    yield from _lighter_turns(capacity)
    yield from _stronger(model, part)
    mate = next(iter(model.engagements))
    given = "roller" if model.members[mate].profile == "conjugate" else mate
    # A coarser tooth is stronger by the square, but takes whole turns out of a short roller.
    if rating.turns >= 8:
        yield f"choose a {given}.thread of coarser pitch" if is_standard(model, given) else f"raise {given}.pitch"
    elif part == "roller" and len(model.engagements) == 1:
        yield "raise roller.pitch_diameter"
    else:
        yield "make the whole design larger"


def _for_core(model: Model, limit: Limit, capacity: Capacity | None) -> Iterator[str]:
    part = limit.part
    if limit.place == "journal":
        bought = getattr(model.members[part].table, "bearing", None)
        yield "choose a roller.bearing of larger bore" if bought else "raise roller.journal_diameter"
    elif part == "drive_shaft":
        yield "raise drive_shaft.diameter"
        return
    elif limit.place == "flange":
        yield "raise nut.flange.thickness"
    elif part == "nut":
        yield "raise nut.outer_diameter"
    elif model.body(part).back_radius:
        yield f"make {part}.bore smaller"
    elif part == "roller":
        yield "raise roller.pitch_diameter" if len(model.engagements) == 1 else _thicker_screw(model)
    elif _is_thinnest_at_an_end(model):
        yield _THICKER_ENDS
    else:
        yield _thicker_screw(model)
    if part == "roller":
        yield from _more_rollers(capacity)
    yield from _stronger(model, part)


def _for_bolts(model: Model, limit: Limit) -> Iterator[str]:
    flange = model.design.nut.flange if limit.part == "nut" and model.design.nut else None
    if flange is None:
        yield "raise roller.pitch_diameter, which the bolts follow"
        return
    joint = flange_joint(model)
    larger = next((each for each in BOLTS if joint and each.diameter > joint.bolt.diameter), None)
    if flange.diameter or flange.bolt_circle:
        yield "widen nut.flange, and give it larger holes"
    elif larger:
        yield f"use larger bolts with nut.flange.hole_diameter = {larger.hole:g}"
    yield "raise nut.flange.holes"


def _thicker_shaft(model: Model, part: str) -> str:
    if part == "drive_shaft":
        return "raise drive_shaft.diameter"
    is_rod = model.layout == "inverted" and _is_thinnest_at_an_end(model)
    return f"{_THICKER_ENDS}, on a larger screw if need be" if is_rod else _thicker_screw(model)


def _is_thinnest_at_an_end(model: Model) -> bool:
    return least_section(model, "screw").radius in [stub.radius for stub in model.body("screw").stubs if stub]


def _thicker_screw(model: Model) -> str:
    return "choose a screw.thread of larger diameter" if is_standard(model, "screw") else "raise screw.pitch_diameter"


def _stronger(model: Model, part: str) -> Iterator[str]:
    if not model.members[part].material.hardened:
        yield f"choose a stronger {part}.material"


def _more_rollers(capacity: Capacity | None) -> Iterator[str]:
    """Beyond three, the largest rollers take the others' load, so a few more may carry less."""
    if capacity is None:
        return
    rollers = capacity.rating.roller_set
    if rollers.count < rollers.largest_count and helps(capacity, {"roller.count": rollers.largest_count}):
        yield f"add rollers with roller.count = {rollers.largest_count}"


def _lighter_turns(capacity: Capacity) -> Iterator[str]:
    yield from _more_rollers(capacity)
    yield from _more_turns(capacity)
    yield from _finer_pitch(capacity)


def _more_turns(capacity: Capacity) -> Iterator[str]:
    rating, model, pitch = capacity.rating, capacity.rating.model, capacity.rating.beam.pitch
    # Further turns add little once the roller bends, or its mates stretch, between them.
    if rating.turns * pitch >= 3 * model.members["roller"].built.pitch_diameter:
        return
    short = [name for name, length in full_lengths(model).items() if length < (rating.turns + 1) * pitch]
    given = [name for name in short if model.members[name].table.length] or short[:1]
    more = ceil(rating.turns / 2) * pitch
    keys = {f"{name}.length": ceil(model.body(name).length + more) for name in given}
    if helps(capacity, keys):
        yield f"add turns with {' and '.join(f'{key} = {length}' for key, length in keys.items())}"


def _finer_pitch(capacity: Capacity) -> Iterator[str]:
    rating = capacity.rating
    loaded, error = rating.under(capacity.allowable), rating.tolerances(*rating.model.members).pitch
    costly = max(loaded.worst.values()) > _COSTLY_TOLERANCES * loaded.roller_factor * max(loaded.peaks.values())
    if costly and helps(capacity, {"tolerances.pitch": error / 2}):
        # Worded as no setting, since to type a finer tolerance does not make the parts so.
        yield "have the parts made to half of tolerances.pitch"
