"""The search for a thread's pitch and starts, from the alternation of flanks that face up and down."""

from dataclasses import dataclass

import numpy as np
from scipy.fft import fft, next_fast_len
from scipy.ndimage import uniform_filter1d

from profilegen.checks.compare.frame import SECTORS, Band, Winding, sector, within
from profilegen.checks.compare.groups import sums
from profilegen.checks.compare.surface import Mask, Samples
from profilegen.geometry.numerics import Array, minimum
from profilegen.geometry.tolerances import ROUND_OFF

SLICES = 8
"""The number of slices to a pitch, in which a thread is looked at along its axis."""

_SLOPED = 0.2
_LEANING = 0.03
_FEWEST = 40
_BEYOND_CHANCE = 25
"""The least power of a thread's wave, over that of as many random signs. Chance alone gives up to about 12."""

_COARSEST_RINGS = 1.2
_COARSEST_HELIX = 3.0
"""The largest pitch, over the radius. One ridge of a thread with several starts has their lead for its pitch."""

_SHARP = 0.75
_IN_STEP = 0.5
_MOST_STARTS = 12
_FINEST = 0.01
"""The least pitch that is looked for, over the radius."""


@dataclass(frozen=True)
class Flanks:
    """The surface samples that may lie on a thread's flanks, in the thread's frame.

    `facing` is 1 or -1 for the two ways along the axis.
    """

    samples: Samples
    facing: Array

    @staticmethod
    def among(local: Samples, oriented: bool) -> "Flanks":
        # Without a side, an end face takes its facing from the axis's least tilt, and would wave like one start.
        leans = oriented | (np.abs(local.normals[:, 0]) > _LEANING)
        sloped = local[(np.abs(local.normals[:, 2]) > _SLOPED) & leans]
        return Flanks(sloped, np.sign(sloped.normals[:, 2] * (1 if oriented else sloped.normals[:, 0])))

    def __getitem__(self, which: Mask | slice) -> "Flanks":
        return Flanks(self.samples[which], self.facing[which])

    def __len__(self) -> int:
        return len(self.facing)

    def between(self, column: int, band: Band) -> "Flanks":
        return self[within(self.samples.points[:, column], band)]

    def wave(self, winding: Winding) -> np.ndarray:
        return np.asarray(self.facing * np.exp(-1j * winding.harmonic * winding.phase(self.samples.points)))


def strongest_winding(flanks: Flanks, starts: list[int]) -> Winding | None:
    if len(flanks) < _FEWEST:
        return None
    r, angle, z = flanks.samples.points.T
    length, facing = float(np.ptp(z)), flanks.facing - flanks.facing.mean()
    if length < _FINEST * r.mean():
        return None
    bins = next_fast_len(int(np.clip(3 * length / (_FINEST * r.mean()), 64, 2**15)))
    place = np.round((z - z.min()) / length * (bins - 1)).astype(np.intp)
    waves = facing * np.exp(1j * np.outer(starts, angle))
    spectra = np.abs(fft([sums(place, wave, bins) for wave in waves], 3 * bins))[:, : 3 * bins // 2]
    # Rings must repeat to be told from a shaft's two ends; a helix shows round the axis.
    spectra[:, : 1 if any(starts) else 4] = 0
    row, column = np.unravel_index(np.argmax(spectra), spectra.shape)
    if spectra[row, column] ** 2 < _BEYOND_CHANCE * len(z):
        return None
    rough, step = float(column) * (bins - 1) / (3 * bins * length), 0.3 / length
    some, wave = z[:2000], waves[row, :2000]
    frequency = minimum(
        lambda f: -np.abs(np.exp(-2j * np.pi * f[:, None] * some) @ wave), rough - step, rough + step, 2
    )
    return Winding(1 / frequency[0], starts[row])


def fundamental(flanks: Flanks, wave: Winding) -> Winding | None:
    """The true pitch and starts of a measured thread, from an estimate `wave` that may be a harmonic of them.

    The result is None if the flanks fall on one profile at no multiple of the estimated pitch.

    Every harmonic has the thread's lead. The pitch is the longest at which the flanks still fall on one profile.
    """
    r, _, z = flanks.samples.points.T
    # Rings have no lead to bound their pitch, but they must repeat.
    most = abs(wave.starts) or min(int(np.ptp(z) / wave.pitch), _MOST_STARTS)
    levels = ((r - r.min()) / (np.ptp(r) + ROUND_OFF) * 5).astype(np.intp) * 2 + (flanks.facing > 0)
    for harmonic in range(most, 0, -1):
        winding = Winding(wave.pitch * harmonic, wave.starts // harmonic, harmonic)
        if wave.starts % harmonic or winding.pitch > (_COARSEST_HELIX if wave.starts else _COARSEST_RINGS) * r.mean():
            continue
        if np.abs(sums(levels, np.exp(1j * winding.phase(flanks.samples.points)))).sum() > _SHARP * len(r):
            return winding
    return None


def helical_starts(expected: int) -> list[int]:
    """The numbers of starts to try on a measured thread: small ones, and those near or 2 or 3 times the design's."""
    near = {sign * (abs(expected) + more) for sign in (1, -1) for more in (-1, 0, 1)} | {2 * expected, 3 * expected}
    return sorted({*range(-_MOST_STARTS, _MOST_STARTS + 1), *near} - {0})


def in_step(flanks: Flanks, winding: Winding) -> Flanks | None:
    """The flank samples that lie on a thread of this pitch and these starts, or None if they look like no thread."""
    r, _, z = flanks.samples.points.T
    wave = flanks.wave(winding)
    agreement = (wave * np.conj(wave.sum())).real / abs(wave.sum())
    rings = ((r - r.min()) / (winding.wavelength / 6)).astype(np.intp)
    levels = ((z - z.min()) / winding.pitch).astype(np.intp)
    cells = np.unique(rings * (levels.max() + 1) + levels, return_inverse=True)[1]
    kept = np.ones(len(z), bool)
    for groups in (cells, rings, levels):
        count = np.bincount(groups, kept)
        kept &= (np.bincount(groups, agreement * kept) > _IN_STEP * count)[groups]
    found = flanks[kept]
    if len(found) < _FEWEST:
        return None
    # A wing or a rib keeps step with any wave, but only on one side or facing one way.
    sectors = sector(found.samples.points[:, 1])
    both_directions = np.minimum(*(np.bincount(sectors, found.facing == direction, SECTORS) for direction in (1, -1)))
    if (both_directions > 0.01 * len(found)).sum() < 4:
        return None
    if not winding.starts and np.count_nonzero(np.diff(_facing_by_level(found, winding.pitch))) < 3:
        return None
    return found


def _facing_by_level(flanks: Flanks, pitch: float) -> Array:
    z = flanks.samples.points[:, 2]
    directions = np.sign(np.bincount(((z - z.min()) / pitch * 2 * SLICES).astype(np.intp), flanks.facing))
    return np.asarray(directions[directions != 0])


def threaded_stretches(flanks: Flanks, winding: Winding, gap: float) -> list[Band]:
    """The ranges of z in which a measured surface is threaded. A break shorter than `gap` does not split one.

    A place counts if its flanks repeat with the pitch at least 40 % as strongly as is usual on the part.

    The samples must be spread evenly. The wave's phase is left free, so a thread that slips is still a thread.
    """
    z, width = flanks.samples.points[:, 2], winding.pitch / SLICES
    slices = ((z - z.min()) / width).astype(np.intp) + SLICES
    wave, count = flanks.wave(winding), int(slices.max()) + SLICES + 1
    window = SLICES if not winding.starts or len(z) < 40 * count else 3

    def smoothed(values: np.ndarray) -> Array:
        return np.asarray(np.abs(uniform_filter1d(sums(slices, values, count), window, mode="constant")))

    # An end face or a cone faces one way throughout, which no flanks do. Only by chance has it any wave.
    strength, amount = smoothed(wave), smoothed(np.ones(len(z), complex))
    strength = np.minimum(strength, amount - smoothed(flanks.facing + 0j))
    strength[strength < 0.2 * amount] = 0
    if not strength.any():
        return []
    usual = np.quantile(strength, 0.5, weights=strength, method="inverted_cdf")
    present = np.flatnonzero(strength > 0.4 * usual)
    runs = np.split(present, np.flatnonzero(np.diff(present) * width > gap) + 1)
    longest, start = max(map(len, runs)), z.min() - SLICES * width
    return [
        (max(start + run[0] * width, z.min()), min(start + (run[-1] + 1) * width, z.max()))
        for run in runs
        if len(run) >= min(longest, 1.5 * SLICES)
    ]
