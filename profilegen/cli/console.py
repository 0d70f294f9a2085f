"""Output, progress and exit status, the same for every command."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

from profilegen.errors import DesignError
from profilegen.progress import Progress

FAILED, UNREADABLE = 1, 2


@contextmanager
def reported(as_json: bool = False) -> Iterator[None]:
    """Turn bad input into one message and exit status 2."""
    try:
        yield
    except DesignError as error:
        from profilegen.report.terminal import printable

        if as_json:
            finding = {"severity": "error", "code": "bad_input", "message": error.message, "remedy": error.remedy}
            typer.echo(json.dumps({"passed": False, "findings": [finding]}, indent=2))
        typer.echo(f"error: {printable(error.message)}.\n  {printable(error.remedy)}", err=True)
        raise typer.Exit(UNREADABLE) from None


def finish(figures: dict[str, Any], text: str, as_json: bool = False) -> None:
    typer.echo(json.dumps(figures, indent=2) if as_json else text)
    if not figures["passed"]:
        raise typer.Exit(FAILED)


def default_folder(name: str) -> Path:
    """outputs/<name>, with the name made safe as one folder on any system."""
    safe = re.sub(r'[<>:"/\\|?*\x00-\x1f]+', "_", name)[:80].strip(" .")
    reserved = re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", safe, re.IGNORECASE)
    return Path("outputs") / (f"_{safe}" if reserved or not safe else safe)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal; in a log, a line for each task and each tenth of a long one."""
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
        if shown != (shown := (task, 10 * done // total)):
            typer.echo(f"[{100 * done // total:3d}%] {task}", err=True)

    yield line
