"""The sizes of a whole machine that its user builds round: overall, of its shaft ends, and of what it mounts by."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.machine_cut import span_of
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.parts.features import Step
from profilegen.model.parts.part import Threaded

_MOUNTING_STEPS = ("rod", "bearing seat", "thread", "end")
"""The steps of a shaft that take a seal, a bearing, a nut or a coupling."""


@dataclass(frozen=True)
class OuterLength:
    """A length from z = `low` to `high` in the assembly, between faces of some placed parts."""

    low: float
    high: float
    instances: tuple[Instance, ...]

    @property
    def text(self) -> str:
        return number(self.high - self.low, 2)


@dataclass(frozen=True)
class OuterDiameter:
    """An outer diameter to dimension on a machine's drawing: that of a cylinder from z = `low` to `high`.

    The dimension is drawn at the lower (-1) or the upper (1) `end`.

    A `callout`, such as a fastening thread's name, is written in place of its size.
    """

    radius: float
    low: float
    high: float
    end: int
    fit: str = ""
    callout: str = ""

    @property
    def text(self) -> str:
        return self.callout or f"Ø{number(2 * self.radius)} {self.fit}".strip()


def outer_sizes(model: Model) -> tuple[list[OuterLength], list[OuterDiameter]]:
    """A machine's outer lengths, the shortest first, and its outer diameters, the smallest first."""
    everything = model.assembly.instances
    sizes = [*_of_screw(model), *_of_nut(model), *_of_housing(model), *_of_drive_shaft(model)]
    sizes.append(OuterLength(*span_of(model, everything), everything))
    lengths = {(round(a.low, 4), round(a.high, 4)): a for a in sizes if isinstance(a, OuterLength)}
    diameters = {(each.text, each.end): each for each in sizes if isinstance(each, OuterDiameter)}
    return (
        sorted(lengths.values(), key=lambda each: each.high - each.low),
        sorted(diameters.values(), key=lambda each: each.radius),
    )


def _placed(model: Model, role: str) -> list[tuple[Instance, Threaded]]:
    """The threaded bodies of the screw or of the nut, from the bottom up, each with its placed part."""
    instances = (each for each in model.assembly.instances if each.role == role)
    return [(each, body) for each in instances for body in model.parts[each.part].threaded]


def _of_screw(model: Model) -> Iterator[OuterLength | OuterDiameter]:
    for screw, body in _placed(model, "screw"):
        yield OuterLength(*span_of(model, [screw]), (screw,))
        shoulders = []
        for way, steps, datum in ((-1, body.lower, 0.0), (1, body.upper, body.length)):
            # With no end of its own, a screw that carries gears may run on in its last step.
            run_on = [step for step in steps[-1:] if step.length > step.radius]
            own = [step for step in steps if step.name in _MOUNTING_STEPS] or run_on
            yield from _of_steps(screw, own, body.z + datum, way)
            shoulders += [screw.z + body.z + datum + way * step.start for step in own[:1]]
        if all(body.stubs):
            yield OuterLength(min(shoulders), max(shoulders), (screw,))


def _of_steps(shaft: Instance, steps: Iterable[Step], datum: float, way: int) -> Iterator[OuterLength | OuterDiameter]:
    """The diameter and the length of each cylindrical step of a shaft, for the assembly drawing.

    The steps run up (`way` 1) or down (-1) from the height `datum` of the shaft's part.
    """
    for step in (each for each in steps if not each.taper):
        low, high = shaft.span(*sorted(datum + way * each for each in (step.start, step.end)))
        callout = step.callout if step.name == "thread" else ""
        yield OuterDiameter(step.radius, low, high, -way if shaft.flipped else way, step.fit, callout)
        yield OuterLength(low, high, (shaft,))


def _of_nut(model: Model) -> Iterator[OuterLength | OuterDiameter]:
    if not (placed := _placed(model, "nut")):
        return
    instances = tuple(each for each, _ in placed)
    yield OuterLength(*span_of(model, instances), instances)
    (lowest, first), (highest, last) = placed[0], placed[-1]
    bottom, top = highest.span(*last.extent)
    above_flange = bottom + (last.flange.thickness if last.flange else 0.0)
    outside = OuterDiameter(last.back_radius, above_flange, top, 1, last.back_fit)
    # Its figure stands beyond the screw's end, where a lock nut may be as wide.
    yield replace(outside, callout=f"{outside.text}, roller nut") if "lock_nut" in model.parts else outside
    if flange := first.flange:
        face = lowest.span(*first.extent)[0]
        yield OuterDiameter(flange.radius, face, face + flange.thickness, -1)
        yield OuterLength(face, face + flange.thickness, (lowest,))


def _of_housing(model: Model) -> Iterator[OuterLength | OuterDiameter]:
    """The length and the diameter over the carriers, for the assembly drawing of a machine with no nut.

    The diameter over the rollers is added if they stand out beyond the carriers.
    """
    carriers, plate = tuple(model.assembly.instances_of("carrier")), model.parts["carrier"].plate
    if plate and not model.first("nut"):
        yield OuterLength(*span_of(model, carriers), carriers)
        yield OuterDiameter(plate.outer_radius, *carriers[-1].span(0.0, plate.thickness), 1, plate.outer_fit)
        roller, body = model.assembly.rollers[0], model.body(model.roller.name)
        if (radius := roller.offset + body.thread.crest_radius) > plate.outer_radius:
            middle = roller.z + body.z + sum(body.span) / 2
            yield OuterDiameter(radius, middle, middle, 1, callout=f"Ø{number(2 * radius)} over the rollers")


def _of_drive_shaft(model: Model) -> Iterator[OuterLength | OuterDiameter]:
    if (stub := model.assembly.drive_shaft) is None:
        return
    (shaft,) = model.assembly.instances_of("drive_shaft")
    steps = (step for step in stub.steps if step.name in _MOUNTING_STEPS)
    yield from _of_steps(shaft, steps, model.parts[shaft.part].extent[1] - stub.length, 1)
