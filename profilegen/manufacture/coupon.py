"""The plan of a coupon, a printed test of clearance: its threads, its clearances and the keys that it settles.

A loose roller pressed on its mate meshes at any clearance, since it only stands further off. So a gauge holds three
jaws of one thread at the design's own centre distance, and is screwed onto the other thread, the master.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

from profilegen.errors import ArgumentError, DesignError
from profilegen.geometry.contact import Contact, find_contact
from profilegen.geometry.relief import offset
from profilegen.model.finding import Finding, Outcome, error_finding, finding
from profilegen.model.model import Model
from profilegen.model.printing import LAYERS, thickest_layer
from profilegen.model.threads.zone import ThreadZone
from profilegen.records import Record, Vector
from profilegen.rules.check import CheckedModel, try_change

_RANGES = {"fdm": (4, 0.05), "sla": (5, 0.025), "sls": (5, 0.05)}
"""How many clearances are tried, and how many mm apart. Only FDM takes longer for each piece more."""

_FDM_PAIRS = 3, 0.1
"""The same two figures where the masters are printed too. Crossing two pairs gives the readings in between."""

PLACES = 3
"""The decimal places of a mark, and so of the clearance that it stands for."""


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The threads of a printed clearance test: `tested` is screwed onto `master`, which may be printed beside it.

    A single part has no master in the design, and its pieces are whole slices of it.
    """

    process: str
    clearance: float
    tested: ThreadZone
    keys: tuple[str, ...]
    master: ThreadZone | None = None
    prints_master: bool = False
    contact: Contact | None = None

    @property
    def printed(self) -> list[ThreadZone]:
        return [self.tested, self.master] if self.master and self.prints_master else [self.tested]

    @property
    def tried_on(self) -> str | None:
        if self.master is None:
            return "screw" if self.tested.built.internal else "nut"
        return None if self.prints_master else self.master.name

    @property
    def layer_height(self) -> float | None:
        if self.process != "fdm":
            return None
        return min(thickest_layer(each.built) or LAYERS[-1] for each in self.printed)


@dataclass(frozen=True, kw_only=True)
class CouponPiece(Record):
    """One piece of a printed clearance test (a coupon), with its axis at `centre` on the build plate.

    Its `kind` is `gauge`, `master` or `slice`.
    """

    kind: str
    part: str
    clearance: float
    mark: str
    centre: Vector
    height: float


@dataclass(frozen=True, kw_only=True)
class CouponFigures(Outcome):
    """The figures of a plate of clearance test pieces.

    `keys` are those to set to the reading, and `tried_on` is any real part that it needs.
    """

    process: str
    clearances: Vector
    keys: tuple[str, ...]
    tried_on: str | None
    layer_height: float | None
    plate_size: Vector
    pieces: tuple[CouponPiece, ...]


def trial_of(model: Model, part: str | None) -> Trial:
    zones = model.zones
    printed = [name for name, each in zones.items() if each.is_printed]
    if not printed:
        remedy = 'Set process = "fdm", "sla" or "sls" at the top of the design, or on the part that you print.'
        raise DesignError("process", "no thread of this design is printed, so there is no clearance to find", remedy)
    if part is not None and part not in printed:
        raise ArgumentError("part", f"this design has no printed {part!r}", f"Choose from {', '.join(printed)}.")
    chosen = zones[part or ("roller" if "roller" in printed else printed[0])]
    process = chosen.table.process
    keys = tuple(dict.fromkeys(each.key("clearance") for each in zones.values() if each.table.process == process))
    alone = Trial(process=process, clearance=chosen.clearance, tested=chosen, keys=keys)
    if not model.engagements:
        return alone

    def rank(master: ThreadZone, tested: ThreadZone) -> tuple[bool, bool, float]:
        """A sort key that is least for the pair of threads that is best to test.

        A real master is the truest test, and of printed ones the smallest is the quickest.
        """
        return not _is_real(master, tested), master.built.internal, master.built.pitch_diameter

    pairs = [each.zones for each in model.engagements_of(chosen)]
    # Only a helix can be screwed through a gauge.
    choices = [(a, b) for pair in pairs for a, b in (pair, pair[::-1]) if a.built.starts]
    if not choices:
        remedy = "Give one of them 1 or more starts."
        raise DesignError("roller.starts", "both threads are ring grooves, so neither screws onto the other", remedy)
    master, tested = min(choices, key=lambda pair: rank(*pair))
    contact = model.engagements[tested.name if master.role == "roller" else master.name].nominal
    return replace(alone, tested=tested, master=master, prints_master=not _is_real(master, tested), contact=contact)


def _is_real(master: ThreadZone, tested: ThreadZone) -> bool:
    return tested.is_printed and not master.is_printed


def clearances_of(trial: Trial, step: float | None) -> list[float]:
    """The clearances that a printed test tries, `step` apart around the design's own.

    Any at which the threads no longer mesh are left out.
    """
    count, usual = _FDM_PAIRS if trial.prints_master and trial.process == "fdm" else _RANGES[trial.process]
    step, own = round(step or usual, PLACES), round(trial.clearance, PLACES)
    steps = [round(own + step * k, PLACES) + 0.0 for k in range(-((count - 1) // 2), count)]
    values = [each for each in [each for each in steps if each >= 0][:count] if _meshes(trial, each)]
    if len(values) < 2:
        cause = f"steps of {step:g} mm round {own:g} mm leave too little of this thread to test"
        raise DesignError(trial.keys[0], cause, "Use less clearance, a smaller step or a coarser pitch.")
    return values


def _meshes(trial: Trial, clearance: float) -> bool:
    with suppress(DesignError):
        threads = {each.name: offset(each.nominal, clearance) for each in trial.printed}
        if trial.master is None:
            return True
        pair = threads.get(trial.master.name, trial.master.built), threads[trial.tested.name]
        return find_contact(*pair[:: -1 if trial.master.role == "roller" else 1]) is not None
    return False


def mark_of(clearance: float) -> str:
    """A clearance as it is marked on its piece, in mm with no leading zero: .05, .10, .125."""
    return f"{clearance:.{PLACES}f}".removesuffix("0").removeprefix("0")


def coupon_findings(model: CheckedModel, trial: Trial, clearances: list[float]) -> list[Finding]:
    """The findings on a printed clearance test: design errors, clearances that bring new faults, and omitted parts."""
    found = [each for each in model.findings if each.severity == "error"]
    if trial.process == "fdm" and not all(thickest_layer(each.built) for each in trial.printed):
        message = "A flank overhangs so far that it droops at any layer height, so the reading will be too large."
        advice, key = "Use a wider thread angle, or SLA or SLS.", model.given.size_key("thread_angle")
        found.append(finding("overhang", message, advice, key, trial.tested.part))
    known = {each.code for each in model.findings if each.severity != "info"}
    faults = {each: _faults(model, trial, each) - known for each in clearances}
    if listed := "; ".join(f"{each:g} mm ({', '.join(sorted(codes))})" for each, codes in faults.items() if codes):
        message = f"The design gets new findings at these readings: {listed}."
        found.append(finding("clearance_limit", message, "Analyze it again once you have set yours."))
    for name, zone in model.zones.items():
        if zone.table.process not in ("machined", trial.process):
            message = f"This plate is for {trial.process.upper()}, and the {name} is {zone.table.process.upper()}."
            found.append(finding("other_process", message, f"Make a second coupon, for the part {name}."))
    return found


def _faults(model: Model, trial: Trial, clearance: float) -> set[str]:
    changed = try_change(model, dict.fromkeys(trial.keys, clearance))
    findings = [error_finding(changed)] if isinstance(changed, DesignError) else changed.findings
    return {each.code for each in findings if each.severity != "info"}
