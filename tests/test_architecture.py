"""The rules of docs/do/contributing.md that a program can hold."""

import ast
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

import profilegen
from profilegen.model.finding_codes import TOPIC_OF
from profilegen.model.layouts.table import LAYOUTS

SHARED = ["errors", "progress", "printable", "records", "parallel", "memo"]
FOLDERS = [
    "geometry",
    "mechanics",
    "spec",
    "model",
    "rules",
    "ratings",
    "solids",
    "manufacture",
    "checks",
    "studies",
    "export",
    "report",
    "api",
    "cli",
    "web",
]
LAYERS = SHARED + FOLDERS
PACKAGE = Path(profilegen.__file__).parent
FILES = {
    file.relative_to(PACKAGE).as_posix(): file
    for file in PACKAGE.rglob("*.py")
    if not file.name.startswith("__") or file.parent != PACKAGE
}


@cache
def sources():
    return {name: ast.parse(file.read_text(encoding="utf-8")) for name, file in FILES.items()}


def layer_of(name):
    return name.split("/")[0].removesuffix(".py")


def layers_used(tree):
    nodes = list(ast.walk(tree))
    assert not any(node.level for node in nodes if isinstance(node, ast.ImportFrom)), "import by the full name"
    names = [f"{n.module}.{alias.name}" for n in nodes if isinstance(n, ast.ImportFrom) for alias in n.names]
    names += [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    used = {name.split(".")[1] for name in names if name.startswith("profilegen.")} - {"__version__"}
    # The package's own names are the API's.
    return {"api" if each in profilegen.__all__ else each for each in used} | {
        "api" for n in names if n == "profilegen"
    }


@pytest.mark.parametrize("layer", sorted({layer_of(name) for name in FILES}))
def test_a_layer_imports_only_from_those_before_it(layer):
    allowed = {"api", layer, *SHARED} if layer in ("cli", "web") else set(LAYERS[: LAYERS.index(layer) + 1])
    for name, tree in sources().items():
        if layer_of(name) == layer:
            assert layers_used(tree) <= allowed, name


def test_untyped_dicts_stay_where_toml_comes_in_and_json_goes_out():
    untyped = {name for name, tree in sources().items() if re.search(r"(dict|Mapping)\[str, Any\]", ast.unparse(tree))}
    assert untyped == {"records.py", "spec/schema.py", "spec/design_file.py"}


def test_only_the_command_line_names_its_flags():
    for name, tree in sources().items():
        texts = [
            node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and isinstance(node.value, str)
        ]
        flags = [text for text in texts if re.search(r"(?<![\w-])(--[a-z]{2}|-o\b)", text)]
        assert layer_of(name) in ("cli", "web") or not flags, name


def test_only_the_layouts_know_their_names():
    names = {each.name for each in LAYOUTS} - {"single"}
    for name, tree in sources().items():
        words = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
        compared = [node for node in ast.walk(tree) if isinstance(node, ast.Compare)]
        asks = [each for each in map(ast.unparse, compared) if re.search(r"\.layout(\.name)? (==|!=)", each)]
        # The schema has the words that a design may say.
        assert name.startswith("model/layouts/") or not (asks or (names & words and name != "spec/schema.py")), name


def test_every_finding_is_made_from_the_table_and_every_code_there_is_used():
    made, texts = set(), set()
    for name, tree in sources().items():
        called = {ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
        made |= {name} if "Finding" in called else set()
        if name != "model/finding_codes.py":
            texts |= {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert made == {"model/finding.py"}
    assert set(TOPIC_OF) <= texts


def test_every_finding_on_a_design_is_given_its_key():
    calls = (node for tree in sources().values() for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in (each for each in calls if ast.unparse(each.func) == "finding"):
        code = getattr(call.args[0], "value", None)
        topic = TOPIC_OF[code] if isinstance(code, str) else None
        excused = topic and (topic.why_no_key or topic.codes[code].severities == ("info",))
        assert excused or (len(call.args) > 3 and ast.unparse(call.args[3]) != "None"), ast.unparse(call)


def test_no_two_classes_share_a_name():
    names = Counter(node.name for tree in sources().values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_every_exported_name_loads():
    assert [getattr(profilegen, name).__name__ for name in profilegen.__all__] == profilegen.__all__
