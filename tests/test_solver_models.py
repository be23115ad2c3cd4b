"""`Model(obj)` for the models of five libraries, each built with the real package."""

import math
import subprocess
import sys
from fractions import Fraction

import pytest

from inthull import InputError, InputWarning, Model, PolyhedralSet

#: What each library is made to say.
EXPECTED = Model(
    PolyhedralSet(
        "-2 <= n <= 5, 0 <= b <= 1, y >= 0, 1 <= n + 2b <= 4, y <= 2.5b + 1, z = n - 0.1, 3 >= 10b",
        ["n", "b", "y", "z"],
    ),
    continuous=["y", "z"],
    maximize="n + 1.5y + 7",
)
ROUNDED = 0.7 - 0.4


def in_pulp(rounded=0.3):
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("plant", pulp.LpMaximize)
    n, b = problem.add_variable("n", -2, 5, "Integer"), problem.add_variable("b", cat="Binary")
    y, z = problem.add_variable("y", 0), problem.add_variable("z")
    problem += n + 1.5 * y + 7, "profit"
    problem += n + 2 * b >= 1, "span_low"
    problem += n + 2 * b <= 4
    problem += y - 1 <= 2.5 * b, "link"
    problem += z == n - 0.1
    problem += b <= rounded
    return problem


def in_pyomo(rounded=0.3):
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel("plant")
    m.n, m.b = pyo.Var(within=pyo.Integers, bounds=(-2, 5)), pyo.Var(within=pyo.Binary)
    m.y, m.z = pyo.Var(within=pyo.NonNegativeReals), pyo.Var()
    m.rate = pyo.Param(initialize=2.5, mutable=True)
    m.profit = pyo.Objective(expr=m.n + 1.5 * m.y + 7, sense=pyo.maximize)
    m.span = pyo.Constraint(expr=(1.7, m.n + 2 * m.b + 0.7, 4.7))
    m.link = pyo.Constraint(expr=m.y - 1 <= m.rate * m.b)
    m.shift = pyo.Constraint(expr=m.z == m.n - 0.1)
    m.small = pyo.Constraint(expr=m.b <= rounded)
    m.off = pyo.Constraint(expr=m.n * m.b == 9)
    m.off.deactivate()
    return m


def in_highs(rounded=0.3):
    highspy = pytest.importorskip("highspy")
    h = highspy.Highs()
    h.silent()
    n, b = h.addIntegral(-2, 5, name="n"), h.addBinary(name="b")
    y, z = h.addVariable(name="y"), h.addVariable(-math.inf, name="z")
    h.addConstr(n + 2 * b == [1, 4], "span")
    h.addConstr(y - 1 <= 2.5 * b, "link")
    h.addConstr(z == n - 0.1)
    h.addConstr(b <= rounded)
    h.setObjective(n + 1.5 * y + 7, highspy.ObjSense.kMaximize)
    return h


def in_scip(rounded=0.3):
    m = pytest.importorskip("pyscipopt").Model("plant")
    m.hideOutput()
    n, b = m.addVar("n", "I", -2, 5), m.addVar("b", "B")
    y, z = m.addVar("y"), m.addVar("z", lb=None)
    m.addCons(1 <= (n + 2 * b <= 4), "span")  # noqa: SIM300 (SCIP's way to write a range)
    m.addCons(y - 1 <= 2.5 * b, "link")
    m.addCons(z == n - 0.1)
    m.addCons(b <= rounded)
    m.setObjective(n + 1.5 * y + 7, "maximize")
    return m


def in_gurobi(rounded=0.3):
    gp = pytest.importorskip("gurobipy")
    try:
        m = gp.Model("plant", gp.Env(params={"OutputFlag": 0}))
    except gp.GurobiError as error:
        pytest.skip(f"Gurobi has no licence here: {error}")
    n, b = m.addVar(-2, 5, vtype="I", name="n"), m.addVar(vtype="B", name="b")
    y, z = m.addVar(name="y"), m.addVar(-gp.GRB.INFINITY, name="z")
    m.addRange(n + 2 * b, 1, 4, "span")
    m.addConstr(y - 1 <= 2.5 * b, "link")
    m.addConstr(z == n - 0.1)
    m.addConstr(b <= rounded)
    m.setObjective(n + 1.5 * y + 7, gp.GRB.MAXIMIZE)
    return m


LIBRARIES = [in_pulp, in_pyomo, in_highs, in_scip, in_gurobi]


def check(M):
    assert sorted(M.coords) == sorted(EXPECTED.coords)
    assert M.relaxation.project(EXPECTED.coords) == EXPECTED.relaxation
    assert (M.continuous, M.optimum().value) == (["y", "z"], Fraction(25, 2))


@pytest.mark.parametrize("build", LIBRARIES)
def test_a_model_has_its_own_variables_ranges_constants_and_names(build, tmp_path):
    check(M := Model(build()))
    assert M.coords == EXPECTED.coords or build is in_pulp
    M.write(path := tmp_path / "model.lp")
    assert " link: " in path.read_text()


@pytest.mark.parametrize("build", LIBRARIES)
def test_rounded_numbers_bring_a_warning_or_go_by_the_tolerance(build):
    with pytest.warns(InputWarning, match="long number"):
        assert Model(build(ROUNDED)).relaxation != Model(build()).relaxation
    check(Model(build(ROUNDED), tolerance=1e-9))


@pytest.mark.parametrize("build", LIBRARIES)
def test_the_other_arguments_apply_on_top(build):
    M = Model(build(), coords=list("pqrs"), continuous=["p"], minimize="q")
    assert (M.continuous, M.objective) == (["p", "r", "s"], {"minimize": "q"})
    with pytest.raises(InputError, match="coords has 1 names, but the model has 4"):
        Model(build(), coords=["x"])
    with pytest.raises(InputError, match="after a model"):
        Model(build(), [[1, 0, 0, 0]])


@pytest.mark.parametrize(
    ("build", "solve"), [(in_highs, "run"), (in_scip, "optimize"), (in_gurobi, "optimize")]
)
def test_a_solved_model_is_read_as_it_was_given(build, solve):
    getattr(model := build(), solve)()
    check(Model(model))


def test_what_a_library_adds_or_hides_is_not_a_variable(tmp_path):
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("bare")
    problem += 2 * problem.add_variable("x", 0, cat="Integer") <= 5
    assert Model(problem).objective == {}
    problem.writeLP(str(tmp_path / "bare.lp"))
    problem.solve(pulp.HiGHS(msg=False))
    assert Model(problem).coords == ["x"]
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel()
    m.x = pyo.Var([1, 2], ["a"], within=pyo.Binary)
    m.x[2, "a"].fix(1)
    m.c = pyo.Constraint(expr=3 * m.x[1, "a"] * m.x[2, "a"] <= 2)
    assert Model(m).integer_points().tolist() == [[0, 1]]
    assert Model(m).check_inequality("x[1,a] <= 0").is_valid


def _pulp_sos():
    problem = in_pulp()
    members = {x: 1 + weight for weight, x in enumerate(problem.variables()[:2])}
    if hasattr(problem, "add_sos_group"):
        problem.add_sos_group(pytest.importorskip("pulp._rustcore").SosKind.Sos1, "pick", members)
    else:
        problem.sos1["pick"] = members
    return problem


def _pyomo_with(name, part):
    m = in_pyomo()
    m.add_component(name, part(pytest.importorskip("pyomo.environ"), m))
    return m


def _changed(model, change):
    change(model, *model.getVars()[:2])
    return model


def _highs_semi():
    h = in_highs()
    h.changeColIntegrality(2, pytest.importorskip("highspy").HighsVarType.kSemiContinuous)
    return h


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (_pulp_sos, "('pick'|on 'n, b') is a special ordered set"),
        (lambda: _pyomo_with("bend", lambda p, m: p.Constraint(expr=m.y**2 <= 1)), "'bend' is not"),
        (lambda: _pyomo_with("cost", lambda p, m: p.Objective(expr=m.y)), "'profit' and 'cost'"),
        (
            lambda: _pyomo_with("w", lambda p, m: p.Var(within=p.RangeSet(0, 9, 3))),
            "'w' is neither",
        ),
        (lambda: pytest.importorskip("pyomo.environ").AbstractModel(), "create_instance"),
        (_highs_semi, "'y' is semi-continuous"),
        (lambda: _changed(in_scip(), lambda m, u, v: m.addCons(u * v <= 1, "bend")), "'bend'"),
        (lambda: _changed(in_scip(), lambda m, u, v: m.addConsSOS1([u, v], name="pick")), "'pick'"),
        (lambda: _gurobi(lambda m, n, b: m.addConstr(n * b <= 1, "bend")), "'bend' is quadratic"),
        (lambda: _gurobi(lambda m, n, b: m.addConstr((b == 1) >> (n <= 1), "if")), "'if' is a gen"),
        (lambda: _gurobi(lambda m, n, b: m.setObjective(n * n)), "objective is quadratic"),
        (lambda: _gurobi(lambda m, n, b: m.addVar(1, 2, vtype="S", name="s")), "'s' is semi-con"),
    ],
)
def test_what_is_not_linear_is_refused_by_name(build, message):
    model = build()
    with pytest.raises(InputError, match=message):
        Model(model)


def _gurobi(change):
    m = in_gurobi()
    m.update()
    return _changed(m, change)


def test_no_library_is_imported_unasked():
    program = "import sys, inthull; inthull.Model('x >= 0'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"pulp", "pyomo", "highspy", "pyscipopt", "gurobipy"} & set(loaded)
