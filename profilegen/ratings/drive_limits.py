"""What a machine's drive and mounting must take besides its axial load: the driver's whole torque, and the thrust."""

from collections.abc import Iterator

from profilegen.model.finding import Finding, finding
from profilegen.model.model import Model
from profilegen.ratings.drive import Drive
from profilegen.ratings.duty import greatest_force, load_of
from profilegen.ratings.ends import end_limits
from profilegen.ratings.keys import key_limits
from profilegen.ratings.limit import Limit
from profilegen.ratings.motor import Motor
from profilegen.ratings.shafts import torsion_limits


def torque_margin(model: Model, drive: Drive | None, motor: Motor | None) -> tuple[float, Limit] | None:
    """The peak drive torque times the safety factor, and the torque limit of the weakest key or shaft.

    Both are in N·mm.

    It is None unless inertia or a preload adds to the torque, which else goes with the axial load and is rated so.
    """
    if not (motor or (drive and model.is_preloaded)):
        return None
    limits = key_limits(model, 1.0, 0.0) + [each for each in end_limits(model, 1.0) if each.place == "drive end"]
    limits += torsion_limits(model)
    torque = max(motor.peak_torque if motor else 0.0, drive.torque if drive else 0.0)
    weakest = min(limits, key=lambda each: each.force, default=None)
    return (torque * load_of(model.design).safety_factor, weakest) if weakest else None


def loose_end(model: Model) -> int | None:
    """The index (0 lower, 1 upper) of the screw's floating end if neither end can take the thrust, or else None."""
    screw = model.first_body("screw")
    if screw is None or any(stub and stub.support != "floating" for stub in screw.stubs):
        return None
    return max((index for index, stub in enumerate(screw.stubs) if stub), default=None)


def drive_findings(model: Model, twisted: tuple[float, Limit] | None, motor: Motor | None) -> Iterator[Finding]:
    """The findings on an overloaded key or shaft, a screw with no end to take thrust, or an idle drive shaft.

    `twisted` is the peak drive torque and the limit on it, as `torque_margin` returns them.
    """
    if twisted and twisted[0] > twisted[1].force:
        torque, limit = twisted
        key = "drive_shaft.diameter" if limit.part == "drive_shaft" else "screw.ends"
        message = (
            f"The drive takes {torque / 1000:.3g} N m, with its inertia, any preload and the safety factor. "
            f"The {limit.part.replace('_', ' ')}'s {limit.place} carries only {limit.force / 1000:.3g} N m."
        )
        yield finding("key_overloaded", message, "Make that end thicker, or the move slower.", key, limit.part)
    if (index := loose_end(model)) is not None and greatest_force(model.design)[0]:
        key = f"screw.ends.{index}.support"
        message = "A floating end takes no thrust, and the screw has no other end that could."
        yield finding("end_overloaded", message, "Make one end fixed.", key, "screw", {key: "fixed"})
    rollers = model.roller_set
    if motor and rollers and model.assembly.drive_shaft and model.held and model.design.driver is None:
        message = f"The nut has a drive shaft, but the motor's figures are for turning the {rollers.driver}."
        yield finding("idle_drive_shaft", message, "Name the driver.", "driver", "drive_shaft", {"driver": "nut"})
