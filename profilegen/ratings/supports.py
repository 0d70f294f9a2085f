"""What the allowable load leaves to the user: a carrier that is only a suggestion, and a lone roller's side force."""

from collections.abc import Iterator

from profilegen.model.finding import Finding
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.drive import torque_per_newton
from profilegen.ratings.limit import newtons
from profilegen.ratings.shafts import carrier_limits, has_own_carrier, screw_shaft


def support_findings(capacity: Capacity) -> Iterator[Finding]:
    yield from _carrier_findings(capacity)
    yield from _side_load_findings(capacity)


def _carrier_findings(capacity: Capacity) -> Iterator[Finding]:
    model = capacity.rating.model
    if model.layout != "pair" or "carrier" not in model.parts:
        return
    process, is_metal = model.parts["carrier"].process, model.members["roller"].table.process == "machined"
    if is_metal and process != "machined" and "bearing" not in model.parts:
        yield Finding(
            "warning",
            "weak_carrier",
            "Machined rollers bear directly on a printed carrier. That is not rated, and may give way far sooner.",
            'Set gears.process = "machined"; or run the rollers in a roller.bearing.',
        )
    elif not has_own_carrier(model):
        limits = carrier_limits(model, torque_per_newton(capacity.rating))
        weakest = min(limits, key=lambda each: each.force, default=None)
        if weakest and weakest.force < capacity.allowable:
            yield Finding(
                "info",
                "weak_carrier",
                "The allowable load is for the threads, and leaves out the carrier that is drawn for the rollers. "
                f"That takes only {newtons(weakest.force)}, as limited by its {weakest.place or 'drive shaft'}.",
                "For more than that, hold the rollers in a housing of your own.",
            )


def _side_load_findings(capacity: Capacity) -> Iterator[Finding]:
    """With no roller opposite, the flank's radial force bends the screw away."""
    rating, model = capacity.rating, capacity.rating.model
    if model.layout != "pair" or rating.roller_set.count > 1 or not model.slack or not (shaft := screw_shaft(model)):
        return
    force = model.slack.engagement / 2 / (rating.rows["screw"].slope * shaft.sag())
    if 0 < force < capacity.allowable:
        yield Finding(
            "info",
            "side_load",
            f"A lone roller pushes the screw aside, and at a load of {newtons(force)} bends it half out of mesh. "
            "The allowable load holds only if the screw is supported opposite the roller.",
            "Set roller.count = 3; or support the screw there.",
        )
