"""Plots of the profiles and of the contact."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from profilegen.geometry.contact import Contact, FittedLine
from profilegen.geometry.numerics import UNIT, Array
from profilegen.geometry.thread import Thread
from profilegen.model.model import Model
from profilegen.model.parts.part import colour_of
from profilegen.model.threads.zone import ThreadZone
from profilegen.report.outlines import repeated
from profilegen.report.plotting import ACCENT, INK, label, new_figure

_REGIMES = {
    "flank": ("flank", INK),
    "edge": ("cut by the mate's crest edge", ACCENT),
    "fillet": ("rounding", "#8e44ad"),
    "crest": ("crest and root", "#8a949e"),
    "root": ("crest and root", "#8a949e"),
}


def fill_material(axes: Axes, outline: Array, back: float, name: str) -> None:
    """Shade a part in its colour, from its outline (r, z) to the radius `back`."""
    r, z = outline.T
    axes.fill([z[0], *z, z[-1]], [back, *r, back], color=colour_of(name), alpha=0.35, lw=0, label=name)


def profile_figure(model: Model, name: str) -> Figure:
    """A plot of a part's axial profile with its kinds of segment, and its mate in the plane of the two axes."""
    zone = model.zones[name]
    thread = zone.built
    figure = new_figure()
    axes = figure.subplots()
    fill_material(axes, repeated(thread), thread.root_radius - thread.sense * thread.depth, name)
    z_label = "z (mm)"
    if (engagement := next(iter(model.engagements_of(zone)), None)) and engagement.built:
        _draw_mate(axes, engagement.built, engagement.other(zone))
        z_label += ", in the plane of both axes. The flanks may touch outside this plane."
    named = set()
    for segment in thread.segments:
        text, colour = _REGIMES[segment.kind]
        r, z = segment(UNIT).T
        for k in (-1, 0, 1):
            axes.plot(z + k * thread.pitch, r, color=colour, lw=1.8, label=None if text in named else text)
            named.add(text)
    axes.axhline(thread.pitch_diameter / 2, color=INK, lw=0.7, ls="-.", label="pitch radius")
    margin = 0.3 * thread.depth
    axes.set(xlim=(-0.9 * thread.pitch, 0.9 * thread.pitch), aspect="equal")
    axes.set_ylim(thread.minor_diameter / 2 - margin, thread.major_diameter / 2 + margin)
    label(axes, f"{name.capitalize()}, axial section: {_main_sizes(thread)}", z_label, f"{name} radius (mm)")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def _main_sizes(thread: Thread) -> str:
    count = abs(thread.starts)
    starts = f"{count} start{'s' if count > 1 else ''}, {thread.hand} hand" if count else "ring grooves"
    return f"pitch diameter {thread.pitch_diameter:.5g}, pitch {thread.pitch:.5g}, {starts}"


def _draw_mate(axes: Axes, contact: Contact, other: ThreadZone) -> None:
    pairing, pitch = contact.pairing, contact.mate.pitch
    if other.role != "roller":
        r, z = repeated(contact.mate).T
        outline = np.column_stack([pairing.toward * (r - pairing.centre), z + pitch / 2 - contact.axial_offset])
        fill_material(axes, outline, contact.roller.crest_radius + 2 * contact.roller.depth, other.name)
    else:
        r, z = repeated(contact.roller).T
        outline = np.column_stack([pairing.centre + pairing.toward * r, z + pitch / 2 + contact.axial_offset])
        fill_material(
            axes, outline, contact.mate.crest_radius + 2 * contact.mate.sense * contact.mate.depth, other.name
        )


def contact_figure(contact: Contact, mate_name: str, legend: bool = True) -> Figure:
    """A plot of a contact seen along the axes, on the area where the two flanks overlap."""
    figure = new_figure()
    axes = figure.subplots()
    mate, roller, centre = contact.mate, contact.roller, contact.pairing.centre
    turn = np.exp(1j * np.linspace(0, 2 * np.pi, 1441))
    for thread, x, name in ((mate, 0.0, mate_name), (roller, centre, "roller")):
        ring = x + np.r_[thread.crest_radius * turn, thread.root_radius * turn[::-1]]
        corners = np.column_stack([ring.imag, ring.real])
        # Unlike `fill`, this does not go through every corner for the axes' limits, which are set below.
        axes.add_artist(Polygon(corners, color=colour_of(name), alpha=0.35, lw=0, label=f"{name} flank"))
    for each, style in ((contact.upper, "-"), (contact.lower, ":")):
        x, y, _ = each.points.T
        if each.kind == "line":
            straightness = FittedLine.through(each.points).straightness
            text = f"{each.side} flank: line {each.length:.3f} mm, straight within {straightness:.3f}"
            axes.plot(y, x, style, color=ACCENT, lw=2.2, label=text)
        else:
            text = f"{each.side} flank: {'on an edge' if each.on_edge else 'point'}"
            axes.plot(y, x, "o", color=ACCENT, mfc=ACCENT if each.side == "upper" else "none", label=text)
    axes.axvline(0, color=INK, lw=0.7, ls="-.", label="line of centres")
    points = np.concatenate([contact.upper.points, contact.lower.points])
    reach, middle = max(1.3 * np.abs(points[:, 1]).max(), 1.8 * mate.depth), mate.pitch_diameter / 2
    height = max(0.45 * reach, 1.2 * np.abs(points[:, 0] - middle).max())
    axes.set(xlim=(-reach, reach), ylim=(middle - height, middle + height), aspect="equal")
    label(axes, f"Contact with the {mate_name}, seen along the axes", "y (mm)", f"x, from the {mate_name}'s axis (mm)")
    if legend:
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure
