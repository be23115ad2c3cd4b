"""Files: round trips, each format's own forms, files as people save them, and what is refused."""

import codecs
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inthull import InputError, InputWarning, PolyhedralSet, UnboundedError, read
from support import fuzzing, oracle

SUFFIXES = ["ine", "ext", "in", "txt", "csv", "tsv", "json", "lp", "mps", "ieq", "poi"]
TRIANGLE = PolyhedralSet([[-2.5, -0.2], [2.2, -0.7], [3.6, 39]], ["x", "y"])


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.filterwarnings("ignore:.*PORTA")
@settings(max_examples=60)
@given(rng=st.integers(0, 2**32).map(Random), dimension=st.integers(1, 3))
def test_round_trip_by_name_and_by_content(load, suffix, rng, dimension):
    P = oracle.random_sample(rng, dimension, suffix.endswith("sv") or rng.random() < 0.5).P
    path = load.folder / f"set.{suffix}"
    P.write(path)
    assert (
        oracle.described(read(path))
        == oracle.described(load(path.read_bytes()))
        == oracle.described(P)
    )


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.filterwarnings("ignore:.*PORTA")
def test_5000_digits_are_stored(tmp_path, suffix):
    P = PolyhedralSet([[0, 0], [10**5000 + 1, "1/3"], [1, 7]])
    P.write(tmp_path / f"set.{suffix}")
    assert read(tmp_path / f"set.{suffix}") == P


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv", "json"])
@pytest.mark.parametrize(
    "coords",
    [
        ["=1+1", "@a"],
        ["a;=b", 'c,"d'],
        ["1", "'e"],
        ["# f", "-g"],
        ["nan", "`"],
        ["x<1", "2.5"],
        ["a b"],
    ],
)
def test_any_names_survive_and_none_becomes_a_formula(tmp_path, suffix, coords):
    path = tmp_path / f"set.{suffix}"
    P = PolyhedralSet([[1] * len(coords)], coords)
    P.write(path)
    assert (read(path), read(path).coords) == (P, coords)
    if suffix.endswith("sv"):
        assert not any(f'"{sign}' in path.read_text() for sign in "=+-@")


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
        lambda text: text.replace("-", "\u2212").replace("\u2212rep", "-rep").encode(),
    ],
)
def test_any_encoding_and_line_end(load, suffix, save):
    TRIANGLE.write(load.folder / f"clean.{suffix}")
    assert load(save((load.folder / f"clean.{suffix}").read_text()), f"saved.{suffix}") == TRIANGLE


@pytest.mark.parametrize(
    "text",
    [
        "-2.5,-0.2\n2.2,-0.7\n3.6,39",
        "Corners of 2026\n\nx,y\n-2.5,-0.2\n,\n2.2,-0.7\n3.6,39\n",
        "Corners,\n-2.5,-0.2\n2.2,-0.7\n3.6,39\n",
        "sep=;\nx;y\n-2,5;-0,2\n2,2;-0,7\n3,6;39\n",
        '"x","y"\n"-2,5","-0,2"\n"2,2","-0,7"\n"3,6","39"\n',
        "x\ty\n-2,5\t-0,2\n2,2\t-0,7\n3,6\t39\n",
        ",x,y,\n, -2.5 ,-2E-1,\n,+2.2,-7/10,\n,3.6,39,\n",
        ",x,y\n0,-2.5,-0.2\n1,2.2,-0.7\n2,3.6,39\n",
        "name,x,y,note\n-,m,m,-\nA,-2.5,-0.2,checked\nB,2.2,-0.7,\nP3,3.6,39,top\n",
        "# from a script\n-2.5  -0.2\n 2.2  -0.7\n 3.6    39\n",
    ],
)
def test_tables_as_people_save_them(load, text):
    assert load(text, "set.csv") == load(text, "set.txt") == TRIANGLE


@pytest.mark.parametrize(
    ("text", "relations"),
    [
        ("We begin here\nbegin\n2 2 real\n0.1\n1 3 -1\nend\nmaximize\n0 1", "-1/10 <= x <= 3"),
        ("nonnegative\nbegin\n***** 3 rational\n1/2 -1 -1\nend", "x >= 0, y >= 0, x + y <= 1/2"),
        ("*V-representation\nbegin 1 2 integer 4 -2 end\nlinearity 1 1", "x = 2"),
        (
            "begin\n***** 2 rational\n1 5\nV-representation\nbegin\n***** 2 rational\n1 4\nend",
            "x = 4",
        ),
        ("begin\n1 3 integer\n0 1 1\nend\nhull", "x = y, x >= 0"),
        (
            "V-representation\nlinearity 1 2\nbegin\n2 3 integer\n2 1 0\n0 0 1\nend",
            "x = 1/2, 0y = 0",
        ),
        ("amb_space 2 inhom_equations 1 1 1 -5 IntegerHull", "x + y = 5, x >= 0, y >= 0"),
        ("amb_space 2 equations 1 1 1 no_pos_orth_def", "x + y = 0"),
        ("amb_space 2 /* a\nb */ constraints 2 2 3 <= 7 1 0 > -1", "2x + 3y <= 7, x >= 0"),
        (
            "amb_space 2 constraints 1 symbolic 2x[1] + 1 <= 8 - 3*x[2]; nonnegative",
            "2x + 3y <= 7, x >= 0, y >= 0",
        ),
        ("amb_space 2 strict_inequalities 1 sparse 1..2:1; signs 0 -1", "x + y >= 1, y <= 0"),
        ("amb_space auto vertices [[1, 0, 2]] cone transpose [[1], [0]]", "x >= 1/2, y = 0"),
        ("amb_space 2 polytope 2 0 3", "0 <= x <= 3, y = 1"),
        ("amb_space 2 cone 2 1 0 1 2 grading unit_vector 1", "x = 1, 0 <= y <= 2"),
        ("amb_space 2 subspace 1 1 1 inhom_inequalities 1 1 0 -1 grading 1 1", "x = y, x >= 1"),
        ("My feasible region\n# coords: y, x\nx >= 0\ny = 1 # fixed\n", "x = 1, y >= 0"),
        ("[[0, 0],\n [2, 0],\n [0, 2]\n]\n", "x, y >= 0, x + y <= 2"),
        ("[\n  x >= 0, y = 1\n],\n[x, y]\n", "x >= 0, y = 1"),
        ("{ [i] }", "0i = 0"),
        ("Subject to:\nc1: x >= 0\nmin >= 1\nmin <= x", "1 <= min <= x"),
        (
            '{"format": "inthull", "version": 1, "ambient_dimension": 1, "vertices": [[0.1]]}',
            "10x = 1",
        ),
    ],
)
def test_each_formats_own_forms(load, text, relations):
    assert oracle.described(load(text)) == oracle.described(PolyhedralSet(relations))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "x,y\n1,2\n3,\n", "line 3, column 2: the cell is empty"),
        ("a.csv", "1,2\n3,4\ntotal,6\n", "line 3, column 1.*not a number"),
        ("a.csv", "1,n/a\n3,n/a\n", "line 1, column 2"),
        ("a.csv", "1,oops\n3,4\n", "line 1, column 2"),
        ("a.csv", "x,y\n1,5,2,5\n", "line 1: the header names 2 columns"),
        ("a.csv", 'x,y\n"1,234",2\n', "line 2: '1,234' could have a decimal mark"),
        ("a.csv", "x;y\n1.234;2\n", "line 2: '1.234' could have a decimal mark"),
        ("a.csv", "x;y\n1.5;2\n3;4,5\n", "line 3.*both commas and points"),
        ("a.csv", b"PK\x03\x04", "workbook"),
        ("a.csv", " \n", "empty"),
        ("a.txt", "x + y\nx <= 1\n", "line 1"),
        ("a.ine", "begin\n2 2 integer\n1 1\nend", "line 2: a matrix of 2 rows needs 4"),
        ("a.ine", "begin\n1 2 integer\n1 1\n2 2\nend", "line 4: expected 'end'"),
        ("a.ine", "begin\n1 2 integer\n1 1\nend\n" * 2, "line 5: a second 'begin'"),
        ("a.ine", "linearity 1 2\nbegin\n1 2 integer\n1 1\nend", "line 1: linearity names row 2"),
        (
            "a.ext",
            "V-representation\nbegin\n1 2 integer\n1 1\nend\nvoronoi",
            "'voronoi' is not supported",
        ),
        ("a.in", "amb_space 1\ncongruences 1\n1 2", "congruences.*use read_model"),
        ("a.in", "amb_space 1 number_field min_poly (a^2 - 5)", "'number_field' is not supported"),
        ("a.in", "amb_space 1 saturation 1 2", "'saturation' is not supported"),
        ("a.in", "amb_space 1 constraints 1 1 ~ 0 (2)", "congruences"),
        ("a.json", '{"format": "inthull", "version": 3}', "version 3; upgrade"),
        ("a.json", '{"format": "inthull", "version": 1, "ray": []}', "unknown key 'ray'"),
        ("a.json", '{"format": "inthull",\n]', "line 2, column 1"),
    ],
)
def test_what_is_refused_names_the_file_and_the_cause(load, name, text, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        load(text, name)


@pytest.mark.parametrize("name", ["set", "set.txt", "set.csv", "set.in"])
@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("/* model */\nmax: 3x + 2y;\nc1: x + y <= 4;\n", "lp_solve"),
        ("2 extreme rays\n\nembedding dimension = 2\n\n2 extreme rays:\n 1 0\n 0 1\n", "Normaliz"),
    ],
)
def test_a_format_that_is_not_read_is_named(load, name, text, title):
    with pytest.raises(InputError, match=f"the {title}.* format is not supported"):
        load(text, name)


def test_a_matrix_under_its_size_is_read_only_if_its_format_is_clear(load):
    edge = load("3 3\n0 1 0\n0 0 1\n4 -1 -1\nlinearity 1 3\n")
    assert edge == PolyhedralSet("x, y >= 0, x + y = 4")
    assert load("1 3\n4 -1 -1\nnonnegative 2 1 2 linearity 1 1") == edge
    square = "# a square\n2 2\n0 1\n4 -1\n"
    for text, names in (square, "latte, csv"), ("1 3\n1 2 4", "latte, latte-vrep, polylib"):
        with pytest.raises(InputError, match=f"give one of {names}$"):
            load(text)
    assert len(load(square, format="csv").vertices) == 3
    assert load("2 3\n2 1 3\n1 0 0", "set.vrep.latte") == PolyhedralSet([[0.5, 1.5], [0, 0]])
    with_context = "2 4\n1 1 0 0\n1 -2 1 0\n# n >= 4\n1 3\n1 1 -4\nn"
    assert load(with_context) == PolyhedralSet("0 <= 2x1 <= n, n >= 4")
    for name, message in ("set.polylib", "row 2 must start with 1"), ("set.vrep", "row 1 must"):
        with pytest.raises(InputError, match=message):
            load("2 3\n0 1 0\n4 -1 1", name)


def test_polylib_skips_the_words_after_a_row(load):
    text = "3 4 triangle\n1 1 0 0  0 <= i\n1 0 1 0  j >= 0\n1 -1 -1 2  2i + 2j <= 4\n"
    assert load(text) == load(text, "set.polylib") == PolyhedralSet("i, j >= 0, i + j <= 2")
    assert load(text + "0 3\nn\nA title\n", "loop.in").coords == ["x1", "n"]


def test_palp(load):
    simplex = PolyhedralSet([[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, -1, -2]])
    by_rows, by_columns = "4 3\n1 0 0\n0 1 0\n0 0 1\n-1 -1 -2", "3 4\n1 0 0 -1\n0 1 0 -1\n0 0 1 -2"
    assert load(by_rows, format="palp") == load(by_columns, "set.palp") == simplex
    assert load(by_columns.replace("3 4", "3 4  M:5 4 N:35 4")) == simplex
    with pytest.warns(InputWarning, match="could also be PALP's"):
        assert load(by_rows) == load(by_rows, format="latte")
    with pytest.raises(InputError, match="line 6: a second polytope"):
        load(f"{by_rows}\n{by_rows}", "set.palp")
    with pytest.raises(InputError, match="only 3 follow"):
        load("2 999999999999\n1 2 3", "set.palp")
    for P in simplex, PolyhedralSet([[1, 2, 3], [4, 5, 6]]):
        P.write(load.folder / "set.palp")
        assert read(load.folder / "set.palp") == P
    with pytest.raises(InputError, match="only lattice polytopes"):
        PolyhedralSet([[0.5, 1]]).write(load.folder / "set.palp")


@pytest.mark.parametrize("name", ["set", "set.txt", "set.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "Dear reader,\nthis is no polyhedron.\nEnd\n",
        "Not a set\nEnd\n",
        "just a few words\n",
        "Some words, and some more\n",
        "Notes\nEnd\n",
    ],
)
def test_prose_is_not_an_empty_table(load, name, text):
    with pytest.raises(InputError, match=r"does not show its format|expected numbers"):
        load(text, name)


@pytest.mark.parametrize(
    "text", ["we have 3 apples\nthey own 4 pears\n", "With thanks for\n2026\n"]
)
def test_a_number_does_not_make_prose_a_table(load, text):
    with pytest.raises(InputError, match=r"does not show its format|too few numbers"):
        load(text)


@pytest.mark.parametrize("coords", [["End"], ["x", "y"], ["a b", "=c"]])
@pytest.mark.parametrize("suffix", ["csv", "tsv"])
def test_our_own_empty_table_opens(load, coords, suffix):
    PolyhedralSet.from_vertices([], coords=coords).write(path := load.folder / f"empty.{suffix}")
    for P in read(path), load(path.read_bytes()):
        assert (P.is_empty, P.coords) == (True, coords)


def test_a_failed_write_leaves_the_file_as_it_was(tmp_path):
    path = tmp_path / "set.csv"
    path.write_text("before")
    with pytest.raises(UnboundedError):
        PolyhedralSet("x >= 0").write(path)
    with pytest.raises(InputError, match="does not tell the format"):
        TRIANGLE.write(tmp_path / "set.xyz")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("before", [path])


@pytest.mark.parametrize("target", fuzzing.TARGETS)
def test_mutated_input_is_read_or_refused(target):
    rng, seeds = Random(target), fuzzing.seeds(target)
    assert all(fuzzing.check_input(target, data, detect=False) for data in seeds)
    mutants = (fuzzing.mutated(rng, rng.choice(seeds)) for _ in range(1500))
    assert {fuzzing.check_input(target, data, rng.random() < 0.2) for data in mutants} == {
        True,
        False,
    }
