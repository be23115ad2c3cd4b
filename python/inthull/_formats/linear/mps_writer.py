"""Writing free MPS, which is fixed MPS too if its names and numbers are short enough."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby

from ..._arrays import Exact
from ..._description import Declared
from .arrange import LONGEST_NAME, arranged, decimal, stands_for
from .mps_lines import SECTIONS
from .program import Bound, Column, Row

#: Readers may take these for a heading, a marker or the name of a set of values.
_RESERVED = {*SECTIONS, "MAX", "MIN", "MAXIMIZE", "MINIMIZE", "BND", "RNG", "MARKER", "'MARKER'"}


def _safe(name: str) -> str:
    name = "".join(c if c.isprintable() and not c.isspace() else "_" for c in name)
    name = name.encode()[:LONGEST_NAME].decode(errors="ignore")
    return "_" + name if name[0] in "$*" or name.upper() in _RESERVED else name


def _line(kind: str, first: str, second: str | None = "", number: Bound | None = None) -> str:
    digits = "" if number is None else decimal(number)
    return f" {kind:2} {first:8}  {second or '':8}  {digits:>12}".rstrip()


def _kind(row: Row) -> str:
    return "E" if row.lower == row.upper else "L" if row.lower == -math.inf else "G"


def _bounds(column: Column) -> Iterator[str]:
    """An integer's are always written, as readers disagree about its defaults."""
    name = column.name
    lower = column.lower
    upper = column.upper
    if lower == upper:
        yield _line("FX", "BND", name, lower)
    elif (lower, upper) == (-math.inf, math.inf):
        yield _line("FR", "BND", name)
    else:
        # PuLP resets the other bound at PL and at MI, so each of those comes first.
        if upper == math.inf and column.is_integer:
            yield _line("PL", "BND", name)
        if lower:
            yield (
                _line("MI", "BND", name) if lower == -math.inf else _line("LO", "BND", name, lower)
            )
        if upper < math.inf:
            yield _line("UP", "BND", name, upper)


def _marker(word: str) -> str:
    return f"    MARKER    'MARKER'                 '{word}'"


def render(declared: Declared) -> str:
    program = arranged(declared, _safe)
    objective = program.objective
    rows = program.rows
    comments = [*(stands_for(*pair) for pair in program.renamed.items()), *program.comments]
    lines = [f"* {comment}" for comment in comments]
    lines += [f"NAME          {_safe(program.name or 'model')}"]
    lines += [] if program.is_minimum else ["OBJSENSE", "    MAX"]
    lines += [
        "ROWS",
        _line("N", objective.name or ""),
        *(_line(_kind(x), x.name or "") for x in rows),
    ]
    entries: dict[str, list[tuple[str | None, Exact]]] = {name: [] for name in program.columns}
    for row in objective, *rows:
        for name, factor in row.terms.items():
            entries[name].append((row.name, factor))
    lines.append("COLUMNS")
    for is_integer, columns in groupby(program.columns.values(), lambda column: column.is_integer):
        run = [
            _line("", x.name, *entry)
            for x in columns
            for entry in entries[x.name] or [(objective.name, 0)]
        ]
        lines += [_marker("INTORG"), *run, _marker("INTEND")] if is_integer else run
    sides = [(row.name, row.upper if _kind(row) == "L" else row.lower) for row in rows]
    lines += ["RHS", *(_line("", "RHS", name, side) for name, side in sides if side)]
    if bounds := [line for column in program.columns.values() for line in _bounds(column)]:
        lines += ["BOUNDS", *bounds]
    return "\n".join([*lines, "ENDATA", ""])
