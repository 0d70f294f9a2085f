"""A design with other flanks on its roller: conjugate and crowned, or arcs."""

from dataclasses import dataclass
from math import asin, degrees, exp

import numpy as np

from profilegen.errors import DesignError
from profilegen.geometry.numerics import to_digits
from profilegen.geometry.thread import SIDES
from profilegen.model.model import Model
from profilegen.spec.schema import Design
from profilegen.studies.forecast import Relief

_SHAPE_KEYS = ("crowning", "arc_radius", "points", "thread_angle", "flank_angles", "tooth_thickness")


def uncrowned_design(model: Model) -> Design:
    """The design with conjugate flanks and no crowning. A given roller from which a nut is generated stays."""
    if _generated_mate(model) == "nut":
        return model.design.with_keys({"nut.crowning": None})
    return _with_roller(model, "conjugate")


def textbook_design(model: Model) -> Design:
    """The design with the usual arc roller, whose centre is on the roller's axis."""
    return _with_roller(model, "arc")


def _generated_mate(model: Model) -> str | None:
    """The name of a pair's screw or nut if it is generated from the roller, or else None."""
    if not model.engagements:
        raise DesignError("roller", "there is no roller to optimize", "Add [roller] or a layout.")
    mate = model.first_engagement.mate
    return mate.name if model.held is None and mate.profile == "conjugate" else None


def _with_roller(model: Model, profile: str) -> Design:
    """The design with its roller's flank set to `profile`, and any derived nut's set to suit."""
    design, mate, roller = model.design, _generated_mate(model), model.roller.plain
    keys: dict[str, object] = {f"roller.{key}": None for key in _SHAPE_KEYS}
    keys |= {"roller.profile": profile, "roller.pitch_diameter": roller.pitch_diameter}
    if mate:
        # One of the two must be given, so the mate takes the straight flanks that the roller had.
        thread = model.zones[mate].plain
        keys |= {f"{mate}.{key}": None for key in _SHAPE_KEYS} | {
            f"{mate}.profile": "straight",
            f"{mate}.pitch": thread.pitch,
            f"{mate}.flank_angles": roller.flank_angles[::-1],
            f"{mate}.starts": abs(thread.starts),
        }
    elif model.held and model.roller_set:
        keys["roller.count"] = model.roller_set.count
        if design.nut is None or not design.nut.is_given:
            keys |= {f"nut.{key}": None for key in _SHAPE_KEYS}
            keys["nut.profile"] = "straight" if profile == "arc" else profile
    return design.with_keys(keys)


def crowned_design(design: Design, part: str, relief: Relief) -> Design:
    return design.with_keys({f"{part}.crowning": to_digits(exp(relief[0]), 3)})


@dataclass(frozen=True)
class ArcFamily:
    """The circular-arc flanks that a roller could have, each given by how it departs from the conjugate flank.

    That departure, the relief, decides the contact pressure.

    Each flank's contact line has its middle `heights` over the pitch circle, and there the conjugate's angle has
    these `sines`. `curvature` is the conjugate's, and `half_length` that of the line up the profile.
    """

    textbook: Design
    heights: tuple[float, ...]
    sines: tuple[float, ...]
    curvature: float
    half_length: float

    @staticmethod
    def about(conjugate: Model, textbook: Design) -> "ArcFamily | None":
        """The family of arc flanks near a conjugate roller's flank, or None if no flank of it has a contact line."""
        roller = conjugate.roller.plain
        contacts = [each.plain for each in conjugate.engagements.values() if each.plain]
        heights, sines, curvatures, halves = [], [], [], []
        for side in SIDES[:1] if roller.symmetric else SIDES:
            lines = [each.flank(side).roller_radius for each in contacts if each.flank(side).kind == "line"]
            low, high = (lines[0].min(), lines[0].max()) if lines else (roller.pitch_diameter / 2,) * 2
            slopes = -roller.flank(side).derivatives(low + (high - low) * np.array([0.25, 0.5, 0.75]))[0]
            below, middle, above = slopes / np.hypot(1, slopes)
            heights.append((low + high - roller.pitch_diameter) / 2)
            sines.append(middle)
            if lines:
                curvatures.append(2 * (above - below) / (high - low))
                halves.append((high - low) / 2 * np.hypot(1, slopes[1]))
        return ArcFamily(textbook, tuple(heights), tuple(sines), max(*curvatures, 0.0), min(halves)) if halves else None

    def design(self, relief: Relief) -> Design:
        more, shift = 2 * exp(relief[0]) / self.half_length**2, relief[1]
        radius = to_digits(1 / (self.curvature + more), 4)
        sines = (
            sine - height / radius - more * shift * self.half_length
            for sine, height in zip(self.sines, self.heights, strict=True)
        )
        angles = [round(degrees(asin(min(max(sine, 0.0), 1.0))), 3) for sine in sines]
        angle = {"roller.thread_angle": 2 * angles[0]} if len(angles) == 1 else {"roller.flank_angles": angles}
        return self.textbook.with_keys({"roller.arc_radius": radius, **angle})
