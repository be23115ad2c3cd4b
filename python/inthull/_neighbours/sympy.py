"""SymPy's relations and expressions, as text for our parser."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Exact, Floats
from .._errors import InputError, at

#: Assumptions that bound a symbol, the strongest first. SymPy turns what they imply into True.
_BOUNDS = {"zero": "=", "positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
#: Assumptions that leave gaps among the integers.
_GAPS = ("even", "odd", "prime", "composite", "nonzero", "noninteger", "irrational", "imaginary")
#: More than any double has, and fewer than the limit on exponents.
_MOST_PLACES = 2000
#: How the parts of a polynomial are spelt.
_FUNCTIONS = {"floor": "floor", "ceiling": "ceil"}
_OPERATORS = {"Add": " + ", "Mul": " * ", "Pow": "^", "Mod": " mod "}


def is_variable(item: Any) -> bool:
    return bool(getattr(item, "is_symbol", False)) and not hasattr(item, "rows")


def name_of(variable: Any) -> str:
    """The name of a symbol, or of an indexed one as in ``x[1,2]``."""
    if variable.is_Symbol:
        return str(variable.name)
    if not all(index.is_Integer for index in variable.indices):
        raise InputError(f"the indices of {variable} must be numbers")
    return str(variable).replace(" ", "")


def _quoted(variable: Any) -> str:
    return "`" + name_of(variable).replace("`", "``") + "`"


def _decimal(number: Exact) -> str:
    """A float's value as a decimal if it is one, so that the parser sees whether it is long."""
    places = number.denominator.bit_length()
    digits = number * 10**places
    is_decimal = digits.denominator == 1 < number.denominator and places < _MOST_PLACES
    return f"{_core.text(digits)}e-{places}" if is_decimal else _core.text(number)


class _Translator:
    def __init__(self, floats: Floats) -> None:
        self.floats = floats
        self.variables: dict[str, Any] = {}

    def note(self, variable: Any) -> None:
        if self.variables.setdefault(name := name_of(variable), variable) != variable:
            raise InputError(f"two different symbols are called {name}; give each its own name")

    def affine(self, expression: Any) -> str:
        """The expression as text, so that its floats are read before any arithmetic on them."""
        if is_variable(expression):
            self.note(expression)
            return _quoted(expression)
        if expression.is_Add or expression.is_Mul:
            if expression.is_Mul and sum(bool(part.free_symbols) for part in expression.args) > 1:
                raise InputError(f"{expression} is not linear")
            parts = (f"({self.affine(part)})" for part in expression.args)
            return ("+" if expression.is_Add else "*").join(parts)
        if expression.free_symbols:
            raise InputError(f"{expression} is not linear")
        number = expression.doit()
        if not (number.is_Float or number.is_Rational):
            raise InputError(f"{number} is not a rational number")
        exact = _core.exact(number, self.floats)
        return _decimal(exact) if number.is_Float and self.floats == "typed" else _core.text(exact)

    def relation(self, relation: Any) -> str:
        kind = type(relation).__name__
        if kind in ("BooleanTrue", "BooleanFalse"):
            return "0 <= 0" if relation else "0 <= -1"
        if kind == "And":
            return ", ".join(map(self.relation, relation.args))
        if kind in ("Or", "Unequality"):
            raise InputError(f"{relation} does not give a convex set; make one for each case")
        if not getattr(relation, "is_Relational", False):
            raise InputError(f"it must be a string or a SymPy relation, not {kind}")
        sides = relation.lhs, relation.rhs
        if not any(side.is_Number and side.is_infinite for side in sides):
            return f" {relation.rel_op} ".join(map(self.affine, sides))
        # Beside an infinity, a finite side may as well be zero. Its variables still count.
        finite = [f"0*({self.affine(side)})" for side in sides if not side.is_Number]
        holds = relation.func(*(side if side.is_Number else 0 for side in sides))
        return f"{'+'.join(finite) or 0} <= {0 if holds else -1}"


def _assumed(variable: Any) -> list[str]:
    signs = [sign for name, sign in _BOUNDS.items() if getattr(variable, f"is_{name}")]
    gaps = [name for name in _GAPS if getattr(variable, f"is_{name}")]
    if signs[:1] in (["="], [">"], ["<"]):
        gaps = [name for name in gaps if name != ("even" if signs[0] == "=" else "nonzero")]
    if gaps:
        raise InputError(
            f"{variable} is assumed {gaps[0]}, which no set can hold; use a plain symbol"
        )
    return [f"{_quoted(variable)} {sign} 0" for sign in signs[:1]]


def relation_texts(
    relations: Sequence[Any], coords: Sequence[Any], floats: Floats = "typed"
) -> list[str]:
    """The relations as text, and then the bounds that their symbols and ``coords`` assume."""
    translator = _Translator(floats)
    texts = []
    for index, relation in enumerate(relations):
        if isinstance(relation, bool | np.bool_):
            advice = "write an equation as Eq(a, b)"
            raise InputError(f"relations[{index}] is {relation}, not a relation; {advice}")
        with at(f"relations[{index}]"):
            texts.append(relation if isinstance(relation, str) else translator.relation(relation))
    for variable in filter(is_variable, coords):
        # A plain symbol in coords is only a name.
        known = translator.variables.get(name_of(variable), variable)
        if known.is_Dummy or variable.is_Dummy or known == variable or _assumed(variable):
            translator.note(variable)
    if any(type(relation).__name__ == "BooleanTrue" for relation in relations):
        for name in coords:
            if isinstance(name, str) and not any(name in text for text in texts):
                raise InputError(
                    f"a relation is just True, and none mentions {name}; if an assumption made it "
                    "so, give the symbols themselves as coords"
                )
    return texts + [text for symbol in translator.variables.values() for text in _assumed(symbol)]


def expression_text(expression: Any, floats: Floats = "typed") -> str:
    return _Translator(floats).affine(expression)


def polynomial_text(expression: Any) -> str:
    """A number, or a polynomial in symbols and in floors and remainders of them."""
    if not hasattr(expression, "free_symbols"):
        return _core.text(_core.exact(expression))
    kind = type(expression).__name__
    if not expression.free_symbols or is_variable(expression):
        return expression_text(expression)
    parts = [f"({polynomial_text(part)})" for part in expression.args]
    if kind in _FUNCTIONS:
        return _FUNCTIONS[kind] + parts[0]
    if kind not in _OPERATORS:
        raise InputError(f"{expression} is not a polynomial in the coordinates and their floors")
    return _OPERATORS[kind].join(parts)
