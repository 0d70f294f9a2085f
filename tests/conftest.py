import gc
import os
from pathlib import Path

# The workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings
from manifold3d import Manifold
from typer.testing import CliRunner

from profilegen.cli.commands import app
from profilegen.errors import DesignError
from profilegen.memo import forget
from profilegen.studies import fixes

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=300)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the slow tests of tests/long.txt")


def pytest_collection_modifyitems(config, items):
    slow = set() if config.getoption("long") else set(Path(__file__).with_name("long.txt").read_text().splitlines())
    config.hook.pytest_deselected(items=[each for each in items if each.nodeid in slow])
    items[:] = [each for each in items if each.nodeid not in slow]


def pytest_configure():
    """Keep Manifold to one thread: its others spin while they wait for a core that another worker has.

    It has no setting for this, but counts the cores that it may use once, at its first large mesh.
    """
    if hasattr(os, "sched_setaffinity"):
        cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, {min(cores)})
        Manifold.sphere(1, 256).num_tri()
        os.sched_setaffinity(0, cores)


def pytest_collection_finish():
    """The libraries' objects all live on, and each collection would walk through them again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


class _Planting(pytest.MonkeyPatch):
    """Patches that no memoized result hides from their own test, or carries on to the next."""

    is_patched = False

    def setattr(self, *args, **named):
        super().setattr(*args, **named)
        self.is_patched = True
        forget()

    def setitem(self, *args):
        super().setitem(*args)
        self.is_patched = True
        forget()

    def undo(self):
        super().undo()
        if self.is_patched:
            forget()


@pytest.fixture
def monkeypatch():
    with _Planting.context() as patches:
        yield patches


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)


@pytest.fixture
def write(tmp_path):
    def write(text, name="design.toml", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write


TRYING_AUTOMATIC_FIXES = (
    "test_barrel_rating",
    "test_fixes",
    "test_manual",
    "test_optimize",
    "test_preloaded_search",
    "test_promises",
)


@pytest.fixture(autouse=True)
def _no_automatic_fixes(request):
    """To try "auto" as the fix of a sharp flank takes several times as long as the rating, and changes no figure."""
    changed = fixes._changed

    def unless_automatic(model, keys):
        return DesignError(next(iter(keys)), "not tried", "") if "auto" in keys.values() else changed(model, keys)

    with pytest.MonkeyPatch.context() as patches:
        if request.path.stem not in TRYING_AUTOMATIC_FIXES:
            patches.setattr(fixes, "_changed", unless_automatic)
        yield
