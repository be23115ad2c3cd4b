"""The words of cdd, lrs and Normaliz files. `test_file_peers.py` asks the tools themselves."""

import pytest

from inthull import InputError, PolyhedralSet
from support import oracle

MATRIX = "begin\n3 3 integer\n0 1 0\n0 0 1\n4 -1 -1\nend\n"
POINTS = "begin\n3 3 integer\n1 0 0\n1 4 0\n1 0 4\nend\n"
TRIANGLE, EDGE = "x, y >= 0, x + y <= 4", "x, y >= 0, x + y = 4"
LRS = "\n*lrs:lrslib v.7.1\n*Input taken from a.ine\n"
COBASES = (
    "printcobasis\nV-representation\nbegin\n***** 3 rational\n"
    "V#1 R#0 B#1 h=0 facets  2 3 : 4 I#2 det= 1 in_det= 1 z= 0\n 1 4 0\nslack ineq: 1\n 1 0 4\n"
    "F#2 B#1 h=0 vertices/rays  1* 2 3 I#2 det= 1\n 1 0 0\nend \n*Volume=8\n*Totals: vertices=3\n"
)
INTERVAL = "amb_space 1 inhom_inequalities 2 1 0 -1 4 "


@pytest.mark.parametrize(
    ("text", "relations"),
    [
        ("triangle V-representation\n" + POINTS, TRIANGLE),
        ("V-representation " + POINTS, TRIANGLE),
        ("the convex hull, not an H-representation\nV-representation\n" + POINTS, TRIANGLE),
        ("H-representation linearity 1 3\n" + MATRIX, EDGE),
        ("edge linearity 1 3 * the last row\n* its equality is tight\n" + MATRIX, EDGE),
        ("linearity 2, 1, 3\n" + MATRIX, "x = 0, y = 4"),
        (MATRIX.strip() + " equality 1 3", EDGE),
        ("*linearity 1 3\n* nonnegative integer hull\n" + MATRIX, TRIANGLE),
        ("nonnegative * all variables\nbegin 1 3 integer 4 -1 -1 end", TRIANGLE),
        (LRS + COBASES, TRIANGLE),
        (
            LRS
            + "V-representation\nlinearity 1 1\nbegin\n***** 2 rational\nend\nNo feasible solution",
            "0x = 1",
        ),
        (
            "amb_space 2 hom_constraints 2 symbolic x[1] >= 0; x[1] <= 3; grading 0 1",
            "0 <= x <= 3, y = 1",
        ),
        ("amb_space 2 constraints 2 1 0 >= 0 -1 3 >= 0 grading 0 1", "0 <= x <= 3, y = 1"),
        ("amb_space 1 constraints 2 1 > 1/2 1 <= 4", "3/2 <= x <= 4"),
        ("amb_space 1 constraints 1 symbolic -(-1/2)x[1] <= 1 / 2 + (2);", "x <= 5"),
        *((INTERVAL + f"{item} 0", "0 <= x <= 4") for item in ("cone", "subspace", "vertices")),
        (
            INTERVAL + "cone [] verbose convert_equations polynomial x[1]^2; expansion_degree -1",
            "0 <= x <= 4",
        ),
        ("amb_space 2 signs 0 0 equations 1 1 -2", "x = 2y, y >= 0"),
        ("amb_space 2 inequalities 0 equations 1 1 -2", "x = 2y"),
        ("amb_space 1 polyhedron 2 1 2 1 0", "2x >= 1"),
        ("amb_space 1 cone 1 1 grading 2", "2x = 1"),
        ("3\n2\n0 0\n4 0\n0 4\npolytope\n", TRIANGLE + ", z = 1"),
        ("1 3 1 1 2 vertices\n1 2 1 0 cone /* a ray */ HilbertBasis", "2x >= 1, 2y = 1"),
    ],
)
def test_what_is_read(load, text, relations):
    assert oracle.described(load(text)) == oracle.described(PolyhedralSet(relations))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("* linearity 1 3\n" + MATRIX, "line 1: 'linearity' is in a comment"),
        ("H-representation\n# from a V-representation\n" + MATRIX, "line 2.*in a comment"),
        (MATRIX + "* its convex hull", "line 7: 'hull' is in a comment"),
        ("# nonnegative\n" + MATRIX, "in a comment"),
        ("linearity: 1 3\n" + MATRIX, "'linearity:' is not spelt"),
        ("Linearity 1 3\n" + MATRIX, "not spelt"),
        ("v-representation\n" + POINTS, "not spelt"),
        ("V representation\n" + POINTS, "not spelt"),
        ("V-representation:\n" + POINTS, "not spelt"),
        (POINTS + "V-representation", "line 7.*before 'begin'"),
        ("integer hull\n" + MATRIX, "does not count for both"),
        ("a nonnegative example\n" + MATRIX, "does not count for both"),
        (MATRIX + "nonnegative", "does not count for both"),
        ("nonnegative\nlinearity 1 3\n" + MATRIX, "makes lrs ignore linearity"),
        ("linearity 1 3\nlinearity 1 1\n" + MATRIX, "line 2.*given twice"),
        ("linearity 1\n3\n" + MATRIX, "on its line"),
        ("linearity 1 3 2\n" + MATRIX, "on its line"),
        ("linearity 1 3 V-representation\n" + POINTS, "hides the rest of its line"),
        (MATRIX + "\n1 -1 0\n", "line 8: a row stands after 'end'"),
        (LRS + COBASES + "*Tree truncated at depth 0", "not the whole set"),
        (LRS + "*No feasible solution", "lrs found the set empty"),
        ("amb_space 1 constraints 1 symbolic\nx[1] <= 1 2;", "line 2: a space breaks the number"),
        ("amb_space 2 hom_constraints 1 symbolic x[2] <= 1;", "index from 1 to 1"),
        (INTERVAL + "\nNonnegative", "line 2: 'Nonnegative'.*did you mean 'nonnegative'"),
        (INTERVAL + "IntegerHul", "did you mean 'IntegerHull'"),
        ("amb_space 3 cone 1 sparse 3..1:1;", "runs backwards"),
        ("amb_space 2 cone [[1,, 2]]", "not a number"),
        ("amb_space 2 polytope 1 0 inhom_equations 1 1 1 1", "cannot stand beside"),
        ("1 2 1 1 cone\n1 3 1 0 0 inequalities", "line 2: inequalities is for dimension 3"),
        ("1 3 1 1 2 excluded_faces", "'excluded_faces' is not supported"),
    ],
)
def test_what_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_a_polytope_is_read_without_its_facets(load):
    rows = "".join(f"{axis}:{sign};" for axis in range(1, 41) for sign in (1, -1))
    P = load(f"amb_space 41 polytope 80 sparse {rows}")
    assert (P.ambient_dimension, P.dimension) == (41, 40)
