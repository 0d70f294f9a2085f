"""The rule by which rollers are ground to suit a measured screw and nut, where parts within their limits could bind."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, floor

from profilegen.manufacture.drawing.lettering import number
from profilegen.manufacture.drawing.subject import Subject
from profilegen.model.thread_limits import contact_play


@dataclass(frozen=True)
class Mate:
    """A screw or nut whose measured size decides the size to which the rollers are ground.

    `size` is its nominal size over gauge balls. The rollers' size changes by `factor` for each mm that it is larger.
    """

    role: str
    size: float
    factor: float


@dataclass(frozen=True)
class Matching:
    """The rule for grinding rollers to suit a measured screw and nut.

    `limits` bound the rollers' size over balls for `mates` of nominal size, and leave the axial `play`.

    Errors of pitch and flank angle may take up to `lost` of that play.
    """

    mates: tuple[Mate, ...]
    limits: tuple[float, float]
    play: tuple[float, float]
    lost: float


def matching(subject: Subject) -> Matching | None:
    """The rule for grinding rollers to suit a measured screw and nut, or None if none is needed or can be given."""
    model = subject.model
    # A stepped roller has a thread for each mate, and each has a rule of its own.
    rollers = {each.roller.name for each in model.engagements_of(subject.zone)}
    sides = [each for each in model.sides if each.roller.name in rollers]
    if not sides or len(model.sides) < len(model.engagements) or model.roller.oversize:
        return None
    roller, *mates = (Subject(model, model.body(each.name)) for each in (sides[0].roller, *(s.mate for s in sides)))
    plays = [play for each in sides if (play := contact_play(model.design, each))]
    if len(plays) < len(sides) or not all(map(_is_ground_to_size, (roller, *mates))):
        return None
    least, most = map(sum, zip(*plays, strict=True))
    if least >= 0:
        return None
    designed = sum(2 * each.built.axial_gap for each in sides if each.built)
    # The roller's tooth counts once against each mate, and every tooth's limits lie evenly about its size.
    by_size = sum(_thickness_range(each) + _thickness_range(roller) for each in mates) / 2
    lost, loosest = designed - by_size - least, designed + by_size
    # Room for the worst of every error at once may leave no tolerance, so half of the range is the most that is kept.
    tightest = min(lost, loosest / 2)
    loosest = min(loosest, most, tightest + len(sides) * _thickness_range(roller))
    if loosest <= tightest:
        return None
    per_size = len(sides) * _thickening(roller)
    smallest, largest = (_nominal(roller) + (designed - play) / per_size for play in (loosest, tightest))
    return Matching(
        tuple(Mate(each.zone.role, _nominal(each), -_thickening(each) / per_size) for each in mates),
        (smallest, largest),
        (tightest, loosest),
        lost,
    )


def _is_ground_to_size(subject: Subject) -> bool:
    zone = subject.zone
    return not (zone.is_printed or zone.is_rod or subject.limits.tolerance_class or subject.gauging is None)


def _thickness_range(subject: Subject) -> float:
    thinnest, thickest = subject.limits.tooth_thickness
    return thickest - thinnest


def _thickening(subject: Subject) -> float:
    """The axial thickness that a tooth gains for each mm of its gauge size. It is negative in a nut."""
    assert subject.gauging is not None
    least, most = subject.gauging.limits
    return subject.body.thread.sense * _thickness_range(subject) / (most - least)


def _nominal(subject: Subject) -> float:
    """The thread's designed size over gauge balls. On a barrelled roller it is the size at the middle."""
    gauging = subject.gauging
    assert gauging is not None
    return (gauging.stations[1] if gauging.stations else gauging).measurement


def overlap_notes(subject: Subject) -> Iterator[str]:
    """The notes for a thread's page of the drawing on what to do if the threads may overlap within their limits."""
    model, rule = subject.model, matching(subject)
    if model.roller.oversize:
        yield "Negative play is interference, which makes the preload. Choose the rollers that give the idle torque."
    elif rule is None:
        yield "Negative play is interference, and none is meant: try the parts together, and ease any that bind."
    elif subject.zone.role != "roller":
        yield (
            "Negative play is interference, so the rollers are ground last, by the rule on their drawing. "
            "Record this thread's gauge size for it, at its tightest place."
        )
    else:
        yield from _rule_notes(rule, barrelled=bool(subject.body.barrel), is_split=model.split is not None)


def _rule_notes(rule: Matching, barrelled: bool, is_split: bool) -> Iterator[str]:
    measured = ", and ".join(
        f"{each.role[0].upper()}, the {each.role}'s size {'between' if each.role == 'nut' else 'over'} balls"
        for each in rule.mates
    )
    terms = "".join(
        f" {'+' if each.factor > 0 else '-'} {abs(each.factor):.3f} × ({each.role[0].upper()} - {each.size:.4f})"
        for each in rule.mates
    )
    smallest, largest = ceil(rule.limits[0] * 10_000) / 10_000, floor(rule.limits[1] * 10_000) / 10_000
    yield f"Negative play is interference, so grind the rollers last. First measure {measured}, at the tightest place."
    yield (
        f"Size over balls{' in the middle' * barrelled} = {smallest:.4f}{terms}, "
        f"and up to {number(largest - smallest, 4)} more. Reach it by infeed alone. Shift the limits of every "
        f"diameter{', and the sizes near the ends,' * barrelled} by this size less the nominal one; the tooth follows."
    )
    why = "each half must run free, and the spacer then takes out the play" if is_split else "there must be no preload"
    yield (
        f"These sizes leave {rule.play[0]:.3f} to {rule.play[1]:.3f} of axial play. Errors of pitch and angle, all at "
        f"their worst, would take {rule.lost:.3f} off that. If a spot is tight, grind the rollers smaller: {why}."
    )
