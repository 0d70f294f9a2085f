"""A quick estimate of what the contacts would carry with a little more or less relief, with no new threads made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import exp, inf

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.geometry.track import Track
from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.strips import ContactPatch, strip_model
from profilegen.memo import memoized
from profilegen.model.model import Model
from profilegen.ratings.limit import Limit
from profilegen.ratings.rating import Rating

Relief = tuple[float, float]
"""A parabola on the contact line: the logarithm of its depth at the ends, and its vertex in half-lengths."""

_STEEPEST = 1.5, 6.0
"""The most that a contact's logarithm falls with each of the two. One that cannot fall to the weakest is not solved."""


@dataclass(frozen=True)
class _Contact:
    """One solved flank contact, from which the load that it would carry with another crowning is estimated.

    It stands for one combination of tilt and error of form.

    `places` run from -1 to 1 over the conjugate flank's contact line. `per_turn` is the worst turn's share. The
    `patches` are those solved so far, by relief. The first is the rated one.
    """

    mate: str
    flank: LoadedFlank
    places: Array
    per_turn: float
    own_vertex: float | None
    patches: dict[Relief, ContactPatch]

    def least(self, relief: Relief) -> float:
        """A lower bound on the load that this contact would allow if its flank had this `relief`.

        It is estimated from the reliefs that have been solved so far.
        """
        return max(each.force * exp(-_fall(known, relief)) for known, each in self.patches.items()) / self.per_turn

    def carried(self, relief: Relief) -> float:
        if relief not in self.patches:
            flank, like = self.flank, self.patches[min(self.patches, key=partial(_fall, relief))]
            wider = self._depth(relief) - self._depth(next(iter(self.patches)))
            track = _widened(flank.track, tuple(wider.tolist()))
            strips = strip_model(track, flank.touches[0].compliance, like.form, flank.unyielded)
            self.patches[relief] = strips.at_pressure(flank.allowable_pressure, like.tilt, like)
        return self.patches[relief].force / self.per_turn

    def _depth(self, relief: Relief) -> Array:
        vertex = relief[1] if self.own_vertex is None else self.own_vertex
        return exp(relief[0]) * (self.places - vertex) ** 2 / self.flank.track.normal[:, 2]


def _fall(one: Relief, other: Relief) -> float:
    return sum(steepest * abs(a - b) for steepest, a, b in zip(_STEEPEST, one, other, strict=True))


@memoized(256)
def _widened(track: Track, wider: tuple[float, ...]) -> Track:
    return replace(track, gap=track.gap + wider)


class Forecast:
    """An estimator of the load that a design would carry if one `part`'s flanks were crowned differently.

    It starts from the rating with this `relief`, and takes the load sharing to stay the same.
    """

    def __init__(self, rated: Mapping[Rating, Limit], conjugate: Model, part: str, relief: Relief) -> None:
        contacts = list(_contacts(rated, conjugate, part, relief))
        self._changing = [each for each in contacts if part in ("roller", each.mate)]
        self._most = min((each.carried(relief) for each in contacts if part not in ("roller", each.mate)), default=inf)

    def carried(self, relief: Relief) -> float:
        least = self._most
        for contact in sorted(self._changing, key=lambda each: each.least(relief)):
            if contact.least(relief) < least:
                least = min(least, contact.carried(relief))
        return least


def _contacts(rated: Mapping[Rating, Limit], conjugate: Model, part: str, relief: Relief) -> Iterator[_Contact]:
    for rating, limit in rated.items():
        loaded = rating.under(limit.force)
        for mate, flank in rating.flanks.items():
            track = flank.track
            places = _on_line(track, flank, conjugate, mate if part == mate else None)
            # A straight nut that is derived takes the roller's angle, so its contact stays where it is.
            zone = rating.model.zones[mate]
            vertex = float(places[np.argmin(track.gap)]) if zone.fitted_to and zone.profile == "straight" else None
            for patch in flank.limits(loaded.tilts[mate]):
                yield _Contact(mate, flank, places, loaded.pressed[mate] / limit.force, vertex, {relief: patch})


def _on_line(track: Track, flank: LoadedFlank, conjugate: Model, mate: str | None) -> Array:
    """The roller's radius at each point of `track`, scaled so that the uncrowned contact line spans -1 to 1.

    The line is that with this mate, or with the first that has one.
    """
    radii = flank.touches[0].pair.radii(track.places)[1]
    contacts = (
        each.plain.flank(flank.side)
        for name, each in conjugate.engagements.items()
        if each.plain and mate in (None, name)
    )
    line = next((each.roller_radius for each in contacts if each.kind == "line"), radii)
    places: Array = (2 * radii - line.min() - line.max()) / np.ptp(line)
    return places
