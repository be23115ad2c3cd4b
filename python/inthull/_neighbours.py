"""SymPy relations, Shapely geometries and isl sets. None is imported until it is used."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError, LimitError, UnboundedError
from ._formats.rows import forms, solutions
from ._optional import require
from ._set import PolyhedralSet, _wrap


def _sympy_number(number: Any, place: str) -> str:
    if number.is_Float:
        # A Float of more than double precision was typed as a string, which prints as it was.
        return _core.text(float(number) if number._prec <= 53 else str(number))
    if not number.is_Rational:
        raise InputError(f"{place}: {number} is not a rational number")
    return _core.text(number)


def _sympy_affine(expression: Any, place: str) -> str:
    """The same expression as text, so that its floats are read before any arithmetic on them."""
    if expression.is_Symbol:
        return "`" + str(expression.name).replace("`", "``") + "`"
    if expression.is_Add or expression.is_Mul:
        if expression.is_Mul and sum(bool(part.free_symbols) for part in expression.args) > 1:
            raise InputError(f"{place}: {expression} is not linear")
        parts = (f"({_sympy_affine(part, place)})" for part in expression.args)
        return ("+" if expression.is_Add else "*").join(parts)
    if expression.free_symbols:
        raise InputError(f"{place}: {expression} is not linear")
    return _sympy_number(expression.doit(), place)


def sympy_text(relation: Any, index: int) -> str:
    """A SymPy relation, or a conjunction of them, as text for our parser."""
    place, kind = f"relations[{index}]", type(relation).__name__
    if isinstance(relation, str):
        return relation
    if isinstance(relation, bool | np.bool_):
        raise InputError(f"{place} is {relation}, not a relation; write an equation as Eq(a, b)")
    if kind in ("BooleanTrue", "BooleanFalse"):
        return "0 <= 0" if relation else "0 <= -1"
    if kind == "And":
        return ", ".join(sympy_text(part, index) for part in relation.args)
    if kind in ("Or", "Unequality"):
        raise InputError(f"{place}: {relation} does not give a convex set; make one for each case")
    if not getattr(relation, "is_Relational", False):
        raise InputError(f"{place} must be a string or a SymPy relation, not {kind}")
    left, right = (_sympy_affine(side, place) for side in (relation.lhs, relation.rhs))
    return f"{left} {relation.rel_op} {right}"


def from_shapely(geometry: Any, coords: Iterable[str] | None) -> PolyhedralSet:
    shapely = require("shapely", "from_shapely")
    if not isinstance(geometry, shapely.Geometry):
        raise InputError(f"expected a Shapely geometry, but found {type(geometry).__name__}")
    if geometry.is_empty:
        return PolyhedralSet.from_vertices(np.empty((0, 2)), coords=coords)
    if len(getattr(geometry, "geoms", ())) == 1:
        return from_shapely(geometry.geoms[0], coords)
    advice = "pass its convex_hull, or its convex parts one by one"
    if geometry.geom_type not in ("Polygon", "LineString", "Point"):
        raise InputError(f"a {geometry.geom_type} is not convex; {advice}")
    if geometry.has_z:
        raise InputError("the geometry has z coordinates; drop them with shapely.force_2d")
    if getattr(geometry, "interiors", ()):
        raise InputError(f"a polygon with a hole is not convex; {advice}")
    points = shapely.get_coordinates(geometry)
    P = PolyhedralSet.from_vertices(points, coords=coords)
    if P.dimension == 2 and not (geometry.geom_type == "Polygon" and _goes_round(points, P)):
        raise InputError(f"the {geometry.geom_type} is not convex; {advice}")
    return P


def _goes_round(points: Any, P: PolyhedralSet) -> bool:
    """Whether a closed path meets the vertices of its hull in order, and goes straight between."""
    path = [point for point, _ in groupby(tuple(map(_core.exact, row)) for row in points.tolist())][
        :-1
    ]
    vertices = [tuple(vertex) for vertex in P.vertices.tolist()]
    start = path.index(vertices[0])
    path = path[start:] + path[: start + 1]
    corners = set(vertices)
    stops = [index for index, point in enumerate(path) if point in corners]
    met = [path[index] for index in stops[1:-1]]
    stretches = (path[a : b + 1] for a, b in pairwise(stops) if b > a + 1)
    is_straight = (PolyhedralSet.from_vertices(stretch).dimension == 1 for stretch in stretches)
    return vertices[1:] in (met, met[::-1]) and all(is_straight)


def to_shapely(P: PolyhedralSet) -> Any:
    shapely = require("shapely", "to_shapely")
    if P.ambient_dimension != 2:
        raise InputError(f"Shapely needs a set with 2 coordinates, not {P.ambient_dimension}")
    if not P.is_bounded:
        raise UnboundedError("Shapely has no unbounded polygons; intersect the set with a box")
    try:
        points = P.vertices.astype(float).tolist()
    except OverflowError:
        raise LimitError("a coordinate is too large for Shapely's floats") from None
    if len(points) == 1:
        return shapely.Point(points[0])
    return shapely.LineString(points) if len(points) == 2 else shapely.Polygon(points)


def from_isl(source: Any) -> PolyhedralSet:
    isl = require("islpy", "from_isl")
    if not isinstance(source, isl.BasicSet | isl.Set):
        raise InputError(f"expected an islpy BasicSet, but found {type(source).__name__}")
    kinds = isl.dim_type
    if count := source.dim(kinds.param):
        names = ", ".join(str(source.get_dim_name(kinds.param, i)) for i in range(count))
        raise InputError(f"the isl set has the parameters {names}; fix their values first")
    if isinstance(source, isl.Set):
        parts = source.get_basic_sets()
        if len(parts) > 1:
            raise InputError(f"the isl set is a union of {len(parts)} parts; pass one basic set")
        source = parts[0] if parts else isl.BasicSet.empty(source.get_space())
    if source.dim(kinds.div):
        raise InputError(
            "the isl set has existential variables, as from 'exists', 'mod' or 'floor'; "
            "make them coordinates with lift(), or drop them with remove_divs()"
        )
    dimension = source.dim(kinds.set)
    rows: dict[bool, list[list[Any]]] = {False: [], True: []}
    for constraint in source.get_constraints():
        values = [constraint.get_coefficient_val(kinds.set, i) for i in range(dimension)]
        row = [_core.exact(str(value)) for value in (*values, constraint.get_constant_val())]
        rows[bool(constraint.is_equality())].append(row)
    P = solutions(rows[False], rows[True], dimension)
    coords = [source.get_dim_name(kinds.set, i) for i in range(dimension)]
    return _wrap(P._set.with_coords(coords)) if all(coords) and len(set(coords)) == dimension else P


def to_isl(P: PolyhedralSet) -> Any:
    isl = require("islpy", "to_isl")
    names = [f"x{i}" for i in range(P.ambient_dimension)]
    relations = [
        " + ".join(f"{_core.text(x)}*{name}" for x, name in zip(row, [*names, "1"], strict=True))
        + sign
        for rows, sign in zip(forms(P), (" >= 0", " = 0"), strict=True)
        for row in rows
    ]
    converted = isl.BasicSet(f"{{ [{', '.join(names)}] : {' and '.join(relations) or 'true'} }}")
    for index, name in enumerate(P.coords):
        converted = converted.set_dim_name(isl.dim_type.set, index, name)
    return converted
