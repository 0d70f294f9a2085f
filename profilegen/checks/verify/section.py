"""A thread's axial section as plain points, and numerical operations on it such as trimming and offsetting.

The builder works with splines, tangency and normals. Nothing here does, so the two do not share a mistake.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

import numpy as np

from profilegen.checks.distance import Polyline, square_to_helix
from profilegen.geometry.numerics import Array, repeated
from profilegen.geometry.tolerances import ROUND_OFF

DRAWN_WITHIN = 4e-6
"""The most mm between a curve and the chords that stand for it."""

_ACROSS = -np.cos(np.linspace(0, pi, 97))
_ZOOM = np.linspace(0, 1, 9)
_ZOOMS = 10
_VALLEYS = 3
_HALVINGS = 18
_MOST_POINTS = 6000

Wall = Array
"""One flank from root to crest, as rows of (height, half-thickness). The height is the radius, in a nut negative."""


class NoToothError(ValueError):
    """The error for a section that has no tooth, because its flanks cross at the root or never part."""


@dataclass(frozen=True, eq=False)
class ThreadAxis:
    """A thread's pitch, starts and pitch radius, and whether it is external or internal, without its profile.

    `starts` is signed, and `sense` is -1 in a nut.
    """

    pitch: float
    starts: int
    pitch_radius: float
    sense: int

    @property
    def rise(self) -> float:
        return self.starts * self.pitch / (2 * pi)


@dataclass(frozen=True, eq=False)
class Section:
    """A thread's axial section: one tooth about z = 0, whose `upper` wall faces +z."""

    axis: ThreadAxis
    upper: Wall
    lower: Wall

    @property
    def root(self) -> float:
        return float(self.upper[0, 0])

    @property
    def crest(self) -> float:
        return float(self.upper[-1, 0])

    @property
    def thickness(self) -> float:
        middle = self.axis.sense * self.axis.pitch_radius
        return float(half_at(self.upper, middle) + half_at(self.lower, middle))

    @property
    def narrowest_flat(self) -> float:
        """The width of the crest's flat or of the root's, whichever is less."""
        at_root, at_crest = self.upper[[0, -1], 1] + self.lower[[0, -1], 1]
        return float(min(at_crest, self.axis.pitch - at_root))

    def with_walls(self, make: Callable[[Wall], Wall]) -> "Section":
        upper = make(self.upper)
        return replace(self, upper=upper, lower=upper if self.lower is self.upper else make(self.lower))

    def thickened(self, amount: float) -> "Section":
        return self.with_walls(lambda wall: wall + (0, amount / 2)).trimmed()

    def centred(self) -> "Section":
        """The section shifted so that the tooth's middle at the pitch diameter lies on z = 0."""
        if self.lower is self.upper:
            return self
        shift = float(half_at(self.upper, self.axis.sense * self.axis.pitch_radius)) - self.thickness / 2
        return replace(self, upper=self.upper - (0, shift), lower=self.lower + (0, shift))

    def trimmed(self) -> "Section":
        """The section cut back to where its flanks meet, over the tooth or in the groove."""
        heights, pitch = np.union1d(self.upper[:, 0], self.lower[:, 0]), self.axis.pitch
        width = half_at(self.upper, heights) + half_at(self.lower, heights)
        if width[0] <= 0 or width[-1] > pitch:
            raise NoToothError

        def crossing(i: int, level: float) -> float:
            return float(heights[i] + (heights[i + 1] - heights[i]) * (width[i] - level) / (width[i] - width[i + 1]))

        full, gone = np.flatnonzero(width > pitch + DRAWN_WITHIN), np.flatnonzero(width < -DRAWN_WITHIN)
        if not len(full) and not len(gone):
            return self
        root = crossing(full[-1], pitch + DRAWN_WITHIN) if len(full) else self.root
        crest = crossing(gone[0] - 1, -DRAWN_WITHIN) if len(gone) else self.crest

        def cut(wall: Wall) -> Wall:
            between = wall[(wall[:, 0] > root) & (wall[:, 0] < crest)]
            return np.array([(root, half_at(wall, root)), *between, (crest, half_at(wall, crest))])

        return self.with_walls(cut)

    @cached_property
    def _chain(self) -> Polyline:
        """Three pitches of the profile (r, z), with the middle tooth on z = 0."""
        one = np.vstack([self.lower * (1, -1), self.upper[::-1]]) * (self.axis.sense, 1)
        return Polyline(np.vstack([repeated(one, self.axis.pitch), one[0] + (0, 2 * self.axis.pitch)]))

    def unwound(self, points: Array) -> Array:
        """Points (x, y, z) of the part, moved along the helix and by whole pitches into this section, as (r, z)."""
        x, y, z = points.T
        start = float(self.upper[0, 1] - self.lower[0, 1] - self.axis.pitch) / 2
        return np.column_stack(
            [np.hypot(x, y), (z - self.axis.rise * np.arctan2(y, x) - start) % self.axis.pitch + start]
        )

    def beyond(self, points: Array) -> Array:
        """How far points (x, y, z) stand out of the thread's surface. Negative is inside the material."""
        flat = self.unwound(points)
        beyond = self.axis.sense * square_to_helix(*self._chain.offsets(flat), flat[:, 0], self.axis.rise)
        # Past a sharp crest or root, the nearest chord need not tell the side.
        height = self.axis.sense * flat[:, 0]
        return np.where(height > self.crest, np.abs(beyond), np.where(height < self.root, -np.abs(beyond), beyond))


def half_at(wall: Wall, height: Array | float) -> Array:
    """A flank's half-thickness of tooth at each height, held at its end values beyond its ends.

    Where the flank dips, the thicker branch counts.
    """
    return np.asarray(np.interp(height, np.maximum.accumulate(wall[:, 0]), wall[:, 1]))


def least(function: Callable[[Array], Array], count: int) -> Array:
    """The minimum of each of `count` functions on -1 <= s <= 1. `function` evaluates all, at an array (count, n)."""
    values = function(np.broadcast_to(_ACROSS, (count, len(_ACROSS))))
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    valleys = np.where((values <= padded[:, :-2]) & (values <= padded[:, 2:]), values, np.inf)
    best = np.argpartition(valleys, _VALLEYS, axis=1)[:, :_VALLEYS]
    low, high = _ACROSS[np.maximum(best - 1, 0)], _ACROSS[np.minimum(best + 1, len(_ACROSS) - 1)]
    found: Array = values.min(axis=1)
    for _ in range(_ZOOMS):
        step = (high - low) / (len(_ZOOM) - 1)
        values = function((low[..., None] + (high - low)[..., None] * _ZOOM).reshape(count, -1))
        found = np.minimum(found, values.min(axis=1))
        at = low + step * values.reshape(count, _VALLEYS, -1).argmin(axis=2)
        low, high = np.maximum(at - step, low), np.minimum(at + step, high)
    return found


def traced(half: Callable[[Array], Array], root: float, crest: float, within: float = DRAWN_WITHIN) -> Wall:
    """A flank as a polyline of (height, half-thickness), refined until it follows the function `half` closely."""
    heights = root + (crest - root) * (_ACROSS + 1) / 2
    points = np.column_stack([heights, half(heights)])
    found, starts, ends = [points], points[:-1], points[1:]
    for _ in range(_HALVINGS):
        middles = (starts + ends) / 2
        true = np.column_stack([middles[:, 0], half(middles[:, 0])])
        found.append(true)
        chord = ends - starts
        off = np.abs(true - middles)[:, 1] * chord[:, 0] > within * np.hypot(*chord.T)
        if not off.any() or sum(map(len, found)) > _MOST_POINTS:
            break
        starts, ends = np.vstack([starts[off], true[off]]), np.vstack([true[off], ends[off]])
    wall = np.vstack(found)
    return wall[np.argsort(wall[:, 0])]


def eroded(section: Section, clearance: float) -> Section:
    """A thread's section less a uniform clearance, taken off along the normal to its surface.

    It is what a ball of that radius leaves, centred anywhere on the surface.
    """
    rise = abs(section.axis.rise)

    def wall_of(wall: Wall) -> Wall:
        def half(heights: Array) -> Array:
            height = heights[:, None]
            low = np.maximum(height - clearance, section.root)

            def reached(s: Array) -> Array:
                centre = low + (height + clearance - low) * (s + 1) / 2
                radii, left = height * centre, np.maximum(clearance**2 - (centre - height) ** 2, 0)
                # The ball bites deepest from a little way round the axis, where the thread is lower.
                angle = rise * np.sqrt(left / (radii * (radii + rise**2)))
                bite = np.sqrt(np.maximum(left - 4 * radii * np.sin(angle / 2) ** 2, 0))
                return np.asarray(half_at(wall, centre) - rise * angle - bite)

            return least(reached, len(heights))

        return traced(half, section.root - clearance, section.crest - clearance)

    return section.with_walls(wall_of).trimmed().centred()


@dataclass(frozen=True)
class Meshing:
    """Two threads that roll on each other at their pitch diameters: a known `mate`, and one on the axis `own`.

    It is used to find the thickest tooth that the second can have without touching the mate.
    """

    mate: Section
    own: ThreadAxis

    def facing(self, mate_height: float) -> float:
        """The radius on this thread that meets the mate's radius `mate_height` on the line between their axes.

        Both radii are signed: a nut's is negative.
        """
        mate = self.mate.axis
        return self.own.sense * self.own.pitch_radius + mate.sense * mate.pitch_radius - mate_height

    def room(self, wall: Wall, heights: Array) -> Array:
        """The largest half-thickness that a tooth can have at each height and still clear the mate's flank `wall`.

        It is infinite at heights that the mate does not reach.

        Each height is a circle about the other axis. Every point of it is tried against the mate.
        """
        mate, radius = self.mate.axis, np.abs(heights)[:, None]
        toward = -mate.sense * self.own.sense
        centre = mate.pitch_radius - toward * self.own.pitch_radius
        cosine = (self.mate.crest**2 - centre**2 - radius**2) / (2 * centre * toward * radius)
        reach = np.arccos(np.clip(cosine, -1, 1))

        def allowed(s: Array) -> Array:
            angle = reach * s
            x, y = centre + toward * radius * np.cos(angle), toward * radius * np.sin(angle)
            groove = mate.pitch / 2 - half_at(wall, mate.sense * np.sqrt(x * x + y * y))
            return np.asarray(groove + mate.rise * np.arctan2(y, x) - self.own.rise * angle)

        return np.where(heights < self.facing(self.mate.crest) - ROUND_OFF, np.inf, least(allowed, len(heights)))


def left_by(tools: list[Section], own: ThreadAxis, crest: float) -> Section:
    """The section of the largest thread, up to the height `crest`, that clears all the cutting threads in `tools`."""
    meshings = [Meshing(tool, own) for tool in tools]
    root = min(each.facing(each.mate.crest) for each in meshings)

    def wall(facing: Callable[[Section], Wall]) -> Wall:
        return traced(lambda at: np.min([each.room(facing(each.mate), at) for each in meshings], axis=0), root, crest)

    upper = wall(lambda tool: tool.lower)
    lower = upper if all(tool.lower is tool.upper for tool in tools) else wall(lambda tool: tool.upper)
    return Section(own, upper, lower).trimmed().centred()
