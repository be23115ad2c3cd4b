"""A ``pyscipopt.Model``, as it was before presolve."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from ..._errors import InputError, quoted
from ..._optional import require
from .linear import Constraint, LinearModel, not_understood, unsupported

_LINEAR_KINDS = ("linear", "knapsack", "logicor", "setppc", "varbound")
_IS_INTEGER = {"BINARY": True, "INTEGER": True, "IMPLINT": False, "CONTINUOUS": False}
#: The kinds of plugin that must leave the optimum as it is, by the first part of their parameters.
_HARMLESS_PLUGINS = {
    *("branching", "cutselection", "heuristics", "iis", "nodeselection", "presolving"),
    *("propagating", "reading", "relaxing", "separating", "display", "table", "concurrent"),
}
_PLUGIN_NAMES = {"constraints": "constraint handler", "pricers": "pricer"}


def _refuse_plugins(scip: Any, pyscipopt: Any) -> None:
    """PySCIPOpt does not list a model's plugins, but each adds parameters that a new one lacks."""
    parameters = scip.getParams()
    for parameter in sorted(parameters.keys() - pyscipopt.Model().getParams().keys()):
        kind, _, rest = parameter.partition("/")
        if kind not in _HARMLESS_PLUGINS:
            name = quoted(rest.rpartition("/")[0] or rest)
            raise not_understood(f"the {_PLUGIN_NAMES.get(kind, f'{kind} plugin')} {name}")
    if parameters.get("constraints/benders/active"):
        raise not_understood("Benders subproblems", "pass the model before it is decomposed")
    if parameters.get("exact/enable"):
        raise not_understood("SCIP's exact numbers", "write an LP file, and pass it to read_model")


class _Columns:
    """The variables of a model. A row may also hold the negation ``c - x`` of one."""

    def __init__(self, scip: Any, model: LinearModel) -> None:
        # SCIP lists its variables by their kinds. Their indices are in the order of their making.
        self.variables = sorted(scip.getVars(transformed=False), key=lambda x: x.getIndex())
        self._exact = model.exact
        self._numbers = {}
        self._by_negated_name = defaultdict(list)
        for x in self.variables:
            if x.vtype() not in _IS_INTEGER:
                raise unsupported("variable", x.name, f"of SCIP's type {x.vtype()}")
            bounds = x.getLbOriginal(), x.getUbOriginal()
            is_integer = _IS_INTEGER[x.vtype()]
            self._numbers[x.ptr()] = model.add_column(x.name, *bounds, is_integer=is_integer)
            self._by_negated_name[f"{x.name}_neg"].append(x)

    def _negated_by(self, negation: Any) -> Any:
        """Only its name tells which variable a negation is of."""
        originals = self._by_negated_name[negation.name]
        if negation.getStatus() != "NEGATED" or len(originals) != 1:
            advice = "if it negates a variable, give that one a name of its own"
            raise not_understood(f"a row with the variable {quoted(negation.name)}", advice)
        return originals[0]

    def form(self, members: list[Any], factors: list[float]) -> tuple[list[tuple[int, Any]], Any]:
        """The terms and the constant of a row."""
        terms = []
        constant: Any = 0
        for x, factor in zip(members, factors, strict=True):
            if x.ptr() in self._numbers:
                terms.append((self._numbers[x.ptr()], factor))
                continue
            original = self._negated_by(x)
            terms.append((self._numbers[original.ptr()], -factor))
            offset = self._exact(x.getLbOriginal()) + self._exact(original.getUbOriginal())
            constant += self._exact(factor) * offset
        return terms, constant


def comparison(row: Any) -> Constraint:
    """A comparison that has not been added to a model."""
    products = getattr(row.expr, "terms", None)
    if products is None or any(len(product) > 1 for product in products):
        raise unsupported("constraint", None, "not linear")
    terms = [(product[0].name, a) for product, a in products.items() if len(product)]
    constant = sum(a for product, a in products.items() if not len(product))
    return Constraint(terms, constant, row._lhs, row._rhs)


def constraint(row: Any) -> Constraint:
    """A constraint does not know its model, but any model can show its numbers."""
    if (kind := row.getConshdlrName()) != "linear":
        raise unsupported("constraint", row.name, f"of SCIP's kind {kind!r}")
    scip = require("pyscipopt", "reading its constraints").Model()
    return Constraint([*scip.getValsLinear(row).items()], 0, scip.getLhs(row), scip.getRhs(row))


def read(scip: Any, model: LinearModel) -> None:
    pyscipopt = require("pyscipopt", "reading its models")
    if not hasattr(scip, "getConsVals"):
        raise InputError(
            f"PySCIPOpt {pyscipopt.__version__} does not show a row's coefficients; upgrade it to "
            "5.7 or later, or write an LP file, and pass it to read_model"
        )
    _refuse_plugins(scip, pyscipopt)
    model.name = scip.getProbName()
    model.infinity = scip.infinity()
    columns = _Columns(scip, model)
    for row in scip.getConss(transformed=False):
        if (kind := row.getConshdlrName()) not in _LINEAR_KINDS:
            raise unsupported("constraint", row.name, f"of SCIP's kind {kind!r}")
        terms, constant = columns.form(scip.getConsVars(row), scip.getConsVals(row))
        model.add_row(row.name, terms, scip.getLhs(row), scip.getRhs(row), constant)
    costs = enumerate(x.getObj() for x in columns.variables)
    is_minimum = scip.getObjectiveSense() == "minimize"
    model.set_objective(costs, scip.getObjoffset(original=True), is_minimum=is_minimum)
