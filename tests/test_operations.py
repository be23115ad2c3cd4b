"""Volume, faces, images and the other operations."""

from fractions import Fraction
from math import comb, factorial
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inthull import EmptyError, InputError, PolyhedralSet, UnboundedError, convex_hull
from support import oracle

samples = st.builds(
    oracle.random_sample, st.integers(0, 2**32).map(Random), st.integers(1, 4), st.booleans()
)
WEDGE = PolyhedralSet("x >= 1, y >= x", ["x", "y", "z"])
EMPTY = PolyhedralSet("x >= 1, x + y <= 0, y >= 0")


@given(samples)
def test_eulers_relation(sample):
    P = sample.P
    counts = [len(P.faces(k)) for k in range(P.ambient_dimension + 1)]
    alternating = sum((-1) ** k * count for k, count in enumerate(counts))
    assert alternating == (0 if P.is_empty or len(P.rays) else (-1) ** len(P.lines))
    assert P.is_empty or len(P.facets()) == len(P.inequalities[1])
    assert all(facet <= P and facet.dimension == P.dimension - 1 for facet in P.facets())


@settings(max_examples=80)
@given(samples)
def test_a_triangulation_adds_up_to_the_volume(sample):
    P = sample.P if sample.P.is_bounded else EMPTY
    simplices = P.triangulate()
    assert all(len(S.vertices) == P.dimension + 1 == S.dimension + 1 for S in simplices)
    total = 0
    if P.dimension == P.ambient_dimension:
        edges = np.array([(S.vertices[1:] - S.vertices[0]).tolist() for S in simplices], object)
        total = Fraction(sum(abs(oracle.determinants(edges)))) / factorial(P.dimension)
    assert P.volume() == total


@given(samples)
def test_operations_that_undo_or_bound_each_other(sample):
    P, dimension = sample.P, sample.P.ambient_dimension
    origin = PolyhedralSet([[0] * dimension])
    shift = [Fraction(k + 1, 3) for k in range(dimension)]
    assert P.translate(shift).translate([-x for x in shift]) == P
    assert P.dual().dual() == convex_hull(P, origin)
    assert P.affine_hull() >= P
    assert P.affine_hull().dimension == P.dimension
    assert P.project(P.coords[::-1]) == PolyhedralSet(P.relations, P.coords)
    if not P.is_empty:
        assert P.recession_cone() == PolyhedralSet.from_vertices(origin.vertices, P.rays, P.lines)
        assert P.lineality_space() == PolyhedralSet.from_vertices(origin.vertices, None, P.lines)
        assert P.interior_point() in P
        assert not any(P.interior_point() in facet for facet in P.facets())


def test_the_cube_and_its_dual():
    cube = oracle.from_rows(7, oracle.box(7, 1))
    assert (cube.volume(), cube.dual().volume()) == (2**7, Fraction(2**7, factorial(7)))
    assert [len(cube.faces(k)) for k in range(-2, 9)] == [0, 1] + [
        comb(7, k) * 2 ** (7 - k) for k in range(8)
    ] + [0]


def test_empty_flat_and_unbounded_sets():
    assert (EMPTY.volume(), EMPTY.triangulate(), EMPTY.faces(-1), EMPTY.dual().relations) == (
        0,
        [],
        [EMPTY],
        [],
    )
    assert (
        EMPTY.recession_cone() == EMPTY.affine_hull() == EMPTY.transform([[1, 1], [0, 0]]) == EMPTY
    )
    assert PolyhedralSet("x = y").volume() == 0
    with pytest.raises(EmptyError):
        EMPTY.interior_point()
    for call in WEDGE.volume, WEDGE.triangulate:
        with pytest.raises(UnboundedError):
            call()


def test_images():
    assert WEDGE.project(["y"]).relations == ["y >= 1"]
    assert WEDGE.transform([["1/2", 0, 0], [0, "1/3", 0]]).relations == [
        "2*x1 >= 1",
        "2*x1 - 3*x2 <= 0",
    ]
    for call in (
        lambda: WEDGE.project(["w"]),
        lambda: WEDGE.transform([[1]]),
        lambda: WEDGE.translate([1]),
    ):
        with pytest.raises(InputError):
            call()


def test_a_projection_can_gain_integer_points():
    P = PolyhedralSet("x = 2y, 0 <= y <= 1")
    assert (P.project(["x"]).count_integer_points(), P.count_integer_points()) == (3, 2)
