"""An output folder that changes only once every file of a run has been written, and never loses an input."""

import os
import re
import shutil
import signal
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from secrets import token_hex
from threading import Lock, current_thread, main_thread
from time import time
from types import TracebackType
from typing import Self

from profilegen.errors import ArgumentError, DesignError
from profilegen.export.profile_table import is_profile_csv
from profilegen.spec.design_writer import is_same_file, is_unedited, tables_in_use

_TEMPORARY = re.compile(r"\..+\.(?P<process>\d+)(?:-(?P<run>[0-9a-f]+))?\.partial")
_STALE_AFTER = 24 * 3600
"""Seconds after which a temporary file is stale, even if some process now has its writer's number."""

_RENAMING = Lock()
_running: set[str] = set()


class OutputFolder:
    """A folder that gets all the files of a run, or none of them.

    Files go to temporary names and are renamed on a clean exit. Otherwise they are deleted.
    `inputs` are the files that the run reads. An output that would replace one of them, or a
    point table of the user's in this folder, is numbered instead: `name-2.csv`.
    """

    def __init__(self, path: Path, inputs: Iterable[Path]) -> None:
        self.path = path.expanduser()
        self._protected = list(inputs)
        self._run = token_hex(4)
        self._backups = self.path / f"earlier-files-{self._run}"
        self._staged: dict[str, Path | None] = {}
        self._is_new = False

    def paths(self, *to_come: str) -> tuple[Path, ...]:
        """The paths of the files that this run has written, and of those named in `to_come`."""
        return tuple(self.path / name for name in (*self._staged, *map(self.free_name, to_come)))

    def left_over(self, pattern: str) -> tuple[Path, ...]:
        """The files in the folder whose names match a pattern, and that this run has neither read nor written."""
        names = sorted(file.name for file in self.path.iterdir() if re.fullmatch(pattern, file.name))
        return tuple(self.path / name for name in names if name not in self._staged and not self._is_protected(name))

    def __enter__(self) -> Self:
        # Find out now, not after the work, that nothing can be written.
        probe = self._temporary("probe")
        with _writing(self.path):
            self._is_new = not self.path.exists()
            self.path.mkdir(parents=True, exist_ok=True)
            probe.touch()
            # Another thread may take it for a stale file.
            probe.unlink(missing_ok=True)
            self._delete_stale_temporaries()
        self._protected += [*tables_in_use(self.path), *filter(_is_a_users_table, self.path.glob("*_p*.csv"))]
        _running.add(self._run)
        return self

    def free_name(self, name: str, content: bytes | None = None) -> str:
        """The name under which a file will be written, numbered if it would replace a protected file.

        A protected file that already holds `content` serves as it is.
        """
        return next(each for each in numbered(name) if not self._is_protected(each) or self._holds(each, content))

    def write(self, name: str, content: bytes | str) -> str:
        """Write a file under a temporary name, and return the name that it will get."""
        data = content.encode() if isinstance(content, str) else content
        name = self.free_name(name, data)
        if self._is_protected(name):
            self._staged[name] = None
            return name
        temporary = self._staged[name] = self._temporary(name)
        with _writing(self.path / name):
            if (self.path / name).is_dir():
                raise IsADirectoryError(0, "a folder has this name")
            temporary.write_bytes(data)
        return name

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        temporaries = {name: file for name, file in self._staged.items() if file}
        # One run at a time, so that two threads never leave a mix of their files.
        with _RENAMING, _signals_deferred():
            try:
                if kind is None:
                    self._replace_all(temporaries)
            finally:
                for temporary in temporaries.values():
                    with suppress(OSError):
                        temporary.unlink()
                if self._is_new and not self._staged:
                    # It stays if another run has written to it meanwhile.
                    with suppress(OSError):
                        self.path.rmdir()
                _running.discard(self._run)

    def _replace_all(self, temporaries: dict[str, Path]) -> None:
        """Rename every temporary file to its final name. If one fails, put the earlier files back."""
        earlier = [name for name in temporaries if os.path.lexists(self.path / name)]
        begun: list[str] = []
        try:
            for name in earlier:
                with _writing(self.path / name):
                    _back_up(self.path / name, self._backups)
            for name, temporary in temporaries.items():
                begun.append(name)
                with _writing(self.path / name):
                    temporary.replace(self.path / name)
        except BaseException as error:
            replaced = [name for name in begun if not temporaries[name].exists()]
            if stuck := [name for name in replaced if not self._put_back(name, name in earlier)]:
                raise self._mixed_folder(stuck, error) from None
            shutil.rmtree(self._backups, ignore_errors=True)
            raise
        shutil.rmtree(self._backups, ignore_errors=True)

    def _put_back(self, name: str, existed: bool) -> bool:
        """Undo the replacement of one file, and tell whether that worked."""
        try:
            if existed:
                (self._backups / name).replace(self.path / name)
            else:
                (self.path / name).unlink(missing_ok=True)
        except OSError:
            return False
        return True

    def _mixed_folder(self, stuck: list[str], error: BaseException) -> DesignError:
        cause = error.cause if isinstance(error, DesignError) else "the run was interrupted"
        backups = f" The earlier files are in {self._backups}." if self._backups.exists() else ""
        return ArgumentError(
            "folder",
            f"{cause}, and {', '.join(stuck)} could not be put back, so {self.path} holds both new and old files",
            f"Close the program that has them open, and run this again before you use any.{backups}",
        )

    def _is_protected(self, name: str) -> bool:
        return any(is_same_file(self.path / name, file) for file in self._protected)

    def _holds(self, name: str, content: bytes | None) -> bool:
        with suppress(OSError):
            file = self.path / name
            return content is not None and file.stat().st_size == len(content) and file.read_bytes() == content
        return False

    def _temporary(self, name: str) -> Path:
        return self.path / f".{name}.{os.getpid()}-{self._run}.partial"

    def _delete_stale_temporaries(self) -> None:
        """Delete the temporary files of runs that were killed."""
        for file in self.path.iterdir():
            if (found := _TEMPORARY.fullmatch(file.name)) and not self._is_protected(file.name):
                with suppress(OSError):
                    if (
                        not _is_running(int(found["process"]), found["run"])
                        or time() - file.stat().st_mtime > _STALE_AFTER
                    ):
                        file.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """A context that turns an `OSError` into an `ArgumentError` which says that `path` cannot be written."""
    try:
        yield
    except OSError as error:
        cause = "a file has this name" if isinstance(error, FileExistsError) else error.strerror or str(error)
        remedy = "Choose another folder, or close the program that has the file open."
        raise ArgumentError("folder", f"{path} cannot be written ({cause})", remedy) from None


def _back_up(file: Path, folder: Path) -> None:
    """Keep a backup of a file in `folder`, as a hard link or else as a copy.

    Raises OSError first if the file is locked or read-only on Windows, and so could not be replaced.
    """
    # This changes nothing, but Windows refuses it while another program holds the file open.
    file.replace(file)
    if os.name == "nt" and not os.access(file, os.W_OK):
        raise PermissionError(0, "it is read-only")
    folder.mkdir(exist_ok=True)
    try:
        os.link(file, folder / file.name, follow_symlinks=False)
    except (OSError, NotImplementedError):
        # Memory sticks and some network drives have no links.
        shutil.copy2(file, folder / file.name, follow_symlinks=False)


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Hold back Ctrl-C and requests to terminate until the block has ended."""
    with ExitStack() as arrived, ExitStack() as handlers:
        # Only the main thread has signals, and a handler that is not Python's could not be restored.
        for number in (signal.SIGINT, signal.SIGTERM):
            if current_thread() is main_thread() and signal.getsignal(number) is not None:
                usual = signal.signal(number, lambda caught, _: arrived.callback(signal.raise_signal, caught))
                handlers.callback(signal.signal, number, usual)
        yield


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
    """A file name and then its numbered forms without end: name.csv, name-2.csv, name-3.csv."""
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
