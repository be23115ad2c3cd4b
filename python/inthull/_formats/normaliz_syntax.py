"""The ways in which a Normaliz file may spell a vector, a matrix or a constraint."""

from __future__ import annotations

import re

from .rows import Row, unit
from .words import Words, quoted

#: A sign, a bracket or a run of anything else. Numbers keep their signs and slashes.
WORD = r"[<>]=?|[\[\]();:,=~]|[^\s\[\]();:,<>=~]+"
_COMPARISONS = ("<=", ">=", "=", "<", ">")


def _index(words: Words, word: str, length: int) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", word) or not 1 <= int(word) <= length:
        raise words.error(f"expected an index from 1 to {length}, but found {quoted(word)}")
    return int(word) - 1


def _sparse(words: Words, length: int) -> Row:
    row: Row = [0] * length
    while not words.accept(";"):
        first, _, last = words.take("an index").partition("..")
        words.expect(":")
        start, stop = _index(words, first, length), _index(words, last or first, length) + 1
        row[start:stop] = [words.number()] * (stop - start)
    return row


def _bracketed(words: Words) -> Row:
    row = []
    while not words.accept("]"):
        if not (words.accept(",") or words.accept(";")):
            row.append(words.number())
    return row


def vector(words: Words, length: int | None) -> Row:
    """A vector, which must be in brackets if its length is not known."""
    if words.accept("["):
        return _checked(words, [_bracketed(words)], length)[0]
    if length is None:
        raise words.error("with 'amb_space auto', vectors and matrices must be in brackets")
    if words.accept("unit_vector"):
        return unit(length, _index(words, words.take("an index"), length))
    return (
        _sparse(words, length)
        if words.accept("sparse")
        else [words.number() for _ in range(length)]
    )


def _checked(words: Words, rows: list[Row], length: int | None) -> list[Row]:
    for row in rows:
        expected = len(rows[0]) if length is None else length
        if len(row) != expected:
            raise words.error(f"expected rows of {expected} numbers, but one has {len(row)}")
    return rows


def matrix(words: Words, width: int | None) -> list[Row]:
    """A matrix, which must be in brackets if its width is not known."""
    is_transposed = words.accept("transpose")
    if words.accept("["):
        rows = []
        while not words.accept("]"):
            if not (words.accept(",") or words.accept(";")):
                words.expect("[")
                rows.append(_bracketed(words))
    elif width is None:
        raise words.error("with 'amb_space auto', vectors and matrices must be in brackets")
    elif words.accept("unit_matrix"):
        words.imply(width * width)
        rows = [unit(width, index) for index in range(width)]
    else:
        count = words.count("the number of rows")
        height, length = (width, count) if is_transposed else (count, width)
        if words.accept("sparse"):
            words.imply(height * length)
            rows = [_sparse(words, length) for _ in range(height)]
        else:
            words.require(height * length, f"a matrix of {count} rows")
            rows = [[words.number() for _ in range(length)] for _ in range(height)]
    if is_transposed:
        rows = [list(column) for column in zip(*_checked(words, rows, None), strict=True)]
    return _checked(words, rows, width)


def _comparison(words: Words) -> str:
    sign = words.take("a comparison")
    if sign == "~":
        raise words.error("congruences ('~') are not supported")
    if sign not in _COMPARISONS:
        raise words.error(f"expected one of {' '.join(_COMPARISONS)}, but found {quoted(sign)}")
    return sign


def _symbolic_side(words: Words, dimension: int) -> Row:
    """The affine form up to the next comparison or semicolon."""
    parts = []
    while words.peek() not in (*_COMPARISONS, "~", ";"):
        parts.append(words.take("the rest of the constraint"))
    text, position = "".join(parts), 0
    row: Row = [0] * (dimension + 1)
    pattern = re.compile(r"([-+]?)([0-9.][0-9./]*(?:[eE][-+]?[0-9]+)?)?\*?(?:x\[([0-9]+)\])?")
    while position < len(text) or not position:
        term = pattern.match(text, position)
        if not term or not (term[2] or term[3]) or (position and not term[1]):
            raise words.error(f"expected a term such as 2x[1], but found {quoted(text[position:])}")
        index = _index(words, term[3], dimension) if term[3] else dimension
        row[index] += words.parse(term[1] + (term[2] or "1"))
        position = term.end()
    return row


def constraints(words: Words, dimension: int, *, is_homogeneous: bool) -> list[tuple[Row, str]]:
    """Each constraint as its left side less its right side, and its comparison."""
    count = words.count("the number of constraints")
    words.require(count, f"a list of {count} constraints")
    found = []
    if words.accept("symbolic"):
        words.imply(count * dimension)
        for _ in range(count):
            left, sign = _symbolic_side(words, dimension), _comparison(words)
            right = _symbolic_side(words, dimension)
            words.expect(";")
            found.append(([a - b for a, b in zip(left, right, strict=True)], sign))
        return found
    for _ in range(count):
        row = [words.number() for _ in range(dimension - is_homogeneous)]
        sign = _comparison(words)
        found.append(([*row, -words.number()] + [0] * is_homogeneous, sign))
    return found
