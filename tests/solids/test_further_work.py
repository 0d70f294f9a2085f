"""A user goes on with our STEP: a bore, a keyway and a flat, by boolean."""

import json
import shutil
import subprocess

import cadquery as cq
import numpy as np
import pytest
from manifold3d import Manifold

from profilegen import Design
from profilegen.export.step import part_step
from profilegen.rules.check import checked_model
from profilegen.solids.brep.solid import checked_solid
from profilegen.solids.mesh.part_mesh import part_manifold

PAIR = Design(screw={"thread": "Tr45x10", "length": 25, "chamfer": 5.5}, roller={"pitch_diameter": 20, "length": 15})

FREECAD = """
import json, FreeCAD, Part
shape, found = Part.read("part.step"), []
boxes = [Part.makeBox(*size, FreeCAD.Vector(*corner)) for size, corner in {boxes}]
for tool in [Part.makeCylinder({bore}, 99, FreeCAD.Vector(0, 0, -9)), *boxes]:
    shape = shape.cut(tool)
    found.append([len(shape.Solids), shape.isValid(), shape.Volume])
json.dump(found, open("found.json", "w"))
"""


@pytest.fixture(scope="module", params=["screw", "roller"])
def job(request, tmp_path_factory):
    """The STEP file's folder, the three cuts, and the volume after each as the mesh has it."""
    folder = tmp_path_factory.mktemp(request.param)
    model = checked_model(PAIR)
    part, thread = model.parts[request.param], model.zones[request.param].built
    (folder / "part.step").write_bytes(part_step(part.name, checked_solid(part)))
    bore = thread.root_radius / 3
    keyway = (20, 4, 11), (thread.root_radius - 1.5, -2, -1)
    flat = (60, 20, 99), (-30, thread.pitch_diameter / 2 - 1, -9)
    mesh, volumes = part_manifold(part, 0.002), []
    for tool in [
        Manifold.cylinder(99, bore, bore, 400).translate((0, 0, -9)),
        *(Manifold.cube(s).translate(c) for s, c in (keyway, flat)),
    ]:
        mesh -= tool
        volumes.append(mesh.volume())
    return folder, bore, [keyway, flat], volumes


def test_in_cadquery(job):
    folder, bore, boxes, volumes = job
    shape = cq.importers.importStep(str(folder / "part.step")).val()
    tools = [cq.Solid.makeCylinder(bore, 99, (0, 0, -9)), *(cq.Solid.makeBox(*size, corner) for size, corner in boxes)]
    for tool, volume in zip(tools, volumes, strict=True):
        shape = shape.cut(tool)
        assert (len(shape.Solids()), shape.isValid(), shape.Volume()) == (1, True, pytest.approx(volume, rel=3e-4))


@pytest.mark.skipif(not shutil.which("freecadcmd"), reason="needs FreeCAD")
def test_in_freecad(job):
    folder, bore, boxes, volumes = job
    (folder / "job.py").write_text(FREECAD.format(bore=bore, boxes=boxes))
    subprocess.run(
        ["freecadcmd", "job.py"],
        cwd=folder,
        env={"HOME": str(folder), "PATH": "/usr/bin:/bin"},
        capture_output=True,
        check=True,
    )
    found = np.array(json.loads((folder / "found.json").read_text()))
    assert found[:, :2].tolist() == [[1, True]] * 3
    assert found[:, 2] == pytest.approx(volumes, rel=3e-4)
