"""An output folder that changes only once every file of a run has been written, and never loses an input."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from secrets import token_hex
from threading import Lock
from time import time
from types import TracebackType
from typing import Self

from profilegen.errors import ArgumentError, DesignError
from profilegen.export.profile_table import is_profile_csv
from profilegen.spec.design_writer import is_same_file, is_unedited, tables_in_use

_TEMPORARY = re.compile(r"\..+\.(?P<process>\d+)(?:-(?P<run>[0-9a-f]+))?\.partial")
_ABANDONED = 24 * 3600
"""Seconds after which a temporary file is litter, even if some process now has its writer's number."""

_RENAMING = Lock()
_running: set[str] = set()


class OutputFolder:
    """Files go to temporary names and are renamed on a clean exit. Otherwise they are deleted.

    `inputs` are the files that the run reads. An output that would replace one of them, or a
    point table of the user's in this folder, is numbered instead: `name-2.csv`.
    """

    def __init__(self, path: Path, inputs: Iterable[Path]) -> None:
        self.path = path.expanduser()
        self._kept = list(inputs)
        self._run = token_hex(4)
        self._staged: dict[str, Path | None] = {}
        self._is_new = False

    def paths(self, *to_come: str) -> tuple[Path, ...]:
        """Of all that was written, and of files that will be."""
        return tuple(self.path / name for name in (*self._staged, *map(self.free_name, to_come)))

    def others(self) -> list[Path]:
        """The files in the folder that this run has neither read nor written."""
        names = sorted(file.name for file in self.path.iterdir())
        return [self.path / name for name in names if name not in self._staged and not self._is_kept(name)]

    def __enter__(self) -> Self:
        # Find out now, not after the work, that nothing can be written.
        _running.add(self._run)
        probe = self._temporary("probe")
        try:
            self._is_new = not self.path.exists()
            self.path.mkdir(parents=True, exist_ok=True)
            probe.touch()
            probe.unlink()
            self._clear_litter()
        except OSError as error:
            _running.discard(self._run)
            raise self._refusal(self.path, error) from None
        self._kept += [*tables_in_use(self.path), *filter(_is_a_users_table, self.path.glob("*_p*.csv"))]
        return self

    def free_name(self, name: str, content: bytes | None = None) -> str:
        """The name that a file will get. A kept file that already holds `content` serves as it is."""
        return next(each for each in numbered(name) if not self._is_kept(each) or self._holds(each, content))

    def write(self, name: str, content: bytes | str) -> str:
        """Returns the name that the file gets."""
        data = content.encode() if isinstance(content, str) else content
        name = self.free_name(name, data)
        if self._is_kept(name):
            self._staged[name] = None
            return name
        temporary = self._staged[name] = self._temporary(name)
        try:
            if (self.path / name).is_dir():
                raise IsADirectoryError(0, "a folder has this name")
            temporary.write_bytes(data)
        except OSError as error:
            raise self._refusal(self.path / name, error) from None
        return name

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        temporaries = {name: file for name, file in self._staged.items() if file}
        try:
            if kind is None:
                self._rename(temporaries)
        finally:
            for temporary in temporaries.values():
                temporary.unlink(missing_ok=True)
            if self._is_new and not self._staged:
                # It stays if another run has written to it meanwhile.
                with suppress(OSError):
                    self.path.rmdir()
            _running.discard(self._run)

    def _rename(self, temporaries: dict[str, Path]) -> None:
        # One run at a time, so that two threads never leave a mix of their files.
        with _RENAMING:
            for name, temporary in temporaries.items():
                try:
                    temporary.replace(self.path / name)
                except OSError as error:
                    raise self._refusal(self.path / name, error) from None

    def _is_kept(self, name: str) -> bool:
        return any(is_same_file(self.path / name, file) for file in self._kept)

    def _holds(self, name: str, content: bytes | None) -> bool:
        with suppress(OSError):
            file = self.path / name
            return content is not None and file.stat().st_size == len(content) and file.read_bytes() == content
        return False

    def _temporary(self, name: str) -> Path:
        return self.path / f".{name}.{os.getpid()}-{self._run}.partial"

    def _clear_litter(self) -> None:
        """Delete the temporary files of runs that were killed."""
        for file in self.path.iterdir():
            if (found := _TEMPORARY.fullmatch(file.name)) and not self._is_kept(file.name):
                with suppress(OSError):
                    if (
                        not _is_running(int(found["process"]), found["run"])
                        or time() - file.stat().st_mtime > _ABANDONED
                    ):
                        file.unlink()

    @staticmethod
    def _refusal(path: Path, error: OSError) -> DesignError:
        cause = "a file has this name" if isinstance(error, FileExistsError) else error.strerror or str(error)
        return ArgumentError(
            "folder",
            f"{path} cannot be written ({cause})",
            "Choose another folder, or close the program that has the file open.",
        )


def _is_a_users_table(file: Path) -> bool:
    """Whether a table that has the name of an output was written, or changed since, by someone else."""
    with suppress(OSError):
        if "_profile" in file.stem:
            return not is_profile_csv(file)
        # A copy of a table is written just before the design that names it.
        designs = (each for each in file.parent.glob("design*.toml") if is_unedited(each))
        naming = (each for each in designs if f'"{file.name}"'.encode() in each.read_bytes())
        return "_points" in file.stem and all(file.stat().st_mtime > each.stat().st_mtime for each in naming)
    return False


def numbered(name: str) -> Iterator[str]:
    """name.csv, name-2.csv, name-3.csv and so on."""
    yield name
    yield from (f"{Path(name).stem}-{number}{Path(name).suffix}" for number in count(2))


def _is_running(process: int, run: str | None) -> bool:
    if process == os.getpid():
        return run in _running
    if os.name == "nt":
        # There, the signal that only asks would end the process.
        return True
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except PermissionError:
        pass
    return True
