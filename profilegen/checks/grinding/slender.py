"""The finding of `tool` that a quill is too slender for its reach, with the changes that were tried and pass."""

from dataclasses import replace

from profilegen.checks.grinding.remedies import passes_with
from profilegen.checks.grinding.trial import GrindingJob, WheelTrial
from profilegen.errors import DesignError
from profilegen.model.finding import Finding, Fix, finding, new_errors
from profilegen.model.quill import SLENDER_QUILL, USELESS_QUILL, NutBore
from profilegen.model.threads.zone import ThreadZone
from profilegen.rules.check import CheckedModel, try_change
from profilegen.rules.workshop import length_key, shorter_nut


def slender_finding(model: CheckedModel, zone: ThreadZone, trial: WheelTrial, diameter: float) -> Finding | None:
    """The finding that a grinding wheel's shaft (quill) is too slender for its reach into a nut, or None.

    Its code is `slender_quill`. `diameter` is that of the wheel in the `trial`.
    """
    job, bore = trial.job, trial.job.bore
    if bore is None or bore.reach <= SLENDER_QUILL * trial.quill:
        return None
    slenderness = bore.reach / trial.quill
    fix = _shorter(model, zone, replace(job, quill=trial.quill), diameter, bore.reach - SLENDER_QUILL * trial.quill)
    ways = [f"a quill of {bore.least_quill:g} mm"] * passes_with(replace(job, quill=bore.least_quill), diameter)
    ways += [f"{key} = {value}" for key, value in fix.keys.items()] if fix else []
    found = finding(
        "slender_quill",
        f"The quill of {trial.quill:g} mm must reach {bore.reach:.1f} mm, so it is {slenderness:.1f} diameters long. "
        f"Over {SLENDER_QUILL} it bends and chatters, which the simulated cut leaves out. "
        "A thread that is ground from both ends does not meet itself in the middle.",
        f"It passes with {', or with '.join(ways)}." if ways else "Make the nut shorter or wider.",
        length_key(model, zone),
        zone.part,
        severity="error" if slenderness > USELESS_QUILL else "warning",
    )
    return replace(found, fixes=(fix,) if fix else ())


def _shorter(model: CheckedModel, zone: ThreadZone, job: GrindingJob, diameter: float, excess: float) -> Fix | None:
    """A design fix that shortens the nut so that a wheel of this diameter can grind it, or None if none does.

    The wheel must pass its checks, on a shaft (quill) that is not too slender.
    """
    for keys in shorter_nut(model, zone, excess).options:
        changed = try_change(model, keys)
        if isinstance(changed, DesignError) or new_errors(model.findings, changed.findings):
            continue
        bore = NutBore.of(changed.overall_body(zone.name))
        slenderness = bore.reach / job.quill_for(diameter)
        if slenderness <= SLENDER_QUILL and passes_with(replace(job, bore=bore), diameter):
            return Fix(keys, f"The quill is then {slenderness:.1f} diameters long, and the wheel passes.")
    return None
