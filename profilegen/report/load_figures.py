"""The figures of a design's rating."""

from dataclasses import asdict
from typing import Any

import numpy as np

from profilegen.design.loading import Loading, Running
from profilegen.design.model import Model
from profilegen.design.rating import Rating, screw_shaft
from profilegen.mechanics.hertz import Ellipse, stress_ratio
from profilegen.mechanics.seat import Bearing, Seat

ASSUMPTIONS = {
    "contact": "Smooth, elastic bodies at rest, large beside the patch. A line carries "
    "its load evenly, with no edge peaks.",
    "sharing": "No pitch errors; all rollers carry the same; the load enters and leaves at the same end of the thread.",
    "drive": "Coulomb friction on the sliding in the thread contacts alone: no "
    "journals, gears, seals or rolling losses.",
    "shaft": "A plain tube of the root diameter over the span, with no safety factor.",
    "pressure_map": "Half-spaces, so a free edge is stiffer than in truth. Misalignment tilts the one contact only.",
}


def add_load_figures(figures: dict[str, Any], model: Model, loading: Loading) -> None:
    rating, running, shaft = loading.rating, loading.running, screw_shaft(model)
    for name, member in model.members.items():
        material = member.material
        keys = ("name", "elastic_modulus", "poisson_ratio", "allowable_pressure", "source")
        figures["parts"][name]["material"] = {key: getattr(material, key) for key in keys}
    for name, contact in figures["contacts"].items():
        contact["curvature"] = _curvature(rating.bearings[name].seats[0]) if rating else None
        contact["load"] = _contact_load(rating.bearings[name], running, name) if rating and running else None
    figures["capacity"] = (
        loading.capacity
        and rating
        and asdict(loading.capacity)
        | {"loaded_turns": rating.turns, "reverse": loading.reverse and asdict(loading.reverse)}
    )
    figures["load"] = rating and running and _load(rating, running)
    figures["shaft"] = shaft and {
        "span": shaft.span,
        "mounting": shaft.mounting,
        "buckling_load": shaft.buckling_load(),
        "critical_speed": shaft.critical_speed(),
    }
    figures["assumptions"] = ASSUMPTIONS if rating else {"shaft": ASSUMPTIONS["shaft"]} if shaft else {}


def _curvature(seat: Seat) -> dict[str, Any]:
    """At the point, or in the middle of the line. In 1/mm; convex is positive."""
    found, at = seat.curvatures, seat.middle
    mate, roller = found.principal
    return {
        "mate": mate[at],
        "roller": roller[at],
        "relative": found.relative[at],
        "mate_across": found.mate[at, 1, 1],
        "roller_across": found.roller[at, 1, 1],
    }


def _contact_load(bearing: Bearing, running: Running, name: str) -> dict[str, Any]:
    load = running.turn_loads[name]
    patch, peak = bearing.seats[0].patch(load), bearing.seat_at(load).patch(load).peak_pressure
    shape: dict[str, Any]
    if isinstance(patch, Ellipse):
        ratio, shape = (
            patch.semi_minor / patch.semi_major,
            {"semi_major": patch.semi_major, "semi_minor": patch.semi_minor},
        )
    else:
        along = {"half_widths": patch.half_width.round(6), "pressures": patch.pressure.round(3)}
        ratio, shape = (
            0.0,
            {"half_width": patch.half_width[np.argmax(patch.pressure)], "loaded_length": patch.length} | along,
        )
    found = running.maps.get(name)
    return {
        "axial_force": load,
        "normal_force": patch.force,
        "peak_pressure": peak,
        "allowable_pressure": bearing.allowable_pressure,
        "equivalent_stress": peak * max(stress_ratio(ratio, each) for each in set(bearing.poisson_ratios)),
        "approach": patch.approach,
        **shape,
        "pressure_map": found
        and {
            "peak_pressure": found.peak,
            "edge_pressure": found.edge_peak,
            "rated_pressure": found.rated_peak,
            "area": found.area,
            "approach": found.approach,
        },
    }


def _load(rating: Rating, running: Running) -> dict[str, Any]:
    drive, speed = running.drive, rating.load.speed
    return {
        "axial_force": running.force,
        "sharing_factor": max(running.turn_loads.values()) * rating.contacts / running.force,
        "turn_loads": dict(zip(rating.bearings, running.sharing.forces, strict=True)),
        "deflection": running.sharing.deflection,
        "stiffness": rating.layout.count / running.sharing.compliance,
        "friction": rating.load.friction,
        **asdict(drive),
        "self_locking": drive.back_torque == 0,
        "power": speed and drive.torque * speed * np.pi / 30_000,
        "feed_rate": speed and abs(rating.layout.travel) * speed / 60,
    }
