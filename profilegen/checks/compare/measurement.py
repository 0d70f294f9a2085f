"""The measurement of one thread in a file against the analytic profile.

Only the part's pose is fitted. An error of size, shape or lead is never fitted away.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import binary_dilation
from scipy.spatial import cKDTree

from profilegen.checks.compare import facets
from profilegen.checks.compare.alignment import best_shift
from profilegen.checks.compare.dimensions import ProfileSizes, measured_sizes
from profilegen.checks.compare.flank_wave import SLICES
from profilegen.checks.compare.frame import Band, Frame, Winding, cartesian, within
from profilegen.checks.compare.groups import highest, medians, numbered
from profilegen.checks.compare.own_profile import CORNER_CUT
from profilegen.checks.compare.probing import Probe, Probed
from profilegen.checks.compare.surface import Mask, Surface
from profilegen.checks.compare.thread_search import FoundThread
from profilegen.checks.compare.tips import CREST, ROOT, tip_readings, tooth_cells
from profilegen.checks.deviation import Gauge, Readings, largest
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import FIT_TOLERANCE
from profilegen.records import Record, Vector, vector

_TYPICAL = 15_000
_BATCH = 4_000
_WORST = 20
_END_POINTS = 1_000
_JUST = 0.1
"""The share by which a hole's oversize may differ from that of a polygon drawn round it."""

_HARMLESS = 0.5
"""The share of the tolerance up to which a united mesh's chords need no closer look."""

_QUARTERS = 1.0
"""An angle between vertices, in radians, for which `tooth_cells` makes four sectors."""

_WIDEST_GAP = 0.11
"""The most of a pitch that may go without a point."""


_NOISE_PEAK = 5.5
"""The largest of many random errors, over the usual difference between two of them."""


@dataclass(frozen=True, kw_only=True)
class End(Record):
    """The chamfered or run-out length at one end of a measured thread, which is reported but not judged.

    It runs from `start` to `stop` on the axis, in the file's coordinates. `signed_deviation` is the largest on it: that
    of a chamfer, a run-out or a fault.
    """

    length: float
    start: Vector
    stop: Vector
    signed_deviation: float


@dataclass(frozen=True, kw_only=True)
class Measurement(Readings):
    """The deviations of a measured thread from its design, with the sizes and the pose that were found.

    The readings run from the part to the design, and those of the `tips` from the design to the part. `scale` took the
    file's numbers to mm. `frame` is the part's own frame, in the file's coordinates; a section shows none. `scatter` is
    the usual distance of a point from the part's own profile, and `noise` the most that a scan's random errors explain.
    `chords` is the depth of a united mesh's, and `may_sag` says which points may lie on one. `oversize` was taken off
    every radius, because the facets were drawn round the true circle. `unseen` says what could not be measured.
    """

    gauge: Gauge
    tips: Readings
    scale: float
    sizes: ProfileSizes
    sense: int
    frame: Frame | None = None
    ends: tuple[End, ...] = ()
    worst_point: Array | None = None
    facet_deviation: float | None = None
    scatter: float = 0.0
    noise: float = 0.0
    chords: float = 0.0
    may_sag: Mask | bool = False
    oversize: float = 0.0
    unseen: str | None = None

    @property
    def worse_direction(self) -> Readings:
        return self.tips if abs(self.tips.signed) > abs(self.signed) + FIT_TOLERANCE else self

    @property
    def worst(self) -> float:
        return abs(self.worse_direction.signed)


@dataclass(frozen=True)
class _Alignment:
    """The transform of points (r, angle, z) from the part's own axis to the design's frame."""

    gauge: Gauge
    origin: Array
    direction: int
    shift: float

    def posed(self, points: Array) -> Array:
        return (points - self.origin) * (1, self.direction, self.direction) + (0, 0, self.shift)

    def section(self, points: Array) -> Array:
        thread = self.gauge.thread
        return self.gauge.wrapped(Winding(thread.pitch, thread.starts).section(self.posed(points)))

    def deviation(self, points: Array) -> Array:
        batches = (self.section(points[first : first + _BATCH]) for first in range(0, len(points), _BATCH))
        return np.concatenate([np.empty(0), *map(self.gauge.deviation, batches)])

    def frame(self, own: Frame) -> Frame:
        frame = own.raised(self.origin[2])
        return (frame if self.direction > 0 else frame.end_for_end()).raised(-self.shift)


def measure_surface(
    gauge: Gauge, surface: Surface, found: FoundThread, tolerance: float, geared: float
) -> Measurement | None:
    thread = gauge.thread
    sense = found.sense or thread.sense
    probe = Probe(surface, found, sense, tolerance)
    if (parted := probe.full_thread(geared)) is None:
        return None
    (probed, on_ends), winding, chords = parted, probe.winding, probe.chord_depth()
    scatter = float(np.median(np.abs(probed.offsets)))
    # The first points are spread evenly, so finely meshed places have no more say than others.
    usual = np.abs(probed.offsets) <= 5 * scatter + CORNER_CUT * found.depth + chords
    sound = probed[np.flatnonzero(usual & _on_sound_turns(probed, winding, found.depth))[:_TYPICAL]]
    typical = probe.without_chords(sound, chords) if chords else sound.points
    oversize = _polygon_oversize(gauge, probe, typical, tolerance)
    origin = np.array([oversize, 0, sum(probe.span) / 2])
    # At the design's pitch, so that an error of lead is shared evenly between the two ends.
    shift, direction = best_shift(gauge, winding.section(typical - origin) * (1, thread.pitch / winding.pitch))
    alignment = _Alignment(gauge, origin, direction, shift)

    true = probed[np.empty(0, np.intp)]
    if chords:
        # Chords that are far within the tolerance can neither hide a fault nor be taken for one.
        if chords > _HARMLESS * tolerance and (sections := probe.sections()):
            probed, true = probed + sections[0], _outermost_sections(probe, sections[1], alignment)
        points = facets.on_lands(probed.points, probe.axial_normals(probed), winding.pitch, chords, outer=False)
        probed = replace(probed, points=points) + true
    deviation = alignment.deviation(probed.points)
    if not chords:
        closer = probe.closer(np.unique(probed.spots.triangles[np.argsort(-np.abs(deviation))[:_WORST]]))
        probed, deviation = probed + closer, np.r_[deviation, alignment.deviation(closer.points)]
    points, sampled = alignment.posed(probed.points), probe.only_samples(probed)
    readings = Readings(section=alignment.section(probed.points), along=points[:, 2], deviation=deviation)
    # Where bodies are not fused, the corners between them have no vertices.
    cornered = () if sampled or chords else (CREST,) if surface.shells.any() else (CREST, ROOT)
    sectors = {tip: tooth_cells(gauge, points, probe.step, tip) for tip in cornered}
    if chords:
        # Chords sag towards the axis, so only the outer tip is sure to have true vertices.
        outer = CREST if thread.sense > 0 else ROOT
        sectors = {outer: tooth_cells(gauge, points, _QUARTERS, outer)}
    tips, nearest = tip_readings(gauge, readings, sectors, corners=not chords)
    may_sag = np.arange(len(deviation)) < len(deviation) - len(true.points)
    if chords:
        excused = _off_chords(probe, probed, readings, alignment, chords)
        readings = replace(readings, deviation=np.where(may_sag, excused, deviation))
    at_tip = abs(tips.signed) > abs(readings.signed)
    worst = nearest[np.argmax(np.abs(tips.deviation))] if at_tip else np.argmax(np.abs(readings.deviation))
    on_facets = probe.flat_facets() if surface.faceted else np.empty((0, 3))
    flat = largest(np.r_[readings.signed, tips.signed, alignment.deviation(on_facets + (oversize, 0, 0))])
    return Measurement(
        **vars(readings),
        gauge=gauge,
        tips=tips,
        scale=probe.frame.scale,
        sizes=measured_sizes(winding.section(alignment.posed(typical)), winding, thread, sense),
        sense=sense,
        frame=alignment.frame(probe.frame),
        ends=_ends(probe, on_ends[found.exposed(on_ends.points[:, 2])], alignment, found.span, chords),
        worst_point=surface.samples(probed.spots[np.array([worst])]).points[0],
        facet_deviation=abs(flat) if surface.faceted else None,
        scatter=0.0 if chords else scatter,
        noise=_noise(probed) if sampled and not chords else 0.0,
        chords=chords,
        may_sag=may_sag,
        oversize=oversize,
        unseen=_unseen(probe, np.r_[probed.points, on_facets]),
    )


def _outermost_sections(probe: Probe, middles: Probed, alignment: _Alignment) -> Probed:
    """The outermost sampled point of a thread's mesh in each quarter turn of each flank, crest and root.

    Flat facets cannot have lowered these points.

    They are midpoints of edges in a plane through the axis. Each quarter turn has such an edge on the true surface, so
    nothing excuses their deviation.
    """
    if not len(middles.points):
        return middles
    thread, axial = alignment.gauge.thread, probe.axial_normals(middles)
    points = alignment.posed(middles.points)
    on_flank = facets.off_lands(axial)
    on_root = ~on_flank & (thread.sense * (2 * points[:, 0] - thread.root_radius - thread.crest_radius) < 0)
    teeth, grooves = (tooth_cells(alignment.gauge, points, _QUARTERS, tip) for tip in (CREST, ROOT))
    quarters = np.where(on_root, grooves, teeth)
    cells = (quarters + 1) * 4 + np.where(on_flank, 2 + (axial > 0), on_root)
    return middles[(quarters >= 0) & (middles.offsets == highest(cells, middles.offsets)[cells])]


def _off_chords(probe: Probe, probed: Probed, readings: Readings, alignment: _Alignment, chords: float) -> Array:
    """The deviations of a mesh's points from the design, with the error due to its flat facets taken out.

    This is for a mesh made by a boolean union. It corrects the flanks and the flat furthest from the axis.
    """
    thread, axial, deviation = alignment.gauge.thread, probe.axial_normals(probed), readings.deviation.copy()
    raised = facets.on_lands(probed.points, axial, probe.winding.pitch, chords, outer=True)
    land = np.flatnonzero(raised[:, 0] > probed.points[:, 0])
    # The ends of a sunk land lie near the flanks, so a point is raised only as far as that brings it nearer.
    deviation[land] = np.clip(0, *np.sort([deviation[land], alignment.deviation(raised[land])], axis=0))
    cells = facets.chord_cells(readings.section, readings.along, axial, thread.pitch)
    return thread.sense * facets.off_chords(thread.sense * deviation, cells, chords)


def _ends(probe: Probe, on_ends: Probed, alignment: _Alignment, stretch: Band, chords: float) -> tuple[End, ...]:
    # An end face is no part of the thread, and it cuts a mesh's chords.
    points = on_ends.points[np.abs(probe.axial_normals(on_ends)) < 0.999]
    sag = max(1.5 * facets.sag(points[:, 0].max(initial=0), probe.step) * probe.surface.faceted, chords)
    ends = []
    for outer, inner in zip(stretch, probe.span, strict=True):
        # With half a pitch beyond it, where the tooth of a true end is gone.
        reach = outer + np.sign(outer - inner) * probe.winding.pitch / 2
        own = points[within(points[:, 2], (min(reach, inner), max(reach, inner)))]
        deviation = alignment.deviation(own[:: len(own) // _END_POINTS + 1])
        signed = largest(deviation[~within(alignment.gauge.thread.sense * deviation, (-sag, 0))])
        start, stop = (vector(probe.frame.raised(z).origin, 6) for z in (outer, inner))
        ends.append(End(length=abs(inner - outer), start=start, stop=stop, signed_deviation=signed))
    return tuple(ends)


def _noise(probed: Probed) -> float:
    """The largest deviation that a scan's random errors explain.

    Unlike an error of shape, they differ between neighbouring points.
    """
    points, first = np.unique(cartesian(probed.points[-_TYPICAL:]), axis=0, return_index=True)
    offsets = probed.offsets[-_TYPICAL:][first]
    # The very nearest points are those with like errors.
    neighbours = cKDTree(points).query(points[::8], [min(6, len(points))])[1][:, 0]
    return _NOISE_PEAK * float(np.median(np.abs(offsets[::8] - offsets[neighbours])))


def _on_sound_turns(probed: Probed, winding: Winding, depth: float) -> Mask:
    """A mask of the points that lie on well-formed lengths of the thread.

    A length that is off all round is left out whole, since some of its points meet the usual profile by chance.
    """
    z = probed.points[:, 2]
    # A slice of a helix shows the whole profile; rings show it only over a pitch.
    slices = numbered(((z - z.min()) / winding.pitch * (SLICES if winding.starts else 1)).astype(np.intp))
    misfit = medians(slices, np.abs(probed.offsets))
    off = misfit > 3 * np.median(misfit) + 0.1 * CORNER_CUT * depth
    beside = binary_dilation(off, iterations=2)
    return np.asarray(~(beside if winding.starts and beside.mean() < 2 / 3 else off)[slices])


def _polygon_oversize(gauge: Gauge, probe: Probe, points: Array, tolerance: float) -> float:
    """The radius by which a faceted nut was enlarged so that its facets clear the true thread.

    It is 0 unless that explains the nut's size.
    """
    thread = gauge.thread
    if not (thread.internal and probe.surface.faceted):
        return 0.0
    grown = probe.circumscribed(thread.root_radius)
    oversize = np.quantile(points[:, 0], (0.002, 0.998)) - (thread.crest_radius, thread.root_radius)
    explained = abs(oversize.mean() - grown) < min(_JUST * grown, tolerance / 2) and np.ptp(oversize) < 2 * tolerance
    if oversize.mean() <= tolerance or not explained:
        return 0.0
    # A nut that was made to a class may be as large as that at its crest and its root, by chance.
    flanks = measured_sizes(probe.winding.section(points), probe.winding, thread, thread.sense).pitch_diameter
    return grown if flanks is None or abs((flanks - thread.pitch_diameter) / 2 - grown) < 2 * tolerance else 0.0


def _unseen(probe: Probe, points: Array) -> str | None:
    if not probe.whole:
        return "Its ends leave no length of full thread between them."
    if probe.misses_faces():
        return "Some of its faces are too damaged to be read."
    places = np.sort(probe.winding.section(points)[:, 1] / probe.winding.pitch % 1)
    if (gap := float(np.diff(np.r_[places, places[0] + 1]).max())) > _WIDEST_GAP:
        return f"The file has no surface on {gap:.0%} of the pitch, as when a ridge has no core or a scan no roots."
    return None
