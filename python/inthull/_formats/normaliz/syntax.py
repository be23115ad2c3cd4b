"""The ways in which a Normaliz file may spell a vector, a matrix or a constraint.

A matrix is returned as :func:`parse_rows` gives it: numerators, and then each row's denominator.
"""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._arrays import Array, Exact
from ..._description import extended, stacked
from ..._errors import InputError, quoted
from ..words import Words, line_at, parse_rows

#: A sign, a bracket or a run of anything else. Numbers keep their signs and slashes.
WORD = r"[<>]=?|[\[\]();:,=~]|[^\s\[\]();:,<>=~]+"
_COMPARISONS = ("<=", ">=", "=", "<", ">", "~")
_NUMBER = r"[0-9.][0-9./]*(?:[eE][-+]?[0-9]+)?"
_TERM = re.compile(rf"([-+]?)(?:({_NUMBER})|\(([-+]?{_NUMBER})\))?(?:\*?x\[([0-9]+)\])?")
_NEEDS_BRACKETS = "with 'amb_space auto', vectors and matrices must be in brackets"


class Constraint(NamedTuple):
    #: The left side less the right side, with the constant last.
    form: list[Exact]
    comparison: str
    #: That of a congruence.
    modulus: Exact


def without_comments(text: str) -> str:
    kept = []
    position = 0
    while (start := text.find("/*", position)) >= 0:
        end = text.find("*/", start + 2)
        if end < 0:
            raise InputError(f"line {line_at(text, start)}: the comment is never closed")
        kept += [text[position:start], " " + "\n" * text.count("\n", start, end)]
        position = end + 2
    return "".join(kept) + text[position:]


def scaled(words: Words, rows: list[list[str]], width: int) -> Array:
    """Rows of numbers that have been taken from ``words``, as a matrix."""
    for row in rows:
        if len(row) != width:
            raise words.error(f"expected rows of {width} numbers, but one has {len(row)}")
    entries = [entry for row in rows for entry in row]
    return parse_rows(entries, width, lambda _: f"line {words.line}")


def _entry(words: Words) -> str:
    words.parse(word := words.take("a number"))
    return word


def _index(words: Words, word: str, length: int) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", word) or not 1 <= int(word) <= length:
        raise words.error(f"expected an index from 1 to {length}, but found {quoted(word)}")
    return int(word) - 1


def _sparse(words: Words, length: int) -> list[str]:
    row = ["0"] * length
    while not words.accept(";"):
        first, dots, last = words.take("an index").partition("..")
        words.expect(":")
        start = _index(words, first, length)
        end = _index(words, last if dots else first, length)
        if end < start:
            raise words.error(f"the range {first}..{last} runs backwards")
        row[start : end + 1] = [_entry(words)] * (end + 1 - start)
    return row


def _bracketed(words: Words) -> list[str]:
    """The numbers up to a closing bracket, with at most one separator after each."""
    row = []
    while not words.accept("]"):
        row.append(_entry(words))
        _ = words.accept(",") or words.accept(";")
    return row


def vector(words: Words, length: int | None) -> Array:
    """A matrix of one row, which must be in brackets if its length is not known."""
    if words.accept("["):
        row = _bracketed(words)
        return scaled(words, [row], length or words.dimension(len(row)))
    if length is None:
        raise words.error(_NEEDS_BRACKETS)
    if words.accept("unit_vector"):
        index = _index(words, words.take("an index"), length)
        return extended(np.eye(1, length, index, np.int64), 1)
    if words.accept("sparse"):
        return scaled(words, [_sparse(words, length)], length)
    return words.rows(1, length)


def matrix(words: Words, width: int | None) -> Array | None:
    """A matrix, which must be in brackets if its width is not known. ``None`` if it stays so."""
    is_transposed = words.accept("transpose")
    if words.accept("["):
        rows = []
        while not words.accept("]"):
            words.expect("[")
            rows.append(_bracketed(words))
            _ = words.accept(",") or words.accept(";")
    elif width is None:
        raise words.error(_NEEDS_BRACKETS)
    elif words.accept("unit_matrix"):
        words.imply(width * width)
        return extended(np.eye(width, dtype=np.int64), 1)
    else:
        count = words.count("the number of rows")
        height, length = (width, count) if is_transposed else (count, width)
        if words.accept("sparse"):
            words.imply(height * length)
            rows = [_sparse(words, length) for _ in range(height if count else 0)]
        elif is_transposed:
            rows = [[_entry(words) for _ in range(length)] for _ in range(height)]
        else:
            return words.rows(count, width)
    if is_transposed:
        if len(set(map(len, rows))) > 1:
            raise words.error("the rows of the matrix differ in length")
        rows = [list(column) for column in zip(*rows, strict=True)]
    if not rows:
        return None if width is None else stacked(width + 1)
    return scaled(words, rows, width or max(len(rows[0]), 1))


def _comparison(words: Words) -> str:
    sign = words.take("a comparison")
    if sign not in _COMPARISONS:
        raise words.error(f"expected one of {' '.join(_COMPARISONS)}, but found {quoted(sign)}")
    return sign


def _symbolic_side(words: Words, variables: int, end: str = ";") -> list[Exact]:
    """The affine form up to the next comparison, semicolon or ``end``."""
    parts: list[str] = []
    while words.peek() not in (*_COMPARISONS, ";", end):
        part = words.take("the rest of the constraint")
        # Spaces mean nothing, except that they may not break a number.
        if parts and re.fullmatch(r"[0-9.][0-9.eE]|[eE].", parts[-1][-1] + part[0]):
            raise words.error(
                f"a space breaks the number between {quoted(parts[-1])} and {quoted(part)}"
            )
        parts.append(part)
    text = "".join(parts)
    position = 0
    row: list[Exact] = [0] * (variables + 1)
    while position < len(text) or not position:
        term = _TERM.match(text, position)
        if not term or not any(term.groups()[1:]) or (position and not term[1]):
            raise words.error(f"expected a term such as 2x[1], but found {quoted(text[position:])}")
        factor = words.parse(term[2] or term[3] or "1")
        index = _index(words, term[4], variables) if term[4] else variables
        row[index] += -factor if term[1] == "-" else factor
        position = term.end()
    return row


def constraints(words: Words, variables: int) -> list[Constraint]:
    count = words.count("the number of constraints")
    found = []
    is_symbolic = words.accept("symbolic")
    words.imply(count * variables * is_symbolic)
    for _ in range(count):
        modulus: Exact = 0
        if is_symbolic:
            left = _symbolic_side(words, variables)
            sign = _comparison(words)
            right = _symbolic_side(words, variables, "(" if sign == "~" else ";")
            form = [a - b for a, b in zip(left, right, strict=True)]
            if sign == "~":
                words.expect("(")
                modulus = words.number()
                words.expect(")")
            words.expect(";")
        else:
            row = [words.number() for _ in range(variables)]
            sign = _comparison(words)
            form = [*row, -words.number()]
            if sign == "~":
                # Normaliz takes the modulus with or without brackets.
                is_bracketed = words.accept("(")
                modulus = words.number()
                if is_bracketed:
                    words.expect(")")
        found.append(Constraint(form, sign, modulus))
    return found


def texts(row: list[Exact]) -> list[str]:
    return [_core.text(x) if x else "0" for x in row]
