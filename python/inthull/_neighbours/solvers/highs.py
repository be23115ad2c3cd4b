"""A ``highspy.Highs``."""

from __future__ import annotations

from itertools import chain, pairwise, repeat
from typing import Any

from ..._errors import InputError, quoted, warn
from .linear import LinearModel, not_understood, refuse_unknown_attributes, unsupported

_SEMI = {"kSemiContinuous": "semi-continuous", "kSemiInteger": "semi-integer"}
_IS_INTEGER = {"kContinuous": False, "kInteger": True, "kImplicitInteger": True}
#: The attributes of a ``HighsLp`` that are read below, and then those of the solver's own work.
_UNDERSTOOD = {
    *("model_name_", "num_col_", "col_names_", "col_lower_", "col_upper_", "integrality_"),
    *("num_row_", "row_names_", "row_lower_", "row_upper_", "a_matrix_"),
    *("sense_", "col_cost_", "offset_", "objective_name_"),
    *("scale_", "is_scaled_", "is_moved_", "mods_"),
}


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    matrix = lp.a_matrix_
    indices = matrix.index_
    values = matrix.value_
    if matrix.format_.name not in ("kColwise", "kRowwise", "kRowwisePartitioned"):
        raise not_understood(f"a matrix in HiGHS's format {matrix.format_.name}")
    is_by_columns = matrix.format_.name == "kColwise"
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for outer, (start, end) in enumerate(pairwise(matrix.start_)):
        for inner, value in zip(indices[start:end], values[start:end], strict=True):
            row, column = (inner, outer) if is_by_columns else (outer, inner)
            rows[row].append((int(column), float(value)))
    return rows


def _refuse_other_objectives(highs: Any, hessian: Any) -> None:
    if any(hessian.value_):
        raise unsupported("objective", None, "quadratic")
    if hasattr(highs, "getNumLinearObjectives"):
        if highs.getNumLinearObjectives():
            raise InputError(
                "an objective from addLinearObjective is one of several, which are not supported; "
                "call clearLinearObjectives, and give one objective as the columns' costs"
            )
    elif hasattr(highs, "addLinearObjective"):
        warn(
            f"highspy {highs.version()} does not show the objectives from addLinearObjective, so "
            "any such are left out; upgrade it to 1.12 or later"
        )


def read(highs: Any, model: LinearModel) -> None:
    whole = highs.getModel()
    lp = whole.lp_
    _refuse_other_objectives(highs, whole.hessian_)
    refuse_unknown_attributes(whole, type(whole)(), {"lp_", "hessian_"})
    refuse_unknown_attributes(lp, type(lp)(), _UNDERSTOOD)
    options = highs.getOptions()
    model.name = lp.model_name_
    model.infinity = options.infinite_bound
    kinds = chain((kind.name for kind in lp.integrality_), repeat("kContinuous"))
    names = chain(lp.col_names_, repeat(""))
    costs = [float(cost) for cost in lp.col_cost_]
    columns = zip(lp.col_lower_, lp.col_upper_, costs, names, kinds, strict=False)
    for lower, upper, cost, name, kind in columns:
        number = model.add_column(name, lower, upper, is_integer=_IS_INTEGER.get(kind, False))
        name = model.columns[number].name
        if kind not in _IS_INTEGER:
            raise unsupported("variable", name, _SEMI.get(kind, f"of HiGHS's type {kind}"))
        if abs(cost) >= options.infinite_cost:
            raise InputError(f"the variable {quoted(name)} has a cost that HiGHS takes as infinite")
    names = chain(lp.row_names_, repeat(""))
    for row in zip(names, _rows(lp), lp.row_lower_, lp.row_upper_, strict=False):
        model.add_row(*row)
    model.set_objective(enumerate(costs), lp.offset_, is_minimum=lp.sense_.name == "kMinimize")
