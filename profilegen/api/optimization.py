"""The function `optimize`, which finds the roller flank that carries the most load."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from profilegen.api.common import PathLike, checked, output_folder, solved, with_report
from profilegen.api.result import Written
from profilegen.export.design_copy import write_design
from profilegen.progress import Progress, silent
from profilegen.records import NOT_IN_JSON
from profilegen.report.optimization import optimum_summary
from profilegen.report.summary import Summary
from profilegen.spec.design_file import located
from profilegen.spec.schema import Design
from profilegen.studies.flank_search import RatedFlanks
from profilegen.studies.optimum_figures import OptimumFigures, optimum_figures


@dataclass(frozen=True, kw_only=True, repr=False)
class Optimization(Written, OptimumFigures):
    """The result of `optimize`: its figures, and the best `design` or None if no flank can be improved."""

    design: Design | None = field(metadata=NOT_IN_JSON)
    _name: str = field(metadata=NOT_IN_JSON)
    _best: RatedFlanks | None = field(metadata=NOT_IN_JSON, compare=False)

    def _summary(self) -> Summary:
        return optimum_summary(self, self._name)

    def _pictures(self) -> Mapping[str, bytes]:
        from profilegen.report.load_plots import pressure_figure
        from profilegen.report.plotting import drawn

        best = self._best.capacity if self._best else None
        if best is None:
            return {}
        rating, force = best.rating, best.allowable
        return {"pressure": drawn(lambda: pressure_figure(rating.maps(rating.worst_patches(force))))}


def optimize(design: Design, folder: PathLike | None = None, *, progress: Progress = silent) -> Optimization:
    """Find the flank shape, roller barrel and root radii that give a design its greatest allowable load.

    The optimized design is written only if a `folder` is given.
    """
    with located(checked(design)), output_folder(folder, design) as output:
        figures, best = optimum_figures(design, progress)
        better = best.model.design.with_keys({"name": f"{design.name[:190]}-optimized"}) if best else None
        result = Optimization(**vars(figures), design=better, _name=design.name, _best=best)
        if output is None or better is None:
            return result
        write_design(solved(better, tries_fixes=False), output)
        for name, picture in result._pictures().items():
            output.write(f"{name}.png", picture)
        return with_report(result, output, "optimize.json")
