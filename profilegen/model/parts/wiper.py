"""The disc that wipes a threaded screw: a thin lip whose bore is the screw's own section, with lobes in its grooves."""

from math import cos, pi

import numpy as np
import shapely

from profilegen.errors import DesignError
from profilegen.geometry.numerics import Array, polar_points
from profilegen.geometry.outline import circle, lines
from profilegen.geometry.thread import Thread
from profilegen.model.making import Make
from profilegen.model.parts import fits
from profilegen.model.parts.features import Hole
from profilegen.model.parts.part import Part, Plate
from profilegen.spec.feature_tables import WipersTable

WIPER = "wiper"

_MATERIAL = "POM-C"

_CORNERS = 24
"""The corners of the bore to each start of the thread."""

_LEAST_REACH = 0.25
"""The share of the thread's depth to which the lobes must reach into its grooves."""


def wiper(table: WipersTable, screw: Thread, outside: float, thickness: float, make: Make) -> tuple[Part, float]:
    """The part that wipes the screw at one end of the nut, and the height z of the middle of its lip.

    That height stands for z = 0 of the screw's thread.
    """
    machined = make.is_machined
    clearance = table.clearance or (min(round(0.05 * screw.pitch, 2), 0.1) if machined else make.clearance)
    thinnest = 0.2 if machined else make.limits.finest_feature / 2
    lip = table.lip or min(max(round(0.2 * screw.pitch, 1), thinnest), fits.rounded_down(thickness / 2, 0.1))
    if not thinnest <= lip < thickness:
        cause = f"a lip of {lip:g} mm cannot be made on a wiper {thickness:g} mm thick"
        raise DesignError("nut.wipers.lip", cause, f"Make it at least {thinnest:g} mm and thinner than the wiper.")
    count = _CORNERS * abs(screw.starts)
    angles = 2 * pi * np.arange(count) / count
    # Half a side is added to the lip, and its sag to the radius, so that the sides stay as clear as the corners.
    swept = lip + screw.pitch / _CORNERS
    radii = _clear_radii(screw, -screw.rise * angles, swept / 2, max(clearance, 0.01)) / cos(pi / count)
    if screw.crest_radius - radii.min() < _LEAST_REACH * screw.depth:
        raise DesignError(
            "nut.wipers",
            f"a lip of {lip:g} mm with a clearance of {clearance:g} mm hardly enters grooves of this pitch",
            "Use a thinner lip, less clearance or a coarser pitch; or cover the screw with a bellows.",
        )
    recess = fits.rounded_radius(float(radii.max()) + 0.2, 1, 0.25)
    if outside - recess < make.limits.wall:
        cause = f"a clearance of {clearance:g} mm leaves no wall between the screw and the nut"
        raise DesignError("nut.wipers.clearance", cause, "Use less, or leave it out.")
    corners = [(x, y) for x, y in polar_points(radii, angles).tolist()]
    loops, fit = (circle(outside), lines([*corners, corners[0]])), fits.CLEAR_SHAFT if machined else ""
    plate = Plate(loops, thickness, float(radii.min()), outside, outer_fit=fit)
    behind_lip = Hole("counterbore", recess, (0.0, 0.0), lip, thickness + 1)
    material = _MATERIAL if machined else make.material
    return Part(WIPER, plate, (behind_lip,), process=make.process, material=material), lip / 2


def _clear_radii(screw: Thread, heights: Array, half_lip: float, clearance: float) -> Array:
    """The least inner radius at which a wiper's lip clears the screw's thread, at each of these `heights`.

    The lip reaches `half_lip` to either side of a height, and stays `clearance` off the axial section.
    """
    profile = shapely.segmentize(shapely.LineString(screw.outline(clearance / 20)), clearance / 5)
    r, z = shapely.get_coordinates(profile).T
    apart = np.abs((z - heights[:, None] + screw.pitch / 2) % screw.pitch - screw.pitch / 2)
    beyond = np.maximum(apart - half_lip, 0.0)
    raised = r + np.sqrt(np.maximum(clearance**2 - beyond**2, 0.0))
    return np.asarray(np.where(beyond <= clearance, raised, 0.0).max(axis=1))
