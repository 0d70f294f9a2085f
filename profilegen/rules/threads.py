"""Findings about the threads and how they mesh."""

from collections.abc import Iterator
from math import floor

from profilegen.errors import Keys
from profilegen.geometry.contact import Contact, radial_gaps
from profilegen.geometry.numerics import to_digits
from profilegen.geometry.thread import SIDES
from profilegen.geometry.tolerances import INTERFERENCE, ROUNDING
from profilegen.model.finding import Finding, Proposal, finding, first_of
from profilegen.model.model import Model
from profilegen.model.proposals import less_clearance, lower_crest, other_rollers, roller_nut
from profilegen.model.threads.specified import rounded_at_pitch_line
from profilegen.model.threads.zone import Engagement, ThreadZone
from profilegen.rules.rod import generated_roller, rod_edge_finding, rod_findings

_TRY = "Try a wider thread angle or a finer pitch; in a pair, also the other hand or another roller diameter."


def tooth_findings(model: Model, zone: ThreadZone) -> Iterator[Finding]:
    name, thread, given, tip = zone.name, zone.plain, zone.table.tooth_thickness, 2 * zone.built.crest_radius
    if given and abs(thread.tooth_thickness - given) > ROUNDING and rounded_at_pitch_line(thread):
        key = zone.key("tooth_thickness")
        message = (
            f"The {name}'s tooth is {thread.tooth_thickness:.4f} mm thick, and not {given:g} mm, "
            "because a rounding reaches past its pitch diameter."
        )
        advice = f"Give a {key} nearer half the pitch, or deepen the thread."
        yield finding("thickness_differs", message, advice, key, zone.part, {key: None})
    if zone.role == "roller" and zone.built.crest_width < ROUNDING and tip < thread.pitch_diameter:
        message = (
            f"The {name} has no tooth left to roll on: its flanks meet at a diameter of "
            f"{tip:.3f} mm, inside its pitch diameter of {thread.pitch_diameter:g} mm."
        )
        yield finding("no_tooth", message, _TRY, zone.key("pitch_diameter"), zone.part, *_for_contact(model))
    elif abs(zone.wanted_crest - thread.crest_radius) > ROUNDING:
        sizes = f"cut back from a diameter of {2 * zone.wanted_crest:.3f} to {tip:.3f} mm"
        if thread.crest_width < ROUNDING:
            thicker = f"{zone.key('tooth_thickness')} is too small for this depth: raise it, or lower the crest."
            message = f"The {name}'s tooth comes to a point, so its tip is {sizes}."
            yield _pointed(model, zone, message, thicker if given else _TRY)
        else:
            message, key = f"The {name}'s crest would run into its mate's root, so it is {sizes}.", zone.crest_key
            yield finding("crest_cut_back", message, "Leave that diameter out.", key, zone.part, {key: None})
    elif (
        zone.built.depth < zone.nominal.depth - 0.05 * zone.clearance - ROUNDING and zone.nominal.crest_width > ROUNDING
    ):
        message = f"The clearance brings the {name}'s tooth to a point, {tip:.3f} mm across."
        yield _pointed(model, zone, message, "Use a coarser pitch, a narrower thread angle or less clearance.")


def _pointed(model: Model, zone: ThreadZone, message: str, advice: str) -> Finding:
    thread, given, key = zone.built, zone.table.tooth_thickness, zone.key("tooth_thickness")
    thicker: list[Keys] = []
    if given:
        own = {key: round(given + 0.1 * thread.pitch, 3)}
        mates = [each.other(zone) for each in model.engagements_of(zone) if not each.other(zone).is_bought]
        room = {
            mate.key("tooth_thickness"): round(mate.plain.tooth_thickness - 0.1 * thread.pitch, 3) for mate in mates
        }
        thicker = [{key: None}, own, own | room]
    lower = lower_crest(zone, 0.05, 0.15)
    return finding(
        "pointed_tooth", message, advice, key if given else zone.crest_key, zone.part, first_of(thicker), lower
    )


def _for_contact(model: Model) -> list[Proposal]:
    """The proposed design changes for a roller whose flanks do not touch those of its screw or nut.

    They give it other rollers. A complete machine may also be offered another kind of roller nut for its screw.
    """
    screw = model.first("screw")
    another = model.is_machine and screw and (screw.is_bought or model.held is None)
    rollers = [generated_roller(model)] if model.roller.designation else other_rollers(model)
    return [*rollers, *([roller_nut(model)] if another else [])]


def mesh_findings(model: Model) -> Iterator[Finding]:
    for engagement in model.engagements.values():
        mate, roller = engagement.zones
        yield from rod_findings(model, engagement) if roller.is_rod else _radial_findings(engagement)
        if engagement.built is None or engagement.nominal is None:
            message = f"The roller's thread does not reach into the {mate.name}'s."
            key, tighter = roller.key("clearance"), less_clearance(model.design, model)
            yield finding("no_engagement", message, "Use less clearance or deeper threads.", key, mate.part, tighter)
            continue
        if (gap := engagement.built.axial_gap + roller.added_thickness / 2) < -INTERFERENCE and not roller.is_rod:
            thinned = mate if mate.table.tooth_thickness and not roller.table.tooth_thickness else roller
            key, fits = thinned.key("tooth_thickness"), floor((thinned.plain.tooth_thickness + 2 * gap) * 1e5) / 1e5
            yield finding(
                "interference",
                f"The roller and the {mate.name} cut {-gap:.6f} mm into each other on each flank.",
                f"Leave {key} out to get the thickest tooth that fits." if fits > 0 else _TRY,
                key,
                mate.part,
                *map(_smaller_root_radius, engagement.zones),
                first_of([{key: fits}, {key: None}]),
            )
        yield from _load_path_findings(model, engagement, engagement.nominal)


def _radial_findings(engagement: Engagement) -> Iterator[Finding]:
    mate, roller = engagement.zones
    over_roller, over_mate = radial_gaps(mate.built, roller.built)
    for gap, crest, root, size in ((over_roller, roller, mate, "major"), (over_mate, mate, roller, "minor")):
        if gap < -INTERFERENCE:
            key = roller.key(f"{size}_diameter")
            limit = floor(1e4 * (getattr(roller.plain, f"{size}_diameter") + 2 * gap)) / 1e4
            yield finding(
                "radial_interference",
                f"The {crest.name}'s crest runs {-gap:.4f} mm into the {root.name}'s root.",
                f"Make the roller's {size} diameter smaller.",
                key,
                mate.part,
                _smaller_root_radius(root),
                first_of([{key: limit}, {key: None}]),
            )


def _smaller_root_radius(zone: ThreadZone) -> Proposal:
    """A proposal of a smaller root radius, since a rounding adds material that the mate's crest may run into."""
    radius = zone.table.root_radius
    return first_of({zone.key("root_radius"): to_digits(share * radius, 2)} for share in (0.5, 0.25) if radius)


def _load_path_findings(model: Model, engagement: Engagement, contact: Contact) -> Iterator[Finding]:
    (mate, roller), design = engagement.zones, model.design
    idle = [side for side in SIDES if not contact.flank(side).carries_load]
    size = roller.key("thread" if roller.designation else "pitch_diameter")
    if len(idle) == 2 and contact.working.kind == "none":
        loaded = design.duty or (design.load and design.load.axial_force)
        # Loose steel parts with no load are still shapes to study.
        must_run = loaded or model.is_machine or any(zone.is_printed for zone in model.zones.values())
        yield finding(
            "no_flank_contact",
            f"The {mate.name}'s crest edge cuts the roller from root to tip: the flanks never touch, "
            "so no load is rated.",
            _TRY,
            size,
            mate.part,
            *_for_contact(model),
            severity="error" if must_run else "warning",
        )
    elif len(idle) == 2 and roller.is_rod:
        yield rod_edge_finding(model, engagement)
    elif len(idle) == 2:
        shaped = roller if roller.profile != "conjugate" else mate
        shape = dict.fromkeys(map(shaped.key, ("profile", "arc_radius", "thread_angle", "flank_angles")))
        may_derive = shaped.role == "nut" and not shaped.is_bought
        derived_nut = [shape | {shaped.key("profile"): "conjugate"}] if may_derive else []
        yield finding(
            "edge_contact",
            f"The roller and the {mate.name} touch on an edge, not flank to flank, so no load is rated.",
            "Let one be generated from the other (a conjugate roller and a derived nut), "
            "or give an arc a smaller radius.",
            shaped.key("profile"),
            mate.part,
            first_of([shape] if shaped.fitted_to else derived_nut),
        )
    elif idle:
        message = (
            f"The roller's {idle[0]} flank meets the {mate.name} only on an edge, so it must not be loaded that way."
        )
        yield finding("one_flank_only", message, _TRY, size, mate.part, *other_rollers(model))


def side_findings(model: Model) -> Iterator[Finding]:
    """A finding if the rollers touch only one of the screw and the nut, and have play against the other."""
    gaps = {name: each.plain.axial_gap for name, each in model.engagements.items() if each.plain}
    if gaps and max(gaps.values()) > INTERFERENCE >= abs(min(gaps.values())):
        touching, *_, loose = sorted(gaps, key=gaps.__getitem__)
        yield finding(
            "one_side_touches",
            f"The roller touches the {touching}; it has {gaps[loose]:.4f} mm of play on each flank of the {loose}.",
            "A derived nut with no tooth_thickness takes up the backlash, where the flanks can touch.",
            model.zones[loose].key("tooth_thickness"),
            model.zones[loose].part,
        )
