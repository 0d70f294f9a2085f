"""All the figures of one design."""

from dataclasses import dataclass

from profilegen.model import figures as of_model
from profilegen.model.finding import Outcome, passes, ranked
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.model import Model
from profilegen.model.printing import printing_notes
from profilegen.ratings import figures as of_rating
from profilegen.ratings.capacity_figures import CapacityFigures, capacity_figures
from profilegen.ratings.drive import friction_needed
from profilegen.ratings.life import Life
from profilegen.ratings.loading import Loading
from profilegen.ratings.speeds import Speed, speeds


@dataclass(frozen=True, kw_only=True)
class ContactFigures(of_model.ContactGeometry):
    curvature: of_rating.Curvature | None
    load: of_rating.ContactLoad | None


@dataclass(frozen=True, kw_only=True)
class RatedKinematics(of_model.Kinematics):
    friction_needed: float | None
    speeds: dict[str, Speed] | None


@dataclass(frozen=True, kw_only=True)
class DesignFigures(Outcome):
    name: str
    parts: dict[str, of_model.PartFigures]
    contacts: dict[str, ContactFigures]
    kinematics: RatedKinematics | None
    gears: of_model.Gearing | None
    hardware: dict[str, of_model.HardwareFigures]
    assembly: of_model.AssemblyFigures | None
    printing: tuple[str, ...]
    capacity: CapacityFigures | None
    load: of_rating.LoadFigures | None
    life: Life | None
    shaft: of_rating.ShaftFigures | None
    assumptions: dict[str, str]


def design_figures(model: Model, loading: Loading, advised: bool = True) -> DesignFigures:
    """Unless `advised`, the capacity has no remedy, whose trials take as long as the rating."""
    rollers, findings = model.roller_set, ranked([*model.findings, *loading.findings])
    return DesignFigures(
        passed=passes(findings),
        findings=findings,
        name=model.design.name,
        parts={name: of_model.part_figures(model, name) for name in model.members},
        contacts={mate: _contact(model, loading, mate) for mate in model.engagements},
        kinematics=_motion(model, rollers, loading) if rollers else None,
        gears=of_model.gearing(model),
        hardware=of_model.hardware(model),
        assembly=of_model.assembly_figures(model, rollers) if rollers else None,
        printing=tuple(printing_notes(model.members, model.assembly.gears is not None, model.made_parts.values())),
        capacity=capacity_figures(loading, advised),
        load=of_rating.load_figures(loading),
        life=loading.life,
        shaft=of_rating.shaft_figures(model),
        assumptions=of_rating.assumptions(model, loading),
    )


def _motion(model: Model, rollers: RollerSet, loading: Loading) -> RatedKinematics:
    return RatedKinematics(
        **vars(of_model.kinematics(model, rollers)),
        friction_needed=friction_needed(loading.rating) if loading.rating else None,
        speeds=speeds(model, rollers),
    )


def _contact(model: Model, loading: Loading, mate: str) -> ContactFigures:
    rated_side = loading.rating.flanks[mate].side if loading.rating else None
    return ContactFigures(
        **vars(of_model.contact_geometry(model, mate, rated_side)),
        curvature=of_rating.curvature(loading, mate),
        load=of_rating.contact_load(loading, mate),
    )
