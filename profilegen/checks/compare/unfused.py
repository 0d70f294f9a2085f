"""The grouping of unfused bodies into one part: a thread's other ridges and their core, but not its mates."""

import numpy as np

from profilegen.checks.compare.flank_wave import Flanks
from profilegen.checks.compare.frame import Band, Frame, cartesian, sector, within
from profilegen.checks.compare.radial_rays import area_within, pierced
from profilegen.checks.compare.surface import FacetPoints, FileBody, Samples, Surface, joined
from profilegen.checks.compare.thread_search import FoundThread, thread_about
from profilegen.geometry.numerics import Array
from profilegen.geometry.thread import Thread

_FACING = 0.08
"""The radial part of the flanks' normals that tells a screw's from a nut's."""


def with_unfused(
    seed: FileBody, bodies: list[FileBody], found: FoundThread, thread: Thread
) -> tuple[tuple[FileBody, ...], Surface, FoundThread]:
    """The separate bodies that form one threaded part with `seed`, their joint surface, and their thread.

    The largest body comes first.
    """
    sense, reach = found.sense or thread.sense, 2 * found.depth
    small = {}
    for body in bodies if len(bodies) > 1 else ():
        r, _, z = found.frame.cylindrical(body.surface.vertices).T
        if r.min() > found.radii[0] - reach and r.max() < found.radii[1] + reach:
            small[body] = (float(z.min()), float(z.max()))
    kinds = {body: _kind(body.surface, found, sense) for body in small}
    together, (low, high), gap = [seed], found.span, found.winding.pitch
    # A ridge may come as one solid for each turn, so the part grows from neighbour to neighbour.
    while more := [
        body
        for body, (bottom, top) in small.items()
        if body not in together and kinds[body] == "ridge" and bottom < high + gap and top > low - gap
    ]:
        together += more
        low, high = min(low, *(small[body][0] for body in more)), max(high, *(small[body][1] for body in more))
    rest = [body for body in bodies if body not in together]
    together += [body for body in rest if kinds.get(body) == "lump" and low < sum(small[body]) / 2 < high]
    if kinds.get(seed) == "ridge":
        together += [
            body for body in rest if body not in together and _is_core(body.surface, found, sense, (low, high))
        ]
    else:
        together += [body for body in rest if body not in together and _fills_groove(body.surface, found, sense)]
    if len(together) == 1:
        return (seed,), seed.surface, found
    together.sort(key=lambda body: -round(float(np.linalg.norm(np.ptp(body.surface.vertices, axis=0))), 3))
    surface = joined([body.surface for body in together])
    # One ridge of several starts looks like a thread of its own.
    flanks = Flanks.among(_near(surface, found, 0.1, 16_000), surface.oriented)
    return tuple(together), surface, thread_about(found.frame, flanks, surface, thread) or found


def buried_spans(bodies: list[FileBody], found: FoundThread, sense: int) -> list[Band]:
    """The ranges of z in which a measured thread is buried in a solid body, such as a bolt's head.

    There the body is solid from under the thread's root to near its crest.

    A mate never reaches under the root, and a core never fills the groove.
    """
    crest, root = found.radii[::-sense]
    radii = crest - sense * 0.25 * (found.radii[1] - found.radii[0]), root - sense * 0.3 * found.depth
    lines = cartesian(np.array([(radius, 0.3 + 2 * np.pi * k / 5, 0) for radius in radii for k in range(5)]))
    spans = []
    for body in bodies if len(bodies) > 1 else ():
        if body.surface.closed:
            z, entering = _crossings(body.surface, found.frame, lines)
            spans += [(z[i], z[i + 1]) for i in np.flatnonzero(np.abs(np.cumsum(entering))[:-1] == len(lines))]
    return [(low, high) for low, high in spans if high - low > found.winding.pitch]


def _crossings(surface: Surface, frame: Frame, lines: Array) -> tuple[Array, Array]:
    """The sorted heights z at which lines parallel to the axis cross a surface, and each crossing's sign.

    The sign, 1 or -1, tells going in from coming out.
    """
    x, y, z = cartesian(frame.cylindrical(surface.vertices)).T.take(surface.triangles.T, axis=1)
    left, right, heights, signs = x.min(axis=0), x.max(axis=0), [], []
    for at_x, at_y, _ in lines:
        near = (left <= at_x) & (right >= at_x)
        _, height, sign = pierced(x[:, near] - at_x, y[:, near] - at_y, z[:, near])
        heights.append(height)
        signs.append(sign)
    order = np.argsort(np.concatenate(heights))
    return np.concatenate(heights)[order], np.concatenate(signs)[order]


def _near(surface: Surface, found: FoundThread, depths: float, count: int, span: Band = (-np.inf, np.inf)) -> Samples:
    band = (found.radii[0] - depths * found.depth, found.radii[1] + depths * found.depth)
    local = found.frame.local(surface.samples(FacetPoints.drawn(area_within(surface, found.frame, band, span), count)))
    r, _, z = local.points.T
    return local[within(r, band) & within(z, span)]


def _kind(surface: Surface, found: FoundThread, sense: int) -> str | None:
    """The role of a separate body near a thread: "ridge" if it forms the thread, "lump" if it sits on it, or None."""
    local = _near(surface, found, 2, 1000)
    flanks = Flanks.among(local, surface.oriented)
    if not len(flanks):
        return None
    if abs(flanks.wave(found.winding).sum()) > 0.4 * len(flanks):
        # A mate's flanks face the other way. A tube has a root of its own, and its back lies deeper than a ridge's.
        r = local.points[:, 0]
        own = not surface.closed or sense * flanks.samples.normals[:, 0].mean() > -_FACING
        shallow = (found.radii[0] - r.min() if sense > 0 else r.max() - found.radii[1]) < 1.2 * found.depth
        return "ridge" if own and shallow else None
    return "lump" if _sectors(local) <= 4 else None


def _is_core(surface: Surface, found: FoundThread, sense: int, span: Band) -> bool:
    """Whether a separate body is the shaft that a thread's ridge is wound on, or the sleeve round a nut's ridge.

    It must face the same way as the thread, all round the axis, and reach no further than the crest.
    """
    local = _near(surface, found, 1, 2000, span)
    facing = sense * local.normals[:, 0] if surface.closed else np.abs(local.normals[:, 0])
    under = sense * (local.points[:, 0] - found.radii[sense > 0]) < 0.2 * found.depth
    return _sectors(local[(facing > 0.8) & under]) >= 10


def _fills_groove(surface: Surface, found: FoundThread, sense: int) -> bool:
    """Whether a separate plain body, such as too thick a shaft, partly fills the grooves of a measured thread."""
    if not surface.closed:
        return False
    pitch = found.winding.pitch
    local = _near(surface, found, 0, 2000, (found.span[0] + pitch, found.span[1] - pitch))
    plain = sense * local.normals[:, 0] > 0.9
    return _sectors(local[plain]) >= 10 and bool(plain.mean() > 0.8)


def _sectors(local: Samples) -> int:
    return len(np.unique(sector(local.points[:, 1])))
