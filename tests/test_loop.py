"""A modeller's loop: cuts for a solver's point, many questions of one model, and small models."""

import logging
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from scipy.optimize import linprog

import formulations
import inthull
from inthull import InputError, IntegerSet, Model, PolyhedralSet, UnboundedError, limits
from inthull._command import main
from support import loop_oracle

TRIANGLE = "a, b, c >= 0, a + b <= 1, b + c <= 1, a + c <= 1"


@pytest.mark.parametrize("seed", range(3))
def test_random_models_agree_with_their_hulls(seed):
    kinds = set()
    for index in range(40):
        kinds |= loop_oracle.check_loop(Random(f"{seed} {index}"))
    assert kinds == {"ideal", "fractional", "cut", "near", "inside", "spared"}


@pytest.mark.parametrize("f", [formulations.lot_sizing(6), formulations.lot_sizing(5, 14)])
def test_cutting_a_float_solvers_points_ends_at_the_optimum(f):
    M = f.build()
    costs = [Random(x).randint(1, 5) * (1 if x in M.continuous else 12) for x in M.coords]
    A, b = M.relaxation.float_inequalities()
    for _ in range(100):
        best = linprog(costs, A, b, bounds=(None, None))
        if (cut := M.separating_facet(best.x + 1e-13, min_violation=1e-6)) is None:
            break
        A, b = np.vstack([A, cut[0]]), np.append(b, cut[1])
    assert best.fun == pytest.approx(float(M.integer_minimum(costs).value))
    assert len(b) > len(M.relaxation.float_inequalities()[1])


def test_a_row_that_is_hardly_violated_hides_no_other():
    flat = PolyhedralSet("x + y = 1, x, y >= 0, 0 <= 2z <= 3")
    a, b = flat.separating_facet([0.5, 0.5 + 1e-9, 1.5], min_violation=1e-6)
    assert (*a, b) == (0, 0, 1, 1)
    # The ray from the centre leaves this strip through a long side, which is hardly violated.
    strip, point = PolyhedralSet("0 <= x <= 1000, 0 <= y <= 1"), [1100, 1.25]
    assert strip.separating_facet(point)[0].tolist() == [0, 1]
    assert strip.separating_facet(point, min_violation=0.5)[0].tolist() == [1, 0]
    with pytest.raises(InputError, match="min_violation"):
        flat.separating_facet([0, 0, 0], min_violation=-1)


def test_later_checks_reuse_the_earlier_ones_and_agree_with_fresh_ones(caplog):
    build = formulations.ramping(12).build
    relations = [f"{name} >= 0" for name in build().coords[::3]]
    with caplog.at_level(logging.DEBUG, "inthull"):
        fresh = [build().check_inequality(relation) for relation in relations]
        searches = len(caplog.records)
        caplog.clear()
        M = build()
        reused = [M.check_inequality(relation) for relation in relations]
        assert 2 * len(caplog.records) < searches
    shared = build()
    with ThreadPoolExecutor(4) as pool:
        threaded = list(pool.map(shared.check_inequality, relations))
    with limits(memory=10**6):
        tight = [M.check_inequality(relation) for relation in relations[:2]]
    for verdicts in reused, threaded, tight:
        assert [x[:4] for x in verdicts] == [x[:4] for x in fresh[: len(verdicts)]]
    for verdict in (x for x in reused if len(x.points)):
        assert all(point in M for point in verdict.points)
        assert PolyhedralSet(verdict.points).dimension == verdict.dimension


def test_models_of_one_set_do_not_share_what_they_have_proved():
    P = PolyhedralSet("0 <= 2x <= 7, 0 <= y <= 1")
    models = P, Model(P, continuous=["x"]), Model(P, congruences=["x = 0 mod 2"]), P
    slacks = [M.check_inequality("x <= 4").slack for M in models]
    assert slacks == [1, Fraction(1, 2), 2, 1]


def test_a_set_of_points_is_not_converted(caplog):
    rng = np.random.default_rng(1)
    points = np.unique(rng.integers(0, 2, (400, 24)), axis=0)
    P, c = PolyhedralSet(points), rng.integers(-1, 2, 24)
    outside = 1 - points[0]
    with caplog.at_level(logging.DEBUG, "inthull"), limits(timeout=120):
        a, b = P.separating_facet(outside)
        value, best = P.integer_maximum(c)
        verdict = P.check_inequality((a, b))
        assert P.integer_affine_hull().dimension == 24 and P.is_ideal()
        assert P.integer_points().tolist() == points.tolist()
        assert P.count_integer_points() == len(points) and P.integer_point() in P
    assert "facets:" not in caplog.text
    assert a @ outside > b == max(points @ a) and verdict.is_facet
    assert np.linalg.matrix_rank(np.c_[points, np.ones(len(points))][points @ a == b]) == 24
    assert (value, best.tolist()) == (max(points @ c), min(points[points @ c == value].tolist()))


@pytest.mark.parametrize("seed", range(40))
def test_a_set_of_points_answers_as_its_inequalities_do(seed):
    rng = Random(seed)
    dimension = rng.randint(1, 6)

    def vectors(count):
        return [[rng.randint(-1, 2) for _ in range(dimension)] for _ in range(count)]

    given = vectors(rng.randint(1, 9)), vectors(rng.choice((0, 0, 2))), vectors(seed % 7 == 0)
    P = PolyhedralSet.from_vertices(*given)
    twin = PolyhedralSet.from_vertices(*given)
    twin = PolyhedralSet.from_inequalities(*twin.inequalities, *twin.equations)

    def answers(Q, c):
        try:
            best = Q.integer_maximum(c)
        except UnboundedError:
            best = None, np.zeros(0)
        cut = Q.separating_facet([Fraction(3 * x, 2) for x in c])
        verdict = Q.check_inequality((c, best[0] or 0))
        return best[0], best[1].tolist(), cut and (*cut[0], cut[1]), verdict[:4]

    for c in vectors(4):
        assert answers(P, c) == answers(twin, c)


def test_near_weights():
    """Twenty of them weigh 125,040 at most, or else 125,100 at least."""
    weights = [6000 + 100 * (i % 6) + i % 3 for i in range(120)]
    sums = 1
    for weight in weights:
        sums |= sums << weight
    expected = (sums % 2**125_071).bit_length() - 1
    M = Model.from_milp(
        [-w for w in weights], integrality=1, bounds=(0, 1), constraints=([weights], 0, 125_070)
    )
    value, point = M.optimum(timeout=120)
    assert -value == expected == point @ weights < 125_070


@pytest.mark.parametrize("seed", range(8))
def test_hard_ties_are_broken_as_by_brute_force(seed):
    rng = np.random.default_rng(seed)
    A = rng.integers(10, 100, (5, 9))
    b = A.sum(axis=1)
    points = np.array(list(product(range(3), repeat=9)))
    points = points[(points @ A.T <= b).all(axis=1)]
    best = points[points.sum(axis=1) == points.sum(axis=1).max()][0]
    M = Model.from_milp([-1] * 9, integrality=1, bounds=(0, 2), constraints=(A, 0, b))
    assert M.optimum().point.tolist() == best.tolist()
    assert M.optimum(canonical=False).value == -best.sum()


def test_a_long_objective_on_an_equality_knapsack():
    weights = [48709, 55893, 62177, 65919, 86271, 87692, 102881, 109765]
    short = [28, 77, 21, 90, 31, 62, 76, 19]
    P = PolyhedralSet.from_inequalities(-np.eye(8, dtype=int), [0] * 8, [weights], [60575666])
    long = [x * 2**240 + Random(x).getrandbits(180) for x in short]
    assert P.integer_maximum(long, timeout=120).value >> 240 == P.integer_maximum(short).value


def test_large_models_are_judged_without_their_vertices():
    with limits(timeout=120):
        M = formulations.lot_sizing(60).build()
        vertex = M.fractional_vertex()
        assert vertex in M.relaxation and vertex not in M
        assert formulations.grid(12).build().is_ideal()
        rows = [f"x{i} + x{(i + 1) % 41} <= 1, x{i} >= 0" for i in range(41)]
        assert set(PolyhedralSet(rows).fractional_vertex()) == {Fraction(1, 2)}


def test_the_fewest_inequalities_of_published_boxes():
    """Sasaki and Todo 2017, for KLEIN and TWINE. The example has PRESENT's."""
    for digits, count in ("74a91fb0c3268ed5", 21), ("c0fa2b9583d71e64", 23):
        box = [int(digit, 16) for digit in digits]
        pairs = {x << 4 | box[a] ^ box[a ^ x] for x, a in product(range(16), repeat=2)}
        P = PolyhedralSet([[pair >> i & 1 for i in range(8)] for pair in pairs])
        assert len(P.fewest_inequalities()[1]) == count


def test_the_fewest_inequalities_of_special_sets():
    wide = PolyhedralSet("x, y >= 0, 3x + 5y <= 10^30")
    assert [x.tolist() for x in wide.fewest_inequalities()] == [[[3, 5]], [10**30]]
    assert PolyhedralSet("0 <= x <= 5, 0 <= y <= 5").fewest_inequalities()[0].shape == (0, 2)
    assert [x.tolist() for x in PolyhedralSet("2x = 1").fewest_inequalities()] == [[[0]], [-1]]
    with pytest.raises(UnboundedError, match="bounding box"):
        PolyhedralSet("x >= 0").fewest_inequalities()
    mixed = Model(TRIANGLE, continuous=["c"])
    with pytest.raises(InputError, match="c is continuous"):
        mixed.fewest_inequalities()
    assert mixed.fewest_inequalities(onto=["a", "b"])[0].tolist() == [[1, 1]]


def test_points_by_name():
    P = PolyhedralSet(TRIANGLE)
    point = {"c": 0.5, "a": 0.5, sympy.Symbol("b"): 0.5}
    assert point in P and point not in Model(P)
    assert P.separating_facet(point)[0].tolist() == [1, 1, 1]
    assert P.translate({"b": 2, "a": 1, "c": 3}) == P.translate([1, 2, 3])
    assert P.integer_maximum({"b": 2}).value == 2
    assert {"n": 3, "i": 2} in IntegerSet("[n] -> { [i] : 0 <= i < n }")
    with pytest.raises(InputError, match="no value for the coordinate 'b', nor for 1 more"):
        P.separating_facet({"a": 1})
    with pytest.raises(InputError, match="'cc' is not one of the coordinates; did you mean 'c'"):
        P.separating_facet({"a": 1, "b": 0, "cc": 0})
    with pytest.raises(InputError, match="keys must be the coordinates' names"):
        P.separating_facet({0: 1, 1: 0, 2: 0})


def pulp_constraints():
    problem = pytest.importorskip("pulp").LpProblem()
    x, y = (problem.add_variable(name) for name in "xy")
    return [x + 1 <= 3 - y, 2 - y >= x], x + y == 2, None


def pyomo_constraints():
    pyomo = pytest.importorskip("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x, model.y = x, y = pyomo.Var(), pyomo.Var()
    model.row = pyomo.Constraint(expr=2 - y >= x)
    return [x + 1 <= 3 - y, 2 - y >= x, model.row], x + y == 2, x * y <= 1, model


def scip_constraints():
    model = pytest.importorskip("pyscipopt").Model()
    x, y = model.addVar("x"), model.addVar("y")
    return [x + 1 <= 3 - y, 2 - y >= x, model.addCons(x + y <= 2)], x + y == 2, x * y <= 1, model


def gurobi_constraints():
    model = pytest.importorskip("gurobipy").Model()
    x, y = model.addVar(name="x"), model.addVar(name="y")
    model.update()
    return [x + 1 <= 3 - y, 2 - y >= x], x + y == 2, x * y <= 1, model


@pytest.mark.parametrize(
    "make", [pulp_constraints, pyomo_constraints, scip_constraints, gurobi_constraints]
)
def test_a_solvers_own_constraints(make):
    inequalities, equation, product, *_alive = make()
    P = PolyhedralSet("x, y >= 0, 2x + 2y <= 5")
    assert all(P.check_inequality(row).is_facet for row in inequalities)
    with pytest.raises(InputError, match="at a time"):
        P.check_inequality(equation)
    with pytest.raises(InputError, match="'y' is not one of the coordinates"):
        PolyhedralSet("0 <= x <= 1").check_inequality(inequalities[0])
    if product is not None:
        with pytest.raises(InputError, match="not linear"):
            P.check_inequality(product)


def test_the_command(capfd, tmp_path):
    def run(*words):
        assert main([str(word) for word in words]) == 0
        return capfd.readouterr().out

    assert run("ideal", TRIANGLE).endswith("not feasible\n  a = 1/2\n  b = 1/2\n  c = 1/2\n")
    assert run("ideal", TRIANGLE + ", a + b + c <= 1").startswith("ideal")
    point = "--point", "c=0, a=1.0000001, b=0"
    assert run("cut", TRIANGLE, *point) == "a + b + c <= 1\n"
    assert "nearly" in run("cut", TRIANGLE, *point, "--min-violation", "1e-6")
    assert run("cut", TRIANGLE, "--min", "0-a-b-c", "--f", "relations") == "a + b + c <= 1\n"
    assert run("hull", TRIANGLE, "--fewest").endswith("(1 of 4):\n  a + b + c <= 1\n")
    for name in "small.lp", "small.ine":
        run("hull", TRIANGLE, "--fewest", "-o", tmp_path / name)
        assert inthull.read_model(tmp_path / name).count_integer_points() == 4
