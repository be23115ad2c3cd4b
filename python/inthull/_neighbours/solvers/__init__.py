"""The models of other libraries. Each is known by its class, so that none is imported unasked.

A reader accounts for all that its object holds. It lists the parts that it understands or knows to
be harmless, and refuses any other by name. So a feature that a library gains later is refused, and
is never dropped.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..._arrays import Exact, Floats
from ..._description import SparseModel
from ..._errors import InputError
from . import gurobi, highs, pulp, pyomo, scip
from .linear import LinearModel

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


def _keys(candidate: object) -> list[tuple[str, str]]:
    keys = ((cls.__module__.partition(".")[0], cls.__name__) for cls in type(candidate).__mro__)
    return [key for key in keys if key in _READERS]


def is_model(candidate: object) -> bool:
    return bool(_keys(candidate))


def described(
    source: object, coords: list[str] | None, tolerance: Exact | None, floats: Floats
) -> SparseModel:
    """One of those models, perhaps under other names."""
    reader = _READERS[_keys(source)[0]]
    if isinstance(reader, str):
        kind = type(source)
        raise InputError(f"a {kind.__module__}.{kind.__name__} is not supported; {reader}")
    model = LinearModel(tolerance or 0, floats)
    reader(source, model)
    return model.described(coords)
