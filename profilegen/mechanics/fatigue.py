"""Rolling fatigue, after Lundberg and Palmgren, with their exponents from memory.

The risk that a volume has flaked goes as stress^c · cycles^e · volume / depth^h. Under a strip the
stress goes as its pressure, and the depth as its width.
"""

import numpy as np

from profilegen.mechanics.strips import ContactPatch

STRESS_EXPONENT = 31 / 3
DEPTH_EXPONENT = 7 / 3
WEIBULL_SLOPE = 10 / 9
LIFE_EXPONENT = 3
"""The power of the load by which life falls. It follows from the three above for Hertz's ellipse."""

_DEPTH = 0.5 * 2**0.5
"""How far the greatest shear stress lies from the load that causes it, in half-widths: half down, and as far aside."""

RATED_TURNS = 1e6
"""The turns that nine of ten screws survive under their dynamic rating."""


def patch_risk(patch: ContactPatch, pressure: float) -> float:
    """The relative risk of fatigue flaking when a contact patch passes once over 1 mm of a flank.

    The stress is counted in units of `pressure`.

    Flaking starts under the surface, where the stress follows the pressure of the strips round about. A narrow peak
    at an edge does not reach that deep.
    """
    lengths, depth = np.diff(patch.bounds), _DEPTH * np.average(patch.half_width, weights=patch.normal_forces)
    # Boussinesq's shear stress under a point load falls off as the fifth power of the distance.
    weights = lengths * np.hypot(patch.middles[:, None] - patch.middles, depth) ** -5
    felt = weights @ (2 * patch.normal_forces / (np.pi * patch.half_width * lengths)) / weights.sum(axis=1)
    return float((felt / pressure) ** STRESS_EXPONENT @ (patch.half_width ** (1 - DEPTH_EXPONENT) * lengths))


def rating_life(rating: float, load: float) -> float:
    """The fatigue life in turns of a part with this dynamic `rating`, under a steady `load`.

    A tiny load is raised to where the power cannot overflow.
    """
    return RATED_TURNS * (rating / max(load, 1e-30 * rating)) ** LIFE_EXPONENT


def combined_life(lives: list[float]) -> float:
    """The life of a whole that fails when any of its parts does, at the same reliability."""
    return float(sum(life**-WEIBULL_SLOPE for life in lives) ** (-1 / WEIBULL_SLOPE))
