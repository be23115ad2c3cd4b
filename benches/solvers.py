"""Optima of LP and MPS files beside exact solvers: python benches/solvers.py FILE ...

A file with no integer variable goes to QSopt_ex's `esolver`, and any other to `scip` in its exact
mode. Each time includes reading the file, and a peer's includes starting its process.
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from functools import partial
from pathlib import Path

import inthull
from timing import best, duration, heading, ratio, row

#: The seconds that a peer gets.
PATIENCE = 5


def ours(path: Path) -> Fraction:
    return Fraction(inthull.read_model(path, tolerance=0).optimum().value)


def run(*command: str | Path, folder: str | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=PATIENCE)
    return done.stdout


def qsopt(path: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        run("esolver", "-O", "solution", path, folder=folder)
        return str(re.findall(r"Value = (\S+)", Path(folder, "solution").read_text())[0])


def scip(path: Path) -> str:
    steps = "set exact enable TRUE", f'read "{path}"', "optimize", "quit"
    output = run("scip", *(word for step in steps for word in ("-c", step)))
    return str(re.findall(r"Exact Primal Bound *: (\S+)", output)[0])


def compare(path: Path) -> bool:
    """Prints one row, and says whether the two agreed."""
    model = inthull.read_model(path, tolerance=0)
    columns = model.relaxation.ambient_dimension
    name, peer = ("esolver", qsopt) if len(model.continuous) == columns else ("scip", scip)
    mine, value = best(partial(ours, path))
    cells = path.stem, columns, duration(mine), name
    if not shutil.which(name):
        row(*cells, "-", "-")
        return True
    start = time.perf_counter()
    try:
        other = Fraction(peer(path))
    except subprocess.TimeoutExpired:
        row(*cells, f"over {PATIENCE} s", f"over {ratio(PATIENCE / mine)}")
        return True
    theirs = time.perf_counter() - start
    row(*cells, duration(theirs), ratio(theirs / mine))
    return bool(value == other)


def main() -> int:
    heading("input", "variables", "inthull", "peer", "its time", "lead")
    with inthull.limits(threads=1):
        agreements = [compare(Path(name).resolve()) for name in sys.argv[1:]]
    return int(not all(agreements))


if __name__ == "__main__":
    sys.exit(main())
