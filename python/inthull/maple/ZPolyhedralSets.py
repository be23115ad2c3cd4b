"""Maple's Z-polyhedral sets: the points of a set on a lattice. Each is a :class:`inthull.Model`.

>>> odd = ZPolyhedralSet("[0 <= x, x <= 6]", ["x"], lattice=Lattice([[2]], [1]))
>>> odd.congruences, EnumerateIntegerPoints(odd).tolist()
(['x = 1 mod 2'], [[1], [3], [5]])
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._arrays import Array, Table, Vector
from .._errors import InputError, at
from .._model import Model, wrap_model
from .._set import PolyhedralSet
from ._arguments import in_coordinates

__all__ = [
    "EnumerateIntegerPoints",
    "IsContained",
    "IsEmpty",
    "IsIntegerPointOf",
    "Lattice",
    "SamplePoint",
    "ZPolyhedralSet",
]


class Lattice(NamedTuple):
    """The points ``matrix @ k + vector``, for every integer vector ``k``. Both hold integers."""

    matrix: Table
    vector: Vector | None = None


def _whole(rows: Table, name: str, width: int) -> Array:
    with at(name):
        points = _core.Set.from_generators(rows, None, None, width).generator_rows(False)[0]
        numerators = points[:, :-1]
        denominators = points[:, -1:]
        if (numerators % denominators).any():
            raise InputError("every entry must be an integer")
    return np.asarray(numerators // denominators)


def _generators(lattice: Lattice, dimension: int) -> Array:
    """The origin, and then the columns of the matrix."""
    if not isinstance(lattice, Lattice):
        raise InputError(f"lattice must be a Lattice, not {type(lattice).__name__}")
    vector = [0] * dimension if lattice.vector is None else lattice.vector
    origin = _whole([vector], "the lattice's vector", dimension)
    steps = _whole(lattice.matrix, "the lattice's matrix", dimension).T
    if (steps.shape[1], origin.shape[1]) != (dimension, dimension):
        found = f"a matrix of {steps.shape[1]} rows and a vector of {origin.shape[1]} numbers"
        raise InputError(f"the lattice has {found}, but the set has {dimension} coordinates")
    return np.concatenate([origin, steps])


def ZPolyhedralSet(
    constraints: Any, variables: Iterable[str] | None = None, *, lattice: Lattice | None = None
) -> Model:
    """The points of a lattice in a polyhedron.

    Parameters
    ----------
    constraints : PolyhedralSet or relations
        The polyhedron.
    variables : list of str, optional
        The coordinates, in order.
    lattice : Lattice, optional
        By default the integer one.
    """
    P = in_coordinates(constraints, variables)
    if lattice is None:
        return Model(P)
    return wrap_model(P._as_model().on_lattice(_generators(lattice, P.ambient_dimension)))


def _model(value: object, name: str) -> Model:
    if not isinstance(value, Model | PolyhedralSet):
        raise InputError(f"{name} must be a ZPolyhedralSet, not {type(value).__name__}")
    return value if isinstance(value, Model) else Model(value)


def IsEmpty(P: PolyhedralSet | Model) -> bool:
    """Whether a Z-polyhedral set has no lattice point, or a set no rational point."""
    return P.integer_point() is None if isinstance(P, Model) else P.is_empty


def EnumerateIntegerPoints(P: PolyhedralSet | Model) -> Array:
    """All the integer points, in lexicographic order."""
    return P.integer_points()


def SamplePoint(P: PolyhedralSet | Model) -> Array | None:
    """One integer point, or ``None``."""
    return P.integer_point()


def IsIntegerPointOf(P: Model, v: Vector) -> bool:
    """Whether ``v`` is one of the points."""
    return v in _model(P, "P")


def IsContained(P: Model, sets: Model | Iterable[Model]) -> bool:
    """Whether each point of a Z-polyhedral set is in one of some others."""
    others = enumerate(sets if isinstance(sets, Iterable) else [sets])
    cores = [_model(other, f"sets[{index}]")._model for index, other in others]
    return _model(P, "P")._model.is_covered_by(cores)
