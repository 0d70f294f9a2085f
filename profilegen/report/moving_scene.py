"""The assembly as light, smooth-shaded meshes, with how each instance moves and where it goes when taken apart."""

import hashlib
import pickle
from base64 import b64encode
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf

import numpy as np
from manifold3d import Manifold

from profilegen.model.assembly import Instance
from profilegen.model.model import Model
from profilegen.model.parts.part import Part, Threaded, colour_of
from profilegen.model.split import HALVES
from profilegen.model.travel import NO_TRAVEL, rollers_span
from profilegen.records import Record, Vector
from profilegen.solids.mesh.part_mesh import manifold_of, part_manifold, turned_manifold
from profilegen.solids.mesh.thread_mesh import core_mesh
from profilegen.solids.size import triangle_estimate

_STEPS_IN_DEPTH = 12
"""A thread's depth over the distance by which the meshes may stray from the surface."""

_MOST_TRIANGLES = 150_000
"""The most triangles on one part. Of a thread with more, only the middle is shown."""

_CREASE = 32.0
"""The angle in degrees between two triangles from which their edge is shaded as a corner."""


_LONGEST_PLAY = 20.0
"""The most turns that are played each way."""


@dataclass(frozen=True, kw_only=True)
class SmoothMesh(Record):
    """A part's mesh in base 64: `vertices` as float32, `normals` as int8 and `triangles` as uint32.

    Two meshes with one `stamp` are the same. `span` is the least and the greatest z.
    """

    stamp: str
    colour: str
    span: Vector
    radius: float
    shortened: bool
    vertices: str
    normals: str
    triangles: str


@dataclass(frozen=True, kw_only=True)
class MovingInstance(Instance):
    """A placed part of the 3D view, with how it moves in one turn of the driving part.

    `spin` is its rotation about its own axis and `orbit` that about the main axis, in radians. `lift` is its axial
    travel in mm.

    In the exploded view it moves `outward` from the main axis and `along` it. A cut-away cuts it if it is `outer`.
    """

    spin: float
    orbit: float
    lift: float
    outward: float
    along: float
    outer: bool


@dataclass(frozen=True, kw_only=True)
class MovingScene(Record):
    """The meshes and the motions from which a page draws the moving 3D view.

    `turns` are the driver's least and most with the rollers in mesh; None if nothing moves.
    """

    meshes: dict[str, SmoothMesh]
    movers: tuple[MovingInstance, ...]
    turns: Vector | None


@dataclass(frozen=True)
class _MeshRequest:
    """A part to be meshed, which serves as the cache key of its mesh.

    Only `stamp` is compared. An edit leaves most parts, and so their stamps, unchanged.
    """

    stamp: str
    part: Part = field(compare=False)
    tolerance: float = field(compare=False)
    middle: float = field(compare=False)


def moving_scene(model: Model) -> MovingScene:
    instances = model.assembly.instances
    tolerance = float(f"{min(zone.built.depth for zone in model.zones.values()) / _STEPS_IN_DEPTH:.1g}")
    # The view is centred on the rollers' thread, or on the only one.
    middle = model.body(model.zone(None).name).length / 2
    meshes = {
        name: _mesh(_request(model.parts[name], tolerance, middle - z))
        for name, z in {each.part: each.z for each in instances}.items()
    }
    spans = {each.name: each.span(*meshes[each.part].span) for each in instances}
    along = _exploded_shifts(model, spans, middle)
    movers = tuple(_moving(model, each, along[each.name]) for each in instances)
    return MovingScene(meshes=meshes, movers=movers, turns=_range_of_turns(model, movers, spans))


def _is_outer(model: Model, instance: Instance) -> bool:
    """Whether the cut-away 3D view cuts this placed part, because it hides the rollers or stands alone."""
    return instance.role != "roller" and not (
        model.roller_set and instance.role == "screw" and model.parts[instance.part].threaded
    )


def _request(part: Part, tolerance: float, middle: float) -> _MeshRequest:
    too_long = triangle_estimate(part, tolerance) > _MOST_TRIANGLES
    stamp = hashlib.sha256(pickle.dumps((part, tolerance, middle if too_long else None))).hexdigest()
    return _MeshRequest(stamp[:20], part, tolerance, middle)


@lru_cache(maxsize=16)
def _mesh(request: _MeshRequest) -> SmoothMesh:
    part, body = request.part, request.part.threaded[0] if len(request.part.threaded) == 1 else None
    share = _MOST_TRIANGLES / max(triangle_estimate(part, request.tolerance), 1)
    shortened = share < 1 and body is not None and not body.gears
    if body and shortened:
        solid = _stretch(body, request.middle, share * body.length / 2, request.tolerance)
    else:
        solid = part_manifold(part, request.tolerance)
    mesh = solid.calculate_normals(_CREASE).to_mesh()
    vertices, normals = np.hsplit(np.asarray(mesh.vert_properties), [3])
    return SmoothMesh(
        stamp=request.stamp,
        colour=colour_of(part.name),
        span=(float(vertices[:, 2].min()), float(vertices[:, 2].max())),
        radius=float(np.hypot(vertices[:, 0], vertices[:, 1]).max()),
        shortened=shortened,
        vertices=b64encode(vertices.astype("<f4").tobytes()).decode(),
        normals=b64encode(np.rint(127 * normals).astype("i1").tobytes()).decode(),
        triangles=b64encode(np.asarray(mesh.tri_verts).astype("<u4").tobytes()).decode(),
    )


def _stretch(body: Threaded, middle: float, reach: float, tolerance: float) -> Manifold:
    """The solid of a threaded body within `reach` of the height `middle`, made without the rest."""
    low, high = max(middle - reach, 0.0), min(middle + reach, body.length)
    blank = turned_manifold(body.blank(), tolerance).trim_by_plane((0, 0, 1), low).trim_by_plane((0, 0, -1), -high)
    core = manifold_of(*core_mesh(body.thread, low, high, tolerance, body.barrel_shape))
    return blank - core if body.thread.internal else blank ^ core


def _moving(model: Model, instance: Instance, along: float) -> MovingInstance:
    spin, orbit, lift = instance.rates(model.roller_set.motion) if model.roller_set else (0.0, 0.0, 0.0)
    return MovingInstance(
        **vars(instance),
        spin=spin,
        orbit=orbit,
        lift=lift,
        outward=0.7 * instance.offset,
        along=along,
        outer=_is_outer(model, instance),
    )


def _exploded_shifts(model: Model, spans: dict[str, tuple[float, float]], middle: float) -> dict[str, float]:
    """The distance by which each placed part moves along the axis in the exploded view.

    They line up beyond the rollers' ends, with the nut outermost.
    """
    along = dict.fromkeys(spans, 0.0)
    if model.roller_set is None:
        return along
    loose = [each for each in model.assembly.instances if _is_outer(model, each)]
    ends = [z for each in model.assembly.rollers for z in spans[each.name]]
    gap = 0.1 * (max(ends) - min(ends))

    def from_middle(each: Instance) -> float:
        if model.parts[each.part].threaded:
            return inf if each.part == HALVES[1] else -inf
        return sum(spans[each.name]) / 2 - middle

    for sign, reached in ((-1, -min(ends)), (1, max(ends))):
        side = [each for each in loose if (from_middle(each) > 0) == (sign > 0)]
        side.sort(key=lambda each: abs(from_middle(each)))
        for part in dict.fromkeys(each.part for each in side):
            names = [each.name for each in side if each.part == part]
            heights = [sign * z for name in names for z in spans[name]]
            shift = max(reached + gap - min(heights), 0.0)
            along |= dict.fromkeys(names, sign * shift)
            reached = max(heights) + shift
    return along


def _range_of_turns(
    model: Model, movers: tuple[MovingInstance, ...], spans: dict[str, tuple[float, float]]
) -> Vector | None:
    if model.roller_set is None:
        return None
    least, most = -_LONGEST_PLAY, _LONGEST_PLAY
    for name, engagement in model.engagements.items():
        mate = next(each for each in movers if each.part == model.parts_with(name)[0].name)
        if abs(mate.lift) <= NO_TRAVEL:
            continue
        body, (first, last), (bottom, top) = model.body(name), spans[mate.name], rollers_span(model, engagement)
        low = max(mate.z + body.z + body.span[0] + body.chamfers[0], first)
        high = min(mate.z + body.z + body.span[1] - body.chamfers[1], last)
        back, forth = sorted(((bottom - low) / mate.lift, (top - high) / mate.lift))
        least, most = max(least, back), min(most, forth)
    return min(least, 0.0), max(most, 0.0)
