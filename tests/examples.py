import tomllib
from functools import cache

from profilegen import Design
from profilegen.design.examples import example_texts
from profilegen.design.model import resolve
from profilegen.design.schema import with_keys

NAMES = list(example_texts())


def example(name, **keys):
    design = Design(name=name, **tomllib.loads(example_texts()[name]))
    return with_keys(design, {key.replace("__", "."): value for key, value in keys.items()})


@cache
def example_model(name):
    return resolve(example(name))
