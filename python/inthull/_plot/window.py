"""The box that a picture shows, and the way from exact coordinates to its floats."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Array
from .._core import Set

SET, HULL, REGION, LATTICE = "#c8553d", "#1f6f9f", "#e9a820", "#9aa0a6"


def _short(number: int) -> str:
    """A positive number's digits, with a long middle or a long run of zeros abridged."""
    digits = _core.text(number)
    lead = digits.rstrip("0")
    text = lead if len(lead) <= 24 else f"{lead[:10]}...{lead[-10:]}"
    return f"{text}e{len(digits) - len(lead)}" if lead != digits else text


def _origin(low: int, side: int) -> int:
    """Zero, or a round number near ``low`` if floats would merge the points there."""
    return round(low, -2 - int(math.log10(side))) if abs(low) > 10**6 * side else 0


class Window:
    """A box with integer corners around a set's and its hull's vertices, and some of each ray."""

    def __init__(self, P: Set, hull: Set) -> None:
        dimension = P.ambient_dimension()
        points = P.vertices().tolist() + hull.vertices().tolist() or [[0] * dimension]
        lines = P.lines().tolist()
        self.directions = P.rays().tolist() + lines + [[-x for x in line] for line in lines]
        length = max(4, *(max(axis) - min(axis) for axis in zip(*points, strict=True)))
        ends = [self._step(points[0], ray, length) for ray in self.directions]
        axes = list(zip(*points, *ends, strict=True))
        margins = [1 + (max(axis) - min(axis)) // 20 for axis in axes]
        self.low = [math.floor(min(axis)) - gap for axis, gap in zip(axes, margins, strict=True)]
        self.high = [math.ceil(max(axis)) + gap for axis, gap in zip(axes, margins, strict=True)]
        self.sides = [high - low for low, high in zip(self.low, self.high, strict=True)]
        self._origin = list(map(_origin, self.low, self.sides))
        self._powers = [int(math.log10(side)) if side > 10**15 else 0 for side in self.sides]
        self._coords = P.coords()
        identity = np.eye(dimension, dtype=int)
        bounds = self.high + [-x for x in self.low]
        self._box = Set.from_constraints(np.vstack([identity, -identity]), bounds, None, None, None)

    @staticmethod
    def _step(point: list[Any], ray: list[int], length: Any) -> list[Any]:
        return [
            x + length * Fraction(r, max(map(abs, ray))) for x, r in zip(point, ray, strict=True)
        ]

    def clip(self, P: Set) -> Set:
        return P.intersection(self._box)

    def floats(self, points: Any) -> Array:
        scales = [10**power for power in self._powers]
        rows = [
            [
                float(Fraction(x - shift, scale))
                for x, shift, scale in zip(point, self._origin, scales, strict=True)
            ]
            for point in (points.tolist() if isinstance(points, np.ndarray) else points)
        ]
        return np.array(rows, float).reshape(-1, len(scales))

    def lattice(self, most: int) -> Array | None:
        """The box's integer points, unless they are too many to tell apart."""
        is_few = math.prod(side + 1 for side in self.sides) <= most and max(self.sides) <= 100
        return _core.Model(self._box).integer_points(None) if is_few else None

    def arrows(self, P: Set) -> list[tuple[Array, Array]]:
        """The tail and head of a short arrow along each unbounded direction, inside the set."""
        if not self.directions:
            return []
        corners = self.clip(P).vertices().tolist()
        centre = [Fraction(sum(axis)) / len(corners) for axis in zip(*corners, strict=True)]
        rays = (
            self.clip(Set.from_generators([centre], [ray], None, None)) for ray in self.directions
        )
        pairs = [
            sorted(
                self.floats(ray.vertices()),
                key=lambda p: float(np.abs(p - self.floats([centre])).sum()),
            )
            for ray in rays
        ]
        return [
            (0.45 * ends[0] + 0.55 * ends[-1], 0.05 * ends[0] + 0.95 * ends[-1]) for ends in pairs
        ]

    def frame(self, ax: Any) -> None:
        """Sets the limits and the labels. A name is shown as it is, never as mathematics."""
        low, high = self.floats([self.low, self.high])
        for index, letter in enumerate("xyz"[: len(low)]):
            label, shift, power = self._coords[index], self._origin[index], self._powers[index]
            if shift:
                label = f"{label} {'-' if shift > 0 else '+'} {_short(abs(shift))}"
            if power:
                label = f"({label}) / 1e{power}" if shift else f"{label} / 1e{power}"
            getattr(ax, f"set_{letter}label")(label, parse_math=False, usetex=False)
            getattr(ax, f"set_{letter}lim")(low[index], high[index])
        ax.locator_params(integer=not any(self._powers))
        if max(self.sides) <= 6 * min(self.sides) and len(set(self._powers)) == 1:
            ax.set_aspect("equal")


def legend(ax: Any, P: Set, hull: Set) -> None:
    from matplotlib.patches import Patch

    def note(Q: Set) -> str:
        return " (empty)" if Q.is_empty() else "" if Q.is_bounded() else " (unbounded, clipped)"

    parts = [(SET, "set" + note(P), 0.15), (HULL, "integer hull" + note(hull), 0.35)]
    handles = [
        Patch(facecolor=(colour, alpha), edgecolor=colour, label=label)
        for colour, label, alpha in parts
    ]
    ax.legend(handles=handles, loc="best", fontsize="small", framealpha=0.9)
