"""Changes of design keys that several findings propose as fixes.

Each is tried before it is offered, so it need only be likely.
"""

from math import ceil, floor

from profilegen.model.finding import Proposal, first_of
from profilegen.model.parts.bought import BEARINGS
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Design

_THREAD_KEYS = ("thread", "profile", "points", "pitch", "lead", "starts", "hand", "thread_angle", "flank_angles")
_SIZE_KEYS = ("pitch_diameter", "major_diameter", "minor_diameter", "tooth_thickness")

RINGS: dict[str, object] = {"roller.starts": 0, "roller.hand": None, "roller.lead": None}
"""The change that gives the rollers ring grooves."""


def _without(table: str, *names: str) -> dict[str, object]:
    return {f"{table}.{name}": None for name in names}


def coarser_pitch(threads: Threads) -> Proposal:
    table = threads.given.table
    if threads.given.designation or not table.pitch or table.major_diameter or table.tooth_thickness:
        return first_of([])
    pitched = [zone.key("pitch") for zone in threads.zones.values() if zone.table.pitch]
    return first_of(dict.fromkeys(pitched, round(factor * table.pitch, 2)) for factor in (1.5, 2))


def less_clearance(design: Design, threads: Threads) -> Proposal:
    loose = {zone.key("clearance"): zone.clearance for zone in threads.zones.values() if zone.clearance}
    if design.gears and design.gears.clearance:
        loose["gears.clearance"] = design.gears.clearance
    return first_of({key: round(share * each, 3) for key, each in loose.items()} for share in (0.5, 0.25) if loose)


def derived_roller() -> dict[str, object]:
    """The design keys that unset the rollers' size, starts and hand, so that these follow the screw or nut."""
    return _without("roller", "thread", "standoff", "starts", "lead", "hand", *_SIZE_KEYS)


def derived_nut() -> dict[str, object]:
    """The design change that unsets the nut's thread and size keys, so that its thread is derived."""
    return _without("nut", *_THREAD_KEYS, *_SIZE_KEYS)


def matching_nut(threads: Threads) -> Proposal:
    """A proposed fix that gives the nut the same number of starts and the same hand as the screw.

    It first tries setting only those, then deriving the nut's whole thread, and then deriving the rollers' too.
    """
    screw, nut = threads.first("screw"), threads.first("nut")
    if screw is None or nut is None or nut.is_bought or screw.built.starts == nut.built.starts:
        return first_of([])
    starts: dict[str, object] = {"nut.lead": None, "nut.starts": abs(screw.built.starts)}
    hand = {} if nut.built.hand == screw.built.hand else {"nut.hand": screw.built.hand}
    derived = derived_nut()
    return first_of([starts | hand, derived, derived | derived_roller()])


def other_rollers(threads: Threads) -> tuple[Proposal, Proposal]:
    """The proposals of rollers of another kind and of another size, for a pair whose flanks do not meet."""
    if len(threads.engagements) > 1 or threads.roller.is_rod:
        return first_of([]), first_of([])
    roller = threads.roller.built
    size = {"roller.pitch_diameter": round((0.7 if threads.first("nut") else 2) * roller.pitch_diameter)}
    return first_of([RINGS, {"roller.hand": "left" if roller.starts > 0 else "right"}]), first_of([size, RINGS | size])


def roller_nut(threads: Threads) -> Proposal:
    """A proposal of another machine on the same screw: three rollers that run in bearings, in a housing."""
    if (screw := threads.first("screw")) is None:
        return first_of([])
    thread, wall = screw.built, PROCESSES[threads.roller.table.process].wall
    dropped = dict.fromkeys(("layout", "nut", "gears", "driver", "drive_shaft"), None) | derived_roller()
    dropped |= _without("roller", "bore", "pin", "journal_diameter")
    rollers: list[dict[str, object]] = []
    for name in ("623", "625", "608") if thread.major_diameter < 16 else ("625", "608", "6001"):
        diameter = ceil(BEARINGS[name].outer_diameter + 2 * wall + thread.depth + 1)
        rollers.append({"starts": 0, "count": 3, "pitch_diameter": diameter, "bearing": name})
    # A steep lead leaves no tooth on rings, but does on a thread of the other hand. Printed, it needs a fine fit.
    threaded: dict[str, object] = {"starts": abs(thread.starts), "hand": "left" if thread.starts > 0 else "right"}
    threaded |= {"count": 3, "pitch_diameter": max(2 * round(thread.pitch_diameter), 14), "bearing": "623"}
    rollers += [threaded, threaded | {"clearance": 0.05}]
    options = (dropped | {f"roller.{key}": value for key, value in roller.items()} for roller in rollers)
    return Proposal(tuple(options), "this makes a roller nut in bearings")


def lower_crest(zone: ThreadZone, *shares: float) -> Proposal:
    """A proposal to cut the crest back by one of these shares of the thread's depth, unless the part is bought."""
    thread, inward = zone.built, ceil if zone.built.internal else floor
    crests = (thread.crest_radius + thread.sense * (zone.clearance - share * thread.depth) for share in shares)
    return first_of({zone.crest_key: inward(200 * crest) / 100} for crest in crests if not zone.is_bought)
