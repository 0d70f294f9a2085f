"""Something that the user should know about a design."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]


@dataclass(frozen=True)
class Finding:
    """An `error` fails the design. `code` is stable, for scripts; the words are for people."""

    severity: Severity
    code: str
    message: str
    remedy: str
