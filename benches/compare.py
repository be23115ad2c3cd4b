"""inthull beside Normaliz, barvinok and a NumPy column scan, with a check that they agree.

python benches/compare.py [plane] [space] [plot]
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import peers
from timing import best, duration, heading, isolated, ratio, row, sections

PATIENCE = 5
EXACT = {"Normaliz": peers.normaliz, "barvinok": peers.barvinok}
PLOT = Path(__file__).parents[1] / "docs" / "images" / "scaling.png"


def cases(suite: str) -> list[inputs.Case]:
    if suite == "plane":
        found = [inputs.polygon(n, area) for n, area, *_ in inputs.PAPER_ROWS]
        found += [inputs.one_point_per_edge(3), inputs.one_point_per_edge(9)]
        found += [inputs.golden_triangle(40), inputs.golden_triangle(480)]
        found += [inputs.sliver(6), inputs.sliver(30), inputs.simplex(2, 18)]
        return [*found, inputs.simplex(2, 100)]
    simplices = (3, 1), (3, 2), (3, 3), (3, 6), (3, 12), (4, 1), (4, 2), (4, 4), (5, 1)
    found = [inputs.simplex(*size) for size in simplices]
    found += [inputs.knapsack(*size) for size in ((3, 6), (4, 6), (5, 3), (6, 1))]
    return found + [inputs.fibonacci_knapsack(*size) for size in ((5, 100), (8, 100), (10, 200))]


def measure(prepare: Callable[[inputs.Case], peers.Call | None], case: inputs.Case) -> Any:
    """A time and the sorted vertices, or a word that says why there are none."""

    def timed() -> Any:
        call = prepare(case)
        if call is None:
            return "-"
        seconds, vertices = best(call)
        return seconds, sorted([int(x) for x in vertex] for vertex in vertices)

    return isolated(timed, PATIENCE)


def ours(case: inputs.Case) -> peers.Call:
    return case.hull


def table(suite: str) -> bool:
    rivals = EXACT | ({"float scan": peers.column_scan} if suite == "plane" else {})
    heading("input", "vertices", "inthull", *rivals, "lead on exact peers")
    agreed = True
    for case in cases(suite):
        mine, vertices = measure(ours, case)
        results = {name: measure(peer, case) for name, peer in rivals.items()}
        cells = []
        for name, result in results.items():
            differs = not isinstance(result, str) and result[1] != vertices
            agreed &= not (differs and name in EXACT)
            cells.append(
                result if isinstance(result, str) else duration(result[0]) + " (differs)" * differs
            )
        finished = [results[name][0] for name in EXACT if not isinstance(results[name], str)]
        bound = f"> {ratio(PATIENCE / mine)}" if "cut off" in results.values() else "-"
        row(
            case.name,
            len(vertices),
            duration(mine),
            *cells,
            ratio(min(finished) / mine) if finished else bound,
        )
    return agreed


def plot() -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    families = {"a random triangle": (2, range(1, 19)), "a random tetrahedron": (3, range(1, 13))}
    for ax, (title, (dimension, sizes)) in zip(
        figure.subplots(1, 2), families.items(), strict=True
    ):
        for name, prepare in ({"inthull": ours} | EXACT).items():
            times = []
            for result in map(
                partial(measure, prepare), (inputs.simplex(dimension, k) for k in sizes)
            ):
                if isinstance(result, str):
                    break
                times.append(result[0])
            ax.loglog(
                [10.0**k for k in sizes[: len(times)]], times, marker="o", markersize=3, label=name
            )
        ax.axhline(PATIENCE, color="grey", linestyle=":", label="cut off")
        ax.set(title=title, xlabel="side of the box", ylabel="seconds")
        ax.grid(alpha=0.25)
    figure.axes[0].legend(loc="center right")
    figure.savefig(PLOT, dpi=110)


def main() -> int:
    chosen = sections(["plane", "space", "plot"], sys.argv[1:])
    agreements = [table(suite) for suite in chosen if suite != "plot"]
    if "plot" in chosen:
        plot()
    return int(not all(agreements))


if __name__ == "__main__":
    sys.exit(main())
