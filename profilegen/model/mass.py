"""The masses of the parts and their moments of inertia, within a few per cent of their solids'."""

from dataclasses import dataclass
from math import pi

import numpy as np

from profilegen.geometry.gear_ends import GearEnds
from profilegen.geometry.numerics import between
from profilegen.geometry.outline import polygon
from profilegen.geometry.segment import chord_starts
from profilegen.geometry.thread import Thread
from profilegen.memo import memoized
from profilegen.model.model import Model
from profilegen.model.parts.features import Hole, Prism
from profilegen.model.parts.part import Part, Threaded
from profilegen.model.threads.zone import material_of

_STEEL, _POLYMER = 7850.0, 1200.0
"""The densities in kg/m³ that stand in for one that is not known."""

_CHORD = 0.01


@dataclass(frozen=True)
class Mass:
    """A `mass` in kg, and its moment of `inertia` in kg·mm²."""

    mass: float
    inertia: float


def part_mass(part: Part) -> Mass:
    """A part's mass, and its inertia about its own axis. A printed part counts as solid, and keyways are left out."""
    material = material_of(part.material, part.process)
    density = _STEEL if part.bought else material.density or (_STEEL if material.is_metal else _POLYMER)
    bottom, top = part.extent
    moments = sum(map(_turned_moments, part.threaded), np.zeros(2)) + sum(map(_prism_moments, part.stock), np.zeros(2))
    for hole in (each for each in part.cuts if isinstance(each, Hole)):
        moments -= _prism_moments(Prism(hole.prism.loops, max(hole.bottom, bottom), min(hole.top, top)))
    volume, polar = moments * density * 1e-9
    return Mass(float(volume), float(polar))


def machine_mass(model: Model) -> Mass:
    """The mass of the whole machine, and the inertia of its turning parts as the driver feels it."""
    masses, total, inertia = {name: part_mass(part) for name, part in model.parts.items()}, 0.0, 0.0
    for each in model.assembly.instances:
        own = masses[each.part]
        spin, orbit, _ = each.rates(model.roller_set.motion) if model.roller_set else (2 * pi, 0.0, 0.0)
        total += own.mass
        inertia += (own.inertia * spin**2 + own.mass * (each.offset * orbit) ** 2) / (2 * pi) ** 2
    return Mass(total, inertia)


def _turned_moments(body: Threaded) -> np.ndarray:
    """A threaded body's volume and its polar moment, in mm³ and mm⁵."""
    thread, (low, high) = body.thread, body.span
    moments = _pitch_moments(thread) * (high - low) / thread.pitch + _swept(np.array(body.back()))
    moments += _teeth_moments(body.gears, body.neck_radius) if body.gears else 0.0
    return np.asarray(thread.sense * moments)


@memoized(32)
def _pitch_moments(thread: Thread) -> np.ndarray:
    """The volume enclosed by one pitch of a thread's surface, and that volume's polar moment, as an array."""
    profile = chord_starts(thread.segments, _CHORD)
    return _swept(np.vstack([profile, profile[0] + (0.0, thread.pitch)]))


def _teeth_moments(ends: GearEnds, neck: float) -> np.ndarray:
    """The volume and the polar moment of a roller's two gears outside its neck, with the groove cut through them."""
    gear, thread = ends.gear, ends.thread
    radii = between(neck, thread.crest_radius)
    round_share = np.where(radii < gear.root_radius, 1.0, gear.lobe_angle(radii) * gear.teeth / pi)
    along = np.where(radii < thread.root_radius, 1.0, thread.thickness(radii.clip(thread.root_radius)) / thread.pitch)
    rings = 2 * ends.width * 2 * pi * radii * round_share * along
    return np.array([np.trapezoid(rings, radii), np.trapezoid(rings * radii**2, radii)])


def _swept(outline: np.ndarray) -> np.ndarray:
    """The volume and the polar moment of the solid made by revolving an outline (r, z) about the axis.

    A stretch of the outline counts as positive where z rises, and as negative where z falls.
    """
    a, b = outline[:-1, 0], outline[1:, 0]
    squares, fourths = (sum(a**i * b ** (power - i) for i in range(power + 1)) / (power + 1) for power in (2, 4))
    return np.asarray(pi * np.array([squares, fourths / 2]) @ np.diff(outline[:, 1]))


@memoized(256)
def _prism_moments(prism: Prism) -> np.ndarray:
    """A prism's volume, and its polar moment about the part's axis."""
    found = np.zeros(2)
    for index, loop in enumerate(prism.loops):
        here = polygon(loop, _CHORD)
        there = np.roll(here, -1, axis=0)
        cross = here[:, 0] * there[:, 1] - there[:, 0] * here[:, 1]
        spread = (here**2 + here * there + there**2).sum(axis=1)
        found += (-1 if index else 1) * np.abs([cross.sum() / 2, cross @ spread / 12])
    return found * max(prism.top - prism.bottom, 0.0)
