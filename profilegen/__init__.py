"""Thread profiles and helical solids for roller screws."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from profilegen.api import Analysis, analyze, build_mesh, build_solid
    from profilegen.design.design_file import load_design
    from profilegen.design.finding import Finding
    from profilegen.design.schema import Design, Gears, Load, Nut, Roller, Screw
    from profilegen.errors import DesignError

__version__ = "0.1.0"

__all__ = [
    "Analysis",
    "Design",
    "DesignError",
    "Finding",
    "Gears",
    "Load",
    "Nut",
    "Roller",
    "Screw",
    "analyze",
    "build_mesh",
    "build_solid",
    "load_design",
]

_HOMES = ("errors", "design.finding", "design.schema", "design.design_file", "api")


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `profilegen --help` does not wait for numpy.
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := import_module(f"profilegen.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module 'profilegen' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
