"""A model has the same answers however it is written, and large ones have answers at all."""

import logging
import pickle
from itertools import product
from random import Random

import numpy as np
import pytest
from scipy import optimize, sparse

import inthull
from inthull import LimitError, Model, PolyhedralSet

FAR = 10**15
BOX = "0 <= x <= 3, 0 <= y <= 3, 0 <= z <= 3"
#: One knapsack in x, y and z, with the hidden coordinates that each spelling needs.
SPELLINGS = {
    "plain": f"{BOX}, 3x + 5y + 7z <= 17",
    "slack": f"{BOX}, 3x + 5y + 7z + s = 17, s >= 0",
    "twin": f"{BOX}, t = x, 3t + 5y + 7z <= 17",
    "redundant": f"{BOX}, 3x + 5y + 7z <= 17, 7x + 10y + 14z <= 37",
    "long": f"{BOX}, 3x + 5y + 7z <= 17, {3 * FAR**5 + 1}x + {5 * FAR**5}y <= {17 * FAR**5 + 3}",
    "big M": f"{BOX}, 3x + 5y + 7z <= 17 + {FAR}b, 0 <= b <= 1, 2b <= 1",
    "hidden": f"{BOX}, 3x + 5y + 7z <= 17, 0 <= h <= 3, g >= x + h",
    "far": f"{BOX}, u = x + {FAR}, 3u + 5y + 7z <= {17 + 3 * FAR}",
}
POINTS = [[*p] for p in product(range(4), repeat=3) if np.dot(p, (3, 5, 7)) <= 17]


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_spelling_has_the_same_answers(name):
    P, onto = PolyhedralSet(SPELLINGS[name]), ["x", "y", "z"]
    assert P.integer_points(onto=onto).tolist() == POINTS
    assert P.count_integer_points(onto=onto) == len(POINTS)
    assert P.integer_hull(onto=onto).relations == PolyhedralSet(POINTS, coords=onto).relations
    assert P.integer_maximum("4x + 7y + 9z").value == max(np.dot(POINTS, (4, 7, 9)))


def test_the_log_says_what_presolve_did(caplog):
    with caplog.at_level(logging.DEBUG, "inthull"):
        PolyhedralSet(SPELLINGS["slack"]).count_integer_points()
    assert caplog.messages[0].startswith("presolve: ")
    assert "variables substituted: 1" in caplog.messages[0]


def test_the_hull_of_independent_blocks_is_their_product():
    triangle = "2a + 5b <= 64, 7a + 5b >= 20, 3a - 6b <= -7"
    copies = [triangle.replace("a", f"a{i}").replace("b", f"b{i}") for i in range(3)]
    H = PolyhedralSet([*copies, "s = a0 + b2", "r >= 1/2"]).integer_hull()
    assert (len(H.vertices), len(H.rays), len(H.inequalities[1])) == (8**3, 1, 3 * 8 + 1)
    assert H.relations == PolyhedralSet(H.vertices, rays=H.rays, coords=H.coords).relations


def test_the_stable_sets_of_a_shuffled_grid():
    """The value is from OEIS A006506."""
    rng, cells = Random(0), list(product(range(10), repeat=2))
    names = dict(zip(cells, (f"x{i}" for i in rng.sample(range(100), 100)), strict=True))
    rows = [f"0 <= {name} <= 1" for name in names.values()]
    for (i, j), name in names.items():
        rows += [f"{name} + {names[c]} <= 1" for c in ((i + 1, j), (i, j + 1)) if c in names]
    rng.shuffle(rows)
    assert PolyhedralSet(rows).count_integer_points(timeout=60) == 2030049051145980050


@pytest.mark.parametrize("seed", range(12))
def test_hard_knapsacks_and_fixed_charges_have_the_optimum_of_highs(seed):
    """They are large enough to reach cuts, dives and measured branching."""
    rng = np.random.default_rng(seed)
    count = 22
    weights = rng.integers(20, 99, (4, count))
    c, A, upper = -weights.sum(0) - rng.integers(0, 9, count), weights, weights.sum(1) // 3
    integrality = np.ones(count)
    if seed % 2:
        c = np.r_[c, rng.integers(20, 90, count)]
        A = np.block([[weights, 0 * weights], [np.eye(count), -np.eye(count)]]).astype(int)
        upper, integrality = np.r_[upper, np.zeros(count, int)], np.r_[0 * integrality, integrality]
    given = {"integrality": integrality, "bounds": (0, 1), "constraints": (A, -np.inf, upper)}
    M = Model.from_milp(c, **given)
    value, point = M.optimum()
    assert point in M
    assert float(value) == pytest.approx(optimize.milp(c, **given, options={"mip_rel_gap": 0}).fun)


def test_five_thousand_variables_take_little_memory(tmp_path):
    rng, count = np.random.default_rng(0), 5000
    A = sparse.diags_array([1, 1], offsets=[0, 1], shape=(count - 1, count), dtype=int)
    c = -rng.integers(1, 20, count)
    given = {"integrality": 1, "bounds": (0, 1), "constraints": (A, -np.inf, 1)}
    with inthull.limits(memory=20 * 10**6):
        M = Model.from_milp(c, **given)
        value, point = M.optimum()
        assert point in M
        assert M.separating_facet(point) is None
        assert not M.relaxation.is_empty
        assert M.relaxation.is_bounded
        assert M.relaxation.dimension == count
        copies = [pickle.loads(pickle.dumps(M))]
        for name in "path.lp", "path.mps":
            M.write(tmp_path / name)
            copies.append(inthull.read_model(tmp_path / name))
        assert [copy.optimum().value for copy in copies] == [value] * 3
        with pytest.raises(LimitError, match="at most 500 coordinates"):
            M.integer_hull()
    assert value == round(optimize.milp(c, **given).fun)


def test_the_cut_of_a_long_odd_cycle():
    count = 101
    A = np.eye(count, dtype=int) + np.roll(np.eye(count, dtype=int), 1, axis=1)
    M = Model.from_milp(np.zeros(count), integrality=1, constraints=(A, -np.inf, 1))
    a, b = M.separating_facet([0.5] * count)
    assert (a.tolist(), b) == ([1] * count, count // 2)


def test_a_cut_among_thousands_of_variables_in_small_blocks():
    count = 700
    A = sparse.kron(sparse.eye_array(count), [[1, 1, 0], [0, 1, 1], [1, 0, 1]], format="csr")
    M = Model.from_milp(np.zeros(3 * count), integrality=1, constraints=(A, -np.inf, 1))
    point = np.zeros(3 * count)
    assert M.separating_facet(point) is None
    point[900:903] = 0.5
    a, b = M.separating_facet(point)
    assert (a.tolist(), b) == ((2 * point).tolist(), 1)
    assert M.count_integer_points() == 4**count
