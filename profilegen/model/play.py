"""What is left of the threads' and the gears' mesh when every fit has given way."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import radians, tan

from profilegen.geometry.contact import Contact, radial_gaps
from profilegen.geometry.gears import contact_ratio
from profilegen.model.assembly import Assembly
from profilegen.model.finding import Finding
from profilegen.model.parts.part import Plate
from profilegen.model.stroke import travelled
from profilegen.model.threads.derive import Engagement


@dataclass(frozen=True, kw_only=True)
class Slack:
    """At the `mate` that keeps least: its threads' radial `overlap` with the rollers, and how far they can `give`.

    `contact_ratio` is the gears', with the rollers and the gears moved apart.
    """

    mate: str
    overlap: float
    give: float
    contact_ratio: float | None

    @property
    def engagement(self) -> float:
        return self.overlap - self.give


def slack(assembly: Assembly, engagements: dict[str, Engagement]) -> Slack | None:
    contacts = {name: each.built for name, each in engagements.items() if each.built}
    if assembly.roller_set is None or len(contacts) < len(engagements):
        return None
    give = {mate: _give(assembly, [each for name, each in contacts.items() if name != mate]) for mate in contacts}
    overlap = {
        mate: each.roller.crest_radius - each.pairing.radius_at(each.mate.crest_radius)
        for mate, each in contacts.items()
    }
    mate, holder = min(contacts, key=lambda name: overlap[name] - give[name]), assembly.roller_set.holder
    ratio = contact_ratio(*assembly.gears, give[holder] + assembly.gear_play) if assembly.gears and holder else None
    return Slack(mate=mate, overlap=overlap[mate], give=give[mate], contact_ratio=ratio)


def _give(assembly: Assembly, others: list[Contact]) -> float:
    """How far a roller can back away from one mate, until its support or the other mate stops it."""
    if assembly.support is None:
        return 0.0
    play, carrier = assembly.support.play, assembly.parts["carrier"].body
    if len(assembly.rollers) == 1 and not others and isinstance(carrier, Plate):
        # Nothing opposite holds a lone roller in, so its carrier moves off until it rubs on the mate.
        mate = assembly.body(travelled(assembly))
        play += abs((carrier.outer_radius if mate.thread.internal else carrier.inner_radius) - mate.thread.crest_radius)
    return min([play, *map(_radial_room, others)])


def _radial_room(contact: Contact) -> float:
    slope = sum(tan(radians(angle)) for angle in contact.mate.flank_angles) / 2
    on_flanks = contact.axial_gap / slope if slope else float("inf")
    return max(min(on_flanks, *radial_gaps(contact.mate, contact.roller)), 0.0)


def slack_findings(found: Slack | None) -> Iterator[Finding]:
    if found is None:
        return
    if found.engagement <= 0:
        yield Finding(
            "error",
            "pull_through",
            f"The rollers' threads overlap the {found.mate}'s by {found.overlap:.2f} mm, "
            f"and the rollers can give way by {found.give:.2f} mm. The {found.mate} slides past them without turning.",
            "Use a coarser pitch, or less clearance on the rollers and their carriers.",
        )
    if found.contact_ratio is not None and found.contact_ratio < 1:
        left = f"With all play taken up, {max(found.engagement, 0):.2f} mm of thread is left in mesh, and the gears"
        if found.contact_ratio > 0:
            left += f"' contact ratio falls to {found.contact_ratio:.2f}. Their teeth meet tip to tip, and may skip."
        else:
            left += " skip freely."
        yield Finding("warning", "gears_skip", left, "Use a coarser pitch, a larger mechanism or less clearance.")
