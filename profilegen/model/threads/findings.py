"""Findings about the threads and how they mesh."""

from collections.abc import Iterator
from math import floor

from profilegen.geometry.contact import radial_gaps
from profilegen.geometry.thread import SIDES
from profilegen.geometry.tolerances import INTERFERENCE, ROUNDING
from profilegen.model.finding import Finding
from profilegen.model.threads.derive import Engagement, Member
from profilegen.model.threads.specified import rounded_at_pitch_line

_TRY = "Try a wider thread angle or a finer pitch; in a pair, also the other hand or another roller diameter."


def member_findings(member: Member) -> Iterator[Finding]:
    name, thread, given = member.name, member.plain, member.table.tooth_thickness
    if given and abs(thread.tooth_thickness - given) > ROUNDING and rounded_at_pitch_line(thread):
        yield Finding(
            "warning",
            "thickness_differs",
            f"The {name}'s tooth is {thread.tooth_thickness:.4f} mm thick, and not {given:g} mm, "
            "because a rounding reaches past its pitch diameter.",
            f"Give a {name}.tooth_thickness nearer half the pitch, or deepen the thread.",
        )
    if (
        name == "roller"
        and member.built.crest_width < ROUNDING
        and 2 * member.built.crest_radius < thread.pitch_diameter
    ):
        yield Finding(
            "error",
            "no_tooth",
            f"The roller has no tooth left to roll on: its flanks meet at a diameter of "
            f"{2 * member.built.crest_radius:.3f} mm, inside its pitch diameter of {thread.pitch_diameter:g} mm.",
            _TRY,
        )
    elif abs(member.wanted_crest - thread.crest_radius) > ROUNDING:
        sizes = f"cut back from a diameter of {2 * member.wanted_crest:.3f} to {2 * member.built.crest_radius:.3f} mm"
        if thread.crest_width < ROUNDING:
            thicker = f"{name}.tooth_thickness is too small for this depth: raise it, or lower the crest."
            yield Finding(
                "warning",
                "pointed_tooth",
                f"The {name}'s tooth comes to a point, so its tip is {sizes}.",
                thicker if member.table.tooth_thickness else _TRY,
            )
        else:
            yield Finding(
                "warning",
                "crest_cut_back",
                f"The {name}'s crest would run into its mate's root, so it is {sizes}.",
                "Leave that diameter out.",
            )
    elif (
        member.built.depth < member.nominal.depth - 0.05 * member.clearance - ROUNDING
        and member.nominal.crest_width > ROUNDING
    ):
        yield Finding(
            "warning",
            "pointed_tooth",
            f"The clearance brings the {name}'s tooth to a point, {2 * member.built.crest_radius:.3f} mm across.",
            "Use a coarser pitch, a narrower thread angle or less clearance.",
        )


def engagement_findings(mate: Member, roller: Member, engagement: Engagement, must_run: bool) -> Iterator[Finding]:
    """Unless it `must_run`, a pair whose flanks never touch is still a shape to study."""
    name = mate.name
    over_roller, over_mate = radial_gaps(mate.built, roller.built)
    if over_roller < -INTERFERENCE:
        limit = roller.built.major_diameter + 2 * over_roller
        yield Finding(
            "error",
            "radial_interference",
            f"The roller's crest runs {-over_roller:.4f} mm into the {name}'s root.",
            f"Make the roller's major diameter {limit:.4f} mm or less.",
        )
    if over_mate < -INTERFERENCE:
        limit = roller.built.minor_diameter + 2 * over_mate
        yield Finding(
            "error",
            "radial_interference",
            f"The {name}'s crest runs {-over_mate:.4f} mm into the roller's root.",
            f"Make the roller's minor diameter {limit:.4f} mm or less.",
        )
    if engagement.built is None or engagement.nominal is None:
        yield Finding(
            "error",
            "no_engagement",
            f"The roller's thread does not reach into the {name}'s.",
            "Use less clearance or deeper threads.",
        )
        return
    if (gap := engagement.built.axial_gap) < -INTERFERENCE:
        thinned = mate if mate.table.tooth_thickness and not roller.table.tooth_thickness else roller
        fits = floor((thinned.plain.tooth_thickness + 2 * gap) * 1e5) / 1e5
        yield Finding(
            "error",
            "interference",
            f"The roller and the {name} cut {-gap:.6f} mm into each other on each flank.",
            f"Set {thinned.name}.tooth_thickness = {fits:.5f}, or leave it out to get the thickest tooth that fits."
            if fits > 0
            else _TRY,
        )
    yield from _load_path_findings(name, engagement, must_run)


def _load_path_findings(name: str, engagement: Engagement, must_run: bool) -> Iterator[Finding]:
    assert engagement.nominal is not None
    idle = [side for side in SIDES if not engagement.nominal.flank(side).carries_load]
    if len(idle) == 2 and engagement.nominal.working.kind == "none":
        yield Finding(
            "error" if must_run else "warning",
            "no_flank_contact",
            f"The {name}'s crest edge cuts the roller from root to tip: the flanks never touch, so no load is rated.",
            _TRY,
        )
    elif len(idle) == 2:
        yield Finding(
            "warning",
            "edge_contact",
            f"The roller and the {name} touch on an edge, not flank to flank, so no load is rated.",
            "Let one be generated from the other (a conjugate roller and a derived nut), "
            "or give an arc a smaller radius.",
        )
    elif idle:
        yield Finding(
            "warning",
            "one_flank_only",
            f"The roller's {idle[0]} flank meets the {name} only on an edge, so it must not be loaded that way.",
            _TRY,
        )


def side_findings(engagements: dict[str, Engagement]) -> Iterator[Finding]:
    """Between a screw and a given nut, the roller may touch only one of them."""
    gaps = {name: engagement.plain.axial_gap for name, engagement in engagements.items() if engagement.plain}
    if len(gaps) == 2 and max(gaps.values()) > INTERFERENCE >= abs(min(gaps.values())):
        touching, loose = sorted(gaps, key=gaps.__getitem__)
        yield Finding(
            "info",
            "one_side_touches",
            f"The roller touches the {touching}; it has {gaps[loose]:.4f} mm of play on each flank of the {loose}.",
            "A derived nut with no tooth_thickness takes up the backlash, where the flanks can touch.",
        )
