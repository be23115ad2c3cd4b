"""LP, MPS, PORTA and Normaliz files with models, beside the tools that write and read them."""

import bz2
import gzip
import json
import lzma
import shutil
import subprocess
from fractions import Fraction
from random import Random

import highspy
import pulp
import pytest
from pyomo import environ as pyomo

from inthull import InputError, LimitError, Model, PolyhedralSet, limits, read, read_model
from support import model_oracle

LP = "Maximize\n obj: x + y\nSubject To\n c1: 2 x + 3 y <= 7\n"
ROWS = "NAME t\nROWS\n N cost\n L a\n G b\n E c\nCOLUMNS\n"
MPS = ROWS + " x cost 1 a 1\n y b 1 c 1\n"
FIXED = """NAME          two words
ROWS
 N  the cost
 L  row one
COLUMNS
    x one     the cost           1.5   row one              1
    y         the cost             1   $ a comment
              row one              2
RHS
              row one           1.D1
BOUNDS
 UP           x one                4
ENDATA
"""
#: What each tool below is given, in numbers that floats hold exactly.
PLAN = Model(
    "0 <= n, 0 <= b <= 1, -5/2 <= x <= 40,n + 0.375x + f <= 12.5, f - 8b >= -3.25, 1 <= n - x <= 6",
    continuous=["x", "f"],
    maximize="2n + 1.125x + 3b + 0.25f",
)


@pytest.fixture
def model(tmp_path):
    def load(text, name="model"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_model(tmp_path / name)

    return load


def in_order(M, coords):
    P = M.relaxation.project(coords)
    return Model(P, continuous=M.continuous, congruences=M.congruences, **M.objective)


@pytest.mark.parametrize(
    ("text", "relations", "integers", "objective"),
    [
        (LP + "General\n x y\nEnd\n", "x, y >= 0, 2x + 3y <= 7", "xy", {"maximize": "x + y"}),
        (
            "\\* a title *\\\nMIN\n3x\n- -.5e1 y + 2\ns.t.\nx+x =< 4\n-y > -3 c: x - y = 0\nend",
            "0 <= x <= 2, y = x",
            "",
            {"minimize": "3x + 5y + 2"},
        ),
        (
            "min st r: -2 <= x + y + 1 <= 5\n 3 >= x\nbounds\n x free\n -INF <= y <= 1e30\nend",
            "-3 <= x + y <= 4, x <= 3",
            "",
            {"minimize": "0"},
        ),
        (
            "max x\nst\nbound\n2 >= x >= -1\n y = 0\nbin y\ninteger\n x\nsemi\nsos\nend",
            "-1 <= x <= 2, y = 0",
            "xy",
            {"maximize": "x"},
        ),
        (
            LP + "Lazy Constraints\n end: y <= 100000000000000000000\nBounds\n x <= -1\nEnd",
            "0x + 0y = 1",
            "",
            {"maximize": "x + y"},
        ),
        (
            MPS + "RHS\n r a 4 c 2\n r cost 3\nENDATA",
            "0 <= x <= 4, y = 2",
            "",
            {"minimize": "x - 3"},
        ),
        (
            MPS + "RHS\n a 4 c 2\nRANGES\n a -1 c -0.5\n b 9\nENDATA",
            "3 <= x <= 4, 1.5 <= y <= 2",
            "",
            {"minimize": "x"},
        ),
        (
            "OBJSENSE MAXIMIZE\n" + MPS + "RANGES\n r c 5\nBOUNDS\n MI b x\n UI b y 3\nENDATA",
            "x <= 0, 0 <= y <= 3",
            "y",
            {"maximize": "x"},
        ),
        (
            "ROWS\n N a\n N b\nOBJNAME\n b\nCOLUMNS\n m 'MARKER' 'INTORG'\n x a 1\n y b 2\n"
            "BOUNDS\n LO y -1\nENDATA",
            "0 <= x <= 1, y >= -1",
            "xy",
            {"minimize": "2y"},
        ),
        (
            "ROWS\n N a\nCOLUMNS\n x a 1\n y a 0\nBOUNDS\n BV b x\n LI b y 2\n PL b y\nENDATA",
            "0 <= x <= 1, y >= 2",
            "xy",
            {"minimize": "x"},
        ),
        (
            "ROWS\n N a\nCOLUMNS\n x a 1\n y a 0\nBOUNDS\n FR b x\n FX b y 0.1\nENDATA",
            "y = 1/10 + 0x",
            "",
            {"minimize": "x"},
        ),
    ],
)
def test_what_is_read(model, text, relations, integers, objective):
    continuous = [name for name in "xy" if name not in integers]
    assert model(text) == Model(relations, continuous=continuous, **objective)


ONE_ROW = "ROWS\n N obj\n L cap\nCOLUMNS\n x obj -1 cap 1\nRHS\n r cap 7\n"
CARDS = ["NAME", "ROWS", " N  obj", " L  cap", "COLUMNS"]
CARDS += ["    x         obj                 -1   cap                  1", "RHS"]
CARDS += ["    RHS       cap                  7", "ENDATA"]
GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


@pytest.mark.parametrize(
    "text",
    [
        ONE_ROW.replace(" r cap", " *RHS* cap") + "ENDATA",
        ONE_ROW.replace(" x ", " *x ") + "ENDATA",
        ONE_ROW.replace(" r cap", "  * a note on 2 rows\n  *see below\n r cap") + "ENDATA",
        ONE_ROW.replace("cap 1", "cap 1 $note").replace("L cap", "L cap $ 7 hours") + "ENDATA",
        ONE_ROW.replace("cap", "$cap") + "ENDATA",
        ONE_ROW.replace("RHS", "RHS first").replace("COLUMNS", "COLUMNS all") + "ENDATA t",
        ONE_ROW.replace(" r cap", "RHS cap") + "ENDATA\nIMPORTANCES\nx 2",
        ONE_ROW.replace(" L cap", "LAZYCONS 2\n L cap") + "ENDATA",
        ONE_ROW.replace(" L cap", "LAZYCONS\n L cap 3") + "ENDATA",
        ONE_ROW + "BOUNDS\n LO b x 0\n PL b x\n LO b x 0.0\nENDATA",
        "".join(f"{card:72}{number:08}\n" for number, card in enumerate(CARDS)),
        "Minimize\n -x\nSubject To:\n x <= 7\nEnd",
        "Minimize:\n -x\nst:\n x <= 9\nBounds:\n x <= 7\nEnd",
        "Minimize\n -x\nSubject To\n x <= 7\nGenerals:\n x\nEnd",
        "Minimize\n bounds:\n -x\nSubject To\n bounds:\n 2 x <= 14\n bound: x <= 9\nEnd",
        "Minimize\n -x\nSubject To\n x <= 9\nLazy Constraints 3\n lazy: x <= 7\nEnd",
        "Minimize\n multi - 2 multi\nSubject To\n multi <= 7\nEnd",
        "Minimize\n -x\nSubject To\n max-flow[0]: x <= 7\n 1st+2nd : x <= 8\nEnd",
        "Minimize\n -x\nSubject To\n x-1 <= 6\nEnd",
        GUROBI + "Minimize\n - x_-1\nSubject To\n a<b: x_-1 + 0 p+q[1,-2] <= 7\nEnd",
        "\\ File written by HiGHS\nmin\n -x\nst\n x <= 7\ngen\n unused\nend",
    ],
)
def test_dialects_of_one_model(model, text):
    assert model(text).optimum().value == -7


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_compressed_files(tmp_path, suffix, module):
    for format in "lp", "mps":
        PLAN.write(path := tmp_path / f"plan.{format}.{suffix}")
        assert module.decompress(path.read_bytes()).endswith((b"End\n", b"ENDATA\n"))
        assert read_model(path) == PLAN
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="damaged"):
        read_model(path)
    path.write_bytes(module.compress(b" " * 5_000_000))
    with pytest.raises(LimitError), limits(memory=10**6):
        read_model(path)


def test_fixed_mps_with_spaces_and_blanks(model):
    relations = "0 <= `x one` <= 4, y >= 0, `x one` + 2y <= 10"
    assert model(FIXED) == Model(relations, continuous=["x one", "y"], minimize=[1.5, 1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LP, "line 5: the file ends without End"),
        (LP + "End\nx >= 1", "line 6: 'x' stands after End"),
        (LP + " x <= 3 y\nEnd", "line 5: expected a new line"),
        (LP + " x <= y\nEnd", "expected a number, but found 'y'"),
        (LP + " x + 1/2 >= 0\nEnd", "found '/'"),
        (LP + " x y >= 0\nEnd", "found 'y'"),
        (LP + " 1 <= x >= 0\nEnd", "point the same way"),
        (LP + " e1 + 2e1 >= 0\nEnd", "a number or a product"),
        (LP + " q: [ x^2 ] <= 1\nEnd", "line 5: quadratic terms"),
        (LP + " q: x * y <= 1\nEnd", "quadratic terms"),
        ("min\n x + [ x * y ] / 2\nst\nend", "quadratic terms"),
        (LP + " i: x = 1 -> y <= 0\nEnd", "indicator"),
        (LP + "SOS\n s: S1:: x:1 y:2\nEnd", "SOS"),
        (LP + "Semi-Continuous\n x\nEnd", "semi-continuous"),
        (LP + "General Constraints\n x = ABS ( y )\nEnd", "general constraints"),
        ("max: 3x + 2y;\nc1: x + y <= 4;\nint x;", "lp_solve"),
        (LP + "Bounds:\n -3 <= x <= 5\nEnd", "line 5: solvers take 'Bounds:' for a row's name"),
        (LP + "Bounds: -3 <= x <= 5\nEnd", "drop the colon"),
        (LP + "bounds:\n x free\nEnd", "drop the colon"),
        (LP + "Generals\n x z\nEnd", "line 6: 'z' is in no row"),
        (LP + "Generals\n x y\nScenario low\nBounds\n x <= 3\nEnd", "line 7: scenarios"),
        (LP + "Scenario 0\nEnd", "scenarios"),
        (LP + " x_-1 + y <= 3\nEnd", "line 5: 'x_-1' is one name to Gurobi"),
        (LP + " x(-1) + y <= 3\nEnd", "one name to Gurobi"),
        ("Minimize multi-objectives\n a: Priority=1\n x\nst\nEnd", "several objectives"),
        ("Minimize\n a: x\n b: y\nst\nEnd", "several objectives"),
        ("ROWS\n N a 0 1 1e-06 0\nCOLUMNS\nENDATA", "line 2: several objectives"),
        (MPS + "SCENARIOS 1\n NAME 0\nENDATA", "scenarios"),
        (MPS + "ENDATA\nNAME t\nQMATRIX\n x x 1\nENDATA", "line 12: quadratic terms after"),
        (MPS + "BOUNDS\n BV b x\n UP b x 5\nENDATA", "line 12: 'x' has two upper bounds"),
        (MPS + "BOUNDS\n UP b x 0\n BV b x\nENDATA", "two upper bounds"),
        (MPS + "BOUNDS\n FR b x\n LO b x 5\nENDATA", "two lower bounds"),
        (MPS + " x b 2\nENDATA", "line 10: the column 'x' is in two places"),
        (MPS + "RHS\n *r d 2\nENDATA", "'d' is not one of the rows"),
        ("DIM = 1\nCONV_SECTION\n0\nCOMMENT\nEND\nCONE_SECTION\n1\nEND", "line 5: .*cuts the file"),
        (MPS, "ends without ENDATA"),
        (MPS + " z d 1\nENDATA", "line 10: 'd' is not one of the rows"),
        (MPS + " y b 2\nENDATA", "twice"),
        (MPS + " z a one\nENDATA", "line 10.*one"),
        (MPS + "RHS\n r a 1\n s b 1\nENDATA", "keep only one"),
        (MPS + "BOUNDS\n UP b z 1\nENDATA", "'z' is not one of the columns"),
        (MPS + "BOUNDS\n SC b x 1\nENDATA", "semi-continuous"),
        (MPS + "QUADOBJ\n x x 1\nENDATA", "quadratic"),
        (MPS + "SOS\n S1 s 1\nENDATA", "SOS"),
        (MPS + "INDICATORS\n IF a x 1\nENDATA", "indicator"),
        (FIXED.replace("1.D1", "1.Q1"), "line 10"),
        ("DIM = 2\nINEQUALITIES_SECTION\nx3 <= 1\nEND", "line 3: x3 is not one of"),
        ("DIM = 2\nINEQUALITIES_SECTION\nx1 x2 <= 1\nEND", "line 3: expected a term"),
        ("DIM = 2\nCONV_SECTION\n1 2 3\nEND", "line 3: expected 2 numbers"),
        ("DIM = 2\nCONV_SECTION\n1 2\n", "without END"),
        ("amb_space 1 congruences 1 1 0", "modulus"),
        ("amb_space 1 lattice 1 1/2", "must be an integer"),
    ],
)
def test_what_is_refused(model, text, message):
    with pytest.raises(InputError, match=message):
        model(text)


@pytest.mark.parametrize(
    "text",
    [
        "min\n" + "+".join(f"x{i}" for i in range(100_001)) + "\nst\nend",
        LP + " x <= 1e99999\nEnd",
        ROWS + "".join(f" x{i} a 1\n" for i in range(100_001)) + "ENDATA",
        "DIM = 999999\nCONV_SECTION\nEND",
        # The limit comes before the fault at the end is reached.
        "min\n" + "+".join(f"x{i}" for i in range(100_001)) + "\nst\n? ?",
        "DIM = 500\nINEQUALITIES_SECTION\n" + "x1 >= 0\n" * 20_001,
        ROWS + "".join(f" x{i} a 1/{i}{'0' * 60_000}1\n" for i in (1, 2)) + "ENDATA",
        ROWS + "".join(f" x{i} cost 1/{i}{'0' * 60_000}1\n" for i in (1, 2)) + "ENDATA",
    ],
    ids=range(8),
)
def test_limits(model, text):
    with pytest.raises(LimitError):
        model(text)


def test_read_gives_a_set_only_if_that_loses_nothing(load):
    assert (
        load(LP + "End")
        == load(LP + "General\n x y\nEnd")
        == PolyhedralSet("x, y >= 0, 2x + 3y <= 7")
    )
    for text in LP + "General\n x\nEnd", "amb_space 1 congruences 1 1 2":
        with pytest.raises(InputError, match="read_model"):
            load(text)


def test_porta(load):
    text = (
        "COMMENT made for this test\nDIM = 2\nVALID\n1 1\nLOWER_BOUNDS\n0 -1\nUPPER_BOUNDS\n9 4\n"
        "INEQUALITIES_SECTION\n(  1) +2x1-  1/2x2 =< 7\n x2 >= -x1 + 1\nEND\nstrong validity table"
    )
    assert load(text) == PolyhedralSet("0 <= x1 <= 9, -1 <= x2 <= 4, 2x1 - x2/2 <= 7, x1 + x2 >= 1")
    assert load("DIM=2\nCONE_SECTION\n( 1) 1 - 1/2\nEND") == PolyhedralSet([[0, 0]], [[2, -1]])
    text = (
        "DIM = 1\nCONV_SECTION\n( 1) 3 # -5..-1 : 0\nCOMMENT\nEND of points\nCONE_SECTION\n1\nEND"
    )
    assert load(text) == PolyhedralSet([[3]], [[1]])


@pytest.mark.parametrize(
    ("items", "congruences"),
    [
        ("congruences 1 1 2 3", ["x1 + 2x2 = 0 mod 3"]),
        ("inhom_congruences 1 1 2 -1 4", ["x1 + 2x2 = 1 mod 4"]),
        ("constraints 2 1 0 ~ 1 2 0 1 ~ 0 (3)", ["x1 = 1 mod 2", "x2 = 0 mod 3"]),
        ("constraints 1 symbolic x[1] ~ x[2] + 1 (3);", ["x1 - x2 = 1 mod 3"]),
        ("lattice 3 2 1 0 3 2 4 offset 1 0", ["x1 = 1 mod 2", "x1 - 2x2 = 1 mod 6"]),
        ("lattice 1 2 2", ["x1 = 0 mod 2", "x1 = x2 mod 99"]),
    ],
)
def test_normaliz_lattices(model, items, congruences):
    M = model(f"amb_space 2 nonnegative inhom_inequalities 1 -1 -1 12 {items}")
    expected = Model("x1, x2 >= 0, x1 + x2 <= 12", congruences=congruences)
    assert M.integer_points().tolist() == expected.integer_points().tolist()


def highs_reading(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def glpk(path, *options):
    kind = {".lp": "--lp", ".mps": "--freemps"}[path.suffix]
    subprocess.run(["glpsol", kind, path, *options], check=True, capture_output=True)


def glpk_optimum(path, is_maximum):
    if path.suffix == ".mps":
        # GLPK has no OBJSENSE, and takes the sense as an option.
        path.write_text(path.read_text().replace("OBJSENSE\n    MAX\n", ""))
    glpk(path, "--max" if is_maximum else "--min", "-w", path.with_suffix(".sol"))
    lines = path.with_suffix(".sol").read_text().splitlines()
    return float(next(line for line in lines if line.startswith("s ")).split()[-1])


AWKWARD = [
    "end",
    "inflow",
    "x[1]",
    "x(1)",
    "2a",
    "a b",
    "RHS",
    "é",
    "-",
    "inthull_constant",
    "e1",
    "$",
]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("seed", range(40))
def test_solvers_read_what_is_written(tmp_path, suffix, seed):
    rng, path = Random(seed), tmp_path / f"model{suffix}"
    sample = model_oracle.random_sample(rng)
    M, names = sample.model(), rng.sample(AWKWARD, sample.dimension)
    terms = [f"{rng.randint(-30, 30) / 8}*{name}" for name in M.relaxation.coords]
    sense, objective = rng.choice(("maximize", "minimize")), "+".join([*terms, str(seed % 3)])
    M = Model(
        M.relaxation, continuous=M.continuous, congruences=M.congruences, **{sense: objective}
    )
    if not M.congruences:
        M.write(path)
        assert read_model(path) == M
        costs, continuous = (
            [rng.randint(-9, 9) for _ in names],
            [names[j] for j in sample.continuous],
        )
        M = (
            Model(M.relaxation, coords=names, continuous=continuous, **{sense: costs})
            if seed % 2
            else M
        )
    M.write(path)
    highs = highs_reading(path)
    if sample.is_boxed and sample.corners():
        value = M.optimum().value
        highs.run()
        assert (
            read_model(path).optimum().value
            == value
            == pytest.approx(highs.getObjectiveValue(), abs=1e-4)
        )
        if shutil.which("glpsol"):
            assert glpk_optimum(path, sense == "maximize") == pytest.approx(value, abs=1e-4)


def test_what_pulp_writes(tmp_path):
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    variable = getattr(problem, "add_variable", pulp.LpVariable)
    n, b = variable("n", 0, cat="Integer"), variable("b", cat="Binary")
    x, f = variable("x", -2.5, 40), variable("f")
    problem += 2 * n + 1.125 * x + 3 * b + 0.25 * f
    for row in n + 0.375 * x + f <= 12.5, f - 8 * b >= -3.25, n - x >= 1, n - x <= 6:
        problem += row
    problem.writeLP(str(tmp_path / "plan.lp"))
    problem.writeMPS(str(tmp_path / "plan.mps"))
    for name in "plan.lp", "plan.mps":
        assert in_order(read_model(tmp_path / name), PLAN.relaxation.coords) == PLAN


@pytest.mark.parametrize("cost", ["2.000000000000e+00", "-2.000000000000e0"], ids=["3", "4"])
def test_maximum_of_each_version_of_pulp(tmp_path, cost):
    (path := tmp_path / "plan.mps").write_text(
        f"*SENSE:Maximize\nNAME a\nROWS\n N  OBJ\nCOLUMNS\n    x OBJ {cost}\nRHS\n"
        f"BOUNDS\n UP BND x {cost.lstrip('-')}\nENDATA\n"
    )
    assert read_model(path).optimum().value == 4


def test_variables_that_are_named_as_keywords(model):
    text = "Minimize\nOBJ: bin + end\nSubject To\n_C1: end - bin >= 1\nGenerals\nbin\nend\nEnd\n"
    assert model(text) == Model("bin, end >= 0, end - bin >= 1", minimize="bin + end")


def test_what_pyomo_writes(tmp_path):
    m = pyomo.ConcreteModel()
    m.n, m.b = pyomo.Var(within=pyomo.NonNegativeIntegers), pyomo.Var(within=pyomo.Binary)
    m.x, m.f = pyomo.Var(bounds=(-2.5, 40)), pyomo.Var()
    m.gain = pyomo.Objective(
        expr=2 * m.n + 1.125 * m.x + 3 * m.b + 0.25 * m.f, sense=pyomo.maximize
    )
    m.rows = pyomo.ConstraintList()
    for row in m.n + 0.375 * m.x + m.f <= 12.5, m.f - 8 * m.b >= -3.25, (1, m.n - m.x, 6):
        m.rows.add(row)
    for name in "plan.lp", "plan.mps":
        m.write(str(tmp_path / name), io_options={"symbolic_solver_labels": True})
        assert in_order(read_model(tmp_path / name), PLAN.relaxation.coords) == PLAN


def test_what_highs_and_glpk_write(tmp_path):
    PLAN.write(ours := tmp_path / "plan.lp")
    for name in "highs.lp", "highs.mps":
        highs_reading(ours).writeModel(str(tmp_path / name))
        assert in_order(read_model(tmp_path / name), PLAN.relaxation.coords) == PLAN
    for option in ["--wlp", "--wmps", "--wfreemps"] * bool(shutil.which("glpsol")):
        glpk(ours, "--check", option, tmp_path / "glpk")
        M = in_order(read_model(tmp_path / "glpk"), PLAN.relaxation.coords)
        assert (M.relaxation, M.continuous) == (PLAN.relaxation, PLAN.continuous)


def test_names_and_ranges_survive_every_format(model, tmp_path):
    text = MPS + "RHS\n r a 4.25 c 2\nRANGES\n r a 1\nENDATA"
    model(text).write(tmp_path / "first.mps")
    read_model(tmp_path / "first.mps").write(tmp_path / "model.json")
    read_model(tmp_path / "model.json").write(tmp_path / "second.mps")
    first, second = ((tmp_path / f"{name}.mps").read_text() for name in ("first", "second"))
    assert first == second
    assert " ".join(first.split()[:13]) == "NAME t ROWS N cost G a L a_2 G b E c"
    assert json.loads((tmp_path / "model.json").read_text())["version"] == 2
    model(text).write(tmp_path / "model.lp")
    assert " a: 4 x >= 13\n a_2: 4 x <= 17\n" in (tmp_path / "model.lp").read_text()


def test_names_that_cplex_misreads_are_written_otherwise_and_read_back(tmp_path):
    names = ["e", "E1", "ee", "e.1", "x|y", "ex"]
    box = PolyhedralSet.from_inequalities([[2] * 6], [13], coords=names)
    (M := Model(box, continuous=["e"], maximize=[1] * 6)).write(path := tmp_path / "names.lp")
    assert " 2 _e + 2 _E1 + 2 _ee + 2 _e.1 + 2 x_y + 2 ex <= 13" in path.read_text()
    assert read_model(path) == M


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_a_long_coefficient_leaves_the_other_terms_their_weight(tmp_path, suffix):
    text = "0 <= x <= 50, 0 <= z <= 50, 0 <= y <= 1, x + z + 10^14*y <= 2"
    Model(text, maximize="x + z").write(path := tmp_path / f"long{suffix}")
    (highs := highs_reading(path)).run()
    assert highs.getObjectiveValue() == 2


def test_a_dummy_or_a_range_column_does_not_stop_a_count(model):
    rows = (
        "Subject To\n c: 2 a + 2 b + Rgc = 3\nBounds\n Rgc <= 2\n __dummy = 0\nBinaries\n a b\nEnd"
    )
    M = model("Minimize\n __dummy\n" + rows)
    assert (M.count_integer_points(), M.integer_points().tolist()) == (
        2,
        [[0, 0, 1, 1], [0, 1, 0, 1]],
    )


def test_what_a_format_cannot_hold(tmp_path):
    with pytest.raises(InputError, match="cannot hold continuous"):
        PLAN.write(tmp_path / "plan.ine")
    with pytest.raises(InputError, match="no exact decimal form"):
        Model("x >= 0", minimize="x/3").write(tmp_path / "third.lp")
    M = Model("0 <= 3x1 <= 100000000000000000001", congruences=["x1 = 2 mod 5"])
    M.write(tmp_path / "lattice.in")
    assert read_model(tmp_path / "lattice.in") == M
    M.relaxation.write(tmp_path / "set.mps")
    assert read(tmp_path / "set.mps").vertices[1, 0] == Fraction(10**20 + 1, 3)
