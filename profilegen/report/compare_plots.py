"""The plot of what `compare` measured."""

import numpy as np
from matplotlib.figure import Figure

from profilegen.checks.compare.class_limits import ClassLimits
from profilegen.checks.compare.measurement import Measurement
from profilegen.report.deviation_plots import draw_analytic, magnification
from profilegen.report.plotting import ACCENT, BLUE, INK, label, new_figure


def comparison_figure(found: Measurement, title: str, tolerance: float, limits: ClassLimits | None) -> Figure:
    """A plot of a measured thread profile over the designed one, and of its deviation along the part's axis.

    With the `limits` of a tolerance class, the deviation shown is the amount beyond those limits.
    """
    figure = new_figure(8, 7.5)
    above, below = figure.subplots(2, height_ratios=(3, 2))
    gauge, deviation = found.gauge, limits.deviation(found) if limits else found.deviation
    shown = np.union1d(np.arange(0, len(deviation), len(deviation) // 20_000 + 1), [np.argmax(np.abs(deviation))])
    factor = magnification(gauge, max(found.worst, tolerance))
    draw_analytic(above, gauge)
    r, z = gauge.magnified(found.section[shown], factor).T
    above.plot(z, r, ".", color=ACCENT, ms=2, label="measured")
    below.plot(found.along[shown], 1000 * deviation[shown], ".", color=ACCENT, ms=2)
    if not limits and (far := np.abs(found.tips.deviation) > tolerance).any():
        above.plot(*found.tips.section[far].T[::-1], "x", color=BLUE, label="not reached")
        below.plot(found.tips.along[far], 1000 * found.tips.deviation[far], "x", color=BLUE, ms=4)
    for end in found.ends:
        assert found.frame
        stretch = found.frame.cylindrical(np.array([end.start, end.stop]))[:, 2]
        below.axvspan(*stretch, color=INK, alpha=0.15, lw=0)
    below.axhspan(-1000 * tolerance, 1000 * tolerance, color=BLUE, alpha=0.12, lw=0)
    label(above, f"{title}, deviation × {factor:g}", "z (mm)", "radius (mm)")
    above.legend(frameon=False)
    what = f"Beyond the limits of {limits.sizes.tolerance_class}" if limits else "Along the part"
    key = "the tolerance in blue" + (", and the ends not judged in grey" if found.ends else "")
    label(below, f"{what}, with {key}", "position along the axis (mm)", "excess material (µm)")
    return figure
