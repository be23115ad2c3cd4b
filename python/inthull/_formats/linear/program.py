"""A model as LP and MPS have it: named columns with bounds, and sparse rows with two sides."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from ... import _core
from ..._arrays import Array, Exact
from ..._description import Constraints, Declared, Labels, Objective, Rows
from ..._errors import InputError
from ..words import Implied, check_dimension

#: A number, or an infinity.
Bound: TypeAlias = Exact | float
#: GLPK refuses an objective's constant in LP, and in MPS gives it the opposite sign to HiGHS. So it
#: is written as the cost of this column, which is fixed at 1, and which the readers take out again.
CONSTANT = "inthull_constant"
#: From here on CPLEX and HiGHS take a bound for infinite, which writers spell 1e30 or the like.
_INFINITE = 10**20
_INFINITY = re.compile(r"[-+]?inf(inity)?", re.IGNORECASE)


def is_infinity(word: str) -> bool:
    return bool(_INFINITY.fullmatch(word))


def bound_of(word: str) -> Bound:
    """A bound or a right-hand side. One that is written out in digits is never infinite."""
    if not is_infinity(word):
        value = _core.exact(word)
        if -_INFINITE < value < _INFINITE or "e" not in word.lower():
            return value
    return -math.inf if word[0] in "-\u2212" else math.inf


@dataclass
class Column:
    name: str
    lower: Bound = 0
    upper: Bound = math.inf
    is_integer: bool = False


@dataclass
class Row:
    """``lower <= terms + constant <= upper``, with the terms by their columns' names."""

    name: str | None = None
    terms: dict[str, Exact] = field(default_factory=dict)
    constant: Exact = 0
    lower: Bound = -math.inf
    upper: Bound = math.inf


@dataclass
class Program:
    name: str | None = None
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    objective: Row = field(default_factory=Row)
    is_minimum: bool = True
    #: For a writer: lines that tell people how the file differs from the model.
    comments: list[str] = field(default_factory=list)

    def column(self, name: str) -> Column:
        """The column of this name, which is added if it is new."""
        if name not in self.columns:
            if name != CONSTANT:
                check_dimension(len(self.columns) + (CONSTANT not in self.columns))
            self.columns[name] = Column(name)
        return self.columns[name]

    def _take_out_constant(self) -> None:
        column = self.columns.get(CONSTANT)
        is_ours = column and column.lower == column.upper == 1 and len(self.columns) > 1
        if is_ours and not any(CONSTANT in row.terms for row in self.rows):
            self.objective.constant += self.objective.terms.pop(CONSTANT, 0)
            del self.columns[CONSTANT]

    def declared(self) -> Declared:
        self._take_out_constant()
        if not self.columns:
            raise InputError("the model has no variable")
        places = {name: place for place, name in enumerate(self.columns)}
        bounds = [Row(None, {x.name: 1}, 0, x.lower, x.upper) for x in self.columns.values()]
        Implied().add(len(self.rows) * len(places))
        inequalities, equations = _Table(places), _Table(places)
        for row in [*self.rows, *bounds]:
            _core.checkpoint()
            if row.lower == math.inf or row.upper == -math.inf:
                inequalities.add(Row(row.name), 1, 1)
            elif row.lower == row.upper and not isinstance(row.lower, float):
                equations.add(row, 1, row.lower)
            else:
                for sign, side in (1, row.lower), (-1, row.upper):
                    if not isinstance(side, float):
                        inequalities.add(row, sign, side)
        objective = _Table(places)
        denominator = objective.add(self.objective, 1, 0)
        return Declared(
            Rows(
                len(places), None, Constraints(inequalities.array(), equations.array()), [*places]
            ),
            [column.name for column in self.columns.values() if not column.is_integer],
            objective=Objective(
                np.array([[*objective.rows[0], denominator]], object), self.is_minimum
            ),
            labels=Labels(self.name, self.objective.name, inequalities.names, equations.names),
        )


class _Table:
    """Dense rows of integers, and their names."""

    def __init__(self, places: dict[str, int]) -> None:
        self._places = places
        self.rows: list[list[int]] = []
        self.names: list[str | None] = []

    def add(self, row: Row, sign: int, side: Exact) -> int:
        """Adds ``sign * (row - side)`` times its common denominator, and returns that."""
        constant = row.constant - side
        common = math.lcm(constant.denominator, *(x.denominator for x in row.terms.values()))
        dense = [0] * len(self._places) + [int(sign * constant * common)]
        for name, factor in row.terms.items():
            dense[self._places[name]] = int(sign * factor * common)
        self.rows.append(dense)
        self.names.append(row.name)
        return common

    def array(self) -> Array:
        return np.array(self.rows, object).reshape(len(self.rows), len(self._places) + 1)
