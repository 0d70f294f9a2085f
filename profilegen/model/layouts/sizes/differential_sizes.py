"""The trial differential roller screws for `size`."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor

from profilegen.model.layouts.sizes.family import ROUND_PITCHES, SCREWS, Series, SizeFamily, Sketch, SketchKeys
from profilegen.model.layouts.sizes.requirement import Requirement


@dataclass(frozen=True)
class _Proportions:
    """The size ratios of a trial differential roller screw.

    `roller` is the roller's diameter over the screw's. The diameter of its `step`, the `pitches` and the `length` of
    its middle are each over the roller's diameter.

    The `pitches` are the finest, the usual and the coarsest. A coarser one leaves the steps no room over the screw.
    """

    roller: float
    step: float
    pitches: tuple[float, float, float]
    length: float

    @property
    def travel(self) -> float:
        """The ratio of the machine's nominal travel per turn to the screw's lead."""
        return 1 - self.step / ((1 + self.roller) * (1 + self.step))


_STEEL = _Proportions(roller=0.5, step=0.75, pitches=(0.03, 0.15, 0.2), length=2.0)
_PRINTED = _Proportions(roller=0.7, step=0.7, pitches=(0.08, 0.2, 0.23), length=1.4)

_PER_SQUARE = {"fdm": 0.05, "sla": 0.25, "sls": 0.11}
"""What a printed machine carries, in N over the square of its outer diameter."""


def _proportions(process: str) -> _Proportions:
    return _STEEL if process == "machined" else _PRINTED


class DifferentialSizes(SizeFamily):
    """The source of the trial differential roller screws that `size` searches.

    It gives a series of sizes for each number of starts.

    They need a position sensor, so they are tried only if asked for.
    """

    layout = label = "differential"
    only_if_asked = True
    steel_strength = 1.2
    pitches_at_ends = 20
    without_flange = "", "Clamp it between two shoulders"

    def series(self, wanted: Requirement) -> Iterator[Series]:
        for starts in (1, 2, 3, 4) if wanted.lead else (1, 2):
            yield list(self._sizes(wanted, starts))

    def _sizes(self, wanted: Requirement, starts: int) -> Iterator[Sketch]:
        shape = _proportions(wanted.process)
        for screw in SCREWS:
            roller = round(shape.roller * screw, 2)
            finest, usual, coarsest = (share * roller for share in shape.pitches)
            pitch = max((each for each in ROUND_PITCHES if each <= usual), default=0.0)
            pitch = round(wanted.lead / shape.travel / starts, 4) if wanted.lead else pitch
            if roller >= 3 and max(finest, wanted.finest_pitch(geared=False)) <= pitch <= coarsest:
                yield self.blank(wanted)(
                    screw_diameter=screw,
                    lead=round(starts * pitch, 4),
                    starts=starts,
                    roller_diameter=roller,
                    length=round(pitch * (1 + floor(shape.length * roller / pitch)), 4),
                )

    def keys(self, sketch: Sketch) -> SketchKeys:
        return {"layout": self.layout} | super().keys(sketch)

    def own_keys(self, sketch: Sketch) -> SketchKeys:
        return {
            "roller.pitch_diameter": sketch.roller_diameter,
            "roller.step.pitch_diameter": round(_proportions(sketch.process).step * sketch.roller_diameter, 4),
            "roller.length": sketch.length,
            "nut.flange": True,
        }

    def roller_starts(self, sketch: Sketch) -> int:
        return 0

    def travel_share(self, sketch: Sketch) -> float:
        return _proportions(sketch.process).travel

    def least_lead(self, wanted: Requirement) -> float:
        return _proportions(wanted.process).travel * wanted.finest_pitch(geared=False)

    def outer_diameter(self, sketch: Sketch) -> float:
        return sketch.screw_diameter + (2.9 if sketch.process == "machined" else 2.8) * sketch.roller_diameter

    def usual_length(self, sketch: Sketch) -> float:
        return _proportions(sketch.process).length * sketch.roller_diameter

    def printed_force(self, sketch: Sketch) -> float:
        fineness = sketch.pitch / sketch.roller_diameter / _PRINTED.pitches[1]
        return _PER_SQUARE[sketch.process] * sketch.guessed_diameter**2 * min(fineness, 1.0)
