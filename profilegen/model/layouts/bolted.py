"""The placing of bolts and their nuts in an assembly."""

from dataclasses import replace

from profilegen.model.assembly import Assembly, Instance, Role
from profilegen.model.parts.bought import Bolt
from profilegen.model.parts.features import BoltCircle


def with_bolts(
    assembly: Assembly,
    bolt: Bolt,
    circle: BoltCircle,
    head: float,
    nut: float,
    role: Role,
    spare: float = 0.0,
    sunk: bool = False,
) -> Assembly:
    """The assembly with a bolt and a hex nut added at each hole of a bolt `circle`.

    The heads bear at z = `head`, and the nuts at z = `nut`. The bolts are chosen for that grip plus `spare`.
    Their heads may be `sunk` in counterbores.
    """
    down = head > nut
    head_z = head + bolt.diameter if down else head - bolt.diameter
    nut_z = nut - bolt.nut_height if down else nut
    placed = [
        Instance(f"{part}_{number}", part, role, z, azimuth, circle.radius, azimuth, flipped)
        for part, z, flipped in (("bolt", head_z, down), ("hex_nut", nut_z, False))
        for number, azimuth in enumerate(circle.azimuths, 1)
    ]
    parts = {part.name: part for part in bolt.parts(abs(head - nut) + spare, sunk)}
    return replace(assembly, parts=assembly.parts | parts, instances=(*assembly.instances, *placed), bolt=bolt)
