"""Statistics of values that are sorted into numbered groups."""

import numpy as np
from numpy.typing import NDArray

from profilegen.geometry.numerics import Array

Index = NDArray[np.intp]


def medians(groups: Index, values: Array) -> Array:
    """The median of each group. Groups are numbered from 0, and none is empty."""
    sizes, spacing = np.bincount(groups), 2 * np.ptp(values)
    # With the groups moved apart, one plain sort orders them all, many times faster than a sort by two keys.
    ordered = np.sort(values + spacing * groups)
    return np.asarray(ordered[np.cumsum(sizes) - (sizes + 1) // 2] - spacing * np.arange(len(sizes)))


def highest(groups: Index, values: Array, count: int = 0) -> Array:
    """The highest value of each group, or minus infinity for an empty one.

    The result covers at least `count` groups.
    """
    found = np.full(max(groups.max(initial=-1) + 1, count), -np.inf)
    np.maximum.at(found, groups, values)
    return found


def sums(groups: Index, values: np.ndarray, count: int = 0) -> np.ndarray:
    """The sum of the complex values of each of at least `count` groups."""
    return np.bincount(groups, values.real, count) + 1j * np.bincount(groups, values.imag, count)


def numbered(groups: Index) -> Index:
    """The group numbers renumbered from 0, so that no group is empty."""
    return np.asarray((np.cumsum(np.bincount(groups) > 0) - 1)[groups])


def first_of_each(groups: Index) -> Index:
    """The index at which each group number first occurs in `groups`."""
    first = np.full(groups.max() + 1, len(groups))
    np.minimum.at(first, groups, np.arange(len(groups)))
    return first[first < len(groups)]
