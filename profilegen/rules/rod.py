"""Findings about rollers of bought rod, with the fixes that leave every bought flank as it is."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor

import numpy as np

from profilegen.errors import Keys
from profilegen.geometry.contact import find_contact, radial_gaps
from profilegen.geometry.tolerances import INTERFERENCE, ROUNDING
from profilegen.model.finding import Finding, Proposal, finding
from profilegen.model.model import Model
from profilegen.model.proposals import RINGS
from profilegen.model.threads.rod import GENERATED
from profilegen.model.threads.zone import Engagement

_TURNED_ROOM = 0.05
"""The radial gap in mm that a turned crest leaves over its mate's root."""

_STEP = 0.005
"""The step in mm in which a standoff is offered."""

_LIKE_ANGLES = 1.0
_CORRECTIONS = 6
_NO_LATHE = "No lathe can mend this on bought rod."


def rod_findings(model: Model, engagement: Engagement) -> Iterator[Finding]:
    """The findings that a roller cut from threaded rod overlaps its screw or nut, at a crest or on the flanks."""
    mate, rod = engagement.zones
    gaps = radial_gaps(mate.built, rod.built)
    flanks = engagement.built.axial_gap if engagement.built else 0.0
    if min(*gaps, flanks) >= -INTERFERENCE:
        return
    for_flanks = _flank_standoff(model)
    for gap, crest, root in zip(gaps, (rod, mate), (mate, rod), strict=True):
        if gap < -INTERFERENCE:
            yield finding(
                "radial_interference",
                f"The {crest.name}'s crest runs {-gap:.4f} mm into the {root.name}'s root.",
                f"Turn the crest back with {crest.crest_key}, or move the rollers away with roller.standoff.",
                crest.crest_key,
                mate.part,
                _turned(model, for_flanks or 0.0),
                _moved(model, for_flanks),
                generated_roller(model),
            )
    if flanks < -INTERFERENCE:
        is_alike = np.allclose(mate.plain.flank_angles, rod.plain.flank_angles, atol=_LIKE_ANGLES)
        beyond_help = f"{_NO_LATHE} " if mate.is_bought and not for_flanks else ""
        thinner = {mate.key("tooth_thickness"): floor((mate.plain.tooth_thickness + 2 * flanks) * 1e4) / 1e4}
        yield finding(
            "interference",
            f"The roller and the {mate.name} cut {-flanks:.6f} mm into each other on each flank, "
            f"because their {'helices cross' if is_alike else 'flank angles differ'}.",
            "Move the rollers away with roller.standoff, or remove roller.thread for a generated roller."
            if for_flanks
            else f"{beyond_help}Use rod of the other hand, or remove roller.thread for a generated roller.",
            "roller.standoff" if for_flanks else "roller.thread",
            mate.part,
            _moved(model, for_flanks),
            Proposal(() if mate.is_bought else (thinner,), f"the {mate.name} is then cut to suit the rod"),
            generated_roller(model),
            wording=f"{beyond_help}{{fixes}}.",
        )


def rod_edge_finding(model: Model, engagement: Engagement) -> Finding:
    """The finding that a roller cut from threaded rod touches its screw or nut only on the edge of a crest.

    Only a mate that is made, or another roller, can mend that.
    """
    mate = engagement.mate
    shape = dict.fromkeys(map(mate.key, ("arc_radius", "thread_angle", "flank_angles", "tooth_thickness")))
    generated = shape | {mate.key("profile"): "conjugate"}
    arcs = {mate.key("profile"): "arc", mate.key("thread_angle"): sum(engagement.roller.plain.flank_angles)}
    beyond_help = f"{_NO_LATHE} " if mate.is_bought else ""
    return finding(
        "edge_contact",
        f"The rod and the {mate.name} touch on the edge of a crest, not flank to flank, so no load is rated.",
        f"{beyond_help}Remove roller.thread for a generated roller.",
        "roller.thread",
        mate.part,
        Proposal(() if mate.designation else (generated, arcs), f"the {mate.name} is then cut to suit the rod"),
        generated_roller(model),
        wording=f"{beyond_help}{{fixes}}.",
    )


def generated_roller(model: Model) -> Proposal:
    """A proposal to replace a roller of threaded rod by one whose thread is generated from its mate.

    Unless the layout ties the roller's size, the rod's own size is tried first, and then the default one.
    """
    rod = model.roller
    size = {"roller.pitch_diameter": round(rod.on_pitch_circle.plain.pitch_diameter, 3)}
    alike = size | {"roller.starts": abs(rod.plain.starts), "roller.hand": rod.plain.hand}
    options: list[Keys] = [{}] if model.held else [alike, size | RINGS, {}, RINGS]
    return Proposal(tuple({**GENERATED, **each} for each in options), "a generated roller is made, and not bought")


def _standoff(model: Model, more: float) -> Keys:
    """The `roller.standoff` key and value that move the rollers at least `more` mm away from the screw or nut.

    The result is empty if `more` is not positive.
    """
    now = getattr(model.roller.table, "standoff", 0.0)
    return {"roller.standoff": round(_STEP * ceil((now + more) / _STEP), 3)} if more > 0 else {}


def _moved(model: Model, for_flanks: float | None) -> Proposal:
    """A proposal to move the rollers away from the screw or nut until their flanks and crests clear.

    Its later options move them only by `for_flanks`, which clears the flanks, and turn the crests back.
    """
    if for_flanks is None:
        return Proposal(())
    for_crests = -min(min(radial_gaps(each.mate.built, each.roller.built)) for each in model.engagements.values())
    alone = (_standoff(model, max(for_flanks, for_crests + room)) for room in (_TURNED_ROOM / 2, 0.0))
    return Proposal((*alone, *_turned(model, for_flanks).options), "the rollers then stand further off")


def _turned(model: Model, more: float) -> Proposal:
    """A proposed fix that turns down, on a lathe, each thread crest that runs into its mate's root.

    Its first option also moves the rollers `more` mm further out of mesh.
    """
    crests: dict[str, float] = {}
    for engagement in model.engagements.values():
        mate, rod = engagement.zones
        for gap, zone in zip(radial_gaps(mate.built, rod.built), (rod, mate), strict=True):
            if gap < -INTERFERENCE:
                sense = zone.plain.sense
                size = sense * floor(200 * (sense * zone.plain.crest_radius + gap - _TURNED_ROOM)) / 100
                crests[zone.crest_key] = min(size, crests.get(zone.crest_key, size))
    options = ({**crests, **_standoff(model, more)}, crests) if crests else ()
    return Proposal(options, "a lathe turns the crests back")


def _flank_standoff(model: Model) -> float | None:
    """The extra centre distance in mm that threaded-rod rollers need so that no flanks interfere.

    None if too little of the thread would then stay in mesh.
    """
    needed = 0.0
    for engagement in model.engagements.values():
        mate, rod = engagement.mate.built, engagement.roller.built
        more, contact = 0.0, engagement.built
        for _ in range(_CORRECTIONS):
            if contact is None or contact.axial_gap >= -INTERFERENCE:
                break
            more += ROUNDING / 2 - contact.axial_gap / rod.mean_flank_slope
            if rod.pitch_diameter + 2 * (more + _STEP) >= rod.major_diameter:
                return None
            contact = find_contact(mate, replace(rod, pitch_diameter=rod.pitch_diameter + 2 * more))
        needed = max(needed, more)
    return needed
