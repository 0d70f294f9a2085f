"""The radial hole through which a nut is greased, and the port for its nipple."""

from contextlib import suppress
from dataclasses import replace
from math import ceil, cos, floor, pi, sin, sqrt

from profilegen.errors import DesignError
from profilegen.model.assembly import Assembly
from profilegen.model.parts.features import GreaseHole, Hole, Step
from profilegen.model.parts.fits import rounded_down
from profilegen.model.parts.gear_seat import timing_angle
from profilegen.model.parts.part import Part
from profilegen.model.parts.standard.grease_nipples import NIPPLE_LENGTH, TAP_DRILLS
from profilegen.model.procedure import task
from profilegen.model.split import HALVES
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.feature_tables import GreaseHoleTable
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Nut

_KEY = "nut.grease_hole"

_DEEPEST_PORT, _UNDER_A_PORT = 8.0, 1.0
"""The depth in mm of a port in a thick wall, and the least metal between its floor and the thread's root."""

_WIDEST = 0.25
"""The largest drilling, over the nut's bore."""

_NIPPLE_LAST = (
    "Put the nut into its housing, which it cannot enter with the grease nipple on. "
    "Then screw the nipple in, through a hole in the housing. "
)


def with_grease_hole(assembly: Assembly, threads: Threads) -> Assembly:
    """The assembly with the grease hole that its nut's table asks for, if it does."""
    nut = threads.first("nut")
    if nut is None or not isinstance(nut.table, Nut) or (table := nut.table.grease_hole) is None:
        return assembly
    if PROCESSES[nut.table.process].needs_cones:
        cause = f"in {nut.table.process.upper()}, the hole's ceiling needs support, which would stand on the flanks"
        raise DesignError(_KEY, cause, 'Remove this key and drill the hole after printing, or use process = "sls".')
    whole, split = assembly.bodies[nut.name], assembly.split
    name, start = nut.part, 0.0
    if split:
        rise = whole.length - assembly.parts[HALVES[1]].threaded[0].length
        in_lower = table.position is not None and table.position < rise - split.nominal / 2
        name, start = (HALVES[0], 0.0) if in_lower else (HALVES[1], rise)
    part = assembly.parts[name]
    hole = _drilled(table, nut, part, start)
    drilled = replace(part, threaded=(replace(part.threaded[0], grease_hole=hole), *part.threaded[1:]))
    if split:
        # The upper half is turned along the helix to where its thread starts.
        in_whole = replace(hole, z=hole.z + start, angle=hole.angle + start / whole.thread.rise)
        split = replace(split, whole=replace(whole, grease_hole=in_whole))
    nipple = _NIPPLE_LAST if hole.thread else ""
    greasing = task(f"{nipple}Pump grease through the grease hole while the machine runs its stroke.")
    procedure = (*assembly.procedure, greasing) if assembly.procedure else ()
    return replace(assembly, parts=assembly.parts | {name: drilled}, split=split, procedure=procedure)


def _drilled(table: GreaseHoleTable, nut: ThreadZone, part: Part, start: float) -> GreaseHole:
    """The sized and placed grease hole in a nut or nut half, with a nipple's port if one is wanted and has room.

    The part's thread begins `start` along the whole nut's.
    """
    body, bore = part.threaded[0], nut.built.minor_diameter
    diameter = table.diameter or (3.0 if nut.is_printed or bore > 60 else 2.0 if bore > 16 else 1.0)
    if diameter > _WIDEST * bore:
        widest = floor(10 * _WIDEST * bore) / 10
        cause = f"{diameter:g} mm takes too much of a thread {bore:.4g} mm across"
        raise DesignError(
            f"{_KEY}.diameter", cause, f"Make it {widest:g} mm or less.", proposal={f"{_KEY}.diameter": widest}
        )
    inner = sqrt(nut.built.crest_radius**2 - diameter**2 / 4) - 0.5
    plain = GreaseHole(z=0.0, angle=0.0, radius=diameter / 2, inner=inner, outer=body.back_radius + 1)
    if table.thread not in (None, "none"):
        return _placed(_with_port(plain, str(table.thread), part), table, nut, part, start)
    if table.thread is None and not nut.is_printed:
        with suppress(DesignError):
            return _placed(_with_port(plain, next(iter(TAP_DRILLS)), part), table, nut, part, start)
    return _placed(plain, table, nut, part, start)


def _well(part: Part) -> Step | None:
    """The lower half of the plain bore between a nut's two threaded lengths, or None if it has just one."""
    return part.threaded[0].upper[-1] if len(part.threaded) > 1 else None


def _with_port(hole: GreaseHole, thread: str, part: Part) -> GreaseHole:
    body, well = part.threaded[0], _well(part)
    drill, root = TAP_DRILLS[thread], well.radius if well else body.thread.root_radius
    if 2 * hole.radius >= drill:
        cause = f"{2 * hole.radius:g} mm leaves no floor in a port for {thread}, which is drilled {drill:g} mm"
        raise DesignError(f"{_KEY}.diameter", cause, 'Make it smaller, or set thread = "none".')
    depth = rounded_down(min(body.back_radius - root - _UNDER_A_PORT, _DEEPEST_PORT), 0.5)
    if depth < NIPPLE_LENGTH:
        enough = ceil(2 * (root + _UNDER_A_PORT + NIPPLE_LENGTH))
        raise DesignError(
            f"{_KEY}.thread",
            f"a wall of {body.back_radius - root:.2f} mm is too thin for a nipple's {NIPPLE_LENGTH:g} mm of thread",
            f'Make nut.outer_diameter {enough} mm, or set thread = "none" and feed the hole through your housing.',
            proposal={"nut.outer_diameter": enough},
        )
    return replace(hole, thread=thread, port_radius=drill / 2, port_floor=body.back_radius - depth)


def _placed(hole: GreaseHole, table: GreaseHoleTable, nut: ThreadZone, part: Part, start: float) -> GreaseHole:
    """The grease hole with its axial position and its angle on the nut chosen.

    It lies in the plain bore between two lengths of thread, or else in full thread. It is above any flange, and far
    from other holes.
    """
    body, wall = part.threaded[0], PROCESSES[nut.table.process].wall
    # The crests of a tapped port reach half a millimetre beyond its drilling.
    reach = (hole.port_radius + 0.5 if hole.thread else hole.radius) + wall
    over_flange = body.extent[0] + body.flange.thickness if body.flange else 0.0
    low = ceil(10 * max(body.chamfers[0] + hole.radius + wall, max(over_flange, 0.0) + reach)) / 10
    high = floor(10 * (body.length - max(body.chamfers[1] + hole.radius + wall, reach))) / 10
    usual = round(body.length) / 2
    if well := _well(part):
        usual, room_each_way = body.length + well.end, well.length - hole.radius - wall
        low = ceil(10 * max(usual - room_each_way, over_flange + reach)) / 10
        high = floor(10 * (usual + room_each_way)) / 10
    if low > high:
        longer = ceil((low - high) * (1 if part.name == nut.part else 2))
        raise DesignError(
            _KEY,
            f"the {part.name.replace('_', ' ')} has no whole thread for it, clear of the ends and of any flange",
            f"Make the nut at least {longer} mm longer, or the hole smaller.",
        )
    z = min(max(usual, low), high) if table.position is None else table.position - start
    if not low <= round(z, 6) <= high:
        key, nearest = f"{_KEY}.position", round(start + min(max(z, low), high), 6)
        where = "the nut's well" if well else "whole thread"
        cause = f"{z + start:g} mm is not in {where}, clear of the ends and of any flange"
        raise DesignError(key, cause, f"Give {start + low:g} to {start + high:g} mm.", proposal={key: nearest})
    beside = [cut for cut in part.cuts if isinstance(cut, Hole) and cut.bottom < z + reach and cut.top > z - reach]

    def room(angle: float) -> float:
        ahead = (cut for cut in beside if cut.centre[0] * cos(angle) + cut.centre[1] * sin(angle) > 0)
        gaps = (
            abs(cut.centre[0] * sin(angle) - cut.centre[1] * cos(angle)) - cut.radius
            for cut in ahead
            if cut.name != "mounting hole"
        )
        return round(min(gaps, default=reach), 6)

    angle = max((timing_angle(part) + step * pi / 6 for step in (6, 0, *range(1, 12))), key=room)
    if room(angle) < round(reach, 6):
        cause = "it would break into the holes for the bolts and dowels in the nut's wall"
        raise DesignError(_KEY, cause, 'Make the hole smaller, or set thread = "none".')
    return replace(hole, z=z, angle=angle % (2 * pi))
