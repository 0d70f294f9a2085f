"""The profile that a part really has, traced from its points with no design to go by."""

from dataclasses import dataclass, replace

import numpy as np

from profilegen.checks.compare.groups import Index, medians, numbered
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUND_OFF

CORNER_CUT = 0.03
"""The most, in thread depths, by which the traced profile may miss a sharp corner."""

_POINTS_TO_A_NODE = (150, 50, 16)
_MOST_NODES = 300


@dataclass(frozen=True)
class TracedSide:
    """One side of a measured tooth, from its outermost point to its innermost, in coordinates turned by 45°.

    Going `along` = z - r, its `height` = z + r is a function with a slope within ±1, even on a square thread.
    """

    along: Array
    height: Array

    @staticmethod
    def through(r: Array, z: Array) -> "TracedSide":
        """One side of a tooth, traced through measured points (r, z).

        It is traced from coarse to fine, since stray points could outnumber the true ones in a fine step.
        """
        # Points in order are looked up several times faster.
        order = np.argsort(z - r)
        r, z, near = r[order], z[order], np.ones(len(r), bool)
        for points_to_a_node in _POINTS_TO_A_NODE:
            along, height = (z - r)[near], (z + r)[near]
            count = int(np.clip(len(along) // points_to_a_node, 6, _MOST_NODES))
            step = (np.ptp(along) + ROUND_OFF) / count
            bins = numbered(((along - along.min()) / step).astype(np.intp))
            # A few strays beyond an end of the profile must not draw it out.
            sizes = np.bincount(bins)
            usual = np.flatnonzero(sizes >= 0.5 * np.median(sizes))
            full = sizes >= 0.15 * np.median(sizes)
            full[: usual[0]] = full[usual[-1] + 1 :] = False
            nodes = TracedSide(medians(bins, along)[full], medians(bins, height)[full])
            tracing = replace(nodes, height=nodes.height + medians(bins, height - nodes.height_at(along))[full])
            misses = np.abs(z + r - tracing.height_at(z - r))
            near = misses <= step + 5 * np.median(misses)
        return tracing

    def height_at(self, along: Array) -> Array:
        beyond = along - np.clip(along, self.along[0], self.along[-1])
        return np.asarray(np.interp(along, self.along, self.height) + beyond)

    def at(self, along: Array) -> tuple[Array, Array, Index]:
        """The value of z + r on a traced tooth side at each `along` = z - r, its slope, and its segment's index.

        The slope is that of z + r against z - r. The segment is the straight piece of the trace on which the position
        lies.

        Beyond its ends, the profile runs on along the axis.
        """
        stops = np.r_[self.along[0] - 1, self.along, self.along[-1] + 1]
        heights = np.r_[self.height[0] - 1, self.height, self.height[-1] + 1]
        chord = np.clip(np.searchsorted(stops, along) - 1, 0, len(stops) - 2)
        slopes = np.diff(heights) / np.maximum(np.diff(stops), ROUND_OFF)
        return heights[chord] + slopes[chord] * (along - stops[chord]), np.clip(slopes[chord], -1, 1), chord

    @property
    def nodes(self) -> Array:
        """The traced points, as (r, z)."""
        return np.column_stack([self.height - self.along, self.height + self.along]) / 2


@dataclass(frozen=True)
class OwnProfile:
    """One pitch of the median profile of a measured part, traced from its points.

    `above` runs up from the outermost point, at z = `peak`, for `fall`; `below` runs down, mirrored.
    """

    pitch: float
    peak: float
    fall: float
    above: TracedSide
    below: TracedSide

    @staticmethod
    def through(section: Array, pitch: float) -> "OwnProfile | None":
        """The median thread profile through measured points (r, z), or None if they form none.

        Medians keep the thread's ends and local faults out.
        """
        r, z = section.T
        count = int(np.clip(len(r) // 30, 12, 200))
        bins = numbered((z / pitch % 1 * count).astype(np.intp))
        radii, places = medians(bins, r), medians(bins, z % pitch)
        if len(radii) < 3 or np.ptp(radii) < 0.01 * pitch:
            return None

        def middle(height: Array) -> float:
            weights = np.exp((height - height.max()) / (0.02 * np.ptp(height)))
            return float(np.angle(weights @ np.exp(2j * np.pi * places / pitch))) * pitch / (2 * np.pi)

        peak = middle(radii)
        # Over the crest and under the root there are only strays, which would be the majority there.
        spare = 0.02 * np.ptp(radii) + 2 * pitch / count + 3 * np.median(np.abs(r - radii[bins]))
        r, z = section[(r > radii.min() - spare) & (r < radii.max() + spare)].T
        fall, z = (middle(-radii) - peak) % pitch, (z - peak) % pitch
        above = z < fall
        if min(above.sum(), (~above).sum()) < 3:
            return None
        sides = TracedSide.through(r[above], z[above]), TracedSide.through(r[~above], pitch - z[~above])
        return OwnProfile(pitch, peak, fall, *sides)

    def offsets(self, section: Array) -> tuple[Array, Array, Index]:
        """For each point (r, z): its distance from the profile, the normal there, and the nearest chord's index.

        The profile is the measured one, and the normal is given as (r, z).

        Distance and normal are positive away from the axis.
        """
        r, z = section[:, 0], (section[:, 1] - self.peak) % self.pitch
        distance, normals, chords = np.empty(len(r)), np.empty((len(r), 2)), np.empty(len(r), np.intp)
        for direction, tracing, own in ((1, self.above, z < self.fall), (-1, self.below, z >= self.fall)):
            run = z[own] if direction > 0 else self.pitch - z[own]
            height, slope, chord = tracing.at(run - r[own])
            length = np.sqrt(2 + 2 * slope**2)
            distance[own] = (run + r[own] - height) / length
            normals[own] = np.column_stack([1 + slope, direction * (1 - slope)]) / length[:, None]
            chords[own] = 2 * chord + (direction > 0)
        return distance, normals, chords

    @property
    def radii(self) -> tuple[float, float]:
        r = np.r_[self.above.nodes[:, 0], self.below.nodes[:, 0]]
        return float(r.min()), float(r.max())

    @property
    def depth(self) -> float:
        return self.radii[1] - self.radii[0]
