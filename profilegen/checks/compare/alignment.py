"""The alignment of a measured part: its axis from its own shape, then its place along that axis from the design."""

from collections.abc import Callable

import numpy as np
from scipy.spatial.transform import Rotation

from profilegen.checks.compare.frame import Frame, Winding
from profilegen.checks.compare.own_profile import OwnProfile
from profilegen.checks.deviation import Gauge
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import FIT_TOLERANCE

_ROUNDS = 12
_SETTLED = 1e-6
"""The movement of the points, in pitches, below which a fit ends."""

_UNSEEN = 1e-4
"""How faintly the points may show a motion, beside the plainest one, before it is left alone."""


def own_axis(
    points_in: Callable[[Frame], Array], frame: Frame, winding: Winding
) -> tuple[Frame, Winding, OwnProfile] | None:
    """The frame (axis), the winding (pitch and starts) and the thread profile that best fit measured points.

    The result is None if no profile can be traced. The profile comes from the points, and may have any shape.

    So an error of size or shape cannot pull the axis aside.
    """
    moved = np.inf
    for turn in range(_ROUNDS + 1):
        points = points_in(frame)
        section = winding.section(points)
        if (profile := OwnProfile.through(section, winding.pitch)) is None:
            return None
        offsets, normals, chords = profile.offsets(section)
        # Crests and roots show no error of pitch, and must not make the flanks look like strays.
        sloped = np.abs(normals[:, 1]) > 0.3
        scatter = max(float(np.median(np.abs(offsets[each]))) for each in (sloped, ~sloped) if each.any())
        if turn == _ROUNDS or moved < max(_SETTLED * winding.pitch, 0.02 * scatter):
            return frame, winding, profile
        r, angle, z = points.T
        middle, cos, sin = float(z.mean()), np.cos(angle), np.sin(angle)
        radial, axial = normals.T
        tangential = -axial * winding.starts * winding.pitch / (2 * np.pi * r)
        normal = np.column_stack([radial * cos - tangential * sin, radial * sin + tangential * cos, axial])
        size = float(np.hypot(r.mean(), z.std()))
        lever = np.column_stack([r * cos, r * sin, z - middle]) / size
        slopes = np.column_stack([np.cross(lever, normal)[:, :2], normal[:, :2], axial * lever[:, 2]])
        weights = 1 / (1 + (offsets / (3 * max(scatter, 0.3 * min(moved, 0.1 * winding.pitch)) + FIT_TOLERANCE)) ** 2)
        # What a change of the profile would do just as well is no evidence for a motion.
        total = np.bincount(chords, weights)[chords]
        slopes -= np.column_stack([np.bincount(chords, weights * each)[chords] / total for each in slopes.T])
        root = np.sqrt(weights)
        step = np.linalg.lstsq(slopes * root[:, None], offsets * root, rcond=_UNSEEN)[0]
        moved = float(np.abs(slopes @ step).mean())
        pivot = frame.raised(middle).origin + np.r_[step[2:4], 0] @ frame.axes / frame.scale
        axes = Rotation.from_rotvec(np.r_[step[:2], 0] / size).as_matrix().T @ frame.axes
        frame = Frame(pivot, axes, frame.scale).raised(-middle)
        winding = winding.scaled(1 + float(np.clip(step[4] / size, -0.1, 0.1)))
    return None


def best_shift(gauge: Gauge, section: Array) -> tuple[float, int]:
    """The axial shift that best fits measured points (r, z) to the design, and -1 if they must be flipped, else 1."""
    thread, few = gauge.thread, section[:: len(section) // 200 + 1]
    # Sizes aside: a thread of another diameter still has its teeth in one place.
    few = few + ((thread.root_radius + thread.crest_radius - np.quantile(few[:, 0], (0.02, 0.98)).sum()) / 2, 0)
    shifts, poses = np.linspace(0, thread.pitch, 40, endpoint=False), []
    for direction in (1,) if thread.symmetric else (1, -1):
        tried = few * (1, direction) + np.column_stack([0 * shifts, shifts])[:, None]
        misfit = np.abs(gauge.deviation(tried.reshape(-1, 2))).reshape(len(shifts), -1).mean(axis=1)
        poses.append((float(misfit.min()), float(shifts[np.argmin(misfit)]), direction))
    _, shift, direction = min(poses)
    some = section[:: len(section) // 3000 + 1] * (1, direction)
    nudge = _SETTLED * thread.pitch
    for _ in range(_ROUNDS):
        deviation = gauge.deviation(some + (0, shift))
        slope = (gauge.deviation(some + (0, shift + nudge)) - deviation) / nudge
        # Each flank has the same say, however many points it has, so a thick tooth is thick on both sides.
        sides = [side for side in (slope > 0.2, slope < -0.2) if side.any()]
        step = sum(float(np.median(deviation[side] / slope[side])) for side in sides) / max(len(sides), 1)
        shift -= float(np.clip(step, -thread.pitch / 20, thread.pitch / 20))
        if abs(step) < nudge / 10:
            break
    return shift, direction
