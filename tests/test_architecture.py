import ast
from pathlib import Path

import profilegen

LAYERS = ["errors", "progress", "geometry", "mechanics", "design", "solids", "checks", "report", "api", "cli"]
PACKAGE = Path(profilegen.__file__).parent


def test_a_layer_imports_only_from_those_before_it():
    for file in PACKAGE.rglob("*.py"):
        layer = file.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if layer.startswith("__"):
            continue
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        names = [f"{n.module}.{alias.name}" for n in nodes if isinstance(n, ast.ImportFrom) for alias in n.names]
        names += [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
        used = {name.split(".")[1] for name in names if name.startswith("profilegen.")} - {"__version__"}
        assert used <= set(LAYERS[: LAYERS.index(layer) + 1]), file


def test_every_exported_name_loads():
    assert [getattr(profilegen, name).__name__ for name in profilegen.__all__] == profilegen.__all__
