"""The writer of report.html, one file that opens offline."""

from base64 import b64encode
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from profilegen import __version__
from profilegen.geometry.numerics import to_digits
from profilegen.model.model import Model
from profilegen.ratings.limit import MODES
from profilegen.report.motor import motor_rows
from profilegen.report.moving_scene import moving_scene
from profilegen.report.rating import life_load, runs_away, true_travel
from profilegen.report.verdict import margin_grid, shown_margins, verdict_words
from profilegen.studies.analysis import DesignFigures

VIEWER_FILES = {
    "vue.js": Path(str(files("trame_client") / "module/vue3-www/vue.global.js")),
    "vtk.js": Path(str(files("trame_vtk") / "modules/common/serve/trame-vtk.js")),
    "mechanism.js": Path(__file__).with_name("mechanism.js"),
    "mechanism.css": Path(__file__).with_name("mechanism.css"),
}
"""The files of the 3D view by name. The report holds them, and the designer serves them."""


def page(model: Model, figures: DesignFigures, pictures: Mapping[str, bytes]) -> str:
    """The text of report.html. `pictures` are PNG files by name."""
    templates = Environment(
        loader=PackageLoader(__name__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"mm": _millimetres, "figure": _figure, "words": lambda name: name.replace("_", " ")}
    scripts = {name: file.read_bytes() for name, file in VIEWER_FILES.items() if name.endswith(".js")}
    return templates.get_template("report.html").render(
        figures.to_dict(),
        version=__version__,
        verdict_words=verdict_words(figures.verdict, figures.margins, figures.findings),
        margin_grid=margin_grid(figures.margins),
        shown_margins=list(shown_margins(figures.margins).values()),
        modes=MODES,
        motor_rows=motor_rows(figures.motor) if figures.motor else [],
        true_travel=true_travel(figures),
        runs_away=runs_away(figures),
        life_load=life_load(figures.life) if figures.life and figures.life.mean_loads else "",
        pictures={name: _data_url("image/png", png) for name, png in pictures.items()},
        scripts={name: _data_url("text/javascript;charset=utf-8", script) for name, script in scripts.items()},
        scene=moving_scene(model).to_dict(),
    )


def _data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def _millimetres(value: float | None, places: int = 3) -> str:
    return "–" if value is None else f"{value + 0.0:.{places}f}"


def _figure(value: float | None) -> str:
    """A figure as text with four significant digits, but at most four decimals and never an exponent."""
    if value is None:
        return "–"
    rounded = round(value, 4) if abs(value) < 0.1 else to_digits(value, 4)
    return f"{rounded + 0.0:,.4f}".rstrip("0").rstrip(".")
