"""Three dimensions and more: conversion, degeneracy, flat and thin sets, large ones."""

from itertools import combinations, product
from math import comb

import numpy as np
import pytest

from inthull import InputError, LimitError, PolyhedralSet
from support import oracle
from support.generators import random_simplex


@pytest.mark.parametrize("dimension", [8, 10])
def test_cube_and_cross_polytope(dimension):
    corners = list(product((-1, 1), repeat=dimension))
    tips = sorted(row[:-1] for row in oracle.box(dimension, 1))
    for vertices, normals in (corners, tips), (tips, corners):
        facets = [(*normal, 1) for normal in normals]
        for P in PolyhedralSet([*vertices, [0] * dimension]), oracle.from_rows(dimension, facets):
            assert oracle.described(P) == (vertices, [], [], facets, [])


def test_a_cyclic_polytope_has_the_facets_of_the_upper_bound_theorem():
    P = PolyhedralSet([[t**k for k in range(1, 9)] for t in range(26)])
    assert len(P.inequalities[1]) == 26 * comb(22, 4) // 22


@pytest.mark.parametrize("apexes", [1, 2])
def test_a_vertex_on_thousands_of_facets(apexes):
    """The last point sees all of a prism's sides, some of them through coplanar facets."""
    base = [(t, t * t, 0) for t in range(-1500, 1501)]
    P = PolyhedralSet(base + [(0, 5, 1), (1, 7, -1)][:apexes])
    assert len(P.vertices) == 3001 + apexes
    assert len(P.inequalities[1]) == (3002 if apexes == 1 else 6002)
    assert PolyhedralSet.from_inequalities(*P.inequalities).vertices.tolist() == P.vertices.tolist()


def test_100_000_points_in_dimension_3():
    points = np.random.default_rng(1).integers(-60, 61, (100_000, 3))
    points = points[(points**2).sum(axis=1) <= 3600]
    P = PolyhedralSet(points)
    A, b = P.inequalities
    assert (points @ A.T <= b).all()
    assert set(oracle.rows(P.vertices)) <= set(oracle.rows(points))
    assert len(P.vertices) - len(P.faces(1)) + len(b) == 2


@pytest.mark.parametrize(
    ("dimension", "digits", "count"), [(3, 2, 46), (3, 3, 112), (3, 6, 662), (4, 2, 166)]
)
def test_simplices_have_the_vertex_counts_that_isl_finds(dimension, digits, count):
    P = random_simplex(dimension, digits)
    one, two = (P.integer_hull("opposite-vertex", threads) for threads in (1, 2))
    assert oracle.described(one) == oracle.described(two) == oracle.described(P.integer_hull())
    assert len(one.vertices) == count


def test_a_huge_hull_keeps_every_integer_point():
    P = random_simplex(3, 8)
    H = P.integer_hull()
    assert H <= P
    assert H.count_integer_points() == P.count_integer_points()


@pytest.mark.parametrize("algorithm", oracle.GENERAL)
def test_the_matching_polytope_has_edmonds_facets(algorithm):
    edges = list(combinations(range(5), 2))
    degrees = [(*(int(node in edge) for edge in edges), 1) for node in range(5)]
    signs = [(*(-(i == j) for j in range(10)), 0) for i in range(10)]
    odd_sets = [nodes for size in (3, 5) for nodes in combinations(range(5), size)]
    blossoms = [
        (*(int(set(e) <= set(nodes)) for e in edges), len(nodes) // 2) for nodes in odd_sets
    ]
    H = oracle.from_rows(10, degrees + signs).integer_hull(algorithm)
    assert oracle.joined(*H.inequalities) == sorted(degrees + signs + blossoms)


@pytest.mark.parametrize("algorithm", oracle.GENERAL)
def test_the_birkhoff_polytope_is_its_own_hull(algorithm):
    names = [[f"x{i}{j}" for j in range(4)] for i in range(4)]
    sums = [" + ".join(line) + " = 1" for line in (*names, *zip(*names, strict=True))]
    P = PolyhedralSet(sums + [f"{name} >= 0" for line in names for name in line])
    H = P.integer_hull(algorithm)
    assert (H == P, len(H.vertices), H.dimension) == (True, 24, 9)


@pytest.mark.parametrize("algorithm", ["auto", "opposite-vertex", "cutting-plane"])
@pytest.mark.parametrize(
    "relations",
    [
        "1 <= 3x - 3y + 6z <= 2",
        "1/5 <= x - y <= 2/5, z >= 0",
        "x + y >= 1/2, x + z >= 1/2, 2x + y + z <= 3/2",
        "4x + 6y + 10z = 10^30 + 1",
        "5(x - 1000003z) + (y - 999983z) >= 1, (x - 1000003z) <= 4/5, 0 <= 4(y - 999983z) <= 3(x - 1000003z), 0 <= z <= 10^40",  # noqa: E501
    ],
)
def test_thin_and_unbounded_sets_are_proved_empty(algorithm, relations):
    P = PolyhedralSet(relations, ["x", "y", "z"])
    assert not P.is_empty
    assert P.integer_hull(algorithm).is_empty
    assert (P.count_integer_points(), P.integer_point()) == (0, None)


def test_a_flat_set_is_solved_in_its_own_plane():
    polygon = PolyhedralSet("x >= 0, y >= 0, 1000003x + 999983y <= 10^20")
    lift = [[1, 0], [0, 1], [17, -5], [10**9, 3]]
    assert polygon.transform(lift).integer_hull() == polygon.integer_hull().transform(lift)


def test_many_constraints_are_taken_in_on_demand():
    normals = np.random.default_rng(2).integers(-99, 100, (400, 3))
    rows = [(*a, int(21.5 * np.linalg.norm(a))) for a in normals.tolist()]
    points = oracle.satisfying(oracle.grid(3, 30), rows)
    H = oracle.from_rows(3, rows).integer_hull("opposite-vertex")
    assert oracle.described(H) == oracle.described(PolyhedralSet(points))


def test_a_round_polytope_with_hundreds_of_long_normals():
    directions = np.random.default_rng(0).normal(size=(150, 3))
    P = PolyhedralSet(np.round(20 * directions / np.linalg.norm(directions, axis=1)[:, None], 4))
    hulls = [oracle.described(P.integer_hull(name, timeout=60)) for name in oracle.GENERAL]
    assert all(hull == hulls[0] for hull in hulls)


def test_high_dimensional_constraints_need_no_vertices():
    P = oracle.from_rows(40, [*oracle.box(40, 1), (*[1] * 40, 40), (*[2] * 40, 71)])
    assert (P.dimension, P.is_bounded, len(P.relations)) == (40, True, 81)
    assert P.integer_maximum([1] * 40).value == 35


def test_a_planar_algorithm_names_one_that_will_do():
    with pytest.raises(InputError, match=r"only in dimensions 1 and 2.*opposite-vertex"):
        random_simplex(3, 1).integer_hull("continued-fraction")


@pytest.mark.parametrize("algorithm", ["enumerate", "facet-shift"])
def test_brute_force_refuses_what_it_could_never_finish(algorithm):
    with pytest.raises(LimitError, match='"auto"'):
        random_simplex(3, 12).integer_hull(algorithm)


@pytest.mark.parametrize(
    ("dimension", "digits", "count"), [(3, 2, 46), (3, 3, 112), (4, 2, 166), (5, 1, 18)]
)
def test_facet_shift_finds_the_vertices_in_the_corners(dimension, digits, count):
    P = random_simplex(dimension, digits)
    H = P.integer_hull("facet-shift")
    assert (len(H.vertices), oracle.described(H)) == (count, oracle.described(P.integer_hull()))


@pytest.mark.parametrize(
    "relations",
    [
        "x >= 0, y >= 0, z >= 0, 311x + 467y + 599z <= 10^20",
        "x >= 1/2, y >= 0, z >= 0, 3x + 5y + 7z >= 100",
        "0 <= x <= 10^9, 0 <= y <= 10^9, 0 <= z <= 10^9, 0 <= 2w <= 3",
    ],
)
def test_facet_shift_pays_for_the_corners_and_not_for_the_volume(relations):
    P = PolyhedralSet(relations)
    assert oracle.described(P.integer_hull("facet-shift")) == oracle.described(P.integer_hull())


def test_facet_shift_refuses_a_recursion_that_would_never_end():
    with pytest.raises(LimitError, match='"auto"'):
        oracle.from_rows(12, oracle.box(12, 1)).integer_hull("facet-shift")
