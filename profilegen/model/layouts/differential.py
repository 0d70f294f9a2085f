"""The differential roller screw: a threaded screw, stepped ring-grooved rollers and a ring-grooved nut."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import ceil, floor, gcd
from typing import TypeVar

from profilegen.errors import DesignError
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.assembly import Assembly, in_mesh, placed_rollers
from profilegen.model.finding import Finding, finding
from profilegen.model.layouts.between import few_rollers_findings
from profilegen.model.layouts.layout import Layout
from profilegen.model.layouts.lengths import travelled_part, wanted_stroke
from profilegen.model.layouts.ring_nut import goes_straight_in, loading_findings, sensor_finding, with_carriers
from profilegen.model.layouts.roller_set import RollerSet, roller_set, spacing_findings
from profilegen.model.layouts.sizes.differential_sizes import DifferentialSizes
from profilegen.model.making import hardware_make
from profilegen.model.parts import bodies, fits
from profilegen.model.parts.carrier_bore import CarrierBore, carrier_bore
from profilegen.model.parts.stepped_roller import SteppedParts, check_rings
from profilegen.model.threads.derive import engaged, generated_zone, specified_zone
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.feature_tables import RollerStep
from profilegen.spec.processes import running_gap
from profilegen.spec.schema import Design, Nut, Roller, design_value

STEP = "roller_step"
"""The name of the rollers' zone that runs in the nut."""

_Grooved = TypeVar("_Grooved", Roller, Nut)

_MOST_TYPES = 6
"""The most different rollers that the default count may need."""

_OF_THE_MIDDLE = (
    *("pitch", "lead", "hand", "major_diameter", "minor_diameter", "tooth_thickness", "crest_clearance"),
    *("thread_angle", "flank_angles", "points", "length", "chamfer", "barrel", "gauge_ball"),
)
"""The roller's keys that its steps do not share."""

_SIZING_THE_STEP = (
    *("roller.step.pitch_diameter", "nut.pitch_diameter", "nut.major_diameter", "nut.minor_diameter", "nut.points"),
    *("roller.step.pitch", "nut.pitch"),
)
"""The keys from which the steps' diameter follows, the most direct first."""


def _applies(design: Design) -> bool:
    return design.layout == "differential"


def _threads(design: Design) -> Threads:
    """The threads of a differential roller screw's screw, rollers and nut.

    The rollers' middles are generated from the screw, and their grooved ends from the nut.
    """
    assert design.screw is not None
    table, screw = _in_rings(design.roller or Roller(), "roller"), specified_zone("screw", design.screw)
    middle = generated_zone("roller", table, "conjugate", [screw], 0, screw.plain.pitch_diameter / 2)
    nut = _nut(_in_rings(design.nut or Nut(), "nut"), table.step or RollerStep(), screw, middle)
    return engaged((screw, middle), (nut, _step(design, table, screw, middle, nut)))


def _in_rings(table: _Grooved, name: str) -> _Grooved:
    for key in ("starts", "lead", "thread"):
        if getattr(table, key, None):
            cause = f"the {name} of a differential roller screw has ring grooves, and no thread"
            raise DesignError(f"{name}.{key}", cause, 'Remove this key, or use layout = "planetary".')
    return table.model_copy(update={"starts": 0})


def _nut(table: Nut, step: RollerStep, screw: ThreadZone, middle: ThreadZone) -> ThreadZone:
    """The thread zone of a differential roller screw's nut, whose ring grooves mesh with the rollers' steps.

    Their pitch and their diameter may be given on the nut or on the rollers' step.
    """
    across = screw.plain.pitch_diameter + middle.plain.pitch_diameter
    asked = {"pitch": step.pitch, "pitch_diameter": step.pitch_diameter and across + step.pitch_diameter}
    keys: dict[str, object] = {"profile": None if table.profile == "conjugate" else table.profile}
    if not table.points:
        keys["pitch"] = pitch = table.pitch or step.pitch or _usual_pitch(middle)
        if not table.is_given or table.pitch_diameter:
            usual = across + _largest_step(screw, middle, pitch / 4)
            keys["pitch_diameter"] = table.pitch_diameter or asked["pitch_diameter"] or usual
        if table.thread_angle is None and table.flank_angles is None:
            # Turned over, the flanks that bear together have one slope, and their radial forces cancel.
            keys["flank_angles"] = tuple(round(angle, 6) for angle in screw.plain.flank_angles[::-1])
    nut = specified_zone("nut", table.model_copy(update=keys))
    for key, size in asked.items():
        if size and abs(size - getattr(nut.plain, key)) > ROUNDING:
            cause = f"it calls for a nut whose {key} is {size:g} mm, and this one's is {getattr(nut.plain, key):g} mm"
            raise DesignError(f"roller.step.{key}", cause, "Give it in one place only.")
    return replace(nut, other_keys={key: f"roller.step.{key}" for key in asked if not getattr(table, key)})


def _usual_pitch(middle: ThreadZone) -> float:
    """The default pitch of the grooves at both ends of a differential screw's rollers, which run in the nut.

    It is 2 or 1.5 times the pitch of the roller's `middle`, if the deeper grooves leave a stout core. Otherwise it is
    the middle's own pitch, or a finer one on a very thin roller.
    """
    fine, diameter = middle.plain.pitch, middle.plain.pitch_diameter
    coarser = (each * fine for each in (2, 1.5) if each * fine <= diameter / 5)
    return next(coarser, fine if fine <= diameter / 4 else fits.rounded_down(diameter / 4, diameter / 20))


def _step(design: Design, table: Roller, screw: ThreadZone, middle: ThreadZone, nut: ThreadZone) -> ThreadZone:
    diameter = nut.plain.pitch_diameter - screw.plain.pitch_diameter - middle.plain.pitch_diameter
    keys = {key: nut.key(key) for key in ("pitch", "pitch_diameter", "length", "thread_angle")}
    if diameter < 2.2 * nut.plain.depth:
        cause = f"it leaves the rollers' steps {diameter:.4g} mm across, too thin for grooves of that pitch"
        blamed = next((key for key in _SIZING_THE_STEP if design_value(design, key)), "roller.pitch_diameter")
        raise DesignError(blamed, cause, f"Use a finer {keys['pitch']}, or larger rollers.")
    own = {key: Roller.model_fields[key].default for key in _OF_THE_MIDDLE} | {
        "pitch_diameter": diameter,
        "profile": "arc" if middle.profile in ("points", "round") else table.profile,
        "arc_radius": table.arc_radius and table.arc_radius * nut.plain.pitch / screw.plain.pitch,
    }
    step = generated_zone(STEP, table.model_copy(update=own), "conjugate", [nut], 0, diameter)
    return replace(step, part="roller", other_keys=keys)


def _least_gap(screw: ThreadZone, roller: ThreadZone) -> float:
    """The least radial gap between the grooved ends of a differential screw's rollers and the screw's crests.

    It is the running gap for the two parts' clearances, plus a twentieth of the pitch.
    """
    return 0.05 * screw.plain.pitch + running_gap(roller.clearance, screw.clearance)


def _largest_step(screw: ThreadZone, middle: ThreadZone, addendum: float) -> float:
    """The largest pitch diameter, rounded down, at which a roller's grooved ends clear the screw's crests.

    `addendum` is that of the ends' teeth.
    """
    room = (screw.plain.pitch_diameter + middle.plain.pitch_diameter) / 2 - screw.plain.crest_radius
    diameter = 2 * (room - _least_gap(screw, middle) - addendum)
    return fits.rounded_down(diameter, 0.03 * abs(diameter))


def _assemble(design: Design, threads: Threads) -> Assembly:
    on_screw, in_nut = threads.engagements.values()
    screw, nut, spacing = on_screw.mate, in_nut.mate, _roller_set(design, threads)
    stepped, make = _stepped_parts(threads), hardware_make(design, nut)
    ends = carrier_bore(in_nut, screw, make, stepped.overhangs[1])
    places, types = placed_rollers(on_screw, spacing.count), _types(screw, spacing.count)
    names = ["roller", *(f"roller_type_{number}" for number in range(2, types + 1))]
    rollers = {
        name: stepped.roller(name, place.z, number if types > 1 else 0, ends)
        for number, (name, place) in enumerate(zip(names, places, strict=False), 1)
    }
    spread = max(each.z for each in places) - min(each.z for each in places)
    taken = stepped.middle_length + fits.rounded_up(spread, 0.5)
    length, screw_part = travelled_part(
        partial(bodies.plain_part, screw),
        usual=screw.table.length or float(ceil(taken + 2 * rollers["roller"].overall_length)),
        needed=stroke + taken if (stroke := wanted_stroke(design, screw)) else None,
    )
    step_z = rollers["roller"].threaded[0].z
    loose = Assembly(
        parts={"screw": screw_part, **rollers, "nut": stepped.nut_part(ends, _outside(stepped, ends))},
        instances=(
            in_mesh(on_screw, (stepped.middle_length - length) / 2),
            in_mesh(in_nut, step_z - stepped.overhangs[0], step_z),
            *(replace(each, part=names[index % types], z=0.0) for index, each in enumerate(places)),
        ),
        roller_set=spacing,
    )
    findings = (
        *spacing_findings(spacing, threads),
        *loading_findings(spacing, threads),
        *few_rollers_findings(spacing, threads),
        *_rubbing_findings(threads),
        sensor_finding(),
    )
    return with_carriers(loose, threads, ends, make, _order(types, spacing.count)).with_findings(findings)


def _types(screw: ThreadZone, count: int) -> int:
    """The number of different roller parts that are needed among `count` evenly spaced rollers.

    They differ because, from one roller to the next, the screw's thread rises by lead / count.
    """
    return count // gcd(screw.built.starts, count)


def _roller_set(design: Design, threads: Threads) -> RollerSet:
    """The number, places and motion of a differential roller screw's rollers.

    Each is made for its place, so they can stand anywhere round the screw.
    """
    rollers = roller_set(design, threads, "nut", anywhere=True)
    counts = [each for each in range(1, rollers.largest_count + 1) if goes_straight_in(threads, each)]
    usual = max(each for each in counts if _types(threads.zones["screw"], each) <= _MOST_TYPES)
    return replace(rollers, count=(design.roller and design.roller.count) or usual, largest_count=counts[-1])


def _stepped_parts(threads: Threads) -> SteppedParts:
    middle, step, nut = (threads.zones[name] for name in ("roller", STEP, "nut"))
    fine, coarse = middle.built.pitch, nut.built.pitch
    length = middle.table.length or fine * (1 + max(floor(1.6 * middle.built.pitch_diameter / fine), 4))
    nut_length = nut.table.length or coarse * (2 + max(ceil(0.4 * (length - fine) / coarse), 2))
    check_rings(middle, length, 2)
    check_rings(nut, nut_length, 3)
    return SteppedParts(
        middle=middle,
        step=step,
        nut=nut,
        middle_length=length,
        nut_length=nut_length,
        offset=threads.first_engagement.centre_distance,
    )


def _outside(stepped: SteppedParts, ends: CarrierBore) -> float:
    wall = max(0.3 * stepped.middle.built.pitch_diameter, 1.1 * ends.wall)
    return bodies.outer_radius(stepped.nut, max(ends.deepest, stepped.well(ends)), wall)


def _order(types: int, count: int) -> str:
    if types == 1:
        return ""
    notches = ", ".join(str(index % types + 1) for index in range(count))
    return (
        " The rollers differ. Put their notched ends up and, looking down on those, go counter-clockwise: "
        f"{notches} notches."
    )


def _rubbing_findings(threads: Threads) -> Iterator[Finding]:
    screw, middle, step = (threads.zones[name] for name in ("screw", "roller", STEP))
    gap = threads.first_engagement.centre_distance - screw.built.crest_radius - step.built.crest_radius
    if gap < running_gap(middle.clearance, screw.clearance):
        diameter = _largest_step(screw, middle, step.plain.crest_radius - step.plain.pitch_diameter / 2)
        how = f"cut {-gap:.3f} mm into" if gap < 0 else f"pass only {gap:.3f} mm from"
        yield finding(
            "step_rubs",
            f"The rollers' steps {how} the screw's crests, on which they must not run.",
            f"Make the steps' pitch diameter {diameter:g} mm or less.",
            step.key("pitch_diameter"),
            "roller",
            {"roller.step.pitch_diameter": diameter} | ({"nut.pitch_diameter": None} if _nut_is_sized(step) else {}),
        )


def _nut_is_sized(step: ThreadZone) -> bool:
    return step.key("pitch_diameter") == "nut.pitch_diameter"


LAYOUT = Layout(
    name="differential",
    applies=_applies,
    threads=_threads,
    assemble=_assemble,
    own_keys=("roller.step",),
    sizes=DifferentialSizes(),
)
