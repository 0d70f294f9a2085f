"""The separation of a thread's run-outs and chamfers from its faults, by how it departs from its own profile.

Chamfers, blunt starts and run-outs fade steadily into the full thread within a few pitches. A fault does not.
"""

import numpy as np
from scipy.ndimage import maximum_filter1d

from profilegen.checks.compare.flank_wave import SLICES
from profilegen.checks.compare.frame import Band, Winding, within
from profilegen.checks.compare.groups import highest
from profilegen.geometry.numerics import Array

_LONGEST = 3.0
"""The longest end, in pitches, from where there is half a thread to where it is whole."""

_LONGEST_CONE = 2.5
"""The longest end of a tall thread, in thread depths."""

_BLUNT = 1.25
"""For how many pitches along the axis a tooth may be missing outright where it starts."""

GONE = 0.3
"""The departure, in thread depths, at which the tooth or the groove is cut away, and not just off."""

_FADING = 0.9
"""The share to which an end's departure falls, at most, within half a pitch."""

_TAIL = 1.0
"""The length, in pitches, over which an end may die away, however little is left of it."""


def full_thread(
    z: Array, departure: Array, stretch: Band, winding: Winding, depth: float, floor: float, geared: float
) -> Band:
    """The axial range over which a measured thread is fully formed, without its run-outs and chamfers.

    A `departure` from the profile that is below `floor` counts as none.

    `geared` is the length at each end through which the design cuts gear teeth.
    """
    low, high = stretch
    count = max(round((high - low) / winding.pitch * SLICES), 1)
    width, inside = (high - low) / count, within(z, stretch)
    slices = np.minimum(((z[inside] - low) / width).astype(np.intp), count - 1)
    worst = np.maximum(highest(slices, departure[inside], count), 0)
    # A slice of a helix shows the whole profile; rings show it only over a pitch.
    window = 3 if winding.starts else SLICES
    ahead = [maximum_filter1d(each, window, origin=-(window // 2), mode="nearest") for each in (worst, worst[::-1])]
    close = max(1.5 * float(np.quantile(np.minimum(ahead[0], ahead[1][::-1]), 0.25)), floor)
    # The last of a slow run-out is lost in the scatter.
    spare = width + min(2 * _LONGEST * close / depth, 0.5) * winding.pitch
    lower, upper = (_end_length(each, close, depth, winding, round(geared / width)) * width for each in ahead)
    spare = max(min(spare, (high - low - lower - upper) / 4), width / 2)
    return low + lower + spare, high - upper - spare


def _end_length(ahead: Array, close: float, depth: float, winding: Winding, geared: int) -> int:
    """The length of a measured thread's run-out or chamfer, as a count of the thin slices along its axis.

    `ahead` holds the worst departure just beyond each slice, going inwards.
    """
    step = SLICES // 2 if winding.starts else SLICES
    reach = int(max(_LONGEST, abs(winding.starts), _LONGEST_CONE * depth / winding.pitch) * SLICES)
    length = min(geared + reach, len(ahead) - 1)
    for i in range(length):
        cut_away = (ahead[i] > GONE * depth and i < geared + _BLUNT * SLICES) or (geared and i <= geared + 1)
        fading = ahead[i + 1 : i + step + 1].min() < _FADING * ahead[i]
        if ahead[i] <= close or not (cut_away or fading):
            length = i
            break
    # A taper or a drift of lead fades too, but so gently that it could never have ended the thread.
    tail = length - int(_TAIL * SLICES) - (0 if winding.starts else SLICES)
    if tail > 0 and ahead[tail] > 2 * close:
        # No point of a tall, thin tooth is as far from its flanks as the tooth is high.
        gone = GONE * min(depth, winding.pitch)
        for i in range(geared, tail):
            if ahead[i] < gone * (tail - i) / reach:
                return i
    return length
