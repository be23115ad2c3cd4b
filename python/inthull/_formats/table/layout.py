"""Which rows of a table are its titles and its header, and which columns its coordinates.

The data start at the first row that holds a number. From there on, nothing is skipped but blank
rows, comments, row labels, and columns with no number in them.
"""

from __future__ import annotations

import re
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ..._errors import InputError, quoted
from .cells import NUMERIC, CellBlock, Row, Table

#: A line of a column that is not a word or a phrase, as a label or a note is.
_NO_LABEL = re.compile(rf"^(?!(?!pi$|(?:{NUMERIC.pattern})$)[^\W\d][^(*^/=\n]*$).", re.I | re.M)
_POINTS = re.compile(r"\b(vert(ex|ices)|points?|corners?|coordinates|poly(gon|tope)s?)\b", re.I)
_KINDS = (
    r"(in)?equalit(y|ies)|equations?|constraints?|facets?|half-?(space|plane)s?|hyperplanes?|rays?"
)
#: What makes a heading say that the rows are not points.
_NO_POINTS = re.compile(rf"\b({_KINDS}|ineqs?|cone|directions|lines|H-rep\w*)\b|[<>≤≥]", re.I)
#: A name such as x, V1 or x_2, which is no word of a title.
_SHORT_NAME = re.compile(r"[^\W\d][_.]?\d*|[^\W\d]+[_.]?\d+")
#: Common units, and anything with a sign that units have and names seldom do.
_UNIT = re.compile(
    r"[kMGcmµμn]?(m|g|s|l|L|t|N|J|W|Wh|V|A|Hz|Pa|B|mol)|h|min|d|K|in|ft|yd|mi|lbs?|oz|deg|rad|px"
    r"|USD|EUR|GBP|pcs|(unit|piece|item|hour|day|second|met(er|re)|ton(ne)?)s?|-|.*[/%°$€£¥²³].*"
)
#: What pandas calls a column of row labels that it has read back.
_UNNAMED = re.compile(r"(Unnamed: \d+(\.\d+)?)?")


class Layout(NamedTuple):
    blocks: list[CellBlock]
    columns: list[int]
    #: The row that names the columns, if there is one, with a cell at each of their indices.
    header: Row | None


def _numbers_columns(row: Row, below: Row) -> bool:
    """Whether a row is the header 0, 1, ... that pandas writes beside row labels."""
    names = [row.cells[column] for column in row.filled]
    is_set_off = not row.cells[0] or (row.text[0] == " " and len(below.filled) == len(names) + 1)
    return is_set_off and bool(below.cells[0]) and names == list(map(str, range(len(names))))


def head(table: Table) -> tuple[list[Row], Row | None]:
    """The rows above the data, and the first row of the data."""
    above: list[Row] = []
    for row, below in pairwise(chain(table.rows(), [None])):
        if row and row.has_number:
            words = sum(not NUMERIC.fullmatch(cell) for cell in row.cells)
            # Between spaces, a title with a year in it looks like a row until the header comes.
            is_title = table.delimiter == " " and words > 1 and below and not below.has_number
            has_header = bool(above and below and above[-1].filled == below.filled)
            if not (is_title or (below and not has_header and _numbers_columns(row, below))):
                return above, row
        above += [row] if row else []
    return above, None


def _are_units(row: Row, header: Row, *, is_spaced: bool) -> bool:
    """Whether the last row of words gives the units of a ``header``, or is the header itself."""
    cells = [row.cells[column] for column in row.filled]
    names = [header.cells[column] for column in header.filled]
    if not set(row.filled) <= set(header.filled):
        return False
    if len(set(cells)) < len(cells) or all(cell[0] in "([" for cell in cells):
        return True
    # Names that repeat are those of groups of columns, and a pandas header stands over its labels.
    if len(set(names)) < len(names) or row.has_number:
        return False
    if all(map(_SHORT_NAME.fullmatch, names)):
        return True
    # Between spaces or in one column, a title has the shape of a header.
    may_be_title = is_spaced or len(names) == 1 or ", " in header.text
    if all(map(_UNIT.fullmatch, cells)):
        return not may_be_title or not all(map(_SHORT_NAME.fullmatch, cells))
    return not may_be_title and not all(map(_SHORT_NAME.fullmatch, cells))


def _check_title(row: Row) -> None:
    """Refuses a heading that makes the rows something other than points."""
    text = row.text.strip(' \t,;|"')
    points = _POINTS.search(text)
    other = _NO_POINTS.search(text)
    # "Vertices of the constraint polygon" is about points, and "Vertices and rays" is not.
    is_about_points = points and not (
        other and (other.start() < points.start() or "ray" in other[0].lower())
    )
    if not is_about_points and (other or text.endswith(":")):
        raise InputError(
            f"line {row.line}: the rows under {quoted(text)} may not be vertices, and a table "
            "holds only those; delete the heading if they are, or else write them as relations"
        )


def _is_text(blocks: list[CellBlock], column: int) -> bool:
    """Whether a column holds only labels or notes."""
    if sum(len(block.lines) for block in blocks) < 2:
        return False
    if any(_NO_LABEL.search(block.column(column)) for block in blocks):
        return False
    for block in blocks:
        cells = block.column(column).lower().split("\n")
        if kinds := {"ray", "inequality", "equation"}.intersection(cells):
            line = block.lines[cells.index(kind := min(kinds))]
            raise InputError(
                f"line {line}: the row is marked {kind!r}, but a table holds only vertices"
            )
    return True


def _could_be_labels(blocks: list[CellBlock], *, are_distinct: bool) -> bool:
    """Whether the first column holds whole numbers, as row labels mostly are."""
    firsts = [block.column(0) for block in blocks]
    if not all(re.fullmatch(r"[0-9]{1,18}(\n[0-9]{1,18})*", cells) for cells in firsts):
        return False
    labels = np.concatenate([np.array(cells.split(), np.int64) for cells in firsts])
    return not are_distinct or bool(np.diff(np.sort(labels)).all())


def _omits_labels(header: Row, first: Row, blocks: list[CellBlock], delimiter: str) -> bool:
    """Whether a header that is one name short stands over row labels, as pandas and R write it."""
    names = [header.cells[column] for column in header.filled]
    if delimiter != " " and header.text.rstrip(" ").endswith(delimiter):
        return False
    if first.text.startswith('"') and not first.text.endswith('"'):
        return True
    are_short = header.has_number or all(map(_SHORT_NAME.fullmatch, names))
    if not are_short and (len(names) == 1 or (delimiter == " " and _POINTS.search(header.text))):
        return False
    if _is_text(blocks, 0):
        return True
    if delimiter != " ":
        # With commas, one row such as 1,5,2 may well hold a decimal comma.
        is_clear = delimiter != "," or len(blocks[0].lines) > 1
        return is_clear and _could_be_labels(blocks, are_distinct=True)
    is_marked = header.text.startswith((" ", '"'))
    if not _could_be_labels(blocks, are_distinct=not (is_marked and are_short)):
        return False
    if not (is_marked or are_short):
        raise InputError(
            f"line {header.line}: {quoted(header.text)} could be a title, or the names of the "
            "columns after the row labels; put # before a title, or the names in quotes"
        )
    return True


def _coordinates(header: Row, columns: list[int], texts: set[int]) -> list[int] | None:
    """The columns that the header names, if those are all but the text and the row labels."""
    labels = next((j for j, cell in enumerate(header.cells) if not _UNNAMED.fullmatch(cell)), 0)
    named = [j for j in header.filled if j >= labels and j not in texts]
    return named if named and named == [j for j in columns if j >= labels] else None


def layout(table: Table, above: list[Row], first: Row, *, is_guess: bool) -> Layout:
    blocks = table.blocks(first)
    is_spaced = table.delimiter == " "
    width = max(len(block.columns) for block in blocks)
    used = [j for j in range(width) if any(block.column(j).strip("\n") for block in blocks)]
    texts = {column for column in used if _is_text(blocks, column)}
    columns = [j for j in used if j not in texts]
    has_units = len(above) > 1 and _are_units(above[-1], above[-2], is_spaced=is_spaced)
    titles = above[:-1] if has_units else above
    header = titles[-1] if titles else None
    # A heading between spaces may have as many words as there are columns.
    if header and (is_spaced or len(used) == 1) and re.match(r'\s*[^\s"]+(\s+\S|:)', header.text):
        _check_title(header)
    named = header and _coordinates(header, columns, texts)
    is_short = header and not named and header.filled == list(range(used[-1]))
    if header and is_short and _omits_labels(header, first, blocks, table.delimiter):
        header = header._replace(cells=["", *header.cells])
        named = _coordinates(header, columns, texts)
    if header and not named:
        # One cell over several columns is a title. Anything else must name each column.
        is_phrase = is_spaced and not all(map(_SHORT_NAME.fullmatch, header.cells))
        if header.has_number or not (len(used) > 1 and (len(header.filled) == 1 or is_phrase)):
            count = len(set(header.filled) - texts)
            raise InputError(
                f"line {header.line}: the header names {count} columns, but the rows fill "
                f"{len(columns)}"
                + "; if commas are decimal marks, separate the cells with semicolons"
                * (table.delimiter == ",")
            )
    for title in titles[: -1 if named else None]:
        _check_title(title)
    is_prose = (is_spaced and len(texts) >= len(columns)) or (
        len(used) == 1 and any(" " in row.text.strip() and row.text[0] != '"' for row in above)
    )
    if not columns or (is_guess and is_prose):
        raise InputError(
            f"line {first.line}: there are too few numbers for this to be taken for a table"
        )
    return Layout(
        blocks, named or columns, header if header and named and not header.has_number else None
    )
