"""Counts and hulls as functions of parameters."""

import pickle
from itertools import product
from pathlib import Path
from random import Random

import pytest
import sympy

import models
from inthull import InputError, PolyhedralSet, UnboundedError
from support import parametric_oracle
from support.generators import random_simplex

DATA = Path(__file__).parent / "data"
TILES = PolyhedralSet("0 <= i < n, 0 <= j < m, 4t <= i < 4t + 4, i = 4t, j <= i")
TRIANGLE = PolyhedralSet("2x + 5y <= b, 7x + 5y >= 20, 3x - 6y <= -7")


@pytest.mark.parametrize("seed", range(6))
def test_random_formulas_agree_with_direct_counts(seed):
    for index in range(15):
        parametric_oracle.check_count(Random(f"{seed} {index}"))


@pytest.mark.parametrize("seed", range(3))
def test_random_parametric_hulls_agree_with_direct_hulls(seed):
    for index in range(50):
        parametric_oracle.check_hull(Random(f"{seed} {index}"))


@pytest.mark.parametrize(
    ("relations", "pieces"),
    [
        ("0 <= j <= i < n", [("n >= 1", "(n^2 + n)/2")]),
        ("0 <= 3i <= n", [("n >= 0", "floor(n/3) + 1")]),
        ("0 <= i < n, 32t <= i < 32t + 32", [("n >= 1", "n")]),
        ("n <= i <= n + 4", [("0n = 0", "5")]),
        ("2i = n", [("0n = 0", "(floor(n/2) - floor((n - 1)/2))")]),
        ("0 <= i <= n, i <= 9", [("0 <= n <= 9", "n + 1"), ("n >= 10", "10")]),
        ("0 <= i <= n, n = 7", [("n = 7", "8")]),
        ("0 <= 1000i <= n <= 999", [("0 <= n <= 999", "1")]),
        ("0 <= i <= n, 0 <= j <= n, i + j <= 2n", [("n >= 0", "n^2 + 2*n + 1")]),
        ("n >= 3", [("n >= 3", "1")]),
        ("2i = 2n + 1, j >= 0", []),
    ],
)
def test_formulas_read_as_a_person_would_write_them(relations, pieces):
    f = PolyhedralSet(relations).parametric_count(["n"])
    assert f.pieces == [(PolyhedralSet(domain), text) for domain, text in pieces]


def test_equations_that_tie_the_parameters():
    f = PolyhedralSet("0 <= i <= n, m = 2n, k = 3i + m - 3i, 0 <= 2j - m <= 0").parametric_count(
        ["m", "k", "n"]
    )
    for m, k, n in product(range(-2, 7), repeat=3):
        assert f(m, k, n=n) == (n + 1 if m == k == 2 * n >= 0 else 0)


def test_a_set_that_is_flat_once_its_rows_are_rounded():
    f = PolyhedralSet("2x >= -3, 1 <= y <= n + 1, x + 2y + n <= 1").parametric_count(["n"])
    assert [f(n) for n in (-1, 0, 1)] == [0, 1, 0]


def test_a_formula_does_not_grow_with_its_period():
    a, b = 10**20 + 39, 10**19 + 51
    f = PolyhedralSet(f"x, y >= 0, {a}x + {b}y = n").parametric_count(["n"])
    # Sylvester: the largest sum that cannot be made.
    assert [f(a * b - a - b + k) for k in (0, 1, a + b)] == [0, 1, 2]
    assert len(f.pieces[0][1].split(" + ")) < 9


def test_a_formula_whose_terms_have_many_denominators():
    P = random_simplex(3, 1)
    f = P.ehrhart()
    for t in 1, 7, 10**20 + 1:
        assert f(t) == P.transform([[t, 0, 0], [0, t, 0], [0, 0, t]]).count_integer_points()


def test_published_ehrhart_polynomials():
    birkhoff = models.tables(4, 1).build().ehrhart()
    assert [birkhoff(t) for t in range(6)] == [0, 24, 282, 2008, 10147, 40176]
    reeve = PolyhedralSet([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 13]])
    assert reeve.ehrhart().pieces[0][1] == "(13*t^3 + 6*t^2 - t + 6)/6"
    # McAllister and Woods: a rational triangle whose period collapses.
    assert PolyhedralSet([[0, 0], [1, "4/5"], [5, 0]]).ehrhart().pieces[0][1] == "2*t^2 + 3*t + 1"
    assert [models.cross(5).build().ehrhart()(t) for t in (1, 2, 3)] == [11, 61, 231]
    assert [PolyhedralSet("3x = 1").ehrhart()(t) for t in range(1, 7)] == [0, 0, 1, 0, 0, 1]
    assert str(PolyhedralSet("0x = 1").ehrhart()) == "0"


def test_other_notations():
    f = TILES.parametric_count(["n", "m"])
    expression, (n, m) = f.to_sympy(), sympy.symbols("n m")
    for values in product((-1, 0, 1, 5, 14), repeat=2):
        texts = [text for domain, text in f.pieces if values in domain] or ["0"]
        for other in expression, *map(sympy.sympify, texts):
            assert other.subs(dict(zip((n, m), values, strict=True))) == f(*values)
    assert PolyhedralSet("0 <= 2x <= `a$`").parametric_count(["a$"])._repr_latex_() == (
        r"$\begin{cases} \left\lfloor \frac{\mathit{a\unicode{x24}}}{2} \right\rfloor + 1 & "
        r"\text{if } \mathit{a\unicode{x24}} \ge 0 \\ 0 & \text{otherwise} \end{cases}$"
    )


def test_stored_answers():
    f, h = TILES.parametric_count(["n", "m"]), TRIANGLE.parametric_hull("b")
    stored = pickle.loads((DATA / "v1-parametric.pickle").read_bytes())
    for formula, hull in stored, pickle.loads(pickle.dumps((f, h))):
        assert (formula.parameters, formula(1000, 77)) == (["n", "m"], f(1000, 77))
        assert [part.tolist() for part in hull.vertices(999)] == [
            x.tolist() for x in h.vertices(999)
        ]
    assert (formula, hash(formula)) == (f, hash(f))


@pytest.mark.parametrize("terms", [[([2**40], 1)], [([-1], 1)], [([9], 1)], [(0, 1)], [()]])
def test_a_damaged_formula_is_refused(terms):
    restore, (version, _, *rest) = TILES.parametric_count(["n", "m"]).__reduce__()
    with pytest.raises(InputError, match="damaged"):
        restore(version, (["n"], [], [([], [], terms, 1)]), *rest)


def test_the_period_of_the_papers_triangle():
    h = TRIANGLE.parametric_hull("b")
    assert h.period == 225
    for b in range(h.start, h.start + 225, 7):
        parametric_oracle.check_residue(TRIANGLE.project(["x", "y", "b"]), h, b)


def test_a_huge_period_costs_nothing():
    a, b = 10**30 + 57, 10**29 + 319
    P = PolyhedralSet(f"x, y >= 0, {a}x + {b}y <= z")
    h = P.parametric_hull("z")
    assert h.period == a * b
    parametric_oracle.check_residue(P, h, h.start + 10**40)


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda: TILES.count_integer_points(), UnboundedError, "parameters"),
        (lambda: TILES.parametric_count(["m"]), UnboundedError, "name more parameters"),
        (lambda: TILES.parametric_count(["k"]), InputError, "k is not one of"),
        (lambda: TILES.parametric_count("n"), InputError, "list of names"),
        (lambda: TILES.parametric_count([]), InputError, "at least one"),
        (lambda: TILES.parametric_count(["n", "m"])(1), InputError, "expected 2 values"),
        (lambda: TILES.parametric_count(["n", "m"])(1, n=2), InputError, r"for \(m\)"),
        (lambda: TILES.parametric_count(["n", "m"])(1, 0.5), InputError, "integer"),
        (lambda: PolyhedralSet(TILES.relations).ehrhart(), UnboundedError, "Ehrhart"),
        (lambda: TILES.parametric_hull("n"), InputError, "one or two coordinates"),
        (lambda: PolyhedralSet("x + y <= b").parametric_hull("b"), UnboundedError, "each value"),
        (lambda: TRIANGLE.parametric_hull("b").vertices(-5), InputError, "proved periodic from"),
    ],
)
def test_what_is_refused(ask, error, message):
    with pytest.raises(error, match=message):
        ask()


def test_a_pickle_with_a_condition_of_zeros_is_refused():
    rebuild, (version, (names, floors, pieces), cls) = (
        PolyhedralSet("0 <= x <= n").parametric_count(["n"]).__reduce__()
    )
    damaged = [([[0, 0]], *piece[1:]) for piece in pieces]
    with pytest.raises(InputError, match="damaged"):
        rebuild(version, (names, floors, damaged), cls)
