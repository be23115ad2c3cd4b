"""A ``highspy.Highs``."""

from __future__ import annotations

from itertools import chain, pairwise, repeat
from typing import Any

from .linear import LinearModel, unsupported

_SEMI = {"kSemiContinuous": "semi-continuous", "kSemiInteger": "semi-integer"}


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    matrix = lp.a_matrix_
    indices = matrix.index_
    values = matrix.value_
    is_by_columns = matrix.format_.name == "kColwise"
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for outer, (start, end) in enumerate(pairwise(matrix.start_)):
        for inner, value in zip(indices[start:end], values[start:end], strict=True):
            row, column = (inner, outer) if is_by_columns else (outer, inner)
            rows[row].append((int(column), float(value)))
    return rows


def read(highs: Any) -> LinearModel:
    if any(highs.getModel().hessian_.value_):
        raise unsupported("objective", None, "quadratic")
    if getattr(highs, "getNumLinearObjectives", int)():
        raise unsupported("objective", None, "one of several")
    lp = highs.getLp()
    model = LinearModel(lp.model_name_)
    kinds = chain((kind.name for kind in lp.integrality_), repeat("kContinuous"))
    names = chain(lp.col_names_, repeat(""))
    for lower, upper, name, kind in zip(lp.col_lower_, lp.col_upper_, names, kinds, strict=False):
        number = model.add_column(name, lower, upper, is_integer=kind != "kContinuous")
        if kind in _SEMI:
            raise unsupported("variable", model.columns[number].name, _SEMI[kind])
    names = chain(lp.row_names_, repeat(""))
    for row in zip(names, _rows(lp), lp.row_lower_, lp.row_upper_, strict=False):
        model.add_row(*row)
    is_minimum = lp.sense_.name == "kMinimize"
    model.set_objective(enumerate(map(float, lp.col_cost_)), lp.offset_, is_minimum=is_minimum)
    return model
