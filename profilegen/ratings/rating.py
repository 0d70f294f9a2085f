"""A design under load: what its most loaded turns carry."""

from dataclasses import dataclass
from math import radians, tan

import numpy as np

from profilegen.mechanics.compliance import tooth_compliance, wall_compliance
from profilegen.mechanics.loaded_flank import LoadedFlank
from profilegen.mechanics.pressure_map import PressureMap
from profilegen.mechanics.roller_beam import RollerOnSprings
from profilegen.mechanics.sharing import Journals, RollerBeam, Sharing, Spring, TurnRow, proud_factor
from profilegen.mechanics.strips import ContactPatch
from profilegen.model.layouts.roller_set import RollerSet
from profilegen.model.model import Model
from profilegen.model.part_tolerances import PartTolerances, part_tolerances
from profilegen.ratings.flanks import flanks_each_way, whole_turns
from profilegen.ratings.sections import section_area
from profilegen.spec.load_tables import Load

ENDS = {"same-end": [(0, 0), (-1, -1)], "opposite-ends": [(0, -1), (-1, 0)]}
"""Where the load may enter and leave. Turning the load round swaps the two of each."""

_LIKE_SLOPES = 0.02
"""Flanks of one angle touch a little off the line of centres, so their slopes differ by less than this share.

Friction holds that difference. Left in, it would slide a roller through all its play.
"""

_LIGHTEST = 1e-5
"""Of what the contacts could carry. Under less, their give is lost in the rounding of the roller's play."""

_SHEAR_COEFFICIENT = 0.88
"""Of a round bar, in Timoshenko's beam."""


@dataclass(frozen=True)
class Loaded:
    """Under an axial `force` on all rollers. `sharings` are of one roller, for each way to mount the parts.

    By mate, `peaks` is the most that any turn carries if the parts are exact, and `worst` if they are as far off as
    the tolerances allow. `tilts` is then the angle between the flanks, in radians. The largest roller carries
    `roller_factor` times the mean.
    """

    force: float
    sharings: list[Sharing]
    peaks: dict[str, float]
    worst: dict[str, float]
    tilts: dict[str, float]
    roller_factor: float

    @property
    def sharing(self) -> Sharing:
        """The one with the highest peak."""
        return max(self.sharings, key=lambda each: float(each.forces.max()))


class Rating:
    """A design whose every contact can be rated, loaded in one direction."""

    def __init__(self, model: Model, roller_set: RollerSet, flanks: dict[str, LoadedFlank]) -> None:
        self.model, self.roller_set, self.flanks = model, roller_set, flanks
        self.load = model.design.load or Load()
        self.turns = whole_turns(model)
        self._tolerances: dict[tuple[str, ...], PartTolerances] = {}
        self.rows = self._rows()
        self.beam = self._beam()
        self.ends = [ends for name, ways in ENDS.items() for ends in ways if self.load.arrangement in (None, name)]
        self._roller = RollerOnSprings(self.beam, list(self.rows.values()), self.ends)
        self._teeth = {name: self._tooth_compliance(name) for name in flanks}
        self._solved: dict[float, Loaded] = {}

    @staticmethod
    def each_way(model: Model, pressure: float | None = None) -> list["Rating"]:
        rollers = model.roller_set
        return [Rating(model, rollers, flanks) for flanks in flanks_each_way(model, pressure)] if rollers else []

    @property
    def contacts(self) -> int:
        return self.roller_set.count * self.turns

    def tolerances(self, *parts: str) -> PartTolerances:
        if parts not in self._tolerances:
            processes = (self.model.members[name].table.process for name in parts)
            self._tolerances[parts] = part_tolerances(self.model.design, *processes)
        return self._tolerances[parts]

    def under(self, force: float) -> Loaded:
        if force not in self._solved:
            self._solved[force] = self._under(force)
        return self._solved[force]

    def worst_patches(self, force: float) -> dict[str, ContactPatch]:
        """Of the worst turn, by mate."""
        loaded = self.under(force)
        return {name: flank.patch(loaded.worst[name], loaded.tilts[name]) for name, flank in self.flanks.items()}

    def maps(self, patches: dict[str, ContactPatch]) -> dict[str, PressureMap]:
        """The half-space solver's answers for the same loads and tilts."""
        return {name: self.flanks[name].map_of(patch) for name, patch in patches.items()}

    def wall_compliance(self) -> float:
        """What the nut's swelling and the screw's shrinking add along the axis, in mm per newton."""
        length = self.turns * self.beam.pitch
        return sum(
            self.rows[name].slope ** 2
            * wall_compliance(member.built.root_radius, self.model.body(name).back_radius, length, member.material)
            for name, member in self.model.members.items()
            if name != "roller"
        )

    def _under(self, force: float) -> Loaded:
        mean = force / self.contacts
        springs = [flank.spring(mean, self._teeth[name]) for name, flank in self.flanks.items()]
        sharings = self._sharings(force, springs)
        errors = {name: self.tolerances(name, "roller") for name in self.flanks}
        tilts = {name: radians(self.load.misalignment + errors[name].flank_angle) for name in self.flanks}
        if self.load.sharing_factor:
            given = dict.fromkeys(self.flanks, mean * min(self.load.sharing_factor, self.turns))
            return Loaded(force, sharings, given, given, tilts, 1.0)

        closure = sum(float(spring.closure(np.array(mean))) for spring in springs)
        roller_factor = self._roller_factor(closure, springs[0].exponent)
        peaks, worst = {}, {}
        for row, (name, spring) in enumerate(zip(self.flanks, springs, strict=True)):
            forces = max((each.forces[row] for each in sharings), key=np.max)
            peaks[name] = float(forces.max())
            closures = spring.closure(roller_factor * forces)
            worst[name] = peaks[name] * roller_factor * proud_factor(closures, spring.exponent, errors[name].pitch)
        tipped = max(float(np.abs(each.tilts).max()) for each in sharings)
        return Loaded(force, sharings, peaks, worst, {name: tilts[name] + tipped for name in tilts}, roller_factor)

    def _sharings(self, force: float, springs: list[Spring]) -> list[Sharing]:
        least = _LIGHTEST * self.contacts * min(flank.aligned.force for flank in self.flanks.values())
        if force < least:
            return [each.lightened(force / least, springs[0].exponent) for each in self.under(least).sharings]
        near = [known for known in self._solved if least <= known and 0.2 < known / force < 5]
        like = self._solved[min(near, key=lambda known: abs(known - force))].sharings if near else None
        return self._roller.share(force / self.roller_set.count, springs, like)

    def _roller_factor(self, closure: float, exponent: float) -> float:
        """One roller is at the top of its tolerance, and half of that stands into each mate.

        It pushes the screw or the nut aside, which evens out all but (count - 3) / count of its error.
        Three rollers thus share equally, and none can carry more than all the others.
        """
        count = self.roller_set.count
        if count <= 3:
            return 1.0
        larger = self.tolerances("roller").diameter / 2 * sum(row.slope for row in self.rows.values())
        return min(proud_factor(np.full(count, closure), exponent, larger * (count - 3) / (count - 1)), count / 2)

    def _rows(self) -> dict[str, TurnRow]:
        places = {name: flank.centre(flank.aligned) for name, flank in self.flanks.items()}
        slopes = {name: flank.slope for name, flank in self.flanks.items()}
        if max(slopes.values()) < (1 + _LIKE_SLOPES) * min(slopes.values()):
            slopes = dict.fromkeys(slopes, sum(slopes.values()) / len(slopes))
        return {name: self._row(name, float(places[name][0, 0]), slopes[name]) for name in self.flanks}

    def _row(self, name: str, x: float, slope: float) -> TurnRow:
        mate, built, side = self.model.members[name], self.model.engagements[name].built, self.flanks[name].side
        assert built is not None
        # The roller's upper flank meets the mate's lower one, so the mate's back flank has the roller's working side.
        back = slope if built.symmetric else tan(radians(mate.built.flank_angles[side == "lower"]))
        smaller = (self.tolerances(name).diameter + self.tolerances("roller").diameter) / 2
        area = section_area(self.model, name, mate.built.pitch_diameter / 2)
        return TurnRow(
            lever=abs(x - built.pairing.centre),
            slope=slope,
            back_slope=back,
            play=2 * max(built.axial_gap, 0.0) + smaller * (slope + back),
            bar=self.roller_set.count * mate.built.pitch / (mate.material.elastic_modulus * area),
        )

    def _beam(self) -> RollerBeam:
        roller, body, support = self.model.members["roller"], self.model.body("roller"), self.model.assembly.support
        pitch, material = roller.built.pitch, roller.material
        area = section_area(self.model, "roller", roller.built.pitch_diameter / 2)
        # The turns in mesh lie in the middle of the roller.
        first, last = (body.length + np.array([-1, 1]) * (self.turns - 1) * pitch) / 2
        journals = None
        if support:
            low, high = sorted(support.z)
            journals = Journals((max(first - low, pitch / 2), max(high - last, pitch / 2)), support.play)
        elif len(self.flanks) == 1:
            journals = Journals((first, body.length - last), 0.0)
        gyration_squared = ((roller.built.pitch_diameter / 2) ** 2 + body.back_radius**2) / 4
        return RollerBeam(
            turns=self.turns,
            pitch=pitch,
            axial_rigidity=material.elastic_modulus * area,
            bending_rigidity=material.elastic_modulus * area * gyration_squared,
            shear_rigidity=_SHEAR_COEFFICIENT * material.shear_modulus * area,
            journals=journals,
        )

    def _tooth_compliance(self, name: str) -> float:
        flank, members = self.flanks[name], self.model.members
        radii = flank.touches[0].pair.radii(flank.centre(flank.aligned))
        return sum(
            tooth_compliance(members[part].built, float(radius[0]), members[part].material)
            for part, radius in zip((name, "roller"), radii, strict=True)
        )
