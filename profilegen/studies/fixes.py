"""Fixes: the proposals of a design's findings are tried, and those that work are offered in words."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from profilegen.errors import DesignError, Keys
from profilegen.geometry.numerics import to_digits
from profilegen.model.finding import Finding, Fix, Proposal, error_finding, faults, new_errors, passes
from profilegen.model.model import Model
from profilegen.ratings.capacity import Capacity
from profilegen.ratings.findings import unrated_findings
from profilegen.ratings.flanks import flanks_each_way
from profilegen.ratings.loading import Loading, rate
from profilegen.rules.check import CheckedModel, try_change
from profilegen.spec.schema import PART_TABLES, Design, design_value
from profilegen.spec.table import AUTO
from profilegen.studies.automatic import settled_model

_MOST_FIXES = 2
_MOST_TRIALS = 24
"""The most designs that are solved for one finding."""

_FURTHER_CHANGES = 3
"""The most changes that are added to a proposal, for the faults that it uncovers."""

_RUNS_AWAY = "friction then does not hold or raise a load"
_DRAWBACKS = {
    "traction": _RUNS_AWAY,
    "holds_no_load": _RUNS_AWAY,
    "rollers_drag": "the rollers then stall in their plain seats",
}
"""The words for each finding that keeps a machine from working, though its design passes."""


@dataclass(frozen=True)
class _Trial:
    """The outcome of one change to a design. A refused one has no `model`, and the refusal is its one finding."""

    keys: Keys
    findings: Sequence[Finding]
    model: Model | None = None
    is_rated: bool = False
    allowable: float | None = None

    @property
    def faults(self) -> set[tuple[str, str | None]]:
        return faults(self.findings)


def with_fixes(model: CheckedModel) -> CheckedModel:
    """The same model, with tested changes of design keys attached to its findings as advice. None is applied."""
    if not any(each.proposals for each in model.findings):
        return model
    search = _FixSearch(_judged({}, lambda _: model, with_load=False), partial(_changed, model), with_load=False)
    return replace(model, findings=tuple(map(search.fixed, model.findings)))


def rate_with_fixes(model: CheckedModel, with_maps: bool = False) -> Loading:
    """The load rating of a design, with advice on carrying more and with tested fixes attached to its findings."""
    loading = rate(model, with_maps, advised=True)
    return replace(loading, findings=with_load_fixes(model, loading.findings, loading.capacity))


def with_load_fixes(model: CheckedModel, findings: Sequence[Finding], capacity: Capacity | None) -> tuple[Finding, ...]:
    """The `findings` of a load rating, each with the changes of design keys attached that were shown to remove it."""
    before = _Trial({}, (*model.findings, *findings), model, bool(capacity), capacity.allowable if capacity else None)
    return tuple(map(_FixSearch(before, partial(_changed, model), with_load=True).fixed, findings))


def with_input_fixes(target: Finding, changed: Callable[[Keys], Design]) -> Finding:
    """The error `target` of a refused design, with the changes of keys attached that were shown to remove it.

    `changed` makes that design with some keys set anew.
    """
    return _FixSearch(_Trial({}, [target]), lambda keys: settled_model(changed(keys)), with_load=True).fixed(target)


def _changed(model: Model, keys: Keys) -> CheckedModel | DesignError:
    return settled_model(model.design.with_keys(keys)) if AUTO in keys.values() else try_change(model, keys)


def _judged(keys: Keys, change: Callable[[Keys], CheckedModel | DesignError], with_load: bool) -> _Trial:
    """The outcome of solving a design with `keys` changed: its model, its findings and any allowable load.

    Unless `with_load`, the rating goes only as far as to find its errors.
    """
    try:
        if isinstance(model := change(keys), DesignError):
            raise model
        if with_load:
            loading = rate(model)
            allowable = loading.capacity.allowable if loading.capacity else None
            return _Trial(keys, (*model.findings, *loading.findings), model, bool(loading.capacity), allowable)
        is_rated = bool(flanks_each_way(model))
        return _Trial(keys, (*model.findings, *(() if is_rated else unrated_findings(model))), model, is_rated)
    except DesignError as error:
        return _Trial(keys, [error_finding(error)])


class _FixSearch:
    """The search for fixes to the findings of one design. It solves each change once."""

    def __init__(self, before: _Trial, change: Callable[[Keys], CheckedModel | DesignError], with_load: bool) -> None:
        self._before, self._change, self._with_load = before, change, with_load
        self._trials: dict[str, _Trial] = {}
        self._trials_left = 0
        self._rated: dict[str, _Trial] = {}

    def fixed(self, target: Finding) -> Finding:
        """The finding `target` with those of its proposed changes that work attached, and named in its remedy."""
        self._trials_left, found = _MOST_TRIALS, dict[str, tuple[_Trial, str]]()
        # Single changes first. Only if none is enough are others added to them.
        for further in (0, _FURTHER_CHANGES):
            for proposal in target.proposals:
                if len(found) < _MOST_FIXES and (trial := self._best(target, proposal, further)):
                    found.setdefault(repr(trial.keys), (trial, proposal.reason))
            if found:
                break
        said = ". Or ".join(self._sentence(trial, reason) for trial, reason in found.values())
        was, now = self._before.allowable, next((trial.allowable for trial, _ in found.values()), None)
        gain = f"{to_digits(now / was):g} times as much, {now:,.0f} N" if was and now else ""
        return replace(
            target,
            remedy=target.wording.replace("{fixes}", said[0].upper() + said[1:]).replace("{gain}", gain)
            if found
            else target.remedy,
            fixes=tuple(Fix(dict(trial.keys), self._effect(trial)) for trial, _ in found.values()),
            proposals=(),
            wording=Finding.wording,
        )

    def _sentence(self, trial: _Trial, reason: str) -> str:
        drawback = self._drawback(trial)
        return _in_words(trial.keys) + (f": {reason}" if reason else "") + (f" (but {drawback})" if drawback else "")

    def _drawback(self, trial: _Trial) -> str:
        """A phrase that warns of a fault in the rollers' rolling that a trial change brings, or "" if it brings none.

        Only a rating shows it. So a change that gives a machine with no gears other rollers, or its first rating, is
        rated in any case.
        """
        is_other = not self._before.is_rated or any(key in trial.keys for key in ("roller.thread", "roller.starts"))
        if is_other and trial.is_rated and not self._with_load and trial.model and not trial.model.assembly.gears:
            if (name := repr(trial.keys)) not in self._rated:
                self._rated[name] = _judged(trial.keys, self._change, with_load=True)
            trial = self._rated[name]
        new = {each.code for each in trial.findings} - {each.code for each in self._before.findings}
        return next((words for code, words in _DRAWBACKS.items() if code in new), "")

    def _best(self, target: Finding, proposal: Proposal, further: int) -> _Trial | None:
        """The best of a proposal's design changes that remove a finding, or None if none does.

        That is the first that brings no warning, or else the one that brings fewest.
        """
        working, known = [], self._before.faults
        for keys in proposal.options:
            if trial := self._completed(target, keys, further):
                if further or (passes(trial.findings) and trial.faults <= known):
                    return trial
                working.append(trial)
        return min(working, key=lambda each: (not passes(each.findings), len(each.faults - known)), default=None)

    def _completed(self, target: Finding, keys: Keys, further: int) -> _Trial | None:
        """A trial of a design change that removes a finding and brings no error, or None if none is found.

        Up to `further` other changes may be added to `keys`.
        """
        if (trial := self._tried(keys)) is None:
            return None
        obstacles = new_errors(self._before.findings, trial.findings) or self._left_of(target, trial)
        if not obstacles:
            # A finding of the rating also goes if there is no longer a rating, and another machine must have one.
            return trial if trial.is_rated or not (self._before.is_rated or "layout" in keys) else None
        for more in (each for proposal in obstacles[0].proposals for each in proposal.options) if further else ():
            # Another machine altogether is no way to finish a small change.
            together = {key: value for key, value in keys.items() if key not in more} | dict(more)
            if together != keys and "layout" not in more and (found := self._completed(target, together, further - 1)):
                return found
        return None

    def _left_of(self, target: Finding, trial: _Trial) -> list[Finding]:
        """The findings that show that a design change has not removed the `target` finding.

        A like finding at another key counts, unless it was there before.
        """

        def alike(findings: Iterable[Finding]) -> list[Finding]:
            return [each for each in findings if (each.code, each.part) == (target.code, target.part)]

        if trial.model is None:
            return list(trial.findings)
        others = {each.key for each in alike(self._before.findings)} - {target.key}
        return [each for each in alike(trial.findings) if each.key not in others]

    def _tried(self, keys: Keys) -> _Trial | None:
        """The outcome of solving the design with these keys changed; None if nothing changes or no trials are left."""
        if before := self._before.model:
            keys = _needed(before.design, keys)
            if _needs_other_rod(before.design, keys):
                return None
        if (name := repr(keys)) not in self._trials and keys and self._trials_left:
            self._trials_left -= 1
            self._trials[name] = _judged(keys, self._change, self._with_load)
        return self._trials.get(name)

    def _effect(self, after: _Trial) -> str:
        before = self._before
        gone, new = _named(before.faults - after.faults), _named(after.faults - before.faults)
        errors = sorted({each.code for each in after.findings if each.severity == "error"})
        said = [f"It removes {_listed(gone)}."] if gone else []
        said += [f"It brings {_listed(new)}."] if new else []
        said += [f"The design still fails with {_listed(errors)}." if errors else "The design then passes."]
        said += [f"But {drawback}."] if (drawback := self._drawback(after)) else []
        figures = (("travel per turn", "mm", _travel(before), _travel(after)),)
        for name, unit, was, now in (*figures, ("allowable load", "N", before.allowable, after.allowable)):
            if was is not None and now is not None and to_digits(was, 3) != to_digits(now, 3):
                said.append(f"The {name} goes from {to_digits(was, 3):,.9g} to {to_digits(now, 3):,.9g} {unit}.")
        return " ".join(said)


def _named(faults: set[tuple[str, str | None]]) -> list[str]:
    return sorted(f"{code} ({part})" if part else code for code, part in faults)


def _travel(trial: _Trial) -> float | None:
    return round(trial.model.roller_set.travel, 6) + 0.0 if trial.model and trial.model.roller_set else None


def _needed(design: Design, keys: Keys) -> Keys:
    """The change `keys`, less the entries that would unset a key that the design does not set anyway."""
    return {key: value for key, value in keys.items() if value is not None or design_value(design, key) is not None}


def _needs_other_rod(design: Design, keys: Keys) -> bool:
    """Whether a change of `keys` sets the starts, lead or hand of bought-rod rollers, but keeps the same rod."""
    keeps_rod = design_value(design, "roller.thread") is not None and "roller.thread" not in keys
    return keeps_rod and any(f"roller.{key}" in keys for key in ("starts", "lead", "hand"))


def _in_words(keys: Keys) -> str:
    # That ring grooves have no hand goes without saying.
    unsaid = {key.replace(".starts", ".hand") for key, value in keys.items() if key.endswith(".starts") and value == 0}
    removed = [key for key, value in keys.items() if value is None and key not in unsaid]
    removed = [f"[{key}]" if key in (*PART_TABLES, "gears") else key for key in removed]
    given = [f"{key} = {_toml(value)}" for key, value in keys.items() if value is not None]
    return ", and ".join(f"{verb} {_listed(items)}" for verb, items in (("remove", removed), ("set", given)) if items)


def _toml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key} = {_toml(each)}' for key, each in value.items())}}}"
    return f"{value:.10g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def _listed(items: list[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"
