"""The planetary roller screw: ring gears keep the rollers in a short nut, which travels along the screw."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

from profilegen.geometry.gears import Gear
from profilegen.model.assembly import Assembly
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.layouts.between import more_starts, threads_between
from profilegen.model.layouts.fitting_steps import Fitting
from profilegen.model.layouts.geared import geared_assembly
from profilegen.model.layouts.layout import Layout
from profilegen.model.layouts.roller_set import Holder
from profilegen.model.layouts.sizes.family import Sketch, SketchKeys
from profilegen.model.layouts.sizes.geared_sizes import GearedSizes
from profilegen.model.layouts.split_nut import TakeUp, halves_on_the_rollers, with_split_nut
from profilegen.model.layouts.wiped import with_wipers
from profilegen.model.making import hardware_make
from profilegen.model.parts import bodies
from profilegen.model.parts.assembly_sleeve import SLEEVE
from profilegen.model.parts.gear_seat import GearSeat
from profilegen.model.parts.nut_halves import clamp_of
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.procedure import Move, Task, from_both_ends, task
from profilegen.model.proposals import matching_nut, roller_nut
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec.schema import Design, Nut

_MORE_STARTS = 'Give both 3 or more starts, or use layout = "inverted", which works with any number.'
_FOR_A_BOUGHT_SCREW = (
    "On this screw, use a roller nut in bearings: no layout, ring-grooved rollers and a roller.bearing."
)


def _applies(design: Design) -> bool:
    return design.layout == "planetary"


def _assemble(design: Design, threads: Threads) -> Assembly:
    kind = _SplitNut() if design.nut and design.nut.split else _GearedNut()
    assembly = geared_assembly(design, threads, kind, list(_starts_findings(threads)))
    if not assembly.gears:
        return assembly
    assembly = with_split_nut(assembly, threads) if isinstance(kind, _SplitNut) else assembly
    wipers, make = design.nut and design.nut.wipers, hardware_make(design, threads.zones["nut"])
    return with_wipers(assembly, threads, wipers, make) if wipers else assembly


def _starts_findings(threads: Threads) -> Iterator[Finding]:
    screw, nut = threads.zones["screw"], threads.zones["nut"]
    on_screw, in_nut = abs(screw.built.starts), abs(nut.built.starts)
    if min(on_screw, in_nut) < 3:
        short = screw if on_screw < 3 else nut
        yield finding(
            "too_few_starts",
            f"A planetary roller screw needs at least 3 starts on screw and nut; these have {on_screw} and {in_nut}.",
            _FOR_A_BOUGHT_SCREW if screw.is_bought else _MORE_STARTS,
            "layout" if short.is_bought else short.key("starts"),
            short.part,
            more_starts(threads) if short is screw else matching_nut(threads),
            roller_nut(threads) if short is screw else first_of([]),
        )


class _GearedNut:
    part: ClassVar[Holder] = "nut"
    gear: ClassVar[str] = "ring_gear"

    def procedure(self, fitting: Fitting) -> tuple[Task, ...]:
        held, pushed = ("sleeve", "sleeve") if fitting.sleeve else ("carrier", "band")
        return (
            *fitting.rollers_on_the_screw(),
            task(
                f"Hold {held} and screw still, and screw the nut on from end A, pushing the {pushed} off. "
                "The nut's end B goes first, so any flange is at end A. "
                f"Stop with the nut centred on the rollers and {fitting.in_time}.",
                *([Move(SLEEVE, "lift", "upper")] if fitting.sleeve else []),
                Move("nut", "screw", "lower"),
            ),
            task(
                (f"{fitting.timing_check} " if fitting.sleeve else "Lift the carrier off. ")
                + f"Slide a ring gear into each end of the nut, {fitting.lined_up}, {fitting.face}.",
                *([] if fitting.sleeve else [Move("carrier_2", "lift", "upper")]),
                *from_both_ends("ring_gear", "slide"),
            ),
            *fitting.dowels(1, 2),
            task(
                f"Put both carriers on the journals, notched face showing. {fitting.timing_proof}",
                *from_both_ends("carrier", "slide"),
            ),
            task(f"Squeeze each {fitting.ring} into its groove.", *from_both_ends("retainer", "squeeze")),
        )

    def take_up(self, threads: Threads) -> tuple[float, float]:
        return 0.0, 0.0

    def wall(self, usual: float, gear: Gear) -> float:
        return usual

    def outside(self, holder: ThreadZone, sizes: GearSeat) -> float:
        return bodies.outer_radius(
            holder, sizes.deepest + 0.5 * sizes.wall, sizes.wall * (1.1 if holder.is_printed else 1)
        )

    def body(self, holder: ThreadZone, sizes: GearSeat) -> Threaded:
        end = sizes.steps(rings=2 if isinstance(holder.table, Nut) and holder.table.wipers else 1)
        return bodies.threaded_body(holder, sizes.holder_length, self.outside(holder, sizes), (end, end))

    def other(self, zone: ThreadZone, length: float, overhang: float) -> Part:
        return bodies.plain_part(zone, length)


class _SplitNut(_GearedNut):
    """A nut that is laid out whole, with room for bolts and for its halves to close, and is then cut in two."""

    def procedure(self, fitting: Fitting) -> tuple[Task, ...]:
        return *fitting.rollers_on_the_screw(), *halves_on_the_rollers(fitting)

    def take_up(self, threads: Threads) -> tuple[float, float]:
        take_up = TakeUp.of(threads)
        return take_up.furthest, take_up.inward

    def outside(self, holder: ThreadZone, sizes: GearSeat) -> float:
        return clamp_of(holder, sizes.deepest).outside


class _PlanetarySizes(GearedSizes):
    layout = label = "planetary"
    every_starts, usual_starts = (3, 4, 5, 6, 8, 10), (3, 4, 5, 6)
    coarsest, fewest_starts = 1.15, 4

    def roller_diameter(self, screw: float, starts: int) -> float:
        return screw / (starts - 2)

    def own_keys(self, sketch: Sketch) -> SketchKeys:
        return {"nut.chamfer": sketch.chamfer, "nut.length": sketch.length, "nut.flange": True}

    def outer_diameter(self, sketch: Sketch) -> float:
        screw, roller = sketch.screw_diameter, sketch.roller_diameter
        if sketch.process != "machined":
            return screw + 3.1 * roller + 0.5 * sketch.pitch
        # Round small rollers, the ring gears and their dowels set the wall.
        return screw + 2 * roller + max(1.4 * roller + 0.5 * sketch.pitch, 4.5 + 0.5 * roller + 0.09 * screw)


LAYOUT = Layout(
    name="planetary",
    applies=_applies,
    threads=partial(threads_between, holder="nut"),
    assemble=_assemble,
    own_keys=("nut.split", "nut.wipers"),
    sizes=_PlanetarySizes(),
)
