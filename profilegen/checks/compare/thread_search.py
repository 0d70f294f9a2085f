"""Finds the threads on a surface: first at the design's radius, then, failing that, wherever they are."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from profilegen.checks.compare.axis_search import AxisVote, off_planes
from profilegen.checks.compare.flank_wave import Flanks, fundamental, helical_starts, in_step, strongest_winding
from profilegen.checks.compare.frame import Band, Frame, Winding, within
from profilegen.checks.compare.surface import FacetPoints, Mask, Samples, Surface
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread

UNITS = {25.4: "inches", 10.0: "centimetres", 1000.0: "metres", 1 / 25.4: "units of 1/25.4 mm"}

_SAMPLES = 16_000
_MOST_FAILURES = 5
_SAME_DIRECTION = 0.3
"""The angle, in radians, within which two axes that run inside one thread are both that thread's."""


@dataclass(frozen=True)
class FoundThread:
    """The rough position and size of a thread that was detected in a file, in mm.

    `sense` is 1 on a screw, -1 in a nut, and 0 where it does not show. `buried` are its stretches inside other bodies.
    `drilled` marks the triangles at its grease hole.
    """

    frame: Frame
    winding: Winding
    radii: Band
    span: Band
    sense: int
    buried: tuple[Band, ...] = ()
    drilled: Mask | None = field(default=None, compare=False)

    @property
    def radius(self) -> float:
        return sum(self.radii) / 2

    @property
    def depth(self) -> float:
        """A generous estimate of the radial depth of a thread that was found in a file.

        It is generous because only the sloped part of the flanks is seen.
        """
        return max(self.radii[1] - self.radii[0], 0.4 * self.winding.wavelength)

    def exposed(self, z: Array) -> Mask:
        return np.asarray(sum((within(z, span) for span in self.buried), np.zeros(len(z))) == 0)

    def size_error(self, thread: Thread) -> float:
        """The difference between this thread's mean radius and the design's, divided by the design's thread depth."""
        return abs(self.radius - (thread.root_radius + thread.crest_radius) / 2) / thread.depth

    def is_like(self, thread: Thread) -> bool:
        return (
            self.sense != -thread.sense
            and self.winding.starts == thread.starts
            and abs(self.winding.pitch / thread.pitch - 1) < 0.05
            and self.size_error(thread) < 1
        )

    def unlikeness(self, thread: Thread) -> float:
        """A score of how far this thread is from the design's in size, starts and side; the lowest is the likeliest."""
        return float(
            abs(np.log(2 * self.radius / thread.pitch_diameter)) * 3
            + abs(np.log(self.winding.pitch / thread.pitch))
            + 0.2 * (self.winding.starts != thread.starts)
            + 5 * (bool(self.winding.starts) != bool(thread.starts))
            + (self.sense == -thread.sense)
        )


def unit_scale(thread: Thread, radius: float, pitch: float | None = None) -> float:
    """The factor that converts a file's lengths to mm, guessed from its thread's `radius` and `pitch`.

    It is that of the unit in which they roughly match the design's `thread`.

    It is 1 if no known unit makes them match.
    """
    ratios = [2 * radius / thread.pitch_diameter, *([pitch / thread.pitch] if pitch else [])]
    return next((scale for scale in UNITS if all(0.7 < scale * ratio < 1.4 for ratio in ratios)), 1.0)


def guesses(thread: Thread) -> list[list[Band]]:
    """The ranges of radius in which to seek a thread in a file, as one list for each attempt, in order.

    They are the design's, the same in other units, and an empty list, which stands for all radii.
    """
    inner, outer = thread.minor_diameter / 2 - 0.3 * thread.depth, thread.major_diameter / 2 + 0.3 * thread.depth
    return [[(inner, outer)], [(inner / scale, outer / scale) for scale in UNITS], []]


class Search:
    """A finder of the threads on a measured surface, which tries the axes that its sampled points vote for."""

    def __init__(self, surface: Surface, thread: Thread) -> None:
        self._surface, self._thread = surface, thread
        # Half by area and half by facet: a small thread in a large body has little of the one but many of the other.
        capped = np.minimum(surface.areas, np.median(surface.areas[surface.areas > 0]))
        samples = surface.samples(FacetPoints.drawn(surface.areas / surface.area + capped / capped.sum(), _SAMPLES))
        curved = samples[off_planes(samples)]
        self._vote = AxisVote(curved) if len(curved) >= 100 else None
        # The flanks of square ring grooves are planes themselves.
        self._samples = curved if thread.starts else samples

    def threads(self, bands: list[Band]) -> list[FoundThread]:
        found: list[FoundThread] = []
        failures = 0
        for frame in self._vote.axes(bands or [(0, np.inf)]) if self._vote else ():
            flanks, known = Flanks.among(frame.local(self._samples), self._surface.oriented), len(found)
            for band in bands or _crowded_bands(flanks):
                each = thread_about(frame, flanks.between(0, band), self._surface, self._thread)
                if each and not any(_same(each, other) for other in found):
                    found.append(each)
            failures += len(found) == known
            if failures == _MOST_FAILURES:
                break
        return found


def thread_about(frame: Frame, flanks: Flanks, surface: Surface, thread: Thread) -> FoundThread | None:
    """The thread that sampled flank points form about the frame's axis, or None if they form none."""
    found = []
    for starts in (helical_starts(thread.starts), [0]):
        if (wave := strongest_winding(flanks[:4000], starts)) and (own := in_step(flanks, wave)):
            winding = fundamental(own[:2000], wave)
            found += [(len(own), winding, own.samples)] if winding else []
    if not found:
        return None
    _, winding, samples = max(found, key=lambda each: each[0])
    r, _, z = samples.points.T
    low, high = np.quantile(r, (0.01, 0.99))
    scale = unit_scale(thread, float(low + high) / 2, winding.pitch) if frame.scale == 1 else 1.0
    return FoundThread(
        replace(frame, scale=frame.scale * scale),
        winding.scaled(scale),
        (low * scale, high * scale),
        (z.min() * scale, z.max() * scale),
        _sense(samples) if surface.closed else 0,
    )


def _sense(flanks: Samples) -> int:
    outward = float(flanks.normals[:, 0].mean())
    return int(np.sign(outward)) if abs(outward) > 0.08 else 0


def _crowded_bands(flanks: Flanks) -> Iterator[Band]:
    radii = np.sort(flanks.samples.points[:, 0])
    for _ in range(4):
        if len(radii) < 40:
            return
        low = float(radii[np.argmax(np.searchsorted(radii, 1.15 * radii) - np.arange(len(radii)))])
        yield low / 1.1, low * 1.25
        radii = radii[(radii < low) | (radii > 1.15 * low)]


def _same(one: FoundThread, other: FoundThread) -> bool:
    middle = one.frame.raised(sum(one.span) / 2).origin
    r, _, z = other.frame.cylindrical(middle[None])[0]
    return bool(
        np.linalg.norm(np.cross(one.frame.axes[2], other.frame.axes[2])) < _SAME_DIRECTION
        and r < other.radius
        and abs(one.radius - other.radius) < other.depth
        and other.span[0] < z < other.span[1]
    )
