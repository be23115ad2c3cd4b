"""The Chvátal-Gomory closure."""

import math
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest

import models
from inthull import (
    PolyhedralSet,
)
from support import oracle


def closure_by_brute_force(P):
    """No cut needs a longer normal than the sum of the rows at a vertex."""
    scale = math.lcm(*(Fraction(x).denominator for x in P.vertices.flat))
    every = oracle.grid(P.ambient_dimension, 3 * P.ambient_dimension)
    bounds = (every @ (P.vertices * scale).astype(np.int64).T).max(axis=1) // scale
    return PolyhedralSet.from_inequalities(every, bounds)


def test_the_closure_agrees_with_brute_force():
    cut = 0
    for seed in range(60):
        rng, dimension = Random(seed), 1 + seed % 3
        normals = [[rng.randint(-3, 3) for _ in range(dimension)] for _ in range(dimension + 2)]
        rows = [(*a, Fraction(rng.randint(0, 12), 2)) for a in normals] + oracle.box(dimension, 4)
        P = oracle.from_rows(dimension, rows, [(*normals[0], 1)] * (seed % 5 == 0))
        expected = P if P.is_empty else closure_by_brute_force(P)
        assert P.chvatal_closure() == expected, seed
        cut += expected != P
    assert cut > 40


def test_known_chvatal_ranks():
    matchings = models.matchings(5).build()
    assert matchings != matchings.chvatal_closure() == matchings.integer_hull()
    for k in range(1, 6):
        P, rounds = PolyhedralSet([[0, 0], [0, 1], [k, "1/2"]]), 0
        while PolyhedralSet([[0, 0], [0, 1]]) != P:
            P, rounds = P.chvatal_closure(), rounds + 1
        assert rounds >= k
    # One round gives the stable sets of a complete graph only their triangles.
    edges = [f"x{i} + x{j} <= 1" for i, j in combinations(range(4), 2)] + ["x0, x1, x2, x3 >= 0"]
    triangles = [f"x{i} + x{j} + x{k} <= 1" for i, j, k in combinations(range(4), 3)]
    assert PolyhedralSet(edges).chvatal_closure() == PolyhedralSet(edges + triangles)


@pytest.mark.parametrize(
    ("relations", "closure"),
    [
        ("2x + 2y <= 3", "x + y <= 1"),
        ("1 <= 3x - 3y <= 2", "0x + 0y = 1"),
        ("2x = 1, y >= 0", "0x + 0y = 1"),
        ("x = 2y, x >= 1", "x = 2y, y >= 1"),
        ("x = 3, y = 4", "x = 3, y = 4"),
        (
            "y <= 10^20*x, y <= 10^20*(1 - x)",
            "y <= (10^20 - 1)*x, y <= (10^20 - 1)*(1 - x), y <= 10^20*x, y <= 10^20*(1 - x)",
        ),
    ],
)
def test_closures_of_flat_and_unbounded_sets(relations, closure):
    assert PolyhedralSet(relations).chvatal_closure() == PolyhedralSet(closure)
