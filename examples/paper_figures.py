"""The figures of Mukherjee's paper, drawn into a folder: python paper_figures.py [FOLDER]"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt

from inthull import PolyhedralSet, trace

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
first = PolyhedralSet([[-2, -0.2], [3, -0.2], [1.7, 3.9]], ["x", "y"])
second = PolyhedralSet([[-2.5, -0.2], [2.2, -0.7], [3.6, 3.9]], ["x", "y"])

first.plot()
plt.savefig(folder / "first-triangle.png")
for algorithm in "facet-shift", "opposite-vertex":
    steps = trace(second, algorithm)
    steps.plot().savefig(folder / f"{algorithm}.png", dpi=80)
    print(f"{algorithm} leaves an area of {float(steps.brute_force_area):.2f} to brute force")
