"""The arguments of ``scipy.optimize.milp``, by their attributes, so that SciPy is not needed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .. import _arrays, _core
from .._arrays import Array
from .._description import Constraints, Declared, Objective, Rows, stacked
from .._errors import InputError, at

_SEMI = {2: "semi-continuous", 3: "semi-integer"}


def _is_scalar(value: Any) -> bool:
    is_array = hasattr(value, "__array__") or hasattr(value, "toarray")
    return (
        not value.shape if is_array else isinstance(value, str) or not isinstance(value, Iterable)
    )


def _broadcast(value: Any, length: int, name: str) -> list[Any]:
    with at(name):
        value = value[()] if isinstance(value, np.ndarray) else value
        entries = [value] if _is_scalar(value) else _arrays.items(value, "numbers")
        if len(entries) not in (1, length):
            raise InputError(f"expected 1 or {length} numbers, but found {len(entries)}")
    return entries * length if len(entries) == 1 else entries


def _between(A: Any, lb: Any, ub: Any, dimension: int) -> Constraints:
    """The rows of ``lb <= A @ x <= ub``, less those that have no bound."""
    A = _arrays.plain(A)
    rows = [[A]] if _is_scalar(A) else _arrays.items(A, "rows")
    A = (
        [rows]
        if rows and _is_scalar(rows[0])
        else A
        if isinstance(A, np.ndarray) and A.ndim
        else rows
    )
    sides = []
    for name, bound in ("lb", lb), ("ub", ub):
        limits = _broadcast(bound, len(A), name)
        try:
            core = _core.Set.from_constraints(A, limits, None, None, dimension)
        except InputError as error:
            error.args = (f"{name}{str(error)[1:]}" if str(error).startswith("b[") else str(error),)
            raise
        if core.ambient_dimension() != dimension:
            raise InputError(f"A has {core.ambient_dimension()} columns, but c has {dimension}")
        sides.append(core.constraint_rows(False)[0])
    is_equation = (sides[0] == sides[1]).all(axis=1) & sides[0][:, :-1].any(axis=1)
    rows = np.stack([-sides[0], sides[1]], axis=1)[~is_equation].reshape(-1, dimension + 1)
    is_needed = (rows[:, :-1] != 0).any(axis=1) | (rows[:, -1] < 0)
    return Constraints(rows[is_needed], -sides[1][is_equation])


def _is_constraint(value: Any) -> bool:
    """Whether it is a ``LinearConstraint``, or its arguments."""
    if hasattr(value, "A") and hasattr(value, "lb"):
        return True
    if not isinstance(value, Sequence) or isinstance(value, str) or not 1 <= len(value) <= 3:
        return False
    # A row of numbers for the bound shows that this is no list of constraints.
    bounds = [[bound] if _is_scalar(bound) else bound for bound in value[1:]]
    return all(not hasattr(bound, "lb") and all(map(_is_scalar, bound)) for bound in bounds)


def _listed(constraints: Any) -> list[tuple[Any, Any, Any]]:
    if constraints is None:
        return []
    if hasattr(constraints, "lb") or (_is_constraint(constraints) and len(constraints) == 3):
        constraints = [constraints]
    listed: list[Any] = list(constraints) if isinstance(constraints, Iterable) else [None]
    if not all(map(_is_constraint, listed)):
        raise InputError("constraints must be a LinearConstraint, (A, lb, ub), or a list of those")
    defaults = None, -math.inf, math.inf
    return [(x.A, x.lb, x.ub) if hasattr(x, "lb") else (*x, *defaults[len(x) :]) for x in listed]


def _bounds(bounds: Any) -> tuple[Any, Any]:
    if bounds is None:
        return 0, math.inf
    if hasattr(bounds, "lb"):
        return bounds.lb, bounds.ub
    given: list[Any] = [None] * 3 if _is_scalar(bounds) else list(bounds)
    if len(given) > 2:
        raise InputError("bounds must be a Bounds, or the pair (lb, ub)")
    lb, ub = given + [-math.inf, math.inf][len(given) :]
    return lb, ub


def _continuous(integrality: Any, names: list[str]) -> list[str]:
    kinds = _broadcast(0 if integrality is None else integrality, len(names), "integrality")
    for index, kind in enumerate(kinds):
        if not _is_scalar(kind) or kind not in (0, 1, *_SEMI):
            raise InputError(f"integrality[{index}] must be 0 or 1, not {kind!r}")
        if kind in _SEMI:
            raise InputError(f"integrality[{index}]: {_SEMI[kind]} variables are not supported")
    return [name for name, kind in zip(names, kinds, strict=True) if kind == 0]


def _objective(c: Any) -> Array:
    with at("c"):
        costs = [c] if _is_scalar(c) else _arrays.items(c, "numbers")
        point = _core.Set.from_generators([costs], None, None, None).generator_rows(False)[0]
    return np.insert(point, -1, 0, axis=1)


def declared(
    c: Any, integrality: Any, bounds: Any, constraints: Any, coords: list[str] | None
) -> Declared:
    objective = _objective(c)
    dimension, parts = objective.shape[1] - 2, []
    if coords is not None and len(coords) != dimension:
        raise InputError(f"coords has {len(coords)} names, but c has {dimension} numbers")
    for index, (A, lb, ub) in enumerate(_listed(constraints)):
        with at(f"constraints[{index}]"):
            parts.append(_between(A, lb, ub, dimension))
    lb, ub = _bounds(bounds)
    with at("bounds"):
        parts.append(_between(np.eye(dimension, dtype=np.int64), lb, ub, dimension))
    both = Constraints(*(stacked(dimension + 1, blocks) for blocks in zip(*parts, strict=True)))
    names = coords or [f"x{index + 1}" for index in range(dimension)]
    return Declared(
        Rows(dimension, constraints=both, coords=coords),
        _continuous(integrality, names),
        objective=Objective(objective, is_minimum=True),
    )
