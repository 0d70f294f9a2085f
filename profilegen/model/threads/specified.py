"""Threads that the design describes outright: by designation, by dimensions or by points."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from math import radians, sin

from profilegen.errors import DesignError
from profilegen.geometry.freeform import freeform_thread
from profilegen.geometry.shapes import Dimensions, arc_thread, default_depths, straight_thread
from profilegen.geometry.standards import Standard
from profilegen.geometry.thread import SIDES, Thread
from profilegen.geometry.tolerances import FIT_TOLERANCE, ROUNDING
from profilegen.model.threads.lead import standard_of, with_lead_applied
from profilegen.spec.point_table import read_profile
from profilegen.spec.schema import Nut, Roller, ThreadedTable

DEFAULT_ANGLE = 90.0
DEFAULT_ROUND_ANGLE = 30.0

_SQUARE = 1e-3
"""Radians of flank angle below which a thread is square, and its default arc would have no end of a radius."""

_CORRECTIONS = 80


@dataclass(frozen=True)
class Specified:
    """A thread whose shape the design gives directly, and the clearance at its root.

    `crest_clearance` is the room that a mate's crest should leave over that root.
    """

    thread: Thread
    crest_clearance: float


def profile_of(table: ThreadedTable, default: str) -> str:
    """The kind of flank, such as "straight" or "arc", that a part's table names or implies.

    Keys that this kind would ignore are errors.
    """
    implied = "points" if table.points else "arc" if table.arc_radius else default
    profile = table.profile or implied
    shaping = {"straight", "arc", "round"}
    applies_to = {
        "points": {"points"},
        "arc_radius": {"arc"},
        "crowning": {"conjugate"},
        "crest_clearance": shaping | {"conjugate"},
        "thread": shaping,
        "thread_angle": shaping,
        "flank_angles": shaping,
        "major_diameter": shaping | {"conjugate"},
        "minor_diameter": shaping | {"conjugate"},
    }
    for key, profiles in applies_to.items():
        if profile not in profiles and getattr(table, key, None):
            raise DesignError(
                key,
                f'it has no meaning with profile = "{profile}"',
                f"Remove it, or set profile to {' or '.join(sorted(profiles))}.",
            )
    if profile == "points" and not table.points:
        raise DesignError("points", "no point table is named", 'Add points = "profile.csv".')
    return profile


def signed_starts(table: ThreadedTable, default: int) -> int:
    count = abs(default) if table.starts is None else table.starts
    left = default < 0 if table.hand is None else table.hand == "left"
    return -count if left else count


def flank_angles(table: ThreadedTable, default: tuple[float, float]) -> tuple[float, float]:
    if table.thread_angle is None:
        return table.flank_angles or default
    if table.flank_angles:
        raise DesignError("flank_angles", "thread_angle is given too", "Keep one of the two.")
    return table.thread_angle / 2, table.thread_angle / 2


def specified_thread(table: ThreadedTable) -> Specified:
    profile = profile_of(table, "straight")
    if profile == "conjugate":
        raise DesignError(
            "profile",
            "a conjugate thread needs a given one to be generated from",
            "Give this part a thread of its own.",
        )
    if profile == "points":
        thread = thread_from_points(table, 1, table.pitch, table.pitch_diameter)
        thread = replace(thread, starts=signed_starts(with_lead_applied(table, thread.pitch), 1))
        if table.tooth_thickness:
            thread = thread.thickened(table.tooth_thickness - thread.tooth_thickness)
        return Specified(thread, min(0.05 * thread.pitch, 0.1 * thread.depth))
    standard = standard_of(table)
    table = with_lead_applied(table, standard.pitch if standard else None)
    size, clearance = (
        (_by_designation(table, standard), standard.crest_clearance) if standard else _by_dimensions(table)
    )
    shape = shaper(table, profile, size)
    thread = as_thick_as(shape, table.tooth_thickness) if table.tooth_thickness else shape(size.tooth_thickness)
    if thread.depth < (size.major_diameter - size.minor_diameter) / 2 - ROUNDING:
        at_crest = abs(thread.crest_radius - size.pitch_diameter / 2) < size.addendum - ROUNDING / 2
        key = "major_diameter" if at_crest != size.internal else "minor_diameter"
        if not standard and not getattr(table, key):
            # Only a default is cut back.
            return Specified(thread, clearance)
        raise DesignError(
            key,
            f"the flanks meet at a diameter of {getattr(thread, key):.4f} mm, short of {getattr(size, key):g} mm",
            f"Set {key} = {getattr(thread, key):.4f}, or use a smaller thread_angle or another tooth_thickness.",
            proposal={key: round(getattr(thread, key), 4)},
        )
    return Specified(thread, clearance)


def thread_from_points(table: ThreadedTable, starts: int, pitch: float | None, pitch_diameter: float | None) -> Thread:
    assert table.points is not None
    try:
        return freeform_thread(read_profile(table.points), starts, isinstance(table, Nut), pitch, pitch_diameter)
    except DesignError as error:
        if error.key == "pitch_diameter":
            raise
        place = table.points.name if error.key in ("points", "profile") else error.key
        raise DesignError("points", f"{place}: {error.cause}", error.remedy) from None


def shaper(table: ThreadedTable, profile: str, size: Dimensions) -> Callable[[float], Thread]:
    """A function that makes the thread of these dimensions at any tooth thickness."""
    if not 0 < size.minor_diameter < size.pitch_diameter < size.major_diameter:
        key = "major_diameter" if size.major_diameter <= size.pitch_diameter else "minor_diameter"
        raise DesignError(
            key if getattr(table, key) else "pitch_diameter",
            f"the minor, pitch and major diameters come to {size.minor_diameter:g}, "
            f"{size.pitch_diameter:g} and {size.major_diameter:g} mm",
            "They must be positive and rise in that order, on a nut too. Use a larger diameter or a finer pitch.",
        )
    if size.tooth_thickness >= size.pitch:
        raise DesignError(
            "tooth_thickness",
            f"{size.tooth_thickness:g} mm leaves no groove",
            f"Give less than the pitch, {size.pitch:g} mm.",
        )
    if table.profile:
        size = replace(size, round_crest=profile == "round", round_root=profile == "round")
    if profile != "arc":
        return lambda thickness: straight_thread(replace(size, tooth_thickness=thickness)).closed()
    half_angle = radians(sum(size.flank_angles) / 2)
    if not table.arc_radius and half_angle < _SQUARE:
        raise DesignError("arc_radius", "a thread angle of 0° has no default arc", "Give arc_radius.")
    radius = table.arc_radius or size.pitch_diameter / (2 * sin(half_angle))
    return lambda thickness: arc_thread(replace(size, tooth_thickness=thickness), radius).closed()


def as_thick_as(shape: Callable[[float], Thread], thickness: float) -> Thread:
    """The thread made by the function `shape`, adjusted to have this tooth `thickness` at the pitch diameter.

    A rounding that reaches past that diameter changes the thickness there, so the flanks make up for it.
    Where they cannot, they stand that far apart, and a finding says what the tooth comes to.
    """
    first = thread = shape(between_flanks := thickness)
    with suppress(DesignError):
        for _ in range(_CORRECTIONS):
            if abs(lacking := thickness - thread.tooth_thickness) < FIT_TOLERANCE or not rounded_at_pitch_line(thread):
                return thread
            thread = shape(between_flanks := between_flanks + lacking)
    return first


def rounded_at_pitch_line(thread: Thread) -> bool:
    regimes = (regime for side in SIDES for regime in thread.flank(side).regimes())
    return any(kind == "fillet" and min(ends) < thread.pitch_diameter / 2 < max(ends) for kind, *ends in regimes)


def _by_designation(table: ThreadedTable, standard: Standard) -> Dimensions:
    size = standard.dimensions(isinstance(table, Nut))
    starts = signed_starts(table, standard.starts)
    return replace(
        size,
        starts=starts,
        major_diameter=table.major_diameter or size.major_diameter,
        minor_diameter=table.minor_diameter or size.minor_diameter,
        flank_angles=flank_angles(table, size.flank_angles),
        tooth_thickness=table.tooth_thickness or size.tooth_thickness,
    )


def _by_dimensions(table: ThreadedTable) -> tuple[Dimensions, float]:
    pitch, major, minor, internal = table.pitch, table.major_diameter, table.minor_diameter, isinstance(table, Nut)
    remedy = "Give pitch and pitch_diameter" + (
        "." if isinstance(table, Roller) else ', or a designation such as thread = "Tr45x10".'
    )
    if pitch is None:
        raise DesignError("pitch", "the thread has no pitch", remedy)
    half = (DEFAULT_ROUND_ANGLE if table.profile == "round" else DEFAULT_ANGLE) / 2
    angles = flank_angles(table, (half, half))
    addendum, clearance = default_depths(pitch, angles)
    to_crest, to_root = 2 * addendum, 2 * (addendum + clearance)
    above, below = (to_root, to_crest) if internal else (to_crest, to_root)
    if table.pitch_diameter:
        middle = table.pitch_diameter
    elif major and minor:
        middle = (major + minor) / 2
    elif major or minor:
        middle = major - above if major else (minor or 0.0) + below
    else:
        raise DesignError("pitch_diameter", "the thread has no diameter", remedy)
    thickness = table.tooth_thickness or pitch / 2
    size = Dimensions(
        pitch,
        signed_starts(table, 1),
        internal,
        middle,
        major or middle + above,
        minor or middle - below,
        angles,
        thickness,
    )
    return size, min(clearance, size.dedendum / 2)
