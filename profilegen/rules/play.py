"""Findings about the play between parts, and about the gauging by which it is held."""

from collections.abc import Iterator
from math import ceil, cos, radians

from profilegen.geometry.tolerances import INTERFERENCE
from profilegen.model.finding import Finding, Proposal, finding, first_of
from profilegen.model.gauging import FAULTS, BallGauge
from profilegen.model.model import Model
from profilegen.model.proposals import coarser_pitch, less_clearance, roller_nut
from profilegen.model.thread_limits import contact_play
from profilegen.model.threads.zone import ThreadZone


def slack_findings(model: Model) -> Iterator[Finding]:
    if (found := model.slack) is None:
        return
    key, tighter = model.given.size_key("pitch"), less_clearance(model.design, model)
    if found.engagement <= 0:
        gearless_on_bought = model.given.is_bought and model.held and not model.assembly.gears
        yield finding(
            "pull_through",
            f"The rollers' threads overlap the {found.mate}'s by {found.overlap:.2f} mm, "
            f"and the rollers can give way by {found.give:.2f} mm. The {found.mate} slides past them without turning.",
            "Use a coarser pitch, or less clearance on the rollers and their carriers.",
            key,
            model.roller.part,
            roller_nut(model) if gearless_on_bought else coarser_pitch(model),
            tighter,
        )
    if found.contact_ratio is not None and found.contact_ratio < 1 and (gears := model.assembly.gears):
        left = f"With all play taken up, {max(found.engagement, 0):.2f} mm of thread is left in mesh, and the gears"
        if found.contact_ratio > 0:
            left += f"' contact ratio falls to {found.contact_ratio:.2f}. Their teeth meet tip to tip, and may skip."
        else:
            left += " skip freely."
        advice = "Use a coarser pitch, a larger mechanism or less clearance."
        more_teeth = first_of({"gears.teeth": gears[0].teeth + more, "gears.module": None} for more in (2, 4))
        yield finding("gears_skip", left, advice, key, model.roller.part, more_teeth, coarser_pitch(model), tighter)


def binding_findings(model: Model) -> Iterator[Finding]:
    """The findings that a roller and its screw or nut may bind, at the worst sizes within their tolerances.

    Parts with no clearance and no stated tolerances are taken to be matched to each other, and pass in silence.
    So do preloaded parts, which are meant to overlap.
    """
    if model.is_preloaded:
        return
    for engagement in model.engagements.values():
        mate, roller = engagement.zones
        if not (model.design.tolerances or mate.clearance or roller.clearance) or engagement.built is None:
            continue
        play = contact_play(model.design, engagement)
        if play is None or play[0] > -INTERFERENCE or engagement.built.axial_gap < 0:
            continue
        thinned = roller if mate.is_bought or roller.clearance or not (mate.clearance or roller.is_rod) else mate
        # A clearance lies along the normal, so it opens the play by at least this much.
        per_clearance = sum(1 / cos(radians(angle)) for angle in thinned.built.flank_angles)
        key, needed = thinned.key("clearance"), ceil(1000 * (thinned.clearance - play[0] / per_clearance)) / 1000
        if thinned.is_rod:
            now, slope = getattr(roller.table, "standoff", 0.0), roller.built.mean_flank_slope
            key, needed = "roller.standoff", ceil(1000 * (now - play[0] / (2 * slope))) / 1000
        yield finding(
            "may_bind",
            f"Within their tolerances, the roller and the {mate.name} may have up to {play[1]:.3f} mm of axial play, "
            f"or may overlap by up to {-play[0]:.3f} mm.",
            "Match the parts by their gauge sizes. For any two to fit, use more clearance or tighten [tolerances].",
            key,
            mate.part,
            Proposal(({key: needed},), "any two parts then fit"),
            wording="{fixes}. Otherwise match them by their gauge sizes, or tighten [tolerances].",
        )


def gauge_findings(model: Model, zone: ThreadZone) -> Iterator[Finding]:
    if (ball := zone.table.gauge_ball) is None:
        return
    gauge, key = BallGauge(model.design, zone), zone.key("gauge_ball")
    if fault := gauge.reading(ball).fault:
        usual = gauge.usual()
        advice = "Leave it out." if usual else "No ball suits this thread, so measure the tooth's thickness."
        yield finding(
            "gauge_ball",
            f"Within the {zone.name}'s limits, a ball of {ball:g} mm {FAULTS[fault]}. Do not gauge with it.",
            advice,
            key,
            zone.part,
            {key: usual.ball_diameter if usual else None},
            wording="{fixes}, or leave it out." if usual else f"{{fixes}}. {advice}",
        )
