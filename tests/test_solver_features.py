"""All that another library's model holds is obeyed, or refused by name. Nothing is dropped."""

import dataclasses
import math
from fractions import Fraction

import gurobipy as gp
import highspy
import pulp
import pyomo.environ as pyo
import pyomo.kernel
import pyscipopt
import pytest
from pyomo import dae, gdp, network

from inthull import InputError, InputWarning, Model

needs_pulp_3 = pytest.mark.skipif(hasattr(pulp.LpProblem, "has_sos"), reason="PuLP 4 refuses it")


@pytest.fixture
def gurobi():
    """The integer x in [1, 5] is to be maximised, and y is at most 4."""
    try:
        m = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    except gp.GurobiError as error:
        pytest.skip(f"Gurobi has no licence here: {error}")
    x, y = m.addVar(1, 5, vtype="I", name="x"), m.addVar(0, 4, name="y")
    m.setObjective(x, gp.GRB.MAXIMIZE)
    m.update()
    return m, x, y


def test_gurobi_nonlinear_parts_are_refused(gurobi):
    m, x, y = gurobi
    row = m.addConstr(y == gp.nlfunc.square(x), name="bend")
    with pytest.raises(InputError, match=r"'bend' is (nonlinear|a general)"):
        Model(m)
    m.remove(row)
    assert Model(m).optimum().value == 5
    if hasattr(m, "setNLObj"):
        m.setNLObj(gp.nlfunc.exp(x))
        with pytest.raises(InputError, match="objective is nonlinear"):
            Model(m)


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("weight", [-1, -2.5, 3])
def test_gurobi_weight_of_one_objective_is_obeyed(gurobi, sense, weight):
    m, x, _ = gurobi
    m.setObjectiveN(2 * x + 3, 0, weight=weight)
    m.ModelSense = sense
    best = Model(m).optimum()
    m.optimize()
    assert (best.value, best.point[0]) == (m.ObjVal, x.X)


def test_gurobi_scenarios_and_callbacks_are_named(gurobi):
    m, x, _ = gurobi
    m.NumScenarios = 1
    m.update()
    x.ScenNUB = 3
    with pytest.raises(InputError, match="scenarios"):
        Model(m)
    assert Model(m.singleScenarioModel()).optimum().value == 3
    m.NumScenarios = 0
    m.Params.LazyConstraints = 1
    with pytest.warns(InputWarning, match="callback"):
        Model(m)


def test_gurobi_count_that_is_not_known_is_refused(gurobi, monkeypatch):
    monkeypatch.setattr("inthull._neighbours.solvers.gurobi._UNDERSTOOD", {"IsMIP"})
    with pytest.raises(InputError, match="attribute NumIntVars = 1"):
        Model(gurobi[0])


def in_pulp(category="Integer", names="xy"):
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    x, y = (problem.add_variable(name, 0, 9, category) for name in names)
    problem += x + 0.5 * y
    problem += 2 * x <= 5
    problem += y <= 1
    return problem


@needs_pulp_3
def test_pulp_category_means_what_it_does_to_pulp():
    (problem := in_pulp("continuous")).solve(pulp.HiGHS(msg=False))
    assert Model(problem).optimum().value == pulp.value(problem.objective) == 3
    with pytest.warns(InputWarning, match="'[xy]' has the category 'integer'"):
        assert Model(in_pulp("integer")).continuous == ["x", "y"]
    problem.variables()[0].cat = "Binary"
    with pytest.raises(InputError, match="'x' got the category Binary"):
        Model(problem)


def test_pulp_variables_of_one_name_stay_two():
    assert Model(in_pulp(names="xx"), coords=["a", "b"]).optimum().value == Fraction(5, 2)


def test_pulp_attribute_is_refused_only_if_it_is_the_library_s_and_in_use(monkeypatch):
    monkeypatch.setattr(pulp.LpProblem, "indicators", [], raising=False)
    (problem := in_pulp()).notes = "the user's own"
    assert Model(problem).optimum().value == Fraction(5, 2)
    problem.indicators = ["a feature of some later version"]
    with pytest.raises(InputError, match=r"LpProblem.indicators"):
        Model(problem)


def test_pulp_export_that_is_not_known_is_refused(monkeypatch):
    fields = [("cones", tuple, dataclasses.field(default=("a cone",)))]
    later = dataclasses.make_dataclass("MPS", fields, bases=(pulp.mps_lp.MPS,), kw_only=True)
    monkeypatch.setattr(pulp.mps_lp, "MPS", later)
    with pytest.raises(InputError, match="PuLP's cones"):
        Model(in_pulp())


@pytest.fixture
def m():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(within=pyo.Integers, bounds=(0, 9)), pyo.Var(bounds=(0, 4))
    m.b = pyo.Var(within=pyo.Binary)
    m.gain = pyo.Objective(expr=m.x, sense=pyo.maximize)
    m.link = pyo.Constraint(expr=m.x <= 8 * m.b)
    return m


def test_pyomo_arc_is_refused_until_it_is_expanded(m):
    m.out, m.into = network.Port(initialize={"f": m.x}), network.Port(initialize={"f": m.y})
    m.pipe = network.Arc(source=m.out, destination=m.into)
    with pytest.raises(InputError, match="the Arc 'pipe'"):
        Model(m)
    pyo.TransformationFactory("network.expand_arcs").apply_to(m)
    assert Model(m).optimum().value == 4


def test_pyomo_disjunct_is_refused_until_it_is_transformed(m):
    m.low, m.lower = gdp.Disjunct(), gdp.Disjunct()
    m.low.cap, m.lower.cap = pyo.Constraint(expr=m.x <= 3), pyo.Constraint(expr=m.x <= 2)
    with pytest.raises(InputError, match="the Disjunct 'low'"):
        Model(m)
    m.either = gdp.Disjunction(expr=[m.low, m.lower])
    with pytest.raises(InputError, match="'either' is a disjunction"):
        Model(m)
    pyo.TransformationFactory("gdp.bigm").apply_to(m)
    assert Model(m).optimum().value == 3


def test_pyomo_other_components(m):
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.curve = pyo.Piecewise(
        m.y, m.x, pw_pts=[0, 2, 9], f_rule=[0, 0, 14], pw_constr_type="EQ", pw_repn="CC"
    )
    assert Model(m).optimum().value == 4
    m.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.sosno[m.x] = 1
    with pytest.raises(InputError, match="'sosno' is a special ordered set"):
        Model(m)
    m.sosno.deactivate()
    m.t = dae.ContinuousSet(bounds=(0, 1))
    m.level = pyo.Var(m.t)
    m.rate = dae.DerivativeVar(m.level)
    with pytest.raises(InputError, match=r"the DerivativeVar 'rate\[0\]'"):
        Model(m)


def test_pyomo_fixed_variables(m):
    m.b.fix(0.9999999, skip_validation=True)
    with pytest.raises(InputError, match=r"'b' is fixed at 0\.9999999"):
        Model(m)
    assert Model(m, tolerance=1e-6).optimum().value == 8
    m.b.fix(1)
    m.y.fix()
    with pytest.raises(InputError, match="'y' is fixed, but has no value"):
        Model(m)
    m.y.fix(7, skip_validation=True)
    with pytest.warns(InputWarning, match="'y' is fixed at 7, outside its bounds"):
        assert Model(m).optimum().point.tolist() == [8, 7, 1]


def in_scip():
    scip = pyscipopt.Model()
    scip.hideOutput()
    return scip


def test_scip_plugin_that_may_change_the_model_is_refused():
    (scip := in_scip()).addVar("x", "I", 0, 5)
    scip.includeHeur(pyscipopt.Heur(), "guess", "", "G")
    assert Model(scip).count_integer_points() == 6
    scip.includePricer(pyscipopt.Pricer(), "patterns", "")
    with pytest.raises(InputError, match="the pricer 'patterns'"):
        Model(scip)
    scip.includeConshdlr(pyscipopt.Conshdlr(), "subtours", "", needscons=False)
    with pytest.raises(InputError, match="the constraint handler 'subtours'"):
        Model(scip)


def test_scip_negated_variables_and_each_linear_kind(tmp_path):
    variables = [f"[binary] <{name}>: obj=0, original bounds=[0,1]" for name in "xyz"]
    rows = [
        "[logicor] <a>: logicor(<~x>,<y>);",
        "[linear] <b>: 2<~x>[B] +3<y>[B] -1<n>[I] <= 4;",
        "[knapsack] <c>: 2<~z>[B] +3<x>[B] <= 4;",
        "[setppc] <d>: +<~y>[B] +<z>[B] <= 1;",
        "[varbound] <e>: 0 <= <n>[I] -2<z>[B] <= 3;",
    ]
    lines = ["STATISTICS", "  Problem name : p", "OBJECTIVE", "  Sense : maximize", "VARIABLES"]
    lines += [*variables, "[integer] <n>: obj=1, original bounds=[0,9]", "CONSTRAINTS", *rows]
    (path := tmp_path / "p.cip").write_text("\n".join([*lines, "END", ""]))
    (scip := in_scip()).readProblem(str(path))
    box = "0 <= x <= 1, 0 <= y <= 1, 0 <= z <= 1, 0 <= n <= 9"
    text = f"{box}, y >= x, 3y - 2x - n <= 2, 3x - 2z <= 2, z <= y, 0 <= n - 2z <= 3"
    assert Model(scip) == Model(text, list("xyzn"), maximize="n")


def test_each_solver_s_own_infinity_is_obeyed():
    (scip := in_scip()).addVar("x", "I", 0, 1e12)
    scip.setParam("numerics/infinity", 1e10)
    assert not Model(scip).relaxation.is_bounded
    (highs := highspy.Highs()).silent()
    highs.setOptionValue("infinite_bound", 1e30)
    highs.addIntegral(0, 1e25)
    assert Model(highs).count_integer_points() == 10**25 + 1
    highs.setOptionValue("infinite_bound", 1e22)
    assert not Model(highs).relaxation.is_bounded
    highs.changeColCost(0, math.inf)
    with pytest.raises(InputError, match="'x1' has a cost that HiGHS takes as infinite"):
        Model(highs)


def test_what_is_not_read_gets_a_true_message():
    with pytest.raises(InputError, match=r"pyomo\.core\.kernel\.block\.block is not supported"):
        Model(pyomo.kernel.block())
    with pytest.raises(InputError, match=r"HighsLp is not supported; give it to Highs\.passModel"):
        Model(highspy.HighsLp())
    older = type("Model", (), {"__module__": "pyscipopt.scip"})
    with pytest.raises(InputError, match=r"upgrade it to 5\.7"):
        Model(older())
