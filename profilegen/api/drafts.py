"""The editing of a design: reading it with its mistakes, checking it, and writing it back with its comments."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from pydantic import JsonValue

from profilegen.errors import DesignError, Keys
from profilegen.mechanics.materials import MATERIALS
from profilegen.model.parts.bought import BEARINGS
from profilegen.spec import limits
from profilegen.spec.design_edit import WrittenKeys, as_typed, rewritten, written_keys
from profilegen.spec.design_writer import write_whole
from profilegen.spec.examples import example_texts
from profilegen.spec.key_guide import KeyGuide, key_guides
from profilegen.spec.schema import PART_TABLES, Design, Origin, set_key
from profilegen.spec.text import read_bytes, read_text

UPLOAD_LIMITS = {"design": limits.DESIGN_BYTES, "table": limits.TABLE_BYTES, "model": limits.MODEL_BYTES}

_THREADS = ("Tr8x8(P2)", "Tr12x3", "Tr20x4", "Tr45x10", "M10", "1/2-10 ACME")
_ROD_THREADS = ("M8", "M10x1.25", "M12x1.25", "M16x1.5", "M20x1.5", "M27x2")


@cache
def guides() -> tuple[KeyGuide, ...]:
    """The description of every design key, from which the browser's design page makes its form."""
    threads = {"thread": _THREADS, "ends.thread": _ROD_THREADS}
    return key_guides({"material": [names[0] for names in MATERIALS], "bearing": list(BEARINGS), **threads})


@dataclass(frozen=True, kw_only=True)
class Draft:
    """A design that is being edited in the browser, and so may still have mistakes.

    `keys` are as the user left them, and `source` is the text that they started from.

    `name` stands in if they give none. `tables` are the only files that their `points` may name.
    `stamp` is a hash of the content of the file that was read.
    """

    name: str
    source: str
    keys: WrittenKeys
    tables: Mapping[str, Path] = field(default_factory=dict)
    stamp: str | None = None

    def design(self, change: Keys | None = None) -> Design:
        """The design that the draft describes, with any `change` of its keys."""
        keys = as_typed(self.keys, guides())
        for key, value in (change or {}).items():
            set_key(keys, key.split("."), value)
        tables: dict[str, object] = {"name": self.name, **keys}
        for part, points in _points(keys).items():
            table = tables[part]
            assert isinstance(table, dict)
            tables[part] = table | {"points": self.table(part, points)}
        return Design(**tables)

    def table(self, part: str, points: str) -> Path:
        """The file of the point table that a part names. One that the user has not opened is refused."""
        if points not in self.tables:
            raise DesignError(f"{part}.points", f"the table {points!r} has not been opened", "Choose its file.")
        return self.tables[points]

    def text(self) -> str:
        """The draft as the text of a design file, with any mistakes left in.

        The text states the design's `name`, so that the name does not depend on what the file is called.
        """
        return rewritten(self.source, {"name": self.name} | as_typed(self.keys, guides()))

    def changes_to(self, design: Design) -> WrittenKeys:
        """The dotted keys, with their values, that turn this draft into `design`. None removes a key."""
        before, after = (dict(_dotted(given_keys(each))) for each in (self.design(), design))
        return {key: after.get(key) for key in before | after if before.get(key) != after.get(key)}


def given_keys(design: Design) -> WrittenKeys:
    return design.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def _dotted(keys: WrittenKeys, path: str = "") -> Iterator[tuple[str, JsonValue]]:
    for name, value in keys.items():
        if isinstance(value, dict):
            yield from _dotted(value, f"{path}{name}.")
        else:
            yield path + name, value


def example_draft(name: str) -> Draft:
    texts = example_texts()
    if name not in texts:
        raise DesignError("example", f"there is no example {name!r}", f"Choose from {', '.join(texts)}.")
    return Draft(name=name, source=texts[name], keys=written_keys(texts[name]))


def file_draft(path: Path) -> Draft:
    """Read a design file into an editable `Draft`: its text, its keys and the paths of its point tables.

    The point tables themselves are not read yet.
    """
    # The stamp first: a change while the text is read then stops a save, and is not lost to it.
    stamp = _stamp(read_bytes(path, limits.DESIGN_BYTES))
    source = "\n".join(read_text(path, limits.DESIGN_BYTES).lines)
    try:
        keys = written_keys(source)
    except DesignError as error:
        raise DesignError(error.key, error.cause, error.remedy, path.name) from None
    tables = {points: Origin(path.absolute()).beside(points) for points in _points(keys).values()}
    return Draft(name=path.stem, source=source, keys=keys, tables=tables, stamp=stamp)


def save_draft(draft: Draft, path: Path) -> Draft:
    """Save a draft over the design file that it was read from, and return a new draft of the saved file.

    Raises DesignError if the file has changed since it was read, or cannot be written.

    A value that cannot be read is written as it was typed.
    """
    text = rewritten(draft.source, as_typed(draft.keys, guides()))
    before = read_bytes(path, limits.DESIGN_BYTES)
    if _stamp(before) != draft.stamp:
        remedy = "Download your design to keep it, or open the file again to take that change."
        raise DesignError(path.name, "it has been changed elsewhere since you opened it, so it was not saved", remedy)
    try:
        if not os.access(path, os.W_OK):
            raise PermissionError(0, "it is read-only")
        _put_tables_beside(draft, path)
        write_whole(path, (text.replace("\n", "\r\n") if b"\r" in before else text).encode())
    except OSError as error:
        raise DesignError(path.name, f"it cannot be written ({error.strerror})", "Download your design.") from None
    return file_draft(path)


def _put_tables_beside(draft: Draft, path: Path) -> None:
    # Opening the file reads the tables that it names, so it may name none but those that the user has opened.
    tables = [(part, points, draft.table(part, points)) for part, points in _points(draft.keys).items()]
    for part, points, table in tables:
        beside = Origin(path.absolute()).beside(points)
        if table == beside:
            continue
        if not os.path.lexists(beside):
            with beside.open("xb") as file:
                file.write(table.read_bytes())
        elif read_bytes(beside, limits.TABLE_BYTES) != table.read_bytes():
            cause = f"another {points} lies beside the design, so nothing was saved"
            raise DesignError(f"{part}.points", cause, "Rename your table, and choose it again.")


def _points(keys: WrittenKeys) -> dict[str, str]:
    tables = {part: table for part in PART_TABLES if isinstance(table := keys.get(part), dict)}
    return {part: points for part, table in tables.items() if isinstance(points := table.get("points"), str)}


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
