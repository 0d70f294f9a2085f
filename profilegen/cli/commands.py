"""The `profilegen` program and its commands. The API loads only when a command runs, so that --help is instant."""

import atexit
import gc
import os
import sys
from io import TextIOWrapper
from pathlib import Path
from typing import Annotated

import typer

import profilegen
from profilegen.api.formats import BUILD_FORMATS, WHEEL_FORMATS
from profilegen.cli.compare import compare
from profilegen.cli.console import finish, folder_for, progress_bar, reported, typeable
from profilegen.cli.options import AsJson, ChordTolerance, DesignFile, Force, Formats, Output, Strict, Tolerance

_BUILD_FORMATS, _WHEEL_FORMATS = ",".join(BUILD_FORMATS), ",".join(WHEEL_FORMATS)
_FORCE = "--force writes the parts anyway."

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"profilegen {profilegen.__version__}")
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
def size(
    force: Annotated[str | None, typer.Option(metavar="N", help="The greatest axial force, or '800 kg'.")] = None,
    mass: Annotated[str | None, typer.Option(metavar="KG", help="The mass that is moved.")] = None,
    stroke: Annotated[str | None, typer.Option(metavar="MM", help="The travel. Default: 100.")] = None,
    time: Annotated[str | None, typer.Option(metavar="S", help="For the stroke, one way. Gives the motor.")] = None,
    dwell: Annotated[str | None, typer.Option(metavar="S", help="The rest at each end. Default: 0.")] = None,
    level: Annotated[bool, typer.Option("--level", help="The mass is moved on the level, not lifted.")] = False,
    speed: Annotated[str | None, typer.Option(metavar="MM_PER_S", help="A steady feed, in place of a time.")] = None,
    cycles: Annotated[str | None, typer.Option(metavar="N", help="Strokes out and back. Hardened steel only.")] = None,
    safety_factor: Annotated[str | None, typer.Option(metavar="X", help="On every strength. Default: 1.")] = None,
    design: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the job from this design file.", readable=False)
    ] = None,
    screw: Annotated[str | None, typer.Option(metavar="THREAD", help="A bought screw, such as Tr20x4.")] = None,
    lead: Annotated[str | None, typer.Option(metavar="MM", help="The travel in one turn. Default: any.")] = None,
    max_diameter: Annotated[str | None, typer.Option(metavar="MM", help="Of the nut, its flange too.")] = None,
    life: Annotated[str | None, typer.Option(metavar="TURNS", help="Under that force. Hardened steel only.")] = None,
    process: Annotated[str, typer.Option(metavar="NAME", help="machined, fdm, sla or sls.")] = "machined",
    layout: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="planetary, inverted, pair or differential. Default: any but the last."),
    ] = None,
    screw_material: Annotated[str | None, typer.Option(metavar="NAME", help="Of a bought screw. Default: C15.")] = None,
    clearance: Annotated[str | None, typer.Option(metavar="MM", help="Your printer's, from a coupon.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: outputs/size/.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find machines that do a job, or roller nuts for a bought screw, and write the best."""
    with reported(as_json), progress_bar() as progress:
        result = profilegen.size(
            force,
            folder_for("size", output),
            lead=lead,
            max_diameter=max_diameter,
            stroke=stroke,
            life=life,
            process=process,
            layout=layout,
            screw=screw,
            screw_material=screw_material,
            clearance=clearance,
            speed=speed,
            cycles=cycles,
            safety_factor=safety_factor,
            mass=mass,
            time=time,
            dwell=dwell,
            level=level,
            design=design,
            progress=progress,
        )
    file = next((each for each in result.files if each.suffix == ".toml"), None)
    build = f"profilegen build {typeable(file)} -o {typeable(file.parent)} --formats pdf" if file else ""
    finish(result, as_json, build and f"For its datasheet: {build}")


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
    formats: Formats = _BUILD_FORMATS,
    force: Force = False,
    chord_tolerance: ChordTolerance = None,
    as_json: AsJson = False,
) -> None:
    """Make the conjugate roller for a screw or a nut."""
    with reported(as_json), progress_bar() as progress:
        result = profilegen.roller(
            diameter,
            output,
            screw=screw,
            nut=nut,
            starts=starts,
            hand=hand,
            process=process,
            formats=formats,
            force=force,
            chord_tolerance=chord_tolerance,
            all_cores=True,
            progress=progress,
        )
    finish(result, as_json, "" if result.passed or force else _FORCE)


@app.command()
def build(
    design: DesignFile,
    output: Output = None,
    formats: Formats = _BUILD_FORMATS,
    force: Force = False,
    chord_tolerance: ChordTolerance = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    """Write a design's parts and reports."""
    with reported(as_json), progress_bar() as progress:
        loaded = profilegen.load_design(design)
        result = profilegen.build(
            loaded,
            output,
            formats=formats,
            force=force,
            chord_tolerance=chord_tolerance,
            all_cores=True,
            progress=progress,
        )
    finish(result, as_json, "" if result.passed or force else _FORCE, strict and result.verdict == "fails")


@app.command()
def analyze(
    design: DesignFile,
    pressure_map: Annotated[bool, typer.Option("--pressure-map", help="Also run the half-space solver.")] = False,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    """Print a design's verdict, figures and findings."""
    with reported(as_json):
        result = profilegen.analyze(profilegen.load_design(design), pressure_map=pressure_map)
    finish(result, as_json, fails=strict and result.verdict == "fails")


@app.command()
def verify(
    design: DesignFile,
    files: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Check the STEP and STL files in DIR, in place of fresh ones.")
    ] = None,
    step: Annotated[float, typer.Option(metavar="DEGREES", help="The tool's turn between two cuts.")] = 0.45,
    tolerance: Tolerance = 0.001,
    blank: Annotated[bool, typer.Option("--blank", help="Also machine a 3D blank and save it as STL.")] = False,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Check the written STEP and STL files against the design."""
    with reported(as_json), progress_bar() as progress:
        loaded = profilegen.load_design(design)
        folder = folder_for(loaded.name, output)
        result = profilegen.verify(
            loaded, folder, files=files, step=step, tolerance=tolerance, blank=blank, all_cores=True, progress=progress
        )
    finish(result, as_json)


app.command()(compare)


@app.command()
def optimize(design: DesignFile, output: Output = None, as_json: AsJson = False) -> None:
    """Find the flank, barrel and root radii that carry most, and write that design."""
    with reported(as_json), progress_bar() as progress:
        loaded = profilegen.load_design(design)
        result = profilegen.optimize(loaded, folder_for(f"{loaded.name[:70]}-optimized", output), progress=progress)
    finish(result, as_json)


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
    as_json: AsJson = False,
) -> None:
    """Tabulate and plot a design over ranges or lists of its keys."""
    with reported(as_json), progress_bar() as progress:
        loaded = profilegen.load_design(design)
        folder = folder_for(f"{loaded.name[:70]}-sweep", output)
        result = profilegen.sweep(
            loaded, vary, folder, plot=plot or (), against=against, all_cores=True, progress=progress
        )
    finish(result, as_json)


@app.command()
def coupon(
    design: DesignFile,
    step: Annotated[
        float | None, typer.Option(metavar="MM", help="Between two clearances. Default: to suit the process.")
    ] = None,
    part: Annotated[
        str | None, typer.Option(metavar="NAME", help="Whose printer to test, if they differ. Default: the roller's.")
    ] = None,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Make short, marked test pieces that show the clearance your printer needs."""
    with reported(as_json):
        loaded = profilegen.load_design(design)
        result = profilegen.coupon(loaded, folder_for(f"{loaded.name[:70]}-coupon", output), part=part, step=step)
    finish(result, as_json)


@app.command()
def tool(
    design: DesignFile,
    part: Annotated[
        str | None, typer.Option(metavar="NAME", help="screw, roller or nut. Default: the roller, if any.")
    ] = None,
    wheel: Annotated[
        float | None, typer.Option(metavar="MM", help="The wheel's diameter. Default: 300, or 70 % of a nut's bore.")
    ] = None,
    tilt: Annotated[
        float | None,
        typer.Option(
            metavar="DEGREES",
            help="Towards the helix, so positive for either hand. Default: the lead angle, or what a quill allows.",
        ),
    ] = None,
    quill: Annotated[
        float | None,
        typer.Option(metavar="MM", help="In a nut, the diameter of the wheel's shaft. Default: a third of the wheel."),
    ] = None,
    tolerance: Tolerance = 0.001,
    formats: Formats = _WHEEL_FORMATS,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Find the grinding wheel or disc cutter for a thread, and prove it by a simulated cut."""
    with reported(as_json):
        loaded = profilegen.load_design(design)
        result = profilegen.tool(
            loaded,
            folder_for(loaded.name, output),
            part=part,
            wheel=wheel,
            tilt=tilt,
            quill=quill,
            tolerance=tolerance,
            formats=formats,
        )
    finish(result, as_json)


@app.command()
def init(
    example: Annotated[str | None, typer.Argument(metavar="[EXAMPLE]", help="Leave out to list them.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: <example>.toml.")
    ] = None,
) -> None:
    """List the packaged examples, or write one out to edit."""
    if example is None:
        titles = profilegen.examples()
        width = max(map(len, titles))
        typer.echo("\n".join(f"{name:{width}}  {title}" for name, title in titles.items()))
        return
    with reported():
        path = profilegen.init(example, output)
    typer.echo(f"Wrote {path}. Next: profilegen build {path}")


@app.command()
def serve(
    design: Annotated[
        Path | None, typer.Argument(metavar="[DESIGN]", help="A design file to edit (TOML).", readable=False)
    ] = None,
    port: Annotated[int, typer.Option(metavar="N", help="Default: as last time, if free.", show_default=False)] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Design in the browser, with the profiles, figures and 3D view beside the keys."""
    with reported():
        run = profilegen.serve
        # The other commands are too short to collect garbage. This one runs for hours.
        gc.freeze()
        gc.set_threshold(2000, 10, 10)
        run(design, port=port, browser=not no_browser)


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
