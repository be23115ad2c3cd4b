"""The ``.ine`` and ``.ext`` files of cdd and lrs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from .._errors import InputError
from .._set import PolyhedralSet
from .rows import Row, forms, printed, solutions, spanned, unit
from .words import Words, lines_of, quoted

_BEGIN = re.compile(r"begin(\s+(\d+|\*+)(\s.*)?)?")
_LINEARITY = re.compile(r"(linearity|equality|partial_enum)(\s+[-+]?\d\S*)*")
#: Options that would make the rows mean something else.
_UNSUPPORTED = {"voronoi", "strict_inequality", "truncate"}


def _content(line: str) -> str:
    """A line without its comment. lrs writes its unknown row count as stars."""
    line = line.partition("#")[0].strip()
    return (
        ""
        if line.startswith(("*", "%")) and not re.match(r"\*{3,}\s+\d+\s+(int|rat|real)", line)
        else line
    )


def recognise(text: str) -> bool:
    return bool(
        re.search(r"^[ \t]*begin\s+(\d+|\*+)\s+\d+\s+(integer|rational|real)", text, re.M | re.I)
    )


class _Options:
    """What the lines before ``begin`` and after ``end`` say. Anything else there is a comment."""

    def __init__(self, lines: list[tuple[int, str]], begin: int) -> None:
        self.has_generators = self.is_nonnegative = False
        self.linearity: list[tuple[int, int]] = []
        for index, (number, line) in enumerate(lines):
            first, *rest = line.split() or [""]
            if first in ("h-representation", "v-representation") and number < begin:
                self.has_generators = first[0] == "v"
            elif line == "hull":
                self.has_generators = True
            elif line == "nonnegative":
                self.is_nonnegative = True
            elif first in _UNSUPPORTED and all(word.isdigit() for word in rest):
                raise InputError(f"line {number}: the option {first!r} is not supported")
            elif _LINEARITY.fullmatch(line) or (_LINEARITY.fullmatch(first) and rest[0].isdigit()):
                self._read_linearity(Words(_numbers_from(lines, index)))

    def _read_linearity(self, words: Words) -> None:
        words.take("linearity")
        count = words.count("the number of linearity rows")
        words.require(count, "linearity")
        self.linearity += [(words.count("a row number"), words.line) for _ in range(count)]
        if words.peek().isdigit():
            raise words.error(f"linearity announces {count} rows, but lists more")


def _numbers_from(lines: list[tuple[int, str]], start: int) -> Iterator[tuple[int, str]]:
    """One line, and those after it that hold only whole numbers."""
    yield lines[start]
    for index in range(start + 1, len(lines)):
        if not all(word.isdigit() for word in lines[index][1].split()):
            break
        yield lines[index]


def _matrix(words: Words) -> tuple[list[tuple[int, Row]], int]:
    """The rows with their lines, and the dimension."""
    words.expect("begin")
    count = (
        None if words.peek().startswith("*") and words.take("") else words.count("the row count")
    )
    width = words.dimension(words.count("the column count") - 1) + 1
    if (kind := words.take("the number type")) not in ("integer", "rational", "real"):
        raise words.error(f"the number type {quoted(kind)} is not integer, rational or real")
    words.require((count or 0) * width, f"a matrix of {count} rows")
    rows: list[tuple[int, Row]] = []
    while words.peek() not in ("end", "") and len(rows) != count:
        row = [words.number() for _ in range(width)]
        rows.append((words.line, row))
    if (word := words.take("'end'")) != "end":
        raise words.error(f"expected 'end' after {count} rows, but found {quoted(word)}")
    if count is not None and len(rows) != count:
        raise words.error(f"the header announces {count} rows, but there are {len(rows)}")
    return rows, width - 1


def parse(text: str) -> PolyhedralSet:
    lines = [(number, _content(line.lower())) for number, line in lines_of(text)]
    starts = [number for number, line in lines if _BEGIN.fullmatch(line)]
    if not starts:
        raise InputError("no line says 'begin', so this is not a cdd or lrs file")
    # When its numbers overflow, lrs breaks off without an 'end' and starts again.
    begin, head = starts[-1], starts[-2] if len(starts) > 1 else 0
    if any("end" in line.split() for _, line in lines[starts[0] - 1 : begin - 1]):
        raise InputError(f"line {starts[1]}: a second 'begin'; keep one matrix in a file")
    words = Words(lines[begin - 1 :])
    rows, dimension = _matrix(words)
    end = words.line
    last = (end, lines[end - 1][1].rpartition("end")[2].strip())
    options = _Options([*lines[head : begin - 1], (begin, "begin"), last, *lines[end:]], begin)
    for index, line in options.linearity:
        if not 1 <= index <= len(rows):
            raise InputError(f"line {line}: linearity names row {index} of {len(rows)}")
    linear = {index - 1 for index, _ in options.linearity}
    if options.has_generators:
        if options.is_nonnegative:
            raise InputError("the option 'nonnegative' is not supported in a V-representation")
        return _generated(rows, linear, dimension)
    inequalities: list[Row] = []
    equations: list[Row] = []
    for index, (_, (constant, *row)) in enumerate(rows):
        (equations if index in linear else inequalities).append([*row, constant])
    if options.is_nonnegative:
        inequalities += [unit(dimension + 1, axis) for axis in range(dimension)]
    return solutions(inequalities, equations, dimension)


def _generated(rows: list[tuple[int, Row]], linear: set[int], dimension: int) -> PolyhedralSet:
    points: list[Row] = []
    rays: list[Row] = []
    lines: list[Row] = []
    for index, (line, (weight, *row)) in enumerate(rows):
        if weight < 0 or (weight and index in linear):
            fault = "starts with a negative number" if weight < 0 else "is a point under linearity"
            raise InputError(f"line {line}: the row {fault}; points start with 1, and lines with 0")
        if weight:
            points.append(row if weight == 1 else [Fraction(x) / weight for x in row])
        else:
            (lines if index in linear else rays).append(row)
    if rows and not points:
        points.append([0] * dimension)
    return spanned(points, rays, lines, dimension)


def _render(kind: str, linear: list[Row], others: list[Row], dimension: int) -> str:
    rows = printed(linear + others)
    numbers = "rational" if any("/" in row for row in rows) else "integer"
    indices = " ".join(map(str, range(1, len(linear) + 1)))
    linearity = [f"linearity {len(linear)} {indices}"] if linear else []
    header = f"{len(rows)} {dimension + 1} {numbers}"
    return "\n".join([f"{kind}-representation", *linearity, "begin", header, *rows, "end", ""])


def render_constraints(P: PolyhedralSet) -> str:
    inequalities, equations = ([row[-1:] + row[:-1] for row in part] for part in forms(P))
    if not equations and not inequalities:
        # Neither tool reads a matrix with no rows, so the whole space is 1 >= 0.
        inequalities = [unit(P.ambient_dimension + 1, 0)]
    return _render("H", equations, inequalities, P.ambient_dimension)


def render_generators(P: PolyhedralSet) -> str:
    if P.is_empty:
        # Neither tool reads a matrix with no rows, but both go by the header and not by the name.
        return render_constraints(P)
    lines, rays = ([[0, *row] for row in part.tolist()] for part in (P.lines, P.rays))
    points = [[1, *row] for row in P.vertices.tolist()]
    return _render("V", lines, points + rays, P.ambient_dimension)
