"""A design's meshes, moved about as a fitter would move the parts. It reads only what the report gives."""

from functools import cache

import numpy as np
from manifold3d import Manifold, Mesh64

import profilegen
from profilegen.geometry.numerics import Array


def turned(angle: float, lift: float = 0.0) -> Array:
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[c, -s, 0, 0], [s, c, 0, 0], [0, 0, 1, lift], [0, 0, 0, 1.0]])


def shifted(x: float, y: float, z: float) -> Array:
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def overlap(first: Manifold, second: Manifold) -> float:
    """The thickness of the thickest piece that two solids share, taken as a lens."""
    pieces = [piece for piece in (first ^ second).decompose() if piece.surface_area() > 0]
    return max((4 * piece.volume() / piece.surface_area() for piece in pieces), default=0.0)


class Workbench:
    def __init__(self, design: profilegen.Design, tolerance: float) -> None:
        self.report, self.tolerance = profilegen.analyze(design), tolerance
        assert self.report.assembly is not None
        self.instances = {each.name: each for each in self.report.assembly.instances}
        self.tools = {each.name: each for each in self.report.assembly.tools}
        self._placements = self.instances | self.tools
        self._design = design
        self.solid, self.give = cache(self._make_solid), cache(self._give)

    def _make_solid(self, part: str) -> Manifold:
        mesh = profilegen.build_mesh(self._design, part, chord_tolerance=self.tolerance)
        return Manifold(Mesh64(np.array(mesh.vertices), np.array(mesh.faces, np.uint64)))

    def home(self, name: str) -> Array:
        each = self._placements[name]
        flip = np.diag([1.0, -1, -1, 1]) if each.flipped else np.eye(4)
        return shifted(*each.position) @ turned(np.radians(each.phase)) @ flip

    def placed(self, name: str, move: Array | None = None) -> Manifold:
        matrix = self.home(name) if move is None else move @ self.home(name)
        return self.solid(self._placements[name].part).transform(matrix[:3])

    def named(self, name: str) -> list[str]:
        return (
            [name] if name in self._placements else [key for key, each in self.instances.items() if each.part == name]
        )

    def outward(self, name: str, distance: float) -> Array:
        bearing = np.radians(self.instances[name].bearing)
        return shifted(distance * np.cos(bearing), distance * np.sin(bearing), 0)

    def run(self, turns: float) -> dict[str, Array]:
        """Each instance's move after so many turns of the driver, with the carrier kept at its height."""
        motion = self.report.kinematics
        assert motion is not None
        spins = {"screw": 0.0, "nut": 0.0, "carrier": motion.carrier_ratio} | {motion.driver: 1.0}
        moves = {}
        for name, each in self.instances.items():
            if each.moves_with == "roller":
                axis = shifted(*each.position)
                spin = (
                    axis
                    @ turned(2 * np.pi * turns * (motion.roller_ratio - motion.carrier_ratio))
                    @ np.linalg.inv(axis)
                )
                moves[name] = turned(2 * np.pi * turns * motion.carrier_ratio) @ spin
            else:
                lift = turns * motion.roller_travel.get(each.moves_with, 0.0)
                moves[name] = turned(2 * np.pi * turns * spins[each.moves_with], lift)
        return moves

    def _give(self, mate: str) -> float:
        """How far the first roller can back away from a mate before it touches any part that could stop it."""
        roller = self.named("roller")[0]
        way = 1 if mate == "screw" else -1
        held_by = [name for name, each in self.instances.items() if each.part in ("carrier", "screw", "nut")]
        stops = [self.placed(name) for name in held_by if name != mate]
        # What the roller carries with it, and the play that it has on that.
        riders = [name for name, each in self.instances.items() if each.part in ("bearing", "pin") and not each.bearing]
        total = self._room([roller], [self.placed(name) for name in riders], way) if riders else 0.0
        return total + self._room(riders or [roller], stops, way)

    def _room(self, names: list[str], stops: list[Manifold], way: int) -> float:
        low, high = 0.0, 1.28
        while high - low > self.tolerance / 2:
            push = (low + high) / 2
            moved = [self.placed(name, self.outward(name, way * push)) for name in names]
            clear = all(overlap(solid, stop) < self.tolerance / 4 for solid in moved for stop in stops)
            low, high = (push, high) if clear else (low, push)
        return low

    def pulls_through(self, mate: str) -> bool:
        """Whether the mate slides a pitch past the rollers without turning, once they have given way."""
        roller = self.named("roller")[0]
        backed = self.placed(roller, self.outward(roller, self.give(mate) * (1 if mate == "screw" else -1)))
        lifts = np.linspace(0, self.report.parts[mate].pitch, 9)
        return all((backed ^ self.placed(mate, shifted(0, 0, lift))).volume() < 1e-9 for lift in lifts)
