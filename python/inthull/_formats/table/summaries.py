"""Rows such as ``Total,5,4``, which sum a table up and are no points of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from ..._arrays import Array
from ..._errors import InputError, quoted
from .cells import CellBlock

#: A row with such a label is never a point. The words are those of spreadsheets in some languages.
_TOTAL = (
    r"(grand |sub-?)?totals?|sum|\u03c3|totaa?le?"
    r"|summe|gesamt(ergebnis)?|somme|suma|soma|итого|合[计計]"
)
#: Each kind of label, and the statistic of a column that it announces. Any but a total may also be
#: the name of a point, as "min" is of a corner. pandas calls its row of totals "All".
_STATISTICS: dict[str, Callable[[list[Fraction]], Fraction | int]] = {
    f"{_TOTAL}|all": sum,
    r"min(imum)?": min,
    r"max(imum)?": max,
    r"mean|average|avg": lambda column: Fraction(sum(column), len(column)),
    r"count": len,
}
_LABEL = re.compile(rf"^({'|'.join(_STATISTICS)}) ?:?$", re.IGNORECASE | re.MULTILINE)


class LabelledRow(NamedTuple):
    place: int
    line: int
    label: str


def labelled_rows(blocks: list[CellBlock], coordinates: list[int]) -> list[LabelledRow]:
    """The rows that have the name of a statistic in some other column than the coordinates."""

    def found() -> Iterator[LabelledRow]:
        first = 0
        for block in blocks:
            others = (text for j, text in enumerate(block.columns) if j not in coordinates)
            for text in filter(_LABEL.search, others):
                for row, cell in enumerate(text.split("\n")):
                    if label := _LABEL.match(cell):
                        yield LabelledRow(first + row, block.lines[row], label[1])
            first += len(block.lines)

    return sorted({row.place: row for row in found()}.values())


def _values(points: Array) -> list[list[Fraction]]:
    return [[Fraction(x, row[-1]) for x in row[:-1]] for row in points.tolist()]


def without_summaries(points: Array, labelled: list[LabelledRow]) -> Array:
    """The points, less the last ones if each is the statistic of the others that its label says."""
    # The rows from ``end`` on are all labelled, so they may be statistics of those before.
    end = len(points)
    for row in reversed(labelled):
        if row.place == end - 1:
            end -= 1
    columns = list(zip(*_values(points[:end]), strict=True)) if end < len(points) else []
    kept = list(range(len(points)))
    for row in reversed(labelled):
        statistic = next(
            f for word, f in _STATISTICS.items() if re.fullmatch(word, row.label, re.I)
        )
        announced = [statistic(list(column)) for column in columns]
        if row.place >= end and [announced] == _values(points[[row.place]]):
            del kept[row.place]
        elif re.fullmatch(_TOTAL, row.label, re.IGNORECASE):
            raise InputError(
                f"line {row.line}: the row is labelled {quoted(row.label)}, but is not the sum of "
                "all the others at the table's end; delete it, or rename it if it is a point"
            )
    return points[kept]
