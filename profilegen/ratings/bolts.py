"""The bolts of a flange, a housing or a cage. Loaded one way, they carry the whole thrust."""

from dataclasses import dataclass

from profilegen.model.model import Model
from profilegen.model.parts.bought import BOLT_CLASS, Bolt, bolt_for
from profilegen.ratings.limit import Limit


@dataclass(frozen=True)
class Joint:
    """`count` bolts that hold a `part`."""

    part: str
    count: int
    bolt: Bolt

    @property
    def limit(self) -> Limit:
        name = f"{self.count} M{self.bolt.diameter:g} bolts of class {BOLT_CLASS}"
        return Limit(self.count * self.bolt.proof_load, "bolts", self.part, None, name)


def flange_joint(model: Model) -> Joint | None:
    flange = model.body("nut").flange if "nut" in model.parts else None
    return (
        Joint("nut", flange.bolts.holes, bolt_for(2 * flange.bolts.hole_radius))
        if flange and flange.bolts.holes
        else None
    )


def own_joint(model: Model) -> Joint | None:
    """Of the bolts that are among the parts."""
    bolts = [each for each in model.assembly.instances if each.part == "bolt"]
    return Joint(bolts[0].role, len(bolts), model.assembly.bolt) if model.assembly.bolt else None
