"""The files of a design's parts, by format."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from typing import TYPE_CHECKING

from profilegen.export.mesh_files import assembly_3mf, part_3mf, stl
from profilegen.export.profile_table import profile_csv
from profilegen.export.step_assembly import assembly_step
from profilegen.export.tables import bill_csv
from profilegen.model.parts.part import Part
from profilegen.parallel import in_background
from profilegen.printable import printable
from profilegen.ratings.preload import PreloadFigures
from profilegen.rules.check import CheckedModel
from profilegen.solids.mesh.part_mesh import Mesh, as_mesh, part_manifold
from profilegen.solids.size import check_faces, check_triangles, face_estimate

if TYPE_CHECKING:
    from profilegen.manufacture.drawing.marks import Mark

FileJob = tuple[str, Callable[[], bytes | str]]
"""A file's name, and the function that makes its content."""


def file_jobs(
    model: CheckedModel,
    formats: Collection[str],
    steps_made_elsewhere: Callable[[str], bytes] | None = None,
    preload: PreloadFigures | None = None,
) -> Iterator[FileJob]:
    """The name of each part file in these formats, with a function that makes its content.

    Each solid and mesh is built once, when a file first needs it.

    `steps_made_elsewhere` gives a part's STEP file by its name, from another process. `preload` holds the figures
    of a preloaded machine, for its assembly sheet.
    """
    parts, tolerance = model.parts, model.design.chord_tolerance

    @cache
    def mesh(name: str) -> Mesh:
        return as_mesh(part_manifold(parts[name], tolerance))

    @cache
    def step(name: str) -> bytes:
        return steps_made_elsewhere(name) if steps_made_elsewhere else _step_file(parts[name])

    def of_part(name: str) -> Iterator[FileJob]:
        if "step" in formats:
            check_faces(parts[name])
            yield f"{name}.step", lambda: step(name)
        if "stl" in formats or "3mf" in formats:
            check_triangles(parts[name], tolerance)
        if "stl" in formats:
            yield f"{name}.stl", lambda: stl(mesh(name))
        if "3mf" in formats:
            yield f"{name}.3mf", lambda: part_3mf(name, mesh(name))

    for name in model.exported_parts:
        yield from of_part(name)
    title, instances = printable(model.design.name), model.assembly.instances
    placed = [name for name, part in parts.items() if not part.tool]
    if "step" in formats and model.roller_set:
        yield "assembly.step", lambda: assembly_step(title, {name: step(name) for name in placed}, instances)
    if "3mf" in formats and model.roller_set:
        yield "assembly.3mf", lambda: assembly_3mf({name: mesh(name) for name in placed}, instances)
    if "csv" in formats and model.is_machine:
        yield "bill_of_materials.csv", partial(bill_csv, model)
    if "pdf" in formats:
        from profilegen.manufacture.drawing.sheet import sheet_marks

        for name in model.made_parts:
            yield from _sheet_jobs(model, name, partial(sheet_marks, model, name))
    if "pdf" in formats and model.is_machine:
        from profilegen.manufacture.drawing.assembly_sheet import assembly_marks

        yield from _sheet_jobs(model, "assembly", partial(assembly_marks, model, preload))
    for name in model.zones:
        yield from _zone_jobs(model, name, formats)


def _zone_jobs(model: CheckedModel, name: str, formats: Collection[str]) -> Iterator[FileJob]:
    thread = model.zones[name].built
    if "csv" in formats:
        yield f"{name}_profile.csv", partial(profile_csv, thread)
    if "dxf" in formats:
        from profilegen.export.dxf import axial_dxf, normal_dxf

        yield f"{name}_profile.dxf", partial(axial_dxf, thread)
        yield f"{name}_profile_normal.dxf", partial(normal_dxf, thread)


def _sheet_jobs(model: CheckedModel, name: str, draw: Callable[[], Sequence["Mark"]]) -> Iterator[FileJob]:
    from profilegen.export.sheet_dxf import sheet_dxf
    from profilegen.export.sheet_pdf import sheet_pdf

    sheet = cache(lambda: sheet_dxf(draw()))
    yield f"{name}.pdf", lambda: sheet_pdf(sheet()[1], printable(f"{model.design.name}: {name}"))
    yield f"{name}_drawing.dxf", lambda: sheet()[0].encode()


@contextmanager
def steps_in_background(parts: Iterable[Part], in_two: bool) -> Iterator[Callable[[str], bytes]]:
    """Start making the parts' STEP files in another process, and give a function that waits for one by its name.

    `in_two` gives the part with the most faces a process of its own. It takes about as long as all the others.
    """
    largest, *others = sorted(parts, key=face_estimate, reverse=True)
    groups = [[largest], others] if in_two and others else [[largest, *others]]
    with ExitStack() as stack:
        waits = [stack.enter_context(in_background(partial(_step_files, group))) for group in groups]
        by_name = {part.name: wait for group, wait in zip(groups, waits, strict=True) for part in group}
        yield lambda name: by_name[name]()[name]


def _step_files(parts: Iterable[Part]) -> dict[str, bytes]:
    return {part.name: _step_file(part) for part in parts}


def _step_file(part: Part) -> bytes:
    from profilegen.export.step import part_step
    from profilegen.solids.brep.solid import checked_solid

    return part_step(part.name, checked_solid(part))
