"""What a modeller asks: optima beside HiGHS, separating facets, closures, verdicts and streams.

    python benches/modelling.py [optimum] [cuts] [facets] [FILE ...]

For each model's file, `facets` also finds the dimension of the hull.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random

import numpy as np
from scipy.optimize import milp

import formulations
import inthull
import models
from timing import best, duration, heading, ratio, row, sections


def costs(model: models.Model) -> list[int]:
    rng, sign = Random(0), -1 if model.name.startswith("covers") else 1
    return [sign * rng.randrange(10, 100) for _ in model.inequalities[0][1:]]


def ours(model: models.Model, c: list[int]) -> object:
    return model.build().integer_maximum(c).value


def highs(model: models.Model, c: list[int]) -> int:
    rows, equations, _ = model.arrays
    constraints: list[object] = [(rows[:, :-1], -np.inf, rows[:, -1])]
    constraints += (
        [(equations[:, :-1], equations[:, -1], equations[:, -1])] if len(equations) else []
    )
    found = milp(-np.array(c), integrality=1, constraints=constraints, options={"mip_rel_gap": 0})
    return round(-float(found.fun))


def optima() -> bool:
    heading("input", "variables", "inthull", "HiGHS", "lead")
    m, agreed = models, True
    cases = [m.binary_knapsack(30), m.binary_knapsack(100), m.knapsacks(30, 5), m.knapsacks(60, 5)]
    for model in (
        *cases,
        m.stable_sets(60),
        m.stable_sets(150),
        m.covers(80),
        m.covers(150),
        m.tables(12, 1),
        m.tours(9),
    ):
        c = costs(model)
        (mine, value), (theirs, other) = (best(partial(f, model, c)) for f in (ours, highs))
        agreed &= value == other
        row(model.name, len(c), duration(mine), duration(theirs), ratio(theirs / mine))
    return agreed


def odd_cycle(n: int) -> inthull.PolyhedralSet:
    """The edge relaxation of its stable sets."""
    return inthull.PolyhedralSet([f"x{i} + x{(i + 1) % n} <= 1, x{i} >= 0" for i in range(n)])


def cuts() -> None:
    heading("question", "time")
    for n in 30, 50:
        model = models.binary_knapsack(n)
        P = model.build()
        point = inthull.Model(P, continuous=P.coords, maximize=costs(model)).optimum().point
        seconds, _ = best(partial(P.separating_facet, point))
        row(f"a facet that cuts off the relaxation's optimum, {model.name}", duration(seconds))
    for n in 81, 201:
        seconds, _ = best(partial(odd_cycle(n).separating_facet, [0.5] * n))
        row(f"a facet that cuts off all halves, stable sets of a cycle of {n}", duration(seconds))
    for n in 5, 6:
        seconds, _ = best(models.matchings(n).build().chvatal_closure)
        row(f"the closure of the fractional matchings of K{n}", duration(seconds))


def facets(files: list[str]) -> None:
    heading("question", "answer", "time")

    def ask(question: str, work: Callable[[], object]) -> None:
        seconds, answer = best(work)
        row(question, answer, duration(seconds))

    def dimension(model: inthull.PolyhedralSet | inthull.Model) -> int:
        return model.integer_affine_hull().dimension

    def is_facet(P: inthull.PolyhedralSet, n: int) -> bool:
        return P.check_inequality(([1] * n, n // 2)).is_facet

    def first_hundred(model: inthull.Model) -> int:
        return len(list(islice(model.iter_facets(), 100)))

    for n in 41, 201:
        P = odd_cycle(n)
        ask(f"the dimension of the stable sets of a cycle of {n}", partial(dimension, P))
        ask("whether its odd-cycle inequality is a facet", partial(is_facet, P, n))
    for path in map(Path, files):
        ask(f"the dimension of {path.stem}", partial(dimension, inthull.read_model(path)))
    for f in formulations.lot_sizing(14), formulations.facilities(6, 8), formulations.storage(8):
        ask(f"the first facets of {f.name}", partial(first_hundred, f.build()))


def main() -> int:
    files = [word for word in sys.argv[1:] if Path(word).is_file()]
    chosen = sections(["optimum", "cuts", "facets"], [x for x in sys.argv[1:] if x not in files])
    with inthull.limits(threads=1):
        agreed = "optimum" not in chosen or optima()
        if "cuts" in chosen:
            cuts()
        if "facets" in chosen:
            facets(files)
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
