"""A model as LP and MPS have it: named columns with bounds, and sparse rows with two sides."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from itertools import accumulate
from typing import TypeAlias

from ... import _core
from ..._arrays import Exact
from ..._description import Block, Objective, SparseModel
from ..._errors import InputError, at
from ..words import check_dimension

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
    #: For a writer: the coordinate that each new name stands for.
    renamed: dict[str, str] = field(default_factory=dict)

    def column(self, name: str) -> Column:
        """The column of this name, which is added if it is new."""
        if name not in self.columns:
            if name != CONSTANT:
                check_dimension(
                    len(self.columns) + (CONSTANT not in self.columns), _core.MAX_DIMENSION
                )
            self.columns[name] = Column(name)
        return self.columns[name]

    def _take_out_constant(self) -> None:
        column = self.columns.get(CONSTANT)
        is_ours = column and column.lower == column.upper == 1 and len(self.columns) > 1
        if is_ours and not any(CONSTANT in row.terms for row in self.rows):
            self.objective.constant += self.objective.terms.pop(CONSTANT, 0)
            del self.columns[CONSTANT]

    def described(self) -> SparseModel:
        self._take_out_constant()
        if not self.columns:
            raise InputError("the model has no variable")
        places = {name: place for place, name in enumerate(self.columns)}
        bounds = [Row(None, {x.name: 1}, 0, x.lower, x.upper) for x in self.columns.values()]
        costs = [*(self.objective.terms.get(name, 0) for name in places), self.objective.constant]
        with at("the objective"):
            objective = _core.parse_rows([_core.text(cost) for cost in costs], len(costs))
        return SparseModel(
            [*places],
            [_block("the constraints", self.rows, places), _block("the bounds", bounds, places)],
            [column.name for column in self.columns.values() if not column.is_integer],
            Objective(objective, self.is_minimum),
            self.name,
            self.objective.name,
            [row.name for row in self.rows],
        )


def _less(side: Bound, constant: Exact) -> Bound:
    return side if isinstance(side, float) else side - constant


def _block(place: str, rows: list[Row], places: dict[str, int]) -> Block:
    return Block(
        place,
        [0, *accumulate(len(row.terms) for row in rows)],
        [places[name] for row in rows for name in row.terms],
        [factor for row in rows for factor in row.terms.values()],
        [_less(row.lower, row.constant) for row in rows],
        [_less(row.upper, row.constant) for row in rows],
        are_decimals=True,
    )
