"""SymPy, pandas, SciPy, Shapely and islpy."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from random import Random

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import shapely
import sympy

from inthull import InputError, PolyhedralSet, UnboundedError
from support import oracle

x, y = sympy.symbols("x y")


@pytest.fixture
def isl():
    return pytest.importorskip("islpy")


def test_no_neighbour_is_imported_until_it_is_used():
    code = (
        "import inthull, sys; inthull.PolyhedralSet('x >= 0').integer_hull(); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"sympy", "shapely", "islpy", "matplotlib", "inthull._formats"} & set(loaded)


def test_sympy_relations():
    P = PolyhedralSet([(x >= 0) & (y < 3), sympy.Eq(x / 3, 0.1 * y), "x <= 9", sympy.true], [y, x])
    assert (P.coords, P) == (["y", "x"], PolyhedralSet("x >= 0, y <= 2, 10x = 3y"))
    assert PolyhedralSet(x <= 1 / 3).relations == ["3*x <= 1"]
    assert PolyhedralSet(sympy.Matrix([[sympy.Rational(1, 2), 3]])).vertices.tolist() == [[0.5, 3]]


@pytest.mark.parametrize(
    ("relation", "message"),
    [
        (x * y <= 1, "not linear"),
        (abs(x) <= 1, "not linear"),
        (x <= sympy.sqrt(2), "not a rational"),
        (sympy.Ne(x, 1), "convex"),
        (x == 1, r"Eq\(a, b\)"),
        (sympy.Dummy("t") <= sympy.Dummy("t"), "two different symbols are called t"),
        (sympy.Symbol("x", integer=True) <= x, "two different symbols"),
        (sympy.Symbol("k", even=True) <= 9, "assumed even"),
        (sympy.IndexedBase("a")[x] <= 1, "must be numbers"),
        (x + 1, "must be a string or a SymPy relation"),
    ],
)
def test_sympy_that_is_refused(relation, message):
    with pytest.raises(InputError, match=message):
        PolyhedralSet([relation])


def test_what_a_symbol_assumes_is_part_of_the_set():
    n, p = sympy.Symbol("n", nonnegative=True), sympy.Symbol("p", negative=True, integer=True)
    assert PolyhedralSet([n >= 0, n <= 3]).relations == ["n >= 0", "n <= 3"]
    assert PolyhedralSet((p < 0) & (x <= 1), [p, x]) == PolyhedralSet("p <= -1, x <= 1")
    assert PolyhedralSet("n <= 3", [n]).count_integer_points() == 4
    assert PolyhedralSet(n <= 3, [sympy.Symbol("n")]).count_integer_points() == 4
    with pytest.raises(InputError, match="none mentions n"):
        PolyhedralSet([n >= 0, x <= 1], ["n", "x"])


def test_sympy_floats_are_read_in_their_own_precision():
    floats = (
        sympy.Float("0.1", 3),
        sympy.Float(-1 / 3),
        sympy.Float(np.float32(16777215)),
        sympy.Float("2e400", 9),
    )
    expected = [Fraction(1, 10), Fraction(-1, 3), 16777215, 2 * 10**400]
    assert PolyhedralSet([floats]).vertices.tolist() == [expected]
    assert [PolyhedralSet(sympy.Eq(x, f)).vertices[0, 0] for f in floats] == expected


def test_sympy_indices_infinities_points_columns_and_objectives():
    a = sympy.IndexedBase("a")
    P = PolyhedralSet(
        [a[1] >= 0, a[1] < sympy.oo, a[2, 3] >= 0, 2 * a[1] + a[2, 3] <= 5], [a[2, 3], a[1]]
    )
    assert (P.coords, P.count_integer_points()) == (["a[2,3]", "a[1]"], 12)
    assert P.integer_maximum(3 * a[1] + a[2, 3] + 0.5).value == Fraction(15, 2)
    assert P.integer_maximum(sympy.Matrix([1, 0])).value == 5
    assert PolyhedralSet(x > -sympy.oo).relations == []
    assert PolyhedralSet(sympy.Ge(x, sympy.oo, evaluate=False)).is_empty
    for make in sympy.Point, sympy.Matrix, lambda row: np.array([row]).T:
        assert PolyhedralSet([make([0, 0]), make([5, 0]), make([0, 2.5])], P.coords) == P
        assert make([1, 1]) in P
    assert PolyhedralSet.from_inequalities(
        sympy.eye(2), sympy.Matrix([1, 2])
    ).vertices.tolist() == [[1, 2]]


def test_a_frame_keeps_each_columns_own_type():
    frame = pd.DataFrame({"n": [2**53 + 1], "x": [0.5], "y": np.float32([0.1])})
    expected = [[2**53 + 1, Fraction(1, 2), Fraction(1, 10)]]
    assert PolyhedralSet(frame).vertices.tolist() == expected
    assert PolyhedralSet.from_inequalities(frame, [0]).inequalities[0][0, 0] == 10 * (2**53 + 1)


def test_labels_that_name_coordinates_decide():
    frame = pd.DataFrame({"y": [0, 0, 1], "x": [0, 5, 0]})
    P = PolyhedralSet("x, y >= 0, x + 5y <= 5")
    assert PolyhedralSet(frame, ["x", "y"]) == PolyhedralSet(frame[["x", "y"]]) == P
    assert PolyhedralSet(frame, ["u", "v"]).vertices.tolist() == [[0, 0], [1, 0], [0, 5]]
    assert PolyhedralSet(frame, pd.DataFrame({"x": [1], "y": [0]})).rays.tolist() == [[0, 1]]
    assert PolyhedralSet.from_inequalities(frame[1:2], [5], coords=["x", "y"]).relations == [
        "x <= 1"
    ]
    assert frame.iloc[1] in P
    assert P.integer_maximum(pd.Series({"y": 0, "x": 1})).value == 5
    assert P.translate(frame.iloc[1]) == P.translate([5, 0])
    assert P.transform(frame[1:2]).vertices.tolist() == [[0], [25]]
    with pytest.raises(InputError, match="'y' stands in the place of 'z'"):
        PolyhedralSet(frame, ["z", "y"])
    with pytest.raises(InputError, match="different orders"):
        PolyhedralSet.from_inequalities(frame, pd.Series([1, 2, 3])[::-1])


@pytest.mark.parametrize(
    "make",
    [
        scipy.sparse.csr_matrix,
        scipy.sparse.coo_array,
        scipy.sparse.dok_array,
        lambda A: memoryview(np.array(A)),
    ],
)
def test_sparse_matrices_and_buffers(make):
    rows = [[-1, 0], [0, -1], [2, 3]]
    assert PolyhedralSet.from_inequalities(make(rows), [0, 0, 7]).count_integer_points() == 8
    assert (
        PolyhedralSet(make(rows)) == PolyhedralSet.from_vertices(make(rows)) == PolyhedralSet(rows)
    )


@pytest.mark.parametrize("inf", [np.inf, np.float32("inf"), Decimal("inf"), sympy.oo])
def test_an_infinite_bound(inf):
    assert PolyhedralSet.from_inequalities([[1], [-1]], [inf, 0]).relations == ["x1 >= 0"]
    assert PolyhedralSet.from_inequalities([[1]], [-inf]).is_empty
    with pytest.raises(InputError, match=r"b_eq\[0\]"):
        PolyhedralSet.from_inequalities(None, None, [[1]], [inf])


def test_a_convex_hull_with_points_along_its_edges():
    rng = np.random.default_rng(0)
    for _ in range(40):
        corners = rng.integers(0, 100, (3, 2)) / 10
        along = corners[0] + rng.random((30, 1)) * (corners[1] - corners[0])
        hull = shapely.MultiPoint(np.vstack([corners, along])).convex_hull
        assert float(PolyhedralSet.from_shapely(hull).volume()) == pytest.approx(hull.area)


@pytest.mark.parametrize(
    "points", [[], [[1, 2]], [[0, 0], [1, 0.5]], [[0, 0], [1 / 3, 0], [0.1, 4]]]
)
def test_shapely_both_ways(points):
    P = PolyhedralSet.from_vertices(points, coords=["x", "y"])
    assert PolyhedralSet.from_shapely(P.to_shapely()) == P


def test_a_clockwise_polygon_with_repeated_and_collinear_points():
    square = shapely.Polygon([(1, 0), (0, 0), (0, 0), (0, 2), (2, 2), (2, 0)])
    assert PolyhedralSet.from_shapely(square).volume() == square.area


@pytest.mark.parametrize(
    "text",
    [
        "POLYGON ((0 0, 4 0, 4 4, 2 3.999999999999, 0 4, 0 0))",
        "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))",
        "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))",
        "LINESTRING (0 0, 1 0, 1 1)",
        "MULTIPOINT (0 0, 1 1)",
    ],
)
def test_a_geometry_that_is_not_convex_is_refused(text):
    with pytest.raises(InputError, match="not convex"):
        PolyhedralSet.from_shapely(shapely.from_wkt(text))


def test_shapely_takes_no_unbounded_set():
    with pytest.raises(UnboundedError):
        PolyhedralSet("x + y >= 0").to_shapely()


@pytest.mark.parametrize("seed", range(30))
def test_isl_both_ways_keeps_the_integer_points(isl, seed):
    sample = oracle.random_sample(Random(seed), 3)
    converted = sample.P.to_isl()
    assert isl.Set.from_basic_set(converted).count_val().to_python() == len(sample.points)
    assert oracle.rows(PolyhedralSet.from_isl(converted).integer_points()) == oracle.rows(
        sample.points
    )


def test_isl_names_and_refusals(isl):
    P = PolyhedralSet.from_isl(isl.Set("{ [j, i] : 0 <= i < j <= 100000000000000000000 }"))
    assert (P.coords, P) == (["j", "i"], PolyhedralSet("0 <= i < j <= 10^20"))
    for text, message in [
        ("{ [i] : exists k : i = 2k }", "existential"),
        ("{ [i] : i < 0 or i > 5 }", "union"),
    ]:
        with pytest.raises(InputError, match=message):
            PolyhedralSet.from_isl(isl.Set(text))


@pytest.mark.parametrize("kind", ["Set", "BasicSet"])
def test_isl_parameters_with_fixed_values(isl, kind):
    nest = getattr(isl, kind)("[n, m] -> { [i] : m <= i < n }").fix_val(isl.dim_type.param, 0, 9)
    assert PolyhedralSet.from_isl(nest).relations == ["i - m >= 0", "i <= 8"]
    assert PolyhedralSet.from_isl(isl.Set("[x1] -> { [0] }")).coords == ["x2", "x1"]
    assert PolyhedralSet.from_isl(nest.fix_val(isl.dim_type.param, 1, 2)).relations == [
        "i >= 2",
        "i <= 8",
    ]
