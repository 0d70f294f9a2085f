"""What the sizes of the geared layouts share."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, exp, log
from typing import ClassVar

from profilegen.geometry.numerics import to_digits
from profilegen.model.layouts.sizes.family import ROUND_PITCHES, SCREWS, Series, SizeFamily, Sketch, SketchKeys
from profilegen.model.layouts.sizes.requirement import Requirement
from profilegen.model.quill import SLENDER_QUILL, WHEEL_IN_BORE

_PER_SQUARE = {"fdm": 0.18, "sla": 0.6, "sls": 0.3}
"""What a printed geared machine carries, in N over the square of its outer diameter."""


class GearedSizes(SizeFamily):
    """The source of the trial machines that `size` searches for a layout with timing gears.

    It gives a series of sizes for each number of starts.

    `coarsest` is the pitch over the diameter beyond which a steel roller's tooth comes to a point. A steel screw
    under `thinnest_steel` has no room for the dowels and circlips of its gears. `usual_crowning` is the best for a
    steel roller of 6 mm in the usual proportions.
    """

    every_starts: ClassVar[tuple[int, ...]]
    usual_starts: ClassVar[tuple[int, ...]]
    fewest_starts: ClassVar[int]
    coarsest: ClassVar[float]
    thinnest_steel: ClassVar[float] = 0.0
    usual_crowning: ClassVar[float] = 0.0052
    printed_strength: ClassVar[float] = 1.0
    without_flange = "", "Clamp it between two shoulders"

    @abstractmethod
    def roller_diameter(self, screw: float, starts: int) -> float:
        """The rollers' pitch diameter at which they do not migrate axially in the part that holds them."""

    def series(self, wanted: Requirement) -> Iterator[Series]:
        for starts in self.every_starts if wanted.lead or wanted.process == "machined" else self.usual_starts:
            yield list(filter(self._may_be_ground, self._sizes(wanted, starts)))

    def nut_length(self, sketch: Sketch) -> float:
        """The length of the nut's thread."""
        return sketch.length

    def _may_be_ground(self, sketch: Sketch) -> bool:
        """Whether a trial machine's nut is likely short enough to grind, or is printed and needs no grinding.

        The grinding wheel's shaft (quill) must reach through it. The design's own check has the last word.
        """
        quill = 0.9 * WHEEL_IN_BORE * (sketch.screw_diameter + 2 * sketch.roller_diameter) - sketch.pitch
        return sketch.process != "machined" or self.nut_length(sketch) <= SLENDER_QUILL * quill

    def _sizes(self, wanted: Requirement, starts: int) -> Iterator[Sketch]:
        steel = wanted.process == "machined"
        for screw in SCREWS:
            roller = self.roller_diameter(screw, starts)
            best = roller / (3.5 if not steel or roller < 6 else 4.5)
            pitch = (
                wanted.lead / starts
                if wanted.lead
                else max((each for each in ROUND_PITCHES if each <= best), default=0)
            )
            if roller >= 1.5 and (screw >= self.thinnest_steel or not steel) and self._suits(pitch, roller, wanted):
                yield self.blank(wanted)(
                    screw_diameter=screw,
                    lead=wanted.lead or round(starts * pitch, 2),
                    starts=starts,
                    roller_diameter=roller,
                    length=ceil(roller * (5 if steel else 3.5)),
                )

    def _suits(self, pitch: float, roller: float, wanted: Requirement) -> bool:
        """Whether a roller of this diameter can be made with this pitch."""
        coarsest = self.coarsest if wanted.process == "machined" else 0.29
        return pitch >= wanted.finest_pitch(geared=True) and 0.03 <= pitch / roller <= coarsest

    def usual_relief(self, sketch: Sketch) -> tuple[float, float] | None:
        if sketch.process != "machined":
            return None
        # Fitted to what "auto" finds for 74 machines. A very coarse thread has no room for more.
        (size, fine, ratio), longer = _proportions(sketch), log(sketch.length / self.usual_length(sketch))
        fine = min(fine, 1.0)
        crowning = 0.92 * size + 0.05 * size**2 + 0.53 * fine + 0.14 * fine**2 + 0.16 * ratio
        barrel = 1.17 * size + 0.61 * fine - 0.19 * fine**2 + 0.18 * ratio**2
        barrel += (0.55 + 0.3 * size - 0.44 * ratio) * longer
        return to_digits(self.usual_crowning * exp(crowning)), to_digits(0.0113 * exp(barrel))

    def other_leads(self, sketch: Sketch, wanted: Requirement) -> list[Sketch]:
        pitches = (each for each in ROUND_PITCHES if self._suits(each, sketch.roller_diameter, wanted))
        leads = (round(sketch.starts * each, 2) for each in pitches)
        return [replace(sketch, lead=lead) for lead in leads if lead != sketch.lead]

    def keys(self, sketch: Sketch) -> SketchKeys:
        return {"layout": self.layout} | super().keys(sketch)

    def roller_starts(self, sketch: Sketch) -> int:
        return 1

    def least_lead(self, wanted: Requirement) -> float:
        return self.fewest_starts * wanted.finest_pitch(geared=True)

    def usual_length(self, sketch: Sketch) -> float:
        return (5 if sketch.process == "machined" else 3.5) * sketch.roller_diameter

    def steel_force(self, sketch: Sketch, longer: float) -> float:
        # This and the dynamic rating are fitted to 78 machines, of which they meet eight in ten within 16 and 11 %.
        size, fine, ratio = _proportions(sketch)
        shape = 2.36 * size - 0.1 * size**2 + (0.47 + 0.22 * ratio) * fine - 0.355 * fine**2
        return float(54_000 * exp(shape + 1.08 * ratio - 0.12 * ratio**2) * longer**0.67)

    def dynamic_rating(self, sketch: Sketch, longer: float) -> float:
        size, fine, ratio = _proportions(sketch)
        shape = 1.91 * size - 0.04 * size**2 - 0.11 * fine**2 + 0.68 * ratio - 0.15 * ratio**2
        return float(51_000 * exp(shape) * longer**0.5)

    def printed_force(self, sketch: Sketch) -> float:
        fineness, longer = sketch.pitch / sketch.roller_diameter, sketch.length / self.usual_length(sketch)
        force = _PER_SQUARE[sketch.process] * sketch.guessed_diameter**2 * longer**0.3
        return float(force * min(1.0, (fineness / 0.16) ** 2, 0.35 / fineness) * self.printed_strength)


def _proportions(sketch: Sketch) -> tuple[float, float, float]:
    """The logarithms of a trial machine's roller diameter and two size ratios, each over its usual value.

    They are the roller's diameter, the pitch over that diameter, and the screw's diameter over it.
    """
    roller = sketch.roller_diameter
    return log(roller / 6), log(sketch.pitch / roller / 0.15), log(sketch.screw_diameter / roller / 4)
