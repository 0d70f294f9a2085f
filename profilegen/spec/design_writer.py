"""Design files as profilegen writes them, stamped so that it can tell its own from a user's work."""

import os
import re
import shutil
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from secrets import token_hex
from typing import Literal

import tomli_w

from profilegen.errors import ArgumentError, DesignError
from profilegen.spec import limits
from profilegen.spec.design_file import point_tables
from profilegen.spec.schema import FORMAT_VERSION, PART_TABLES, Design
from profilegen.spec.text import read_bytes, read_text

Author = Literal["Written", "Saved"]
"""The first word of a file's stamp. A command may replace a copy that it has Written, but not one a user Saved."""

_POINTS = re.compile(r"""points\W*?=\s*["'\u201c\u201e]?([^"'\u201c\u201d#,}]+)""", re.IGNORECASE)


def design_text(design: Design, derived: Mapping[str, Mapping[str, object]], author: Author = "Written") -> str:
    """The TOML text of a design file with the keys that a design sets.

    The `derived` keys are written as comments, so that they follow an edit.
    """
    keys = design.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    names = (*PART_TABLES, "gears", "drive_shaft", "load", "motion", "tolerances")
    tables = {name: keys.pop(name, {}) for name in names if name in keys or name in derived}
    duty = keys.pop("duty", ())
    body = tomli_w.dumps({"format_version": FORMAT_VERSION} | keys)
    for name, table in tables.items():
        inner = {key: table.pop(key) for key in list(table) if isinstance(table[key], dict)}
        body += f"\n[{name}]\n"
        body += "".join(_line(key, table[key]) for key in sorted(table, key=lambda key: key != "thread"))
        body += "".join(
            f"# {_line(key, _rounded(value))}"
            for key, value in derived.get(name, {}).items()
            if key not in table | inner
        )
        body += "\n" + tomli_w.dumps({name: inner}) if inner else ""
    body += "".join("\n[[duty]]\n" + tomli_w.dumps(case) for case in duty)
    return _stamp(body.encode(), author) + body


def _line(key: str, value: object) -> str:
    if isinstance(value, list) and all(isinstance(each, dict) for each in value):
        # Inline, since tomli_w would head long tables with a name that leaves out the table they are in.
        tables = (", ".join(tomli_w.dumps(each).splitlines()) for each in value)
        return f"{key} = [{', '.join(f'{{ {each} }}' for each in tables)}]\n"
    return tomli_w.dumps({key: value})


def _rounded(value: object) -> object:
    return round(float(value), 6) if isinstance(value, float) else value


def _stamp(body: bytes, author: Author) -> str:
    return f"# {author} by profilegen ({zlib.crc32(body):08x}). Once edited, this file is never overwritten.\n"


def is_unedited(path: Path, author: Author = "Written") -> bool:
    """Whether a design file is still just as profilegen wrote it."""
    try:
        first, _, body = read_bytes(path, limits.DESIGN_BYTES).partition(b"\n")
    except DesignError:
        return False
    return first + b"\n" == _stamp(body, author).encode()


def save_design(design: Design, path: Path, overwrite: bool) -> Path:
    path, tables = path.expanduser(), point_tables(design)
    if any(is_same_file(path, table) for table in tables.values()):
        raise ArgumentError("path", f"{path} is this design's point table", "Choose another name.")
    if path.exists() and not (overwrite or is_unedited(path) or is_unedited(path, "Saved")):
        raise ArgumentError("path", f"{path} holds someone's own work", "Choose another name, or pass overwrite=True.")
    keys = {f"{name}.points": Path(_seen_from(path.parent, table)) for name, table in tables.items()}
    text = design_text(design.with_keys({"name": design.name} | keys), {}, "Saved")
    try:
        path.resolve().parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, text.encode())
    except OSError as error:
        raise ArgumentError("path", f"{path} cannot be written ({error.strerror})", "Choose another name.") from None
    return path


def write_whole(path: Path, content: bytes) -> None:
    """Write a file whole or not at all. An earlier one keeps its permissions, and a link is followed."""
    target = path.resolve()
    temporary = target.with_name(f".{target.name}.{os.getpid()}-{token_hex(4)}.partial")
    try:
        temporary.write_bytes(content)
        if target.is_file():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _seen_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder.resolve())).as_posix()
    except ValueError:
        # On another drive.
        return file.resolve().as_posix()


def tables_in_use(folder: Path) -> list[Path]:
    """The paths of the point tables named in a folder's design files that a person wrote or edited.

    A file with a mistake in it counts too.
    """
    tables: list[Path] = []
    for file in folder.iterdir():
        with suppress(DesignError):
            if file.suffix.lower() == ".toml" and file.is_file() and not is_unedited(file):
                named = (_POINTS.search(line) for line in read_text(file, limits.DESIGN_BYTES).lines)
                tables += [folder / re.sub(r"\\+", "/", found[1].strip()) for found in named if found]
    return tables


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two paths name one file, through any link or in any letter case, as on a disk that ignores case."""
    with suppress(OSError, ValueError):
        if first.name.casefold() == second.name.casefold() and first.parent.samefile(second.parent):
            return True
        return first.samefile(second)
    return False
