"""The ends of a shaft: plain ones, seats for a fixed or a floating bearing, and threaded rod ends."""

from collections.abc import Iterable
from dataclasses import replace
from math import ceil, floor, pi

from profilegen.errors import DesignError, in_table
from profilegen.geometry.designation import readings
from profilegen.model.parts.drives import SLIVER, drive_of, too_large
from profilegen.model.parts.features import DriveFace, MilledKeyway, Slot, Step, Stub
from profilegen.model.parts.standard.bearing_seats import SUPPORT_BEARINGS, usual_fixed_end
from profilegen.model.parts.standard.circlips import GROOVE_WIDTH_FIT, shaft_circlip
from profilegen.model.parts.standard.fastening_threads import UNDERCUTS, FasteningThread
from profilegen.model.parts.standard.keys import KEYWAY_FIT
from profilegen.model.parts.standard.lock_nuts import LOCK_NUTS, PRECISION_LOCK_NUTS
from profilegen.spec.feature_tables import ScrewEnd, ShaftEnd

SHAFT_FIT = "h6"
"""The class of a machined end, which a bearing or a coupling slides onto."""

_LARGEST_FITTED = 500
_BEARING_BORES = (2, 3, 4, 5, 6, 8, 10, 12, 15, 17, 20)

_SEAT_SHARE = 0.85
"""The most that a seat has of its shoulder's diameter, by default."""

_NARROWEST_SHOULDER = 0.25
"""The least width in mm of the face that a bearing leans on, outside the rounded corner of its bore."""


def stub_of(table: ShaftEnd, key: str, largest: float, bore: float = 0.0, machined: bool = True) -> Stub:
    """The plain shaft end that a design table asks for, at most `largest` in diameter.

    By default it has the largest diameter that a bearing fits.
    """
    if (table.diameter or 0.0) > largest:
        cause = f"{table.diameter:g} mm is more than the {largest:.3f} mm that there is room for"
        raise too_large(f"{key}.diameter", cause, floor(10 * largest) / 10)
    if isinstance(table, ScrewEnd) and (table.support or table.thread):
        if not machined:
            cause = "lock nuts, circlips and fastening threads need a machined screw"
            name = "support" if table.support else "thread"
            raise DesignError(f"{key}.{name}", cause, 'Give a plain end, or set screw.process = "machined".')
        build = _rod_end if table.thread else _fixed_end if table.support == "fixed" else _floating_end
        stub = build(table, key, floor(2 * largest) / 2)
    else:
        stub = _plain_end(table, key, largest, machined)
    radii = [step.radius for step in stub.steps] + ([stub.drive.radius - stub.drive.depth] if stub.drive else [])
    if min(radii) < bore + SLIVER:
        cause = f"this end leaves no wall round a bore of {2 * bore:g} mm"
        raise DesignError(key, cause, "Use a thicker end or a smaller bore.")
    return stub


def _plain_end(table: ShaftEnd, key: str, largest: float, machined: bool) -> Stub:
    """A plain cylindrical shaft end, with any flat, keyway or hexagon that its table asks for.

    By default it is the largest that a bearing fits, and its inner third stays round for one.
    """
    usual = [size for size in (*_BEARING_BORES, 5 * floor(0.9 * largest / 5)) if 0 < size <= 0.9 * largest]
    diameter = table.diameter or max(usual, default=0.8 * largest)
    length = table.length or max(2 * diameter, table.drive_length or 0.0)
    fit = SHAFT_FIT if machined and diameter <= _LARGEST_FITTED else ""
    drive = drive_of(table, key, diameter, length, 2 * length / 3, machined)
    return Stub((Step("end", diameter / 2, 0.0, length, fit=fit),), drive)


def _fixed_end(table: ScrewEnd, key: str, shoulder: float) -> Stub:
    """A screw's end for a fixed bearing: the bearing's seat, a lock nut's thread with its undercut, and a drive end."""
    bore = _seat_bore(table, key, shoulder, LOCK_NUTS)
    nut, usual = (PRECISION_LOCK_NUTS if table.lock_nut == "KMT" else LOCK_NUTS)[bore], usual_fixed_end(bore)
    thread = FasteningThread(nut.diameter, nut.pitch)
    threaded = table.thread_length or max(usual.thread, ceil(thread.undercut_width + nut.width))
    if threaded < (least := thread.undercut_width + nut.width):
        cause = f"{threaded:g} mm has no room for the undercut and the lock nut"
        raise _too_small(f"{key}.thread_length", cause, least)
    seat = Step("bearing seat", bore / 2, 0.0, table.seat_length or usual.seat, fit=SHAFT_FIT)
    steps = seat, *_threaded_steps(thread, seat.end, seat.end + threaded)
    end, drive = _drive_end(table, key, steps[-1].end, usual.drive_diameter, usual.drive, thread.minor_diameter)
    corner = SUPPORT_BEARINGS[bore].corner
    return Stub((*steps, end), drive, shoulder / 2, corner, thread, lock_nut=nut)


def _floating_end(table: ScrewEnd, key: str, shoulder: float) -> Stub:
    """A screw's end for a floating bearing: its seat, a circlip's groove, and a drive end if one is asked for."""
    bore = _seat_bore(table, key, shoulder, SUPPORT_BEARINGS)
    bearing, ring = SUPPORT_BEARINGS[bore], shaft_circlip(bore)
    assert ring is not None
    seat = Step("bearing seat", bore / 2, 0.0, table.seat_length or bearing.width, fit=SHAFT_FIT)
    behind = seat.end + ring.groove_width
    groove = Step(
        "circlip groove",
        ring.groove_diameter / 2,
        seat.end,
        behind,
        fit=ring.groove_fit,
        callout=ring.standard,
        length_fit=GROOVE_WIDTH_FIT,
    )
    land = Step("land", bore / 2, behind, ceil(behind + ring.edge_distance + 1), fit=SHAFT_FIT)
    if table.has_drive or table.drive_diameter:
        diameter = max(size for size in (3, *SUPPORT_BEARINGS) if size < bore)
        end, drive = _drive_end(table, key, land.end, diameter, ceil(1.5 * diameter), bore - 2 * SLIVER)
        return Stub((seat, groove, land, end), drive, shoulder / 2, bearing.corner, circlip=ring)
    if table.length and table.length < (least := behind + ring.edge_distance):
        raise _too_small(f"{key}.length", f"{table.length:g} mm has no room for the bearing and its circlip", least)
    land = replace(land, end=table.length or land.end)
    return Stub((seat, groove, land), None, shoulder / 2, bearing.corner, circlip=ring)


def _seat_bore(table: ScrewEnd, key: str, shoulder: float, bores: Iterable[float]) -> float:
    """The diameter of a screw end's bearing seat: one of the bearings' `bores` that leaves them a shoulder."""
    bores = list(bores)
    fitting = [each for each in bores if each + 2 * (SUPPORT_BEARINGS[each].corner + _NARROWEST_SHOULDER) <= shoulder]
    if not fitting:
        cause = f"a diameter of {shoulder:g} mm leaves no shoulder beside the smallest seat, {bores[0]:g} mm"
        raise DesignError(f"{key}.support", cause, "Use a plain end with a clamping collar, or a larger screw.")
    if table.diameter is None:
        return max((each for each in fitting if each <= _SEAT_SHARE * shoulder), default=fitting[0])
    if table.diameter not in fitting:
        what = "bearing and lock nut" if table.support == "fixed" else "bearing"
        fault = "leaves the bearing no shoulder" if table.diameter in bores else f"fits no {what} in our table"
        nearest = min(fitting, key=lambda each: abs(each - (table.diameter or 0.0)))
        remedy = f"Choose from {', '.join(f'{each:g}' for each in fitting)} mm."
        raise DesignError(
            f"{key}.diameter", f"{table.diameter:g} mm {fault}", remedy, proposal={f"{key}.diameter": nearest}
        )
    return table.diameter


def _drive_end(
    table: ScrewEnd, key: str, start: float, diameter: float, length: float, passing: float
) -> tuple[Step, DriveFace | None]:
    """The outermost step of a screw's end beyond its bearing, and any flat, keyway or hexagon on it.

    `diameter` and `length` are defaults. A diameter over `passing` is refused, since the bearing or lock nut must slide
    over it.
    """
    diameter = table.drive_diameter or diameter
    if diameter > passing:
        cause = f"the {'lock nut' if table.support == 'fixed' else 'bearing'} does not slide over {diameter:g} mm"
        raise too_large(f"{key}.drive_diameter", cause, floor(10 * passing) / 10)
    tip = table.length or start + max(length, ceil((table.drive_length or 0.0) + 1))
    if tip < start + 1:
        cause = f"{tip:g} mm leaves no drive end beyond the {start:g} mm that the support takes"
        raise _too_small(f"{key}.length", cause, ceil(start + length))
    room = tip - start
    drive = drive_of(table, key, diameter, room, max(room - 2, room / 2), machined=True)
    return Step("end", diameter / 2, start, tip, fit=SHAFT_FIT), drive


def _rod_end(table: ScrewEnd, key: str, shoulder: float) -> Stub:
    """A screw's end with a fastening thread and its undercut, after a plain length if the table asks for one."""
    with in_table(key):
        thread = _fastening_thread(table.thread or "")
    rod = table.diameter or shoulder
    if thread.diameter > rod:
        cause = f"it is thicker than the {rod:g} mm {'of the rod' if table.diameter else 'that there is room for'}"
        raise DesignError(f"{key}.thread", cause, f"Choose a thread of {floor(rod)} mm or less.")
    usual, least = ceil(thread.undercut_width + 1.5 * thread.diameter), thread.undercut_width + 2 * thread.pitch
    if table.diameter or table.thread_length:
        threaded = table.thread_length or min(usual, table.length or usual)
        length = table.length or threaded + (ceil(rod) if table.diameter else 0)
    else:
        threaded = length = table.length or usual
    if threaded < least:
        name = "thread_length" if table.thread_length else "length"
        raise _too_small(f"{key}.{name}", f"{threaded:g} mm has no room for the undercut and two turns", least)
    if threaded > length:
        raise too_large(f"{key}.thread_length", f"{threaded:g} mm is longer than the end, {length:g} mm", length)
    if length - threaded < SLIVER:
        return Stub(_threaded_steps(thread, 0.0, length), None, rod / 2, thread=thread)
    plain = Step("rod", rod / 2, 0.0, length - threaded, fit="f7" if rod <= _LARGEST_FITTED else "")
    return Stub((plain, *_threaded_steps(thread, plain.end, length)), None, rod / 2, thread=thread)


def _fastening_thread(designation: str) -> FasteningThread:
    found = readings(designation)[0]
    if found.family != "metric" or abs(found.starts) != 1:
        cause = f"{designation!r} is not a metric thread of one start"
        raise DesignError("thread", cause, 'Give one such as "M12" or "M12x1.25".')
    if found.pitch not in UNDERCUTS or UNDERCUTS[found.pitch][0] > found.diameter / 2:
        cause = f"our table of DIN 76-1 has no undercut for a pitch of {found.pitch:g} mm on M{found.diameter:g}"
        pitches = ", ".join(f"{pitch:g}" for pitch, (depth, _) in UNDERCUTS.items() if depth <= found.diameter / 2)
        raise DesignError("thread", cause, f"Choose a pitch of {pitches} mm." if pitches else "Use M3 or more.")
    # Of a pair of classes, the second is the outside thread's.
    return FasteningThread(found.diameter, found.pitch, found.starts < 0, found.tolerance_class.split("/")[-1] or "6g")


def _threaded_steps(thread: FasteningThread, start: float, end: float) -> tuple[Step, Step]:
    behind = start + thread.undercut_width
    return (
        Step("undercut", thread.undercut_diameter / 2, start, behind, fit="h13", callout="DIN 76-A"),
        Step("thread", thread.diameter / 2, behind, end, callout=thread.designation),
    )


def drive_cuts(stub: Stub, tip: float, up: bool) -> tuple[Slot, ...]:
    """The cuts that make the flat, the hexagon or the keyway on a shaft end whose tip is at z = `tip`.

    They face +y, clear of a gear's key.
    """
    if (drive := stub.drive) is None:
        return ()
    bottom, top = (tip - drive.length, tip + 1) if up else (tip - 1, tip + drive.length)
    inner, outer = drive.radius - drive.depth, drive.radius + 1
    if drive.milled:
        sizes = inner, outer, drive.size, bottom, top, pi / 2
        return (MilledKeyway("keyway", *sizes, fit=KEYWAY_FIT, shaft_radius=drive.radius, opens_up=up),)
    if drive.kind == "keyway":
        return (Slot("keyway", inner, outer, drive.size, bottom, top, pi / 2),)
    if drive.kind == "flat":
        return (Slot("flat", inner, outer, 2 * outer, bottom, top, pi / 2),)
    return tuple(Slot("hexagon", inner, outer, 2 * outer, bottom, top, pi / 2 + side * pi / 3) for side in range(6))


def _too_small(key: str, cause: str, least: float) -> DesignError:
    least = ceil(round(10 * least, 6)) / 10
    return DesignError(key, cause, f"Give {least:g} mm or more.", proposal={key: least})
