"""What each library's reader fills in: columns, rows with two sides, and an objective."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ... import _core
from ..._arrays import Exact, Floats
from ..._description import Block, Objective, SparseModel
from ..._errors import InputError, at, quoted
from ..milp import INFINITY, as_side

#: Each column's number, and its coefficient.
Terms: TypeAlias = Iterable[tuple[int, Any]]


def unsupported(what: str, name: str | None, kind: str) -> InputError:
    subject = f"the {what} {quoted(name)}" if name else f"the {what}"
    return InputError(f"{subject} is {kind}, and only linear models are supported")


def not_understood(part: str, advice: str = "remove it, or state it in linear rows") -> InputError:
    return InputError(f"the model has {part}, which inthull does not understand; {advice}")


def refuse_unknown_attributes(source: Any, blank: Any, understood: Container[str]) -> None:
    """Refuses what the library has put in ``source`` under any other name than those understood.

    ``blank`` is a new object of the library. What it lacks is the user's own, and no solver's.
    """
    for name in dir(blank):
        if name.startswith("_") or name in understood or callable(default := getattr(blank, name)):
            continue
        if not np.array_equal(getattr(source, name, default), default):
            raise not_understood(f"a value for {type(blank).__name__}.{name}")


class Row(NamedTuple):
    name: str
    terms: list[tuple[int, Any]]
    lower: Any
    upper: Any


def _block(place: str, rows: list[Row], floats: Floats) -> Block:
    return Block(
        place,
        [0, *accumulate(len(row.terms) for row in rows)],
        [column for row in rows for column, _ in row.terms],
        [factor for row in rows for _, factor in row.terms],
        [row.lower for row in rows],
        [row.upper for row in rows],
        are_decimals=floats == "typed",
        floats=floats,
    )


@dataclass
class LinearModel:
    #: The relative error that the user allows in rounded numbers.
    tolerance: Exact = 0
    floats: Floats = "typed"
    #: A float from this size on is no bound.
    infinity: float = INFINITY
    name: str | None = None
    #: The columns, as their bounds.
    columns: list[Row] = field(default_factory=list)
    continuous: list[int] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objective: Objective | None = None
    objective_name: str | None = None

    def exact(self, number: Any) -> Exact:
        return _core.exact(number, self.floats)

    def _merged(self, terms: Terms) -> list[tuple[int, Any]]:
        """One term for each column."""
        sums: dict[int, Any] = {}
        for column, x in terms:
            sums[column] = self.exact(sums[column]) + self.exact(x) if column in sums else x
        return list(sums.items())

    def _side(self, bound: Any, sign: int, constant: Any = 0) -> Any:
        """A bound less a constant, with no rounding. ``None`` is no bound."""
        side = sign * math.inf if bound is None else as_side(bound, self.infinity)
        if not constant or side in (math.inf, -math.inf):
            return side
        if not side:
            return as_side(-constant, self.infinity)
        return self.exact(side) - self.exact(constant)

    def add_column(self, name: str, lower: Any, upper: Any, *, is_integer: bool) -> int:
        number = len(self.columns)
        bounds = self._side(lower, -1), self._side(upper, 1)
        self.columns.append(Row(name or f"x{number + 1}", [(number, 1)], *bounds))
        if not is_integer:
            self.continuous.append(number)
        return number

    def add_row(self, name: str, terms: Terms, lower: Any, upper: Any, constant: Any = 0) -> None:
        _core.checkpoint()
        sides = self._side(lower, -1, constant), self._side(upper, 1, constant)
        self.rows.append(Row(name, self._merged(terms), *sides))

    def set_objective(self, terms: Terms, constant: Any, *, is_minimum: bool) -> None:
        """After the last column."""
        costs = dict(self._merged(terms))
        numbers = [*(costs.get(column, 0) for column in range(len(self.columns))), constant]
        with at("the objective"):
            words = [_core.text(self.exact(number)) for number in numbers]
            self.objective = Objective(_core.parse_rows(words, len(words)), is_minimum)

    def described(self, coords: list[str] | None) -> SparseModel:
        count = len(self.columns)
        if not count:
            raise InputError("the model has no variable")
        if coords is not None and len(coords) != count:
            raise InputError(f"coords has {len(coords)} names, but the model has {count} variables")
        names = coords or [column.name for column in self.columns]
        return SparseModel(
            names,
            [
                _block("the constraints", self.rows, self.floats),
                _block("the bounds", self.columns, self.floats),
            ],
            [names[column] for column in self.continuous],
            self.objective,
            self.name or None,
            self.objective_name,
            [row.name or None for row in self.rows],
        )


class Constraint(NamedTuple):
    """``lower <= terms + constant <= upper``, with variables by name. ``None`` is no bound."""

    terms: list[tuple[str, Any]]
    constant: Any
    lower: Any
    upper: Any

    def as_inequality(self) -> tuple[dict[str, Exact], Exact]:
        """``a`` and ``b`` for ``a @ x <= b``."""
        sides = [(1, self.upper), (-1, self.lower)]
        finite = [(sign, x) for sign, x in sides if x is not None and sign * as_side(x) != math.inf]
        if len(finite) != 1:
            kind = "is an equation or has two sides" if finite else "has no finite side"
            raise InputError(f"the constraint {kind}; check one inequality at a time")
        ((sign, side),) = finite
        a: dict[str, Exact] = {}
        for name, x in self.terms:
            a[name] = a.get(name, 0) + sign * _core.exact(x)
        return a, sign * (_core.exact(side) - _core.exact(self.constant))
