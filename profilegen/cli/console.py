"""Output, progress and exit status, the same for every command."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from profilegen.errors import ArgumentError, DesignError
from profilegen.printable import printable
from profilegen.progress import Progress

if TYPE_CHECKING:
    from profilegen.api.result import Result

FAILED, UNREADABLE, NOT_JUDGED = 1, 2, 3

_FLAGS = {"folder": "--output", "example": "EXAMPLE", "file": "FILE"}
"""The flags of the API's arguments, where they are not the argument's own name."""


@contextmanager
def reported(as_json: bool = False) -> Iterator[None]:
    """A context that catches a DesignError, prints it with its remedy, and exits with status 2."""
    try:
        yield
    except DesignError as error:
        message = error.message
        if isinstance(error, ArgumentError):
            message = f"{_FLAGS.get(error.key, '--' + error.key.replace('_', '-'))}: {error.cause}"
        if as_json:
            from profilegen.api.result import refusal_json

            typer.echo(refusal_json(error, message))
        typer.echo(f"error: {printable(message)}.\n  {printable(error.remedy)}", err=True)
        raise typer.Exit(UNREADABLE) from None


def finish(result: "Result", as_json: bool, hint: str = "", fails: bool = False, status: int = FAILED) -> None:
    """Print a result, and exit with `status` if it did not pass or if `fails` is set."""
    typer.echo(result.to_json() if as_json else f"{result}\n{hint}".rstrip())
    if fails or not result.passed:
        raise typer.Exit(status)


def typeable(path: Path) -> str:
    """A path as it is typed in a command, in quotes if it needs them."""
    return printable(str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"')


def folder_for(name: str, output: Path | None) -> Path:
    from profilegen.api.common import default_folder

    return output or default_folder(name)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A context that gives a progress callback: a bar on a terminal, or a line for each tenth of a task in a log."""
    if sys.stderr.isatty():
        from rich import progress
        from rich.console import Console

        columns = (
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TimeElapsedColumn(),
        )
        with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task_id = bar.add_task("starting")
            yield lambda task, done, total: bar.update(task_id, description=task, completed=done, total=total)
        return
    shown = None

    def line(task: str, done: int, total: int) -> None:
        nonlocal shown
        tenth = task, 10 * done // total
        if tenth != shown:
            shown = tenth
            typer.echo(f"[{100 * done // total:3d}%] {task}", err=True)

    yield line
