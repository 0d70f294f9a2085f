"""The figures of a design as plain data: report.json and `analyze --json`."""

from dataclasses import asdict
from math import atan2, degrees, isfinite, pi
from typing import Any

import numpy as np

from profilegen.design.layout import Layout
from profilegen.design.loading import Loading
from profilegen.design.members import Member, Mesh
from profilegen.design.model import Model
from profilegen.design.parts import Part, Prism, Threaded
from profilegen.design.printing import printing_notes
from profilegen.geometry.contact import TOUCHING, FittedLine, FlankContact, radial_gaps
from profilegen.geometry.gears import PRESSURE_ANGLE, contact_ratio
from profilegen.geometry.outline import Arc
from profilegen.geometry.thread import SIDES, Side
from profilegen.report.load_figures import add_load_figures

SCHEMA_VERSION = 1

Figures = dict[str, Any]


def design_figures(model: Model, loading: Loading) -> Figures:
    return plain(raw_figures(model, loading))


def raw_figures(model: Model, loading: Loading) -> Figures:
    """With numpy's arrays and numbers still in them."""
    sides = {name: bearing.side for name, bearing in loading.rating.bearings.items()} if loading.rating else {}
    figures: Figures = {
        "schema_version": SCHEMA_VERSION,
        "name": model.design.name,
        "passed": model.passed,
        "parts": {name: _part(member, model.body(name)) for name, member in model.members.items()},
        "contacts": {name: _contact(model, name, mesh, sides.get(name)) for name, mesh in model.meshes.items()},
        "kinematics": _kinematics(model, model.layout) if model.layout else None,
        "gears": _gears(model),
        "hardware": {name: _hardware(model, part) for name, part in model.parts.items() if name not in model.members},
        "assembly": _assembly(model, model.layout) if model.layout else None,
        "printing": printing_notes(model.members, model.assembly.gears is not None),
    }
    add_load_figures(figures, model, loading)
    figures["findings"] = [asdict(finding) for finding in model.with_findings(loading.findings).findings]
    return figures


def plain(figures: Figures) -> Figures:
    """Only what JSON holds, without the last digits' noise. A figure that is not finite becomes null."""

    def convert(value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.size > 3 and np.isfinite(value).all():
            return (value.round(9) + 0.0).tolist()
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, dict):
            return {key: convert(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [convert(each) for each in value]
        if isinstance(value, float):
            return float(f"{round(value, 12):.12g}") + 0.0 if isfinite(value) else None
        return value

    return {key: convert(value) for key, value in figures.items()}


def _part(member: Member, body: Threaded) -> Figures:
    thread = member.built
    return {
        "profile": member.profile,
        "pitch": thread.pitch,
        "starts": abs(thread.starts),
        "hand": thread.hand,
        "lead": thread.lead,
        "lead_angle": degrees(atan2(thread.lead, pi * thread.pitch_diameter)),
        "pitch_diameter": thread.pitch_diameter,
        "major_diameter": thread.major_diameter,
        "minor_diameter": thread.minor_diameter,
        "tooth_thickness": thread.tooth_thickness,
        "crest_width": thread.crest_width,
        "root_width": thread.root_width,
        "flank_angles": thread.flank_angles,
        "length": body.length,
        **_turned_sizes(member, body),
        "process": member.table.process,
        "clearance": member.clearance,
        "regimes": {
            side: [
                {"kind": kind, "from_radius": a, "to_radius": b} for kind, a, b in member.plain.flank(side).regimes()
            ]
            for side in SIDES
        },
    }


def _turned_sizes(member: Member, body: Threaded) -> Figures:
    heights = [z for _, z in body.back]
    # The last step before the end is the journal, the shaft or the seat.
    last = body.back[len(body.back) // 2 - 2][0] if len(body.back) > 2 else 0.0
    return {
        "overall_length": max(heights) - min(heights),
        "chamfer": body.chamfer or None,
        "outer_diameter" if member.built.internal else "bore": 2 * body.back_radius or None,
        "journal_diameter" if member.name == "roller" else "seat_diameter": 2 * last or None,
    }


def _hardware(model: Model, part: Part) -> Figures:
    """Diameters leave out keys."""
    assert isinstance(part.body, Prism)
    radii = [curve.radius for loop in part.body.loops for curve in loop if isinstance(curve, Arc)]
    return {
        "quantity": sum(each.part == part.name for each in model.assembly.instances),
        "outer_diameter": 2 * max(radii),
        "inner_diameter": 2 * min(radii) if len(radii) > 1 else None,
        "thickness": part.body.top - part.body.bottom,
    }


def _contact(model: Model, name: str, mesh: Mesh, side: Side | None) -> Figures:
    if mesh.plain is None or mesh.nominal is None or mesh.built is None:
        return {"kind": "none", "axial_gap": None, "line": None, "point": None}
    working = mesh.nominal.flank(side) if side else mesh.nominal.working
    uncrowned = mesh.plain.flank(working.side)
    return {
        "kind": working.kind,
        "flank": working.side,
        "on_edge": working.on_edge,
        "touches": mesh.plain.axial_gap < 10 * TOUCHING,
        "axial_gap": mesh.built.axial_gap,
        "axial_offset": mesh.built.axial_offset,
        "radial_gap": min(radial_gaps(model.members[name].built, model.members["roller"].built)),
        "centre_distance": abs(mesh.built.pairing.centre),
        "line": _line(uncrowned) if uncrowned.kind == "line" else None,
        "point": _point(working) if working.kind == "point" else None,
    }


def _line(contact: FlankContact) -> Figures:
    return {"length": contact.length, **asdict(FittedLine.through(contact.points)), "points": contact.points.round(6)}


def _point(contact: FlankContact) -> Figures:
    return {
        "mate_radius": contact.mate_radius[0],
        "mate_angle": degrees(abs(contact.mate_angle[0])),
        "roller_radius": contact.roller_radius[0],
        "roller_angle": degrees(abs(contact.roller_angle[0])),
        "position": contact.points[0],
    }


def _kinematics(model: Model, layout: Layout) -> Figures:
    motion, roller = layout.motion, model.members["roller"].built
    mate = model.members[next(iter(model.meshes))].built
    # What the roller's own lead adds to the mate's, or takes from it.
    together = mate.sense * mate.starts * roller.starts
    return {
        "layout": layout.name,
        "driver": layout.driver,
        "diameter_ratio": mate.pitch_diameter / roller.pitch_diameter,
        "travel_per_turn": layout.travel,
        "carrier_ratio": motion.carrier,
        "roller_ratio": motion.roller,
        "roller_migration": layout.migration if abs(layout.migration) > 1e-9 else 0.0,
        "roller_travel": {name: -getattr(motion, f"roller_against_{name}") for name in model.meshes},
        "action": "summing" if together > 0 else "differential" if together < 0 else "plain",
        "depends_on_slip": model.assembly.gears is None,
        "backlash": model.backlash,
    }


def _gears(model: Model) -> Figures | None:
    if model.assembly.gears is None or (ends := model.body("roller").gears) is None:
        return None
    roller, mate = model.assembly.gears
    return {
        "module": roller.module,
        "pressure_angle": degrees(PRESSURE_ANGLE),
        "width": ends.width,
        "contact_ratio": contact_ratio(roller, mate),
        "backlash": pi * roller.module - roller.thickness - mate.thickness,
    } | {
        name: {
            "teeth": gear.teeth,
            "pitch_diameter": 2 * gear.pitch_radius,
            "tip_diameter": 2 * gear.tip_radius,
            "root_diameter": 2 * gear.root_radius,
        }
        for name, gear in (("roller", roller), ("ring_gear" if mate.internal else "sun_gear", mate))
    }


def _assembly(model: Model, layout: Layout) -> Figures:
    return {
        "roller_count": layout.count,
        "largest_count": layout.largest_count,
        "position_step": 360 / layout.places if layout.places else None,
        "instances": [
            {
                "name": each.name,
                "part": each.part,
                "moves_with": each.role,
                "position": each.matrix()[:3, 3],
                "bearing": degrees(each.bearing),
                "phase": round(degrees(each.angle), 9) % 360,
                "flipped": each.flipped,
            }
            for each in model.assembly.instances
        ],
        "steps": model.assembly.steps,
    }
