"""SymPy, Shapely and islpy."""

import subprocess
import sys
from random import Random

import pytest
import shapely
import sympy

import oracle
from inthull import InputError, PolyhedralSet, UnboundedError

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
        (x + 1, "must be a string or a SymPy relation"),
    ],
)
def test_sympy_that_is_refused(relation, message):
    with pytest.raises(InputError, match=message):
        PolyhedralSet([relation])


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
        ("[n] -> { [i] : 0 <= i < n }", "parameters n"),
        ("{ [i] : exists k : i = 2k }", "existential"),
        ("{ [i] : i < 0 or i > 5 }", "union"),
    ]:
        with pytest.raises(InputError, match=message):
            PolyhedralSet.from_isl(isl.Set(text))
