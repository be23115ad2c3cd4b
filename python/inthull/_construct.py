"""Telling apart the forms of ``PolyhedralSet(...)``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _arrays, _core
from ._errors import InputError


def _is_name(item: object) -> bool:
    return isinstance(item, str) or getattr(item, "is_Symbol", False)


def _is_relation(item: object) -> bool:
    if isinstance(item, str | bool | np.bool_):
        return True
    return hasattr(item, "free_symbols") and not hasattr(item, "shape")


def _listed(value: Any) -> Any:
    """Anything that could only be run through once, or not by index, as a list."""
    is_indexed = isinstance(value, Sequence | Mapping) or hasattr(value, "__array__")
    return list(value) if isinstance(value, Iterable) and not is_indexed else value


def _first(value: Any) -> object:
    if isinstance(value, np.ndarray):
        return value[0] if value.ndim and len(value) else None
    if hasattr(value, "__array__"):
        return _first(np.asarray(value))
    return value[0] if isinstance(value, Sequence) and value else None


def generated(vertices: Any, rays: Any, lines: Any, coords: object) -> _core.Set:
    if coords is None:
        return _core.Set.from_generators(vertices, rays, lines, None)
    names = _arrays.names(coords)
    return _core.Set.from_generators(vertices, rays, lines, len(names)).with_coords(names)


def _related(relations: Iterable[Any], coords: object) -> _core.Set:
    texts = list(relations)
    if not all(isinstance(text, str) for text in texts):
        from ._neighbours import sympy_text

        texts = [sympy_text(relation, index) for index, relation in enumerate(texts)]
    return _core.Set.from_relations(texts, None if coords is None else _arrays.names(coords))


def construct(description: Any, rest: list[Any], coords: object) -> _core.Set:
    """The set for ``PolyhedralSet(description, *rest, coords=coords)``."""
    description, rest = _listed(description), [_listed(part) for part in rest if part is not None]
    if rest and not isinstance(rest[-1], str) and _is_name(_first(rest[-1])):
        if coords is not None:
            raise InputError("coords is given twice, by position and by name")
        coords = rest.pop()
    if _is_relation(description):
        description = [description]
    is_bare = isinstance(description, list | tuple) and not description and not rest
    if _is_relation(_first(description)) or (is_bare and coords is not None):
        if rest:
            raise InputError('after relations only coords may follow, such as ["x", "y"]')
        return _related(description, coords)
    if len(rest) > 1:
        raise InputError("the third argument must be coords; for lines, use from_vertices")
    first = _first(rest[0]) if rest else None
    if first is not None and (isinstance(first, str) or not isinstance(first, Iterable)):
        raise InputError(
            "the second argument must be rows of rays, or names; "
            "for A @ x <= b, use PolyhedralSet.from_inequalities(A, b)"
        )
    try:
        return generated(description, rest[0] if rest else None, None, coords)
    except InputError as error:
        if str(error).startswith("the rows of rays have 1 "):
            error.args = (f"{error}; for A @ x <= b, use PolyhedralSet.from_inequalities(A, b)",)
        raise
