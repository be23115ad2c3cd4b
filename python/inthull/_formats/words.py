"""What the formats share: reading words with their lines, and numbers in bulk."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

from .. import _core
from .._arrays import Array, Exact
from .._description import extended, stacked
from .._errors import InputError, InthullError, LimitError, at, quoted

#: The characters that are split into words at a time, which bounds the memory that words take.
CHUNK = 1 << 18
#: Entries that a file may imply without writing them, as a short one can declare very many.
_MOST_IMPLIED = 10_000_000
_SPACE = re.compile(r"\s|\Z")


def parse_rows(words: list[str], width: int, place: Callable[[int], str]) -> Array:
    """Each ``width`` words as numerators, and then their common denominator.

    This is the one fast path for numbers. An error names the ``place`` of its word's index.
    """
    try:
        return _core.parse_rows(words, width)
    except (InputError, LimitError):
        for start in range(0, len(words), width):
            row = words[start : start + width]
            # A word may be at fault, or else the row's common denominator.
            for index, part in (*enumerate([word] for word in row), (0, row)):
                try:
                    _core.parse_rows(part, len(part))
                except (InputError, LimitError):
                    with at(place(start + index)):
                        raise
        raise


def print_integers(rows: Array, separator: str = " ") -> list[str]:
    return _core.print_rows(extended(rows, 1), separator)


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def check_dimension(value: int) -> int:
    if value > (most := _core.MAX_DENSE_DIMENSION):
        raise LimitError(f"a set in this format may have at most {most} coordinates, not {value}")
    if value < 1:
        raise InputError("a set needs at least one coordinate")
    return value


def check_entries(count: int) -> None:
    """Refuses a file that implies too many entries: those that are stored but not written."""
    if count > _MOST_IMPLIED:
        raise LimitError(f"sparse matrices may have at most {_MOST_IMPLIED} entries in all")


class Words:
    """A cursor over the words of a text. Errors name the line of the last word taken."""

    def __init__(self, text: str, word: str = r"\S+", start: int = 0) -> None:
        self._text = text
        self._pattern = re.compile(word)
        self._taken = self._implied = 0
        self._move(start)

    def _move(self, position: int) -> None:
        self.position = position
        self._next = self._pattern.search(self._text, position)

    def __bool__(self) -> bool:
        return self._next is not None

    @property
    def line(self) -> int:
        return line_at(self._text, self.position)

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.line}: {message}")

    @contextmanager
    def here(self) -> Iterator[None]:
        """Puts the line in front of any error of ours. It is counted only then."""
        try:
            yield
        except InthullError:
            with at(f"line {self.line}"):
                raise

    def peek(self) -> str:
        return self._next[0] if self._next else ""

    def take(self, what: str) -> str:
        found = self._next
        if not found:
            raise self.error(f"the file ends where {what} should be")
        self._taken += 1
        if self._taken % 1024 == 0:
            _core.checkpoint()
        self._move(found.end())
        return found[0]

    def accept(self, word: str) -> bool:
        return self.peek() == word and bool(self.take(word))

    def expect(self, word: str) -> None:
        if (found := self.take(repr(word))) != word:
            raise self.error(f"expected {word!r}, but found {quoted(found)}")

    def number(self) -> Exact:
        return self.parse(self.take("a number"))

    def parse(self, word: str) -> Exact:
        with self.here():
            return _core.exact(word)

    def count(self, what: str) -> int:
        word = self.take(what)
        if not (word.isascii() and word.isdigit()):
            raise self.error(f"expected {what}, but found {quoted(word)}")
        if len(word) > 18:
            raise LimitError(f"line {self.line}: {quoted(word)} is too large for {what}")
        return int(word)

    def rows(self, count: int | None, width: int) -> Array:
        """The next ``count`` rows of numbers, or all, as :func:`parse_rows` has them.

        Nothing is allocated for rows that are only declared.
        """
        text = self._text
        start = self.position
        blocks = []
        wanted = len(text) * width if count is None else count * width
        position = start
        done = 0
        words = list[str]()

        def place(index: int) -> str:
            word = next(islice(re.compile(r"\S+").finditer(text, start), done + index, None))
            return f"line {line_at(text, word.start())}"

        while done < wanted and position < len(text):
            space = _SPACE.search(text, min(position + CHUNK, len(text)))
            chunk = text[position : space and space.start()]
            missing = wanted - done - len(words)
            new = chunk.split(None, min(missing, len(chunk)))
            rest = new.pop() if len(new) > missing else ""
            used = chunk[: len(chunk) - len(rest)]
            position += len(used.rstrip() if len(new) == missing else used)
            words += new
            if whole := len(words) - len(words) % width:
                blocks.append(parse_rows(words[:whole], width, place))
            done += whole
            words = words[whole:]
        if words or (count is not None and done < wanted):
            parse_rows(words, 1, place)
            size = f"a matrix of {width} columns" if count is None else f"a matrix of {count} rows"
            needed = f"a multiple of {width}" if count is None else wanted
            raise self.error(f"{size} needs {needed} numbers, but only {done + len(words)} follow")
        self._move(position)
        return stacked(width + 1, blocks)

    def imply(self, entries: int) -> None:
        self._implied += entries
        with self.here():
            check_entries(self._implied)

    def dimension(self, value: int) -> int:
        with self.here():
            return check_dimension(value)
