"""A set as plain data, which readers return and writers take, and the way to and from the core.

Every matrix is an array of integers with one column more than the dimension. A point is its
numerators and then a positive denominator, and a direction ends in 0. A constraint ``a..., c``
means ``a @ x + c >= 0``, or ``== 0``. The arrays can be negated and stacked without overflow.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from . import _core
from ._arrays import Array


class Generators(NamedTuple):
    points: Array
    rays: Array
    lines: Array


class Constraints(NamedTuple):
    inequalities: Array
    equations: Array


@dataclass(frozen=True)
class Rows:
    """The points that the generators span and the constraints admit. One of them may be missing."""

    dimension: int
    generators: Generators | None = None
    constraints: Constraints | None = None
    coords: list[str] | None = None


@dataclass(frozen=True)
class Text:
    """Relations, as the constructor reads them."""

    relations: list[str]
    coords: list[str] | None = None


Description: TypeAlias = Rows | Text


def stacked(width: int, blocks: Iterable[Array] = ()) -> Array:
    """The rows of all the blocks, of which there may be none."""
    return np.concatenate([np.zeros((0, width), np.int64), *blocks])


def extended(rows: Array, last: int) -> Array:
    """The rows, each with one more entry."""
    return np.column_stack([rows, np.full(len(rows), last, np.int64)])


def build(description: Description) -> _core.Set:
    if isinstance(description, Text):
        return _core.Set.from_relations(description.relations, description.coords)
    dimension, constraints = description.dimension, description.constraints
    none = stacked(dimension + 1)
    core = _core.Set.from_constraint_rows(dimension, constraints or (none, none))
    if description.generators:
        spanned = _core.Set.from_generator_rows(dimension, description.generators)
        core = spanned.intersection(core) if constraints else spanned
    return core if description.coords is None else core.with_coords(description.coords)


def generators_of(core: _core.Set) -> Generators:
    return Generators(*core.generator_rows())


def constraints_of(core: _core.Set) -> Constraints:
    return Constraints(*core.constraint_rows())


def rows_of(core: _core.Set) -> Rows:
    """The minimal form of the description that the set was made from."""
    dimension, coords = core.ambient_dimension(), core.coords() if core.is_named() else None
    if core.has_generators():
        return Rows(dimension, generators=generators_of(core), coords=coords)
    return Rows(dimension, constraints=constraints_of(core), coords=coords)
