"""Sets and models as plain data for readers and writers, and the way to and from the core.

Every matrix is an array of integers with one column more than the dimension. A point is its
numerators and then a positive denominator, and a direction ends in 0. A constraint ``a..., c``
means ``a @ x + c >= 0``, or ``== 0``. The arrays can be negated and stacked without overflow.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _core
from ._arrays import Array, Floats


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
    #: Whether each constraint ends in one more entry: the denominator of the numbers as written.
    have_denominators: bool = False
    #: So many of the last coordinates were declared to be parameters.
    parameters: int = 0


@dataclass(frozen=True)
class Text:
    """Relations, as the constructor reads them."""

    relations: list[str]
    coords: list[str] | None = None


class Objective(NamedTuple):
    #: One row: the coefficients, the constant, and their positive denominator.
    row: Array
    is_minimum: bool


class Labels(NamedTuple):
    """What a file called the model, its objective and its rows. The lists may end early."""

    model: str | None
    objective: str | None
    inequalities: list[str | None]
    equations: list[str | None]


@dataclass(frozen=True)
class Declared:
    """A set, and what makes it a model."""

    rows: Rows
    continuous: list[str] = field(default_factory=list)
    #: A row ``a..., c, m`` says that ``m`` divides ``a @ x + c``.
    congruences: Array | None = None
    #: The feasible points are the first row plus whole multiples of the others.
    lattice: Array | None = None
    objective: Objective | None = None
    labels: Labels = field(default_factory=lambda: Labels(None, None, [], []))


@dataclass(frozen=True)
class Block:
    """The rows of ``lower <= A @ x <= upper``, in any numbers that the package accepts."""

    #: What messages call it.
    place: str
    #: Row ``i`` of ``A`` has the ``columns`` and ``values`` from ``starts[i]`` to the next start.
    starts: list[int]
    columns: list[int]
    values: list[Any]
    lower: list[Any]
    upper: list[Any]
    #: Whether its fractions were written as decimals.
    are_decimals: bool = False
    floats: Floats = "typed"


@dataclass(frozen=True)
class SparseModel:
    """A model as solvers hold it."""

    coords: list[str] | None
    blocks: list[Block]
    continuous: list[str]
    #: It gives the dimension if there are no ``coords``.
    objective: Objective | None
    name: str | None = None
    objective_name: str | None = None
    #: The names of the first rows.
    row_names: list[str | None] = field(default_factory=list)


Description: TypeAlias = Rows | Text | Declared | SparseModel | _core.Model


def stacked(width: int, blocks: Iterable[Array] = ()) -> Array:
    """The rows of all the blocks, of which there may be none."""
    return np.concatenate([np.zeros((0, width), np.int64), *blocks])


def extended(rows: Array, last: int) -> Array:
    """The rows, each with one more entry."""
    return np.column_stack([rows, np.full(len(rows), last, np.int64)])


def flipped(rows: Array) -> Array:
    """From ``a..., b`` for ``a @ x <= b`` to a constraint's row, and back."""
    return np.column_stack([-rows[:, :-1], rows[:, -1]])


def build(description: Rows | Text) -> _core.Set:
    if isinstance(description, Text):
        return _core.Set.from_relations(description.relations, description.coords)
    dimension = description.dimension
    constraints = description.constraints
    none = stacked(dimension + 1 + description.have_denominators)
    core = _core.Set.from_constraint_rows(
        dimension, constraints or (none, none), description.have_denominators
    )
    if description.generators:
        spanned = _core.Set.from_generator_rows(dimension, description.generators)
        core = spanned.intersection(core) if constraints else spanned
    if description.parameters:
        core = core.with_parameters(description.parameters)
    return core if description.coords is None else core.with_coords(description.coords)


def _build_sparse(sparse: SparseModel) -> _core.Model:
    objective = sparse.objective
    dimension = objective.row.shape[1] - 2 if objective else len(sparse.coords or ())
    core, sources = _core.Set.from_blocks(dimension, sparse.blocks)
    core = core if sparse.coords is None else core.with_coords(sparse.coords)
    names = sparse.row_names
    inequalities, equations = ([names[row] for row in rows if row < len(names)] for rows in sources)
    labels = Labels(sparse.name, sparse.objective_name, inequalities, equations)
    model = _core.Model(core).with_continuous(sparse.continuous).with_labels(labels)
    return model.with_objective_row(*objective) if objective else model


def build_model(description: Description) -> _core.Model:
    if isinstance(description, _core.Model):
        return description
    if isinstance(description, SparseModel):
        return _build_sparse(description)
    if isinstance(description, Declared):
        return declare(build(description.rows), description)
    return _core.Model(build(description))


def declare(core: _core.Set, declared: Declared) -> _core.Model:
    """The model of a set, with all of ``declared`` but its rows."""
    model = _core.Model(core).with_continuous(declared.continuous).with_labels(declared.labels)
    if declared.congruences is not None:
        model = model.with_congruence_rows(declared.congruences)
    if declared.lattice is not None:
        model = model.on_lattice(declared.lattice)
    return model.with_objective_row(*declared.objective) if declared.objective else model


def generators_of(core: _core.Set, minimal: bool = True) -> Generators:
    return Generators(*core.generator_rows(minimal))


def constraints_of(core: _core.Set, minimal: bool = True) -> Constraints:
    return Constraints(*core.constraint_rows(minimal))


def rows_of(core: _core.Set, minimal: bool = True) -> Rows:
    """The description that the set was made from, in its minimal form or as it was given."""
    dimension = core.ambient_dimension()
    coords = core.coords() if core.is_named() else None
    if core.has_generators():
        return Rows(dimension, generators=generators_of(core, minimal), coords=coords)
    return Rows(dimension, constraints=constraints_of(core, minimal), coords=coords)


def declarations_of(model: _core.Model, rows: Rows | None = None) -> Declared:
    """A model as it was given, or its declarations over other ``rows``."""
    objective = model.objective_row()
    return Declared(
        rows or rows_of(model.relaxation(), minimal=False),
        model.continuous(),
        model.congruence_rows(),
        objective=objective and Objective(*objective),
        labels=Labels(*model.labels()),
    )
