"""Telling apart the forms of ``PolyhedralSet(...)``, and bringing arguments to the core's forms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, TypeAlias

import numpy as np

from . import _arrays, _core
from ._arrays import Floats
from ._errors import InputError, quoted
from ._neighbours import frames, milp, sympy

#: Strings or SymPy symbols.
Names: TypeAlias = Iterable[Any]
#: One text, or several texts or SymPy relations.
Relations: TypeAlias = str | Iterable[Any]
#: A sparse matrix with more columns stays sparse. No set of so many is converted.
_MOST_DENSE_COLUMNS = 500


def _is_name(item: object) -> bool:
    return isinstance(item, str) or sympy.is_variable(item)


def _is_sympy_scalar(item: Any) -> bool:
    """Whether it is a relation or an expression, and not a point or a matrix."""
    is_row = hasattr(item, "is_Matrix") and (item.is_Matrix or isinstance(item, Iterable))
    return hasattr(type(item), "free_symbols") and not is_row


def _is_relation(item: object) -> bool:
    return isinstance(item, str | bool | np.bool_) or _is_sympy_scalar(item)


def listed(value: Any) -> Any:
    """Anything that could only be run through once, or not by index, as a list."""
    value = value if hasattr(value, "columns") else _arrays.plain(value)
    is_indexed = isinstance(value, Sequence | Mapping) or hasattr(value, "__array__")
    return list(value) if isinstance(value, Iterable) and not is_indexed else value


def _first(value: Any) -> object:
    if isinstance(value, np.ndarray):
        return value[0] if value.ndim and len(value) else None
    if hasattr(value, "__array__"):
        return _first(np.asarray(value))
    return value[0] if isinstance(value, Sequence) and value else None


def variables(coords: object, argument: str = "coords") -> list[Any]:
    if isinstance(coords, str | Set | Mapping) or not isinstance(coords, Iterable):
        found = type(coords).__name__
        raise InputError(f'{argument} must be a list of names, such as ["x", "y"], not {found}')
    given = list(coords)
    for index, name in enumerate(given):
        if not _is_name(name):
            raise InputError(f"{argument}[{index}] must be a name, not {type(name).__name__}")
    return given


def names(coords: object, argument: str = "coords") -> list[str]:
    """The names in a sequence of strings or SymPy symbols."""
    given = variables(coords, argument)
    return [name if isinstance(name, str) else sympy.name_of(name) for name in given]


def choice(value: object, argument: str, *choices: str) -> None:
    if value not in choices:
        known = " or ".join(f'"{name}"' for name in choices)
        raise InputError(f"{argument} must be {known}, not {value!r}")


def check_floats(floats: object) -> None:
    choice(floats, "floats", "typed", "binary")


def by_names(values: Mapping[Any, Any], coords: list[str], default: int | None = None) -> list[Any]:
    """The values in the order of the coordinates. With no ``default``, each must have one."""
    named = {key if isinstance(key, str) else _name_of(key): x for key, x in values.items()}
    if len(named) < len(values):
        raise InputError("two of the keys have the same name")
    known = set(coords)
    if unknown := [name for name in named if name not in known]:
        raise _unknown_name(unknown[0], coords)
    row = [named.get(name, default) for name in coords]
    if missing := [name for name, x in zip(coords, row, strict=True) if x is None]:
        others = f", nor for {len(missing) - 1} more" if len(missing) > 1 else ""
        raise InputError(f"there is no value for the coordinate {quoted(missing[0])}{others}")
    return row


def arguments(values: tuple[Any, ...], named: dict[str, Any], order: list[str]) -> tuple[Any, ...]:
    """The arguments of a call, in ``order``. The ``named`` ones must be just those that remain."""
    wanted = order[len(values) :]
    if named.keys() != set(wanted):
        needed, given = ", ".join(wanted), ", ".join(named)
        raise InputError(f"expected values for ({needed}), but found them for ({given})")
    return (*values, *(named[name] for name in wanted))


def _unknown_name(name: str, coords: list[str]) -> InputError:
    import difflib  # Only this error needs it, so it is not imported at start-up.

    similar = difflib.get_close_matches(name, coords, 1)
    advice = (
        f"did you mean {quoted(similar[0])}?" if similar else f"the first is {quoted(coords[0])}"
    )
    return InputError(f"{quoted(name)} is not one of the coordinates; {advice}")


def _name_of(key: Any) -> str:
    """The name of a variable of SymPy or of a solver."""
    if sympy.is_variable(key):
        return sympy.name_of(key)
    if not isinstance(name := getattr(key, "VarName", getattr(key, "name", None)), str):
        raise InputError(f"the keys must be the coordinates' names, not {type(key).__name__}")
    return name


def vector(value: Any, core: _core.Set | _core.IntegerSet) -> Any:
    """A point or a direction of the set, in the order of its coordinates."""
    if isinstance(value, Mapping):
        return by_names(value, core.coords())
    return frames.aligned_vector(value, core.coords()) if hasattr(value, "iloc") else value


def objective(value: Any, core: _core.Set | _core.IntegerSet, floats: Floats = "typed") -> Any:
    """Text, or a coefficient for each coordinate. A mapping may leave out those that are 0."""
    if isinstance(value, Mapping):
        # An expression of PuLP is a mapping too, and its constant must not be lost.
        if getattr(value, "constant", 0):
            raise InputError("the expression has a constant; pass it as text, or without that")
        return by_names(value, core.coords(), default=0)
    return sympy.expression_text(value, floats) if _is_sympy_scalar(value) else vector(value, core)


def generated(vertices: Any, rays: Any, lines: Any, coords: object, floats: Floats) -> _core.Set:
    known = None if coords is None else names(coords)
    vertices, rays, lines = frames.aligned_tables((vertices, rays, lines), known)
    core = _core.Set.from_generators(
        vertices, rays, lines, None if known is None else len(known), floats
    )
    return core if known is None else core.with_coords(known)


def constrained(A: Any, b: Any, A_eq: Any, b_eq: Any, coords: object, floats: Floats) -> _core.Set:
    known = None if coords is None else names(coords)
    if hasattr(A, "columns") or hasattr(A_eq, "columns"):
        frames.check_rows(A, b)
        frames.check_rows(A_eq, b_eq)
        A, A_eq = frames.aligned_tables((A, A_eq), known)
    widths = [matrix.shape[-1] for matrix in (A, A_eq) if hasattr(matrix, "tocsr")]
    if widths and widths[0] > _MOST_DENSE_COLUMNS:
        check_floats(floats)
        core = milp.sparse_set(A, b, A_eq, b_eq, widths[0], floats)
    else:
        core = _core.Set.from_constraints(
            A, b, A_eq, b_eq, None if known is None else len(known), floats
        )
    return core if known is None else core.with_coords(known)


def _related(relations: Iterable[Any], coords: object, floats: Floats) -> _core.Set:
    texts = list(relations)
    symbols = None if coords is None else variables(coords)
    if not all(isinstance(text, str) for text in (*texts, *(symbols or ()))):
        texts = sympy.relation_texts(texts, symbols or (), floats)
    return _core.Set.from_relations(texts, None if symbols is None else names(symbols))


def construct(description: Any, rest: list[Any], coords: object, floats: Floats) -> _core.Set:
    """The set for ``PolyhedralSet(description, *rest, coords=coords, floats=floats)``."""
    check_floats(floats)
    description = listed(description)
    rest = [listed(part) for part in rest if part is not None]
    if rest and not isinstance(rest[-1], str) and _is_name(_first(rest[-1])):
        if coords is not None:
            raise InputError("coords is given twice, by position and by name")
        coords = rest.pop()
    if isinstance(core := getattr(description, "_set", None), _core.Set):
        if rest:
            raise InputError('after a set only coords may follow, such as ["x", "y"]')
        return core if coords is None else core.with_coords(names(coords))
    if _is_relation(description):
        description = [description]
    is_bare = isinstance(description, list | tuple) and not description and not rest
    if _is_relation(_first(description)) or (is_bare and coords is not None):
        if rest:
            raise InputError('after relations only coords may follow, such as ["x", "y"]')
        return _related(description, coords, floats)
    if len(rest) > 1:
        raise InputError("the third argument must be coords; for lines, use from_vertices")
    first = _first(rest[0]) if rest else None
    if first is not None and (isinstance(first, str) or not isinstance(first, Iterable)):
        raise InputError(
            "the second argument must be rows of rays, or names; "
            "for A @ x <= b, use PolyhedralSet.from_inequalities(A, b)"
        )
    try:
        return generated(description, rest[0] if rest else None, None, coords, floats)
    except InputError as error:
        if str(error).startswith("the rows of rays have 1 "):
            error.args = (f"{error}; for A @ x <= b, use PolyhedralSet.from_inequalities(A, b)",)
        raise
