"""The errors that reach users. Each names a cause and a remedy."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

Keys = Mapping[str, object]
"""Dotted design keys with new values, as `Design.with_keys` takes them. None removes a key."""


class DesignError(ValueError):
    """The error for input that cannot be read or built.

    `key` is the design key, option or file at fault; `where` is its file and line, if known.
    `proposal` is a change that may mend it, and that has not been tried.
    """

    def __init__(self, key: str, cause: str, remedy: str, where: str = "", *, proposal: Keys | None = None) -> None:
        super().__init__(key, cause, remedy, where)
        self.key = key
        self.cause = cause
        self.remedy = remedy
        self.where = where
        self.proposal = proposal or {}

    @property
    def message(self) -> str:
        """The error as text: where it is, the key at fault and the cause, but not the remedy."""
        return ": ".join(part for part in (self.where, self.key, self.cause) if part)

    def __str__(self) -> str:
        return f"{self.message}. {self.remedy}"


@contextmanager
def in_table(table: str) -> Iterator[None]:
    """A context that puts a table's name before the key of any DesignError, so that `pitch` becomes `nut.pitch`."""
    try:
        yield
    except DesignError as error:
        if "." in error.key or error.key == table:
            raise
        key = f"{table}.{error.key}" if error.key else table
        proposal = {f"{table}.{name}": value for name, value in error.proposal.items()}
        raise DesignError(key, error.cause, error.remedy, error.where, proposal=proposal) from None


class ArgumentError(DesignError):
    """The error for a bad argument of a function. `key` is its name, which the command line shows as its flag."""
