"""The choice of which of a file's bodies to measure."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import isclose

import numpy as np

from profilegen.checks.compare.surface import FileBody, Surface
from profilegen.checks.compare.thread_search import FoundThread, Search, guesses
from profilegen.checks.compare.unfused import with_unfused
from profilegen.errors import ArgumentError
from profilegen.geometry.thread import Thread
from profilegen.printable import printable

_SEARCHES_KEPT = 20
_SAME_AREA = 2e-7
"""The share by which copies of a body may differ, since an STL rounds their vertices differently."""

_SAME_SIZE = 0.3
"""The error of radius, in thread depths, of a thread beside which one further off is taken for another part's."""


@dataclass(frozen=True)
class Candidate:
    """A thread that was found in a file, with the bodies of its part. The first body gives it its name."""

    bodies: tuple[FileBody, ...]
    surface: Surface
    found: FoundThread


def listed(bodies: list[FileBody] | tuple[FileBody, ...], most: int = 40) -> str:
    names = [printable(body.name)[:60] for body in bodies]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def named(bodies: list[FileBody], name: str) -> list[FileBody]:
    for matches in (
        [body for body in bodies if name == body.name],
        [body for body in bodies if name.casefold() in map(str.casefold, (body.name, *body.groups))],
    ):
        if matches:
            return matches
    raise ArgumentError("body", f"the file has no body named {name!r}", f"Name one of: {listed(bodies)}.")


def candidates(bodies: list[FileBody], thread: Thread, part: str) -> tuple[list[Candidate], list[Candidate]]:
    """The threads in a file that are taken for the design's, and the other threads found, the likeliest first."""
    found: list[Candidate] = []
    by_size = sorted(bodies, key=lambda body: (-round(np.log(body.surface.area), 4), body.name))
    search = lru_cache(_SEARCHES_KEPT)(lambda body: Search(body.surface, thread))
    called_so = [body for body in by_size if part in body.name.casefold()]
    for bands, among in product(guesses(thread), (called_so, [body for body in by_size if body not in called_so])):
        alone: list[Surface] = []
        ridges: set[FileBody] = set()
        for body in among:
            if body in ridges or any(_is_copy(body.surface, each) for each in alone):
                continue
            own = [Candidate(*with_unfused(body, bodies, each, thread)) for each in search(body).threads(bands)]
            found += own
            ridges.update(ridge for each in own if each.found.winding.starts for ridge in each.bodies)
            if all(len(each.bodies) == 1 for each in own):
                alone.append(body.surface)
        if like := [each for each in found if each.found.is_like(thread)]:
            return [each for each in like if each.found.size_error(thread) < _SAME_SIZE] or like, []
    return [], sorted(found, key=lambda each: each.found.unlikeness(thread))


def _is_copy(one: Surface, other: Surface) -> bool:
    """Whether two meshes have triangles of the same sizes in the same order, wherever each mesh is placed.

    Edge lengths are compared as well as the total area, which a dent may leave unchanged.
    """
    if len(one.areas) != len(other.areas) or not isclose(one.area, other.area, rel_tol=100 * _SAME_AREA):
        return False
    rounding = _SAME_AREA * max(np.abs(each.vertices).max() for each in (one, other))
    sides = [np.linalg.norm(np.diff(each.vertices[each.triangles], axis=1), axis=2) for each in (one, other)]
    return bool(np.abs(sides[0] - sides[1]).max() < 2 * rounding)
