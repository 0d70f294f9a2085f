"""Plots of what `verify` and `compare` measured."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from profilegen.checks.deviation import Gauge
from profilegen.geometry.contact import Contact
from profilegen.geometry.numerics import Array
from profilegen.report.plotting import ACCENT, INK, label, new_figure
from profilegen.report.profile_plots import contact_figure

if TYPE_CHECKING:
    from profilegen.checks.comparison import Comparison
    from profilegen.checks.verification import Simulation

_BLUE = "#2a7ab9"


def simulation_figure(simulation: "Simulation") -> Figure:
    figure = new_figure(8, 7.5)
    above, below = figure.subplots(2, height_ratios=(3, 2))
    gauge = simulation.gauge
    factor = _magnification(gauge, simulation.raw_deviation)
    _draw_analytic(above, gauge)
    for outline, text, colour in ((simulation.raw, "as cut", ACCENT), (simulation.smoothed, "smoothed", _BLUE)):
        r, z = gauge.magnified(outline[:-1], factor).T
        above.plot(z, r, color=colour, lw=0.9, label=text)
        below.plot(outline[:, 1], 1000 * gauge.deviation(outline), color=colour, lw=0.9, label=text)
    title = (
        f"{simulation.part.capitalize()} machined by the {' and the '.join(simulation.tools)}, deviation × {factor:g}"
    )
    label(above, title, "z (mm)", "radius (mm)")
    extremes = f"{1000 * simulation.raw_deviation:.2f} µm as cut, {1000 * simulation.deviation:.2f} µm smoothed"
    label(below, f"Largest deviation: {extremes}", "z (mm)", "excess material (µm)")
    above.legend(frameon=False)
    return figure


def band_figure(contact: Contact, mate: str, band: Array) -> Figure:
    figure = contact_figure(contact, mate, legend=False)
    figure.axes[0].plot(
        band[:, 1], band[:, 0], ".", color=INK, ms=1.5, alpha=0.4, zorder=1.5, label="band between the solids"
    )
    figure.legend(loc="outside lower center", ncols=2, frameon=False, markerscale=1.5)
    return figure


def comparison_figure(comparison: "Comparison", title: str, tolerance: float) -> Figure:
    figure = new_figure(8, 7.5)
    above, below = figure.subplots(2, height_ratios=(3, 2))
    gauge, deviation = comparison.gauge, comparison.deviation
    shown = np.union1d(np.arange(0, len(deviation), len(deviation) // 20_000 + 1), [np.argmax(np.abs(deviation))])
    factor = _magnification(gauge, max(float(np.abs(deviation).max()), tolerance))
    _draw_analytic(above, gauge)
    r, z = gauge.magnified(comparison.section[shown], factor).T
    above.plot(z, r, ".", color=ACCENT, ms=2, label="measured")
    label(above, f"{title}, deviation × {factor:g}", "z (mm)", "radius (mm)")
    above.legend(frameon=False)
    below.plot(comparison.along[shown], 1000 * deviation[shown], ".", color=ACCENT, ms=2)
    below.axhspan(-1000 * tolerance, 1000 * tolerance, color=_BLUE, alpha=0.12, lw=0)
    label(below, "Along the part, with the tolerance shaded", "position along the axis (mm)", "excess material (µm)")
    return figure


def _magnification(gauge: Gauge, deviation: float) -> float:
    """A round factor that shows the deviation at about a tenth of the thread's depth."""
    wanted = max(1.0, 0.12 * gauge.thread.depth / max(deviation, 1e-4))
    decade = 10 ** np.floor(np.log10(wanted))
    return float(max(each for each in (1, 2, 5) if each * decade <= wanted) * decade)


def _draw_analytic(axes: Axes, gauge: Gauge) -> None:
    axes.plot(gauge.outline[:, 1], gauge.outline[:, 0], color=INK, lw=1.6, label="analytic")
    axes.set_aspect("equal", adjustable="datalim")
