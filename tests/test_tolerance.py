"""Numbers that floats have rounded: the warning, and what a tolerance makes of them."""

import math
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from pyomo import environ as pyomo
from scipy import sparse

from inthull import InputError, InputWarning, Model, PolyhedralSet, read_model

#: It prints as 0.29999999999999993.
ROUNDED = 0.7 - 0.4
LP = f"Maximize\n x1\nSubject To\n c: 0.1 x1 <= {ROUNDED}\nGenerals\n x1\nEnd\n"
FILES = {
    "model.lp": LP,
    "model.mps": f"ROWS\n L c\nCOLUMNS\n x1 c .1\nRHS\n r c {ROUNDED}\nBOUNDS\n LI b x1 0\nENDATA",
    "model.txt": f"0 <= 0.1x1 <= {ROUNDED}",
    "model.ine": f"begin\n2 2 real\n0 1\n{ROUNDED} -0.1\nend",
    "model.in": f"amb_space 1 inhom_inequalities 2 1 0 -0.1 {ROUNDED}",
    "model.ieq": f"DIM = 1\nINEQUALITIES_SECTION\n0.1x1 <= {ROUNDED}\nx1 >= 0\nEND",
    "model.latte": f"2 2\n0 1\n{ROUNDED} -0.1",
    "model.json": '{"format": "inthull", "version": 1, "ambient_dimension": 1, '
    f'"inequalities": [[-1, 0], [0.1, {ROUNDED}]]}}',
}


def milp(A, ub):
    return lambda **x: Model.from_milp([-1], integrality=1, constraints=(A, -np.inf, ub), **x)


def arrays(A, b):
    return lambda **x: Model(PolyhedralSet.from_inequalities(A, b), **x)


def check_rounded(build):
    """The model is 0 <= x <= 3, but for the rounding."""
    with pytest.warns(InputWarning, match="long number, about .*tolerance") as caught:
        assert build().count_integer_points() == 3
    assert [warning.filename for warning in caught] == [__file__]
    assert build(tolerance=0).count_integer_points() == 3
    assert build(tolerance=1e-9).relaxation.vertices.tolist() == [[0], [3]]


@pytest.mark.parametrize(
    "build",
    [
        lambda **x: Model(f"0 <= 0.1x <= {ROUNDED}", **x),
        lambda **x: Model(f"x >= 0, (0.1x - {ROUNDED})/7 <= 0", **x),
        lambda **x: Model([sympy.Symbol("x", nonnegative=True) * 0.1 <= ROUNDED], **x),
        arrays([[-1], [0.1]], [0, ROUNDED]),
        arrays([[-1], [0.1 + 0.2]], [0, "0.9"]),
        arrays(np.array([[-1], [0.1 + 0.2]]), np.array([0, 0.9])),
        arrays(np.array([[-1], [Decimal("0.300000000001")]]), [0, 0.9]),
        arrays(np.array([[-1], [100000000000.1]]), [0, 300000000000]),
        milp([[0.1]], ROUNDED),
        milp(sparse.csr_array([[0.1 + 0.2]]), 0.9),
        lambda **x: Model.from_milp([-1], integrality=1, bounds=(0, ROUNDED * 10), **x),
    ],
)
def test_every_way_to_a_model(build):
    check_rounded(build)


@pytest.mark.parametrize("name", FILES)
def test_every_format(tmp_path, name):
    (tmp_path / name).write_text(FILES[name])
    check_rounded(lambda **x: read_model(tmp_path / name, **x))


def test_what_is_not_long(tmp_path):
    exact = Fraction(str(ROUNDED))
    (tmp_path / "exact.ine").write_text(f"begin\n2 2 rational\n0 1\n{exact} -1/10\nend")
    (tmp_path / "zeros.lp").write_text(LP.replace(str(ROUNDED), "2.999900000000000e-01"))
    for tolerance in None, 1e-3:
        for M in (
            Model(f"0 <= 0.1x <= {exact}", tolerance=tolerance),
            Model("0 <= 0.1x <= 0.29999999999", tolerance=tolerance),
            Model("0 <= 1e17x <= 299999999999999999", tolerance=tolerance),
            arrays([[-1], [0.1]], [0, exact])(tolerance=tolerance),
            milp([[0.1]], str(exact))(tolerance=tolerance),
            read_model(tmp_path / "exact.ine", tolerance=tolerance),
            read_model(tmp_path / "zeros.lp", tolerance=tolerance),
        ):
            assert M.count_integer_points() == 3


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("0.333333333333", "1/3"),
        ("-0.9999999999999998", "-1"),
        ("123456.70000000001", "123456.7"),
        ("1.2345669999999999e-20", "1.234567e-20"),
        ("12.925925925926", "349/27"),
    ],
)
def test_a_long_number_becomes_what_it_stood_for(written, meant):
    M = Model(f"x = {written}", continuous=["x"], maximize=f"{written}*x", tolerance=1e-9)
    assert M.optimum().value == Fraction(meant) ** 2
    assert M.relaxation.vertices.tolist() == [[Fraction(meant)]]


def test_a_row_that_keeps_a_long_number_is_loosened(tmp_path):
    root, room = Fraction(str(math.sqrt(2))), Fraction(3, 10**9)
    (path := tmp_path / "root.lp").write_text(
        f"min\n x\nst\n a: x >= 0.1\n b: 3 x = {math.sqrt(2)}\n c: y = 2\nend"
    )
    M = read_model(path, tolerance=1e-9)
    assert M.relaxation.vertices.tolist() == [[(root - room) / 3, 2], [(root + room) / 3, 2]]
    M.write(path)
    assert [line.split()[0] for line in path.read_text().splitlines() if ":" in line] == [
        "obj:", "a:", "b:", "b_2:", "c:",
    ]  # fmt: skip
    # The nearest short fraction is too far away for this tolerance.
    assert [Fraction(1, 3)] not in Model("x <= 0.333333333333", tolerance=1e-14).relaxation


@pytest.mark.parametrize("seed", range(30))
def test_a_neuron_that_pyomo_writes_keeps_both_its_branches(tmp_path, seed):
    rng, m = Random(seed), pyomo.ConcreteModel()
    *weights, bias = (rng.randint(-9, 9) for _ in range(4))
    m.x = pyomo.Var(range(3), bounds=(0, 1))
    m.y, m.z = pyomo.Var(within=pyomo.NonNegativeReals), pyomo.Var(within=pyomo.Binary)
    signal = sum(w / 10 * m.x[i] for i, w in enumerate(weights)) + bias / 10
    low, high = (sum(end(w / 10, 0) for w in weights) + bias / 10 for end in (min, max))
    m.rows = pyomo.ConstraintList()
    for row in m.y >= signal, m.y <= signal - low * (1 - m.z), m.y <= high * m.z:
        m.rows.add(row)
    m.goal = pyomo.Objective(expr=m.y, sense=pyomo.maximize)
    m.write(str(tmp_path / "neuron.lp"), io_options={"symbolic_solver_labels": True})
    value = read_model(tmp_path / "neuron.lp", tolerance=1e-9).optimum().value
    best = max(np.dot(weights, x) + bias for x in product((0, 1), repeat=3))
    assert value == pytest.approx(max(best, 0) / 10, abs=1e-8)


def test_one_warning_for_a_whole_model():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        M = Model(f"{ROUNDED} <= x <= {math.pi}, y = {math.e}", maximize=[math.pi, 1])
        M.count_integer_points()
        Model("x <= 1", maximize=[math.pi])
    assert len(caught) == 1


@pytest.mark.parametrize("tolerance", [-1e-9, math.nan, math.inf, True, "small", [1]])
def test_a_bad_tolerance(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        Model("x >= 0", tolerance=tolerance)


def test_vertices_cannot_be_loosened():
    with pytest.raises(InputError, match="given by vertices"):
        Model([[0], [ROUNDED]], tolerance=1e-9)
    assert Model([[0], [0.5]], tolerance=1e-9).count_integer_points() == 1
