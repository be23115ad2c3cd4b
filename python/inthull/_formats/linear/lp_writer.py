"""Writing CPLEX LP, in the part of it that CPLEX, HiGHS and GLPK all read alike."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator

from ..._arrays import Exact
from ..._description import Declared
from .arrange import LONGEST_NAME, arranged, decimal, stands_for
from .lp_tokens import KEYWORDS
from .program import CONSTANT, Column, Program, Row

_WIDTH = 100
_RESERVED = {"free", *(word for spelling in KEYWORDS for word in spelling.split())}


def _legal(name: str) -> str:
    name = name.replace("[", "(").replace("]", ")")
    name = re.sub(r"[^A-Za-z0-9_!#$%&(),.?@{}|~']", "_", name[:LONGEST_NAME])
    # HiGHS reads the start of a name as a number wherever it can, as in "inflow".
    is_plain = re.match(r"(?!inf|nan)[a-z_]", name.lower()) and name.lower() not in _RESERVED
    return name if is_plain else "_" + name


def _safe(name: str) -> str:
    """CPLEX refuses a bar, and takes a name such as ``e`` or ``e1`` for a number's exponent.

    Gurobi takes ``Scenario`` for the start of a section.
    """
    name = _legal(name).replace("|", "_")
    return "_" + name if re.match(r"e($|[e0-9.])|scenario$", name, re.IGNORECASE) else name


def _comment(name: str, coord: str) -> str:
    """Our reader gives a name back that only CPLEX or Gurobi could not take."""
    if _legal(coord) == coord != CONSTANT:
        return f'{name} is read back as "{coord}"'
    return stands_for(name, coord)


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    line = ""
    for word in words:
        if line and len(line) + len(word) >= _WIDTH:
            yield line
            line = "  "
        line += " " + word
    yield line


def _sum(terms: dict[str, Exact], program: Program) -> Iterator[str]:
    """A sum needs at least one variable."""
    for index, (name, factor) in enumerate(terms.items() or [(next(iter(program.columns)), 0)]):
        sign = "- " if factor < 0 else "+ " if index else ""
        yield sign + (name if factor in (1, -1) else f"{decimal(factor).lstrip('-')} {name}")


def _constraint(row: Row, program: Program) -> Iterator[str]:
    sense = "=" if row.lower == row.upper else ">=" if row.upper == math.inf else "<="
    side = decimal(row.upper if sense == "<=" else row.lower)
    return _wrapped([f"{row.name}:", *_sum(row.terms, program), f"{sense} {side}"])


def _is_binary(column: Column) -> bool:
    return column.is_integer and (column.lower, column.upper) == (0, 1)


def _bounds(column: Column) -> str:
    if column.lower == column.upper:
        return f" {column.name} = {decimal(column.lower)}"
    if column.upper < math.inf:
        return f" {decimal(column.lower)} <= {column.name} <= {decimal(column.upper)}"
    return f" {column.name} " + (
        "free" if column.lower == -math.inf else f">= {decimal(column.lower)}"
    )


def render(declared: Declared) -> str:
    program = arranged(declared, _safe)
    columns = program.columns.values()
    costs = program.objective.terms
    # Readers order the columns as they meet them, so the objective may have to name them all.
    met = dict.fromkeys(name for row in (program.objective, *program.rows) for name in row.terms)
    if list(met) != list(program.columns):
        costs = {name: costs.get(name, 0) for name in program.columns}
    lines = [f"\\ Problem name: {_safe(program.name)}"] if program.name else []
    comments = [*(_comment(*pair) for pair in program.renamed.items()), *program.comments]
    lines += [f"\\ {comment}" for comment in comments]
    lines += ["Minimize" if program.is_minimum else "Maximize"]
    lines += [*_wrapped([f"{program.objective.name}:", *_sum(costs, program)]), "Subject To"]
    # GLPK needs at least one constraint.
    for row in program.rows or [Row(f"{program.objective.name}_none", lower=0)]:
        lines += _constraint(row, program)
    bounded = [x for x in columns if (x.lower, x.upper) != (0, math.inf) and not _is_binary(x)]
    lines += ["Bounds", *map(_bounds, bounded)] if bounded else []
    for title, is_binary in ("Generals", False), ("Binaries", True):
        names = [x.name for x in columns if x.is_integer and _is_binary(x) == is_binary]
        lines += [title, *_wrapped(names)] if names else []
    return "\n".join([*lines, "End", ""])
