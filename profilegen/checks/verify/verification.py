"""The check of the solver's threads on solid models: by a machining simulation, and by the band where they touch."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from profilegen.checks.deviation import Gauge
from profilegen.checks.distance import Polyline
from profilegen.checks.verify.groove_faces import Groove
from profilegen.checks.verify.machining import Blank, machine
from profilegen.checks.verify.solid_band import BandFigures, solid_band
from profilegen.geometry.conjugate import Pairing
from profilegen.geometry.numerics import Array, repeated
from profilegen.geometry.thread import Thread
from profilegen.model.model import Model
from profilegen.model.threads.zone import ThreadZone
from profilegen.progress import Progress


@dataclass(frozen=True)
class Simulation:
    """The profile that a simulated cut leaves on one part, and its deviation from the computed profile."""

    part: str
    tools: dict[str, Thread]
    blank: Blank
    gauge: Gauge
    raw: Array
    smoothed: Array
    raw_deviation: float
    deviation: float


@dataclass(frozen=True)
class Proof:
    """The results of checking the CAD solids: simulated cuts, zones of contact, and errors of profile."""

    simulations: list[Simulation]
    bands: dict[str, BandFigures]
    solid_deviations: dict[str, float]


def prove(model: Model, step: float, progress: Progress) -> Proof:
    from profilegen.checks.verify.groove import read_groove

    groove_of = cache(read_groove)
    solids = {}
    for done, (name, zone) in enumerate(model.zones.items()):
        progress("building the solids", done, len(model.zones))
        solids[name] = _solid_deviation(groove_of(zone.built))
    simulations = []
    for part, zone in model.zones.items():
        if (analytic := zone.envelope) is None:
            continue
        tools, blank = zone.tools, blank_for(zone, zone.tools)
        raw, smoothed = machine([groove_of(tool) for tool in tools.values()], blank, step, progress)
        gauge = Gauge(analytic)
        simulations.append(
            Simulation(part, tools, blank, gauge, raw, smoothed, _apart(gauge, raw), _apart(gauge, smoothed))
        )
    bands = {
        name: solid_band(engagement.built, groove_of(engagement.built.mate), groove_of(engagement.built.roller))
        for name, engagement in model.engagements.items()
        if engagement.built and engagement.built.working.kind != "none"
    }
    return Proof(simulations, bands, solids)


def blank_for(zone: ThreadZone, tools: dict[str, Thread]) -> Blank:
    """The uncut blank from which the cutting of a thread is simulated.

    It reaches the thread's crest radius, or stops short of it if the roots of the `tools` would rub there.
    """
    thread, sense = zone.plain, zone.plain.sense
    deepest = [sense * Pairing.of(tool, thread).radius_at(tool.root_radius) for tool in tools.values()]
    return Blank(
        thread.pitch_diameter, thread.starts, thread.internal, sense * min(sense * zone.wanted_crest, *deepest)
    )


def _apart(gauge: Gauge, outline: Array) -> float:
    """The greatest distance between the `outline` that a simulated cut left and the computed profile.

    It is taken from every point of the outline, and from the profile's root and crest.
    """
    ends = np.array([gauge.thread.upper.root, gauge.thread.upper.crest])
    machined = Polyline(repeated(outline, gauge.thread.pitch))
    return float(max(np.abs(gauge.deviation(outline)).max(), np.abs(machined.offsets(ends)[0]).max()))


def _solid_deviation(groove: Groove) -> float:
    gauge = Gauge(groove.thread)
    s = np.linspace(-1, 1, 7)[:, None]
    points = np.concatenate([sheet.at(s).reshape(3, -1).T for sheet in groove.ceiling + groove.floor])
    return float(np.abs(gauge.deviation(gauge.section(points + (0, 0, groove.thread.pitch / 2)))).max())
