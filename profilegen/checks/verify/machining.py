"""The machining simulation: a solid rolls on a blank and removes what it covers.

Nothing here knows the conjugate solver. The blank is one axial half-plane, held as the height of
its tooth's two flanks at many radii. Each step of the tool lowers them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, pi, radians

import numpy as np

from profilegen.checks.verify.groove_faces import FaceSeries, Groove
from profilegen.geometry.numerics import Array, cosine_steps
from profilegen.geometry.thread import Thread
from profilegen.progress import Progress

_RADII = 900
_FINEST_STEP = 0.06
"""The step, in degrees, down to which smoothing fills in cuts. The cusps left are then far below a micrometre."""


@dataclass(frozen=True)
class Blank:
    """The uncut part in a machining simulation: its pitch diameter, starts, side and crest radius."""

    pitch_diameter: float
    starts: int
    internal: bool
    crest_radius: float


@dataclass(frozen=True)
class Rolling:
    """The motion of an uncut part that rolls on a cutting thread, per radian that the thread turns about z.

    The part's axis stands at x = `centre`. It turns by `ratio`, and slides along z by `advance`.
    """

    centre: float
    facing: float
    ratio: float
    advance: float

    @staticmethod
    def of(tool: Thread, blank: Blank) -> "Rolling":
        inside = tool.internal or blank.internal
        ratio = tool.pitch_diameter / blank.pitch_diameter * (1 if inside else -1)
        centre = (tool.pitch_diameter + (-1 if inside else 1) * blank.pitch_diameter) / 2
        advance = tool.pitch / (2 * pi) * (blank.starts * ratio - tool.starts)
        return Rolling(centre, 0.0 if inside else pi, ratio, advance)


def machine(tools: Sequence[Groove], blank: Blank, step: float, progress: Progress) -> tuple[Array, Array]:
    """Two outlines (r, z) of one pitch of a blank after a simulated cut by the tools: as cut, and smoothed.

    The smoothed one lacks the scallops that are left between one cut and the next.

    `step` is the tool's turn between cuts, in degrees.
    """
    sense = -1 if blank.internal else 1
    faces = [
        (tool, face, sign) for tool in tools for sign, wall in ((1, tool.ceiling), (-1, tool.floor)) for face in wall
    ]
    cuts = []
    for done, (tool, face, sign) in enumerate(faces):
        progress("machining", done, 2 * len(faces))
        cuts.append((_sections(face, tool, blank, step) * (sense, sign), sign))
    deepest = min(np.nanmin(cut[..., 0], initial=np.inf) for cut, _ in cuts)
    # Closer together at both ends, where a flank can run along the axis.
    height = deepest + 1e-7 + (sense * blank.crest_radius - deepest - 2e-7) * cosine_steps(_RADII - 1)
    raw, smooth = ({sign: np.full(_RADII, 10.0 * tools[0].thread.pitch) for sign in (1, -1)} for _ in range(2))
    for done, (cut, sign) in enumerate(cuts, len(cuts)):
        progress("machining", done, 2 * len(cuts))
        _remove(raw[sign], height, cut[:, :-1], cut[:, 1:])
        between = _between_cuts(cut, ceil(step / _FINEST_STEP))
        _remove(smooth[sign], height, between[:, :-1], between[:, 1:])
        # The face's two edges cut on their way from one pose to the next.
        _remove(smooth[sign], height, between[:-1, [0, -1]], between[1:, [0, -1]])
    smooth = {sign: np.minimum(raw[sign], smooth[sign]) for sign in raw}
    pitch, radius = tools[0].thread.pitch, sense * height
    as_cut, smoothed = (_outline(np.column_stack([radius, z[1], -z[-1]]), pitch, blank) for z in (raw, smooth))
    return as_cut, smoothed


def _outline(tooth: Array, pitch: float, blank: Blank) -> Array:
    """The profile (r, z) over one pitch of a `tooth` that is given as rows of radius, upper z and lower z.

    The tooth is cut off where its flanks meet.
    """
    thick = tooth[:, 1] - tooth[:, 2]
    count = len(thick) if (thick > 0).all() else int(np.argmax(thick <= 0))
    kept = tooth[:count]
    if 0 < count < len(thick):
        share = thick[count - 1] / (thick[count - 1] - thick[count])
        kept = np.vstack([kept, kept[-1] + share * (tooth[count] - kept[-1])])
    radius, upper, lower = kept.T
    order = np.argsort(radius)
    middle = np.interp(blank.pitch_diameter / 2, radius[order], (upper + lower)[order] / 2)
    return np.column_stack(
        [np.r_[radius, radius[::-1], radius[0]], np.r_[lower, upper[::-1], lower[0] + pitch] - middle]
    )


def _sections(face: FaceSeries, tool: Groove, blank: Blank, step: float) -> Array:
    """The profile (r, z) that one face of the tool cuts in the blank's axial section at each step of the rolling.

    The shape is (step, row, 2), with NaN where a row of the face does not cross that section.
    """
    rolling = Rolling.of(tool.thread, blank)
    # The blank's turn at which the tool's crest leaves the blank's crest.
    reach, size = tool.thread.crest_radius, blank.crest_radius
    cosine = (reach**2 - rolling.centre**2 - size**2) / (2 * rolling.centre * size) * np.cos(rolling.facing)
    steps = ceil(np.arccos(np.clip(cosine, -1, 1)) / abs(rolling.ratio) / radians(step)) + 3
    turn = radians(step) * np.arange(-steps, steps + 1)[:, None]
    to_blank = np.exp(-1j * (rolling.facing + rolling.ratio * turn))
    s = np.zeros((len(turn), face.series.shape[2]))
    for _ in range(12):
        (x, y, z), (dx, dy, _) = face.at(s), face.at(s, 1)
        spot = ((x + 1j * y) * np.exp(1j * turn) - rolling.centre) * to_blank
        slope = ((dx + 1j * dy) * np.exp(1j * turn) * to_blank).imag
        moved = np.clip(s - np.clip(spot.imag / np.where(slope == 0, 1e-9, slope), -0.3, 0.3), -1, 1)
        if np.abs(moved - s).max() < 1e-10:
            break
        s = moved
    section = np.stack([spot.real, z - rolling.advance * turn], axis=-1)
    return np.where(((np.abs(spot.imag) < 1e-7) & (spot.real > 0))[..., None], section, np.nan)


def _between_cuts(cut: Array, parts: int) -> Array:
    """The tool's successive sections in a simulated cut, interpolated cubically to `parts` times as many steps."""
    s = (np.arange(parts) / parts)[:, None, None]
    weights = (
        -s * (s - 1) * (s - 2) / 6,
        (s + 1) * (s - 1) * (s - 2) / 2,
        -(s + 1) * s * (s - 2) / 2,
        (s + 1) * s * (s - 1) / 6,
    )
    filled = np.sum([weight * cut[i : len(cut) - 3 + i, None] for i, weight in enumerate(weights)], axis=0)
    flat: Array = filled.reshape(-1, *cut.shape[1:])
    return flat


def _remove(flank: Array, height: Array, starts: Array, ends: Array) -> None:
    """Simulate a cut: lower, in place, a flank's z at each radial `height` to any tool line that is below it.

    The lines run from `starts` to `ends`, which are points (height, z).
    """
    a, b = starts.reshape(-1, 2), ends.reshape(-1, 2)
    whole = np.isfinite(a[:, 0] + b[:, 0]) & (a[:, 0] != b[:, 0])
    for batch in np.array_split(np.flatnonzero(whole), len(a) // 100_000 + 1):
        (x0, z0), (x1, z1) = a[batch].T, b[batch].T
        first = np.searchsorted(height, np.minimum(x0, x1))
        count = np.searchsorted(height, np.maximum(x0, x1), side="right") - first
        chord = np.repeat(np.arange(len(batch)), count)
        at = first[chord] + np.arange(len(chord)) - np.repeat(np.cumsum(count) - count, count)
        np.minimum.at(flank, at, z0[chord] + (height[at] - x0[chord]) * ((z1 - z0) / (x1 - x0))[chord])
