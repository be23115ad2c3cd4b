"""Splitting a table into cells: a few rows one by one, and the bulk by blocks of columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, compress, repeat, zip_longest
from typing import NamedTuple

from ... import _core
from ..._errors import InputError
from ..words import CHUNK

#: What a number starts like. Such a cell is never taken for a name.
NUMERIC = re.compile(
    r"[-+\u2212\u2013(]? ?[.,]?\d[^a-df-z\n]*"
    r"|[-+]?(nan|inf|infinity|n/?a|null|none)|#[a-z/0]+[!?]?",
    re.IGNORECASE,
)
_BLANK = ' \t\xa0,;|"'
#: A spreadsheet's errors, such as #REF!, are not comments.
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/A)")
_DECLARED = re.compile(r'\s*"?sep=([,;\t|])"? *$', re.MULTILINE)
#: Stands for a line break inside quotes. Decoding lets no zero through.
_BREAK = "\0"
#: Empty cells in a block. One wide row among many short ones could fill the memory with them.
_MOST_EMPTY = 1 << 24


class Row(NamedTuple):
    line: int
    #: Where it starts in the file.
    position: int
    text: str
    cells: list[str]

    @property
    def has_number(self) -> bool:
        return any(NUMERIC.fullmatch(cell) for cell in self.cells)

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]


class CellBlock(NamedTuple):
    """Consecutive rows. Each column is one text, with a line for each cell, which is compact."""

    lines: Sequence[int]
    columns: list[str]

    def column(self, index: int) -> str:
        return self.columns[index] if index < len(self.columns) else "\n" * (len(self.lines) - 1)


def _is_content(line: str) -> bool:
    return bool(line.strip(_BLANK)) and not ("#" in line and _COMMENT.match(line))


def _last_delimiter(text: str) -> str:
    """The separator of the last row. A comma ranks low, as it may be a decimal mark."""
    end = len(text)
    while end > 0 and not _is_content(text[(start := text.rfind("\n", 0, end)) + 1 : end]):
        end = start
    if end <= 0:
        raise InputError("the table has no rows")
    # The row may have started on an earlier line, inside quotes.
    if text.count('"', start + 1, end) % 2 and (opening := text.rfind('"', 0, start + 1)) >= 0:
        start = text.rfind("\n", 0, opening)
    last = re.sub(r'"[^"]*"', "0", text[start + 1 : end]).strip(" ")
    for mark in ";\t|":
        if mark in last.strip() or (mark in last and "," not in last):
            return mark
    if "," in last and re.search(r"\d\s+[-+\u2212]?\d", last) and not re.search(r",\s", last):
        line = text.count("\n", 0, end) + 1
        raise InputError(f"line {line}: both commas and spaces separate digits; use one separator")
    return "," if "," in last or " " not in last else " "


class Table:
    def __init__(self, text: str) -> None:
        declared = _DECLARED.match(text)
        self.delimiter = mark = declared[1] if declared else _last_delimiter(text)
        self._start = declared.end() if declared else 0
        blank = "[ ]*" * (mark != " ")
        mark = re.escape(mark)
        # The csv module would refuse long cells, and its limit is global.
        self._cell = re.compile(rf'{blank}(?:"((?:[^"]|"")*)"{blank}|([^{mark}]*))(?:{mark}|\Z)')
        if '"' in text and self._has_odd_line(text):
            quoted = rf'(?<![^{mark}\n])"(?:[^"]|"")*"(?![^{mark}\n])'
            text = re.sub(quoted, lambda cell: cell[0].replace("\n", _BREAK), text)
        self._text = text

    @staticmethod
    def _has_odd_line(text: str) -> bool:
        """Whether some line has an odd number of quotes."""
        marks = text.encode(errors="ignore").translate(None, bytes(set(range(256)) - {*b'"\n'}))
        return b'"' in marks.replace(b'""', b"")

    def _split(self, line: str) -> list[str]:
        if '"' not in line:
            return line.split(None if self.delimiter == " " else self.delimiter)
        pairs = self._cell.findall(line.replace(_BREAK, " "))
        cells = [inside.replace('""', '"') or bare for inside, bare in pairs]
        return [cell for cell in cells if cell or self.delimiter != " "]

    def rows(self) -> Iterator[Row]:
        """The rows that are neither blank nor comments."""
        number = self._text.count("\n", 0, self._start) + 1
        for match in re.compile(r"(.*)\n?").finditer(self._text, self._start):
            _core.checkpoint()
            if _is_content(line := match[1]):
                yield Row(number, match.start(), line, [x.strip() for x in self._split(line)])
            number += 1 + line.count(_BREAK)

    def _unquoted(self, chunk: str) -> str:
        """The text without its quotes if they hide nothing, as around R's row labels."""
        parts = chunk.split('"')
        inside = "".join(parts[1::2])
        mark = self.delimiter
        if any(character in inside for character in (mark, "\n", "#", _BREAK)):
            return chunk
        # So a quote after a separator opens, and one before it closes. All must be such.
        cells = mark + chunk.replace("\n", mark) + mark
        are_whole = 2 * cells.count(mark + '"') == 2 * cells.count('"' + mark) == len(parts) - 1
        return "".join(parts) if are_whole else chunk

    def _columns(self, lines: list[str], numbers: Sequence[int]) -> Iterable[Iterable[str]]:
        separator = None if self.delimiter == " " else self.delimiter
        flat = self.delimiter.join(lines)
        widths = set(map(len, map(str.split, lines, repeat(separator))))
        if len(widths) == 1 and '"' not in flat:
            cells = flat.split(separator)
            width = widths.pop()
            return (cells[column::width] for column in range(width))
        rows = list(map(self._split, lines))
        widest = max(rows, key=len)
        if len(rows) * len(widest) > _MOST_EMPTY + len(flat):
            raise InputError(
                f"line {numbers[rows.index(widest)]}: the row has far more cells than the others"
            )
        return zip_longest(*rows, fillvalue="")

    def blocks(self, first: Row) -> list[CellBlock]:
        """The rows from ``first`` on."""
        text = self._text
        position = first.position
        number = first.line
        blocks = []
        while position < len(text):
            _core.checkpoint()
            end = text.find("\n", position + CHUNK) % (len(text) + 1)
            chunk = text[position:end]
            lines = (self._unquoted(chunk) if '"' in chunk else chunk).split("\n")
            numbers: Sequence[int] = range(number, number + len(lines))
            if _BREAK in chunk:
                numbers = [*accumulate((1 + x.count(_BREAK) for x in lines[:-1]), initial=number)]
            position = end + 1
            number += len(lines) + chunk.count(_BREAK)
            if "#" in chunk or not all(map(str.strip, lines, repeat(_BLANK))):
                kept = list(map(_is_content, lines))
                numbers = list(compress(numbers, kept))
                lines = list(compress(lines, kept))
            if lines:
                columns = self._columns(lines, numbers)
                blocks.append(CellBlock(numbers, ["\n".join(map(str.strip, x)) for x in columns]))
        return blocks
