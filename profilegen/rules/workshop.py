"""Findings about what a workshop cannot do: hold a tolerance, reach into a nut to grind it, or measure it there."""

from collections.abc import Iterator
from math import floor

from profilegen.geometry.ball_seat import best_ball
from profilegen.model.finding import Finding, Proposal, finding, first_of
from profilegen.model.model import Model
from profilegen.model.part_tolerances import FINEST_TOLERANCES
from profilegen.model.proposals import coarser_pitch
from profilegen.model.quill import SLENDER_QUILL, NutBore, usual_inner_wheel
from profilegen.model.thread_limits import class_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.schema import design_value

# Usual figures for the instruments that measure inside a thread, not measurements of ours.
_LEAST_BORE = 3.0
"""The smallest bore, in mm, that a stylus enters."""

_LEAST_BALL = 0.3
"""The smallest ball, in mm, on the stylus of a thread gauge or of a measuring machine."""

_STEM_REACH = 5
"""How many bores deep such a stylus reaches."""

_TRACER_REACH = 50.0
"""How deep, in mm, the needle of a contour tracer reaches. It serves where a groove is too fine for a ball."""


def tolerance_findings(model: Model) -> Iterator[Finding]:
    """The findings that a given tolerance is finer than the coarsest process among the parts can hold."""
    given = model.design.tolerances.model_dump(exclude_none=True) if model.design.tolerances else {}
    zones = [zone for zone in model.zones.values() if not class_of(zone)]
    for name, asked in given.items() if zones else ():
        zone = max(zones, key=lambda each: getattr(FINEST_TOLERANCES[each.table.process], name))
        if asked < (finest := getattr(FINEST_TOLERANCES[zone.table.process], name)):
            key, unit = f"tolerances.{name}", "°" if name == "flank_angle" else " mm"
            process = f"{zone.table.process.upper()} printing" if zone.is_printed else "grinding"
            yield finding(
                "tight_tolerance",
                f"{key} is ±{asked:g}{unit}, and {process} holds ±{finest:g}{unit} at best. "
                "The ratings count on it, so real parts may carry less.",
                "Give a tolerance that your workshop holds, or leave it out.",
                key,
                None,
                {key: finest},
                {key: None},
            )


def _is_made_nut(zone: ThreadZone) -> bool:
    """Whether a thread is that of a machined nut, and has no standard designation.

    A standard one is tapped, and checked by a plug gauge.
    """
    return zone.built.internal and not zone.is_printed and not zone.is_bought


def quill_findings(model: Model, zone: ThreadZone) -> Iterator[Finding]:
    """The finding, if any, that a nut is too long or too narrow for a grinding wheel on its shaft (quill).

    It is judged with the usual wheel, and the thickest quill that this leaves room for.
    """
    if not _is_made_nut(zone):
        return
    bore, wheel = NutBore.of(model.overall_body(zone.name)), usual_inner_wheel(zone.built)
    quill = bore.stoutest_quill(zone.built, wheel)
    if wheel >= bore.diameter or not quill:
        yield finding(
            "slender_quill",
            f"The {zone.name}'s thread is too deep for its bore, where no wheel on a quill has room.",
            "Make the nut wider or its pitch finer, or have it tapped.",
            model.given.size_key("pitch_diameter"),
            zone.part,
            _wider(model),
        )
    elif bore.reach > SLENDER_QUILL * quill:
        shorter = shorter_nut(model, zone, bore.reach - SLENDER_QUILL * quill)
        yield finding(
            "slender_quill",
            f"The {zone.name} is too long to grind. The usual wheel of {wheel:g} mm leaves room for a quill of "
            f"{quill:g} mm, which must reach {bore.reach:.1f} mm from one end: {bore.reach / quill:.1f} diameters, "
            f"where {SLENDER_QUILL} is the most that grinds well.",
            "Make the nut shorter or wider, or have it tapped or honed.",
            length_key(model, zone),
            zone.part,
            shorter,
            wording="{fixes}. Otherwise make the nut wider, or have it tapped or honed.",
        )


def inspection_findings(model: Model, zone: ThreadZone) -> Iterator[Finding]:
    """The finding, if any, that no gauge ball or probe can reach the middle of a nut's thread to measure it.

    An external thread can always be reached.
    """
    if not _is_made_nut(zone):
        return
    thread, body = zone.built, model.overall_body(zone.name)
    bore, depth = NutBore.of(body).diameter, body.overall_length / 2
    if bore < _LEAST_BORE:
        yield finding(
            "cannot_inspect",
            f"The {zone.name}'s bore is {bore:.2f} mm, and no ball or probe enters one under {_LEAST_BORE:g} mm.",
            "Make it larger, or have a sample cut open and measured.",
            model.given.size_key("pitch_diameter"),
            zone.part,
            _wider(model),
        )
        return
    takes_ball = best_ball(thread) >= _LEAST_BALL
    reach = _STEM_REACH * bore if takes_ball else min(_STEM_REACH * bore, _TRACER_REACH)
    if depth > reach:
        fine = "" if takes_ball else f" Its groove is too fine for a ball of {_LEAST_BALL:g} mm."
        yield finding(
            "cannot_inspect",
            f"The middle of the {zone.name}'s thread lies {depth:.0f} mm from either end, and in its bore of "
            f"{bore:.1f} mm a probe reaches {reach:.0f} mm.{fine}",
            "Make the nut shorter or wider, or have a sample cut open and measured.",
            length_key(model, zone),
            zone.part,
            shorter_nut(model, zone, 2 * (depth - reach)),
            first_of([]) if takes_ball else coarser_pitch(model),
        )


def _wider(model: Model) -> Proposal:
    """A proposal to enlarge the pitch diameter of the thread from which the design's others are derived."""
    given = model.given
    sizes = (round(factor * given.built.pitch_diameter, 1) for factor in (1.25, 1.5, 2, 3))
    return first_of({given.key("pitch_diameter"): size} for size in sizes if not given.designation)


def length_key(model: Model, nut: ThreadZone) -> str:
    """The design key that sets a nut's length."""
    return "stroke" if model.design.stroke and model.screw_is_rod and not nut.table.length else nut.key("length")


def shorter_nut(model: Model, nut: ThreadZone, excess: float) -> Proposal:
    """A proposal to take at least `excess` mm off a nut's length, by the key that sets it."""
    key = length_key(model, nut)
    now = (model.design.stroke or 0.0) if key == "stroke" else model.body(nut.name).length
    # A shorter nut may get other seats, so that the first try falls just short.
    lengths = (floor(share * (now - excess)) for share in (1, 0.9))
    return first_of({key: length} for length in lengths if length > 0)


def beyond_table_findings(model: Model) -> Iterator[Finding]:
    """The findings on sizes that lie beyond the tables of standard parts and of materials.

    They are a keyway that no key of DIN 6885-1 fits, and a bar thicker than any for which its steel's strength is
    known.
    """
    screw = model.first_body("screw")
    ends = {f"screw.ends.{index}": stub for index, stub in enumerate(screw.stubs if screw else ())}
    for key, stub in (ends | {"drive_shaft": model.assembly.drive_shaft}).items():
        if not (stub and (drive := stub.drive) and drive.kind == "keyway" and drive.key is None):
            continue
        if design_value(model.design, f"{key}.keyway") is True or drive.length < drive.size:
            yield finding(
                "no_standard_part",
                f"DIN 6885-1 has no key for a keyway {drive.length:.4g} mm long in a shaft of "
                f"{2 * drive.radius:.4g} mm, so this one is for a key of your own, {drive.size:g} mm wide.",
                "Use a flat.",
                f"{key}.keyway",
                key.partition(".")[0],
                {f"{key}.keyway": None, f"{key}.flat": True},
            )
    for zone in model.tabled_zones.values():
        steel, bar = zone.material, zone.bar or zone.built.major_diameter
        if steel.by_bar and bar > (largest := steel.by_bar[-1][0]):
            yield finding(
                "doubtful_material",
                f"The strength of {steel.name} is known up to a bar of {largest:g} mm, and is used for the "
                f"{zone.name}'s {bar:.4g} mm. A thicker bar is weaker.",
                "Give its certificate's: { elastic_modulus = 210000, poisson_ratio = 0.3, yield_strength = ... }.",
                zone.key("material"),
                zone.part,
            )
