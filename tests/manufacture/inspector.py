"""Takes the figures of a drawing on a part's exported mesh, as a measuring machine would.

A figure says where to look. What it should read comes from its printed text alone, and what it does read from the
STL file alone.
"""

import re
from functools import cache, cached_property
from math import atan, atan2, degrees, hypot

import numpy as np
import shapely
from manifold3d import Manifold

from profilegen.export.mesh_files import stl
from profilegen.manufacture.drawing import measures as m
from profilegen.manufacture.drawing.drawn_part import DrawnPart
from profilegen.manufacture.drawing.marks import AngularDimension, LinearDimension
from profilegen.manufacture.drawing.sheet import part_pages
from profilegen.rules.check import CheckedModel
from profilegen.solids.mesh.part_mesh import as_mesh, manifold_of, part_manifold
from tests.manufacture.sheets import clashes, drawn

CHORD = 0.006
REACH = 0.05
"""How far to either side of its stated place a surface is looked for."""

PRINTED = 6e-4
"""The rounding of a figure to three places, and of an STL file's numbers."""

NUMBER = r"\d+(?:\.\d+)?"
MEASURED_TABLES = ("Features", "Timing")
NO_SIZES = (
    rf"within Ø{NUMBER}|Ø{NUMBER} to D|DIN \d+|× 45°|At 0°|each \(\S+\)|tapped \S+ for {NUMBER}|every {NUMBER}° from 0°"
)
"""The numbers in those tables that are tolerances, standards, or part of the measure of the figure beside them."""


class NotThereError(AssertionError):
    pass


class Inspector:
    def __init__(self, part, chord):
        """`chord` is the mesh's tolerance on a part up to Ø30. Only threads, teeth and round ends suffer from it."""
        size = max([part.plate.outer_radius] if part.plate else [body.thread.root_radius for body in part.threaded])
        self.chord = chord * max(size / 15, 1)
        file = stl(as_mesh(part_manifold(part, self.chord)))
        record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
        corners = np.ascontiguousarray(np.frombuffer(file, record, offset=84)["corners"]).reshape(-1, 3)
        _, first, index = np.unique(corners.view("V12").ravel(), return_index=True, return_inverse=True)
        self.vertices, self.triangles = corners[first].astype(float), index.reshape(-1, 3)
        self.solid = manifold_of(self.vertices, self.triangles)
        self.radii = np.hypot(*self.vertices[:, :2].T)
        self.section, self.touch, self.circle = cache(self._section), cache(self._touch), cache(self._circle)
        self.planes, self.circles, self.teeth, self.rims = [], [], [], []

    def _section(self, level, axis=m.ALONG):
        """The outlines in the plane square to `axis`, and the frame that they are in."""
        frame = np.eye(3) if axis == m.ALONG else np.array([m.ALONG, np.cross(axis, m.ALONG), axis])
        turned = self.solid if axis == m.ALONG else self.solid.transform(np.column_stack([frame, np.zeros(3)]))
        return turned.slice(level).to_polygons(), frame

    def _touch(self, face):
        """A point of the surface that lies at a face's points and looks the same way."""
        found, least = [], 0.02 if face.curved else 0.9999
        for point in face.points:
            hits = self.solid.ray_cast(point + REACH * face.normal, point - REACH * face.normal)
            facing = [np.array(hit.position) for hit in hits if np.dot(hit.normal, face.normal) > least]
            if facing:
                found.append(min(facing, key=lambda each: np.linalg.norm(each - point)))
            if len(found) == (len(face.points) if face.curved else 3):
                break
        if not found:
            raise NotThereError(f"no face at {face.points[0].round(3)}")
        # Of a gear's flank, the thread leaves only the outermost.
        point = max(found, key=lambda each: each @ face.normal)
        self.planes.append((point, face.normal, face.curved))
        return point

    def _circle(self, round_):
        """The centre and the radius of the circle on which the corners of a cylinder's facets lie.

        The third value says whether only scraps of it are left, which may lack any such corner.
        """
        loops, frame = self.section(float(np.dot(round_.centre, round_.axis)), round_.axis)
        *centre, level = frame @ round_.centre
        points, length = [], 0.0
        for loop in loops:
            ahead = np.roll(loop, -1, axis=0) - loop
            out = loop - centre
            distance = np.hypot(*out.T)
            # An outline has its material on the left.
            turning = (out[:, 0] * ahead[:, 1] - out[:, 1] * ahead[:, 0]) / (distance * np.hypot(*ahead.T) + 1e-30)
            near = np.abs(distance - round_.radius) < REACH + self.chord
            on = near & np.roll(near, -1) & (turning * (1 if round_.outside else -1) > 0.9)
            points.append(loop[on])
            length += np.hypot(*ahead[on].T).sum()
        points = np.concatenate(points) - centre if points else []
        if len(points) < 5:
            raise NotThereError(f"no circle of Ø{2 * round_.radius:g} at {np.round(round_.centre, 3)}")
        # The other points lie on chords, and so inside it.
        for _ in range(12):
            x, y, c = np.linalg.lstsq(np.c_[2 * points, np.ones(len(points))], (points**2).sum(axis=1))[0]
            off = np.hypot(*(points - (x, y)).T) - np.sqrt(c + x * x + y * y)
            if np.ptp(off) < PRINTED / 10 or (off > -PRINTED / 40).sum() < 4:
                break
            points = points[off > -PRINTED / 40]
        found = np.array([centre[0] + x, centre[1] + y, level]) @ frame, float(np.sqrt(c + x * x + y * y))
        self.circles.append((*found, np.array(round_.axis)))
        return *found, length < np.pi * round_.radius / 2

    def place(self, place):
        if isinstance(place, m.Face):
            return self.touch(place)
        if isinstance(place, m.Round):
            return self.circle(place)[0]
        if isinstance(place, m.Rim):
            off = np.hypot(self.radii - place.radius, self.vertices[:, 2] - place.z)
            if off.min() > REACH:
                raise NotThereError(f"no edge at {place}")
            self.rims.append(self.vertices[np.argmin(off)])
            return self.rims[-1]
        return np.array(place)

    def middle(self, places):
        return np.mean([self.place(each) for each in places], axis=0)

    def slack(self, places):
        """How far a mesh may be off along a probe, which meets a curved face at a slant."""
        return 3 * self.chord * any(getattr(each, "curved", False) for each in places)

    def read(self, measure):
        """Every reading of a measure, and how far the mesh itself may put them off."""
        return getattr(self, f"read_{type(measure).__name__.lower()}")(measure)

    def read_each(self, measure):
        readings, slacks = zip(*map(self.read, measure.measures), strict=True)
        return [reading for each in readings for reading in each], max(slacks)

    def read_distance(self, measure):
        for each in measure.between:
            self.touch(each)
        size = abs((self.middle(measure.end) - self.middle(measure.start)) @ measure.direction)
        return [size], self.slack(measure.start + measure.end)

    def read_diameter(self, measure):
        _, radii, scraps = zip(*map(self.circle, measure.rounds), strict=True)
        return [2 * each for each in radii], 2 * self.chord * any(scraps)

    def read_pitchcircle(self, measure):
        return [2 * hypot(*self.circle(each)[0][:2]) for each in measure.rounds], 0.0

    def read_count(self, measure):
        points = np.unique([self.place(each).round(2) for each in measure.places], axis=0)
        exact = np.array([self.place(each) for each in measure.places])
        steps = np.diff(np.sort(np.arctan2(exact[:, 1], exact[:, 0])))
        if measure.even and np.abs(steps - 2 * np.pi / len(points)).max() > 1e-3:
            raise NotThereError("they are not evenly spaced")
        return [len(points)], 0.0

    def read_azimuth(self, measure):
        faces = [each for each in measure.places if isinstance(each, m.Face)]
        x, y = self.middle(measure.places)[:2] - measure.centre
        if len(faces) == 1:
            hit = self.solid.ray_cast(*(self.touch(faces[0]) + way * 1e-3 * faces[0].normal for way in (1, -1)))[0]
            x, y = hypot(x, y) * np.array(hit.normal[:2])
        return [degrees(atan2(y, x)) % 360], degrees((PRINTED + self.slack(faces)) / hypot(x, y))

    def read_across(self, measure):
        centre, radius, _ = self.circle(measure.host)
        return [abs((self.touch(measure.floor) - centre) @ measure.floor.normal) + radius], 0.0

    def read_envelope(self, measure):
        (low, high), z = measure.heights, self.vertices[:, 2]
        loops = [loop for share in (0.3, 0.5, 0.7) for loop in self.section(low + share * (high - low))[0]]
        radii = np.r_[self.radii[(z > low + 1e-3) & (z < high - 1e-3)], np.hypot(*np.concatenate(loops).T)]
        radii = radii[(radii > measure.radii[0]) & (radii < measure.radii[1])]
        if not len(radii):
            raise NotThereError(f"no teeth between the radii {measure.radii}")
        self.teeth.append(radii.max() if measure.greatest else radii.min())
        return [2 * (self.teeth[-1] + measure.drop)], 2 * self.chord

    def read_corner(self, measure):
        off = np.linalg.norm(self.vertices - measure.point, axis=1)
        if off.min() > REACH:
            raise NotThereError(f"no corner at {np.round(measure.point, 3)}")
        self.teeth.append(self.radii[np.argmin(off)])
        return self.teeth[-1:], 0.0

    def read_teeth(self, measure):
        low, high = measure.heights
        angles = np.linspace(0, 2 * np.pi, 7200, endpoint=False)
        x, y, solid = measure.radius * np.cos(angles), measure.radius * np.sin(angles), np.zeros(7200, bool)
        for z in np.unique(np.linspace(low, high, 10)[1:-1]):
            rings = [shapely.Polygon(loop) for loop in self.section(float(z))[0]]
            solid |= np.sum([shapely.contains_xy(ring, x, y) for ring in rings], axis=0) % 2 == 1
        return [int((solid & ~np.roll(solid, 1)).sum())], 0.0

    def read_chamfer(self, measure):
        """A cone at 45° keeps the sum of its two distances from the corner, so each corner of it gives its width."""
        z, radius = measure.cone
        face = self.touch(measure.face)[2]
        depth, drop = np.abs(self.vertices[:, 2] - face), np.abs(self.radii - measure.radius)
        near = np.abs(depth + drop - abs(z - face) - abs(radius - measure.radius)) < 2 * self.chord
        on = near[self.triangles].all(axis=1) & (np.ptp(depth[self.triangles], axis=1) > 1e-4)
        if not on.any():
            raise NotThereError(f"no chamfer at {measure.cone}")
        return [float(np.median((depth + drop)[self.triangles[on]]))], self.chord

    def read_slope(self, measure):
        angle = slack = 0.0
        for first, second in measure.flanks:
            a, b = self.touch(first), self.touch(second)
            run = abs(hypot(*a[:2]) - hypot(*b[:2]))
            angle += degrees(atan(abs(a[2] - b[2]) / run))
            # A chord of a crowned flank is not quite its tangent.
            slack += degrees(2 * self.chord / run) + 0.1
        return [angle], slack

    def read_overball(self, measure):
        """A ball is seated if the solid comes just as near to its centre as its radius."""
        probe = Manifold.cube((1e-5, 1e-5, max(measure.length - measure.diameter, 1e-5)), center=True)
        for centre in measure.centres:
            gap = self.solid.min_gap(probe.translate(centre), measure.diameter)
            if abs(gap - measure.diameter / 2) > 2 * self.chord:
                raise NotThereError(f"a ball at {np.round(centre, 3)} is {gap - measure.diameter / 2:.4f} off its seat")
        apart = hypot(*np.subtract(*measure.centres)[:2])
        return [apart + measure.diameter * (1 if measure.outside else -1)], 0.0

    def read_clear(self, measure):
        if any(self.solid.ray_cast(*way) for way in measure.ways):
            raise NotThereError("the way is blocked")
        return [], 0.0

    def fault(self, figure):
        """What is wrong with a figure, or None if the mesh has the size that it prints."""
        try:
            readings, slack = self.read(figure.measure)
        except NotThereError as error:
            return f"{figure.text}: {error}"
        limits = re.match(rf"\D*({NUMBER})(?: to ({NUMBER}))?", figure.text)
        if not readings:
            return f"{figure.text}: a size with no reading" if limits else None
        least, most = float(limits[1]), float(limits[2] or limits[1])
        # Limits are rounded inward, and the solid may lie on one of them.
        slack += PRINTED + (1e-3 if limits[2] else 0.0)
        for reading in readings:
            nearest = [reading - 360, reading, reading + 360] if isinstance(figure.measure, m.Azimuth) else [reading]
            if not any(least - slack <= each <= most + slack for each in nearest):
                return f"{figure.text}: measures {reading:.4f}"
        return None

    @cached_property
    def normals(self):
        a, b, c = self.vertices[self.triangles].transpose(1, 0, 2)
        return np.cross(b - a, c - a)

    def unmeasured(self):
        """Where the mesh has a flat face or a cylinder that no figure read so far has touched."""
        areas = np.linalg.norm(self.normals, axis=1) / 2
        sizable = areas > 1e-4
        corners, normals = self.vertices[self.triangles[sizable]], self.normals[sizable] / (2 * areas[sizable, None])
        level, upright = np.abs(normals[:, 2]) > 1 - 1e-6, np.abs(normals[:, 2]) < 1e-4
        radii = self.radii[self.triangles[sizable]]
        left = level | upright
        if self.teeth:
            close = 2 * self.chord + PRINTED
            left &= ~((radii > min(self.teeth) - close) & (radii < max(self.teeth) + close)).all(axis=1)
        corners, areas, level = corners[left], areas[sizable][left], level[left]
        known = np.zeros(len(corners), bool)
        for point, normal, curved in self.planes:
            known |= (np.abs((corners - point) @ normal) < PRINTED + curved * self.chord).all(axis=1)
        for point in self.rims:
            known |= (np.abs(corners[..., 2] - point[2]) < PRINTED).all(axis=1)
        for centre, radius, axis in self.circles:
            off = np.linalg.norm(np.cross(corners - centre, axis), axis=2) - radius
            known |= (np.abs(off) < self.chord + PRINTED).all(axis=1)
        if areas[~known].sum() < 0.01:
            return []
        return [f"no figure on the face at {corners[~known][np.argmax(areas[~known])].mean(axis=0).round(3)}"]


def statements(pages):
    """Every text of a drawing that has figures. A dimension, or a size in a table of features, must be one."""
    for page in pages:
        for mark in page.views:
            if isinstance(mark, LinearDimension | AngularDimension):
                assert isinstance(mark.text, m.Statement), mark.text
            if isinstance(getattr(mark, "text", None), m.Statement):
                yield mark.text
        for title, rows in page.tables.items():
            for _, text in rows:
                if title in MEASURED_TABLES:
                    words = " ".join(each for each in m.Statement(text).pieces if isinstance(each, str))
                    assert not re.search(r"\d", re.sub(NO_SIZES, "", words)), text
                if isinstance(text, m.Statement):
                    yield text


def figures(pages):
    return [piece for text in statements(pages) for piece in text.pieces if isinstance(piece, m.Figure)]


def faults(model, name, solid=None, chord=CHORD):
    """Each figure of a part's drawing that its mesh, or that of `solid`, does not have, and each face with none."""
    inspector = Inspector(solid or model.parts[name], chord)
    found = [inspector.fault(each) for each in figures(part_pages(DrawnPart(model, name)))]
    return [f"{name}: {each}" for each in (*dict.fromkeys(filter(None, found)), *inspector.unmeasured())]


def sheet_faults(model: CheckedModel, chord: float = CHORD) -> list[str]:
    """The faults of every made part's drawing, with whatever overlaps on it or leaves its frame."""
    found = []
    for name in model.made_parts:
        found += faults(model, name, chord=chord)
        found += [f"{name}: {text!r} meets {other!r}" for text, other in clashes(drawn(model, name)[1])]
    return found
