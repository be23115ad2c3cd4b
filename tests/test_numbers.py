"""How numbers come in and go out."""

import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inthull import InputError, PolyhedralSet

TRIANGLE = [[0, 0], [5, 1], [2, 7]]


def read(number):
    return PolyhedralSet([[number]]).vertices.tolist()[0][0]


class Ratio:
    numerator, denominator = 6, -4


@pytest.mark.parametrize(
    ("number", "value"),
    [
        (-(2**63), -(2**63)),
        (-(2**200), -(2**200)),
        (True, 1),
        (Fraction(7, 3), Fraction(7, 3)),
        (Decimal("-1.25E+1"), Fraction(-25, 2)),
        (" 7/3 ", Fraction(7, 3)),
        ("\u22120.1", Fraction(-1, 10)),
        ("1.5e2/-4", Fraction(-75, 2)),
        (Ratio(), Fraction(-3, 2)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (0.1, Fraction(1, 10)),
        (-0.0, 0),
        (1 / 3, Fraction(1, 3)),
        (-349 / 27, Fraction(-349, 27)),
        (0.1 + 0.2, Fraction("0.30000000000000004")),
        (0.123456789012, Fraction("0.123456789012")),
        (np.pi, Fraction("3.141592653589793")),
        (1e22, 10**22),
        (5e-324, Fraction(5, 10**324)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.float32(1 / 3), Fraction(1, 3)),
        (np.float16(0.1), Fraction(1, 10)),
        (np.float16(1 / 3), Fraction("0.3333")),
        (np.longdouble(1) / 7, Fraction(1, 7)),
    ],
)
def test_each_kind_of_number(number, value):
    assert read(number) == value
    assert PolyhedralSet(np.array([[number, number]])).vertices.tolist() == [[value, value]]


def typed(x):
    """The rule for floats, by searching the convergents and their neighbours."""
    digits = len(Decimal(repr(x)).normalize().as_tuple().digits)
    near = (Fraction(x).limit_denominator(10**k) for k in range(13))
    short = (q for q in near if len(f"{abs(q.numerator)}{q.denominator}") <= digits - 4)
    return next((q for q in short if float(q) == x), Fraction(repr(x)))


@given(
    st.floats(-1e18, 1e18)
    | st.builds(lambda p, q: p / q, st.integers(-(10**7), 10**7), st.integers(1, 10**6))
    | st.builds(lambda n, k: n / 10**k, st.integers(-(10**15), 10**15), st.integers(0, 18))
)
def test_a_float_is_what_was_most_likely_typed(x):
    assert read(x) == PolyhedralSet(np.array([[x, 0.0]])).vertices[0, 0] == typed(x)


def test_the_rule_for_floats_changes_an_answer():
    triangle = [(-44 / 5, 408 / 25), (85 / 57, 109 / 57), (349 / 27, 206 / 27)]
    assert len(PolyhedralSet(triangle).integer_hull().vertices) == 8
    assert len(PolyhedralSet([map(repr, p) for p in triangle]).integer_hull().vertices) == 7


@pytest.mark.parametrize(
    "dtype", ["i1", "u2", ">i4", "i8", ">i8", "u8", "f2", "f4", "f8", ">f8", "g", "O", "U3"]
)
def test_any_dtype_in_any_layout(dtype):
    array = np.array(TRIANGLE).astype(dtype)
    spread = np.repeat(np.repeat(array, 2, axis=0), 3, axis=1)[::2, ::3]
    layouts = [array, np.asfortranarray(array), array[::-1], spread, np.ma.array(array)]
    if dtype != "O":
        layouts.append(np.frombuffer(b"\0" + array.tobytes(), dtype, offset=1).reshape(3, 2))
    for layout in layouts:
        assert PolyhedralSet.from_vertices(layout).vertices.tolist() == TRIANGLE


def test_results_are_words_if_they_fit_and_never_floats():
    assert PolyhedralSet([[2**63 - 1], [-(2**63)]]).vertices.dtype == np.int64
    assert PolyhedralSet(np.array([[0.0, 2.0]])).vertices.dtype == np.int64
    vertices = PolyhedralSet([[2**63, 0.5]]).vertices
    assert (vertices.dtype, [type(x) for x in vertices.flat]) == (object, [int, Fraction])


def test_writing_to_an_array_never_changes_a_set():
    given_ = np.array(TRIANGLE)
    H = PolyhedralSet(given_).integer_hull()
    given_[:] = H.vertices[:] = H.inequalities[0][:] = 9
    assert H.vertices.tolist() == TRIANGLE


def test_5000_digits_pass_without_changing_pythons_limit():
    before, big = sys.get_int_max_str_digits(), 10**5000 + 1
    P = PolyhedralSet(f"0 <= 3x <= 1{'0' * 4999}1")
    assert P == PolyhedralSet([[0], [Fraction(big, 3)]]) == PolyhedralSet(P.relations)
    assert P.integer_hull().vertices.tolist() == [[0], [big // 3]]
    assert len(repr(P)) < 80
    assert sys.get_int_max_str_digits() == before


@pytest.mark.parametrize(
    ("vertices", "message"),
    [
        ([[0, 0], [1, float("nan")]], r"vertices\[1\]\[1\]: NaN is not a finite"),
        (np.array([[0, 0], [np.inf, 1]]), r"vertices\[1\]\[0\]: inf is not a finite"),
        (np.array([[np.nan]], np.float32), r"vertices\[0\]\[0\]: nan"),
        ([[Decimal("NaN")]], "not a finite"),
        ([[0, 0], [1]], r"vertices\[1\] has 1 numbers, but vertices\[0\] has 2"),
        ([["1/0"]], "zero denominator"),
        ([["abc"]], "not a number"),
        ([[None]], "found NoneType"),
        ([[1j]], "found complex"),
        ([1, 2], r"vertices\[0\]: expected a sequence"),
        ([{1, 2}], "found set"),
        (np.zeros((2, 2, 2)), r"vertices\[0\]\[0\]"),
        (np.zeros((2, 0)), "at least one coordinate"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "masked"),
        (np.array([[1, 2]], "m8[s]"), "timedelta"),
        ([], "dimension is unknown"),
        (None, "found NoneType"),
    ],
)
def test_bad_vertices_name_the_cause_and_the_place(vertices, message):
    for build in PolyhedralSet, PolyhedralSet.from_vertices:
        with pytest.raises(InputError, match=message):
            build(vertices)
