"""The memory of recent results, so that a design that is solved again with one change costs only what has changed.

Only a function whose result follows from its arguments alone may be memoized, and no caller may alter that result.
So no figure depends on what was asked before.
"""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import ParamSpec, TypeVar, cast

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_CLEARS: list[Callable[[], None]] = []


def memoized(kept: int) -> Callable[[Callable[Arguments, Answer]], Callable[Arguments, Answer]]:
    """A decorator that caches a function's results for the `kept` most recently used sets of arguments.

    Threads and contacts among the arguments are compared by identity.
    """

    def decorated(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
        cached = lru_cache(kept)(function)
        _CLEARS.append(cached.cache_clear)
        return cast(Callable[Arguments, Answer], cached)

    return decorated


class ByContent(ABC):
    """A base class for objects that hold arrays, so that the cache compares them by content and not by identity."""

    @abstractmethod
    def content(self) -> object:
        """The values by which the cache compares this object: all that its memoized methods depend on."""

    @cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps(self.content())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._pickled == other._pickled

    def __hash__(self) -> int:
        return hash(self._pickled)


def forget() -> None:
    """Drop all memoized results, before work is timed or after the code has been patched."""
    for clear in _CLEARS:
        clear()
