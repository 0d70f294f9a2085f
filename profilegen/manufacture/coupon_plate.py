"""A coupon's pieces as meshes, marked and laid out on a plate."""

from dataclasses import dataclass
from math import ceil, degrees, pi, radians, tan

import numpy as np
from manifold3d import CrossSection, Manifold, OpType

from profilegen.geometry.kinematics import centre_distance
from profilegen.geometry.numerics import Array
from profilegen.geometry.relief import offset
from profilegen.geometry.thread import Thread
from profilegen.manufacture.coupon import CouponPiece, Trial, mark_of
from profilegen.manufacture.digits import number_outline
from profilegen.solids.mesh.part_mesh import Mesh, as_mesh, manifold_of, turned_manifold
from profilegen.solids.mesh.thread_mesh import core_mesh
from profilegen.spec.processes import PROCESSES

JAWS = 3
_FOOT = 0.35
"""mm at the bottom with no thread, since a first layer is thick and spreads."""

_ROOM = 0.3
"""mm by which a gauge's ring stands back from its jaws' roots, so that only the jaws touch."""

_JAW_MARGIN = 0.8
"""mm of jaw on each side of the contact."""

_SHORTEST = 4.0
"""mm of height that fingers can hold."""

_CHORD = 0.005
"""mm by which the facets may stray: small beside a step of clearance."""

_SPACING = 3.0
_BED_WIDTH = {"fdm": 175.0, "sla": 115.0, "sls": 140.0}


@dataclass(frozen=True)
class _Sizes:
    """The wall and lettering sizes of a printed test piece, for one process.

    `tab` is the thickness of a mark's tab, and `relief` its digits' height.
    """

    wall: float
    stroke: float
    tab: float
    relief: float


# An FDM wall is two lines wide: the time goes into the many thin layers that a flank needs.
_SIZES = {
    "fdm": _Sizes(wall=0.9, stroke=0.8, tab=0.5, relief=0.4),
    "sla": _Sizes(wall=PROCESSES["sla"].wall, stroke=0.6, tab=1.0, relief=0.5),
    "sls": _Sizes(wall=PROCESSES["sls"].wall, stroke=1.0, tab=1.2, relief=0.8),
}


@dataclass(frozen=True)
class CouponPlate:
    """The clearance test pieces laid out on one build plate, as a mesh and as outlines seen from above.

    `outlines` are of the whole pieces, `threads` of their threads and `marks` of their digits.
    """

    pieces: tuple[CouponPiece, ...]
    mesh: Mesh
    outlines: list[Array]
    threads: list[Array]
    marks: list[Array]


def coupon_plate(trial: Trial, clearances: list[float]) -> CouponPlate:
    sizes = _SIZES[trial.process]
    pieces, solids, marks = [], [], []
    x = y = row_top = 0.0
    for zone in trial.printed:
        kind = "master" if zone is trial.master else "gauge" if trial.master else "slice"
        # A piece that goes inside its mate does so only as far as its tab.
        inside = trial.master.built.internal if trial.master and kind == "gauge" else not zone.built.internal
        height = _height(trial) + (sizes.tab + sizes.relief if inside else 0.0)
        for clearance in clearances:
            thread = offset(zone.nominal, clearance)
            body = _gauge(trial, thread, height, sizes) if kind == "gauge" else _slice(thread, height, sizes)
            mark = mark_of(clearance)
            body, digits = _marked(body, mark, sizes)
            left, front, _, right, back, top = body.bounding_box()
            if x and x + right - left > _BED_WIDTH[trial.process]:
                x, y = 0.0, row_top + _SPACING
            centre = round(x - left, 1), round(y - front, 1)
            solids.append(body.translate((*centre, 0.0)))
            marks.append(digits.translate(centre))
            pieces.append(
                CouponPiece(kind=kind, part=zone.name, clearance=clearance, mark=mark, centre=centre, height=top)
            )
            x, row_top = x + right - left + _SPACING, max(row_top, y + back - front)
        x, y = 0.0, row_top + _SPACING
    solid = Manifold.batch_boolean(solids, OpType.Add)
    threads = solid.trim_by_plane((0, 0, 1), min(each.height for each in pieces) / 2)
    from_above = solid.project(), threads.project(), CrossSection.batch_boolean(marks, OpType.Add)
    return CouponPlate(tuple(pieces), as_mesh(solid), *(each.to_polygons() for each in from_above))


def _height(trial: Trial) -> float:
    """The height in mm of the printed pieces of a clearance test.

    A whole pitch stands above the foot and the slope that leads in from it, so each jaw has both flanks.
    """
    thread = trial.tested.nominal
    flank = (thread.pitch - thread.crest_width - thread.root_width) / 2
    return max(ceil(10 * (_FOOT + thread.pitch + flank)) / 10, _SHORTEST)


def _wall(sizes: _Sizes, radius: float) -> float:
    return max(sizes.wall, radius / 16)


def _tube(inner: float, outer: float, height: float) -> Manifold:
    return turned_manifold(np.array([(inner, 0), (outer, 0), (outer, height), (inner, height)]), 10 * _CHORD)


def _blank(thread: Thread, ring: float, back: float, reach: float, height: float) -> Manifold:
    """The uncut ring of a test piece, from the radius `back` to `reach`.

    Towards its foot it slopes back, like the flank, to the radius `ring`.
    """
    slope = max(min(tan(radians(thread.flank_angles[1])), 1.0), 0.25)
    rise = min(slope * abs(reach - ring), (height - _FOOT) / 2)
    outline = [(back, 0), (ring, 0), (ring, _FOOT), (reach, _FOOT + rise), (reach, height), (back, height)]
    return turned_manifold(np.array(outline), 10 * _CHORD)


def _gauge(trial: Trial, thread: Thread, height: float, sizes: _Sizes) -> Manifold:
    """The solid of a printed ring gauge for testing clearance, whose jaws are narrow strips of `thread`.

    Each jaw lies against the mating part just as that thread does in the assembled design.
    """
    assert trial.master is not None
    master = trial.master.nominal
    mate, roller = (thread, master) if trial.master.role == "roller" else (master, thread)
    axis = centre_distance(mate, roller) * thread.sense
    # On +x, the side of the jaw's thread that faces the master.
    facing = 1 if master.internal or thread.internal else -1
    root, crest = (axis + facing * radius for radius in (thread.root_radius, thread.crest_radius))
    ring = root + master.sense * _ROOM
    back = ring + master.sense * _wall(sizes, ring)
    flanks = (trial.contact.upper, trial.contact.lower) if trial.contact else ()
    beside = max((float(np.abs(each.points[:, 1]).max(initial=0.0)) for each in flanks), default=0.0) + _JAW_MARGIN
    low, high = -thread.pitch, height + thread.pitch
    core = manifold_of(*core_mesh(thread, low, high, _CHORD)).translate((axis, 0.0, 0.0))
    window = Manifold.cube((max(back, crest) + 1, 2 * beside, high - low)).translate((0.0, -beside, low))
    jaw = window - core if thread.internal else window ^ core
    blank = _blank(thread, ring + master.sense * _ROOM / 3, (ring + back) / 2, crest - master.sense * _ROOM, height)
    gauge = _tube(ring, back, height)
    for turn in 2 * pi * (np.arange(JAWS) / JAWS + 0.25):
        # The master's own screw motion carries one jaw to the next.
        gauge += jaw.rotate((0, 0, degrees(turn))).translate((0, 0, master.rise * turn % master.pitch)) ^ blank
    return max(gauge.decompose(), key=Manifold.volume)


def _slice(thread: Thread, height: float, sizes: _Sizes) -> Manifold:
    """The solid of a test piece that is a short length of the whole thread, hollow if it is thick enough."""
    vertices, triangles = core_mesh(thread, 0.0, height, _CHORD)
    core, wall = manifold_of(vertices, triangles), _wall(sizes, thread.root_radius)
    if thread.internal:
        ring, reach = thread.root_radius + _ROOM / 3, thread.crest_radius - _ROOM
        return _blank(thread, ring, ring + wall, reach, height) - core
    whole = core ^ _tube(0.0, thread.crest_radius + 1, height)
    if thread.root_radius < 3 * wall:
        return whole
    radii = np.hypot(*vertices[:, :2].T).clip(wall)
    vertices[:, :2] *= (1 - wall / radii)[:, None]
    return whole - manifold_of(vertices, triangles)


def _marked(body: Manifold, mark: str, sizes: _Sizes) -> tuple[Manifold, CrossSection]:
    """The body with a tab in front that carries the mark in raised digits, and the digits' outline."""
    outline = number_outline(mark, sizes.stroke)
    rings = [np.array(ring.coords) for each in outline.geoms for ring in (each.exterior, *each.interiors)]
    left, bottom, right, top = outline.bounds
    edge, front = sizes.stroke / 2, body.bounding_box()[1] - sizes.stroke
    digits = CrossSection.even_odd(rings).translate((-(left + right) / 2, front - top))
    width, near = right - left + 2 * edge, front - (top - bottom) - edge
    strip = CrossSection.square((width, -near)).translate((-width / 2, near))
    # The tab reaches into the piece's wall, and not into its bore.
    base = body.slice(_FOOT / 2)
    bore = base.hull().offset(-sizes.wall / 2)
    tab = (strip - bore).extrude(sizes.tab)
    return body + tab + digits.extrude(sizes.tab + sizes.relief), digits
