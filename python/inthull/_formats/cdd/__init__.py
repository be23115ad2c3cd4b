"""The ``.ine`` and ``.ext`` files of cdd and lrs, and what lrs prints."""

from __future__ import annotations

import re

import numpy as np

from ... import _core
from ..._arrays import Array
from ..._description import Constraints, Generators, Rows, extended, stacked
from ..._errors import InputError, quoted
from ..words import Words, line_at, print_integers
from .options import read_options

#: The word ``begin``, outside a comment and before a row count, which lrs writes as stars.
_BEGIN = re.compile(r"^(?:[^\s*#%]\S*[ \t]|[ \t])*?begin(?=\s+[0-9*]|[ \t]*$)", re.M | re.I)
_HEADER = re.compile(r"(?<!\S)begin\s+(\d+|\*+)\s+\d+\s+(integer|rational|real)", re.I)
_END = re.compile(r"end(?<!\Send)(?!\S)", re.I)
#: Among the rows: comments, and what lrs adds for printcobasis, incidence and printslack.
_NOTES = re.compile(
    r"^[ \t]*(?:[VF]#\d|slack ineq:|%|\*(?!\*\*+\s+\d+\s+(?:int|rat|real))).*|#.*", re.M
)
_BANNER = re.compile(r"^\*(lrs|redund|mplrs):", re.M)
#: How lrs reports that it has not listed the whole set.
_PARTIAL = re.compile(
    r"^\*(countonly|restart|mindepth|Tree truncated|Maximum number of output|maxcobases ="
    r"|Complete enumeration may not|(Lower|Upper) bound on objective|Voronoi Diagram).*",
    re.M,
)


def _last_start(text: str) -> int:
    """Where the last ``begin`` starts, or -1. It spares the patterns a search of all the rows."""
    return max(text.rfind(word) for word in ("begin", "Begin", "BEGIN"))


def recognise(text: str) -> bool:
    has_header = _last_start(text) >= 0 and _HEADER.search(text)
    return bool(has_header or (text.lstrip()[:1] == "*" and _BANNER.search(text)))


def _matrix_start(text: str) -> tuple[int, int]:
    """Where the options before the matrix start, and where its ``begin`` ends."""
    starts = [match.end() for match in _BEGIN.finditer(text, 0, _last_start(text) + 100)]
    if not starts:
        if "No feasible solution" in text:
            raise InputError("lrs found the set empty, and printed no matrix to give its dimension")
        raise InputError("no line says 'begin', so this is not a cdd or lrs file")
    # When its numbers overflow, lrs breaks off without an 'end' and starts again.
    if _END.search(text, starts[0], starts[-1]):
        line = line_at(text, starts[1])
        raise InputError(f"line {line}: a second 'begin'; keep one matrix in a file")
    return starts[-2] if len(starts) > 1 else 0, starts[-1]


def _matrix(text: str, begin: int) -> tuple[Array, str]:
    """The rows, each ending in its first entry and its denominator, and the text after ``end``."""
    body = text[begin:]
    plain = _NOTES.sub("", body) if any(mark in body for mark in "#%*:") else body
    end = _END.search(plain)
    words = Words("\n" * (line_at(text, begin) - 1) + plain[: end and end.start()])
    is_unknown = set(words.peek()) == {"*"} and words.take("")
    count = None if is_unknown else words.count("the row count")
    dimension = words.dimension(words.count("the column count") - 1)
    if (kind := words.take("the number type").lower()) not in ("integer", "rational", "real"):
        raise words.error(f"the number type {quoted(kind)} is not integer, rational or real")
    rows = words.rows(count, dimension + 1)
    if words:
        found = quoted(words.take(""))
        raise words.error(f"expected 'end' after {count} rows, but found {found}")
    if not end:
        raise words.error("the file ends where 'end' should be")
    last = body.split("\n", plain.count("\n", 0, end.start()))[-1]
    column = end.end() - plain.rfind("\n", 0, end.start()) - 1
    return rows[:, [*range(1, dimension + 1), 0, -1]], last[column:]


def parse(text: str) -> Rows:
    head, begin = _matrix_start(text)
    if _BANNER.search(text, 0, begin) and (partial := _PARTIAL.search(text)):
        raise InputError(
            f"line {line_at(text, partial.start())}: lrs says {quoted(partial[0])}, so its rows "
            "are not the whole set; run it without that option"
        )
    rows, tail = _matrix(text, begin)
    dimension = rows.shape[1] - 2
    before = text[head : begin - len("begin")], line_at(text, head)
    options = read_options(before, (tail, line_at(text, len(text) - len(tail))), dimension + 1)
    is_linear = np.zeros(len(rows), bool)
    # lrs announces its lines before it finds that there is no solution.
    if len(rows) or "No feasible solution" not in tail:
        for index, line in options.linearity:
            if not 1 <= index <= len(rows):
                raise InputError(f"line {line}: linearity names row {index} of {len(rows)}")
            is_linear[index - 1] = True
    if options.has_generators:
        return Rows(dimension, generators=_generators(rows[:, :-1], is_linear))
    signs = np.eye(dimension * options.is_nonnegative, dimension + 1, dtype=np.int64)
    inequalities = stacked(dimension + 2, [rows[~is_linear], extended(signs, 1)])
    constraints = Constraints(inequalities, rows[is_linear])
    return Rows(dimension, constraints=constraints, have_denominators=True)


def _generators(rows: Array, is_linear: Array) -> Generators:
    is_point = rows[:, -1] != 0
    faults = {
        "starts with a negative number": rows[:, -1] < 0,
        "is a point under linearity": is_point & is_linear,
    }
    for fault, is_faulty in faults.items():
        if is_faulty.any():
            row = is_faulty.argmax() + 1
            raise InputError(
                f"row {row} of the matrix {fault}; points start with 1, and lines with 0"
            )
    points = rows[is_point]
    if len(rows) and not len(points):
        points = np.eye(1, rows.shape[1], rows.shape[1] - 1, np.int64)
    return Generators(points, rows[~is_point & ~is_linear], rows[is_linear])


def _render(kind: str, rows: list[str], linear: int, width: int) -> str:
    numbers = "rational" if any("/" in row for row in rows) else "integer"
    indices = " ".join(map(str, range(1, linear + 1)))
    linearity = [f"linearity {linear} {indices}"] if linear else []
    header = f"{len(rows)} {width} {numbers}"
    return "\n".join([f"{kind}-representation", *linearity, "begin", header, *rows, "end", ""])


def render_constraints(constraints: Constraints) -> str:
    width = constraints.equations.shape[1]
    rows = np.roll(stacked(width, constraints[::-1]), 1, axis=1)
    # Neither tool reads a matrix with no rows, so the whole space is 1 >= 0.
    texts = print_integers(rows if len(rows) else np.eye(1, width, dtype=np.int64))
    return _render("H", texts, len(constraints.equations), width)


def render_generators(generators: Generators) -> str:
    points, rays, lines = generators
    width = points.shape[1]
    if not len(points):
        # Neither tool reads a matrix with no rows, but both go by the header and not by the name.
        return render_constraints(Constraints(-np.eye(1, width, width - 1, np.int64), points))
    both_ways, one_way = (print_integers(np.roll(part, 1, axis=1)) for part in (lines, rays))
    finite = ["1 " + row for row in _core.print_rows(points, " ")]
    return _render("V", both_ways + finite + one_way, len(lines), width)
