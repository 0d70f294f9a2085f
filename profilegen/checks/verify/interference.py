"""An assembly stepped through its motion, with the gaps between its parts measured on their meshes."""

from dataclasses import dataclass
from itertools import combinations
from math import floor, log2

import numpy as np
from manifold3d import Manifold

from profilegen.checks.verify.cropping import Croppable
from profilegen.geometry.kinematics import Motion
from profilegen.geometry.numerics import Array
from profilegen.geometry.tolerances import ROUND_OFF
from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.progress import Progress
from profilegen.records import Record
from profilegen.solids.mesh.part_mesh import part_manifold

POSES = 24
FAR = 1.0
"""The distance in mm beyond which gaps are not measured."""

_ALIKE_ALL_ROUND = ("carrier", "ring_gear", "sun_gear")
"""The parts with no thread that offer every roller the same seat or the same teeth."""

_AT_A_TIME = 2
_CLOSE = 0.15
"""The distance in mm within which parts are cropped more tightly."""


@dataclass(frozen=True)
class PairGap(Record):
    """The least gap between any two instances of these parts; negative is the depth of an overlap."""

    parts: tuple[str, str]
    gap: float


def overlap_depth(first: Manifold, second: Manifold) -> float:
    """The depth to which two solids overlap: twice the mean thickness of the thickest shared piece, as for a lens."""
    pieces = (first ^ second).decompose()
    return max((4 * piece.volume() / piece.surface_area() for piece in pieces if piece.surface_area() > 0), default=0.0)


class MovingAssembly:
    def __init__(self, model: Model) -> None:
        assert model.roller_set is not None
        self._model, self._roller_set = model, model.roller_set
        self._parts = {
            name: Croppable(part_manifold(part, model.design.chord_tolerance)) for name, part in model.parts.items()
        }

    def gaps(self, motion: Motion, progress: Progress, poses: int = POSES, reach: float = FAR) -> list[PairGap]:
        """The least gap between each pair of parts, up to `reach`, while the assembly moves through one turn.

        The turn is the carrier's or, where that stands still, the driver's.
        """
        period = 1 / abs(motion.carrier or motion.screw or motion.nut)
        # A little over an even step, so that no pose repeats an earlier one with the rollers exchanged.
        posed = [self._posed(motion, period * pose / (poses - 0.618)) for pose in range(poses)]
        pairs = list(combinations(self._model.assembly.instances, 2))
        least: dict[tuple[str, str], float] = {}
        for done, (a, b) in enumerate(pairs):
            progress("moving the assembly", done, len(pairs))
            places = [np.linalg.inv(posed[i][a.name]) @ posed[i][b.name] for i in self._poses_for(a, b, poses)]
            least[a.part, b.part] = self._closest(a.part, b.part, places, least.get((a.part, b.part), reach))
        return [PairGap(parts, gap) for parts, gap in least.items()]

    def backlash(self) -> float:
        """The axial backlash measured on the meshes: the first roller's free travel in each mate, added up."""
        matrices = self._posed(self._roller_set.motion, 0.0)
        roller = self._model.assembly.rollers[0]
        total = 0.0
        for mate in (each.mate for each in self._model.sides):
            parts, most = self._model.parts_with(mate.name), mate.built.pitch / 2
            rooms = [self._room(roller, part.name, matrices[part.name], most) for part in parts]
            total += float(np.min(rooms, axis=0).sum())
        return total

    def _room(self, roller: Instance, mate: str, placed: Array, most: float) -> list[float]:
        """The axial distances, up and down, that a roller slides before it meets one part, each at most `most`."""
        to_mate = np.linalg.inv(placed)
        ends = [to_mate @ roller.matrix(lift=sign * most) for sign in (1, -1)]
        still, moving = self._cropped(mate, roller.part, ends, 0.0)

        def is_clear(lift: float) -> bool:
            return bool((still ^ moving.transform((to_mate @ roller.matrix(lift=lift))[:3])).is_empty())

        rooms, tolerance = [], self._model.design.chord_tolerance
        snug = most / 2 ** max(floor(log2(most / tolerance)), 0)
        for sign in (1, -1):
            # Threads with no clearance meet within their facets' error, which one try shows.
            low, high = 0.0, most if is_clear(sign * snug) else snug
            while high - low > tolerance / 10:
                push = (low + high) / 2
                low, high = (push, high) if is_clear(sign * push) else (low, push)
            rooms.append(low)
        return rooms

    def _poses_for(self, a: Instance, b: Instance, poses: int) -> list[int]:
        """The indices of the assembly's poses in which the gap between two placed parts needs to be checked."""
        if a.role == b.role != "roller":
            return [0]
        rollers = self._model.assembly.rollers
        own = [rollers.index(each) for each in (a, b) if each in rollers]
        if not own or not all(
            self._model.parts[each.part].threaded or each.part in _ALIKE_ALL_ROUND for each in (a, b)
        ):
            return list(range(poses))
        # Every roller meets such a part as the others do, and a wrong phase shows in any pose. So they take turns.
        return [pose for pose in range(poses) if pose == 0 or (own[0] - _AT_A_TIME * pose) % len(rollers) < _AT_A_TIME]

    def _posed(self, motion: Motion, turns: float) -> dict[str, Array]:
        matrices = self._model.assembly.posed(motion, turns)
        # The thread repeats, so the long part is moved back by whole pitches and never runs out.
        assert self._model.travelled is not None
        mate = self._model.travelled.mate
        (long,), pitch = self._model.assembly.instances_of(mate.part), mate.built.pitch
        back = pitch * round((matrices[long.name][2, 3] - long.z) / pitch)
        for each in self._model.assembly.instances:
            matrices[each.name][2, 3] -= back * (each.role == long.role)
        return matrices

    def _closest(self, a: str, b: str, places: list[Array], least: float) -> float:
        """The least gap between parts `a` and `b` over some placements, or `least` if that is smaller.

        `places` put b in the frame of a.
        """
        first, second = self._parts[a].tube, self._parts[b].tube
        places = [place for place in places if first.apart(second, place) < max(least, 0.0) + ROUND_OFF]
        if not places:
            return least
        still, moving = self._cropped(a, b, places, _CLOSE if least <= _CLOSE else max(least, FAR))
        for place in places:
            moved = moving.transform(place[:3])
            gap = still.min_gap(moved, least) if least > 0 else 0.0
            least = float(gap) if gap > 0 else min(least, -overlap_depth(still, moved))
        return least

    def _cropped(self, a: str, b: str, places: list[Array], reach: float) -> tuple[Manifold, Manifold]:
        first, second = self._parts[a], self._parts[b]
        back = [np.linalg.inv(place).astype(float) for place in places]
        return first.near(second.tube, places, reach), second.near(first.tube, back, reach)
