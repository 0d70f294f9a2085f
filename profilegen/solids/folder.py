"""An output folder that changes only once every file of a run has been written."""

import os
from pathlib import Path
from types import TracebackType
from typing import Self

from profilegen.errors import DesignError


class OutputFolder:
    """Files go to temporary names and are renamed on a clean exit. Otherwise they are deleted."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._staged: dict[str, Path] = {}

    @property
    def names(self) -> list[str]:
        return list(self._staged)

    def __enter__(self) -> Self:
        # Find out now, not after the work, that nothing can be written.
        probe = self._temporary("probe")
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            probe.touch()
            probe.unlink()
        except OSError as error:
            raise self._refusal(self.path, error) from None
        return self

    def write(self, name: str, content: bytes | str) -> None:
        self._staged[name] = self._temporary(name)
        try:
            if (self.path / name).is_dir():
                raise IsADirectoryError(0, "a folder has this name")
            self._staged[name].write_bytes(content.encode() if isinstance(content, str) else content)
        except OSError as error:
            raise self._refusal(self.path / name, error) from None

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            for name, temporary in self._staged.items() if kind is None else ():
                temporary.replace(self.path / name)
        except OSError as failure:
            raise self._refusal(self.path / name, failure) from None
        finally:
            for temporary in self._staged.values():
                temporary.unlink(missing_ok=True)

    def _temporary(self, name: str) -> Path:
        return self.path / f".{name}.{os.getpid()}.partial"

    @staticmethod
    def _refusal(path: Path, error: OSError) -> DesignError:
        cause = "a file has this name" if isinstance(error, FileExistsError) else error.strerror or str(error)
        return DesignError(
            "--output",
            f"{path} cannot be written ({cause})",
            "Choose another folder with -o, or close the program that has the file open.",
        )
