"""The designs that many tests share. They began as the packaged examples, and stay put when those are improved."""

import tomllib
from functools import cache
from pathlib import Path

from profilegen import Design
from profilegen.rules.check import checked_model
from profilegen.studies.automatic import settled

FILES = {file.stem: file for file in sorted(Path(__file__).with_name("designs").glob("*.toml"))}
NAMES = list(FILES)


def example(name, **keys):
    design = Design(name=name, **tomllib.loads(FILES[name].read_text(encoding="utf-8")))
    return design.with_keys({key.replace("__", "."): value for key, value in keys.items()})


@cache
def settled_example(name):
    """With any "auto" worked out, which takes a second each time."""
    return settled(example(name))


@cache
def example_model(name):
    return checked_model(example(name))
