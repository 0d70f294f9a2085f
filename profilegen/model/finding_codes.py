"""The table of all findings' codes, from which the manual's index is made."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]

ERROR: tuple[Severity, ...] = ("error",)
WARNING: tuple[Severity, ...] = ("warning",)
INFO: tuple[Severity, ...] = ("info",)


@dataclass(frozen=True)
class Code:
    """What a finding's code means, and the severities that it may have, the usual one first."""

    severities: tuple[Severity, ...]
    meaning: str


@dataclass(frozen=True)
class Topic:
    """A group of finding codes on one subject.

    Their findings all name a design key, unless `why_no_key` says why some do not.
    """

    title: str
    why_no_key: str | None
    codes: dict[str, Code]


TOPICS = (
    Topic(
        "Input",
        "The input could not be read far enough to name one key, or an argument or a file is at fault.",
        {
            "bad_input": Code(
                ERROR, "The input cannot be read or made. The exit status is 2, or it is a row of a sweep."
            ),
            "no_effect": Code(WARNING, "A key does nothing in this design."),
            "ambiguous_thread": Code(WARNING, "The designation has another reading."),
            "thread_form": Code(WARNING, "The designation names a form that is not built."),
            "mixed_process": Code(
                WARNING, "Among printed parts, one is left as machined steel with nothing to say it is meant."
            ),
            "thread_reading": Code(INFO, "It says how an unusual designation was read."),
            "basic_profile": Code(INFO, "A tolerance class sets the limits, or is not applied. The solid is basic."),
            "code_page": Code(INFO, "The design file is not Unicode, and its code page was guessed."),
        },
    ),
    Topic(
        "Threads",
        None,
        {
            "interference": Code(ERROR, "Two flanks overlap."),
            "radial_interference": Code(ERROR, "A crest runs into a root."),
            "no_engagement": Code(ERROR, "The threads do not reach each other."),
            "no_tooth": Code(ERROR, "The roller's flanks meet inside its pitch diameter."),
            "no_flank_contact": Code(
                WARNING + ERROR, "The flanks never touch. It fails a design that must run, and `optimize`."
            ),
            "edge_contact": Code(WARNING, "The threads touch only on an edge, so no load is rated."),
            "one_flank_only": Code(WARNING, "The design can be loaded in one direction only."),
            "pointed_tooth": Code(WARNING, "A tooth comes to a point, so its crest is lower than intended."),
            "crest_cut_back": Code(WARNING, "A crest was lowered to clear its mate's root."),
            "thickness_differs": Code(WARNING, "The roundings leave no tooth of the given thickness."),
            "radius_too_large": Code(WARNING, "A rounding stops a standard mate, or breaks the thread's class."),
            "one_side_touches": Code(INFO, "Between a screw and a given nut, the roller touches only one."),
            "may_bind": Code(INFO, "Two parts at the ends of their limits would not go together."),
        },
    ),
    Topic(
        "The machine",
        None,
        {
            "too_few_starts": Code(ERROR, "A planetary roller screw has fewer than three starts."),
            "diameters_disagree": Code(ERROR, "The screw and two rollers do not span the nut."),
            "thread_too_long": Code(ERROR, "The thread does not fit between the gears."),
            "roller_migration": Code(
                ERROR + WARNING, "The rollers creep along their holder. Without gears it is a warning."
            ),
            "rollers_collide": Code(ERROR, "Neighbouring rollers overlap."),
            "count_cannot_assemble": Code(ERROR, "So many rollers cannot be evenly spaced in these threads."),
            "step_rubs": Code(ERROR, "The steps of a differential screw's rollers do not clear the screw."),
            "needs_sensor": Code(INFO, "The travel depends on friction, so the position must be measured."),
            "few_rollers": Code(
                WARNING + INFO, "One or two rollers cannot centre their mate. Two in a housing are an info."
            ),
            "short_journals": Code(WARNING + ERROR, "The journals barely reach their seats."),
            "no_cage": Code(WARNING, "The rollers leave no room for a cage's bolts."),
            "no_timing": Code(ERROR, "Ring grooves cannot be timed by gears."),
            "gear_ratio": Code(ERROR, "No gears roll in the ratio of the threads."),
            "gear_teeth": Code(ERROR, "The gears' teeth come to a point."),
            "contact_ratio": Code(WARNING, "The gears' contact ratio is under 1."),
            "special_gears": Code(WARNING, "No standard cutter makes the teeth of a machined roller."),
            "no_run_out": Code(WARNING, "A machined roller has no room for the necks that a shaper cutter needs."),
            "gears_skip": Code(WARNING, "The gears can skip within their play, or are too narrow to stay in mesh."),
            "pull_through": Code(ERROR, "With all play taken up, the threads slide past each other."),
            "no_stroke": Code(
                ERROR + WARNING, "There is nowhere to travel. For a pair with no carriers it is a warning."
            ),
            "covered_end": Code(WARNING, "At one end of the stroke, a shaft's end lies wholly inside the machine."),
            "hard_to_mount": Code(WARNING, "A flange's bolts, or their heads, have no room."),
        },
    ),
    Topic(
        "Making",
        None,
        {
            "too_fine": Code(WARNING, "A tooth or a journal is finer than its printer holds."),
            "thin_wall": Code(WARNING, "A wall, a flange or a crest is too thin for its process."),
            "overhang": Code(
                WARNING + INFO, "An underside needs support. A flank that only needs thin layers is an info."
            ),
            "sharp_root": Code(WARNING, "A machined root is a knife edge, under 0.05 mm wide just over its bottom."),
            "no_standard_part": Code(
                WARNING, "A machined machine has no room for a standard part, or no table has it."
            ),
            "gauge_ball": Code(WARNING, "The given ball cannot be used to measure the thread."),
            "tight_tolerance": Code(WARNING, "A given tolerance is finer than the parts' process can hold."),
            "slender_quill": Code(
                WARNING + ERROR, "A nut is too long for the quill that grinds it. Far beyond that, it fails `tool`."
            ),
            "cannot_inspect": Code(WARNING, "No ball or probe reaches the middle of a machined nut's thread."),
        },
    ),
    Topic(
        "Load",
        None,
        {
            "pressure_exceeded": Code(WARNING, "The load is over what the contacts allow."),
            "tooth_overloaded": Code(WARNING, "The load is over what a tooth's root allows."),
            "section_overloaded": Code(WARNING, "The load is over what a core, a journal, a flange or a shaft allows."),
            "buckling": Code(WARNING, "The load buckles the screw or the drive shaft."),
            "bearing_overloaded": Code(WARNING, "The load is over what the rollers' bearings or pins allow."),
            "bolts_overloaded": Code(WARNING, "The load is over the proof load of the bolts."),
            "weak_carrier": Code(WARNING, "The load is over what a carrier, a housing or a cage allows."),
            "gears_overloaded": Code(WARNING, "The load is over what the timing gears' teeth allow."),
            "key_overloaded": Code(WARNING, "The load is over what a key, a flat or a hexagon allows."),
            "end_overloaded": Code(WARNING, "The load is over what a shoulder, a lock nut or a rod end allows."),
            "uncrowned": Code(WARNING, "A loaded conjugate flank has no crowning, and would carry more with some."),
            "heavy_preload": Code(WARNING, "The preload still holds at more than the allowable load."),
            "crushing_preload": Code(ERROR, "The preload alone is more than a part may carry."),
            "uneven_preload": Code(ERROR, "The journals hold preloaded rollers off the screw or the nut."),
            "short_life": Code(WARNING, "The life is shorter than is asked for, or cannot be estimated."),
            "idle_drive_shaft": Code(WARNING, "A move turns the screw, although the nut has a drive shaft."),
            "short_stroke": Code(WARNING, "The stroke is shorter than `motion.distance`."),
            "overspeed": Code(WARNING, "The speed or the acceleration is over what makers of roller screws allow."),
            "overheats": Code(WARNING, "Friction makes more heat than a machine with a polymer thread can shed."),
            "traction": Code(WARNING, "Friction does not hold the load, or it sinks while it is driven up."),
            "rollers_drag": Code(WARNING, "The rollers' plain seats keep them from turning."),
            "critical_speed": Code(WARNING, "The screw, or a cage's shaft, turns at over 80 % of its critical speed."),
            "not_rated": Code(
                WARNING + ERROR, "No load is rated. It fails a machine whose flanks miss each other as built."
            ),
            "not_converged": Code(WARNING + ERROR, "The rating found no solution. It fails `optimize`."),
            "strength_not_rated": Code(WARNING, "A material has no yield strength, or a bearing no static rating."),
            "doubtful_material": Code(
                WARNING, "A material's figures look like a slip of units, or too soft for `hardened`."
            ),
            "sharing_factor": Code(WARNING, "The given sharing factor is more than the number of turns."),
            "hardened_assumed": Code(INFO, "A standard thread has no material, and is rated as hardened steel."),
            "holds_no_load": Code(INFO, "A load would slip through, if one were given."),
            "side_load": Code(WARNING + INFO, "A lone roller bends the screw out of mesh under its load, or would."),
            "bearing_life": Code(INFO, "A bearing has no `dynamic_rating`, so the life leaves it out."),
            "uneven_flanks": Code(INFO, "One direction of load is stronger than the one that is reported."),
            "hertz_off_flank": Code(
                INFO, "The papers' figures do not hold at this load. The rating does not use them."
            ),
            "no_arc_rating": Code(INFO, "In `optimize`, the textbook arc would touch only on an edge."),
        },
    ),
    Topic(
        "Build and verify",
        "It is about a file or about profilegen's own work, which no key of the design mends.",
        {
            "contact_check": Code(WARNING, "The two ways of finding the contact line disagree."),
            "wrong_shape": Code(ERROR, "A file is off the design. The message says how far, and where."),
            "wrong_hand": Code(ERROR, "The file's thread has the other hand."),
            "wrong_lead": Code(ERROR, "The file's thread has another lead."),
            "wrong_diameter": Code(ERROR, "The file's thread has other diameters."),
            "wrong_barrel": Code(ERROR, "The file's thread drops by another amount towards its ends, or not at all."),
            "wrong_length": Code(ERROR, "The file's part has another length."),
            "wrong_volume": Code(ERROR, "The surface is in place, but material is missing or added."),
            "wrong_size": Code(ERROR, "A part lacks the size that a key gives, or a compared file has another thread."),
            "off_the_points": Code(ERROR, "A profile misses the points of its table."),
            "wrong_gap": Code(ERROR, "Two written parts do not stand as far apart as designed."),
            "wrong_backlash": Code(ERROR, "The parts do not have the play that is reported."),
            "collision": Code(ERROR, "Two parts cut into each other as the assembly moves."),
            "solid_off_profile": Code(ERROR, "A solid's thread is off its profile."),
            "simulation_disagrees": Code(ERROR, "The machining simulation leaves another profile than the solver's."),
            "contact_missed": Code(ERROR, "Two solids do not come closest along the calculated contact."),
            "build_failed": Code(ERROR, "A solid or a mesh could not be built."),
            "broken_file": Code(ERROR, "A file cannot be read, or does not hold one closed solid."),
            "missing_file": Code(ERROR, "A part has neither a STEP nor an STL file."),
            "missing_format": Code(WARNING, "A part has only one of the two files, and only that was checked."),
        },
    ),
    Topic(
        "Compare",
        "It is about the file that was compared, and not about the design.",
        {
            "deviation": Code(ERROR, "The surface is further from the design's than the tolerance."),
            "wrong_side": Code(ERROR, "The file's thread is internal and the design's external, or the reverse."),
            "outside_class": Code(ERROR, "The thread is outside the limits of its tolerance class."),
            "incomplete": Code(ERROR, "Too little of the thread could be measured to judge it. The exit status is 3."),
            "too_noisy": Code(ERROR, "A scan's noise may be all of its deviation. The exit status is 3."),
            "units": Code(ERROR + WARNING, "The file's numbers are in another unit."),
            "coarse_mesh": Code(WARNING, "The profile is within the tolerance, but the flat facets are not."),
            "measured_at_facets": Code(WARNING, "A coarse nut was measured at its facets' middles, not its vertices."),
            "scatter": Code(WARNING, "The part is uneven, or the scan is noisy, by more than the tolerance."),
            "partial": Code(
                WARNING, "Much less than the design's length was compared, or a gap or a barrel was left out."
            ),
            "end_not_judged": Code(WARNING, "A stretch that was taken for an end may be a fault."),
            "basic_outside_class": Code(INFO, "The thread passes as the basic profile, which is outside its class."),
            "class_not_applied": Code(INFO, "The designation's class has no limits here, so the tolerance decided."),
            "several_threads": Code(INFO, "More than one thread was measured."),
        },
    ),
    Topic(
        "Tool and coupon",
        "It is about the wheel, its setting or its files, which are arguments of the command.",
        {
            "tool_interference": Code(ERROR, "The wheel does not get in, leaves material on a flank or cuts too deep."),
            "class_out_of_reach": Code(ERROR, "At no depth does the wheel meet the thread's tolerance class."),
            "further_infeed": Code(WARNING, "The tolerance class needs a deeper cut than the basic profile."),
            "sharp_wheel": Code(WARNING, "The wheel's rim is an edge, which will not last."),
            "stale_files": Code(WARNING, "Wheel files are left from an earlier run."),
            "barrel_lean": Code(INFO, "A groove that is ground by infeed alone does not lean with the barrel."),
            "root_left": Code(INFO, "The wheel leaves material at the root, beyond a mate's reach."),
            "clearance_limit": Code(INFO, "At some of the coupon's readings the design gets new findings."),
            "other_process": Code(INFO, "A part is printed in another way than the coupon."),
        },
    ),
    Topic(
        "Size and sweep",
        "It is about the command's arguments, and there is no one design to change.",
        {
            "no_design": Code(ERROR, "No machine meets the requirement."),
            "none_passes": Code(WARNING, "No design of a sweep passes."),
            "design_findings": Code(INFO, "It counts the findings of a sweep's designs."),
            "soft_screw": Code(INFO, "The bought screw is rated as soft steel."),
            "tight_clearance": Code(INFO, "The design needs less clearance than its process usually has."),
            "threaded_rollers": Code(INFO, "The screw is too steep for ring grooves, so the rollers have a thread."),
            "frictionless_guides": Code(INFO, "A level move has no force, so nothing but inertia resists it."),
            "on_pins": Code(INFO, "No bearing suits, so the rollers run on pins."),
            "no_flange": Code(INFO, "No flange fits within the diameter."),
            "slender": Code(INFO, "The screw is very long for its diameter."),
            "weak_part": Code(INFO, "In every design that was found, a lesser part is far weaker than the threads."),
        },
    ),
)

TOPIC_OF = {code: topic for topic in TOPICS for code in topic.codes}
