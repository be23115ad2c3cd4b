"""The table of Mukherjee's paper, on polygons of ours with the same sizes, and its hard case.

python benches/paper.py
"""

from __future__ import annotations

from functools import partial

import inputs
import inthull
from timing import duration, heading, row, side_by_side

ALGORITHMS = ("auto", "opposite-vertex", "facet-shift")


def main() -> None:
    areas = "opposite-vertex, after round 1", "opposite-vertex, at the end", "facet-shift"
    heading(
        "input", *ALGORITHMS, *(f"area left by {name}" for name in areas), "Maple, new / existing"
    )
    cases = [
        (inputs.polygon(n, area), f"{new:g} s / {old:g} s")
        for n, area, new, old in inputs.PAPER_ROWS
    ]
    for case, maple in [*cases, *((inputs.one_point_per_edge(k), "-") for k in (3, 6))]:
        times = side_by_side(*(partial(case.hull, algorithm) for algorithm in ALGORITHMS))
        new, old = (inthull.trace(case.build(), algorithm) for algorithm in ALGORITHMS[1:])
        left = new[0].area, new.brute_force_area, old.brute_force_area
        row(case.name, *map(duration, times), *(f"{float(area):.3g}" for area in left), maple)


if __name__ == "__main__":
    main()
