"""Normal forms, Hilbert bases, the IDP, generating functions and symmetric volumes."""

import json
import math
import pickle
from fractions import Fraction
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random

import numpy as np
import pytest
import sympy

from inthull import InputError, PolyhedralSet, UnboundedError, maple
from support import lattice_oracle
from support.lattice_oracle import moved


@pytest.mark.parametrize("check", lattice_oracle.CHECKS)
def test_by_brute_force(check):
    for seed in range(60):
        check(Random(seed))


def cross_polytope(dimension):
    return np.vstack([np.eye(dimension, dtype=int), -np.eye(dimension, dtype=int)])


def cuts(nodes):
    edges = list(combinations(range(nodes), 2))
    return [[(side >> a ^ side >> b) & 1 for a, b in edges] for side in range(2 ** (nodes - 1))]


def simplex_of_code(length, rank, rng):
    """Its small faces are all unimodular, so only its lattice heights tell its vertices apart."""
    free = length - rank
    last = [
        [rng.randrange(2) for _ in range(free)] + [2 * (j == i) for j in range(rank)]
        for i in range(rank)
    ]
    return [[0] * length, *np.eye(length, dtype=int)[:free].tolist(), *last]


def test_there_are_16_reflexive_polygons():
    """Each is in a triangle of 10 or of 9 points, or in the square of 9."""
    largest = (
        [[-1, -1], [2, -1], [-1, 2]],
        [[-1, -1], [3, -1], [-1, 1]],
        list(product((-1, 1), repeat=2)),
    )
    forms = set()
    for corners in largest:
        points = PolyhedralSet(corners).integer_points().tolist()
        for chosen in (own for count in range(3, 7) for own in combinations(points, count)):
            P = PolyhedralSet(chosen)
            if P.dimension == 2 and P.integer_points(interior=True).tolist() == [[0, 0]]:
                forms.add(P.normal_form())
    assert len(forms) == 16


@pytest.mark.parametrize(
    "vertices",
    [
        cross_polytope(20),
        np.eye(31, 30, dtype=int),
        list(product((0, 1), repeat=8)),
        cuts(7),
        list(permutations(range(5))),
        simplex_of_code(16, 8, Random(0)),
    ],
    ids=["cross-polytope", "simplex", "cube", "cuts", "flat permutahedron", "code"],
)
def test_the_normal_form_of_a_very_symmetric_polytope(vertices):
    form = PolyhedralSet(vertices).normal_form()
    assert PolyhedralSet(moved(vertices, Random(0), 1)).normal_form() == form == form.normal_form()
    assert form.coords[0] == "x1"


def test_normal_forms_never_change():
    """Users store them. Each line has some points, and then the vertices of their normal form."""
    lines = (Path(__file__).parent / "data" / "normal_forms.jsonl").read_text().splitlines()
    assert len(lines) > 40
    for points, form in map(json.loads, lines):
        assert PolyhedralSet(points).normal_form().vertices.tolist() == form


def magic_squares(size):
    cells = np.arange(size * size).reshape(size, size)
    lines = np.array(
        [
            np.isin(cells.ravel(), own)
            for own in [*cells, *cells.T, cells.diagonal(), cells[::-1].diagonal()]
        ],
        int,
    )
    E = lines[1:] - lines[0]
    return PolyhedralSet.from_inequalities(-np.eye(size * size), [0] * size * size, E, [0] * len(E))


@pytest.mark.parametrize(("size", "count"), [(3, 5), (4, 20), (5, 4828)])
def test_the_irreducible_magic_squares(size, count):
    assert len(magic_squares(size).hilbert_basis()) == count


def test_hilbert_bases_agree_with_normaliz():
    PyNormaliz = pytest.importorskip("PyNormaliz")
    rng = Random(0)
    for dimension, count, size in (3, 3, 300), (3, 6, 90), (4, 5, 15), (6, 9, 2), (8, 11, 1):
        rays = [
            [rng.randint(-size, size) for _ in range(dimension - 1)] + [rng.randint(1, size)]
            for _ in range(count)
        ]
        C = PolyhedralSet.from_vertices([[0] * dimension], rays=rays)
        assert C.hilbert_basis().tolist() == sorted(PyNormaliz.Cone(cone=rays).HilbertBasis())
    for count, rows in (5, 1), (7, 1), (8, 2), (9, 3):
        E = [[rng.randint(-4, 4) for _ in range(count)] for _ in range(rows)]
        C = PolyhedralSet.from_inequalities(-np.eye(count), [0] * count, E, [0] * rows)
        assert C.hilbert_basis().tolist() == sorted(PyNormaliz.Cone(equations=E).HilbertBasis())


def test_a_hilbert_basis_costs_what_its_digits_do():
    """Between two Fibonacci directions, the basis is the convergents on one side."""
    numbers = [0, 1]
    while len(numbers) < 202:
        numbers.append(numbers[-2] + numbers[-1])
    expected = [numbers[k : k + 2] for k in range(0, 201, 2)]
    C = PolyhedralSet.from_vertices([[0, 0]], rays=[expected[0], expected[-1]])
    assert C.hilbert_basis().tolist() == expected


def test_the_decomposition_property_on_published_polytopes():
    reeve = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 10**30]]
    birkhoff = [np.eye(4, dtype=int)[list(order)].ravel() for order in permutations(range(4))]
    answers = [
        PolyhedralSet(own).has_idp() for own in (reeve, 2 * np.array(reeve), birkhoff, cuts(5))
    ]
    assert answers == [False, True, True, False]


@pytest.mark.parametrize(
    ("text", "question", "error", "cause"),
    [
        ("x + y >= 0", "hilbert_basis", UnboundedError, "has a line"),
        ("x >= 1, y >= 0", "hilbert_basis", InputError, r"its apex is \(1, 0\)"),
        ("0 <= x <= 1", "hilbert_basis", InputError, "has 2 vertices"),
        ("1 <= x <= 0", "hilbert_basis", InputError, "is empty"),
        ("0 <= 2x <= 1", "normal_form", InputError, r"the vertex \(1/2\) is fractional"),
        ("0 <= 2x <= 1", "has_idp", InputError, "is fractional"),
        ("x >= 0", "normal_form", UnboundedError, "unbounded"),
        ("x >= 0", "has_idp", UnboundedError, "unbounded"),
        ("0 <= x + y <= 1", "generating_function", UnboundedError, "has a line"),
    ],
)
def test_the_cause_of_a_refusal_is_named(text, question, error, cause):
    with pytest.raises(error, match=cause):
        getattr(PolyhedralSet(text), question)()


def test_the_smallest_sets():
    empty, point = PolyhedralSet("1 <= x <= 0"), PolyhedralSet("x = 0, y = 0")
    assert (empty.normal_form().is_empty, empty.has_idp(), empty.generating_function()(2)) == (
        True,
        True,
        0,
    )
    assert (point.hilbert_basis().shape, point.has_idp(), point.generating_function()(2, 3)) == (
        (0, 2),
        True,
        1,
    )
    assert PolyhedralSet("x >= 0, x >= -1").hilbert_basis().tolist() == [[1]]


def test_the_generating_function_of_an_unbounded_set():
    f = maple.GeneratingFunction(PolyhedralSet("0 <= y <= 2x"))
    x, y = sympy.symbols("x y")
    assert sympy.simplify(f.to_sympy() - (1 + x * y) / ((1 - x) * (1 - x * y**2))) == 0
    half = Fraction(1, 2)
    assert (
        f(half, 1) == f(x=half, y=1) == f([half, 1]) == pickle.loads(pickle.dumps(f))(half, 1) == 6
    )
    assert (f(half, 0), f(0, 5)) == (2, 1)
    with pytest.raises(InputError, match="pole"):
        f(1, 2)
    with pytest.raises(InputError, match="negative exponent"):
        PolyhedralSet("-1 <= x <= 1").generating_function()(0)


def test_a_generating_function_takes_each_value_once():
    f = PolyhedralSet("0 <= x <= 1, 0 <= y <= 1").generating_function()
    assert f(2, y=3) == f(y=3, x=2) == (1 + 2) * (1 + 3)
    for values, named in [((2,), {"x": 5, "y": 3}), ((2, 3), {"y": 5}), ((2, 3, 4), {"x": 5})]:
        with pytest.raises(InputError, match="expected values for"):
            f(*values, **named)


def test_a_generating_function_is_short():
    P = PolyhedralSet(f"x, y, z >= 0, 3x + 5y + 7z <= {10**30}")
    f = P.generating_function()
    assert len(f.terms) < 40
    assert f(1, 1, 1) == P.count_integer_points()


def test_the_incidence_of_other_points():
    P = PolyhedralSet("x, y >= 0, x + y <= 2")
    (A, b), points = P.inequalities, [*P.integer_points().tolist(), [Fraction(1, 2), 0], [5, 0]]
    assert (P.incidence(points) == (b[:, None] == A @ np.array(points).T)).all()
    assert P.incidence([]).shape == (3, 0)
    with pytest.raises(InputError, match="3 numbers, but the set has 2"):
        P.incidence([[1, 2, 3]])


def test_the_volumes_of_symmetric_polytopes():
    roots = [
        np.eye(13, 12, dtype=int)[a] - np.eye(13, 12, dtype=int)[b]
        for a, b in permutations(range(13), 2)
    ]
    assert PolyhedralSet(roots).lattice_volume() == math.comb(24, 12)
    shrunk = PolyhedralSet(cross_polytope(24)).translate(range(24)) * Fraction(1, 3)
    assert shrunk.volume() == Fraction(2**24, 3**24 * math.factorial(24))
