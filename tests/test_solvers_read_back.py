"""Each solver reads the LP and MPS files that we write as the model that they came from."""

import gurobipy as gp
import highspy
import pulp
import pyscipopt
import pytest

from inthull import InputError, InputWarning, Model, PolyhedralSet, read, read_model


def by_highs(path):
    (highs := highspy.Highs()).silent()
    highs.readModel(path)
    return highs


def by_scip(path):
    (scip := pyscipopt.Model()).hideOutput()
    scip.readProblem(path)
    return scip


def by_gurobi(path):
    try:
        env = gp.Env(params={"OutputFlag": 0})
    except gp.GurobiError as error:
        pytest.skip(f"Gurobi has no licence here: {error}")
    return gp.read(path, env)


def by_pulp(path):
    return pulp.LpProblem.fromMPS(path)[1]


READERS = [(f, suffix) for f in (by_highs, by_scip, by_gurobi) for suffix in ("lp", "mps")]
each_reader = pytest.mark.parametrize(("reader", "suffix"), [*READERS, (by_pulp, "mps")])


def check(M, reader, path):
    M.write(path)
    theirs = Model(reader(str(path)))
    assert theirs.relaxation == M.relaxation
    assert (set(theirs.continuous), theirs.optimum()[0]) == (set(M.continuous), M.optimum()[0])


@each_reader
def test_every_kind_of_bound(reader, suffix, tmp_path):
    bounds = ["x >= 3", "x >= -3", "x >= 0", "x <= -3", "x <= 0", "x <= 4", "-5 <= x <= -2"]
    for bound in *bounds, "0 <= x <= 1", "2 <= x <= 5", "x = 0", "x = -2", "y >= 0":
        for continuous in [], ["x"]:
            text = f"{bound}, x + y <= 20, x - y >= -20, 0 <= y <= 1"
            M = Model(text, continuous=continuous, minimize="y - x")
            check(M, reader, tmp_path / f"model.{suffix}")


@each_reader
def test_a_row_with_two_sides(reader, suffix, tmp_path):
    rows = "NAME t\nROWS\n N c\n G a\nCOLUMNS\n x c -1 a 1\n y c 1 a 1\n"
    (path := tmp_path / "range.mps").write_text(rows + "RHS\n r a 2\nRANGES\n r a 3\nENDATA\n")
    check(read_model(path), reader, tmp_path / f"model.{suffix}")


@each_reader
def test_names_that_are_some_solver_s_keywords(reader, suffix, tmp_path):
    path = tmp_path / f"model.{suffix}"
    for name in "Scenario", "scenario", "Lazy", "PWLObj", "Bounds", "free", "S1", "RANGES", "inf":
        M = Model(f"1 <= x <= 7, {name} >= 2, 2x + 2{name} <= 13", minimize=f"-2x - {name}")
        M.write(path)
        assert Model(reader(str(path))).optimum().value == -10
        assert read_model(path) == M or name.lower() != "scenario"


@pytest.mark.parametrize(
    ("text", "suffix", "message"),
    [
        ("1 <= x <= 0", "poi", "empty CONV_SECTION as the origin"),
        ("0 <= x <= 2^31", "poi", "'2147483648', and PORTA wraps"),
        ("0 <= 2^31 x <= 1", "poi", "'2147483648', and PORTA wraps"),
        ("0 <= 10^30 x <= 1", "ieq", "PORTA wraps"),
    ],
)
def test_what_porta_would_misread_brings_a_warning(tmp_path, text, suffix, message):
    PolyhedralSet("0 <= x < 2^31").write(path := tmp_path / f"set.{suffix}")
    with pytest.warns(InputWarning, match=message):
        (P := PolyhedralSet(text)).write(path)
    assert read(path) == P


@pytest.mark.skipif(gp.gurobi.version() < (14,), reason="it has general constraints instead")
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_nonlinear_sections_of_gurobi_are_refused_by_name(suffix, tmp_path):
    Model(PolyhedralSet("0 <= x, y <= 4")).write(path := tmp_path / f"model.{suffix}")
    model = by_gurobi(str(path))
    x, y = model.getVars()
    model.addConstr(y == gp.nlfunc.square(x))
    model.write(str(path))
    with pytest.raises(InputError, match=r"nonlinear constraints.* are not supported"):
        read_model(path)
