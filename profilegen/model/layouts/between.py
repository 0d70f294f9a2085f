"""What the layouts with rollers between a screw and a nut share: their threads, and what breaks their rolling."""

from collections.abc import Iterator

from profilegen.errors import DesignError, Keys, in_table
from profilegen.geometry.kinematics import stationary_roller_diameter
from profilegen.geometry.tolerances import NEGLIGIBLE
from profilegen.model.finding import Finding, Proposal, finding, first_of
from profilegen.model.layouts.roller_set import Holder, RollerSet, spacing_findings
from profilegen.model.proposals import derived_nut, derived_roller, matching_nut
from profilegen.model.threads.derive import engaged, generated_zone, specified_zone
from profilegen.model.threads.lead import with_lead_applied
from profilegen.model.threads.rod import rod_zone, stood_off
from profilegen.model.threads.specified import signed_starts
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.schema import PART_TABLES, Design, Nut, Roller

_FOURTH_PLACE = 1e-4
"""The mm by which diameters that are typed to four places may disagree, and make the rollers creep each turn."""


def threads_between(design: Design, holder: Holder) -> Threads:
    """The threads of a screw, a nut and the rollers between them, with the pairs that are in mesh.

    A roller with no designation is generated from the screw, and from the nut too if the design gives the nut's thread.
    Otherwise the nut is generated from the roller.
    """
    assert design.screw is not None
    roller_table, nut_table, inverted = design.roller or Roller(), design.nut or Nut(), holder == "screw"
    screw = specified_zone("screw", design.screw)
    size, starts = screw.plain.pitch_diameter, screw.plain.starts
    hand = -1 if (starts < 0) != inverted else 1
    if roller_table.thread is not None:
        return _threads_with_rod(design, screw, roller_table, nut_table)
    if nut_table.is_given:
        nut = _given_nut(nut_table, screw)
        roller = generated_zone(
            "roller", roller_table, "conjugate", [screw, nut], hand, (nut.plain.pitch_diameter - size) / 2
        )
        return engaged((screw, roller), (nut, roller))
    with in_table("roller"):
        roller_table = with_lead_applied(roller_table, screw.plain.pitch)
    with in_table("nut"):
        nut_table = with_lead_applied(nut_table, screw.plain.pitch)
    held_by = starts if inverted else signed_starts(nut_table, starts or 1)
    stationary = stationary_roller_diameter(size, signed_starts(roller_table, hand), held_by, not inverted)
    diameter = (nut_table.pitch_diameter - size) / 2 if nut_table.pitch_diameter else stationary or size / 2
    if diameter <= 0:
        raise DesignError(
            "nut.pitch_diameter", "it leaves no room for rollers", f"Make it larger than the screw's, {size:g} mm."
        )
    roller = generated_zone("roller", roller_table, "conjugate", [screw], hand, diameter)
    profile = (
        "conjugate"
        if roller.profile == "conjugate" and not (nut_table.thread_angle or nut_table.flank_angles)
        else "straight"
    )
    nut = generated_zone("nut", nut_table, profile, [roller], starts, size + 2 * roller.plain.pitch_diameter)
    return engaged((screw, roller), (nut, roller))


def _given_nut(table: Nut, screw: ThreadZone) -> ThreadZone:
    nut = specified_zone("nut", table)
    if abs(nut.plain.pitch - screw.plain.pitch) > NEGLIGIBLE or nut.plain.pitch_diameter <= screw.plain.pitch_diameter:
        raise DesignError(
            "nut", "the nut must have the screw's pitch and a larger diameter", "Correct it, or leave it to be derived."
        )
    return nut


def _threads_with_rod(design: Design, screw: ThreadZone, table: Roller, nut_table: Nut) -> Threads:
    """The threads of screw, rollers and nut, where the rollers have a standard thread, as threaded rod does.

    The nut is generated from the rollers, unless the design gives its thread.
    """
    given = [_given_nut(nut_table, screw)] if nut_table.is_given else []
    rod, size = rod_zone(table, screw, *given), screw.plain.pitch_diameter
    if rod.is_rod and nut_table.preload and not nut_table.split:
        remedy = "Remove this key, or preload a planetary roller screw's nut with split = true."
        raise DesignError("nut.preload", "it takes oversize rollers, and bought rod comes in one size", remedy)
    # Gears keep their ratio when they move apart, so there both circles grow in proportion.
    share = size / (size + rod.plain.pitch_diameter) if design.layout else 0.0
    screw, rod = stood_off(screw, share * table.standoff), stood_off(rod, (1 - share) * table.standoff)
    if given:
        return engaged((screw, rod), (given[0], rod))
    profile = "straight" if nut_table.thread_angle or nut_table.flank_angles else "conjugate"
    diameter = screw.plain.pitch_diameter + 2 * rod.plain.pitch_diameter
    return engaged((screw, rod), (generated_zone("nut", nut_table, profile, [rod], screw.plain.starts, diameter), rod))


def few_rollers_findings(rollers: RollerSet, threads: Threads) -> Iterator[Finding]:
    if rollers.count < 3:
        yield finding(
            "few_rollers",
            f"{rollers.count} roller(s) cannot centre the nut on the screw.",
            "Guide the nut, or use 3 or more: with the screw's starts in the nut, as many fit as there is room for.",
            "roller.count",
            "roller",
            {"roller.count": rollers.largest_count},
            matching_nut(threads),
            wording="{fixes}; or guide the nut.",
        )


def fit_findings(rollers: RollerSet, threads: Threads) -> Iterator[Finding]:
    yield from spacing_findings(rollers, threads)
    yield from few_rollers_findings(rollers, threads)
    screw, roller, nut = (threads.zones[name].built.pitch_diameter for name in PART_TABLES)
    rod = threads.roller
    if abs(nut - (spanned := screw + 2 * roller)) > 2 * _FOURTH_PLACE:
        yield finding(
            "diameters_disagree",
            f"The screw and two rollers span {spanned:.4f} mm, but the nut's pitch diameter is {nut:.4f} mm.",
            "Rod cannot be made to span it. Leave the nut to be derived, or remove roller.thread."
            if rod.is_rod
            else "Leave the roller's or the nut's pitch_diameter out.",
            "nut.pitch_diameter",
            "nut",
            {"nut.pitch_diameter": round(spanned, 6)},
            *(
                _for_a_rod_to_span(threads, nut - spanned)
                if rod.designation
                else [{"roller.pitch_diameter": round((nut - screw) / 2, 6)}]
            ),
        )


def _for_a_rod_to_span(threads: Threads, lacking: float) -> list[Keys]:
    """The design changes that let threaded-rod rollers reach a nut whose pitch diameter is `lacking` mm too large."""
    on_screw, on_rod = threads.zones["screw"].standoff, threads.roller.standoff
    # The screw's share of a standoff counts twice in the span, and the rollers' four times.
    share = on_screw / (on_screw + on_rod) if on_screw else 0.0
    standoff = round(on_screw + on_rod + lacking / (4 - 2 * share), 6)
    return [{"roller.standoff": standoff}, derived_nut(), derived_roller()]


def _for_a_rod_to_stay(threads: Threads, stationary: float) -> Proposal:
    """A proposal of the screw diameter at which rollers cut from threaded rod do not drift along the axis.

    On the present screw, a roller would keep it at the pitch diameter `stationary`.
    """
    screw, rod = threads.zones["screw"], threads.roller
    size = round(screw.plain.pitch_diameter * rod.on_pitch_circle.plain.pitch_diameter / stationary, 6)
    is_free = rod.designation and screw.table.pitch_diameter and not screw.designation
    return first_of([{"screw.pitch_diameter": size}] if is_free else [])


def migration_findings(rollers: RollerSet, threads: Threads, geared: bool) -> Iterator[Finding]:
    if abs(rollers.migration) <= _FOURTH_PLACE:
        return
    screw, roller, nut = (threads.zones[name] for name in PART_TABLES)
    in_nut, size = rollers.holder == "nut", screw.built.pitch_diameter
    starts = nut.built.starts if in_nut else screw.built.starts
    roller_starts = max(abs(roller.built.starts), 1) * (1 if (starts > 0) == in_nut else -1)
    hand, count = "right" if roller_starts > 0 else "left", abs(roller_starts)
    options: list[Keys] = [derived_roller(), derived_roller() | {"nut.pitch_diameter": None}]
    if diameter := stationary_roller_diameter(size, roller_starts, starts, in_nut):
        advice = f"A {hand}-hand roller of {count} start(s) keeps its place at a pitch diameter of {diameter:.7g} mm."
        right = {
            "roller.hand": (roller.built.hand, hand),
            "roller.starts": (abs(roller.built.starts), count),
            "roller.pitch_diameter": (round(roller.built.pitch_diameter, 6), round(diameter, 6)),
            "nut.pitch_diameter": (
                nut.table.pitch_diameter,
                nut.table.pitch_diameter and round(size + 2 * diameter, 6),
            ),
        }
        if roller.designation:
            advice += " Choose rod and screw in that ratio, or remove roller.thread."
        else:
            options.insert(0, {key: value for key, (now, value) in right.items() if value != now})
    else:
        parts, least = ("screw and the nut", 2 * count + 1) if in_nut else ("screw", 1)
        advice = f"Give the {parts} the same number of starts, at least {least}, and let the roller be derived."
    yield finding(
        "roller_migration",
        f"The rollers creep {abs(rollers.migration):.4g} mm along the {rollers.holder} per turn"
        + (", and would jam against their carriers." if geared else ", which limits the stroke."),
        advice,
        next(iter(options[0]), "roller.pitch_diameter") if diameter else f"{rollers.holder}.starts",
        "roller",
        matching_nut(threads),
        _for_a_rod_to_stay(threads, diameter) if diameter else first_of([]),
        first_of(options),
        more_starts(threads),
        severity="error" if geared else "warning",
    )


def more_starts(threads: Threads) -> Proposal:
    """A proposed design change that gives the screw and its nut 4, 5 or 3 starts.

    That is enough for the rollers not to creep along the axis. Nothing is proposed if the screw is bought, or already
    has more than 2 starts.
    """
    screw = threads.zones["screw"]
    counts = () if screw.is_bought or abs(screw.built.starts) > 2 else (4, 5, 3)
    return first_of({"screw.lead": None, "screw.starts": each, "nut.lead": None, "nut.starts": None} for each in counts)
