"""Counted work beside the clock: python benches/work.py

Contests are fair where every method takes about the same time for a unit of work. Each line is
one kind of work, on one thread.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from random import Random

import inthull
import models
from inthull import PolyhedralSet, _core


def simplex(dimension: int, size: int) -> PolyhedralSet:
    rng = Random(dimension)
    weights = [rng.randrange(size // 2, size) for _ in range(dimension)]
    signs = [[-(i == j) for j in range(dimension)] for i in range(dimension)]
    return PolyhedralSet.from_inequalities([*signs, weights], [*[0] * dimension, size * size])


def knapsack(items: int, copies: int) -> PolyhedralSet:
    rng = Random(items)
    weights = [rng.randrange(100, 1000) for _ in range(items)]
    bounds = ", ".join(f"0 <= x{i} <= {copies}" for i in range(items))
    row = " + ".join(f"{weight}x{i}" for i, weight in enumerate(weights))
    return PolyhedralSet(f"{bounds}, {row} <= {copies * sum(weights) // 2}")


def hull(build: Callable[[], PolyhedralSet], algorithm: str) -> object:
    return build().integer_hull(algorithm).inequalities


def cases() -> dict[str, Callable[[], object]]:
    sets: dict[str, Callable[[], PolyhedralSet]] = {
        "a simplex in dimension 3": partial(simplex, 3, 300),
        "a simplex in dimension 5": partial(simplex, 5, 16),
        "a knapsack of 8": partial(knapsack, 8, 1),
        "matchings of K6": models.matchings(6).build,
    }
    found: dict[str, Callable[[], object]] = {
        f"{algorithm} on {name}": partial(hull, build, algorithm)
        for name, build in sets.items()
        for algorithm in ("enumerate", "opposite-vertex", "cutting-plane")
    }
    profits = [Random(item).randrange(100, 1000) for item in range(60)]
    lots = models.lot_sizing([3, 7, 2, 5, 4])
    return found | {
        "opposite-vertex on 12 digits": partial(hull, partial(simplex, 3, 10**12), "auto"),
        "Barvinok's cones": lambda: simplex(5, 10**4).count_integer_points(),
        "dynamic programming": lambda: knapsack(40, 1).count_integer_points(),
        "branch and bound": lambda: knapsack(60, 1).integer_maximum(profits),
        "lattice search": lambda: simplex(7, 10**6).integer_maximum(profits[:7]),
        "a mixed hull from inside": lambda: lots.integer_hull("opposite-vertex"),
        "a mixed hull from outside": lambda: lots.integer_hull("cutting-plane"),
        "a conversion": lambda: knapsack(10, 1).vertices,
    }


def main() -> None:
    print(f"{'':45}{'ms':>9}{'ns/unit':>9}")
    with inthull.limits(threads=1):
        for name, call in cases().items():
            call()
            work, start = _core.work(), time.process_time()
            call()
            seconds = time.process_time() - start
            print(f"{name:45}{1e3 * seconds:9.2f}{1e9 * seconds / (_core.work() - work):9.2f}")


if __name__ == "__main__":
    main()
