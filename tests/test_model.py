"""`Model`: continuous coordinates, congruences, images, separation and the optimiser."""

import copy
import math
import pickle
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import pytest
from scipy import linalg, optimize, sparse

import inthull
import models
from inthull import (
    EmptyError,
    InputError,
    InputWarning,
    Model,
    PolyhedralSet,
    UnboundedError,
    read_model,
)
from support import model_oracle, oracle

DATA = Path(__file__).parent / "data"
STORED = Model(
    "0 <= y <= 5x/2, x <= 30, z = x",
    continuous=["y"],
    congruences=["x + z = 1 mod 3"],
    maximize="3x + y/3 - 7",
)


@pytest.mark.parametrize("seed", range(6))
def test_random_models_agree_with_brute_force(seed):
    for index in range(20):
        model_oracle.check_model(Random(f"{seed} {index}"))


@pytest.mark.parametrize("seed", range(40))
def test_many_binary_variables_agree_with_brute_force(seed):
    """Small costs make many ties, of which the first must be found."""
    rng, size = np.random.default_rng(seed), 8 + seed % 6
    A = rng.integers(-4, 20, (1 + seed % 5, size)) * (rng.random((1 + seed % 5, size)) < 0.7)
    inequalities = np.column_stack([A, A.sum(axis=1) // 2]).tolist()
    equations = [[*rng.integers(0, 3, size).tolist(), 4]] * (seed % 3 == 0)
    points = oracle.satisfying(
        np.array(list(product((0, 1), repeat=size))), inequalities, equations
    )
    sides = [(*a, int(sum(a) > 0)) for *a, _ in oracle.box(size, 0)]
    P = oracle.from_rows(size, inequalities + sides, equations)
    oracle.check_points(oracle.Sample(P, points), Random(seed))


@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_of_a_milp_is_that_of_highs(seed):
    rng, size = np.random.default_rng(seed), 25
    A = rng.integers(0, 9, (12, size)) * (rng.random((12, size)) < 0.4)
    arguments = {
        "c": rng.integers(3, 40, size) / 4,
        "integrality": rng.random(size) < 0.6,
        "bounds": optimize.Bounds(0, np.where(rng.random(size) < 0.5, np.inf, 4)),
        "constraints": [
            optimize.LinearConstraint(sparse.csr_array(A[:9]), lb=rng.integers(5, 30, 9)),
            (A[9:], 10, [10, 25, 40]),
        ],
        "options": {"mip_rel_gap": 0},
    }
    value, point = (M := Model.from_milp(**arguments)).optimum()
    assert float(value) == pytest.approx(optimize.milp(**arguments).fun)
    assert point in M.relaxation


@pytest.mark.parametrize(
    ("arguments", "relations"),
    [
        ({}, "x1, x2 >= 0"),
        ({"bounds": (-1, [2, math.inf])}, "-1 <= x1 <= 2, x2 >= -1"),
        ({"bounds": optimize.Bounds(ub=0.1)}, "x1, x2 <= 1/10"),
        ({"constraints": ([1, 2], 3, 3)}, "x1, x2 >= 0, x1 + 2x2 = 3"),
        ({"constraints": ([[1, 2], [1, 0]], [1, -np.inf], 2)}, "x1, x2 >= 0, 1 <= x1 + 2x2 <= 2"),
        (
            {"constraints": [([1, 0], 1, 2), ([0, 1], 3), ([1, 1], 0, 9)]},
            "1 <= x1 <= 2, x2 >= 3, x1 + x2 <= 9",
        ),
        ({"constraints": (sparse.coo_matrix([[2, 0]]), 1, 2**70)}, "1 <= 2x1 <= 2^70, x2 >= 0"),
        ({"constraints": optimize.LinearConstraint([0, 0], 1)}, "0x1 + 0x2 = 1"),
        ({"bounds": (-1e20, [1e30, 1e19])}, "0x1 + x2 <= 10^19"),
        ({"constraints": ([[1, 2]], -1e30, np.float32(1e30))}, "x1, x2 >= 0"),
        (
            {"constraints": [optimize.LinearConstraint([1, k], ub=6) for k in (1, 2, 3)]},
            "x1, x2 >= 0, x1 + 3x2 <= 6",
        ),
        ({"constraints": (sparse.coo_array(([1, 1], ([0, 0], [1, 1]))), 4, 4)}, "x1 >= 0, x2 = 2"),
    ],
)
def test_milp_arguments(arguments, relations):
    assert Model.from_milp([1, 0.5], **arguments) == Model(
        relations, continuous=["x1", "x2"], minimize="x1 + x2/2"
    )


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Model("x >= 0", continuous=["y"]), "continuous: y is not one of the coordinates"),
        (lambda: Model("0 <= x < 1", continuous=["x"]), "x is continuous.*strict"),
        (lambda: Model("{ [x, y] : x < y }", continuous=["y"]), "y is continuous.*strict"),
        (lambda: Model("x >= 0", continuous="x"), "continuous must be a list"),
        (lambda: Model("x >= 0", continuous=["x"], congruences=["x = 1 mod 2"]), "x is continuous"),
        (lambda: Model("x >= 0", congruences=["x = 1"]), r"congruences\[0\].*such as"),
        (lambda: Model("x >= 0", congruences=["x <= 1 mod 2"]), "expected = or"),
        (lambda: Model("x >= 0", congruences=["x = 1 mod 0"]), "positive"),
        (lambda: Model("x >= 0", congruences=[3]), "list of texts"),
        (lambda: Model("x >= 0", maximize="x", minimize="x"), "only one"),
        (lambda: Model("x >= 0", maximize=[1, 2]), "maximize: .*2 coefficients"),
        (lambda: Model("x >= 0").optimum(), "no objective"),
        (lambda: STORED.count_integer_points(), "y is continuous.*onto"),
        (lambda: STORED.integer_points(onto=["x", "x"]), "onto: .*twice"),
        (lambda: STORED.integer_hull(onto=[]), "onto: .*at least one"),
        (lambda: STORED.integer_hull("enumerate"), "cannot take continuous"),
        (lambda: STORED.separating_facet([1]), "expected 3 numbers"),
        (lambda: Model.from_milp([1, 1], integrality=[1, 2]), "semi-continuous"),
        (lambda: Model.from_milp([1, 1], bounds=(0, [1, 2, 3])), "ub: expected 1 or 2"),
        (lambda: Model.from_milp([1, 1], bounds=(math.nan, 1)), r"lb\[0\]"),
        (lambda: Model.from_milp([1, 1], constraints=([[1]], 0, 1)), "1 columns, but c has 2"),
        (lambda: Model.from_milp([1, 1], constraints=7), "LinearConstraint"),
    ],
)
def test_what_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    "text",
    ["x + 2y = 1 mod 3", "x + 2y ≡ 4 (mod 3)", "-x == 2y - 1 mod 3", "x/3 + 2y/3 = 1/3 mod 1"],
)
def test_spellings_of_a_congruence(text):
    assert Model("x, y >= 0", congruences=[text]).congruences == ["x + 2*y = 1 mod 3"]


def test_a_strict_relation_beside_continuous_coordinates():
    assert Model("0 <= y <= x, x < 3", continuous=["y"]).integer_maximum("y").value == 2
    P = PolyhedralSet("0 <= x < 3")
    with pytest.warns(InputWarning, match="x is continuous"):
        assert Model(P, continuous=["x"]).integer_maximum("x").value == 2
    assert Model(P.relations, continuous=["x"]).relaxation == P


def test_continuous_coordinates_that_the_equations_determine():
    text = "0 <= x <= 2, 0 <= y <= 1, 3a = 2y - x, b <= 2a + 1, b >= 2a + 1, w >= a"
    M = Model(text, continuous=["a", "b", "w"])
    thirds = [(Fraction(2 * y - x, 3), x, y) for x in range(3) for y in range(2)]
    expected = sorted([a, 2 * a + 1, x, y] for a, x, y in thirds)
    assert M.integer_points(onto=[*"abxy"]).tolist() == expected
    assert np.concatenate(list(M.iter_integer_points(onto=[*"abxy"]))).tolist() == expected
    assert [M.count_integer_points(onto=onto) for onto in ([*"abxy"], ["b"])] == [6, 5]
    with pytest.raises(InputError, match="w is continuous"):
        M.count_integer_points()


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the cap on memory enforced")
def test_a_large_sparse_matrix_stays_sparse():
    from scipy import sparse

    A = sparse.eye_array(130_000, 500, format="csr")
    with inthull.limits(memory=50 * 10**6):
        M = Model.from_milp(np.ones(500), integrality=1, constraints=(A, 0, 7))
        assert "260500 inequalities" in repr(M)
        assert M.optimum().value == 0
        with pytest.raises(inthull.LimitError):
            M.relaxation.inequalities  # noqa: B018


def test_the_optimum_has_the_constant():
    value, point = STORED.optimum()
    assert (value, point.tolist()) == (80 + Fraction(145, 6), [29, Fraction(145, 2), 29])
    with pytest.raises(EmptyError):
        Model("2x = 2y + 1, z <= x", continuous=["z"], maximize="z").optimum()
    with pytest.raises(UnboundedError):
        Model("2x = 2y + z, 0 <= z <= 1/2", continuous=["z"], maximize="x").optimum()


@pytest.mark.parametrize("modulus", [103, 4003])
def test_an_objective_that_is_a_constant_fraction(modulus):
    text = f"3y = 1, {modulus - 2}x - {modulus}k = 1, 0 <= x <= {modulus}"
    M = Model(text, continuous=["y"])
    assert M.integer_maximum("y").value == M.integer_minimum("y").value == Fraction(1, 3)


def test_the_smallest_point_of_an_optimal_face_at_a_fractional_value():
    text = "x, y >= 0, 0 <= z <= 1, 10^10*x + 10^10*y + z = 10^10"
    value, point = Model(text, continuous=["x", "y"]).integer_minimum("x + y")
    assert (value, point.tolist()) == (1 - Fraction(1, 10**10), [0, value, 1])


def test_a_coordinate_with_no_least_value_takes_its_greatest_that_is_not_positive():
    for continuous in [], ["z"]:
        M = Model("x <= 5, y <= -2, 2z = x + 1, w = 0", continuous=continuous, coords=[*"xyzw"])
        expected = [0, -2, Fraction(1, 2), 0] if continuous else [-1, -2, 0, 0]
        assert M.integer_maximum("w").point.tolist() == expected


def test_large_numbers_cost_only_their_digits():
    a, b, n = 10**12 + 39, 10**12 - 11, 10**30
    thin = f"0 <= x <= {n}, {a}x - {b}k = y, 1/2 <= y <= 7/2"
    best = Model(thin, continuous=["y"]).integer_minimum("x")
    assert best.value == min(y * pow(a, -1, b) % b for y in (1, 2, 3))
    # The sums of 4 and 6 miss only 2 and its mirror image.
    cells = PolyhedralSet(f"0 <= i <= {n}, 0 <= j <= {n}, cell = 4i + 6j")
    assert cells.count_integer_points(onto=["cell"]) == 5 * n - 1
    assert cells.integer_hull(onto=["cell"]).vertices.tolist() == [[0], [10 * n]]
    nest = PolyhedralSet(f"0 <= k <= l <= j <= i < {n}")
    assert nest.count_integer_points(onto=["k", "i"]) == n * (n + 1) // 2
    plane = Model(f"x, y >= 0, x + y <= {n}", congruences=["x = y mod 2"])
    assert plane.count_integer_points() == (n // 2 + 1) ** 2
    assert plane.integer_hull("continued-fraction") == plane.relaxation


def test_a_ray_is_found_beyond_the_farthest_point_that_a_search_gives():
    strip = PolyhedralSet("4x + 2y <= 43, 1 <= 6x + 8y <= 10")
    assert strip.integer_hull(onto=["y"]).relations == ["y >= -11"]


def test_images_with_several_hidden_coordinates():
    P = PolyhedralSet("i, j, k >= 0; i, j, k <= 6; cell = 7i + 11j + 18k, w >= cell")
    cells = sorted({7 * i + 11 * j + 18 * k for i, j, k in product(range(7), repeat=3)})
    assert np.concatenate(list(P.iter_integer_points(onto=["cell"]))).ravel().tolist() == cells
    assert P.count_integer_points(onto=["cell"]) == len(cells)


def test_the_hull_of_lot_sizing_is_its_l_s_inequalities():
    """Barany, Van Roy and Wolsey (1984)."""
    demands = [3, 7, 2, 5]
    M, rows = models.lot_sizing(demands), ["y1 = 1"]
    for last in range(1, 5):
        for chosen in product((0, 1), repeat=last):
            terms = [
                f"{sum(demands[t:last])}y{t + 1}" if c else f"x{t + 1}"
                for t, c in enumerate(chosen)
            ]
            rows.append(f"{' + '.join(terms)} >= {sum(demands[:last])}")
    assert M.integer_hull() == M.relaxation & PolyhedralSet(rows, M.relaxation.coords)


def test_a_separating_facet_of_a_knapsack_with_30_variables():
    rng = Random(3)
    weights, values = ([rng.randrange(10, 100) for _ in range(30)] for _ in range(2))
    sides = [(*a, int(sum(a) > 0)) for *a, _ in oracle.box(30, 0)]
    capacity, P = sum(weights) // 2, oracle.from_rows(30, [*sides, (*weights, sum(weights) // 2)])
    point = Model(P, continuous=P.coords, maximize=values).optimum().point
    a, b = P.separating_facet(point)
    assert a @ point > b

    def best(profits):
        table = [(0, ())] * (capacity + 1)
        for item, (w, p) in enumerate(zip(weights, profits, strict=True)):
            table[w:] = [
                max(x, (y + p, (*z, item))) for x, (y, z) in zip(table[w:], table, strict=False)
            ]
        return [int(item in table[-1][1]) for item in range(30)]

    # Dynamic programming shows that it is valid, and that the points on it span a hyperplane.
    tight = np.array([best(a.tolist())])
    for _ in range(29):
        across = linalg.null_space(np.vstack([tight - tight[0], a]))[:, 0]
        tilts = (np.round(sign * 10**4 * across).astype(int) for sign in (1, -1))
        tight = np.vstack([tight, *(best((10**6 * a + tilt).tolist()) for tilt in tilts)])
        if oracle.rank(tight) == 29:
            break
    assert (set(tight @ a), oracle.rank(tight)) == ({b}, 29)
    shuffled = oracle.from_rows(30, [(*(3 * w for w in weights), 3 * capacity + 2), *sides[::-1]])
    assert shuffled.separating_facet(point)[0].tolist() == a.tolist()


class Named(Model):
    pass


def test_copies_and_stored_models():
    twin = Named(
        STORED.relaxation,
        continuous=STORED.continuous,
        congruences=STORED.congruences,
        **STORED.objective,
    )
    twin.note = "kept"
    stored = [
        read_model(DATA / "v2-model.json"),
        pickle.loads((DATA / "v1-model.pickle").read_bytes()),
    ]
    for other in *stored, copy.copy(STORED), copy.deepcopy(twin), pickle.loads(pickle.dumps(twin)):
        assert (other, hash(other)) == (STORED, hash(STORED))
    assert (type(other), other.note) == (Named, "kept")
    assert Model(STORED.relaxation) != STORED
    assert repr(STORED).endswith("1 continuous, 1 congruence; maximize 3*x + 1/3*y - 7>")
    with pytest.raises(AttributeError):
        STORED.continuous = []
