"""What the formats share: reading words and numbers with their lines, and printing rows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from .. import _core
from .._arrays import Exact
from .._errors import InputError, InthullError, LimitError

_MOST_IMPLIED = 10_000_000


def quoted(word: str) -> str:
    return repr(word if len(word) <= 40 else word[:40] + "...")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts ``place`` in front of any error of ours."""
    try:
        yield
    except InthullError as error:
        error.args = (f"{place}: {error}",)
        raise


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """The lines with their numbers. The timeout applies between them."""
    for number, line in enumerate(text.split("\n"), 1):
        if number % 64 == 0:
            _core.checkpoint()
        yield number, line


class Words:
    """A cursor over the words of a text. Errors name the line of the last word taken."""

    def __init__(self, lines: Iterable[tuple[int, str]], word: str = r"\S+") -> None:
        pattern = re.compile(word)
        self._words = [(n, match[0]) for n, line in lines for match in pattern.finditer(line)]
        self._next = self._implied = 0

    def __len__(self) -> int:
        return len(self._words) - self._next

    @property
    def line(self) -> int:
        return self._words[max(self._next - 1, 0)][0] if self._words else 1

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.line}: {message}")

    def peek(self) -> str:
        return self._words[self._next][1] if self else ""

    def take(self, what: str) -> str:
        if not self:
            raise self.error(f"the file ends where {what} should be")
        if self._next % 1024 == 0:
            _core.checkpoint()
        self._next += 1
        return self._words[self._next - 1][1]

    def accept(self, word: str) -> bool:
        found = self.peek() == word
        self._next += found
        return found

    def expect(self, word: str) -> None:
        if (found := self.take(repr(word))) != word:
            raise self.error(f"expected {word!r}, but found {quoted(found)}")

    def number(self) -> Exact:
        return self.parse(self.take("a number"))

    def parse(self, word: str) -> Exact:
        try:
            return _core.exact(word)
        except InthullError as error:
            error.args = (f"line {self.line}: {error}",)
            raise

    def count(self, what: str) -> int:
        word = self.take(what)
        if not (word.isascii() and word.isdigit()):
            raise self.error(f"expected {what}, but found {quoted(word)}")
        if len(word) > 18:
            raise LimitError(f"line {self.line}: {quoted(word)} is too large for {what}")
        return int(word)

    def require(self, count: int, what: str) -> None:
        """Refuses a declared size that the rest of the file cannot hold."""
        if count > len(self):
            raise self.error(f"{what} needs {count} entries, but only {len(self)} words follow")

    def imply(self, entries: int) -> None:
        """Counts entries that are stored but not written, as a short file can declare very many."""
        self._implied += entries
        if self._implied > _MOST_IMPLIED:
            limit = f"sparse matrices may have at most {_MOST_IMPLIED} entries in all"
            raise LimitError(f"line {self.line}: {limit}")

    def dimension(self, value: int) -> int:
        if value > _core.MAX_DIMENSION:
            limit = f"a set may have at most {_core.MAX_DIMENSION} coordinates"
            raise LimitError(f"line {self.line}: {limit}, not {value}")
        if value < 1:
            raise self.error("a set needs at least one coordinate")
        return value
