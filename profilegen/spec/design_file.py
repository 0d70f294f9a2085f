"""Design files: TOML, forgiving of how people type and save it."""

import json
import os
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from profilegen.errors import ArgumentError, DesignError
from profilegen.spec import limits
from profilegen.spec.schema import PART_TABLES, Design, Origin
from profilegen.spec.text import read_text

_ASSIGNMENT = re.compile(r"""(\s*[\w."' -]+?)\s*=\s*(.*)""")
_HEADER = re.compile(r"""\s*\[\[?\s*["']?([\w. -]+?)["']?\s*\]\]?\s*(?:#.*)?""")
_CURLY = "\u201c\u201d\u201e\u00ab\u00bb\u2018\u2019"


def load_design(path: str | os.PathLike[str]) -> Design:
    """Read a design file. Its name is the file's unless it gives one."""
    return load_tables(path, lambda tables: Design(**tables))


def load_tables(path: str | os.PathLike[str], design_of: Callable[[dict[str, Any]], Design]) -> Design:
    """Read a design file, and return the design that `design_of` makes of its TOML tables.

    An error names the line at fault.
    """
    path = Path(path).expanduser()
    text = read_text(path, limits.DESIGN_BYTES)
    origin = Origin(path.absolute(), str(path), _key_lines(text.lines))
    with _located(origin):
        tables = normalised_toml(parsed_toml(text.lines))
        tables.setdefault("name", path.stem)
        for name in PART_TABLES:
            table = tables.get(name)
            if isinstance(table, dict) and isinstance(table.get("points"), str):
                table["points"] = origin.beside(table["points"])
        design = design_of(tables)
    guessed = not design.name.isascii() and design.name != path.stem
    design._origin = replace(origin, code_page=text.code_page if guessed else None)
    return design


def point_tables(design: Design) -> dict[str, Path]:
    """The point table of each part that has one."""
    return {name: table.points for name in PART_TABLES if (table := getattr(design, name)) and table.points}


def files_read(design: Design) -> list[Path]:
    """The design's own file and its point tables."""
    return [file for file in (design._origin.path, *point_tables(design).values()) if file]


def located(design: Design) -> AbstractContextManager[None]:
    """A context that adds the file and line to an error about one of a design's keys."""
    return _located(design._origin)


@contextmanager
def _located(origin: Origin) -> Iterator[None]:
    try:
        yield
    except DesignError as error:
        is_key = re.fullmatch(r"line \d+|\w+(\.\w+)*", error.key) and not isinstance(error, ArgumentError)
        if error.where or not origin.shown or not is_key:
            raise
        # The line that sets the key, or failing that the nearest table that holds it.
        key = error.key
        while key and key not in origin.lines:
            key = key.rpartition(".")[0]
        where = f"{origin.shown}, line {origin.lines[key]}" if key else origin.shown
        raise type(error)(error.key, error.cause, error.remedy, where, proposal=error.proposal) from None


def parsed_toml(lines: list[str]) -> dict[str, Any]:
    lines = [with_literal_path(line) for line in lines]
    for attempt in (lines, map(repaired_toml, lines)):
        try:
            return tomllib.loads("\n".join(attempt))
        except (ValueError, RecursionError) as error:
            complaint = str(error)
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", complaint)
    number = int(found[2]) if found else len(lines)
    cause = f"{lines[number - 1].strip()[:60]!r} cannot be read ({(found[1] if found else complaint).lower()})"
    remedy = 'Write each key once, as key = 12.5 or key = "text", and start a comment with #.'
    raise DesignError(f"line {number}", cause, remedy)


def with_literal_path(line: str) -> str:
    """A design file's line with the backslashes in its `points` path replaced by forward slashes.

    TOML would read them as escapes. Any other line is returned as it is.
    """
    found = re.fullmatch(r'(\s*points\s*=\s*)"([^"]*)"(\s*(?:#.*)?)', line, re.IGNORECASE)
    return found[1] + '"' + re.sub(r"\\+", "/", found[2]) + '"' + found[3] if found else line


def repaired_toml(line: str) -> str:
    """A `key = value` line that is not valid TOML, mended by putting its value in straight quotes.

    The value may have had curly quotes or none. A valid line comes back unchanged.
    """
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        line = line.replace("\u00a0", " ").replace("\u200b", "").replace("\ufeff", "")
    else:
        return line
    found = _ASSIGNMENT.fullmatch(line)
    if not found or not found[2] or found[2][0] in "[{#":
        return line
    key, value = spelled_key(found[1]), found[2]
    if quoted := re.fullmatch(f'["{_CURLY}]([^"]*?)["{_CURLY}]\\s*(?:#.*)?', value):
        value = quoted[1]
    elif value[0] in "\"'" + _CURLY:
        return line
    else:
        value = value.partition("#")[0].strip()
    return f"{key} = {json.dumps(value, ensure_ascii=False)}"


def spelled_key(typed: str) -> str:
    return re.sub(r"[ -]+", "_", re.sub(r"\s*\.\s*", ".", typed.strip().strip("\"'").strip().lower()))


def normalised_toml(table: dict[str, Any], path: str = "") -> dict[str, Any]:
    result: dict[str, Any] = {}
    for typed, value in table.items():
        if (key := spelled_key(typed)) in result:
            raise DesignError(path + key, "it is given twice, in different spellings", "Keep one of them.")
        if isinstance(value, list):
            value = [normalised_toml(each, f"{path}{key}.") if isinstance(each, dict) else each for each in value]
        result[key] = normalised_toml(value, f"{path}{key}.") if isinstance(value, dict) else value
    return result


def _key_lines(lines: list[str]) -> dict[str, int]:
    """The line number, counted from 1, of each key and table in a design file, by its dotted name."""
    table = ""
    places: dict[str, int] = {}
    for number, line in enumerate(lines, 1):
        if header := _HEADER.fullmatch(line):
            table = spelled_key(header[1])
            if "[[" in line.partition("#")[0]:
                places.setdefault(table, number)
                table += "." + next(str(index) for index in count() if f"{table}.{index}" not in places)
            places[table] = number
            table += "."
        elif assignment := _ASSIGNMENT.fullmatch(line):
            places[table + spelled_key(assignment[1])] = number
    return places
