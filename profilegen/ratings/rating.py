"""The solver of the loads on a design's rollers, and on their most loaded turns."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from math import radians, tan

import numpy as np
from scipy.optimize import brentq

from profilegen.geometry.numerics import Array
from profilegen.mechanics.compliance import tooth_compliance, wall_compliance
from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.preload import Preload
from profilegen.mechanics.pressure_map import PressureMap
from profilegen.mechanics.roller_beam import RollerOnSprings
from profilegen.mechanics.sharing import AllCases, Case, Sharing, Spring, TurnRow, proud_factor
from profilegen.mechanics.strips import ContactPatch
from profilegen.model.model import Model
from profilegen.model.part_tolerances import part_tolerances
from profilegen.model.threads.zone import Engagement
from profilegen.ratings.carriers import carrier_give
from profilegen.ratings.flanks import flanks_each_way, side_of
from profilegen.ratings.motion import DriverTurn, TrueMotion
from profilegen.ratings.roller_model import RollerModel, roller_model
from profilegen.ratings.seats import seat_arm
from profilegen.ratings.sections import RoundSection
from profilegen.ratings.turn_errors import turn_errors
from profilegen.ratings.turn_gaps import turn_gaps
from profilegen.spec.load_tables import Load

ENDS = {"same-end": [(0, 0), (-1, -1)], "opposite-ends": [(0, -1), (-1, 0)]}
"""Where the load may enter and leave. Turning the load round swaps the two of each."""

LOAD_KEYS = ("load.axial_force", "load.speed", "load.safety_factor", "load.life")
"""The keys that say what is asked of a design, and that alter neither its parts nor what they can carry."""

_LIKE_SLOPES = 0.02
"""The share by which flanks of one angle may differ in slope, since they touch a little off the line of centres.
Friction holds that difference. Left in, it would slide a roller through all its play.
"""

_LIGHTEST = 1e-5
"""The least load that is solved, as a share of the contacts' limit. Under it, their give is lost in rounding."""


@dataclass(frozen=True)
class Loaded:
    """The loads on the rollers' turns under an axial `force` on all rollers together.

    `sharings` are one roller's, for each way to mount the parts. Those that raise the load come first, and then those
    that lower it. By mate, `peaks` is the most that any turn carries if the parts are exact, and `worst` if they are as
    far off as the tolerances allow. The flanks are then `pressed` as by that axial force with no friction, and `tilts`
    is the angle between them, in radians. The largest roller carries `roller_factor` times the mean.
    """

    force: float
    sharings: list[Sharing]
    peaks: dict[str, float]
    worst: dict[str, float]
    pressed: dict[str, float]
    tilts: dict[str, float]
    roller_factor: float

    @property
    def sharing(self) -> Sharing:
        """The load sharing among a roller's turns, in the load case that puts the greatest force on one turn."""
        return _highest(self.sharings)

    @cached_property
    def all_cases(self) -> AllCases:
        return AllCases.of(self.sharings)

    @property
    def most_on_journals(self) -> Sharing:
        """The load sharing in the case that presses hardest on a journal."""
        return self.sharings[int(np.abs(self.all_cases.journal_forces).max(axis=1).argmax())]

    @property
    def by_sense(self) -> tuple[Sharing, Sharing]:
        """The worst distribution of load over a roller's turns while the load is raised, and while it is lowered."""
        half = len(self.sharings) // 2
        return _highest(self.sharings[:half]), _highest(self.sharings[half:])

    @property
    def tolerance_factor(self) -> float:
        """The ratio of the greatest load on a turn with manufacturing tolerances to that with exact parts."""
        return max(self.worst.values()) / max(self.peaks.values())


def _highest(sharings: list[Sharing]) -> Sharing:
    return max(sharings, key=lambda each: float(each.forces.max()))


class Rating:
    """The solver of the loads on a design's rollers and their turns, in one direction of load.

    Every contact of the design must be one that can be rated. Its tables are by engagement. It is `running`, both up
    and down, or else at rest, with no friction. Its fit is `tighter` by so many mm than the design's.
    A rating that is `like` it but for the barrel lends it its motion and its loads to start from. `roller` is the beam,
    if that is known already.
    """

    def __init__(
        self,
        model: Model,
        flanks: dict[str, LoadedFlank],
        running: bool = True,
        tighter: float = 0.0,
        like: "Rating | None" = None,
        roller: RollerModel | None = None,
    ) -> None:
        assert model.roller_set is not None
        self.model, self.roller_set, self.flanks = model, model.roller_set, flanks
        self.load, self._is_running = model.design.load or Load(), running
        self.roller: RollerModel = roller or roller_model(model)
        self._tighter = tighter
        self._starts: dict[float, Loaded] = like._starts | like._solved if like else {}
        if like:
            self.motion = like.motion
        self._is_squeezed = bool(tighter or model.is_preloaded)
        self.tolerances = {name: part_tolerances(model.design, *each.zones) for name, each in model.engagements.items()}
        slopes = _evened([flank.slope for flank in flanks.values()])
        self.rows = {name: self._row(model.engagements[name], each) for name, each in zip(flanks, slopes, strict=True)}
        self.errors = turn_errors(model, flanks, dict(zip(flanks, slopes, strict=True)))
        if running and self._is_squeezed:
            self.rows = self._centred_rows()
        ends = [ends for name, cases in ENDS.items() for ends in cases if self.load.arrangement in (None, name)]
        # By sense and by engagement, the factors by which friction changes the normal force and the radial one.
        senses = [_friction_factors(run) for run in self.motion.runs] if running else [np.ones((2, len(flanks)))]
        places = [(end, shift) for end in ends for shift in dict.fromkeys((0.0, self.roller.shift))]
        self._pressing = np.repeat([each[0] for each in senses], len(places), axis=0)
        self.radial_shares = dict(zip(flanks, np.min([each[1] for each in senses], axis=0).tolist(), strict=True))
        cases = [Case(*end, _evened((each[1] * slopes).tolist()), shift) for each in senses for end, shift in places]
        self._springs = RollerOnSprings(self.roller.beam, list(self.rows.values()), cases)
        self._teeth = {name: self._tooth_compliance(name) for name in flanks}
        self._solved: dict[float, Loaded] = {}

    @cached_property
    def at_rest(self) -> "Rating":
        return Rating(self.model, self.flanks, running=False, roller=self.roller)

    def for_model(self, model: Model) -> "Rating":
        """A load solver for another model with the same flanks, which reuses the contacts solved so far."""
        return Rating(model, {name: flank.copy() for name, flank in self.flanks.items()})

    def for_other_load(self, model: Model) -> "Rating":
        """A copy of this solver with all that it has solved, for a model that differs only in the `LOAD_KEYS`."""
        flanks = {name: flank.copy() for name, flank in self.flanks.items()}

        def copied(rating: Rating) -> Rating:
            other = copy(rating)
            other.model, other.load = model, model.design.load or Load()
            other.flanks, other._solved = flanks, dict(rating._solved)
            if "at_rest" in vars(rating):
                other.at_rest = copied(rating.at_rest)
            return other

        return copied(self)

    def with_barrel_of(self, model: Model) -> "Rating":
        """A load solver for a `model` that differs from this one's only in the barrel shape of its rollers.

        It is meant for a search, and shares this solver's flanks.
        """
        return Rating(model, self.flanks, like=self, roller=self.roller)

    @cached_property
    def preload(self) -> Preload:
        """The machine's preload: the axial force on each of its two sets of flanks with no external load."""
        if not self._squeezed_force:
            return Preload()
        if self._is_running:
            return self.at_rest.preload
        name = self.one_of_each_side[-1]
        spring = self.flanks[name].spring(self.mean(name, self._squeezed_force), self._teeth[name])
        return Preload(max(self.side_preloads.values()), spring.exponent)

    @cached_property
    def side_preloads(self) -> dict[str, float]:
        """The preload force on the screw and on the nut, by name, with the machine at rest.

        They differ if the journals hold the rollers off one.
        """
        idle = self.under(Preload(self._squeezed_force).idle_force).sharings
        return {
            name: self.roller_set.count * float(np.mean([self.by_turn(each.back_forces)[name].sum() for each in idle]))
            for name in self.one_of_each_side
        }

    @cached_property
    def _squeezed_force(self) -> float:
        """A first guess at the preload, from how far the flanks overlap. It is 0 if they have play."""
        if not self._is_squeezed:
            return 0.0
        overlap = sum(map(self._overlap, self.rows.values()))
        name = self.one_of_each_side[0]
        aligned, closure = self.flanks[name].aligned, overlap / (2 * len(self.one_of_each_side))
        return float(self.contacts * aligned.force * (max(closure, 0.0) / aligned.approach) ** 1.5)

    def _overlap(self, row: TurnRow) -> float:
        """The axial interference of a roller's thread in one mate with no load, over both flanks together."""
        return -(float(row.gaps(self.roller.beam.stations).min(axis=1).sum()) + row.play) if row.gaps else 0.0

    def _centred_rows(self) -> dict[str, TurnRow]:
        """A roller's row of thread contacts with the screw and with the nut, by name, when preload has centred it.

        Each row's play is measured from that centred position.

        There the roller overlaps all its mates alike. Friction changes the flanks' slopes. On the way to that place, it
        would open or close them.
        """
        mean = sum(map(self._overlap, self.rows.values())) / len(self.rows)
        return {name: replace(row, play=row.play + self._overlap(row) - mean) for name, row in self.rows.items()}

    def give(self, force: float, case: Case | None = None) -> tuple[float, float]:
        """The machine's axial deflection under a force, and its stiffness there.

        It is for the way of mounting `case`, by default the softest.
        """
        place, preload = (case or self.softest(force)).place, self.preload
        walls = sum(self._walls.values()) + carrier_give(self.model).axial / self.roller_set.count

        def sharing(force: float) -> Sharing:
            return next(each for each in self.under(force).sharings if each.case.place == place)

        def deflection(force: float) -> float:
            return sharing(force).deflection + walls * self._on_flanks(self.under(force).sharings)

        if not preload.force:
            # The halves of a split nut have taken up some of the play.
            start = -(self.model.split.closing + self._tighter) / 2 if self.model.split else 0.0
            found = sharing(force)
            return found.deflection - start + walls * force, 1 / (found.compliance / self.roller_set.count + walls)
        step = 0.05 * preload.force
        sunk = deflection(force)
        return sunk - deflection(preload.idle_force), step / (deflection(force + step) - sunk)

    def softest(self, force: float) -> Case:
        """The load case (way of mounting) in which the design is least stiff under an axial force."""
        return max(self.under(force).sharings, key=lambda each: each.compliance).case

    def _on_flanks(self, sharings: list[Sharing]) -> float:
        """The total axial force on the loaded and the opposite flanks of the screw or of the nut, for all rollers.

        It is the mean over the load cases, and is the force that swells the nut.
        """
        total = np.mean([each.forces.sum() + each.back_forces.sum() for each in sharings])
        return float(total) * self.roller_set.count / len(self.one_of_each_side)

    @cached_property
    def loads(self) -> dict[str, float]:
        """The fraction of the thrust on each pair of meshing threads, by name, if all turns shared evenly."""
        return {name: len(row.stations) / self.turns_beside(name) for name, row in self.rows.items()}

    @cached_property
    def motion(self) -> TrueMotion:
        """The model of how the machine's parts roll and slide on each other when friction is allowed for.

        Each contact patch is taken at its allowable pressure.

        In a pair, the rollers' seats take the flanks' radial force.
        """
        patches = {name: flank.aligned for name, flank in self.flanks.items()}
        radial = 0.0 if self.model.held else max(row.slope for row in self.rows.values())
        return TrueMotion(self.model, self.flanks, patches, self.loads, seat_arm(self.model, radial))

    @staticmethod
    def each_way(model: Model, pressure: float | None = None) -> list["Rating"]:
        """A `Rating` (load solver) for each direction of axial load, or only one if both flanks are alike."""
        return [Rating(model, flanks) for flanks in flanks_each_way(model, pressure)]

    def turns_beside(self, name: str) -> int:
        """The number of a roller's loaded turns on the same side, screw or nut, as the named engagement."""
        return sum(len(row.stations) for row in self.rows.values() if row.side == self.rows[name].side)

    @cached_property
    def turns(self) -> int:
        """The number of loaded turns of one roller, on the screw's or the nut's side, whichever has fewer."""
        return min(map(self.turns_beside, self.rows))

    @property
    def contacts(self) -> int:
        """The number of loaded turns of all rollers, on the screw's or the nut's side, whichever has fewer."""
        return self.roller_set.count * self.turns

    def mean(self, name: str, force: float) -> float:
        """The mean axial load on one thread turn of a roller, in the named engagement, under a total `force`."""
        return force / (self.roller_set.count * self.turns_beside(name))

    @cached_property
    def one_of_each_side(self) -> list[str]:
        """The names of the rollers' first engagement with the screw and of their first with the nut, if any.

        The load passes through these two in series.
        """
        return [each.name for each in self.model.sides]

    def by_turn(self, forces: Array) -> dict[str, Array]:
        """The forces on a roller's turns, split into one array for each engagement by its name."""
        rows = zip(self.rows.items(), forces, strict=True)
        return {name: each.take(row.stations) for (name, row), each in rows}

    def under(self, force: float) -> Loaded:
        if force not in self._solved:
            self._solved[force] = self._under(force)
        return self._solved[force]

    def sharing_factor(self, loaded: Loaded) -> float:
        """The ratio of the greatest to the mean load on a thread turn, for parts with no errors."""
        return max(peak / self.mean(name, loaded.force) for name, peak in loaded.peaks.items())

    def worst_patches(self, force: float) -> dict[str, ContactPatch]:
        """The contact patch of the most loaded thread turn on the screw and in the nut, by name, under `force`."""
        loaded = self.under(force)
        return {name: flank.patch(loaded.pressed[name], loaded.tilts[name]) for name, flank in self.flanks.items()}

    def maps(self, patches: dict[str, ContactPatch]) -> dict[str, PressureMap]:
        """The pressure distribution over each of the contact `patches`, by the same names.

        The elastic half-space solver works it out at the patch's own load and tilt.
        """
        return {name: self.flanks[name].map_of(patch) for name, patch in patches.items()}

    def length_in_mesh(self, name: str) -> float:
        """The length of a mate's thread over which the load is spread."""
        return self.turns_beside(name) * self.model.zones[name].built.pitch

    @cached_property
    def _walls(self) -> dict[str, float]:
        """The axial compliance due to the nut's radial swelling and the screw's radial shrinking, in mm per newton."""
        found = {}
        for name in self.one_of_each_side:
            body, material = self.model.body(name), self.model.zones[name].material
            give = wall_compliance(body.thread.root_radius, body.back_radius, self.length_in_mesh(name), material)
            found[name] = self.rows[name].slope ** 2 * give
        return found

    def _under(self, force: float) -> Loaded:
        errors, carried = self.tolerances, max(force, self._squeezed_force + force / 2)
        means = {name: self.mean(name, carried) for name in self.flanks}
        springs = {name: flank.spring(means[name], self._teeth[name]) for name, flank in self.flanks.items()}
        sharings = self._sharings(force, list(springs.values()))
        tilts = {name: radians(self.load.misalignment + errors[name].flank_angle) for name in self.flanks}
        if factor := self.load.sharing_factor:
            given = {name: mean * min(factor, self.turns_beside(name)) for name, mean in means.items()}
            pressed = {name: given[name] * float(self._pressing[:, row].max()) for row, name in enumerate(given)}
            return Loaded(force, sharings, given, given, pressed, tilts, 1.0)
        forces = np.array([each.forces for each in sharings])
        closure = float(self._closures(forces, springs).min())
        roller_factor = self._roller_factor(closure, springs[self.one_of_each_side[0]].exponent)
        peaks, worst, pressed = {}, {}, {}
        for row, (name, spring) in enumerate(springs.items()):
            tops = forces[:, row].max(axis=1)
            peaks[name], case = float(tops.max()), self.by_turn(forces[tops.argmax()])
            # A proud turn takes its load from all the turns on its side.
            beside = [case[other] for other, each in self.rows.items() if each.side == self.rows[name].side]
            closures = spring.closure(roller_factor * np.minimum(np.concatenate(beside), peaks[name]))
            proud = self.errors.proud[name]
            within = roller_factor * proud_factor(closures, spring.exponent, proud, self._unyielded(name))
            worst[name], pressed[name] = within * peaks[name], within * float((tops * self._pressing[:, row]).max())
        tipped = float(np.abs([each.tilts for each in sharings]).max())
        leans = {name: self._barrel_lean(name, forces[:, row]) for row, name in enumerate(self.rows)}
        tilts = {name: tilt + tipped + leans[name] for name, tilt in tilts.items()}
        return Loaded(force, sharings, peaks, worst, pressed, tilts, roller_factor)

    def _closures(self, forces: Array, springs: dict[str, Spring]) -> Array:
        """The axial deflection of a roller's contacts with the screw and the nut together.

        On each side it is the mean over the turns, weighted by their loads.

        It includes the bedding-in. There is one for each load case of the `forces`.
        """
        rows = zip(self.rows, forces.swapaxes(0, 1), strict=True)
        work = sum((each * springs[name].closure(each)).sum(axis=1) / self._unyielded(name) for name, each in rows)
        closures: Array = work / (forces.sum(axis=(1, 2)) / len(self.one_of_each_side))
        return closures

    def _barrel_lean(self, name: str, forces: Array) -> float:
        """The tilt in radians that the roller's barrel shape adds between the flanks of its most loaded turns."""
        body, row = self.model.body(self.model.engagements[name].roller.name), self.rows[name]
        if (barrel := body.barrel_shape) is None:
            return 0.0
        heights = np.add.outer([case.shift for case in self._springs.cases], self.roller.beam.stations) - body.z
        # The steep power picks out the peak, and keeps the angle from jumping as that moves to the next turn.
        from_middle = np.average(np.abs(heights - barrel.middle), weights=(forces / forces.max()) ** 20)
        return float(2 * barrel.bend * from_middle * row.slope**2 / (1 + row.slope**2))

    def _unyielded(self, name: str) -> float:
        """The elastic fraction of a turn's deflection at its allowable load; the rest is plastic bedding-in."""
        flank = self.flanks[name]
        elastic = flank.aligned.approach + self._teeth[name] * flank.aligned.force
        return elastic / (elastic + flank.axial_dent)

    def _sharings(self, force: float, springs: list[Spring]) -> list[Sharing]:
        least = _LIGHTEST * self.contacts * min(flank.aligned.force for flank in self.flanks.values())
        preload = self._squeezed_force
        if force + preload < least:
            return [each.lightened(force / least, springs[0].exponent) for each in self.under(least).sharings]
        solved = self._starts | self._solved
        near = [known for known in solved if least <= known and 0.2 < (known + preload) / (force + preload) < 5]
        like = solved[min(near, key=lambda known: abs(known - force))].sharings if near else None
        count = self.roller_set.count
        if not preload:
            return self._springs.share(force / count, springs, like)
        # The nut swells and the screw shrinks under both sets of flanks, which takes from the preload.
        walls, tried = np.array([self._walls.get(name, 0.0) for name in self.rows]), [like]

        def excess(on_flanks: float) -> float:
            tried.append(self._springs.share(force / count, springs, tried[-1], preload / count, 2 * walls * on_flanks))
            return self._on_flanks(tried[-1] or []) - on_flanks

        brentq(excess, 0.0, 2 * excess(0.0), rtol=1e-4)
        return tried[-1] or []

    def _roller_factor(self, closure: float, exponent: float) -> float:
        """The ratio of the load on a roller of the largest diameter within tolerance to the mean load on a roller.

        Half its error stands into each mate. It pushes the screw or the nut aside, which evens out all but (count - 3)
        / count of its error. Three rollers thus share equally, and none can carry more than all the others.
        """
        count = self.roller_set.count
        if count <= 3:
            return 1.0
        larger = self.errors.larger * (count - 3) / (count - 1)
        return min(proud_factor(np.full(count, closure), exponent, larger), count / 2)

    def _row(self, engagement: Engagement, slope: float) -> TurnRow:
        mate, built, flank = engagement.mate, engagement.built, self.flanks[engagement.name]
        assert built is not None
        # The roller's upper flank meets the mate's lower one, so the mate's back flank has the roller's working side.
        back = slope if built.symmetric else tan(radians(mate.built.flank_angles[flank.side == "lower"]))
        smaller = sum(part_tolerances(self.model.design, zone).diameter for zone in engagement.zones) / 2
        # Preloaded parts are matched to each other.
        play = 2 * built.axial_gap if self._is_squeezed else 2 * max(built.axial_gap, 0.0) + smaller * (slope + back)
        area = RoundSection(mate.built.pitch_diameter / 2, self.model.body(mate.name).back_radius).area
        return TurnRow(
            lever=abs(float(flank.centre(flank.aligned)[0, 0]) - built.pairing.centre),
            slope=slope,
            back_slope=back,
            play=play,
            bar=self.roller_set.count / (mate.material.elastic_modulus * area),
            stations=self.roller.stations[engagement.name],
            side=side_of(self.model, engagement),
            gaps=turn_gaps(self.model, engagement, np.array([slope, back]), self._tighter),
        )

    def _tooth_compliance(self, name: str) -> float:
        flank = self.flanks[name]
        radii = flank.touches[0].pair.radii(flank.centre(flank.aligned))
        return sum(
            tooth_compliance(zone.built, float(radius[0]), zone.material)
            for zone, radius in zip(self.model.engagements[name].zones, radii, strict=True)
        )


def _evened(slopes: list[float]) -> tuple[float, ...]:
    """The flanks' slopes, each replaced by the mean of all if they are nearly equal."""
    alike = max(slopes) < (1 + _LIKE_SLOPES) * min(slopes)
    return tuple([sum(slopes) / len(slopes)] * len(slopes) if alike else slopes)


def _friction_factors(run: DriverTurn) -> Array:
    """The factors by which friction changes each engagement's normal force (row 0) and its radial force (row 1)."""
    return np.array([(each.reaction(run.speeds)[0], each.radial_share(run.speeds)) for each in run.drive.patches]).T
