"""The pinned table of counted work. This command rewrites it: python benches/pinned.py

Counted work on one thread is the same on every machine, so a test can compare it with a table.
The test fails when another method wins, or when the work doubles or halves. That is how a change
to a price or a threshold gets noticed. If the change is meant, rewrite the table and commit it.

Every competing method wins on at least one of these inputs, and every input is quick.
"""

from __future__ import annotations

import csv
import logging
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

import formulations
import inputs
import inthull
import lattice
import models
from ehrhart import fence, half_cube
from inthull import IntegerSet, Model, PolyhedralSet, _core
from sets import SETS
from work import knapsack, simplex

TABLE = Path(__file__).parents[1] / "tests" / "data" / "pinned_work.tsv"

Calls = dict[str, Callable[[], object]]


def both_sides(P: PolyhedralSet) -> object:
    """Asks for the vertices and the facets, since either may be found only on demand."""
    return P.vertices, P.inequalities


def profits(count: int) -> list[int]:
    return Random(count).choices(range(100, 1000), k=count)


def near_weights(count: int, least: int) -> object:
    """Profits equal to the weights, and a capacity just beyond the heaviest load of five."""
    weights = [least + 10 * (i % 4) + i % 3 for i in range(count)]
    rows = np.vstack([weights, np.eye(count, dtype=int), -np.eye(count, dtype=int)])
    sides = [5 * least + 175, *[1] * count, *[0] * count]
    return PolyhedralSet.from_inequalities(rows, sides).integer_maximum(weights)


def proof(model: Model) -> None:
    with tempfile.TemporaryDirectory() as folder:
        model.write_proof(Path(folder, "proof.vipr"))


def verdicts(model: Model) -> object:
    return [model.check_inequality(f"{name} >= 0") for name in model.coords[:10]]


def equality_knapsack(total: int, *weights: int) -> PolyhedralSet:
    row = " + ".join(f"{weight}x{i}" for i, weight in enumerate(weights))
    return PolyhedralSet([f"{row} = {total}", *(f"x{i} >= 0" for i in range(len(weights)))])


def hulls() -> Calls:
    def of(
        build: Callable[[], PolyhedralSet | Model], algorithm: str = "auto"
    ) -> Callable[[], object]:
        return lambda: both_sides(build().integer_hull(algorithm))

    def triangle() -> PolyhedralSet:
        return inputs.one_point_per_edge(3).build()

    return {
        "hull of a 1000-gon": of(inputs.large_polygon(1000).build),
        "hull of a sliver of 100 digits": of(inputs.sliver(100).build),
        "hull of a triangle by opposite-vertex": of(triangle, "opposite-vertex"),
        "hull of a triangle by facet-shift": of(triangle, "facet-shift"),
        "hull of a small simplex in 3d": of(lambda: simplex(3, 20)),
        "hull of a simplex of 12 digits in 3d": of(lambda: simplex(3, 10**6)),
        "hull of a simplex in 4d": of(lambda: simplex(4, 1000)),
        "hull of a Fibonacci knapsack in 7d": of(inputs.fibonacci_knapsack(7, 100).build),
        "hull of a simplex in 3d by facet-shift": of(lambda: simplex(3, 40), "facet-shift"),
        "hull of a 0/1 knapsack of 10": of(models.binary_knapsack(10).build),
        "hull of the matchings of K7": of(models.matchings(7).build),
        "hull of the matchings of K6 by cutting-plane": of(
            models.matchings(6).build, "cutting-plane"
        ),
        "hull of the 7-cube by opposite-vertex": of(models.cube(7).build, "opposite-vertex"),
        "hull of 4 by 4 tables of sum 50": of(models.tables(4, 50).build),
        "hull of lot-sizing, 7 periods": of(formulations.lot_sizing(7).build),
        "hull of capacitated lot-sizing, 6 periods": of(formulations.lot_sizing(6, 12).build),
        "hull of lot-sizing, 8 periods": of(formulations.lot_sizing(8).build),
        # Cutting planes are slow in this order, but gift wrapping would be much slower still.
        "hull of lot-sizing, 9 periods, shuffled": of(
            formulations.lot_sizing(9).shuffled(17).build
        ),
        "hull of the perfect matchings of K8": of(formulations.perfect_matchings(8).build),
        "hull of the matchings of K8": of(models.matchings(8).build),
        "hull of a mixed knapsack in 3d": of(
            lambda: Model(
                "x, y, c >= 0, 131x + 257y + c/3 <= 10^6, c <= 7x + 1/2", continuous=["c"]
            )
        ),
        "hull of batched lot-sizing, 4 periods": of(formulations.lot_sizing(4, batch=4).build),
        "hull of ramping, 4 periods": of(formulations.ramping(4).build),
        "hull of storage, 3 periods": of(formulations.storage(3).build),
        "hull of a chance constraint": of(formulations.chance(9, 3).build),
        "hull of storage, 5 periods": of(formulations.storage(5).build),
        "vertices of the corner polyhedron of order 13": lambda: (
            formulations.corner(13).build().integer_hull().vertices
        ),
        "vertices of the corner polyhedron of order 25": lambda: (
            formulations.corner(25).build().integer_hull().vertices
        ),
        "vertices of the cutting patterns of 16 pieces": lambda: (
            formulations.patterns(100, 16).build().integer_hull().vertices
        ),
        "hull of a mixing set": of(
            lambda: Model(
                ["s >= 0", *(f"s + 10z{i} >= {7 * i + 3}" for i in range(5))], continuous=["s"]
            )
        ),
        "hull of a projection to the plane": lambda: PolyhedralSet(
            "x, y, z >= 0, 131x + 257y + 389z <= 10^6, 17z >= 5x + 3y"
        ).integer_hull(onto=["x", "y"]),
        "closure of a small simplex": lambda: simplex(3, 12).chvatal_closure().inequalities,
        "closure of a large triangle": lambda: simplex(2, 10**6).chvatal_closure().inequalities,
        "30 facets of lot-sizing, 12 periods": lambda: list(
            islice(formulations.lot_sizing(12).build().iter_facets(), 30)
        ),
        "40 facets of a 0/1 knapsack of 14": lambda: list(
            islice(models.binary_knapsack(14).build().iter_facets(), 40)
        ),
        "a separating facet of a 0/1 knapsack of 14": lambda: (
            models.binary_knapsack(14).build().separating_facet([0.6] * 14)
        ),
    }


def conversions() -> Calls:
    def of(model: models.Model) -> Callable[[], object]:
        return lambda: both_sides(model.build())

    def eliminate(dimension: int, rows: int, kept: int) -> object:
        names = [f"x{i}" for i in range(dimension)]
        return (
            PolyhedralSet(models.sparse_rows(dimension, rows), names)
            .project(names[:kept])
            .inequalities
        )

    def is_inside(points: models.Model, size: int) -> bool:
        cube = ", ".join(f"0 <= x{i + 1} <= {size}" for i in range(len(points.points[0])))
        return PolyhedralSet(cube) <= points.build()

    def floats(count: int, dimension: int) -> PolyhedralSet:
        rng = Random(count)
        points = [[rng.random() for _ in range(dimension)] for _ in range(count)]
        return PolyhedralSet.from_vertices(points, floats="binary")

    around_origin = np.array(models.cloud(12, 90, 8).points) - 128

    return {
        "facets of 2,000 points in 4d": of(models.cloud(4, 2000, 53)),
        "facets of 60 points in 6d": of(models.cloud(6, 60, 20)),
        "facets of 300 floats in 4d": lambda: both_sides(floats(300, 4)),
        "vertices among 100 floats in 16d": lambda: floats(100, 16).vertices,
        "facets of a cyclic polytope": of(models.cyclic(8, 20)),
        "facets of 40 small points in 8d": of(models.cloud(8, 40, 1)),
        "facets of the cuts of K6": of(models.cut_vectors(6)),
        "facets of Bell (3, 4)": of(models.bell(3, 4)),
        "facets of the permutations of 6": of(models.permutahedron(6)),
        "vertices of the 12-cube": of(models.cube(12)),
        "vertices of the 9-cross-polytope": of(models.cross(9)),
        "classes of the cuts of K7": lambda: models.cut_vectors(7).build().facet_classes(),
        "classes of Bell (3, 4)": lambda: models.bell(3, 4).build().facet_classes(),
        "vertices among 60 points in 14d": lambda: models.cloud(14, 60, 10).build().vertices,
        "vertices among the cuts of K8": lambda: models.cut_vectors(8).build().vertices,
        "facets among the rows of 8 tours": lambda: models.tours(8).build().inequalities,
        "dimension of a metric polytope": lambda: models.cuts(5).build().dimension,
        "dimension of the 9-cross-polytope": lambda: models.cross(9).build().dimension,
        "projection of sparse rows in 12d": lambda: eliminate(12, 16, 9),
        "projection of the 8-cross-polytope": lambda: both_sides(
            models.cross(8).build().project(["x1", "x2", "x3"])
        ),
        "a cube inside few points": lambda: is_inside(models.cloud(12, 13, 8), 1),
        "a simplex inside 90 points in 12d": lambda: (
            equality_knapsack(1, *[1] * 12) <= PolyhedralSet(around_origin)
        ),
        "volume of a 0/1 knapsack of 8": lambda: models.binary_knapsack(8).build().volume(),
    }


def integer_points() -> Calls:
    hard = (89643481, 12223, 12224, 36674, 61119, 85569)
    strides = "0 <= i <= 3000, 0 <= j <= 3000, x = 3i + 5j"

    def optimum(model: Model, sign: int = 1) -> object:
        return model.integer_maximum([sign * x for x in profits(len(model.coords))])

    return {
        "count of a triangle": lambda: simplex(2, 10**30).count_integer_points(),
        "count of a simplex in 5d": lambda: simplex(5, 10**4).count_integer_points(),
        "count of a small simplex in 4d": lambda: simplex(4, 12).count_integer_points(),
        "count of a 0/1 knapsack of 40": lambda: knapsack(40, 1).count_integer_points(),
        "count of a hard equality knapsack": lambda: equality_knapsack(
            *hard
        ).count_integer_points(),
        "count of the stable sets of a grid": lambda: (
            formulations.grid(8).shuffled(1).build().count_integer_points()
        ),
        "count of two strides' sums": lambda: PolyhedralSet(strides).count_integer_points(
            onto=["x"]
        ),
        "count of few sums": lambda: PolyhedralSet(
            "i, j, k, l >= 0, i + j + k + l <= 12, x = 311i + 571j + 913k + 1201l, x <= 9000"
        ).count_integer_points(onto=["x"]),
        "count of the sums of two of 9 weights": lambda: PolyhedralSet(
            [f"0 <= y{i} <= 1" for i in range(9)]
            + [" + ".join(f"y{i}" for i in range(9)) + " <= 2"]
            + ["x = " + " + ".join(f"{weight}y{i}" for i, weight in enumerate(profits(9)))]
        ).count_integer_points(onto=["x"]),
        "list of the matchings of K9": lambda: models.matchings(9).build().integer_points(),
        "list of a thin simplex": lambda: equality_knapsack(
            hard[0] + 1, *hard[1:]
        ).integer_points(),
        "optimum of a simplex in 7d": lambda: simplex(7, 10**6).integer_maximum(profits(7)),
        "optimum of a 0/1 knapsack of 60": lambda: knapsack(60, 1).integer_maximum(profits(60)),
        "optimum of a knapsack with near weights": lambda: near_weights(40, 600),
        "a fractional vertex of lot-sizing, 5 periods": lambda: (
            formulations.lot_sizing(5).build().fractional_vertex()
        ),
        "ideality of a lattice simplex": lambda: PolyhedralSet(
            "a, b, c >= 0; 2a + 3b + 6c <= 6"
        ).is_ideal(),
        "ten verdicts on ramping, 16 periods": lambda: verdicts(formulations.ramping(16).build()),
        "proof for a 0/1 knapsack of 20": lambda: proof(
            Model(knapsack(20, 1), maximize=profits(20))
        ),
        "proof for an equality knapsack": lambda: proof(
            Model(equality_knapsack(89643481, 12223, 12224, 36674, 61119, 85569))
        ),
        "optimum of 5 knapsacks of 25": lambda: (
            models.knapsacks(25, 5).build().integer_maximum(profits(25))
        ),
        "optimum of an equality knapsack of 10": lambda: equality_knapsack(
            10**8 + 7, *Random(1).sample(range(10**5, 10**6), 10)
        ).integer_maximum(profits(10)),
        "optimum of lot-sizing, 24 periods": lambda: optimum(
            formulations.lot_sizing(24).build(), -1
        ),
        "optimum of fixed-charge transport": lambda: optimum(
            formulations.fixed_charges(5, 7).build(), -1
        ),
    }


def formulas() -> Calls:
    def count(name: str) -> Callable[[], object]:
        return lambda: IntegerSet(SETS[name]).parametric_count()

    names = [
        "tiled triangle",
        "Jacobi, skewed and tiled",
        "cache lines of a triangle",
        "a stencil's footprint",
        "three strides",
        "knapsack",
    ]
    return {f"formula of {name}": count(name) for name in names} | {
        "series of a fence of 9": lambda: fence(9).build().ehrhart_series(),
        "series of half of the 10-cube": lambda: half_cube(10).build().ehrhart_series(),
        "series of a large simplex": lambda: PolyhedralSet(
            "x, y, z, w >= 0, x + y + z + w <= 1000, x + 2y <= 1500"
        ).ehrhart_series(),
    }


def cones_and_polytopes() -> Calls:
    def basis(model: models.Model) -> Callable[[], object]:
        return lambda: lattice.cone_of(model).hilbert_basis()

    def quintic() -> PolyhedralSet:
        return PolyhedralSet(5 * np.eye(5, 4, dtype=int) - 1)

    return {
        "Hilbert basis of 4 by 4 magic squares": basis(lattice.magic_squares(4)),
        "Hilbert basis of zero-sum sequences": basis(lattice.zero_sums(14)),
        "Hilbert basis of a cone in 3d": basis(lattice.random_cone(3, 3, 3000)),
        "Hilbert basis of a small cone in 4d": basis(lattice.random_cone(4, 6, 4)),
        "decomposition of the cuts of K4": lambda: models.cut_vectors(4).build().has_idp(),
        "normal form of the cuts of K6": lambda: models.cut_vectors(6).build().normal_form(),
        "volume of the 8-cross-polytope": lambda: models.cross(8).build().volume(),
        "volume of 16 unit vectors and their opposites": lambda: PolyhedralSet(
            np.vstack([np.eye(16, dtype=int), -np.eye(16, dtype=int)])
        ).volume(),
        "count of the quintic's polytope": lambda: quintic().count_integer_points(),
        "list of the quintic's polytope": lambda: quintic().integer_points(),
    }


CALLS = hulls() | conversions() | integer_points() | formulas() | cones_and_polytopes()


class Figures(NamedTuple):
    """What is pinned of one call."""

    work: int
    #: Each question that the call put to several methods, with the method that answered it last.
    winners: str


@contextmanager
def logged_lines() -> Iterator[list[str]]:
    lines: list[str] = []
    handler, logger = logging.Handler(), logging.getLogger("inthull")
    handler.emit = lambda record: lines.append(record.getMessage())  # type: ignore[method-assign]
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield lines
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)


def measure(name: str) -> Figures:
    with logged_lines() as lines, inthull.limits(threads=1):
        before = _core.work()
        CALLS[name]()
        work = _core.work() - before
    endings = (re.fullmatch(r"(.+?): (?:.*; )?(.+) (?:won|ran alone)", line) for line in lines)
    winners = {ending[1]: ending[2] for ending in endings if ending}
    return Figures(work, "; ".join(f"{asked}: {winners[asked]}" for asked in sorted(winners)))


def read_table() -> dict[str, Figures]:
    with TABLE.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {row["input"]: Figures(int(row["work"]), row["winners"] or "") for row in rows}


def main() -> None:
    rows = [("input", "work", "winners"), *((name, *measure(name)) for name in CALLS)]
    lines = ("\t".join(map(str, row)).rstrip() + "\n" for row in rows)
    TABLE.write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
