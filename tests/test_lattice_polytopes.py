"""Ehrhart series, interior points, normalised volumes, incidences, edges and sums."""

from fractions import Fraction
from math import comb, factorial
from random import Random

import numpy as np
import pytest

import models
from inthull import InputError, LimitError, Model, PolyhedralSet, UnboundedError, limits
from support import ehrhart_oracle

EMPTY = PolyhedralSet("x + y = 1, x + y = 2")


@pytest.mark.parametrize("check", ehrhart_oracle.CHECKS, ids=lambda check: check.__name__)
@pytest.mark.parametrize("batch", range(4))
def test_random_polytopes(check, batch):
    for seed in range(50 * batch, 50 * batch + 50):
        check(Random(seed))


@pytest.mark.parametrize(
    ("P", "numerator"),
    [
        (models.cross(7).build(), [comb(7, k) for k in range(8)]),
        (models.tables(4, 1).build(), [1, 14, 87, 148, 87, 14, 1]),  # Stanley
        (models.cut_vectors(5).build(), [1, 5, 136, 1072, 2786, 2818, 1232, 136, 5, 1]),  # Normaliz
        (PolyhedralSet([f"0 <= {x} <= 1" for x in "abcde"]), [1, 26, 66, 26, 1]),  # Euler's numbers
        (PolyhedralSet([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 10**30]]), [1, 0, 10**30 - 1]),
    ],
)
def test_published_h_star_vectors(P, numerator):
    assert P.ehrhart_series() == (numerator, [1] * (P.dimension + 1))
    assert P.lattice_volume() == sum(numerator)


def test_a_fence_has_a_zigzag_number_of_simplices():
    signs = [f"x{i} {'<=' if i % 2 else '>='} x{i + 1}" for i in range(1, 13)]
    P = PolyhedralSet([*signs, *(f"0 <= x{i} <= 1" for i in range(1, 14))])
    assert sum(P.ehrhart_series()[0]) == 22_368_256


def test_half_a_cube_is_counted_by_inclusion_and_exclusion():
    n, t = 14, 5
    rows = np.vstack([np.eye(n, dtype=int), -np.eye(n, dtype=int), np.ones((1, n), dtype=int)])
    P = PolyhedralSet.from_inequalities(rows, [1] * n + [0] * n + [7])
    terms = ((-1) ** k * comb(n, k) * comb(7 * t - k * (t + 1) + n, n) for k in range(6))
    assert P.ehrhart()(t) == sum(terms)


def test_a_product_needs_none_of_its_vertices():
    cube = PolyhedralSet([f"0 <= x{i} <= 1" for i in range(40)])
    assert sum(cube.ehrhart_series()[0]) == factorial(40) and cube.ehrhart()(9) == 10**40


def test_the_smallest_cases():
    assert EMPTY.ehrhart_series() == ([1], [])
    assert (EMPTY.lattice_volume(), EMPTY.ehrhart_polynomial()(0)) == (0, 0)
    assert (EMPTY.count_integer_points(interior=True), EMPTY.edges().shape) == (0, (0, 2))
    assert EMPTY.incidence().shape == (1, 0)
    point = PolyhedralSet([[Fraction(1, 10**40), 2]])
    assert point.ehrhart_series() == ([1], [10**40]) and point.lattice_volume() == 1
    assert PolyhedralSet([[3, 4]]).integer_points(interior=True).tolist() == [[3, 4]]
    assert PolyhedralSet("0 <= 2x <= 1").ehrhart_series() == ([1, 1], [2, 2])


def test_a_long_series_points_to_the_formula():
    P = PolyhedralSet("x, y >= 0, 1000000007x + 998244353y <= 1")
    with pytest.raises(LimitError, match=r"too long.*ehrhart\(\)"):
        P.ehrhart_series()
    with limits(memory=10**4), pytest.raises(LimitError, match="too long"):
        PolyhedralSet("x, y >= 0, 31x + 37y <= 1").ehrhart_series()
    t = 10**20
    assert P.ehrhart_polynomial()(-t) == (t * P).count_integer_points(interior=True)


@pytest.mark.parametrize("name", ["ehrhart_series", "ehrhart_polynomial", "lattice_volume"])
def test_an_unbounded_set_is_refused(name):
    with pytest.raises(UnboundedError):
        getattr(PolyhedralSet("x >= 0, y = 0"), name)()


def test_interior_points_of_models_and_images():
    square = "0 <= x <= 6, 0 <= y <= 6"
    assert Model(square, congruences=["x = 0 mod 2"]).count_integer_points(interior=True) == 10
    assert PolyhedralSet(square).count_integer_points(interior=True, onto=["y"]) == 5
    assert PolyhedralSet("0 <= x <= 1, y >= 0").count_integer_points(interior=True) == 0
    with pytest.raises(InputError, match="y is continuous"):
        Model(square, continuous=["y"]).count_integer_points(interior=True, onto=["x"])


def test_edges_of_large_polytopes():
    assert len(models.cube(11).build().edges()) == 11 * 2**10
    assert len(models.cross(9).build().edges()) == 2 * 9 * 8
    assert len(models.permutahedron(6).build().edges()) == 720 * 5 // 2
    assert len(PolyhedralSet([[t, t * t] for t in range(3000)]).edges()) == 3000


def test_sums_and_multiples():
    P = PolyhedralSet("x, y >= 0, x + y <= 1")
    assert P + P == 2 * P == np.int64(2) * P == P * 2.0 and (P + -P).lattice_volume() == 6
    assert (0 * P).relations == ["x = 0", "y = 0"] and (0 * EMPTY).is_empty and (P + EMPTY).is_empty
    assert (P + PolyhedralSet("y = 1, x = 0")).vertices.tolist() == [[0, 1], [1, 1], [0, 2]]
    for wrong in lambda: P + 1, lambda: P * P, lambda: P * "2":
        with pytest.raises(TypeError):
            wrong()
    with pytest.raises(InputError):
        P + PolyhedralSet([[1]])
