"""A ``pulp.LpProblem``."""

from __future__ import annotations

import dataclasses
from typing import Any

from ..._errors import InputError, quoted, warn
from ..._optional import require
from .linear import Constraint, LinearModel, not_understood, refuse_unknown_attributes, unsupported

#: Solving a problem with no objective leaves this column in it, fixed at 0.
_DUMMY = "__dummy"
#: The attributes of a problem that are read below, and then those that record its last solution.
_UNDERSTOOD = {
    *("name", "sense", "objective", "constraints", "sos1", "sos2", "dummyVar"),
    *("solver", "solverModel", "status", "sol_status", "solutionTime", "solutionCpuTime"),
    *("modifiedVariables", "modifiedConstraints", "resolveOK", "lastUnused", "noOverlap"),
}
#: The same for the dataclass that a problem is exported as.
_UNDERSTOOD_FIELDS = {"parameters", "objective", "variables", "constraints", "sos1", "sos2"}


def _refuse_ordered_sets(problem: Any) -> None:
    """PuLP 4 shows them only in its export, which changes the problem, so a copy is exported."""
    if hasattr(problem, "has_sos"):
        if problem.has_sos():
            exported = problem.copy().toDataclass()
            members = ", ".join([*exported.sos1, *exported.sos2][0])
            raise unsupported(f"constraint on {quoted(members)}", None, "a special ordered set")
        return
    for name in (*problem.sos1, *problem.sos2):
        raise unsupported("constraint", str(name), "a special ordered set")


def _refuse_unknown_features(problem: Any) -> None:
    """PuLP 3 holds a model in attributes. PuLP 4 hides it, but exports all of it."""
    pulp = require("pulp", "reading its models")
    refuse_unknown_attributes(problem, pulp.LpProblem(), _UNDERSTOOD)
    if export := getattr(pulp.mps_lp, "MPS", None):
        for name in {field.name for field in dataclasses.fields(export)} - _UNDERSTOOD_FIELDS:
            if getattr(problem.copy().toDataclass(), name):
                raise not_understood(f"PuLP's {name}")


def _is_integer(x: Any) -> bool:
    """PuLP 3 takes any text for a category, and solves all but ``"Integer"`` as continuous."""
    if x.cat == "Binary":
        raise InputError(
            f"the variable {quoted(x.name)} got the category Binary after it was made, and PuLP's "
            "solvers disagree about that; make it Integer, with the bounds 0 and 1"
        )
    if x.cat != "Integer" and str(x.cat).lower() != "continuous":
        warn(
            f"the variable {quoted(x.name)} has the category {x.cat!r}, so it is continuous, as "
            'PuLP solves it; the other categories are spelt "Integer" and "Binary"'
        )
    return bool(x.cat == "Integer")


def _named_rows(problem: Any) -> list[tuple[str, Any]]:
    """Newer versions list the constraints by a call, and older ones hold a dictionary."""
    if callable(problem.constraints):
        return [(row.name, row) for row in problem.constraints()]
    return list(problem.constraints.items())


def _sides(name: str | None, row: Any) -> tuple[int | None, int | None]:
    if row.sense not in (-1, 0, 1):
        raise not_understood(f"the sense {row.sense!r} in the constraint {name!r}")
    return None if row.sense == -1 else 0, None if row.sense == 1 else 0


def constraint(row: Any) -> Constraint:
    if getattr(row, "sense", None) is None:
        raise InputError("the expression is no constraint; compare it with something, as in x <= 1")
    return Constraint([(x.name, a) for x, a in row.items()], row.constant, *_sides(None, row))


def read(problem: Any, model: LinearModel) -> None:
    _refuse_ordered_sets(problem)
    _refuse_unknown_features(problem)
    model.name = problem.name
    # PuLP tells variables apart by their hashes. Two may have one name, and `==` makes a row.
    columns = {}
    for x in (x for x in problem.variables() if x.name != _DUMMY):
        bounds = x.lowBound, x.upBound
        columns[hash(x)] = model.add_column(x.name, *bounds, is_integer=_is_integer(x))

    def terms(expression: Any) -> list[tuple[int, Any]]:
        return [(columns[hash(x)], a) for x, a in expression.items() if x.name != _DUMMY]

    for name, row in _named_rows(problem):
        model.add_row(name, terms(row), *_sides(name, row), row.constant)
    if (objective := problem.objective) is not None:
        if problem.sense not in (-1, 1):
            raise not_understood(f"the sense {problem.sense!r} for its objective")
        model.set_objective(terms(objective), objective.constant, is_minimum=problem.sense == 1)
        model.objective_name = objective.name
