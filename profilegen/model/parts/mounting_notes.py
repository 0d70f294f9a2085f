"""What a screw or a nut lacks by which to mount it, so that its sheet can say that this is meant."""

from collections.abc import Sequence

from profilegen.model.parts.part import Part

_AGREE = "Agree any such feature before the part is made and hardened."


def nut_mounting_note(halves: Sequence[Part]) -> str | None:
    """The note that says how a nut without a flange is to be clamped, or None if the nut has a flange.

    `halves` holds the whole nut, or the two halves of a split one.
    """
    if any(body.flange for part in halves for body in part.threaded):
        return None
    return f"No flange or key is wanted: the customer clamps it by its outside and its end faces. {_AGREE}"


def screw_mounting_note(screw: Part) -> str | None:
    """The note on a screw whose ends have nothing to take its load, or nothing to take its torque."""
    stubs = [stub for body in screw.threaded for stub in body.stubs if stub]
    lacks = ["fastening thread"] * (not any(stub.shoulder for stub in stubs))
    lacks += ["flat", "keyway"] * (not any(stub.drive for stub in stubs))
    if not lacks:
        return None
    *first, last = lacks
    listed = f"{', '.join(first)} or {last}" if first else last
    return f"No {listed} is wanted: the customer clamps it. {_AGREE}"
