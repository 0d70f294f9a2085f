"""A shaft with a foot that bolts onto a nut's flange or a cage."""

from profilegen.model.making import Make
from profilegen.model.parts.bought import Bolt
from profilegen.model.parts.features import BoltCircle, Boss, Stub
from profilegen.model.parts.part import Part, Plate
from profilegen.model.parts.stubs import drive_cuts, stub_of
from profilegen.spec.feature_tables import ShaftEnd

_PAST_HEADS = 0.2
"""The gap in mm between the shaft and the heads of its bolts."""


def room_for_shaft(bolts: BoltCircle, bolt: Bolt) -> float:
    """The largest diameter of a drive shaft that clears the heads of the bolts round it."""
    return 2 * (bolts.radius - bolt.reach - _PAST_HEADS)


def drive_shaft(
    table: ShaftEnd, foot: Plate, bolts: BoltCircle, bolt: Bolt, make: Make, usual: tuple[float, float]
) -> tuple[Part, Stub]:
    """A drive shaft on its bolted base plate (`foot`) as a `Part`, and the sizes of its shaft end.

    `usual` is the shaft's default diameter and length.
    """
    room, (diameter, length) = room_for_shaft(bolts, bolt), usual
    defaults: dict[str, object] = {"length": table.length or length}
    if not table.diameter:
        defaults["diameter"] = 2 * stub_of(ShaftEnd(), "drive_shaft", min(room, diameter)).radius
    if table.is_empty:
        defaults |= {"flat": True, "drive_length": min(2 * diameter, length / 2)}
    stub = stub_of(table.model_copy(update=defaults), "drive_shaft", room, machined=make.process == "machined")
    tip = foot.thickness + stub.length
    cuts = bolts.cuts("bolt hole", 0.0, foot.thickness) + drive_cuts(stub, tip, up=True)
    shaft = Boss("stub", stub.radius, (0.0, 0.0), foot.thickness / 2, tip)
    return make.part("drive_shaft", foot, cuts, [shaft]), stub
