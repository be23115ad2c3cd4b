"""A ``gurobipy.Model``, with its pending changes."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

from ... import _core
from ..._errors import InputError, warn
from ..._optional import require
from ..milp import as_side
from .linear import Constraint, LinearModel, not_understood, unsupported

_SEMI = {"S": "semi-continuous", "N": "semi-integer"}
#: Gurobi counts each kind of content in an attribute ``Num...``, and sums it up in some ``Is...``.
#: These are the ones that are read below, or that only describe a start, a solution or the others.
_UNDERSTOOD = {
    *("NumVars", "NumIntVars", "NumBinVars", "NumConstrs", "NumNZs", "NumObj", "IsMultiObj"),
    *("NumStart", "NumTagged", "NumObjPasses", "IsMIP", "IsConvex"),
}


def _refuse_known_features(gurobi: Any) -> None:
    for row in gurobi.getQConstrs():
        raise unsupported("constraint", row.QCName, "quadratic")
    for row in gurobi.getGenConstrs():
        raise unsupported("constraint", row.GenConstrName, "a general constraint")
    for row in getattr(gurobi, "getNLConstrs", list)():
        raise unsupported("constraint", row.NLCName, "nonlinear")
    if gurobi.NumSOS:
        raise unsupported("constraint", "SOS 0", "a special ordered set")
    if gurobi.NumQNZs or gurobi.NumPWLObjVars:
        raise unsupported("objective", None, "quadratic" if gurobi.NumQNZs else "piecewise linear")
    if getattr(gurobi, "IsNLP", False):
        raise unsupported("objective", None, "nonlinear")
    if gurobi.NumObj > 1:
        raise unsupported("objective", None, "one of several")
    if gurobi.NumScenarios:
        raise InputError("the model has scenarios; pass its singleScenarioModel() for each in turn")


def _refuse_unknown_features(gurobi: Any) -> None:
    for name in dir(require("gurobipy", "reading its models").GRB.Attr):
        is_summary = name.startswith(("Num", "Is")) and name not in _UNDERSTOOD
        if is_summary and (value := getattr(gurobi, name, 0)):
            raise not_understood(f"Gurobi's attribute {name} = {value}")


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


def _sides(model: LinearModel, row: Any, slack: Any, factor: float) -> tuple[Any, Any]:
    if row.Sense not in ("<", ">", "="):
        raise not_understood(f"the sense {row.Sense!r} in the constraint {row.ConstrName!r}")
    if slack is None:
        return None if row.Sense == "<" else row.RHS, None if row.Sense == ">" else row.RHS
    width = as_side(slack.UB)
    far = None if width == math.inf else model.exact(row.RHS) - int(factor) * model.exact(width)
    return (far, row.RHS) if factor > 0 else (row.RHS, far)


def _is_minimum(gurobi: Any) -> bool:
    """A negative weight of ``setObjectiveN`` turns the sense round. ``ObjVal`` is not weighted."""
    if not gurobi.IsMultiObj:
        return bool(gurobi.ModelSense > 0)
    if gurobi.Params.ObjNumber:
        raise InputError("Gurobi's parameter ObjNumber hides the only objective; set it to 0")
    if not gurobi.ObjNWeight:
        raise InputError("the objective has the weight 0; give it another, or remove it")
    return bool(gurobi.ModelSense * gurobi.ObjNWeight > 0)


def comparison(row: Any) -> Constraint:
    """A comparison that has not been added to a model."""
    gurobipy = require("gurobipy", "reading its constraints")
    if row._sense not in ("<", ">"):
        raise InputError("the constraint is no inequality; check one side at a time")
    terms: list[tuple[str, Any]] = []
    constant: Any = 0
    for sign, side in (1, row._lhs), (-1, row._rhs):
        if not isinstance(side, gurobipy.LinExpr | gurobipy.Var | Real):
            raise unsupported("constraint", None, "not linear")
        form = gurobipy.LinExpr(side)
        try:
            terms += [(form.getVar(i).VarName, sign * form.getCoeff(i)) for i in range(form.size())]
        except (AttributeError, gurobipy.GurobiError):
            raise InputError("a variable has no name yet; call its model's update()") from None
        constant += sign * _core.exact(form.getConstant())
    return Constraint(terms, constant, *((None, 0) if row._sense == "<" else (0, None)))


def read(gurobi: Any, model: LinearModel) -> None:
    gurobi.update()
    _refuse_known_features(gurobi)
    _refuse_unknown_features(gurobi)
    if gurobi.Params.LazyConstraints:
        warn("Gurobi's LazyConstraints is set, but what a callback would add is not in the model")
    model.name = gurobi.ModelName
    columns = {}
    slacks = {}
    for x in gurobi.getVars():
        if x.VType not in ("C", "I", "B"):
            raise unsupported("variable", x.VarName, _SEMI.get(x.VType, f"of type {x.VType!r}"))
        if (row := _range_of(gurobi, x)) is not None and row not in slacks:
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
        model.add_row(row.ConstrName, terms(gurobi.getRow(row)), *_sides(model, row, slack, factor))
    objective = gurobi.getObjective(0) if gurobi.IsMultiObj else gurobi.getObjective()
    model.set_objective(terms(objective), objective.getConstant(), is_minimum=_is_minimum(gurobi))
