"""A ``pulp.LpProblem``."""

from __future__ import annotations

from typing import Any

from .linear import LinearModel, unsupported

#: Solving a problem with no objective leaves this column in it, fixed at 0.
_DUMMY = "__dummy"


def _named_rows(problem: Any) -> list[tuple[str, Any]]:
    """Newer versions list the constraints by a call, and older ones hold a dictionary."""
    if callable(problem.constraints):
        return [(row.name, row) for row in problem.constraints()]
    return list(problem.constraints.items())


def read(problem: Any) -> LinearModel:
    for name in (*getattr(problem, "sos1", ()), *getattr(problem, "sos2", ())):
        raise unsupported("constraint", str(name), "a special ordered set")
    model = LinearModel(problem.name)
    columns = {}
    for x in (x for x in problem.variables() if x.name != _DUMMY):
        is_integer = x.cat != "Continuous"
        columns[x.name] = model.add_column(x.name, x.lowBound, x.upBound, is_integer=is_integer)

    def terms(expression: Any) -> list[tuple[int, Any]]:
        return [(columns[x.name], a) for x, a in expression.items() if x.name != _DUMMY]

    for name, row in _named_rows(problem):
        lower, upper = (0 if row.sense in (0, sense) else None for sense in (1, -1))
        model.add_row(name, terms(row), lower, upper, row.constant)
    if (objective := problem.objective) is not None:
        model.set_objective(terms(objective), objective.constant, is_minimum=problem.sense == 1)
        model.objective_name = objective.name
    return model
