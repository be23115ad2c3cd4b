"""islpy's basic sets."""

from __future__ import annotations

from itertools import count, islice
from typing import Any

from .. import _core
from .._description import Constraints, Rows
from .._errors import InputError
from .._optional import require


def _without_fixed_parameters(isl: Any, source: Any) -> Any:
    """``fix_val`` leaves a parameter in the set's space, with an equation for its value."""
    kinds = isl.dim_type
    total = source.dim(kinds.param)
    values = isl.Set.from_params(source.params()).move_dims(kinds.set, 0, kinds.param, 0, total)
    for i in reversed(range(total)):
        value = values.project_out(kinds.set, i + 1, total - i - 1).project_out(kinds.set, 0, i)
        if value.is_singleton():
            source = source.project_out(kinds.param, i, 1)
    return source


def rows_of(source: Any) -> Rows:
    isl = require("islpy", "from_isl")
    if not isinstance(source, isl.BasicSet | isl.Set):
        raise InputError(f"expected an islpy BasicSet, but found {type(source).__name__}")
    kinds = isl.dim_type
    if source.dim(kinds.param):
        whole = source if isinstance(source, isl.Set) else isl.Set.from_basic_set(source)
        source = _without_fixed_parameters(isl, whole)
    if isinstance(source, isl.Set):
        parts = source.get_basic_sets()
        if len(parts) > 1:
            raise InputError(f"the isl set is a union of {len(parts)} parts; pass one basic set")
        source = parts[0] if parts else isl.BasicSet.empty(source.get_space())
    if source.dim(kinds.div):
        raise InputError(
            "the isl set has existential variables, as from 'exists', 'mod' or 'floor'; "
            "make them coordinates with lift(), or drop them with remove_divs()"
        )
    axes = [(kind, i) for kind in (kinds.set, kinds.param) for i in range(source.dim(kind))]
    words: tuple[list[str], list[str]] = [], []
    for constraint in source.get_constraints():
        values = [constraint.get_coefficient_val(*axis) for axis in axes]
        words[constraint.is_equality()].extend(map(str, (*values, constraint.get_constant_val())))
    constraints = Constraints(*(_core.parse_rows(part, len(axes) + 1)[:, :-1] for part in words))
    return Rows(
        len(axes), constraints=constraints, coords=_coords(source, axes, source.dim(kinds.set))
    )


def _coords(source: Any, axes: list[Any], own: int) -> list[str] | None:
    """The first ``own`` names may be missing or repeated. The parameters keep theirs anyway."""
    names = [source.get_dim_name(*axis) for axis in axes]
    if all(names) and len(set(names)) == len(names):
        return names
    free = (name for index in count(1) if (name := f"x{index}") not in names[own:])
    return [*islice(free, own), *names[own:]] if names[own:] else None


def basic_set_of(constraints: Constraints, coords: list[str]) -> Any:
    isl = require("islpy", "to_isl")
    names = [f"x{i}" for i in range(len(coords))]
    relations = [
        " + ".join(f"{_core.text(x)}*{name}" for x, name in zip(row, [*names, "1"], strict=True))
        + sign
        for rows, sign in zip(constraints, (" >= 0", " = 0"), strict=True)
        for row in rows.tolist()
    ]
    converted = isl.BasicSet(f"{{ [{', '.join(names)}] : {' and '.join(relations) or 'true'} }}")
    for index, name in enumerate(coords):
        converted = converted.set_dim_name(isl.dim_type.set, index, name)
    return converted
