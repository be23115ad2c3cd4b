"""The vertices and facets of textbook models: in three orders, and on two threads.

python benches/hulls.py
"""

from __future__ import annotations

from functools import partial

import formulations as f
import inthull
from timing import best, duration, heading, ratio, row

_MODELS = [
    f.lot_sizing(8),
    f.lot_sizing(9),
    f.lot_sizing(7, capacity=12),
    f.lot_sizing(5, batch=5),
    f.ramping(6),
    f.facilities(4, 5),
    f.fixed_charges(3, 3),
    f.chance(12, 4),
    f.storage(4),
    f.storage(5),
    f.products(8, 13),
    f.perfect_matchings(10),
    f.grid(5),
]


def sizes(model: f.Formulation, threads: int) -> str:
    with inthull.limits(threads=threads):
        hull = model.build().integer_hull()
        return f"{len(hull.vertices)}, {len(hull.inequalities[1])}"


def main() -> None:
    heading("model", "vertices, facets", "time", "slowest order over quickest", "two threads' gain")
    for model in _MODELS:
        seconds, found = best(partial(sizes, model, 1))
        times = [seconds, *(best(partial(sizes, model.shuffled(seed), 1))[0] for seed in (1, 2))]
        shared, _ = best(partial(sizes, model, 2))
        spread = ratio(max(times) / min(times))
        row(model.name, found, duration(seconds), spread, ratio(seconds / shared))


if __name__ == "__main__":
    main()
