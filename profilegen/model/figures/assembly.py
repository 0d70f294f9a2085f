"""The figures of a design's other parts, and of how all go together."""

from dataclasses import dataclass, field
from math import degrees

from profilegen.model.assembly import Instance
from profilegen.model.bill import BillLine, bill_of_materials
from profilegen.model.figures.parts import EndFigures, end_figures
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.model import Model
from profilegen.model.procedure import Move
from profilegen.model.split import Split
from profilegen.records import Record, Vector, vector


@dataclass(frozen=True, kw_only=True)
class HardwareFigures(Record):
    """The sizes of a made part that has no thread, or of a retaining ring. Its diameters leave out any key."""

    quantity: int
    outer_diameter: float
    inner_diameter: float | None
    thickness: float
    height: float
    process: str


def hardware(model: Model) -> dict[str, HardwareFigures]:
    return {
        name: HardwareFigures(
            quantity=model.assembly.quantity(name),
            outer_diameter=2 * part.plate.outer_radius,
            inner_diameter=2 * part.plate.inner_radius or None,
            thickness=part.plate.thickness,
            height=part.overall_length,
            process=part.process,
        )
        for name, part in model.exported_parts.items()
        if part.plate
    }


@dataclass(frozen=True, kw_only=True)
class Placement(Record):
    """The position of one copy of a part in the assembly.

    `bearing` is the compass bearing of its axis from the main one.
    """

    name: str
    part: str
    moves_with: str
    position: Vector
    bearing: float
    phase: float
    flipped: bool


@dataclass(frozen=True, kw_only=True)
class MountingFigures(Record):
    part: str
    bolt_circle: float
    holes: int
    hole_diameter: float


@dataclass(frozen=True, kw_only=True)
class SpacerFigures(Record):
    """The thickness of a split nut's spacer: as built, nominal, and where the axial play just vanishes.

    `thickness` is as built. At `nominal` the threads of both halves lie on one helix, and at `free_of_play` the axial
    play is just taken up.
    """

    thickness: float
    nominal: float
    free_of_play: float


@dataclass(frozen=True, kw_only=True)
class AssemblyFigures(Record):
    roller_count: int
    largest_count: int
    position_step: float | None
    engagement: float | None
    roller_play: float | None
    mounting: MountingFigures | None
    drive_shaft: EndFigures | None
    spacer: SpacerFigures | None
    bill_of_materials: tuple[BillLine, ...] = field(repr=False)
    instances: tuple[Placement, ...] = field(repr=False)
    tools: tuple[Placement, ...] = field(repr=False)
    steps: tuple[str, ...] = field(repr=False)
    moves: tuple[tuple[Move, ...], ...] = field(repr=False)


def assembly_figures(model: Model, rollers: RollerSet) -> AssemblyFigures:
    assembly = model.assembly
    return AssemblyFigures(
        roller_count=rollers.count,
        largest_count=rollers.largest_count,
        position_step=360 / rollers.places if rollers.places else None,
        engagement=model.slack.engagement if model.slack else None,
        roller_play=assembly.support.play if assembly.support else None,
        mounting=_mounting(model),
        drive_shaft=end_figures(assembly.drive_shaft),
        spacer=_spacer(model.split) if model.split else None,
        bill_of_materials=bill_of_materials(model),
        instances=tuple(map(_placement, assembly.instances)),
        tools=tuple(map(_placement, assembly.tools)),
        steps=tuple(task.text for task in assembly.procedure),
        moves=tuple(task.moves for task in assembly.procedure),
    )


def _placement(each: Instance) -> Placement:
    return Placement(
        name=each.name,
        part=each.part,
        moves_with=each.role,
        position=vector(each.matrix()[:3, 3]),
        bearing=degrees(each.azimuth),
        phase=round(degrees(each.angle), 9) % 360,
        flipped=each.flipped,
    )


def _spacer(split: Split) -> SpacerFigures:
    return SpacerFigures(thickness=split.thickness, nominal=split.nominal, free_of_play=split.free_of_play)


def _mounting(model: Model) -> MountingFigures | None:
    part, holes = ("nut", model.flange.bolts) if model.flange else ("carrier", model.assembly.mounting)
    # A flange that carries the drive shaft is not free to mount by.
    if holes is None or any(each.role == "nut" for each in model.assembly.instances_of("drive_shaft")):
        return None
    return MountingFigures(
        part=part, bolt_circle=2 * holes.radius, holes=holes.holes, hole_diameter=2 * holes.hole_radius
    )
