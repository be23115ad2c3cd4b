"""Vertices as CSV or TSV, as spreadsheets and people save them.

The data start at the first row that holds a number. Before them may come a title and a header.
From there on, nothing is skipped but blank rows, comments, and columns with no number in them.
"""

from __future__ import annotations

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
    r"[-+\u2212\u2013(]? ?[.,]?\d[^a-df-z]*|[-+]?(nan|inf|infinity|n/?a|null|none)|#[a-z/0]+[!?]?",
    re.IGNORECASE,
)
#: A word or a phrase, as in a column of labels or notes, and no formula.
_LABEL = re.compile(r"(?!pi$)[^\W\d][^(*^/=]*", re.IGNORECASE)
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
            cell = cells[column].replace("\u2013", "-")
            yield _core.exact(cell.replace(mark, ".") if cell.count(mark) == 1 else cell)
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


def _is_text(column: int, data: list[tuple[int, Cells]]) -> bool:
    """Whether a column holds only labels or notes."""
    cells = [cells[column] for _, cells in data if column < len(cells) and cells[column]]
    return len(data) > 1 and all(_LABEL.fullmatch(c) and not _NUMERIC.fullmatch(c) for c in cells)


def _header(above: list[tuple[int, Cells]]) -> tuple[int, Cells]:
    """The last of the rows above the data, or the one before it if the last gives units."""
    if len(above) > 1 and _filled(above[-2][1]) == _filled(above[-1][1]):
        last = [cell for cell in above[-1][1] if cell]
        if len(set(last)) < len(last) or all(cell[0] in "([" for cell in last):
            return above[-2]
    return above[-1] if above else (0, [])


def parse(text: str) -> PolyhedralSet:
    rows, delimiter = _rows(text)
    start = next((i for i, (_, cells) in enumerate(rows) if _is_data(cells)), len(rows))
    (line, header), data = _header(rows[:start]), rows[start:]
    if not data and start > 1 and len(_filled(rows[0][1])) > 1:
        raise InputError(f"line {rows[1][0]}: expected numbers, but found {quoted(rows[1][1][0])}")
    used = sorted({column for _, cells in data or [(line, header)] for column in _filled(cells)})
    skipped = {column for column in used if _is_text(column, data)}
    if header and data and len(used) > 1 and _is_index(header, data):
        skipped.add(0)
    columns = [column for column in used if column not in skipped]
    named = [column for column in _filled(header) if column not in skipped]
    if named != columns:
        # One cell over several columns is a title. Anything else must name each column.
        if header and not (len(used) > 1 and (len(_filled(header)) == 1 or delimiter == " ")):
            raise InputError(
                f"line {line}: the header names {len(named)} columns, but the rows fill "
                f"{len(columns)}; if commas are decimal marks, separate the cells with semicolons"
            )
        header = []
    numeric = [(n, [c for j, c in enumerate(cells) if j not in skipped]) for n, cells in data]
    mark = _decimal_mark(numeric, delimiter)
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
    if all(name.isidentifier() for name in coords):
        return delimiter.join(map(guarded, coords)) + "\n"
    return delimiter.join('"' + guarded(name).replace('"', '""') + '"' for name in coords) + "\n"


def row_lines(rows: Iterable[Iterable[object]], delimiter: str) -> str:
    return "".join(delimiter.join(texts(row)) + "\n" for row in rows)


def render(P: PolyhedralSet, delimiter: str) -> str:
    if not P.is_bounded:
        raise UnboundedError("a table of vertices cannot hold an unbounded set; write ext or json")
    return header_line(P.coords, delimiter) + row_lines(P.vertices.tolist(), delimiter)
