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
    "semi-continuous variables": "semi-continuous, semis, semi",
    "SOS constraints": "sos",
    "general constraints": "general constraints, gencons",
    "piecewise-linear functions": "pwlobj, pwl",
}
#: Each spelling's section.
KEYWORDS = {word: section for section, words in _SPELLINGS.items() for word in words.split(", ")}
#: The sections that must be empty.
REFUSED = list(_SPELLINGS)[-4:]
_FOREIGN = dict.fromkeys(("->", "<->"), "indicator constraints")
_FOREIGN |= dict.fromkeys("[]^*", "quadratic terms")

_LETTER = r"[^\s\-+\u2212*^<>=≤≥:\\\[\]]"
_TOKEN = re.compile(
    rf"""(?P<blank>[^\S\n]+|\\.*)|(?P<line>\n)|(?P<arrow><?->)
    |(?P<comparison>[<>]=?|=[<>=]?|[≤≥])|(?P<sign>[-+\u2212])
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<name>(?i:semi-continuous)|(?![/,;.]){_LETTER}+(?:\[[^\s\[\]]*\]{_LETTER}*)*)|(?P<other>.)""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    starts_line: bool
    is_indented: bool


def _scan(text: str) -> Iterator[Token]:
    line, start, is_first = 1, 0, True
    for count, match in enumerate(_TOKEN.finditer(text)):
        if count % 1024 == 0:
            _core.checkpoint()
        if match.lastgroup == "line":
            line, start, is_first = line + 1, match.end(), True
        elif match.lastgroup != "blank":
            yield Token(match.lastgroup or "", match[0], line, is_first, match.start() > start)
            is_first = False
    while True:
        yield Token("end", "", line, True, False)


class Tokens:
    """A cursor. No keyword is reserved, so it needs to know the ``variables`` met so far."""

    def __init__(self, text: str, variables: Container[str]) -> None:
        self._source, self._variables = _scan(text), variables
        self.ahead = [next(self._source) for _ in range(3)]
        self._line, self._section, self._heading = 1, "", ""

    @property
    def next(self) -> Token:
        return self.ahead[0]

    @property
    def after(self) -> Token:
        return self.ahead[1]

    def take(self) -> Token:
        self.ahead.append(next(self._source))
        self._line = self.next.line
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
        first, second, third = self.ahead
        word = first.text.lower()
        if (
            not second.starts_line
            and f"{word} {second.text.lower()}" in KEYWORDS
            and third.text != ":"
        ):
            return f"{word} {second.text.lower()}"
        if word not in KEYWORDS:
            return None
        if not self._section:
            return word
        if second.text == ":" or second.kind == "comparison" or second.text.lower() == "free":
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

    def _may_share_line(self, word: str) -> bool:
        """Whether a keyword is meant, in a place where a new variable could stand too."""
        first, second, _ = self.ahead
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
        self._section, self._heading = KEYWORDS[spelling], self.next.text
        for _ in spelling.split():
            self.take()
        return self._section
