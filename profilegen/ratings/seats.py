"""The load limits of the bought bearings and pins that rollers run on, and the drag of plain seats."""

from profilegen.mechanics.sharing import Sharing
from profilegen.model.model import Model
from profilegen.model.parts.bought import THRUST_SHARE, BallBearing, bearing_of
from profilegen.ratings.sections import RoundSection

PIN_STRENGTH = 300.0
"""The strength in MPa of a bought pin, which is taken to be of mild steel."""


def ball_bearing(model: Model) -> BallBearing | None:
    roller = model.design.roller
    return bearing_of(roller.bearing) if roller and roller.bearing and "bearing" in model.parts else None


def seat_shares(model: Model, sharing: Sharing) -> dict[str, float]:
    """The ratio of load to limit for a roller's ball bearing or pin. Empty if neither is rated."""
    radial = float(abs(sharing.journal_forces).max(initial=0.0))
    if (bearing := ball_bearing(model)) and bearing.static_rating:
        # One bearing of the two takes all the thrust. ISO 76's equivalent load never passes both of these.
        load = max(radial, sharing.force / THRUST_SHARE)
        return {"bearing": load / bearing.static_rating}
    if "pin" in model.parts and model.design.roller and model.design.roller.pin and model.assembly.support:
        arm = max(model.assembly.support.z) - model.body(model.roller.name).length
        return {"pin": radial * arm / RoundSection(model.design.roller.pin / 2, 0.0).modulus / PIN_STRENGTH}
    return {}


def seat_arm(model: Model, radial_share: float) -> float:
    """The friction radius of a roller's plain bearings in mm: drag torque / (thrust × friction coefficient).

    It is 0 if the roller has none.
    """
    if not model.is_machine or "bearing" in model.parts:
        return 0.0
    body = model.roller_part.threaded[0]
    journal, shoulder = body.step("journal"), body.step("shoulder")
    inner = journal.radius if journal else body.back_radius
    face = 0.0 if model.held else (inner + (shoulder.radius if shoulder else body.thread.root_radius)) / 2
    # With neither journal nor pin, it runs on its crests.
    around = inner if journal or (model.design.roller and model.design.roller.pin) else body.thread.crest_radius
    return face + radial_share * around
