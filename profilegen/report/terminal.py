"""The short summary that commands print. It reads only the figures of report.json."""

from collections.abc import Iterator
from textwrap import fill

from profilegen.report.figures import Figures


def summary(figures: Figures) -> str:
    blocks = [
        [printable(figures["name"])],
        list(_parts(figures["parts"])),
        [line for name, contact in figures["contacts"].items() for line in _contact(name, contact)],
        list(_motion(figures)) if figures["kinematics"] else [],
        list(_loads(figures)),
        findings_text(figures["findings"]),
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def printable(text: str) -> str:
    """A user's text, without characters that would steer a terminal or break a line of a file."""
    return "".join(c if c.isprintable() else " " for c in text)


def findings_text(findings: list[Figures]) -> list[str]:
    return [
        fill(
            printable(f"{each['severity']}: {each['message']} {each['remedy']}"),
            100,
            subsequent_indent="  ",
            break_on_hyphens=False,
        )
        for each in findings
    ]


def _parts(parts: Figures) -> Iterator[str]:
    yield "mm      profile    starts      pitch  pitch dia     major     minor    tooth   length"
    for name, part in parts.items():
        starts = f"{part['starts']} {part['hand']}" if part["starts"] else "rings"
        yield (
            f"{name:8}{part['profile']:11}{starts:10}{part['pitch']:7.4g}{part['pitch_diameter']:11.3f}"
            f"{part['major_diameter']:10.3f}{part['minor_diameter']:10.3f}{part['tooth_thickness']:9.4f}{part['length']:9.5g}"
        )


def _contact(name: str, contact: Figures) -> Iterator[str]:
    line, point = contact["line"], contact["point"]
    if contact["kind"] == "line":
        where = f"a line {line['length']:.3f} mm long, straight within {line['straightness']:.3f} mm"
    elif point:
        where = f"{'an edge' if contact['on_edge'] else 'a point'} at roller radius {point['roller_radius']:.3f} mm, "
        where += f"{point['roller_angle']:.2f} deg off the line of centres"
    else:
        where = "none on the flanks"
    gap = "" if contact["axial_gap"] is None else f"; axial gap {contact['axial_gap']:.4f} mm per flank"
    yield f"Contact with the {name}: {where}{gap}"


def _motion(figures: Figures) -> Iterator[str]:
    motion, gears, count = figures["kinematics"], figures["gears"], figures["assembly"]["roller_count"]
    slip = ", if nothing slips" if motion["depends_on_slip"] else ""
    yield f"Travel: {motion['travel_per_turn']:.6g} mm per turn of the {motion['driver']}{slip}"
    if count > 1 and motion["backlash"] is not None:
        yield f"Rollers: {count} (at most {figures['assembly']['largest_count']}); backlash {motion['backlash']:.3f} mm"
    if gears:
        mate = gears.get("ring_gear") or gears["sun_gear"]
        yield f"Gears: {gears['roller']['teeth']} and {mate['teeth']} teeth, module {gears['module']:.4g}"


def _loads(figures: Figures) -> Iterator[str]:
    if capacity := figures["capacity"]:
        materials = " on ".join(
            figures["parts"][name]["material"]["name"] for name in ("roller", capacity["limited_by"])
        )
        under = "" if capacity["hertz_holds"] else "under "
        yield (
            f"Capacity, {printable(materials)}: allowable {under}{capacity['allowable']:,.0f} N (by pressure), "
            f"static {capacity['static']:,.0f} N (by flattening)"
        )
    if load := figures["load"]:
        for name, contact in figures["contacts"].items():
            found = contact["load"]["pressure_map"]
            mapped = f", {found['peak_pressure']:,.0f} MPa on the pressure map" if found else ""
            yield (
                f"At {load['axial_force']:,.6g} N, peak pressure on the {name}: "
                f"{contact['load']['peak_pressure']:,.0f} MPa by Hertz{mapped}"
            )
        back = "self-locking" if load["self_locking"] else f"{load['back_efficiency']:.2f} backwards"
        yield f"Sharing factor {load['sharing_factor']:.3f}; stiffness {load['stiffness']:,.0f} N/mm"
        yield f"Torque {load['torque']:,.0f} N mm; efficiency {load['efficiency']:.2f}, {back}"
