"""Sets to and from rows of exact numbers, as the formats hold them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .. import _core
from .._arrays import Exact
from .._errors import LimitError
from .._set import PolyhedralSet, _wrap

Row = list[Exact]


def unit(length: int, index: int) -> Row:
    return [int(i == index) for i in range(length)]


def solutions(inequalities: list[Row], equations: list[Row], dimension: int) -> PolyhedralSet:
    """The points with ``a @ x + c >= 0``, or ``== 0``, for each row ``a..., c``."""
    A, A_eq = ([[-x for x in row[:-1]] for row in rows] for rows in (inequalities, equations))
    b, b_eq = ([row[-1] for row in rows] for rows in (inequalities, equations))
    return _wrap(_core.Set.from_constraints(A, b, A_eq, b_eq, dimension))


def forms(P: PolyhedralSet) -> list[list[Row]]:
    """The inequalities and the equations, as :func:`solutions` takes them."""
    return [
        [[*(-x for x in row), bound] for row, bound in zip(A.tolist(), b.tolist(), strict=True)]
        for A, b in (P.inequalities, P.equations)
    ]


def spanned(points: list[Row], rays: list[Row], lines: list[Row], dimension: int) -> PolyhedralSet:
    return _wrap(_core.Set.from_generators(points, rays, lines, dimension))


def texts(row: Iterable[object]) -> list[str]:
    """Numbers as text that can be read back."""
    _core.checkpoint()
    words = [_core.text(x) for x in row]
    if any(len(part.lstrip("-")) > _core.MAX_DIGITS for word in words for part in word.split("/")):
        raise LimitError(
            f"a number has more than {_core.MAX_DIGITS} digits; pickle the set instead"
        )
    return words


def printed(rows: Iterable[Sequence[object]]) -> list[str]:
    return [" ".join(texts(row)) for row in rows]
