"""A nut in two halves, which a spacer between them draws together."""

from dataclasses import dataclass

from profilegen.model.parts.part import Threaded

HALVES = ("lower_nut", "upper_nut")
"""The names of the two parts."""


@dataclass(frozen=True, kw_only=True)
class Split:
    """A split nut's spacer and joint. Sizes are in mm.

    With a spacer of the `nominal` thickness, the halves' threads lie on one helix: that of the `whole` body, which
    stands for the nut wherever the joint does not matter. `play` is the closing at which the rollers come to bear on
    both halves and on the screw. Between the two heights of `gap`, on the rollers' body, the nut has no full thread.
    """

    nominal: float
    thickness: float
    play: float
    gap: tuple[float, float]
    whole: Threaded

    @property
    def closing(self) -> float:
        """The axial distance by which a split nut's halves are closer than with a spacer of nominal thickness."""
        return self.nominal - self.thickness

    @property
    def free_of_play(self) -> float:
        """The spacer thickness at which a split nut has neither axial play nor preload."""
        return self.nominal - self.play

    @property
    def overlap(self) -> float:
        """The axial interference of a split nut: how far its halves are drawn together beyond removing the play.

        The flanks take it up elastically.
        """
        return max(self.closing - self.play, 0.0)
