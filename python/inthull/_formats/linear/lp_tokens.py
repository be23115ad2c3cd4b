"""The tokens of a CPLEX LP file, and which of its words are keywords."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from contextlib import AbstractContextManager
from typing import NamedTuple

from ... import _core
from ..._errors import InputError, at, quoted

_SPELLINGS = {
    "min": "min, minimize, minimise, minimum",
    "max": "max, maximize, maximise, maximum",
    "rows": "subject to, such that, st, st., s.t., s.t, lazy constraints, user cuts",
    "bounds": "bounds, bound",
    "integer": "generals, general, gen, integers, integer, int",
    "binary": "binaries, binary, bin",
    "end": "end",
}
#: The spellings of the sections that must be empty.
REFUSED = {
    "semi-continuous variables": "semi-continuous, semis, semi",
    "SOS constraints": "sos",
    "general constraints": "general constraints, gencons",
    "piecewise-linear functions": "pwlobj, pwl",
    "nonlinear constraints": "nonlinear constraints",
    "nonlinear objectives": "nonlinear objective",
}
#: Each spelling's section.
KEYWORDS = {
    word: section for section, words in (_SPELLINGS | REFUSED).items() for word in words.split(", ")
}
_FOREIGN = dict.fromkeys(("->", "<->"), "indicator constraints")
_FOREIGN |= dict.fromkeys("[]^*", "quadratic terms")

_LETTER = r"[^\s\-+\u2212*^<>=≤≥:\\\[\]]"
_COMMON = r"""(?P<blank>[^\S\n]+|\\.*)|(?P<line>\n)|(?P<arrow><?->)
    |(?P<comparison>[<>]=?|=[<>=]?|[≤≥])"""
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
#: A word before a colon is a row's name, whatever signs it holds.
_LABEL = r"(?<!\S)[^\s:\\<>=≤≥]{1,255}(?=[ \t]*:)"
_NAME = rf"(?![/,;.]){_LETTER}+(?:\[[^\s\[\]]*\]{_LETTER}*)*"
_TOKEN = re.compile(
    rf"""{_COMMON}|(?P<label>{_LABEL})|(?P<sign>[-+\u2212])|(?P<number>{_NUMBER})
    |(?P<name>(?i:semi-continuous|multi-objectives)|{_NAME})|(?P<other>.)""",
    re.VERBOSE,
)
#: Gurobi writes spaces around every operator, and so its names may hold any of them.
_BY_GUROBI = re.compile(r"^\\ LP format - for model browsing", re.M)
_GUROBI_TOKEN = re.compile(
    rf"""(?P<label>(?<!\S)[^\s:\\]{{1,255}}(?=:))|{_COMMON}|(?P<sign>[-+\u2212])|(?P<number>{_NUMBER})
    |(?P<name>{_NAME}(?:[-+*^]{_LETTER}*(?:\[[^\s\[\]]*\]{_LETTER}*)*)*)|(?P<other>.)""",
    re.VERBOSE,
)
#: A name that ends so is cut short, if a sign and more follow it with no space.
_UNFINISHED = re.compile(r"(?<=[_(,.#{])[-+][^\s<>=]+")
#: A comment at the top of a file is looked for among so many characters.
HEADER = 1000
#: The tokens between two looks at the limits, about a millisecond's worth.
_STRETCH = 1024


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    starts_line: bool
    is_indented: bool


def _scan(text: str) -> Iterator[Token]:
    line = 1
    start = 0
    is_first = True
    pattern = _GUROBI_TOKEN if _BY_GUROBI.search(text, 0, HEADER) else _TOKEN
    for count, match in enumerate(pattern.finditer(text)):
        if count % _STRETCH == 0:
            _core.checkpoint()
        kind = "name" if match.lastgroup == "label" else match.lastgroup or ""
        if kind == "name" and (rest := _UNFINISHED.match(text, match.end())):
            raise InputError(
                f"line {line}: {quoted(match[0] + rest[0])} is one name to Gurobi, and a sum to "
                "other solvers; rename the variable, or put spaces around the sign"
            )
        if kind == "line":
            line += 1
            start = match.end()
            is_first = True
        elif kind != "blank":
            yield Token(kind, match[0], line, is_first, match.start() > start)
            is_first = False
    while True:
        yield Token("end", "", line, True, False)


class Tokens:
    """A cursor. No keyword is reserved, so it needs to know the ``variables`` met so far."""

    def __init__(self, text: str, variables: Container[str]) -> None:
        self._source = _scan(text)
        self._variables = variables
        self.ahead = [next(self._source) for _ in range(3)]
        self._line = 1
        self._section = ""
        self._heading = ""
        self._headings_have_colons = False
        #: Whether nothing of the section has been taken yet.
        self._is_at_start = False

    @property
    def next(self) -> Token:
        return self.ahead[0]

    @property
    def after(self) -> Token:
        return self.ahead[1]

    def _look(self, distance: int) -> Token:
        while len(self.ahead) <= distance:
            self.ahead.append(next(self._source))
        return self.ahead[distance]

    def take(self) -> Token:
        self._look(3)
        self._line = self.next.line
        self._is_at_start = False
        return self.ahead.pop(0)

    def here(self) -> AbstractContextManager[None]:
        return at(f"line {self._line}")

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.next.line}: {message}")

    def expected(self, what: str) -> InputError:
        if self.next.text in _FOREIGN:
            return self.error(f"{_FOREIGN[self.next.text]} are not supported")
        if self.next.text == ":" and self.after.text == ":":
            return self.error("SOS constraints are not supported")
        found = "the end of the file" if self.next.kind == "end" else quoted(self.next.text)
        return self.error(f"expected {what}, but found {found}")

    def expect(self, kind: str, what: str) -> Token:
        if self.next.kind != kind:
            raise self.expected(what)
        return self.take()

    def _spelling(self) -> str | None:
        """The keyword that comes next, unless its words are a label or a variable there."""
        first, second, third = self.ahead[:3]
        word = first.text.lower()
        if not second.starts_line and (both := f"{word} {second.text.lower()}") in KEYWORDS:
            return both if third.text != ":" or self._colon_ends_heading(both, 2) else None
        if word not in KEYWORDS:
            return None
        if not self._section:
            return word
        if second.text == ":":
            return word if self._colon_ends_heading(word, 1) else None
        if second.kind == "comparison" or second.text.lower() == "free":
            return None
        is_alone = first.starts_line and second.starts_line
        if first.text not in self._variables:
            return (
                word
                if is_alone or self._section in ("integer", "binary") or self._may_share_line(word)
                else None
            )
        if not is_alone or first.is_indented:
            return None
        if self._section not in ("integer", "binary") or second.kind == "end":
            return word
        # PuLP lists its integers unindented, under headings that have a capital.
        if self._heading.islower() == first.text.islower():
            raise self.error(
                f"{quoted(first.text)} could be a variable or a section; rename the variable"
            )
        return None

    def _colon_ends_heading(self, spelling: str, colon: int) -> bool:
        """Whether a keyword before a colon, which is so far ahead, is a heading and no label."""
        section = KEYWORDS[spelling]
        if self._section in ("min", "max"):
            return section == "rows" and (colon > 1 or not self._is_at_start)
        if self._section != "rows":
            return self.next.starts_line
        if not (self.next.starts_line and self._look(colon + 1).starts_line):
            return False
        if colon > 1 or self._headings_have_colons:
            return True
        # A row's first line has a sign, a number or a comparison, which a list of names lacks.
        following = [self._look(colon + 1), self._look(colon + 2)]
        return section != "bounds" and all(x.kind in ("name", "end") for x in following)

    def _may_share_line(self, word: str) -> bool:
        """Whether a keyword is meant, in a place where a new variable could stand too."""
        first, second = self.ahead[:2]
        if second.kind == "end":
            return True
        if not first.starts_line:
            return second.kind in ("name", "number") and not second.starts_line
        return second.kind != "sign" or (KEYWORDS[word] == "rows" and self._section != "rows")

    def at_keyword(self) -> bool:
        return self.next.kind == "end" or self._spelling() is not None

    def take_keyword(self) -> str:
        """The next section."""
        if self.next.kind == "end":
            raise self.error("the file ends without End")
        spelling = self._spelling()
        if spelling is None:
            raise self.expected("Minimize or Maximize")
        self._section = KEYWORDS[spelling]
        self._heading = self.next.text
        for _ in spelling.split():
            self.take()
        if self.next.text == ":" and not self.next.starts_line:
            self._headings_have_colons = bool(self.take())
        if spelling == "lazy constraints" and self._is_at_level():
            self.take()
        self._is_at_start = True
        return self._section

    def _is_at_level(self) -> bool:
        """Gurobi says after the heading how lazy the rows are."""
        return self.next.kind == "number" and not self.next.starts_line and self.after.starts_line
