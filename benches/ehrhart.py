"""Ehrhart polynomials beside Normaliz, on one thread each.

python benches/ehrhart.py
"""

from __future__ import annotations

import sys
from functools import partial
from random import Random

import inthull
import models
import peers
from models import Model
from timing import best, duration, heading, isolated, ratio, row

_PATIENCE = 20


def _unit(size: int, place: int, value: int = 1) -> list[int]:
    return [value * (j == place) for j in range(size)]


def fence(n: int) -> Model:
    """The order polytope of a zigzag poset."""
    bounds = [[*_unit(n, i, sign), max(sign, 0)] for i in range(n) for sign in (1, -1)]
    steps = [[(-1) ** i * ((j == i) - (j == i + 1)) for j in range(n + 1)] for i in range(n - 1)]
    return Model(f"order polytope of a fence of {n}", bounds + steps)


def half_cube(n: int) -> Model:
    """The points of the unit cube whose sum is at most ``n / 2``."""
    bounds = [[*_unit(n, i, sign), max(sign, 0)] for i in range(n) for sign in (1, -1)]
    return Model(f"half of the {n}-cube", [*bounds, [1] * n + [n // 2]])


def lecture_hall(n: int) -> Model:
    """The points with ``0 <= x_1 / 1 <= ... <= x_n / n <= 1``."""
    steps = [[(i + 2) * (j == i) - (i + 1) * (j == i + 1) for j in range(n + 1)] for i in range(n)]
    steps[-1] = [*_unit(n, n - 1), n]
    return Model(f"lecture hall simplex of {n}", [_unit(n + 1, 0, -1), *steps])


def weighted(*weights: int) -> Model:
    """The simplex of a weighted projective space, whose first weight is 1."""
    corners = [_unit(len(weights), i) for i in range(len(weights))]
    name = f"weighted simplex in dimension {len(weights)}"
    return Model(name, points=[*corners, [-weight for weight in weights]])


def fractional_stable_sets(n: int, edges: int) -> Model:
    """Its vertices have halves."""
    rng = Random(n)
    pairs = [rng.sample(range(n), 2) for _ in range(edges)] + [[i, (i + 1) % n] for i in range(n)]
    rows = [[*(int(j in pair) for j in range(n)), 1] for pair in pairs]
    return Model(f"edge relaxation of {n} nodes", rows + [_unit(n + 1, i, -1) for i in range(n)])


def ours(model: Model) -> tuple[float, int]:
    with inthull.limits(threads=1):
        return best(lambda: model.build().ehrhart()(peers.AT))


def main() -> int:
    heading("polytope", "inthull", "Normaliz", "lead")
    agreed = True
    for model in (
        models.tables(4, 1),
        models.tables(5, 1),
        models.cut_vectors(5),
        models.cross(10),
        models.permutahedron(6),
        models.cloud(9, 40, 1),
        models.cloud(4, 30, 8),
        fence(11),
        half_cube(10),
        lecture_hall(9),
        weighted(2, 12, 84, 516, 1204, 1806),
        fractional_stable_sets(10, 8),
    ):
        mine, value = ours(model)
        call = peers.normaliz_on_model("ehrhart", model)
        found = isolated(partial(best, call), _PATIENCE) if call else "-"
        if isinstance(found, str):
            row(model.name, duration(mine), found, "-")
        else:
            agreed &= found[1] == value
            row(model.name, duration(mine), duration(found[0]), ratio(found[0] / mine))
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
