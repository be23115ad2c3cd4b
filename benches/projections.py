"""Shadows of sparse systems beside isl's elimination: python benches/projections.py"""

from __future__ import annotations

import sys
from functools import partial

import islpy

import inthull
from models import sparse_rows
from timing import best, duration, heading, isolated, ratio, row

PATIENCE = 20


def ours(rows: list[str], names: list[str], kept: int) -> int:
    return len(inthull.PolyhedralSet(rows, names).project(names[:kept]).inequalities[1])


def by_isl(rows: list[str], names: list[str], kept: int) -> int:
    shadow = islpy.BasicSet(f"{{ rat: [{', '.join(names)}] : {' and '.join(rows)} }}")
    for last in reversed(range(kept, len(names))):
        shadow = shadow.remove_dims(islpy.dim_type.set, last, 1).remove_redundancies()
    return len(shadow.get_constraints())


def main() -> int:
    heading("variables", "rows beside the box", "facets", "inthull", "isl", "lead")
    agreed = True
    for dimension, count, kept in (8, 24, 6), (10, 30, 8), (12, 36, 9), (20, 40, 17):
        given = sparse_rows(dimension, count), [f"x{i}" for i in range(dimension)], kept
        with inthull.limits(threads=1):
            mine, facets = best(partial(ours, *given))
        theirs = isolated(partial(best, partial(by_isl, *given)), PATIENCE)
        cells = theirs, "-"
        if not isinstance(theirs, str):
            agreed &= theirs[1] == facets
            cells = duration(theirs[0]), ratio(theirs[0] / mine)
        row(f"{dimension} to {kept}", count, facets, duration(mine), *cells)
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
