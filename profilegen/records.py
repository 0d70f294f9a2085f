"""Frozen, typed figures, and the one way in which they become JSON."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from math import isfinite
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

Vector = tuple[float, ...]
Cell = bool | int | float | str | None

ONLY_IF_SET = {"json": "if set"}
"""The metadata of a field whose key is left out where it is None."""

NOT_IN_JSON = {"json": "never"}


class FrozenDict(dict[str, object]):
    """A dict that refuses every change."""

    def _refuse(self, *arguments: object, **keys: object) -> NoReturn:
        raise TypeError("a result cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return FrozenDict, (dict(self),)


@dataclass(frozen=True)
class Record:
    """The base of all frozen sets of figures, whose fields are their JSON keys."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.generic):
                object.__setattr__(self, name, value.item())
            elif type(value) is dict:
                object.__setattr__(self, name, FrozenDict(value))

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain JSON values. A figure that is not finite becomes None."""
        return {name: _plain(value) for name, value in _items(self)}

    def cells(self) -> Iterator[tuple[str, Cell]]:
        """The figures of a record that are single values and not None, by their dotted names."""
        return _cells(self, "")


def vector(values: np.ndarray, places: int = 12) -> Vector:
    return tuple(values.round(places).tolist())


def _items(value: Any) -> Iterator[tuple[str, object]]:
    if isinstance(value, Mapping):
        yield from value.items()
        return
    kind: type = type(value)
    for name, only_if_set in _json_fields(kind):
        if (own := getattr(value, name)) is not None or not only_if_set:
            yield name, own


@cache
def _json_fields(kind: type) -> list[tuple[str, bool]]:
    """The names of a dataclass's fields that are JSON keys, each with whether it is left out where it is None."""
    return [(each.name, each.metadata == ONLY_IF_SET) for each in fields(kind) if each.metadata != NOT_IN_JSON]


def _is_table(value: object) -> bool:
    return is_dataclass(value) or isinstance(value, Mapping)


def _plain(value: object) -> Any:
    if isinstance(value, float):
        # Without the last digits' noise, and without a negative zero.
        return float(f"{round(value, 12):.12g}") + 0.0 if isfinite(value) else None
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    if _is_table(value):
        return {name: _plain(each) for name, each in _items(value)}
    return value.name if isinstance(value, Path) else value


def _cells(table: object, path: str) -> Iterator[tuple[str, Cell]]:
    for name, value in _items(table):
        if isinstance(value, float | int | str):
            yield path + name, _plain(value)
        elif value is not None and _is_table(value):
            yield from _cells(value, f"{path}{name}.")
