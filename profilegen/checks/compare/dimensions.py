"""The sizes that a user would correct: diameters and flank angles, from the part's own profile."""

from dataclasses import dataclass, field

import numpy as np

from profilegen.checks.compare.frame import Winding
from profilegen.checks.compare.own_profile import CORNER_CUT, OwnProfile
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.records import ONLY_IF_SET, Record

_CLEAR_OF_CORNERS = 0.2
"""How far from crest and root a flank is measured, in thread depths."""

_FLANK_WINDOW = 0.15
"""The least height over which a flank is fitted, in thread depths."""

_SMOOTH = 1e-4
"""The misfit, as a share of that height, below which a parabola has met no corner."""

_SQUARE = 0.02
"""The least that a tooth must taper, in width by height, to have a pitch diameter."""


@dataclass(frozen=True, kw_only=True)
class ProfileSizes(Record):
    """A thread's sizes. A section shows no starts, hand or lead. `flank_angles` are the upper and the lower.

    Where the design has a `barrel`, the diameters are those of the middle.
    """

    pitch: float
    starts: int | None = field(default=None, metadata=ONLY_IF_SET)
    hand: str | None = field(default=None, metadata=ONLY_IF_SET)
    lead: float | None = field(default=None, metadata=ONLY_IF_SET)
    major_diameter: float | None = None
    minor_diameter: float | None = None
    pitch_diameter: float | None = None
    flank_angles: tuple[float, float] | None = None
    barrel: float | None = field(default=None, metadata=ONLY_IF_SET)


def designed_sizes(thread: Thread, barrel: float) -> ProfileSizes:
    return ProfileSizes(
        pitch=thread.pitch,
        starts=abs(thread.starts),
        hand=thread.hand,
        lead=thread.lead,
        major_diameter=thread.major_diameter,
        minor_diameter=thread.minor_diameter,
        pitch_diameter=thread.pitch_diameter,
        flank_angles=thread.flank_angles,
        barrel=barrel or None,
    )


def measured_sizes(section: Array, winding: Winding, thread: Thread, sense: int) -> ProfileSizes:
    """A thread's diameters and flank angles, measured from points (r, z) of its fully formed length.

    `sense` is the part's, which may not be the design's.
    """
    pitch, minor, major, pitch_diameter, angles = winding.pitch, None, None, None, None
    if profile := OwnProfile.through(section, pitch):
        offsets = np.abs(profile.offsets(section)[0])
        scatter = float(np.median(offsets))
        # The traced profile cuts corners a little, and the tip of a sharp crest lies beyond it.
        near = offsets < 5 * scatter + CORNER_CUT * profile.depth
        r, z = section[near].T
        z = (z - profile.peak) % pitch
        minor, major = (2 * direction * _extreme(direction * r, z, profile, scatter) for direction in (-1, 1))
        above, close = z < profile.fall, offsets[near] < 5 * scatter + 0.1 * CORNER_CUT * profile.depth
        sides = np.column_stack([r, z])[above & close], np.column_stack([r, pitch - z])[~above & close]
        pitch_diameter, angles = _flanks(sides, (minor / 2, major / 2), pitch, thread, sense, scatter)
    return ProfileSizes(
        pitch=pitch,
        starts=abs(winding.starts),
        hand="left" if winding.starts < 0 else "right",
        lead=abs(winding.starts) * pitch,
        major_diameter=major,
        minor_diameter=minor,
        pitch_diameter=pitch_diameter,
        flank_angles=angles,
    )


def _extreme(height: Array, z: Array, profile: OwnProfile, scatter: float) -> float:
    """The measured radius of a thread's major diameter, or minus that of its minor if `height` is negative.

    It is that of the extreme point of a pointed or round crest or root, or the median of a flat one.
    """
    outer = height[0] > 0
    from_middle = np.abs((z - (0 if outer else profile.fall) + profile.pitch / 2) % profile.pitch - profile.pitch / 2)
    top = height[np.argsort(from_middle)[: len(z) // 40 + 4]]
    low, middle, high = np.quantile(top, (0.25, 0.5, 0.75))
    return float(
        top.max() if high - low > 6 * scatter + ROUND_OFF and top.max() - middle < 4 * (high - low) else middle
    )


def _flanks(
    sides: tuple[Array, ...], radii: tuple[float, float], pitch: float, thread: Thread, sense: int, scatter: float
) -> tuple[float | None, tuple[float, float] | None]:
    """A measured thread's pitch diameter, and its (upper, lower) flank angles there; None for what is unknown.

    The pitch diameter is where the tooth takes the same share of the pitch as in the design.
    """
    depth, clear = radii[1] - radii[0], _CLEAR_OF_CORNERS * thread.depth
    wanted = thread.pitch_diameter / 2
    reference = float(np.clip(wanted, thread.minor_diameter / 2 + clear, thread.major_diameter / 2 - clear))
    share = float(thread.thickness(reference)) / thread.pitch
    ridge = pitch * (share if thread.sense > 0 else 1 - share)
    low, high = radii[0] + _CLEAR_OF_CORNERS * depth, radii[1] - _CLEAR_OF_CORNERS * depth
    sides = tuple(side[np.abs(side[:, 0] - sum(radii) / 2) < 0.47 * depth] for side in sides)
    radius = (low + high) / 2
    for _ in range(4):
        at = float(np.clip(radius, low, high))
        fits = [fit for side in sides if (fit := _flank_at(side, at, _FLANK_WINDOW * depth, scatter))]
        if len(fits) < 2:
            return None, None
        width, taper = np.sum(fits, axis=0)
        radius = at + (ridge - width) / taper if abs(taper) > _SQUARE else at
    upper, lower = (float(np.degrees(np.arctan(abs(slope)))) for _, slope in fits[::sense])
    return 2 * float(radius + wanted - reference) if abs(taper) > _SQUARE else None, (upper, lower)


def _flank_at(side: Array, radius: float, window: float, scatter: float) -> tuple[float, float] | None:
    """A flank's z and slope at a radius, from the widest stretch of it that one parabola fits."""
    found = None
    for windows in (3, 2, 1.2, 0.7, 0.3):
        found = _parabola(side[np.abs(side[:, 0] - radius) < windows * window], radius, window) or found
        if found and found[2] < 3 * scatter + _SMOOTH * window:
            break
    return found[:2] if found else None


def _parabola(points: Array, radius: float, window: float) -> tuple[float, float, float] | None:
    """The z and the slope at `radius` of a parabola fitted to a flank's points, and their scatter about it.

    The scatter is a standard deviation. The result is None if the points are too few, or span under a quarter of
    `window`.
    """
    if len(points) < 8 or np.ptp(points[:, 0]) < window / 4:
        return None
    # Along the flank's own direction, so that a scan's noise does not flatten it.
    middle, tangent = points.mean(axis=0), np.linalg.eigh(np.cov(points.T))[1][:, 1]
    normal = np.array([-tangent[1], tangent[0]])
    along, aside = np.array([tangent, normal]) @ (points - middle).T
    places = np.count_nonzero(np.histogram(along, 8)[0])
    curve = np.polynomial.Polynomial.fit(along, aside, 2 if places > 4 else 1)
    place = (radius - middle[0]) / tangent[0]
    point, direction = middle + place * tangent + curve(place) * normal, tangent + curve.deriv()(place) * normal
    slope = float(direction[1] / direction[0])
    return float(point[1] + slope * (radius - point[0])), slope, float(np.std(aside - curve(along)))
