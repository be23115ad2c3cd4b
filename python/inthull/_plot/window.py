"""The box that a picture shows, and the way from exact coordinates to its floats."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Array
from .._core import Model, Set
from .._description import Rows, declarations_of, declare

SET, HULL, REGION, LATTICE = "#c8553d", "#1f6f9f", "#e9a820", "#9aa0a6"
SLICE = "#0b3552"
#: A gap of under one part in this many of the picture is lost in the lines and the marks.
_UNSEEN = 60
#: A close-up is at least three units wide, so a picture narrower than this gains nothing by one.
_LEAST_ZOOM = 20
#: Finding the corner tries each of the set's vertices on the hull. So many pairs take seconds.
_MOST_PAIRS = 10_000_000
#: More slices than this would run together.
_MOST_SLICES = 150
#: A box in space fits its axes if it is drawn at most this high, against its diagonal.
_TALLEST = 0.8


def _short(number: int) -> str:
    """A positive number's digits, with a long middle or a long run of zeros abridged."""
    digits = _core.text(number)
    lead = digits.rstrip("0")
    text = lead if len(lead) <= 24 else f"{lead[:10]}...{lead[-10:]}"
    return f"{text}e{len(digits) - len(lead)}" if lead != digits else text


def _origin(low: int, side: int) -> int:
    """Zero, or a round number near ``low`` if floats would merge the points there."""
    return round(low, -2 - int(math.log10(side))) if abs(low) > 10**6 * side else 0


def _zoom(sides: Array, elevation: float, azimuth: float) -> float:
    """What keeps a box in view. Matplotlib fixes its diagonal, so a tall one would stick out."""
    up, around = np.radians([elevation, azimuth])
    upwards = [np.sin(up) * np.cos(around), np.sin(up) * np.sin(around), np.cos(up)]
    return float(min(1, _TALLEST * np.linalg.norm(sides) / (np.abs(upwards) @ sides)))


def _directions(P: Set) -> list[list[int]]:
    lines = P.lines().tolist()
    return [*P.rays().tolist(), *lines, *([-x for x in line] for line in lines)]


class Window:
    """A box with integer corners."""

    def __init__(self, low: list[int], high: list[int], coords: list[str]) -> None:
        self.low = low
        self.high = high
        self.sides = [high - low for low, high in zip(self.low, self.high, strict=True)]
        self._origin = list(map(_origin, self.low, self.sides))
        self._powers = [int(math.log10(side)) if side > 10**15 else 0 for side in self.sides]
        self._coords = coords
        identity = np.eye(len(low), dtype=int)
        bounds = self.high + [-x for x in self.low]
        self._box = Set.from_constraints(np.vstack([identity, -identity]), bounds, None, None, None)

    @classmethod
    def around(cls, *sets: Set) -> Window:
        """The box around the sets' vertices, and some of each ray."""
        owners = [(P, vertices) for P in sets if (vertices := P.vertices().tolist())]
        points = [point for _, own in owners for point in own] or [[0] * len(sets[0].coords())]
        length = max(4, *(max(axis) - min(axis) for axis in zip(*points, strict=True)))
        ends = [cls._step(own[0], ray, length) for P, own in owners for ray in _directions(P)]
        axes = list(zip(*points, *ends, strict=True))
        margins = [1 + (max(axis) - min(axis)) // 20 for axis in axes]
        low = [math.floor(min(axis)) - gap for axis, gap in zip(axes, margins, strict=True)]
        high = [math.ceil(max(axis)) + gap for axis, gap in zip(axes, margins, strict=True)]
        return cls(low, high, sets[0].coords())

    def close_up(self, P: Set, hull: Set) -> Window | None:
        """The box at the set's vertex that is farthest from the hull, if this one hides that."""
        if max(self.sides) < _LEAST_ZOOM or len(P.vertices()) * len(hull.vertices()) > _MOST_PAIRS:
            return None
        scale = np.diag(np.array([Fraction(1, side) for side in self.sides]))
        as_drawn = P.transform(scale).farthest_vertex(hull.transform(scale))
        if not as_drawn or as_drawn[1] * _UNSEEN > 1 or not (farthest := P.farthest_vertex(hull)):
            return None
        corner = farthest[0].tolist()
        reach = 2 * farthest[1] + 1
        low = [math.floor(x - reach) for x in corner]
        high = [math.ceil(x + reach) for x in corner]
        return Window(low, high, self._coords)

    @staticmethod
    def _step(point: list[Any], ray: list[int], length: Any) -> list[Any]:
        return [
            x + length * Fraction(r, max(map(abs, ray))) for x, r in zip(point, ray, strict=True)
        ]

    def clip(self, P: Set) -> Set:
        return P.intersection(self._box)

    def shows(self, point: list[Any]) -> bool:
        return all(a <= x <= b for a, x, b in zip(self.low, point, self.high, strict=True))

    def visible(self, P: Set) -> Set:
        """As :meth:`clip`, but a set that is all in view keeps its own description."""
        return P if P.is_bounded() and all(map(self.shows, P.vertices().tolist())) else self.clip(P)

    def true_faces(self, P: Set, dimension: int) -> list[Set]:
        """The visible parts of the set's own faces, without those that the box cuts."""
        parts = map(self.visible, P.faces(dimension))
        return [part for part in parts if part.dimension() == dimension]

    def vertices(self, P: Set) -> list[list[Any]]:
        """The set's true vertices that are in view."""
        return [] if len(P.lines()) else list(filter(self.shows, P.vertices().tolist()))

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
        return _core.Model(self._box).onto(None).integer_points() if is_few else None

    def _part_of(self, model: Model) -> Model:
        return declare(self.clip(model.relaxation()), declarations_of(model, Rows(0)))

    def points(self, model: Model, most: int) -> Array:
        """The feasible points in view, if they are separate and few enough to draw."""
        part = self._part_of(model)
        is_drawn = not model.continuous() and part.onto(None).count_integer_points() <= most
        return self.floats(part.onto(None).integer_points() if is_drawn else [])

    def slices(self, model: Model) -> list[Set]:
        """With a continuous coordinate: what is in view for each value of the others, if few."""
        coords = model.relaxation().coords()
        part = self._part_of(model)
        whole = [name for name in coords if name not in model.continuous()]
        if (
            not 0 < len(whole) < len(coords)
            or part.onto(whole).count_integer_points() > _MOST_SLICES
        ):
            return []
        axes = [[int(name == own) for name in coords] for own in whole]
        planes = (
            Set.from_constraints(None, None, axes, x, None)
            for x in part.onto(whole).integer_points()
        )
        return [part.relaxation().intersection(plane) for plane in planes]

    def arrows(self, P: Set) -> list[tuple[Array, Array]]:
        """The tail and head of a short arrow along each unbounded direction, inside the set."""
        if not (directions := _directions(P)):
            return []
        corners = self.clip(P).vertices().tolist()
        centre = [Fraction(sum(axis)) / len(corners) for axis in zip(*corners, strict=True)]
        rays = (self.clip(Set.from_generators([centre], [ray], None, None)) for ray in directions)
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
            label = self._coords[index]
            shift = self._origin[index]
            power = self._powers[index]
            if shift:
                label = f"{label} {'-' if shift > 0 else '+'} {_short(abs(shift))}"
            if power:
                label = f"({label}) / 1e{power}" if shift else f"{label} / 1e{power}"
            getattr(ax, f"set_{letter}label")(label, parse_math=False, usetex=False)
            getattr(ax, f"set_{letter}lim")(low[index], high[index])
        ax.locator_params(integer=not any(self._powers))
        if len(low) > 1 and max(self.sides) <= 6 * min(self.sides) and len(set(self._powers)) == 1:
            ax.set_aspect("equal")
            if len(low) == 3:
                ax.set_box_aspect(high - low, zoom=_zoom(high - low, ax.elev, ax.azim))


def legend(ax: Any, model: Model, hull: Set) -> None:
    """Outside the axes: under them if the figure makes room for it, and otherwise above."""
    from matplotlib.patches import Patch
    from matplotlib.transforms import offset_copy

    def note(Q: Set) -> str:
        return " (empty)" if Q.is_empty() else "" if Q.is_bounded() else " (unbounded, clipped)"

    P = model.relaxation()
    is_mixed = bool(model.continuous())
    names = ("relaxation", "mixed-integer hull") if is_mixed else ("set", "integer hull")
    parts = [(SET, names[0] + note(P), 0.15), (HULL, names[1] + note(hull), 0.35)]
    handles = [
        Patch(facecolor=(colour, alpha), edgecolor=colour, label=label)
        for colour, label, alpha in parts
    ]
    # The gaps, in points, clear the axis's label below and the ticks' common factor above.
    is_under = ax.figure.get_layout_engine() is not None
    side, height, gap = ("upper", 0, -36) if is_under else ("lower", 1, 10)
    ax.legend(
        handles=handles,
        loc=f"{side} center",
        bbox_to_anchor=(0.5, height),
        bbox_transform=offset_copy(ax.transAxes, ax.figure, y=gap, units="points"),
        ncols=1 if is_under and not P.is_bounded() else 2,
        fontsize="small",
        frameon=False,
    )
