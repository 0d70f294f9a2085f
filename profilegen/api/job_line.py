"""The reading of a job that is said in one line, such as "800 kg, lifted, 150 mm, 2 s, 200,000 times"."""

import re
from collections.abc import Iterator

from profilegen.errors import ArgumentError, DesignError
from profilegen.geometry.designation import readings
from profilegen.spec.processes import PROCESSES
from profilegen.spec.text import KILOGRAMS, MILLIMETRES, NEWTONS, SECONDS

_LONGEST = 300

_UNITS = {
    **{unit: ("mass", unit) for unit in KILOGRAMS},
    **{unit: ("force", unit.replace("n", "N")) for unit in NEWTONS},
    **{unit: ("stroke", unit) for unit in MILLIMETRES},
    **{unit: ("time", unit) for unit in SECONDS},
    **dict.fromkeys(("sec", "second", "seconds"), ("time", "s")),
    **dict.fromkeys(("minute", "minutes"), ("time", "min")),
    **dict.fromkeys(("tonne", "tonnes"), ("mass", "t")),
    "lbs": ("mass", "lb"),
    **{unit: ("speed", unit) for unit in ("mm/s", "m/s", "mm/min", "m/min", "in/s", "in/min")},
    **dict.fromkeys(("times", "cycles"), ("cycles", "")),
    "turns": ("life", ""),
}
"""The field that a number with each unit belongs in, and the unit as that field reads it."""

_OWN_UNITS = ("kg", "N", "mm", "s", "mm/s")

_WORDS = {
    **dict.fromkeys(("lift", "lifts", "lifted", "raise", "raised", "up", "vertical", "vertically"), ("way", "lifted")),
    **dict.fromkeys(("level", "horizontal", "horizontally", "sideways"), ("way", "level")),
    **{process: ("process", process) for process in PROCESSES},
    "steel": ("process", "machined"),
    "resin": ("process", "sla"),
}
_FILLERS = {"a", "and", "at", "by", "for", "in", "move", "moved", "of", "on", "over", "push", "stroke", "with"}
_SMALL_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")

_NUMBER = r"\d{1,3}(?:[ ,]\d{3})+(?![\d.])|(?:\d+ )?\d+/\d+|\d*[.,]?\d+(?:e\d+)?"
_SAFETY_FACTOR = re.compile(rf"(?<!\S)(?:safety factor|factor of safety)(?: of)? ({_NUMBER})(?!\S)", re.IGNORECASE)
_QUANTITY = re.compile(rf'(?<!\S)({_NUMBER}) ?(million )?([^\W\d][\w/]*|")(?!\S)')


def read_job_line(line: str) -> dict[str, str]:
    """The texts for the fields of the sizing form, by name, read from a one-line description of the job.

    Nothing is passed over: an unknown word is refused.
    """
    if len(line) > _LONGEST:
        raise ArgumentError("line", f"it is over {_LONGEST} letters long", "Shorten it, or fill in the fields.")
    fields: dict[str, str] = {}
    for phrase in re.split(r";|,(?!\d)|(?<!\d),", line.strip().removesuffix(".")):
        for name, text in _read_phrase(" ".join(phrase.split())):
            # A word may be said twice, but two equal numbers may be meant as a sum.
            if name in fields and (fields[name] != text or not text.isalpha()):
                cause = f"{fields[name]!r} and {text!r} would go in one field"
                raise ArgumentError("line", cause, "Keep one of them, and fill in the other's field yourself.")
            fields[name] = text
    if fields.pop("printed", None) and fields.setdefault("process", "fdm") == "machined":
        raise ArgumentError("line", "it asks for steel and for printed parts", "Keep one of the two.")
    return fields


def _read_phrase(phrase: str) -> Iterator[tuple[str, str]]:
    if _is_thread(phrase):
        yield "screw", phrase
        return
    if factor := _SAFETY_FACTOR.search(phrase):
        yield "safety_factor", factor[1]
        phrase = phrase.replace(factor[0], " ", 1)
    words = [
        str(_SMALL_NUMBERS.index(each.lower()) + 1) if each.lower() in _SMALL_NUMBERS else each
        for each in phrase.split()
    ]
    rest = " ".join(words)
    for found in _QUANTITY.finditer(rest):
        if (unit := found[3].lower()) in _UNITS:
            name, unit = _UNITS[unit]
            number = found[1].replace(" ", "") if re.fullmatch(r"[\d ]+", found[1]) else found[1]
            number += "e6" if found[2] else ""
            yield name, number if unit in _OWN_UNITS else f"{number} {unit}".strip()
            rest = rest.replace(found[0], " ", 1)
    for word in rest.split():
        if word.lower() in _WORDS:
            yield _WORDS[word.lower()]
        elif word.lower() == "printed":
            yield "printed", "true"
        elif _is_thread(word):
            yield "screw", word
        elif word.lower() not in _FILLERS:
            remedy = "Give each number its unit, as in 800 kg, 5 kN, 150 mm, 2 s or 40 mm/s. Or fill in the fields."
            raise ArgumentError("line", f"the word {word!r} is not understood", remedy)


def _is_thread(text: str) -> bool:
    try:
        return bool(readings(text))
    except DesignError:
        return False
