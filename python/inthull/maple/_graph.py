"""The face lattice, with the numbers that ``Graph`` and ``Faces`` share."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from .._errors import InputError
from .._set import PolyhedralSet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The faces of one dimension, each with its facets.
Level: TypeAlias = dict[int, list[int]]
_EMPTY = -1


def levels(P: PolyhedralSet) -> list[Level]:
    """From the set itself down to the empty set. Each is in the order of ``P.faces``."""
    found = []
    first = 0
    for level in P._set.face_lattice():
        below = first + len(level)
        facets = ([below + place for place in places] or [_EMPTY] for places in level)
        found.append(dict(enumerate(facets, first)))
        first = below
    return [*found, {_EMPTY: []}]


def merged(levels: list[Level]) -> Level:
    return {face: facets for level in levels for face, facets in level.items()}


def faces(P: PolyhedralSet, numbers: list[int]) -> list[PolyhedralSet]:
    *upper, lowest = levels(P)
    known: dict[int, PolyhedralSet] = {}
    for dimension, level in [*zip(range(P.dimension, -1, -1), upper, strict=False), (-1, lowest)]:
        if any(number in level for number in numbers):
            known.update(zip(level, P.faces(dimension), strict=True))
    for number in numbers:
        if number not in known:
            last = sum(map(len, upper)) - 1
            raise InputError(f"faceid must be from -1 to {last}, not {number!r}")
    return [known[number] for number in numbers]


def plot(levels: list[Level]) -> Axes:
    from .._plot import plot_levels

    return plot_levels(levels)
