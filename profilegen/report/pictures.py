"""The pictures of a design, by name. Each is drawn when first asked for."""

from collections.abc import Callable
from functools import cache, partial

from matplotlib.figure import Figure

from profilegen.design.loading import Loading
from profilegen.design.model import Model
from profilegen.report.load_plots import pressure_figure, sharing_figure
from profilegen.report.plotting import drawn
from profilegen.report.profile_plots import contact_figure, profile_figure


def pictures(model: Model, loading: Loading) -> dict[str, Callable[[], bytes]]:
    figures: dict[str, Callable[[], Figure]] = {
        f"{name}_profile": partial(profile_figure, model, name) for name in model.members
    }
    figures |= {
        f"{name}_contact": partial(contact_figure, mesh.nominal, name)
        for name, mesh in model.meshes.items()
        if mesh.nominal
    }
    if running := loading.running:
        figures |= {"pressure": partial(pressure_figure, running.maps), "turn_loads": partial(sharing_figure, running)}
    return {name: cache(partial(drawn, figure)) for name, figure in figures.items()}
