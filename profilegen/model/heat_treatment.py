"""The heat treatment of each machined part: what is hardened, how hard and how deep, and what stays soft."""

from dataclasses import dataclass, replace
from math import ceil, radians, sin
from typing import Literal

from profilegen.mechanics.materials import Material
from profilegen.model.model import Model
from profilegen.model.parts.part import Part
from profilegen.model.stock import bar_diameter, part_material
from profilegen.model.threads.zone import Engagement, ThreadZone
from profilegen.records import Record

HARDNESS = 58.0, 62.0
"""The least and the greatest hardness of a rolling flank, in HRC."""

SHEAR_DEPTH = 0.786
"""The depth of the greatest shear stress under a line contact, in half-widths, from "Contact Mechanics"."""

_PAST_SHEAR, _PAST_ROOT = 2.0, 0.25
"""The least depth of a case under the root: in depths of the greatest shear, and in pitches for the tooth's bending."""

_THINNEST_CASE, _DEEPEST_CASE = 0.8, 6.0
"""The depths in mm that induction hardening usually holds."""

_CASE_LIMIT = 525
"""The hardness in HV at which a case ends: 0.8 of the surface's least, as in ISO 18203."""

_BARELY_HARD = ("50CrMo4",)
"""The steels whose carbon only just gives the least hardness, and of which no range can be asked."""

_ERODE = "Spark-erode the timing holes last, after hardening and grinding."
"""No drill reaches them beside their seat, and hardening would move them by more than their tolerance."""

_THICKEST_HARDENED = 30.0
"""The diameter in mm of the thickest bar of 100Cr6 that hardens to its middle in oil. A wall may be 0.6 of it."""


@dataclass(frozen=True, kw_only=True)
class HeatTreatment(Record):
    """The state in which a machined part has the strength that it is rated with.

    `hardened` is the least and the greatest z of what is hardened. `depth` is that of the case under the thread's
    root, and None if the part is hard right through. `shear_depth` is that of the contact's greatest shear stress.
    The strengths are the yield strengths in the `core` under the thread, and in the shaft's `ends`.
    """

    grade: str
    bar_diameter: float
    condition: str
    method: Literal["induction", "through", "none"] = "none"
    hardness: tuple[float, float] | None = None
    hardened: tuple[float, float] | None = None
    depth: float | None = None
    shear_depth: float | None = None
    soft: tuple[str, ...] = ()
    core_strength: float | None
    end_strength: float | None
    notes: tuple[str, ...] = ()


def heat_treatments(model: Model) -> dict[str, HeatTreatment]:
    return {name: found for name in model.parts if (found := heat_treatment(model, name))}


def heat_treatment(model: Model, name: str) -> HeatTreatment | None:
    """The heat treatment of the part of this name, or None if it is printed or bought."""
    part = model.parts[name]
    if part.bought or part.process != "machined":
        return None
    material = part_material(part)
    given = material.yield_strength
    plain = HeatTreatment(
        grade=material.name,
        bar_diameter=bar_diameter(part),
        condition=material.condition or "as supplied",
        core_strength=given,
        end_strength=given,
    )
    if material.soft_strength is None:
        return _as_given(plain, part, material)
    soft = replace(plain, core_strength=material.soft_strength, end_strength=material.soft_strength)
    screws = [model.zones[body.zone] for body in part.threaded if model.zones[body.zone].role == "screw"]
    if screws:
        return _induction_hardened(soft, model, screws[0], given)
    if name == "drive_shaft":
        note = f"Leave soft. Yield strength {material.soft_strength:g} MPa or more."
        return replace(soft, soft=("the whole part",), notes=(note,))
    return _through_hardened(plain, part)


def _as_given(plain: HeatTreatment, part: Part, material: Material) -> HeatTreatment:
    """The heat treatment of a part whose material is rated with one strength all through."""
    strength = material.yield_strength
    needs = (f"Yield strength {strength:g} MPa or more, all through.",) if strength and material.is_metal else ()
    if not material.hardened:
        return replace(plain, notes=("No hardening.", *needs) if material.is_metal else ())
    hard = _through_hardened(plain, part)
    return replace(hard, notes=(hard.notes[0], *needs))


def _through_hardened(plain: HeatTreatment, part: Part) -> HeatTreatment:
    hard, eroded = _in_hrc(plain), _holds_dowels(part)
    finished = "thread flanks and fits" if part.threaded else "fits"
    order = f"Drill and mill {'all else ' * eroded}first; finish {finished} afterwards."
    notes = [" ".join([f"Harden through and temper to {hard}.", *[_ERODE] * eroded, order])]
    if _ruling_section(part) > _THICKEST_HARDENED:
        notes.append(f"This section is too thick for {plain.grade} to harden through: use 100CrMo7.")
    return replace(
        plain,
        condition=f"hardened to {hard}",
        method="through",
        hardness=HARDNESS,
        hardened=part.extent,
        notes=tuple(notes),
    )


def _ruling_section(part: Part) -> float:
    """The diameter of a bar that cools about as slowly as the part's thickest place."""
    walls = [abs(body.thread.root_radius - body.back_radius) / 0.6 for body in part.threaded if body.back_radius]
    bars = [2 * body.thread.root_radius for body in part.threaded if not body.back_radius]
    if plate := part.plate:
        across = plate.outer_radius - plate.inner_radius if plate.inner_radius else 2 * plate.outer_radius
        walls.append(min(across, plate.thickness) / 0.6)
    return max(walls + bars)


def _induction_hardened(soft: HeatTreatment, model: Model, screw: ThreadZone, hard: float | None) -> HeatTreatment:
    """The heat treatment of a screw whose thread alone is hardened, by induction.

    The rest stays soft, so that the screw can be straightened and its ends cut.
    """
    body, thread = model.body(screw.name), screw.built
    shear = max((shear_depth(each) for each in model.engagements_of(screw)), default=None)
    wanted = max(_PAST_SHEAR * (shear or 0.0), _PAST_ROOT * thread.pitch, _THINNEST_CASE)
    depth = min(ceil(round(10 * wanted, 6)) / 10, _DEEPEST_CASE)
    # The heat of a case that is half as deep as the metal reaches right through.
    has_core = depth < (thread.root_radius - body.back_radius) / 2
    case = f"with {_CASE_LIMIT} HV at least {depth:g} mm under the root when finished"
    how_deep = case if has_core else "right through"
    in_hrc = _in_hrc(soft)
    notes = [f"Harden the thread by induction over its {body.length:.6g} mm and temper to {in_hrc}, {how_deep}."]
    if has_core and wanted > depth:
        notes.append(f"Induction reaches no deeper. The flanks' rating counts on {wanted:.1f} mm.")
    if _holds_dowels(model.parts[screw.part]):
        notes.append(_ERODE)
    ends = [f"{side} end" for side, steps in (("lower", body.lower), ("upper", body.upper)) if steps]
    if ends:
        notes.append(f"All beyond the thread stays soft, after a transition of up to {ceil(2 * depth)} mm.")
    if ends or has_core:
        notes.append(f"The bar is {soft.condition}, with a yield strength of {soft.end_strength:g} MPa or more.")
    return replace(
        soft,
        condition=f"thread hardened to {in_hrc}",
        method="induction",
        hardness=HARDNESS,
        hardened=(body.z, body.z + body.length),
        depth=depth if has_core else None,
        shear_depth=shear,
        soft=(*ends, "core") if has_core else tuple(ends),
        core_strength=soft.core_strength if has_core else hard,
        notes=tuple(notes),
    )


def shear_depth(engagement: Engagement) -> float:
    """The depth of the greatest shear stress in a screw's flank at the allowable pressure, taken as a line contact.

    The flanks roll as two cones do. A contact is no wider than the pitch, however flat they are.
    """
    screw, roller = engagement.zones
    lean = sin(radians(min(screw.built.flank_angles)))
    curvature = 2 * lean * (1 / screw.built.pitch_diameter + 1 / roller.built.pitch_diameter)
    pressure = min(zone.material.allowable(roundness=0.0) for zone in engagement.zones)
    strain = 2 * pressure * (screw.material.compliance + roller.material.compliance)
    return SHEAR_DEPTH * strain / max(curvature, 2 * strain / screw.built.pitch)


def _holds_dowels(part: Part) -> bool:
    """Whether a part is a screw or nut with holes for the dowels that locate the timing gears."""
    return bool(part.threaded) and any(cut.name == "timing hole" for cut in part.cuts)


def _in_hrc(treatment: HeatTreatment) -> str:
    least, most = HARDNESS
    return f"{least:g} HRC or more" if treatment.grade in _BARELY_HARD else f"{least:g} to {most:g} HRC"
