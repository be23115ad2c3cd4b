"""Combinatorial models and point sets in many variables, as the literature defines them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations, product
from random import Random

import numpy as np

import inthull
from inthull import PolyhedralSet

Row = Sequence[int]


@dataclass
class Model:
    """Rows ``a..., b`` for ``a @ x <= b`` and for ``a @ x == b``, or else points."""

    name: str
    inequalities: Sequence[Row] = field(default=(), repr=False)
    equations: Sequence[Row] = field(default=(), repr=False)
    points: Sequence[Row] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        self.arrays = [np.array(rows) for rows in (self.inequalities, self.equations, self.points)]

    def build(self) -> PolyhedralSet:
        rows, equations, points = self.arrays
        if len(points):
            return PolyhedralSet.from_vertices(points)
        rest = (equations[:, :-1], equations[:, -1]) if len(equations) else ()
        return PolyhedralSet.from_inequalities(rows[:, :-1], rows[:, -1], *rest)


def _pairs(n: int) -> list[tuple[int, int]]:
    return list(combinations(range(n), 2))


def _at_most(bound: int, chosen: Iterable[int]) -> Row:
    return (*map(int, chosen), bound)


def _positive(size: int) -> list[Row]:
    return [_at_most(0, -axis) for axis in np.eye(size, dtype=int)]


def _binary(size: int) -> list[Row]:
    return _positive(size) + [_at_most(1, axis) for axis in np.eye(size, dtype=int)]


def _stars(n: int, degree: int) -> list[Row]:
    return [_at_most(degree, (node in pair for pair in _pairs(n))) for node in range(n)]


def _on_triangles(n: int, *rows: Row) -> list[Row]:
    found = []
    for nodes, (*factors, bound) in product(combinations(range(n), 3), rows):
        sides = dict(zip(combinations(nodes, 2), factors, strict=True))
        found.append(_at_most(bound, (sides.get(pair, 0) for pair in _pairs(n))))
    return found


def matchings(n: int) -> Model:
    return Model(f"matchings of K{n}", _positive(len(_pairs(n))) + _stars(n, 1))


def cuts(n: int) -> Model:
    """The triangle inequalities, whose integer points are the cuts of a complete graph."""
    rows = (1, -1, -1, 0), (-1, 1, -1, 0), (-1, -1, 1, 0), (1, 1, 1, 2)
    return Model(f"cuts of K{n}", _on_triangles(n, *rows))


def orderings(n: int) -> Model:
    acyclic = _on_triangles(n, (1, -1, 1, 1), (-1, 1, -1, 0))
    return Model(f"orderings of {n}", _binary(len(_pairs(n))) + acyclic)


def tours(n: int) -> Model:
    """Dantzig, Fulkerson and Johnson's relaxation of the travelling salesman problem."""
    rows = _positive(len(_pairs(n)))
    for size in range(2, n // 2 + 1):
        for cities in combinations(range(n), size):
            rows.append(_at_most(size - 1, (i in cities and j in cities for i, j in _pairs(n))))
    return Model(f"tours of {n}", rows, _stars(n, 2))


def stable_sets(n: int) -> Model:
    """In a random graph with twice as many edges as nodes."""
    edges = Random(n).sample(_pairs(n), 2 * n)
    rows = [_at_most(1, (node in edge for node in range(n))) for edge in edges]
    return Model(f"stable sets of {n} nodes", _binary(n) + rows)


def binary_knapsack(n: int) -> Model:
    weights = Random(n).choices(range(10, 100), k=n)
    return Model(f"0/1 knapsack of {n}", [*_binary(n), _at_most(sum(weights) // 2, weights)])


def tables(n: int, total: int) -> Model:
    """Square matrices whose rows and columns add up to ``total``: Birkhoff's polytope, enlarged."""
    cells = list(product(range(n), repeat=2))
    sums = [_at_most(total, (cell[k] == i for cell in cells)) for k in (0, 1) for i in range(n)]
    return Model(f"{n} by {n} tables of sum {total}", _positive(n * n), sums)


def cube(n: int) -> Model:
    return Model(f"{n}-cube", _binary(n))


def cross(n: int) -> Model:
    return Model(f"{n}-cross-polytope", [(*signs, 1) for signs in product((-1, 1), repeat=n)])


def cut_vectors(n: int) -> Model:
    sides = [(0, *rest) for rest in product((0, 1), repeat=n - 1)]
    points = [[side[i] ^ side[j] for i, j in _pairs(n)] for side in sides]
    return Model(f"cut vectors of K{n}", points=points)


def bell(*settings: int) -> Model:
    """The local polytope of parties with so many settings each, and two outcomes.

    A coordinate is the chance that some parties all answer 1, as with Collins and Gisin.
    """
    choices = list(product(*(range(count + 1) for count in settings)))[1:]
    strategies = product(*(product((0, 1), repeat=count) for count in settings))
    points = [
        [min((1, *own)[x] for own, x in zip(answers, choice, strict=True)) for choice in choices]
        for answers in strategies
    ]
    return Model(f"Bell {settings}", points=points)


def permutahedron(n: int) -> Model:
    return Model(f"permutations of {n}", points=list(permutations(range(n))))


def cyclic(dimension: int, n: int) -> Model:
    points = [[(t - n // 2) ** (k + 1) for k in range(dimension)] for t in range(n)]
    return Model(f"cyclic, {n} points in {dimension}d", points=points)


def cloud(dimension: int, n: int, bits: int) -> Model:
    random = Random(n)
    points = [[random.getrandbits(bits) for _ in range(dimension)] for _ in range(n)]
    return Model(f"{n} random {bits}-bit points in {dimension}d", points=points)


def knapsacks(n: int, count: int) -> Model:
    rng = Random(n)
    weights = [[rng.randrange(10, 100) for _ in range(n)] for _ in range(count)]
    return Model(f"{count} 0/1 knapsacks of {n}", _binary(n) + [(*w, sum(w) // 2) for w in weights])


def covers(n: int) -> Model:
    rng = Random(n)
    groups = [rng.sample(range(n), 7) for _ in range(n)]
    rows = [(*(-(i in group) for i in range(n)), -1) for group in groups]
    return Model(f"covers of {n}", [*_binary(n), *rows])


def lot_sizing(demands: Sequence[int]) -> inthull.Model:
    """Period ``t`` makes ``xt`` if it is set up, which is ``yt``. Nothing is left at the end."""
    relations, periods = [], range(1, len(demands) + 1)
    for t in periods:
        made, sign = " + ".join(f"x{u}" for u in periods[:t]), "=" if t == periods[-1] else ">="
        relations += [f"{made} {sign} {sum(demands[:t])}", f"0 <= y{t} <= 1"]
        relations += [f"0 <= x{t} <= {sum(demands[t - 1 :])}y{t}"]
    return inthull.Model(relations, continuous=[f"x{t}" for t in periods])


def sparse_rows(dimension: int, count: int) -> list[str]:
    """A box and rows of three terms, as a program analysis makes them."""
    rng = Random(dimension)
    rows = [f"-10 <= x{i} <= 10" for i in range(dimension)]
    for _ in range(count):
        chosen = rng.sample(range(dimension), 3)
        terms = " ".join(f"{rng.choice('+-')} {rng.randint(1, 3)}x{i}" for i in chosen)
        rows.append(f"0 {terms} <= {rng.randint(5, 30)}")
    return rows
