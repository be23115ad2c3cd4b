"""Shapely's convex geometries."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Array, Exact
from .._errors import InputError, LimitError
from .._optional import require


def points_of(geometry: Any) -> Array:
    """Points whose convex hull is the geometry."""
    shapely = require("shapely", "from_shapely")
    if not isinstance(geometry, shapely.Geometry):
        raise InputError(f"expected a Shapely geometry, but found {type(geometry).__name__}")
    if geometry.is_empty:
        return np.empty((0, 2))
    if len(getattr(geometry, "geoms", ())) == 1:
        return points_of(geometry.geoms[0])
    advice = "pass its convex_hull, or its convex parts one by one"
    if geometry.geom_type not in ("Polygon", "LineString", "Point"):
        raise InputError(f"a {geometry.geom_type} is not convex; {advice}")
    if geometry.has_z:
        raise InputError("the geometry has z coordinates; drop them with shapely.force_2d")
    if getattr(geometry, "interiors", ()):
        raise InputError(f"a polygon with a hole is not convex; {advice}")
    points: Array = shapely.get_coordinates(geometry)
    is_closed = geometry.geom_type == "Polygon"
    # A point on an edge as it was typed may be off it in binary, which is what Shapely goes by.
    if not any(_is_convex(points, read, is_closed=is_closed) for read in (_core.exact, Fraction)):
        raise InputError(f"the {geometry.geom_type} is not convex; {advice}")
    return points


def _hull(points: list[tuple[Exact, ...]]) -> _core.Set:
    return _core.Set.from_generators(points, None, None, None)


def _is_convex(points: Array, read: Callable[[float], Exact], *, is_closed: bool) -> bool:
    """Whether a path is flat, or meets its hull's vertices in order and goes straight between."""
    path = [point for point, _ in groupby(tuple(map(read, row)) for row in points.tolist())]
    hull = _hull(path)
    if hull.dimension() != 2 or not is_closed:
        return hull.dimension() != 2
    vertices = [tuple(vertex) for vertex in hull.vertices().tolist()]
    start = path.index(vertices[0])
    path = path[start:-1] + path[: start + 1]
    corners = set(vertices)
    stops = [index for index, point in enumerate(path) if point in corners]
    met = [path[index] for index in stops[1:-1]]
    stretches = (path[a : b + 1] for a, b in pairwise(stops) if b > a + 1)
    return vertices[1:] in (met, met[::-1]) and all(_hull(x).dimension() == 1 for x in stretches)


def geometry_of(vertices: Array) -> Any:
    shapely = require("shapely", "to_shapely")
    try:
        points = vertices.astype(float).tolist()
    except OverflowError:
        raise LimitError("a coordinate is too large for Shapely's floats") from None
    if len(points) == 1:
        return shapely.Point(points[0])
    return shapely.LineString(points) if len(points) == 2 else shapely.Polygon(points)
