"""Reading a file that may hold many sets, in constant memory. Only PALP's format has lists."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, takewhile, tee
from pathlib import Path

from .. import _core
from .._errors import InthullError, at
from . import by_suffix, checked_path, disk, matrices, named, palp, parse, set_of

#: This many good entries show that a file is a list. PolyLib's files have two matrices.
_ENTRIES_TO_RECOGNISE = 3
#: PALP's summary stands in a matrix's header, which only a few lines of a search's frame precede.
_LINES_TO_RECOGNISE = 10


def _entries_at_start(lines: Iterable[str]) -> int:
    """How many of the first entries are good ones of PALP's."""
    first = islice(palp.entries(lines), _ENTRIES_TO_RECOGNISE)
    return len(list(takewhile(palp.is_good, first)))


def _is_plainly_palp(lines: Iterator[str]) -> bool:
    first, second, third = tee(lines, 3)
    if palp.are_weights(first, 1) or _entries_at_start(second) == _ENTRIES_TO_RECOGNISE:
        return True
    top = islice(third, _LINES_TO_RECOGNISE)
    return any(matrices.SUMMARY.search(line) for line in top if not line.startswith("#"))


def contents(
    file: io.BufferedReader, path: Path | None, format: str | None
) -> Iterator[palp.Entry] | _core.Model:
    """The entries of a list, or else the one model in an open file. ``path`` is its name."""
    name = by_suffix(path or Path()) if format is None else named(format)
    # Any text file may be called .txt or .in, so only its content tells.
    goes_by_content = format is None and name in (None, "relations", "normaliz")
    lines = disk.lines(file)
    with at(str(path or "the input")):
        if goes_by_content:
            lines, probe = tee(lines)
            name = "palp" if _is_plainly_palp(probe) else None
        if name == "palp":
            return palp.entries(lines)
        text = disk.joined(line + "\n" for line in lines)[:-1]

    def as_one() -> _core.Model:
        return parse(lambda: text.encode(errors="surrogateescape"), format, path)

    if not goes_by_content or _entries_at_start(text.split("\n")) < 2:
        return as_one()
    # Two matrices are PolyLib's polyhedron and its context, if they can be.
    if matrices.candidates(text) == ["polylib"]:
        with suppress(InthullError):
            return as_one()
    return palp.entries(text.split("\n"))


def _sets(path: Path, format: str | None) -> Iterator[_core.Set]:
    with path.open("rb") as file:
        found = contents(file, path, format)
        with at(str(path)):
            if isinstance(found, _core.Model):
                yield set_of(found, "use read_model")
            else:
                yield from map(palp.polytope, found)


def sets_in(path: str | os.PathLike[str], format: str | None) -> Iterator[_core.Set]:
    """A missing file or an unknown format is an error at once, and not at the first set."""
    source = checked_path(path)
    source.stat()
    return _sets(source, None if format is None else named(format))
