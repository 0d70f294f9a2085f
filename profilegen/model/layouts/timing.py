"""The timing gears of a mechanism: their module and teeth, and whether they work."""

from collections.abc import Iterable, Iterator
from math import radians

from profilegen.errors import DesignError, Keys
from profilegen.geometry.gear_cutters import MODULES, is_standard, shaper_cuts, suits_a_cutter
from profilegen.geometry.gears import Gear, contact_ratio, gear_pair
from profilegen.geometry.numerics import to_digits
from profilegen.geometry.shifted_gears import GearDemands, shifted_pair, teeth_within_reach
from profilegen.geometry.tolerances import ROUNDING, WHOLE_NUMBER
from profilegen.model.finding import Finding, finding, first_of
from profilegen.model.making import Make
from profilegen.model.parts.barrel_limit import check_barrel
from profilegen.model.proposals import coarser_pitch, derived_roller, matching_nut, roller_nut
from profilegen.model.threads.zone import Threads, ThreadZone
from profilegen.spec import limits
from profilegen.spec.processes import running_gap
from profilegen.spec.schema import Gears

Pair = tuple[Gear, Gear]

_TEETH = range(9, 61)
_GOOD_CONTACT_RATIO = 1.15
_GOOD_WITH_PLAY = 1.1
"""The contact ratio with all play taken up that leaves some to spend on the relief of the thread."""

_NO_GEARS = "The design is laid out without gears."
_ERODED = "the rollers' teeth must be eroded with an electrode that is made for them"
_OWN_TEETH: Keys = {"gears.teeth": None, "gears.module": None}
_OWN_FORM: Keys = {"gears.backlash": None, "gears.pressure_angle": None}


def timing_gears(table: Gears, threads: Threads, holder: ThreadZone, make: Make) -> tuple[Pair | None, list[Finding]]:
    """The roller's timing gear and the ring or sun gear that it meshes with, or None, and the findings on them.

    A machined roller's have a standard module if any suits. Other gears' module divides the pitch diameters.
    """
    roller = threads.roller
    check_barrel(roller)
    if rings := next((zone for zone in (roller, holder) if zone.built.starts == 0), None):
        message = f"Timing gears need a helical thread on the rollers and on the part that carries them. {_NO_GEARS}"
        key, advice = rings.key("starts"), "Leave out starts = 0, or leave out layout."
        helical = (
            first_of([{key: None}, {key: None, rings.key("lead"): None}]) if rings is roller else matching_nut(threads)
        )
        return None, [finding("no_timing", message, advice, key, rings.part, helical)]
    choice = _Choice(table, threads, holder, make)
    if roller.table.process != "machined":
        return choice.unshifted()
    if gears := choice.standard():
        return gears, []
    gears, findings = choice.unshifted()
    return gears, [*findings, *([choice.no_cutter(gears[0])] if gears and not _can_be_shaped(gears) else [])]


def gears_for_less_room(
    table: Gears, threads: Threads, holder: ThreadZone, make: Make, no_room: DesignError
) -> tuple[Pair, list[Finding]]:
    """Timing gears with no profile shift and their findings, for a design that has no room for standard gears.

    It raises that error if they are no other gears.
    """
    gears, findings = _Choice(table, threads, holder, make).unshifted()
    if gears is None or gears == timing_gears(table, threads, holder, make)[0]:
        raise no_room
    if _can_be_shaped(gears):
        return gears, findings
    message = f"The design has no room for gears that a standard cutter makes, so {_ERODED}. {no_room.message}"
    mended = filter(None, [no_room.proposal, {no_room.key: None}])
    return gears, [*findings, finding("special_gears", message, no_room.remedy, no_room.key, "roller", *mended)]


def _can_be_shaped(gears: Pair) -> bool:
    return suits_a_cutter(gears[0]) and bool(shaper_cuts(*gears))


class _Choice:
    """A chooser of the timing gears: the roller's gear, and its mate on the nut or screw that holds it.

    Their teeth are in the ratio of the two threads' pitch diameters.

    Any teeth in that ratio time any number of identical rollers, since each roller meshes with one gear only.
    """

    def __init__(self, table: Gears, threads: Threads, holder: ThreadZone, make: Make) -> None:
        roller = threads.roller
        self._table, self._threads, self._size = table, threads, roller.built.pitch_diameter
        self._ratio = holder.built.pitch_diameter / self._size
        self._play = sum(running_gap(zone.clearance, make.clearance) for zone in (roller, holder))
        self._demands = GearDemands(
            radius=self._size / 2,
            thread=(roller.at_ends.root_radius, roller.at_ends.crest_radius),
            internal=holder.built.internal,
            clearances=(roller.clearance, make.clearance),
            backlash=table.backlash,
            pressure_angle=radians(table.pressure_angle),
        )

    def _whole(self, teeth: int) -> bool:
        return abs(teeth * self._ratio - round(teeth * self._ratio)) < WHOLE_NUMBER

    def standard(self) -> Pair | None:
        """The pair of timing gears to use with a standard module, or None if no such pair meshes.

        It is the coarsest pair that meshes well, or else the one that meshes best.
        """
        table = self._table
        if table.module is None:
            return self._coarsest(self._shifted(MODULES, table.teeth))
        if not is_standard(table.module):
            return None
        # A module that divides the pitch diameter names the teeth.
        return self._coarsest(self._shifted([table.module], table.teeth or self._dividing(table.module)))

    def _shifted(self, modules: Iterable[float], teeth: int | None) -> Iterator[Pair]:
        for module in sorted(modules, reverse=True):
            for count in teeth_within_reach(self._demands, module):
                wanted = count == teeth if teeth else count in _TEETH or self._table.module is not None
                if wanted and limits.FEWEST_TEETH <= count <= limits.TEETH and self._whole(count):
                    yield from filter(None, [shifted_pair(self._demands, (count, round(count * self._ratio)), module)])

    def _coarsest(self, pairs: Iterable[Pair]) -> Pair | None:
        best, most = None, 0.0
        for gears in pairs:
            tight, loose = contact_ratio(*gears), contact_ratio(*gears, self._play)
            if tight >= _GOOD_CONTACT_RATIO and loose >= _GOOD_WITH_PLAY:
                return gears
            if tight >= 1 and loose > most:
                best, most = gears, loose
        if most >= 1:
            return best
        # Gears that may skip are worse than ones that take a special tool.
        teeth = self._dividing(self._table.module) if self._table.module else self._table.teeth or self._best_teeth()
        other = self._pair(teeth) if teeth and self._whole(teeth) else None
        return None if other and _have_lands(other) and contact_ratio(*other, self._play) > most else best

    def no_cutter(self, gear: Gear) -> Finding:
        """The finding that no standard cutter makes this gear."""
        table, roller = self._table, self._threads.roller
        if is_standard(gear.module):
            cause = f"A standard cutter makes no sound gear of {gear.teeth} teeth on this roller"
        else:
            cause = f"The gears' module of {gear.module:.5g} is not a standard one"
        usual = Gears()
        names = "module", "teeth", "backlash", "pressure_angle"
        given = [f"gears.{name}" for name in names if getattr(table, name) != getattr(usual, name)]
        return finding(
            "special_gears",
            f"{cause}, so {_ERODED}.",
            "Leave the gears' sizes out, or use another pitch or diameter.",
            given[0] if given else self._threads.given.size_key("pitch"),
            roller.part,
            first_of([_OWN_TEETH, {**_OWN_TEETH, **_OWN_FORM}]) if given else coarser_pitch(self._threads),
        )

    def _pair(self, teeth: int) -> Pair:
        demands = self._demands
        return gear_pair(
            (teeth, round(teeth * self._ratio)),
            demands.radius,
            demands.thread,
            demands.internal,
            demands.clearances,
            demands.backlash_at(self._size / teeth),
            demands.pressure_angle,
        )

    def _best_teeth(self) -> int | None:
        """The fewest teeth on the roller's gear that give a good contact ratio with no profile shift.

        If no number does, it is the one with the best ratio. It is None if no gears can be made.
        """
        best, most = None, 0.0
        for each in filter(self._whole, _TEETH):
            gears = self._pair(each)
            if most < contact_ratio(*gears) and _have_lands(gears):
                best, most = each, contact_ratio(*gears)
            if most >= _GOOD_CONTACT_RATIO:
                break
        return best

    def unshifted(self) -> tuple[Pair | None, list[Finding]]:
        table, threads, roller, best = self._table, self._threads, self._threads.roller, self._best_teeth()
        teeth = self._teeth_asked_for() or best

        def fault(code: str, message: str) -> list[Finding]:
            if best and teeth != best:
                key = "gears.module" if table.module else "gears.teeth"
                value = to_digits(self._size / best, 7) if table.module else best
                change = _OWN_TEETH if roller.table.process == "machined" else {key: value}
                return [finding(code, message, "Leave the gears' teeth and module out.", key, roller.part, change)]
            advice = "Use a larger screw, another pitch or less clearance; if you set diameters, leave them out."
            key = roller.key("pitch_diameter") if roller.table.pitch_diameter else threads.given.size_key("pitch")
            usual = first_of([_OWN_FORM, derived_roller()])
            another = [] if code == "contact_ratio" else [roller_nut(threads)]
            return [finding(code, message, advice, key, roller.part, usual, coarser_pitch(threads), *another)]

        if teeth is None or not self._whole(teeth):
            gears_of = f"gears of {teeth} teeth" if teeth else "gears"
            message = f"No workable {gears_of} roll in the threads' ratio of {self._ratio:.5g} : 1."
            return None, fault("gear_ratio", f"{message} {_NO_GEARS}")
        gears = self._pair(teeth)
        if not _have_lands(gears):
            message = f"With {teeth} teeth, this clearance and this backlash, the gear teeth come to a point."
            return None, fault("gear_teeth", f"{message} {_NO_GEARS}")
        if (overlap := contact_ratio(*gears)) < 1:
            message = f"The gears' contact ratio is {overlap:.2f}, so they time the rollers only within their backlash."
            return gears, fault("contact_ratio", message)
        return gears, []

    def _nearest(self, module: float) -> int:
        return min(max(round(self._size / module), limits.FEWEST_TEETH), limits.TEETH)

    def _dividing(self, module: float) -> int | None:
        """The roller's number of gear teeth at this module, or None if no whole number fits its pitch diameter."""
        teeth = self._nearest(module)
        return teeth if abs(self._size / teeth - module) <= ROUNDING / 2 else None

    def _teeth_asked_for(self) -> int | None:
        table = self._table
        if table.module is None:
            return table.teeth
        if (teeth := self._dividing(table.module)) is None:
            usable = self._usable_near(table.module)
            module = to_digits(usable.module, 7)
            raise DesignError(
                "gears.module",
                f"it gives {self._size / table.module:.4g} teeth on the roller's pitch diameter of {self._size:.6g} mm",
                f"The gears roll on the threads' pitch circles. Try gears.module = {module} for {usable.teeth} teeth.",
                proposal={"gears.module": module},
            )
        if table.teeth not in (None, teeth):
            raise DesignError("gears.module", f"it gives {teeth} teeth, not {table.teeth}", "Remove it or gears.teeth.")
        return teeth

    def _usable_near(self, module: float) -> Gear:
        """The roller's timing gear with the usable module that is nearest to `module`.

        On a machined roller, standard modules are tried first.
        """
        if self._threads.roller.table.process == "machined":
            for each in sorted(MODULES, key=lambda each: abs(each - module)):
                if gears := self._coarsest(self._shifted([each], self._dividing(each))):
                    return gears[0]
        return self._pair(self._nearest(module))[0]


def _have_lands(gears: Pair) -> bool:
    return all(gear.has_lands() for gear in gears)
