"""Counting beside barvinok, optimising beside isl, and the rate of listing.

python benches/points.py [count] [optimise] [list]
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

import inputs
import peers
from inthull import PolyhedralSet, limits
from timing import best, duration, heading, isolated, ratio, row, sections

PATIENCE = 300
CASES = [
    inputs.fibonacci_knapsack(5, 200),
    inputs.simplex(3, 6),
    inputs.knapsack(4, 6),
    inputs.knapsack(5, 3),
]


def _beside(case: inputs.Case, ours: Callable[[], int], theirs: Callable[[Any], Any]) -> None:
    """One thread each. Ours starts from the arrays, and the peer from a ready isl set."""
    with limits(threads=1):
        mine, value = best(ours, 2)

    def timed() -> tuple[float, int]:
        import islpy

        points = islpy.Set.from_basic_set(case.build().to_isl())
        seconds, result = best(lambda: theirs(points), 2)
        return seconds, int(str(result).strip("{ }"))

    result = isolated(timed, PATIENCE) if peers.has_barvinok() else "-"
    if isinstance(result, str):
        row(case.name, value, duration(mine), result, "")
    elif result[1] == value:
        row(case.name, value, duration(mine), duration(result[0]), ratio(result[0] / mine))
    else:
        raise SystemExit(f"{case.name}: inthull finds {value}, and the peer {result[1]}")


def count() -> None:
    def ours(case: inputs.Case) -> int:
        return case.build().count_integer_points()

    heading("input", "integer points", "inthull", "barvinok `card`", "lead")
    for case in CASES:
        _beside(case, partial(ours, case), lambda points: points.card())


def optimise() -> None:
    def ours(case: inputs.Case, c: list[int]) -> int:
        return int(case.build().integer_maximum(c).value)

    def theirs(c: list[int]) -> Callable[[Any], Any]:
        import islpy

        names = [f"x{i + 1}" for i in range(len(c))]
        form = " + ".join(f"{x}*{name}" for x, name in zip(c, names, strict=True))
        objective = islpy.Aff(f"{{ [{', '.join(names)}] -> [({form})] }}")
        return lambda points: points.max_val(objective)

    heading("input", "maximum", "inthull", "isl `max_val`", "lead")
    for case in CASES:
        rng = Random(case.name)
        c = [rng.randrange(1, 1000) for _ in range(case.arrays[0].shape[1])]
        _beside(case, partial(ours, case, c), theirs(c) if peers.has_barvinok() else str)


def listing() -> None:
    def drain(P: PolyhedralSet) -> int:
        return sum(map(len, P.iter_integer_points()))

    heading("input", "integer points", "time to stream them", "million points a second")
    for case in (
        inputs.polygon(15, 1e8),
        inputs.simplex(3, 3),
        inputs.fibonacci_knapsack(5, 500),
        inputs.sliver(30),
    ):
        seconds, total = best(partial(drain, case.build()), 2)
        row(case.name, f"{total:,}", duration(seconds), f"{total / seconds / 1e6:.3g}")


if __name__ == "__main__":
    known = {"count": count, "optimise": optimise, "list": listing}
    for name in sections(list(known), sys.argv[1:]):
        known[name]()
