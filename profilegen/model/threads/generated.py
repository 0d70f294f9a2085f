"""Threads that are made to fit their mates: generated from them, or thinned until they clear."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from scipy.optimize import brentq

from profilegen.errors import DesignError
from profilegen.geometry.conjugate import Pairing, conjugate
from profilegen.geometry.contact import find_contact
from profilegen.geometry.shapes import Dimensions
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import FIT_TOLERANCE, ROUND_OFF, ROUNDING
from profilegen.model.threads.specified import Specified, as_thick_as, flank_angles, shaper, thread_from_points
from profilegen.spec.schema import Roller, ThreadedTable


@dataclass(frozen=True)
class Generated:
    """A thread whose shape was generated from the threads that it meshes with.

    `wanted_crest` is the crest's radius before any cutting back.

    `tools` are the mates as they generated it, crests extended, and `envelope` is what they left.
    """

    thread: Thread
    crest_clearance: float
    wanted_crest: float
    tools: tuple[Thread, ...] = ()
    envelope: Thread | None = None


def generated_thread(
    table: ThreadedTable, profile: str, mates: Sequence[Specified], starts: int, pitch_diameter: float, internal: bool
) -> Generated:
    pitch = mates[0].thread.pitch
    if table.pitch and abs(table.pitch - pitch) > ROUNDING:
        raise DesignError(
            "pitch",
            f"{table.pitch:g} mm differs from the mate's {pitch:g} mm",
            "Mating threads share one pitch: leave this key out.",
        )
    own_clearance = table.crest_clearance if isinstance(table, Roller) else None
    clearances = [mate.crest_clearance if own_clearance is None else own_clearance for mate in mates]
    pairings = [Pairing(mate.thread, starts, pitch_diameter, internal) for mate in mates]
    sense = pairings[0].sense
    crest_key, root_key = ("minor_diameter", "major_diameter") if internal else ("major_diameter", "minor_diameter")

    def height(radius_of: Callable[[Thread], float], room: Sequence[float]) -> float:
        return min(sense * p.radius_at(radius_of(p.mate)) - c for p, c in zip(pairings, room, strict=True))

    crest = (getattr(table, crest_key) or 0) / 2 or sense * height(lambda mate: mate.root_radius, clearances)
    root = (getattr(table, root_key) or 0) / 2 or sense * height(lambda mate: mate.crest_radius, clearances)
    _check_room(pairings, clearances, root, crest, crest_key if getattr(table, crest_key) else "crest_clearance")

    if profile == "conjugate":
        extensions = clearances
        if getattr(table, root_key):
            extensions = [sense * (p.radius_at(p.mate.crest_radius) - root) for p in pairings]
            if min(extensions) < -ROUND_OFF:
                limit = 2 * sense * height(lambda mate: mate.crest_radius, [0.0] * len(mates))
                raise DesignError(
                    root_key,
                    f"{2 * root:g} mm runs into the mate's crest, at {limit:g} mm",
                    "Leave it out, or stay clear of that.",
                )
        tools = tuple(mate.thread.extended(amount) for mate, amount in zip(mates, extensions, strict=True))
        deepest = height(lambda mate: mate.root_radius, [0.0] * len(mates))
        cutting = [replace(pairing, mate=tool) for pairing, tool in zip(pairings, tools, strict=True)]
        thread = envelope = conjugate(cutting, sense * min(sense * crest, deepest))
        if table.tooth_thickness:
            thread = thread.thickened(table.tooth_thickness - thread.tooth_thickness)
        return Generated(thread, min(clearances), crest, tools, envelope)

    shape: Callable[[float], Thread]
    if profile == "points":
        drawn = thread_from_points(table, starts, pitch, pitch_diameter)
        crest, nominal = drawn.crest_radius, drawn.tooth_thickness

        def shape(thickness: float) -> Thread:
            return drawn.thickened(thickness - nominal)
    else:
        nominal = table.tooth_thickness or pitch / 2
        angles = flank_angles(table, mates[0].thread.flank_angles[::-1])
        major, minor = 2 * max(root, crest), 2 * min(root, crest)
        shape = shaper(
            table, profile, Dimensions(pitch, starts, internal, pitch_diameter, major, minor, angles, nominal)
        )
    if table.tooth_thickness:
        return Generated(as_thick_as(shape, table.tooth_thickness), min(clearances), crest)
    thickness = _thickest(shape, nominal, [mate.thread for mate in mates], isinstance(table, Roller))
    return Generated(shape(thickness), min(clearances), crest)


def _check_room(
    pairings: Sequence[Pairing], clearances: Sequence[float], root: float, crest: float, crest_key: str
) -> None:
    first = pairings[0]
    size = first.pitch_diameter
    for pairing, clearance in zip(pairings, clearances, strict=True):
        if pairing.mate.internal:
            # On the far side the roller's crest must stay out of the nut's thread.
            largest = pairing.mate.minor_diameter / 2 + pairing.mate.pitch_diameter / 2 - clearance - (crest - size / 2)
            if size >= largest - ROUND_OFF:
                raise DesignError(
                    "pitch_diameter",
                    f"a roller of {size:g} mm is too large for a nut {pairing.mate.minor_diameter:g} mm across inside",
                    f"Make it smaller than {largest:.4g} mm.",
                )
    if root < 0.02 * first.mate.pitch:
        raise DesignError(
            "pitch_diameter",
            f"at {size:g} mm the mate's crest reaches this part's axis",
            f"Make it larger than {size - 2 * root + 0.05 * first.mate.pitch:.4g} mm.",
        )
    if first.sense * (crest - size / 2) < ROUNDING:
        raise DesignError(
            crest_key,
            f"the crest, at a diameter of {2 * crest:g} mm, does not reach past the pitch diameter of {size:g} mm",
            "Leave this key out to use the default.",
        )


def _nearest_with_a_tooth(play: Callable[[float], float], start: float, aim: float) -> tuple[float, float]:
    """A tooth thickness between `start` and `aim` at which a thread can still be made, and the play at it.

    A long step can overshoot to where no tooth is left.
    """
    for _ in range(20):
        try:
            return aim, play(aim)
        except DesignError:
            aim = (start + aim) / 2
    return aim, play(aim)


def _thickest(shape: Callable[[float], Thread], thickness: float, mates: Sequence[Thread], is_roller: bool) -> float:
    """The greatest tooth thickness at which the thread made by `shape` still clears all its `mates`.

    The nearest mate then just touches. The search starts from `thickness`.
    """

    def play(thickness: float) -> float:
        thread = shape(thickness)
        contacts = [find_contact(mate, thread) if is_roller else find_contact(thread, mate) for mate in mates]
        return min((c.upper.gap + c.lower.gap for c in contacts if c), default=thread.pitch)

    # The play changes one for one with the thickness, unless a tip or a rounding changes too.
    now = play(thickness)
    for attempt in range(12):
        if abs(now) < FIT_TOLERANCE:
            return thickness
        following = min(thickness + now * 1.5**attempt, 0.999 * mates[0].pitch)
        following, then = _nearest_with_a_tooth(play, thickness, following)
        if now * then < 0 and abs(then) >= FIT_TOLERANCE:
            # The play jumps where a speck of a flat closes up, so make sure of the clear side.
            found = float(brentq(play, thickness, following, xtol=ROUND_OFF))
            return found if play(found) > -FIT_TOLERANCE else found - 4 * ROUND_OFF
        thickness, now = following, then
    raise DesignError(
        "tooth_thickness",
        "no thickness brings the flanks into contact",
        "Check the diameters, or give tooth_thickness.",
    )
