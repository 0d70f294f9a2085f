"""The tool that keeps a machined machine's rollers in their places until its own parts hold them."""

from collections.abc import Sequence
from math import acos, pi, sin

from profilegen.geometry.outline import polar
from profilegen.model.assembly import Instance
from profilegen.model.parts import fits
from profilegen.model.parts.features import Hole
from profilegen.model.parts.part import Part, Plate, Threaded

SLEEVE = "assembly_sleeve"

_MATERIAL = "POM-C"
"""It cannot mark a ground flank."""

_GAP = 0.02
"""The least radial gap in mm round a roller's crests, and between the sleeve and a seat that it passes through."""

_FLUTE_GAP, _FLUTE_GAP_IN_PITCHES = 0.05, 0.05
"""The gap in mm that leaves room for a flute to be milled off its place, and the most that a fine thread can spare."""

_SHARE = 0.6
"""The share of a roller's length that the sleeve covers."""

_GRIP = 3.0
"""The length in mm by which the sleeve stands out of a nut that has pushed it off the rollers."""

_WEB = 0.1
"""The least width of the web between two flutes, over their radius."""


def assembly_sleeve(roller: Threaded, rollers: Sequence[Instance], mouth: tuple[float, float] | None = None) -> Part:
    """The tube that holds the rollers in place during assembly, with a flute in its bore for each.

    `mouth` is the radius and the depth of the end of a nut that must pass over the tube before its thread pushes it.
    """
    offset, crest = rollers[0].offset, roller.thread.crest_radius
    gap = max(_GAP, min(_FLUTE_GAP, _FLUTE_GAP_IN_PITCHES * roller.thread.pitch))
    flute = fits.rounded_radius(crest + gap, 1, max(0.05, 0.01 * crest) + _GAP - gap)
    outside = fits.rounded_radius(offset + flute + max(0.4 * flute, 1.0), 1, 0.5)
    length = _SHARE * roller.length
    if mouth:
        outside = min(outside, fits.rounded_radius(mouth[0] - _GAP, -1, 0.2 * (mouth[0] - offset - flute)))
        length = max(length, mouth[1] + _GRIP)
    length = min(fits.rounded_up(length, 1.0), fits.rounded_down(roller.length, 1.0))

    def web(bore: float) -> float:
        taken = acos((bore**2 + offset**2 - flute**2) / (2 * bore * offset))
        return 2 * bore * sin(min(pi / len(rollers) - taken, pi / 2))

    bores = [fits.rounded_radius(offset + share / 10 * flute, 1, 0.1 * flute) for share in range(8)]
    bore = next((each for each in bores if web(each) >= _WEB * flute), bores[-1])
    position = fits.rounded_down(2 * (flute - crest), 0.02)
    flutes = tuple(
        Hole("flute", flute, polar(offset, each.azimuth), -1.0, length + 1, fits.CLEAR_HOLE, position)
        for each in rollers
    )
    tube = Plate.ring(bore, outside, length, outer_fit=fits.CLEAR_SHAFT if mouth else "")
    return Part(SLEEVE, tube, flutes, material=_MATERIAL, tool=True)
