"""The few figures of a design that stand above the rest."""

from collections.abc import Iterator
from dataclasses import dataclass

from profilegen.ratings.limit import MODES
from profilegen.records import Record
from profilegen.report.rating import life_load, rough, runs_away, true_travel
from profilegen.studies.analysis import DesignFigures


@dataclass(frozen=True)
class Tile(Record):
    label: str
    value: str
    unit: str = ""
    note: str = ""


def tiles(figures: DesignFigures) -> Iterator[Tile]:
    motion, capacity, load = figures.kinematics, figures.capacity, figures.load
    if motion is None:
        (part,) = figures.parts.values()
        for name in ("lead", "pitch_diameter", "major_diameter", "minor_diameter"):
            yield Tile(name.replace("_", " ").capitalize(), f"{getattr(part, name):.5g}", "mm")
        return
    slip = "if nothing slips" if motion.depends_on_slip else f"of the {motion.driver}"
    yield Tile("Travel per turn", f"{abs(motion.travel_per_turn):.5g}", "mm", slip)
    if true_travel(figures):
        up, down = motion.travel_raising, motion.travel_lowering
        note = "the load runs away" if down is None else f"raising; {down:.3g} lowering"
        yield Tile("True travel", "none", note=note) if up is None else Tile("True travel", f"{up:.3g}", "mm", note)
    if capacity:
        yield Tile("Allowable load", f"{capacity.allowable:,.0f}", "N", f"by {MODES[capacity.governing].title}")
    if motion.stroke is not None:
        yield Tile("Stroke", f"{motion.stroke:.5g}", "mm")
    if figures.life and figures.life.cycles:
        yield Tile("Life, estimated", rough(figures.life.cycles), "cycles", life_load(figures.life))
    elif figures.life and figures.life.revolutions:
        yield Tile(
            "Life, estimated", rough(figures.life.revolutions / 1e6), note=f"million turns {life_load(figures.life)}"
        )
    if motion.backlash:
        yield Tile("Backlash", f"{motion.backlash:.3f}", "mm")
    if load and not runs_away(figures):
        yield Tile(
            "Efficiency",
            f"{100 * load.efficiency:.0f}",
            "%",
            f"at {load.axial_force:,.6g} N" + "; self-locking" * load.self_locking,
        )
        yield Tile("Torque", f"{load.torque:,.0f}", "N mm", f"at {load.axial_force:,.6g} N")
