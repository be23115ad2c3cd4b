"""Counts with parameters beside barvinok's ``card``, and the time to evaluate them.

python benches/parametric.py
"""

from __future__ import annotations

import math
import sys
from functools import partial
from typing import Any

import inthull
import peers
from inthull import Formula, PolyhedralSet
from timing import best, duration, heading, ratio, row

_SUMS = " and ".join(
    f"a{i}1 + a{i}2 + a{i}3 + a{i}4 = n and a1{i} + a2{i} + a3{i} + a4{i} = n" for i in range(1, 5)
)
_CELLS = ", ".join(f"a{i}{j}" for i in range(1, 5) for j in range(1, 5))
#: In isl's notation, which both sides parse within their time.
SETS = {
    "triangular nest": "[n] -> { [i, j] : 0 <= j <= i < n }",
    "LU decomposition": "[n] -> { [k, i, j] : 0 <= k < n and k < i < n and k < j < n }",
    "banded product": "[n, m, w] -> { [i, j] : 0 <= i < n and 0 <= j < m and -w <= i - j <= w }",
    "tiles of a triangle": "[n] -> { [s, t] : 0 <= t <= s and 32s < n }",
    "tiled triangle": (
        "[n] -> { [s, t, i, j] : 0 <= j <= i < n and 32s <= i < 32s + 32 and 32t <= j < 32t + 32 }"
    ),
    "tiles of a product": (
        "[l, m, n] -> { [s, t, u] : 0 <= 16s < l and 0 <= 32t < m and 0 <= 8u < n }"
    ),
    "skewed stencil": "[n, m] -> { [t, i] : 0 <= t < m and 2t + 1 <= 3i < 2t + n }",
    "one wavefront": "[n, w] -> { [i, j, k] : 0 <= i, j, k < n and i + j + k = w }",
    "making change": "[n] -> { [a, b, c, d] : a, b, c, d >= 0 and a + 5b + 10c + 25d = n }",
    "knapsack": "[n] -> { [a, b, c] : a, b, c >= 0 and 311a + 467b + 599c <= n }",
    "Birkhoff polytope, 4 by 4": f"[n] -> {{ [{_CELLS}] : {_CELLS} >= 0 and {_SUMS} }}",
}


def ours(text: str) -> Formula[PolyhedralSet]:
    return PolyhedralSet(text).parametric_count(text[1 : text.index("]")].split(", "))


def theirs(text: str) -> Any:
    import islpy

    return islpy.Set(text).card()


def their_value(count: Any, values: list[int]) -> int:
    import islpy

    point = islpy.Point.zero(count.get_domain_space())
    for index, value in enumerate(values):
        point = point.set_coordinate_val(islpy.dim_type.param, index, value)
    return int(str(count.eval(point)))


def main() -> int:
    heading("set", "pieces", "inthull", "barvinok", "lead", "one value")
    leads, agreed = [], True
    for name, text in SETS.items():
        with inthull.limits(threads=1):
            mine, f = best(partial(ours, text))
        values, cells = [100_003, 70_001, 999][: len(f.parameters)], ["-", "-"]
        if peers.has_barvinok():
            seconds, count = best(partial(theirs, text))
            agreed &= their_value(count, values) == f(*values)
            leads.append(seconds / mine)
            cells = [duration(seconds), ratio(leads[-1])]
        row(
            name,
            len(f.pieces),
            duration(mine),
            *cells,
            duration(best(partial(f, *values), 0.05)[0]),
        )
    if leads:
        print(
            f"\nThe geometric mean of the leads is {ratio(math.prod(leads) ** (1 / len(leads)))}."
        )
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
