"""Set up .venv if need be, then run profilegen or its tests. Needs only Python 3.11 to 3.14.

python scripts/run.py roller --screw Tr45x10 --diameter 20    any profilegen command
python scripts/run.py test [pytest arguments]                 ruff, mypy and pytest
"""

# An old Python must get as far as being told that it is too old.
from __future__ import annotations

import hashlib
import os
import platform
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
OLDEST_GLIBC, OLDEST_MACOS = (2, 31), (12,)
PIP_FAILURES = (
    # The first that matches is the cause: with no network, pip goes on to say that it found no such package.
    ("No space left|Disk quota|not enough space", "The disk is full. Free 3 GB here and in the temporary folder."),
    ("Permission denied|Access is denied|Read-only file", "A folder cannot be written. Use a clone that you own."),
    ("Long Path|WinError 206", "A path is too long for Windows. Move the clone to a folder with a short name."),
    ("CERTIFICATE_VERIFY_FAILED", "The package index's certificate is not trusted. Set PIP_CERT to your proxy's."),
    (
        "NewConnectionError|ProxyError|ConnectTimeoutError|ReadTimeoutError|Connection (reset|broken|aborted)",
        "The package index cannot be reached. Check the network, and pip's proxy and index settings.",
    ),
    (
        r"(?:No matching distribution found for|The user requested \(constraint\)) (?P<package>\S+)",
        "pip found no {package} that suits this Python and system. Check pip's index settings, or try another Python.",
    ),
    (
        r"Failed (?:building wheel for|to build) (?P<package>\S+)",
        "{package} has no wheel for this Python and system, and could not be compiled. Try another Python.",
    ),
)


class Host(NamedTuple):
    """What decides whether there are wheels. `release` is that of glibc or macOS, and empty where there is neither."""

    python: tuple[int, int]
    platform: str
    release: tuple[int, ...] = ()
    standard_build: bool = True


def this_host() -> Host:
    name = sysconfig.get_platform()
    release = ""
    if sys.platform == "darwin":
        # A universal Python names both processors.
        name, release = f"macosx-{platform.machine()}", platform.mac_ver()[0]
    elif sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        release = platform.libc_ver()[1]
    standard = sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
    numbers = tuple(int(number) for number in re.findall(r"\d+", release)[:2])
    return Host(sys.version_info[:2], name, numbers, standard and sys.maxsize > 2**32)


def dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def unsupported(host: Host) -> str | None:
    """Why the pinned packages cannot be installed here, and what to do."""
    pythons = f"Python {dotted(OLDEST_PYTHON)} to {dotted(NEWEST_PYTHON)}"
    no_wheel = "The CAD kernel, cadquery-ocp, has no wheel for"
    if host.python < OLDEST_PYTHON:
        return f"Python {dotted(host.python)} is too old. Run this with {pythons}."
    if host.python > NEWEST_PYTHON:
        return f"{no_wheel} Python {dotted(host.python)}. Run this with {pythons}."
    if not host.standard_build:
        return f"{no_wheel} a 32-bit or free-threaded Python, or for PyPy. Run this with a standard 64-bit {pythons}."
    if host.platform == "win-arm64":
        return f"{no_wheel} Windows on ARM. Install the x64 build of Python, which Windows emulates."
    if host.platform == "macosx-x86_64":
        return (
            "The pinned nlopt and numba have no wheels for Intel Macs. On Apple silicon, use an arm64 Python. "
            "On an Intel Mac, use a Linux container."
        )
    if host.platform == "macosx-arm64":
        # A Python built for an older macOS reports every later one as 10.16.
        too_old = (11,) <= host.release < OLDEST_MACOS
        return (
            f"The pinned numba and scipy need macOS {dotted(OLDEST_MACOS)} or later. Update macOS." if too_old else None
        )
    if host.platform in ("linux-x86_64", "linux-aarch64"):
        if host.release >= OLDEST_GLIBC:
            return None
        found = f"glibc {dotted(host.release)}" if host.release else "a Linux without glibc, such as Alpine"
        return f"{no_wheel} {found}. Use a system or a container with glibc {dotted(OLDEST_GLIBC)} or later."
    if host.platform != "win-amd64":
        return f"{no_wheel} {host.platform}. Use Linux on x86-64 or ARM64, Windows on x64, or macOS on Apple silicon."
    return None


def pip_failure(output: str) -> str:
    for pattern, cause in PIP_FAILURES:
        match = re.search(pattern, output)
        if match:
            return cause.format(**match.groupdict())
    return "pip could not install the packages. Its own message is above."


def make_environment() -> None:
    try:
        venv.create(VENV, with_pip=True)
    except OSError as error:
        sys.exit(f"Set-up failed. {VENV} cannot be written: {error.strerror}.")
    except (subprocess.CalledProcessError, SystemExit):
        # Debian's venv exits by itself when it has no ensurepip.
        sys.exit("Set-up failed. This Python cannot put pip in a new environment. On Debian, install python3-venv.")


def install(extras: str) -> None:
    command = [str(PYTHON), "-m", "pip", "install", "-c", "constraints.txt", "-e", f".{extras}"]
    # Not --quiet, which would hide the name of a pin that cannot be met.
    pip = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    if pip.returncode:
        last_lines = "\n".join(pip.stdout.splitlines()[-25:])
        sys.exit(f"{last_lines}\n\nSet-up failed. {pip_failure(pip.stdout)}")


def set_up(extras: str) -> None:
    """Install the pinned packages, unless this very set is there already."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + bytes(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (digest + extras, digest + "[test]"):
        return
    cause = unsupported(this_host())
    if cause:
        sys.exit(f"profilegen cannot be set up here. {cause}")
    print(f"Setting up {VENV}. The first time takes a few minutes.", file=sys.stderr)
    if not stamp.exists() or not PYTHON.exists():
        make_environment()
    install(extras)
    stamp.write_text(digest + extras)


def test(arguments: list[str]) -> int:
    checks = [
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["pytest", "-n", "auto", "--dist", "worksteal", *arguments],
    ]
    # mypy uses only one core, so it runs beside the others, and reports last.
    with subprocess.Popen([str(PYTHON), "-m", "mypy"], cwd=ROOT, stdout=subprocess.PIPE, errors="replace") as mypy:
        statuses = [subprocess.call([str(PYTHON), "-m", *check], cwd=ROOT) for check in checks]
        print(f"mypy: {mypy.communicate()[0]}", end="")
    return max(map(abs, [*statuses, mypy.returncode]))


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    return test(arguments[1:]) if testing else subprocess.call([str(PYTHON), "-m", "profilegen", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
