"""A formula in other notations: LaTeX for a notebook, and SymPy for algebra."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from . import _core
from ._optional import require

#: A formula with more terms than this would stall a browser, and is shown as text.
_MOST_TERMS = 500
_CONGRUENT = (r"\equiv", r"\equiv")


def _name(name: str) -> str:
    """Whatever could be a command is given by its code point, so that a name stays text."""
    if found := re.fullmatch(r"([A-Za-z])([0-9]*)", name):
        return f"{found[1]}_{{{found[2]}}}" if found[2] else name
    safe = re.sub(r"[^A-Za-z0-9]", lambda c: rf"\unicode{{x{ord(c[0]):X}}}", name)
    return rf"\mathit{{{safe}}}"


def _sum(terms: Iterable[tuple[int, str]]) -> str:
    text = ""
    for factor, product in terms:
        if factor:
            size = "" if abs(factor) == 1 and product else _core.text(abs(factor))
            text += f"{' - ' if factor < 0 else ' + ' * bool(text)}{size} {product}".rstrip()
    return " ".join(text.split()) or "0"


def _condition(row: list[int], names: list[str], signs: tuple[str, str]) -> str:
    sign = -1 if next(filter(None, row), 0) < 0 else 1
    left = _sum((sign * x, name) for x, name in zip(row, names, strict=False))
    return f"{left} {signs[sign < 0]} {_core.text(-sign * row[-1])}"


def latex(formula: _core.Formula) -> str | None:
    names = [_name(name) for name in formula.parameters()]
    floors, pieces, congruences = formula.parts()
    if sum(len(terms) for _, _, terms, _ in pieces) > _MOST_TERMS:
        return None
    atoms = list(names)
    cases = []
    for *form, modulus in floors:
        above = _sum(zip(form, [*names, ""], strict=True))
        atoms.append(rf"\left\lfloor \frac{{{above}}}{{{_core.text(modulus)}}} \right\rfloor")
    for inequalities, equations, terms, denominator in pieces:
        powers = [(x, Counter(monomial).items()) for monomial, x in terms]
        value = _sum(
            (x, " ".join(atoms[i] + f"^{{{k}}}" * (k > 1) for i, k in own)) for x, own in powers
        )
        value = value if denominator == 1 else rf"\dfrac{{{value}}}{{{_core.text(denominator)}}}"
        conditions = [_condition(row, names, ("=", "=")) for row in equations]
        conditions += [_condition(row, names, (r"\ge", r"\le")) for row in inequalities]
        conditions += [
            rf"{_condition(form, names, _CONGRUENT)} \pmod{{{_core.text(modulus)}}}"
            for *form, modulus in congruences
        ]
        if not conditions:
            return f"${value}$"
        cases.append(value + r" & \text{if } " + r",\ ".join(conditions))
    lines = r" \\ ".join([*cases, r"0 & \text{otherwise}"])
    return rf"$\begin{{cases}} {lines} \end{{cases}}$" if cases else "$0$"


def to_sympy(formula: _core.Formula) -> Any:
    sympy = require("sympy", "to_sympy")
    symbols = [sympy.Symbol(name) for name in formula.parameters()]
    floors, pieces, congruences = formula.parts()

    def term(monomial: list[int], above: int, below: int) -> Any:
        _core.checkpoint()
        return sympy.Rational(above, below) * math.prod(atoms[i] for i in monomial)

    def affine(form: list[int]) -> Any:
        _core.checkpoint()
        return sympy.Add(*(x * symbol for x, symbol in zip(form, [*symbols, 1], strict=True)))

    atoms = [*symbols, *(sympy.floor(affine(form) / modulus) for *form, modulus in floors)]
    lattice = [sympy.Eq(affine(form) % m, 0) for *form, m in congruences]
    cases = []
    for inequalities, equations, terms, denominator in pieces:
        products = [term(own, x, denominator) for own, x in terms]
        conditions = [(affine([*row[:-1], 0]) >= -row[-1]).canonical for row in inequalities]
        conditions += [sympy.Eq(affine([*row[:-1], 0]), -row[-1]) for row in equations]
        cases.append((sympy.Add(*products), sympy.And(*conditions, *lattice)))
    return sympy.Piecewise(*cases, (0, True))
