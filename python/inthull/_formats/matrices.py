"""LattE's two formats and PolyLib's: a row count, a column count, and then such a matrix."""

from __future__ import annotations

import re

import numpy as np

from .._arrays import Array
from .._description import Constraints, Generators, Rows, stacked
from .._errors import InputError, quoted
from .words import Words, print_integers

_HEAD = re.compile(r"(?:[ \t]*(?:#.*)?\n)*[ \t]*([0-9]{1,9})[ \t]+([0-9]{1,9})[ \t]*(?:#.*)?\n")


def _words(text: str) -> Words:
    return Words(re.sub(r"#.*", "", text) if "#" in text else text)


def _matrix(words: Words, extra: int, may_be_narrow: bool = False) -> Array:
    """Rows with ``extra`` numbers beside one for each coordinate, and then their denominator."""
    count, width = words.count("the number of rows"), words.count("the number of columns")
    if not (may_be_narrow and width == extra):
        words.dimension(width - extra)
    return words.rows(count, width)


def _finish(words: Words) -> None:
    if words:
        raise words.error(f"{quoted(words.take('a word'))} stands after the last row")


def _constant_last(rows: Array) -> Array:
    return np.column_stack([rows[:, 1:-1], rows[:, 0]])


def parse_latte(text: str) -> Rows:
    words = _words(text)
    rows = _constant_last(_matrix(words, 1))
    dimension, chosen = rows.shape[1] - 1, {"linearity": set[int](), "nonnegative": set[int]()}
    while words.peek() in chosen:
        keyword = words.take("a keyword")
        most = len(rows) if keyword == "linearity" else dimension
        for _ in range(words.count(f"the length of the list after {keyword}")):
            if not 1 <= (index := words.count("an index")) <= most:
                raise words.error(f"expected an index from 1 to {most}, but found {index}")
            chosen[keyword].add(index - 1)
    _finish(words)
    is_equation = np.isin(np.arange(len(rows)), list(chosen["linearity"]))
    signs = np.eye(dimension, dimension + 1, dtype=np.int64)[sorted(chosen["nonnegative"])]
    inequalities = stacked(dimension + 1, [rows[~is_equation], signs])
    return Rows(dimension, constraints=Constraints(inequalities, rows[is_equation]))


def parse_vrep(text: str) -> Rows:
    words = _words(text)
    points = _constant_last(_matrix(words, 1))
    _finish(words)
    if len(faults := np.flatnonzero(points[:, -1] <= 0)):
        raise InputError(f"row {faults[0] + 1} must start with a positive denominator")
    none = stacked(points.shape[1])
    return Rows(points.shape[1] - 1, generators=Generators(points, none, none))


def parse_polylib(text: str) -> Rows:
    """A second matrix is the context: constraints on the last coordinates, which may be named."""
    words = _words(text)
    rows = _matrix(words, 2)
    dimension, coords = rows.shape[1] - 3, None
    if words:
        context = _matrix(words, 2, may_be_narrow=True)
        if (others := dimension - (context.shape[1] - 3)) < 0:
            raise words.error("the context has more columns than the polyhedron")
        rows = np.concatenate([rows, np.insert(context, [1] * others, 0, axis=1)])
        if words.peek()[:1].isalpha():
            coords = [f"x{index + 1}" for index in range(others)]
            coords += [words.take("a parameter's name") for _ in range(dimension - others)]
    _finish(words)
    is_equation = rows[:, 0] == 0
    if len(faults := np.flatnonzero(~is_equation & (rows[:, 0] != rows[:, -1]))):
        raise InputError(f"row {faults[0] + 1} must start with 1, or with 0 for an equation")
    constraints = Constraints(rows[~is_equation, 1:-1], rows[is_equation, 1:-1])
    return Rows(dimension, constraints=constraints, coords=coords)


def candidates(text: str) -> list[str]:
    """The formats that a text could be in, if its first row gives the size of what follows."""
    head = _HEAD.match(text)
    if not head or int(head[2]) < 2:
        return []
    count, width = int(head[1]), int(head[2])
    entries = re.sub(r"#.*", "", text[head.end() :]).split(None, count * width)
    rest = entries.pop() if len(entries) > count * width else ""
    if not count or len(entries) < count * width:
        return []
    if rest.startswith(("linearity", "nonnegative")):
        return ["latte"]
    firsts = set(entries[::width])
    is_polylib = width > 2 and firsts <= {"0", "1"}
    if rest:
        return ["polylib"] * is_polylib
    is_vrep = all(first.isdigit() and first.strip("0") for first in firsts)
    return ["latte", *["latte-vrep"] * is_vrep, *["polylib"] * is_polylib, *["csv"] * (width == 2)]


def _render(rows: Array, *more: str) -> str:
    return "\n".join([f"{len(rows)} {rows.shape[1]}", *print_integers(rows), *more, ""])


def render_vrep(points: Array) -> str:
    return _render(np.roll(points, 1, axis=1))


def render_latte(constraints: Constraints) -> str:
    rows, count = np.roll(np.concatenate(constraints[::-1]), 1, axis=1), len(constraints.equations)
    linearity = " ".join(map(str, ["linearity", count, *range(1, count + 1)]))
    return _render(rows, *[linearity] * bool(count))


def render_polylib(constraints: Constraints) -> str:
    flagged = [np.insert(rows, 0, flag, axis=1) for flag, rows in enumerate(constraints[::-1])]
    return _render(np.concatenate(flagged))
