"""The rational, polyhedral part of Normaliz's ``.in`` files."""

from __future__ import annotations

import re
from fractions import Fraction

from .._errors import InputError
from .._set import PolyhedralSet
from . import normaliz_syntax as syntax
from .rows import Row, forms, printed, solutions, spanned, unit
from .words import Words, lines_of, quoted

#: Each matrix, and the columns that it has beyond the dimension.
_MATRICES = {
    "inequalities": 0,
    "equations": 0,
    "strict_inequalities": 0,
    "inhom_inequalities": 1,
    "inhom_equations": 1,
    "cone": 0,
    "integral_closure": 0,
    "subspace": 0,
    "vertices": 1,
    "polytope": -1,
}
_VECTORS = ("grading", "dehomogenization", "signs", "strict_signs")
_INHOMOGENEOUS = {
    "strict_inequalities",
    "inhom_inequalities",
    "inhom_equations",
    "vertices",
    "strict_signs",
    "dehomogenization",
}
#: Settings of the computation, each followed by one number. They do not change the set.
_SETTINGS = ("expansion_degree", "nr_coeff_quasipol", "face_codim_bound", "decimal_digits")


def _without_comments(text: str) -> str:
    kept, position = [], 0
    while (start := text.find("/*", position)) >= 0:
        end = text.find("*/", start + 2)
        if end < 0:
            raise InputError(
                f"line {text.count(chr(10), 0, start) + 1}: the comment is never closed"
            )
        kept += [text[position:start], " " + "\n" * text.count("\n", start, end)]
        position = end + 2
    return "".join(kept) + text[position:]


class _Input:
    """The items of a file, by their names."""

    def __init__(self, words: Words) -> None:
        self.items: dict[str, list[Row]] = {}
        words.expect("amb_space")
        is_auto = words.accept("auto")
        self.dimension = 0 if is_auto else words.dimension(words.count("the dimension"))
        while words:
            self._read_item(words, words.take("an item"))
        if not self.dimension:
            raise words.error("with 'amb_space auto', some matrix must give the dimension")

    def __getitem__(self, name: str) -> list[Row]:
        return self.items.get(name, [])

    def _add(self, name: str, rows: list[Row]) -> None:
        self.items.setdefault(name, []).extend(rows)

    def _read_item(self, words: Words, name: str) -> None:
        if name in _MATRICES or name in _VECTORS:
            extra = _MATRICES.get(name, 0)
            width = self.dimension + extra if self.dimension else None
            if name in _VECTORS and name in self.items:
                raise words.error(f"{name} is given twice")
            rows = (
                [syntax.vector(words, width)] if name in _VECTORS else syntax.matrix(words, width)
            )
            if rows and not self.dimension:
                self.dimension = words.dimension(len(rows[0]) - extra)
            if name == "vertices" and any(row[-1] <= 0 for row in rows):
                raise words.error("each row of vertices must end in a positive denominator")
            if name.endswith("signs") and any(sign not in (-1, 0, 1) for sign in rows[0]):
                raise words.error(f"each entry of {name} must be -1, 0 or 1")
            self._add(name, rows)
        elif name in ("constraints", "hom_constraints") and self.dimension:
            self._read_constraints(words, is_homogeneous=name == "hom_constraints")
        elif name in ("nonnegative", "no_pos_orth_def", "total_degree"):
            self._add(name, [])
        elif name in _SETTINGS:
            words.number()
        elif not re.fullmatch(r"[A-Z][A-Za-z0-9_]*", name):
            # Words with a capital are goals of the computation, such as IntegerHull.
            is_word = re.fullmatch(r"[a-z_]+", name)
            fault = "is not supported" if is_word else "stands where an item's name should be"
            raise words.error(f"{quoted(name)} {fault}")

    def _read_constraints(self, words: Words, *, is_homogeneous: bool) -> None:
        for row, sign in syntax.constraints(words, self.dimension, is_homogeneous=is_homogeneous):
            form = [-x for x in row] if "<" in sign else row
            if sign in ("<", ">"):
                if is_homogeneous or any(x.denominator != 1 for x in form):
                    raise words.error(
                        f"{sign!r} is supported only in inhomogeneous integer constraints"
                    )
                form[-1] -= 1
            kind = "equations" if sign == "=" else "inequalities"
            self._add(
                kind if is_homogeneous else f"inhom_{kind}", [form[: len(form) - is_homogeneous]]
            )

    def generated(self) -> PolyhedralSet | None:
        """The set of the generators, if there are any."""
        if not self.items.keys() & {"cone", "integral_closure", "subspace", "vertices", "polytope"}:
            return None
        points: list[Row] = [[Fraction(x) / row[-1] for x in row[:-1]] for row in self["vertices"]]
        rays = self["cone"] + self["integral_closure"] + [[*row, 1] for row in self["polytope"]]
        return spanned(points or [[0] * self.dimension], rays, self["subspace"], self.dimension)

    def inequalities(self, *, has_generators: bool) -> list[Row]:
        rows = self["inhom_inequalities"] + [[*row, 0] for row in self["inequalities"]]
        rows += [[*row, -1] for row in self["strict_inequalities"]]
        for name, constant in ("signs", 0), ("strict_signs", -1):
            signs = [(axis, sign) for row in self[name] for axis, sign in enumerate(row) if sign]
            rows += [
                [sign * x for x in unit(self.dimension, axis)] + [constant] for axis, sign in signs
            ]
        stated = any(name.endswith(("inequalities", "signs")) for name in self.items)
        is_implied = not (stated or has_generators or "no_pos_orth_def" in self.items)
        if is_implied or "nonnegative" in self.items:
            rows += [unit(self.dimension + 1, axis) for axis in range(self.dimension)]
        return rows

    def equations(self) -> list[Row]:
        """The stated equations, and the slice of degree 1 that homogeneous input stands for."""
        rows = self["inhom_equations"] + [[*row, 0] for row in self["equations"]]
        levels = self["dehomogenization"]
        if not self.items.keys() & _INHOMOGENEOUS:
            levels = self["grading"] + [[1] * self.dimension] * ("total_degree" in self.items)
            levels += [unit(self.dimension, self.dimension - 1)] * ("polytope" in self.items)
        if len(levels) > 1:
            raise InputError("give only one of grading, total_degree and polytope")
        return rows + [[*row, -1] for row in levels]


def parse(text: str) -> PolyhedralSet:
    given = _Input(Words(lines_of(_without_comments(text)), syntax.WORD))
    generated = given.generated()
    inequalities = given.inequalities(has_generators=generated is not None)
    equations = given.equations()
    constrained = solutions(inequalities, equations, given.dimension)
    if generated is None:
        return constrained
    return generated & constrained if inequalities or equations else generated


def render(P: PolyhedralSet) -> str:
    inequalities, equations = forms(P)
    # With no inequality at all, Normaliz would add x >= 0.
    inequalities = inequalities or [unit(P.ambient_dimension + 1, P.ambient_dimension)]
    lines = [f"amb_space {P.ambient_dimension}"]
    for name, rows in ("inhom_inequalities", inequalities), ("inhom_equations", equations):
        lines += [f"{name} {len(rows)}", *printed(rows)] if rows else []
    return "\n".join([*lines, ""])
