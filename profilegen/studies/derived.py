"""The values that were derived for the keys that a design leaves out."""

from collections.abc import Iterator

from profilegen.model.layouts.lengths import wanted_stroke
from profilegen.model.model import Model
from profilegen.records import Record
from profilegen.rules.check import CheckedModel
from profilegen.spec.key_guide import shown
from profilegen.spec.schema import Design
from profilegen.studies.analysis import DesignFigures

_AS_BUILT = ("lead", "outer_diameter", "process")
"""The figures of a part that mean just what the keys of their names do. The others have the clearance off."""


def with_fixed_defaults(model: CheckedModel) -> Design:
    """A copy of the design with its default name, chord tolerance, processes and lengths written out as keys.

    They are the defaults that depend on no other key, and so stay right after an edit.
    """
    design, travelled = model.design, model.travelled
    keys: dict[str, object] = {"name": design.name, "chord_tolerance": design.chord_tolerance}
    for name, zone in model.tabled_zones.items():
        if design.process is None and not any(each.code == "mixed_process" for each in model.findings):
            keys[zone.key("process")] = zone.table.process
        if not model.assembly.gears and not (travelled and name == travelled.name and wanted_stroke(design, zone)):
            keys[zone.key("length")] = model.body(name).length
    return design.with_keys(keys)


def derived_keys(model: Model) -> dict[str, dict[str, object]]:
    """The given or derived values of a design's main keys, by table."""
    tables: dict[str, dict[str, object]] = {
        name: {
            "profile": zone.profile,
            "pitch": zone.plain.pitch,
            "starts": abs(zone.plain.starts),
            "hand": zone.plain.hand,
            "pitch_diameter": zone.plain.pitch_diameter,
            "tooth_thickness": zone.plain.tooth_thickness,
            "length": model.body(name).length,
            "clearance": zone.clearance,
            "material": zone.material.name,
        }
        for name, zone in model.tabled_zones.items()
    }
    if model.roller_set and model.held:
        tables["roller"]["count"] = model.roller_set.count
    if ends := model.gear_ends:
        tables["gears"] = {"teeth": ends.gear.teeth, "width": ends.width}
    return tables


def derived_values(model: Model, figures: DesignFigures) -> dict[str, str]:
    """The given or derived value of each dotted key, as a user would type it."""
    return {key: text for key, value in _values(model, figures) if (text := shown(value))}


def _values(model: Model, figures: DesignFigures) -> Iterator[tuple[str, object]]:
    for table, keys in derived_keys(model).items():
        yield from ((f"{table}.{key}", value) for key, value in keys.items())
    for name, zone in model.tabled_zones.items():
        part, thread = figures.parts[name], zone.plain
        yield from ((f"{name}.{key}", getattr(part, key)) for key in _AS_BUILT)
        yield f"{name}.major_diameter", thread.major_diameter
        yield f"{name}.minor_diameter", thread.minor_diameter
        if part.profile not in ("conjugate", "points"):
            yield f"{name}.thread_angle", sum(thread.flank_angles) if thread.symmetric else None
            yield from ((f"{name}.flank_angles.{side}", angle) for side, angle in enumerate(thread.flank_angles))
        yield f"{name}.gauge_ball", part.gauging and part.gauging.ball_diameter
        yield from _cells(f"{name}.flange", part.flange)
        for index, end in enumerate(part.ends or ()):
            yield from _cells(f"{name}.ends.{index}", end, "diameter", "length", "drive_length")
    if model.engagements:
        yield "roller.crest_clearance", model.roller.crest_clearance
        yield "roller.oversize", model.roller.oversize or None
    if figures.kinematics and figures.assembly:
        yield "driver", figures.kinematics.driver
        yield "stroke", figures.kinematics.stroke
        yield "roller.count", figures.assembly.roller_count
        yield "nut.spacer", figures.assembly.spacer and figures.assembly.spacer.thickness
        yield from _cells("drive_shaft", figures.assembly.drive_shaft, "diameter", "length")
    yield from _cells("gears", figures.gears, "module")
    yield from _cells("load", figures.load, "friction")
    # With a move, the key is only the working force, to which the weight and the inertia are added.
    yield "load.axial_force", 0 if model.design.motion else figures.load and figures.load.axial_force
    if figures.capacity and len(shared := set(figures.capacity.tolerances.values())) == 1:
        yield from _cells("tolerances", shared.pop())
    yield "process", model.design.process or "machined"
    yield "layout", model.design.layout or "none"


def _cells(table: str, figures: Record | None, *names: str) -> Iterator[tuple[str, object]]:
    cells = figures.cells() if figures else ()
    yield from ((f"{table}.{name}", value) for name, value in cells if name in names or not names)
