"""Counting, listing and optimising, where brute force does not reach."""

from fractions import Fraction
from itertools import islice, product
from math import comb
from operator import mul
from random import Random

import numpy as np
import pytest

import models
from inthull import EmptyError, InputError, LimitError, PolyhedralSet, UnboundedError
from support import oracle
from support.generators import random_simplex


def knapsack(weights, bound):
    signs = [(*(-(i == j) for j in range(len(weights))), 0) for i in range(len(weights))]
    return oracle.from_rows(len(weights), [*signs, (*weights, bound)])


@pytest.mark.parametrize(
    ("weights", "bound"),
    [((2, 3, 5, 8, 13), 200), ((311, 467, 599, 743), 90_001), (range(2, 9), 300)],
)
def test_knapsack_counts_agree_with_dynamic_programming(weights, bound):
    ways = [1] * (bound + 1)
    for weight in weights:
        for total in range(weight, bound + 1):
            ways[total] += ways[total - weight]
    assert knapsack(weights, bound).count_integer_points() == ways[bound]


def test_a_count_that_barvinok_confirms():
    assert random_simplex(3, 6).count_integer_points() == 52159462932877381


@pytest.mark.parametrize("dimension", [3, 4, 5])
def test_the_cross_polytope_is_far_from_simple(dimension):
    n = 10**12
    P = PolyhedralSet([[n * x for x in row[:-1]] for row in oracle.box(dimension, 1)])
    assert P.count_integer_points() == sum(
        2**k * comb(dimension, k) * comb(n, k) for k in range(dimension + 1)
    )


def test_a_flat_polytope_counts_macmahons_magic_squares():
    n, names = 10**9, [[f"x{i}{j}" for j in range(3)] for i in range(3)]
    sums = [" + ".join(line) + f" = {n}" for line in (*names, *zip(*names, strict=True))]
    P = PolyhedralSet(sums + [f"{name} >= 0" for line in names for name in line])
    assert P.count_integer_points() == comb(n + 2, 2) + 3 * comb(n + 3, 4)


@pytest.mark.parametrize("relations", ["x >= 0", "2x + 3y = 1", "0 <= x <= 1, 0 <= y <= 1, z >= 0"])
def test_infinitely_many_points(relations):
    P = PolyhedralSet(relations)
    assert P.integer_point() in P
    for call in P.count_integer_points, P.integer_points, P.iter_integer_points:
        with pytest.raises(UnboundedError):
            call()


def test_an_unbounded_set_without_points_lists_none():
    P = PolyhedralSet("1/3 <= x - y <= 2/3")
    assert (P.integer_points().shape, list(P.iter_integer_points())) == ((0, 2), [])


def test_a_stream_comes_in_order_and_in_bounded_blocks():
    P = knapsack((2, 3, 5), 300)
    blocks = list(P.iter_integer_points())
    assert max(map(len, blocks)) < 2**16 < sum(map(len, blocks))
    points = oracle.rows(np.vstack(blocks))
    assert points == sorted(set(points)) == oracle.rows(P.integer_points())


def test_too_many_points_for_an_array_still_stream():
    P = PolyhedralSet("0 <= x <= 10^30, 0 <= y <= 10^30")
    with pytest.raises(LimitError, match="iter_integer_points"):
        P.integer_points()
    assert next(islice(P.iter_integer_points(), 1, None))[0].tolist() == [0, 256]


def test_listing_crosses_the_end_of_the_machine_words():
    points = PolyhedralSet([[2**63 - 2], [2**63 + 1]]).integer_points()
    assert points.tolist() == [[2**63 + k] for k in range(-2, 2)]


@pytest.mark.parametrize("extra", ["", ", 0 <= z <= 1", ", z = x + y, -1 <= a <= 0"])
def test_listing_jumps_over_the_empty_slices_of_a_thin_set(extra):
    a, b = 10**15 + 37, 1618033988749895
    P = PolyhedralSet(f"0 <= {a}y - {b}x <= 2, 0 <= x <= {3 * a}" + extra)
    columns = sorted(x for r in range(3) for x in range(-r * pow(b, -1, a) % a, 3 * a + 1, a))
    points = P.integer_points()
    assert sorted(set(points[:, P.coords.index("x")].tolist())) == columns
    assert oracle.rows(points) == sorted(set(oracle.rows(points)))
    assert len(points) == P.count_integer_points()


def test_an_optimum_is_exact_at_any_size():
    P = knapsack((10**20 + 39, 10**20 + 3, 7 * 10**19 + 1), 10**45)
    c = [10**20 + 38, 10**20 + 1, 7 * 10**19]
    vertices = oracle.rows(P.integer_hull().vertices)
    value, point = min((-sum(a * x for a, x in zip(c, v, strict=True)), v) for v in vertices)
    best = P.integer_maximum(c)
    assert (best.value, tuple(best.point)) == (-value, point)


def test_objectives_as_text_and_as_fractions():
    P = PolyhedralSet("x >= 0, y >= 0, 7x + 5y <= 33")
    assert P.integer_maximum("x/2 + y/3 + 1").value == Fraction(10, 3)
    assert P.integer_minimum([0, "-1/2"]).point.tolist() == [0, 6]
    for c, message in ([1], "1 coefficients"), ("z", "not one of"), ("x <= 1", "expected"):
        with pytest.raises(InputError, match=message):
            P.integer_maximum(c)


def test_optimising_over_unbounded_sets():
    cone = PolyhedralSet("2x + 2y + 2z >= 7, x >= 0, y >= 0, z >= 0")
    best = cone.integer_minimum([1, 1, 1])
    assert (best.value, best.point.tolist()) == (4, [0, 0, 4])
    strip = PolyhedralSet("0 <= 3x - 6y <= 10")
    value, point = strip.integer_maximum("x - 2y")
    assert (value, point in strip, point[0] - 2 * point[1]) == (3, True, 3)
    for P in cone, strip:
        with pytest.raises(UnboundedError):
            P.integer_maximum("x")
    with pytest.raises(EmptyError):
        PolyhedralSet("1 <= 3x - 6y <= 2").integer_maximum("x")


def test_a_sheared_box_with_one_long_row():
    rows = [*oracle.box(4, 3), (738626747802408513, -999590457659345373, 46481519165326716, 5, 7)]
    rows.append((3, -40000, 25000, -(10**7), 20014991))
    shear = np.eye(4, dtype=object)
    for i, j, factor in (0, 1, 253152994), (1, 2, 76384349), (2, 3, -592123), (3, 0, 99999989):
        shear[:, j] += factor * shear[:, i]
    sheared = [(*(np.array(row[:4], object) @ shear), row[4]) for row in rows]
    points = [
        p for p in product(range(-3, 4), repeat=4) if all(sum(map(mul, r, p)) <= r[4] for r in rows)
    ]
    assert oracle.from_rows(4, sheared).count_integer_points() == len(points)


@pytest.mark.parametrize("digits", [140, 160, 400])
def test_an_optimum_beyond_the_range_of_floats(digits):
    """The best value is the capacity, and a planted point has it."""
    rng = Random(digits)
    weights, planted = ([rng.randrange(10**digits) for _ in range(4)] for _ in range(2))
    capacity = sum(map(mul, weights, planted))
    signs = [(*a, 0) for *a, _ in oracle.box(4, 1) if min(a)]
    assert (
        oracle.from_rows(4, [*signs, (*weights, capacity)]).integer_maximum(weights).value
        == capacity
    )


def test_published_counts_in_many_variables():
    # Delannoy numbers count the cross-polytopes, and Beck and Pixton's polynomial the tables.
    cross = models.cross(7).build().transform(1000 * np.eye(7, dtype=int))
    assert cross.count_integer_points() == sum(2**k * comb(7, k) * comb(1000, k) for k in range(8))
    assert models.tables(4, 5).build().count_integer_points() == 40176
    assert models.matchings(9).build().count_integer_points() == 2620


def test_a_thin_simplex_in_many_dimensions_is_counted_and_listed():
    rng = Random(1)
    shear = oracle.unimodular(rng, 12, 4)
    corners = np.vstack([np.zeros(12, int), 2 * np.eye(12, dtype=int)])
    expected = PolyhedralSet(corners).integer_points().astype(object) @ shear.T
    P = PolyhedralSet(corners.astype(object) @ shear.T)
    assert P.count_integer_points() == comb(14, 2)
    assert oracle.rows(P.integer_points()) == sorted(oracle.rows(expected))
