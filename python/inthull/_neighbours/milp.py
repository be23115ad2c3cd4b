"""The arguments of ``scipy.optimize.milp``, by their attributes, so that SciPy is not needed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .. import _arrays, _core
from .._arrays import Array, Floats
from .._description import Block, Objective, SparseModel
from .._errors import InputError, at

_SEMI = {2: "semi-continuous", 3: "semi-integer"}
#: By default HiGHS, SCIP and Gurobi take a bound from this size on as infinite.
INFINITY = 1e20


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


def as_side(x: Any, infinity: float = INFINITY) -> Any:
    """A bound as solvers mean it. Only a float stands for infinity, and no exact number does."""
    is_huge = isinstance(x, float | np.floating) and abs(float(x)) >= infinity
    return math.copysign(math.inf, x) if is_huge else x


def _sides(bound: Any, length: int, name: str) -> list[Any]:
    return [as_side(x) for x in _broadcast(bound, length, name)]


def _check_columns(count: int, dimension: int) -> None:
    if count != dimension:
        raise InputError(f"A has {count} columns, but c has {dimension}")


def _entries(array: Array) -> list[Any]:
    """NumPy's own integers would each take the slow way for rare kinds of number."""
    return list(array.tolist() if array.dtype.kind in "iu" else array)


def _compressed(A: Any, dimension: int) -> tuple[list[int], list[int], list[Any]]:
    """The starts, columns and values of a matrix, of one row or of one number."""
    if hasattr(A, "tocsr"):
        sparse = A.reshape(-1, A.shape[-1]).tocsr(copy=True)
        _check_columns(sparse.shape[1], dimension)
        sparse.sum_duplicates()
        return sparse.indptr.tolist(), sparse.indices.tolist(), _entries(sparse.data)
    A = _arrays.plain(A)
    if type(A) is np.ndarray and A.ndim == 2 and A.dtype.kind in "biuf":
        _check_columns(A.shape[1], dimension)
        places = np.nonzero(A)
        starts = np.searchsorted(places[0], np.arange(len(A) + 1))
        return starts.tolist(), places[1].tolist(), _entries(A[places])
    with at("A"):
        rows = [[A]] if _is_scalar(A) else _arrays.items(A, "rows")
        rows = [rows] if rows and _is_scalar(rows[0]) else rows
        table = [_arrays.items(row, "numbers") for row in rows]
    for row in table:
        _check_columns(len(row), dimension)
    starts_of_rows = list(range(0, len(table) * dimension + 1, dimension))
    return starts_of_rows, [*range(dimension)] * len(table), [x for row in table for x in row]


def _block(
    place: str, matrix: tuple[list[int], list[int], list[Any]], lb: Any, ub: Any, floats: Floats
) -> Block:
    starts, columns, values = matrix
    count = len(starts) - 1
    lower, upper = _sides(lb, count, "lb"), _sides(ub, count, "ub")
    return Block(place, starts, columns, values, lower, upper, floats=floats)


def sparse_set(A: Any, b: Any, A_eq: Any, b_eq: Any, dimension: int, floats: Floats) -> _core.Set:
    """The set ``A @ x <= b`` and ``A_eq @ x == b_eq``, with no dense rows on the way."""
    blocks = []
    for place, matrix, sides in ("A, b", A, b), ("A_eq, b_eq", A_eq, b_eq):
        with at(place):
            starts, columns, values = _compressed([] if matrix is None else matrix, dimension)
            upper = [] if sides is None else _arrays.items(sides, "numbers")
            if len(upper) != len(starts) - 1:
                raise InputError(f"there are {len(starts) - 1} rows, but {len(upper)} numbers")
        lower = [-math.inf] * len(upper) if place == "A, b" else upper
        blocks.append(Block(place, starts, columns, values, lower, upper, floats=floats))
    return _core.Set.from_blocks(dimension, blocks)[0]


def _is_constraint(value: Any) -> bool:
    """Whether it is a ``LinearConstraint``, or its arguments."""
    if hasattr(value, "A") and hasattr(value, "lb"):
        return True
    if not isinstance(value, Sequence) or isinstance(value, str) or not 1 <= len(value) <= 3:
        return False
    if any(hasattr(part, "lb") for part in value):
        return False
    # A number or a row of them for each bound shows that this is no list of constraints.
    return all(_is_scalar(bound) or all(map(_is_scalar, bound)) for bound in value[1:])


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


def _objective(c: Any, floats: Floats) -> Array:
    with at("c"):
        costs = [c] if _is_scalar(c) else _arrays.items(c, "numbers")
        point = _core.Set.from_generators([costs], None, None, None, floats).generator_rows(False)[
            0
        ]
    return np.insert(point, -1, 0, axis=1)


def described(
    c: Any,
    integrality: Any,
    bounds: Any,
    constraints: Any,
    coords: list[str] | None,
    floats: Floats,
) -> SparseModel:
    objective = _objective(c, floats)
    dimension = objective.shape[1] - 2
    if coords is not None and len(coords) != dimension:
        raise InputError(f"coords has {len(coords)} names, but c has {dimension} numbers")
    blocks = []
    for index, (A, lb, ub) in enumerate(_listed(constraints)):
        with at(place := f"constraints[{index}]"):
            blocks.append(_block(place, _compressed(A, dimension), lb, ub, floats))
    lb, ub = _bounds(bounds)
    with at("bounds"):
        identity = [*range(dimension + 1)], [*range(dimension)], [1] * dimension
        blocks.append(_block("bounds", identity, lb, ub, floats))
    names = coords or [f"x{index + 1}" for index in range(dimension)]
    continuous = _continuous(integrality, names)
    return SparseModel(coords, blocks, continuous, Objective(objective, is_minimum=True))
