"""The `inthull` command."""

import os
import subprocess
import sys

import pytest

import inthull
import models
from inthull._command import main

TRIANGLE = "2x+5y<=64, 7x+5y>=20, 3x-6y<=-7"
COMMAND = [sys.executable, "-m", "inthull"]


@pytest.fixture
def run(capfd):
    def run(*arguments):
        try:
            status = main([str(word) for word in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capfd.readouterr()

    return run


def test_a_readable_hull(run):
    expected = (
        "coordinates: x\nvertices (1):\n  (-1)\nrays (1):\n  (1)\ninequalities (1):\n  x >= -1\n"
    )
    assert (
        run("hull", "-2x<=3")
        == run("hull", "--threads=1", "-2x<=3", "--algorithm", "enumerate")
        == (0, expected, "")
    )
    assert run("hull", "-2x=1") == (0, "empty\n", "")


def test_classes_of_facets(run, tmp_path):
    corner = "0<=x<=3/2, 0<=y<=3/2, 0<=z<=3/2, x+y+z<=2, w=x"
    status, text, _ = run("hull", corner, "--classes", "--c", "w,x,y,z")
    assert (status, text.splitlines()[0]) == (0, "coordinates: w, x, y, z")
    assert text.splitlines()[-6:] == [
        "equations (1):",
        "  w - x = 0",
        "inequalities (7 in 3 classes):",
        "  3 like x >= 0",
        "  3 like z <= 1",
        "  1 like x + y + z <= 2",
    ]
    run("hull", corner, "--classes", "--coords", "w,x,y,z", "-o", tmp_path / "classes.txt")
    assert (tmp_path / "classes.txt").read_text() == text
    for arguments in (
        ("x>=y", "--classes"),
        (corner, "--classes", "--to", "json"),
        (corner, "--group", "affine"),
    ):
        status, text, error = run("hull", *arguments)
        assert (status, text, "--classes" in error) == (1, "", True)


def test_classes_under_permutations_with_a_checkpoint(run, tmp_path):
    square = "0 <= x <= 3/2, 0 <= y <= 3/2", "--classes", "--group", "permutations"
    for _ in range(2):
        text = run("hull", *square, "--checkpoint", tmp_path / "state")[1]
        assert text.splitlines()[-2:] == ["  2 like x >= 0", "  2 like y <= 1"]
    assert run("hull", *square, "--new")[1].endswith("(2 in 1 class):\n  2 like x <= 1\n")
    assert "another set" in run("hull", *square[:2], "--checkpoint", tmp_path / "state")[2]
    assert run("hull", "x, y >= 0", "--classes")[1].endswith("  2 like x >= 0\n")


def test_vertices_come_before_facets_that_take_long(run):
    status, text, error = run("hull", *models.cuts(9).build().relations, "--memory", 10**7)
    assert (status, len(text.splitlines())) == (1, 2 + 2**8)
    assert "memory limit" in error


def test_count_points_and_convert(run):
    assert run("count", TRIANGLE) == (0, "114\n", "")
    assert run("count", "0 <= x < 10^5000")[1] == "1" + "0" * 5000 + "\n"
    assert (
        run("points", "0<=x<=1", "y=2x", "--coords", "y,x", "--to", "tsv")[1]
        == "y\tx\n0\t0\n2\t1\n"
    )
    assert run("points", "x=10^20")[1] == f"x\n{10**20}\n"
    assert run("convert", "0<=2x<=1", "--to", "csv")[1] == "x\n0\n1/2\n"


def test_files_in_and_out(run, tmp_path):
    assert run("hull", TRIANGLE, "-o", tmp_path / "hull.ext") == (0, "", "")
    assert run("count", tmp_path / "hull.ext")[1] == "114\n"
    assert run("plot", tmp_path / "hull.ext", "-o", tmp_path / "hull.png")[0] == 0
    assert (tmp_path / "hull.png").read_bytes().startswith(b"\x89PNG")


def test_version_and_help(run):
    assert run("--version") == (0, f"inthull {inthull.__version__}\n", "")
    assert "examples:" in run("--help")[1]
    assert "inthull points" in run("points", "--help")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hull", "x*y<=1"], "not linear"),
        (["hull", "missing.ine"], "missing.ine: No such file"),
        (["hull", "x>=0", "--to", "xml"], "unknown format"),
        (["hull", "x>=0", "--algorithm", "fast"], "unknown algorithm"),
        (["hull", "x>=0", "--threads", "0"], "threads must be"),
        (["hull", "x>=0", "--timeout", "0"], "timeout"),
        (["hull", "x>=0", "-o", "missing/out.ine"], "missing/out.ine: No such file"),
        (["points", "x>=0"], "infinitely many"),
        (["plot", "w + x + y + z >= 0", "--to", "png"], "2 or 3 coordinates"),
        (["plot", TRIANGLE], "no screen"),
        ([], "required"),
    ],
)
def test_an_error_is_one_line(run, arguments, message):
    status, output, error = run(*arguments)
    assert (status != 0, output, error.count("\n")) == (True, "", 1)
    assert message in error


def test_a_run_that_fails_half_way_leaves_the_output_file_alone(run, tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("before")
    assert run("points", "0<=x<=10^15", "--timeout", "0.2", "-o", path)[0] == 1
    assert (path.read_text(), list(tmp_path.iterdir())) == ("before", [path])


def test_standard_input():
    done = subprocess.run(
        [*COMMAND, "count", "-"], input=TRIANGLE.encode("utf-16"), capture_output=True
    )
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, b"114", b"")


def test_a_closed_pipe_gives_no_traceback():
    with subprocess.Popen(
        [*COMMAND, "points", "0<=x<=10^15"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        child.stdout.close()
        error = child.stderr.read()
    assert (child.returncode != 0, error.count(b"\n"), error[:8]) == (True, 1, b"inthull:")


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_not_in_a_pipe():
    weights = "10007a + 20011b + 30029c + 40031d + 50047e + 60077f + 70079g + 80107h + 90121i"
    command = [
        *COMMAND,
        "hull",
        *(f"{x} >= 0" for x in "abcdefghi"),
        f"{weights} <= 10^12",
        "--timeout",
        "0.7",
    ]
    assert b"facets" not in subprocess.run(command, capture_output=True).stderr
    screen, terminal = os.openpty()
    subprocess.run(command, stderr=terminal)
    assert b"facets confirmed" in os.read(screen, 1 << 16)
    os.close(screen), os.close(terminal)


MODEL = (
    "Maximize\n gain: y - x\nSubject To\n link: 2 y - 5 x <= 0\n cap: y <= 6\n"
    "Bounds\n x <= 3\nGeneral\n x\nEnd\n"
)


def test_a_model(run, tmp_path):
    (path := tmp_path / "model.lp").write_text(MODEL)
    assert run("hull", path, "--new") == (0, "new inequalities (1):\n  y <= x + 3\n", "")
    assert run("optimum", path) == (0, "maximum: 3\n  y = 5\n  x = 2\n", "")
    assert run("optimum", path, "--minimize", "-y")[1].startswith("minimum: -6\n")
    assert run("cut", path) == run("cut", path, "--point", "6,12/5") == (0, "y <= x + 3\n", "")
    assert run("cut", path, "--point", "-1 0")[1] == "y >= 0\n"
    assert run("cut", path, "--point=1,1")[1] == "the point is in the integer hull\n"
    assert run("points", path, "--onto", "x")[1] == "x\n0\n1\n2\n3\n"
    assert run("convert", path)[1].endswith("continuous: y\nmaximize: y - x\n")
    for arguments in ("count", path), ("convert", path, "--to", "ine"):
        assert run(*arguments)[:2] == (1, "")
    M = inthull.read_model(path)
    for name in "tight.json", "tight.mps", "tight.lp":
        assert run("hull", path, "--o", tmp_path / name) == (0, "", "")
        expected = inthull.Model(M.integer_hull(), continuous=["y"], maximize="y - x")
        assert inthull.read_model(tmp_path / name) == expected
        assert run("hull", tmp_path / name, "--new")[1] == "nothing is missing\n"
    assert " gain: y - x\nSubject To\n link: 2 y - 5 x <= 0\n" in (tmp_path / name).read_text()
    assert "left out" in run("hull", path, "--onto", "y", "--to", "lp")[2]
    assert run("hull", path, "--new", "--to", "relations")[1] == "# coords: y, x\ny - x <= 3\n"


def test_a_verdict(run, tmp_path):
    (path := tmp_path / "model.lp").write_text(MODEL)
    lines = run("check", path, "y <= x + 3")[1].splitlines()
    assert lines[:3] == [
        "valid, and a facet: its face has dimension 1",
        "coordinates: y, x",
        "points (2):",
    ]
    assert sorted(lines[3:]) == ["  (5, 2)", "  (6, 3)"]
    for relation, summary in [
        ("-y>=-6", "valid, but not a facet: its face has dimension 0"),
        ("2y <= 13", "valid, but it touches nothing: its least slack is 1"),
        ("y <= x", "not valid: points break it by up to 3"),
    ]:
        assert run("check", path, relation)[1].splitlines()[0] == summary
    assert "any amount" in run("check", "x >= 0", "y >= 0", "x <= y")[1]
    assert run("check", "2x = 1", "x <= -9") == (0, "valid: no point counts\n", "")
    assert run("check", path, "x = 1")[0] == 1


def test_a_cut_is_spelt_with_few_terms(run):
    plant = "a + b = 1, 0 <= a <= 2y, 0 <= b <= 2z, y, z <= 1", "--continuous", "a,b"
    assert run("cut", *plant, "--point", "1,0,1/2,0")[1] == "a <= y\n"
    assert run("cut", "a + b + c = 5, 1 <= 2b <= 3", "--point", "2,3/2,3/2")[1] == "b <= 1\n"
    assert run("cut", "2x = 1", "--point", "0")[1] == "0 <= -1\n"


def test_missing_facets_by_classes_and_as_a_stream(run, tmp_path):
    model = (
        "a, b, c >= 0, a, b, c <= 1, a + b <= 1, 2a + 2c <= 3, 2b + 2c <= 3, 2d = 2e, 0 <= 2d <= 1"
    )
    new = ["d = 0", "a + b + c <= 1"]
    assert run("hull", model, "--new", "--stream")[1].splitlines() == new
    assert run("hull", model, "--new", "--classes")[1] == (
        "new equations (1):\n  d = 0\nnew inequalities (1 in 1 class):\n"
        "  1 like a + b + c <= 1  (the input has 3 more)\n"
    )
    assert run("hull", model, "--stream", "-o", path := tmp_path / "facets.txt")[0] == 0
    hull = inthull.PolyhedralSet(model).integer_hull()
    assert sorted(path.read_text().splitlines()) == sorted(hull.relations)
    assert run("hull", "0 <= x <= 1", "--new", "--stream") == (
        0,
        "",
        "inthull: nothing is missing\n",
    )
    assert run("hull", "2x = 1", "--stream")[1] == "0 <= -1\n"
    for options in [], ["--stream"], ["--classes"], ["--to", "relations"]:
        assert run("hull", "x = 1, x = 2", "--new", *options)[1].endswith("0 <= -1\n")
    for other in ["--classes"], ["--to", "lp"], ["--algorithm", "enumerate"]:
        assert run("hull", model, "--stream", *other)[:2] == (1, "")


def test_a_timeout_leaves_the_bound_and_the_best_point(run, tmp_path):
    for size in range(150, 5000, 150):
        P = models.knapsacks(size, 30).build()
        inthull.Model(P, maximize=[1] * size).write(path := tmp_path / "hard.json")
        status, text, note = run("optimum", path, "--timeout", size / 100)
        if "best so far" in text:
            break
    bound, best, *point = (int(line.split()[-1]) for line in text.splitlines())
    assert (status, text[:12], "timeout" in note) == (1, "upper bound:", True)
    assert point in P and sum(point) == best <= bound


def test_a_file_with_no_integer_variable(run, tmp_path):
    (path := tmp_path / "model.lp").write_text(MODEL.replace("General\n x\n", ""))
    status, text, note = run("count", path)
    assert (status, text, "all are taken as integer" in note) == (0, "17\n", True)
    assert run("optimum", path) == (0, "maximum: 18/5\n  y = 6\n  x = 12/5\n", "")
    assert run("optimum", path, "--continuous", "y")[1].startswith("maximum: 3\n")
    assert run("convert", path, "--to", "ine")[0] == 0


def test_a_facet_is_not_new_if_it_differs_by_an_equation(run):
    relations = "`x(1,2)` >= 0", "y, z >= 0, 2z <= 1, `x(1,2)` + y + z = 3"
    assert (
        run("hull", *relations, "--new", "--continuous", "x(1,2),y")[1]
        == "new equations (1):\n  z = 0\n"
    )


def test_a_warning_is_one_line_and_a_tolerance_ends_it(run):
    text = "0 <= 0.1x <= 0.29999999999999993"
    status, count, note = run("count", text)
    assert (status, count, note.count("\n")) == (0, "3\n", 1)
    assert note.startswith("inthull: warning: the input has a long number")
    assert run("count", text, "--tolerance", "1e-9") == (0, "4\n", "")
    assert run("count", text, "--tolerance", "0") == (0, "3\n", "")


def test_declared_parameters_are_not_added_up_over(run, tmp_path):
    text = "[n, m] -> { [i] : 0 <= i < n and n <= m <= 5 }"
    formula = run("count", "0 <= i < n <= m <= 5", "--parameters", "n,m")
    assert run("count", text) == run("count", text, "--parameters", "n") == formula
    assert "hides the parameter n" in run("count", text, "--onto", "i")[2]
    (tmp_path / "loop.polylib").write_text("2 4\n1 1 0 0\n1 -1 1 0\n0 3\nn")
    formula = run("count", "0 <= i <= n", "--parameters", "n")
    assert run("count", tmp_path / "loop.polylib") == formula


def test_a_strict_relation_is_refused_where_rounding_would_change_the_answer(run):
    for words in ["ehrhart"], ["hull", "--continuous", "x"]:
        status, _, message = run(*words, "0 <= x < 1")
        assert (status, "strict" in message) == (1, True)
    assert run("cut", "x, y >= 0, 2x + 3y < 6", "--maximize", "x")[0] == 0
    assert run("convert", "0 <= x < 3", "--to", "ieq")[0] == 0


def test_points_with_a_fraction(run):
    assert run("points", "0 <= x <= 1, 2y = x", "--continuous", "y")[1] == "x,y\n0,0\n1,1/2\n"


@pytest.mark.parametrize(
    "words",
    [
        ["(0,0), (3,0), (0,3)"],
        ["(0, 0)", "(3, 0)", "(0, 3)"],
        ["[(0,0), (6/2,0), (0,3.0)]"],
        ["{(0 0) (3 0) (0 3)}"],
        ["((0,0); (3,0); (0,3))"],
        ["[0,0], [3,0], [0,3]"],
        ["[[0,0], [3,0], [0,3]]"],
    ],
)
def test_typed_vertices(run, words):
    assert run("count", *words) == (0, "10\n", "")
    assert run("points", *words, "--interior", "--coords", "a,b") == (0, "a,b\n1,1\n", "")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["count", "(0,0), (1), (0,1)"], "vertex 2 has 1 coordinates"),
        (["count", "(0,0), (1,a)"], 'vertex 2: "a" is not a number'),
        (["count", "(0,0), (1,0"], "vertex 2: expected numbers in brackets"),
        (["count", "0 < x < 3", "--interior"], "strict relation"),
        (["count", "0 <= x <= n", "--interior", "--parameters", "n"], "does not go with"),
    ],
)
def test_doubtful_vertices_and_interiors_are_refused(run, words, message):
    status, output, error = run(*words)
    assert (status, output) == (1, "") and message in error


def test_a_series(run):
    assert run("ehrhart", "(0,0), (3,0), (0,3)", "--series")[1] == "(1 + 7*z + z^2) / (1 - z)^3\n"
    assert run("ehrhart", "3x = 1", "--series")[1] == "1 / (1 - z^3)\n"
    assert run("ehrhart", "0x = 1", "--series")[1] == "1\n"


def test_a_union_in_isls_notation(run, tmp_path):
    text = "{ S[i, j] : 0 <= i < 5 and i mod 2 = 0 and (j = 0 or j = i) }"
    (path := tmp_path / "set.isl").write_text(f"# a comment\n{text}\n")
    assert run("count", text) == run("count", path) == (0, "5\n", "")
    assert run("points", path, "--onto", "j")[1] == "j\n0\n2\n4\n"
    assert run("count", text, "--parameters", "i")[1].count("i = 0 mod 2") == 2
    assert run("hull", path, "--to", "csv")[1] == "i,j\n0,0\n4,0\n4,4\n"
    for words, message in (["hull", "--new"], "one polyhedron"), (["ehrhart"], "IntegerSet"):
        assert message in run(*words, text)[2]
    assert subprocess.check_output([*COMMAND, "count", "-"], input=text, text=True) == "5\n"


def test_images_as_a_formula(run):
    found = run("count", "0 <= i < n, x = 2i", "--onto", "x", "--parameters", "n")
    assert found == (0, "n  if n >= 1\n0  otherwise\n", "")
