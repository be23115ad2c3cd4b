"""Vertices as CSV or TSV, as spreadsheets and people save them.

The data start at the first row that holds a number. Before them may come a title and a header.
From there on, nothing is skipped but blank rows and comments.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator

from .. import _core
from .._arrays import Exact
from .._errors import InputError, InthullError, UnboundedError
from .._set import PolyhedralSet
from .rows import spanned, texts
from .words import at, lines_of, quoted

Cells = list[str]

#: What a number starts like. Such a cell is never taken for a name.
_NUMERIC = re.compile(
    r"[-+\u2212\u2013(]? ?[.,]?\d[^A-DF-Za-df-z]*|[-+]?(nan|inf|infinity)|#[A-Z/0]+[!?]?", re.I
)
#: A name that a spreadsheet would run, or that we would misread, is written after an apostrophe.
_NEEDS_GUARD = re.compile(r"[-+=@'#\uff1d\uff0b\uff0d\uff20]|sep=")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


def _split(line: str, delimiter: str) -> Cells:
    """One line's cells. The csv module would refuse the long ones, and its limit is global."""
    if '"' not in line:
        return [
            cell.strip() for cell in (line.split() if delimiter == " " else line.split(delimiter))
        ]
    blank = "[ ]*" if delimiter != " " else ""
    cell = re.compile(
        rf'{blank}(?:"((?:[^"]|"")*)"{blank}|([^{delimiter}]*))({re.escape(delimiter)}|$)'
    )
    cells = []
    for match in cell.finditer(line):
        cells.append((match[2] if match[1] is None else match[1].replace('""', '"')).strip())
        if not match[3]:
            break
    return [cell for cell in cells if cell or delimiter != " "]


def _delimiter(lines: list[tuple[int, str]]) -> str:
    """The separator of the last row. A comma ranks low, as it may be a decimal mark."""
    last = re.sub(r'"[^"]*"', "0", lines[-1][1]).strip(" ")
    if found := [
        mark for mark in ";\t|" if mark in last.strip() or (mark in last and "," not in last)
    ]:
        return found[0]
    if "," in last and re.search(r"\d\s+[-+\u2212]?\d", last) and not re.search(r",\s", last):
        raise InputError(
            f"line {lines[-1][0]}: both commas and spaces separate digits; use one separator"
        )
    return "," if "," in last or " " not in last else " "


def _rows(text: str) -> tuple[list[tuple[int, Cells]], str]:
    """The rows that are not blank, with their lines, and the delimiter."""
    lines = [(n, line) for n, line in lines_of(text) if line.strip(' \t\xa0,;|"')]
    declared = re.fullmatch(r'"?sep=([,;\t|])"?', lines[0][1].strip(" ")) if lines else None
    lines = [
        (n, line)
        for n, line in lines[bool(declared) :]
        if not re.match(r"\s*#(?![A-Z/0]+[!?]|N/A)", line)
    ]
    if not lines:
        raise InputError("the table has no rows")
    delimiter = declared[1] if declared else _delimiter(lines)
    return [(number, _split(line, delimiter)) for number, line in lines], delimiter


def _is_data(cells: Cells) -> bool:
    return any(_NUMERIC.fullmatch(cell) for cell in cells)


def _decimal_mark(rows: list[tuple[int, Cells]], delimiter: str) -> str:
    """A comma or a point. It is an error if the cells leave a doubt."""
    marked = [(line, cell) for line, cells in rows for cell in cells if "," in cell or "." in cell]
    commas = [(line, cell) for line, cell in marked if "," in cell]
    points = [(line, cell) for line, cell in marked if "." in cell]
    if commas and points:
        line, cell = max(commas[0], points[0])
        raise InputError(
            f"line {line}: {quoted(cell)}: the numbers use both commas and points; "
            "keep one decimal mark, and no thousands separators"
        )
    # A comma groups thousands where points mark decimals, and a point does beside semicolons.
    is_doubtful = (commas and delimiter != ";") or (points and delimiter == ";")
    if is_doubtful and all(_GROUPED.fullmatch(cell) for _, cell in marked):
        line, cell = marked[0]
        raise InputError(
            f"line {line}: {quoted(cell)} could have a decimal mark or a thousands separator; "
            "save it with commas between cells and a decimal point"
        )
    return "," if commas else "."


def _numbers(line: int, cells: Cells, columns: list[int], mark: str) -> Iterator[Exact]:
    for column in columns:
        try:
            if column >= len(cells) or not cells[column]:
                raise InputError("the cell is empty, but other rows have a value there")
            yield _core.exact(cells[column].replace(mark, ".").replace("\u2013", "-"))
        except InthullError as error:
            error.args = (f"line {line}, column {column + 1}: {error}",)
            raise


def _filled(cells: Cells) -> list[int]:
    return [column for column, cell in enumerate(cells) if cell]


def _is_index(header: Cells, data: list[tuple[int, Cells]]) -> bool:
    """Whether the first column is the unnamed row numbers that pandas and R write."""
    numbers = [cells[0] for _, cells in data]
    counts = ([str(n) for n in range(start, start + len(data))] for start in (0, 1))
    return not header[0] and numbers in counts


def parse(text: str) -> PolyhedralSet:
    rows, delimiter = _rows(text)
    start = next((i for i, (_, cells) in enumerate(rows) if _is_data(cells)), len(rows))
    data = rows[start:]
    line, header = rows[start - 1] if start else (0, [])
    columns = sorted({column for _, cells in data or [(line, header)] for column in _filled(cells)})
    if not data and start > 1 and len(_filled(rows[0][1])) > 1:
        raise InputError(f"line {rows[1][0]}: expected numbers, but found {quoted(rows[1][1][0])}")
    if header and data and _is_index(header, data) and len(columns) > 1:
        columns = columns[1:]
    # One cell over several columns is a title. Anything else must name each column.
    is_title = len(columns) > 1 and (len(_filled(header)) == 1 or delimiter == " ")
    if _filled(header) != columns:
        if header and not is_title:
            raise InputError(
                f"line {line}: the header names {len(_filled(header))} columns, but the rows fill "
                f"{len(columns)}; if commas are decimal marks, separate the cells with semicolons"
            )
        header = []
    mark = _decimal_mark(data, delimiter)
    points = []
    for number, cells in data:
        _core.checkpoint()
        points.append(list(_numbers(number, cells, columns, mark)))
    if not header:
        return spanned(points, [], [], len(columns))
    with at(f"line {line}"):
        return PolyhedralSet.from_vertices(
            points, coords=[header[j].removeprefix("'") for j in columns]
        )


def header_line(coords: list[str], delimiter: str) -> str:
    def guarded(name: str) -> str:
        return "'" + name if _NEEDS_GUARD.match(name) or _NUMERIC.fullmatch(name) else name

    # A spreadsheet may split on another separator than ours, unless the cell is in quotes.
    quoting = csv.QUOTE_MINIMAL if all(name.isidentifier() for name in coords) else csv.QUOTE_ALL
    line = io.StringIO()
    writer = csv.writer(line, delimiter=delimiter, lineterminator="\n", quoting=quoting)
    writer.writerow(map(guarded, coords))
    return line.getvalue()


def row_lines(rows: Iterable[Iterable[object]], delimiter: str) -> str:
    return "".join(delimiter.join(texts(row)) + "\n" for row in rows)


def render(P: PolyhedralSet, delimiter: str) -> str:
    if not P.is_bounded:
        raise UnboundedError("a table of vertices cannot hold an unbounded set; write ext or json")
    return header_line(P.coords, delimiter) + row_lines(P.vertices.tolist(), delimiter)
