"""The function `coupon`, which makes test pieces for finding a printer's clearance."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from profilegen.api.common import PathLike, output_folder, positive, solved, with_report
from profilegen.api.result import Written
from profilegen.errors import ArgumentError
from profilegen.export.mesh_files import part_3mf, stl
from profilegen.manufacture.coupon import PLACES, CouponFigures, clearances_of, coupon_findings, trial_of
from profilegen.manufacture.coupon_plate import CouponPlate, coupon_plate
from profilegen.model.finding import passes, ranked
from profilegen.records import NOT_IN_JSON
from profilegen.report.coupon import coupon_figure, coupon_summary
from profilegen.report.summary import Summary
from profilegen.spec.design_file import located
from profilegen.spec.schema import Design


@dataclass(frozen=True, kw_only=True, repr=False)
class Coupon(Written, CouponFigures):
    """The result of `coupon`: a plate of test pieces for finding a printer's clearance.

    Printing the result gives the instructions. Its attributes are the keys of its JSON.
    """

    _name: str = field(metadata=NOT_IN_JSON)
    _plate: CouponPlate = field(metadata=NOT_IN_JSON, compare=False)

    def _summary(self) -> Summary:
        return coupon_summary(self, self._name)

    def _pictures(self) -> Mapping[str, bytes]:
        from profilegen.report.plotting import drawn

        return {"coupon": drawn(lambda: coupon_figure(self, self._plate, self._name))}


def coupon(
    design: Design, folder: PathLike | None = None, *, part: str | None = None, step: float | None = None
) -> Coupon:
    """Make marked test pieces of a design's threads, to print and find the clearance that a printer needs.

    Their clearances are `step` apart. They are written if a `folder` is given.

    `part` chooses the printer, where the design's parts are printed in different ways.
    """
    if step is not None and positive("step", step) < 10**-PLACES:
        raise ArgumentError("step", f"{step:g} mm is finer than the marks", f"Give {10**-PLACES:g} mm or more.")
    model = solved(design)
    with located(design):
        trial = trial_of(model, part)
        clearances = clearances_of(trial, step)
        plate, findings = coupon_plate(trial, clearances), ranked(coupon_findings(model, trial, clearances))
    result = Coupon(
        passed=passes(findings),
        findings=findings,
        process=trial.process,
        clearances=tuple(clearances),
        keys=trial.keys,
        tried_on=trial.tried_on,
        layer_height=trial.layer_height,
        plate_size=tuple(round(float(each), 1) for each in np.ptp(plate.mesh.vertices, axis=0)),
        pieces=plate.pieces,
        _name=design.name,
        _plate=plate,
    )
    with output_folder(folder, design) as output:
        if output is None:
            return result
        output.write("coupon.stl", stl(plate.mesh))
        output.write("coupon.3mf", part_3mf("coupon", plate.mesh))
        output.write("coupon.png", result._pictures()["coupon"])
        return with_report(result, output, "coupon.json")
