"""The check of a measured thread against the limits of its tolerance class."""

from dataclasses import dataclass

import numpy as np

from profilegen.checks.compare.dimensions import ProfileSizes
from profilegen.checks.compare.frame import within
from profilegen.checks.compare.measurement import Measurement
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.model.thread_limits import ThreadLimits

_DIAMETERS = ("major_diameter", "pitch_diameter", "minor_diameter")
_RESOLUTION = 0.001
"""How far a diameter may read beyond its limit, in mm. The standards give their limits to this."""


@dataclass(frozen=True)
class ClassLimits:
    """The limits of size of a tolerance class.

    The root's corners may be rounded up to `mate_crest`, the radius of a basic mate's.
    """

    sizes: ThreadLimits
    mate_crest: float

    def misses(self, sizes: ProfileSizes) -> list[str]:
        """A phrase for each measured diameter that is outside the limits of the tolerance class."""
        phrases = []
        for key in _DIAMETERS:
            size, (least, most), name = getattr(sizes, key), getattr(self.sizes, key), key.replace("_", " ")
            if size is None:
                continue
            if least is not None and size < least - _RESOLUTION:
                phrases.append(f"its {name} is {size:.3f}, under the least of {least:.3f}")
            elif most is not None and size > most + _RESOLUTION:
                phrases.append(f"its {name} is {size:.3f}, over the most of {most:.3f}")
        return phrases

    def too_bare(self, sizes: ProfileSizes, sense: int) -> bool:
        """Whether a measured diameter is beyond the tolerance class's limit of least material.

        No basic profile lies there.
        """
        pairs = ((getattr(sizes, key), getattr(self.sizes, key)[sense < 0]) for key in _DIAMETERS)
        return any(sense * (limit - size) > _RESOLUTION for size, limit in pairs if None not in (size, limit))

    def deviation(self, found: Measurement) -> Array:
        """How far each point lies outside the zone between the class's profiles of most and of least material."""
        thread, sizes = found.gauge.thread, self.sizes
        crest, root = (sizes.major_diameter, sizes.minor_diameter)[:: thread.sense]
        bare_crest, full_crest, bare_root, full_root = (
            -np.inf if each is None else thread.sense * each / 2
            for span in (crest, root)
            for each in span[:: thread.sense]
        )
        full_root = max(full_root, thread.sense * self.mate_crest)
        thinnest, thickest = sizes.tooth_thickness
        excess = _outside(thread, found.section, thickest, full_crest, full_root)
        missing = _outside(thread, found.section, thinnest, bare_crest, bare_root)
        outward = thread.sense * (np.maximum(excess, 0) + np.minimum(missing, 0))
        return np.asarray(thread.sense * np.where(found.may_sag & within(outward, (-found.chords, 0)), 0, outward))


def _outside(thread: Thread, section: Array, thickness: float, crest: float, root: float) -> Array:
    """The signed distance of each point (r, z) outside a symmetric thread profile with straight flanks.

    The radii `crest` and `root` are given negative for a nut.
    """
    height, angle = thread.sense * section[:, 0], np.radians(thread.flank_angles[0])
    half = thickness / 2 - (height - thread.sense * thread.pitch_diameter / 2) * np.tan(angle)
    tooth = np.maximum((np.abs(section[:, 1]) - half) * np.cos(angle), height - crest)
    return np.asarray(np.minimum(tooth, height - root))
