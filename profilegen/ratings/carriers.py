"""How far a carrier, a housing or a cage gives under its rollers, and how near it comes to its strength.

The stresses are nominal ones, in equilibrium with the loads. A radial force may point either way.
"""

from cmath import phase, rect
from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, hypot, pi, sin, sqrt, tan, tau
from statistics import fmean

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.mechanics.materials import Material
from profilegen.model.model import Model
from profilegen.model.stock import part_material
from profilegen.ratings.carrier_shape import CarrierSeat, CarrierShape, RingSection, carrier_shape
from profilegen.ratings.sections import ACROSS_LAYERS, RoundSection

_ACROSS_LAYERS = ("seat floor", "boss", "pillar", "journal in shear")
"""The places that are pulled or sheared between layers. All others are stressed along the layers, or only pressed."""

_SHEAR_FACTOR = 1.2
"""The shear deflection of a rectangular beam, over that under an even shear stress."""

_WAYS = (1, -1)


@dataclass(frozen=True)
class CarrierGive:
    """The compliance of the carrier at a roller's seat in each direction, in mm per newton on every seat.

    It is the mean over the seats. `radial` is the mean of a push outward and one inward. A loose ring turns freely, so
    its `tangential` is only the seat's against the ring. `axial` is 0 unless bolts hold the thrust.
    """

    radial: float = 0.0
    tangential: float = 0.0
    axial: float = 0.0


def carrier_give(model: Model) -> CarrierGive:
    """The compliance of the support at each end of a roller: the carrier plate's, plus that of any pillars.

    Each end takes half of the pillars' sway.
    """
    plate, shape = plate_give(model), carrier_shape(model)
    if shape is None or not shape.pillars:
        return plate
    material, pillar, rollers = _material(model), shape.pillars[0], len(shape.seats)
    tube, length = RoundSection(pillar.radius, shape.bolt_hole), 2 * (pillar.top - shape.plate.thickness)
    bending = length**3 / (12 * material.elastic_modulus * tube.modulus * pillar.radius)
    sway = (bending + _SHEAR_FACTOR * length / (material.shear_modulus * tube.area)) / len(shape.pillars) / 2
    # The radial forces of several rollers cancel, and so do their tangential ones but for their torque.
    shift, twist = float(rollers == 1), rollers * (shape.seats[0].offset / hypot(*pillar.centre)) ** 2
    stretch = rollers * length / (material.elastic_modulus * tube.area * len(shape.pillars))
    return CarrierGive(plate.radial + shift * sway, plate.tangential + (shift + twist) * sway, plate.axial + stretch)


def plate_give(model: Model) -> CarrierGive:
    """The compliance of one carrier plate at the rollers' holes, with any bolts held fixed; all 0 with no carrier."""
    if (shape := carrier_shape(model)) is None:
        return CarrierGive()
    material = _material(model)
    over_shear = material.elastic_modulus / material.shear_modulus
    radial = fmean(_hole_give(seat, over_shear) + _ring_give(shape, seat, over_shear) for seat in shape.seats)
    tangential = fmean(_tangential_give(shape, seat, over_shear) for seat in shape.seats)
    axial = _axial_give(shape, over_shear) if shape.pillars else 0.0
    return CarrierGive(*(each / material.elastic_modulus for each in (radial, tangential, axial)))


def carrier_strength(model: Model, place: str) -> float | None:
    """The yield strength in MPa at a `place` on the roller carrier or a roller's journal, or None if unknown.

    The place is a name such as "ring" or "journal".
    """
    part = model.parts[carrier_part(model, place)]
    given = part_material(part).yield_strength
    return given * (ACROSS_LAYERS[part.process] if place in _ACROSS_LAYERS else 1.0) if given else None


def carrier_part(model: Model, place: str) -> str:
    """The name of the part to which a stressed place belongs: the roller for a journal, or else the carrier."""
    return model.roller.part if place.startswith("journal") else "carrier"


def carrier_shares(model: Model, radial: float, thrust: float) -> dict[str, float]:
    """The ratio of stress to strength at each loaded place of the carrier. Empty if none can be rated.

    Each roller pushes with `radial` N at its more loaded end, and with `thrust` N along its axis.
    """
    if (shape := carrier_shape(model)) is None:
        return {}
    stresses: dict[str, float] = {}
    for place, stress in (*_stresses(shape, abs(radial), abs(thrust)), *_journal_stresses(model, shape, abs(radial))):
        stresses[place] = max(stress, stresses.get(place, 0.0))
    strengths = {place: carrier_strength(model, place) for place, stress in stresses.items() if stress}
    return {place: stresses[place] / strength for place, strength in strengths.items() if strength}


def _material(model: Model) -> Material:
    return part_material(model.parts["carrier"])


def _journal_stresses(model: Model, shape: CarrierShape, radial: float) -> Iterator[tuple[str, float]]:
    """The pressure on a journal and the shear in it. Its bending is rated with the roller's core."""
    body = model.parts[model.roller.part].threaded[0]
    if journal := body.step("journal"):
        yield "journal", radial / (2 * journal.radius * min(seat.length for seat in shape.seats))
        yield "journal in shear", sqrt(3) * radial / RoundSection(journal.radius, body.back_radius).area


def _stresses(shape: CarrierShape, radial: float, thrust: float) -> Iterator[tuple[str, float]]:
    for seat in shape.seats:
        yield from _seat_stresses(seat, radial, thrust)
    if shape.pillars:
        yield from _bolted_stresses(shape, radial, thrust)
    elif len(shape.seats) > 1:
        # The user fastens a loose plate, and is taken to back it behind the rollers: the thrust does not bend it.
        between = shape.section()
        for seat in shape.seats:
            net, angle = seat.section(), _half_span(shape, seat)
            twisting = abs(seat.height - net.axial.centre) / (2 * tan(angle)) / net.axial.modulus
            yield "ring", radial * hypot(_ring_stress(seat, net, between, angle), twisting)


def _seat_stresses(seat: CarrierSeat, radial: float, thrust: float) -> Iterator[tuple[str, float]]:
    radius, (inner, outer) = seat.hole.radius, seat.face
    for way in _WAYS:
        if area := seat.shear_area(way):
            yield "seat", radial / (2 * radius * (1 - sin(seat.opening(way))) * seat.length)
            yield "seat wall", sqrt(3) * radial / area
    if outer > inner:
        yield "thrust face", thrust / (pi * (outer**2 - inner**2))
    if seat.boss:
        tube, force = RoundSection(seat.boss, radius), radial * seat.length_in_boss / seat.length
        arm = seat.mouth - seat.length_in_boss / 2 - seat.plate.thickness
        yield "boss", force * hypot(arm / tube.modulus, sqrt(3) / tube.area)


def _half_span(shape: CarrierShape, seat: CarrierSeat) -> float:
    """Half the angle between neighbouring rollers or, for a lone roller, between the bolts on either side."""
    return pi / (len(shape.seats) if len(shape.seats) > 1 else len(shape.pillars))


def _ring_stress(seat: CarrierSeat, net: RingSection, between: RingSection, angle: float) -> float:
    """The stress from stretching and in-plane bending of the carrier's ring, per newton outward on each roller's hole.

    Statics gives the sum of the moments at a seat and between two. They share it so that both reach their strength
    together, as they do before the ring gives way.
    """
    at_seat, midway = 1 / (2 * tan(angle)), 1 / (2 * sin(angle))
    # Each half of the force acts halfway out to the hole's side.
    moments = abs(midway * between.radial.centre - at_seat * net.radial.centre - seat.hole.radius / 4)
    stretching = at_seat / net.area * net.radial.modulus + midway / between.area * between.radial.modulus
    return max((moments + stretching) / (net.radial.modulus + between.radial.modulus), at_seat / net.area)


def _thrusts(shape: CarrierShape) -> tuple[list[tuple[float, float, complex]], list[float], complex]:
    """A carrier plate's forces under unit load, as (all axial loads, each bolt's pull, couple on each pillar).

    The unit load is one newton on each roller's seat.

    A load is its azimuth, its force, and that times its place x + iy. The seats' come first, and then the bolts'.
    """
    count = len(shape.pillars)
    rollers = [complex(*seat.hole.centre) for seat in shape.seats]
    bolts = [complex(*pillar.centre) for pillar in shape.pillars]
    # A lone roller tips the plate. Three bolts or more hold that by pulling unevenly, and two by bending their pillars.
    tipping = sum(rollers)
    uneven = [2 * (tipping / bolt).real if count > 2 else 0.0 for bolt in bolts]
    pulls = [(len(rollers) + more) / count for more in uneven]
    couple = 0j if count > 2 else tipping / count
    thrusts = [(phase(at), 1.0, at) for at in rollers]
    thrusts += [(phase(at), -pull, -pull * at - couple) for at, pull in zip(bolts, pulls, strict=True)]
    return thrusts, pulls, couple


def _bolted_stresses(shape: CarrierShape, radial: float, thrust: float) -> Iterator[tuple[str, float]]:
    """The stresses in that half of a housing or cage which is held only by the bolts.

    It is the half away from the user's mounting or the drive shaft.
    """
    between, count = shape.section(), len(shape.pillars)
    thrusts, pulls, couple = _thrusts(shape)

    def bending(azimuth: float, section: RingSection, spread: float) -> float:
        """The plate's out-of-plane bending stress at this azimuth, where the force is `spread` to either side."""
        own = sum(force for at, force, _ in thrusts if abs(rect(1, at - azimuth) - 1) < 1e-6)
        moment = _ring_moment([(at, moment) for at, _, moment in thrusts], azimuth) + own * spread / 2
        levers = [(seat.azimuth, rect(seat.height - section.axial.centre, seat.azimuth)) for seat in shape.seats]
        return (thrust * abs(moment) + radial * abs(_ring_moment(levers, azimuth))) / section.axial.modulus

    at_bolts = max(bending(at, between, _half_ring(shape.bolt_hole, shape.bolt_head)) for at, _, _ in thrusts[-count:])
    for seat in shape.seats:
        net = seat.section()
        ring = radial * _ring_stress(seat, net, between, _half_span(shape, seat))
        yield "plate", hypot(ring, max(bending(seat.azimuth, net, _half_ring(*seat.face)), at_bolts))
        if seat.face_height < seat.mouth:
            around = (tau - 2 * sum(seat.opening(way) for way in _WAYS)) * seat.hole.radius
            yield "seat floor", sqrt(3) * thrust / (around * seat.face_height)
    yield "bolt face", thrust * max(pulls) / (pi * (shape.bolt_head**2 - shape.bolt_hole**2))
    if len(shape.seats) == 1:
        pillar = shape.pillars[0]
        tube, sway = RoundSection(pillar.radius, shape.bolt_hole), radial / count * (pillar.top - shape.plate.thickness)
        yield "pillar", (sway + thrust * abs(couple)) / tube.modulus


def _ring_moment(loads: list[tuple[float, complex]], azimuth: float) -> float:
    """The moment that bends a closed ring out of its plane at an azimuth, under loads that balance.

    Each load is its azimuth, and its force along the axis times its place x + iy. The moment is the mean of those in
    the ring cut open at every place in turn: always in equilibrium, and exact wherever the loads are symmetric.
    """
    turned = rect(1, -azimuth)
    return sum((moment * turned).imag * (0.5 - (at - azimuth) % tau / tau) for at, moment in loads)


def _half_ring(inner: float, outer: float) -> float:
    """How far the centroid of half a flat ring lies from its centre."""
    return 4 / (3 * pi) * (inner**2 + inner * outer + outer**2) / (inner + outer)


def _hole_give(seat: CarrierSeat, over_shear: float) -> float:
    """The local compliance of a roller's hole in the carrier, multiplied by the elastic modulus.

    It is that of the bearing surface, and of the wall in shear.
    """
    walls = [over_shear * seat.hole.radius / 2 / area for way in _WAYS if (area := seat.shear_area(way))]
    return 1 / (2 * seat.length) + sum(walls) / len(_WAYS)


def _ring_give(shape: CarrierShape, seat: CarrierSeat, over_shear: float) -> float:
    """The radial compliance of the carrier's ring at a roller's hole, multiplied by the elastic modulus.

    It follows from Castigliano's theorem on one span.
    """
    if len(shape.seats) == 1 and not shape.pillars:
        return 0.0
    angle, full, net = _half_span(shape, seat), shape.section(), seat.section()
    radius, midway, at_seat = full.radial.centre, 1 / (2 * sin(angle)), 1 / (2 * tan(angle))
    along, across = (midway**2 * (angle + sign * sin(angle) * cos(angle)) for sign in _WAYS)
    give = radius * (along + _SHEAR_FACTOR * over_shear * across) / full.area
    give += radius**3 * (along - 1 / (2 * angle)) / full.radial.inertia
    give += radius * along * (seat.height - full.axial.centre) ** 2 / full.axial.inertia

    def compliance(section: RingSection) -> float:
        moment, twist = radius / (2 * angle) - at_seat * section.radial.centre, seat.height - section.axial.centre
        return at_seat**2 * (1 / section.area + twist**2 / section.axial.inertia) + moment**2 / section.radial.inertia

    # The net section stands in for the full one over the hole's width.
    return give + 2 * seat.hole.radius * max(compliance(net) - compliance(full), 0.0)


def _tangential_give(shape: CarrierShape, seat: CarrierSeat, over_shear: float) -> float:
    """The tangential compliance of the carrier at a roller's hole, multiplied by the elastic modulus.

    Half of the force goes each way: past the hole, to a bolt.
    """

    def compliance(section: RingSection) -> float:
        return (1 / section.area + (seat.height - section.axial.centre) ** 2 / section.axial.inertia) / 4

    span = 2 * seat.offset * _half_span(shape, seat) if shape.pillars else 0.0
    full, net = compliance(shape.section()), compliance(seat.section())
    return _hole_give(seat, over_shear) + span * full + 2 * seat.hole.radius * max(net - full, 0.0)


def _axial_give(shape: CarrierShape, over_shear: float) -> float:
    """The axial compliance of the carrier at the rollers' holes, multiplied by the elastic modulus.

    It is that of the bent, twisted and sheared ring, and of its faces.
    """
    full, (thrusts, pulls, _) = shape.section(), _thrusts(shape)
    thickness, width = shape.plate.thickness, shape.plate.outer_radius - shape.plate.inner_radius
    thin, wide = sorted((thickness, width))
    torsion_constant = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
    radius, azimuths = full.radial.centre, (np.arange(360) + 0.5) * tau / 360
    # Statics leaves open a shear force and a couple all round the ring. They are those that make its energy least.
    passed = [((at % tau < azimuths) * force, (at % tau < azimuths) * moment) for at, force, moment in thrusts]
    shear, moment = (np.sum(each, axis=0) for each in zip(*passed, strict=True))

    def strains(shear: Array | float, moment: Array | complex) -> Array:
        local = moment * np.exp(-1j * azimuths) - shear * radius
        sheared = shear * np.full_like(azimuths, sqrt(_SHEAR_FACTOR * over_shear / full.area))
        twisted = local.real * sqrt(over_shear / torsion_constant)
        return np.concatenate([local.imag / sqrt(full.axial.inertia), twisted, sheared])

    open_ring, redundant = strains(shear, moment), np.column_stack([strains(1, 0), strains(0, 1), strains(0, 1j)])
    closed = open_ring - redundant @ np.linalg.lstsq(redundant, open_ring)[0]
    ring = float(closed @ closed) * radius * tau / len(azimuths)
    # Each face sinks in as a flat punch does.
    faces = sum(1 / (2 * seat.face[1]) for seat in shape.seats) + sum(pull**2 for pull in pulls) / (2 * shape.bolt_head)
    return (ring + faces) / len(shape.seats)
