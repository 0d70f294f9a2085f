"""What the assembly sheet says in words: the rollers' timing, the machine's main data, and what to check."""

from collections.abc import Iterable, Iterator, Mapping
from math import degrees, hypot

from profilegen.manufacture.drawing.frame import Entry
from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.machine_cut import azimuth_in, flange_holes, grease_holes, side_places, span_of
from profilegen.model.assembly import Instance
from profilegen.model.lubricant import lubricant
from profilegen.model.model import Model
from profilegen.model.parts.dowelled_seat import TIMING_DOWEL, free_turn
from profilegen.model.parts.features import Hole, Slot
from profilegen.model.thread_limits import contact_play, thread_limits
from profilegen.model.travel import stroke
from profilegen.ratings.preload import GRADE_SPREAD, PreloadFigures


def spoken(part: str) -> str:
    """A part's name with spaces in place of its underscores."""
    return part.replace("_", " ")


def timing_marks(model: Model, instance: Instance) -> list[Slot]:
    return [cut for cut in model.parts[instance.part].cuts if isinstance(cut, Slot) and cut.name == "mark"]


def _angle(radians: float) -> str:
    return f"{number(round(degrees(radians), 1) % 360, 1)}°"


def _angles(radians: Iterable[float]) -> str:
    return ", ".join(sorted(set(map(_angle, radians)), key=lambda each: float(each[:-1])))


def roller_entries(model: Model) -> Iterator[Entry]:
    """The rows of the assembly drawing's table that say where each roller goes and how it is set.

    Each gives a roller's azimuth, and the angle to which it is turned or, with ring grooves, its height or its notches.
    """
    rollers = model.assembly.rollers
    for count, each in enumerate(rollers, 1):
        if model.roller.built.starts:
            pointer = "Slot" if timing_marks(model, each) else "Arrow"
            setting = f"{pointer} towards {_angle(each.angle)}: {_from_outward(each.angle - each.azimuth)}"
        elif notches := sum(cut.name == "notch" for cut in model.parts[each.part].cuts):
            setting = f"{spoken(each.part).capitalize()}, with {notches} notch{'es' * (notches > 1)} at end B"
        elif abs(rise := round(each.z - rollers[0].z, 3)):
            setting = f"{number(abs(rise))} mm nearer end {'B' if rise > 0 else 'A'} than R1"
        else:
            setting = "Level with R1" if count > 1 else "The heights are from this roller"
        yield f"R{count}, at {_angle(each.azimuth)}", setting


def _from_outward(turn: float) -> str:
    angle = round(degrees(turn), 1) % 360
    if angle in (0, 180):
        return "straight inward" if angle else "straight outward"
    return f"{number(min(angle, 360 - angle), 1)}° {'ccw' if angle < 180 else 'cw'} of outward"


def timing_notes(model: Model, items: Mapping[str, int]) -> Iterator[str]:
    rollers, gears = model.assembly.rollers, model.assembly.gears
    yield (
        "Angles are seen from end B. They run counter-clockwise (ccw) from roller R1, which is drawn at the top. "
        f"The rollers' axes lie on Ø{number(2 * rollers[0].offset)}."
    )
    if not model.roller.built.starts:
        yield _ring_note(model)
        return
    if timing_marks(model, rollers[0]):
        yield (
            "Every roller has a slot in its journal at end B, along its arrow in section B–B. Each must point at the "
            "notch beside its hole in the carrier. The notch that runs out through the carrier's rim is R1's."
        )
    else:
        yield (
            "The rollers have no marks. Each arrow in section B–B points where the middle of a tooth runs out at the "
            "thread's end A. A roller that is out of phase stands higher or lower than the rest: turn it until all are "
            "level."
        )
    if gears:
        yield from _gear_notes(model, items)
    yield "The phases hold only with the parts as drawn. They change as soon as the machine is turned."


def _ring_note(model: Model) -> str:
    """The assembly drawing's note on what sets the angle and the height of ring-grooved rollers."""
    nut = model.first("nut")
    setter = "The nut's grooves set" if nut and not nut.built.starts else "The thread that they lie in sets"
    note = f"The rollers have ring grooves, so each may be turned to any angle on its own axis. {setter} their heights."
    if len({each.part for each in model.assembly.rollers}) > 1:
        note += " The types differ: each must stand in its place in the table, with its notches at end B."
    return note


def _gear_notes(model: Model, items: Mapping[str, int]) -> Iterator[str]:
    assert model.assembly.gears is not None
    pinion, gear = model.assembly.gears
    wheels = [each for each in model.assembly.instances if each.part.endswith("_gear")]
    name = wheels[0].part
    holes = [cut for cut in model.parts[name].cuts if isinstance(cut, Hole) and cut.name == "timing hole"]
    locator = "lone dowel hole" if holes else "key"
    yield (
        f"Each {spoken(name)} (item {items[name]}, {gear.teeth} teeth) has its {locator} at "
        f"{_angles(each.angle for each in wheels)}, beside R1. A roller has {pinion.teeth} teeth, so one that is "
        f"a tooth out is turned by {number(360 / pinion.teeth, 1)}°, and its thread is "
        f"{number(model.roller.built.lead / pinion.teeth)} mm out of step. Do not force it: take it out and re-seat it."
    )
    if holes and (dowel := model.parts[TIMING_DOWEL].plate):
        turn = free_turn(holes[0], 2 * dowel.outer_radius) * gear.pitch_radius / hypot(*holes[0].centre)
        yield (
            f"The gears are loose on their dowels, by up to {number(turn)} mm either way on the pitch circle. "
            "That adds to the backlash."
        )


def assembly_steps(model: Model, items: Mapping[str, int]) -> Iterator[str]:
    """The text of each assembly step in order, followed by the item numbers of the parts that it uses."""
    parts = {each.name: each.part for each in model.assembly.instances}
    for task in model.assembly.procedure:
        taken = sorted({items[parts.get(move.instances, move.instances)] for move in task.moves})
        listed = f" (Item{'s' * (len(taken) > 1)} {', '.join(map(str, taken))})" if taken else ""
        yield task.text + listed


def main_entries(model: Model, items: Mapping[str, int]) -> Iterator[Entry]:
    rollers = model.roller_set
    assert rollers is not None
    slip = ", if nothing slips" if model.assembly.gears is None else ""
    if any(each.code == "needs_sensor" for each in model.assembly.findings):
        slip += ". It depends on friction: measure the position with a sensor"
    yield "Travel", f"{number(abs(rollers.travel))} mm for each turn of the {rollers.driver}{slip}"
    yield "Stroke", f"{number(stroke(model) or 0.0, 1)} mm. There are no end stops"
    if holes := flange_holes(model):
        yield "Flange's holes", f"At {_angles(azimuth_in(each, hole.centre) for each, hole in holes)}"
    for nut, grease in grease_holes(model):
        face, _ = span_of(model, model.assembly.instances_of(model.parts_with("nut")[0].name))
        size = grease.thread or f"Ø{number(2 * grease.radius)}"
        place = f"{number(nut.z + grease.z - face, 2)} mm from the nut's end A"
        yield "Grease hole", f"{size} at {_angle(nut.angle + grease.angle)}, {place}"
    places: dict[str, list[float]] = {}
    for each, (_, azimuth) in side_places(model).items():
        places.setdefault(each.part, []).append(azimuth)
    for part in places:
        if part.endswith(("dowel", "bolt")):
            yield f"{spoken(part).capitalize()}s, item {items[part]}", f"At {_angles(places[part])}"


def check_entries(model: Model, preload: PreloadFigures | None) -> Iterator[Entry]:
    """What to check on the assembled machine. `preload` holds the figures of one that is rated with a preload."""
    assert model.roller_set is not None
    yield "Lubricant", f"{lubricant(model)}. Grease all that rolls or slides before the first turn"
    yield "Running", f"Turn the {model.roller_set.driver} by hand through the stroke, both ways. No spot may be tight"
    if preload:
        yield "Preload", f"{preload.force:.0f} N ± {100 * GRADE_SPREAD:.0f} %, with no axial play"
        yield "Idle torque", f"About {preload.idle_torque:,.0f} N·mm, turned slowly with no load"
    else:
        yield "Axial play", _play(model)
    if split := model.split:
        gone = f"The play is just gone at {number(split.free_of_play, 4)}"
        yield "Spacer", f"{number(split.thickness, 4)} mm thick, finished to fit. {gone}; thinner is tighter"
    elif model.roller.oversize:
        yield "Rollers", f"{number(model.roller.oversize, 4)} mm oversize on the diameter, and all of one grade"


def _play(model: Model) -> str:
    """The drawing's text for the axial play in the threads, as designed and with every part at its limits."""
    plays = [play for each in model.sides if (play := contact_play(model.design, each))]
    if model.backlash is None or len(plays) < len(model.sides):
        return "Not known: the threads do not mesh"
    if model.is_preloaded and not model.backlash:
        return "None: the threads are preloaded"
    unclassed = [
        zone
        for zone in model.zones.values()
        if zone.is_bought and not thread_limits(model.design, zone).tolerance_class
    ]
    if any(zone.is_rod for zone in unclassed):
        return (
            f"{number(model.backlash)} mm in the threads at their basic sizes. Bought rod is thinner by its own "
            "tolerance, so expect more. With no class given, there are no limits to check"
        )
    least, most = (sum(each) - (model.split.closing if model.split else 0.0) for each in zip(*plays, strict=True))
    made = f"{number(max(least, 0.0))} to {number(most)} as made"
    text = f"{number(model.backlash)} mm in the threads as designed; {made}"
    if unclassed:
        text += f". If the {' or the '.join(zone.name for zone in unclassed)} is bought, its own tolerance adds to it"
    if not model.held:
        end_float = model.assembly.support.end_float if model.assembly.support else 0.0
        text += ". The rollers' end float adds " + (f"about {number(end_float, 2)} mm" if end_float else "to it")
    return text + (". If it binds, see the notes on the roller's thread" if least < 0 else "")
