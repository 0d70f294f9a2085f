"""The section of each thread, drawn from the design's keys independently of the solver.

A size comes from the key that gives it, or else from the designation. Only what the design leaves open,
such as a mechanism's roller diameter, is taken as the solver chose it.
"""

from dataclasses import replace
from math import radians, sin, sqrt

import numpy as np

from profilegen.checks.verify.fit import fit_of
from profilegen.checks.verify.nominal_section import ToothSizes, along_curve, as_tool, drawn, with_radii
from profilegen.checks.verify.section import DRAWN_WITHIN, Meshing, Section, ThreadAxis, Wall, eroded, half_at, left_by
from profilegen.geometry.tolerances import INTERFERENCE, ROUNDING, SMALLEST_FEATURE
from profilegen.model.model import Model
from profilegen.model.threads.derive import contact_line_radii
from profilegen.model.threads.specified import DEFAULT_ANGLE, DEFAULT_ROUND_ANGLE, thread_from_points
from profilegen.model.threads.zone import ThreadZone
from profilegen.spec.processes import PROCESSES
from profilegen.spec.schema import Nut, Roller

_FITTING_STEPS = 8


def asked_sections(model: Model) -> dict[str, Section]:
    """The axial section that the design asks of each thread, by zone, with its thickness, crowning and clearance."""
    plain: dict[str, Section] = {}

    def plain_section(name: str) -> Section:
        if name not in plain:
            zone = model.zones[name]
            mates = {mate: plain_section(mate) for mate in zone.fitted_to}
            sharp = _fitted(model, zone, mates) if mates else _specified(zone)
            plain[name] = _stood_off(with_radii(sharp, zone.table.root_radius, zone.table.crest_radius), zone.standoff)
        return plain[name]

    return {name: _finished(model, zone, plain_section(name)) for name, zone in model.zones.items()}


def _stood_off(section: Section, standoff: float) -> Section:
    """A thread's section with its pitch radius made larger by `standoff`, and its shape unchanged."""
    axis = replace(section.axis, pitch_radius=section.axis.pitch_radius + standoff)
    return replace(section, axis=axis).centred() if standoff else section


def asked_clearance(zone: ThreadZone) -> float:
    table = zone.table
    return PROCESSES[table.process].clearance if table.clearance is None else table.clearance


def _axis(zone: ThreadZone, mate: Section | None) -> ThreadAxis:
    table, chosen, standard = zone.table, zone.plain, zone.standard
    sense = -1 if isinstance(table, Nut) else 1
    pitch = mate.axis.pitch if mate else standard.pitch if standard else table.pitch or chosen.pitch
    usual = chosen.starts if mate else standard.starts if standard else 1
    count = (
        table.starts if table.starts is not None else abs(usual) if table.lead is None else round(table.lead / pitch)
    )
    left = usual < 0 if table.hand is None else table.hand == "left"
    diameter = standard.dimensions(sense < 0).pitch_diameter if standard else table.pitch_diameter
    return ThreadAxis(
        pitch, -count if left else count, (diameter or chosen.pitch_diameter - 2 * zone.standoff) / 2, sense
    )


def _stated_heights(zone: ThreadZone) -> tuple[float | None, float | None]:
    """The root and crest radii that the design states, negative in a nut; None for one that it leaves out."""
    table, internal = zone.table, isinstance(zone.table, Nut)
    major, minor = table.major_diameter, table.minor_diameter
    if standard := zone.standard:
        size = standard.dimensions(internal)
        major, minor = major or size.major_diameter, minor or size.minor_diameter
    root, crest = (major and -major, minor and -minor) if internal else (minor, major)
    return root and root / 2, crest and crest / 2


def _specified(zone: ThreadZone) -> Section:
    table, axis, standard = zone.table, _axis(zone, None), zone.standard
    if zone.profile == "points":
        return _from_table(zone, axis, table.pitch, table.pitch_diameter, table.tooth_thickness)
    root, crest = _stated_heights(zone)
    half = (DEFAULT_ROUND_ANGLE if table.profile == "round" else DEFAULT_ANGLE) / 2
    tooth = ToothSizes(
        root=root or axis.sense * zone.plain.root_radius,
        crest=crest or axis.sense * zone.plain.crest_radius,
        thickness=axis.pitch / 2,
        angles=(half, half),
    )
    if standard:
        size = standard.dimensions(axis.sense < 0)
        tooth = replace(tooth, thickness=size.tooth_thickness, angles=size.flank_angles)
        tooth = replace(tooth, round_root=size.round_root, round_crest=size.round_crest)
    return _shaped(zone, axis, replace(tooth, thickness=table.tooth_thickness or tooth.thickness))


def _shaped(zone: ThreadZone, axis: ThreadAxis, tooth: ToothSizes) -> Section:
    """The axial section of a tooth of these sizes, with the flank angles and the profile that the design gives."""
    table = zone.table
    stated = table.flank_angles if table.thread_angle is None else (table.thread_angle / 2, table.thread_angle / 2)
    tooth = replace(tooth, angles=stated or tooth.angles)
    if table.profile:
        tooth = replace(tooth, round_root=table.profile == "round", round_crest=table.profile == "round")
    if zone.profile == "arc":
        tooth = replace(tooth, arc_radius=table.arc_radius or axis.pitch_radius / sin(radians(sum(tooth.angles) / 2)))
    return drawn(axis, tooth)


def _from_table(
    zone: ThreadZone, axis: ThreadAxis, pitch: float | None, diameter: float | None, thickness: float | None
) -> Section:
    section = along_curve(axis, thread_from_points(zone.table, axis.starts, pitch, diameter))
    return section.thickened(thickness - section.thickness) if thickness else section


def _fitted(model: Model, zone: ThreadZone, mates: dict[str, Section]) -> Section:
    table, axis = zone.table, _axis(zone, next(iter(mates.values())))
    own = table.crest_clearance if isinstance(table, Roller) else None
    clearances = {name: model.zones[name].crest_clearance if own is None else own for name in mates}
    meshings = {name: Meshing(mate, axis) for name, mate in mates.items()}
    stated_root, stated_crest = _stated_heights(zone)
    crest = stated_crest or min(each.facing(each.mate.root) - clearances[name] for name, each in meshings.items())
    if zone.profile == "conjugate":
        tools = [
            as_tool(
                each.mate,
                model.zones[name].plain,
                each.facing(each.mate.crest) - stated_root if stated_root else clearances[name],
            )
            for name, each in meshings.items()
        ]
        section = left_by(tools, axis, min(crest, *(each.facing(each.mate.root) for each in meshings.values())))
        return section.thickened(table.tooth_thickness - section.thickness) if table.tooth_thickness else section
    root = stated_root or min(each.facing(each.mate.crest) - clearances[name] for name, each in meshings.items())
    upper, lower = model.zones[next(iter(mates))].plain.flank_angles

    def shape(thickness: float) -> Section:
        if zone.profile == "points":
            return _from_table(zone, axis, axis.pitch, 2 * axis.pitch_radius, thickness)
        return _shaped(zone, axis, ToothSizes(root=root, crest=crest, thickness=thickness, angles=(lower, upper)))

    if table.tooth_thickness:
        return shape(table.tooth_thickness)
    # The thickest that fits. The solver's choice is only where the search starts.
    thickness = zone.plain.tooth_thickness
    for _ in range(_FITTING_STEPS):
        section = shape(thickness)
        pairs = [(mate, section) if zone.role == "roller" else (section, mate) for mate in mates.values()]
        play = _least_play(pairs)
        # The builder makes an edge of a sliver of a flat, and there its play jumps.
        sliver = zone.profile != "round" and section.narrowest_flat < 2 * ROUNDING
        if abs(play) < (2 * ROUNDING if sliver else SMALLEST_FEATURE / 2):
            break
        # Where a crest lies in the bottom of a round root, the drawing's own error is enough to open an axial play.
        if play > 0 >= _least_play(pairs, nearer=INTERFERENCE):
            break
        thickness += play
    return section


def _least_play(pairs: list[tuple[Section, Section]], nearer: float = 0.0) -> float:
    """The least axial play in pairs of (screw or nut, roller), with each roller moved `nearer` to its mate."""
    fits = (
        fit_of(mate, replace(roller, axis=replace(roller.axis, pitch_radius=roller.axis.pitch_radius - nearer)))
        for mate, roller in pairs
    )
    return min((each.play for each in fits if each), default=0.0)


def _finished(model: Model, zone: ThreadZone, section: Section) -> Section:
    if relief := zone.crowning:
        contacts = [each.plain for each in model.engagements_of(zone) if each.plain]
        upper = _crowned(section.axis, section.upper, relief, contact_line_radii(zone, contacts, "upper"))
        lower = _crowned(section.axis, section.lower, relief, contact_line_radii(zone, contacts, "lower"))
        section = Section(section.axis, upper, upper if section.lower is section.upper else lower).trimmed().centred()
    clearance = asked_clearance(zone)
    section = eroded(section, clearance) if clearance else section
    return section.thickened(zone.added_thickness) if zone.oversize else section


def _crowned(axis: ThreadAxis, wall: Wall, relief: float, radii: tuple[float, float] | None) -> Wall:
    """The flank `wall` with a parabolic crowning of depth `relief` taken off it.

    Nothing is taken in the middle of the contact line, which lies between `radii`, and all of `relief` at its ends and
    beyond.
    """
    if radii is None:
        return wall
    middle, half_span = axis.sense * sum(radii) / 2, (radii[1] - radii[0]) / 2
    step = half_span / 20
    slope = float(half_at(wall, middle + step) - half_at(wall, middle - step)) / (2 * step)
    axial = relief * sqrt(1 + slope**2 + (axis.rise / middle) ** 2)
    along = middle + half_span * np.linspace(-1, 1, int(sqrt(2 * axial / DRAWN_WITHIN)) + 2)
    heights = np.union1d(wall[:, 0], np.clip(along, wall[0, 0], wall[-1, 0]))
    return np.column_stack(
        [heights, half_at(wall, heights) - axial * np.minimum(((heights - middle) / half_span) ** 2, 1)]
    )
