"""From a model to a ``Program`` that a file can hold: decimals, bounds, and names that are safe."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain, count, repeat

from ... import _core
from ..._arrays import Array, Exact
from ..._description import Declared, SparseRow
from ..._errors import InputError, quoted
from .program import CONSTANT, Bound, Column, Program, Row

#: Solvers refuse coefficients from 10^15 on, so a row with one of this many digits is scaled
#: down. They also lose the terms that are far under 1, so no coefficient is made smaller than that.
_LONG_DIGITS = 10
#: GLPK's limit, with room for a number that keeps two names apart.
LONGEST_NAME = 240


def _places(number: Exact) -> int | None:
    """The decimal places of a number, if it has an end to them."""
    rest = number.denominator
    twos = 0
    fives = 0
    while rest % 2 == 0:
        rest //= 2
        twos += 1
    while rest % 5 == 0:
        rest //= 5
        fives += 1
    return max(twos, fives) if rest == 1 else None


def decimal(number: Bound) -> str:
    """A number that has an exact decimal form, written out with no exponent."""
    if isinstance(number, float):
        return "-inf" if number < 0 else "+inf"
    places = _places(number) or 0
    digits = _core.text(int(abs(number) * 10**places)).rjust(places + 1, "0")
    return "-" * (number < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def stands_for(name: str, coord: str) -> str:
    return f"{name} stands for {json.dumps(coord[:LONGEST_NAME])}"


class _Names:
    """Gives each name itself if the format can hold it, and otherwise one that is not taken."""

    def __init__(self, wanted: Iterable[str | None], make_safe: Callable[[str], str]) -> None:
        self._make_safe = make_safe
        self._given = set[str]()
        self._wanted = {name for name in wanted if name and make_safe(name) == name}
        self._numbers = count(2)

    def give(self, name: str, is_made_up: bool = False) -> str:
        stem = found = self._make_safe(name)
        while found in self._given or (found in self._wanted and (is_made_up or found != name)):
            found = f"{stem[:LONGEST_NAME]}_{next(self._numbers)}"
        self._given.add(found)
        return found


def _row(name: str | None, row: SparseRow, columns: list[str], is_equation: bool) -> Row:
    factors, constant = row
    sizes = [len(_core.text(abs(x))) for _, x in factors]
    is_long = max(sizes, default=0) >= _LONG_DIGITS
    unit = Fraction(1, 10 ** (min(sizes) - 1)) if is_long else 1
    # As people write them, the first coefficient is positive.
    sign = -1 if factors and factors[0][1] < 0 else 1
    terms = {columns[column]: sign * x * unit for column, x in factors}
    side = -sign * constant * unit
    lower, upper = (side if is_equation or sign == s else -s * math.inf for s in (1, -1))
    return Row(name, terms, 0, lower, upper)


def _becomes_bound(row: Row, program: Program) -> bool:
    """Moves a row with one variable and no name to that variable's bounds, if they can hold it."""
    if row.name or len(row.terms) != 1:
        return False
    ((name, factor),) = row.terms.items()
    column = program.columns[name]
    ends = [x if isinstance(x, float) else Fraction(x) / factor for x in (row.lower, row.upper)]
    finite = [x for x in ends if not isinstance(x, float)]
    lower = max(column.lower, ends[0])
    upper = min(column.upper, ends[1])
    # GLPK refuses bounds that cross, and fractional ones on an integer.
    if lower > upper or any(
        _places(x) is None or (column.is_integer and _places(x)) for x in finite
    ):
        return False
    column.lower = lower
    column.upper = upper
    return True


def _rows(declared: Declared, columns: list[str]) -> Iterable[Row]:
    """Each row has one side, or is an equation. PuLP would misread a section of ranges."""
    labels = declared.labels[2:]
    for is_equation, rows in enumerate(declared.rows.terms):
        for entries, name in zip(rows, chain(labels[is_equation], repeat(None)), strict=False):
            _core.checkpoint()
            yield _row(name, entries, columns, bool(is_equation))


def _add_congruences(
    program: Program, congruences: Array, columns: list[str], names: _Names
) -> None:
    for *factors, constant, modulus in congruences.tolist():
        quotient = names.give("quotient", is_made_up=True)
        program.columns[quotient] = Column(quotient, -math.inf, is_integer=True)
        terms = [(column, x) for column, x in enumerate([*factors, -modulus]) if x]
        program.rows.append(_row(None, (terms, constant), [*columns, quotient], True))
        program.comments.append(f"{quotient} is the quotient of a congruence")


def _add_objective(program: Program, declared: Declared, columns: list[str]) -> None:
    if not declared.objective:
        return
    *numerators, denominator = declared.objective.row[0].tolist()
    program.is_minimum = declared.objective.is_minimum
    if _places(Fraction(1, denominator)) is None:
        raise InputError(
            "the objective has no exact decimal form; "
            f"multiply it by {quoted(_core.text(denominator))}, or write json"
        )
    costs = zip([*columns, CONSTANT], numerators, strict=True)
    program.objective.terms = {name: Fraction(x, denominator) for name, x in costs if x}
    if CONSTANT in program.objective.terms:
        program.columns[CONSTANT] = Column(CONSTANT, 1, 1)


def arranged(declared: Declared, make_safe: Callable[[str], str]) -> Program:
    """``make_safe`` turns any text into a name of the format, and leaves such a name alone."""
    coords = declared.rows.coords or []
    program = Program()
    names = _Names(coords, make_safe)
    continuous = set(declared.continuous)
    names.give(CONSTANT)
    for coord in coords:
        name = names.give(coord)
        program.columns[name] = Column(name, -math.inf, is_integer=coord not in continuous)
        if name != coord:
            program.renamed[name] = coord
    columns = list(program.columns)
    program.rows += [row for row in _rows(declared, columns) if not _becomes_bound(row, program)]
    if declared.congruences is not None:
        _add_congruences(program, declared.congruences, columns, names)
    _add_objective(program, declared, columns)
    program.name, program.objective.name = declared.labels[:2]
    names = _Names((row.name for row in (program.objective, *program.rows)), make_safe)
    for number, row in enumerate((program.objective, *program.rows)):
        row.name = names.give(row.name or (f"c{number}" if number else "obj"), not row.name)
    return program
