"""A modeller's questions: verdicts, streams of facets, readable relations and stopped optima."""

import pickle
from fractions import Fraction
from itertools import islice
from random import Random

import numpy as np
import pytest
import sympy

import formulations
import inthull
import models
from inthull import InputError, LimitError, Model, PolyhedralSet, TimeLimitError, limits
from support import facet_oracle, oracle

FACILITIES = Model(
    """x1_1 + x2_1 = 1, x1_2 + x2_2 = 1, x1_1 + x1_2 <= 2y1, x2_1 + x2_2 <= 2y2
       x1_1, x1_2, x2_1, x2_2 >= 0, 0 <= y1 <= 1, 0 <= y2 <= 1""",
    continuous=["x1_1", "x1_2", "x2_1", "x2_2"],
)
RAMPING = Model(
    """20u1 <= p1 <= 100u1, 20u2 <= p2 <= 100u2, u2 - u1 = v2 - w2, v2 + w2 <= 1
       p2 - p1 <= 30u1 + 40v2, p1 - p2 <= 30u2 + 40w2, u1, u2, v2, w2 >= 0, u1, u2 <= 1""",
    continuous=["p1", "p2"],
)


def cycle(nodes):
    return PolyhedralSet([f"x{i} + x{(i + 1) % nodes} <= 1, x{i} >= 0" for i in range(nodes)])


@pytest.mark.parametrize("seed", range(6))
def test_random_models_agree_with_their_hulls(seed):
    kinds = set()
    for index in range(60):
        kinds |= facet_oracle.check_questions(Random(f"{seed} {index}"))
    assert kinds == {"empty", "endless", "broken", "loose", "face", "facet"}


def test_an_odd_cycle_is_a_facet_and_an_even_one_is_not():
    odd = cycle(41).check_inequality(([1] * 41, 20))
    assert (odd.is_facet, odd.dimension, np.linalg.matrix_rank(odd.points)) == (True, 40, 41)
    even = cycle(40).check_inequality(([1] * 40, 20))
    assert (bool(even), even.is_facet, even.dimension) == (True, False, 1)
    assert not cycle(41).check_inequality(([1] * 41, 19))


def test_the_slack_is_in_the_units_of_the_inequality():
    P = PolyhedralSet("0 <= x <= 7/2, 0 <= y <= 1")
    x, y = sympy.symbols("x y")
    assert P.check_inequality("2x <= 9").slack == P.check_inequality("9 - x >= x").slack == 3
    assert P.check_inequality(([0.5, 0], 2)).slack == Fraction(1, 2)
    assert P.check_inequality(("x + y + 1", 4)).slack == P.check_inequality(x + y <= 3).slack == -1
    assert P.check_inequality("x < 4").is_facet
    assert pickle.loads(pickle.dumps(P.check_inequality("x <= 9")))[:4] == (True, 6, -1, False)


@pytest.mark.parametrize(
    ("relation", "message"),
    [
        ("y1 = 1", "found an equation"),
        ("0 <= y1 <= 1", "found 2 relations"),
        ("z <= 1", "z is not one of the coordinates"),
        ("x1_1 < 1", "x1_1 is continuous"),
        (([1, 2], 3), "2 coefficients"),
        (([1] * 6, "many"), "b: "),
        (7, "expected text"),
    ],
)
def test_what_is_not_one_inequality_is_refused(relation, message):
    with pytest.raises(InputError, match=message):
        FACILITIES.check_inequality(relation)


def test_the_affine_hull_of_thousands_of_variables_is_found_block_by_block():
    P = PolyhedralSet([f"0 <= a{i} <= 3, 1 <= 3b{i} - 3a{i} <= 4" for i in range(1000)])
    with limits(memory=1 << 24):
        assert P.integer_affine_hull().dimension == 1000


def test_facets_are_spelt_as_in_a_textbook():
    assert FACILITIES.missing_relations() == [
        "x2_2 <= y2",
        "x2_1 <= y2",
        "x1_2 <= y1",
        "x1_1 <= y1",
    ]
    assert {"p1 <= 100*u1 - 60*w2", "w2 <= u1", "u1 + v2 <= 1"} < set(RAMPING.missing_relations())
    product = Model("x, y, z >= 0, x, y <= 1, 2z <= x + y, 2x + 2y <= 2z + 3")
    assert product.missing_relations() == ["z <= x", "z <= y", "x + y <= z + 1"]


def test_a_fixed_variable_does_not_stand_for_a_constant():
    lots = Model(
        "x1 >= 2, x1 + x2 = 6, 0 <= x1 <= 6y1, 0 <= x2 <= 9y2, y1, y2 <= 1", continuous=["x1", "x2"]
    )
    assert lots.missing_relations() == ["y1 = 1", "x2 <= 4*y2"]
    knapsack = PolyhedralSet("0 <= a <= 1, 0 <= z <= 1, 2a >= 1, 0 <= y <= 1, 2y + 2z <= 3")
    assert knapsack.missing_relations() == ["a = 1", "y + z <= 1"]


def test_bounds_are_found_again_behind_the_equations_of_an_assignment():
    cells = [[f"x{i}{j}" for j in range(4)] for i in range(4)]
    sums = [" + ".join(line) + " = 1" for line in (*cells, *zip(*cells, strict=True))]
    P = PolyhedralSet([*sums, *(f"2{x} >= -1" for line in cells for x in line)])
    assert sorted(P.missing_relations()) == [f"{x} >= 0" for line in cells for x in line]


@pytest.mark.parametrize("helper", ["Rgc", "MPS_Rgc", "~r_1"])
def test_a_solvers_helper_column_is_used_last(helper):
    def missing(name):
        text = f"0 <= a <= 9, 0 <= b <= 9, 2a + 2b + `{name}` = 11, `{name}` >= 0"
        return Model(text, continuous=[name]).missing_relations()

    assert (missing("s"), missing(helper)) == (["s >= 1"], ["a + b <= 5"])


@pytest.mark.parametrize(
    "text",
    [
        "x = 1, x = 2",
        "x = 1, x = 2, x >= 1",
        "0x = 3, x >= 0",
        "x + y = 1, x + y = 2, x >= 0, y >= 0",
        "x = 1, x >= 2",
        "x >= 1, x <= 0",
        "2x = 1",
    ],
)
def test_a_model_with_no_point_lacks_the_false_row_however_it_is_written(text):
    M = Model(text)
    assert M.missing_relations() == M.missing_relations(onto=["x"]) == ["0 <= -1"]
    assert M.tightened().relaxation.is_empty
    assert M.tightened().missing_relations() == []


def test_the_tightened_model_keeps_what_was_declared():
    M = Model(RAMPING.relaxation, continuous=RAMPING.continuous, maximize="p1 - p2 - 50u1")
    tight = M.tightened()
    assert (tight.continuous, tight.objective) == (M.continuous, M.objective)
    relaxed = Model(tight.relaxation, continuous=tight.coords, **M.objective)
    assert relaxed.optimum().value == M.optimum().value
    assert M.tightened(onto=["p1", "u1"]).relaxation == M.integer_hull(onto=["p1", "u1"])
    assert cycle(3).tightened() == Model(cycle(3).integer_hull())


def test_facets_come_where_the_hull_is_out_of_reach():
    M = formulations.lot_sizing(14).build()
    found = list(islice(M.iter_facets(), 40))
    assert len({(*a.tolist(), b) for a, b in found}) == 40
    assert all(M.check_inequality(facet).is_facet for facet in found[::4])


def test_a_stream_ends_with_each_facet_once():
    M = formulations.lot_sizing(8).build()
    found = sorted((*a.tolist(), b) for a, b in M.iter_facets())
    assert found == sorted(oracle.joined(*M.integer_hull().inequalities))
    triangles = [f"a{i}, b{i} >= 0, 2a{i} + 2b{i} <= 3" for i in range(40)]
    assert len(list(PolyhedralSet(triangles).iter_facets())) == 120


def test_a_stream_goes_on_after_a_timeout_and_says_when_it_cannot_end():
    stream = cycle(5).iter_facets()
    with limits(timeout=0), pytest.raises(TimeLimitError):
        next(stream)
    assert len(list(stream)) == 11
    found = []
    with limits(memory=1 << 18), pytest.raises(LimitError):
        found.extend(cycle(23).iter_facets())
    assert 23 < len(found) <= 47


@pytest.mark.parametrize("blocks", [1, 2])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_timed_out_optimum_keeps_a_point_and_a_bound(blocks, sign):
    """The knapsacks grow until one is stopped. A fraction in the point must survive the timeout."""
    for size in range(80, 10_000, 40):
        rng = np.random.default_rng(size)
        A = np.kron(np.eye(blocks, dtype=int), rng.integers(1, 1000, (20, size)))
        c = sign * (A.sum(axis=0) + rng.integers(0, 500, A.shape[1]))
        kinds = [int(column % 9 > 0) for column in range(len(c))]
        given = {"bounds": (0, 1), "constraints": (A, -np.inf, A.sum(axis=1) // 2)}
        M = Model.from_milp(c, integrality=kinds, **given)
        search = M.integer_maximum if sign > 0 else M.integer_minimum
        try:
            search(c, timeout=size / 100)
        except TimeLimitError as error:
            best, bound = error.best, error.bound
            if best is not None:
                break
    relaxed = Model.from_milp(-sign * c, **given).optimum().value
    assert best.point in M and best.value == c @ best.point
    assert sign * best.value < sign * bound <= -relaxed


def test_the_bound_of_a_stopped_search_is_never_past_the_optimum():
    P, c = models.knapsacks(40, 5).build(), list(range(30, 70))
    value = P.integer_maximum(c).value
    for timeout in np.geomspace(1e-4, 0.3, 25):
        try:
            assert P.integer_maximum(c, timeout=timeout).value == value
        except TimeLimitError as error:
            assert error.bound is None or error.bound >= value
            assert error.best is None or (error.best.point in P and error.best.value <= value)
    assert (inthull.TimeLimitError("late").best, inthull.TimeLimitError("late").bound) == (
        None,
    ) * 2
