"""The values that a sweep gives to design keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import floor, isfinite, prod

from profilegen.design import limits
from profilegen.design.schema import Design, UnknownKeyError, with_keys
from profilegen.design.text import split_quantity
from profilegen.errors import DesignError

Value = float | int | str

_FORM = "Write KEY=START:STOP:STEP or KEY=A,B,C, such as roller.pitch_diameter=12:80:4."


@dataclass(frozen=True)
class Variation:
    """`name` is one dotted key, or several joined by + that take each value together."""

    name: str
    values: tuple[Value, ...]

    def keys(self, value: Value) -> dict[str, object]:
        return dict.fromkeys(self.name.split("+"), value)


def read_variations(design: Design, texts: Sequence[str]) -> list[Variation]:
    variations = [_variation(text) for text in texts]
    keys = [key for each in variations for key in each.name.split("+")]
    if len(set(keys)) < len(keys):
        raise DesignError("--vary", "a key is varied twice", "Give each key once, with all its values.")
    limits.check_limit(
        "--vary", prod(len(each.values) for each in variations), limits.SWEEP_POINTS, "designs", "Use larger steps."
    )
    for each in variations:
        try:
            with_keys(design, each.keys(each.values[0]))
        except UnknownKeyError as error:
            raise DesignError(f"--vary {error.key}", error.cause, error.remedy) from None
        except DesignError:
            # A bad value is a row of the table, not the end of the run.
            continue
    return variations


def points(variations: Sequence[Variation]) -> Iterator[tuple[Value, ...]]:
    """Every combination, with the first key changing fastest."""
    return (values[::-1] for values in product(*(each.values for each in reversed(variations))))


def _variation(text: str) -> Variation:
    name, _, values = text.partition("=")
    name = "".join(name.lower().split())
    if ":" in values and split_quantity(values.partition(":")[0]):
        found = _range(text, [_value(part) for part in values.split(":")])
    else:
        # With semicolons between the values, a comma is a decimal one.
        found = tuple(_value(part) for part in values.split(";" if ";" in values else ",") if part.strip())
    if not name or not found:
        raise DesignError("--vary", f"{text!r} gives no key or no values", _FORM)
    return Variation(name, found)


def _range(text: str, bounds: list[Value]) -> tuple[Value, ...]:
    numbers = [each for each in bounds if not isinstance(each, str)]
    start, stop, step = [*numbers, 1, 1, 1][:3]
    if len(numbers) != len(bounds) or len(numbers) > 3 or step == 0 or (stop - start) / step < 0:
        raise DesignError("--vary", f"{text!r} is not a range of plain numbers that reaches its end", _FORM)
    limits.check_limit("--vary", (stop - start) / step + 1, limits.SWEEP_POINTS, "designs", "Use a larger step.")
    return tuple(round(start + i * step, 10) for i in range(floor((stop - start) / step + 1e-9) + 1))


def _value(text: str) -> Value:
    _, number, unit = split_quantity(text) or ("", 0.0, "?")
    if unit or not isfinite(number):
        return text.strip()
    return int(number) if number.is_integer() else number
