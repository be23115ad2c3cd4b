"""PALP's format: a list of lattice polytopes, each a matrix of points or a line of weights.

This module splits a list into its entries, and the crate reads each of them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeAlias

import numpy as np

from .. import _core
from .._arrays import Array
from .._description import Generators, Rows, extended, generators_of, stacked
from .._errors import InputError, InthullError, at
from . import disk, matrices

#: One polytope of a list: its number, its first line, and its text. A plain tuple is the quickest
#: to send to another process.
Entry: TypeAlias = tuple[int, int, str]

#: A matrix's header, whose first number is that of the rows.
_HEADER = re.compile(r"([0-9]{1,9})\s+[0-9]+(?:$|\s+[^\W\d])")
#: The lines that the Kreuzer-Skarke database puts around the result of a search.
_FRAME = ("Search command:", "class.x ", "Result:", "Exceeded limit of")
#: A matrix with more rows than this is read within the memory limit.
_MANY_ROWS = 1000


def entries(lines: Iterable[str]) -> Iterator[Entry]:
    """Splits a list into its entries, as it is read. A bad line is an entry too."""
    filled = (
        (line, text) for line, raw in enumerate(lines, 1) if (text := raw.partition("#")[0].strip())
    )
    number = 0
    for line, text in filled:
        if header := _HEADER.match(text):
            count = int(header[1])
            rows = ("\n" + row for _, row in islice(filled, count))
            text += "".join(rows) if count <= _MANY_ROWS else disk.joined(rows)
        elif text.startswith(_FRAME):
            continue
        number += 1
        yield number, line, text


def place(entry: Entry) -> str:
    number, line, _ = entry
    return f"polytope {number}, line {line}"


def polytope(entry: Entry) -> _core.Set:
    _, _, text = entry
    try:
        return _core.palp_polytope(text)
    except InthullError:
        with at(place(entry)):
            raise


def is_good(entry: Entry) -> bool:
    try:
        polytope(entry)
    except InputError:
        return False
    return True


def are_weights(lines: Iterable[str], most: int | None = None) -> bool:
    """Whether there are entries, and the first ``most`` of them are all weight systems."""
    first = list(islice(entries(lines), most))
    return bool(first) and all("\n" not in entry[2] and is_good(entry) for entry in first)


def parse(text: str) -> Rows:
    """A file with one polytope. Its matrix may be spread over the lines in any way."""
    advice = "a second polytope starts here; use read_all, or the option --each"
    if are_weights(lines := text.split("\n"), 1):
        listed = entries(lines)
        P = polytope(next(listed))
        if second := next(listed, None):
            raise InputError(f"line {second[1]}: {advice}")
        return Rows(P.ambient_dimension(), generators=generators_of(P))
    head = matrices.HEAD.match(text)
    plain = text[: head.start(3)] + text[head.end(3) :] if head and head[3] else text
    words = matrices.words_of(plain)
    count = words.count("the number of rows")
    width = words.count("the number of columns")
    dimension = words.dimension(min(count, width))
    rows = words.rows(count, width)
    if words.peek().isdigit():
        words.take("a number")
        raise words.error(advice)
    matrices.finish(words)
    if (rows[:, -1] != 1).any():
        raise InputError("each coordinate must be an integer")
    points = extended(rows[:, :-1] if count > width else rows[:, :-1].T, 1)
    none = stacked(dimension + 1)
    return Rows(dimension, generators=Generators(points, none, none))


def render(points: Array) -> str:
    if not len(points) or (points[:, -1] != 1).any():
        raise InputError("the format palp holds only lattice polytopes; write the integer hull")
    # Only with more rows than columns are the rows taken for the points.
    repeats = np.repeat(points[:1], max(points.shape[1] - len(points), 0), axis=0)
    return matrices.render(np.concatenate([points, repeats])[:, :-1])
