"""Seeded families of inputs, as the arrays that a NumPy user would hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import cos, isqrt, pi, sin, sqrt
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inthull import PolyhedralSet

#: Vertices and area of each row in the table of Mukherjee's paper, and its Maple times in seconds
#: for the new and the existing algorithm, as printed there.
PAPER_ROWS = [
    (10, 29.9, 0.663, 0.823),
    (13, 35.08, 0.906, 0.00106),
    (13, 40.56, 0.996, 1.10),
    (12, 40.63, 0.898, 0.928),
    (1000, 69829.26, 0.855, 0.952),
    (15, 263124.06, 1.65, 1.73),
    (1000, 6.54e6, 1.98, 2.44),
    (1500, 3.13e9, 74.11, 89.72),
]


def as_array(rows: Sequence[Sequence[int | Fraction]]) -> NDArray[Any]:
    """``int64`` if that holds the rows, ``float64`` for short decimals, and otherwise objects."""
    flat = [x for row in rows for x in row]
    if all(x.denominator == 1 and -(2**63) <= x < 2**63 for x in flat):
        return np.array(rows, np.int64)
    is_short = all(100_000 % x.denominator == 0 and -(10**6) < x < 10**6 for x in flat)
    return np.array(rows, np.float64 if is_short else object)


@dataclass
class Case:
    """A polytope by its vertices, or by ``A @ x <= b``."""

    name: str
    arrays: tuple[NDArray[Any], ...]

    def build(self) -> PolyhedralSet:
        if len(self.arrays) == 1:
            return PolyhedralSet.from_vertices(self.arrays[0])
        return PolyhedralSet.from_inequalities(self.arrays[0], self.arrays[1])

    def hull(self, algorithm: str = "auto", threads: int | None = None) -> NDArray[Any]:
        """What is timed: from the input arrays to the array of vertices."""
        return self.build().integer_hull(algorithm, threads).vertices


def _inequalities(name: str, rows: Sequence[Sequence[int]]) -> Case:
    return Case(
        name, (as_array([row[:-1] for row in rows]), as_array([row[-1:] for row in rows])[:, 0])
    )


def polygon(n: int, area: float, seed: int = 0) -> Case:
    """A convex n-gon on a tilted ellipse, with as few decimals as keep it convex."""
    rng = Random(f"polygon {n} {area} {seed}")
    turns = [2 * pi * (i + rng.uniform(-0.3, 0.3)) / n for i in range(n)]
    unit = np.array([(1.3 * cos(t) + 0.4 * sin(t), 0.9 * sin(t)) for t in turns])
    drawn = (unit[:, 0] @ np.roll(unit[:, 1], -1) - unit[:, 1] @ np.roll(unit[:, 0], -1)) / 2
    exact = unit * sqrt(area / drawn) + (rng.random(), rng.random())
    for digits in range(2, 12):
        points = np.rint(exact * 10**digits).astype(np.int64)
        edges = (np.roll(points, -1, axis=0) - points).astype(object)
        following = np.roll(edges, -1, axis=0)
        if (edges[:, 0] * following[:, 1] > edges[:, 1] * following[:, 0]).all():
            first = min(range(n), key=lambda i: tuple(points[i]))
            return Case(f"polygon-{n}-{area:g}", (np.roll(points, -first, axis=0) / 10**digits,))
    raise ValueError("too many vertices for this area")


def large_polygon(n: int) -> Case:
    """An n-gon whose edges are about 60,000 long, whatever n is."""
    return polygon(n, 3e8 * n * n)


def simplex(dimension: int, digits: int, seed: int = 0) -> Case:
    """A random simplex in a cube of side ``10**digits``, with vertices in hundredths."""
    rng = Random(f"simplex {dimension} {digits} {seed}")
    top = 10 ** (digits + 2)
    points = [
        [Fraction(rng.randrange(top), 100) for _ in range(dimension)] for _ in range(dimension + 1)
    ]
    return Case(f"simplex-{dimension}d-1e{digits}", (as_array(points),))


def _under(name: str, *row: int) -> Case:
    """``x >= 0`` and one more inequality."""
    orthant = [[-(i == j) for j in range(len(row))] for i in range(len(row) - 1)]
    return _inequalities(name, [*orthant, row])


def knapsack(dimension: int, digits: int, seed: int = 0) -> Case:
    """Three-digit weights, and room for about ``10**digits`` of each item."""
    rng = Random(f"knapsack {dimension} {digits} {seed}")
    weights = [rng.randrange(100, 1000) for _ in range(dimension)]
    return _under(
        f"knapsack-{dimension}d-1e{digits}", *weights, rng.randrange(500, 999) * 10**digits + 7
    )


def fibonacci_knapsack(dimension: int, bound: int) -> Case:
    """``2 x1 + 3 x2 + 5 x3 + ... <= bound``."""
    weights = [2, 3]
    while len(weights) < dimension:
        weights.append(sum(weights[-2:]))
    return _under(f"fibonacci-{dimension}d-{bound}", *weights, bound)


def golden_triangle(steps: int) -> Case:
    """A triangle whose hypotenuse has the longest continued fraction for its size."""
    a, b = 1, 1
    for _ in range(steps):
        a, b = b, a + b
    return _under(f"golden-{steps}", a, b, a * b - 1)


def one_point_per_edge(digits: int, seed: int = 0) -> Case:
    """The paper's hard case: each edge holds one integer point, so no facet can move inwards."""
    rng, size, rows = Random(f"edges {digits} {seed}"), 10**digits, []
    for nx, ny in (0, -3), (2, 1), (-2, 1):
        a, b = (n * 100 * size + rng.randrange(10 * size) for n in (nx, ny))
        rows.append((a, b, a * (nx * size // 4) + b * (ny * size // 4)))
    return _inequalities(f"one-point-per-edge-1e{digits}", rows)


def sliver(digits: int, seed: int = 0) -> Case:
    """A needle ``10**digits`` long that holds only a few integer points, or none."""
    rng, size = Random(f"sliver {digits} {seed}"), 10**digits
    x, y = Fraction(rng.randrange(1000), 997), Fraction(rng.randrange(1000), 991)
    tip = (x + size, y + isqrt(rng.randrange(2, 99) * size * size) + Fraction(1, 3))
    far = (tip[0], tip[1] + Fraction(rng.randrange(1, 60), size))
    return Case(f"sliver-1e{digits}", (as_array([(x, y), tip, far]),))
