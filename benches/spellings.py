"""One model, written in several ways: python benches/spellings.py

Each cell is the time of a spelling, from its text, over that of the plain model.
"""

from __future__ import annotations

from collections.abc import Callable
from random import Random

import inthull
from inthull import PolyhedralSet
from timing import best, duration, heading, ratio, row

Terms = dict[str, int]
#: The terms, the relation's sign, and its right side.
Row = tuple[Terms, str, int]
FAR = 10**15


def knapsacks(items: int, count: int) -> list[Row]:
    rng, names = Random(items), [f"x{i}" for i in range(items)]
    sides: list[Row] = [({name: sign}, "<=", max(sign, 0)) for name in names for sign in (1, -1)]
    weights = [{name: rng.randrange(10, 100) for name in names} for _ in range(count)]
    return sides + [(terms, "<=", sum(terms.values()) // 2) for terms in weights]


def with_slacks(rows: list[Row]) -> list[Row]:
    spelt = [side for side in rows if len(side[0]) == 1]
    for index, (terms, _, bound) in enumerate(long for long in rows if len(long[0]) > 1):
        spelt += [({**terms, f"s{index}": 1}, "=", bound), ({f"s{index}": -1}, "<=", 0)]
    return spelt


def shifted(rows: list[Row]) -> list[Row]:
    return [(terms, sign, bound + FAR * sum(terms.values())) for terms, sign, bound in rows]


def with_sums(rows: list[Row]) -> list[Row]:
    terms, _, bound = rows[-1]
    sums: list[Row] = [
        ({name: x + other.get(name, 0) for name, x in terms.items()}, "<=", bound + more)
        for other, _, more in rows[:-1]
    ]
    return rows + sums


def ask(question: Callable[[PolyhedralSet], object], rows: list[Row]) -> float:
    texts = [
        " + ".join(f"({x})*{name}" for name, x in terms.items()) + f" {sign} {bound}"
        for terms, sign, bound in rows
    ]
    return best(lambda: question(PolyhedralSet(texts)))[0]


def main() -> None:
    profits = " + ".join(f"{Random(i).randrange(10, 100)}*x{i}" for i in range(40))
    cases: dict[str, tuple[Callable[[PolyhedralSet], object], list[Row]]] = {
        "the facets of a knapsack of 10": (lambda P: P.integer_hull().relations, knapsacks(10, 1)),
        "the count of 2 knapsacks of 20": (PolyhedralSet.count_integer_points, knapsacks(20, 2)),
        "the optimum of 5 knapsacks of 40": (
            lambda P: P.integer_maximum(profits),
            knapsacks(40, 5),
        ),
    }
    heading("question", "plain", "slack variables", "shifted by 10^15", "redundant rows")
    with inthull.limits(threads=1):
        for name, (question, rows) in cases.items():
            plain = ask(question, rows)
            others = (ask(question, spell(rows)) for spell in (with_slacks, shifted, with_sums))
            row(name, duration(plain), *(ratio(seconds / plain) for seconds in others))


if __name__ == "__main__":
    main()
