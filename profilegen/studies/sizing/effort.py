"""The effort of each step of `size`. It stands in for time, so that a search ends alike on any computer.

To shape, rate and prove a usual geared machine takes about 1.
"""

from typing import Literal

from profilegen.model.layouts.sizes.family import Sketch
from profilegen.studies.sizing.trying import Proven, Tried, is_of_screw

Step = Literal["shape", "rate", "prove", "tune"]


def effort_of(found: Tried, step: Step) -> float:
    """The computing cost of one search `step` on a trial machine, where a usual machine costs about 1 in all."""
    sketch = found.sketch
    if step == "tune":
        return _of_forecasts(sketch) + found.trials * _of_trial(sketch)
    return sketch.family.effort * (0.35 + 0.012 * _turns(sketch) if step == "rate" else 0.25)


def trials_within(found: Tried, effort: float) -> float:
    """The number of designs that can be load-rated while tuning a machine, within the work budget `effort`.

    The budget stands in for computing time: about 1 is needed to shape, rate and prove a usual geared machine.
    """
    return (effort - _of_forecasts(found.sketch)) / _of_trial(found.sketch)


def likely_to_tune(found: Tried) -> float:
    """The likely computing effort to find the best crowning and barrel for a rated trial machine.

    An effort of 1 is about that of shaping, rating and proving one usual geared machine.
    """
    trials = 3 if found.sketch.process == "machined" else 14
    # Where the rollers' shape may bear on the part that governs, tuning rates many more designs.
    trials += 18 if 0.3 < found.rest / found.threads < 1.1 else 0
    return _of_forecasts(found.sketch) + trials * _of_trial(found.sketch)


def effort_to_finish(machine: Proven) -> float:
    """The likely computing effort still needed to find a machine's best crowning and barrel.

    It is 0 if they are already found, or if the screw's buckling, core or ends limit the load, which no roller's shape
    helps.
    """
    return 0.0 if machine.tried.sketch.tuned or is_of_screw(machine.limit) else likely_to_tune(machine.tried)


def _turns(sketch: Sketch) -> float:
    return sketch.length / sketch.pitch


def _of_forecasts(sketch: Sketch) -> float:
    return 0.05 * _turns(sketch)


def _of_trial(sketch: Sketch) -> float:
    return 0.2 + 0.25 * sketch.family.effort
