"""Reading CPLEX LP, as CPLEX, Gurobi, HiGHS, GLPK, PuLP and Pyomo write it."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from ... import _core
from ..._arrays import Exact
from ..._description import SparseModel
from ..._errors import InputError, quoted
from .lp_tokens import HEADER, KEYWORDS, REFUSED, Token, Tokens
from .program import Bound, Column, Program, Row, bound_of, is_infinity

_START = re.compile(
    r"(?:\s|\\.*\n)*m(?:ax|in)(?:imi[sz]e|imum)?(?:\s(?![ \t]*[<>=,:])|[ \t]*:(?![^<>=]*;))", re.I
)
_SECTION = re.compile(
    r"^[ \t]*(?:subject\s+to\b|such\s+that\b|s\.t\."
    r"|(?:st\.?|end)[ \t]*:?[ \t]*$|st[ \t]+\w+[ \t]*:)",
    re.I | re.M,
)
_BY_LP_SOLVE = re.compile(r"\s*m(?:ax|in)\w*[ \t]*:[^<>=]*;", re.I)
#: These writers list an integer variable that nothing uses only in its section.
_LISTS_UNUSED = re.compile(r"^\\(?: File written by HiGHS| SCIP STATISTICS|\* Problem:)", re.M)
#: Our writer's comment on a name that it changed only for CPLEX's sake.
_RENAMED = re.compile(r'^\\ (\S+) is read back as "([^"\\\s]+)"$', re.M)
_TITLE = re.compile(r"\\\*?[ \t]*Problem(?: name)?:[ \t]*(\S+)")


def recognise(text: str) -> bool:
    return bool(_START.match(text) and _SECTION.search(text))


def _unclear_bounds(label: Token) -> InputError:
    return InputError(
        f"line {label.line}: solvers take {quoted(label.text + ':')} for a row's name, and not for "
        "a section; drop the colon, or rename the row"
    )


class _Reader:
    def __init__(self, text: str) -> None:
        title = _TITLE.search(text, 0, HEADER)
        self.program = Program(title and title[1])
        self._tokens = Tokens(text, self.program.columns)
        self._binary: list[str] = []
        self._may_list_unused = bool(_LISTS_UNUSED.search(text, 0, HEADER))
        #: The lines of the variables that have so far only been listed as integers.
        self._only_listed: dict[str, int] = {}
        #: The constants that have an exponent.
        self._numerals: list[Token] = []

    def read(self) -> SparseModel:
        tokens = self._tokens
        has_objective = False
        while (section := tokens.take_keyword()) != "end":
            if section in ("min", "max"):
                if has_objective:
                    raise tokens.error("the file has a second objective")
                has_objective = True
                self.program.is_minimum = section == "min"
                self._read_objective()
                continue
            while not tokens.at_keyword():
                self._read_statement(section)
        if tokens.next.kind != "end":
            raise tokens.error(f"{quoted(tokens.next.text)} stands after End")
        self._check_listed()
        for name in self._binary:
            column = self.program.columns[name]
            column.lower = max(column.lower, 0)
            column.upper = min(column.upper, 1)
        for numeral in self._numerals:
            factor, name = re.split("(?=[eE])", numeral.text)
            if re.split("[-+]", name)[0] in self.program.columns:
                raise InputError(
                    f"line {numeral.line}: {quoted(numeral.text)} could be a number or a product; "
                    f"write {quoted(f'{factor} {name}')} for the product, or the number in digits"
                )
        return self.program.described()

    def _check_listed(self) -> None:
        if self._only_listed and not self._may_list_unused:
            name, line = next(iter(self._only_listed.items()))
            raise InputError(
                f"line {line}: {quoted(name)} is in no row, bound or objective, and solvers differ "
                "on whether that makes a variable; correct the name, or give it a bound"
            )

    def _read_statement(self, section: str) -> None:
        if self._is_at_scenario():
            raise self._tokens.error("scenarios are not supported")
        if section in REFUSED:
            raise self._tokens.error(f"{section} are not supported")
        if section == "rows":
            self._read_constraint()
        elif section == "bounds":
            self._read_bounds()
        else:
            self._read_integer(is_binary=section == "binary")

    def _is_at_scenario(self) -> bool:
        first, second = self._tokens.ahead[:2]
        is_heading = first.starts_line and second.kind in ("name", "number")
        is_word = first.text.lower() == "scenario" and first.text not in self.program.columns
        return is_heading and is_word

    def _read_integer(self, is_binary: bool) -> None:
        token = self._tokens.next
        is_used = token.text in self.program.columns and token.text not in self._only_listed
        name = self._variable()
        if not is_used:
            self._only_listed[name] = token.line
        self.program.columns[name].is_integer = True
        self._binary += [name] if is_binary else []

    def _variable(self) -> str:
        tokens = self._tokens
        name = tokens.expect("name", "a variable").text
        with tokens.here():
            self.program.column(name)
        self._only_listed.pop(name, None)
        return name

    def _sign(self) -> int:
        sign = 1
        while self._tokens.next.kind == "sign":
            sign *= 1 if self._tokens.take().text == "+" else -1
        return sign

    def _label(self) -> str | None:
        tokens = self._tokens
        if tokens.next.kind not in ("name", "number") or tokens.after.text != ":":
            return None
        name = tokens.take().text
        tokens.take()
        return name

    def _read_sum(self, row: Row) -> None:
        tokens = self._tokens
        is_first = True
        while tokens.next.kind == "sign" or (is_first and tokens.next.kind in ("name", "number")):
            if is_first and tokens.at_keyword():
                return
            factor: Exact = self._sign()
            is_first = False
            if tokens.next.kind == "number":
                numeral = tokens.take()
                with tokens.here():
                    factor *= _core.exact(numeral.text)
                if tokens.next.text == "*":
                    tokens.take()
                elif tokens.next.kind != "name" or tokens.at_keyword():
                    row.constant += factor
                    self._numerals += [numeral] if "e" in numeral.text.lower() else []
                    continue
            name = self._variable()
            row.terms[name] = row.terms.get(name, 0) + factor

    def _read_objective(self) -> None:
        tokens = self._tokens
        objective = self.program.objective
        if tokens.next.text.lower() == "multi-objectives":
            raise tokens.error("several objectives are not supported")
        objective.name = self._label()
        self._read_sum(objective)
        if tokens.after.text == ":" and tokens.next.starts_line and not tokens.at_keyword():
            raise tokens.error("several objectives are not supported, and rows need Subject To")
        if not tokens.at_keyword():
            raise tokens.expected("+, - or a section such as Subject To")

    def _left_side(self) -> list[tuple[str, Bound]]:
        """A number and a comparison, if those come next, as if they stood on the right."""
        first, second, third = self._tokens.ahead[:3]
        value, following = (second, third) if first.kind == "sign" else (first, second)
        is_infinite = is_infinity(value.text) and value.text not in self.program.columns
        if not (value.kind == "number" or is_infinite) or following.kind != "comparison":
            return []
        side = self._value()
        sense = self._comparison()
        return [({"<": ">", ">": "<"}.get(sense, sense), side)]

    def _value(self) -> Bound:
        tokens = self._tokens
        sign = self._sign()
        word = (
            tokens.take() if is_infinity(tokens.next.text) else tokens.expect("number", "a number")
        )
        with tokens.here():
            return sign * bound_of(word.text)

    def _comparison(self) -> str:
        """``<``, ``>`` or ``=``. As in every solver, none is strict."""
        text = self._tokens.expect("comparison", "+, - or a comparison").text
        return "<" if re.search("[<≤]", text) else ">" if re.search("[>≥]", text) else "="

    def _read_constraint(self) -> None:
        tokens = self._tokens
        start = tokens.next
        row = Row(self._label())
        is_label_alone = tokens.next.starts_line
        sides = self._left_side()
        self._read_sum(row)
        could_be_bound = KEYWORDS.get((row.name or "").lower()) == "bounds" and (
            list(row.terms.values()) == [1]
        )
        if could_be_bound and tokens.next.text.lower() == "free":
            raise _unclear_bounds(start)
        if not sides or tokens.next.kind == "comparison":
            sides.append((self._comparison(), self._value()))
        self._finish(row, sides)
        is_unlabelled_next = tokens.after.text != ":" and not tokens.at_keyword()
        if could_be_bound and (is_label_alone or is_unlabelled_next or -math.inf < row.lower < 0):
            raise _unclear_bounds(start)
        with tokens.here():
            self.program.rows.append(row)

    def _finish(self, target: Row | Column, sides: list[tuple[str, Bound]]) -> None:
        tokens = self._tokens
        if len(sides) == 2 and {sense for sense, _ in sides} != {"<", ">"}:
            raise tokens.error("the two comparisons of a range must point the same way")
        is_new = tokens.next.starts_line or tokens.after.text == ":" or tokens.at_keyword()
        if not is_new:
            raise tokens.expected("a new line after the number on the right")
        for sense, value in sides:
            target.lower = target.lower if sense == "<" else value
            target.upper = target.upper if sense == ">" else value

    def _read_bounds(self) -> None:
        tokens = self._tokens
        sides = self._left_side()
        column = self.program.columns[self._variable()]
        if not sides and tokens.next.text.lower() == "free":
            tokens.take()
            sides = [(">", -math.inf), ("<", math.inf)]
        elif not sides or tokens.next.kind == "comparison":
            if tokens.next.kind != "comparison":
                raise tokens.expected("a comparison or free")
            sides.append((self._comparison(), self._value()))
        self._finish(column, sides)


def parse(text: str) -> SparseModel:
    if _BY_LP_SOLVE.match(text):
        raise InputError("this is lp_solve's LP format, which is not supported; save it as MPS")
    model = _Reader(text).read()
    names = dict(_RENAMED.findall(text))
    coords = [names.get(name, name) for name in model.coords or ()]
    continuous = [names.get(name, name) for name in model.continuous]
    return replace(model, coords=coords, continuous=continuous)
