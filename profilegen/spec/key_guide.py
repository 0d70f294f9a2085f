"""Every key of a design as a form needs it, read from the schema so that a new key appears by itself."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from profilegen.records import Record
from profilegen.spec.key_help import COMMON, HELP, UNITS
from profilegen.spec.schema import Design
from profilegen.spec.table import Table

KeyKind = Literal["number", "text", "choice", "flag", "file", "numbers", "table", "tables"]

_UNITS = ("mm", "°", "N", "MPa", "rpm", "kg", "s")


@dataclass(frozen=True, kw_only=True)
class KeyGuide(Record):
    """The description of one design key, from which a form builds its input field.

    `choices` are all that a "choice" takes, and suggestions for the other kinds.
    `keys` are those of a table, of each table in a list, or of the table that may stand in place of a "text".
    `most` is the length of a list, if it has a limit.
    """

    name: str
    kind: KeyKind
    unit: str
    help: str
    choices: tuple[str, ...]
    default: str
    required: bool
    common: bool
    most: int | None
    keys: tuple["KeyGuide", ...]


def key_guides(
    suggestions: Mapping[str, Sequence[str]], table: type[Table] = Design, path: str = ""
) -> tuple[KeyGuide, ...]:
    """A description of each key in a design table, from which the browser's form builds an input field.

    `suggestions` are by `table.key`, or else by the key alone.
    """
    # A designation says most about a thread, so it leads.
    fields = sorted(table.model_fields.items(), key=lambda each: each[0] != "thread")
    return tuple(_guide(path + name, field, suggestions) for name, field in fields)


def guide_of(key: str, guides: Sequence[KeyGuide]) -> KeyGuide | None:
    """The description of a dotted design key, from which a form builds its field; None if the key is unknown.

    An item of a list has the description of the list.
    """
    found = None
    for name in key.split("."):
        if not (name.isdecimal() and found and found.kind in ("numbers", "tables")):
            found = next((each for each in (found.keys if found else guides) if each.name == name), None)
        if found is None:
            return None
    return found


def shown(value: object) -> str:
    """A value as a user would type it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.6g}"
    return str(value) if isinstance(value, int | str) else ""


def _guide(key: str, field: FieldInfo, suggestions: Mapping[str, Sequence[str]]) -> KeyGuide:
    name, parts = key.rpartition(".")[2], [*field.metadata, *_parts(field.annotation)]
    table = next((each for each in parts if isinstance(each, type) and issubclass(each, Table)), None)
    words = tuple(word for each in parts if get_origin(each) is Literal for word in get_args(each))
    kind, numbers = _kind(parts, table is not None, bool(words)), parts.count(float) + parts.count(int)
    longest = next((each.max_length for each in parts if hasattr(each, "max_length")), None)
    in_table = ".".join(key.split(".")[-2:])
    return KeyGuide(
        name=name,
        kind=kind,
        unit=UNITS.get(name) or (_unit(parts) if kind in ("number", "numbers") else ""),
        help=HELP.get(in_table) or HELP.get(name, ""),
        choices=("true", "false")
        if kind == "flag"
        else ("true",)
        if bool in parts
        else (*words, *suggestions.get(in_table, suggestions.get(name, ()))),
        default=shown(field.default),
        required=field.is_required(),
        common=key in COMMON,
        most=numbers if kind == "numbers" else longest if kind == "tables" else None,
        keys=key_guides(suggestions, table, f"{key}.") if table else (),
    )


def _parts(annotation: object) -> Iterator[object]:
    """The types and the constraints in an annotation, however they are nested."""
    origin = get_origin(annotation)
    if origin in (Annotated, Union, UnionType, tuple):
        if origin is tuple:
            yield tuple
        for each in get_args(annotation):
            yield from _parts(each)
    elif isinstance(annotation, FieldInfo):
        yield from annotation.metadata
    elif annotation is not NoneType:
        yield annotation


def _kind(parts: Sequence[object], has_table: bool, has_words: bool) -> KeyKind:
    if tuple in parts:
        return "tables" if has_table else "numbers"
    if Path in parts:
        return "file"
    if str in parts:
        return "text"
    if has_table:
        return "table"
    if float in parts or int in parts:
        return "number"
    return "choice" if has_words else "flag" if bool in parts else "text"


def _unit(parts: Sequence[object]) -> str:
    """The unit in which a design key's number is stored, or an empty string if it has none."""
    for reader in (each.func for each in parts if isinstance(each, BeforeValidator)):
        for unit in _UNITS:
            with suppress(ValueError):
                if reader(f"1 {unit}") == 1:  # type: ignore[call-arg]
                    return unit
    return ""
