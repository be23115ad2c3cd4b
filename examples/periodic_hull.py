"""Draws the integer hull of a triangle over one period of its right-hand side."""

import matplotlib.pyplot as plt
import numpy as np

from inthull import PolyhedralSet

hull = PolyhedralSet("x >= 0, y >= 0, 2x + 3y <= b").parametric_hull("b")
values = range(hull.start, hull.start + hull.period + 1)
figure, axes = plt.subplots(1, len(values), figsize=(11, 1.9), sharey=True, layout="constrained")
for b, ax in zip(values, axes, strict=True):
    V, _ = hull.vertices(b)
    x, y = np.mgrid[: values[-1] // 2 + 1, : values[-1] // 3 + 1]
    ax.scatter(x, y, s=2, color="grey")
    ax.fill([0, b / 2, 0], [0, 0, b / 3], fill=False, edgecolor="tab:blue")
    ax.fill(*V.T, color="tab:orange", alpha=0.5)
    ax.scatter(*V.T, s=12, color="tab:red", zorder=3)
    ax.set(title=f"b = {b}", aspect="equal")
figure.savefig("periodic-hull.png", dpi=90, bbox_inches="tight")
print(f"the period is {hull.period}, from b = {hull.start} on")
