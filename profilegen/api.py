"""The Python API. Everything that is not exported from `profilegen` itself may change."""

from typing import TYPE_CHECKING, Any

from profilegen.design.finding import Finding
from profilegen.design.loading import Loading, rate
from profilegen.design.model import Model, resolve
from profilegen.design.schema import Design, with_keys
from profilegen.geometry.numerics import Array
from profilegen.report.figures import design_figures
from profilegen.report.profile_files import CHORD_TOLERANCE

if TYPE_CHECKING:
    import cadquery
    import trimesh


class Analysis:
    """What `analyze` found."""

    def __init__(self, model: Model, loading: Loading) -> None:
        self._model, self._loading = model, loading

    @property
    def passed(self) -> bool:
        """Whether the design is free of error findings."""
        return self._model.passed

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self._model.with_findings(self._loading.findings).findings

    def to_dict(self) -> dict[str, Any]:
        """All the figures, as `profilegen analyze --json` prints them."""
        return design_figures(self._model, self._loading)

    def profile(self, part: str) -> Array:
        """One pitch of a part's axial profile as rows of (z, r), as in its CSV file."""
        return self._model.member(part).built.outline(CHORD_TOLERANCE)[:, ::-1]


def analyze(design: Design, *, pressure_map: bool = False) -> Analysis:
    """Solve a design's threads, contacts and loads. Never loads the CAD kernel.

    `pressure_map` also runs the half-space solver, if the design has an axial force.
    """
    model = resolve(design)
    return Analysis(model, rate(model, pressure_map))


def build_solid(design: Design, part: str) -> "cadquery.Solid":
    """One part in its own frame. It is built whatever the findings say: see `analyze`."""
    from cadquery import Solid

    from profilegen.solids.brep import part_solid

    return Solid(part_solid(resolve(design).part(part)))


def build_mesh(design: Design, part: str, *, chord_tolerance: float | None = None) -> "trimesh.Trimesh":
    """One part in its own frame, as a closed mesh. Never loads the CAD kernel."""
    from profilegen.solids.mesh import as_mesh, part_manifold
    from profilegen.solids.mesh_files import as_trimesh

    if chord_tolerance is not None:
        design = with_keys(design, {"chord_tolerance": chord_tolerance})
    return as_trimesh(as_mesh(part_manifold(resolve(design).part(part), design.chord_tolerance)))
