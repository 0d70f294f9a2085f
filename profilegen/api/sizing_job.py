"""The job that `size` reads from a design: its `[load]`, `[[duty]]`, `[motion]` and `stroke`."""

import os
from collections.abc import Mapping

from profilegen.api.common import PathLike
from profilegen.errors import ArgumentError
from profilegen.spec.design_file import load_tables
from profilegen.spec.schema import Design, design_value

JobSource = PathLike | Design | Mapping[str, object]

_JOB = ("load", "duty", "motion", "stroke")

_ARGUMENTS = {
    "force": "load.axial_force",
    **{name: f"load.{name}" for name in ("life", "safety_factor")},
    **{name: f"motion.{name}" for name in ("mass", "time", "dwell", "cycles")},
}
"""The design key that stands for each argument of `size`."""


def job_design(source: JobSource) -> Design:
    """A design from which to read the job (loads and move), given as a file's path, a dict of tables or a `Design`.

    The machine that it describes is not looked at.
    """
    if isinstance(source, str | os.PathLike):
        return load_tables(source, _job_only)
    if isinstance(source, Mapping):
        return _job_only(source)
    if not isinstance(source, Design):
        cause = f"a {type(source).__name__} is no design"
        raise ArgumentError("design", cause, "Pass the path of a design file, a Design, or a dict of its tables.")
    return source


def job_arguments(design: Design) -> dict[str, object]:
    """The keyword arguments for `size` that are read from a design, such as its load and its stroke."""
    given = {name: design_value(design, key) for name, key in _ARGUMENTS.items()}
    given["stroke"] = max(design.stroke or 0.0, design.motion.distance if design.motion else 0.0)
    given["level"] = design.motion is not None and not design.motion.vertical
    return {name: value for name, value in given.items() if value} | {"design": design}


def _job_only(tables: Mapping[str, object]) -> Design:
    """A design that has the loads, move and stroke of a design file's tables, on a placeholder screw.

    A misspelt table is refused, and not passed over.
    """
    kept = {str(key): value for key, value in tables.items() if key in _JOB or key not in Design.model_fields}
    return Design(**kept, screw={}, roller={})
