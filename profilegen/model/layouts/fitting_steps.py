"""The steps of assembly that the layouts with rollers between a screw and a nut share, printed or machined."""

from dataclasses import dataclass

from profilegen.model.parts.assembly_sleeve import SLEEVE
from profilegen.model.parts.dowelled_seat import DowelledSeat
from profilegen.model.parts.gear_seat import GearSeat
from profilegen.model.procedure import Move, Task, task

ROLLERS_IN_THE_SLEEVE = (
    task(
        "Stand the assembly sleeve upright, and stand a roller in each flute, slotted journal up: that is end B. "
        "A dab of grease holds it there.",
        Move(SLEEVE, "hold"),
        Move("roller", "slide", "upper"),
    ),
    task(
        "Put a carrier over the slotted journals, notched face showing. Turn each roller until its slot points at "
        "the notch beside its hole.",
        Move("carrier_2", "slide", "upper"),
    ),
)


@dataclass(frozen=True)
class Fitting:
    """The assembly instructions and moves that differ between a machined roller screw and a printed one.

    With a `sleeve`, that tool holds the rollers. Ends are numbered as their parts are: 1 is the lower, 2 the upper.
    """

    seat: GearSeat
    sleeve: bool

    @property
    def is_dowelled(self) -> bool:
        return isinstance(self.seat, DowelledSeat)

    @property
    def in_time(self) -> str:
        """A phrase for the assembly instructions that says where the gear's keyway or dowel hole must stand."""
        place = "beside a roller whose slot points outward" if self.sleeve else "at the notch in the carrier's rim"
        return f"its {self.seat.timing_mark} {place}"

    @property
    def lined_up(self) -> str:
        """A phrase for the assembly instructions that says how to align a gear as it goes into its seat."""
        return "hole over dowel hole" if self.is_dowelled else "key in the keyway"

    @property
    def face(self) -> str:
        """A phrase for the assembly instructions that says which way up a gear goes in."""
        return "either face up" if self.is_dowelled else "the same face up"

    @property
    def ring(self) -> str:
        return "circlip" if self.is_dowelled else "retaining ring"

    @property
    def timing_check(self) -> str:
        """The assembly instruction to check each roller's angle against the carrier, and to turn back any strays.

        Nothing holds those angles after the carrier comes off and before the gears go on.
        """
        return (
            f"Try the carrier on at end B, with the notch in its rim on the {self.seat.timing_mark}'s side. Turn back "
            "any roller whose slot has left its notch, and lift the carrier off without turning anything."
        )

    @property
    def timing_proof(self) -> str:
        """The assembly instruction for checking that no roller's gear is meshed one tooth off its right place.

        The check is made as the carrier at end B is finally fitted.
        """
        return (
            f"At end B, with the rim's notch on the {self.seat.timing_mark}'s side, each slot must point at its notch. "
            "If one does not, draw the gears and turn that roller."
        )

    def dowels(self, *ends: int) -> list[Task]:
        """The assembly step of driving in the dowels that set the timing gears' angle; empty if there are none."""
        if not isinstance(self.seat, DowelledSeat):
            return []
        which = "each gear" if len(ends) > 1 else "the gear"
        text = (
            f"Drive a timing dowel through each hole in {which} until it lies {round(self.seat.below_face, 1):g} mm "
            "below the gear's face, over which the carrier sweeps. Do not drive it to the bottom of the blind hole "
            "behind the gear. Use retaining compound only in that hole, so that the gear can still be drawn."
        )
        moves = (
            Move(name, "slide", "lower" if end == 1 else "upper") for end in ends for name in self.seat.dowels_at(end)
        )
        return [task(text, *moves)]

    def rollers_on_the_screw(self) -> tuple[Task, ...]:
        """The steps that leave the rollers on a long screw, in phase, and ready for the nut."""
        if self.sleeve:
            screwing_in = task(
                "Hold the carrier and the sleeve still, and screw the screw in from end B, its end A first. The "
                "rollers then stand level. Lift the carrier off; the timing is checked again before the gears go in.",
                Move("screw", "screw", "upper"),
                Move("carrier_2", "lift", "upper"),
            )
            return *ROLLERS_IN_THE_SLEEVE, screwing_in
        return (
            task(
                "Lay the rollers into the screw's thread, slotted journals all at end B, and hold them with a "
                "rubber band.",
                Move("screw", "hold"),
                Move("roller", "lay"),
            ),
            task(
                "Put a carrier over the slotted journals, notched face showing. Turn each roller until its slot "
                "points at the notch beside its hole; the rollers then stand level.",
                Move("carrier_2", "slide", "upper"),
            ),
        )
