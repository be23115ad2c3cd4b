"""The parser and the printer of relations."""

import pytest

from inthull import InputError, PolyhedralSet


@pytest.mark.parametrize(
    ("text", "relations"),
    [
        ("2x + 5 y <= 64", ["2*x + 5*y <= 64"]),
        ("0 <= i < 100", ["i >= 0", "i <= 99"]),
        ("x < 1/2", ["x <= 0"]),
        ("2x + 4y > 1/3", ["x + 2*y >= 1"]),
        ("x/2 + y/3 < 1", ["3*x + 2*y <= 5"]),
        ("x ≥ \u22121; x ≤ 2.5e1", ["x >= -1", "x <= 25"]),
        ("3(x - -1)/2 == .5(y + x)", ["2*x - y = -3"]),
        ("1/2x <= 2^3 - 10**-1", ["5*x <= 79"]),
        ("-2^2 <= x", ["x >= -4"]),
        ("[x[2] >= 0, x[10] >= 0]", ["x[2] >= 0", "x[10] >= 0"]),
        ("{\n x >= 0 and\n x <=\n (1\n + 2), # note\r\n};", ["x >= 0", "x <= 3"]),
        ("2e + 0*f <= 2e1", ["e <= 10"]),
        ("`a b` >= `and`", ["`a b` - `and` >= 0"]),
        ("x - x < 0", ["0 <= -1"]),
        ("x - x <= 0", []),
    ],
)
def test_what_is_read(text, relations):
    P = PolyhedralSet(text)
    assert P.relations == relations
    assert PolyhedralSet(relations, P.coords) == P


def test_the_order_of_the_coordinates():
    assert PolyhedralSet("x10 + x2 + y + x >= 0").coords == ["x", "x2", "x10", "y"]
    assert PolyhedralSet("x = 1, y = 2", ["y", "x"]).vertices.tolist() == [[2, 1]]
    assert PolyhedralSet(["x = 1"], coords=("x", "unused")).lines.tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x*y <= 3", "line 1, column 2.*not linear"),
        ("x >= 0\nx != 2", 'line 2, column 3.*"!=" does not give a convex set'),
        (["x >= 0", "1/x <= 1"], r"relations\[1\].*division by a variable"),
        ("x^2 <= 1", "not linear"),
        ("x² <= 1", "unexpected character"),
        ("x <= 1/0", "denominator is zero"),
        ("x <= 0^-1", "denominator is zero"),
        ("x <= 0 or x >= 1", '"or"'),
        ("x + y", "expected an operator or a comparison"),
        ("x <= 1,5", "comparison"),
        ("x y <= 1", 'found "y"'),
        ("x <= 1 000", 'found "000"'),
        ("(x <= 1", r'"\)"'),
        ("[x <= 1", "closing bracket"),
        ("x <=", "found the end"),
        ("__import__('os') <= 1", "column 11"),
        ("1 <= 2", "no variable"),
    ],
)
def test_what_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        PolyhedralSet(text)


@pytest.mark.parametrize(
    ("coords", "message"),
    [
        (["y"], "x is not one of"),
        (["x", "x"], "twice"),
        ("xy", "list of names"),
        (["x", ""], "empty"),
    ],
)
def test_bad_coords(coords, message):
    with pytest.raises(InputError, match=message):
        PolyhedralSet("x <= 1", coords=coords)
