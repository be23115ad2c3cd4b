"""A ``gurobipy.Model``, with its pending changes."""

from __future__ import annotations

import math
from typing import Any

from ... import _core
from ..milp import as_side
from .linear import LinearModel, unsupported

_SEMI = {"S": "semi-continuous", "N": "semi-integer"}


def _check_linear(gurobi: Any) -> None:
    for row in gurobi.getQConstrs():
        raise unsupported("constraint", row.QCName, "quadratic")
    for row in gurobi.getGenConstrs():
        raise unsupported("constraint", row.GenConstrName, "a general constraint")
    if gurobi.NumSOS:
        raise unsupported("constraint", "SOS 0", "a special ordered set")
    if gurobi.NumQNZs or gurobi.NumPWLObjVars:
        raise unsupported("objective", None, "quadratic" if gurobi.NumQNZs else "piecewise linear")
    if gurobi.NumObj > 1:
        raise unsupported("objective", None, "one of several")


def _range_of(gurobi: Any, x: Any) -> int | None:
    """The row of which ``x`` is the slack, if Gurobi added it to hold that row's range."""
    if not x.VarName.startswith(("Rg", "MPS_Rg")) or x.VType != "C" or x.Obj or x.LB:
        return None
    column = gurobi.getCol(x)
    if column.size() != 1 or abs(column.getCoeff(0)) != 1:
        return None
    row = column.getConstr(0)
    is_its_own = x.VarName.removeprefix("MPS_") == f"Rg{row.ConstrName}"
    return row.index if is_its_own and row.Sense == "=" else None


def _sides(row: Any, slack: Any, factor: float) -> tuple[Any, Any]:
    if slack is None:
        return None if row.Sense == "<" else row.RHS, None if row.Sense == ">" else row.RHS
    width = as_side(slack.UB)
    far = None if width == math.inf else _core.exact(row.RHS) - int(factor) * _core.exact(width)
    return (far, row.RHS) if factor > 0 else (row.RHS, far)


def read(gurobi: Any) -> LinearModel:
    gurobi.update()
    _check_linear(gurobi)
    model = LinearModel(gurobi.ModelName)
    columns = {}
    slacks = {}
    for x in gurobi.getVars():
        if x.VType in _SEMI:
            raise unsupported("variable", x.VarName, _SEMI[x.VType])
        if (row := _range_of(gurobi, x)) is not None:
            slacks[row] = x
            continue
        bounds = (max(x.LB, 0), min(x.UB, 1)) if x.VType == "B" else (x.LB, x.UB)
        columns[x.index] = model.add_column(x.VarName, *bounds, is_integer=x.VType != "C")

    def terms(form: Any) -> list[tuple[int, float]]:
        pairs = ((form.getVar(i).index, form.getCoeff(i)) for i in range(form.size()))
        return [(columns[index], factor) for index, factor in pairs if index in columns]

    for row in gurobi.getConstrs():
        slack = slacks.get(row.index)
        factor = 0 if slack is None else gurobi.getCoeff(row, slack)
        model.add_row(row.ConstrName, terms(gurobi.getRow(row)), *_sides(row, slack, factor))
    objective = gurobi.getObjective()
    is_minimum = gurobi.ModelSense > 0
    model.set_objective(terms(objective), objective.getConstant(), is_minimum=is_minimum)
    return model
