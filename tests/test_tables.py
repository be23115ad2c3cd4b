"""Tables as pandas, R and people write them."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from inthull import InputError, PolyhedralSet

TRIANGLE = PolyhedralSet([[0, 0], [7, 0], [0, 3]])
FRAME = pd.DataFrame([[0, 0], [9, 9], [7, 0], [0, 3]], columns=["x", "y"]).query("x != 9")


@pytest.mark.parametrize("names", [["x", "y"], ["width", "height"], [0, 1]])
@pytest.mark.parametrize("labels", [[0, 2, 3], [11, 5, 8], ["a", "b", "c"]])
@pytest.mark.parametrize(
    "write",
    [
        pd.DataFrame.to_csv,
        pd.DataFrame.to_string,
        lambda frame: frame.to_csv(sep=" "),
        lambda frame: frame.to_csv(sep="\t"),
        lambda frame: frame.astype(float).to_csv(sep=";", decimal=","),
        lambda frame: frame.to_csv(quoting=2),
    ],
)
def test_the_row_labels_of_pandas(load, write, labels, names):
    text = write(FRAME.set_axis(labels).set_axis(names, axis=1))
    for P in load(text), load(text, "set.csv"):
        assert (P, P.coords) == (TRIANGLE, ["x1", "x2"] if names == [0, 1] else names)


@pytest.mark.parametrize(
    "text",
    [
        '"","x","y"\n"1",0,0\n"3",7,0\n"3.1",0,3\n',
        '"";"x";"y"\n"2";0;0\n"5";7,0;0\n"6";0;3\n',
        '"x" "y"\n"1" 0 0\n"4" 7 0\n"9" 0 3\n',
        '"" "x" "y"\n"1" 0 0\n"4" 7 0\n"9" 0 3\n',
        '"x","y"\n"1",0,0\n"4",7,0\n"9",0,3\n',
        "x y\n1 0 0\n4 7 0\n9 0 3\n",
        "x\ty\n1\t0\t0\n4\t7\t0\n9\t0\t3\n",
        "x,y\n0,0,0\n2,7,0\n3,0,3\n",
        ",x,y\n0,0,0\n0,7,0\n1,0,3\n",
        ",,x,y\n1,1,0,0\n1,2,7,0\n2,1,0,3\n",
        ",Unnamed: 0,x,y\n0,4,0,0\n1,5,7,0\n2,8,0,3\n",
        "Survey of 2026\nx y\n0 0\n7 0\n0 3\n",
        "Vertices of the constraint polygon:\nx,y\n0,0\n7,0\n0,3\n",
        'x,y,note\n0,0,"two\nlines, really"\n7,0,a 6" nail\n0,3,"say ""when""\nnow"\n',
    ],
)
def test_row_labels_titles_and_notes(load, text):
    P = load(text, "set.txt")
    assert (P, P.coords) == (TRIANGLE, ["x", "y"])


def test_a_title_is_not_a_header_over_row_labels(load):
    assert load("my points\n0 0 0\n1 7 0\n2 0 3\n").ambient_dimension == 3
    assert load("Unit simplex\n0 0 0\n1 0 0\n0 1 0\n").ambient_dimension == 3


@pytest.mark.parametrize("name", ["set.txt", "set.csv"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Inequalities:\n-1 0 0\n0 -1 0\n2 3 -7\n", "line 1: the rows under 'Inequalities:'"),
        ("Equations\na,b,c\n1,1,2\n", "line 1: the rows under 'Equations'"),
        ("Support hyperplanes\n1 0\n0 1\n", "may not be vertices"),
        ("Gleichungen:\n1,0\n0,1\n", "may not be vertices"),
        ("Vertices and rays\n1,0\n0,1\n", "may not be vertices"),
        ("A x <= b\n1,0,1\n0,1,1\n", "may not be vertices"),
        ("Vertices:\n0 0\nRays:\n1 0\n", "line 3, column"),
        ("kind,x,y\nvertex,0,0\nray,1,0\n", "line 3: the row is marked 'ray'"),
        ("Moment curve\n1 1 1\n2 4 8\n3 9 27\n", "could be a title, or the names"),
        ("x y\n1 1 1\n1 4 8\n", "the header names 2 columns"),
        ("x,y,\n1,5,2\n2,7,3\n", "the header names 2 columns"),
        ("x,y\n1,5,2\n", "the header names 2 columns"),
        ('x,y,note\n1,2,"a\nb"\n3,?,c\n', "line 4, column 2"),
    ],
)
def test_rows_that_may_not_be_vertices_are_refused(load, name, text, message):
    with pytest.raises(InputError, match=message):
        load(text, name)


def test_a_table_of_many_blocks(load):
    t = np.arange(-20_000, 20_000)
    lines = ["x;y", *(f"{x};{x * x}" for x in t.tolist()), "# the apex", "0;1" + "0" * 30 + ",5"]
    vertices = load("\n".join(lines)).vertices.tolist()
    assert vertices == [[x, x * x] for x in t.tolist()] + [[0, 10**30 + Fraction(1, 2)]]
    lines[39_000] = "1;oops"
    with pytest.raises(InputError, match="line 39001, column 2"):
        load("\n".join(lines))


def test_a_matrix_of_many_blocks(load):
    rows = [f"1 {x} {x * x}" for x in range(40_000)]
    assert (
        len(load("\n".join(["V-representation begin 40000 3 integer", *rows, "end"])).vertices)
        == 40_000
    )
    rows[39_000] = "1 2 oops"
    with pytest.raises(InputError, match=r"line 39002: .*oops"):
        load("\n".join(["begin 40000 3 integer", *rows, "end"]))


@pytest.mark.parametrize(
    "number", [2**63, -(2**63), 2**63 - 1, "-1e-38", "9" * 39, "1e127", "0.5e-128"]
)
@pytest.mark.parametrize("suffix", ["csv", "ine", "json"])
def test_numbers_at_the_edge_of_the_fast_path(load, number, suffix):
    P = load(f"x\n{number}\n")
    P.write(load.folder / f"edge.{suffix}")
    again = load((load.folder / f"edge.{suffix}").read_bytes())
    assert P.vertices.tolist() == again.vertices.tolist() == [[Fraction(number)]]


@pytest.mark.parametrize(
    "ending",
    [
        "Total,7,3",
        "SUM:,7.0,3",
        "Gesamt,7,3",
        "All,7,3",
        "Max,7,3\nTotal,7,3\nCount,3,3",
        "max,7,3",
    ],
)
@pytest.mark.parametrize("head", ["name,x,y\nA,0,0\nB,7,0\nC,0,3", ",x,y\n0,0,0\n1,7,0\n2,0,3"])
def test_a_row_that_sums_the_table_up_is_no_vertex(load, head, ending):
    assert load(f"{head}\n{ending}\n", "set.csv") == TRIANGLE


def test_a_point_is_not_taken_for_a_total(load):
    assert len(load("A,0,0\nB,7,0\nC,0,3\nD,7,3\n", "set.csv").vertices) == 4
    assert len(load("min,0,0\nmax,7,3\n", "set.csv").vertices) == 2
    for text in "A,0,0\nB,7,0\nTotal,7,1\n", "A,0,0\nB,7,0\nSubtotal,7,0\nC,0,3\n":
        with pytest.raises(InputError, match=r"line 3: the row is labelled '\w+', but is not"):
            load(text, "set.csv")


@pytest.mark.parametrize(
    ("head", "names"),
    [
        ("x,y\nm,s", "x y"),
        ("x y\nm kg", "x y"),
        ("x,y\nm,", "x y"),
        ("width,time\nm,s", "width time"),
        ("mass time\nkg s", "mass time"),
        ("Plan\ntables;chairs\ndozens;crates", "tables chairs"),
        ("speed\tcost\nkm/h\t$", "speed cost"),
        ("position,position\nwidth,height", "width height"),
        ("first,second\nx,y", "x y"),
        ("Survey, north\nwidth,height", "width height"),
        ("My points\nm s", "m s"),
    ],
)
def test_a_row_of_units_leaves_the_names(load, head, names):
    mark = next(mark for mark in ",;\t " if mark in head.rpartition("\n")[2])
    P = load(head + "\n0,0\n7,0\n0,3\n".replace(",", mark), "set.csv")
    assert (P, P.coords) == (TRIANGLE, names.split())


def test_an_empty_cell_under_a_header_is_no_header_of_pandas(load):
    with pytest.raises(InputError, match="line 2, column 1: the cell is empty"):
        load("x,y\n,0\n4.5,0\n1,3\n", "set.csv")
