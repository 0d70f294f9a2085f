"""The flanks of a design that can carry load."""

from dataclasses import replace
from math import floor

import numpy as np

from profilegen.geometry.contact import Contact
from profilegen.geometry.flank_pair import FlankPair
from profilegen.geometry.thread import SIDES, Side
from profilegen.geometry.tolerances import NEGLIGIBLE
from profilegen.geometry.track import track_of
from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.materials import DENT, HARDENED_ON_POINT, Material
from profilegen.mechanics.turn_contact import TurnContact
from profilegen.memo import memoized
from profilegen.model.model import Model
from profilegen.model.part_tolerances import part_tolerances
from profilegen.model.threads.zone import Engagement, ThreadZone

_FLATTEST_BALL = 4
"""The most roller diameters that count as a flank's diameter of curvature. A trapezoidal flank has about so many."""

_turn_contact = memoized(128)(TurnContact)


def flanks_each_way(model: Model, pressure: float | None = None) -> list[dict[str, LoadedFlank]]:
    """The load-bearing flank contacts by mate's name, for each direction of load; one direction if both are alike.

    Screw and nut push the roller opposite ways, so they bear on its opposite flanks.
    A `pressure` stands in for the materials' allowable one.
    """
    engagements = model.engagements
    if min((whole_turns(model, each) for each in engagements.values()), default=0) < 1:
        return []
    alike = all(each.nominal and each.nominal.symmetric for each in engagements.values())
    directions = []
    for sides in [SIDES] if alike else [SIDES, SIDES[::-1]]:
        found = {
            name: _loaded_flank(model, each, sides[side_of(model, each)], pressure)
            for name, each in engagements.items()
        }
        if len(flanks := {name: each for name, each in found.items() if each}) == len(found):
            directions.append(flanks)
    return directions


def side_of(model: Model, engagement: Engagement) -> int:
    """The side of the rollers on which an engagement's screw or nut lies, as 0 or 1.

    It is 0 for the side of the model's first engagement, and 1 for the opposite one.
    """
    return int(engagement.mate.role != model.first_engagement.mate.role)


def whole_turns(model: Model, engagement: Engagement) -> int:
    """The number of a roller's thread turns that are in mesh with this screw or nut at every angle of the roller."""
    return floor(model.meshed_length(engagement) / engagement.roller.built.pitch + NEGLIGIBLE)


def _loaded_flank(model: Model, engagement: Engagement, side: Side, pressure: float | None) -> LoadedFlank | None:
    mate, roller = engagement.zones
    if not (
        engagement.plain and engagement.nominal and engagement.built and engagement.nominal.flank(side).carries_load
    ):
        return None
    crowned = engagement.plain.flank(side).kind == "line" and engagement.nominal.flank(side).kind == "point"
    stages = [engagement.nominal, engagement.plain] if crowned else [engagement.nominal]
    contacts = [replace(contact, loaded=side) for contact in stages]
    compliance = mate.material.compliance + roller.material.compliance
    touches = tuple(
        _turn_contact(FlankPair(contact, _crests(contact, mate, roller)), compliance) for contact in contacts
    )
    if not all(touch.is_hertzian for touch in touches) or (track := track_of(touches[0].pair)) is None:
        return None
    roundness, form = touches[0].roundness, part_tolerances(model.design, mate, roller).form
    weaker = min(mate.material, roller.material, key=lambda each: each.allowable(roundness))
    yielding = 0.0 if pressure else _yielding(weaker, roundness)
    dent = yielding * DENT * _rolling_diameter(touches[0], roller)
    return LoadedFlank(track, touches, pressure or weaker.allowable(roundness), form, dent, yielding)


def _yielding(material: Material, roundness: float) -> float:
    """The fraction of a small thread error that a ductile flank flattens by yielding; 0 if it does not bed in.

    It is the share of hardened steel's elastic deflection that this material lacks.
    """
    return 1 - (material.allowable(roundness) / HARDENED_ON_POINT) ** 2 if material.beds_in else 0.0


def _rolling_diameter(touch: TurnContact, roller: ThreadZone) -> float:
    """The diameter of a bearing ball with the same curvature as the roller's flank has across the contact."""
    curvature = abs(float(touch.curvatures.roller[touch.middle, 1, 1]))
    return 2 / max(curvature, 2 / (_FLATTEST_BALL * roller.built.pitch_diameter))


def _crests(contact: Contact, mate: ThreadZone, roller: ThreadZone) -> tuple[float, float]:
    """The crest radii of the mate and of the roller, with the effect of their flank clearance added back.

    Taking the clearance off again leaves the crest radii as built.
    """
    working = contact.working
    slope = np.abs(contact.mate.facing(working.side).derivatives(working.mate_radius)[0]).mean()
    lean = float(slope / np.hypot(1, slope))
    first, second = (each.built.crest_radius + each.built.sense * each.clearance * lean for each in (mate, roller))
    return first, second
