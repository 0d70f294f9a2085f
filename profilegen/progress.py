"""The callback by which long jobs report their progress."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""A callback that is given what is being done, the steps finished and the steps in all."""


def silent(task: str, done: int, total: int) -> None:
    """Do nothing: a progress callback for when no progress is to be shown."""
