"""The verdict and the margins in words, the same for the terminal, the report and the designer."""

from collections.abc import Mapping, Sequence

from profilegen.geometry.numerics import rounded_down
from profilegen.model.finding import Finding
from profilegen.ratings.limit import MODES
from profilegen.ratings.verdict import Margin, Verdict
from profilegen.report.summary import Grid

_CHECKS = {
    **{mode: (each.title, "N") for mode, each in MODES.items()},
    "side_load": ("bending by a lone roller", "N"),
    "torque": ("torque on the drive", "N mm"),
    "whirling": ("whirling", "rpm"),
    "speed": ("speed × diameter", "rpm"),
    "acceleration": ("acceleration", "rad/s²"),
    "traction": ("traction", "friction"),
    "rolling": ("grip on the rollers", "mm"),
    "heat": ("mean heat", "W"),
    "gear_mesh": ("gears in mesh", "contact ratio"),
    "gear_width": ("width of the gears", "mm"),
    "stroke": ("stroke", "mm"),
    "life": ("life", "turns"),
    "assembly": ("checks of the design", ""),
}
"""The title of each margin, and what its demand and its limit are given in."""

_WHY_UNRATED = ("not_rated", "not_converged", "no_flank_contact", "edge_contact", "one_flank_only")
"""The codes of the findings that say why a load is not rated, the most telling first."""


def verdict_words(verdict: Verdict, margins: Mapping[str, Margin], findings: Sequence[Finding]) -> tuple[str, str]:
    """A design's verdict as one word, such as "Holds" or "Fails", and the sentences that explain it."""
    if verdict == "unloaded":
        return "Unloaded", "No load is given, so there is no job to judge. Add axial_force under [load]."
    if "assembly" in margins:
        return "Fails", "The design fails a check, so it cannot be made or put together."
    if any(_is_unrated(name, each) for name, each in margins.items()):
        said = "No load can be rated for the job given, nor is it known whether the rollers would roll."
        why = [each.message for code in _WHY_UNRATED for each in findings if each.code == code]
        return "Fails", " ".join([said, *why[:1]])
    telling = sorted(shown_margins(margins), key=lambda name: margins[name].ratio)
    said = "The design does the job given." if verdict == "holds" else "The design does not do the job given."
    least = next(iter(telling), None)
    weakest = next((name for name in telling if name in MODES), least)
    if least:
        said += f" Its least margin is {_ratio(margins[least])}, on {_CHECKS[least][0]}."
    if weakest and weakest != least:
        said += f" The least margin of strength is {_ratio(margins[weakest])}, on {_CHECKS[weakest][0]}."
    return verdict.capitalize(), said


def shown_margins(margins: Mapping[str, Margin]) -> dict[str, Margin]:
    """The margins to show in a report: all of them, but the stroke's only if the stroke is too short.

    The required stroke mostly sets the machine's length, and so is only just met.
    """
    return {name: each for name, each in margins.items() if name != "stroke" or each.ratio < 1}


def margin_grid(margins: Mapping[str, Margin]) -> Grid:
    shown = shown_margins(margins)
    rows = [(*_CHECKS[name], _amount(each.demand), _limit(name, each), _ratio(each)) for name, each in shown.items()]
    return Grid(("Margins", "unit", "demand", "limit", "ratio"), rows, labels=2)


def _is_unrated(name: str, margin: Margin) -> bool:
    """Whether a margin stands for flanks that have no rating, which count as carrying nothing."""
    return name == "contact" and not margin.limit


def _limit(name: str, margin: Margin) -> str:
    return "not rated" if _is_unrated(name, margin) else _amount(margin.limit)


def _ratio(margin: Margin) -> str:
    """A design's limit over the job's demand, as text, rounded down so that a ratio under 1 never reads as 1."""
    return f"{rounded_down(margin.ratio, 3):,.12g}" if margin.ratio > 0 else "0"


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
