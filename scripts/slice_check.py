"""Have PrusaSlicer check and slice every part in an output folder: python scripts/slice_check.py FOLDER"""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory


def faults(slicer: str, stl: Path) -> list[str]:
    found = []
    for file in (stl, stl.with_suffix(".3mf")):
        if file.exists():
            log = subprocess.run([slicer, "--info", file], capture_output=True, text=True).stdout
            info = dict(re.findall(r"^(\w+) = +(.*)$", log, re.MULTILINE))
            repairs = [key for key in info if re.search("fixed|removed|reversed|backwards|degenerate|open", key)]
            if info.get("manifold") != "yes" or info.get("number_of_parts") != "1" or repairs:
                found.append(f"{file.name}: {info}")
    with TemporaryDirectory() as folder:
        gcode = Path(folder, "part.gcode")
        result = subprocess.run([slicer, "--export-gcode", "--output", gcode, stl], capture_output=True, text=True)
        if result.returncode or not gcode.exists():
            found.append(f"{stl.name} does not slice: {result.stderr.strip()}")
    return found


def main(folder: Path) -> int:
    slicer, parts = shutil.which("prusa-slicer"), sorted(folder.glob("*.stl"))
    if not slicer or not parts:
        sys.exit("This needs prusa-slicer on the PATH and a folder with STL files.")
    failed = False
    for stl in parts:
        found = faults(slicer, stl)
        print("\n".join(found) or f"{stl.stem}: manifold, no repairs, sliced")
        failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
