"""Floats as their binary values, rows that floats can hold, and sets that were rounded."""

import math
from decimal import Decimal
from fractions import Fraction
from random import Random

import highspy
import numpy as np
import pytest
import scipy.sparse
import sympy

from inthull import InputError, InputWarning, Model, PolyhedralSet, UnboundedError, maple

LONG = 0.7 - 0.4
FLOATS = [0.1, -1 / 3, LONG, 3.0, 1e23, 5e-324, 0.5, -0.0]


@pytest.mark.parametrize("kind", [float, np.float32, np.float16, np.longdouble, sympy.Float])
def test_each_kind_of_float_is_its_binary_value(kind):
    x = kind(0.1)
    exact = Fraction(0.1) if kind is sympy.Float else Fraction(*x.as_integer_ratio())
    for vertices in [[x, 1]], np.array([[x, 1]], type(x) if kind is not sympy.Float else object):
        for build in PolyhedralSet, PolyhedralSet.from_vertices:
            assert build(vertices, floats="binary").vertices.tolist() == [[exact, 1]]
    P = PolyhedralSet.from_inequalities([[x]], [x], [[0]], [0], floats="binary")
    assert Model(P).relaxation == PolyhedralSet("x1 <= 1")


@pytest.mark.parametrize("x", FLOATS)
def test_every_way_in(x):
    exact = Fraction(x)
    expected = PolyhedralSet([[exact]], [[-1]])
    y = sympy.Symbol("x1")
    for P in (
        PolyhedralSet(np.array([[x]]), [[-1.0]], floats="binary"),
        PolyhedralSet.from_inequalities(np.array([[1.0]]), np.array([x]), floats="binary"),
        PolyhedralSet([y <= x], floats="binary"),
        Model([y <= x], floats="binary").relaxation,
    ):
        assert expected == P
    M = Model.from_milp([x], bounds=(-np.inf, 1), constraints=([[x]], 0, LONG), floats="binary")
    twin = Model.from_milp([exact], bounds=(-np.inf, 1), constraints=([[exact]], 0, Fraction(LONG)))
    assert twin == M
    for objective in [x], x * y:
        assert Model("x1 = 1", maximize=objective, floats="binary").optimum().value == exact


def test_a_wide_sparse_matrix_and_a_solver_s_model():
    A = scipy.sparse.eye_array(1, 600) * 0.1
    P = PolyhedralSet.from_inequalities(A, [1], floats="binary")
    assert P.integer_maximum("x1").value == 9
    (highs := highspy.Highs()).silent()
    x = highs.addIntegral(0, 99)
    highs.addConstr(0.1 * x <= 1)
    assert Model(highs, floats="binary").count_integer_points() == 10
    assert Model(highs).count_integer_points() == 11


def test_a_decimal_is_no_float():
    P = PolyhedralSet([["0.1", Decimal("0.1")]], floats="binary")
    assert P.vertices.tolist() == [[Fraction(1, 10)] * 2]
    with pytest.warns(InputWarning, match="long number"):
        Model(f"x <= {LONG}", floats="binary")


def test_another_word_is_refused():
    for call in (
        lambda: PolyhedralSet("x >= 0", floats="exact"),
        lambda: PolyhedralSet.from_vertices([[1]], floats=True),
        lambda: PolyhedralSet.from_inequalities([[1]], [1], floats=None),
        lambda: Model("x >= 0", floats="Binary"),
        lambda: Model.from_milp([1], floats=""),
    ):
        with pytest.raises(InputError, match='floats must be "typed" or "binary"'):
            call()


def check_float_rows(P, tolerance=1e-14):
    A, b = P.float_inequalities()
    (normals, sides), (level, heights) = P.inequalities, P.equations
    rows = np.column_stack([normals, sides]).tolist()
    for row in np.column_stack([level, heights]).tolist():
        rows += [row, [-x for x in row]]
    assert (A.dtype, b.dtype, A.shape) == (float, float, (len(rows), P.ambient_dimension))
    for (*a, side), floats, bound in zip(rows, A.tolist(), b.tolist(), strict=True):
        exact = np.array([Fraction(x) for x in floats], object)
        highest = max(P.vertices @ exact)
        assert highest <= bound <= highest + tolerance * max(abs(P.vertices) @ np.ones(len(a), int))
        # Where a rounded coefficient's variable is unbounded, the bound is the least safe float.
        is_free = np.vstack([P.rays, P.lines]).any(axis=0)
        if any(
            free and x and abs(x // (x & -x)) >= 2**53 for x, free in zip(a, is_free, strict=True)
        ):
            assert math.nextafter(bound, -math.inf) < highest
        assert all(P.rays @ exact <= 0) and not any(P.lines @ exact)
        assert 1 <= max(map(abs, floats)) <= 2
        scale = max(abs(exact)) / max(map(abs, a))
        assert max(abs(exact - np.array(a, object) * scale)) <= tolerance
        if max(map(abs, [*a, side])) < 2**53:
            assert [*exact, bound] == [x * scale for x in (*a, side)]


@pytest.mark.parametrize("seed", range(60))
def test_float_rows_hold_every_point(seed):
    rng = Random(seed)
    dimension, size = rng.randint(1, 4), rng.choice([9, 10**30])

    def rows(count, size):
        return [[rng.randint(-size, size) for _ in range(dimension)] for _ in range(count)]

    rays, lines = rows(rng.choice([0, 0, 1, 3]), size), rows(rng.random() < 0.3, 3)
    P = PolyhedralSet.from_vertices(rows(rng.randint(1, 7), size), rays, lines)
    for twin in P, PolyhedralSet.from_inequalities(*P.inequalities, *P.equations):
        check_float_rows(twin, 1e-14 if P.is_bounded else 1e-7)


def test_float_rows_of_special_sets():
    big = 10**30
    P = PolyhedralSet(f"x >= 0, y >= 0, z >= 0, {big + 1}x - {3 * big}y <= 1")
    check_float_rows(P)
    assert np.count_nonzero(P.float_inequalities()[0]) == 5
    assert PolyhedralSet("x <= 10^400").float_inequalities()[1].tolist() == [math.inf]
    assert [x.tolist() for x in PolyhedralSet("0 <= x <= -1").float_inequalities()] == [[[0]], [-1]]
    assert PolyhedralSet([], ["x", "y"]).float_inequalities()[0].shape == (0, 2)
    with pytest.raises(UnboundedError, match="would cut points off"):
        PolyhedralSet(f"{big + 1}x + {big}y <= 1").float_inequalities()


@pytest.mark.parametrize(
    "call",
    [
        *(PolyhedralSet.ehrhart, PolyhedralSet.ehrhart_series, PolyhedralSet.ehrhart_polynomial),
        *(PolyhedralSet.volume, PolyhedralSet.lattice_volume, maple.Volume, maple.Area),
        lambda P: 2 * P,
        lambda P: P + P,
        lambda P: P.transform([[2, 0], [0, 1]]),
        lambda P: P.count_integer_points(interior=True),
        lambda P: (P & PolyhedralSet("x + y <= 9")).translate([1, 1]).volume(),
    ],
)
def test_a_set_with_rounded_relations_warns_when_it_is_scaled_or_measured(call):
    P = PolyhedralSet("x > 0, y > 0, x + y < 4")
    with pytest.warns(InputWarning, match="strict relation, which was rounded"):
        call(P)
    for closed in PolyhedralSet(P.relations), P.integer_hull():
        call(closed)
    assert (-P).transform([[1, 1], [0, 1]]).count_integer_points() == 3
