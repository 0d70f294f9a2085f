"""The hardware of a planetary or inverted roller screw.

One part, the holder, carries the timing gears: the nut (ring gears) or the screw (sun gears).
Outward from its thread, each end has a keyed gear, a carrier and a retaining ring in a groove.
The two layouts mirror each other in the radius: `out` leads from the thread into the holder's material.
"""

from dataclasses import dataclass, replace
from math import pi

from profilegen.design import bodies
from profilegen.design.assembly import Assembly, Instance, Role, placed_rollers, seated
from profilegen.design.carrier import carrier_plate
from profilegen.design.finding import Finding
from profilegen.design.layout import Layout
from profilegen.design.members import Member, Mesh
from profilegen.design.parts import Part, Point, Prism
from profilegen.design.processes import PROCESSES, running_gap
from profilegen.design.schema import Gears, Roller
from profilegen.errors import DesignError
from profilegen.geometry.gear_ends import GearEnds, gear_ends
from profilegen.geometry.gears import Gear
from profilegen.geometry.outline import keyed_circle, radial_slot, split_ring


@dataclass(frozen=True)
class _Sizes:
    """In mm. `fit` is the gap in a seat, `play` that between parts that turn against each other."""

    out: int
    wall: float
    fit: float
    play: float
    width: float
    seat: float
    carrier: float
    length: float
    holder_length: float

    @property
    def retainer(self) -> float:
        return 0.6 * self.wall

    @property
    def groove(self) -> float:
        return self.seat + self.out * (0.35 * self.wall + self.fit)

    @property
    def key(self) -> tuple[float, float]:
        """The radius that it reaches, and its width."""
        return self.groove + self.out * 0.2 * self.wall, min(1.5 * self.wall, 0.5 * self.seat)

    @property
    def shoulder(self) -> float:
        """From the holder's thread to the face that the gear sits on."""
        return max((self.length - self.holder_length) / 2 - self.width - self.fit, 0.0)


def geared_assembly(
    table: Gears, layout: Layout, members: dict[str, Member], meshes: dict[str, Mesh], gears: tuple[Gear, Gear]
) -> Assembly:
    assert layout.holder is not None
    roller, holder = members["roller"], members[layout.holder]
    other = members["screw" if layout.holder == "nut" else "nut"]
    sizes, findings = _sizes(table, roller, holder, meshes[holder.name], gears)
    length, out = sizes.length, sizes.out

    ends = gear_ends(roller.built, gears[0], sizes.width, length)
    roller_part, journal = _roller(roller, ends, sizes)
    rollers = placed_rollers(holder, roller, layout.count, -out * gears[1].teeth / gears[0].teeth)
    in_place = seated(holder, roller, meshes[holder.name], (length - sizes.holder_length) / 2)
    other_length = other.table.length or float(round(length + max(1.5 * length, 4 * other.built.lead)))
    edges = sizes.seat - out * sizes.play, other.built.crest_radius + out * sizes.play
    gear_name = "ring_gear" if out > 0 else "sun_gear"
    hardware = [
        _gear(gear_name, gears, ends.phase, sizes),
        carrier_plate(
            min(edges),
            max(edges),
            sizes.carrier,
            rollers,
            journal + running_gap(roller.clearance, holder.clearance),
            marked=True,
        ),
        _retainer(sizes),
    ]
    parts = {
        holder.name: _holder(holder, sizes, -in_place.angle),
        other.name: Part(other.name, bodies.plain_body(other, other_length)),
    }
    parts = {"screw": parts["screw"], "roller": roller_part, "nut": parts["nut"]} | {
        part.name: part for part in hardware
    }

    def at_both_ends(part: str, moves_with: Role, beyond: float, thickness: float) -> list[Instance]:
        return [
            Instance(f"{part}_1", part, moves_with, -beyond - thickness),
            Instance(f"{part}_2", part, moves_with, length + beyond),
        ]

    mates = [in_place, seated(other, roller, meshes[other.name], (length - other_length) / 2)]
    instances = [
        *mates[::-out],
        *rollers,
        *at_both_ends(gear_name, in_place.role, -sizes.width, sizes.width),
        *at_both_ends("carrier", "carrier", sizes.play, sizes.carrier),
        *at_both_ends("retainer", in_place.role, 2 * sizes.play + sizes.carrier, sizes.retainer),
    ]
    return Assembly(parts, instances, list(_PLANETARY_STEPS if out > 0 else _INVERTED_STEPS), gears, findings)


def _sizes(
    table: Gears, roller: Member, holder: Member, mesh: Mesh, gears: tuple[Gear, Gear]
) -> tuple[_Sizes, list[Finding]]:
    assert isinstance(roller.table, Roller)
    thread, out = holder.built, -holder.built.sense
    wall = max(0.15 * roller.built.pitch_diameter, PROCESSES[holder.table.process].wall)
    if out < 0:
        # A slim screw has only so much room inside its gear.
        wall = min(wall, 0.3 * gears[1].root_radius)
    fit = running_gap(holder.clearance, holder.clearance)
    # The rollers must bear on the thread before they can touch a carrier.
    play = (
        running_gap(max(roller.clearance, holder.clearance), holder.clearance)
        + 0.05 * wall
        + max(mesh.built.axial_gap if mesh.built else 0, 0)
    )
    width = table.width or round(max(2 * thread.pitch, 4 * gears[0].module), 1)
    seat = out * max(out * gears[1].root_radius + wall + fit, out * thread.root_radius + 0.6 * wall + fit)
    carrier = (roller.table.journal_length or round(play + 2 * wall, 1)) - play
    if carrier < 0.2 * wall:
        raise DesignError(
            "roller.journal_length",
            "the journals are too short to reach into the carriers",
            f"Make them at least {play + 0.2 * wall:.2f} mm.",
        )
    ends = 2 * (width + fit)
    length = roller.table.length or (holder.table.length or 10 * thread.pitch) + ends
    least = ends + 2 * play + 1.5 * thread.pitch
    if length < least - 1e-9:
        key, value = ("roller", least) if roller.table.length else (holder.name, least - ends)
        raise DesignError(
            f"{key}.length",
            f"gears {width:g} mm wide at each end leave the rollers too little thread",
            f"Make it at least {value:.4g} mm, or set a smaller gears.width.",
        )
    holder_length, findings = holder.table.length or length - ends, []
    if holder_length > length - ends + 1e-6:
        message = (
            f"The {holder.name}'s thread is {holder_length:g} mm long, but only "
            f"{length - ends:.6g} mm lie between the gears."
        )
        findings.append(
            Finding(
                "error",
                "thread_too_long",
                message,
                f"Set roller.length = {holder_length + ends:.6g}, or leave one length out.",
            )
        )
    sizes = _Sizes(out, wall, fit, play, width, seat, carrier, length, min(holder_length, length - ends))
    if sizes.key[0] + out * fit < sizes.key[1]:
        raise DesignError(
            "screw",
            "the screw is too thin to carry a shaft for its gears",
            "Use a larger screw, a finer pitch or less clearance.",
        )
    return sizes, findings


def _roller(roller: Member, ends: GearEnds, sizes: _Sizes) -> tuple[Part, float]:
    """The roller, and its journals' radius. A neck between gear and thread lets a gear cutter run out."""
    length, neck = sizes.length, ends.gear.root_radius - 0.03 * ends.gear.module
    journal, beyond = bodies.journal_radius(roller, neck), sizes.play + sizes.carrier
    inset = sizes.width + sizes.fit + sizes.play
    end = [
        (neck, -inset),
        (neck, 0.0),
        (journal, 0.0),
        (journal, beyond),
        (bodies.bore_radius(roller, journal), beyond),
    ]
    body = replace(bodies.threaded_body(roller, length, end, inset), gears=ends)
    mark = Prism(
        (radial_slot(0.13 * journal, 1.5 * journal, 0.45 * journal, 0.0),),
        length + beyond - 0.25 * sizes.carrier,
        length + beyond + 1,
    )
    return Part("roller", body, (mark,)), journal


def _holder(holder: Member, sizes: _Sizes, keyway_angle: float) -> Part:
    thread, out, seat, wall = holder.built, sizes.out, sizes.seat, sizes.wall
    shoulder = sizes.shoulder if sizes.shoulder > 0.001 else 0.0
    groove = shoulder + sizes.fit + sizes.width + 2 * sizes.play + sizes.carrier - sizes.fit / 2
    lip = groove + sizes.retainer + sizes.fit
    key_radius, key_width = sizes.key[0] + out * sizes.fit, sizes.key[1] + 2 * sizes.fit
    if out > 0:
        far, back = lip + wall, bodies.outer_radius(holder, key_radius + 0.5 * wall, 1.1 * wall)
    else:
        # A stub of shaft, for a coupling.
        far, back = lip + wall + thread.pitch_diameter / 2, bodies.bore_radius(holder, key_radius)
    relief = thread.root_radius + out * 0.1 * wall
    end: list[Point] = [(relief, 0.0), (relief, shoulder)] if shoulder else []
    end += [
        (seat, shoulder),
        (seat, groove),
        (sizes.groove, groove),
        (sizes.groove, lip),
        (seat, lip),
        (seat, far),
        (back, far),
    ]
    length = sizes.holder_length
    slot = (radial_slot(seat - out * 0.4 * wall, key_radius, key_width, keyway_angle),)
    # The keyway stops short of the shoulder, as the key does.
    start = shoulder + sizes.fit / 2
    return Part(
        holder.name,
        bodies.threaded_body(holder, length, end),
        (Prism(slot, -far - 1, -start), Prism(slot, length + start, length + far + 1)),
    )


def _gear(name: str, gears: tuple[Gear, Gear], roller_phase: float, sizes: _Sizes) -> Part:
    """Its key is on +x, where the first roller stands."""
    on_roller, gear = gears
    ratio = on_roller.teeth / gear.teeth
    # A ring meets the roller's tooth at `roller_phase` with a space; a sun meets the far side with one.
    phase = roller_phase * ratio if gear.internal else (pi - roller_phase) * ratio + pi / gear.teeth
    keyed = keyed_circle(sizes.seat - sizes.out * sizes.fit, *sizes.key)
    return Part(name, Prism((keyed, gear.outline(phase))[:: sizes.out], 0.0, sizes.width))


def _retainer(sizes: _Sizes) -> Part:
    in_groove, free = sizes.groove - sizes.out * sizes.fit, sizes.seat - sizes.out * (sizes.play + 0.7 * sizes.wall)
    inner, outer = sorted((in_groove, free))
    # In a bore it is squeezed until it passes the seat; on a shaft it is pushed on from the side.
    opening = min(1.3 * 2 * pi * (in_groove - sizes.seat), 1.5 * inner) if sizes.out > 0 else 1.7 * inner
    return Part("retainer", Prism((split_ring(inner, outer, opening),), 0.0, sizes.retainer))


_PLANETARY_STEPS = (
    "Lay the rollers into the screw's thread, slotted journals all at one end, and hold them with a rubber band.",
    "Put a carrier over the slotted journals, notches outward. Turn each roller until its slot points at the notch "
    "beside its hole; the rollers then stand level.",
    "Hold carrier and screw still, and screw the nut on from the other end, pushing the band off. Stop with the "
    "nut centred on the rollers and its keyway at the notch in the carrier's rim.",
    "Lift the carrier off. Slide a ring gear into each end of the nut, key in the keyway, the same face up.",
    "Put both carriers on the journals.",
    "Squeeze each retaining ring into its groove.",
)
_INVERTED_STEPS = (
    "Slide a sun gear onto each end of the screw's shaft, key in the keyway, the same face up.",
    "Lay the rollers into the thread and the gears, slotted journals all at one end, and hold them with a rubber band.",
    "Put a carrier over the slotted journals, notches outward, with the notch in its rim on the keyway's side. "
    "Each roller's slot must point at the notch beside its hole: re-seat any that does not.",
    "Put on the other carrier, and push each retaining ring into its groove from the side.",
    "Hold the carriers and the screw still, and screw the nut over the rollers, pushing the band off.",
)
