"""Vertices as CSV or TSV, as spreadsheets, pandas, R and people save them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ... import _core
from ..._arrays import Array
from ..._description import Generators, Rows, stacked
from ..._errors import InputError, at, quoted
from ..words import parse_rows
from .cells import NUMERIC, CellBlock, Row, Table
from .layout import head, layout
from .summaries import labelled_rows, without_summaries

#: A name that a spreadsheet would run, or that we would misread, is written after an apostrophe.
_NEEDS_GUARD = re.compile(r"[-+=@'#\uff1d\uff0b\uff0d\uff20]|sep=|Unnamed: ")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
#: A word, perhaps with its unit.
_NAME = re.compile(r"[\w']+( ?[(\[].*[)\]])?")
#: The rows within which a table's numbers are looked for, when nothing else says that it is one.
_MOST_ABOVE = 100


def _is_own_header(table: Table, row: Row) -> bool:
    names = [row.cells[column].removeprefix("'") for column in row.filled]
    return table.delimiter in ",\t" and header_line(names, table.delimiter) == row.text + "\n"


def resembles(text: str) -> bool:
    """Whether some early row is half numbers, or the text is the empty table that we write."""
    table = Table(text)
    rows = list(islice(table.rows(), _MOST_ABOVE))
    if len(rows) == 1 and not rows[0].has_number:
        return _is_own_header(table, rows[0])
    numbers = (sum(bool(NUMERIC.fullmatch(cell)) for cell in row.cells) for row in rows)
    return any(2 * count >= len(row.filled) > 0 for count, row in zip(numbers, rows, strict=True))


def _marked(blocks: list[CellBlock], columns: list[int], mark: str) -> Iterator[tuple[int, str]]:
    """The cells that hold ``mark``, with their lines."""
    for block in blocks:
        texts = [text.split("\n") for text in map(block.column, columns) if mark in text]
        for line, *cells in zip(block.lines if texts else (), *texts, strict=True):
            yield from ((line, cell) for cell in cells if mark in cell)


def _decimal_mark(blocks: list[CellBlock], columns: list[int], delimiter: str) -> str:
    """A comma or a point. It is an error if the cells leave a doubt."""
    comma, point = (next(_marked(blocks, columns, mark), None) for mark in ",.")
    if comma and point:
        line, cell = max(comma, point)
        raise InputError(
            f"line {line}: {quoted(cell)}: the numbers use both commas and points; "
            "keep one decimal mark, and no thousands separators"
        )
    mark = "," if comma else "."
    # A comma groups thousands where points mark decimals, and a point does beside semicolons.
    doubtful = point if delimiter == ";" else comma
    if doubtful and all(_GROUPED.fullmatch(cell) for _, cell in _marked(blocks, columns, mark)):
        raise InputError(
            f"line {doubtful[0]}: {quoted(doubtful[1])} could have a decimal mark or a thousands "
            "separator; save it with commas between cells and a decimal point"
        )
    return mark


def _points(block: CellBlock, columns: list[int], mark: str) -> Array:
    width = len(columns)

    def place(index: int) -> str:
        return f"line {block.lines[index // width]}, column {columns[index % width] + 1}"

    words = [""] * (width * len(block.lines))
    for index, column in enumerate(columns):
        words[index::width] = (
            block.column(column).replace("\u2013", "-").replace(mark, ".").split("\n")
        )
    if "" in words:
        raise InputError(
            f"{place(words.index(''))}: the cell is empty, but other rows have a value there"
        )
    return parse_rows(words, width, place)


def _rows(points: Array, header: Row | None, columns: list[int]) -> Rows:
    dimension = len(columns)
    coords = None
    none = stacked(dimension + 1)
    if header:
        coords = [header.cells[column].removeprefix("'") for column in columns]
        with at(f"line {header.line}"):
            _core.Set.from_relations([], coords)
    return Rows(dimension, Generators(points, none, none), coords=coords)


def _empty(table: Table, rows: list[Row]) -> Rows:
    """The empty set, which is a header alone."""
    if not rows:
        raise InputError("the table has no rows")
    header = rows[0]
    are_names = table.delimiter != " " and all(
        _NAME.fullmatch(header.cells[j]) for j in header.filled
    )
    if len(rows) > 1 or not (are_names or _is_own_header(table, header)):
        row = rows[len(rows) > 1]
        raise InputError(f"line {row.line}: expected numbers, but found {quoted(row.text)}")
    return _rows(stacked(len(header.filled) + 1), header, header.filled)


def parse(text: str, *, is_guess: bool = False) -> Rows:
    """With ``is_guess``, only the content suggests a table, and more is asked of it."""
    table = Table(text)
    above, first = head(table)
    if not first:
        return _empty(table, above)
    blocks, columns, header = layout(table, above, first, is_guess=is_guess)
    mark = _decimal_mark(blocks, columns, table.delimiter)
    labelled = labelled_rows(blocks, columns)
    blocks.reverse()
    # Each block is let go once it has been read.
    parts = [_points(blocks.pop(), columns, mark) for _ in range(len(blocks))]
    points = stacked(len(columns) + 1, parts)
    return _rows(without_summaries(points, labelled) if labelled else points, header, columns)


def header_line(coords: list[str], delimiter: str) -> str:
    def guarded(name: str) -> str:
        return "'" + name if _NEEDS_GUARD.match(name) or NUMERIC.fullmatch(name) else name

    # A spreadsheet may split on another separator than ours, unless the cell is in quotes.
    if all(name.isidentifier() for name in coords):
        return delimiter.join(map(guarded, coords)) + "\n"
    return delimiter.join('"' + guarded(name).replace('"', '""') + '"' for name in coords) + "\n"


def render(points: Array, coords: list[str], delimiter: str) -> str:
    return header_line(coords, delimiter) + "\n".join([*_core.print_rows(points, delimiter), ""])
