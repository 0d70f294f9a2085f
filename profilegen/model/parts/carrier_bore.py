"""The ends of a ring-grooved nut: a bore in which a carrier floats on the rollers' journals, and its retaining ring."""

from dataclasses import dataclass, replace

from profilegen.geometry.outline import split_ring
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.making import Make
from profilegen.model.parts import bodies, fits
from profilegen.model.parts.bought import circlip_part
from profilegen.model.parts.features import Step
from profilegen.model.parts.keyed_seat import squeezing_gap
from profilegen.model.parts.part import Part, Plate
from profilegen.model.parts.standard.circlips import BORE_CIRCLIPS, GROOVE_WIDTH_FIT, Circlip
from profilegen.model.threads.zone import Engagement, ThreadZone
from profilegen.spec.processes import PROCESSES, running_gap


@dataclass(frozen=True, kw_only=True)
class CarrierBore:
    """The sizes in mm of one end of a ring-grooved nut, and of the rollers' ends in it.

    The carrier lies between the `radii`, and has `play` along the axis on each side. `roller_end` are the steps beyond
    the roller's grooves, and `nut_end` those beyond the nut's. `wall` is the least that is left round a hole or a bore.
    """

    wall: float
    play: float
    radii: tuple[float, float]
    hole: fits.RunningHole
    roller_end: tuple[Step, ...]
    nut_end: tuple[Step, ...]
    retainer: Part
    circlip: Circlip | None

    @property
    def journal(self) -> Step:
        return self.roller_end[-1]

    @property
    def thickness(self) -> float:
        """The carrier's thickness. Its outer face is level with the journals' tips."""
        return self.journal.length - self.play

    @property
    def deepest(self) -> float:
        """The largest radius to which the nut's end is bored or grooved for the carrier and its retaining ring."""
        return max(step.radius for step in self.nut_end)

    def nut_end_behind(self, nut: ThreadZone, relief: float) -> tuple[Step, ...]:
        """The turned steps of the bore at one end of the nut, after a plain bore of the length `relief`.

        The nut's grooves stop short by that length. The plain bore is the first step, unless its length is 0.
        """
        if relief < ROUNDING:
            return self.nut_end
        return Step("relief", bodies.clear_of_root(nut), 0.0, relief), *bodies.moved_out(self.nut_end, relief)


def carrier_bore(in_nut: Engagement, screw: ThreadZone, make: Make, overhang: float) -> CarrierBore:
    """The sizes at one end of a ring-grooved nut, which holds a carrier and a retaining ring.

    The nut's thread reaches `overhang` further than the rollers'. If machined, it takes a circlip.
    """
    nut, roller = in_nut.zones
    machined = make.is_machined and not nut.is_printed
    wall = max(0.15 * roller.built.pitch_diameter, PROCESSES[nut.table.process].wall, make.limits.wall)
    # The rollers must bear on the nut's grooves before they can touch a carrier.
    play = running_gap(max(roller.clearance, nut.clearance), make.clearance) + 0.05 * wall
    play += max(in_nut.built.axial_gap, 0.0) if in_nut.built else 0.0
    play = fits.rounded_up(play, 0.1) if machined else play
    journal = _journal(roller, play, wall)
    hole = fits.running_hole(
        journal.radius, running_gap(roller.clearance, make.clearance), make.is_machined and not roller.is_printed
    )
    root, inner = bodies.clear_of_root(nut), screw.built.crest_radius + play
    least = max(root + 0.2 * wall, in_nut.centre_distance + hole.radius + wall + play)
    standard = (each for each in BORE_CIRCLIPS if each.diameter >= 2 * least and each.sprung_lugs >= 2 * inner)
    circlip = next(standard, None) if machined else None
    seat = circlip.diameter / 2 if circlip else least
    cone = (Step("cone", root, 0.0, seat - root, seat - root),) if PROCESSES[nut.table.process].needs_cones else ()
    start = cone[0].end if cone else 0.0
    roller_end = _reaching(roller, journal, overhang + start)
    groove_at = roller_end[-1].end + play - overhang
    groove, lip, retainer = (
        _for_a_circlip(circlip, groove_at) if circlip else _for_a_made_ring(nut, make, seat, wall, play, groove_at)
    )
    return CarrierBore(
        wall=wall,
        play=play,
        radii=(inner, seat - play),
        hole=hole,
        roller_end=roller_end,
        nut_end=(*cone, Step("carrier bore", seat, start, groove_at, fit=lip.fit), groove, lip),
        retainer=retainer,
        circlip=circlip,
    )


def _journal(roller: ThreadZone, play: float, wall: float) -> Step:
    """The turned step for a roller's journal, which starts at the end of its grooves and runs in the carrier."""
    radius = bodies.journal_radius(roller, bodies.clear_of_root(roller))
    length = fits.rounded_up(play + 2 * wall, 0.4 * wall)
    if not roller.is_printed and not getattr(roller.table, "journal_diameter", None):
        radius = fits.rounded_radius(radius, -1, 0.15 * radius)
    length = getattr(roller.table, "journal_length", None) or length
    bodies.check_journal_reach(length, play + 0.2 * wall)
    return Step("journal", radius, 0.0, length, fit="" if roller.is_printed else fits.LOCATING_SHAFT)


def _reaching(roller: ThreadZone, journal: Step, reach: float) -> tuple[Step, ...]:
    """The steps at a roller's end, with a shoulder that puts the journal at least `reach` beyond the grooves."""
    steps = bodies.thrust_steps(roller, journal.radius)
    if (lacking := reach - (steps[-1].end if steps else 0.0)) > bodies.THINNEST_WALL:
        shank = Step("relief" if steps else "shoulder", bodies.clear_of_root(roller), 0.0, lacking)
        steps = (shank, *bodies.moved_out(steps, lacking))
    return *steps, *bodies.moved_out((journal,), steps[-1].end if steps else 0.0)


def _for_a_circlip(circlip: Circlip, start: float) -> tuple[Step, Step, Part]:
    """A circlip's seat in a nut's bore: the groove step from `start`, the lip step beyond it, and the circlip."""
    end = start + circlip.groove_width
    groove = Step("groove", circlip.groove_diameter / 2, start, end)
    face = fits.rounded_up(end + circlip.edge_distance, 0.5)
    return (
        replace(groove, fit=circlip.groove_fit, length_fit=GROOVE_WIDTH_FIT),
        Step("lip", circlip.diameter / 2, end, face, fit="H8"),
        circlip_part("retainer", circlip),
    )


def _for_a_made_ring(
    nut: ThreadZone, make: Make, seat: float, wall: float, play: float, start: float
) -> tuple[Step, Step, Part]:
    """The groove in a nut for a retaining ring that is made and not bought, the lip behind it, and the ring.

    The groove begins at `start`.
    """
    fit = running_gap(nut.clearance, make.clearance)
    inner, outer, thickness = seat - play - 0.7 * wall, seat + 0.35 * wall, 0.6 * wall
    ring = Plate((split_ring(inner, outer, squeezing_gap(inner, outer, seat)),), thickness, inner, outer)
    end = start + thickness + fit
    return Step("groove", outer + fit, start, end), Step("lip", seat, end, end + wall), make.part("retainer", ring)
