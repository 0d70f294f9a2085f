"""The loads at which a screw's mounted ends give way: shoulders, lock nuts, undercuts and rod ends."""

from collections.abc import Iterator
from math import pi, sqrt

from profilegen.model.model import Model
from profilegen.model.parts.features import Stub
from profilegen.ratings.limit import Limit
from profilegen.ratings.sections import BEARING_SHARE, RoundSection, end_strength

_TOOTH_SHARE = 0.75
"""The share of its pitch that an outside metric thread fills, at the crest of its nut."""

_ENGAGED = 0.8
"""The length over the diameter of a rod's thread that is taken to bear. It is about the height of a nut."""

_Stress = tuple[str, float, float]
"""A place, the stress there per newton of axial load, and the share of the yield strength that it may reach."""


def end_limits(model: Model, torque: float) -> list[Limit]:
    """The axial loads at which the screw's fixed, floating and rod ends give way. `torque` is in N·mm per newton.

    A fixed end and a rod end each take the whole load, either way. A floating end takes no thrust.
    """
    if (screw := model.first("screw")) is None:
        return []
    body, allowed, found = model.body(screw.name), end_strength(model, screw.part), []
    for stub, other in zip(body.stubs, body.stubs[::-1], strict=True):
        if stub is None or not stub.shoulder:
            continue
        if stub.lock_nut:
            found.append(Limit(float(stub.lock_nut.static_load), "ends", screw.part, None, "lock nut"))
        is_twisted = stub.drive or not (other and other.drive and stub.support)
        stresses = _stresses(stub, body.back_radius, abs(torque) if is_twisted else 0.0)
        found += [
            Limit(share * allowed / stress, "ends", screw.part, share * allowed, place)
            for place, stress, share in stresses
            if stress and allowed
        ]
    return found


def _stresses(stub: Stub, bore: float, torque: float) -> Iterator[_Stress]:
    if thread := stub.thread:
        yield "undercut", RoundSection(thread.undercut_diameter / 2, bore).stress(torque), 1.0
        engaged = stub.lock_nut.width if stub.lock_nut else min(stub.step("thread").length, _ENGAGED * thread.diameter)
        yield "fastening thread", sqrt(3) / (pi * thread.minor_diameter * _TOOTH_SHARE * engaged), 1.0
    if stub.lock_nut:
        yield "shoulder", 1 / RoundSection(stub.shoulder, stub.radius + stub.corner).area, BEARING_SHARE
    if stub.support and stub.steps[-1].name == "end":
        thinnest = RoundSection(min(step.radius for step in stub.steps), bore)
        yield "drive end", torque / thinnest.twisting, 1.0
