"""Set up .venv if need be, then run profilegen or its tests. Needs only Python 3.11 or later.

python scripts/run.py roller --screw Tr45x10 --diameter 20    any profilegen command
python scripts/run.py test [pytest arguments]                 ruff, mypy and pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: str) -> None:
    """Install the pinned packages, unless this very set is there already."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + bytes(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (digest + extras, digest + "[test]"):
        return
    print(f"Setting up {VENV}. The first time takes a few minutes.", file=sys.stderr)
    try:
        if not stamp.exists() or not PYTHON.exists():
            venv.create(VENV, with_pip=True)
        install = [str(PYTHON), "-m", "pip", "install", "--quiet", "-c", "constraints.txt", "-e", f".{extras}"]
        subprocess.run(install, cwd=ROOT, check=True, stdout=sys.stderr)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Set-up failed: {error}\nCheck the network, and on Debian install python3-venv. Then run this again.")
    stamp.write_text(digest + extras)


def test(arguments: list[str]) -> int:
    checks = [
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["mypy"],
        ["pytest", "-n", "auto", "--dist", "worksteal", *arguments],
    ]
    return max(abs(subprocess.call([str(PYTHON), "-m", *check], cwd=ROOT)) for check in checks)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("profilegen needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    return test(arguments[1:]) if testing else subprocess.call([str(PYTHON), "-m", "profilegen", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
