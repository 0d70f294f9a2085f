"""The commands. Each imports what it needs when it runs, so that --help is instant."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from profilegen import __version__
from profilegen.cli.console import default_folder, finish, progress_bar, reported
from profilegen.errors import DesignError

if TYPE_CHECKING:
    from profilegen.design.schema import Design

FORMATS = "step,stl,3mf,csv,dxf,png,html"

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)

DesignFile = Annotated[Path, typer.Argument(metavar="DESIGN", help="A design file (TOML).", readable=False)]
Output = Annotated[Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: outputs/<design name>/.")]
Formats = Annotated[str, typer.Option(metavar="LIST", help="The kinds of file to write.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Tolerance = Annotated[
    str | None, typer.Option(metavar="MM", help="How far a mesh may stray from the true surface. Default: 0.01.")
]


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"profilegen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Thread profiles and helical solids for roller screws. Units: mm, degrees, N, MPa.

    Exit status: 0 done, 1 a check failed, 2 the input could not be read.
    """


@app.command()
def roller(
    diameter: Annotated[str, typer.Option(metavar="MM", help="The roller's pitch diameter.")],
    screw: Annotated[
        str | None, typer.Option(metavar="THREAD", help="The screw that it rolls on, such as Tr45x10.")
    ] = None,
    nut: Annotated[str | None, typer.Option(metavar="THREAD", help="The nut that it rolls in.")] = None,
    starts: Annotated[int, typer.Option(metavar="N", help="The roller's starts; 0 for ring grooves.")] = 1,
    hand: Annotated[str, typer.Option(metavar="right|left", help="The roller's hand.")] = "right",
    process: Annotated[
        str, typer.Option(metavar="machined|fdm|sla|sls", help="How the roller is made; sets its clearance.")
    ] = "machined",
    output: Output = None,
    formats: Formats = FORMATS,
    chord_tolerance: Tolerance = None,
) -> None:
    """Make the conjugate roller for a screw or a nut."""
    from profilegen.design.schema import Design

    with reported():
        if (screw is None) == (nut is None):
            raise DesignError("--screw", "exactly one of --screw and --nut is needed", "For example: --screw Tr45x10.")
        mate, thread = ("screw", screw) if nut is None else ("nut", nut)
        kind = "rings" if starts == 0 else f"{starts}{hand[:1].upper()}H"
        kind += "" if process == "machined" else f"-{process}"
        name = f"{thread}-{mate}-roller-{diameter}-{kind}".replace(" ", "")[:200]
        tables = {
            mate: {"thread": thread},
            "roller": {"pitch_diameter": diameter, "starts": starts, "hand": hand, "process": process},
        }
        _build(Design(name=name, **tables), output, formats, chord_tolerance, force=False)


@app.command()
def build(
    design: DesignFile,
    output: Output = None,
    formats: Formats = FORMATS,
    force: Annotated[bool, typer.Option("--force", help="Write the parts even if the design fails a check.")] = False,
    chord_tolerance: Tolerance = None,
) -> None:
    """Write a design's parts and reports."""
    with _opened(design) as loaded:
        _build(loaded, output, formats, chord_tolerance, force)


@app.command()
def analyze(
    design: DesignFile,
    pressure_map: Annotated[bool, typer.Option("--pressure-map", help="Also run the half-space solver.")] = False,
    as_json: AsJson = False,
) -> None:
    """Print a design's figures and findings."""
    from profilegen import api
    from profilegen.report.terminal import summary

    with _opened(design, as_json) as loaded:
        figures = api.analyze(loaded, pressure_map=pressure_map).to_dict()
    finish(figures, summary(figures), as_json)


@app.command()
def verify(
    design: DesignFile,
    step: Annotated[float, typer.Option(metavar="DEGREES", help="The tool's turn between two cuts.")] = 0.45,
    tolerance: Annotated[float, typer.Option(metavar="MM", help="The largest deviation that passes.")] = 0.001,
    blank: Annotated[bool, typer.Option("--blank", help="Also machine a 3D blank and save it as STL.")] = False,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Prove a design by a machining simulation on its solid model."""
    from profilegen.design.model import resolve
    from profilegen.report.verification import verification_text, write_verification

    with _opened(design, as_json) as loaded, progress_bar() as progress:
        folder = output or default_folder(loaded.name)
        figures = write_verification(
            resolve(loaded), folder, step, _positive("--tolerance", tolerance), blank, progress
        )
    finish(figures, verification_text(figures) + _written(folder, figures["files"]), as_json)


@app.command()
def compare(
    design: DesignFile,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A STEP, STL or point table.", readable=False)],
    part: Annotated[
        str | None, typer.Option(metavar="NAME", help="screw, roller or nut. Default: the roller, if any.")
    ] = None,
    tolerance: Annotated[float, typer.Option(metavar="MM", help="The largest deviation that passes.")] = 0.01,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Measure a model or a scan from elsewhere against the analytic profile."""
    from profilegen.design.model import resolve
    from profilegen.report.comparison import comparison_text, write_comparison

    with _opened(design, as_json) as loaded:
        model = resolve(loaded)
    with reported(as_json):
        folder = output or default_folder(loaded.name)
        figures = write_comparison(model, part, file, _positive("--tolerance", tolerance), folder)
    finish(figures, comparison_text(figures) + _written(folder, figures["files"]), as_json)


@app.command()
def optimize(design: DesignFile, output: Output = None, as_json: AsJson = False) -> None:
    """Find the roller flank that carries the most load, and write that design."""
    from profilegen.report.optimization import optimum_text, write_optimum

    with _opened(design, as_json) as loaded, progress_bar() as progress:
        folder = output or default_folder(f"{loaded.name[:70]}-optimized")
        figures = write_optimum(loaded, folder, progress)
    finish(figures, optimum_text(figures) + _written(folder, figures["files"]), as_json)


@app.command()
def sweep(
    design: DesignFile,
    vary: Annotated[list[str], typer.Option(metavar="KEY=VALUES", help="START:STOP:STEP or A,B,C. May be repeated.")],
    plot: Annotated[
        list[str] | None, typer.Option(metavar="FIGURE", help="A column of the table to plot. May be repeated.")
    ] = None,
    against: Annotated[
        str | None, typer.Option(metavar="FIGURE", help="The plots' x axis. Default: the first key.")
    ] = None,
    output: Output = None,
) -> None:
    """Tabulate and plot a design over ranges or lists of its keys."""
    from profilegen.report.sweep import write_sweep

    with _opened(design) as loaded, progress_bar() as progress:
        folder = output or default_folder(f"{loaded.name[:70]}-sweep")
        figures = write_sweep(loaded, vary, plot or [], against, folder, progress)
    text = f"{figures['designs']:,} designs, of which {figures['failed']:,} fail a check or cannot be made."
    finish(figures, text + _written(folder, figures["files"]))


@app.command()
def init(
    example: Annotated[str | None, typer.Argument(metavar="[EXAMPLE]", help="Leave out to list them.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: <example>.toml.")
    ] = None,
) -> None:
    """List the packaged examples, or write one out to edit."""
    from profilegen.design.examples import example_titles, write_example

    if example is None:
        typer.echo("\n".join(f"{name:18}{title}" for name, title in example_titles().items()))
        return
    with reported():
        path = write_example(example, output)
    typer.echo(f"Wrote {path}. Next: profilegen build {path}")


def _positive(option: str, value: float) -> float:
    if not 0 < value < float("inf"):
        raise DesignError(option, f"{value} is not a positive size", "Give a number of mm above 0.")
    return value


def _written(folder: Path, files: list[str]) -> str:
    from profilegen.report.terminal import printable

    return f"\n\nWrote to {printable(str(folder))}: {', '.join(files)}" if files else ""


@contextmanager
def _opened(path: Path, as_json: bool = False) -> Iterator["Design"]:
    from profilegen.design.design_file import load_design, located

    with reported(as_json), located(path):
        yield load_design(path)


def _build(design: "Design", output: Path | None, formats: str, tolerance: str | None, force: bool) -> None:
    from profilegen.design.model import resolve
    from profilegen.design.schema import with_keys
    from profilegen.report import build as files
    from profilegen.report.terminal import summary

    wanted = set(formats.lower().replace(",", " ").split()) - {"json"}
    if unknown := wanted - set(FORMATS.split(",")):
        raise DesignError("--formats", f"{min(unknown)!r} is not a format", f"Choose from {FORMATS}.")
    model = resolve(design if tolerance is None else with_keys(design, {"chord_tolerance": tolerance}))
    folder = output or default_folder(design.name)
    with progress_bar() as progress:
        figures = files.build(model, folder, wanted, force, progress)
    written = _written(folder, figures["files"])
    if not model.passed and not force:
        written += "\nNo parts were written; --force writes them anyway."
    if figures["stale_files"]:
        written += f"\nLeft from an earlier run, and perhaps of another design: {', '.join(figures['stale_files'])}"
    finish(figures, summary(figures) + written)


def main() -> None:
    # The matrices are tiny, and a sweep has a process on every core already.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            # A legacy console cannot show every name.
            stream.reconfigure(errors="backslashreplace")
    # A command is mostly imports, whose objects all live on: collecting among them, then or at exit, is wasted.
    gc.set_threshold(100_000, 50, 100)
    atexit.register(gc.freeze)
    app(prog_name="profilegen")
