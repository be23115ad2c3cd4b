"""The rational, polyhedral part of Normaliz's ``.in`` files: the set that the items stand for."""

from __future__ import annotations

import re

import numpy as np

from ..._arrays import Array
from ..._description import Constraints, Declared, Generators, Rows, extended, stacked
from ..._errors import InputError
from ..words import Words, print_integers
from . import syntax
from .items import Items

_INHOMOGENEOUS = (
    "strict_inequalities",
    "inhom_inequalities",
    "inhom_equations",
    "vertices",
    "polyhedron",
    "strict_signs",
    "inhom_congruences",
    "offset",
)
_LATTICES = ("lattice", "cone_and_lattice", "normalization")
_CONES = ("cone", "integral_closure", *_LATTICES[1:])
#: Two counts, numbers, and a word in lower case that a table would not have there.
_OLDER = re.compile(
    r"\s*[0-9]+\s+[0-9]+\s[-+0-9./\s]*(cone|integral_closure|normalization|poly(tope|hedron)"
    r"|vertices|subspace|hyperplanes|rees_algebra|lattice|saturation|offset|grading|excluded_faces"
    r"|dehomogenization|(inhom_|strict_)?(inequalities|equations|congruences|signs))(_\w+)?(?!\S)"
)


def recognise(text: str) -> bool:
    is_present = "amb_space" in text and re.search(
        r"(?:^|\*/)[ \t]*amb_space\s+(?:\d|auto)", text, re.M
    )
    # The older syntax's numbers are run through at once, and only the word after them is tried.
    word = re.search(r"[^-+0-9./\s]", text)
    return bool(is_present or (word and word[0].islower() and _OLDER.match(text)))


def _generators(items: Items) -> Generators | None:
    """The generators, if there are any rows of them. A polytope is at the height 1."""
    width = items.dimension + 1
    mixed = stacked(width, [items["vertices"][:, :-1], items["polyhedron"][:, :-1]])
    is_point = mixed[:, -1] != 0
    points = mixed[is_point]
    lines = extended(items["subspace"][:, :-1], 0)
    cones = (extended(items[name][:, :-1], 0) for name in _CONES)
    rays = stacked(width, [mixed[~is_point], *cones])
    if len(corners := items["polytope"]):
        if len(points) + len(rays) + len(lines):
            raise InputError("polytope cannot stand beside other generators")
        return Generators(np.column_stack([corners, corners[:, -1]]), rays, lines)
    if not len(points) + len(rays) + len(lines):
        return None
    if "polyhedron" in items and not len(points):
        # Only here does Normaliz not supply the origin as a vertex.
        return Generators(points, points, points)
    origin = np.eye(1, width, width - 1, np.int64)
    return Generators(points if len(points) else origin, rays, lines)


def _at_least(rows: Array, bound: int) -> Array:
    """The constraints that each row's value is at least ``bound``, which is 0 or 1.

    Each keeps its denominator."""
    return np.column_stack([rows[:, :-1], -bound * rows[:, -1], rows[:, -1]])


def _inequalities(items: Items, *, has_generators: bool) -> Array:
    axes = extended(np.eye(items.dimension, dtype=np.int64), 1)
    blocks = [
        items["inhom_inequalities"],
        _at_least(items["inequalities"], 0),
        _at_least(items["strict_inequalities"], 1),
    ]
    for name, bound in ("signs", 0), ("strict_signs", 1):
        for signs in items[name][:, :-1]:
            blocks.append(_at_least(extended(np.diag(signs)[signs != 0], 1), bound))
    # A matrix of inequalities counts even with no rows, but signs that are all 0 do not.
    stated = ("inequalities", "inhom_inequalities", "strict_inequalities", "no_pos_orth_def")
    is_free = has_generators or any(map(len, blocks)) or any(name in items for name in stated)
    if "nonnegative" in items or not is_free:
        blocks.append(_at_least(axes, 0))
    return stacked(items.dimension + 2, blocks)


def _level(items: Items) -> Array:
    """The equation of the slice that homogeneous input stands for, if it has one."""
    is_inhomogeneous = any(name in items for name in _INHOMOGENEOUS)
    if "polytope" in items and (is_inhomogeneous or "dehomogenization" in items):
        raise InputError("polytope cannot stand beside inhomogeneous input")
    if is_inhomogeneous and "dehomogenization" in items:
        raise InputError("dehomogenization cannot stand beside inhomogeneous input")
    if is_inhomogeneous or "dehomogenization" in items:
        return _at_least(items["dehomogenization"], 1)
    if ("grading" in items) + ("total_degree" in items) + bool(len(items["polytope"])) > 1:
        raise InputError("give only one of grading, total_degree and polytope")
    total = np.ones((1, items.dimension + 1), np.int64)
    return _at_least(total if "total_degree" in items else items["grading"], 1)


def _congruences(items: Items) -> Array:
    homogeneous = np.insert(items["congruences"][:, :-1], -1, 0, axis=1)
    rows = stacked(items.dimension + 2, [homogeneous, items["inhom_congruences"][:, :-1]])
    return np.column_stack([rows[:, :-1], abs(rows[:, -1])])


def _lattice(items: Items) -> Array | None:
    """The offset and the generators, if there are any. An offset alone changes nothing."""
    blocks = [items[name][:, :-1] for name in _LATTICES if len(items[name])]
    if len(blocks) > 1:
        raise InputError(f"give only one of {', '.join(_LATTICES)}")
    offset = (
        items["offset"][:, :-1] if "offset" in items else np.zeros((1, items.dimension), np.int64)
    )
    return stacked(items.dimension, [offset, *blocks]) if blocks else None


def parse(text: str) -> Declared:
    items = Items(Words(syntax.without_comments(text), syntax.WORD))
    generators = _generators(items)
    equations = items["inhom_equations"], _at_least(items["equations"], 0), _level(items)
    constraints = Constraints(
        _inequalities(items, has_generators=generators is not None),
        stacked(items.dimension + 2, equations),
    )
    is_needed = generators is None or any(map(len, constraints))
    rows = Rows(
        items.dimension, generators, constraints if is_needed else None, have_denominators=True
    )
    return Declared(rows, congruences=_congruences(items), lattice=_lattice(items))


def render(constraints: Constraints, congruences: Array | None = None) -> str:
    inequalities, equations = constraints
    dimension = equations.shape[1] - 1
    if not len(inequalities):
        # With no inequality at all, Normaliz would add x >= 0.
        inequalities = np.eye(1, dimension + 1, dimension, np.int64)
    lines = [f"amb_space {dimension}"]
    items = {"inequalities": inequalities, "equations": equations, "congruences": congruences}
    for name, rows in items.items():
        if rows is not None and len(rows):
            lines += [f"inhom_{name} {len(rows)}", *print_integers(rows)]
    return "\n".join([*lines, ""])
