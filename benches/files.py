"""The time and the memory to read a million points, in several formats.

python benches/files.py

Each file is read by a fresh interpreter, and the memory is that whole process's peak.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from timing import duration, heading, row

COUNT = 10**6
_CHILD = """
import re, sys, time, inthull
start = time.perf_counter()
inthull.read(sys.argv[1])
print(time.perf_counter() - start)
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def main(folder: Path) -> None:
    floats = np.random.default_rng(0).normal(0, 1000, (COUNT, 2))
    integers = (floats * 1000).astype(np.int64).tolist()
    plain = [f"{x} {y}" for x, y in integers]
    files: dict[str, tuple[str, Iterable[str], str]] = {
        "integers.csv": ("x,y", (f"{x},{y}" for x, y in integers), ""),
        "three-decimals.csv": ("x,y", (f"{x / 1000},{y / 1000}" for x, y in integers), ""),
        "full-floats.csv": ("x,y", (f"{x},{y}" for x, y in floats.tolist()), ""),
        "row-labels-of-R.csv": (
            '"","x","y"',
            (f'"{i}",{x},{y}' for i, (x, y) in enumerate(integers)),
            "",
        ),
        "integers.ext": (
            f"V-representation\nbegin\n{COUNT} 3 integer",
            (f"1 {p}" for p in plain),
            "end",
        ),
        "integers.in": (f"amb_space 2\nvertices {COUNT}", (f"{p} 1" for p in plain), ""),
    }
    heading("file", "size", "time to read", "peak memory")
    for name, (head, lines, tail) in files.items():
        size = (folder / name).write_text("\n".join([head, *lines, tail]))
        printed = subprocess.check_output([sys.executable, "-c", _CHILD, folder / name], text=True)
        seconds, kibibytes = map(float, printed.split())
        row(name, f"{size / 1e6:.0f} MB", duration(seconds), f"{kibibytes * 1024 / 1e6:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
