"""The size limits and clearances of each manufacturing process. These are usual figures, not measurements of ours."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True, kw_only=True)
class ProcessLimits:
    """The usual clearance, smallest feature, wall thicknesses and material of one process, with sizes in mm.

    `clearance` is per part, so two printed parts stand twice that apart. `wall` is a sound wall and `thinnest_wall` the
    least that holds together. `ledge` is how far a flat underside may stand out with nothing under it.
    """

    clearance: float
    finest_feature: float
    wall: float
    thinnest_wall: float
    ledge: float = inf
    material: str

    @property
    def needs_cones(self) -> bool:
        return self.ledge < inf

    @property
    def narrowest_crest(self) -> tuple[float, float]:
        """The least width of a tooth's tip that the process can make, and the depth at which to measure it.

        It is measured below the tip so that a round crest counts.
        """
        return self.finest_feature / 2, self.finest_feature / 8


PROCESSES = {
    "machined": ProcessLimits(clearance=0.0, finest_feature=0.0, wall=0.5, thinnest_wall=0.1, material="100Cr6"),
    "fdm": ProcessLimits(clearance=0.15, finest_feature=0.8, wall=2.0, thinnest_wall=0.8, ledge=1.0, material="PLA"),
    "sla": ProcessLimits(clearance=0.125, finest_feature=0.3, wall=1.5, thinnest_wall=0.3, ledge=1.0, material="resin"),
    "sls": ProcessLimits(clearance=0.25, finest_feature=0.7, wall=1.5, thinnest_wall=0.7, material="PA12"),
}


def running_gap(first: float, second: float) -> float:
    """The gap between two plain sliding surfaces: the sum of their parts' clearances, or at least a close fit."""
    return max(first + second, 0.02)
