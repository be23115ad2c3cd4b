"""The models of other libraries. Each is known by its class, so that none is imported unasked.

A reader accounts for all that its object holds. It lists the parts that it understands or knows to
be harmless, and refuses any other by name. So a feature that a library gains later is refused, and
is never dropped.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from typing import Any, TypeVar

from ..._arrays import Exact, Floats
from ..._description import SparseModel
from ..._errors import InputError
from . import gurobi, highs, pulp, pyomo, scip
from .linear import Constraint, LinearModel

_Reader = TypeVar("_Reader", bound=Callable[..., Any])
_TO_HIGHS = "give it to Highs.passModel, and pass that Highs object"

#: For a package and one of its classes: the reader, or what to do if that class is not read.
_READERS: dict[tuple[str, str], Callable[[Any, LinearModel], None] | str] = {
    ("pulp", "LpProblem"): pulp.read,
    ("pyomo", "BlockData"): pyomo.read,
    ("pyomo", "_BlockData"): pyomo.read,
    ("pyomo", "IndexedBlock"): "pass one of its blocks, or the model that holds it",
    ("pyomo", "IBlock"): "build a ConcreteModel of pyomo.environ, or write an LP file to read",
    ("highspy", "_Highs"): highs.read,
    ("highspy", "Highs"): highs.read,
    ("highspy", "HighsLp"): _TO_HIGHS,
    ("highspy", "HighsModel"): _TO_HIGHS,
    ("pyscipopt", "Model"): scip.read,
    ("gurobipy", "Model"): gurobi.read,
}
#: The same for a single constraint.
_CONSTRAINT_READERS: dict[tuple[str, str], Callable[[Any], Constraint] | str] = {
    ("pulp", "LpConstraint"): pulp.constraint,
    ("pulp", "LpAffineExpression"): pulp.constraint,
    ("pyomo", "ConstraintData"): pyomo.constraint,
    ("pyomo", "_ConstraintData"): pyomo.constraint,
    ("pyomo", "RelationalExpression"): pyomo.constraint,
    ("pyomo", "IndexedConstraint"): "pass one of its members",
    ("pyscipopt", "ExprCons"): scip.comparison,
    ("pyscipopt", "Constraint"): scip.constraint,
    ("gurobipy", "TempConstr"): gurobi.comparison,
    ("gurobipy", "Constr"): "it does not show its row, so pass model.getRow(c) <= c.RHS, or >=",
}


def _key(candidate: object, known: Container[tuple[str, str]]) -> tuple[str, str] | None:
    keys = ((cls.__module__.partition(".")[0], cls.__name__) for cls in type(candidate).__mro__)
    return next((key for key in keys if key in known), None)


def _reader(source: object, readers: Mapping[Any, _Reader | str]) -> _Reader:
    reader = readers[_key(source, readers)]
    if isinstance(reader, str):
        kind = type(source)
        raise InputError(f"a {kind.__module__}.{kind.__name__} is not supported; {reader}")
    return reader


def is_model(candidate: object) -> bool:
    return _key(candidate, _READERS) is not None


def is_constraint(candidate: object) -> bool:
    return _key(candidate, _CONSTRAINT_READERS) is not None


def inequality(source: object) -> tuple[dict[str, Exact], Exact]:
    """One of those constraints as ``a`` and ``b`` for ``a @ x <= b``, with ``a`` by name."""
    return _reader(source, _CONSTRAINT_READERS)(source).as_inequality()


def described(
    source: object, coords: list[str] | None, tolerance: Exact | None, floats: Floats
) -> SparseModel:
    """One of those models, perhaps under other names."""
    model = LinearModel(tolerance or 0, floats)
    _reader(source, _READERS)(source, model)
    return model.described(coords)
