"""The bolts of a flange, a housing or a cage. Loaded one way, they carry the whole thrust."""

from dataclasses import dataclass

from profilegen.model.model import Model
from profilegen.model.parts.bought import BOLT_CLASS, Bolt, bolt_for


@dataclass(frozen=True)
class Joint:
    """`count` bolts that hold a `part`, and reach their proof load at `force`."""

    part: str
    count: int
    bolt: Bolt

    @property
    def force(self) -> float:
        return self.count * self.bolt.proof_load

    @property
    def name(self) -> str:
        return f"{self.count} M{self.bolt.diameter:g} bolts of class {BOLT_CLASS}"


def rated_joint(model: Model) -> Joint | None:
    """The weakest of those that the design asks for."""
    design, joints = model.design, []
    if "nut" in model.parts and (flange := model.body("nut").flange) and flange.bolts.holes:
        joints.append(Joint("nut", flange.bolts.holes, bolt_for(2 * flange.bolts.hole_radius)))
    asked = design.drive_shaft or (design.roller and (design.roller.bearing or design.roller.pin))
    if asked and (joint := own_joint(model)):
        joints.append(joint)
    return min(joints, key=lambda each: each.force, default=None)


def own_joint(model: Model) -> Joint | None:
    """Of the bolts that are among the parts."""
    bolts = [each for each in model.assembly.instances if each.part == "bolt"]
    return Joint(bolts[0].role, len(bolts), model.assembly.bolt) if model.assembly.bolt else None
