"""The items of a Normaliz file, by name, from its present syntax or its older one."""

from __future__ import annotations

import difflib
import re

from ... import _core
from ..._arrays import Array
from ..._description import stacked
from ..._errors import InputError, quoted
from ..words import Words
from . import directives, syntax

#: Each matrix, and the columns that it has beyond the dimension.
MATRICES = {
    "inequalities": 0,
    "equations": 0,
    "strict_inequalities": 0,
    "inhom_inequalities": 1,
    "inhom_equations": 1,
    "cone": 0,
    "integral_closure": 0,
    "subspace": 0,
    "vertices": 1,
    "polyhedron": 1,
    "polytope": -1,
    "congruences": 1,
    "inhom_congruences": 2,
    "lattice": 0,
    "cone_and_lattice": 0,
    "normalization": 0,
}
VECTORS = ("grading", "dehomogenization", "signs", "strict_signs", "offset")
#: The items whose numbers must be integers.
_WHOLE = (
    "congruences",
    "inhom_congruences",
    "lattice",
    "cone_and_lattice",
    "normalization",
    "offset",
)
_OTHERS = ("constraints", "hom_constraints", "nonnegative", "no_pos_orth_def", "total_degree")


class Items:
    """Each matrix holds numerators, and then each row's denominator."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._blocks: dict[str, list[Array]] = {}
        self.dimension = 0
        if words.peek().isdigit():
            while words:
                self._read_older_item()
            return
        words.expect("amb_space")
        if not words.accept("auto"):
            self.dimension = words.dimension(words.count("the dimension"))
        while words:
            self._read_item(words.take("an item"))
        if not self.dimension:
            raise words.error("with 'amb_space auto', some matrix must give the dimension")

    def __contains__(self, name: str) -> bool:
        """Whether the item is there, even with no rows."""
        return name in self._blocks

    def __getitem__(self, name: str) -> Array:
        return stacked(self.dimension + MATRICES.get(name, 0) + 1, self._blocks.get(name, []))

    def _add(self, name: str, rows: Array | None) -> None:
        words = self._words
        blocks = self._blocks.setdefault(name, [])
        if rows is None:
            return
        dimension = rows.shape[1] - 1 - MATRICES.get(name, 0)
        self.dimension = self.dimension or words.dimension(dimension)
        if dimension != self.dimension:
            raise words.error(f"{name} is for dimension {dimension}, not {self.dimension}")
        if name in VECTORS and (blocks or len(rows) != 1):
            raise words.error(f"{name} must be given once, as one row")
        if name == "vertices" and (rows[:, -2] <= 0).any():
            raise words.error("each row of vertices must end in a positive denominator")
        if name == "polyhedron" and (rows[:, -2] < 0).any():
            raise words.error("each row of polyhedron must end in 0 or a positive denominator")
        if name.endswith("signs") and (abs(rows) > 1).any():
            raise words.error(f"each entry of {name} must be -1, 0 or 1")
        if name in _WHOLE and (rows[:, -1] != 1).any():
            raise words.error(f"each entry of {name} must be an integer")
        if name.endswith("congruences") and (rows[:, -2] == 0).any():
            raise words.error("the modulus of a congruence must not be 0")
        blocks.append(rows)

    def _read_older_item(self) -> None:
        """The row count, the column count, the rows and then the item's name."""
        words = self._words
        if words.peek() in directives.FLAGS:
            words.take("a goal")
            return
        count = words.count("the number of rows")
        width = words.count("the number of columns")
        if not 0 < width <= _core.MAX_DENSE_DIMENSION + 2:
            words.dimension(width)
        rows = words.rows(count, width)
        name = words.take("the matrix's type")
        if name not in MATRICES and name not in VECTORS:
            raise self._unknown(name)
        self._add(name, rows)

    def _read_item(self, name: str) -> None:
        words = self._words
        if name in MATRICES:
            width = self.dimension + MATRICES[name] if self.dimension else None
            if width == 0:
                raise words.error("a polytope needs an amb_space of at least 2")
            self._add(name, syntax.matrix(words, width))
        elif name in VECTORS:
            self._add(name, syntax.vector(words, self.dimension or None))
        elif name in ("nonnegative", "no_pos_orth_def", "total_degree"):
            self._add(name, None)
        elif name in ("constraints", "hom_constraints"):
            self._read_constraints(name)
        elif name in directives.SETTINGS:
            words.number()
        elif name == "polynomial":
            # It is a weight for integrals and sums.
            while words.take("the polynomial's semicolon") != ";":
                pass
        elif name not in directives.FLAGS:
            raise self._unknown(name)

    def _unknown(self, name: str) -> InputError:
        if not re.fullmatch(r"[A-Za-z]\w*", name):
            return self._words.error(f"{quoted(name)} stands where an item's name should be")
        known = [*MATRICES, *VECTORS, *_OTHERS, *directives.SETTINGS]
        known += [flag for flag in directives.FLAGS if flag.islower() == name.islower()]
        close = difflib.get_close_matches(name[:40], sorted(known), 1, cutoff=0.88)
        return self._words.error(
            f"{quoted(name)} is not supported" + "".join(f"; did you mean {x!r}?" for x in close)
        )

    def _read_constraints(self, name: str) -> None:
        """In ``hom_constraints`` the constant is the last coordinate's coefficient."""
        words = self._words
        is_homogeneous = name == "hom_constraints"
        if not self.dimension:
            raise words.error(f"{name} needs the dimension; give it after amb_space")
        rows: dict[str, list[list[str]]] = {}
        for form, sign, modulus in syntax.constraints(words, self.dimension - is_homogeneous):
            row = [-x for x in form] if "<" in sign else form
            kind = {"=": "equations", "~": "congruences"}.get(sign, "inequalities")
            if sign in ("<", ">"):
                if is_homogeneous:
                    raise words.error(f"{sign!r} is not allowed in hom_constraints")
                # As in Normaliz, even where the numbers are not integers.
                row[-1] -= 1
            # A constraint with no constant leaves the input homogeneous.
            if not is_homogeneous and (row[-1] or sign in ("<", ">")):
                kind = f"inhom_{kind}"
            elif not is_homogeneous:
                row.pop()
            rows.setdefault(kind, []).append(syntax.texts([*row, modulus] if sign == "~" else row))
        for kind, matrix in rows.items():
            self._add(kind, syntax.scaled(words, matrix, len(matrix[0])))
