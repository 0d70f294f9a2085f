"""What a shaft's ends need once the machine is laid out: collars that clear it, lock nuts, circlips and keys."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, pi
from typing import TYPE_CHECKING, Literal

from profilegen.errors import DesignError
from profilegen.geometry.outline import radial_slot, split_ring
from profilegen.model.assembly import Assembly, Instance
from profilegen.model.parts.bodies import with_collar
from profilegen.model.parts.features import DriveFace, Stub
from profilegen.model.parts.part import Part, Plate
from profilegen.model.procedure import Move, Way, task
from profilegen.model.travel import covered_lengths

if TYPE_CHECKING:
    from profilegen.model.model import Model

_CLEAR = 1.0
"""The least gap in mm between the machine, at the end of its stroke, and a bearing or a rod's fitting."""

_SHY = 0.02
"""The gap in mm by which an envelope stays off its shaft, so that their facets do not cross."""


@dataclass(frozen=True)
class _End:
    """One end of a shaft on the part `host`, with its tip at z = `tip`. `way` is 1 if it points up, and else -1."""

    host: str
    stub: Stub
    tip: float
    way: int

    def z(self, beyond_shoulder: float) -> float:
        return self.tip - self.way * (self.stub.length - beyond_shoulder)


@dataclass(frozen=True)
class _Fitting:
    """A bought part that is mounted on a shaft end, with the assembly instruction for putting it on.

    It reaches from `start` to `end`, measured from the shaft end's shoulder.
    """

    part: Part
    start: float
    end: float
    way: Way
    text: str


def with_end_fittings(model: "Model") -> Assembly:
    """The model's assembly with the collars, lock nuts, circlips and keys of its shafts' ends added."""
    screw = model.first_body("screw")
    if screw and model.assembly.drive_shaft and screw.stubs[0] and screw.stubs[0].shoulder:
        cause = "the drive shaft closes the nut over this end, so nothing can be mounted on it"
        raise DesignError("screw.ends.0", cause, "Put it on the upper end: the second of screw.ends.")
    assembly = _with_collars(model)
    for number, end in enumerate(_ends(assembly), 1):
        for fitting in _fittings(end):
            assembly = _fitted(assembly, end, fitting, number)
    return assembly


def _with_collars(model: "Model") -> Assembly:
    """The assembly with a collar added at each mounted end of the screw, so that the nut clears its shoulder."""
    assembly, screw = model.assembly, model.first("screw")
    if screw is None or not any(stub and stub.shoulder for stub in model.body(screw.name).stubs):
        return assembly
    part = model.parts[screw.part]
    body = part.threaded[0]
    for index, covered in enumerate(covered_lengths(model)):
        stub, steps = body.stubs[index], (body.lower, body.upper)[index]
        # A rod that the design describes keeps its length.
        if stub and stub.shoulder and stub.steps[0].name != "rod" and covered:
            lacking = covered + _CLEAR - (steps[-1].end - stub.length)
            part = with_collar(part, index, ceil(lacking)) if lacking > 0 else part
    return replace(assembly, parts=assembly.parts | {part.name: part})


def _ends(assembly: Assembly) -> Iterator[_End]:
    for part in assembly.parts.values():
        for body in part.threaded:
            for stub, tip, way in zip(body.stubs, body.extent, (-1, 1), strict=True):
                yield from [_End(part.name, stub, body.z + tip, way)] if stub else ()
    if assembly.drive_shaft:
        yield _End("drive_shaft", assembly.drive_shaft, assembly.parts["drive_shaft"].extent[1], 1)


def _fittings(end: _End) -> Iterator[_Fitting]:
    stub = end.stub
    where = "the drive shaft" if end.host == "drive_shaft" else f"the screw's {'upper' if end.way > 0 else 'lower'} end"
    if nut := stub.lock_nut:
        start, ring = stub.step("thread").start, Plate.ring(nut.diameter / 2 + _SHY, nut.outer_diameter / 2, nut.width)
        secured = "with thread-locking compound" if nut.series == "KM" else "and then its locking screws"
        text = (
            f"Put your fixed bearings on {where}, with spacers to make up {start:g} mm. "
            f"Tighten the lock nut against them, {secured}."
        )
        yield _Fitting(Part("lock_nut", ring, bought=nut.name), start, start + nut.width, "slide", text)
    if clip := stub.circlip:
        inner, start = clip.groove_diameter / 2 + _SHY, stub.step("circlip groove").start + _SHY
        loop = split_ring(inner, inner + clip.width, 0.2 * inner)
        plate = Plate((loop,), clip.thickness, inner, inner + clip.width)
        text = f"Put your floating bearing, {stub.steps[0].length:g} mm wide, on {where}, and the circlip behind it."
        yield _Fitting(Part("end_circlip", plate, bought=clip.name), start, start + clip.thickness, "spread", text)
    if (drive := stub.drive) and drive.key:
        start = stub.length - drive.length + drive.size / 2
        text = f"Press the key into the keyway of {where}."
        yield _Fitting(_key_part(drive), start, start + drive.key.straight_length, "slide", text)


def _key_part(drive: DriveFace) -> Part:
    """A parallel key as a simple block in its keyway: its straight length, without the round ends."""
    assert drive.key is not None
    floor = drive.radius - drive.depth
    inner, outer = floor + _SHY, floor + drive.key.size.height
    loop = radial_slot(inner, outer, drive.size - 2 * _SHY, pi / 2)
    return Part("key", Plate((loop,), drive.key.straight_length, 0.0, outer), bought=drive.key.name)


def _fitted(assembly: Assembly, end: _End, fitting: _Fitting, number: int) -> Assembly:
    part, (host,) = fitting.part, assembly.instances_of(end.host)
    if (same := assembly.parts.get(part.name)) and (same.bought, _reach(same)) != (part.bought, _reach(part)):
        part = replace(part, name=f"{'shaft' if end.host == 'drive_shaft' else 'upper'}_{part.name}")
    low, high = host.span(*sorted((end.z(fitting.start), end.z(fitting.end))))
    z = high if host.flipped else low
    placed = Instance(f"{part.name}_{number}", part.name, host.role, z, host.angle, flipped=host.flipped)
    side: Literal["lower", "upper"] = "upper" if (end.way > 0) != host.flipped else "lower"
    # Loose parts have no order of assembly.
    tasks = (task(fitting.text, Move(placed.name, fitting.way, side)),) if assembly.procedure else ()
    return replace(
        assembly,
        parts=assembly.parts | {part.name: part},
        instances=(*assembly.instances, placed),
        procedure=(*assembly.procedure, *tasks),
    )


def _reach(part: Part) -> float:
    assert part.plate is not None
    return part.plate.outer_radius
